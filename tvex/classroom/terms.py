"""Starts a new term, renames one, and brings an archived one back.

An archived term is a course folder of its own in `archive/`. Starting and restoring are planned
first, so that a person can be asked.
"""

import hashlib
import json
import os
import re
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import count
from pathlib import Path

from tvex.classroom.encoding import dump
from tvex.classroom.gradebook import Gradebook
from tvex.classroom.ledger import Ledger
from tvex.classroom.online.saves import Saves
from tvex.classroom.records import Topic
from tvex.classroom.remembered import Remembered, Term, take_note, term_name
from tvex.classroom.room import Classroom
from tvex.classroom.term_switch import Move, TermSwitch
from tvex.course.course import Course
from tvex.course.editing import Changes, edited, set_setting
from tvex.course.finding import ARCHIVE_FOLDER, GRADEBOOK_FILE, SETTINGS_FILE, archives
from tvex.course.own_files import SKIPPED, copy_of, own_files
from tvex.course.settings import RULES, parse_table, read_bytes
from tvex.errors import InputError
from tvex.files import make_folder, write_file

_OF_ONE_TERM = ("deadline", *RULES)  # keys of a sheet's entry
_CARRIED = "imap"  # The memos whose topic starts with this outlive a term.
_FOLLOWS = Topic("follows", None, None, "")  # the archive of the term before
_FOLLOWS_FORMAT = 1


@dataclass(frozen=True)
class TermSummary:
    name: str  # "" if it never had one
    folder: Path
    students: int
    sheets: Sequence[str]

    def __str__(self) -> str:
        name = f'The term "{self.name}"' if self.name else "The term without a name"
        return f"{name} (students: {self.students}, sheets: {len(self.sheets)})"


@dataclass(frozen=True)
class NewTerm:
    old: TermSummary
    name: str
    archive: Path  # where the old one goes
    cleared: Sequence[str]  # "sheets.2.deadline"
    changes: Changes
    secret: bytes = field(repr=False)  # of the gradebook that the plan is for

    def lines(self) -> Iterator[str]:
        yield f"{self.old} goes to {_place(self.archive)}, with build/ and a copy of the course."
        yield f'The term "{self.name}" starts with an empty gradebook.'
        if self.cleared:
            yield f"To be removed from course.toml: {', '.join(self.cleared)}."


@dataclass(frozen=True)
class Restoring:
    wanted: TermSummary
    current: TermSummary
    archive: Path | None  # where the current one goes, unless nothing has happened in it
    replaced: Sequence[str]  # such as "exercises", if the archive's differ from today's
    secret: bytes = field(repr=False)

    def lines(self) -> Iterator[str]:
        yield f"{self.wanted} comes back from {_place(self.wanted.folder)}."
        if self.replaced:
            yield f"To be put back as in the archive: {', '.join(self.replaced)}."
        if self.archive:
            yield f"{self.current} goes to {_place(self.archive)}, with a copy of today's course."
        else:
            yield f'Nothing has happened in the term "{self.current.name}", so it is not kept.'


def terms(room: Classroom) -> list[TermSummary]:
    """Returns the current term, and then the archived ones."""
    return [_summary(folder) for folder in (room.course.folder, *archives(room.course.folder))]


def plan_new_term(room: Classroom, name: str | None = None) -> NewTerm:
    """Returns what starting a term would do. By default its name is the one in `course.toml`."""
    now = Remembered.of(room.course)
    term = _named(name, now)
    old = _outgoing(room, term)
    if term_name(old.term) and old.allows(term):
        raise InputError(
            f'the gradebook is of the term "{term_name(term)}" already; '
            "name the new one, as in `tvex term new NAME`"
        )
    # What was written together with the new `term` is meant for it.
    cleared = [
        ("sheets", sheet, key)
        for sheet, entry in now.sheets.items()
        for key in _OF_ONE_TERM
        if entry.get(key) and entry[key] == old.sheets.get(sheet, {}).get(key)
    ]
    summary = replace(_summary(room.course.folder), name=term_name(old.term))
    changes: Changes = {("term",): term, **dict.fromkeys(cleared)}
    places = [".".join(keys) for keys in cleared]
    archive = _free_place(summary)
    return NewTerm(summary, term_name(term), archive, places, changes, room.book.secret)


def start_term(room: Classroom, plan: NewTerm, *, author: str) -> None:
    """Archives the gradebook with all that belongs to it, and starts an empty one."""
    folder, old = room.course.folder, _outgoing(room, plan.changes["term",])
    settings = edited(folder / SETTINGS_FILE, plan.changes)
    course = Course(folder, parse_table(folder / SETTINGS_FILE, settings))
    switch = TermSwitch(folder)
    with switch.preparing(plan.secret) as outgoing:
        moves = _moves_to_archive(room.course, old, switch.stage, plan.archive)
        make_folder(switch.stage / "new")
        book = Gradebook(switch.stage / "new")
        book.create()
        shutil.copymode(room.book.path, book.path)
        with book.writing() as ledger:
            for topic, value in outgoing.memos(None, None, None, str).items():
                if topic.name.startswith(_CARRIED) and topic.student is None:
                    ledger.set_memo(topic, value)
            follows = {"archive": plan.archive.name, "settings": _digest(settings)}
            ledger.set_memo(_FOLLOWS, dump({"format": _FOLLOWS_FORMAT, **follows}))
            place = _place(plan.archive)
            ledger.log(author, None, None, f'the term "{plan.name}" began; the last is in {place}')
            take_note(ledger, Remembered.of(course), SETTINGS_FILE)
        switch.commit([*moves, (book.path, room.book.path)], settings)
    _log(plan.archive, author, f'the term was archived, and "{plan.name}" began')


def rename_term(room: Classroom, name: str | None = None, *, author: str) -> tuple[str, str]:
    """Gives the gradebook's term this name, or the one in `course.toml`. Returns old and new."""
    now = Remembered.of(room.course)
    term = _named(name, now)
    with room.book.writing() as ledger:
        old = Remembered.read(ledger)
        names = term_name(old.term), term_name(term)
        if old.term != term:
            replace(old, term=term).store(ledger)
            ledger.log(author, None, None, 'the term "{}" was renamed "{}"'.format(*names))
        if now.term != term:
            set_setting(room.course.folder / SETTINGS_FILE, ["term"], term)
    return names


def plan_restoring(room: Classroom, name: str | None = None) -> Restoring:
    """Returns what bringing back an archived term would do: by default, the one before."""
    folder = room.course.folder
    current, *archived = terms(room)
    with room.book.reading() as ledger:
        follows = ledger.memos(_FOLLOWS.name, None, None, json.loads).get(_FOLLOWS, {})
        is_used = _is_used(ledger)
    wanted = _find(archived, name or follows.get("archive"))
    replaced = [
        each
        for each in dict.fromkeys([SETTINGS_FILE, *own_files(wanted.folder)])
        if _contents(folder / each) != _contents(wanted.folder / each)
    ]
    is_as_started = (
        not is_used
        and _records(folder) == [GRADEBOOK_FILE]
        and set(replaced) <= {SETTINGS_FILE}
        and _digest(_contents(folder / SETTINGS_FILE).get(Path(), b"")) == follows.get("settings")
    )
    archive = None if is_as_started else _free_place(current)
    return Restoring(wanted, current, archive, replaced, room.book.secret)


def restore_term(room: Classroom, plan: Restoring, *, author: str) -> None:
    """Makes an archived term the current one, with its settings and exercises."""
    folder, source = room.course.folder, plan.wanted.folder
    old = _outgoing(room, None)
    settings, switch = source / SETTINGS_FILE, TermSwitch(folder)
    with Gradebook(source).writing():  # This waits for its users, and undoes a half-done change.
        pass
    with switch.preparing(plan.secret) as outgoing:
        if plan.archive is None and _is_used(outgoing):
            raise InputError("another command has just added to the gradebook; try again")
        unused = switch.stage / "unused"
        moves = _moves_to_archive(room.course, old, switch.stage, plan.archive or unused)
        for name in plan.replaced:
            if os.path.lexists(folder / name) and (name != SETTINGS_FILE or not settings.exists()):
                moves.append((folder / name, switch.stage / f"replaced-{name}"))
        back = [*_records(source), *(name for name in plan.replaced if name != SETTINGS_FILE)]
        moves += [(source / name, folder / name) for name in back]
        copies = [*own_files(source), *[SETTINGS_FILE] * settings.exists()]
        if all(path.name in (*back, *copies) for path in source.iterdir()):
            moves.append((source, switch.stage / "emptied"))
        switch.commit(moves, read_bytes(settings) if settings.exists() else None)
    _log(folder, author, "the term was brought back from the archive")
    if plan.archive:
        _log(plan.archive, author, "the term was archived, and an earlier one brought back")


def _named(name: str | None, now: Remembered) -> Term:
    """The term for a typed name. One that `course.toml` has in two languages keeps both."""
    term = now.term if name is None else " ".join(name.split())
    if not term_name(term) or not term_name(term).isprintable():
        raise InputError('name the term, such as "SS 2027"')
    return now.term if isinstance(now.term, dict) and term in now.term.values() else term


def _outgoing(room: Classroom, coming: Term | None) -> Remembered:
    """The settings of the term that leaves: today's, unless they are for the next one already."""
    now = Remembered.of(room.course)
    with room.book.reading() as ledger:
        old = Remembered.read(ledger)
    if not old.allows(now.term):
        return old
    if not term_name(old.term) and now.term == coming:  # Only the new term has a name.
        return replace(old if old.sheets else now, term="")
    return now


def _moves_to_archive(course: Course, old: Remembered, stage: Path, archive: Path) -> list[Move]:
    """Copies the settings and the own files to the stage, and returns what must then be moved."""
    if os.path.lexists(archive):
        raise InputError(f"{archive}: this exists already")
    folder, copy, now = course.folder, stage / "old", Remembered.of(course)
    make_folder(copy)
    for name in own_files(folder):
        copy_of(folder / name, copy / name)
    as_it_was: Changes = {("term",): old.term or None} if old.term != now.term else {}
    for sheet, entry in old.sheets.items():
        today = now.sheets.get(sheet, {})
        differing = (key for key in {**today, **entry} if today.get(key) != entry.get(key))
        as_it_was = {**as_it_was, **{("sheets", sheet, key): entry.get(key) for key in differing}}
    if course.is_own or as_it_was:
        write_file(copy / SETTINGS_FILE, edited(folder / SETTINGS_FILE, as_it_was))
    return [(copy, archive), *((folder / name, archive / name) for name in _records(folder))]


def _records(folder: Path) -> list[str]:
    """The names of what is a term's alone. The gradebook comes last, since it marks an archive."""
    backups = sorted(path.name for path in folder.glob(f"{GRADEBOOK_FILE}.*"))
    saves = Saves(folder)
    with saves.reading():  # Closing it takes in the log that a killed server has left.
        pass
    others = ("build", saves.path.name, f"{saves.path.name}-wal")
    return [*(name for name in others if os.path.lexists(folder / name)), *backups, GRADEBOOK_FILE]


def _contents(path: Path) -> dict[Path, bytes]:
    return {file.relative_to(path): read_bytes(file) for file in _files_in(path)}


def _files_in(path: Path) -> Iterator[Path]:
    if path.is_file():
        yield path
    elif path.is_dir():
        names = [inner.name for inner in path.iterdir()]
        for name in set(names) - SKIPPED(path, names):
            yield from _files_in(path / name)


def _is_used(ledger: Ledger) -> bool:
    return bool(ledger.students() or ledger.sheets() or ledger.newest_file())


def _summary(folder: Path) -> TermSummary:
    with Gradebook(folder).reading() as ledger:
        term, students, sheets = Remembered.read(ledger).term, ledger.students(), ledger.sheets()
    if not term_name(term) and (path := folder / SETTINGS_FILE).exists():
        term = parse_table(path, read_bytes(path)).get("term", "")
    return TermSummary(term_name(term), folder, len(students), list(sheets))


def _find(archived: Sequence[TermSummary], name: str | None) -> TermSummary:
    if not archived:
        raise InputError(f"no term is archived{f' as {name}' if name else ''}")
    found = [each for each in archived if name and Path(name).name == each.folder.name]
    found = found or [each for each in archived if name == each.name]
    if len(found) != 1:
        which = f"{name} names no single archived term" if name else "name the term"
        raise InputError(f"{which}; the archive has {', '.join(t.folder.name for t in archived)}")
    return found[0]


def _free_place(term: TermSummary) -> Path:
    stem = re.sub(r"\W+", "-", term.name)[:50].strip("-") or f"until-{date.today()}"
    names = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    places = (term.folder / ARCHIVE_FOLDER / name for name in names)
    return next(place for place in places if not os.path.lexists(place))


def _place(archive: Path) -> str:
    return f"{ARCHIVE_FOLDER}/{archive.name}"


def _digest(settings: bytes) -> str:
    return hashlib.sha256(settings).hexdigest()


def _log(folder: Path, author: str, text: str) -> None:
    with Gradebook(folder).writing() as ledger:
        ledger.log(author, None, None, text)
