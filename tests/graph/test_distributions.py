import math
from statistics import fmean, linear_regression, variance

import pytest

from tvex.authoring import (
    Binomial,
    ChiSquared,
    Exercise,
    Exponential,
    FisherF,
    Gamma,
    Geometric,
    LogNormal,
    Normal,
    Poisson,
    Rng,
    StudentT,
    Uniform,
    Weibull,
    amount,
    steps,
)
from tvex.errors import TvexError

# Each with its mean, its variance, and the values that a fixed stream gives.
DISTRIBUTIONS = [
    (Normal(20, 2), 20, 4, [22.005, 18.234, 22.504]),
    (Uniform(-1, 5), 2, 3, [4.052, 0.131, 4.368]),
    (Exponential(0.5), 2, 4, [0.344, 3.336, 0.222]),
    (LogNormal(1, 0.25), 2.8046, 0.5073, [3.493, 2.18, 3.717]),
    (Weibull(2, 10), 5 * math.sqrt(math.pi), 100 - 25 * math.pi, [4.147, 12.916, 3.335]),
    (Gamma(3, 2), 6, 12, [9.324, 10.557, 9.299]),
    (Gamma(0.5, 2), 1, 2, [4.194, 0.003, 0.608]),
    (StudentT(10), 0, 1.25, [1.293, 0.384, -0.946]),
    (ChiSquared(4), 4, 8, [6.65, 7.724, 6.628]),
    (FisherF(10, 30), 30 / 28, 0.3356, [1.078, 2.008, 1.94]),
    (Binomial(20, 0.3), 6, 4.2, [8, 4, 9]),
    (Binomial(10**6, 0.999), 999_000, 999, [999032, 998972, 999039]),
    (Poisson(0.2), 0.2, 0.2, [1, 0, 1]),
    (Poisson(5000), 5000, 5000, [5071, 4938, 5089]),
    (Geometric(0.25), 4, 12, [1, 6, 1]),
]


@pytest.mark.parametrize(("distribution", "mean", "spread", "frozen"), DISTRIBUTIONS)
def test_a_sample_has_its_moments_and_never_changes(distribution, mean, spread, frozen):
    sample = distribution.sample(3000, decimals=3)(Rng("frozen"))
    assert sample[:3] == frozen
    assert fmean(sample) == pytest.approx(mean, abs=4 * math.sqrt(spread / len(sample)))
    assert variance(sample) == pytest.approx(spread, rel=0.2)


def test_parameters_and_size_come_from_quantities_draws_and_lists():
    ex = Exercise(en="Pairs")
    n, b = ex.given("n", steps(200, 300)), ex.given("b", steps(2, 9), unit="mm")
    x = ex.given("x", Uniform(0, steps(500, 900)).sample(2 * n, decimals=-1))
    ex.given("y", Normal(3 + b * x, 1).sample(decimals=1))
    given = ex.variant(1).given
    assert len(given["x"]) == len(given["y"]) == 2 * given["n"]
    assert all(value % 10 == 0 for value in given["x"])
    assert linear_regression(given["x"], given["y"]) == pytest.approx((given["b"], 3), abs=0.4)


def test_certain_counts_are_drawn():
    draws = (d.sample(2)(Rng(1)) for d in (Binomial(5, 0), Binomial(5, 1), Geometric(1)))
    assert list(draws) == [[0, 0], [5, 5], [1, 1]]


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: Normal(0, 1).sample(5), "decimals=1"),
        (lambda: Normal(0, -1).sample(5, decimals=1), r"Normal\(0, -1\) needs sigma > 0"),
        (lambda: Normal(0, 1).sample(decimals=1), "takes one size"),
        (lambda: Normal([1, 2], 1).sample(3, decimals=1), "takes one size"),
        (lambda: Normal(0, 1).sample(10**6, decimals=1), "1 to 10000 values"),
        (lambda: Normal(1e9, 1).sample(5, decimals=6), "fewer decimals"),
        (lambda: Normal(amount(5, "g"), 1).sample(5, decimals=1), "bare numbers"),
        (lambda: Binomial(2.5, 0.5).sample(5), "a whole n"),
        (lambda: Poisson(1e12).sample(5), "use Normal"),
        (lambda: StudentT(9).quantile(97.5), "write 0.975"),
    ],
)
def test_a_faulty_sample_says_why(draw, message):
    ex = Exercise(en="Faulty")
    with pytest.raises((TvexError, ValueError), match=message):
        ex.given("x", draw())
        ex.variant(1)
