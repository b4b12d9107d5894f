"""Solves the step behind an own answer for any of its quantities, to go on from there.

Whoever has found K from FC can just as well get FC back from their K. The same calculation finds
the value that a student had for a step without a field.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from tvex.graph.estimating import Estimator, is_rough
from tvex.graph.quantities import Derived, Quantity
from tvex.graph.rules import ExprRule
from tvex.graph.solving import Route
from tvex.graph.values import Values, from_function, map_items
from tvex.kinds.number import Probability
from tvex.kinds.verdicts import Verdict
from tvex.marking.angle_slips import overshoots
from tvex.marking.estimates import Estimates, Fit, Seen
from tvex.marking.key import Key, cell_kind
from tvex.marking.misreadings import legible, misread
from tvex.marking.roots import root_of
from tvex.marking.slips import WRONG_STEP, Slip, Words, label, with_unit
from tvex.numeric.printing import rounded
from tvex.text import Lang, Text

_MOST_ITEMS = 4  # of a list whose items are solved for one by one
_MOST_SOURCES = 4  # of the answers before, the nearest
_MOST_KEYS = 4
_NEIGHBOURS = (-1, 1, -2, 2)
_FARTHEST = 1000  # times the right value; beyond, a solution is no slip worth naming

_USED = Text("mit {} = {} gerechnet", "used {} = {}")
_WRONG_VALUE = Text("mit einem falschen Wert für {} gerechnet", "used a wrong value for {}")
_RIGHT = Text("Richtig ist {}.", "The right value is {}.")


class Laws:
    def __init__(self, estimates: Estimates) -> None:
        self._estimates, self._attempt = estimates, estimates.attempt
        self._graph = self._attempt.graph
        self._implied: dict[tuple[str, str], list[Any]] = {}

    def own_keys(self, name: str) -> Iterator[Key]:
        """Yields the keys of `name` along a law on which the student's answer may be right."""
        estimates, missed = self._estimates, self._estimates.missed(name)
        if not missed or estimates.repeats_an_error(name):
            return
        typed = self._attempt.own_values(name)
        departed = estimates.departed(name)
        tried: list[Any] = []
        for sources, solved in self._solutions(name, typed):
            # They take their other answers as typed, or work them out again.
            others = [source for source in departed if source not in solved]
            fresh = [s for s in others if self._graph.ancestors[s].isdisjoint(solved)]
            for own in (others, fresh):
                estimator = estimates.estimator(name, own)
                if estimator.inputs.isdisjoint(solved) or len(tried) == _MOST_KEYS:
                    continue
                estimate = estimator(solved, {})
                hits = [
                    f"{seen.of(estimate):.6g}"
                    for seen in missed
                    if seen.fits(estimate, Fit.ROUNDED)
                ]
                if hits and hits not in tried:
                    tried.append(hits)
                    values = {source: typed[source] for source in (*own, *sources)}
                    values |= {unknown: from_function(value) for unknown, value in solved.items()}
                    yield self._attempt.key.going_on_from(values, Route(guessed=True), name)

    def solved_slips(self, name: str, later: list[str]) -> Iterator[Slip]:
        """Yields the values that give `name`, for steps and givens that `later` answers use too."""
        estimator, right = self._estimator(name), self._attempt.key.values
        missed = self._estimates.missed(name)
        shared = estimator.inputs & set().union(*(self._graph.ancestors[n] for n in later))
        for quantity in reversed(self._graph.quantities.values()):
            if (unknown := quantity.name) not in shared or unknown in self._attempt.typed:
                continue
            usual = self._estimates.usual[unknown]
            for value in self._solved_for(name, unknown) if missed else _neighbours(usual):
                if _is_far(abs(value), abs(usual)) or overshoots(quantity, value, usual):
                    continue
                if isinstance(quantity, Derived):
                    words = partial(_words, quantity, value, right[unknown])
                    named = words if quantity.tex else None
                    yield Slip(WRONG_STEP, unknown, named, {unknown: value}, solved=True)
                elif not value.ndim and quantity in legible(self._attempt.key.script):
                    # A given that was misread is a round one.
                    yield replace(misread(quantity, np.float64(f"{value:.2g}"), usual), solved=True)

    def _solutions(self, name: str, typed: Values) -> Iterator[tuple[list[str], Values]]:
        """Yields own answers, with values that they imply for what `name` is computed from."""
        sources = [source for source in typed if self._is_off(source)][-_MOST_SOURCES:]
        unknowns = {source: self._unknowns(source, name) for source in sources}
        for source in reversed(sources):
            for unknown in unknowns[source]:
                yield from (([source], {unknown: v}) for v in self._solved_for(source, unknown))
        # Several at once, each for a quantity that only it rests on.
        each = {}
        for source in sources:
            others = [other for other in sources if other != source]
            taken = set(others).union(*(self._graph.ancestors[other] for other in others))
            private = next((u for u in unknowns[source] if u not in taken), None)
            if private and (values := self._solved_for(source, private)):
                each[private] = values[0]
        if len(each) > 1:
            yield sources, each

    def _is_off(self, name: str) -> bool:
        rule = self._graph.answers[name].rule
        if self._attempt.judged[name].verdict is Verdict.CORRECT and not (
            isinstance(rule, ExprRule) and not rule.expr.is_Add
        ):
            return False  # Solving a sum would blame all of a fair rounding on one term.
        usual = self._estimates.usual[name]
        return not all(seen.fits(usual, Fit.AS_TYPED) for seen in self._estimates.seen(name))

    def _unknowns(self, source: str, name: str) -> list[str]:
        """What both answers are computed from, unless `name` has it through `source` alone."""
        shared = self._estimator(source).inputs & self._estimates.estimator(name, [source]).inputs
        return [each for each in reversed(self._graph.quantities) if each in shared - {source}]

    def _estimator(self, name: str) -> Estimator:
        return self._estimates.estimator(name, self._estimates.departed(name))

    def _solved_for(self, name: str, unknown: str) -> list[Any]:
        """The values of `unknown` with which the student's answer to `name` is right."""
        if (name, unknown) not in self._implied:
            estimator, numbers = self._estimator(name), self._estimates.seen(name)

            def result(value: Any) -> Any:
                return estimator({unknown: value}, {})

            start = estimator.values[unknown]
            off = [s for s in numbers if not s.fits(estimator.values[name], Fit.AS_TYPED)]
            is_share = self._is_share(self._graph.quantities[unknown])
            is_solvable = off and _is_real(start) and not np.iscomplexobj(off[0].value)
            values = _candidates(result, start, off, is_share) if is_solvable else []
            fit = Fit.AS_TYPED if len(numbers) == 1 else Fit.ROUNDED
            self._implied[name, unknown] = [
                value
                for value, estimate in ((value, result(value)) for value in values)
                if all(seen.fits(estimate, fit) for seen in numbers)
            ][:_MOST_ITEMS]
        return self._implied[name, unknown]

    def _is_share(self, quantity: Quantity) -> bool:
        kind = self._attempt.key.step_kinds.get(quantity.name)
        return quantity.percent or (kind is not None and isinstance(cell_kind(kind), Probability))


def _is_real(estimate: Any) -> bool:
    return is_rough(estimate) and not np.iscomplexobj(estimate)


def _is_far(one: Any, other: Any) -> bool:
    return bool(np.any(one > _FARTHEST * other) or np.any(other > _FARTHEST * one))


def _candidates(
    result: Callable[[Any], Any], start: Any, off: list[Seen], is_share: bool
) -> list[Any]:
    if not start.ndim:
        root = root_of(result, float(start), off[0], is_share)
        if not start.is_integer():
            return [np.float64(root)] if root else []
        # A function may take whole numbers only.
        return [np.float64(v) for v in (round(root), root) if v] or _neighbours(start)
    if start.ndim > 1:
        return []

    def with_item(items: Any, place: int, seen: Seen) -> Any:
        def others(item: float) -> Any:
            return np.where(np.arange(len(items)) == place, item, items)

        root = root_of(lambda item: result(others(item)), float(items[place]), seen, is_share)
        return others(root) if root else items

    if getattr(result(start), "shape", None) == start.shape:  # a table, cell by cell
        for seen in off:
            start = with_item(start, seen.place, seen)
        return [start]
    places = range(len(start) if len(start) <= _MOST_ITEMS else 0)
    return [with_item(start, place, off[0]) for place in places]


def _neighbours(usual: Any) -> list[Any]:
    is_whole = _is_real(usual) and not usual.ndim and usual.is_integer()
    return [usual + offset for offset in _NEIGHBOURS] if is_whole else []


def _words(step: Derived, value: Any, right: Any, lang: Lang) -> Words:
    def as_text(numbers: Any) -> str:
        is_share = isinstance(step.kind, Probability)
        printed = map_items(partial(rounded, probability=is_share, percent=step.percent), numbers)
        return with_unit(printed, step.unit, lang)

    deed = _USED[lang].format(label(step, lang), as_text(from_function(value)))
    general = _WRONG_VALUE[lang].format(label(step, lang))
    return Words(deed, _RIGHT[lang].format(as_text(right)), general)
