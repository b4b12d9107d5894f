"""How paper that does not lie flat moves what is printed on it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tvex.scanning.model import Mask

_KNOTS = (8, 11)  # across and down the page: a bend is a sum of bells, one at each knot
_WIDE, _NARROW = 14, 2.5  # pixels by which a wide and a narrow bend are expected to move print
_WIDE_SPAN = 0.45  # of the page
_ROUNDS = 5
_OUTLIER = 3.5  # standard deviations


@dataclass(frozen=True)
class Bend:
    shape: tuple[int, ...]  # of the page
    heights: NDArray[Any]  # for each knot, a shift in x and y

    def at(self, points: NDArray[Any]) -> NDArray[Any]:
        """Returns the shift of each point."""
        return np.asarray(_bells(points, self.shape) @ self.heights)


def fitted_bend(
    places: NDArray[Any], shifts: NDArray[Any], spreads: NDArray[Any], shape: tuple[int, ...]
) -> tuple[Bend, Mask]:
    """Returns a smooth bend through measured shifts, and which of them agree with it.

    `spreads` are their covariances. Where nothing was measured, the bend fades out.
    """
    bells, trust = _bells(places, shape), np.linalg.inv(spreads)
    stiffness = np.kron(np.eye(2), _STIFFNESS)
    misses = np.einsum("ni,nij,nj->n", shifts, trust, shifts) / 100  # lenient at first
    for _ in range(_ROUNDS):
        weighted = trust / (1 + misses / 4)[:, None, None]
        blocks = [[bells.T * weighted[:, i, j] @ bells for j in (0, 1)] for i in (0, 1)]
        pull = bells.T @ np.einsum("nij,nj->ni", weighted, shifts)
        heights = np.linalg.solve(np.block(blocks) + stiffness, pull.T.ravel()).reshape(2, -1).T
        left = shifts - bells @ heights
        misses = np.einsum("ni,nij,nj->n", left, trust, left)
    return Bend(shape, heights), misses < _OUTLIER**2


def _bells(points: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    """Returns how much each knot moves each point."""
    across, down = (
        np.exp(-((points[:, [axis]] / shape[1 - axis] * (count - 1) - np.arange(count)) ** 2) / 1.5)
        for axis, count in enumerate(_KNOTS)
    )
    bells = (across[:, :, None] * down[:, None, :]).reshape(len(points), -1)
    return np.asarray(bells / np.maximum(bells.sum(axis=1, keepdims=True), 1e-12))


def _stiffness() -> NDArray[Any]:
    across, down = (np.linspace(0, 1, count) for count in _KNOTS)
    alike = [np.exp(-((np.subtract.outer(a, a) / _WIDE_SPAN) ** 2)) for a in (across, down)]
    return np.linalg.inv(_WIDE**2 * np.kron(*alike) + _NARROW**2 * np.eye(len(across) * len(down)))


_STIFFNESS = _stiffness()
