"""The bundled course, overlaid with a lecturer's own folder if there is one."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tvex import BUNDLED
from tvex.course.finding import GRADEBOOK_FILE, UNFINISHED_MOVES
from tvex.course.finding import SETTINGS_FILE as SETTINGS_FILE
from tvex.course.library import Library
from tvex.course.settings import RULES, Settings, checked_settings, parse_table, read_bytes
from tvex.errors import InputError
from tvex.text import Text, as_text

if TYPE_CHECKING:
    from tvex.authoring.exercise import Exercise
    from tvex.marking.rules import MarkingRules

_SHEET_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}")
_EXAM = Text("Klausur", "Exam")


@dataclass(frozen=True)
class Listing:
    exercise: str
    number: str  # as printed
    topic: Text | None = None


@dataclass(frozen=True)
class SheetPlan:
    name: str
    title: Text
    subtitle: Text
    listings: tuple[Listing, ...]
    deadline: datetime | None = None

    @property
    def exercises(self) -> list[str]:
        return [listing.exercise for listing in self.listings]

    def only(self, wanted: Iterable[str]) -> "SheetPlan":
        names = dict.fromkeys(wanted)
        if not names:
            raise InputError("name at least one exercise, such as 2.4")
        present = self.exercises
        if strangers := [name for name in names if name not in present]:
            raise InputError(
                f"sheet {self.name} has no exercise {strangers[0]}; it has {', '.join(present)}"
            )
        return replace(self, listings=tuple(x for x in self.listings if x.exercise in names))


class Course:
    def __init__(self, folder: Path | None = None, table: dict[str, Any] | None = None) -> None:
        """Only a folder with a `course.toml` is a course folder; elsewhere nothing is loaded.

        `table` stands in for what that file holds.
        """
        self.folder = (folder or Path.cwd()).absolute()
        self._file = self.folder / SETTINGS_FILE
        self.libraries = [Library(BUNDLED / "exercises")]
        self.template_dirs: list[Path] = []
        self.settings = Settings()
        self.is_own = table is not None or self._file.exists()
        self.table = self._read() if table is None else table  # the settings, as they are written
        if self.is_own:
            self.settings = checked_settings(self._file, self.table)
            self.libraries.append(Library(self.folder / "exercises"))
            self.template_dirs.append(self.folder / "templates")
            self._check_names()

    def refresh(self) -> None:
        """Takes the term, time zone, sheets' entries and platforms as `course.toml` has them now.

        All else stays as it was loaded, because marks rest on it.
        """
        if (table := self._read()) != self.table:
            if not table:  # Without it, all deadlines would vanish.
                raise InputError(f"{self._file}: the file is gone or empty; put it back")
            now = Course(self.folder, table).settings
            taken = {name: getattr(now, name) for name in ("term", "timezone", "sheets", "lti")}
            self.settings = self.settings.model_copy(update=taken)
            self.table = table

    def _read(self) -> dict[str, Any]:
        if (self.folder / UNFINISHED_MOVES).exists():
            raise InputError("a change of the term was interrupted; `tvex term new` finishes it")
        return parse_table(self._file, read_bytes(self._file)) if self._file.exists() else {}

    @cached_property
    def _sources(self) -> dict[str, Library]:
        return {name: library for library in self.libraries for name in library.files}

    @property
    def exercise_ids(self) -> list[str]:
        return list(self._sources)

    def exercise(self, exercise_id: str) -> "Exercise":
        if exercise_id not in self._sources:
            self.libraries[-1].check_not_meant(exercise_id)
            raise InputError(f"there is no exercise {exercise_id}; `tvex list` shows what exists")
        return self._sources[exercise_id].exercise(exercise_id)

    @cached_property
    def _numbered(self) -> dict[str, list[str]]:
        sheets: dict[str, list[str]] = {}
        numbered = (name for name in self._sources if "." in name)
        for name in sorted(numbered, key=lambda name: [int(part) for part in name.split(".")]):
            sheets.setdefault(name.partition(".")[0], []).append(name)
        return sheets

    @property
    def sheet_names(self) -> list[str]:
        return list(dict.fromkeys([*self._numbered, *self.settings.sheets]))

    def sheet(self, name: str) -> SheetPlan:
        if name not in self.sheet_names:
            raise InputError(
                f"the course has no exercises for a sheet {name}; "
                f"its sheets are {', '.join(self.sheet_names)}"
            )
        plan = self._bundled_plan(name)
        if own := self.settings.sheets.get(name):
            if own.exercises is not None:
                plan = self._own_plan(plan, own.exercises)
            plan = replace(plan, title=own.title or (_EXAM if own.exam else plan.title))
        return replace(plan, deadline=self.settings.deadline(name))

    def listed(self, sheet: str) -> list[str]:
        """Returns the exercises that the sheet has today, if any. It loads none of them."""
        own = self.settings.sheets.get(sheet)
        return own.exercises if own and own.exercises else self._numbered.get(sheet, [])

    def check_rules(self, issued: Mapping[str, SheetPlan]) -> None:
        """Raises if `void` or `full_marks` names an exercise that is not on its sheet."""
        for name, sheet in self.settings.sheets.items():
            present = issued[name].exercises if name in issued else self.listed(name)
            for rule in RULES:
                if strangers := [each for each in getattr(sheet, rule) if each not in present]:
                    raise InputError(
                        f"{self._file}: sheets.{name}.{rule}: sheet {name} has no exercise "
                        f"{strangers[0]}; it has {', '.join(present)}"
                        + (", as it was issued" if name in issued else "")
                    )

    def resolve(self, name: str) -> list[str]:
        """Returns the IDs of the exercises that `name` stands for, be it an exercise or a sheet."""
        if name in self._sources or "." in name:
            return [self.exercise(name).script.id]
        if name not in self.sheet_names:
            self.libraries[-1].check_not_meant(name)
        return [listing.exercise for listing in self.sheet(name).listings]

    def rules(self, exercise_id: str) -> "MarkingRules":
        from tvex.marking.rules import MarkingRules

        own = self.settings.exercises.get(exercise_id)
        if own is None:
            return MarkingRules(self.settings.tolerance)
        answers = self.exercise(exercise_id).script.graph.answers
        if strangers := own.answers.keys() - answers.keys():
            raise InputError(
                f'{self._file}: exercises."{exercise_id}".answers: there is no answer '
                f"{min(strangers)}; the exercise has {', '.join(answers)}"
            )
        return MarkingRules(
            self.settings.tolerance,
            own.tolerance,
            own.points,
            {name: a.tolerance for name, a in own.answers.items() if a.tolerance},
            {name: a.points for name, a in own.answers.items() if a.points is not None},
        )

    def _bundled_plan(self, name: str) -> SheetPlan:
        modules = (library.sheet_module(name) for library in reversed(self.libraries))
        module = next(filter(None, modules), None)
        topics = getattr(module, "TOPICS", {})
        listings = []
        for exercise in self._numbered.get(name, []):
            starts = [first for first in topics if first <= int(exercise.partition(".")[2])]
            listings.append(
                Listing(exercise, exercise, as_text(topics[max(starts)]) if starts else None)
            )
        title = Text(f"Übungsblatt {name}", f"Exercise sheet {name}")
        return SheetPlan(name, title, as_text(getattr(module, "TITLE", "")), tuple(listings))

    def _own_plan(self, bundled: SheetPlan, exercises: Sequence[str]) -> SheetPlan:
        """A pick from one bundled sheet keeps its numbers; any other mix counts from one."""
        known = {listing.exercise: listing for listing in bundled.listings}
        if set(exercises) <= known.keys():
            return replace(bundled, listings=tuple(known[name] for name in exercises))
        listings = tuple(Listing(name, str(place)) for place, name in enumerate(exercises, 1))
        return replace(bundled, subtitle=Text("", ""), listings=listings)

    def _check_names(self) -> None:
        for name, sheet in self.settings.sheets.items():
            place = f"{self._file}: sheets.{name}"
            if not _SHEET_NAME.fullmatch(name):
                raise InputError(f"{place}: name a sheet with letters, digits, - and _ only")
            if not (self._numbered.get(name) if sheet.exercises is None else sheet.exercises):
                raise InputError(
                    f'{place}: list its exercises, as in exercises = ["2.4", "2.6"]'
                    + self._if_issued(name, "list them again", ["ID"])
                )
            listed = sheet.exercises or []
            self._check_exercises(listed, f"{place}.exercises", name)
            if twice := [exercise for exercise in listed if listed.count(exercise) > 1]:
                raise InputError(f"{place}.exercises: {twice[0]} is listed twice")
        self._check_exercises(self.settings.exercises, f"{self._file}: exercises", "NAME")
        if not self._has_gradebook:  # Otherwise the classroom does, which knows what was issued.
            self.check_rules({})

    def _check_exercises(self, names: Iterable[str], place: str, sheet: str) -> None:
        if strangers := [name for name in names if name not in self._sources]:
            self.libraries[-1].check_not_meant(strangers[0])
            advice = self._if_issued(sheet, "put its file back", strangers[:1])
            raise InputError(f"{place}: there is no exercise {strangers[0]}{advice}")

    @property
    def _has_gradebook(self) -> bool:
        return (self.folder / GRADEBOOK_FILE).exists()

    def _if_issued(self, sheet: str, remedy: str, exercises: Sequence[str]) -> str:
        advice = f". If it was issued, {remedy}. {instead_of_removing(sheet, exercises)}"
        return advice if self._has_gradebook else ""


def instead_of_removing(sheet: str, exercises: Sequence[str]) -> str:
    """Returns the advice for someone who wants issued exercises not to count."""
    listed = ", ".join(f'"{exercise}"' for exercise in exercises)
    return (
        f"`void = [{listed}]` under `[sheets.{sheet}]` in course.toml counts an exercise for "
        f"nobody; `tvex withdraw --sheet {sheet}` takes back a sheet that nobody has handed in."
    )
