"""The solutions of a statement in one variable, and where those of two statements differ."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from tvex.kinds.base import Tolerance
from tvex.kinds.solutions.effort import spend
from tvex.kinds.solutions.ranges import Range
from tvex.kinds.solutions.roundings import Closeness, closeness
from tvex.kinds.solutions.terms import parts
from tvex.kinds.solutions.zeros import (
    Edge,
    EndlessError,
    Solutions,
    merged,
    sharp,
    shortest,
    solve,
)
from tvex.reading.statements import Comparison, Statement, comparisons


class Mismatch(NamedTuple):
    point: dict[str, float]
    solves_key: bool  # and so not the answer; otherwise it is the other way round
    is_edge: bool = False  # the two differ only in whether edges belong
    is_near: bool = False  # by no rounding, but too little to call the answer wrong


def solutions(statement: Statement, within: Range) -> Solutions:
    """Returns the solutions of a statement in floats, with no edge that changes nothing.

    Whole numbers come as open stretches that reach half a step beyond them.
    """
    if within.is_whole and any(map(_alternates, comparisons(statement))):
        raise EndlessError
    ends = [sharp(end) for end in (within.low, within.high) if math.isfinite(end)]
    inside = [within.low < shortest(low, high) < within.high for low, high in _stretches(ends)]
    domain = Solutions(ends, [False] * len(ends), inside)
    found = _combined([_solved(statement, within), domain], all)
    return _whole(found) if within.is_whole else found


def _alternates(comparison: Comparison) -> bool:
    """(-1)ⁿ has values only at whole numbers."""
    powers = (part.operands for part in parts(comparison.left) if part.operation == "raise_to")
    return any(base.operation == "number" and base.value < 0 for base, _ in powers)


def _solved(statement: Statement, within: Range) -> Solutions:
    if isinstance(statement, Comparison):
        return solve(statement, within.name, within.low, within.high)
    rules: dict[str, Callable[[list[bool]], bool]] = {
        "and": all,
        "or": any,
        "not": lambda truths: not truths[0],
    }
    return _combined([_solved(part, within) for part in statement.parts], rules[statement.joint])


def _stretches(edges: Sequence[Edge]) -> Iterator[tuple[float, float]]:
    lows = [-math.inf, *(edge.at for edge in edges)]
    return zip(lows, [*lows[1:], math.inf], strict=True)


def _combined(sets: Sequence[Solutions], rule: Callable[[list[bool]], bool]) -> Solutions:
    edges = merged(edge for each in sets for edge in each.edges)
    spend(10 + 6 * len(edges) * len(sets))
    found = Solutions([], [], [rule([each.between[0] for each in sets])])
    for edge in edges:
        on = rule([each.holds_at(edge) for each in sets])
        after = rule([each.holds_after(edge) for each in sets])
        if not found.between[-1] == on == after:
            found.edges.append(edge)
            found.on.append(on)
            found.between.append(after)
    return found


def _whole(found: Solutions) -> Solutions:
    def holds(number: float) -> bool:
        return found.holds_at(Edge(number, 0))

    near = sorted({math.floor(edge.at) + step for edge in found.edges for step in (-1, 0, 1)})
    steps = [number for number in near if holds(number) != holds(number + 1)]
    between = [False, *(holds(number + 1) for number in steps)]
    return Solutions([Edge(number + 0.5, 0) for number in steps], [False] * len(steps), between)


def mismatch(
    key: Solutions, typed: Solutions, within: Range, by: Tolerance, *, exact: bool
) -> Mismatch | None:
    """Returns a point that solves only one of the two, or None if there is none but by rounding."""

    def differing(least: Closeness) -> Mismatch | None:
        def stands_for(at: float, right: float, gap: float) -> bool:
            return closeness(at, right, by, gap, exact=exact) >= least

        return _differing(key, _unrounded(typed, key, within, stands_for), within)

    if within.is_whole:
        return _differing(key, typed, within)
    found = differing(Closeness.SAME)
    return found._replace(is_near=True) if found and not differing(Closeness.NEAR) else found


def _unrounded(
    typed: Solutions,
    key: Solutions,
    within: Range,
    stands_for: Callable[[float, float, float], bool],
) -> Solutions:
    """Moves each typed edge onto the edge of the key or the domain that it stands for."""
    ends = [sharp(end) for end in (within.low, within.high) if math.isfinite(end)]
    marks = merged([*key.edges, *ends])
    edges = list(typed.edges)
    for place, mark in enumerate(marks if edges else ()):
        spend(5 + len(edges))
        index = min(range(len(edges)), key=lambda each: abs(typed.edges[each].at - mark.at))
        beside = [*marks[max(place - 1, 0) : place], *marks[place + 1 : place + 2]]
        gap = min((abs(other.at - mark.at) for other in beside), default=math.inf)
        if stands_for(typed.edges[index].at, mark.at, gap):
            edges[index] = mark
    on = [holds and edge not in ends for edge, holds in zip(edges, typed.on, strict=True)]
    return Solutions(edges, on, typed.between)


def _differing(key: Solutions, typed: Solutions, within: Range) -> Mismatch | None:
    differing = _combined([key, typed], lambda truths: truths[0] != truths[1])
    stretches = zip(_stretches(differing.edges), differing.between, strict=True)
    points = [
        shortest(*((low, high) if not within.is_whole else (low, min(high, low + 1))))
        for (low, high), differs in stretches
        if differs
    ]
    edges = [edge for edge, differs in zip(differing.edges, differing.on, strict=True) if differs]
    if not points and not edges:
        return None
    at = Edge(min(points, key=lambda at: (len(f"{abs(at):g}"), abs(at))), 0) if points else edges[0]
    is_edge = not points and key.holds_after(at) != key.holds_before(at)
    return Mismatch({within.name: at.at}, key.holds_at(at), is_edge)
