"""A sheet's marks and their sums."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tvex.kinds.verdicts import Verdict
from tvex.marking.marks import Mark


@dataclass(frozen=True)
class Graded:
    file: str
    student: str | None
    sheet: str
    marks: Sequence[Mark]
    notes: Sequence[str] = ()

    @cached_property
    def points(self) -> float:
        return round(sum(mark.points for mark in self.marks), 2)

    @cached_property
    def max_points(self) -> float:
        return round(sum(mark.max_points for mark in self.marks), 2)

    @cached_property
    def open_points(self) -> float:
        return round(sum(m.max_points for m in self.marks if m.verdict is Verdict.REVIEW), 2)

    def as_json(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "student": self.student,
            "sheet": self.sheet,
            "points": self.points,
            "max_points": self.max_points,
            "open_points": self.open_points,
            "notes": list(self.notes),
            "answers": [
                {name: value for name, value in vars(mark).items() if name != "causes"}
                for mark in self.marks
            ],
        }
