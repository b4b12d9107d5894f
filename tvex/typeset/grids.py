"""The columns of tables and of answer boxes, planned once for both engines. Lengths are in em."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from tvex.document.formula import parse_formula
from tvex.document.markup import Span, parse_markup
from tvex.document.model import Cell, Entry, Field, Inline, Picture, Plain, Table
from tvex.document.plain import visible
from tvex.typeset.breaks import UNBROKEN, terms
from tvex.typeset.breaks import width as math_width
from tvex.typeset.typst.compiler import printable
from tvex.typeset.widths import EM, row_width, statements, text_width, unbroken_runs

_WIDEST = 30.0  # in a table
_COLUMN_GAP = 1.1
_ENTRY_GAPS = 2.6  # around an entry's box, and before the next entry
_LIST_INDENT = 3.0  # of two levels
_MARGIN_OF_ERROR = 1.06
_NARROWEST_TEXT = 7.0
LINES_KEPT_TOGETHER = 24  # about half a page
_LINE = 1.4
_NARROWEST_PICTURE = 12.0  # unless it is narrower by itself


class _BoxSizes(NamedTuple):
    widths: Mapping[str, float]
    narrowest: float  # in a table
    height: float
    further_line: float


_FOR_TYPING = _BoxSizes({"letter": 2.4, "cell": 5.6, "medium": 10.0}, 3.0, 1.9, 1.2)
# 10.5 mm high, with 4 mm for each character of "1,2345*10^-3".
_FOR_PEN = _BoxSizes({"letter": 2.4, "cell": 10.0, "medium": 13.0}, 7.5, 2.7, 2.1)
_HIGHEST_FOR_PEN = 45.0


@dataclass(frozen=True)
class Column:
    align: str  # "l", "c" or "r"
    width: float | None  # set where the text wraps
    box_width: float  # no box in the column is wider


@dataclass(frozen=True)
class Grid:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    long: bool  # may break across pages
    tight: bool  # may be wider than the text
    least_width: float
    lines: Sequence[int]  # of each row


class Extent(NamedTuple):
    natural: float
    least: float  # the widest piece that cannot break
    lines: int = 1
    is_box: bool = False


def box_width(field: Field) -> float:
    return _sizes(field).widths.get(field.width, _WIDEST)


def box_height(field: Field) -> float:
    sizes = _sizes(field)
    height = round(sizes.height + sizes.further_line * max(field.lines - 1, 0), 2)
    return min(height, _HIGHEST_FOR_PEN) if field.for_pen else height


def _sizes(field: Field) -> _BoxSizes:
    return _FOR_PEN if field.for_pen else _FOR_TYPING


def picture_size(picture: Picture, room: float, highest: float = _WIDEST) -> tuple[float, float]:
    """Returns the width and height at which the picture fits these bounds."""
    width, height = max(picture.width, 1) / EM, max(picture.height, 1) / EM
    scale = min(1, room / width, highest / height)
    return max(round(scale * width, 2), 0.01), max(round(scale * height, 2), 0.01)


def alignments(table: Table) -> str:
    count = max(map(len, table.rows), default=0)
    return (table.align or "l").ljust(count, "c")[:count]


def padded_rows(table: Table) -> list[list[Cell]]:
    count = max(map(len, table.rows), default=0)
    return [[*row, *[""] * (count - len(row))] for row in table.rows]


def plan_table(table: Table, room: float) -> Grid:
    rows = padded_rows(table)
    extents = tuple(tuple(map(extent, column)) for column in zip(*rows, strict=True))
    columns, tight, least_width, lines = _plan_columns(extents, alignments(table), room)
    long = table.breakable or sum(lines) > LINES_KEPT_TOGETHER
    return Grid(columns, rows, long, tight, least_width, lines)


@lru_cache(maxsize=1024)
def _plan_columns(
    extents: tuple[tuple[Extent, ...], ...], letters: str, room: float
) -> tuple[Sequence[Column], bool, float, Sequence[int]]:
    natural = [max(cell.natural for cell in column) for column in extents]
    least = [max(cell.least for cell in column) for column in extents]
    for index, letter in enumerate(letters):
        # Numbers and short labels stay on one line; scaling them is the lesser evil.
        if letter != "w" and natural[index] < 1.5 * _NARROWEST_TEXT:
            texts = (cell.natural for cell in extents[index] if not cell.is_box)
            least[index] = max([least[index], *texts])
        else:
            least[index] = max(least[index], min(natural[index], _NARROWEST_TEXT))
    room -= _COLUMN_GAP * len(letters)
    widths = _shared(room, least, natural)
    columns = []
    for letter, width, full, column in zip(letters, widths, natural, extents, strict=True):
        wraps = width < full or any(cell.lines > 1 for cell in column)
        width = round(width, 2)
        columns.append(Column(letter if letter in "cr" else "l", width if wraps else None, width))
    lines = [
        max(cell.lines - 1 + ceil(cell.natural / (width or 1)) for cell, width in cells)
        for cells in (zip(row, widths, strict=True) for row in zip(*extents, strict=True))
    ]
    estimated = sum(column.box_width for column in columns if column.width is None)
    tight = sum(widths) > room or estimated > 0.9 * room
    return columns, tight, sum(least) + _COLUMN_GAP * len(letters), lines


def _shared(room: float, least: Sequence[float], natural: Sequence[float]) -> list[float]:
    """Widths between the two bounds that fill the room; the widest columns give way first."""
    if sum(natural) <= room:
        return list(natural)

    def capped(cap: float) -> list[float]:
        return [max(low, min(cap, high)) for low, high in zip(least, natural, strict=True)]

    fits, too_wide = 0.0, max(room, 0.0)
    while too_wide - fits > 0.05:
        cap = (fits + too_wide) / 2
        fits, too_wide = (cap, too_wide) if sum(capped(cap)) <= room else (fits, cap)
    return capped(fits)


def plan_entries(entries: Sequence[Entry], room: float) -> tuple[int, float | None]:
    """Returns how many entries share a line, and the labels' width if they must wrap."""
    label = max(extent(entry.label).natural for entry in entries)
    rest = max(box_width(e.box) + extent(e.unit).natural for e in entries) + _ENTRY_GAPS
    count = min(int((room + 1.6) // (label + rest)), len(entries))
    if count < 1 or any(extent(entry.label).lines > 1 for entry in entries):
        least = max(extent(entry.label).least for entry in entries)
        return 1, round(max(min(room - rest, label), least), 2)
    return ceil(len(entries) / ceil(len(entries) / count)), None


def extent(cell: Cell) -> Extent:
    if not isinstance(cell, Picture):  # which the cache would keep in memory
        return _extent(cell)
    width, height = picture_size(cell, _WIDEST)
    return Extent(width, min(width, _NARROWEST_PICTURE), ceil(height / _LINE), is_box=True)


@lru_cache(maxsize=8192)
def _extent(cell: Inline | Field) -> Extent:
    if isinstance(cell, Field):
        width = box_width(cell)
        return Extent(width, min(width, max(_sizes(cell).narrowest, width / 2.5)), is_box=True)
    if isinstance(cell, Plain):
        lines = [[Span("text", line)] for line in printable(visible(cell.text)).split("\n")]
    else:
        lines = [[]]
        for span in _leaves(parse_markup(cell)):
            lines.append([]) if span.kind == "hardbreak" else lines[-1].append(span)
    natural = max(sum(map(_span_width, line)) for line in lines)
    least = max((w for line in lines for span in line for w in _piece_widths(span)), default=0)
    indent = _LIST_INDENT if len(lines) > 1 and not isinstance(cell, Plain) else 0
    natural, least = natural * _MARGIN_OF_ERROR + indent, least + indent
    return Extent(natural, min(natural, least * _MARGIN_OF_ERROR + 0.6), len(lines))


def _leaves(spans: Sequence[Span]) -> Iterator[Span]:
    for span in spans:
        yield from _leaves(span.children) if span.children else [span]
        if span.kind in ("paragraph", "fence", "display"):
            yield Span("hardbreak")


def _span_width(span: Span) -> float:
    if span.kind in ("math", "display"):
        return math_width(span.text)
    return text_width(span.text) if span.kind == "text" else 0.53 * len(span.text)


def _piece_widths(span: Span) -> Iterable[float]:
    if span.kind in ("math", "display"):
        whole = math_width(span.text)
        return [whole] if whole <= UNBROKEN else map(row_width, terms(parse_formula(span.text)))
    pieces = statements(span.text) if span.kind == "code" else [(span.text, False)]
    words = [piece for piece, unbroken in pieces if unbroken]
    runs = (run for piece, unbroken in pieces if not unbroken for run in unbroken_runs(piece))
    words += (word for run in runs for word in run.split(" "))
    return (_span_width(Span(span.kind, word)) for word in words)
