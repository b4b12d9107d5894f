from tvex.authoring import Exercise, Text, sqrt, steps

from ..formulas.distributions import deviation, sum_mean, sum_variance
from ..subject.distributions import ROOT_MISSING

ex = Exercise(de="Messfehler herausrechnen", en="Measurement error")

mean_M = ex.given(
    "mean_M",
    steps(220, 680, 5),
    course=1010,
    unit="ohm",
    tex=r"\mathrm{E}[M]",
    de="Erwartungswert der Messwerte",
    en="mean of the readings",
)
sd_M = ex.given(
    "sd_M",
    steps(6, 18, 0.5),
    course=11.18,
    unit="ohm",
    tex=r"\mathrm{sd}[M]",
    de="Standardabweichung der Messwerte",
    en="standard deviation of the readings",
)
# An offset of several percent, so that ignoring it lies clearly outside the tolerance.
mean_F = ex.given(
    "mean_F",
    steps(14, 35),
    course=12,
    unit="ohm",
    tex=r"\mathrm{E}[F]",
    de="Erwartungswert des Messfehlers",
    en="mean of the error",
)
sd_F = ex.given(
    "sd_F",
    lambda sd_M: steps(round(0.4 * sd_M), 0.8 * sd_M, 0.5),
    course=5,
    unit="ohm",
    tex=r"\mathrm{sd}[F]",
    de="Standardabweichung des Messfehlers",
    en="standard deviation of the error",
)
ex.story(
    de="Die Widerstände einer Charge werden gemessen. Jeder Messwert $M = X + F$ ist die Summe aus dem wahren "
    "Widerstand $X$ und einem davon unabhängigen Messfehler $F$.",
    en="The resistors of a batch are measured. Each reading $M = X + F$ is the sum of the true resistance $X$ and an "
    "error $F$ that is independent of it.",
)

ADDED = Text(
    "Der Messfehler steckt schon im Messwert. Er ist von $X$ unabhängig, nicht von $M$; sein Erwartungswert und "
    "seine Varianz sind also abzuziehen.",
    "The error is part of the reading already. It is independent of $X$, not of $M$, so its mean and its variance "
    "must be subtracted.",
)

with ex.part(de="Welchen Erwartungswert hat der wahre Widerstand?", en="What is the mean of the true resistance?"):
    mean = ex.answer(
        "mean",
        sum_mean.solved_for("mean", mean_sum=mean_M, mean_Y=mean_F),
        unit="ohm",
        tex=r"\mathrm{E}[X]",
        de="wahrer Erwartungswert",
        en="true mean",
    )
    ex.mistake(mean, mean_M + mean_F, de=ADDED.de, en=ADDED.en)

with ex.part(de="Welche Standardabweichung hat er?", en="What is its standard deviation?"):
    ex.explain(
        de="Unabhängige Größen haben die Kovarianz null. Die Varianz der Messwerte ist also die Summe der beiden "
        "anderen.",
        en="Independent variables have zero covariance, so the variance of the readings is the sum of the other two.",
    )
    true_variance = sum_variance.solved_for("var", var_sum=sd_M**2, var_Y=sd_F**2, cov=0)
    ex.step("var", true_variance, unit="ohm^2", tex=r"\mathrm{Var}[X]")
    sd = ex.answer(
        "sd",
        deviation(),
        unit="ohm",
        points=2,
        tex=r"\mathrm{sd}[X]",
        de="wahre Standardabweichung",
        en="true standard deviation",
    )
    ex.mistake(
        sd,
        sd_M - sd_F,
        de="Abgezogen werden die Varianzen, nicht die Standardabweichungen.",
        en="Subtract the variances, not the standard deviations.",
    )
    ex.mistake(sd, sqrt(sd_M**2 + sd_F**2), de=ADDED.de, en=ADDED.en)
    ex.mistake(sd, lambda var: var, de=ROOT_MISSING.de, en=ROOT_MISSING.en)
    ex.explain(
        de="Die Widerstände streuen nur um {sd}; erst der Messfehler macht daraus {sd_M}.",
        en="The resistors scatter by only {sd}; it is the error that turns this into {sd_M}.",
    )
