"""Single random values of the usual distributions, made of `Rng.uniform` alone.

NumPy's and SciPy's own generators may change with any release. Changing one of these methods
changes the samples that a seed gives.
"""

import math
from bisect import bisect
from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate
from statistics import NormalDist

from tvex.graph.randomness import Rng

_STANDARD = NormalDist()
_REACH = 10  # standard deviations; no uniform number falls beyond
_WIDEST = 10_000  # standard deviation of counts


def normal(rng: Rng, mu: float = 0, sigma: float = 1) -> float:
    return mu + sigma * _STANDARD.inv_cdf(rng.uniform())


def uniform(rng: Rng, low: float, high: float) -> float:
    return low + (high - low) * rng.uniform()


def exponential(rng: Rng, rate: float) -> float:
    return -math.log(rng.uniform()) / rate


def log_normal(rng: Rng, mu: float, sigma: float) -> float:
    return math.exp(normal(rng, mu, sigma))


def weibull(rng: Rng, shape: float, scale: float) -> float:
    return scale * math.pow(exponential(rng, 1), 1 / shape)


def gamma(rng: Rng, shape: float, scale: float) -> float:
    """Uses the method of Marsaglia and Tsang."""
    if shape < 1:
        return gamma(rng, shape + 1, scale) * math.pow(rng.uniform(), 1 / shape)
    d = shape - 1 / 3
    while True:
        z = normal(rng)
        v = (1 + z / math.sqrt(9 * d)) ** 3
        if v > 0 and math.log(rng.uniform()) < z * z / 2 + d * (1 - v + math.log(v)):
            return d * v * scale


def chi_squared(rng: Rng, df: float) -> float:
    return gamma(rng, df / 2, 2)


def student_t(rng: Rng, df: float) -> float:
    return normal(rng) / math.sqrt(chi_squared(rng, df) / df)


def fisher_f(rng: Rng, df1: float, df2: float) -> float:
    return (chi_squared(rng, df1) / df1) / (chi_squared(rng, df2) / df2)


def geometric(rng: Rng, p: float) -> int:
    return 1 if p == 1 else math.ceil(math.log(rng.uniform()) / math.log1p(-p))


def binomial(rng: Rng, n: float, p: float) -> int:
    return int(n * p) if p in (0, 1) else _count(rng, *_binomial_table(int(n), p))


def poisson(rng: Rng, mean: float) -> int:
    return _count(rng, *_poisson_table(mean))


def _count(rng: Rng, first: int, cumulated: list[float]) -> int:
    return first + bisect(cumulated, rng.uniform() * cumulated[-1], hi=len(cumulated) - 1)


@lru_cache(maxsize=64)
def _binomial_table(n: int, p: float) -> tuple[int, list[float]]:
    odds = p / (1 - p)
    return _table(n * p, n * p * (1 - p), n, lambda k: odds * (n - k) / (k + 1))


@lru_cache(maxsize=64)
def _poisson_table(mean: float) -> tuple[int, list[float]]:
    return _table(mean, mean, math.inf, lambda k: mean / (k + 1))


def _table(
    mean: float, variance: float, most: float, ratio: Callable[[int], float]
) -> tuple[int, list[float]]:
    """Returns the first count and the cumulated weights. `ratio(k)` is P(k + 1)/P(k)."""
    if variance > _WIDEST**2:
        raise ValueError("these counts are too large to draw; use Normal for them")
    reach, start = _REACH * (math.sqrt(variance) + 3), int(mean)
    first, last = max(int(mean - reach), 0), int(min(mean + reach, most))
    down = accumulate(range(start - 1, first - 1, -1), lambda w, k: w / ratio(k), initial=1.0)
    up = accumulate(range(start, last), lambda w, k: w * ratio(k), initial=1.0)
    return first, list(accumulate([*list(down)[:0:-1], *up]))
