"""Tells whether a line of handwriting is crossed out."""

import cv2
import numpy as np

from tvex.scanning.glyphs import Line, Shape
from tvex.scanning.model import Mask

_SLOPES = np.linspace(-0.7, 0.7, 29)


def is_struck(line: Line) -> bool:
    """Returns whether a stroke runs through several characters, or a scribble covers some."""
    if max(glyph.width for glyph in line.glyphs) < 1.6 * line.height:
        return False
    is_scribbled = any(
        _holes(line.picture(glyph) > 127) > 2 + 1.4 * glyph.width / line.height
        for glyph in line.glyphs
    )
    return is_scribbled or _waist(line) > 2.3 or _longest_bar(line.mask) > 1.9 * line.height


def may_be_struck(line: Line, text: str, support: float) -> bool:
    """Returns whether a stroke could hide in what was read as `text` with this probability.

    The recogniser reads through strokes, and a short one looks like a part of its digit.
    """
    widest = max(glyph.width for glyph in line.glyphs) / line.height
    waist = _waist(line)
    if line.glyphs[0].shape is Shape.DASH:  # A sign that stands apart hides nothing.
        text = text.removeprefix("-")
    if len(text) == 1:
        return (support < 0.93 or waist > 0.9) if text.isdigit() else waist > 1.15
    if sum(glyph.shape is Shape.BODY for glyph in line.glyphs) == 1:
        return len(text) == 2 or support < 0.9 or waist > 1.3
    has_bar = waist > 1.45 and _longest_bar(line.mask) > 1.6 * line.height
    return has_bar or waist > 2.1 or (widest > 1.9 and support < 0.3)


def _waist(line: Line) -> float:
    """Returns the width of the widest ink that hangs together at half height, in digit heights."""
    widest = 0
    for glyph in line.glyphs:
        if glyph.shape is Shape.BODY:
            picture = line.picture(glyph)
            edge = round(0.25 * picture.shape[0])
            band = picture[edge : picture.shape[0] - edge] > 127
            stats = cv2.connectedComponentsWithStats(band.view(np.uint8))[2]
            widest = max(widest, int(stats[1:, cv2.CC_STAT_WIDTH].max(initial=0)))
    return widest / line.height


def _holes(mask: Mask) -> int:
    paper = np.pad(~mask, 1, constant_values=True)
    return cv2.connectedComponents(paper.view(np.uint8), connectivity=4)[0] - 2


def _longest_bar(mask: Mask) -> int:
    """Returns the width of the widest straight stroke that is not steep. It may waver a little."""
    left, top, width, height = cv2.boundingRect(mask.view(np.uint8))
    crop = cv2.dilate(mask.view(np.uint8), np.ones((2, 1), np.uint8))[
        top : top + height + 1, left : left + width
    ]
    longest = 0
    for slope in _SLOPES:
        shear = np.array([[1, 0, 0], [slope, 1, max(-slope * width, 0)]])
        size = width + 1, height + round(abs(slope) * width) + 1
        level = cv2.warpAffine(crop, shear, size, flags=cv2.INTER_NEAREST)
        edges = np.flatnonzero(np.diff(level.ravel(), prepend=0))
        longest = max(longest, int((edges[1::2] - edges[::2]).max(initial=0)))
    return longest
