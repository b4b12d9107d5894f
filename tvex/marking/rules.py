"""Points and tolerances, where a course departs from what the author set."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from tvex.graph.script import Script
from tvex.kinds.base import DEFAULT_TOLERANCE, Tolerance


class Source(Enum):
    """Where a tolerance is set: in `course.toml`, or in the exercise's file."""

    COURSE_ANSWER = auto()
    COURSE_EXERCISE = auto()
    ANSWER = auto()
    EXERCISE = auto()
    COURSE = auto()


@dataclass(frozen=True)
class MarkingRules:
    course_tolerance: Tolerance = DEFAULT_TOLERANCE
    tolerance: Tolerance | None = None
    points: float | None = None  # of the whole exercise; its answers keep their proportions
    answer_tolerances: Mapping[str, Tolerance] = field(default_factory=dict)
    answer_points: Mapping[str, float] = field(default_factory=dict)

    def tolerance_of(self, script: Script, name: str) -> Tolerance:
        """Returns the tolerance of the answer `name`.

        The most specific setting counts, and the course's file before the author's.
        """
        source, own = self.tolerance_setting(script, name)
        return replace(own, strict=True) if source is not Source.COURSE and _is_tight(own) else own

    def tolerance_setting(self, script: Script, name: str) -> tuple[Source, Tolerance]:
        """Returns where the tolerance of the answer `name` is set, and to what."""
        settings = {
            Source.COURSE_ANSWER: self.answer_tolerances.get(name),
            Source.COURSE_EXERCISE: self.tolerance,
            Source.ANSWER: script.graph.answers[name].tolerance,
            Source.EXERCISE: script.tolerance,
        }
        found = ((source, own) for source, own in settings.items() if own)
        return next(found, (Source.COURSE, self.course_tolerance))

    def points_of(self, script: Script) -> dict[str, float]:
        points = {
            name: float(self.answer_points.get(name, answer.points))
            for name, answer in script.graph.answers.items()
        }
        total = sum(points.values())
        scale = self.points / total if self.points is not None and total else 1
        return {name: share * scale for name, share in points.items()}


def _is_tight(tolerance: Tolerance) -> bool:
    """Whoever sets an absolute tolerance, or one below the default, means just that."""
    if tolerance.relative is None:
        return tolerance.absolute is not None
    return tolerance.relative < (DEFAULT_TOLERANCE.relative or 0)
