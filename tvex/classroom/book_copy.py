"""Copies the SQLite files while they are in use, each as it is at one moment.

The gradebook's readers hold up its writers, and SQLite's own backup either locks it throughout or
starts over at each change. But nearly all of its size is in blobs, which come and go whole. So
these are copied first, one at a time, and one short transaction then copies what is left.
"""

import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

_SECONDS_TO_WAIT = 120
_BYTES_AT_ONCE = 8_000_000
_PAGES_AT_ONCE = 1_000


def copy_gradebook(source: Path, target: Path) -> None:
    """Writes the copy, which is of no use if this raises."""
    with _new_copy(target) as (db, pace):
        db.execute("ATTACH ? AS live", [str(source)])
        tables = {table: _columns(db, table) for table in _copy_schema(db)}
        bulky = {table: each for table, each in tables.items() if "BLOB" in each.values()}
        for table, columns in bulky.items():
            for (row,) in db.execute(f"SELECT rowid FROM live.{table}").fetchall():
                _copy_rows(db, table, columns, f"rowid = {row}")
                pace()
        _catch_up(db, list(tables), bulky)


def copy_saves(source: Path, target: Path) -> None:
    """Writes the copy. The write-ahead log lets saves go on while one reader has an older state."""
    with _new_copy(target) as (db, pace), closing(_connect(source)) as live:
        live.execute("BEGIN")
        live.execute("SELECT 1 FROM sqlite_master").fetchall()
        live.backup(db, pages=_PAGES_AT_ONCE, progress=lambda *_: pace())


def _connect(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(path, _SECONDS_TO_WAIT, isolation_level=None)


@contextmanager
def _new_copy(path: Path) -> Iterator[tuple[sqlite3.Connection, Callable[[], None]]]:
    """Yields the copy, and what to call now and then: a save would wait behind one big write."""
    with path.open("xb") as file, closing(_connect(path)) as db:
        on_disk = 0

        def pace() -> None:
            nonlocal on_disk
            if (size := os.fstat(file.fileno()).st_size) - on_disk >= _BYTES_AT_ONCE:
                os.fsync(file.fileno())
                on_disk = size

        for setting in ("journal_mode = OFF", "synchronous = OFF", "secure_delete = ON"):
            db.execute(f"PRAGMA {setting}")
        yield db, pace


def _copy_schema(db: sqlite3.Connection) -> list[str]:
    """Returns the tables."""
    query = "SELECT type, name, sql FROM live.sqlite_master WHERE name NOT GLOB 'sqlite_*'"
    schema = db.execute(f"{query} ORDER BY type != 'table', rowid").fetchall()
    for *_, statement in schema:
        db.execute(statement)
    for mark in ("application_id", "user_version"):
        [value] = db.execute(f"PRAGMA live.{mark}").fetchone()
        db.execute(f"PRAGMA main.{mark} = {value}")
    return [name for kind, name, _ in schema if kind == "table"]


def _columns(db: sqlite3.Connection, table: str) -> dict[str, str]:
    return {row[1]: row[2] for row in db.execute(f"PRAGMA main.table_info({table})")}


def _catch_up(db: sqlite3.Connection, tables: list[str], bulky: dict[str, dict[str, str]]) -> None:
    db.execute("BEGIN")
    for table in tables:
        if not (columns := bulky.get(table)):
            db.execute(f"INSERT INTO main.{table} SELECT * FROM live.{table} NOT INDEXED")
            continue
        # SQLite knows a blob's length without reading it.
        marks = (
            "length({}." + f"{name})" if kind == "BLOB" else "{}." + name
            for name, kind in {"rowid": "", **columns}.items()
        )
        same = " AND ".join(f"{mark.format('now')} IS {mark.format('old')}" for mark in marks)
        db.execute(
            f"DELETE FROM main.{table} WHERE rowid IN (SELECT rowid FROM main.{table} AS old "
            f"WHERE NOT EXISTS (SELECT 1 FROM live.{table} AS now WHERE {same}))"
        )
        _copy_rows(db, table, columns, f"rowid NOT IN (SELECT rowid FROM main.{table})")
    db.commit()


def _copy_rows(db: sqlite3.Connection, table: str, columns: dict[str, str], where: str) -> None:
    names = ", ".join(["rowid", *columns])
    db.execute(
        f"INSERT OR REPLACE INTO main.{table} ({names}) "
        f"SELECT {names} FROM live.{table} WHERE {where}"
    )
