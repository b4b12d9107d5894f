"""Blocks as text for a terminal."""

import textwrap
from collections.abc import Sequence

from rich.cells import cell_len

from tvex.document import model
from tvex.document.markup import math_text, plain_text
from tvex.document.plain import visible
from tvex.typeset.grids import alignments, padded_rows

_WIDTH = 88
_NARROWEST_COLUMN = 20
_BLANKS = {"letter": 3, "cell": 6, "medium": 12, "full": 30}


def to_text(blocks: Sequence[model.Block], width: int = _WIDTH) -> str:
    """Returns the blocks as text for a terminal.

    Control characters are shown as code points, so no text can steer the terminal.
    """
    lines = visible(_blocks(blocks, width)).split("\n")
    return "\n".join(line.rstrip() for line in lines)


def _blocks(blocks: Sequence[model.Block], width: int) -> str:
    return "\n\n".join(filter(None, (_block(block, width) for block in blocks)))


def _block(block: model.Block, width: int) -> str:
    match block:
        case model.Paragraph():
            return _wrapped(_cell(block.text), width)
        case model.Code():
            return textwrap.indent(visible(block.text).rstrip("\n"), "    ")
        case model.Equation():
            return _equation(block, width)
        case model.Table():
            return _table(block, width)
        case model.Figure() | model.Picture():
            return _wrapped(f"[{block.description}]", width) if block.description else ""
        case model.Entries():
            rows = ((_cell(e.label), _cell(e.box), _cell(e.unit)) for e in block.entries)
            return "\n".join(" ".join(filter(None, row)) for row in rows)
        case model.Choices():
            return "\n".join(_option(option, block.multiple, width) for option in block.options)
        case model.WritingLine():
            return f"{plain_text(block.label)}: {block.text or '_' * _BLANKS['full']}"
        case model.WorkingSpace() | model.NewPage() | model.SparePage():
            return ""
        case model.Legend():
            items = (f"{math_text(tex)}: {plain_text(text)}" for tex, text in block.items)
            return _wrapped("; ".join(items), width)
        case model.Heading():
            return _underlined(plain_text(block.text), "═")
        case model.Part():
            label = block.label and block.label + " "
            question = _wrapped(_with_points(block.question, block.points), width, label)
            inner = textwrap.indent(_blocks(block.blocks, width - len(label)), " " * len(label))
            return f"{question}\n\n{inner}".strip("\n")
        case model.Problem():
            heading = _underlined(_with_points(block.heading, block.points), "─")
            return f"{heading}\n{_blocks(block.blocks, width)}".rstrip()


def _cell(cell: model.Cell) -> str:
    if isinstance(cell, model.Field):
        return "_" * _BLANKS[cell.width]
    if isinstance(cell, model.Picture):
        return visible(cell.description and f"[{cell.description}]")
    return visible(cell.text if isinstance(cell, model.Plain) else plain_text(cell))


def _with_points(text: model.Markup, points: str) -> str:
    return plain_text(text) + (points and " (" + points.replace(" ", "\xa0") + ")")


def _underlined(text: str, rule: str) -> str:
    return f"{text}\n{rule * cell_len(text)}"


def _wrapped(text: str, width: int, label: str = "") -> str:
    room = max(width - len(label), 1)
    lines = [
        piece
        for line in text.split("\n")
        for piece in textwrap.wrap(line, room, break_on_hyphens=False) or [""]
    ]
    return label + ("\n" + " " * len(label)).join(lines)


def _equation(block: model.Equation, width: int) -> str:
    left, *links = map(math_text, (block.left, *block.links))
    tag = block.tag and f"    ({block.tag})"
    line = " ".join(["   ", left, *links]) + tag
    if cell_len(line) <= width or not links:
        return line
    label = f"    {left} "
    lines = [_wrapped(links[0], width, label)]
    lines += [_wrapped(link, width, " " * len(label)) for link in links[1:]]
    return "\n".join(lines) + tag


def _option(option: model.Option, multiple: bool, width: int) -> str:
    mark = ("[{}]" if multiple else "({})").format("x" if option.ticked else " ")
    text = f"{plain_text(option.text)}\n{plain_text(option.note)}".rstrip()
    return _wrapped(text, width, f"{mark} {option.letter}) ")


def _table(table: model.Table, width: int) -> str:
    rows, letters = [list(map(_cell, row)) for row in padded_rows(table)], alignments(table)
    widths = [
        max(cell_len(line) for cell in column for line in cell.split("\n"))
        for column in zip(*rows, strict=True)
    ]
    while sum(widths) + 2 * len(widths) > width and max(widths, default=0) > _NARROWEST_COLUMN:
        widths[widths.index(max(widths))] = min(max(widths) - 1, width)
    lines = []
    for number, row in enumerate(rows, 1):
        cells = [_wrapped(cell, room).split("\n") for cell, room in zip(row, widths, strict=True)]
        for index in range(max(map(len, cells), default=0)):
            pieces = (cell[index] if index < len(cell) else "" for cell in cells)
            lines.append("  ".join(map(_padded, pieces, widths, letters)))
        if number == table.header_rows:
            lines.append("  ".join("─" * room for room in widths))
    return "\n".join(lines)


def _padded(text: str, width: int, align: str) -> str:
    spare = width - cell_len(text)
    before = {"r": spare, "c": spare // 2}.get(align, 0)
    return " " * before + text + " " * (spare - before)
