"""The slips with angles: sine for cosine, and a calculator in the wrong mode."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np
import sympy

from tvex.graph.quantities import Derived, Graph, Quantity
from tvex.graph.rules import ExprRule, Rule
from tvex.graph.twins import rule_for
from tvex.marking.slips import FORMULA_SLIP, Rules, Slip, Words
from tvex.numeric.functions import Amount, Expr
from tvex.numeric.units import unit
from tvex.text import Lang, Text

_OF_ANGLES = (sympy.sin, sympy.cos, sympy.tan, sympy.cot)
_TO_ANGLES = (sympy.asin, sympy.acos, sympy.atan, sympy.acot, sympy.atan2)
_PARTNERS = {
    sympy.sin: sympy.cos,
    sympy.cos: sympy.sin,
    sympy.asin: sympy.acos,
    sympy.acos: sympy.asin,
}
_DEGREE = sympy.pi / 180

_SWAPPED = Text("Sinus und Kosinus vertauscht", "swapped sine and cosine")
_IN_RADIANS = Text(
    "den Taschenrechner auf Bogenmaß (RAD) statt auf Grad gestellt",
    "set your calculator to radians, not to degrees",
)
_IN_DEGREES = Text(
    "den Taschenrechner auf Grad (DEG) statt auf Bogenmaß gestellt",
    "set your calculator to degrees, not to radians",
)


def angle_slips(graph: Graph, step: Derived) -> list[Slip]:
    """Returns the slips with the angles in `step`. Each may recur in all other steps."""
    return [
        Slip(
            FORMULA_SLIP,
            step.name,
            partial(_words, deed),
            rules={step.name: rules[step.name]},
            elsewhere=partial(_in_other_steps, rules, step.name),
        )
        for deed, rules in _rules_by_deed(graph).items()
        if step.name in rules
    ]


def overshoots(quantity: Quantity, value: Any, right: Any) -> bool:
    """Returns whether `value` is no plausible reading of an angle, as 300° is none of 30°.

    It then leaves the half or full turn that the right angle lies in.
    """
    if not _is_angle(quantity.unit):
        return False
    half_turn = np.pi / float(unit(quantity.unit).factor)
    size, right_size = np.max(np.abs(value)), np.max(np.abs(right))
    return any(right_size <= bound < size for bound in (half_turn, 2 * half_turn))


@lru_cache(maxsize=256)
def _rules_by_deed(graph: Graph) -> dict[Text, dict[str, Rule]]:
    found: dict[Text, dict[str, Rule]] = {_SWAPPED: {}, _IN_RADIANS: {}, _IN_DEGREES: {}}
    for step in graph.derived:
        if isinstance(step.rule, ExprRule) and step.rule.expr.has(*_OF_ANGLES, *_TO_ANGLES):
            changes: dict[Text, Callable[[Expr], Expr]] = {
                _SWAPPED: _swapped,
                _IN_RADIANS: partial(_in_mode, graph, step, True),
                _IN_DEGREES: partial(_in_mode, graph, step, False),
            }
            for deed, change in changes.items():
                if (expr := step.rule.expr.replace(_is_call, change)) != step.rule.expr:
                    found[deed][step.name] = rule_for(graph, step, expr)
    return found


def _is_call(expr: Expr) -> bool:
    return expr.func in _OF_ANGLES or expr.func in _TO_ANGLES


def _swapped(call: Expr) -> Expr:
    return _PARTNERS.get(call.func, call.func)(*call.args)


def _in_mode(graph: Graph, step: Derived, radians: bool, call: Expr) -> Expr:
    """What a calculator makes of a call, if it is set to `radians` or else to degrees."""
    if call.func in _TO_ANGLES:
        units = [step.unit]
    else:
        units = [
            each.unit if isinstance(each, Amount) else graph.quantities[each.name].unit
            for each in call.free_symbols
        ]
    if any(_is_angle(each) and unit(each).ratio != 1 for each in units) != radians:
        return call  # That is the right mode.
    factor = 1 / _DEGREE if radians else _DEGREE
    return call / factor if call.func in _TO_ANGLES else call.func(call.args[0] * factor)


def _is_angle(unit_name: str) -> bool:
    return unit(unit_name).dimension == unit("rad").dimension


def _in_other_steps(rules: Rules, name: str) -> list[Rules]:
    return [{other: rule for other, rule in rules.items() if other != name}]


def _words(deed: Text, lang: Lang) -> Words:
    return Words(deed[lang])
