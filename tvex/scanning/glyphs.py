"""Splits a line of handwriting into glyphs, and tells separators by their size and place."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from statistics import median, median_high, median_low

import cv2
import numpy as np

from tvex.scanning.model import Grey, Mask

_MOST_PARTS = 250  # of a line; more is dirt, and has no glyphs
_INKED = 135  # of 255: from here a pixel belongs to a stroke
_LINKED = 75  # and from here it may join two pieces of one


class Shape(Enum):
    BODY = auto()  # one or more characters, for the recogniser to tell
    LOW = auto()  # a point or a comma
    DASH = auto()
    DOT = auto()  # at half height
    SPECK = auto()  # too small for this pen, but where a point could be


@dataclass(frozen=True)
class Glyph:
    """Strokes that belong together. Lengths are in pixels, and rows count downwards."""

    parts: tuple[int, ...]
    left: int
    top: int
    right: int
    bottom: int
    area: int
    shape: Shape = Shape.BODY
    # Both in digit heights, against the digits near it:
    lift: float = 0  # how far it is raised
    drop: float = 0  # how far it reaches below the baseline

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def overlap(self, other: "Glyph") -> int:
        """Returns how many columns both take, or minus the gap between them."""
        return min(self.right, other.right) - max(self.left, other.left)

    def joined(self, other: "Glyph") -> "Glyph":
        return Glyph(
            self.parts + other.parts,
            min(self.left, other.left),
            min(self.top, other.top),
            max(self.right, other.right),
            max(self.bottom, other.bottom),
            self.area + other.area,
        )


class Line:
    """The glyphs in a picture of ink, in which 255 is the pen's full colour."""

    def __init__(self, ink: Grey) -> None:
        self.ink = _evened(ink)
        self.mask: Mask = self.ink >= _INKED
        _, self._labels, stats, _ = cv2.connectedComponentsWithStats(self.mask.view(np.uint8))
        parts = [
            Glyph((n,), x, y, x + w, y + h, area)
            for n, (x, y, w, h, area) in enumerate(stats.tolist())
            if n
        ]
        if len(parts) > _MOST_PARTS:
            parts = []
        self.pen = _stroke_width(self.mask)
        heights = np.repeat([p.height for p in parts], np.array([p.area for p in parts], int))
        self.height = float(np.percentile(heights, 65)) if parts else 0  # of a digit
        self._tall = [part for part in parts if part.height > 0.6 * self.height]
        self._marks = [mark for mark in map(self._placed, parts) if not self._is_dust(mark)]
        glyphs = self._joined(self._marks)
        self._tall = [glyph for glyph in glyphs if glyph.height > 0.6 * self.height] or self._tall
        self.glyphs = sorted(map(self._placed, glyphs), key=lambda g: g.left + g.right)

    def picture(self, glyph: Glyph) -> Grey:
        """Returns the glyph's own ink, with its soft edges."""
        window = np.s_[
            max(glyph.top - 1, 0) : glyph.bottom + 1, max(glyph.left - 1, 0) : glyph.right + 1
        ]
        labels = self._labels[window]
        own = cv2.dilate(np.isin(labels, glyph.parts).view(np.uint8), np.ones((5, 5), np.uint8))
        return np.where(
            (own > 0) & np.isin(labels, (0, *glyph.parts)), self.ink[window], np.uint8(0)
        )

    def hangs(self, glyph: Glyph) -> bool:
        """Returns whether the glyph reaches below the others, as when a comma touches it."""
        others = [g for g in self._tall if g.parts != glyph.parts]
        near = sorted(others, key=glyph.overlap)[-4:]
        if glyph.shape is not Shape.BODY or not near:
            return False
        height, bottom = median_high(g.height for g in near), median_low(g.bottom for g in near)
        if glyph.height < 1.11 * height or glyph.bottom < bottom + 0.12 * height:
            return False
        tail = self.picture(glyph)[-round(0.15 * height) - 1 :] >= _INKED
        return bool(tail.any(axis=0).sum() < 0.33 * height)

    def has_spur(self, glyph: Glyph) -> bool:
        """Returns whether the glyph begins with a level stroke at half height, as of a minus."""
        picture = self.picture(glyph) >= _INKED
        rows = np.flatnonzero(picture[:, : round(0.3 * self.height) + 1].any(axis=1))
        if glyph.shape is not Shape.BODY or glyph.width < 0.45 * self.height or not rows.size:
            return False
        is_level = np.ptp(rows) < self.pen + 0.12 * self.height
        return bool(is_level and 0.3 < rows.mean() / len(picture) < 0.72)

    def _placed(self, glyph: Glyph) -> Glyph:
        others = [g for g in self._tall if g.parts != glyph.parts] or [glyph]
        is_tall = glyph.height > 0.5 * self.height
        # An exponent is raised against what stands before it, whatever follows.
        if is_tall or glyph.left > max(g.left for g in others):
            others = [g for g in others if g.left < glyph.left] or [glyph]
        near = sorted(others, key=glyph.overlap)[-4:]
        middle = median(g.middle for g in near)
        base = median(g.bottom for g in near)
        rise, drop = (middle - glyph.middle) / self.height, (glyph.bottom - base) / self.height
        return replace(glyph, shape=self._shape(glyph, rise), lift=(rise - drop) / 2, drop=drop)

    def _shape(self, glyph: Glyph, rise: float) -> Shape:
        wide, high = glyph.width / self.height, glyph.height / self.height
        if glyph.area < 0.4 * self.pen**2 and max(wide, high) < 0.13 and not wide > 1.5 * high:
            return Shape.SPECK
        is_flat = (wide >= 1.35 * high and wide > 0.18) or (wide > high and rise > 0.2)
        if is_flat and high < 0.33 and rise > -0.38:
            return Shape.DASH
        if wide < 0.5 and high < 0.8 and rise < -max(0.2, 0.55 * high):
            is_ring = wide > max(0.27, 0.7 * high) and glyph.width > 2 * self.pen  # as in a %
            return Shape.BODY if is_ring and rise - high / 2 > -0.62 else Shape.LOW
        return Shape.DOT if max(wide, high) < 0.3 else Shape.BODY

    def _is_dust(self, mark: Glyph) -> bool:
        """Tells what is small and lies where no number has anything."""
        if max(mark.width, mark.height) > max(1.5 * self.pen, 0.15 * self.height):
            return False
        gap = -max(mark.overlap(tall) for tall in self._tall)
        if mark.shape is Shape.SPECK:
            is_inside = any(tall.left > mark.left for tall in self._tall)
            return gap < 0 or gap > 0.5 * self.height or abs(mark.drop) > 0.2 or not is_inside
        return gap > 1.2 * self.height or not -1.15 < mark.drop < 0.5

    def _joined(self, marks: Sequence[Glyph]) -> list[Glyph]:
        """Joins the pieces of each character: a broken stroke, the roof of a 5, a % or a ;."""
        faint = cv2.connectedComponents((self.ink >= _LINKED).view(np.uint8))[1]
        linked = np.zeros(self._labels.max() + 1, int)
        linked[self._labels[self.mask].astype(int)] = faint[self.mask]
        glyphs: list[Glyph] = []
        for mark in sorted(marks, key=lambda mark: -mark.area):
            fits = [
                self._fit(mark, glyph, linked[mark.parts[0]] in linked[list(glyph.parts)])
                for glyph in glyphs
            ]
            if fits and max(fits) >= 1:
                best = int(np.argmax(fits))
                glyphs[best] = glyphs[best].joined(mark)
            else:
                glyphs.append(mark)
        return glyphs

    def _fit(self, mark: Glyph, glyph: Glyph, is_linked: bool) -> float:
        """Returns 1 or more if a mark is a piece of a larger glyph."""
        shared = mark.overlap(glyph) / min(mark.width, glyph.width)
        if (
            mark.shape in (Shape.DASH, Shape.DOT)
            and mark.lift > 0.4
            and self._begins_exponent(mark)
        ):
            return 0
        if mark.height > 0.6 * self.height and glyph.height > 0.6 * self.height:
            return shared / 0.7
        if max(mark.height, glyph.height) < 0.55 * self.height:
            is_stacked = mark.top >= glyph.bottom or glyph.top >= mark.bottom
            if is_stacked and Shape.DASH not in (mark.shape, glyph.shape):
                return 1 + shared + 0.1 * self.height / min(mark.width, glyph.width)
        if mark.shape is Shape.LOW and glyph.height > 0.6 * self.height:
            # A comma may be tucked under a 7, but it hangs lower than a piece of it would.
            return 0 if mark.drop > 0.12 or (not is_linked and shared < 1) else shared + is_linked
        if mark.shape is Shape.DASH:
            is_roof = mark.middle < glyph.top + 0.3 * glyph.height and mark.left > glyph.left
            if not is_roof:
                return shared / 0.6
            return 1 + shared + 0.2 * self.height / mark.width
        return shared / 0.3 + is_linked * (1 + 0.1 * self.height / mark.width)

    def _begins_exponent(self, dash: Glyph) -> bool:
        after = [m for m in self._marks if m.left > dash.left and m.shape is Shape.BODY]
        first = min(after, key=lambda mark: mark.left, default=None)
        return bool(first and first.lift > 0.22 and first.height > 0.35 * self.height)


def _evened(ink: Grey) -> Grey:
    """Returns the ink with thin and pale strokes as dark as the others."""
    peaks = cv2.blur(cv2.dilate(ink, np.ones((7, 7), np.uint8)), (5, 5))
    return np.asarray(cv2.divide(ink, np.maximum(peaks, 140), scale=255), np.uint8)


def _stroke_width(mask: Mask) -> float:
    outlines, _ = cv2.findContours(mask.view(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)
    length = sum(cv2.arcLength(outline, True) + 3 for outline in outlines)
    return 2 * int(mask.sum()) / max(length, 1)
