"""Copies a gradebook that is in use, as it is at one moment, and locks it only briefly.

Its readers hold up its writers, and SQLite's own backup either locks it throughout or starts over
at each change. But nearly all of its size is in blobs, which are added and removed, and never
edited. So these go first, one at a time, and one short transaction then copies what is left.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

_SECONDS_TO_WAIT = 120


def copy_gradebook(source: Path, target: Path) -> None:
    """Writes the copy, which is of no use if this raises."""
    with closing(sqlite3.connect(target, _SECONDS_TO_WAIT, isolation_level=None)) as db:
        for setting in ("journal_mode = OFF", "synchronous = OFF", "secure_delete = ON"):
            db.execute(f"PRAGMA main.{setting}")
        db.execute("ATTACH ? AS live", [str(source)])
        tables = {table: _columns(db, table) for table in _copy_schema(db)}
        bulky = {table: each for table, each in tables.items() if "BLOB" in each.values()}
        for table, columns in bulky.items():
            for (row,) in db.execute(f"SELECT rowid FROM live.{table}").fetchall():
                _copy_rows(db, table, columns, f"rowid = {row}")
        _catch_up(db, list(tables), bulky)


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
