"""Finds what a `build` folder holds about a student, by the names of files and by their content."""

import hashlib
import json
import os
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from tvex.classroom.gradebook import is_gradebook
from tvex.classroom.personal.contents import texts_in
from tvex.classroom.personal.traces import IN_PROSE, IN_TEXT, Sign, Traces
from tvex.document.data_file import is_data_name
from tvex.files import write_file
from tvex.intake.collect import Problem
from tvex.intake.roster import safe_file_name

EXPORT = "student-"  # starts the name of an export
_FEEDBACK, _REVIEW = "feedback", "review"
_COPY_FOR_REVIEW = re.compile(r"file-(\d+)\b")
_FEEDBACK_LIST = re.compile(r"\.sheet-.+\.json")
_PERSONAL_FOLDER = re.compile(r"sheets|answers|keys|solutions|mails|sheet-.+")
_TABLES = (".csv", ".xlsx", ".zip")


@dataclass(frozen=True)
class Outputs:
    """One student's part of one `build` folder."""

    folder: Path
    ids: Collection[str]
    traces: Traces
    others: Collection[str]  # the IDs of all other students
    touched_students: Collection[str]  # whose feedback may name the student
    in_named_teams: Collection[str]  # whose sheets do
    touched_files: Collection[int]
    digests: Collection[str]  # of what the student handed in

    def find(self, problems: list[Problem]) -> list[Path]:
        """Returns the files that have to go. Those that cannot be read are added to `problems`."""

        def unreadable(error: OSError) -> None:
            problems.append(Problem(str(error.filename), f"it cannot be read: {error.strerror}"))

        stems = {safe_file_name(each): each for each in self.others}
        found = []
        for path in _files(self.folder, unreadable, problems):
            is_personal = _PERSONAL_FOLDER.fullmatch(path.parent.name) or path.suffix == ".zip"
            owner = stems.get(path.stem.removeprefix(EXPORT)) if is_personal else None
            try:
                if is_data_name(path.name):  # It holds numbers alone, which may look like an ID.
                    found += [path] * (path.parent.name in map(safe_file_name, self.ids))
                elif self._is_theirs(path, owner):
                    found.append(path)
            except OSError as error:
                unreadable(error)
        return found

    def remove(self, paths: Collection[Path], problems: list[Problem]) -> None:
        for path in paths:
            try:
                if not self._remove_entry(path):
                    path.unlink(missing_ok=True)
                self._remove_empty(path.parent)
            except OSError as error:
                problems.append(Problem(str(path), f"it cannot be removed: {error.strerror}"))

    def _is_theirs(self, path: Path, owner: str | None) -> bool:
        inside = path.relative_to(self.folder)
        # Feedback quotes comments. A sheet or a key may have a number that is somebody's ID.
        is_prose = inside.parts[0] == _FEEDBACK or owner in self.in_named_teams
        signs = IN_PROSE if is_prose else Sign.SURE if owner else IN_TEXT
        if owner:
            return owner in self.touched_students and self._holds(path, signs)
        if self._is_named(inside) or (path.name.startswith(".") and path.suffix == ".part"):
            return not is_gradebook(path)
        if inside.parts[0] == _REVIEW:  # Pictures and unsaved typing do not tell whose they are.
            copy = _COPY_FOR_REVIEW.match(path.name)
            return not copy or int(copy[1]) in self.touched_files
        return path.is_file() and not is_gradebook(path) and self._holds(path, signs)

    def _is_named(self, inside: Path) -> bool:
        """A short ID counts only where tvex puts it."""
        for own in map(safe_file_name, self.ids):
            if inside.stem in (own, EXPORT + own):
                return True
        return self.traces.are_in(inside.as_posix())

    def _holds(self, path: Path, signs: Sign) -> bool:
        data = path.read_bytes()
        if data and hashlib.sha256(data).hexdigest() in self.digests:
            return True
        ids = "|".join(re.escape(each) for own in self.ids for each in (own, safe_file_name(own)))
        # A short ID counts as a table's cell, or as the name of a student's PDF.
        cell = re.compile(rf'(?:^|[,;\t">/-])(?:{ids})(?:$|[,;\t"<\r]|\.pdf)', re.MULTILINE)
        is_table = path.suffix in _TABLES or bool(_FEEDBACK_LIST.fullmatch(path.name))
        return any(
            self.traces.are_in(text, signs) or (is_table and cell.search(text))
            for text in texts_in(data)
        )

    def _remove_entry(self, path: Path) -> bool:
        """Takes the student off a hidden list of feedback. Returns whether it is one."""
        if _FEEDBACK_LIST.fullmatch(path.name):
            with suppress(ValueError, AttributeError):
                listed = json.loads(path.read_bytes()).items()
                kept = {name: entry for name, entry in listed if not self._is_named(Path(name))}
                if not self.traces.are_in(text := json.dumps(kept, sort_keys=True)):
                    write_file(path, text)
                    return True
        return False

    def _remove_empty(self, folder: Path) -> None:
        while folder != self.folder and self._is_named(folder.relative_to(self.folder)):
            if any(folder.iterdir()):
                return
            folder.rmdir()
            folder = folder.parent


def _files(
    top: Path, unreadable: Callable[[OSError], None], problems: list[Problem]
) -> Iterator[Path]:
    """A link may lead to the user's own files, so none is followed."""
    for place, folders, names in os.walk(top, onerror=unreadable) if top.is_dir() else ():
        for link in (path for name in folders if (path := Path(place, name)).is_symlink()):
            problems.append(Problem(str(link), "it is a link to a folder, which was not searched"))
        yield from (Path(place, name) for name in sorted(names))
