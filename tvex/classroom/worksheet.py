"""Fills in the grading worksheet that Moodle offers for an assignment."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from tvex.classroom.reports import csv_text, inert
from tvex.classroom.room import full_name
from tvex.classroom.senders import Directory
from tvex.classroom.sheet_results import Result
from tvex.classroom.stand_ins import is_spare
from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.collect import Problem
from tvex.intake.roster_columns import Columns, find_columns
from tvex.intake.tables import Row, read_table

_GRADE = ("grade", "bewertung")
_MOST = ("maximum grade", "bestwertung")
_PARTICIPANT = re.compile(r"(Teilnehmer\S*|Participant) ?\d+")  # Moodle's number, not the student's


@dataclass(frozen=True)
class Worksheet:
    text: str  # CSV, to be uploaded as UTF-8
    filled: int
    problems: Sequence[Problem]


def fill_worksheet(path: Path, results: Sequence[Result]) -> Worksheet:
    """Returns Moodle's grading worksheet with the grades from `results`, which are of one sheet.

    Points are scaled to the assignment's maximum grade. The grade stays as it was where nothing was
    handed in, or where something is still open.
    """
    header, *rows = _read(path)
    grade_at, most_at = _column(header.cells, _GRADE), _column(header.cells, _MOST)
    columns = find_columns(header.cells)
    if grade_at is None or most_at is None or columns is None:
        raise InputError(
            f"{path}: this is no grading worksheet of Moodle, in German or English, with the "
            'columns "Grade" and "Maximum grade" and with names or addresses'
        )
    results = [result for result in results if not is_spare(result.student.id)]
    by_id = {result.student.id: result for result in results}
    directory = Directory(result.student for result in results)
    lines = [row.cells + [""] * (len(header.cells) - len(row.cells)) for row in rows]
    owners = [_owner(cells, columns, directory) for cells in lines]
    problems, filled = [], 0
    for row, cells, owner in zip(rows, lines, owners, strict=True):
        place = f"{path}: {row.place}"
        for at in columns.names:
            cells[at] = inert(cells[at])
        if owner is None or owners.count(owner) > 1:
            who = " ".join(cells[at] for at in columns.names) or cells[0]
            problems.append(Problem(place, f"{who} fits no single student who has this sheet"))
        elif (result := by_id[owner]).is_open:
            problems.append(Problem(place, f"{full_name(result.student)} is still open for review"))
        elif result.shown:
            cells[grade_at] = _grade(result, cells[most_at], place)
            filled += 1
    for result in results:
        if result.shown and result.student.id not in owners:
            cause = f"{full_name(result.student)} has handed in, but has no row"
            problems.append(Problem(str(path), cause))
    return Worksheet(csv_text([header.cells, *lines]), filled, problems)


def _read(path: Path) -> list[Row]:
    try:
        with path.open("rb") as stream:
            data = stream.read(limits.TABLE_BYTES + 1)
        rows = read_table(data, lambda cells: _column(cells, _GRADE) is not None)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    if not rows:
        raise InputError(f"{path}: the worksheet is empty")
    return rows


def _column(cells: Sequence[str], names: Sequence[str]) -> int | None:
    return next((at for at, cell in enumerate(cells) if cell.strip().casefold() in names), None)


def _owner(cells: Sequence[str], columns: Columns, directory: Directory) -> str | None:
    ids = (cells[at].strip() for at in columns.ids if not _PARTICIPANT.match(cells[at]))
    address = "" if columns.email is None else cells[columns.email].strip()
    name = " ".join(cells[at] for at in columns.names)
    found = [*filter(None, map(directory.with_id, ids))][:1] or directory.find(address, [name])
    return found[0] if len(found) == 1 else None


def _grade(result: Result, maximum: str, place: str) -> str:
    """With the decimal mark of the worksheet's language, which Moodle expects back."""
    if not re.fullmatch(r"\d+([.,]\d+)?", maximum.strip()):
        raise InputError(f"{place}: the maximum grade is no number; grade the assignment by points")
    share = result.points / result.max_points if result.max_points else 0
    grade = f"{share * float(maximum.replace(',', '.')):.2f}"
    return grade.replace(".", ",") if "," in maximum else grade
