from tvex.authoring import Exercise, Interval, one_of, round_numbers

from ..formulas.ranges import poisson_range, rate_range
from ..subject.poisson_bounds import ALPHAS, COUNTS, BoundsFromTable, bounds_table, name_typical_mistakes

ex = Exercise(de="Bereich einer Rate bei kleinem Zählwert", en="Range of a rate from a small count")

n = ex.given("n", round_numbers(1e4, 5e7), course=1e6, de="Anzahl der Service-Leistungen", en="number of services")
k = ex.given("k", one_of(*COUNTS), course=5, de="beobachtete Fehlfunktionen", en="malfunctions observed")
alpha = ex.given(
    "alpha",
    one_of(*ALPHAS),
    course=0.01,
    percent=True,
    de="Irrtumswahrscheinlichkeit je Seite",
    en="error probability on each side",
)
ex.story(
    de="Ein Probebetrieb über {n} Service-Leistungen ergibt für die Fehlfunktionen den Zählwert {k}. Sie treten "
    "unabhängig voneinander auf, ihre Anzahl ist also poissonverteilt. Verwenden Sie die Poisson-Grenzen aus der "
    "Tabelle am Ende des Blatts, mit {alpha} Irrtumswahrscheinlichkeit je Seite.",
    en="In a trial run of {n} services, the count of malfunctions is {k}. They occur independently, so their number "
    "has a Poisson distribution. Use the Poisson bounds in the table at the end of the sheet, with an error "
    "probability of {alpha} on each side.",
)
ex.appendix(bounds_table)

with ex.part(
    de="In welchem Bereich liegt der Erwartungswert $\\lambda$ des Zählwerts?",
    en="In what range does the mean $\\lambda$ of the count lie?",
):
    ex.explain(
        de="Unterhalb von $\\lambda_{\\min}$ hätten Zählwerte über $k$ eine Wahrscheinlichkeit unter $\\alpha$; "
        "oberhalb von $\\lambda_{\\max}$ gilt das für Zählwerte unter $k$. Beide Grenzen stehen in der Tabelle.",
        en="Below $\\lambda_{\\min}$, a count above $k$ would have a probability under $\\alpha$; above "
        "$\\lambda_{\\max}$, a count below $k$ would. The table lists both bounds.",
    )
    lam_range = ex.answer("lam_range", poisson_range(), kind=BoundsFromTable(), tex=r"I_{\lambda}", points=2)
    name_typical_mistakes(ex, lam_range, k, alpha)

with ex.part(
    de="Welcher Bereich folgt daraus für die Fehlfunktionsrate?", en="What range follows for the malfunction rate?"
):
    ex.explain(
        de="Wegen $\\lambda = n \\cdot \\zeta$ werden beide Grenzen durch $n$ geteilt.",
        en="Since $\\lambda = n \\cdot \\zeta$, both bounds are divided by $n$.",
    )
    ex.answer("zeta_range", rate_range(), kind=Interval(), unit="MF/DS", tex=r"I_{\zeta}")
    ex.explain(
        de="Das Verhältnis der beiden Grenzen hängt nur von $k$ und $\\alpha$ ab. Genauer wird die Schätzung also "
        "erst, wenn mehr Fehlfunktionen gezählt sind.",
        en="The ratio of the two bounds depends only on $k$ and $\\alpha$. So the estimate gets more precise only "
        "when more malfunctions have been counted.",
    )
