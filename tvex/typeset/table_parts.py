"""Cuts a table that is too wide or too high into several, which need not be scaled."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from tvex.document.model import Cell, Field, Plain, Table
from tvex.typeset.grids import LINES_KEPT_TOGETHER, alignments, padded_rows, plan_table


def table_parts(table: Table, room: float) -> Sequence[Table]:
    """Returns tables no wider than `room`, each with the row heads."""
    grid = plan_table(table, room)
    if max(grid.lines) > LINES_KEPT_TOGETHER:
        table = replace(table, rows=[part for row in grid.rows for part in _short_rows(row)])
    if grid.least_width <= room:
        return [table]
    # A second box of the same name would be the same field.
    heads = 0 if any(isinstance(row[0], Field) for row in grid.rows) else 1
    count = len(grid.columns) - heads
    for pieces in range(2, count + 1):
        ends = [heads + -(-count * piece // pieces) for piece in range(pieces + 1)]
        parts = [_columns(table, [*range(heads), *range(a, b)]) for a, b in pairwise(ends)]
        if pieces == count or all(plan_table(p, room).least_width <= room for p in parts):
            return parts
    return [table]


def row_runs(table: Table, room: float, most_lines: int) -> Iterator[Table]:
    """Yields tables of about equal height and at most `most_lines`, each under the header."""
    grid = plan_table(table, room)
    # A fraction is as high as two lines.
    lines = [
        max(count, 1 + any(isinstance(cell, str) and r"\dfrac" in cell for cell in row))
        for count, row in zip(grid.lines, grid.rows, strict=True)
    ]
    header = table.header_rows if table.header_rows < len(lines) else 0
    free = max(most_lines - sum(lines[:header]), 1)
    total = sum(lines[header:])
    even = -(-total // -(-total // free))
    run: list[Sequence[Cell]] = []
    used = 0
    for row, count in zip(grid.rows[header:], lines[header:], strict=True):
        if run and (used >= even or used + count > free):
            yield replace(table, rows=[*grid.rows[:header], *run], breakable=False)
            run, used = [], 0
        run.append(row)
        used += count
    yield replace(table, rows=[*grid.rows[:header], *run], breakable=False)


def _columns(table: Table, indices: Sequence[int]) -> Table:
    letters = alignments(table)
    rows = [[row[index] for index in indices] for row in padded_rows(table)]
    return replace(table, rows=rows, align="".join(letters[index] for index in indices))


def _short_rows(row: Sequence[Cell]) -> Iterator[Sequence[Cell]]:
    """LaTeX breaks a table only between rows, so a typed text of many lines takes several."""
    return zip_longest(*map(_short_cells, row), fillvalue="")


def _short_cells(cell: Cell) -> Sequence[Cell]:
    if not isinstance(cell, Plain):
        return [cell]
    lines, step = cell.text.splitlines() or [""], LINES_KEPT_TOGETHER // 2
    return [Plain("\n".join(lines[at : at + step])) for at in range(0, len(lines), step)]
