from math import ceil

from tvex.authoring import Exercise, Probability, steps, total

from ..formulas.distributions import binomial_pmf

ex = Exercise(de="Mindestanzahl gefundener Fehler", en="A minimum number of faults found")

n = ex.given("n", steps(7, 20), course=10, de="Anzahl der Fehler", en="number of faults")
p = ex.given("p", steps(0.1, 0.4, 0.01), course=0.3, de="Nachweiswahrscheinlichkeit", en="detection probability")
k = ex.given("k", steps(2, 4), course=2, de="Mindestanzahl", en="minimum number")
ex.require(n * p > k - 1.5, n * p < k + 1.5)
ex.story(
    de="Ein Programm enthält {n} Fehler. Ein Test findet jeden davon unabhängig von den anderen mit der "
    "Wahrscheinlichkeit {p}. $X$ ist die Anzahl der gefundenen Fehler.",
    en="A program has {n} faults. A test finds each of them with probability {p}, independently of the others. $X$ is "
    "the number of faults found.",
)

with ex.part(
    de="Wie wahrscheinlich findet der Test mindestens {k} Fehler? Rechnen Sie ohne Poisson- oder Normalnäherung.",
    en="How likely is the test to find at least {k} faults? Use neither the Poisson nor the normal approximation.",
):
    ex.explain(
        de="$X$ ist binomialverteilt. Ein kurzer Weg führt über das Gegenereignis, also über die Fälle $j < k$.",
        en="$X$ is binomial. A short way leads through the complement, that is, the cases $j < k$.",
    )
    j = ex.step("j", lambda k: list(range(ceil(k))), tex="", de="$j$", en="$j$")
    fewer = ex.step(
        "fewer",
        binomial_pmf(k=j),
        kind=Probability(),
        over=j,
        tex="P",
        de="Wahrscheinlichkeit für $X = j$",
        en="probability of $X = j$",
    )
    p_at_least = ex.answer(
        "p_at_least",
        1 - total(fewer),
        kind=Probability(),
        points=3,
        tex=r"\mathrm{P}[X \ge k]",
        de="Wahrscheinlichkeit für mindestens $k$ gefundene Fehler",
        en="probability of finding at least $k$ faults",
    )
    exactly = binomial_pmf().expr
    ex.mistake(
        p_at_least,
        p_at_least - exactly,
        de="„Mindestens $k$“ schließt genau $k$ gefundene Fehler ein.",
        en="“At least $k$” includes finding exactly $k$ faults.",
    )
    ex.mistake(
        p_at_least,
        exactly,
        credit=0.25,
        de="Das gilt für genau $k$ Fehler; alle größeren Anzahlen kommen hinzu.",
        en="That is for exactly $k$ faults; all larger counts must be added.",
    )
    ex.mistake(
        p_at_least,
        1 - total(p**j * (1 - p) ** (n - j)),
        de="Es fehlen die Binomialkoeffizienten: Welche Fehler gefunden werden, ist gleichgültig.",
        en="The binomial coefficients are missing: it does not matter which faults are found.",
    )
    ex.explain(
        de="Von vielen solchen Tests findet der Anteil {p_at_least} mindestens {k} der {n} Fehler.",
        en="Of many such tests, a share of {p_at_least} finds at least {k} of the {n} faults.",
    )
