"""Distribution functions and quantiles that have no closed form, for expressions.

Each also says how it is read off the usual printed tables, so that such values earn full points.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any

from tvex.numeric.functions import Expr, Special
from tvex.numeric.latex import Binding, Term, bracketed
from tvex.numeric.precision import Real, real, round_significant

# The degrees of freedom that even a short table has. The last stands for its row ∞.
_ROWS = (*range(1, 31), 40, 60, 120, 10**7)
_COLUMNS = (*range(1, 11), 12, 15, 20, 24, 30, 40, 60, 120, 10**7)  # of the table of F
_NEAR = 0.03  # A neighbouring row is no reading of a value that it misses by more.
_WAYS = (math.floor, math.ceil)
_CLEARLY_NEAREST = 0.004
_LEAST_TAIL = 0.001
_LAST_Z = 3.09  # in the table of Φ


class DistributionFunction(Special):
    """Takes a point or a probability, and then the degrees of freedom."""

    takes_plain_numbers = True
    is_quantile = False

    @property
    def subscripts(self) -> dict[str, Expr]:
        """Returns the arguments in its subscript, by the names under which their values print."""
        return {
            f"_{each}_{place}": each
            for place, each in enumerate(self.args)
            if place or self.is_quantile
        }

    def written(self, printer: Any) -> Any:
        if str(self) in printer.order:
            return printer.symbol(str(self))
        below = r";\,".join(
            printer.symbol(name).tex if name in printer.order else printer.script(argument)
            for name, argument in self.subscripts.items()
        )
        name = self.tex.replace("#", below)
        if self.is_quantile:
            return Term(name, Binding.POWER if "^" in name else Binding.ATOM)
        return Term(name + bracketed(printer.term(self.args[0]).tex), Binding.POWER)


@lru_cache(maxsize=4096)
def _scipy(name: str, *arguments: float) -> float:
    import scipy.special

    result = float(getattr(scipy.special, name)(*arguments))
    if not math.isfinite(result):
        raise ArithmeticError("the distribution has no such value")
    return result


def _floats(degrees: Sequence[Real]) -> list[float]:
    if not all(degree > 0 for degree in degrees):
        raise ArithmeticError("the degrees of freedom are not positive")
    return list(map(float, degrees))


# All go by the smaller tail, so that one minus a probability keeps its digits too.
def _symmetric_cdf(name: str, x: Real, *degrees: Real) -> Real:
    tail = real(_scipy(name, *_floats(degrees), -float(abs(x))))
    return tail if x < 0 else 1 - tail


def _positive_cdf(name: str, x: Real, *degrees: Real) -> Real:
    return _by_smaller_tail(name, f"{name}c", *_floats(degrees), max(float(x), 0.0))


def _count(x: Real) -> int:
    """The largest count up to `x`, of which binary fractions may have left a little less."""
    return math.floor(round(float(x), 9))


def _binomial_cdf(x: Real, n: Real, p: Real) -> Real:
    if not (n == int(n) >= 0 and 0 <= p <= 1):
        raise ArithmeticError("a binomial distribution needs a whole n ≥ 0 and 0 ≤ p ≤ 1")
    if not 0 <= (count := _count(x)) < n:
        return real(int(count >= 0))
    return _by_smaller_tail("betaincc", "betainc", count + 1.0, float(n - count), float(p))


def _poisson_cdf(x: Real, mean: Real) -> Real:
    count = _count(x)
    return _by_smaller_tail("pdtr", "pdtrc", count, float(mean)) if count >= 0 else real(0)


def _gamma_cdf(x: Real, shape: Real) -> Real:
    return _by_smaller_tail("gammainc", "gammaincc", float(shape), max(float(x), 0.0))


def _by_smaller_tail(below: str, above: str, *arguments: float) -> Real:
    share = _scipy(below, *arguments)
    return real(share) if share < 0.5 else 1 - real(_scipy(above, *arguments))


def _tail(p: Real) -> float:
    if not 0 < p < 1:
        raise ArithmeticError("a quantile's probability is not between 0 and 1")
    return float(min(p, 1 - p))


def _symmetric_quantile(name: str, p: Real, *degrees: Real) -> Real:
    arguments = *_floats(degrees), _tail(p)
    size = abs(real(_scipy(name, *arguments))) if arguments[-1] < 0.5 else real(0)
    return size if p > 0.5 else -size


def _chi_squared_quantile(p: Real, degrees: Real) -> Real:
    name = "gammaincinv" if p < 0.5 else "gammainccinv"
    return 2 * real(_scipy(name, _floats([degrees])[0] / 2, _tail(p)))


def _f_quantile(p: Real, *degrees: Real) -> Real:
    if p < 0.5:
        return real(_scipy("fdtri", *_floats(degrees), _tail(p)))
    return 1 / real(_scipy("fdtri", *_floats(degrees[::-1]), _tail(p)))


_normal_cdf = partial(_symmetric_cdf, "ndtr")
_normal_quantile = partial(_symmetric_quantile, "ndtri")
_t_quantile = partial(_symmetric_quantile, "stdtrit")


def _to_decimals(value: Real, decimals: int, way: Callable[[Any], int] = round) -> Real:
    return real(way(value * 10**decimals)) / 10**decimals


def _table_z(way: Callable[[Any], int], z: Real) -> Real:
    """Takes two decimals, and goes `way` about halfway between two: 1.645 is 1.64 or 1.65."""
    is_clear = abs(z - _to_decimals(z, 2)) < _CLEARLY_NEAREST
    size = _to_decimals(abs(z), 2, round if is_clear else way)
    return -size if z < 0 else size


def _read_normal_cdf(way: Callable[[Any], int], z: Real) -> Real:
    entry = _table_z(way, z)
    return _normal_cdf(z) if abs(entry) > _LAST_Z else _to_decimals(_normal_cdf(entry), 4)


def _read_normal_quantile(way: Callable[[Any], int], p: Real) -> Real:
    return _table_z(way, _normal_quantile(p))


def _read_quantile(
    quantile: Callable[..., Real],
    heads: Sequence[Sequence[int]],
    side: int,
    p: Real,
    *degrees: Real,
) -> Real:
    """Takes the row below (`side` -1) or above (1), where the table lacks the degrees."""
    exact, listed = quantile(p, *degrees), []
    for degree, rows in zip(degrees, heads, strict=True):
        beyond = [row for row in rows if side * (row - degree) >= 0]
        listed.append(min(beyond, key=lambda row: abs(row - degree), default=degree))
    entry = quantile(p, *listed)
    return round_significant(entry if abs(entry - exact) <= _NEAR * abs(exact) else exact, 3)


def _read_cdf(cdf: Callable[..., Real], *arguments: Real) -> Real:
    """Takes a table's four decimals, where they keep two digits of either tail."""
    exact = cdf(*arguments)
    return _to_decimals(exact, 4) if min(exact, 1 - exact) >= _LEAST_TAIL else exact


def _readings(quantile: Callable[..., Real], *heads: Sequence[int]) -> list[Callable[..., Real]]:
    return [partial(_read_quantile, quantile, heads, side) for side in (-1, 1)]


def _function(
    name: str, tex: str, compute: Callable[..., Real], tables: Sequence[Callable[..., Real]] = ()
) -> Any:
    members = {"tex": tex, "compute": staticmethod(compute), "tables": tuple(tables)}
    metaclass: Any = type(DistributionFunction)
    return metaclass(name, (DistributionFunction,), members | {"is_quantile": "quantile" in name})


normal_cdf = _function(
    "normal_cdf", r"\Phi", _normal_cdf, [partial(_read_normal_cdf, way) for way in _WAYS]
)
normal_quantile = _function(
    "normal_quantile",
    "z_{#}",
    _normal_quantile,
    [partial(_read_normal_quantile, way) for way in _WAYS],
)
t_cdf = _function("t_cdf", "F_{t;\\,#}", partial(_symmetric_cdf, "stdtr"))
t_quantile = _function("t_quantile", "t_{#}", _t_quantile, _readings(_t_quantile, _ROWS))
chi_squared_cdf = _function("chi_squared_cdf", r"F_{\chi^2;\,#}", partial(_positive_cdf, "chdtr"))
chi_squared_quantile = _function(
    "chi_squared_quantile",
    r"\chi^2_{#}",
    _chi_squared_quantile,
    _readings(_chi_squared_quantile, _ROWS),
)
f_cdf = _function("f_cdf", "F_{F;\\,#}", partial(_positive_cdf, "fdtr"))
f_quantile = _function("f_quantile", "F_{#}", _f_quantile, _readings(_f_quantile, _COLUMNS, _ROWS))
binomial_cdf = _function(
    "binomial_cdf", r"F_{\mathrm{B};\,#}", _binomial_cdf, [partial(_read_cdf, _binomial_cdf)]
)
poisson_cdf = _function(
    "poisson_cdf", r"F_{\mathrm{Po};\,#}", _poisson_cdf, [partial(_read_cdf, _poisson_cdf)]
)
gamma_cdf = _function("gamma_cdf", r"F_{\Gamma;\,#}", _gamma_cdf)
