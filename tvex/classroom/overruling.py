"""Points that do not come from the answers: void exercises, full marks and set points."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from tvex.classroom.exceptions import WHOLE_SHEET, SetPoints
from tvex.classroom.flag_rulings import COPIED
from tvex.compose.overruled import EXERCISE_POINTS, FULL_MARKS, SHEET_POINTS, VOID
from tvex.course.course import Course
from tvex.kinds.verdicts import Verdict
from tvex.marking.marks import Mark
from tvex.text import Lang, Text

_VOID = Text("Diese Aufgabe wird für niemanden gewertet.", "This exercise counts for nobody.")
_FULL = Text(
    "Alle, die abgegeben haben, erhalten hier die volle Punktzahl.",
    "All who handed in get full points here.",
)


@dataclass(frozen=True)
class Overruling:
    """What overrules the marks of one student's sheet."""

    void: Collection[str]
    full_marks: Collection[str]
    points: Mapping[str, SetPoints]  # by exercise, or `WHOLE_SHEET`

    def __bool__(self) -> bool:
        return bool(self.void or self.full_marks or self.points)

    @property
    def whole(self) -> SetPoints | None:
        return self.points.get(WHOLE_SHEET)

    @cached_property
    def in_force(self) -> Mapping[str, SetPoints]:
        """Returns the set points that count: those of the whole sheet, if it has any."""
        if self.whole:
            return {WHOLE_SHEET: self.whole}
        return {name: each for name, each in self.points.items() if name not in self.void}

    def covers(self, exercise: str) -> bool:
        return bool(self.whole) or any(
            exercise in names for names in (self.void, self.full_marks, self.points)
        )

    def applied(self, mark: Mark, marks: Sequence[Mark], lang: Lang) -> Mark:
        """Returns the mark that counts. Set points are shared out among all the `marks`."""
        if mark.exercise in self.void:
            return _changed(mark, Verdict.BLANK, VOID, _VOID[lang], 0.0, 0.0)
        if mark.exercise in self.full_marks and mark.reason != COPIED:
            most = mark.max_points
            mark = _changed(mark, Verdict.CORRECT, FULL_MARKS, _FULL[lang], most, most)
        if self.whole:
            most = sum(each.max_points for each in marks if each.exercise not in self.void)
            return _shared(mark, SHEET_POINTS, self.whole.points, most)
        if given := self.points.get(mark.exercise):
            most = sum(each.max_points for each in marks if each.exercise == mark.exercise)
            return _shared(mark, EXERCISE_POINTS, given.points, most)
        return mark

    def without_a_file(self, max_points: float, most_of: Callable[[str], float]) -> float:
        """Returns the points that were set, none above its maximum."""
        capped = (
            min(each.points, most_of(name) if name else max_points)
            for name, each in self.in_force.items()
        )
        return round(sum(capped, 0.0), 2)


def exercise_points(course: Course, exercise: str) -> float:
    return sum(course.rules(exercise).points_of(course.exercise(exercise).script).values())


def _changed(
    mark: Mark, verdict: Verdict, reason: str, message: str, points: float, most: float
) -> Mark:
    return replace(
        mark, verdict=verdict, reason=reason, message=message, points=points, max_points=most
    )


def _shared(mark: Mark, reason: str, points: float, most: float) -> Mark:
    """What tvex has found out about the answer stays, since it still helps the student."""
    share = min(points / most, 1) if most else 0
    if mark.verdict is Verdict.REVIEW:
        verdict = Verdict.CORRECT if share == 1 else Verdict.PARTIAL if share else Verdict.WRONG
        mark = replace(mark, verdict=verdict, message="")
    return replace(mark, reason=reason, points=round(share * mark.max_points, 6))
