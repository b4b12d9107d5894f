from tvex.authoring import Exercise, Interval, Probability, one_of, plus_minus, sqrt, steps

from ..formulas.ranges import probability_range, relative_radius
from ..subject.normal import alpha_both_sides
from ..subject.quantile_steps import z_for_both_sides

ex = Exercise(de="Bereich einer Maskierungswahrscheinlichkeit", en="Range of a masking probability")

n = ex.given(
    "n",
    one_of(500, 800, 1000, 1500, 2000, 2500, 4000, 5000),
    course=1000,
    de="Fehlfunktionen insgesamt",
    en="malfunctions in all",
)
x = ex.given("x", lambda n: steps(n // 8, n // 3), course=178, de="maskierte Fehlfunktionen", en="malfunctions masked")
alpha = ex.given(
    "alpha",
    alpha_both_sides,
    course=0.01,
    percent=True,
    de="Irrtumswahrscheinlichkeit beider Seiten zusammen",
    en="error probability of both sides together",
)
kappa = ex.given("kappa", one_of(1.2, 1.4, 1.5, 1.6, 1.8, 2, 2.5, 3), course=1.5)
ex.story(
    de="Um eine Überwachung zu prüfen, werden {n} Fehlfunktionen ausgelöst; {x} davon bleiben unerkannt (maskiert). "
    "Dieser Zählwert ist annähernd normalverteilt; Abhängigkeiten erhöhen seine Varianz gegenüber der "
    "Binomialverteilung um den Faktor {kappa}. Die Irrtumswahrscheinlichkeit soll für beide Seiten zusammen {alpha} "
    "betragen.",
    en="Of {n} malfunctions caused on purpose, a monitor misses (masks) {x}. This count is roughly normal; dependence "
    "raises its variance over that of the binomial distribution by a factor of {kappa}. The error probability is to "
    "be {alpha} for both sides together.",
)

with ex.part(
    de="Wie groß ist der relative Intervallradius, also der Radius geteilt durch den Schätzwert?",
    en="What is the relative radius of the range, that is, its radius divided by the estimate?",
):
    ex.explain(
        de="Der Zählwert hat die Varianz $\\kappa \\cdot x \\cdot (1 - x/n)$. Der Radius beträgt $z$ "
        "Standardabweichungen und wird durch $x$ geteilt.",
        en="The count has the variance $\\kappa \\cdot x \\cdot (1 - x/n)$. The radius is $z$ standard deviations, "
        "and is divided by $x$.",
    )
    z = z_for_both_sides(ex, alpha)
    eps = ex.answer("eps", relative_radius(), kind=Probability(), points=2, tex=r"\varepsilon")
    ex.require(eps < 0.45)
    ex.mistake(
        eps,
        eps / sqrt(kappa),
        de="Die Varianzerhöhung $\\kappa$ fehlt.",
        en="The variance increase $\\kappa$ is missing.",
    )
    ex.mistake(
        eps,
        eps * sqrt(kappa),
        de="$\\kappa$ erhöht die Varianz und gehört daher unter die Wurzel.",
        en="$\\kappa$ raises the variance, so it belongs under the root.",
    )
    ex.mistake(
        eps,
        z * sqrt(kappa / x),
        de="$x$ ist hier nicht klein gegen $n$; der Term $1/n$ darf nicht entfallen.",
        en="Here $x$ is not small against $n$; the term $1/n$ cannot be dropped.",
    )

with ex.part(
    de="In welchem Bereich liegt die Maskierungswahrscheinlichkeit?",
    en="In what range does the masking probability lie?",
):
    p = ex.step("p", x / n, de="geschätzte Maskierungswahrscheinlichkeit", en="estimated masking probability")
    p_range = ex.answer(
        "p_range",
        probability_range(),
        kind=Interval(probability=True),
        points=1.5,
        tex="I_p",
        de="Bereich der Maskierungswahrscheinlichkeit",
        en="range of the masking probability",
    )
    ex.mistake(
        p_range,
        plus_minus(p, eps),
        de="$\\varepsilon$ ist relativ; der Radius ist $\\varepsilon$ mal der Schätzwert.",
        en="$\\varepsilon$ is relative; the radius is $\\varepsilon$ times the estimate.",
    )
    ex.explain(
        de="Für einen halb so breiten Bereich bräuchte man viermal so viele Fehlfunktionen.",
        en="A range half as wide would take four times as many malfunctions.",
    )
