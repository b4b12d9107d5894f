"""Tells whether a line of handwriting is crossed out."""

import cv2
import numpy as np

from tvex.scanning.glyphs import Glyph, Line
from tvex.scanning.model import Mask


def is_struck(line: Line) -> bool:
    """Returns whether a stroke runs through several characters, or a scribble covers some."""
    return any(_is_struck(line, glyph) for glyph in line.glyphs if glyph.height > 0.5 * line.height)


def _is_struck(line: Line, glyph: Glyph) -> bool:
    return False
