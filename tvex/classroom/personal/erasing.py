"""Erases a student from all that tvex keeps in a course's folder.

The gradebook that has the student goes last. So after a kill the same command still knows whom to
look for, and finishes the job.
"""

import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from tvex.classroom import codes
from tvex.classroom.gradebook import FILE_NAME, Gradebook, GradebookError, is_gradebook
from tvex.classroom.ledger import Ledger
from tvex.classroom.online import saves
from tvex.classroom.personal.account import Account
from tvex.classroom.personal.books import BUILD, Row, Tables, gradebooks, term_folders
from tvex.classroom.personal.browser_saves import OwnSaves
from tvex.classroom.personal.contents import in_clear, texts_in
from tvex.classroom.personal.finding import (
    Entry,
    UnknownStudentError,
    Whereabouts,
    problem_with,
    whereabouts,
)
from tvex.classroom.personal.outputs import Outputs
from tvex.classroom.personal.scrubbing import Scrubbed, scrub
from tvex.classroom.personal.traces import Person, Traces
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import read_results
from tvex.course.finding import ARCHIVE_FOLDER
from tvex.document.data_file import is_data_name
from tvex.errors import InputError
from tvex.files import write_file
from tvex.intake import limits
from tvex.intake.collect import Problem
from tvex.intake.roster import Student
from tvex.intake.shelf import Shelf

OUT_OF_REACH = (
    "tvex cannot reach the files that you graded (such as an inbox folder), the roster, the mail "
    "server, the learning platform, folders named with --out, or copies elsewhere. Remove the "
    "student there yourself: a roster or an inbox that still has them brings them back."
)
_UNDER_WAY = ".tvex-erasing-{}"
_TAG = 4  # characters of a digest: enough to notice another ID, too few to tell whose it is
_OF_SQLITE = ("-journal", "-wal", "-shm")
_NOUNS = {
    "issues": "sheet",
    "files": "file",
    "scans": "scanned page",
    "decisions": "decision",
    "rulings": "ruling",
    "events": "event",
}


@dataclass
class Erasure:
    """What erasing a student removes. Paths are shown from the course's `folder`."""

    student: Student
    folder: Path
    books: dict[Path, Scrubbed] = field(default_factory=dict)
    saves: dict[Path, OwnSaves] = field(default_factory=dict)  # by the gradebook beside them
    saved_lines: list[str] = field(default_factory=list)
    outputs: list[Path] = field(default_factory=list)
    users_files: list[Path] = field(default_factory=list)  # They name the student, and stay.
    problems: list[Problem] = field(default_factory=list)  # what cannot be cleaned
    was_interrupted: bool = False  # Only the gradebooks' free space is left to clear.

    def lines(self) -> list[str]:
        """Returns a sentence on each thing that goes, or that stays although it may be theirs."""
        if self.was_interrupted:
            return ["The rest of an interrupted erasure: the free space in the gradebooks."]
        lines = [line for path, done in self.books.items() for line in self._on_book(path, done)]
        lines += self.saved_lines
        own = [p for p in self.outputs if self.student.id in p.name or is_data_name(p.name)]
        for place, count in Counter(self._top(path) for path in own).items():
            lines.append(f"{place}: their {_counted(count, 'file')}")
        review = [path for path in self.outputs if self._top(path).endswith("review")]
        shared = [self._shown(path) for path in self.outputs if path not in (*own, *review)]
        lines += [f"{name}: names them too; write it again if you need it" for name in shared]
        for place, count in Counter(self._top(path) for path in review).items():
            lines.append(f"{place}: {_counted(count, 'file')}, also unsaved typing")
        return lines + [
            f"Stays, since it is your own file: {self._shown(path)}" for path in self.users_files
        ]

    def _on_book(self, path: Path, done: Scrubbed) -> Iterator[str]:
        counts = [_counted(done.removed[t], noun) for t, noun in _NOUNS.items() if done.removed[t]]
        counts = ["name and address"] * bool(done.removed["students"]) + counts
        counts += [f"mentions in {_counted(done.changed, 'other record')}"] * bool(done.changed)
        if counts:
            yield f"{self._shown(path)}: {', '.join(counts)}"
        if path.name == FILE_NAME:
            guessed = (file for file in done.files if not file["marking"])
            yield from (f"  Goes unmarked, as it seems to be theirs: {_named(f)}" for f in guessed)
            yield from (f"  Stays with their team: {_named(f)}" for f in done.left_to_teams)
            yield from (f"  Stays, as it may be another's: {_named(f)}" for f in done.doubtful)
            for file in done.with_their_pages:
                yield f"  Keeps pages that may be theirs or another's: {_named(file)}"

    def _shown(self, path: Path) -> str:
        return path.relative_to(self.folder).as_posix()

    def _top(self, path: Path) -> str:
        """Returns the folder right under `build` that the file lies in."""
        parts = path.parent.relative_to(self.folder).parts
        return "/".join(parts[: parts.index(BUILD) + 2])


def plan_erasure(room: Classroom, student_id: str) -> Erasure:
    """Returns what `erase` would do, and changes nothing. Only the exact ID will do."""
    if found := _whereabouts(room, student_id):
        return _planned(room, found)[0]
    return Erasure(Student(student_id), room.course.folder, was_interrupted=True)


def erase(room: Classroom, student_id: str, *, author: str) -> Erasure:
    """Removes the student from the gradebooks and from `build`. This cannot be taken back.

    Raises, before it changes anything, if another student's points would change.
    """
    marker, found = _marker(room, student_id), _whereabouts(room, student_id)
    if found is None:
        erasure = plan_erasure(room, student_id)
        for book in gradebooks(room):
            try:
                _compact(book)
            except GradebookError as error:
                erasure.problems.append(problem_with(book, error))
    else:
        erasure, outputs = _planned(room, found)
        write_file(marker, b"")
        for own, paths in outputs:
            own.remove(paths, erasure.problems)
        for folder in term_folders(room):
            Shelf(folder).close()  # It removes the scans that a killed run has left unpacked.
        for entry in reversed(found.entries):
            _erase_from(room, found, entry, author, erasure)
    marker.unlink(missing_ok=True)
    erasure.problems = list(dict.fromkeys(erasure.problems))
    return erasure


def _marker(room: Classroom, student_id: str) -> Path:
    return room.course.folder / _UNDER_WAY.format(codes.digest(student_id)[:_TAG])


def _whereabouts(room: Classroom, student_id: str) -> Whereabouts | None:
    """Returns None if a run was killed after it had removed the student's last row."""
    try:
        return whereabouts(room, student_id)
    except UnknownStudentError:
        if _marker(room, student_id).exists():
            return None
        raise


def _planned(
    room: Classroom, found: Whereabouts
) -> tuple[Erasure, list[tuple[Outputs, list[Path]]]]:
    erasure = Erasure(found.student, room.course.folder, problems=list(found.problems))
    for entry in found.entries:
        try:
            done = erasure.books[entry.book.path] = _scrub(room, found, entry, "", keep=False)
            erasure.problems += [Problem(str(entry.book.path), text) for text in done.problems]
            _plan_saves(found, entry, erasure)
        except GradebookError as error:
            _note(found, entry, error, erasure)
    outputs = []
    for folder in _reached(room, found):
        own = _outputs(found, folder, erasure)
        outputs.append((own, own.find(erasure.problems)))
        erasure.outputs += outputs[-1][1]
        _look_beside(folder, own.traces, erasure)
    return erasure, outputs


def _plan_saves(found: Whereabouts, entry: Entry, erasure: Erasure) -> None:
    """An older copy beside the gradebook may not know their team, and so is not asked."""
    folder = entry.book.path.parent
    if entry.book.path.name != FILE_NAME or not saves.Saves(folder).path.exists():
        return
    with entry.book.as_it_is() as db:
        account = Account(Tables(db), (entry.student or found.student).id, found.person)
        own = erasure.saves[entry.book.path] = OwnSaves.of(account, folder)
    place, rows = own.path.relative_to(erasure.folder).as_posix(), own.rows()
    for sheet, is_shared in dict.fromkeys((r["sheet"], r["code"] in own.heirs) for r in rows):
        erasure.saved_lines.append(
            f"{place}: what they saved on sheet {sheet} stays with their team"
            if is_shared
            else f"{place}: what they saved on sheet {sheet} goes"
        )


def _reached(room: Classroom, found: Whereabouts) -> list[Path]:
    """Returns the terms' folders, but for those where the ID may be someone else's."""
    left_out = {Path(problem.file) for problem in found.problems}
    return [folder for folder in term_folders(room) if folder / FILE_NAME not in left_out]


def _erase_from(
    room: Classroom, found: Whereabouts, entry: Entry, author: str, erasure: Erasure
) -> None:
    own = erasure.saves.get(entry.book.path)
    try:
        if own:
            own.erase()
        erasure.books[entry.book.path] = _scrub(room, found, entry, author, keep=True)
        if own and own.rows():  # Their link has worked until just now.
            own.erase()
        _compact(entry.book)
    except GradebookError as error:
        _note(found, entry, error, erasure)


def _note(found: Whereabouts, entry: Entry, error: GradebookError, erasure: Erasure) -> None:
    """Lists a gradebook that cannot be changed, unless it holds nothing of the student."""
    if entry is found.entries[0]:
        raise error
    with suppress(OSError):
        traces = Traces([found.person], _others([entry]))
        if not entry.student and not traces.are_in(in_clear(entry.book.path.read_bytes())):
            return
    erasure.problems.append(problem_with(entry.book, error))


def _scrub(room: Classroom, found: Whereabouts, entry: Entry, author: str, keep: bool) -> Scrubbed:
    student, is_todays = (entry.student or found.student).id, entry.book.path == room.book.path
    with entry.book.as_it_is() as db:
        db.executescript(
            "PRAGMA secure_delete = ON; PRAGMA foreign_keys = ON; PRAGMA cache_spill = OFF;"
            "BEGIN IMMEDIATE; PRAGMA defer_foreign_keys = ON"
        )
        before = _points(room, db) if is_todays else {}
        done = scrub(Tables(db), student, found.person, author)
        after = _points(room, db) if is_todays else {}
        for (sheet, other), points in after.items():
            if points != before[sheet, other]:
                raise InputError(
                    f"{student} was not erased: it would change the points of {other} on sheet "
                    f"{sheet} from {before[sheet, other]:g} to {points:g}; settle that "
                    "submission in `tvex review`, or fix them with `tvex student points`"
                )
        db.commit() if keep else db.rollback()
    return done


def _points(room: Classroom, db: sqlite3.Connection) -> dict[tuple[str, str], float]:
    results = read_results(room, Ledger(db), dropped=True)
    return {(result.sheet, result.student.id): result.points for result in results}


def _compact(book: Gradebook) -> None:
    """Writes the file anew. What was deleted at any time stays in its free space until then."""
    with book.as_it_is() as db:
        db.executescript("PRAGMA secure_delete = ON; VACUUM")
        if db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]:
            raise GradebookError(f"{book.path}: another program keeps its old pages open")


def _others(entries: Sequence[Entry]) -> Iterator[Person]:
    for entry in entries:
        own = entry.student and entry.student.id
        yield from (person for each, person in entry.people.items() if each != own)


def _outputs(found: Whereabouts, folder: Path, erasure: Erasure) -> Outputs:
    entries = [entry for entry in found.entries if entry.book.path.parent == folder]
    ids = {(entry.student or found.student).id for entry in entries} or {found.student.id}
    done = erasure.books.get(folder / FILE_NAME, Scrubbed())
    return Outputs(
        folder / BUILD,
        ids,
        Traces([found.person], _others(entries)),
        {each for entry in entries for each in entry.people} - ids,
        done.touched_students,
        done.in_named_teams,
        done.touched_files,
        {file["digest"] for file in done.files},
    )


def _look_beside(folder: Path, traces: Traces, erasure: Erasure) -> None:
    """Lists the user's files next to a gradebook that name the student. None is changed."""
    packed = (folder / ARCHIVE_FOLDER).glob("*")
    for path in sorted([*folder.iterdir(), *packed]):
        is_backup = "gradebook" in path.name.lower() or path.parent != folder
        with suppress(OSError):
            if path.name == saves.FILE_NAME or path.name.endswith(_OF_SQLITE):
                continue
            if not path.is_file() or is_gradebook(path):
                continue
            if path.stat().st_size > limits.FILE_BYTES and not is_backup:
                continue
            if not any(map(traces.are_in, texts_in(path.read_bytes()))):
                continue
            if is_backup:
                message = "this copy holds the student, and tvex cannot change it; remove it"
                erasure.problems.append(Problem(str(path), message))
            else:
                erasure.users_files.append(path)


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _named(file: Row) -> str:
    return f"file {file['id']} ({file['name']})"
