"""A document's blocks as one flat list, and which of them stay on a page with the next.

Engines keep siblings on one page more reliably than the contents of nested boxes.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TypeAlias

from tvex.document.model import (
    Block,
    Choices,
    Entries,
    Equation,
    Field,
    Figure,
    Flat,
    Heading,
    Inline,
    Item,
    Items,
    Legend,
    Paragraph,
    Part,
    Problem,
    Table,
    WorkingSpace,
)
from tvex.typeset.source import Place
from tvex.typeset.widths import PART_INDENT

# With its indent in em, and whether no page may break after it.
Placed: TypeAlias = tuple[Flat, Place, float, bool]

_LONGEST_STORY = 12  # paragraphs or items; keeping more together would leave a page half empty
_NEVER_EMPTY = {Paragraph, Equation, Part}
_place = lru_cache(maxsize=4096)(Place)


def flattened(blocks: Sequence[Block]) -> list[Placed]:
    placed: list[Placed] = []
    _add(placed, blocks, Place(), 0.0, question=False)
    return placed


def has_boxes(block: Block) -> bool:
    if isinstance(block, Table):
        return any(Field in map(type, row) for row in block.rows)
    return type(block) in (Entries, Choices)


def _add(
    placed: list[Placed], blocks: Sequence[Block], outer: Place, indent: float, *, question: bool
) -> None:
    blocks = list(filter(_has_content, blocks))
    kept = _last_with_boxes(blocks) if question else _story(blocks) if outer.exercise else 0
    for index, (block, following) in enumerate(zip(blocks, [*blocks[1:], None], strict=False)):
        exercise = block.exercise if type(block) is Problem else outer.exercise
        place = _place(exercise, getattr(block, "origin", "") or outer.origin)
        if type(block) is not Part and type(block) is not Problem:
            keep = index < kept or _leads_to(block, following)
            if type(block) is Items:
                short = len(block.rows) <= _LONGEST_STORY
                placed += [
                    (row, place, indent, keep if row.last else short) for row in _rows(block)
                ]
            else:
                placed.append((block, place, indent, keep))
            continue
        placed.append((block, place, indent, any(map(_has_content, block.blocks))))
        inner = indent + PART_INDENT * (type(block) is Part and bool(block.label))
        _add(placed, block.blocks, place, inner, question=type(block) is Part)
        if type(following) is Legend:
            placed[-1] = (*placed[-1][:3], True)


def _rows(items: Items) -> Iterator[Item]:
    for number, (label, *boxes, text) in enumerate(items.rows, 1):
        assert isinstance(label, Inline) and isinstance(text, Inline)
        box = next((cell for cell in boxes if isinstance(cell, Field)), None)
        yield Item(label, box, text, number == 1, number == len(items.rows))


def _last_with_boxes(blocks: Sequence[Block]) -> int:
    return next((i for i in reversed(range(len(blocks))) if has_boxes(blocks[i])), 0)


def _story(blocks: Sequence[Block]) -> int:
    """An exercise's story, figure and data stay together, and not alone at the foot of a page."""
    length = next((i for i, block in enumerate(blocks) if type(block) is Part), 0)
    return length if length <= _LONGEST_STORY else 0


def _has_content(block: Block) -> bool:
    if type(block) in _NEVER_EMPTY:
        return True
    if isinstance(block, Table):
        return any(block.rows)
    if type(block) is Entries:
        return bool(block.entries)
    if type(block) is Choices:
        return bool(block.options)
    return type(block) is not Legend or bool(block.items)


def _leads_to(block: Block, following: Block | None) -> bool:
    if following is None:
        return False
    if type(block) is Heading or type(following) in (Legend, WorkingSpace):
        return True
    if type(following) is Table and type(block) in (Figure, Equation):
        return True
    if type(following) is Paragraph and following.style == "small":
        return has_boxes(block)
    return type(block) is Paragraph and introduces(block)


def introduces(paragraph: Paragraph) -> bool:
    return isinstance(paragraph.text, str) and paragraph.text.rstrip("* ").endswith(":")
