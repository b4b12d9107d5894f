"""Are degrees taken for radians, or converted twice?

Expressions compute in radians and convert by themselves. Functions get and return degrees.
"""

import math
import re
from collections.abc import Iterator, Mapping
from types import CodeType

import sympy
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from tvex.graph.quantities import Derived
from tvex.graph.rules import ExprRule
from tvex.graph.script import Script
from tvex.graph.singular import names_in
from tvex.graph.symbolic import SymbolicRule, expressions_in
from tvex.numeric.functions import Amount, Expr
from tvex.numeric.units import unit

_TAKES_RADIANS = frozenset({"sin", "cos", "tan", "cot", "rect"})
_GIVES_RADIANS = re.compile(r"a(rc)?(sin|cos|tan2?|cot)|arg|phase")
_CONVERTS = re.compile(r"pi|tau|(.*_)?(rad|deg).*|.*(rad|deg)", re.IGNORECASE)
_PER_RADIAN = 180 / math.pi
_FACTORS = (180, 360, _PER_RADIAN, 1 / _PER_RADIAN)
_TWICE = 'converts an angle that tvex converts by its unit="°"; leave out the 180 and the pi'


def faults(script: Script) -> Iterator[str]:
    """Yields each step that mixes up degrees and radians, with its line and remedy."""
    in_degrees = {name: _is_degree(each.unit) for name, each in script.graph.quantities.items()}
    for step in script.graph.derived:
        if fault := next(_faults(step, in_degrees), ""):
            yield f"{step.origin}: {step.name} {fault}"


def _is_degree(name: str) -> bool:
    own = unit(name)
    return own.angles == 1 and own.ratio == unit("°").ratio


def _faults(step: Derived, in_degrees: Mapping[str, bool]) -> Iterator[str]:
    rule = step.rule
    angles = {name for name in rule.inputs if in_degrees[name]}
    if isinstance(rule, ExprRule | SymbolicRule):
        for expr in expressions_in(rule.expr if isinstance(rule, ExprRule) else rule.template):
            yield from _in_expression(expr, angles, is_angle=in_degrees[step.name])
    elif code := getattr(rule.function, "__code__", None):
        names = set(names_in(code)) | set(code.co_freevars)
        if any(map(_CONVERTS.fullmatch, names)) or _has_factor(code):
            return
        if angles and names & _TAKES_RADIANS:
            yield (
                f"gets {min(angles)} in degrees, but {min(names & _TAKES_RADIANS)} takes radians; "
                f"write {min(angles)} * pi / 180, or an expression in place of the function"
            )
        if in_degrees[step.name] and any(map(_GIVES_RADIANS.fullmatch, names)):
            yield "is in degrees, but its function returns radians; multiply by 180 / pi"


def _has_factor(code: CodeType) -> bool:
    return any(
        _has_factor(each)
        if isinstance(each, CodeType)
        else isinstance(each, int | float) and any(_is_about(each, f) for f in _FACTORS)
        for each in code.co_consts
    )


def _is_about(number: float, other: float) -> bool:
    return bool(abs(abs(number) - other) < 0.002 * other)


def _in_expression(expr: Expr, angles: set[str], *, is_angle: bool) -> Iterator[str]:
    if is_angle and isinstance(expr, sympy.Expr) and not expr.is_Matrix:
        yield from _in_angle(expr, angles)
    for call in sorted(expr.atoms(TrigonometricFunction), key=str):
        argument = call.args[0]
        if argument.is_Integer and abs(argument) >= 10:
            yield _in_radians(argument)
        elif angles & {symbol.name for symbol in argument.free_symbols}:
            yield from _in_angle(argument, angles)


def _in_angle(angle: Expr, angles: set[str]) -> Iterator[str]:
    for term in sympy.Add.make_args(angle):
        number, rest = term.as_independent(*term.free_symbols, as_Add=False)
        if term.is_number:
            number, rest = term, sympy.S.One
        if term.has(Amount) or not (number.is_number and number.is_real):
            continue
        size = abs(float(number))
        has_angle = bool(angles & {symbol.name for symbol in rest.free_symbols})
        if any(_is_about(size, _PER_RADIAN * times) for times in (0.5, 1, 2)) or (
            has_angle and _is_about(size, 1 / _PER_RADIAN)
        ):
            yield _TWICE
        elif number.is_Number and size >= 10 and (rest == 1 or size % 90 == 0):
            yield _in_radians(number)


def _in_radians(number: Expr) -> str:
    size = f"{abs(float(number)):g}"
    return f'takes the bare {size} for an angle in radians; for degrees write amount({size}, "°")'
