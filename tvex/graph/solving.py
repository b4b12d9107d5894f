"""Recomputes a solved graph under a change: own values, rounding, tables, a mistake."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from tvex.graph.complex_steps import is_complex_step, takes_complex
from tvex.graph.named_statistics import further_digits
from tvex.graph.quantities import Answer, Derived, Graph, NamedMistake
from tvex.graph.rules import FunctionRule, Rule
from tvex.graph.values import Values, flat, in_form_of, is_numeric, map_items
from tvex.numeric.precision import is_complex, is_number, mp, precise, round_significant

INTERMEDIATE_DIGITS = 3
# Above this, three digits would leave too little of a probability's distance from one.
_ROUNDED_AS_COMPLEMENT = mp.mpf("0.99")
_SMALL_WHOLE = 100
_REACH = 1001


class _Undefined:
    def __repr__(self) -> str:
        return "UNDEFINED"


UNDEFINED = _Undefined()


@dataclass(frozen=True)
class Route:
    """One way through the graph. The default is the exact one."""

    rules: Mapping[str, Rule] = field(default_factory=dict)
    rounded: Collection[str] = ()
    table: int | None = None
    # For values that tvex has guessed: functions get only inputs `within_reach` of the key's.
    guessed: bool = False
    polar: bool = False  # a complex number is rounded by magnitude and angle, not by its parts


def recompute(graph: Graph, values: Values, own: Values, route: Route) -> dict[str, Any]:
    """Returns the quantities that change when later steps take `own` values and go by `route`.

    A quantity in `own`, or a rounded one, still gets the result of its own step.
    """
    misread = {q.name: own[q.name] for q in graph.givens if q.name in own}
    passed_on = {**values, **misread}
    changed = set(misread)
    results: dict[str, Any] = {}
    for quantity in graph.derived:
        name = quantity.name
        rule = route.rules.get(name, quantity.rule)
        by_table = route.table is not None and rule.table_ways
        if name in rule.inputs and not changed.isdisjoint(quantity.rule.inputs):
            passed_on[name] = _attempt(quantity, quantity.rule, passed_on, values, route)
        if rule is not quantity.rule or by_table or not changed.isdisjoint(rule.inputs):
            passed_on[name] = results[name] = _attempt(quantity, rule, passed_on, values, route)
            changed.add(name)
        if name in own:
            passed_on[name] = own[name]
            changed.add(name)
        elif name in route.rounded and _has_decimals(passed_on[name]):
            digits = INTERMEDIATE_DIGITS + further_digits(quantity, values)
            rounded = partial(_in_polar_form if route.polar else _by_hand, digits=digits)
            passed_on[name] = map_items(rounded, passed_on[name])
            changed.add(name)
    return results


def named_ways(graph: Graph) -> list[dict[str, Rule]]:
    """Returns the rules for each way that the author named, and for a way in every step at once."""
    return _alone_and_together({q.name: [way.rule for way in q.ways] for q in graph.derived})


def detours(graph: Graph) -> list[dict[str, Rule]]:
    return _alone_and_together({q.name: q.detours for q in graph.derived})


def _alone_and_together(rules: Mapping[str, list[Rule]]) -> list[dict[str, Rule]]:
    alone = [{name: rule} for name, own in rules.items() for rule in own]
    together = {name: own[0] for name, own in rules.items() if own}
    return [*alone, together] if len(together) > 1 else alone


def accepted_routes(graph: Graph) -> Iterator[Route]:
    """Yields the routes that a course allows.

    These use rounded intermediate results, its tables and named approximations.
    """
    used = {name for quantity in graph.derived for name in quantity.rule.inputs}
    intermediates = [quantity.name for quantity in graph.derived if quantity.name in used]
    tables = max((quantity.rule.table_ways for quantity in graph.derived), default=0)
    for rules in ({}, *named_ways(graph)):
        for table in (None, *range(tables)):
            yield Route(rules, (), table)
            yield Route(rules, intermediates, table)
    if len(intermediates) > 1:
        yield from (Route(rounded=(name,)) for name in intermediates)
    if any(map(is_complex_step, graph.derived)):
        yield Route(rounded=intermediates, polar=True)
        yield from (Route(rounded=(name,), polar=True) for name in intermediates)


def mistaken_routes(graph: Graph) -> Iterator[tuple[Derived, NamedMistake, Route]]:
    for quantity in graph.derived:
        for mistake in quantity.mistakes:
            yield quantity, mistake, Route({quantity.name: mistake.rule})


def within_reach(value: Any, usual: Any) -> bool:
    """Returns whether an author's function may be called with `value` in place of `usual`.

    It may loop up to a whole number, or up to two to the power of a small one.
    """
    if value is usual or not is_numeric(usual):
        return True
    items, usual_items = list(flat(value)), list(flat(usual))
    if not all(map(is_number, items)):
        return False
    largest, usually = max(map(abs, items), default=0), max(map(abs, usual_items))
    if all(isinstance(item, int) for item in usual_items):
        most = usually + 1 if usually < _SMALL_WHOLE else 10 * usually
        return bool(largest <= most) and all(isinstance(item, int) for item in items)
    return bool(usually <= _REACH * largest and largest <= _REACH * usually)


def _attempt(step: Derived, rule: Rule, values: Values, usual: Values, route: Route) -> Any:
    if any(values[name] is UNDEFINED for name in rule.inputs):
        return UNDEFINED
    limited = rule.inputs if route.guessed and isinstance(rule, FunctionRule) else ()
    if not all(within_reach(values[name], usual[name]) for name in limited if name != step.name):
        # A helper, such as the size of a sample, may well stay as it is.
        return UNDEFINED if isinstance(step, Answer) else usual[step.name]
    try:
        if isinstance(rule, FunctionRule):
            values = {name: in_form_of(usual[name], values[name]) for name in rule.inputs}
        result = rule(values, route.table)
    except Exception:  # An author's function owes no result for a student's values.
        return UNDEFINED
    must_be_real = isinstance(step, Answer) and not takes_complex(step)
    if must_be_real and _has_complex(result) and not _has_complex(usual[step.name]):
        return UNDEFINED
    return result


def _has_complex(value: Any) -> bool:
    return any(map(is_complex, flat(value))) if isinstance(value, list) else is_complex(value)


def _has_decimals(value: Any) -> bool:
    return any(isinstance(item, mp.mpf | mp.mpc) for item in flat(value))


def _in_polar_form(number: Any, digits: int) -> Any:
    if not isinstance(number, mp.mpc):
        return _by_hand(number, digits)
    angle = round_significant(mp.degrees(mp.arg(number)), digits)
    return precise(round_significant(abs(number), digits) * mp.expjpi(angle / 180))


def _by_hand(number: Any, digits: int) -> Any:
    if isinstance(number, mp.mpc):
        return mp.mpc(*(round_significant(part, digits) for part in (number.real, number.imag)))
    if not isinstance(number, mp.mpf):
        return number
    if _ROUNDED_AS_COMPLEMENT < number < 1:
        return 1 - round_significant(1 - number, INTERMEDIATE_DIGITS)
    return round_significant(number, digits)
