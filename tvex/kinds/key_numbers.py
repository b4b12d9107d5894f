"""The numbers in a formula's key, which students round to three digits or more."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache

import sympy

from tvex.numeric.evaluate import evaluate
from tvex.numeric.functions import Expr
from tvex.numeric.latex import constant_of
from tvex.numeric.precision import Real, mp, real, round_significant, to_decimal
from tvex.reading.calculation import calculate
from tvex.reading.errors import UnreadableError
from tvex.reading.formulas import names_in
from tvex.reading.limits import OverLimitError
from tvex.reading.syntax import Node

_FEWEST_DIGITS = 3  # what a sheet asks for
_SHOWN_DIGITS = 4
_SAME = mp.mpf("1e-12")
_NEAR_ONE = 0.99  # Above it, three digits leave too little of the distance from one.
_WIDEST = 0.05  # that rounding on the way may move a number
_MOST_MULTIPLIED_OUT = 20  # operations
# Beyond these, a decimal says more than the exact number.
_LONGEST_DECIMAL, _LARGEST_PART = 6, 10_000


def rounded_as_typed(key: Expr, tree: Node) -> list[Expr]:
    """Returns the key with the typed formula's roundings in place of its numbers, if it has any.

    The key's whole numbers stay as they are.
    """
    if not any(map(_may_be_rounded, sizes_in(key))):
        return []
    typed = {mp.one, *_typed_sizes(tree)}  # A factor of 1.00 is left out.

    def as_typed(size: Real) -> Expr | None:
        if not _may_be_rounded(size) or _NEAR_ONE < size < 1:
            return None
        for power in (1, -1):  # e^(-t/τ) has the number 1/τ.
            right = size**power
            nearest = min(typed, key=lambda number: abs(number - right))
            if is_same(nearest, right):
                return None
            if _may_be_rounded(right) and _is_rounding(nearest, right):
                return sympy.Rational(mp.nstr(nearest, 15)) ** power
        return None

    found = dict.fromkeys(_with_numbers(form, as_typed) for form in _forms(key))
    return [form for form in found if form not in _forms(key)]


def for_print(key: Expr) -> Expr:
    """Returns the key with its long decimals and fractions rounded. 1/3 and 230√2 stay."""

    def short(size: Real) -> Expr:
        if (constant := constant_of(float(size))) is not None:
            return constant
        whole = to_decimal(size).adjusted() + 1
        if abs(size - 1) < 0.1 and size != 1:  # In 0.99987^n, the distance from one counts.
            return _decimal(1 + round_significant(size - 1, _SHOWN_DIGITS))
        return _decimal(round_significant(size, max(_SHOWN_DIGITS, whole)))

    return _with_numbers(key, short, _is_long) if _is_long(key) else key


def has_near_numbers(one: Expr, other: Expr) -> bool:
    """Returns whether each number of either formula is within 5 % of one in the other."""
    if _growths(one) != _growths(other):
        return False
    return all(
        any(abs(size - near) <= _WIDEST * size for near in (1, *sizes_in(second)))
        for first, second in ((one, other), (other, one))
        for size in sizes_in(first)
    )


@lru_cache(maxsize=1024)
def sizes_in(key: Expr) -> frozenset[Real]:
    """Returns the size of each number in a key: of 230√2, and also of 230, √2 and 2."""
    sizes: set[Real] = set()
    _with_numbers(key, sizes.add)
    return frozenset(sizes)


def is_same(one: Real, other: Real) -> bool:
    return bool(abs(one - other) <= _SAME * other)


def _with_numbers(
    expr: Expr,
    change: Callable[[Real], Expr | None],
    counts: Callable[[Expr], bool] = lambda _: True,
) -> Expr:
    """Offers `change` the size of each number that `counts`, and then of its parts."""
    if not expr.free_symbols:
        if counts(expr) and (value := _value(expr)) and (new := change(abs(value))) is not None:
            return -new if value < 0 else new
        parts = expr.args
    else:
        parts = _with_numbers_joined(expr)
    changed = tuple(_with_numbers(part, change, counts) for part in parts)
    if expr.is_Pow and changed[0] == 1:  # 1.002^n is not 1.
        changed = parts[0], changed[1]
    return expr if changed == parts else expr.func(*changed)


def _with_numbers_joined(expr: Expr) -> tuple[Expr, ...]:
    """The operands, with all that are numbers in a sum or product as one."""
    numbers = [part for part in expr.args if not part.free_symbols]
    if len(numbers) < 2 or not (expr.is_Add or expr.is_Mul):
        return tuple(expr.args)
    return expr.func(*numbers), *(part for part in expr.args if part.free_symbols)


def _growths(expr: Expr) -> int:
    """Counts the powers such as 1.002^n, which vanish if their base is rounded to one."""
    return sum(bool(power.exp.free_symbols) for power in expr.atoms(sympy.Pow))


def _value(number: Expr) -> Real | None:
    with suppress(ArithmeticError, LookupError, NotImplementedError):
        if isinstance(number, sympy.Expr):
            return real(evaluate(number, {}))
    return None


@lru_cache(maxsize=1024)
def _forms(key: Expr) -> tuple[Expr, ...]:
    """A tangent m·(x - a) + b has other numbers when it is multiplied out."""
    is_short = key.count_ops() <= _MOST_MULTIPLIED_OUT
    return tuple(dict.fromkeys((key, sympy.expand_mul(key) if is_short else key)))


def _typed_sizes(node: Node) -> Iterator[Real]:
    if not names_in(node):
        with suppress(UnreadableError, OverLimitError):
            yield abs(calculate(node, {}))
    for operand in node.operands:
        yield from _typed_sizes(operand)


def _may_be_rounded(size: Real) -> bool:
    return not is_same(mp.nint(size), size)


def _is_rounding(typed: Real, right: Real) -> bool:
    """An exact half may go either way."""
    digits = max(_FEWEST_DIGITS, _digits(typed))
    step = mp.mpf(10) ** (to_decimal(right).adjusted() - digits + 1)
    return bool(abs(typed - right) <= step / 2 + _SAME * right)


def _digits(size: Real) -> int:
    """Final zeros do not count."""
    return len(f"{float(size):.13e}".partition("e")[0].replace(".", "").rstrip("0"))


def _is_long(expr: Expr) -> bool:
    return any(
        _digits(size := abs(real(evaluate(number, {})))) > _LONGEST_DECIMAL
        and _may_be_rounded(size)
        and (number.is_Float or max(abs(number.p), number.q) >= _LARGEST_PART)
        for number in expr.atoms(sympy.Rational, sympy.Float)
    )


def _decimal(size: Real) -> Expr:
    return sympy.Float(mp.nstr(size, 15))
