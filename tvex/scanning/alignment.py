"""Finds an issued page in a picture: its perspective, and then how its paper bends."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from tvex.scanning.bends import Bend, fitted_bend
from tvex.scanning.filters import corners, mapped, resized, stretched
from tvex.scanning.labels import decoded
from tvex.scanning.lighting import levelled
from tvex.scanning.model import DPI, Grey, Mask
from tvex.scanning.tiles import Tiles

Points = NDArray[Any]  # rows of x and y

_PAGE_SIDE, _PICTURE_SIDE = 1000, 1200  # pixels, where features are sought
_FEATURES = 2000
_DISTINCT = 0.85  # a feature's best match is this much nearer than its second best
_LEAST_MATCHES = 8
_STRAY = 0.2  # of its distance from the code: how far perspective may have moved a feature
_MESH = 24  # pixels between the points at which a fit is worked out
# The scale of each round of matching tiles, and how many of its pixels they may be off.
_ROUNDS = ((0.25, 10), (0.5, 7), (0.5, 3))
_MOST_BEND = 30  # pixels by which print may be off the perspective
_LEAST_TILES = 6
_LETTER_DPI, _FEW_LETTERS = 100, 25
_AROUND = 50  # pixels around a place that are compared
_SOUND, _CLOSE = 0.7, 0.93  # shares of the tiles that are found, of those that are tried
_WHOLE, _AMPLE = 0.9, 220  # a share of all tiles, and so many that they fix the perspective


class Features:
    """The distinctive points of a picture."""

    def __init__(self, pixels: Grey, side: int) -> None:
        self._scale = side / max(pixels.shape)
        self._small = resized(pixels, self._scale)
        self._found: dict[bool, tuple[Points, Any]] = {}

    def of(self, thorough: bool) -> tuple[Points, Any]:
        """Returns places and descriptors. The thorough ones take several times as long."""
        if thorough not in self._found:
            if thorough:
                finder: Any = cv2.SIFT.create(3 * _FEATURES)
            else:
                finder = cv2.ORB.create(_FEATURES, nlevels=6, edgeThreshold=16)
            points, descriptors = finder.detectAndCompute(self._small, None)
            places = np.array([point.pt for point in points], np.float32).reshape(-1, 2)
            self._found[thorough] = places / self._scale, descriptors
        return self._found[thorough]


class Picture:
    """A scan or photo, with what is worked out once for all pages that it may show."""

    def __init__(self, pixels: Grey, level: Grey | None = None) -> None:
        self.pixels = pixels
        self.level = levelled(pixels) if level is None else level

    @cached_property
    def features(self) -> Features:
        return Features(self.level, _PICTURE_SIDE)

    def without(self, outline: Points) -> "Picture":
        level = self.level.copy()
        cv2.fillConvexPoly(level, outline.round().astype(np.int32), (255,))
        return Picture(self.pixels, level)

    def has_print(self, dpi: float) -> bool:
        """Tells that there are as many marks of the size of letters as a few lines have."""
        dark = resized(self.level, min(_LETTER_DPI / dpi, 1)) < 170
        sides = cv2.connectedComponentsWithStats(dark.view(np.uint8))[2][:, 2:4]
        return bool(((sides.min(axis=1) >= 4) & (sides.max(axis=1) < 60)).sum() >= _FEW_LETTERS)


class Template:
    """An issued page, rendered at `DPI`."""

    def __init__(self, pixels: Grey) -> None:
        self.pixels = pixels
        self.features = Features(pixels, _PAGE_SIDE)

    @cached_property
    def tiles(self) -> dict[float, Tiles]:
        return {scale: Tiles(self.pixels, scale) for scale in dict(_ROUNDS)}


@dataclass(frozen=True)
class Fit:
    """Where a template lies in a picture."""

    shape: tuple[int, ...]  # the template's
    perspective: NDArray[Any]  # takes a bent point of the template to the picture
    bend: Bend | None = None
    found: int = 0  # tiles of the template that the picture shows in their places
    wanted: int = 0  # tiles that the template has
    refuted: int = 0  # tiles in whose places it shows something else

    @property
    def is_sound(self) -> bool:
        return self.found >= max(_LEAST_TILES, _SOUND * (self.found + self.refuted))

    @property
    def is_close(self) -> bool:
        """Tells that no other guess, nor another printing of the page, could fit much better."""
        is_whole = self.found >= min(_WHOLE * self.wanted, _AMPLE)
        return self.is_sound and is_whole and self.found >= _CLOSE * (self.found + self.refuted)

    @property
    def merit(self) -> int:
        return self.found - self.refuted

    @cached_property
    def outline(self) -> Points:
        return self.in_picture(corners(self.shape))

    @property
    def dpi(self) -> float:
        """Returns how finely the picture shows the page."""
        return DPI * float(np.sqrt(cv2.contourArea(self.outline) / np.prod(self.shape)))

    def in_picture(self, points: Points) -> Points:
        return mapped(self.perspective, points + self.bend.at(points) if self.bend else points)

    def moved_to(self, place: tuple[float, float], row: float) -> "Fit":
        """Returns the fit slid along the page until a place of the picture is in this row."""
        down = mapped(np.linalg.inv(self.perspective), np.array([place]))[0, 1] - row
        return Fit(self.shape, self.perspective @ np.array([[1, 0, 0], [0, 1, down], [0, 0, 1]]))

    def covers(self, place: tuple[float, float] | None) -> bool:
        return place is not None and cv2.pointPolygonTest(self.outline, place, False) >= 0

    def shows(self, template: Template, picture: Picture, place: tuple[float, float]) -> bool:
        """Tells that what the picture has around a place is the template's print."""
        if not self.covers(place):
            return False
        x, y = mapped(np.linalg.inv(self.perspective), np.array([place]))[0] / 2
        half = _AROUND // 2
        around = np.s_[max(int(y) - half, 0) : int(y) + half, max(int(x) - half, 0) : int(x) + half]
        shown, printed = (
            cv2.GaussianBlur(page[around], (0, 0), 1)
            for page in (self.laid_over(picture.level, 0.5), resized(template.pixels, 0.5))
        )
        likeness = cv2.matchTemplate(shown, printed[3:-3, 3:-3], cv2.TM_CCOEFF_NORMED)
        return bool(printed[3:-3, 3:-3].std() > 1 and likeness.max() > 0.6)

    def laid_over(self, pixels: Grey, scale: float = 1, outside: int = 255) -> Grey:
        """Returns the picture in the template's place, at `scale` times its size."""
        shape = tuple(round(side * scale) for side in self.shape)
        source, shrink = pixels, np.ones(2, np.float32)
        if (wanted := scale * DPI / self.dpi) < 0.7:
            source = resized(pixels, wanted)
            shrink = np.divide(source.shape[::-1], pixels.shape[::-1], dtype=np.float32)
        where = stretched((self._mesh + 0.5) * shrink - 0.5, shape)
        laid = cv2.remap(source, where, None, cv2.INTER_LINEAR, borderValue=(outside,))
        return np.asarray(laid, np.uint8)

    @cached_property
    def _mesh(self) -> NDArray[np.float32]:
        rows, columns = (side // _MESH for side in self.shape)
        ys = (np.arange(rows) + 0.5) * self.shape[0] / rows - 0.5
        xs = (np.arange(columns) + 0.5) * self.shape[1] / columns - 0.5
        points = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
        return self.in_picture(points).reshape(rows, columns, 2)


def fit_of(
    template: Template, picture: Picture, *, thorough: bool = False, near: Fit | None = None
) -> Fit | None:
    """Returns the best fit that is found, which need not be sound. `near` is a rough one."""
    fits = []
    for perspective in chain(
        [near.perspective] if near else [], guesses(template, picture, thorough)
    ):
        if fit := _refined(Fit(template.pixels.shape, perspective), template, picture):
            fits.append(fit)
            if fit.is_close:
                break
    return max(fits, key=lambda fit: fit.merit, default=None)


def fit_from_code(template: Template, picture: Picture, code: Points, thorough: bool) -> Fit | None:
    """Returns a fit through the corners of the picture's QR code.

    It serves pages with little print, or with much more writing than print.
    """
    printed = next((label.corners for label in decoded(template.pixels)), None)
    rough = None if printed is None else cv2.estimateAffinePartial2D(printed, code)[0]
    if printed is None or rough is None:
        return None
    places, shown = (each.features.of(thorough)[0] for each in (template, picture))
    expected, middle = places @ rough[:, :2].T + rough[:, 2], code.mean(axis=0)
    reach = _STRAY * np.hypot(*(expected - middle).T) + np.hypot(*(code[0] - middle)) / 2
    near = cdist(expected, shown) < reach[:, None]
    source, target = _shared(template, picture, thorough, near.view(np.uint8))
    fits = []
    # The code's own features would outvote the print, though they say nothing of the rest.
    far = np.hypot(*(target - middle).T) > np.hypot(*(code[0] - middle)) * 1.5
    for agree in _consensus(source[far], target[far], picture):
        pairs = np.vstack([source[far][agree], printed]), np.vstack([target[far][agree], code])
        for perspective in (cv2.findHomography(*pairs)[0], _affine(*pairs)):
            if _is_plausible(perspective, template.pixels.shape):
                fits.append(_refined(Fit(template.pixels.shape, perspective), template, picture))
    return max(filter(None, fits), key=lambda fit: fit.merit, default=None)


def _consensus(source: Points, target: Points, picture: Picture) -> Iterator[Mask]:
    """Yields which pairs agree on where the page lies, without perspective and then with it."""
    slack = max(picture.pixels.shape) / 250
    if len(source) >= _LEAST_MATCHES:
        flat = cv2.estimateAffine2D(source, target, ransacReprojThreshold=slack)[1]
        for agree in (flat, cv2.findHomography(source, target, cv2.RANSAC, slack)[1]):
            if agree is not None and agree.sum() >= _LEAST_MATCHES:
                yield agree.ravel() > 0


def _affine(source: Points, target: Points) -> NDArray[Any]:
    rows = np.linalg.lstsq(np.column_stack([source, np.ones(len(source))]), target, rcond=None)[0]
    return np.vstack([rows.T, (0, 0, 1)])


def likeness(template: Template, picture: Picture) -> int:
    """Returns how many features the two share. It is quicker than a fit."""
    return len(_shared(template, picture, False)[0])


def _shared(
    template: Template, picture: Picture, thorough: bool, allowed: Grey | None = None
) -> tuple[Points, Points]:
    (printed, wanted), (shown, offered) = (e.features.of(thorough) for e in (template, picture))
    if min(len(printed), len(shown)) < _LEAST_MATCHES:
        return printed[:0], shown[:0]
    matcher = cv2.BFMatcher(cv2.NORM_L2 if thorough else cv2.NORM_HAMMING)
    pairs = matcher.knnMatch(wanted, offered, k=2, mask=allowed)
    matches = [p[0] for p in pairs if len(p) == 2 and p[0].distance < _DISTINCT * p[1].distance]
    return printed[[m.queryIdx for m in matches]], shown[[m.trainIdx for m in matches]]


def guesses(template: Template, picture: Picture, thorough: bool = False) -> Iterator[NDArray[Any]]:
    """Yields perspectives on which many features agree."""
    source, target = _shared(template, picture, thorough)
    if len(source) < _LEAST_MATCHES:
        return
    slack = max(picture.pixels.shape) / 250
    perspective, agree = cv2.findHomography(source, target, cv2.RANSAC, slack, maxIters=3000)
    if _is_plausible(perspective, template.pixels.shape) and agree.sum() >= _LEAST_MATCHES:
        yield perspective
    # The few lines of a nearly empty page say little about its perspective.
    similarity, agree = cv2.estimateAffinePartial2D(source, target, ransacReprojThreshold=2 * slack)
    if similarity is None or agree.sum() < _LEAST_MATCHES:
        return
    if _is_plausible(perspective := np.vstack([similarity, (0, 0, 1)]), template.pixels.shape):
        yield perspective
    # Together with a second group of lines, such as the footer, they say more.
    first = agree.ravel() > 0
    apart = cdist(source, source[first]).min(axis=1) > max(template.pixels.shape) / 5
    for second in islice(_consensus(source[apart], target[apart], picture), 1):
        both = [np.vstack([each[first], each[apart][second]]) for each in (source, target)]
        perspective = cv2.findHomography(both[0], both[1])[0]
        if _is_plausible(perspective, template.pixels.shape):
            yield perspective


def _is_plausible(perspective: NDArray[Any] | None, shape: tuple[int, ...]) -> bool:
    """Tells that the page is neither mirrored nor folded, and that its sides keep proportion."""
    if perspective is None:
        return False
    page = corners(shape)
    outline = mapped(perspective, page)
    if not np.isfinite(outline).all() or not cv2.isContourConvex(outline):
        return False
    shown, true = (np.hypot(*(each - np.roll(each, 1, axis=0)).T) for each in (outline, page))
    scales = shown / true
    is_upright = cv2.contourArea(outline, oriented=True) > 0
    return bool(is_upright and max(scales.max() / 3, 0.1) < scales.min() < 8)


def _refined(fit: Fit, template: Template, picture: Picture) -> Fit | None:
    for scale, reach in _ROUNDS:
        tiles = template.tiles[scale]
        found = tiles.sought_in(fit.laid_over(picture.level, scale), reach)
        if found.is_pinned.sum() < 4:
            return None
        shown = fit.in_picture(found.places + found.shifts)
        slack = _MOST_BEND * fit.dpi / DPI
        pinned = found.places[found.is_pinned], shown[found.is_pinned]
        perspective = cv2.findHomography(*pinned, cv2.RANSAC, slack)[0]
        if not _is_plausible(perspective, fit.shape):
            perspective = fit.perspective
        shifts = mapped(np.linalg.inv(perspective), shown) - found.places
        bend, agree = fitted_bend(found.places, shifts, found.spreads, fit.shape)
        count = int((agree & found.is_pinned).sum())
        fit = Fit(fit.shape, perspective, bend, count, tiles.pinned_count, found.tried - count)
        if count < _SOUND / 3 * found.tried:
            return None
    return fit
