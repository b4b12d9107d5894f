"""Why a draw would be unfair to mark."""

from tvex.graph.solving import UNDEFINED, mistaken_routes, recompute
from tvex.marking.key import Key


def unfairness(key: Key) -> str:
    """The reason to refuse the draw, or an empty string."""
    graph = key.script.graph
    for name, kind in key.kinds.items():
        if not kind.automatic:
            continue
        target = key.target(name)
        if not kind.is_possible(target.key):
            return f"{name} has an impossible value"
        if not all(kind.accepts(way, target) for way in target.ways):
            return f"rounded or tabled intermediate results move {name} by more than 5 %"
    for quantity, _, route in mistaken_routes(graph):
        results = recompute(graph, key.values, {}, route)
        # Further on, a mistake may fade; it has to show in the first answer that it reaches.
        name = next((name for name in graph.answers if name in results), None)
        if name is None or results[name] is UNDEFINED:
            continue
        if key.kinds[name].accepts(results[name], key.target(name)):
            return f"a named mistake in {quantity.name} gives the right {name}"
    return ""
