"""Faults that no single variant shows: draws that change, and rules that never give a value."""

from collections.abc import Iterator, Sequence

from tvex.authoring.exercise import Exercise
from tvex.graph.blame import blamed
from tvex.graph.quantities import NamedMistake, Way
from tvex.graph.rules import Rule
from tvex.graph.values import is_numeric
from tvex.variants.variant import Variant


def faults(exercise: Exercise, course: Variant, seeded: Sequence[Variant]) -> Iterator[str]:
    """`seeded` are the variants of the seeds 1, 2, …"""
    graph = exercise.script.graph
    pairs = [(v.given, exercise.variant(seed).given) for seed, v in enumerate(seeded[:3], 1)]
    for given in graph.givens:
        if any(first[given.name] != again[given.name] for first, again in pairs):
            yield (
                f"{given.origin}: one seed draws different values of {given.name}; "
                "take all randomness from the parameter rng, as in `lambda rng: rng.integer(1, 9)`"
            )
            break
    for given in graph.givens if seeded else ():
        own, drawn = course.given[given.name], seeded[0].given[given.name]
        if isinstance(own, list) != isinstance(drawn, list) and is_numeric([own, drawn]):
            yield (
                f"{given.origin}: {given.name} is {own} for the course, but {drawn} when drawn; "
                "make both lists, or neither"
            )
    for answer in graph.answers.values():
        if answer.points < 0:
            yield f"{answer.origin}: the points are negative; give a number that is not"
    for step in graph.derived:
        for mistake in step.mistakes:
            if not 0 <= mistake.credit <= 1:
                yield f"{mistake.origin}: {mistake.credit} is no credit; give a share from 0 to 1"
        others: list[NamedMistake | Way] = [*step.mistakes, *step.ways]
        for other in others:
            errors = [_error_of(other.rule, variant) for variant in (course, *seeded)]
            if errors[0] and all(errors):
                yield str(
                    blamed(errors[0], other.origin, f"another way to {step.name} always fails")
                )


def _error_of(rule: Rule, variant: Variant) -> Exception | None:
    try:
        rule(variant.key.values)
    except (ArithmeticError, ValueError):
        return None  # A mistake may lead to no value, or not apply to these givens.
    except Exception as error:
        return error
    return None
