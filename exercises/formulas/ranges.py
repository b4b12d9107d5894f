from tvex.authoring import Chapter, between, log, lower, plus_minus, sqrt, total, upper

from ..subject.normal import Phi, Phi_inverse
from ..subject.poisson_bounds import highest_mean, lowest_mean

chapter = Chapter(5, de="Bereichsschätzung", en="Estimating ranges")
symbol = chapter.symbol

value = symbol("value", tex="x", de="Wert der Zufallsgröße", en="value of the random variable")
mu = symbol("mu", de="Erwartungswert", en="mean")
sigma = symbol("sigma", de="Standardabweichung", en="standard deviation")
z = symbol(
    "z", de="Abstand vom Erwartungswert in Standardabweichungen", en="distance from the mean in standard deviations"
)
k = symbol("k", de="kleiner Zählwert", en="small count")
alpha = symbol("alpha", de="Irrtumswahrscheinlichkeit", en="error probability")
kappa = symbol("kappa", de="Varianzerhöhung", en="variance increase")
x = symbol("x", de="Zählwert", en="count")
n = symbol("n", de="Anzahl der Versuche", en="number of trials")
eps = symbol("eps", tex=r"\varepsilon", de="relativer Intervallradius", en="relative radius")
p = symbol("p", de="geschätzte Wahrscheinlichkeit", en="estimated probability")
p_below = symbol("p_below", tex=r"\mathrm{P}[X \le x]", de="Verteilungsfunktion", en="distribution function")
h = symbol("h", is_list=True, de="Anteil einer Komponente", en="weight of a component")
z_each = symbol(
    "z_each",
    tex="z",
    is_list=True,
    de="standardisierter Wert (mit Index: je Komponente)",
    en="standard score (with an index: by component)",
)
x_range = symbol("x_range", tex="I", de="wahrscheinlicher Bereich", en="likely range")
p_range = symbol("p_range", tex="I_p", de="Bereich der Wahrscheinlichkeit", en="range of the probability")
lam_range = symbol(
    "lam_range",
    tex=r"I_{\lambda}",
    is_list=True,
    de="Bereich des erwarteten Zählwerts",
    en="range of the expected count",
)
zeta_range = symbol(
    "zeta_range", tex=r"I_{\zeta}", de="Bereich der Fehlfunktionsrate", en="range of the malfunction rate"
)
R_range = symbol("R_range", tex="I_R", de="Bereich der Zuverlässigkeit", en="range of the reliability")
lam_none = symbol(
    "lam_none",
    tex=r"\lambda_0",
    de="Obergrenze des Erwartungswerts beim Zählwert null",
    en="upper bound of the mean for a count of zero",
)

standard_score = chapter.formula(z, (value - mu) / sigma, de="Standardisierung", en="Standard score")
one_sided_quantile = chapter.formula(
    z, Phi_inverse(1 - alpha), de=r"Quantil für $\alpha$ je Seite", en=r"Quantile for $\alpha$ on each side"
)
two_sided_quantile = chapter.formula(
    z,
    Phi_inverse(1 - alpha / 2),
    de=r"Quantil für $\alpha$ auf beiden Seiten zusammen",
    en=r"Quantile for $\alpha$ on both sides together",
)
two_sided_error = chapter.formula(
    alpha, 2 * (1 - Phi(z)), de="Irrtumswahrscheinlichkeit beider Seiten", en="Error probability of both sides"
)
normal_range = chapter.formula(
    x_range, plus_minus(mu, z * sigma), de="Bereich bei Normalverteilung", en="Range of a normal distribution"
)
chebyshev_range = chapter.formula(
    x_range, plus_minus(mu, sigma / sqrt(alpha)), de="Bereich nach Tschebyscheff", en="Chebyshev's range"
)
normal_mixture = chapter.formula(
    p_below, total(h * Phi(z_each)), de="Mischung von Normalverteilungen", en="Mixture of normal distributions"
)
poisson_range = chapter.formula(
    lam_range,
    between(lowest_mean(k, alpha), highest_mean(k, alpha)),
    de="Bereich bei kleinem Zählwert",
    en="Range from a small count",
)
bound_without_events = chapter.formula(
    lam_none, -log(alpha), de="Obergrenze beim Zählwert null", en="Upper bound for a count of zero"
)
rate_range = chapter.formula(
    zeta_range,
    between(lower(lam_range) / n, upper(lam_range) / n),
    de="Bereich der Fehlfunktionsrate",
    en="Range of the malfunction rate",
)
reliability_range = chapter.formula(
    R_range,
    between(n / upper(lam_range), n / lower(lam_range)),
    de="Bereich der Zuverlässigkeit",
    en="Range of the reliability",
)
relative_radius = chapter.formula(
    eps,
    z * sqrt(kappa * (1 / x - 1 / n)),
    de="Relativer Radius bei großem Zählwert",
    en="Relative radius of a large count",
)
probability_range = chapter.formula(
    p_range,
    plus_minus(p, eps * p),
    de="Bereich einer geschätzten Wahrscheinlichkeit",
    en="Range of an estimated probability",
)
count_needed = chapter.formula(
    x, (z / eps) ** 2 * (1 - p), de="Nötiger Zählwert unabhängiger Ereignisse", en="Count of independent events needed"
)
