"""The ways in which a student may have come from their earlier answers to a later one."""

from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import product

from tvex.graph.quantities import Graph
from tvex.graph.solving import Route, detours, named_ways
from tvex.graph.values import Values, alike
from tvex.marking.attempt import Attempt
from tvex.marking.key import Key
from tvex.marking.slips import Rules, Slip


def own_keys(attempt: Attempt, name: str, slip: Slip | None = None) -> Iterator[Key]:
    """Yields the key of `name` on each route once, with `slip` made on it; never the key itself."""
    key, graph, earlier = attempt.key, attempt.graph, attempt.earlier(name)
    typed = attempt.own_values(name)
    errors = {source: value for source, value in typed.items() if earlier[source].credit < 1}
    # They go on with every value as typed, or with the calculator's digits after an error or a
    # slip, or past one error.
    starts = [*([{}] if slip else []), typed, errors, *(_without(errors, e) for e in errors)]
    tried = []
    # Two formulas that agree on the right values may part on wrong ones.
    for way, values in product(all_ways(graph, name), starts):
        rules = {**way, **slip.rules} if slip else way
        own = {source: values[source] for source in used(graph, name, values, rules)}
        departs = slip or not all(alike(value, key.values[source]) for source, value in own.items())
        if departs and (own, way) not in tried:
            tried.append((own, way))
            start, route = slip.on(own, way, name) if slip else (own, Route(way))
            own_key = key.going_on_from(start, route, name)
            own_key.is_misread = bool(slip and slip.is_misreading)
            yield own_key


@lru_cache(maxsize=4096)
def all_ways(graph: Graph, name: str) -> list[Rules]:
    steps = graph.leading_to(name)
    return [{}, *named_ways(steps), *detours(steps)]


def used(graph: Graph, name: str, answered: Collection[str], rules: Rules) -> list[str]:
    """Returns the nearest of the `answered` quantities on each path that leads to `name`."""
    needed, nearest = {name}, []
    for step in reversed(graph.derived):
        if step.name in needed and step.name in answered:
            nearest.append(step.name)
        elif step.name in needed:
            inputs = rules.get(step.name, step.rule).inputs
            needed.update(inputs, step.rule.inputs if step.name in inputs else ())
    return nearest


def _without(values: Values, name: str) -> Values:
    return {source: value for source, value in values.items() if source != name}
