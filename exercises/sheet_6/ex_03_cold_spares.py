import math

from tvex.authoring import (
    Equation,
    Exercise,
    Expr,
    Figure,
    Formula,
    Lang,
    Positive,
    Symbol,
    Text,
    right,
    sqrt,
    steps,
    value_at,
    wrong,
)
from tvex.figures import Axis, Curve, Mark, plot, tabulate

from ..formulas.failures import life_density, summed_density, summed_mean, summed_sd

ex = Exercise(de="Lebensdauer mit kalter Reserve", en="Life with cold spares")

spares = ex.given("spares", steps(1, 6), course=3, tex="r", de="Anzahl der Reserveeinheiten", en="number of spares")
lam = ex.given(
    "lam",
    steps(5000, 80000, 1000),
    course=20000,
    unit="fit",
    de="Ausfallrate einer aktiven Einheit",
    en="failure rate of an active unit",
)
ex.story(
    de=r"Ein System hat $n = r + 1$ gleiche Einheiten: eine aktive und $r = \val{spares}$ als kalte Reserve, die nicht "
    r"altert. Die aktive Einheit fällt mit der konstanten Rate {lam} aus (1 fit ist ein Ausfall in $10^9$ Stunden); "
    r"dann übernimmt sofort die nächste. Das System lebt, bis die letzte Einheit ausfällt.",
    en=r"A system has $n = r + 1$ identical units: an active one, and $r = \val{spares}$ kept as cold spares, which "
    r"do not age. The active unit fails at the constant rate {lam} (1 fit is one failure in $10^9$ hours), and the "
    r"next takes over at once. The system lives until its last unit fails.",
)

with ex.part(de="Wie ist die Lebensdauer des Systems verteilt?", en="How is the system's life distributed?"):
    ex.choose(
        "distribution",
        right(
            "gamma",
            de=r"gammaverteilt mit dem Formfaktor $n$ und der Rate $\lambda$",
            en=r"Gamma, with shape $n$ and rate $\lambda$",
            why=Text(
                "Sie ist die Summe von $n$ unabhängigen, exponentialverteilten Lebensdauern.",
                "It is the sum of $n$ independent exponential lives.",
            ),
        ),
        wrong(
            "gamma_spares",
            de=r"gammaverteilt mit dem Formfaktor $r$ und der Rate $\lambda$",
            en=r"Gamma, with shape $r$ and rate $\lambda$",
            why=Text(
                "Auch die zuerst aktive Einheit trägt zur Lebensdauer bei.",
                "The unit that is active first adds to the life too.",
            ),
        ),
        wrong(
            "gamma_all_active",
            de=r"gammaverteilt mit dem Formfaktor $n$ und der Rate $n \lambda$",
            en=r"Gamma, with shape $n$ and rate $n \lambda$",
            why=Text(
                "Es kann immer nur die eine aktive Einheit ausfallen.", "Only the one active unit can fail at any time."
            ),
        ),
        wrong(
            "exponential_slower",
            de=r"exponentialverteilt mit der Rate $\lambda / n$",
            en=r"exponential, with rate $\lambda / n$",
            why=Text(
                "Der Mittelwert passt, aber die Ausfallrate des Systems steigt, während die Reserve schwindet.",
                "The mean fits, but the system's failure rate rises as the spares run out.",
            ),
        ),
        wrong(
            "exponential_series",
            de=r"exponentialverteilt mit der Rate $n \lambda$",
            en=r"exponential, with rate $n \lambda$",
            why=Text(
                "Das gilt, wenn alle Einheiten zugleich gebraucht werden.",
                "That holds if all units are needed at once.",
            ),
        ),
        wrong(
            "poisson",
            de=r"poissonverteilt mit dem Erwartungswert $n / \lambda$",
            en=r"Poisson, with mean $n / \lambda$",
            why=Text(
                "Die Poisson-Verteilung beschreibt Anzahlen, keine Dauern.",
                "The Poisson distribution describes counts, not durations.",
            ),
        ),
        wrong(
            "pareto",
            de=r"paretoverteilt mit dem Formfaktor $n$ und dem Minimum $1 / \lambda$",
            en=r"Pareto, with shape $n$ and minimum $1 / \lambda$",
            why=Text("Die Lebensdauer kann beliebig kurz sein.", "The life can be arbitrarily short."),
        ),
        key_as="law",
    )

RATE = Symbol("lam")
FIT = 1e-9  # per hour


def as_gamma(law: str, n: int) -> tuple[int, Expr]:
    """Returns the shape and the rate of a ticked distribution. An exponential one has the shape 1."""
    return {
        "gamma": (n, RATE),
        "gamma_spares": (n - 1, RATE),
        "gamma_all_active": (n, n * RATE),
        "exponential_slower": (1, RATE / n),
        "exponential_series": (1, n * RATE),
    }[law]


def density_of(law: str, n: int) -> Expr:
    if law == "pareto":
        return n / (RATE**n * Symbol("t") ** (n + 1))
    shape, rate = as_gamma(law, n)
    return summed_density.right.subs("n", shape).subs(RATE, rate)


def moments_of(law: str, n: int) -> tuple[Expr, Expr, Expr]:
    """Returns the mean, the variance and the standard deviation."""
    if law == "poisson":
        return n / RATE, n / RATE, sqrt(n / RATE)
    if law == "pareto":
        variance = n / RATE**2 / ((n - 1) ** 2 * (n - 2))
        return n / RATE / (n - 1), variance, sqrt(variance)
    shape, rate = as_gamma(law, n)
    return shape / rate, shape / rate**2, sqrt(shape) / rate


def in_rate_and_time(spares: int) -> Formula:
    return Formula(lam=Positive(), t=Positive(), constants={"n": spares + 1, "r": spares})


def in_rate(spares: int) -> Formula:
    return Formula(lam=Positive(), constants={"n": spares + 1, "r": spares})


def general_density(lang: Lang) -> Equation:
    return Equation("f", [f"= {summed_density.tex(summed_density.right, lang)}"], tag=summed_density.number)


with ex.part(
    de=r"Geben Sie die Dichte der Lebensdauer einer aktiven Einheit und die des Systems als Formeln in $\lambda$ und "
    r"der Zeit $t \ge 0$ an.",
    en=r"Give the density of an active unit's life and that of the system's life as formulas in $\lambda$ and the "
    r"time $t \ge 0$.",
):
    ex.explain(
        de=r"Eine Einheit ist bis $t$ mit der Wahrscheinlichkeit $1 - e^{-\lambda t}$ ausgefallen. Die Dichte ist die "
        r"Ableitung davon.",
        en=r"A unit has failed by $t$ with probability $1 - e^{-\lambda t}$. The density is the derivative of that.",
    )
    f_unit = ex.answer(
        "f_unit",
        lambda: life_density.right,
        kind=in_rate_and_time,
        tex="f_1(t)",
        de="Dichte für eine Einheit",
        en="density for one unit",
    )
    ex.mistake(
        f_unit,
        lambda: 1 - life_density.right / RATE,
        de="Das ist die Verteilungsfunktion; die Dichte ist ihre Ableitung.",
        en="That is the distribution function; the density is its derivative.",
    )
    ex.explain(
        de="Das System fällt zur Zeit $t$ aus, wenn bis dahin genau $n - 1$ Einheiten ausgefallen sind und nun die "
        "letzte folgt. Das ergibt die Dichte der Gammaverteilung:",
        en="The system fails at time $t$ if exactly $n - 1$ units have failed by then, and now the last one follows. "
        "That gives the Gamma density:",
    )
    ex.work(general_density)
    n = ex.step("n", spares + 1, de="Anzahl aller Einheiten", en="number of all units")
    ex.mistake(
        n,
        spares,
        de="Zur Reserve kommt noch die zuerst aktive Einheit: $n = r + 1$.",
        en="The unit that is active first counts too: $n = r + 1$.",
    )
    f_system = ex.answer(
        "f_system",
        density_of,
        kind=in_rate_and_time,
        points=1.5,
        tex=r"f_\mathrm{S}(t)",
        de="Dichte für das System",
        en="density for the system",
    )
    ex.mistake(
        f_system,
        lambda n: summed_density.right.subs("n", n) / n,
        de="Im Nenner steht $(n-1)!$, nicht $n!$; sonst wäre die Fläche unter der Dichte nicht eins.",
        en="The denominator is $(n-1)!$, not $n!$; otherwise the area under the density would not be one.",
    )

with ex.part(
    de=r"Geben Sie Erwartungswert, Varianz und Standardabweichung der Lebensdauer $T$ des Systems als Formeln in "
    r"$\lambda$ an.",
    en=r"Give the mean, the variance and the standard deviation of the system's life $T$ as formulas in $\lambda$.",
):
    ex.explain(
        de=r"Jede Einheit hat den Erwartungswert $1/\lambda$ und die Varianz $1/\lambda^2$. Bei unabhängigen "
        r"Summanden addiert sich beides, zu $n/\lambda$ und $n/\lambda^2$. Die Wurzel der Varianz ist "
        r"$\sqrt{n}/\lambda$.",
        en=r"Each unit has the mean $1/\lambda$ and the variance $1/\lambda^2$. For independent terms both add up, to "
        r"$n/\lambda$ and $n/\lambda^2$. The root of the variance is $\sqrt{n}/\lambda$.",
    )
    ex.answer(
        "mean_formula",
        lambda law, n: moments_of(law, n)[0],
        kind=in_rate,
        points=0.5,
        tex=r"\mathrm{E}[T]",
        de="Erwartungswert",
        en="mean",
    )
    ex.answer(
        "variance_formula",
        lambda law, n: moments_of(law, n)[1],
        kind=in_rate,
        points=0.5,
        tex=r"\mathrm{Var}[T]",
        de="Varianz",
        en="variance",
    )
    sd_formula = ex.answer(
        "sd_formula",
        lambda law, n: moments_of(law, n)[2],
        kind=in_rate,
        points=0.5,
        tex=r"\mathrm{sd}[T]",
        de="Standardabweichung",
        en="standard deviation",
    )
    ex.follows(sd_formula, lambda variance_formula: sqrt(variance_formula))


def densities(n: int, lang: Lang) -> Figure:
    def curve(units: int, label: str) -> Curve:
        def density(x: float) -> float:
            return math.exp((units - 1) * math.log(x) - x - math.lgamma(units))

        return Curve(*tabulate(density, 1e-6, n + 4 * math.sqrt(n)), label=label)

    return plot(
        curve(n, r"$f_\mathrm{S}$"),
        curve(1, "$f_1$"),
        Mark(x=n, label=r"$\lambda \mu$"),
        x=Axis(r"$\lambda t$", limits=(0, None)),
        y=Axis(r"$f / \lambda$", limits=(0, 1)),
        height=90,
        lang=lang,
    )


with ex.part(
    de="Wie groß sind Erwartungswert und Standardabweichung in Stunden?",
    en="What are the mean and the standard deviation in hours?",
):
    mean = ex.answer("mean", summed_mean(), unit="h", tex=r"\mu", de="Erwartungswert als Zahl", en="mean as a figure")
    ex.follows(mean, lambda mean_formula, lam: value_at(mean_formula, lam=lam * FIT))
    sd = ex.answer(
        "sd",
        summed_sd(),
        unit="h",
        tex=r"\sigma",
        de="Standardabweichung als Zahl",
        en="standard deviation as a figure",
    )
    ex.follows(sd, lambda sd_formula, lam: value_at(sd_formula, lam=lam * FIT))
    ex.mistake(
        sd,
        n / lam,
        de="Es addieren sich die Varianzen, nicht die Standardabweichungen.",
        en="The variances add up, not the standard deviations.",
    )
    ex.work(densities)
    ex.explain(
        de=r"Der Erwartungswert wächst mit $n$, die Streuung nur mit $\sqrt{n}$: Reserve macht die Lebensdauer länger "
        r"und im Verhältnis besser vorhersagbar.",
        en=r"The mean grows with $n$, the spread only with $\sqrt{n}$: spares make the life longer and, in "
        r"proportion, more predictable.",
    )
