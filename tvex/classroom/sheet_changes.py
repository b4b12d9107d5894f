"""Says how today's course differs from the sheets that were issued, and what to do about it."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from typing import Any

from tvex.classroom.records import Issue
from tvex.course.course import Course, SheetPlan, instead_of_removing
from tvex.course.settings import SheetSettings

_MOST_ADDED = 3


def removals(course: Course, issued: Iterable[SheetPlan]) -> Iterator[str]:
    """Yields a line for each issued sheet that has lost exercises, their files, or its entry."""
    for plan in issued:
        name, exercises = plan.name, plan.exercises
        entry = course.settings.sheets.get(name, SheetSettings())
        # One that is void or has full marks may leave the list: it has been dealt with.
        known = {*course.listed(name), *entry.void, *entry.full_marks}
        if gone := [each for each in exercises if each not in course.exercise_ids]:
            yield (
                f"Sheet {name} was issued with {', '.join(gone)}, whose file is gone. The marks "
                f"stay, but nothing can be marked or printed until it is back. "
                f"{instead_of_removing(name, gone)}"
            )
        elif name not in course.sheet_names:
            yield without_entry(plan)
        elif unlisted := [each for each in exercises if each not in known]:
            yield (
                f"Sheet {name} keeps the exercises it was issued with, so removing "
                f"{', '.join(unlisted)} from its list changes no points. "
                f"{instead_of_removing(name, [*entry.void, *unlisted])}"
            )


def without_entry(plan: SheetPlan) -> str:
    listed = ", ".join(f'"{exercise}"' for exercise in plan.exercises)
    return (
        f"Sheet {plan.name} was issued and still counts, but course.toml no longer has it. Put "
        f"back `[sheets.{plan.name}]` with `exercises = [{listed}]`. There, `void` counts an "
        "exercise for nobody, and `counts = false` leaves the sheet out of admission; "
        f"`tvex withdraw --sheet {plan.name}` takes back a sheet that nobody has handed in."
    )


def assumptions(course: Course, issues: Iterable[Issue]) -> list[tuple[str, str]]:
    """Returns the sheet and a remark for each exercise whose givens are not the issued ones.

    It loads the exercises.
    """
    from tvex.sheets.sheet import changed_givens

    shapes: dict[tuple[str, ...], tuple[str, Mapping[str, object]]] = {
        (issue.sheet, entry["id"], *entry["given"]): (issue.sheet, entry)
        for issue in issues
        for entry in issue.record["exercises"]
    }
    found = ((s, text) for s, entry in shapes.values() for text in changed_givens(course, [entry]))
    return list(dict.fromkeys(found))


def remarks_on_givens(course: Course, issues: Iterable[Issue]) -> list[str]:
    """Returns the `assumptions` as lines for a person."""
    return [f"Sheet {sheet}: {text}." for sheet, text in assumptions(course, issues)]


def earlier_forms(course: Course, exercise: str, given: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Returns the givens, and what a sheet that is marked on them may have printed.

    Such a sheet lacks the givens that were added later, which take their course values.
    """
    known = exercise in course.exercise_ids
    givens = course.exercise(exercise).script.graph.givens if known else ()
    usual = [each.name for each in givens if given.get(each.name) == each.course]
    added = (names for count in range(_MOST_ADDED + 1) for names in combinations(usual, count))
    return [{name: given[name] for name in given if name not in names} for names in added]
