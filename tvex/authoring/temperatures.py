"""Tells a temperature from a difference of two, since "°C" is written for both.

20 °C is 293.15 K, but a rise of 20 °C is 20 K. To tell which a result is, its inputs are all made
warmer: a temperature follows them, and a difference stays as it is.
"""

import re
from collections.abc import Collection, Iterator
from itertools import combinations
from typing import Any

import sympy

from tvex.errors import AuthorError, InputError
from tvex.graph.quantities import Derived, Quantity
from tvex.graph.rules import ExprRule, to_base
from tvex.graph.script import Script
from tvex.graph.values import flat, map_items
from tvex.numeric import functions
from tvex.numeric.evaluate import evaluate
from tvex.numeric.functions import Amount, Expr
from tvex.numeric.units import TEMPERATURE, Unit, as_difference, unit
from tvex.text import localized
from tvex.variants.drawing import drawn, from_givens

_DELTA = re.compile(r"\\[Dd]elta|Δ|^(?:d|[Dd]elta)_?(?:[Tt]|[Tt]heta|[Tt]emp)(?![a-z])")
_WARMER = 10  # kelvin
_MOST_OPEN = 4  # inputs in kelvin that are tried both ways
_IMPLAUSIBLY_COLD = 100  # kelvin; a difference that is taken for a temperature comes out below
_PRESSURE = (("[length]", -1), ("[mass]", 1), ("[time]", -2))
_ADVICE = "give each difference of temperatures the unit 'Δ°C', 'Δ°F' or 'ΔK'"


def settle_temperature(script: Script, quantity: Quantity) -> None:
    """Gives `quantity`, which is about to join `script`, the unit of a difference if it is one.

    Where both readings make sense, or only the bare numbers do, the rule keeps a doubt for `check`.
    Raises where nothing does.
    """
    own = unit(quantity.unit)
    is_open = own.dimension == TEMPERATURE and len(own.words) == 1 and not own.is_difference
    is_delta = any(map(_DELTA.search, (quantity.name, localized(quantity.tex, "en"))))
    if not isinstance(quantity, Derived) or not isinstance(rule := quantity.rule, ExprRule):
        if is_open and is_delta:
            quantity.unit = as_difference(quantity.unit)
        return
    probe = _Probe(script, rule.expr)
    if not is_open and not probe.on_scales:
        return
    units = {name: other.unit for name, other in script.graph.quantities.items()}
    converts_by_hand = probe.converts_by_hand(own)
    nonsense = "" if converts_by_hand else probe.nonsense(quantity.name, own, is_delta=is_delta)
    if nonsense and not probe.has_one_scale(own):
        raise AuthorError(nonsense)
    if converts_by_hand or nonsense:
        as_numbers = {name: as_difference(unit_name) for name, unit_name in units.items()}
        quantity.rule = ExprRule(rule.expr, as_numbers, as_difference(quantity.unit), rule.applied)
        quantity.rule.doubt = nonsense
    elif is_open:
        is_difference, is_sure = probe.reading(is_delta=is_delta)
        # In kelvin the number is the same either way.
        if is_difference and (is_sure or own.zero):
            quantity.unit = as_difference(quantity.unit)
            quantity.rule = rule = ExprRule(rule.expr, units, quantity.unit, rule.applied)
        if own.zero and not is_sure:
            rule.doubt = (
                f"{quantity.name} may be a temperature or a difference of two; {_ADVICE}, "
                "or compute a temperature as a step in 'K' first"
            )


class _Probe:
    """An expression, and how it answers when some of its temperatures are made warmer."""

    def __init__(self, script: Script, expr: Expr) -> None:
        self._script = script
        self.expr = self._spelled_out(expr)
        self.units = {symbol: unit(self._unit_name(symbol)) for symbol in self.expr.free_symbols}
        lone = {s: u for s, u in self.units.items() if u.dimension == TEMPERATURE}
        self.on_scales = [symbol for symbol, own in lone.items() if own.zero]
        # A number in kelvin may be a temperature or a difference.
        self._open = sorted(
            (s for s, own in lone.items() if not own.zero and not own.is_difference), key=str
        )
        self._compounds = [u for s, u in self.units.items() if s not in lone and _degrees(u)]
        self._values: dict[str, Any] = {}

    def converts_by_hand(self, result: Unit) -> bool:
        """Returns whether the author computes with the numbers in °C, and needs no conversion."""
        offsets = list(self._offsets())
        if any(self.units[s].ratio != 1 and round(abs(c)) in (32, 460) for s, c in offsets):
            raise AuthorError("expressions convert °F by themselves; leave the conversion out")
        if any(round(c) == 273 and s in self.on_scales for s, c in offsets):
            return True
        if not result.zero or self.on_scales:
            return False
        last = self.expr.as_coeff_Add()[0]
        return round(last) == -273 or not any(map(_degrees, self.units.values()))

    def nonsense(self, name: str, result: Unit, *, is_delta: bool) -> str:
        """Returns what is amiss if a number in °C cannot have been meant in kelvin, else ""."""
        if not self.on_scales:
            return ""
        rise = self._rise(self.on_scales)
        is_temperature = result.dimension == TEMPERATURE
        if is_temperature and self._is_sum() and rise is not None and rise >= 2 and rise % 1 == 0:
            return f"{name} adds up temperatures; {_ADVICE}, and compute a mean in one step"
        if not self._rises().isdisjoint({0, 1} if is_temperature else {0}):
            return ""
        is_per_degree = any(_degrees(u) < 0 and _has_scale(u) for u in self._compounds)
        if is_per_degree or (_has_scale(result) and not is_temperature):
            return (
                f"{name} takes a temperature where a compound unit asks for a difference; "
                f"{_ADVICE}, or subtract amount(0, '°C')"
            )
        if result.zero and not is_delta and (self._is_sum() or self._rests_on_a_doubt()):
            return (
                f"{name} is neither plainly a temperature nor a difference of two; {_ADVICE}, "
                "or compute a temperature as a step in 'K' first"
            )
        return ""

    def has_one_scale(self, result: Unit) -> bool:
        """Returns whether the bare numbers can be combined, since none is on another scale."""
        lone = [own for own in (*self.units.values(), result) if own.dimension == TEMPERATURE]
        return len({own.zero for own in lone if not own.is_difference}) == 1

    def reading(self, *, is_delta: bool) -> tuple[bool, bool]:
        """Returns whether the result is a difference, and whether that is certain."""
        if not self.on_scales and not self._open:
            if is_delta or all(map(_has_scale, self._compounds)):
                return True, True
            # J/(kg*K) is the unit of a heat capacity, and that of a gas constant.
            is_gas = any(own.dimension == _PRESSURE for own in self.units.values())
            is_root = any(abs(_degrees(own)) > 1 for own in self._compounds)
            return not (is_gas or is_root), is_gas or is_root
        rises = self._rises()
        if rises >= {0, 1}:
            return is_delta or not self.on_scales, is_delta
        if 0 in rises or 1 in rises:
            return 0 in rises or (is_delta and not self.on_scales), True
        if is_delta:
            return True, True
        return False, all(kelvin > _IMPLAUSIBLY_COLD for kelvin in self._evaluated(()))

    def _rises(self) -> set[float | None]:
        """The rises for each choice of the numbers in kelvin that are temperatures."""
        choices: list[tuple[Expr, ...]] = [(), tuple(self._open)]
        if len(self._open) <= _MOST_OPEN:
            choices += (c for n in range(1, len(self._open)) for c in combinations(self._open, n))
        return {self._rise(warmer) for c in choices if (warmer := [*self.on_scales, *c])}

    def _rise(self, warmer: Collection[Expr]) -> float | None:
        """By how much the result rises for each kelvin; None unless all its items agree."""
        pairs = zip(self._evaluated(warmer), self._evaluated(()), strict=False)
        rises = {float(f"{float((after - before) / _WARMER):.12f}") for after, before in pairs}
        return rises.pop() if len(rises) == 1 else None

    def _evaluated(self, warmer: Collection[Expr]) -> list[Any]:
        values = dict(self._base_values())
        for symbol in warmer:
            if not isinstance(symbol, Amount):
                values[symbol.name] = map_items(
                    lambda kelvin: kelvin + _WARMER, values[symbol.name]
                )
        amounts = {s: s + _WARMER for s in warmer if isinstance(s, Amount)}
        try:
            return list(flat(evaluate(self.expr.xreplace(amounts), values)))
        except ArithmeticError:
            return []

    def _base_values(self) -> dict[str, Any]:
        if not self._values:
            try:
                example = from_givens(self._script, {})
            except InputError:
                example = drawn(self._script, 1)
            self._values = {
                symbol.name: to_base(example.key.values[symbol.name], self._unit_name(symbol))
                for symbol in self.units
                if not isinstance(symbol, Amount)
            }
        return self._values

    def _rests_on_a_doubt(self) -> bool:
        steps = (s for s in self._script.graph.derived if sympy.Symbol(s.name) in self.on_scales)
        return any(getattr(step.rule, "doubt", "") for step in steps)

    def _is_sum(self) -> bool:
        return bool(self.expr.is_Add or self.expr.func == functions.total)

    def _offsets(self) -> Iterator[tuple[Expr, float]]:
        """Each temperature on a scale with the constant that is added to it."""
        in_kelvin = {s: s.number for s in self._open if isinstance(s, Amount)}
        for terms in self.expr.xreplace(in_kelvin).atoms(sympy.Add):
            constant = terms.as_coeff_Add()[0]
            for factor, rest in (term.as_coeff_Mul() for term in terms.args):
                if rest in self.on_scales:
                    yield rest, float(constant / factor)

    def _spelled_out(self, expr: Expr) -> Expr:
        """Puts in the steps that have no unit and stem from a temperature."""
        graph = self._script.graph
        steps = {
            sympy.Symbol(step.name): self._spelled_out(step.rule.expr)
            for step in graph.derived
            if not step.unit
            and isinstance(step.rule, ExprRule)
            and sympy.Symbol(step.name) in expr.free_symbols
            and any(_degrees(unit(graph.quantities[n].unit)) for n in graph.ancestors[step.name])
        }
        return expr.xreplace(steps)

    def _unit_name(self, symbol: Expr) -> str:
        if isinstance(symbol, Amount):
            return symbol.unit
        return self._script.graph.quantities[symbol.name].unit


def _degrees(own: Unit) -> int:
    """The power of temperature in the unit."""
    return dict(own.dimension).get(TEMPERATURE[0][0], 0)


def _has_scale(own: Unit) -> bool:
    """Whether it is written with °C or °F."""
    return any(unit(word).zero for word, _ in own.words)
