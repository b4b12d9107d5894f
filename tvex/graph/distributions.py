"""The usual distributions. Each draws samples and has a `cdf`, and some have a `quantile`."""

import inspect
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from typing import Any, ClassVar, TypeAlias

import sympy

from tvex.graph import variates
from tvex.graph.draws import Draw
from tvex.graph.randomness import Rng
from tvex.graph.rules import inputs_of
from tvex.graph.values import Values, map_items, to_python
from tvex.numeric import distribution_functions as functions
from tvex.numeric.evaluate import evaluate
from tvex.numeric.functions import Amount, Expr, as_expr
from tvex.numeric.precision import is_number, real

# A number, an expression over earlier quantities, or a draw, which is made once for a sample.
Parameter: TypeAlias = Any

LARGEST_SAMPLE = 10_000
_MOST_DIGITS = 12  # A given with more would be taken for a fraction.


@dataclass(frozen=True)
class Distribution:
    _variate: ClassVar[Callable[..., float]]
    _needs: ClassVar[str]
    _allows: ClassVar[Callable[..., bool]] = staticmethod(lambda *numbers: min(numbers) > 0)
    _counts: ClassVar[bool] = False

    def sample(self, size: Parameter = None, *, decimals: int | None = None) -> Draw:
        """Returns a draw of `size` values, each rounded to `decimals`. Counts need none.

        Parameters are bare numbers in their quantities' own units. One that is a list gives
        each value its own, and then sets the size: `Normal(a + b * x, 2)` pairs values with `x`.
        """
        if decimals is None and self._counts:
            decimals = 0
        if not isinstance(decimals, int):
            raise ValueError("say how the sample is rounded, as in .sample(20, decimals=1)")
        return _Sample(self, size, decimals)

    def _rows(self, size: Any, *parameters: Any) -> Iterator[list[float]]:
        """Yields the parameters for each value."""
        sizes = {len(each) for each in parameters if isinstance(each, list)} | {size} - {None}
        if len(sizes) != 1:
            raise ValueError(
                "a sample takes one size, as in .sample(20, decimals=1), or that of its lists"
            )
        size = sizes.pop()
        if not (is_number(size) and size == int(size) and 0 < size <= LARGEST_SAMPLE):
            raise ValueError(f"a sample has 1 to {LARGEST_SAMPLE} values, not {size}")
        for place in range(int(size)):
            row = [each[place] if isinstance(each, list) else each for each in parameters]
            if not (all(map(is_number, row)) and type(self)._allows(*row)):
                given = ", ".join(map(repr, row))
                raise ValueError(f"{type(self).__name__}({given}) needs {self._needs}")
            yield row


class _Sample:
    """A draw whose signature names the quantities that its size and its parameters use."""

    def __init__(self, distribution: Distribution, size: Parameter, decimals: int) -> None:
        self._distribution, self._decimals = distribution, decimals
        self._wanted = [size, *(getattr(distribution, f.name) for f in fields(distribution))]
        self._names = list(dict.fromkeys(name for each in self._wanted for name in _inputs(each)))
        by_position = inspect.Parameter.POSITIONAL_ONLY
        parameters = [inspect.Parameter(name, by_position) for name in ("rng", *self._names)]
        self.__signature__ = inspect.Signature(parameters)

    def __call__(self, rng: Rng, *inputs: Any) -> list[float]:
        if len(inputs) < len(self._names):
            raise ValueError(f"this sample uses {self._names[0]}; hand it to ex.given directly")
        values = dict(zip(self._names, inputs, strict=True))
        rows = self._distribution._rows(*(_value(each, values, rng) for each in self._wanted))
        variate = type(self._distribution)._variate
        return [_rounded(variate(rng, *row), self._decimals) for row in rows]


@dataclass(frozen=True)
class Normal(Distribution):
    """Has the mean `mu` and the standard deviation `sigma`."""

    mu: Parameter = 0
    sigma: Parameter = 1
    _variate, _needs = variates.normal, "sigma > 0"
    _allows = staticmethod(lambda mu, sigma: sigma > 0)

    def cdf(self, x: Expr | float) -> Expr:
        """Gives the probability of at most `x`, as Φ((x - mu)/sigma)."""
        return functions.normal_cdf((_expr(x) - _expr(self.mu)) / _expr(self.sigma))

    def quantile(self, p: Expr | float) -> Expr:
        """Gives the value with the probability `p` below it, as mu + sigma·z."""
        return _expr(self.mu) + _expr(self.sigma) * functions.normal_quantile(_probability(p))


@dataclass(frozen=True)
class _WithDegrees(Distribution):
    _needs = "positive degrees of freedom"
    _functions: ClassVar[tuple[Any, Any]]

    def cdf(self, x: Expr | float) -> Expr:
        """Gives the probability of at most `x`."""
        return self._functions[0](_expr(x), *self._degrees())

    def quantile(self, p: Expr | float) -> Expr:
        """Gives the value with the probability `p` below it."""
        return self._functions[1](_probability(p), *self._degrees())

    def _degrees(self) -> list[Expr]:
        return [_expr(getattr(self, field.name)) for field in fields(self)]


@dataclass(frozen=True)
class StudentT(_WithDegrees):
    """Has `df` degrees of freedom."""

    df: Parameter
    _variate, _functions = variates.student_t, (functions.t_cdf, functions.t_quantile)


@dataclass(frozen=True)
class ChiSquared(_WithDegrees):
    """Has `df` degrees of freedom."""

    df: Parameter
    _variate = variates.chi_squared
    _functions = functions.chi_squared_cdf, functions.chi_squared_quantile


@dataclass(frozen=True)
class FisherF(_WithDegrees):
    """Has `df1` degrees of freedom in the numerator, and `df2` in the denominator."""

    df1: Parameter
    df2: Parameter
    _variate, _functions = variates.fisher_f, (functions.f_cdf, functions.f_quantile)


@dataclass(frozen=True)
class Uniform(Distribution):
    """Takes any value from `low` to `high`. For dice, use `several(steps(1, 6), n)`."""

    low: Parameter
    high: Parameter
    _variate, _needs = variates.uniform, "low < high"
    _allows = staticmethod(lambda low, high: low < high)

    def cdf(self, x: Expr | float) -> Expr:
        """Gives the probability of at most `x`."""
        low, high = _expr(self.low), _expr(self.high)
        return sympy.Min(1, _from_zero((_expr(x) - low) / (high - low)))


@dataclass(frozen=True)
class Exponential(Distribution):
    """Has the mean 1/`rate`."""

    rate: Parameter
    _variate, _needs = variates.exponential, "rate > 0"

    def cdf(self, x: Expr | float) -> Expr:
        """Gives the probability of at most `x`."""
        return 1 - sympy.exp(-_expr(self.rate) * _from_zero(x))


@dataclass(frozen=True)
class LogNormal(Distribution):
    """Has a natural logarithm with the mean `mu` and the standard deviation `sigma`."""

    mu: Parameter
    sigma: Parameter
    _variate, _needs = variates.log_normal, "sigma > 0"
    _allows = staticmethod(lambda mu, sigma: sigma > 0)

    def cdf(self, x: Expr | float) -> Expr:
        """Gives the probability of at most `x`."""
        return Normal(self.mu, self.sigma).cdf(sympy.log(_expr(x)))


@dataclass(frozen=True)
class Weibull(Distribution):
    """Exceeds x with the probability exp(-(x/`scale`)^`shape`)."""

    shape: Parameter
    scale: Parameter
    _variate, _needs = variates.weibull, "shape > 0 and scale > 0"

    def cdf(self, x: Expr | float) -> Expr:
        """Gives the probability of at most `x`."""
        return 1 - sympy.exp(-((_from_zero(x) / _expr(self.scale)) ** _expr(self.shape)))


@dataclass(frozen=True)
class Gamma(Distribution):
    """Has the mean `shape`·`scale`."""

    shape: Parameter
    scale: Parameter
    _variate, _needs = variates.gamma, "shape > 0 and scale > 0"

    def cdf(self, x: Expr | float) -> Expr:
        """Gives the probability of at most `x`."""
        return functions.gamma_cdf(_expr(x) / _expr(self.scale), _expr(self.shape))


@dataclass(frozen=True)
class Binomial(Distribution):
    """Counts the successes in `n` trials, each with the probability `p`."""

    n: Parameter
    p: Parameter
    _variate, _needs, _counts = variates.binomial, "a whole n ≥ 0 and 0 ≤ p ≤ 1", True
    _allows = staticmethod(lambda n, p: n == int(n) >= 0 and 0 <= p <= 1)

    def cdf(self, x: Expr | float) -> Expr:
        """Gives the probability of at most `x`."""
        return functions.binomial_cdf(_expr(x), _expr(self.n), _expr(self.p))


@dataclass(frozen=True)
class Poisson(Distribution):
    """Counts events, of which there are `mean` on average."""

    mean: Parameter
    _variate, _needs, _counts = variates.poisson, "mean > 0", True

    def cdf(self, x: Expr | float) -> Expr:
        """Gives the probability of at most `x`."""
        return functions.poisson_cdf(_expr(x), _expr(self.mean))


@dataclass(frozen=True)
class Geometric(Distribution):
    """Counts the trials up to and including the first success, which has the probability `p`."""

    p: Parameter
    _variate, _needs, _counts = variates.geometric, "0 < p ≤ 1", True
    _allows = staticmethod(lambda p: 0 < p <= 1)

    def cdf(self, x: Expr | float) -> Expr:
        """Gives the probability of at most `x`."""
        return 1 - (1 - _expr(self.p)) ** sympy.floor(_from_zero(x))


def _inputs(parameter: Parameter) -> tuple[str, ...]:
    if isinstance(parameter, sympy.Basic):
        if parameter.has(Amount):
            raise ValueError("a sample's parameters are bare numbers; leave amount() out")
        return inputs_of(parameter)
    return tuple(name for name in _wanted_by(parameter) if name != "rng")


def _wanted_by(parameter: Parameter) -> list[str]:
    found = inspect.signature(parameter).parameters.values() if callable(parameter) else ()
    return [each.name for each in found if each.default is each.empty]


def _value(parameter: Parameter, values: Values, rng: Rng) -> Any:
    if isinstance(parameter, sympy.Basic):
        inputs = {name: map_items(real, values[name]) for name in inputs_of(parameter)}
        return to_python(evaluate(parameter, inputs))
    if callable(parameter):
        drawn = parameter(*({**values, "rng": rng}[name] for name in _wanted_by(parameter)))
        return drawn(rng) if callable(drawn) else drawn
    return parameter


def _rounded(value: float, decimals: int) -> float:
    if not math.isfinite(value) or abs(value) >= 10.0 ** (_MOST_DIGITS - decimals):
        raise ValueError(f"{value:.3g} would have over {_MOST_DIGITS} digits; take fewer decimals")
    rounded = round(float(value), decimals)
    return int(rounded) if rounded.is_integer() else rounded


def _expr(value: Any) -> Expr:
    if not (is_number(value) or isinstance(value, sympy.Expr)):
        raise ValueError("cdf and quantile take numbers and quantities; make a draw a given first")
    return as_expr(value)


def _from_zero(value: Any) -> Expr:
    return sympy.Max(0, _expr(value))


def _probability(p: Any) -> Expr:
    if (share := _expr(p)).is_number and not 0 < share < 1:
        raise ValueError(f"a quantile takes a probability, not {p}; write 0.975 for 97.5 %")
    return share
