"""Why a draw would be unfair to mark."""

from collections.abc import Iterator
from typing import Any

from tvex.graph.solving import UNDEFINED, mistaken_routes, recompute
from tvex.marking.key import Key


def unfairness(key: Key) -> str:
    """The reason to refuse the draw, or an empty string."""
    for name, kind in key.kinds.items():
        if not kind.automatic:
            continue
        target = key.target(name)
        if not kind.is_possible(target.key):
            return f"{name} has an impossible value"
        if not all(kind.accepts(way, target) for way in key.by_other_ways(name)):
            return f"rounded or tabled intermediate results move {name} too far"
    for step, name, value in first_effects(key):
        if key.kinds[name].accepts(value, key.target(name)):
            return f"a named mistake in {step} gives the right {name}"
    return ""


def first_effects(key: Key) -> Iterator[tuple[str, str, Any]]:
    """For each named mistake its step, the first answer that it reaches, and its value there.

    Further on a mistake may fade, but there it has to show.
    """
    graph = key.script.graph
    for quantity, _, route in mistaken_routes(graph):
        results = recompute(graph, key.values, {}, route)
        name = next((name for name in graph.answers if name in results), "")
        if name and results[name] is not UNDEFINED:
            yield quantity.name, name, results[name]
