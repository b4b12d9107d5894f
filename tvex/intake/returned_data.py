"""Knows a sheet's data file when a student sends it back."""

import re

from tvex.document.data_file import is_data_name
from tvex.intake.decoding import decode_text

_HEAD = re.compile(r'"?i+"?([;,\t])"?[A-Za-z][\w;,\t"]*')
_FEWEST_ROWS = 20  # of a file under another name; fewer might be a student's table of results


def is_returned_data(name: str, data: bytes) -> bool:
    """Returns whether the file is the numbered rows that tvex handed out, with nothing added.

    A spreadsheet may have saved it again. One with further cells may hold working, and is not.
    """
    head, *rows = decode_text(data).strip().splitlines() or [""]
    if not (match := _HEAD.fullmatch(head)):
        return False
    separator, width = match[1], head.count(match[1])
    for number, row in enumerate(rows, 1):
        bare = re.sub(r'"[^"]*"', lambda cell: cell[0][1:-1].replace(separator, " "), row)
        if not bare.startswith(f"{number}{separator}") or bare.count(separator) != width:
            return False
    return len(rows) >= (1 if is_data_name(name.rpartition("/")[2]) else _FEWEST_ROWS)
