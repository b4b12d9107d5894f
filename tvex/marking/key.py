"""A solved graph as the grader sees it: for each answer a kind and a target."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from tvex.document.markup import plain_text
from tvex.graph.angles import full_turn
from tvex.graph.quantities import Answer, Derived, NamedMistake
from tvex.graph.rules import FunctionRule
from tvex.graph.script import Script
from tvex.graph.solving import UNDEFINED, Route, accepted_routes, mistaken_routes, recompute
from tvex.graph.values import Values, flat, to_python
from tvex.kinds.base import Kind, Mistake, Target
from tvex.kinds.complex_number import Complex
from tvex.kinds.formula import Formula
from tvex.kinds.interval import Interval
from tvex.kinds.number import Number
from tvex.kinds.relation import Relation
from tvex.kinds.table import Table
from tvex.marking.cell_names import cell_names
from tvex.marking.rules import MarkingRules
from tvex.marking.wording import wording
from tvex.numeric.precision import is_complex, mp
from tvex.text import Text


def kind_of(quantity: Derived, values: Values) -> Kind:
    declared = quantity.kind
    kind = declared.raw(values) if isinstance(declared, FunctionRule) else declared
    if not isinstance(kind, Kind):
        raise ValueError(f"its kind is {kind!r}, not a kind of answer such as Number()")
    if kind.scalar and values[quantity.name] == [] and isinstance(quantity, Answer):
        raise ArithmeticError("it has no cell to ask for")
    is_real = kind.scalar and not kind.takes_complex and isinstance(quantity, Answer)
    if is_real and any(map(is_complex, flat(values[quantity.name]))):
        raise ArithmeticError("it is complex; write kind=Complex(), or take its re() or Abs()")
    if missing := [name for name in kind.needed_quantities if name not in values]:
        raise ValueError(f"its check has the parameter {missing[0]}, which is not defined above")
    needed = {name: to_python(values[name]) for name in kind.needed_quantities}
    kind = kind.bound_to(values[quantity.name], quantity.unit, needed)
    has_cells = kind.scalar or isinstance(kind, Formula)
    return Table(kind) if has_cells and isinstance(values[quantity.name], list) else kind


def cell_kind(kind: Kind) -> Kind:
    return kind.cell if isinstance(kind, Table) else kind


def is_measured(kind: Kind) -> bool:
    """Returns whether the answer, or each of its cells, is numbers with a tolerance."""
    cell = cell_kind(kind)
    return cell.judged_as_one or isinstance(cell, Number | Interval | Complex)


@dataclass(frozen=True)
class StepMistake(Mistake):
    """A named mistake with the step that it is made in."""

    step: str = ""


class Key:
    def __init__(
        self, script: Script, values: Values, step_kinds: Mapping[str, Kind], rules: MarkingRules
    ) -> None:
        self.script, self.values, self.rules = script, values, rules
        self.step_kinds = step_kinds
        self.kinds = {name: step_kinds[name] for name in script.graph.answers}
        self.own: Values = {}
        self.is_misread = False  # whether `own` has a given as the student read it
        self.results = values
        self._graph = script.graph
        self._way = Route()
        self._targets: dict[str, Target] = {}
        self._bare_targets: dict[str, Target] = {}
        self.cache: dict[Any, Any] = {}  # for what the grader derives from the key alone

    @cached_property
    def points(self) -> dict[str, float]:
        return self.rules.points_of(self.script)

    def under(self, rules: MarkingRules) -> "Key":
        return Key(self.script, self.values, self.step_kinds, rules)

    def going_on_from(self, own: Values, way: Route, name: str) -> "Key":
        """Returns the key of `name` for a student who goes on from `own` values by `way`."""
        key = self.under(self.rules)
        key.own, key._way = own, way
        key._graph = self.script.graph.leading_to(name)
        key.results = {**self.values, **key._along(Route())}
        if self._needs(name):
            key._bind(name, {**key.results, **own})
        return key

    def with_choice(self, name: str, chosen: Any) -> "Key":
        """Returns the key for a student who has `chosen` other values than the example `name`."""
        changed = {**recompute(self._graph, self.values, {name: chosen}, Route()), name: chosen}
        checks = [each for each in self.kinds if not changed.keys().isdisjoint(self._needs(each))]
        if len(changed) == 1 and not checks:
            return self
        key = Key(self.script, {**self.values, **changed}, self.step_kinds, self.rules)
        for later in checks:
            key._bind(later, key.values)
        key.step_kinds = {**self.step_kinds, **key.kinds}
        return key

    def _needs(self, name: str) -> tuple[str, ...]:
        """The quantities that the check of an answer with many right values rests on."""
        kind, declared = self.kinds[name], self.script.graph.answers[name].kind
        made_from = declared.inputs if isinstance(declared, FunctionRule) else ()
        return (*kind.needed_quantities, *made_from) if kind.key_is_example else ()

    def _bind(self, name: str, values: Values) -> None:
        """Lets the check of `name` judge by these values, if it can."""
        if values[name] is not UNDEFINED:
            with suppress(Exception):  # An author's function owes no result for own values.
                self.kinds[name] = kind_of(self.script.graph.answers[name], values)

    def target(self, name: str) -> Target:
        if name not in self._targets:
            # Rounding on the way moves a measured result, but never an exact one.
            measured = is_measured(self.kinds[name]) or isinstance(self.kinds[name], Relation)
            ways = self.by_other_ways(name, rounding=measured)
            if isinstance(cell := cell_kind(self.kinds[name]), Formula):
                ways += self._with_rounded_numbers(name, cell, ways)
            self._targets[name] = replace(
                self.bare_target(name),
                # A way that ends in a negative probability widens nothing.
                ways=tuple(filter(self.kinds[name].is_possible, ways)) if measured else ways,
                mistakes=tuple(
                    StepMistake(results[name], as_plain(named.advice), named.credit, step)
                    for step, named, results in self._mistaken
                    if self._differs(results, name)
                    # After a mistake in an earlier step, an example is just another example.
                    if step == name or not self.kinds[name].key_is_example
                ),
            )
        return self._targets[name]

    def bare_target(self, name: str) -> Target:
        """Returns the target of the answer `name` without other ways and named mistakes.

        These are costly, and a right answer does not need them.
        """
        if name in self._targets:
            return self._targets[name]
        if name not in self._bare_targets:
            self._bare_targets[name] = Target(
                self.results[name],
                unit=self.script.graph.answers[name].unit,
                tolerance=self.rules.tolerance_of(self.script, name),
                wording=wording(self.script, name),
                cell_names=cell_names(self.script.graph, self.values, name),
                turn=full_turn(self.script.graph, name),
            )
        return self._bare_targets[name]

    def by_other_ways(self, name: str, *, rounding: bool = True) -> tuple[Any, ...]:
        """Returns the results that differ from the key on the ways that the course allows."""
        found: list[Any] = []
        for route, results in self._accepted:
            counts = rounding or (not route.rounded and route.table is None)
            if counts and self._differs(results, name) and results[name] not in found:
                found.append(results[name])
        return tuple(found)

    def _with_rounded_numbers(
        self, name: str, kind: Formula, named: tuple[Any, ...]
    ) -> tuple[Any, ...]:
        """The formulas that rounded intermediate results lead to, unless they move it far."""
        return tuple(
            way
            for way in self.by_other_ways(name)
            if way not in named
            if any(
                all(map(kind.is_near, flat(way), flat(exact)))
                for exact in (self.results[name], *named)
            )
        )

    def _along(self, route: Route) -> Values:
        if self._way.rules or self._way.guessed:
            rules = {**self._way.rules, **route.rules}
            route = replace(route, rules=rules, guessed=self._way.guessed)
        return recompute(self._graph, self.values, self.own, route)

    def _differs(self, results: Values, name: str) -> bool:
        result = results.get(name, UNDEFINED)
        return result is not UNDEFINED and bool(result != self.results[name])

    @cached_property
    def _accepted(self) -> list[tuple[Route, Values]]:
        # On own values a named way may end far off. It is tried by itself, and widens nothing.
        routes = (route for route in accepted_routes(self._graph) if not (self.own and route.rules))
        return [(route, self._along(route)) for route in routes if self._may_depart(route)]

    def _may_depart(self, route: Route) -> bool:
        """False if the route has nothing to round. It would have SymPy solve the same again."""
        rounded = (self.results[name] for name in route.rounded if name not in self.own)
        has_decimals = any(isinstance(item, mp.mpf | mp.mpc) for item in flat(list(rounded)))
        return has_decimals or bool(route.rules) or route.table is not None

    @cached_property
    def _mistaken(self) -> list[tuple[str, NamedMistake, Values]]:
        routes = mistaken_routes(self._graph)
        return [(step.name, mistake, self._along(route)) for step, mistake, route in routes]


@lru_cache(maxsize=4096)
def as_plain(advice: Text) -> Text:
    return Text(plain_text(advice.de), plain_text(advice.en))
