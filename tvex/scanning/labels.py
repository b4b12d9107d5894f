"""Finds what says whose page a picture shows: QR codes, and the lines that may be its footer."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import cv2
import numpy as np
import zxingcpp
from numpy.typing import NDArray

from tvex.scanning.filters import closed, opened, resized, square
from tvex.scanning.model import Grey, Mask
from tvex.scanning.recogniser import HEIGHT, read_printed

_CODE_AND_PAGE = re.compile(r"(T\d[-A-Z0-9]+)/([1-9]\d{0,3})")
_QR: Any = zxingcpp.BarcodeFormat.QRCode
_SIDE = 1400  # pixels along the picture, where print is sought
_DARK, _FAINT = 195, 228  # print, and the thin grey letters of a footer
_MOST_SQUARES = 4
_LARGE = 400  # pixels of a code with its surroundings, when it is tried again
# Shapes that join the letters of a line, but not the footer and the text above it.
_JOINS = ((11, 11), (1, 15), (15, 1), (19, 19), (7, 7))


@dataclass(frozen=True)
class Label:
    text: str
    page: int  # from 0
    corners: NDArray[Any]  # in the picture, from the code's own top left one

    @property
    def place(self) -> tuple[float, float]:
        x, y = self.corners.mean(axis=0)
        return float(x), float(y)


def qr_labels(level: Grey) -> list[Label]:
    """Returns the codes of pages in an evenly lit picture."""
    found = decoded(level)
    for x, y, side in _squares(level):
        if any(np.hypot(x - label.place[0], y - label.place[1]) < side for label in found):
            continue
        left, top = max(round(x - side), 0), max(round(y - side), 0)
        crop = level[top : round(y + side), left : round(x + side)]
        if label := next((seen for view in _views(crop) for seen in decoded(view)), None):
            found.append(replace(label, corners=label.corners * len(crop) / _LARGE + (left, top)))
    return [label for label in found if not _shows_through(label, level)]


def _shows_through(label: Label, level: Grey) -> bool:
    """Tells the code of the paper's other side, which is faint but can be read."""
    left, top, width, height = cv2.boundingRect(label.corners.astype(np.int32).clip(0))
    code = level[top : top + height, left : left + width]
    return not code.size or bool(np.percentile(code, 20) > _DARK - 10)


def decoded(pixels: Grey) -> list[Label]:
    """Returns the codes of pages that can be read as they are."""
    labels = []
    for code in zxingcpp.read_barcodes(pixels, _QR):
        if match := _CODE_AND_PAGE.fullmatch(code.text):
            at = code.position
            points = at.top_left, at.top_right, at.bottom_right, at.bottom_left
            corners = np.array([(point.x, point.y) for point in points], np.float32)
            labels.append(Label(match[1], int(match[2]) - 1, corners))
    return labels


def _views(crop: Grey) -> Iterator[Grey]:
    """Yields a code that is hard to read enlarged, sharpened, and cut at several greys."""
    scale = _LARGE / len(crop)
    large = cv2.resize(crop, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC)
    sharp = cv2.addWeighted(large, 2.5, cv2.GaussianBlur(large, (0, 0), 6), -1.5, 0)
    for view in (large, cv2.GaussianBlur(sharp, (0, 0), 1.5)):
        yield np.asarray(view, np.uint8)
        for grey in (130, 100, 160, 70, 190):
            yield (view > grey).astype(np.uint8) * np.uint8(255)


def _squares(level: Grey) -> list[tuple[float, float, float]]:
    """Returns the middles and sides of the dense squares that may be codes."""
    scale = _SIDE / max(level.shape)
    dark, found = resized(level, scale) < _DARK, []
    for (x, y), (long, short), _ in _blobs(opened(closed(dark, square(7)), square(15))):
        if short > 0.75 * long and long < _SIDE / 8:
            found.append((x / scale, y / scale, long / scale))
    return sorted(found, key=lambda each: -each[2])[:_MOST_SQUARES]


def _blobs(mask: Mask) -> Iterator[tuple[NDArray[Any], tuple[float, float], NDArray[Any]]]:
    """Yields the middle of each, its length and thickness, and its direction."""
    for contour in cv2.findContours(mask.view(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]:
        middle, (long, short), degrees = cv2.minAreaRect(contour)
        if long < short:
            long, short, degrees = short, long, degrees + 90
        angle = np.radians(degrees)
        yield np.array(middle), (long + 1, short + 1), np.array([np.cos(angle), np.sin(angle)])


@dataclass(frozen=True)
class Line:
    """A line of print in a picture, and the way in which to read it."""

    level: Grey
    middle: NDArray[Any]
    length: float
    height: float
    direction: NDArray[Any]

    @property
    def aspect(self) -> float:
        return self.length / self.height

    def text(self) -> str:
        # A faint first or last word may not have been joined to the line.
        reach = self.length / 2 + 3 * self.height
        return read_printed(self._strip(-reach, reach))

    def page(self) -> int | None:
        """Returns the page, from 0, whose number stands far behind the line."""
        strip = self._strip(self.length / 2 + 3 * self.height, 75 * self.height)
        core = strip[HEIGHT // 3 : -HEIGHT // 3]
        columns = np.flatnonzero((core < 190).sum(axis=0) > 3)
        if not columns.size:
            return None
        text = read_printed(strip[:, max(columns[0] - HEIGHT // 2, 0) : columns[0] + HEIGHT])
        number = re.search(r"[1-9][0-9]*", text)
        return int(number[0]) - 1 if number else None

    def around(self, pixels: Grey, left: float, top: float, right: float, bottom: float) -> Grey:
        """Returns the line upright, with so many times its height on each side."""
        down = np.array([-self.direction[1], self.direction[0]])
        before, above = self.length / 2 + left * self.height, (0.5 + top) * self.height
        origin = self.middle - before * self.direction - above * down
        size = self.length + (left + right) * self.height, (1 + top + bottom) * self.height
        matrix = np.stack([self.direction, down, origin], -1)
        cut = cv2.warpAffine(pixels, matrix, list(map(round, size)), flags=cv2.WARP_INVERSE_MAP)
        return np.asarray(cut, np.uint8)

    def _strip(self, start: float, stop: float) -> Grey:
        step = 1.6 * self.height / HEIGHT
        along = self.direction * step
        down = np.array([-along[1], along[0]])
        origin = self.middle + start * self.direction - down * (HEIGHT - 1) / 2
        size = max(round((stop - start) / step), 1), HEIGHT
        matrix, flags = np.stack([along, down, origin], -1), cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
        strip = cv2.warpAffine(self.level, matrix, size, flags=flags, borderValue=(255,))
        darkness = 255 - np.asarray(strip, np.float32)
        return (255 - darkness * min(255 / max(darkness.max(), 1), 2.5)).astype(np.uint8)


def footer_lines(level: Grey) -> Iterator[Line]:
    """Yields lines that stand alone, those that look most like a footer first."""
    scale = _SIDE / max(level.shape)
    small = resized(level, scale)
    printed, seen, ranked = small < _DARK, set(), []
    for grey, join in product((_FAINT, _DARK), _JOINS):
        marks = small < grey
        for middle, (long, short), direction in _blobs(closed(marks, np.ones(join, np.uint8))):
            line = Line(small, middle, long, short, direction)
            spot = *(middle // 12), long // 40
            if 5 <= short <= 28 and long > max(110, 11 * short) and spot not in seen:
                seen.add(spot)
                if _is_lettered(line):
                    ways = line, replace(line, direction=-direction)
                    ranked += [(_oddity(way, printed), way) for way in ways]
    for _, line in sorted(ranked, key=lambda each: each[0]):
        middle = (line.middle + 0.5) / scale - 0.5
        yield Line(level, middle, line.length / scale, line.height / scale, line.direction)


def _is_lettered(line: Line) -> bool:
    """Tells text from a rule or the paper's edge, which are alike all along."""
    columns = 255 - line.around(line.level, 0, 0, 0, 0).mean(axis=0)
    return bool(np.abs(columns[2:] - columns[:-2]).mean() > 0.12 * columns.mean() > 1)


def _oddity(line: Line, printed: Mask) -> float:
    """A footer has white around it, and is the last line: the page's print lies above it."""
    marks = printed.view(np.uint8)
    own, near = (int(line.around(marks, *by).sum()) for by in ((0.3,) * 4, (4, 1.2, 12, 4)))
    above, below = (int(line.around(marks, *by).sum()) for by in ((0, 90, 0, 0), (0, 0, 0, 90)))
    crowd = (near - own) / (line.length * line.height)
    return crowd + 0.1 * below / max(above + below, 1) + 0.05 * abs(math.log(line.aspect / 25))
