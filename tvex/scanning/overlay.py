"""Lays a picture over its issued page, and tells what is written from what is printed."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from tvex.scanning.alignment import Fit
from tvex.scanning.filters import closed, disc, grown, opened, resized, square, stretched
from tvex.scanning.lighting import darkest_paper, levelled, paper_light
from tvex.scanning.model import Aligned, Grey, Mask

# Lengths are in pixels of the aligned page, and darkness runs from 0 for paper to 255.
_BLURS = (0.5, 0.8, 1.1, 1.4, 1.8, 2.2, 2.7, 3.3, 4.0, 5.0)
_SAMPLE = 320  # side of the square in which blur is measured
_PRINT = 70  # darkness from which the issued page has print; the tint of a box is fainter
_FAINTEST = 30  # darkness of ink
_CELL = 8  # `seen` is worked out for squares of this side
_LOST = 0.4  # share of the print around a place that must not be missing
_EDGE = 14  # along the page's edge, where the table shows


def overlay(pixels: Grey, blank: Grey, fit: Fit) -> tuple[Aligned, float]:
    """Returns the aligned page, and the standard deviation of its blur."""
    inside = fit.laid_over(np.full(pixels.shape, 255, np.uint8), 1 / _CELL, outside=0) == 255
    lit = fit.laid_over(pixels, outside=0)
    light = paper_light(lit)
    level = levelled(lit, light)
    on_paper = inside & ~_cells(light < darkest_paper(light), inside.shape)
    shown, printed = ~level, ~blank
    blur = _blur(shown, printed)
    expected = np.asarray(cv2.GaussianBlur(printed, (0, 0), blur), np.uint8)
    hidden = _lacks_print(shown, printed, expected, inside.shape) | _glare(light, inside.shape)
    paper = _pixels(~grown(~on_paper, square(3)), blank.shape)
    ink = _ink(cv2.bitwise_and(shown, shown, mask=paper.view(np.uint8)), expected)
    return Aligned(level, blank, ~ink, paper & ~_pixels(hidden, blank.shape)), blur


def _cells(mask: Mask, shape: tuple[int, ...]) -> Mask:
    return stretched(mask.view(np.uint8) * np.uint8(255), shape) > 127


def _pixels(cells: Mask, shape: tuple[int, ...]) -> Mask:
    flags = cv2.resize(cells.view(np.uint8), shape[::-1], interpolation=cv2.INTER_NEAREST)
    return flags.view(np.bool_)


def _blur(shown: Any, printed: Any) -> float:
    """Returns the blur under which the print looks most like the picture, where both have most."""
    common = cv2.blur(resized(np.minimum(shown, printed), 1 / _CELL), (_SAMPLE // _CELL,) * 2)
    x, y = (max(at * _CELL - _SAMPLE // 2, 0) for at in cv2.minMaxLoc(common)[3])
    sample = np.s_[y : y + _SAMPLE, x : x + _SAMPLE]

    def likeness(blur: float) -> float:
        blurred = cv2.GaussianBlur(printed[sample], (0, 0), blur)
        return float(cv2.matchTemplate(shown[sample], blurred, cv2.TM_CCOEFF_NORMED)[0, 0])

    return max(_BLURS, key=likeness)


def _lacks_print(shown: Any, printed: Any, expected: Any, shape: tuple[int, ...]) -> Mask:
    """Returns the cells around which much of the issued print is not in the picture."""
    is_print = printed > _PRINT
    nearby = cv2.dilate(shown, square(5))
    ratios = nearby[is_print] / np.maximum(expected[is_print], 1)
    missing = np.zeros_like(is_print)
    missing[is_print] = ratios < 0.35 * min(float(np.median(ratios)), 1.3)
    lost, whole = (
        cv2.blur(
            stretched(resized(m.view(np.uint8) * np.uint8(255), 1 / _CELL), shape) * 1.0, (5, 5)
        )
        for m in (missing, is_print)
    )
    return grown((lost > _LOST * whole) & (lost > 3), square(3))


def _glare(light: Grey, shape: tuple[int, ...]) -> Mask:
    """Returns the cells in a spot so bright that it may outshine writing."""
    small = stretched(light, shape)
    around = cv2.morphologyEx(small, cv2.MORPH_OPEN, square(61))
    return opened((small >= 252) & (around < 232), square(3))


def _ink(shown: Any, expected: Any) -> NDArray[Any]:
    """Returns the darkness of what was written."""
    near = cv2.dilate(expected, disc(5))
    limit = cv2.LUT(near, _darkest_print(shown, near))
    in_print = near > _FAINTEST // 2
    written = (shown > limit) & (shown > _FAINTEST)
    # A stroke goes on under the print where it comes out on both sides, or is darker than it.
    clear = _without_specks(written & ~in_print)
    darker = written & in_print & grown(clear, square(13))
    solid = opened(written & in_print, square(3))
    stroke = clear | darker | solid
    kept = ~in_print | closed(stroke, disc(11)) | grown(stroke, disc(3))
    ink = cv2.bitwise_and(shown, shown, mask=(kept & (shown > _FAINTEST // 2)).view(np.uint8))
    ink[:_EDGE] = ink[-_EDGE:] = ink[:, :_EDGE] = ink[:, -_EDGE:] = 0
    return ink


def _darkest_print(shown: Any, near: Any) -> Grey:
    """Returns for each issued darkness how dark it may come out in this picture."""
    counts = cv2.calcHist([near, shown], [0, 1], None, [32, 256], [0, 256, 0, 256]).cumsum(axis=1)
    usual = (counts < 0.9 * counts[:, -1:]).sum(axis=1)
    limits = np.maximum.accumulate(usual) * 1.15 + 25
    return np.repeat(limits, 8).clip(0, 255).astype(np.uint8)


def _without_specks(mask: Mask) -> Mask:
    return mask & (cv2.boxFilter(mask.view(np.uint8), -1, (5, 5), normalize=False) > 5)
