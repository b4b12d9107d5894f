"""The ticket of a sheet made from a seed: its givens, packed into one word.

The file alone is then enough to mark it, on the givens that it printed.
"""

import base64
import json
import multiprocessing
import zlib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tvex.course.course import Course
from tvex.errors import InputError
from tvex.sheets.sheet import Sheet, changed_givens, drawn_otherwise

PREFIX = "tvex1."
_MOST_BYTES = 1_000_000
_SECONDS_TO_SOLVE = 20
_DAMAGED = "the ticket that identifies the sheet is damaged"
_OTHER_GIVENS = (
    "the figures of {exercises} are not those that this variant gives today (the exercise or the "
    "file has changed); it was marked on the figures stored in the file"
)


@dataclass(frozen=True)
class Redeemed:
    sheet: Sheet
    seed: int | None
    notes: tuple[str, ...] = ()


def ticket_for(course: Course, sheet: Sheet, seed: int | None) -> str:
    content = sheet.record() | {"seed": seed, "own_course": course.is_own}
    packed = zlib.compress(json.dumps(content, separators=(",", ":")).encode(), 9)
    return PREFIX + base64.urlsafe_b64encode(packed).decode().rstrip("=")


def redeem(course: Course, ticket: str) -> Redeemed:
    record = _unpacked(ticket)
    try:
        if record["own_course"] and not course.is_own:
            raise InputError("the sheet belongs to a course folder; grade it in that folder")
        seed, entries = record["seed"], record["exercises"]
        distinct = {entry["id"] for entry in entries}
        if not isinstance(seed, int | None) or not 0 < len(distinct) == len(entries):
            raise InputError(_DAMAGED)
        notes = changed_givens(course, entries)
        if changed := drawn_otherwise(course, record, seed):
            _try_apart(course.folder, record)
            notes.append(_OTHER_GIVENS.format(exercises=", ".join(changed)))
        return Redeemed(Sheet.restore(course, record), seed, tuple(notes))
    except (KeyError, TypeError, AttributeError) as error:
        raise InputError(_DAMAGED) from error


def _unpacked(ticket: str) -> Any:
    if not ticket.startswith(PREFIX):
        raise InputError("the sheet's ticket is damaged, or from a newer tvex")
    try:
        unpacker = zlib.decompressobj()
        packed = base64.urlsafe_b64decode(ticket.removeprefix(PREFIX) + "===")
        content = unpacker.decompress(packed, _MOST_BYTES)
        if unpacker.eof:
            return json.loads(content)
    except (ValueError, zlib.error, RecursionError) as error:
        raise InputError(_DAMAGED) from error
    raise InputError(_DAMAGED)


def _try_apart(folder: Path, record: Any) -> None:
    """Anyone can write a ticket, so givens that tvex did not draw might take for ever."""
    trial = multiprocessing.get_context("spawn").Process(target=_solve, args=(folder, record))
    trial.start()
    trial.join(_SECONDS_TO_SOLVE)
    if trial.exitcode != 0:
        trial.kill()
        trial.join()
        raise InputError("the figures stored in the file are too large to be solved")


def _solve(folder: Path, record: Any) -> None:
    with suppress(Exception):  # The caller meets the same error, and reports it.
        Sheet.restore(Course(folder), record).grade({})
