"""Why a draw would be unfair to mark."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from tvex.graph.quantities import Answer, Derived
from tvex.graph.rules import FunctionRule
from tvex.graph.solving import UNDEFINED, accepted_routes, mistaken_routes, recompute
from tvex.graph.values import flat, is_numeric, map_items
from tvex.kinds.complex_number import Complex
from tvex.kinds.interval import Interval
from tvex.kinds.number import Number
from tvex.marking.digits import as_typed, digits_needed, spelled, to_digits
from tvex.marking.key import Key, cell_kind, is_measured
from tvex.numeric.exact import Exact
from tvex.numeric.precision import mp

_SPARE_DIGITS = 2  # that a student may type beyond those asked for


def unfairness(key: Key) -> str:
    """Returns the reason to refuse the draw, with its line and remedy, or an empty string."""
    quantities = key.script.graph.quantities
    for name, kind in key.kinds.items():
        if not kind.automatic:
            continue
        target = key.target(name)
        if not kind.is_possible(target.key):
            return (
                f"{quantities[name].origin}: {name} has an impossible value "
                f"for {type(cell_kind(kind)).__name__}; check its formula, its kind and the draws"
            )
        if not all(_passes(key, name, way) for way in _ways_to_pass(key, name)):
            return (
                f"{quantities[name].origin}: rounded or tabled intermediate results move {name} "
                "too far; avoid the difference of nearly equal values, by other draws or steps"
            )
    for step, name, value in first_effects(key):
        kind, target = key.kinds[name], key.target(name)
        if any(kind.accepts(typed, target) for typed in (value, *_roundings(key, name, value))):
            return (
                f"{quantities[step].origin}: a named mistake in {step} gives the right {name}; "
                "mend or remove the mistake, or change the draws"
            )
    return ""


def carried_exactly(key: Key, name: str) -> set[str]:
    """Returns the steps that `name` need not bear rounded: it may use a fraction's numerator."""
    graph = key.script.graph
    steps = (step for step in graph.derived if step.name in graph.ancestors[name])
    return {step.name for step in steps if _is_carried_exactly(key, step, name)}


def _ways_to_pass(key: Key, name: str) -> tuple[Any, ...]:
    """Returns the other results of `name` that have to pass, if the variant is to be fair."""
    if not (exact := carried_exactly(key, name)):
        return key.by_other_ways(name)
    graph, found = key.script.graph, []
    for route in accepted_routes(graph):
        unrounded = replace(route, rounded=set(route.rounded) - exact)
        result = recompute(graph, key.values, {}, unrounded).get(name, UNDEFINED)
        if result is not UNDEFINED and result != key.values[name] and result not in found:
            found.append(result)
    return tuple(found)


def _is_carried_exactly(key: Key, step: Derived, name: str) -> bool:
    items = flat(key.values[step.name])
    if not any(isinstance(item, Exact | mp.mpc) and not isinstance(item, int) for item in items):
        return False
    if not is_measured(key.kinds[name]):
        return True
    is_asked = isinstance(step, Answer) or key.step_kinds[step.name].takes_complex
    return type(step.rule) is FunctionRule and not is_asked


def _passes(key: Key, name: str, value: Any) -> bool:
    kind, target = key.kinds[name], key.target(name)
    if not kind.accepts(value, target):
        return False
    if not isinstance(cell_kind(kind), Interval):
        return True
    # A range may pass by its centre and radius, though its rounded ends do not.
    ends = to_digits(key, name, value, digits_needed(key, name))
    shortest = as_typed(kind, map_items(lambda end: end.plain("en"), ends))
    typings = shortest, spelled(key, name, value, "en")
    return all(kind.judge(typed, target, "en").credit == 1 for typed in typings)


def _roundings(key: Key, name: str, value: Any) -> list[Any]:
    """As a student types it: a wrong 1.497 becomes 1.5, which passes as a rounding of 1.46."""
    cell = cell_kind(key.kinds[name])
    is_real = isinstance(cell, Number | Interval) and is_numeric(value)
    if not (is_real or isinstance(cell, Complex)):
        return []
    pairs = zip(flat(value), flat(key.values[name]), strict=False)
    if any(10 * abs(wrong - right) > abs(right) for wrong, right in pairs):
        return []  # No rounding comes back from 10 % off.
    fewest = digits_needed(key, name)
    return [
        map_items(lambda printed: printed.value, to_digits(key, name, value, digits))
        for digits in range(fewest, fewest + _SPARE_DIGITS + 1)
    ]


def first_effects(key: Key) -> Iterator[tuple[str, str, Any]]:
    """Yields each named mistake's step, the first answer that it reaches, and its value there.

    Further on a mistake may fade, but there it has to show.
    """
    graph = key.script.graph
    for quantity, _, route in mistaken_routes(graph):
        results = recompute(graph, key.values, {}, route)
        name = next((name for name in graph.answers if name in results), "")
        if name and results[name] is not UNDEFINED:
            yield quantity.name, name, results[name]
