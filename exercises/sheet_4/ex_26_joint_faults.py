from tvex.authoring import Exercise, Figure, Lang, Text, steps
from tvex.figures import Axis, Bars, plot

from ..formulas.distributions import binomial_mean, binomial_variance
from ..subject.distributions import count_rows

ex = Exercise(de="Nur gemeinsam nachweisbare Fehler", en="Faults that are only found together")

n = ex.given("n", steps(16, 40), course=25, de="Anzahl der Fehler", en="number of faults")
together = ex.given(
    "together", lambda n: steps(5, n // 2), course=10, tex="g", de="Fehler in der Gruppe", en="faults in the group"
)
p = ex.given("p", steps(0.2, 0.8, 0.05), course=0.6, de="Nachweiswahrscheinlichkeit", en="detection probability")
ex.story(
    de="Ein Test weist jeden von {n} Fehlern mit der Wahrscheinlichkeit {p} nach. Eine Gruppe von {together} dieser "
    "Fehler wird immer ganz oder gar nicht nachgewiesen. Die übrigen Fehler sind voneinander und von der Gruppe "
    "unabhängig. $X$ ist die Anzahl der nachgewiesenen Fehler.",
    en="A test detects each of {n} faults with probability {p}. A group of {together} of these faults is always "
    "detected as a whole or not at all. The other faults are independent of each other and of the group. $X$ is the "
    "number of faults detected.",
)


def two_binomials(n: int, together: int, p: float, lang: Lang) -> Figure:
    others = count_rows([p] * (n - together))[-1] if n > together else [1.0]
    missed = Bars(
        range(len(others)), [(1 - p) * cell for cell in others], Text("Gruppe nicht nachgewiesen", "group missed")
    )
    found = Bars(
        range(together, together + len(others)),
        [p * cell for cell in others],
        Text("Gruppe nachgewiesen", "group detected"),
    )
    return plot(
        missed,
        found,
        x=Axis("$k$", limits=(-0.8, n + 0.8)),
        y=Text(r"Beitrag zu $\mathrm{P}[X = k]$", r"part of $\mathrm{P}[X = k]$"),
        lang=lang,
        width=340,
        height=90,
    )


with ex.part(de="Wie groß sind Erwartungswert und Varianz von $X$?", en="What are the mean and the variance of $X$?"):
    ex.explain(
        de="Erwartungswerte addieren sich auch bei Abhängigkeit; der Erwartungswert ist also derselbe wie bei einer "
        "Binomialverteilung.",
        en="Means add up even under dependence, so the mean is the same as for a binomial distribution.",
    )
    mean = ex.answer("mean", binomial_mean(), tex=r"\mathrm{E}[X]")
    ex.explain(
        de="Jeder der $n - g$ einzelnen Fehler trägt $p (1 - p)$ zur Varianz bei. Die Gruppe wirkt wie ein Fehler, der "
        "$g$-fach zählt, und trägt deshalb das $g^2$-Fache bei.",
        en="Each of the $n - g$ single faults adds $p (1 - p)$ to the variance. The group acts like one fault that "
        "counts $g$ times, so it adds $g^2$ times as much.",
    )
    var = ex.answer(
        "var", (n - together + together**2) * p * (1 - p), points=2, tex=r"\mathrm{Var}[X]", de="Varianz", en="variance"
    )
    ex.mistake(
        var,
        n * p * (1 - p),
        credit=0,
        de="Das gilt nur, wenn alle Fehler unabhängig sind.",
        en="That holds only if all the faults are independent.",
    )
    ex.mistake(
        var,
        (n - together + 1) * p * (1 - p),
        de="Die Gruppe zählt $g$-fach, ihr Beitrag zur Varianz also $g^2$-fach.",
        en="The group counts $g$ times, so its part of the variance counts $g^2$ times.",
    )
    ex.mistake(
        var,
        (n + together**2) * p * (1 - p),
        de="Die Fehler der Gruppe gehören nicht zu den einzelnen; davon bleiben nur $n - g$.",
        en="The group's faults are not among the single ones; only $n - g$ of those remain.",
    )
    ex.explain(
        de="Die Verteilung ist eine Mischung aus zwei Binomialverteilungen, die um $g$ gegeneinander verschoben sind.",
        en="The distribution is a mixture of two binomial distributions that lie $g$ apart.",
    )
    ex.work(two_binomials)

with ex.part(
    de=r"Um welchen Faktor $\kappa$ ist die Varianz größer als bei {n} unabhängigen Fehlern?",
    en=r"By what factor $\kappa$ does the variance exceed that for {n} independent faults?",
):
    independent = ex.step(
        "independent",
        binomial_variance(),
        tex=r"\sigma_0^2",
        de="Varianz bei Unabhängigkeit",
        en="variance under independence",
    )
    ex.follows(independent, mean * (1 - p))
    ex.answer("kappa", var / independent, de="Varianzerhöhung", en="variance increase")
    ex.explain(
        de="Die Abhängigkeit lässt den Erwartungswert unverändert, erhöht aber die Varianz auf das {kappa}-Fache.",
        en="The dependence leaves the mean unchanged, but makes the variance {kappa} times as large.",
    )
