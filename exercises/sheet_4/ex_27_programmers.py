from tvex.authoring import Exercise, Probability, Text, each, item, one_of, steps, total

from ..formulas.distributions import mixture_mean, mixture_pmf, poisson_pmf

ex = Exercise(de="Zwei Programmierer", en="Two programmers")

AUTHORS = [Text("Profi", "expert"), Text("Anfänger", "beginner")]
lines = ex.given(
    "lines", steps(80, 200, 10), course=120, tex="L", de="Codezeilen des Moduls", en="lines of code in the module"
)
share = ex.given(
    "share",
    one_of(0.25, 0.3, 1 / 3, 0.4, 0.6, 2 / 3, 0.7, 0.75, 0.8),
    course=2 / 3,
    tex="h_1",
    de="Anteil der Module vom Profi",
    en="share of the modules by the expert",
)
lines_per_fault = ex.given(
    "lines_per_fault",
    each(one_of(30, 40, 50, 60, 80), one_of(15, 20, 25)),
    course=[30, 15],
    tex="z",
    de="Codezeilen je Fehler",
    en="lines of code per fault",
)
k = ex.given("k", steps(2, 7), course=4, de="betrachtete Fehleranzahl", en="number of faults in question")
ex.story(
    de="Ein Profi schreibt den Anteil {share} der Module eines Projekts, ein Anfänger die übrigen. Die Tabelle zeigt, "
    "auf wie viele Codezeilen bei jedem im Mittel ein Fehler kommt; je Autor ist die Fehleranzahl Poisson-verteilt. "
    "Ein zufällig gewähltes Modul hat {lines} Zeilen und $X$ Fehler. Die Länge verrät nichts über den Autor.",
    en="A share of {share} of a project's modules comes from an expert, all others from a beginner. The table shows "
    "how many lines of code each writes per fault on average; for each author, the number of faults is Poisson "
    "distributed. A module picked at random has {lines} lines and $X$ faults. Its length says nothing about its "
    "author.",
)
ex.table(lines_per_fault, over=AUTHORS)

with ex.part(de="Wie viele Fehler sind in dem Modul zu erwarten?", en="How many faults do you expect in the module?"):
    ex.explain(
        de="Das Modul stammt ganz von einem der beiden. $X$ hat daher eine Mischverteilung mit diesen Anteilen:",
        en="The whole module is by one of the two, so $X$ follows a mixture with these weights:",
    )
    h = ex.step("h", lambda share: [share, 1 - share], kind=Probability(), over=AUTHORS)
    ex.explain(
        de="Je Autor ist diese Fehleranzahl zu erwarten:", en="For each author, the expected number of faults is:"
    )
    lam = ex.step(
        "lam",
        lines / lines_per_fault,
        over=AUTHORS,
        de="erwartete Fehleranzahl je Autor",
        en="faults expected of each author",
    )
    ex.require(item(lam, 1) >= 2 * item(lam, 0), k >= item(lam, 0) - 1, k <= item(lam, 1) + 1)
    mean = ex.answer("mean", mixture_mean(mu=lam), points=1.5, tex=r"\mathrm{E}[X]")
    ex.mistake(
        mean,
        lines / total(h * lines_per_fault),
        de="Gemittelt werden die erwarteten Fehleranzahlen, nicht die Zeilen je Fehler.",
        en="Average the expected numbers of faults, not the lines per fault.",
    )
    ex.mistake(
        mean,
        total(lam) / 2,
        de="Die beiden schreiben verschieden viele Module.",
        en="The two write different shares of the modules.",
    )

with ex.part(de="Wie wahrscheinlich enthält es genau {k} Fehler?", en="How likely is it to have exactly {k} faults?"):
    ex.step(
        "p_each",
        poisson_pmf(),
        kind=Probability(),
        over=AUTHORS,
        tex="p",
        de="Wahrscheinlichkeit für $k$ Fehler je Autor",
        en="probability of $k$ faults for each author",
    )
    p_k = ex.answer(
        "p_k",
        mixture_pmf(),
        kind=Probability(),
        points=2.5,
        tex=r"\mathrm{P}[X = k]",
        de="Wahrscheinlichkeit für genau $k$ Fehler",
        en="probability of exactly $k$ faults",
    )
    ex.mistake(
        p_k,
        poisson_pmf(lam=mean),
        de="Die Mischung ist keine Poisson-Verteilung. Rechnen Sie je Autor und gewichten Sie erst danach.",
        en="The mixture is not a Poisson distribution. Work it out for each author, and only then apply the weights.",
    )
    ex.explain(
        de="Weil der Autor unbekannt ist, streut die Fehleranzahl stärker als bei einer einzigen Poisson-Verteilung "
        "mit dem Erwartungswert {mean}.",
        en="Since the author is unknown, the number of faults scatters more than under a single Poisson distribution "
        "with mean {mean}.",
    )
