"""Runs all the checks on exercises, several at a time."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from tvex.checking import degrees, dimensions, fair_marks, printing, rerun, surprises, texts, wiring
from tvex.checking.copying import MOST_COPIED, SEEDS_TO_CONVICT, Copied, copied_among, summed
from tvex.course.course import Course
from tvex.errors import TvexError
from tvex.graph.blame import blamed
from tvex.parallel import in_parallel
from tvex.variants.variant import Variant

# Drawing figures is slow, and markup differs little from seed to seed.
_SEEDS_TO_COMPOSE = 10
_MEND_UNITS = "check the formula and each unit=, and give a constant its unit with amount()"


@dataclass
class Report:
    exercise: str
    distinct: int = 0
    copied: Copied = field(default_factory=Copied)
    exemption: str = ""
    # Each fault, with the seeds that show it; None is the course's own givens.
    faults: dict[str, list[int | None]] = field(default_factory=dict)

    def add(self, fault: str, *seeds: int | None) -> None:
        self.faults.setdefault(fault, []).extend(seeds)


def check_all(course: Course, exercises: Sequence[str], seeds: int) -> Iterator[Report]:
    return in_parallel(partial(_check_in, course.folder, seeds), exercises)


def _check_in(folder: Path, seeds: int, exercise_id: str) -> Report:
    return check(Course(folder), exercise_id, seeds)


def check(course: Course, exercise_id: str, seeds: int, *, typeset: bool = True) -> Report:
    """Returns what is wrong with an exercise. Only one without other faults is typeset."""
    report = Report(exercise_id)
    try:
        exercise, rules = course.exercise(exercise_id), course.rules(exercise_id)
        original = exercise.variant().marked_by(rules)
    except TvexError as error:
        report.add(str(error))
        return report
    for clash in dimensions.clashes(exercise.script):
        report.add(clash if "; " in clash else f"{clash}; {_MEND_UNITS}")
    for fault in (*degrees.faults(exercise.script), *texts.misprints(exercise.script)):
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
    for fault in wiring.faults(exercise, original, variants[:_SEEDS_TO_COMPOSE]):
        report.add(fault)
    solved = [original, *variants]
    for fault in (*rerun.decided_early(exercise, solved), *surprises.faults(solved)):
        report.add(fault)
    report.exemption = exercise.script.copyable
    report.distinct = len({json.dumps(variant.given) for variant in variants})
    report.copied = copied_among(variants)
    if _pays_to_copy(report) and seeds < SEEDS_TO_CONVICT:
        report.copied = _copied_on_enough_seeds(course.folder, exercise_id)
    if _pays_to_copy(report):
        report.add(
            f"{exercise.script.origin}: another variant's numeric answers are right for "
            f"{report.copied.correct_share:.0%} of their points; vary more figures, "
            "or give a reason as `copyable`"
        )
    if typeset and not report.faults:
        _typeset(report, [original, *variants[:_SEEDS_TO_COMPOSE]], course)
    return report


def _typeset(report: Report, variants: Sequence[Variant], course: Course) -> None:
    try:
        for fault in printing.unprintable(variants, course.template_dirs):
            report.add(fault)
    except TvexError as error:
        report.add(str(error))


def check_sheet(course: Course, name: str, reports: Mapping[str, Report], seeds: int) -> Report:
    """Judges what copying earns on a whole sheet, from the `reports` on its exercises.

    Follow-through counts here. An exercise that is exempt or has faults of its own is left out.
    """
    listed = (reports[listing.exercise] for listing in course.sheet(name).listings)
    parts = {each.exercise: each.copied for each in listed if not (each.exemption or each.faults)}
    if summed(parts.values()).earned_share > MOST_COPIED and seeds < SEEDS_TO_CONVICT:
        again = in_parallel(partial(_copied_on_enough_seeds, course.folder), list(parts))
        parts = dict(zip(parts, again, strict=True))
    report = Report(name, copied=summed(parts.values()))
    if report.copied.earned_share > MOST_COPIED:
        worst = max(parts, key=lambda each: parts[each].earned - MOST_COPIED * parts[each].most)
        report.add(
            f"another variant's numeric answers earn {report.copied.earned_share:.0%} of their "
            f"points with follow-through, above all in {worst}; shift points to the first steps, "
            "add other exercises, or give a reason as `copyable`"
        )
    return report


def _faults(variant: Variant, original: Variant, seed: int | None) -> Iterator[str]:
    yield from texts.missing_translations(variant)
    yield from texts.options_alike(variant)
    yield from texts.factors_as_digits(variant)
    if seed is None or seed <= _SEEDS_TO_COMPOSE:
        yield from texts.broken_pages(variant)
    yield from fair_marks.right_answers_lose(variant)
    if seed is not None:  # The course's givens are what they are.
        yield from fair_marks.degenerate_values(variant, original)
        yield from fair_marks.accepted_ways_lose(variant)
        yield from fair_marks.wrong_answers_pass(variant)


def _copied_on_enough_seeds(folder: Path, exercise_id: str) -> Copied:
    course = Course(folder)
    exercise, rules = course.exercise(exercise_id), course.rules(exercise_id)
    seeds = range(1, SEEDS_TO_CONVICT + 1)
    return copied_among([exercise.variant(seed).marked_by(rules) for seed in seeds])


def _pays_to_copy(report: Report) -> bool:
    return report.copied.correct_share > MOST_COPIED and not report.exemption
