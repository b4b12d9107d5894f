"""Reads an XLSX workbook's cells as the text that the spreadsheet shows."""

import io
import re
import warnings
from contextlib import closing
from datetime import datetime, time
from itertools import islice
from typing import Any

from tvex.errors import InputError
from tvex.intake import archives, limits

_PADDED = re.compile(r'(?:"([^"]*)"|\\(.))?(0+)(?:;.*)?')


def read_sheets(data: bytes) -> dict[str, list[list[str]]]:
    """Returns the visible sheets by name. Empty rows are kept, so that rows can be counted."""
    import openpyxl

    with archives.open_zip(io.BytesIO(data)) as archive:
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError("the file is neither CSV nor XLSX; save it as one of them")
        if sum(info.file_size for info in archive.infolist()) > limits.TABLE_UNPACKED_BYTES:
            raise InputError(f"unpacked, {limits.too_large(limits.TABLE_UNPACKED_BYTES)}")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that we do not need
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            with closing(book):
                visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
                return {sheet.title: _rows(sheet) for sheet in visible}
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on the errors of zipfile and of the XML parser
        raise InputError("the file is damaged, or no XLSX workbook") from error


def _rows(sheet: Any) -> list[list[str]]:
    sheet.reset_dimensions()  # some programs state a wrong size, which would cut rows off
    rows: list[list[str]] = []
    for index, cells in enumerate(sheet.iter_rows()):
        row = [_shown(cell) for cell in islice(cells, limits.TABLE_COLUMNS)]
        while row and not row[-1]:
            row.pop()
        if row:
            if index >= limits.TABLE_ROWS:
                raise InputError(f"the table has more than the limit of {limits.TABLE_ROWS} rows")
            rows += [[] for _ in range(index - len(rows))] + [row]
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    if type(value) is int and (padded := _PADDED.fullmatch(cell.number_format or "")):
        return f"{padded[1] or padded[2] or ''}{value:0{len(padded[3])}d}"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)
