"""A course with its gradebook: what every step of the semester works on."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tvex.classroom import codes
from tvex.classroom.basis import Bases
from tvex.classroom.gradebook import Gradebook, GradebookError
from tvex.classroom.records import WITHDRAWN, Issue, IssuedSheet
from tvex.classroom.remembered import Remembered, other_term, take_note
from tvex.classroom.sheet_changes import removals, without_entry
from tvex.classroom.stand_ins import is_spare
from tvex.course.course import SETTINGS_FILE, Course, SheetPlan
from tvex.course.finding import ARCHIVE_FOLDER, archives
from tvex.errors import InputError, TvexError
from tvex.intake.roster import Student

# Reports and exceptions only read stored marks, and start a second sooner without the engine.
if TYPE_CHECKING:
    from tvex.sheets.documents import SheetDocuments
    from tvex.sheets.grading import SeedGrader
    from tvex.sheets.sheet import Sheet
    from tvex.typeset import Typesetter

_MOST_NAMED = 5
# Is told how many items are done, and of how many if that is known.
Progress = Callable[[int, int | None], None]
Stage = Callable[[str], AbstractContextManager[Progress]]  # opens a progress bar with this label


class OutdatedSheetError(InputError):
    """The code is of a sheet that was withdrawn, or of an earlier term."""


def no_progress(done: int, total: int | None) -> None:
    pass


class Classroom:
    """It holds no connection, so one object may serve many threads."""

    def __init__(self, course: Course) -> None:
        self.course = course
        self.book = Gradebook(course.folder)
        self._typesetters: dict[str, Typesetter] = {}
        self._bases = Bases(course)

    @classmethod
    def open(cls, course: Course) -> "Classroom":
        """Returns the course's classroom, for work on issued sheets. Raises without a gradebook."""
        room = cls(course)
        if not room.book.exists():
            raise InputError(
                f"there is no {room.book.path.name} in {course.folder}; "
                "`tvex generate --sheet 2 --roster FILE` starts one"
            )
        return room

    def catch_up(
        self, about_to_issue: SheetPlan | None = None, *, collecting: Stage | None = None
    ) -> list[str]:
        """Brings changes of `course.toml` into the history, and returns what to warn a person of.

        Raises if `void` or `full_marks` does not fit its sheet. Front ends call it first. With
        `collecting`, which shows the progress, it takes in what is due from the browser.
        """
        now = self._settings_now()
        if not self.book.exists():
            return []
        with self.book.reading() as ledger:
            old = Remembered.read(ledger)
            issued = {name: sheet.plan for name, sheet in ledger.sheets().items()}
        if not old.allows(now.term):
            return [f"Warning: {other_term(old.term, now.term)}."]
        coming = {about_to_issue.name: about_to_issue} if about_to_issue else {}
        self.course.check_rules(coming | issued)
        news = []
        if old != now:
            # A write-protected gradebook is still read, and takes note when it can.
            with suppress(GradebookError), self.book.writing() as ledger:
                news = take_note(ledger, now, SETTINGS_FILE)
        return [*news, *removals(self.course, issued.values()), *self._on_saves(collecting)]

    def _on_saves(self, collecting: Stage | None) -> list[str]:
        from tvex.classroom.online.backlog import warnings_on_saves
        from tvex.classroom.online.collecting import collect_due

        if collecting:
            with collecting("Marking the answers from the browser") as progress:
                collect_due(self, progress)
        with self.book.reading() as ledger:
            return list(warnings_on_saves(self, ledger, for_a_command=bool(collecting)))

    def check_term(self) -> None:
        """Raises if `course.toml` names another term than the gradebook. Call it before adding."""
        now = self._settings_now()
        if self.book.exists():
            with self.book.reading() as ledger:
                old = Remembered.read(ledger)
            if not old.allows(now.term):
                raise InputError(other_term(old.term, now.term))

    def check_entry(self, sheet: str) -> None:
        """Raises, with what to do instead, if the sheet was issued and has left `course.toml`."""
        issued = self.sheets() if self.book.exists() else {}
        if sheet in issued and sheet not in self.course.sheet_names:
            raise InputError(without_entry(issued[sheet].plan))

    def _settings_now(self) -> Remembered:
        self.course.refresh()
        self.book = Gradebook(self.course.folder)  # A new term's has another secret.
        return Remembered.of(self.course)

    def __reduce__(self) -> tuple[Any, ...]:
        # A worker that is not forked loads the course anew.
        return _reopened, (self.course.folder,)

    @cached_property
    def seed_grader(self) -> "SeedGrader":
        from tvex.sheets.grading import SeedGrader

        return SeedGrader(self.course)

    def typesetter(self, engine: str) -> "Typesetter":
        from tvex.typeset import Typesetter

        if engine not in self._typesetters:
            self._typesetters[engine] = Typesetter(engine, self.course.template_dirs)
        return self._typesetters[engine]

    def sheets(self, only: str | None = None) -> dict[str, IssuedSheet]:
        with self.book.reading() as ledger:
            issued = ledger.sheets()
        if only is not None and only not in issued:
            raise InputError(f"sheet {only} was not issued; the gradebook has {_listed(issued)}")
        return issued if only is None else {only: issued[only]}

    def students(self) -> dict[str, Student]:
        with self.book.reading() as ledger:
            return ledger.students()

    def issue_with_code(self, typed: str) -> Issue:
        code = codes.read_code(typed)
        if not self.book.exists():
            raise InputError(
                f"this is a personal sheet; grade it in the folder that holds {self.book.path.name}"
            )
        with self.book.reading() as ledger:
            for issue in ledger.issues(code=code):
                return issue
            for event in ledger.events():
                if event.text.startswith(WITHDRAWN) and code in event.text:
                    raise OutdatedSheetError(f"this is a withdrawn copy of sheet {event.sheet}")
        for folder in archives(self.course.folder):
            with suppress(GradebookError), Gradebook(folder).reading() as ledger:
                for issue in ledger.issues(code=code):
                    raise OutdatedSheetError(
                        f"this is sheet {issue.sheet} of an earlier term; "
                        f"grade it in {ARCHIVE_FOLDER}/{folder.name}"
                    )
        raise InputError(f"no sheet with the code {code} was issued from this gradebook")

    def restore(self, issue: Issue, drawn: "Sheet | None" = None) -> "Sheet":
        """Solves the issued givens under today's exercise files, points and tolerances."""
        from tvex.sheets.sheet import Sheet

        return Sheet.restore(self.course, issue.record, drawn)

    def restore_exercise(self, issue: Issue, exercise: str) -> "Sheet":
        """Does as `restore` for one of its exercises, and solves no other."""
        entries = [entry for entry in issue.record["exercises"] if entry["id"] == exercise]
        return self.restore(replace(issue, record={**issue.record, "exercises": entries}))

    def documents(self, issue: Issue, drawn: "Sheet | None" = None) -> "SheetDocuments":
        from tvex.sheets.documents import SheetDocuments, Stamp

        with self.book.reading() as ledger:
            plan = ledger.sheets()[issue.sheet].plan
            student = ledger.students(issue.student)[issue.student]
        sheet = self.restore(issue, drawn)
        sheet = replace(sheet, plan=replace(plan, deadline=sheet.plan.deadline))
        name = "" if is_spare(student.id) else full_name(student)
        stamp = Stamp(f"Code {issue.code}", issue.code, name, issue.team)
        return SheetDocuments(self.course, sheet, stamp)

    def pseudonym(self, student: str) -> str:
        return codes.pseudonym(self.book.secret, student)

    def basis(self, exercises: tuple[str, ...]) -> str:
        """Returns the digest to store with marks that this process gives for these exercises."""
        return self._bases.of(exercises)

    def is_behind(self, sheet: str) -> bool:
        """Tells whether what decides the sheet's marks was edited since this object was made.

        A process keeps the exercises that it has loaded.
        """
        exercises = tuple(self.sheets(sheet)[sheet].plan.exercises)
        try:
            return self.basis(exercises) != Bases(Course(self.course.folder)).of(exercises)
        except TvexError:  # What no longer loads cannot replace what is loaded.
            return False

    def local_time(self, moment: datetime) -> str:
        try:
            moment = self.course.settings.local(moment)
        except (OverflowError, OSError, ValueError):  # A mail can claim any year.
            return moment.isoformat()
        return f"{moment:%Y-%m-%d %H:%M:%S}"


def full_name(student: Student) -> str:
    return f"{student.name} ({student.id})" if student.name else student.id


def some_of(names: Sequence[str]) -> str:
    """Returns the first few names, for a message of one line."""
    return ", ".join([*names[:_MOST_NAMED], *["…"] * (len(names) > _MOST_NAMED)])


def _listed(sheets: dict[str, IssuedSheet]) -> str:
    return f"sheet{'s' * (len(sheets) > 1)} {', '.join(sheets)}" if sheets else "no sheet"


def _reopened(folder: Path) -> Classroom:
    return Classroom(Course(folder))
