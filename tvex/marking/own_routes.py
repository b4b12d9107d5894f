"""The ways in which a student may have come from their earlier answers to a later one."""

from collections.abc import Collection, Iterator, Mapping
from itertools import product
from typing import Any, TypeAlias

from tvex.document.markup import plain_text
from tvex.graph.quantities import Graph
from tvex.graph.rules import Rule
from tvex.graph.solving import detours, mistaken_routes, named_ways
from tvex.graph.values import Values
from tvex.kinds.verdicts import Judgement
from tvex.marking.key import Key
from tvex.text import Lang

Rules: TypeAlias = Mapping[str, Rule]  # in place of the steps' own


def own_routes(
    key: Key, name: str, earlier: Mapping[str, Judgement], lang: Lang
) -> Iterator[tuple[Values, Rules]]:
    """Own values with the rules to go on by; each pair once, and none that is the key's."""
    graph = key.script.graph
    typed = {
        source: _completed(judged.value, key.values[source])
        for source, judged in earlier.items()
        if judged.value is not None
    }
    errors = {source: value for source, value in typed.items() if earlier[source].credit < 1}
    # Two formulas that agree on the right values may part on wrong ones.
    ways = all_ways(graph, name)
    tried = []
    # They go on with every value as typed, or with the calculator's digits after an error, or
    # from an earlier error past a later one.
    past_one = [_without(errors, e) for e in errors if not graph.ancestors[e].isdisjoint(errors)]
    for mistake, way, values in product(
        [{}, *_charged_mistakes(key, name, earlier, lang)], ways, [typed, errors, *past_one]
    ):
        rules = {**way, **mistake}
        own = {source: values[source] for source in used(graph, name, values, rules)}
        departs = mistake or any(value != key.values[source] for source, value in own.items())
        if departs and (own, rules) not in tried:
            tried.append((own, rules))
            yield own, rules


def all_ways(graph: Graph, name: str) -> list[Rules]:
    steps = graph.leading_to(name)
    return [{}, *named_ways(steps), *detours(steps)]


def used(graph: Graph, name: str, answered: Collection[str], rules: Rules) -> list[str]:
    """The nearest of the `answered` quantities on each path that leads to `name`."""
    needed, nearest = {name}, []
    for step in reversed(graph.derived):
        if step.name in needed and step.name in answered:
            nearest.append(step.name)
        elif step.name in needed:
            needed.update(rules.get(step.name, step.rule).inputs)
    return nearest


def _charged_mistakes(
    key: Key, name: str, earlier: Mapping[str, Judgement], lang: Lang
) -> Iterator[Rules]:
    """Mistakes in a step that is not asked for, which have cost points in an earlier answer."""
    graph = key.script.graph
    for step, mistake, route in mistaken_routes(graph):
        if step.name in graph.ancestors[name] and step.name not in graph.answers:
            advice = plain_text(mistake.advice[lang])
            if any(
                step.name in graph.ancestors[source] and advice in judged.message
                for source, judged in earlier.items()
            ):
                yield route.rules


def _without(values: Values, name: str) -> Values:
    return {source: value for source, value in values.items() if source != name}


def _completed(own: Any, key: Any) -> Any:
    """Cells that were left blank take the key's value."""
    if isinstance(own, list) and isinstance(key, list) and len(own) == len(key):
        return [_completed(*pair) for pair in zip(own, key, strict=True)]
    return key if own is None else own
