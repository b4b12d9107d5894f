"""Lays a picture over its issued page, and tells what is written from what is printed."""

from dataclasses import dataclass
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
_SAMPLE = 96  # side of the squares in which blur is measured
_PRINT = 70  # darkness from which the issued page has print; the tint of a box is fainter
_FAINT_PRINT = 85  # darkness that a box's frame stays under
_BOLD = 140  # darkness of print that some scanners make black
_BLACK = 190  # darkness of print that no scanner drops
_FAINTEST = 30  # darkness of ink
_CELL = 8  # `seen` is worked out for squares of this side
_LOST = 0.4  # share of the print around a place that must not be missing
_EDGE, _MARGIN = 3, 14  # cells: the edge of the paper, and how far the table may show beyond it


@dataclass(frozen=True)
class Overlay:
    page: Aligned
    blur: float  # as a standard deviation
    drops_faint: bool  # it lacks thin grey print, as black-and-white scans do, and so pencil too


def overlay(pixels: Grey, blank: Grey, fit: Fit) -> Overlay:
    """Returns the picture in the place of its issued page."""
    inside = fit.laid_over(np.full(pixels.shape, 255, np.uint8), 1 / _CELL, outside=0) == 255
    lit = fit.laid_over(pixels, outside=0)
    light = paper_light(lit)
    level = levelled(lit, light)
    on_paper = inside & ~_cells(light < darkest_paper(light), inside.shape)
    shown, printed = ~level, ~blank
    blur = _blur(shown, printed)
    expected = np.asarray(cv2.GaussianBlur(printed, (0, 0), blur), np.uint8)
    paper = _pixels(~grown(~on_paper, square(3)), blank.shape)
    due = (printed > _PRINT) & paper
    missing = _missing(shown, expected, due)
    faint = due & (cv2.dilate(expected, square(5)) < _FAINT_PRINT / max(blur, 0.8) ** 0.7)
    drops_faint = _share(missing, faint) > 0.08 + 3 * _share(missing, due & ~faint)
    if drops_faint:  # The frames of boxes are grey, and may be gone however sharp the rest is.
        due &= ~faint & (cv2.dilate(printed, square(5)) > _BLACK)
    hidden = _lacking(missing & due, due, inside.shape) | _glare(light, inside.shape)
    ink = _ink(cv2.bitwise_and(shown, shown, mask=paper.view(np.uint8)), expected)
    ink[_pixels(_table(ink, on_paper), blank.shape)] = 0
    page = Aligned(level, blank, ~ink, paper & ~_pixels(hidden, blank.shape))
    return Overlay(page, blur, drops_faint)


def _share(part: Mask, whole: Mask) -> float:
    return int(np.count_nonzero(part & whole)) / max(int(np.count_nonzero(whole)), 1)


def _cells(mask: Mask, shape: tuple[int, ...]) -> Mask:
    return stretched(mask.view(np.uint8) * np.uint8(255), shape) > 127


def _pixels(cells: Mask, shape: tuple[int, ...]) -> Mask:
    flags = cv2.resize(cells.view(np.uint8), shape[::-1], interpolation=cv2.INTER_NEAREST)
    return flags.view(np.bool_)


def _blur(shown: Any, printed: Any) -> float:
    """Returns the typical blur of the few squares in which picture and print have most."""
    side = _SAMPLE // _CELL
    common = cv2.blur(resized(np.minimum(shown, printed), 1 / _CELL), (side, side))
    blurs = []
    for _ in range(5):
        column, row = cv2.minMaxLoc(common)[3]
        common[max(row - side, 0) : row + side, max(column - side, 0) : column + side] = 0
        x, y = (max(at * _CELL - _SAMPLE // 2, 0) for at in (column, row))
        sample = np.s_[y : y + _SAMPLE, x : x + _SAMPLE]
        blurred = (cv2.GaussianBlur(printed[sample], (0, 0), blur)[4:-4, 4:-4] for blur in _BLURS)
        alike = [cv2.matchTemplate(shown[sample], b, cv2.TM_CCOEFF_NORMED).max() for b in blurred]
        blurs.append(_BLURS[int(np.argmax(alike))])
    return float(np.median(blurs))


def _missing(shown: Any, expected: Any, due: Mask) -> Mask:
    """Returns the pixels of print near which the picture has nothing as dark."""
    missing = np.zeros_like(due)
    if due.any():
        ratios = cv2.dilate(shown, square(5))[due] / np.maximum(expected[due], 1)
        missing[due] = ratios < 0.35 * float(np.clip(np.median(ratios), 0.5, 1.3))
    return missing


def _lacking(missing: Mask, due: Mask, shape: tuple[int, ...]) -> Mask:
    """Returns the cells around which much of the issued print is missing."""
    small = (resized(mask.view(np.uint8) * np.uint8(255), 1 / _CELL) for mask in (missing, due))
    lost, whole = (cv2.blur(stretched(each, shape).astype(np.float32), (5, 5)) for each in small)
    return grown((lost > _LOST * whole) & (lost > 3), square(3))


def _glare(light: Grey, shape: tuple[int, ...]) -> Mask:
    """Returns the cells in a spot so bright that it may outshine writing."""
    small = stretched(light, shape)
    around = cv2.medianBlur(small, 101)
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
    solid = opened(written & in_print & (near < _BOLD), square(3))
    stroke = clear | darker | solid
    kept = ~in_print | closed(stroke, disc(11)) | grown(stroke, disc(3))
    ink = cv2.bitwise_and(shown, shown, mask=(kept & (shown > _FAINTEST // 2)).view(np.uint8))
    return np.asarray(ink)


def _table(ink: Any, on_paper: Mask) -> Mask:
    """Returns the cells of what reaches in from the paper's edge, which is no writing."""
    off = np.pad(~on_paper, 1, constant_values=True)
    edge, margin = (grown(off, square(2 * cells + 1))[1:-1, 1:-1] for cells in (_EDGE, _MARGIN))
    dark = stretched(resized(ink, 1 / _CELL), on_paper.shape) > _FAINTEST // 3
    labels = cv2.connectedComponents(((dark & margin) | edge).view(np.uint8))[1]
    return grown(np.isin(labels, np.unique(labels[edge])), square(3))


def _darkest_print(shown: Any, near: Any) -> Grey:
    """Returns for each issued darkness how dark it may come out in this picture."""
    counts = cv2.calcHist([near, shown], [0, 1], None, [32, 256], [0, 256, 0, 256]).cumsum(axis=1)
    usual = (counts < 0.9 * counts[:, -1:]).sum(axis=1)
    limits = np.maximum.accumulate(usual) * 1.15 + 25
    return np.repeat(limits, 8).clip(0, 255).astype(np.uint8)


def _without_specks(mask: Mask) -> Mask:
    return mask & (cv2.boxFilter(mask.view(np.uint8), -1, (5, 5), normalize=False) > 5)
