"""Checks digits by their build, which does not share the recogniser's confusions."""

import cv2
import numpy as np

from tvex.scanning.glyphs import Glyph, Line


def unlikely_digits(line: Line, glyph: Glyph) -> set[str]:
    """Returns the digits that the glyph's loops and bars speak against."""
    inked = line.picture(glyph) > 150
    height, against = inked.shape[0], set()
    loops = _loops(inked)
    if len(loops) > 1:
        against |= set("1357")
    for top, bottom in loops:
        if bottom - top > 0.58:
            against |= set("1368")
        elif top > 0.45:
            against |= set("1479")
        elif bottom < 0.55:
            against |= set("1356")
    # The first stroke of a 1 may rise, but only a 7 has a roof.
    roof = inked[: round(0.3 * height)].sum(axis=1).max(initial=0)
    stem = float(np.median(inked[round(0.45 * height) : round(0.8 * height) + 1].sum(axis=1)))
    if roof > max(2.1 * stem, 0.3 * height):
        against.add("1")
    return against


def _loops(inked: np.ndarray) -> list[tuple[float, float]]:
    """Returns the top and bottom of each loop, as shares of the height."""
    paper, height = np.pad(~inked, 1, constant_values=True), inked.shape[0]
    stats = cv2.connectedComponentsWithStats(paper.view(np.uint8), connectivity=4)[2]
    return [
        ((top - 1) / height, (top - 1 + high) / height)
        for _, top, _, high, area in stats[2:].tolist()
        if area > 2
    ]
