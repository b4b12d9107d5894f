"""The statistics of a sample, for expressions.

A few sums are computed. All else is defined by them, so that the worked solution, the check of
dimensions and the search for slips see the formula that a student uses.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any, ParamSpec

import sympy

from tvex.numeric.evaluate import evaluate
from tvex.numeric.functions import Expr, Special, as_expr
from tvex.numeric.latex import Binding, Term
from tvex.numeric.long_lists import once_a_list
from tvex.numeric.precision import Real, is_number, mp, real
from tvex.numeric.symbols import indexed

P = ParamSpec("P")

_NOISE_BITS = 140
_SNAP = 1e-9  # 0.3 * 10 is a whole rank


class Statistic(Special):
    """A function of one or two samples. `tex` is its symbol, with `{0}` and `{1}` for theirs."""

    takes_lists = True
    powers: Sequence[int]  # one for each sample
    is_location = False  # it moves with the sample, as a temperature in °C does
    # Its formula, and then others, which serve where all their statistics are steps already.
    formulas: Sequence[Callable[..., Expr]] = ()

    @classmethod
    def compute(cls, *arguments: Any) -> Real:
        samples = arguments[: len(cls.powers)]
        for sample in samples:
            if not _is_sample(sample):
                raise ValueError(f"{cls.__name__}() takes a list of real numbers")
        if not samples[0] or len(set(map(len, samples))) > 1:
            raise ArithmeticError("a sample is empty, or its partner has another length")
        return cls._of(*arguments)

    @classmethod
    def _of(cls, *samples: Any) -> Real:
        values = dict(zip("xy", samples, strict=False))
        return evaluate(cls.formulas[0](*map(sympy.Symbol, values)), values)

    @property
    def samples(self) -> Sequence[Expr]:
        return list(self.args[: len(self.powers)])

    def written(self, printer: Any) -> Any:
        """Returns what the printer holds under its name, such as its value, or else its symbol."""
        name = str(self)
        return printer.symbol(name) if name in printer.order else self._symbol(printer)

    def _symbol(self, printer: Any) -> Term:
        least = Binding.PRODUCT if len(self.powers) > 1 else Binding.SUM
        names = (printer.item(sample, 0, "").within(least) for sample in self.samples)
        tex = self.tex.format(*names)
        if not self.args[0].is_Symbol:
            tex = tex.replace(r"\bar", r"\overline", 1).replace(r"\tilde", r"\widetilde", 1)
        return Term(tex, Binding.POWER if "^" in self.tex else Binding.ATOM)


class Count(Statistic):
    tex, powers = "n", (0,)
    estimate = staticmethod(lambda x: x.dtype.type(len(x)))
    _of = staticmethod(lambda x: real(len(x)))


class SampleSum(Statistic):
    """A sum over the sample. Its subclasses have each sample's centre as further arguments."""

    powers: Sequence[int] = (1,)
    estimate: Any = staticmethod(lambda x: x.sum())

    @classmethod
    def _of(cls, *samples: Any) -> Real:
        return _sum(samples[0])

    @property
    def summand(self) -> Expr:
        return self.args[0]

    def _symbol(self, printer: Any) -> Term:
        summand = printer.item(self.summand, 0, "i").within(Binding.PRODUCT)
        return Term(rf"\sum_i {summand}", Binding.PRODUCT)


class Squares(SampleSum):
    powers = (2,)
    estimate = staticmethod(lambda x, centre: ((x - centre) ** 2).sum())

    @staticmethod
    def _of(x: list[Real], centre: Real) -> Real:
        return Products._of(x, x, centre, centre)

    @property
    def summand(self) -> Expr:
        return (self.args[0] - self.args[1]) ** 2


class Products(SampleSum):
    powers = (1, 1)
    estimate = staticmethod(lambda x, y, x0, y0: (x - x0) @ (y - y0))

    @staticmethod
    def _of(x: list[Real], y: list[Real], x0: Real, y0: Real) -> Real:
        # With 50 digits the raw sums are precise enough, and they serve for every centre.
        terms = [_dot(x, y), -y0 * _sum(x), -x0 * _sum(y), len(x) * x0 * y0]
        return _denoised(mp.fsum(terms), terms)

    @property
    def summand(self) -> Expr:
        x, y, x0, y0 = self.args
        return (x - x0) * (y - y0)


class Quantile(Statistic):
    """The value of rank ⌈np⌉, or the mean of two neighbours where np is whole."""

    tex, powers, is_location = r"\tilde{{{0}}}", (1,), True

    @classmethod
    def weights(cls, size: int, p: Any) -> dict[int, Any]:
        """Returns the ranks, counted from 1, that make up the quantile, with their weights."""
        rank = size * p
        if abs(rank - (whole := round(rank))) < _SNAP and 0 < whole < size:
            return {whole: 0.5, whole + 1: 0.5}
        return {min(max(math.ceil(rank), 1), size): 1}

    @classmethod
    def _of(cls, x: Any, p: Any) -> Real:
        if not 0 <= p <= 1:
            raise ArithmeticError("a quantile's share is not between 0 and 1")
        rising = _rising(x)
        return sum(rising[rank - 1] * weight for rank, weight in cls.weights(len(x), p).items())

    estimate = _of

    def _symbol(self, printer: Any) -> Term:
        symbol, share = super()._symbol(printer), self.args[1]
        return symbol if share == sympy.S.Half else Term(indexed(symbol.tex, printer.script(share)))


class InterpolatedQuantile(Quantile):
    """Lies at the rank 1 + (n - 1)p, between two values, as in spreadsheets, R and NumPy."""

    @classmethod
    def weights(cls, size: int, p: Any) -> dict[int, Any]:
        rank = 1 + (size - 1) * p
        below = math.floor(rank + _SNAP)
        rest = rank - below
        return {below: 1 - rest, below + 1: rest} if rest > _SNAP else {below: 1}


def _defined(
    name: str, tex: str, powers: Sequence[int], *formulas: Callable[..., Expr], **members: Any
) -> Any:
    metaclass: Any = type(Statistic)
    return metaclass(name, (Statistic,), dict(members, tex=tex, powers=powers, formulas=formulas))


def _squares(x: Expr) -> Expr:
    return Squares(x, Mean(x))


def _products(x: Expr, y: Expr) -> Expr:
    return Products(x, y, Mean(x), Mean(y))


Mean = _defined("mean", r"\bar{{{0}}}", (1,), lambda x: SampleSum(x) / Count(x), is_location=True)
_Variance = _defined(
    "variance",
    "s_{{{0}}}^{{2}}",
    (2,),
    lambda x: _squares(x) / (Count(x) - 1),
    lambda x: _Stdev(x) ** 2,
)
_Stdev: Any = _defined("stdev", "s_{{{0}}}", (1,), lambda x: sympy.sqrt(_Variance(x)))
_PopulationVariance = _defined(
    "population_variance",
    r"\tilde{{s}}_{{{0}}}^{{2}}",
    (2,),
    lambda x: _squares(x) / Count(x),
    lambda x: _PopulationStdev(x) ** 2,
)
_PopulationStdev: Any = _defined(
    "population_stdev", r"\tilde{{s}}_{{{0}}}", (1,), lambda x: sympy.sqrt(_PopulationVariance(x))
)
_Covariance = _defined(
    "covariance", "s_{{{0} {1}}}", (1, 1), lambda x, y: _products(x, y) / (Count(x) - 1)
)
_PopulationCovariance = _defined(
    "population_covariance",
    r"\tilde{{s}}_{{{0} {1}}}",
    (1, 1),
    lambda x, y: _products(x, y) / Count(x),
)
_Correlation = _defined(
    "correlation",
    "r_{{{0} {1}}}",
    (0, 0),
    lambda x, y: _products(x, y) / sympy.sqrt(_squares(x) * _squares(y)),
    lambda x, y: _Covariance(x, y) / (_Stdev(x) * _Stdev(y)),
    lambda x, y: _Covariance(x, y) / sympy.sqrt(_Variance(x) * _Variance(y)),
    lambda x, y: _PopulationCovariance(x, y) / (_PopulationStdev(x) * _PopulationStdev(y)),
    lambda x, y: Slope(x, y) * _Stdev(x) / _Stdev(y),
)
Slope: Any = _defined(
    "slope",
    "b_{{{1} {0}}}",
    (-1, 1),
    lambda x, y: _products(x, y) / _squares(x),
    lambda x, y: _Covariance(x, y) / _Variance(x),
    lambda x, y: _Covariance(x, y) / _Stdev(x) ** 2,
    lambda x, y: _PopulationCovariance(x, y) / _PopulationVariance(x),
    lambda x, y: _Correlation(x, y) * _Stdev(y) / _Stdev(x),
)
Intercept = _defined(
    "intercept",
    "a_{{{1} {0}}}",
    (0, 1),
    lambda x, y, zero=0: Mean(y) - Slope(x, y) * (Mean(x) - zero),
)


def _also_for_values(statistic: Callable[P, Expr]) -> Callable[P, Expr]:
    """Inside a function a sample is a list of numbers, and its statistic then a float."""

    @wraps(statistic)
    def either(*arguments: P.args, **options: P.kwargs) -> Expr:
        lists = {
            f"x{place}": [real(item) for item in each]
            for place, each in enumerate(arguments)
            if isinstance(each, Iterable) and not isinstance(each, str)
        }
        symbols: Any = [
            sympy.Symbol(f"x{place}") if f"x{place}" in lists else each
            for place, each in enumerate(arguments)
        ]
        expr = statistic(*symbols, **options)
        return float(evaluate(expr, lists)) if lists else expr

    return either


@_also_for_values
def count(x: Expr) -> Expr:
    """Gives the number of values in the sample `x`."""
    return Count(_sample(x))


@_also_for_values
def mean(x: Expr) -> Expr:
    """Gives the arithmetic mean of the sample `x`."""
    return Mean(_sample(x))


@_also_for_values
def variance(x: Expr, *, population: bool = False) -> Expr:
    """Gives the variance of `x`. It divides by n - 1, or by n for a `population`."""
    return (_PopulationVariance if population else _Variance)(_sample(x))


@_also_for_values
def stdev(x: Expr, *, population: bool = False) -> Expr:
    """Gives the standard deviation of `x`, which is the root of its `variance`."""
    return (_PopulationStdev if population else _Stdev)(_sample(x))


@_also_for_values
def median(x: Expr) -> Expr:
    """Gives the middle value of `x`, or the mean of the two middle ones."""
    return Quantile(_sample(x), sympy.S.Half)


@_also_for_values
def quantile(x: Expr, p: Expr | float, *, interpolated: bool = False) -> Expr:
    """Gives the value of rank ⌈np⌉ in `x`, or the mean of it and the next where np is whole.

    An `interpolated` one lies at the rank 1 + (n - 1)p, as in spreadsheets, R and NumPy.
    """
    share = as_expr(p)
    if share.is_number and not 0 <= share <= 1:
        raise ValueError(f"a quantile takes a share from 0 to 1, not {p}; write 0.25 for 25 %")
    return (InterpolatedQuantile if interpolated else Quantile)(_sample(x), share)


@_also_for_values
def covariance(x: Expr, y: Expr, *, population: bool = False) -> Expr:
    """Gives the covariance of the pairs. It divides by n - 1, or by n for a `population`."""
    return (_PopulationCovariance if population else _Covariance)(_sample(x), _sample(y))


@_also_for_values
def correlation(x: Expr, y: Expr) -> Expr:
    """Gives Pearson's coefficient of correlation."""
    return _Correlation(_sample(x), _sample(y))


@_also_for_values
def slope(x: Expr, y: Expr) -> Expr:
    """Gives b in the least-squares line y = a + b·x."""
    return Slope(_sample(x), _sample(y))


@_also_for_values
def intercept(x: Expr, y: Expr) -> Expr:
    """Gives a in the least-squares line y = a + b·x. For x in °C, that is y at 0 °C."""
    return Intercept(_sample(x), _sample(y))


def _sample(x: Any) -> Expr:
    if not (isinstance(x, sympy.Expr) and x.free_symbols):
        raise ValueError(f"a statistic takes a list, not {x!r}; pass a sample, as in mean(x)")
    return x


@once_a_list
def _is_sample(value: Any) -> bool:
    return isinstance(value, list) and all(map(is_number, value))


@once_a_list
def _sum(sample: Sequence[Real]) -> Real:
    return _denoised(mp.fsum(sample), sample)


@once_a_list
def _dot(x: Sequence[Real], y: Sequence[Real]) -> Real:
    return mp.fdot(x, y)


@once_a_list
def _rising(sample: Sequence[Real]) -> list[Real]:
    return sorted(sample, key=float)


def _denoised(result: Real, terms: Sequence[Real]) -> Real:
    """Equal values have a variance of zero, not what binary fractions leave of it."""
    size = abs(next(filter(None, terms), 0))
    return mp.zero if abs(result) <= mp.ldexp(size, -_NOISE_BITS) else result
