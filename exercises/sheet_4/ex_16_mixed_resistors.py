from statistics import NormalDist

from sympy import Add, Mul, Number, Rational

from tvex.authoring import (
    Between,
    Equation,
    Exercise,
    Expr,
    Figure,
    Formula,
    Lang,
    Probability,
    Rng,
    Symbol,
    Text,
    math,
    one_of,
    several,
    steps,
    total,
    value_at,
)
from tvex.figures import Axis, Curve, Mark, Shade, plot, tabulate

from ..formulas.ranges import normal_mixture, standard_score
from ..subject.normal import Phi, cdf_table

ex = Exercise(de="Gemischte Widerstände", en="Mixed resistors")

BY_SHARE = Text(
    "Die Chargen sind verschieden groß und zählen nach ihrem Anteil an der Kiste.",
    "The batches differ in size, and count by their share of the box.",
)


def batch_means(rng: Rng, sigma: list[int], limit: int) -> list[float]:
    """Draws each batch's mean, so that its distance from the limit is a z in the table."""
    tenths = rng.sample(range(-10, 26, 2), len(sigma))
    return [limit + spread * tenth / 10 for spread, tenth in zip(sigma, tenths, strict=True)]


counts = ex.given(
    "counts",
    lambda rng: several(steps(100, 900, 100), rng.choice((2, 2, 3)), distinct=True),
    course=[500, 300],
    tex="n",
    de="Stückzahl einer Charge",
    en="size of a batch",
)
limit = ex.given("limit", steps(450, 1500, 10), course=980, unit="ohm", tex="R_0", de="Grenzwert", en="limit")
sigma = ex.given(
    "sigma",
    lambda counts: several(one_of(5, 10, 15, 20, 25), len(counts), distinct=True),
    course=[20, 10],
    unit="ohm",
    de="Standardabweichung einer Charge",
    en="standard deviation of a batch",
)
mu = ex.given("mu", batch_means, course=[1020, 990], unit="ohm", de="Erwartungswert einer Charge", en="mean of a batch")
ex.story(
    de="In einer Kiste liegen Widerstände aus mehreren Chargen $i$ durcheinander. Innerhalb jeder Charge ist der "
    "Widerstandswert normalverteilt. Ein Widerstand wird zufällig entnommen.",
    en="A box holds a jumble of resistors from several batches $i$. Within each batch, the resistance is normally "
    "distributed. One resistor is taken at random.",
)
ex.table(counts, mu, sigma)
ex.appendix(cdf_table)


def distribution(counts: list[int], mu: list[float], sigma: list[float]) -> Expr:
    def term(count: int, mean: float, spread: float) -> Expr:
        # Unevaluated, or SymPy would turn (R - 1020)/20 into R/20 - 51.
        score = Mul(1 / Rational(str(spread)), Symbol("R") - mean, evaluate=False)
        return Number(count) / sum(counts) * Phi(score)

    return Add(*map(term, counts, mu, sigma))


def weighted_sum(counts: list[int], mu: list[float], sigma: list[float], lang: Lang) -> Equation:
    terms = (
        rf"\frac{{{math(count, lang)}}}{{{math(sum(counts), lang)}}} \cdot "
        rf"\Phi\left( \frac{{R - {math(mean, lang, 6)}}}{{{math(spread, lang, 6)}}} \right)"
        for count, mean, spread in zip(counts, mu, sigma, strict=True)
    )
    return Equation("F(R)", [f"= {' + '.join(terms)}"])


def around_the_batches(mu: list[float], sigma: list[float]) -> tuple[float, float]:
    ends = [mean + side * 3.5 * spread for mean, spread in zip(mu, sigma, strict=True) for side in (-1, 1)]
    return min(ends), max(ends)


with ex.part(
    de="Geben Sie die Verteilungsfunktion seines Werts $R$ als Formel an. Schreiben Sie `Phi(…)` für $\\Phi$ und alle "
    "Werte in Ohm, aber ohne die Einheit.",
    en="Give the distribution function of its resistance $R$ as a formula. Write `Phi(…)` for $\\Phi$, and all values "
    "in ohms but without the unit.",
):
    ex.explain(
        de="Der Widerstand stammt mit der Wahrscheinlichkeit $h_i$ aus Charge $i$. Mit diesen Anteilen werden die "
        "Verteilungsfunktionen $\\Phi((R - \\mu_i)/\\sigma_i)$ der Chargen gewichtet und addiert.",
        en="The resistor comes from batch $i$ with probability $h_i$. The batches' distribution functions $\\Phi((R - "
        "\\mu_i)/\\sigma_i)$ are weighted with these shares and added.",
    )
    h = ex.step("h", counts / total(counts), de="Anteil einer Charge", en="share of a batch")
    ex.mistake(h, lambda counts: [1 / len(counts)] * len(counts), de=BY_SHARE.de, en=BY_SHARE.en)
    ex.mistake(
        h,
        lambda counts: [1] * len(counts),
        de="Die Gewichte fehlen: Jede Charge zählt nur mit ihrem Anteil an der Kiste.",
        en="The weights are missing: each batch counts only with its share of the box.",
        credit=0.25,
    )
    ex.work(weighted_sum)
    F = ex.answer(
        "F",
        distribution,
        kind=lambda mu, sigma: Formula(R=Between(*around_the_batches(mu, sigma))),
        points=2,
        tex="F(R)",
        de="Verteilungsfunktion",
        en="distribution function",
    )
    ex.mistake(F, lambda mu, sigma: distribution([1] * len(mu), mu, sigma), de=BY_SHARE.de, en=BY_SHARE.en)


def density(h: list[float], mu: list[float], sigma: list[float], limit: float, lang: Lang) -> Figure:
    batches = list(zip(h, map(NormalDist, mu, sigma), strict=True))
    left, right = around_the_batches(mu, sigma)
    left, right = min(left, limit - min(sigma)), max(right, limit + min(sigma))

    def mixed(value: float) -> float:
        return sum(share * batch.pdf(value) for share, batch in batches)

    def part(share: float, batch: NormalDist) -> Curve:
        points = tabulate(lambda value: share * batch.pdf(value), left, right)
        return Curve(*points, label=Text("Chargen", "batches"), dash="dotted")

    return plot(
        Shade(*tabulate(mixed, left, limit), label="$p$"),
        Curve(*tabulate(mixed, left, right, count=200), label=Text("Mischung", "mixture")),
        *(part(*batch) for batch in batches),
        Mark(x=limit, label="$R_0$"),
        x=Axis("$R$ in Ω", limits=(left, right)),
        y=Axis(Text("Dichte", "density"), ticks=()),
        height=90,
        lang=lang,
    )


with ex.part(
    de="Mit welcher Wahrscheinlichkeit beträgt sein Wert höchstens {limit}?",
    en="With what probability is its resistance at most {limit}?",
):
    z = ex.step("z", standard_score(value=limit))
    p = ex.answer(
        "p",
        normal_mixture(z_each=z),
        kind=Probability(),
        points=2,
        de="Wahrscheinlichkeit für $R \\le R_0$",
        en="probability of $R \\le R_0$",
    )
    ex.follows(p, lambda F, limit: value_at(F, R=limit))
    ex.work(density)
    ex.explain(
        de="Die graue Fläche ist $p = F(R_0)$. Eine Mischung verschiedener Normalverteilungen ist selbst keine; "
        "deshalb wird jede Charge für sich standardisiert.",
        en="The grey area is $p = F(R_0)$. A mixture of different normal distributions is not itself normal; that is "
        "why each batch gets its own standard score.",
    )
