"""Moves one term out of the course folder and another in, so that a kill loses nothing.

All that is new is made in a hidden folder. Writing the list of moves there is the step that counts:
before it the course is untouched, and after it `finish` can be run until it gets through.
"""

import json
import os
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from tvex.classroom.encoding import dump
from tvex.classroom.gradebook import Gradebook
from tvex.classroom.ledger import Ledger
from tvex.course.editing import check_writable, replace_settings
from tvex.course.finding import GRADEBOOK_FILE, SETTINGS_FILE, UNFINISHED_MOVES
from tvex.errors import InputError
from tvex.files import make_folder, write_file

_FORMAT = 1
Move = tuple[Path, Path]


class TermSwitch:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._moves = folder / UNFINISHED_MOVES
        self.stage = self._moves.parent

    @property
    def is_unfinished(self) -> bool:
        return os.path.lexists(self._moves)

    @contextmanager
    def preparing(self, secret: bytes) -> Iterator[Ledger]:
        """Yields the outgoing gradebook, locked, while the stage is filled. Then makes the moves.

        `secret` is of the gradebook that the person was asked about.
        """
        with ExitStack() as lock:
            ledger = lock.enter_context(Gradebook(self._folder).writing(keep=False))
            if self.is_unfinished or Gradebook(self._folder).secret != secret:
                raise InputError("another command has just changed the term")
            for name in (GRADEBOOK_FILE, SETTINGS_FILE):
                check_writable(self._folder / name)
            shutil.rmtree(self.stage, ignore_errors=True)
            make_folder(self.stage)
            try:
                yield ledger
            except BaseException:
                self._clear()
                raise
            if sys.platform == "win32":  # It moves no open file, so it needs no lock.
                lock.close()
            self.finish()

    def commit(self, moves: Sequence[Move], settings: bytes | None) -> None:
        """Settles the switch. `settings` is what `course.toml` is to hold, unless that is moved."""
        for source, _ in moves:
            if source.lstat().st_dev != self.stage.stat().st_dev:
                raise InputError(f"{source}: it must be on the same disk as {self.stage.parent}")
        if settings is not None:
            write_file(self.stage / "before.toml", self._settings())
            write_file(self.stage / "after.toml", settings)
        listed = [[path.relative_to(self._folder).as_posix() for path in move] for move in moves]
        write_file(self._moves, dump({"format": _FORMAT, "moves": listed}))

    def finish(self) -> None:
        """Makes the moves that are left. None of them replaces anything."""
        stored = json.loads(self._moves.read_bytes())
        if stored["format"] > _FORMAT:
            raise InputError(f"{self._moves}: this needs a newer tvex")
        before = self.stage / "before.toml"
        # What a person has written since an interruption stays.
        if before.exists() and before.read_bytes() == self._settings():
            replace_settings(self._folder / SETTINGS_FILE, (self.stage / "after.toml").read_bytes())
        for move in stored["moves"]:
            source, target = (self._folder / name for name in move)
            if os.path.lexists(source) and not os.path.lexists(target):
                self._move(source, target)
        self._clear()

    def _move(self, source: Path, target: Path) -> None:
        try:
            if source.is_symlink():  # A relative link would point elsewhere from its new place.
                link = self.stage / "link"
                link.unlink(missing_ok=True)
                link.symlink_to(source.resolve())
                link.replace(source)
            source.rename(target)
        except OSError as error:
            raise InputError(
                f"{source}: cannot move this: {error.strerror}; close what uses it, and "
                "`tvex term new` finishes the job"
            ) from error

    def _settings(self) -> bytes:
        path = self._folder / SETTINGS_FILE
        return path.read_bytes() if path.exists() else b""

    def _clear(self) -> None:
        self._moves.unlink(missing_ok=True)
        shutil.rmtree(self.stage, ignore_errors=True)
        with suppress(OSError):
            self.stage.parent.rmdir()
