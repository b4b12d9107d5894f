"""The value of a parsed calculation, with every step kept within the limits."""

import operator
from collections.abc import Callable, Mapping, Sequence

from tvex.numeric.precision import Real, mp
from tvex.reading.errors import UndefinedError, UnreadableError
from tvex.reading.limits import MAX_FACTORIAL, MAX_MAGNITUDE, OverLimitError
from tvex.reading.syntax import Node

_MAX_BITS = int(MAX_MAGNITUDE * 3.33)
_MAX_ANGLE = 10**9
_NOISE_BITS = 140
_NOISE = mp.mpf("1e-40")
_FAR_TAIL = 200


def _add(left: Real, right: Real) -> Real:
    total = left + right
    # 0.1 + 0.2 - 0.3 is zero, not what binary fractions leave of it.
    return mp.zero if total and mp.mag(left) - mp.mag(total) > _NOISE_BITS else total


def _snapped(number: Real) -> Real:
    nearest = mp.nint(number)
    return nearest if abs(number - nearest) < _NOISE else number


def _power(base: Real, exponent: Real) -> Real:
    if base and abs(exponent) > 100:
        size = abs(exponent * mp.log(abs(base)))
        if size > _MAX_BITS or mp.mag(exponent) > _NOISE_BITS:
            raise OverLimitError
    return mp.power(base, _snapped(exponent) if base < 0 else exponent)


def _logarithm(number: Real, base: Real = None) -> Real:
    return mp.log(1 if abs(number - 1) < _NOISE else number, base)


def _with_zeros(wave: Callable[[Real], Real]) -> Callable[[Real], Real]:
    """cos(π/2) is zero, not what the last digit of π leaves of it."""

    def call(angle: Real) -> Real:
        result = wave(angle)
        return mp.zero if abs(result) < _NOISE * abs(angle) else result

    return _bounded(call, _MAX_ANGLE)


def _at_ends(inverse: Callable[[Real], Real]) -> Callable[[Real], Real]:
    return lambda x: inverse(_snapped(x) if abs(x) > 0.5 else x)


def _bounded(function: Callable[..., Real], bound: int) -> Callable[..., Real]:
    def call(*operands: Real) -> Real:
        if any(abs(operand) > bound for operand in operands):
            raise OverLimitError
        return function(*operands)

    return call


def _binomial(n: Real, k: Real) -> Real:
    n, k = _snapped(n), _snapped(k)
    if n > MAX_FACTORIAL and 0 <= k <= 100 and mp.isint(k):
        return mp.fprod(n - i for i in range(int(k))) / mp.factorial(k)
    return _bounded(mp.binomial, MAX_FACTORIAL)(n, k)


def _normal_distribution(x: Real) -> Real:
    return mp.ncdf(x) if abs(x) < _FAR_TAIL else mp.mpf(x > 0)


_sin, _cos = _with_zeros(mp.sin), _with_zeros(mp.cos)

# By name and number of operands.
OPERATIONS: dict[tuple[str, int], Callable[..., Real]] = {
    ("add", 2): _add,
    ("compound", 2): _add,
    ("subtract", 2): lambda left, right: _add(left, -right),
    ("multiply", 2): operator.mul,
    ("divide", 2): operator.truediv,
    ("negate", 1): operator.neg,
    ("raise_to", 2): _power,
    ("pow", 2): _power,
    ("sqrt", 1): mp.sqrt,
    ("cbrt", 1): lambda x: mp.sign(x) * mp.cbrt(abs(x)),
    ("exp", 1): _bounded(mp.exp, _MAX_BITS),
    ("ln", 1): _logarithm,
    ("log", 1): _logarithm,
    ("log", 2): _logarithm,
    ("lg", 1): lambda x: _logarithm(x, 10),
    ("ld", 1): lambda x: _logarithm(x, 2),
    ("abs", 1): abs,
    ("sgn", 1): mp.sign,
    ("min", 2): min,
    ("max", 2): max,
    ("ceil", 1): lambda x: mp.ceil(_snapped(x)),
    ("floor", 1): lambda x: mp.floor(_snapped(x)),
    ("factorial", 1): _bounded(mp.factorial, MAX_FACTORIAL),
    ("gamma", 1): _bounded(mp.gamma, MAX_FACTORIAL),
    ("binomial", 2): _binomial,
    ("Phi", 1): _normal_distribution,
    ("erf", 1): lambda x: mp.erf(x) if abs(x) < _FAR_TAIL else mp.sign(x),
    ("sin", 1): _sin,
    ("cos", 1): _cos,
    ("tan", 1): lambda x: _sin(x) / _cos(x),
    ("cot", 1): lambda x: _cos(x) / _sin(x),
    ("sec", 1): lambda x: 1 / _cos(x),
    ("csc", 1): lambda x: 1 / _sin(x),
    ("atan2", 2): mp.atan2,
    **{
        (name, 1): _bounded(getattr(mp, name), _MAX_BITS)
        for name in ("sinh", "cosh", "tanh", "coth", "sech", "csch")
    },
    **{(name, 1): getattr(mp, name) for name in ("atan", "acot", "asinh", "acsch")},
    **{
        (name, 1): _at_ends(getattr(mp, name))
        for name in ("asin", "acos", "asec", "acsc", "acosh", "atanh", "acoth", "asech")
    },
}


def calculate(node: Node, values: Mapping[str, Real]) -> Real:
    """Returns the value of a parsed calculation. Numbers with a unit count in SI base units."""
    if not node.operands:
        return values[node.value] if node.operation == "name" else node.value
    return _apply(node, [calculate(operand, values) for operand in node.operands])


def calculate_with_error(
    node: Node, values: Mapping[str, Real], noise: Real = 0
) -> tuple[Real, Real]:
    """Returns the value, and how far the rounding of the typed decimals may have moved it.

    `noise` is a relative error that each step adds.
    """
    if not node.operands:
        return calculate(node, values), node.rounding
    pairs = [calculate_with_error(operand, values, noise) for operand in node.operands]
    return with_error(lambda operands: _apply(node, operands), pairs, noise)


def with_error(
    step: Callable[[Sequence[Real]], Real], pairs: Sequence[tuple[Real, Real]], noise: Real
) -> tuple[Real, Real]:
    """Returns the result of one step and its error, from each operand with its error."""
    operands = [value for value, _ in pairs]
    result = step(operands)
    # Whole numbers must stay whole, or (-1)^(n+1) would have no value.
    error = abs(result) * noise
    if 0 < error < 1 and len(operands) > 1 and all(map(mp.isint, (result, *operands))):
        error = 0
    for index, (value, shift) in enumerate(pairs):
        if shift:
            error += abs(step([*operands[:index], value + shift, *operands[index + 1 :]]) - result)
    return result, error


def _apply(node: Node, operands: Sequence[Real]) -> Real:
    if node.operation == "unit":
        return operands[0] * node.value.factor
    operation = OPERATIONS.get((node.operation, len(operands)))
    if operation is None:
        raise UnreadableError
    try:
        result = operation(*operands)
    except (ArithmeticError, ValueError) as error:
        raise UndefinedError from error
    if not isinstance(result, mp.mpf):
        raise UndefinedError
    if result and not abs(mp.mag(result)) <= _MAX_BITS:
        raise OverLimitError if mp.isfinite(result) else UndefinedError
    return result
