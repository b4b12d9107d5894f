"""Cuts an issued page into small squares, and finds each in a roughly aligned picture."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from tvex.scanning.filters import resized
from tvex.scanning.model import Grey, Mask

_SIDE = 32  # pixels of a tile, at its scale
_LEAST_EDGES = 3000  # summed squared gradients; a faint grey rule has more
_PINNED = 0.15  # of its edges run across the others. With fewer, a tile can slide like a line.
_LEAST_LIKENESS = 0.6
_LEAST_CONTRAST = 2.5  # standard deviation of a part of the picture that shows anything
_ERROR, _SLIDE = 0.3, 200  # pixels, of a tile's place: across its edges, and along a line


@dataclass(frozen=True)
class Found:
    """The tiles that were found, in the pixels of the whole page."""

    places: NDArray[Any]
    shifts: NDArray[Any]
    spreads: NDArray[Any]  # the covariance of each shift
    is_pinned: Mask
    tried: int  # pinned tiles in whose place the picture shows anything, found or not


class Tiles:
    def __init__(self, page: Grey, scale: float) -> None:
        self._pixels = cv2.GaussianBlur(resized(page, scale), (0, 0), 0.8)
        self._step = np.divide(page.shape[::-1], self._pixels.shape[::-1])
        rows, columns = (side // _SIDE for side in self._pixels.shape)
        cut = self._pixels[: rows * _SIDE, : columns * _SIDE].astype(np.float32)
        dx, dy = (cv2.Sobel(cut, -1, x, 1 - x, scale=1 / 4) for x in (1, 0))
        xx, xy, yy = (
            product.reshape(rows, _SIDE, columns, _SIDE)[:, 2:-2, :, 2:-2].sum(axis=(1, 3)).ravel()
            for product in (dx * dx, dx * dy, dy * dy)
        )
        used = np.flatnonzero(xx + yy > _LEAST_EDGES)
        edges, axes = np.linalg.eigh(np.stack([xx, xy, xy, yy], -1)[used].reshape(-1, 2, 2))
        self._corners = np.stack([used % columns, used // columns], -1) * _SIDE
        self._is_pinned = edges[:, 0] > _PINNED * edges[:, 1]
        errors = np.where(self._is_pinned[:, None], _ERROR, (_SLIDE, _ERROR)) / scale
        self._spreads = axes * errors[:, None, :] ** 2 @ axes.transpose(0, 2, 1)
        self.pinned_count = int(self._is_pinned.sum())

    def sought_in(self, picture: Grey, reach: int) -> Found:
        """Looks for each tile up to `reach` pixels around its place."""
        padded = np.pad(cv2.GaussianBlur(picture, (0, 0), 0.6), reach, constant_values=255)
        found, shifts, tried = [], [], 0
        for index, (x, y) in enumerate(self._corners):
            around = padded[y : y + _SIDE + 2 * reach, x : x + _SIDE + 2 * reach]
            if cv2.meanStdDev(around)[1][0, 0] < _LEAST_CONTRAST:
                continue
            tried += int(self._is_pinned[index])
            tile = self._pixels[y : y + _SIDE, x : x + _SIDE]
            likeness = cv2.matchTemplate(around, tile, cv2.TM_CCOEFF_NORMED)
            _, best, _, (column, row) = cv2.minMaxLoc(likeness)
            if best > _LEAST_LIKENESS:
                found.append(index)
                shifts.append((peak(likeness[row], column), peak(likeness[:, column], row)))
        places = (self._corners[found] + _SIDE / 2) * self._step - 0.5
        moved = (np.reshape(shifts, (-1, 2)) - reach) * self._step
        return Found(places, moved, self._spreads[found], self._is_pinned[found], tried)


def peak(values: NDArray[Any], at: int) -> float:
    """Returns the top of the parabola through a maximum and its neighbours."""
    if not 0 < at < len(values) - 1:
        return at
    before, top, after = map(float, values[at - 1 : at + 2])
    return at + (after - before) / (2 * max(2 * top - before - after, 1e-6))
