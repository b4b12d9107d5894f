"""Tells what a box to tick holds."""

from enum import Enum, auto

import cv2
import numpy as np

from tvex.scanning.filters import grown, square
from tvex.scanning.model import Mask
from tvex.scanning.strokes import POINT, Content

_PALEST_PEN = 75  # darkness; anything paler may have been rubbed out
_ANGLES = np.radians(np.arange(0, 180, 6))


class Tick(Enum):
    EMPTY = auto()
    TICKED = auto()
    SOLID = auto()
    DOUBTFUL = auto()


def tick_in(content: Content) -> Tick:
    """Returns TICKED only for one or two thin strokes across the box."""
    if not content.size:
        return Tick.EMPTY
    inked = content.darkness > 0.5 * content.full
    side = float(np.sqrt(content.inside.sum()))
    inner = _inner(content)
    outside = inked & ~grown(content.inside, square(11))
    if content.full < _PALEST_PEN or content.runs_out or _is_ringed(outside, inner):
        return Tick.DOUBTFUL
    cover = inked[inner].mean()
    if cover > 0.88:
        return Tick.SOLID
    depth = cv2.distanceTransform(inked.view(np.uint8), cv2.DIST_L2, 5)[inner].max()
    is_thin = cover < 0.72 and depth < 0.21 * side
    is_long = content.size * POINT > 0.45 * side and inked[inner].sum() > 0.6 * side
    is_tick = is_thin and is_long and _is_two_strokes(inked & content.inside & content.free)
    return Tick.TICKED if is_tick else Tick.DOUBTFUL


def _inner(content: Content) -> Mask:
    """Returns the paper within the frame, be that square or round."""
    _, labels = cv2.connectedComponents((content.inside & content.free).view(np.uint8), None, 4)
    sizes = np.bincount(labels[labels > 0])
    return labels == sizes.argmax() if sizes.size else content.inside


def _is_ringed(outside: Mask, inner: Mask) -> bool:
    """Returns whether ink lies on most sides of the box. The ends of a cross lie on few."""
    offsets = np.argwhere(outside) - np.argwhere(inner).mean(axis=0)
    sectors = np.floor(np.arctan2(*offsets.T) / np.pi * 18)
    return len(np.unique(sectors)) > 22


def _is_two_strokes(inked: Mask) -> bool:
    """Returns whether two straight bands hold nearly all ink, and the first is no mere dash."""
    points, half = np.argwhere(inked), 1.25 * POINT
    whole, slopes = len(points), []
    for _ in range(2):
        if len(points) <= 0.12 * whole:
            break
        across = points @ np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
        across -= across.min(axis=0)
        middles = np.arange(0, across.max() + 1)
        nearness = 1 - ((across[:, :, None] - middles) / (half + 1)) ** 4
        angle, middle = np.unravel_index(nearness.clip(0).sum(axis=0).argmax(), nearness.shape[1:])
        points = points[abs(across[:, angle] - middles[middle]) > half]
        slopes.append(float(np.sin(_ANGLES[angle])))
    return len(points) <= 0.12 * whole and max(slopes, default=0) > 0.3
