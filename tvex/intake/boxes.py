"""Rectangles on a page."""

from collections.abc import Iterable

from tvex.intake.alignment import Alignment
from tvex.intake.findings import Box

_SAME = 2.5  # points; some viewers round a field's corners, or add its border


def is_same(one: Box, other: Box) -> bool:
    return all(abs(a - b) <= _SAME for a, b in zip(one, other, strict=True))


def is_same_column(one: Box, other: Box) -> bool:
    return is_same(one, (other[0], one[1], other[2], one[3]))


def overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def common(one: Box, other: Box) -> Box:
    """Returns the part that both share. Without one, its edges cross."""
    left, bottom = map(max, one[:2], other[:2])
    right, top = map(min, one[2:], other[2:])
    return left, bottom, right, top


def grown(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def around(boxes: Iterable[Box]) -> Box:
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return min(lefts), min(bottoms), max(rights), max(tops)


def moved(box: Box, alignment: Alignment) -> Box:
    corners = [alignment.to_printed(complex(x, y)) for x in box[::2] for y in box[1::2]]
    return around((z.real, z.imag, z.real, z.imag) for z in corners)
