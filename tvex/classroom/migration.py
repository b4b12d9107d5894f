"""Brings a gradebook to today's format. A new gradebook takes the same steps."""

import filecmp
import json
import shutil
import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path

from tvex.classroom.encoding import decoding, dump
from tvex.classroom.ledger import FORMAT
from tvex.kinds.verdicts import BLANK
from tvex.text import Lang


def create_tables(db: sqlite3.Connection) -> None:
    _run_script(db, 1)
    upgrade(db)


def upgrade(db: sqlite3.Connection) -> None:
    """Changes format 1 to format 2, inside the caller's transaction."""
    _run_script(db, 2)
    marked = db.execute("SELECT id, name FROM files WHERE marking IS NOT NULL").fetchall()
    for file, name in marked:
        [old] = db.execute("SELECT marking FROM files WHERE id = ?", [file]).fetchone()
        with decoding(f"file {file} ({name})"):
            new = _with_findings(old)
        db.execute("UPDATE files SET marking = ? WHERE id = ?", (new, file))
    db.execute(f"PRAGMA user_version = {FORMAT}")


def upgraded_copy(db: sqlite3.Connection) -> sqlite3.Connection:
    """Returns a read-only copy in today's format, for a gradebook that is write-protected."""
    copy = sqlite3.connect(":memory:", isolation_level=None)
    db.backup(copy)
    upgrade(copy)
    copy.execute("PRAGMA query_only = ON")
    return copy


def back_up(path: Path, old_format: int) -> Path:
    """Copies the gradebook to a file beside it, and returns that. It replaces no other backup.

    The caller holds the write lock, which closing the file outside SQLite would release.
    """
    draft = path.with_name(f".{path.name}.part")
    draft.unlink(missing_ok=True)
    try:
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(draft)) as target:
            shutil.copymode(path, draft)
            target.execute("PRAGMA journal_mode = OFF")
            source.backup(target)
        endings = (f"-{number}" if number > 1 else "" for number in count(1))
        names = (path.with_name(f"{path.name}.format-{old_format}{end}.bak") for end in endings)
        backup = next(n for n in names if not n.exists() or filecmp.cmp(n, draft, shallow=False))
        return draft.replace(backup)
    finally:
        draft.unlink(missing_ok=True)


def _run_script(db: sqlite3.Connection, number: int) -> None:
    # `executescript` would commit first, and so let a second command in.
    script = Path(__file__).with_name("schema") / f"{number}.sql"
    for statement in script.read_text("utf-8").split(";\n"):
        db.execute(statement)


def _with_findings(marking: str) -> str:
    """Format 1 stored a file's blanks as open if it had other writing. Findings do that now."""
    stored = json.loads(marking)
    texts = stored.pop("elsewhere")
    for mark in stored["marks"]:
        if mark[5] == "maybe-elsewhere":
            lang: Lang = "de" if mark[6].startswith("Das Feld") else "en"
            mark[4:7] = BLANK.verdict, BLANK.code, BLANK.message[lang]
            texts = texts or [""]
    findings: list[list[object]] = [["writing", text, None, None, None, []] for text in texts]
    return dump(stored | {"findings": findings, "missing": [], "quoted": []})
