from tvex.authoring import Exercise, Interval, lower, one_of, plus_minus, round_numbers, sqrt, steps, upper

from ..formulas.ranges import normal_range, reliability_range
from ..subject.normal import alpha_each_side
from ..subject.quantile_steps import z_for_each_side

ex = Exercise(de="Bereich eines großen Zählwerts", en="Range of a large count")

n = ex.given("n", round_numbers(5e4, 5e6), course=20000, de="Anzahl der Service-Leistungen", en="number of services")
x = ex.given("x", steps(60, 400, 5), course=100, de="gezählte Fehlfunktionen", en="malfunctions counted")
alpha = ex.given(
    "alpha",
    alpha_each_side,
    course=0.005,
    percent=True,
    de="Irrtumswahrscheinlichkeit je Seite",
    en="error probability on each side",
)
kappa = ex.given("kappa", one_of(1.5, 1.8, 2, 2.5, 3, 3.5, 4), course=2, de="Varianzerhöhung", en="variance increase")
ex.story(
    de="Bei {n} Service-Leistungen werden {x} Fehlfunktionen gezählt, die zunächst als unabhängig gelten. Nähern Sie "
    "die Poisson-Verteilung des Zählwerts durch eine Normalverteilung an, und schätzen Sie die Varianz aus dem "
    "Zählwert. Die Irrtumswahrscheinlichkeit beträgt {alpha} je Seite.",
    en="In {n} services, {x} malfunctions are counted; at first they are taken to be independent. Approximate the "
    "count's Poisson distribution by a normal one, and estimate the variance from the count. The error probability is "
    "{alpha} on each side.",
)

with ex.part(
    de="In welchem Bereich liegt der Erwartungswert des Zählwerts?", en="In what range does the mean of the count lie?"
):
    ex.explain(
        de="Bei der Poisson-Verteilung ist die Varianz gleich dem Erwartungswert; der Zählwert schätzt beide.",
        en="The variance of a Poisson distribution equals its mean; the count estimates both.",
    )
    sigma = ex.step("sigma", sqrt(x))
    ex.mistake(
        sigma,
        x,
        de="$x$ schätzt die Varianz; die Standardabweichung ist die Wurzel daraus.",
        en="$x$ estimates the variance; the standard deviation is its root.",
    )
    z_for_each_side(ex, alpha)
    mu_range = ex.answer(
        "mu_range",
        normal_range(mu=x),
        kind=Interval(),
        points=2,
        tex=r"I_{\mu}",
        de="Bereich des Erwartungswerts",
        en="range of the mean",
    )

with ex.part(de="Welcher Bereich folgt daraus für die Zuverlässigkeit?", en="What range follows for the reliability?"):
    ex.explain(
        de="Die Zuverlässigkeit ist $n$ geteilt durch den erwarteten Zählwert. Die Grenzen tauschen dabei ihre Plätze.",
        en="The reliability is $n$ divided by the expected count, so the bounds change places.",
    )
    ex.answer("R_range", reliability_range(lam_range=mu_range), kind=Interval(), unit="DS/MF", tex="I_R")

with ex.part(
    de="Wie lautet der Bereich aus a), wenn Abhängigkeiten die Varianz um den Faktor {kappa} erhöhen?",
    en="What does the range of a) become if dependence raises the variance by a factor of {kappa}?",
):
    radius = ex.step("radius", (upper(mu_range) - lower(mu_range)) / 2, tex="r", de="Radius aus a)", en="radius in a)")
    dependent = ex.answer(
        "dependent_range",
        plus_minus(x, sqrt(kappa) * radius),
        kind=Interval(),
        tex=r"I_{\kappa}",
        de="Bereich des Erwartungswerts bei Abhängigkeiten",
        en="range of the mean with dependence",
    )
    ex.mistake(
        dependent,
        plus_minus(x, kappa * radius),
        de="$\\kappa$ erhöht die Varianz; der Radius wächst nur mit der Wurzel daraus.",
        en="$\\kappa$ raises the variance; the radius grows only with its root.",
    )
    ex.explain(
        de="Die Mitte bleibt, der Radius wächst mit der Standardabweichung um den Faktor $\\sqrt{\\kappa}$. Wer "
        "Abhängigkeiten übersieht, hält seine Schätzung für genauer, als sie ist.",
        en="The centre stays, and the radius grows with the standard deviation by a factor of $\\sqrt{\\kappa}$. "
        "Overlooking dependence makes an estimate seem more precise than it is.",
    )
