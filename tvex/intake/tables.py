"""Reads a table from CSV or XLSX into rows of strings."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.decoding import decode_text, is_text

_DELIMITERS = ";\t,|"
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*\n', re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    line: int  # where the row starts, counted from 1
    cells: list[str]  # as stored, not trimmed
    sheet: str = ""  # only if the table spans several sheets of a workbook

    @property
    def place(self) -> str:
        return f'line {self.line} of sheet "{self.sheet}"' if self.sheet else f"line {self.line}"


HeaderTest = Callable[[Sequence[str]], bool]


def read_table(data: bytes, is_header: HeaderTest = lambda cells: False) -> list[Row]:
    """Returns the rows of a CSV or XLSX file that are not empty.

    Raises `InputError`; the caller knows the file's name. `is_header` settles the delimiter and
    picks a workbook's sheets. Where it finds nothing, the delimiter that gives the most even rows
    counts, or the first sheet that is not empty.
    """
    if len(data) > limits.TABLE_BYTES:
        raise InputError(limits.too_large(limits.TABLE_BYTES))
    if data.startswith(b"PK\x03\x04"):
        rows = _workbook_rows(data, is_header)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("the file is in the old XLS format or has a password; save it as XLSX")
    elif data.startswith(b"%PDF-") or not is_text(data):
        raise InputError("the file is neither CSV nor XLSX; save it as one of them")
    else:
        rows = _text_rows(decode_text(data), is_header)
    return rows if _has_header(rows, is_header) else _split_first_column(rows, is_header)


def _has_header(rows: list[Row], is_header: HeaderTest) -> bool:
    return any(is_header(row.cells) for row in rows)


def _is_filled(cells: Sequence[str]) -> bool:
    return any(cell.strip() for cell in cells)


def _workbook_rows(data: bytes, is_header: HeaderTest) -> list[Row]:
    from tvex.intake.workbooks import read_sheets

    sheets = {name: rows for name, rows in read_sheets(data).items() if rows}
    chosen = [name for name, rows in sheets.items() if any(map(is_header, rows))]
    return [
        Row(line, cells, name if len(chosen) > 1 else "")
        for name in chosen or list(sheets)[:1]
        for line, cells in enumerate(sheets[name], start=1)
        if _is_filled(cells)
    ]


def _text_rows(text: str, is_header: HeaderTest) -> list[Row]:
    if text.count("\n") > limits.TABLE_ROWS:
        raise InputError(f"the table has more than the limit of {limits.TABLE_ROWS} rows")
    delimiters = _DELIMITERS
    if declared := _DECLARED.match(text):
        delimiters, text = declared[1] + delimiters, "\n" + text[declared.end() :]

    def fit(delimiter: str) -> tuple[int, int]:
        rows = _parse(text, delimiter, strict=False)
        header_width = max((len(row.cells) for row in rows if is_header(row.cells)), default=0)
        widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
        evenness = max(widths.values(), default=0)
        return header_width, len(text) if declared and delimiter == declared[1] else evenness

    delimiter = max(delimiters, key=fit)
    try:
        return _parse(text, delimiter, strict=True)
    except InputError:
        # A stray quotation mark is harmless unless it swallows the lines after it.
        rows = _parse(text, delimiter, strict=False)
        for row in rows:
            if any("\n" in cell for cell in row.cells):
                raise InputError(f"{row.place}: a quotation mark is not closed") from None
        return rows


def _parse(text: str, delimiter: str, strict: bool) -> list[Row]:
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    rows, line = [], 1
    try:
        for cells in reader:
            if _is_filled(cells):
                rows.append(Row(line, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: a cell is too long or its quotes are not closed") from error
    return rows


def _split_first_column(rows: list[Row], is_header: HeaderTest) -> list[Row]:
    """A spreadsheet that expects another delimiter keeps each whole line in one cell."""
    if not any(_is_filled(row.cells[1:]) for row in rows):
        for delimiter in _DELIMITERS:
            split = [
                Row(row.line, part.cells, row.sheet)
                for row in rows
                for part in _parse(row.cells[0], delimiter, strict=False)
            ]
            if _has_header(split, is_header):
                return split
    return rows
