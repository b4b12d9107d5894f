"""Lays rows of cells out as tables that fit the page."""

from collections.abc import Sequence
from math import ceil

from tvex.compose.notation import Notation
from tvex.document.model import Cell, Field, Markup, Table
from tvex.graph.quantities import Derived, Heads

Row = tuple[Markup, Sequence[Cell]]

_MOST_BOXES = {"cell": 6, "full": 3}  # by their width
_MOST_VALUES = 12


def rows_of(notation: Notation, quantity: Derived, cells: Sequence[Cell]) -> list[Row]:
    """Returns the cells as table rows with heads: one for a list, several for a matrix."""
    value = notation.key.values[quantity.name]
    if not isinstance(value[0], list):
        return [(notation.row_head(quantity.name), cells)]
    width = len(value[0])
    _, heads = notation.heads(quantity.rows, len(value))
    return [(head, cells[row * width : (row + 1) * width]) for row, head in enumerate(heads)]


def corner_of(notation: Notation, quantity: Derived) -> Markup | None:
    is_matrix = isinstance(notation.key.values[quantity.name][0], list)
    return notation.row_head(quantity.name) if is_matrix else None


def tables(
    notation: Notation, over: Heads, rows: Sequence[Row], origin: str, corner: Markup | None = None
) -> list[Table]:
    """Returns the rows as one table, or as several of equal width if the columns are too many."""
    count = max(len(cells) for _, cells in rows)
    head, labels = notation.heads(over, count)
    if corner is not None and count == 1 and not over:  # A vector's name heads its only column.
        corner, labels = "", [corner]
    first = rows[0][1][0]
    most = _MOST_BOXES[first.width] if isinstance(first, Field) else _MOST_VALUES
    all_rows = [(head if corner is None else corner, labels), *rows]
    return [
        Table([[head, *cells[columns]] for head, cells in all_rows], origin=origin)
        for columns in even_slices(count, most)
    ]


def even_slices(count: int, most: int) -> list[slice]:
    """Cuts `count` columns into the fewest runs of at most `most`, of about equal length."""
    if not count:
        return []
    width = ceil(count / ceil(count / most))
    return [slice(start, start + width) for start in range(0, count, width)]
