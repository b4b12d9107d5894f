from tvex.authoring import Exercise, Interval, Rng, one_of, plus_minus, sqrt

from ..formulas import ranges
from ..formulas.distributions import deviation, sample_mean, sample_variance
from ..subject.quantile_steps import z_for_both_sides

ex = Exercise(de="Tschebyscheffsche Ungleichung", en="Chebyshev's inequality")


def capacitances(rng: Rng) -> list[float]:
    nominal = rng.choice((220, 270, 330, 390, 470, 560, 680, 820))  # in hundredths of a nF
    reach = nominal * rng.integer(5, 9) // 100
    return [(nominal + rng.integer(0, reach) - rng.integer(0, reach)) / 100 for _ in range(rng.integer(8, 10))]


sample = ex.given(
    "sample",
    capacitances,
    course=[1.2, 1.23, 1.18, 1.25, 1.21, 1.19, 1.23, 1.22, 1.09, 1.17],
    unit="nF",
    tex="C",
    de="gemessene Kapazität",
    en="measured capacitance",
)
alpha = ex.given(
    "alpha",
    one_of(0.1, 0.05, 0.04, 0.02, 0.01),
    course=0.02,
    percent=True,
    de="Irrtumswahrscheinlichkeit beider Seiten zusammen",
    en="error probability of both sides together",
)
ex.story(
    de="An einer Stichprobe von Kondensatoren wurden die folgenden Kapazitäten gemessen. Gesucht ist ein Bereich, "
    "symmetrisch um den Erwartungswert, den ein weiterer Kondensator mit höchstens {alpha} Wahrscheinlichkeit "
    "verfehlt. Behandeln Sie dabei die Schätzwerte aus a) als die wahren Werte.",
    en="These capacitances were measured on a sample of capacitors. We want a range, symmetric about the mean, that a "
    "further capacitor misses with a probability of at most {alpha}. Treat the estimates from a) as the true values "
    "for this.",
)
ex.table(sample)

with ex.part(
    de="Schätzen Sie den Erwartungswert und, aus der erwartungstreuen Varianz, die Standardabweichung.",
    en="Estimate the mean and, from the unbiased variance, the standard deviation.",
):
    m = ex.step("m", lambda sample: len(sample), de="Stichprobenumfang", en="sample size")
    mean = ex.answer("mean", sample_mean(), unit="nF", tex=r"\mu")
    var = ex.step("var", sample_variance(), unit="nF^2", tex="v")
    ex.mistake(
        var,
        var * (m - 1) / m,
        de="Die Quadratsumme wird durch den Stichprobenumfang minus eins geteilt, weil der Erwartungswert nur "
        "geschätzt ist.",
        en="The sum of squares is divided by the sample size less one, because the mean is only an estimate.",
    )
    sd = ex.answer("sd", deviation(), unit="nF", points=1.5, tex=r"\sigma")

with ex.part(
    de="Welcher Bereich ergibt sich, wenn die Kapazität normalverteilt ist?",
    en="What is the range if the capacitance is normally distributed?",
):
    z_for_both_sides(ex, alpha)
    ex.answer(
        "normal_range",
        ranges.normal_range(mu=mean, sigma=sd),
        kind=Interval(),
        unit="nF",
        tex="I_1",
        de="Bereich bei Normalverteilung",
        en="range for a normal distribution",
    )

with ex.part(
    de="Welchen Bereich garantiert die tschebyscheffsche Ungleichung für jede beliebige Verteilung?",
    en="What range does Chebyshev's inequality guarantee for any distribution at all?",
):
    ex.explain(
        de="Eine Abweichung vom Erwartungswert um mindestens $r$ hat höchstens die Wahrscheinlichkeit "
        "$\\sigma^2/r^2$. Gleichsetzen mit $\\alpha$ liefert den Radius $r$.",
        en="A deviation from the mean of $r$ or more has a probability of at most $\\sigma^2/r^2$. Setting this to "
        "$\\alpha$ gives the radius $r$.",
    )
    any_range = ex.answer(
        "any_range",
        ranges.chebyshev_range(mu=mean, sigma=sd),
        kind=Interval(),
        unit="nF",
        tex="I_2",
        de="Bereich bei beliebiger Verteilung",
        en="range for any distribution",
    )
    ex.mistake(
        any_range,
        plus_minus(mean, sd / sqrt(alpha / 2)),
        de="Die Ungleichung erfasst schon beide Seiten; $\\alpha$ wird nicht halbiert.",
        en="The inequality already covers both sides; $\\alpha$ is not halved.",
    )
    ex.mistake(
        any_range,
        plus_minus(mean, sd / alpha),
        de="Die Ungleichung enthält das Quadrat des Radius; die Wurzel aus $\\alpha$ fehlt.",
        en="The inequality has the square of the radius; the root of $\\alpha$ is missing.",
    )
    ex.explain(
        de="Dieser Bereich ist breiter als der aus b). Das ist der Preis dafür, nichts über die Form der Verteilung "
        "anzunehmen.",
        en="This range is wider than that of b). That is the price of assuming nothing about the shape of the "
        "distribution.",
    )
