from tvex.authoring import Exercise, Interval, log, one_of, round_numbers, steps

from ..formulas.ranges import bound_without_events, poisson_range, reliability_range
from ..subject.poisson_bounds import ALPHAS, BoundsFromTable, bounds_table, name_typical_mistakes

ex = Exercise(de="Bereich einer Zuverlässigkeit bei kleinem Zählwert", en="Range of a reliability from a small count")

n = ex.given("n", round_numbers(500, 8e6), course=1000, de="Anzahl der Service-Leistungen", en="number of services")
# With fewer, the range is so lopsided that a tolerance on its radius says little of its lower end.
k = ex.given("k", steps(3, 6), course=6, de="beobachtete Fehlfunktionen", en="malfunctions observed")
alpha = ex.given(
    "alpha",
    one_of(*ALPHAS),
    course=0.1,
    percent=True,
    de="Irrtumswahrscheinlichkeit je Seite",
    en="error probability on each side",
)
ex.story(
    de="Ein Abnahmetest mit {n} Service-Leistungen zeigt {k} Fehlfunktionen. Ihre Anzahl ist poissonverteilt. "
    "Verwenden Sie die Poisson-Grenzen aus der Tabelle am Ende des Blatts, mit {alpha} Irrtumswahrscheinlichkeit je "
    "Seite.",
    en="An acceptance test of {n} services shows {k} malfunctions. Their number has a Poisson distribution. Use the "
    "Poisson bounds in the table at the end of the sheet, with an error probability of {alpha} on each side.",
)
ex.appendix(bounds_table)

with ex.part(de="In welchem Bereich liegt die Zuverlässigkeit?", en="In what range does the reliability lie?"):
    ex.explain(
        de="Die Grenzen für den Erwartungswert $\\lambda$ des Zählwerts stehen in der Tabelle.",
        en="The table lists the bounds for the mean $\\lambda$ of the count.",
    )
    lam_range = ex.step("lam_range", poisson_range(), kind=BoundsFromTable(), tex=r"I_{\lambda}")
    name_typical_mistakes(ex, lam_range, k, alpha)
    ex.explain(
        de="Die Zuverlässigkeit ist $R = n/\\lambda$. Die obere Grenze von $\\lambda$ ergibt daher die untere von $R$.",
        en="The reliability is $R = n/\\lambda$. So the upper bound of $\\lambda$ gives the lower bound of $R$.",
    )
    ex.answer("R_range", reliability_range(), kind=Interval(), unit="DS/MF", points=2, tex="I_R")

with ex.part(
    de="Angenommen, der Test hätte keine Fehlfunktion gezeigt. Bis zu welchem Erwartungswert hat dieser Ausgang "
    "mindestens die Wahrscheinlichkeit {alpha}?",
    en="Suppose the test had shown no malfunction. Up to what mean does that outcome have a probability of at least "
    "{alpha}?",
):
    ex.explain(
        de="Der Zählwert null hat die Wahrscheinlichkeit $e^{-\\lambda}$; sie wird gleich $\\alpha$ gesetzt.",
        en="A count of zero has the probability $e^{-\\lambda}$, which is set to $\\alpha$.",
    )
    lam_none = ex.answer("lam_none", bound_without_events(), tex=r"\lambda_0")
    ex.mistake(
        lam_none,
        -log(alpha / 2),
        de="Hier gibt es nur eine Seite; $\\alpha$ wird nicht halbiert.",
        en="There is only one side here; $\\alpha$ is not halved.",
    )
    ex.mistake(
        lam_none,
        -log(1 - alpha),
        de="Der Zählwert null soll die Wahrscheinlichkeit $\\alpha$ haben, nicht $1 - \\alpha$.",
        en="A count of zero is to have the probability $\\alpha$, not $1 - \\alpha$.",
    )
    ex.mistake(
        lam_none,
        -log(alpha) / log(10),
        de="Die Umkehrung der e-Funktion ist der natürliche Logarithmus, nicht der zur Basis 10.",
        en="The exponential function is undone by the natural logarithm, not by that to base 10.",
    )
    ex.explain(
        de="Auch ein Test ohne Fehlfunktion belegt also nur eine Zuverlässigkeit von mindestens $n/\\lambda_0$.",
        en="So even a test without a malfunction shows only a reliability of at least $n/\\lambda_0$.",
    )
