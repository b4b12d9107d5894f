"""Tells whether a line of handwriting is crossed out."""

import cv2
import numpy as np

from tvex.scanning.glyphs import Line
from tvex.scanning.model import Mask

_SLOPES = np.linspace(-0.7, 0.7, 29)


def is_struck(line: Line) -> bool:
    """Returns whether a stroke runs through several characters, or a scribble covers some."""
    return longest_bar(line.mask) > 1.6 * line.height


def longest_bar(mask: Mask) -> int:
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
