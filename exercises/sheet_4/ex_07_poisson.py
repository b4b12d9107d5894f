from tvex.authoring import Exercise, Probability, item, round_numbers, total

from ..formulas.distributions import poisson_mean, poisson_pmf

ex = Exercise(
    de="Anzahl der Fehlfunktionen",
    en="Number of malfunctions",
    copyable="Only λ uses the figures; the distribution rightly follows through from any λ.",
)

n = ex.given(
    "n", round_numbers(2e3, 8e6), course=1e4, unit="DS", de="erbrachte Service-Leistungen", en="delivered services"
)
# With a smaller λ, one minus three rounded probabilities would leave too little of P[X > 2].
zeta = ex.given(
    "zeta",
    lambda n: round_numbers(
        0.6 / n, 3.6 / n, (1, 1.2, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9)
    ),
    course=1e-5,
    unit="MF/DS",
    de="Fehlfunktionsrate",
    en="malfunction rate",
)
k = ex.step("k", [0, 1, 2], tex="", de="$k$", en="$k$")
ex.story(
    de="Ein System mit der Fehlfunktionsrate {zeta} erbringt {n}. Die Fehlfunktionen sind selten und voneinander "
    "unabhängig; ihre Anzahl $X$ gilt daher als Poisson-verteilt.",
    en="A system with a malfunction rate of {zeta} delivers {n}. The malfunctions are rare and independent, so their "
    "number $X$ is taken to be Poisson distributed.",
)

with ex.part(de="Wie viele Fehlfunktionen sind zu erwarten?", en="How many malfunctions do you expect?"):
    ex.answer(
        "lam",
        poisson_mean(p=zeta),
        points=1.5,
        de="erwartete Anzahl der Fehlfunktionen",
        en="expected number of malfunctions",
    )

with ex.part(
    de="Wie wahrscheinlich sind genau $k$ Fehlfunktionen, und wie wahrscheinlich sind mehr als zwei? Rechnen Sie für "
    "den letzten Wert mit ungerundeten Zwischenergebnissen.",
    en="How likely are exactly $k$ malfunctions, and how likely are more than two? For the last value, do not round "
    "the intermediate results.",
):
    pmf = ex.answer(
        "pmf",
        poisson_pmf(),
        kind=Probability(),
        over=k,
        points=1.5,
        tex="P",
        de="Wahrscheinlichkeit für genau $k$ Fehlfunktionen",
        en="probability of exactly $k$ malfunctions",
    )
    ex.explain(
        de="„Mehr als zwei“ ist das Gegenereignis zu den drei Fällen in der Tabelle.",
        en="“More than two” is the complement of the three cases in the table.",
    )
    p_more = ex.answer(
        "p_more",
        1 - total(pmf),
        kind=Probability(),
        tex=r"\mathrm{P}[X > 2]",
        de="Wahrscheinlichkeit für mehr als zwei",
        en="probability of more than two",
    )
    ex.mistake(
        p_more,
        1 - item(pmf, 0) - item(pmf, 1),
        de="„Mehr als zwei“ schließt genau zwei Fehlfunktionen nicht ein.",
        en="“More than two” does not include exactly two malfunctions.",
    )
    ex.mistake(
        p_more,
        1 - item(pmf, 1) - item(pmf, 2),
        de="Auch der Fall ohne Fehlfunktion ist abzuziehen.",
        en="The case of no malfunction must be subtracted too.",
    )
    ex.explain(
        de=r"Die Verteilung hängt nur von $\lambda$ ab: Doppelt so viele Leistungen bei halber Rate ergäben dieselben "
        r"Werte.",
        en=r"The distribution depends on $\lambda$ alone: twice the services at half the rate would give the same "
        r"values.",
    )
