from tvex.authoring import Exercise, total

from ..formulas.distributions import deviation, sample_mean, sample_variance
from ..subject.distributions import BY_SQUARES, DIVISOR_OF_SAMPLE, ROOT_MISSING, scattered_counts

ex = Exercise(de="Kenngrößen aus einer Stichprobe", en="Moments of a sample")

sample = ex.given(
    "sample",
    lambda rng: scattered_counts(rng, centre := rng.integer(30, 90), centre / rng.integer(4, 7)),
    course=[58, 49, 40, 54, 67, 35, 34, 57, 47, 66],
    tex="x",
    de="nicht nachgewiesene Fehler je Testsatz",
    en="faults that a test set misses",
)
m = ex.step("m", lambda sample: len(sample))
ex.story(
    de="Eine Schaltung wird mit {m} unabhängig erzeugten, gleich langen Zufallstestsätzen simuliert. Die Tabelle "
    "zeigt, wie viele Modellfehler jeder Testsatz nicht nachweist. Diese Anzahl ist eine Zufallsgröße $X$.",
    en="A circuit is simulated with {m} independent random test sets of equal length. The table shows how many "
    "modelled faults each set fails to detect. That number is a random variable $X$.",
)
ex.table(sample)

with ex.part(de="Schätzen Sie den Erwartungswert.", en="Estimate the mean."):
    mean = ex.answer(
        "mean", sample_mean(), points=1.5, tex=r"\mathrm{E}[X]", de="geschätzter Erwartungswert", en="estimated mean"
    )

with ex.part(
    de="Schätzen Sie die Varianz erwartungstreu und daraus die Standardabweichung.",
    en="Give the unbiased estimate of the variance, and from it the standard deviation.",
):
    ex.explain(de=DIVISOR_OF_SAMPLE.de, en=DIVISOR_OF_SAMPLE.en)
    var = ex.answer(
        "var", sample_variance(), points=2, tex=r"\mathrm{Var}[X]", de="geschätzte Varianz", en="estimated variance"
    )
    ex.way(var, (total(sample**2) - m * mean**2) / (m - 1), de=BY_SQUARES.de, en=BY_SQUARES.en)
    ex.mistake(var, var * (m - 1) / m, de=DIVISOR_OF_SAMPLE.de, en=DIVISOR_OF_SAMPLE.en)
    sd = ex.answer(
        "sd",
        deviation(),
        points=0.5,
        tex=r"\mathrm{sd}[X]",
        de="geschätzte Standardabweichung",
        en="estimated standard deviation",
    )
    ex.mistake(sd, var, de=ROOT_MISSING.de, en=ROOT_MISSING.en, credit=0)
    ex.explain(
        de="Ein weiterer Testsatz lässt voraussichtlich etwa {mean} Fehler übrig, mit einer typischen Abweichung von "
        "{sd}.",
        en="Another test set can be expected to leave about {mean} faults, with a typical deviation of {sd}.",
    )
