"""A block apart from its digits. All digits are equally wide, so one layout serves a shape."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain

from tvex.document.model import Cell, Equation, Field, Flat, Item, Paragraph, Part, Plain, Table

_DIGITS = b"0123456789"
_TO_ZERO = bytes.maketrans(_DIGITS, b"0" * 10)
_ALL_BUT_DIGITS = bytes(set(range(256)) - set(_DIGITS))
_LONGEST_CELL = 25
# A list counts on from its first number, whatever digits its other items have.
_LIST_NUMBER = re.compile(rb"(?:^|[\s\0])\d+[.)]")
_TRIPLES = (b"012", b"345", b"689")  # no 7, which Typst gives an italic correction


def shape_and_digits(block: Flat) -> tuple[Hashable, bytes]:
    """The shape is None for a block whose digits are not exchanged."""
    frame, texts = _frame_and_texts(block)
    joined = "\0".join(texts).encode(errors="surrogatepass")
    if not texts or (b"\n" in joined and _LIST_NUMBER.search(joined)):
        return None, b""
    shape = (frame, len(texts), joined.translate(_TO_ZERO))
    return shape, joined.translate(None, _ALL_BUT_DIGITS)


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
        return (Table, block.header_rows, block.align, boxes), texts
    return None, ()


def _is_wordy(cell: Cell) -> bool:
    """Tables of texts seldom share a shape."""
    return type(cell) is Plain or (
        type(cell) is str and len(cell) > _LONGEST_CELL and "$" not in cell
    )


def with_digits(block: Flat, digits: bytes) -> Flat:
    """The block of the same shape that has these digits."""
    supply = iter(digits)

    def filled(text: str) -> str:
        first, *others = text.encode(errors="surrogatepass").translate(_TO_ZERO).split(b"0")
        pieces = [first, *(b"%c%b" % (next(supply), other) for other in others)]
        return b"".join(pieces).decode(errors="surrogatepass")

    match block:
        case Paragraph(str(text)):
            return replace(block, text=filled(text))
        case Equation():
            left, links = filled(block.left), list(map(filled, block.links))
            return replace(block, left=left, links=links, tag=filled(block.tag))
        case Part():
            points, label = filled(block.points), filled(block.label)
            return replace(block, points=points, label=label, question=filled(block.question))
        case Item(str(label), _, str(text)):
            return block._replace(label=filled(label), text=filled(text))
        case Table():
            rows = [[filled(c) if isinstance(c, str) else c for c in row] for row in block.rows]
            return replace(block, rows=rows)
    return block


@lru_cache(maxsize=512)
def trial_digits(count: int) -> bytes:
    """Digits that read differently when two neighbouring stretches of any length change places.

    The steps of the Thue–Morse sequence never repeat a stretch at once, and nor do these triples.
    """
    steps = ((n + 1).bit_count() % 2 - n.bit_count() % 2 for n in range(count // 3 + 1))
    return b"".join(_TRIPLES[step - 1] for step in steps)[:count]
