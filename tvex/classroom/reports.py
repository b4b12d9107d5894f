"""The class's points as rows, and rows as CSV or XLSX in which text stays text."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from tvex.classroom.flags import CopyFlag
from tvex.classroom.standings import Overview, Standing

Value = str | float | None
Rows = list[list[Value]]

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def class_rows(overview: Overview, flags: Sequence[CopyFlag]) -> Rows:
    """Returns the class list with points and notes. The first row holds the headings."""
    copied: dict[tuple[str, str], list[str]] = defaultdict(list)
    for flag in flags:
        verdict = f" ({flag.ruling.verdict})" if flag.ruling else ""
        copied[flag.sheet, flag.student.id].append(f"fits the figures of {flag.source.id}{verdict}")
    rows: Rows = [["ID", "Last name", "First name", *_headings(overview), "Pseudonym", "Notes"]]
    for standing in overview.standings:
        student = standing.student
        notes = ["admitted from an earlier year"] * bool(standing.exceptions.admission)
        for sheet in overview.homework:
            if remarks := [*standing.notes(sheet), *copied[sheet, student.id]]:
                notes.append(f"sheet {sheet}: {', '.join(remarks)}")
        who: list[Value] = [student.id, student.last_name, student.first_name]
        rows.append([*who, *_points(overview, standing), standing.pseudonym, "; ".join(notes)])
    return rows


def public_rows(overview: Overview) -> Rows:
    """Returns the points by pseudonym, sorted by it so that the order gives nobody away."""
    standings = sorted(overview.standings, key=lambda standing: standing.pseudonym)
    rows: Rows = [[standing.pseudonym, *_points(overview, standing)] for standing in standings]
    return [["Pseudonym", *_headings(overview)], *rows]


def shown(value: Value) -> str:
    return "" if value is None else value if isinstance(value, str) else f"{value:g}"


def inert(text: str) -> str:
    """Puts an apostrophe before a text that a spreadsheet would run as a formula.

    In a CSV file, nothing else keeps it from running.
    """
    return f"'{text}" if _FORMULA.match(text) else text


def to_csv(rows: Rows) -> str:
    return csv_text([inert(shown(value)) for value in row] for row in rows)


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(rows)
    return stream.getvalue()


def to_xlsx(tables: Mapping[str, Rows]) -> bytes:
    """Returns a workbook with a sheet for each table, under its title."""
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in tables.items():
        _fill(book.create_sheet(title), rows)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _fill(sheet: Any, rows: Rows) -> None:
    from openpyxl.styles import Font

    sheet.freeze_panes = "B2"
    for line, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(line, column)
            if not isinstance(value, str):
                cell.value = value
            elif value:
                cell.value = _NOT_IN_XML.sub("\ufffd", value)
                cell.data_type, cell.number_format = "s", "@"
    for head, values in zip(sheet[1], zip(*rows, strict=True), strict=True):
        head.font = Font(bold=True)
        width = max(len(shown(value)) for value in values)
        sheet.column_dimensions[head.column_letter].width = min(width, 60) + 3


def _headings(overview: Overview) -> list[str]:
    sheets = [f"Sheet {name}" for name in overview.homework]
    return [*sheets, "Points", "Open", "Max points", "Admitted", "Bonus"]


def _points(overview: Overview, standing: Standing) -> list[Value]:
    """A sheet's cell is empty where nothing was handed in."""
    cells: list[Value] = []
    for sheet in overview.homework:
        result = standing.results.get(sheet)
        if standing.is_excused(sheet):
            cells.append("excused")
        elif result and result.has_points:
            cells.append(result.points)
        else:
            cells.append("open" if result and result.open_points else None)
    least, most = standing.bonus
    totals = [standing.points, standing.open_points, standing.max_points]
    return [*cells, *totals, standing.admitted, least if least == most else "open"]
