from math import sqrt

from tvex.authoring import Exercise, Rng, steps, total

from ..formulas.distributions import sample_mean, sample_variance, variance_increase
from ..subject.distributions import BY_SQUARES, DIVISOR_OF_SAMPLE, scattered_counts

ex = Exercise(de="Varianzerhöhung durch Abhängigkeiten", en="Variance raised by dependence")


def dependent_counts(rng: Rng, n: int) -> list[int]:
    centre = n * rng.integer(6, 14) / 100
    return scattered_counts(rng, centre, sqrt(centre * rng.integer(2, 4)))


n = ex.given("n", steps(600, 1600, 50), course=1000, de="Anzahl der Modellfehler", en="number of modelled faults")
sample = ex.given(
    "sample",
    dependent_counts,
    course=[58, 49, 40, 54, 67, 35, 34, 57, 47, 66],
    tex="x",
    de="nicht nachgewiesene Fehler je Testsatz",
    en="faults that a test set misses",
)
m = ex.step("m", lambda sample: len(sample))
ex.story(
    de="Für eine Schaltung mit {n} Modellfehlern wurde bei {m} unabhängigen Zufallstestsätzen gezählt, wie viele "
    "Fehler nicht nachgewiesen werden. Diese Anzahl ist die Zufallsgröße $X$.",
    en="For a circuit with {n} modelled faults, the faults left undetected were counted for {m} independent random "
    "test sets. That count is the random variable $X$.",
)
ex.table(sample)

with ex.part(
    de="Schätzen Sie Erwartungswert und Varianz von $X$ erwartungstreu.",
    en="Give unbiased estimates of the mean and the variance of $X$.",
):
    mean = ex.answer(
        "mean", sample_mean(), points=1.5, tex=r"\mathrm{E}[X]", de="geschätzter Erwartungswert", en="estimated mean"
    )
    var = ex.answer(
        "var", sample_variance(), points=2, tex=r"\mathrm{Var}[X]", de="geschätzte Varianz", en="estimated variance"
    )
    ex.way(var, (total(sample**2) - m * mean**2) / (m - 1), de=BY_SQUARES.de, en=BY_SQUARES.en)
    ex.mistake(var, var * (m - 1) / m, de=DIVISOR_OF_SAMPLE.de, en=DIVISOR_OF_SAMPLE.en)

with ex.part(
    de=r"Um welchen Faktor $\kappa$ ist die Varianz größer als die einer Binomialverteilung mit $n$ Versuchen und "
    "demselben Erwartungswert?",
    en=r"By what factor $\kappa$ does the variance exceed that of a binomial distribution with $n$ trials and the "
    "same mean?",
):
    ex.explain(
        de=r"Die Binomialverteilung hat die Varianz $n p (1 - p)$ mit $p = \mathrm{E}[X]/n$. Stärker können unabhängig "
        "nachgewiesene Fehler die Anzahl nicht streuen lassen.",
        en=r"The binomial distribution has the variance $n p (1 - p)$ with $p = \mathrm{E}[X]/n$. Faults that are "
        "detected independently cannot make the count scatter more than that.",
    )
    kappa = ex.answer("kappa", variance_increase(), points=1.5)
    ex.require(kappa > 1.5, kappa < 7)
    ex.mistake(
        kappa,
        var / mean,
        de="Das vergleicht mit der Poisson-Verteilung; im Nenner fehlt der Faktor $1 - p$.",
        en="That compares with the Poisson distribution; the factor $1 - p$ is missing in the denominator.",
    )
    ex.explain(
        de=r"Ein Wert über eins deutet auf Abhängigkeiten hin: Die Anzahl streut so, als würden jeweils etwa $\kappa$ "
        "Fehler nur gemeinsam nachgewiesen.",
        en=r"A value above one points to dependence: the count scatters as if the faults were detected only in groups "
        r"of about $\kappa$.",
    )
