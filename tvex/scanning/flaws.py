"""Tells why no page was found in a picture."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from tvex.scanning.filters import resized, square
from tvex.scanning.model import Grey

BLURRED = "it is too blurred to be read"
TOO_SMALL = "it has too few pixels to be read"
_TOO_DARK = "it is too dark to be read"

_LEAST_SIDE = 800  # pixels: 70 dpi on A4
_LEAST_LIGHT = 40
_SIDE = 1400  # the lengths below are pixels of a picture this long
_SHOW_THROUGH = 205  # the darkest grey that the other side of the paper may have
_SPECK, _HOLE, _STREAK = 9, 48, 8
_MARGIN = 0.1  # of the picture, where holes and staples are
_CLOUD = 14  # greys by which print that shows through darkens the paper on average, at most
_LEAST_MARKS = 50  # pixels; a written digit has more
_LEAST_SHARPNESS = 0.42


def flaw(pixels: Grey, level: Grey) -> str:
    """Returns what is wrong with the picture as such, or ""."""
    if max(pixels.shape) < _LEAST_SIDE or min(pixels.shape) < _LEAST_SIDE / 4:
        return TOO_SMALL
    if _is_dark(pixels):
        return _TOO_DARK
    is_fog = _is_cloudy(pixels) and not _has_marks(level)
    return BLURRED if is_fog or _sharpness(level) < _LEAST_SHARPNESS else ""


def is_white(pixels: Grey, level: Grey) -> bool:
    """Tells a page with nothing on it but dust, holes, streaks and what shows through."""
    if min(pixels.shape) < _LEAST_SIDE / 4 or _is_dark(pixels):
        return False
    return not _is_cloudy(pixels) and not _has_marks(level)


def _has_marks(level: Grey) -> bool:
    dark = (resized(level, _SIDE / max(level.shape)) < _SHOW_THROUGH).view(np.uint8)
    _, labels, stats, middles = cv2.connectedComponentsWithStats(dark)
    size, marks = np.array(dark.shape[::-1]), 0
    for index in np.flatnonzero(stats[:, 2:4].max(axis=1) > _SPECK):
        left, top, width, height, area = stats[index]
        if index == 0:  # the paper
            continue
        own = labels[top : top + height, left : left + width] == index
        thickness, length = sorted(cv2.minAreaRect(cv2.findNonZero(own.view(np.uint8)))[1])
        in_margin = (abs(middles[index] / size - 0.5) > 0.5 - _MARGIN).any()
        is_hole = in_margin and length < _HOLE and area > 0.6 * length * thickness
        is_streak = thickness < _STREAK and (length > _SIDE / 8 or in_margin)
        is_edge = min(left, top, *(size - (left + width, top + height))) < _SPECK
        is_edge = is_edge and not _middle(labels == index).any()
        marks += 0 if is_hole or is_streak or is_edge else area
        if marks >= _LEAST_MARKS:
            return True
    return False


def _middle(pixels: NDArray[Any]) -> NDArray[Any]:
    top, left = (round(side * _MARGIN) for side in pixels.shape)
    return pixels[top : len(pixels) - top, left : pixels.shape[1] - left]


def _is_dark(pixels: Grey) -> bool:
    return bool(np.percentile(resized(pixels, 200 / max(pixels.shape)), 90) < _LEAST_LIGHT)


def _is_cloudy(pixels: Grey) -> bool:
    """Tells patches of grey, which is all that is left of print that is far out of focus."""
    small = _middle(resized(pixels, 100 / max(pixels.shape)))
    return bool(np.percentile(cv2.morphologyEx(small, cv2.MORPH_BLACKHAT, square(15)), 98) > _CLOUD)


def _sharpness(level: Grey) -> float:
    """Returns how strong fine detail is against coarse, in the typical square that has any."""
    small = _middle(resized(level, _SIDE / max(level.shape))).astype(np.float32)
    blurred = [cv2.GaussianBlur(small, (0, 0), blur) for blur in (0.8, 1.6, 3.2, 6.4)]
    fine, coarse = (resized(abs(blurred[n] - blurred[n + 1]), 1 / 32) for n in (0, 2))
    marked = coarse >= coarse.max() / 3
    return float(np.median(fine[marked] / np.maximum(coarse[marked], 0.01)))
