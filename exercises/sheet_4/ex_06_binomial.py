from tvex.authoring import Exercise, Probability, Text, right, steps, wrong

from ..formulas.distributions import binomial_mean, binomial_pmf, binomial_variance
from ..subject.distributions import EACH_CELL_DIRECTLY, REMAINDER_PASSES, count_chart, last_by_remainder

ex = Exercise(de="Näherung durch eine Binomialverteilung", en="Binomial approximation")

n = ex.given("n", steps(4, 8), course=5, de="Anzahl der Fehler", en="number of faults")
mean = ex.given("mean", lambda rng, n: n * rng.integer(22, 78) / 100, course=1.5, tex=r"\mathrm{E}[X]")
k = ex.step("k", lambda n: list(range(int(n) + 1)), tex="", de="$k$", en="$k$")
ex.story(
    de="Eine Schaltung hat {n} Fehler. Ein Test weist jeden mit einer eigenen, unbekannten Wahrscheinlichkeit $p_i$ "
    "nach, unabhängig von den anderen. Von der Anzahl $X$ der nachgewiesenen Fehler ist nur der Erwartungswert {mean} "
    "bekannt. Ihre Verteilung wird durch die Binomialverteilung mit demselben Erwartungswert angenähert.",
    en="A circuit has {n} faults. A test detects each with its own, unknown probability $p_i$, independently of the "
    "others. Of the number $X$ of faults detected, only the mean {mean} is known. Its distribution is approximated by "
    "the binomial distribution with the same mean.",
)

BOUND = Text(
    r"Die wahre Varianz ist um $\sum_i (p_i - p)^2$ kleiner, und diese Summe ist nie negativ.",
    r"The true variance is smaller by $\sum_i (p_i - p)^2$, and that sum is never negative.",
)
SPREAD = Text(
    "Je verschiedener die Wahrscheinlichkeiten sind, desto weiter liegt die wahre Varianz darunter.",
    "The more the probabilities differ, the further the true variance lies below it.",
)
EQUAL = Text(
    "Beide stimmen genau dann überein, wenn alle Fehler dieselbe Wahrscheinlichkeit haben.",
    "The two agree exactly if all faults have the same probability, and only then.",
)

with ex.part(
    de="Welche Wahrscheinlichkeit $p$ und welche Varianz hat die Näherung? Was sagt diese Varianz über die wahre "
    "Varianz von $X$?",
    en="What probability $p$ and what variance does the approximation have? What does this variance say about the "
    "true variance of $X$?",
):
    p = ex.answer(
        "p",
        binomial_mean.solved_for("p"),
        kind=Probability(),
        points=1.5,
        de="mittlere Nachweiswahrscheinlichkeit",
        en="average detection probability",
    )
    var = ex.answer(
        "var", binomial_variance(), tex=r"\sigma^2", de="Varianz der Näherung", en="variance of the approximation"
    )
    ex.mistake(
        var,
        p * (1 - p),
        de="Das ist die Varianz für einen Fehler; sie ist noch mit $n$ zu multiplizieren.",
        en="That is the variance for one fault; it has yet to be multiplied by $n$.",
    )
    ex.choose(
        "bound",
        right(
            "upper",
            de="Sie ist eine obere Schranke für die wahre Varianz.",
            en="It is an upper bound on the true variance.",
            why=BOUND,
        ),
        right(
            "at most",
            de="Die wahre Varianz ist höchstens so groß wie sie.",
            en="The true variance is never larger.",
            why=BOUND,
        ),
        right(
            "never below",
            de="Sie unterschätzt die wahre Varianz nie.",
            en="It never underestimates the true variance.",
            why=BOUND,
        ),
        wrong(
            "lower",
            de="Sie ist eine untere Schranke für die wahre Varianz.",
            en="It is a lower bound on the true variance.",
            why=SPREAD,
        ),
        wrong(
            "equal",
            de="Die wahre Varianz ist stets genauso groß.",
            en="The true variance is always just as large.",
            why=EQUAL,
        ),
        wrong(
            "never equal",
            de="Sie trifft die wahre Varianz nie genau.",
            en="It never equals the true variance.",
            why=EQUAL,
        ),
        wrong(
            "either",
            de="Die wahre Varianz kann größer oder kleiner sein.",
            en="The true variance may be larger or smaller.",
            why=BOUND,
        ),
        wrong(
            "half",
            de="Die wahre Varianz ist höchstens halb so groß.",
            en="The true variance is at most half as large.",
            why=EQUAL,
        ),
    )

with ex.part(
    de=f"Bestimmen Sie die genäherte Verteilung. {EACH_CELL_DIRECTLY.de}",
    en=f"Find the approximate distribution. {EACH_CELL_DIRECTLY.en}",
):
    pmf = ex.answer(
        "pmf",
        binomial_pmf(),
        kind=Probability(),
        over=k,
        points=2.5,
        tex=r"\mathrm{P}[X = k]",
        de="Wahrscheinlichkeit für genau $k$ nachgewiesene Fehler",
        en="probability of detecting exactly $k$ faults",
    )
    ex.way(pmf, last_by_remainder, de=REMAINDER_PASSES.de, en=REMAINDER_PASSES.en)
    ex.work(count_chart)
    ex.explain(
        de="Die Näherung braucht nur $n$ und den Erwartungswert. Mit ihrer Varianz {var} liegt man bei unabhängigen "
        "Fehlern auf der sicheren Seite.",
        en="The approximation needs only $n$ and the mean. For independent faults, its variance of {var} errs on the "
        "safe side.",
    )
