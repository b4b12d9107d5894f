"""Finds what says whose page a picture shows: QR codes, and the lines that may be its footer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
import zxingcpp
from numpy.typing import NDArray

from tvex.scanning.filters import closed, opened, resized, square
from tvex.scanning.model import Grey, Mask
from tvex.scanning.recogniser import HEIGHT, read_printed

_CODE_AND_PAGE = re.compile(r"(T\d[-A-Z0-9]+)/([1-9]\d{0,3})")
_SIDE = 1400  # pixels along the picture, where print is sought
_DARK = 205
_MOST_SQUARES, _MOST_LINES = 4, 10
# Shapes that join the letters of a line, but not the footer and the text above it.
_JOINS = ((11, 11), (1, 15), (15, 1), (19, 19), (7, 7))


@dataclass(frozen=True)
class Label:
    text: str
    page: int | None  # from 0
    place: tuple[float, float]  # of its middle, in the picture


def qr_labels(level: Grey) -> list[Label]:
    """Returns the codes of pages in an evenly lit picture."""
    found = _decoded(level)
    for x, y, side in _squares(level):
        if any(np.hypot(x - label.place[0], y - label.place[1]) < side for label in found):
            continue
        left, top = max(round(x - side), 0), max(round(y - side), 0)
        crop = level[top : round(y + side), left : round(x + side)]
        if label := next((seen for view in _views(crop) for seen in _decoded(view)), None):
            found.append(Label(label.text, label.page, (x, y)))
    return found


def _decoded(pixels: Grey) -> list[Label]:
    labels = []
    for code in zxingcpp.read_barcodes(pixels, zxingcpp.BarcodeFormat.QRCode):
        if match := _CODE_AND_PAGE.fullmatch(code.text):
            first, last = code.position.top_left, code.position.bottom_right
            place = (first.x + last.x) / 2, (first.y + last.y) / 2
            labels.append(Label(match[1], int(match[2]) - 1, place))
    return labels


def _views(crop: Grey) -> Iterator[Grey]:
    """Yields a code that is hard to read enlarged, sharpened, and cut at several greys."""
    large = cv2.resize(crop, None, fx=400 / len(crop), fy=400 / len(crop), interpolation=2)
    sharp = cv2.addWeighted(large, 2.5, cv2.GaussianBlur(large, (0, 0), 6), -1.5, 0)
    for view in (large, cv2.GaussianBlur(sharp, (0, 0), 1.5)):
        yield np.asarray(view, np.uint8)
        for grey in (130, 100, 160, 70, 190):
            yield (view > grey).astype(np.uint8) * np.uint8(255)


def _squares(level: Grey) -> list[tuple[float, float, float]]:
    """Returns the middles and sides of the dense squares that may be codes."""
    dark, scale = print_mask(level)
    found = []
    for (x, y), (long, short), _ in _blobs(opened(closed(dark, square(7)), square(15))):
        if short > 0.75 * long and long < _SIDE / 8:
            found.append((x / scale, y / scale, long / scale))
    return sorted(found, key=lambda each: -each[2])[:_MOST_SQUARES]


def print_mask(level: Grey) -> tuple[Mask, float]:
    """Returns where a reduced picture is dark, and its scale."""
    scale = _SIDE / max(level.shape)
    return resized(level, scale) < _DARK, scale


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

    def text(self) -> str:
        return read_printed(
            self._strip(-self.length / 2 - self.height, self.length / 2 + self.height)
        )

    def page(self) -> int | None:
        """Returns the page, from 0, whose number stands far behind the line."""
        strip = self._strip(self.length / 2 + 2 * self.height, 75 * self.height)
        core = strip[HEIGHT // 3 : -HEIGHT // 3]
        columns = np.flatnonzero((core < _DARK).sum(axis=0) > 3)
        if not columns.size:
            return None
        text = read_printed(
            strip[:, max(columns[0] - HEIGHT // 2, 0) : columns[0] + 3 * HEIGHT // 2]
        )
        number = re.search(r"[1-9][0-9]*", text)
        return int(number[0]) - 1 if number else None

    def _strip(self, start: float, stop: float) -> Grey:
        step = 1.6 * self.height / HEIGHT
        along = self.direction * step
        down = np.array([-along[1], along[0]])
        origin = self.middle + start * self.direction - down * (HEIGHT - 1) / 2
        size = max(round((stop - start) / step), 1), HEIGHT
        matrix, flags = np.stack([along, down, origin], -1), cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
        strip = cv2.warpAffine(self.level, matrix, size, flags=flags, borderValue=(255,))
        return np.asarray(strip, np.uint8)


def footer_lines(level: Grey) -> Iterator[Line]:
    """Yields lines that stand alone, those that look most like a footer first."""
    dark, scale = print_mask(level)
    lines: list[tuple[float, Line]] = []
    for join in _JOINS:
        for middle, (long, short), direction in _blobs(closed(dark, np.ones(join, np.uint8))):
            if not (5 <= short <= 28 and long > 110 and 11 < long / short < 70):
                continue
            line = Line(level, (middle + 0.5) / scale - 0.5, long / scale, short / scale, direction)
            if all(np.hypot(*(line.middle - other.middle)) > line.height for _, other in lines):
                lines += _both_ways(line, dark, scale)
    lines.sort(key=lambda each: each[0])
    return (line for _, line in lines[:_MOST_LINES])


def _both_ways(line: Line, dark: Mask, scale: float) -> Iterator[tuple[float, Line]]:
    """Yields the line read each way, with how much print is in and just below a footer's row."""
    height = line.height * scale
    for direction in (line.direction, -line.direction):
        down = np.array([-direction[1], direction[0]])
        half = line.length * scale / 2
        origin = line.middle * scale - half * direction - height * down
        size = round(2 * half + 12 * height), round(5 * height)
        matrix, flags = np.stack([direction, down, origin], -1), cv2.WARP_INVERSE_MAP
        around = cv2.warpAffine(dark.view(np.uint8), matrix, size, flags=flags)
        own = around[: round(2 * height), : round(2 * half)]
        # A rule or the edge of the paper has no gaps, and a frame no filling.
        core = own[round(0.75 * height) : round(1.35 * height)]
        is_lettered = 0.2 < core.mean() < 0.97 and (core.max(axis=0) == 0).mean() < 0.5
        if is_lettered:
            crowd = (int(around.sum()) - int(own.sum())) / around.size
            odd = abs(np.log(line.length / line.height / 25)) / 50
            turned = Line(line.level, line.middle, line.length, line.height, direction)
            yield crowd + odd, turned
