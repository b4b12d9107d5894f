"""Estimated widths in em. They steer the layout; the engines measure what may not fit."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from tvex.document.formula import (
    FRACTIONS,
    Command,
    Fenced,
    Group,
    Matrix,
    Node,
    Number,
    Row,
    Scripts,
    Sized,
    Words,
)
from tvex.document.plain import clusters
from tvex.document.symbols import Symbol

TEXT_WIDTH = 41.2  # 160 mm at 11 pt
EM = 11  # points
TEXT_POINTS = EM * TEXT_WIDTH
PART_INDENT = 1.8
SMALLEST_SCALE = 0.7
# Narrower math fits any line, so the engine need not measure it.
SURELY_FITS = 19.0
# No word of German is longer, and a narrow column still holds it.
LONGEST_WORD = 26

_ROLES = {"binary": 1.1, "relation": 1.45, "open": 0.42, "close": 0.42, "punct": 0.45, "large": 1.6}
_LONGEST_STATEMENT = 40
_SCRIPT_SIZE = 0.8
_LONG_WORD = re.compile(rf"([^ \n]{{{LONGEST_WORD + 1},}})")


@cache
def _char_width(char: str) -> float:
    if char in " .,:;!'ijlftr()[]|\xa0\u202f":
        return 0.34
    if char in "mwMW@%—…" or unicodedata.east_asian_width(char) in "WF":
        return 1.0
    return 0.52 if char.islower() or char.isdigit() else 0.76


def text_width(text: str) -> float:
    return sum(map(_char_width, text))


def row_width(row: Row | None) -> float:
    return sum(map(_node_width, row)) if row else 0.0


def _node_width(node: Node) -> float:
    match node:
        case Symbol(role="space"):
            return 0.5 * len(node.char) if len(node.char) > 1 else 0.25
        case Symbol():
            return _ROLES.get(node.role) or 1.12 * _char_width(node.char)
        case Number() | Words():
            return text_width(node.text)
        case Scripts():
            scripts = max(row_width(node.below), row_width(node.above))
            return _node_width(node.base) + _SCRIPT_SIZE * scripts
        case Command():
            extra = 0.3 if node.name in FRACTIONS else 1.4 * (node.name in ("sqrt", "binom"))
            return max(map(row_width, node.arguments)) + extra
        case Group():
            return row_width(node.items)
        case Fenced():
            return row_width(node.items) + 1.4
        case Sized():
            return 0.7
        case Matrix():
            columns = zip(*node.rows, strict=True)
            return sum(max(map(row_width, column)) + 1 for column in columns) + 1


@lru_cache(maxsize=1024)
def unbroken_runs(text: str) -> Sequence[str]:
    """Cuts the text wherever a line may break inside an overlong word."""
    runs = [""]
    for index, piece in enumerate(_LONG_WORD.split(text)):
        first, *others = slices(piece, 4) if index % 2 else [piece]
        runs[-1] += first
        runs += others
    return runs


def statements(code: str) -> list[tuple[str, bool]]:
    """Cuts code in a sentence after each semicolon, and says which pieces stay on one line."""
    pieces = re.split(r"(?<=;) ", code)
    longest = LONGEST_WORD if len(pieces) == 1 else _LONGEST_STATEMENT
    return [(piece, len(piece) <= longest) for piece in pieces]


def slices(word: str, length: int) -> Iterator[str]:
    letters = clusters(word)
    return ("".join(letters[i : i + length]) for i in range(0, len(letters), length))
