"""A block apart from its digits. All digits are equally wide, so one layout serves a shape."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import chain, islice

from tvex.document.model import Cell, Equation, Field, Flat, Item, Paragraph, Part, Plain, Table
from tvex.typeset.digits import apart, filled

_LONGEST_CELL = 25
# A list counts on from its first number, whatever digits its other items have.
_LIST_NUMBER = re.compile(rb"(?:^|[\s\0])\d+[.)]")


def shape_and_digits(block: Flat) -> tuple[Hashable, bytes]:
    """The shape is None for a block whose digits are not exchanged."""
    frame, texts = _frame_and_texts(block)
    shape, digits = apart("\0".join(texts))
    if not texts or (b"\n" in shape and _LIST_NUMBER.search(shape)):
        return None, b""
    return (frame, len(texts), shape), digits


def _frame_and_texts(block: Flat) -> tuple[Hashable, Sequence[str]]:
    """The texts come in the order in which Typst draws them."""
    if type(block) is Paragraph and isinstance(block.text, str):
        return (Paragraph, block.style), (block.text,)
    if type(block) is Equation:
        return (Equation, block.result), (block.left, *block.links, block.tag)
    if type(block) is Part:
        return Part, (block.points, block.label, block.question)
    if type(block) is Item and type(block.label) is str and type(block.text) is str:
        return (Item, bool(block.box), block.first, block.last), (block.label, block.text)
    if type(block) is Table and not any(map(_is_wordy, chain.from_iterable(block.rows))):
        boxes = tuple(
            tuple((cell.width, cell.lines) if type(cell) is Field else None for cell in row)
            for row in block.rows
        )
        texts = [cell for row in block.rows for cell in row if isinstance(cell, str)]
        return (Table, block.header_rows, block.align, block.breakable, boxes), texts
    return None, ()


def _is_wordy(cell: Cell) -> bool:
    """Tables of texts seldom share a shape."""
    return type(cell) is Plain or (
        type(cell) is str and len(cell) > _LONGEST_CELL and "$" not in cell
    )


def with_digits(block: Flat, digits: bytes) -> Flat:
    """The block of the same shape that has these digits."""
    supply = iter(digits)

    def refilled(text: str) -> str:
        shape, own = apart(text)
        return filled(shape, bytes(islice(supply, len(own))))

    match block:
        case Paragraph(str(text)):
            return replace(block, text=refilled(text))
        case Equation():
            left, links = refilled(block.left), list(map(refilled, block.links))
            return replace(block, left=left, links=links, tag=refilled(block.tag))
        case Part():
            points, label = refilled(block.points), refilled(block.label)
            return replace(block, points=points, label=label, question=refilled(block.question))
        case Item(str(label), _, str(text)):
            return block._replace(label=refilled(label), text=refilled(text))
        case Table():
            rows = [[refilled(c) if isinstance(c, str) else c for c in row] for row in block.rows]
            return replace(block, rows=rows)
    return block
