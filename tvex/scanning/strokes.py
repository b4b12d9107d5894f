"""Finds the pen's strokes on an aligned page, and the box that each belongs to."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from tvex.intake import boxes
from tvex.intake.findings import Box
from tvex.intake.places import Place
from tvex.scanning.model import DPI, Aligned, Grey, Mask

POINT = DPI / 72  # pixels

# Darkness runs from 0 for paper to 255.
_FAINTEST = (15, 20, 25, 30)  # for ink, from clean paper to one whose back shows through
_PRINT = 60
_LEAST_MASS = 600  # of a stroke; less is dust
_REACH = 9  # points by which writing may stick out of its box
_BORDER = 14  # points along the page's edge, where staples and shadows lie


@dataclass(frozen=True)
class Stroke:
    """Ink that hangs together."""

    label: int
    box: Box
    area: float  # in square points
    mass: float  # the sum of its pixels' darkness

    @property
    def size(self) -> float:
        return max(self.box[2] - self.box[0], self.box[3] - self.box[1])


@dataclass(frozen=True)
class Content:
    """The ink of one box, in a window that is larger than the box."""

    darkness: Grey
    inside: Mask  # the box
    free: Mask  # where nothing is printed
    size: float  # of its largest stroke in points; 0 if it has none
    runs_out: bool  # it goes on far outside the box
    is_shared: bool  # one of its strokes also reaches well into another box

    @property
    def full(self) -> float:
        """Returns how dark the pen writes."""
        inked = self.darkness[self.darkness > _FAINTEST[0]]
        return float(np.percentile(inked[inked >= inked.mean()], 70)) if inked.size else 0


class PageInk:
    def __init__(self, page: Aligned, places: Sequence[Place]) -> None:
        self._page, self._places = page, places
        self._darkness = ~page.ink
        for place in places:
            if not place.state:
                self._recover_on_frame(place.box)
                self._clear_sides(place.box)
        smooth = np.asarray(cv2.blur(self._darkness, (3, 3)), np.uint8)
        _, self._labels, stats, _ = cv2.connectedComponentsWithStats(
            (smooth > _faintest_ink(smooth)).view(np.uint8)
        )
        found = (self._stroke(n, *row) for n, row in enumerate(stats.tolist()) if n and row[4] > 8)
        self._strokes = {stroke.label: stroke for stroke in found if stroke.mass >= _LEAST_MASS}
        self._owners = self._find_owners(self._strokes)

    @property
    def loose(self) -> list[Stroke]:
        """Returns the strokes that belong to no box."""
        loose = (stroke for label, stroke in self._strokes.items() if label not in self._owners)
        return [stroke for stroke in loose if not self._is_of_the_paper(stroke)]

    def content(self, place: Place) -> Content:
        window = self._page.window(place.box, _REACH)
        labels = self._labels[window]
        own = [self._strokes[n] for n, owners in self._owners.items() if place in owners]
        mask = np.isin(labels, [stroke.label for stroke in own])
        distance = self._distance(window, place)
        for stroke in own:
            for other in self._owners[stroke.label]:
                mask &= (labels != stroke.label) | (distance <= self._distance(window, other))
        reaches = [
            boxes.grown(boxes.around(other.box for other in self._owners[stroke.label]), _REACH)
            for stroke in own
        ]
        return Content(
            np.where(mask, self._darkness[window], np.uint8(0)),
            distance == 0,
            cv2.erode(self._page.blank[window], np.ones((5, 5), np.uint8)) > 255 - _PRINT,
            max((stroke.size for stroke in own), default=0),
            any(boxes.around([s.box, r]) != r for s, r in zip(own, reaches, strict=True)),
            any(len(self._owners[stroke.label]) > 1 for stroke in own),
        )

    def _recover_on_frame(self, box: Box) -> None:
        """Adds what is darker than the frame beside it, since a decimal point may lie on it."""
        left, bottom, right, top = box
        for height in (bottom, top):
            window = self._page.window((left + 4, height, right - 4, height), 2)
            shown = ~self._page.pixels[window]
            if shown.size:
                frame = cv2.morphologyEx(shown, cv2.MORPH_OPEN, np.ones((1, 25), np.uint8))
                is_darker = cv2.blur(shown - frame, (2, 2)) > 45
                np.maximum(self._darkness[window], shown * is_darker, out=self._darkness[window])

    def _clear_sides(self, box: Box) -> None:
        """Removes what is left of the frame next to a stroke, which would pass for a 1."""
        left, bottom, right, top = box
        for side in (left, right):
            window = self._page.window((side, bottom, side, top), 1.2)
            shown = ~self._page.pixels[window]
            if shown.size:
                self._darkness[window][shown < np.percentile(shown.max(axis=1), 25) + 30] = 0

    def _stroke(self, label: int, x: int, y: int, width: int, height: int, area: int) -> Stroke:
        window, rows = np.s_[y : y + height, x : x + width], self._labels.shape[0]
        mass = float(self._darkness[window][self._labels[window] == label].sum())
        box = x / POINT, (rows - y - height) / POINT, (x + width) / POINT, (rows - y) / POINT
        return Stroke(label, box, area / POINT**2, mass)

    def _is_of_the_paper(self, stroke: Stroke) -> bool:
        """Tells punched holes, staples, the paper's edge and folds."""
        left, bottom, right, top = stroke.box
        width, height = right - left, top - bottom
        page_height, page_width = (side / POINT for side in self._labels.shape)
        room = min(left, bottom, page_width - right, page_height - top)
        is_round = stroke.size < 25 and stroke.area > 0.65 * stroke.size**2
        is_hole = room < 45 and stroke.size > 11 and is_round
        is_long = max(width / page_width, height / page_height) > 0.85
        is_edge = room < _BORDER and stroke.size > 70
        is_line = stroke.area < 5 * stroke.size and (is_long or is_edge)
        return is_hole or is_line or room + min(width, height) < _BORDER

    def _find_owners(self, strokes: dict[int, Stroke]) -> dict[int, list[Place]]:
        """Gives each stroke to the box that has most of it, and to those that it gets well into.

        A small one just outside, such as a comma's tail, goes to the box that it is nearest to.
        """
        claims: dict[int, list[tuple[float, bool, Place]]] = {}
        for place in self._places:
            deep = 0.25 * min(place.top - place.bottom, place.right - place.left, 24)
            core, within, near = (
                np.bincount(
                    self._labels[self._page.window(place.box, margin)].ravel(),
                    minlength=max(strokes, default=0) + 1,
                )
                for margin in (-deep, 0, 3)
            )
            for label in strokes.keys() & set(np.flatnonzero(near).tolist()):
                if within[label] or strokes[label].size < 7:
                    claim = within[label] + 0.01 * near[label], core[label] > 0, place
                    claims.setdefault(label, []).append(claim)
        return {
            label: [p for n, is_deep, p in each if is_deep or n == max(c[0] for c in each)]
            for label, each in claims.items()
        }

    def _distance(self, window: tuple[slice, slice], place: Place) -> np.ndarray:
        """Returns how far each pixel of the window is from the box."""
        rows, columns = (
            np.maximum(np.maximum(own.start - at, at + 1 - own.stop), 0)
            for span, own, end in zip(
                window, self._page.window(place.box), self._labels.shape, strict=True
            )
            for at in [np.arange(span.start, min(span.stop, end))]
        )
        return np.asarray(np.hypot(rows[:, None], columns[None, :]))


def _faintest_ink(darkness: Grey) -> int:
    """Returns a darkness that the page's mottling stays below, where no pen is near."""
    sample = np.ascontiguousarray(darkness[::3, ::3])
    paper = sample[cv2.dilate(sample, np.ones((5, 5), np.uint8)) < 45]
    clean = (level for level in _FAINTEST if (paper > level).sum() < 5e-4 * sample.size)
    return next(clean, _FAINTEST[-1])
