"""Runs all the checks on exercises, several at a time."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from statistics import fmean

from tvex.checking import dimensions, marking, texts
from tvex.course.course import Course
from tvex.errors import TvexError
from tvex.graph.blame import blamed
from tvex.parallel import in_parallel
from tvex.variants.variant import Variant

MOST_COPIED = 0.25
# Drawing figures is slow, and markup differs little from seed to seed.
_SEEDS_TO_COMPOSE = 10
_SOURCES_TO_COPY = 3
# On fewer variants, chance alone can lift the copied share over the limit.
_SEEDS_TO_CONVICT = 200


@dataclass
class Report:
    exercise: str
    distinct: int = 0
    copied: float | None = None  # the share of the numeric points that copying earns
    exemption: str = ""
    # Each fault, with the seeds that show it; None is the course's own figures.
    faults: dict[str, list[int | None]] = field(default_factory=dict)

    def add(self, fault: str, *seeds: int | None) -> None:
        self.faults.setdefault(fault, []).extend(seeds)


def check_all(course: Course, exercises: Sequence[str], seeds: int) -> Iterator[Report]:
    return in_parallel(partial(_check_in, course.folder, seeds), exercises)


def _check_in(folder: Path, seeds: int, exercise_id: str) -> Report:
    return check(Course(folder), exercise_id, seeds)


def check(course: Course, exercise_id: str, seeds: int) -> Report:
    report = Report(exercise_id)
    try:
        exercise, rules = course.exercise(exercise_id), course.rules(exercise_id)
        original = exercise.variant().marked_by(rules)
    except TvexError as error:
        report.add(str(error))
        return report
    for fault in dimensions.clashes(exercise.script):
        report.add(fault)
    variants: list[Variant] = []
    for seed in (None, *range(1, seeds + 1)):
        try:
            variant = exercise.variant(seed).marked_by(rules)
            for fault in dict.fromkeys(_faults(variant, original, seed)):
                report.add(fault, seed)
        except Exception as error:
            told = error if isinstance(error, TvexError) else blamed(error, exercise.script.origin)
            report.add(str(told), seed)
            return report
        if seed is not None:
            variants.append(variant)
    report.exemption = exercise.script.copyable
    report.distinct = len({json.dumps(variant.given) for variant in variants})
    report.copied = _copied_share(variants)
    if _pays_to_copy(report) and seeds < _SEEDS_TO_CONVICT:
        more = range(seeds + 1, _SEEDS_TO_CONVICT + 1)
        report.copied = _copied_share(
            variants + [exercise.variant(s).marked_by(rules) for s in more]
        )
    if _pays_to_copy(report):
        report.add(
            f"another variant's numeric answers earn {report.copied:.0%} of their points; vary "
            "more figures, shift points to the first steps, or give a reason as `copyable`"
        )
    return report


def _faults(variant: Variant, original: Variant, seed: int | None) -> Iterator[str]:
    yield from texts.missing_translations(variant)
    yield from texts.options_alike(variant)
    if seed is None or seed <= _SEEDS_TO_COMPOSE:
        yield from texts.broken_markup(variant)
    yield from marking.right_answers_lose(variant)
    if seed is not None:  # The course's figures are what they are.
        yield from marking.degenerate_values(variant, original)
        yield from marking.accepted_ways_lose(variant)
        yield from marking.wrong_answers_pass(variant)


def _copied_share(variants: Sequence[Variant]) -> float | None:
    shares = [
        share
        for place, variant in enumerate(variants)
        for source in variants[max(0, place - _SOURCES_TO_COPY) : place]
        if (share := marking.copied_share(variant, source)) is not None
    ]
    return fmean(shares) if shares else None


def _pays_to_copy(report: Report) -> bool:
    return (report.copied or 0) > MOST_COPIED and not report.exemption
