"""A course's gradebooks: today's, its backups and copies, and those of earlier terms."""

import os
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from tvex.classroom.gradebook import Gradebook, GradebookError, is_gradebook
from tvex.classroom.room import Classroom
from tvex.course.finding import archives

Row = dict[str, Any]
BUILD = "build"
_DEEPEST_COPY = 3  # folders below the course's


class Tables:
    """Plain rows of a gradebook in any format. What that format lacks is simply not there."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self.db = db
        names = db.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        query = "SELECT name, pk FROM pragma_table_info(?)"
        self.columns: dict[str, dict[str, int]] = {
            name: dict(db.execute(query, [name]))
            for (name,) in names
            if not name.startswith("sqlite_")
        }

    def rows(self, table: str, columns: str = "*", **equal: object) -> list[Row]:
        if table not in self.columns or not equal.keys() <= self.columns[table].keys():
            return []
        where = " AND ".join(f"{column} IS :{column}" for column in equal) or "1"
        order = "" if table == "figures" else "ORDER BY rowid"
        found = self.db.execute(f"SELECT {columns} FROM {table} WHERE {where} {order}", equal)
        names = [each[0] for each in found.description]
        return [dict(zip(names, row, strict=True)) for row in found]

    def original(self, digest: str) -> bytes:
        return b"".join(row["data"] for row in self.rows("originals", digest=digest))

    def secret(self) -> bytes:
        return b"".join(row["value"] for row in self.rows("secret"))

    def add(self, table: str, row: Row) -> None:
        places = ", ".join("?" * len(row))
        query = f"INSERT OR IGNORE INTO {table} ({', '.join(row)}) VALUES ({places})"
        self.db.execute(query, [*row.values()])

    def change(self, table: str, row: Row, changes: Mapping[str, object]) -> None:
        """Stores the changes, and makes them in `row` too."""
        if changes := {column: new for column, new in changes.items() if new != row[column]}:
            where, key = self._key(table, row)
            columns = ", ".join(f"{column} = ?" for column in changes)
            query = f"UPDATE {table} SET {columns} WHERE {where}"
            self.db.execute(query, [*changes.values(), *key])
            row |= changes

    def remove(self, table: str, row: Row) -> None:
        where, key = self._key(table, row)
        self.db.execute(f"DELETE FROM {table} WHERE {where}", key)

    def _key(self, table: str, row: Row) -> tuple[str, list[object]]:
        columns = [column for column, is_key in self.columns[table].items() if is_key]
        return " AND ".join(f"{column} = ?" for column in columns), [row[c] for c in columns]


def term_folders(room: Classroom) -> list[Path]:
    """Returns the course's folder, and then those of its earlier terms."""
    return [room.course.folder, *archives(room.course.folder)]


def gradebooks(room: Classroom) -> list[Gradebook]:
    """Returns each gradebook that is this course's, whatever its name. Today's comes first.

    One in a folder of the user's may be another course's, and counts only as a copy of one here.
    """
    folders = term_folders(room)
    found = [path for path in _files_below(room.course.folder, folders) if is_gradebook(path)]
    found.sort(key=lambda path: (path != room.book.path, len(path.parts), path))
    books = [Gradebook(path.parent, path.name) for path in found]
    beside = [book for book in books if book.path.parent in folders]
    secrets = set(map(secret_of, beside)) - {b""}
    return [book for book in books if book in beside or secret_of(book) in secrets]


def secret_of(book: Gradebook) -> bytes:
    with suppress(GradebookError), book.as_it_is() as db:
        return Tables(db).secret()
    return b""


def _files_below(top: Path, terms: list[Path]) -> Iterator[Path]:
    for place, folders, names in os.walk(top):
        here = Path(place)
        term = max((term for term in terms if here.is_relative_to(term)), key=lambda t: t.parts)
        if len(here.relative_to(term).parts) >= _DEEPEST_COPY or "pyvenv.cfg" in names:
            folders.clear()
        yield from (path for name in names if (path := here / name).is_file())
