from statistics import NormalDist

from tvex.authoring import Exercise, Figure, Interval, Lang, Probability, Text, one_of, steps
from tvex.figures import Axis, Curve, Mark, Shade, plot, tabulate

from ..formulas.ranges import normal_range, standard_score
from ..subject.normal import Phi, alpha_each_side, cdf_table
from ..subject.quantile_steps import z_for_each_side

ex = Exercise(de="Eine normalverteilte Masse", en="A normally distributed mass")

mu = ex.given("mu", steps(500, 2500, 250), course=1000, unit="g", de="Erwartungswert", en="mean")
sigma = ex.given(
    "sigma", one_of(5, 10, 15, 20, 25), course=10, unit="g", de="Standardabweichung", en="standard deviation"
)
# Tenths of sigma, so that every z is an entry of the table.
limit = ex.given(
    "limit",
    lambda mu, sigma: steps(mu + sigma, mu + 3 * sigma, sigma / 10),
    course=1030,
    unit="g",
    tex="x_0",
    de="Grenzwert",
    en="limit",
)
low = ex.given(
    "low",
    lambda mu, sigma: steps(mu - 2.5 * sigma, mu - sigma, sigma / 10),
    course=980,
    unit="g",
    tex="x_1",
    de="untere Toleranzgrenze",
    en="lower tolerance limit",
)
high = ex.given(
    "high",
    lambda mu, sigma: steps(mu + sigma, mu + 2.5 * sigma, sigma / 10),
    course=1020,
    unit="g",
    tex="x_2",
    de="obere Toleranzgrenze",
    en="upper tolerance limit",
)
alpha = ex.given(
    "alpha",
    alpha_each_side,
    course=0.01,
    percent=True,
    de="Irrtumswahrscheinlichkeit je Seite",
    en="error probability on each side",
)
ex.require(lambda limit, high: limit != high)
ex.story(
    de="Eine Anlage füllt Packungen ab. Deren Masse $X$ ist normalverteilt mit dem Erwartungswert {mu} und der "
    "Standardabweichung {sigma}. Die Tabellen für $\\Phi$ und $\\Phi^{-1}$ stehen am Ende des Blatts.",
    en="A machine fills packets. Their mass $X$ is normally distributed with a mean of {mu} and a standard deviation "
    "of {sigma}. The tables of $\\Phi$ and $\\Phi^{-1}$ are at the end of the sheet.",
)
ex.appendix(cdf_table)

with ex.part(
    de="Mit welcher Wahrscheinlichkeit wiegt eine Packung mehr als {limit}?",
    en="With what probability does a packet weigh more than {limit}?",
):
    ex.explain(
        de="$\\Phi(z)$ ist die Wahrscheinlichkeit, höchstens $z$ Standardabweichungen über dem Erwartungswert zu "
        "liegen. Gesucht ist das Gegenereignis.",
        en="$\\Phi(z)$ is the probability of lying at most $z$ standard deviations above the mean. We need the "
        "opposite event.",
    )
    z0 = ex.step("z0", standard_score(value=limit), de="$x_0$ standardisiert", en="standard score of $x_0$")
    ex.answer(
        "p_above",
        1 - Phi(z0),
        kind=Probability(),
        tex="p_0",
        de="Wahrscheinlichkeit für $X > x_0$",
        en="probability of $X > x_0$",
    )


def tails(mu: float, sigma: float, low: float, high: float, lang: Lang) -> Figure:
    density = NormalDist(mu, sigma).pdf
    left, right = min(mu - 4 * sigma, low - sigma), max(mu + 4 * sigma, high + sigma)
    return plot(
        Shade(*tabulate(density, left, low), label="$p_{12}$"),
        Shade(*tabulate(density, high, right), label="$p_{12}$"),
        Curve(*tabulate(density, left, right)),
        Mark(x=low, label="$x_1$"),
        Mark(x=high, label="$x_2$"),
        x=Axis("$x$ in g", limits=(left, right)),
        y=Axis(Text("Dichte", "density"), ticks=()),
        height=70,
        lang=lang,
    )


with ex.part(
    de="Mit welcher Wahrscheinlichkeit liegt ihre Masse außerhalb der Toleranz von {low} bis {high}?",
    en="With what probability is its mass outside the tolerance from {low} to {high}?",
):
    ex.explain(
        de="Zu leicht und zu schwer schließen einander aus, also addieren sich die beiden grauen Flächen. Für "
        "negative $z$ gilt $\\Phi(z) = 1 - \\Phi(-z)$.",
        en="Too light and too heavy exclude each other, so the two grey areas add up. For a negative $z$, $\\Phi(z) = "
        "1 - \\Phi(-z)$.",
    )
    ex.work(tails)
    z1 = ex.step("z1", standard_score(value=low), de="$x_1$ standardisiert", en="standard score of $x_1$")
    z2 = ex.step("z2", standard_score(value=high), de="$x_2$ standardisiert", en="standard score of $x_2$")
    p_outside = ex.answer(
        "p_outside",
        Phi(z1) + 1 - Phi(z2),
        kind=Probability(),
        points=1.5,
        tex="p_{12}",
        de="Wahrscheinlichkeit für $X < x_1$ oder $X > x_2$",
        en="probability of $X < x_1$ or $X > x_2$",
    )
    ex.mistake(
        p_outside,
        1 - Phi(z2),
        de="Die zu leichten Packungen fehlen noch.",
        en="The packets that are too light are missing.",
    )
    ex.mistake(
        p_outside,
        Phi(z1),
        de="Die zu schweren Packungen fehlen noch.",
        en="The packets that are too heavy are missing.",
    )

with ex.part(
    de="Welchen Bereich unterschreitet und überschreitet die Masse mit je {alpha} Wahrscheinlichkeit?",
    en="What range leaves a probability of {alpha} below it and {alpha} above it?",
):
    z_for_each_side(ex, alpha)
    ex.answer(
        "x_range",
        normal_range(),
        kind=Interval(),
        unit="g",
        points=1.5,
        tex="I",
        de="Bereich der Masse",
        en="range of the mass",
    )
    ex.explain(
        de="Der Bereich liegt symmetrisch um {mu} und enthält den Anteil $1 - 2\\alpha$ aller Packungen.",
        en="The range is symmetric about {mu} and holds the share $1 - 2\\alpha$ of all packets.",
    )
