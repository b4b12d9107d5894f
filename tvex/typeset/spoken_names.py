"""What a screen reader calls the fields and figures of a web page."""

import re
from collections.abc import Iterable
from dataclasses import replace

from tvex.document.markup import plain_text
from tvex.document.model import Cell, Entry, Field, Figure, Plain, Table
from tvex.text import Lang, Text
from tvex.typeset.grids import padded_rows

_FIGURE = Text("Abbildung", "Figure")
_ROW, _COLUMN = Text("Zeile", "row"), Text("Spalte", "column")
_PLACE = re.compile(r" ?\(\d+(?:, \d+)?\)$")  # ends the tooltip of a cell


def figure_name(figure: Figure, lang: Lang) -> str:
    return plain_text(figure.description) or _FIGURE[lang]


def named_box(entry: Entry, question: str) -> Field:
    """Returns the box with label, meaning and unit as tooltip. A lone word gets the question."""
    label, unit = _text(entry.label).rstrip(" =:"), _text(entry.unit)
    meaning = entry.box.tooltip.removesuffix(f" in {unit}")  # Without one, it is label and unit.
    name = _listed([meaning] if label.casefold() == meaning.casefold() else [label, meaning])
    tooltip = _listed([name, unit and f"in {unit}"])
    if " " not in name and question:
        tooltip = f"{tooltip.rstrip('.')}: {plain_text(question)}"
    return replace(entry.box, tooltip=tooltip)


def with_named_cells(table: Table, lang: Lang) -> list[list[Cell]]:
    """Returns the padded rows, in which each box has the heads of its row and column as tooltip."""
    rows = list(map(list, padded_rows(table)))
    heads = rows[: table.header_rows]
    for row in rows[table.header_rows :] if heads else ():
        for column, box in enumerate(row):
            if isinstance(box, Field):
                left, top = _text(row[0]), _listed(_text(head[column]) for head in heads)
                corner = _listed(_text(head[0]) for head in heads)
                parts = (
                    _PLACE.sub("", box.tooltip),
                    left and f"{_ROW[lang]} {left}",
                    top and f"{_COLUMN[lang]} {top}" + (corner and f" ({corner})"),
                )
                row[column] = replace(box, tooltip=_listed(parts)) if left or top else box
    return rows


def _text(cell: Cell) -> str:
    if isinstance(cell, Plain):
        return cell.text
    return plain_text(cell) if isinstance(cell, str) else ""


def _listed(parts: Iterable[str]) -> str:
    return ", ".join(filter(None, parts))
