"""Writes files whole or not at all, with a one-line error, and leaves no drafts behind.

On Linux a file gets its name only when it is whole. Elsewhere, and for the moment in which it
replaces another, it is a hidden draft that its writer keeps locked. A lock ends with its process,
so a draft that nobody holds is a killed run's leftover.
"""

import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

from tvex.errors import InputError

if sys.platform != "win32":
    import fcntl

_DRAFT = re.compile(r"\.tvex-[0-9a-f]{16}\.part")
_OLD_DRAFT = re.compile(r"\.\d+-(.+)\.part")  # of tvex 0.1, with its process and its target
_SECONDS_TO_WRITE = 60
_TRIES = 3


def make_folder(folder: Path) -> None:
    """Makes the folder if it is missing, and removes the drafts of killed runs from it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "a file has that name" if folder.is_file() else error.strerror
        raise InputError(f"{folder}: cannot write to this folder: {cause}") from error
    _sweep_once(folder.absolute())


def write_file(path: Path, content: bytes | str) -> None:
    """Writes or replaces the file in one step, so that a kill never leaves half of it."""
    make_folder(path.parent)
    data = content.encode() if isinstance(content, str) else content
    try:
        if not _write_nameless(path, data):
            _write_draft(path, data)
    except OSError as error:
        raise InputError(f"{path}: cannot write this file: {error.strerror}") from error
    _remove_old_drafts(path)


def _write_nameless(path: Path, data: bytes) -> bool:
    """Returns whether it worked, which takes Linux and a file system with O_TMPFILE."""
    nameless: int | None = getattr(os, "O_TMPFILE", None)
    if nameless is None:
        return False
    try:
        with os.fdopen(os.open(path.parent, nameless | os.O_WRONLY, 0o666), "wb") as stream:
            stream.write(data)
            stream.flush()
            try:
                _give_name(stream.fileno(), path)
            except FileExistsError:  # A link replaces nothing.
                with _new_draft(path) as draft, _locked(stream.fileno()):
                    _give_name(stream.fileno(), draft)
                    draft.replace(path)
    except OSError:
        return False
    return True


def _give_name(descriptor: int, path: Path) -> None:
    # Without some `src_dir_fd`, Python would link to the entry in /proc and not to its file.
    os.link(f"/proc/self/fd/{descriptor}", path, src_dir_fd=descriptor, follow_symlinks=True)


def _write_draft(path: Path, data: bytes) -> None:
    # A sweep can take a draft just before it is locked or, on Windows, just after it is closed.
    for tries_left in reversed(range(_TRIES)):
        try:
            with _new_draft(path) as draft, ExitStack() as lock:
                with draft.open("xb") as stream:
                    lock.enter_context(_locked(stream.fileno()))
                    stream.write(data)
                draft.replace(path)
            return
        except FileNotFoundError:
            if not tries_left:
                raise


@contextmanager
def _new_draft(path: Path) -> Iterator[Path]:
    draft = path.with_name(f".tvex-{os.urandom(8).hex()}.part")
    try:
        yield draft
    except BaseException:
        draft.unlink(missing_ok=True)
        raise


@contextmanager
def _locked(descriptor: int) -> Iterator[None]:
    """Keeps sweeps off the file. Windows needs no lock, since it deletes no file that is open."""
    with ExitStack() as lock:
        if sys.platform != "win32":
            with suppress(OSError):  # Where there are no locks, a sweep gets none either.
                held = os.dup(descriptor)
                lock.callback(os.close, held)
                fcntl.flock(held, fcntl.LOCK_EX)
        yield


@cache
def _sweep_once(folder: Path) -> dict[str, list[Path]]:
    """Removes the drafts that nobody holds. Returns those of tvex 0.1, by their target's name."""
    old_drafts: dict[str, list[Path]] = {}
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if _DRAFT.fullmatch(entry.name):
                _remove_unless_held(folder / entry.name)
            elif match := _OLD_DRAFT.fullmatch(entry.name):
                old_drafts.setdefault(match[1], []).append(folder / entry.name)
    return old_drafts


def _remove_unless_held(draft: Path) -> None:
    with suppress(OSError), ExitStack() as lock:
        if sys.platform != "win32":
            fcntl.flock(lock.enter_context(draft.open("r+b")), fcntl.LOCK_EX | fcntl.LOCK_NB)
        draft.unlink()


def _remove_old_drafts(path: Path) -> None:
    """They have no lock and a name that anyone might use, so only target and age tell them."""
    for draft in _sweep_once(path.parent.absolute()).pop(path.name, ()):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _SECONDS_TO_WRITE:
                draft.unlink()
