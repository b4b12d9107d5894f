"""A backup: a course folder of its own, made while servers run and students save."""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from tvex.classroom.book_copy import copy_gradebook, copy_saves
from tvex.classroom.gradebook import Gradebook, GradebookError, explained
from tvex.classroom.online.saves import Saves
from tvex.classroom.room import Classroom
from tvex.classroom.term_switch import TermSwitch
from tvex.course.finding import SETTINGS_FILE
from tvex.course.own_files import copy_of, own_files
from tvex.errors import InputError
from tvex.files import make_folder

FOLDER = "backups"
_DRAFT = ".tvex-backup-"
_SECONDS_TO_KEEP_A_DRAFT = 3600  # after its last change; by then its writer was killed


def back_up(room: Classroom, out: Path | None = None, *, more: Iterable[Path] = ()) -> Path:
    """Writes the backup and returns its folder: `out`, or one with a dated name if `out` exists.

    `more` are further files to keep, relative to the course, which need not exist.
    """
    folder, secret = room.course.folder, room.book.secret
    wanted: list[str | Path] = [SETTINGS_FILE, *own_files(folder), *_authorities(room), *more]
    copied = [name for name in wanted if (folder / name).exists()]
    target = _free_place(room, out)
    for name in copied:
        if target.resolve().is_relative_to((folder / name).resolve()):
            raise InputError(f"{target}: a backup cannot lie in {name}, which is part of it")
    with _whole_or_not(target) as draft:
        # The gradebook goes first, so that the copy of the saves has all that it has collected.
        with explained(room.book.path):
            copy_gradebook(room.book.path, draft / room.book.path.name)
        if (saves := Saves(folder).path).exists():
            with explained(saves):
                copy_saves(saves, draft / saves.name)
        for name in copied:
            copy_of(folder / name, draft / name)
        # If the course is under version control, this keeps the secret out of it.
        (draft / ".gitignore").write_text("*\n")
        secrets = {Gradebook(each).secret for each in (folder, draft)}
        if secrets != {secret} or TermSwitch(folder).is_unfinished:
            raise InputError("another command has just changed the term")
    return target


def _authorities(room: Classroom) -> list[Path]:
    file = Path(room.course.settings.mail.ca_file)
    return [file] if file.name and not file.is_absolute() and ".." not in file.parts else []


def _free_place(room: Classroom, out: Path | None) -> Path:
    if out and not os.path.lexists(out):
        return out
    if out and not out.is_dir():
        raise InputError(f"{out}: a backup is a folder, and a file has that name")
    parent = out or room.course.folder / FOLDER
    stem = room.local_time(datetime.now(UTC)).replace(" ", "-").replace(":", "")
    places = (parent / (f"{stem}-{number}" if number > 1 else stem) for number in count(1))
    return next(place for place in places if not os.path.lexists(place))


@contextmanager
def _whole_or_not(target: Path) -> Iterator[Path]:
    """Yields a hidden folder that only this user can enter. It gets its name once it is on disk."""
    make_folder(target.parent)
    _remove_old_drafts(target.parent)
    draft = None
    try:
        draft = Path(tempfile.mkdtemp(".part", _DRAFT, target.parent))
        yield draft
        for path in [*draft.rglob("*"), draft]:
            path.chmod(0o700 if path.is_dir() else 0o600)
            _flush(path)
        draft.rename(target)
        _flush(target.parent)
    except OSError as error:
        place = f"{error.filename}: " if draft and error.filename else ""
        cause = f"{place}{error.strerror or error}"
        raise InputError(f"{target}: cannot write the backup: {cause}") from error
    except GradebookError as error:
        raise InputError(f"{target}: cannot write the backup: {error}") from error
    finally:
        if draft:
            shutil.rmtree(draft, ignore_errors=True)


def _remove_old_drafts(parent: Path) -> None:
    for draft in parent.glob(f"{_DRAFT}*.part"):
        with suppress(OSError):
            changed = max(path.stat().st_mtime for path in [draft, *draft.iterdir()])
            if time.time() - changed > _SECONDS_TO_KEEP_A_DRAFT:
                shutil.rmtree(draft)


def _flush(path: Path) -> None:
    if path.is_file():
        with path.open("r+b") as stream:
            os.fsync(stream.fileno())
    elif sys.platform != "win32":
        with suppress(OSError):  # Some file systems cannot do this for a folder.
            descriptor = os.open(path, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
