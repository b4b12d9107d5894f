"""The exact value of a calculation, for whole numbers that 50 digits cannot tell apart."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from fractions import Fraction

from tvex.reading.errors import UnreadableError
from tvex.reading.formulas import Names
from tvex.reading.limits import MAX_FACTORIAL, MAX_MAGNITUDE, OverLimitError
from tvex.reading.syntax import Node, parse
from tvex.reading.tokens import tokenize
from tvex.text import Lang

_MAX_BITS = int(MAX_MAGNITUDE * 3.33)
_NO_NAMES = Names({})
_WORDS_AFTER = re.compile(r"(?: [^\W\d]+)+$")


def _bits(number: Fraction) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _whole(number: Fraction, most: float = math.inf) -> int:
    if number.denominator != 1 or abs(number) > most:
        raise ArithmeticError
    return number.numerator


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    return base ** _whole(exponent, _MAX_BITS // max(1, _bits(base) - 1))


def _binomial(n: Fraction, k: Fraction) -> int:
    fewer = _whole(min(k, n - k), MAX_FACTORIAL)
    if fewer * _bits(n) > 2 * _MAX_BITS:
        raise OverflowError
    return math.comb(_whole(n), fewer)


_OPERATIONS: dict[tuple[str, int], Callable[..., Fraction | int]] = {
    ("add", 2): operator.add,
    ("subtract", 2): operator.sub,
    ("multiply", 2): operator.mul,
    ("divide", 2): operator.truediv,
    ("negate", 1): operator.neg,
    ("raise_to", 2): _power,
    ("pow", 2): _power,
    ("abs", 1): abs,
    ("min", 2): min,
    ("max", 2): max,
    ("ceil", 1): math.ceil,
    ("floor", 1): math.floor,
    ("factorial", 1): lambda n: math.factorial(_whole(n, MAX_FACTORIAL)),
    ("binomial", 2): _binomial,
}


def read_exactly(text: str, lang: Lang) -> Fraction | None:
    """Returns the value of a calculation without the words after it, if it can be had exactly."""
    calculation = _WORDS_AFTER.sub("", text)
    try:
        return exact_value(parse(tokenize(calculation, lang, _NO_NAMES.read)), {})
    except (UnreadableError, OverLimitError):
        return None


def exact_value(node: Node, values: Mapping[str, Fraction]) -> Fraction | None:
    """Returns the value of a calculation as a fraction.

    Returns None unless every step gives a fraction within the limits, as √2 does not.
    """
    if node.operation == "name":
        return values.get(node.value)
    if not node.operands:
        return None if node.written is None else Fraction(node.written)
    operation = _OPERATIONS.get((node.operation, len(node.operands)))
    operands = [exact_value(operand, values) for operand in node.operands]
    if operation is None or None in operands:
        return None
    try:
        result = Fraction(operation(*operands))
    except (ArithmeticError, ValueError):
        return None
    return result if _bits(result) <= _MAX_BITS else None
