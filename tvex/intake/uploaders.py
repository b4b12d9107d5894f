"""Reads the list of files that Stud.IP adds to the download of a folder."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from tvex.errors import InputError
from tvex.intake.origin import printable
from tvex.intake.roster_columns import find_columns, header_key
from tvex.intake.tables import read_table

FILE_LIST = "archive_filelist.csv"
_PATH_HEADERS = ("pfad", "path")
_RUNNING_NUMBER = re.compile(r"(?<![^/])\[\d+\]_")


class Uploaders:
    """Who has uploaded each file of a download."""

    def __init__(self, names_by_path: Iterable[tuple[str, str]]) -> None:
        self._names: dict[str, set[str]] = defaultdict(set)
        for path, name in names_by_path:
            for key in (printable(path), _loose(path)):
                self._names[key].add(printable(name))

    def of(self, path: str) -> str:
        """Returns the uploader's name for a path below the list, or "" unless there is one."""
        names = self._names.get(printable(path)) or self._names.get(_loose(path), set())
        return min(names) if len(names) == 1 else ""


def read_uploaders(data: bytes) -> Uploaders | None:
    """Returns what Stud.IP's file list says, or None if the file is something else."""
    try:
        header, *rows = read_table(data, lambda cells: _path_column(cells) is not None)
    except (InputError, ValueError):
        return None
    columns, path = find_columns(header.cells), _path_column(header.cells)
    if not columns or path is None or columns.first_name is None or columns.last_name is None:
        return None
    return Uploaders(
        (row.cells[path], f"{row.cells[columns.first_name]} {row.cells[columns.last_name]}".strip())
        for row in rows
        if len(row.cells) >= columns.width
    )


def _path_column(cells: Iterable[str]) -> int | None:
    return next((at for at, cell in enumerate(cells) if header_key(cell) in _PATH_HEADERS), None)


def _loose(path: str) -> str:
    """Returns what is left of a path however a ZIP has spelled it. No real path looks like it."""
    letters = unicodedata.normalize("NFKD", _RUNNING_NUMBER.sub("", path)).casefold()
    return "\0" + re.sub(r"[^a-z0-9/.]", "", letters)
