"""Rebuilds a page that is not on record from the lines of a form that has them elsewhere."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from tvex.scanning.alignment import Fit, Picture, Template, fit_of
from tvex.scanning.filters import mapped, resized
from tvex.scanning.model import DPI, Grey
from tvex.scanning.tiles import Tiles, peak

_SCALE = 1 / 3  # at which lines are compared
_PRINT = 200
_SEGMENT, _REACH = 110, 5  # pixels: lines are compared piece by piece, each a little to the side
_PAD = 2
_STILL = 14  # pixels of the page by which its corners move once the perspective has settled
# A line gains what its likeness exceeds chance by. A break between lines costs, and so does
# each line that is left out, since exercises have lines in common.
_CHANCE, _WORST, _BREAK, _SKIP = 0.35, -0.15, 0.35, 0.02
_TELLING = 0.9  # what two or three lines gain


@dataclass(frozen=True)
class Band:
    """Rows of a page with white above and below: a line of text, a figure, or a row of boxes."""

    page: int
    top: int
    bottom: int


@dataclass(frozen=True)
class Run:
    """Bands that the picture shows one after the other, `shift` rows further down."""

    page: int
    top: int
    bottom: int
    shift: int
    is_telling: bool  # else another exercise may have the same lines


def bands_of(page: int, pixels: Grey) -> list[Band]:
    has_print = pixels.min(axis=1) < _PRINT
    edges = np.flatnonzero(np.diff(has_print, prepend=False, append=False))
    return [Band(page, int(top), int(bottom)) for top, bottom in edges.reshape(-1, 2)]


def rebuilt(
    picture: Picture, rough: Fit, pages: Mapping[int, Grey], bands: Sequence[Band], footer: Run
) -> tuple[list[Run], Template, Fit] | None:
    """Returns the runs that a picture shows, the page that they make, and its fit."""
    found = []
    for _ in range(3):
        before = rough.outline
        runs = [*_runs_in(rough.laid_over(picture.level, _SCALE), pages, bands), footer]
        if not any(run.is_telling for run in runs):
            break
        for _ in range(2):
            runs, rough = _settled(runs, pages, picture.level, rough)
        template = Template(_pasted(runs, pages))
        fit = fit_of(template, picture, near=rough)
        if fit and fit.is_sound:
            found.append((runs, template, fit))
        if fit is None:
            break
        rough = Fit(fit.shape, fit.perspective)
        # Under a perspective that was far off, lines may have been overlooked.
        if fit.is_close and np.abs(rough.outline - before).max() * DPI / fit.dpi < _STILL:
            break
    return max(found, key=lambda each: each[2].merit, default=None)


def _runs_in(picture: Grey, pages: Mapping[int, Grey], bands: Sequence[Band]) -> list[Run]:
    """Returns the bands that an upright picture at `_SCALE` shows, in their order."""
    shown = np.pad(_detail(picture), ((0, 0), (_REACH, _REACH + 1)))
    details = {number: _detail(resized(page, _SCALE)) for number, page in pages.items()}
    rows = [(max(int(b.top * _SCALE) - _PAD, 0), int(b.bottom * _SCALE) + 1 + _PAD) for b in bands]
    gains = [
        _gains(details[band.page][top:bottom], shown)
        for band, (top, bottom) in zip(bands, rows, strict=True)
    ]
    runs = []
    for run in _best_runs(bands, rows, gains):
        (first, row), (last, _) = run[0], run[-1]
        rigid = sum(np.roll(gains[n], rows[first][0] - rows[n][0]) for n, _ in run)
        near = np.asarray(rigid)[(start := max(row - 6, 0)) : row + 7]
        shift = round((start + peak(near, int(near.argmax())) - rows[first][0]) / _SCALE)
        is_telling = bool(sum(gains[n][at] for n, at in run) > _TELLING)
        runs.append(Run(bands[first].page, bands[first].top, bands[last].bottom, shift, is_telling))
    return runs


def _pasted(runs: Sequence[Run], pages: Mapping[int, Grey]) -> Grey:
    page = np.full_like(pages[runs[0].page], 255)
    for run in runs:
        top, bottom = max(run.top - 1 + run.shift, 0), min(run.bottom + 1 + run.shift, len(page))
        lines = pages[run.page][max(top - run.shift, 0) : bottom - run.shift]
        target = page[top : top + len(lines)]
        np.minimum(target, lines, out=target)
    return page


def _settled(
    runs: Sequence[Run], pages: Mapping[int, Grey], picture: Grey, fit: Fit
) -> tuple[list[Run], Fit]:
    """Corrects the perspective and the shifts of all runs but the last one together.

    Each alone would make up for the errors of the other.
    """
    found = Tiles(_pasted(runs, pages), 0.5).sought_in(fit.laid_over(picture, 0.5), 9)
    places, shifts = found.places[found.is_pinned], found.shifts[found.is_pinned]
    if len(places) < 4:
        return list(runs), fit
    x, y = (places / fit.shape[0] - 0.5).T
    starts = [(a.bottom + a.shift + b.top + b.shift) / 2 for a, b in pairwise(runs)]
    own = np.eye(len(runs))[np.searchsorted(starts, places[:, 1]), :-1]
    one, none = np.ones_like(x), np.zeros_like(x)
    # To first order, a small change of perspective moves a point by these terms.
    across = np.column_stack([one, x, y, none, none, none, x * x, x * y, 0 * own])
    down = np.column_stack([none, none, none, one, x, y, x * y, y * y, own])
    terms, measured = np.vstack([across, down]), shifts.T.ravel()
    weights = np.ones(len(terms))
    for _ in range(8):
        weighted = terms.T * weights
        amounts = np.linalg.solve(
            weighted @ terms + 1e-3 * np.eye(len(weighted)), weighted @ measured
        )
        weights = 1 / (1 + ((measured - terms @ amounts) / 2) ** 2)
    moved = places + (terms[:, :8] @ amounts[:8]).reshape(2, -1).T
    perspective = cv2.findHomography(places, mapped(fit.perspective, moved))[0]
    if perspective is None:
        return list(runs), fit
    changes = zip(runs, [*amounts[8:], 0], strict=True)
    return [replace(r, shift=r.shift + round(by)) for r, by in changes], Fit(fit.shape, perspective)


def _detail(pixels: Grey) -> NDArray[Any]:
    """Returns what changes along the rows. Without that, all lines of text look alike."""
    smooth = cv2.GaussianBlur(pixels.astype(np.float32), (0, 0), 0.8, sigmaY=1.1)
    return smooth - cv2.blur(smooth, (13, 1))


def _gains(band: NDArray[Any], shown: NDArray[Any]) -> NDArray[Any]:
    """Returns what the band gains with its top at each row."""
    likeness, weights = np.zeros(len(shown) - len(band) + 1), 1e-6
    for left in range(0, band.shape[1] - 1, _SEGMENT):
        piece = band[:, left : left + _SEGMENT]
        if (weight := float(np.abs(piece).sum())) > 300:
            strip = shown[:, left : left + piece.shape[1] + 2 * _REACH]
            likeness += weight * cv2.matchTemplate(strip, piece, cv2.TM_CCORR_NORMED).max(axis=1)
            weights += weight
    gains = np.maximum(likeness / weights - _CHANCE, _WORST) * (weights > 1)
    return np.pad(gains, (0, len(band) - 1), constant_values=-9)


def _best_runs(
    bands: Sequence[Band], rows: Sequence[tuple[int, int]], gains: Sequence[NDArray[Any]]
) -> Iterator[list[tuple[int, int]]]:
    """Yields the runs that gain most together, each as its bands' indices and rows."""
    height = len(gains[0])
    every = np.arange(height)
    # For each row: the most that bands above it gain, and the last of them as index * height + row.
    above, last_above = np.zeros(height), np.full(height, -1)
    totals: list[NDArray[Any]] = []
    sources, follows = [], []
    for index, (band, (top, bottom)) in enumerate(zip(bands, rows, strict=True)):
        best, source = np.maximum(above - _BREAK, 0), np.where(above > _BREAK, last_above, -1)
        follow = np.zeros(height, bool)
        for jitter in (0, -1, 1) if index and bands[index - 1].page == band.page else ():
            before = every - (top - rows[index - 1][0]) + jitter
            total = np.where(before >= 0, totals[-1][before.clip(0, height - 1)], -9)
            better = total - abs(jitter) * _SKIP > best
            best, follow = np.where(better, total - abs(jitter) * _SKIP, best), follow | better
            source = np.where(better, (index - 1) * height + before, source)
        totals.append(best + gains[index])
        sources.append(source)
        follows.append(follow)
        record = np.maximum.accumulate(totals[-1])
        where = np.maximum.accumulate(np.where(totals[-1] == record, every, 0))
        start = every - (bottom - top - 2 * _PAD - 2)
        ended = np.where(start >= 0, record[start.clip(0, height - 1)], -9)
        above -= _SKIP
        last_above = np.where(
            ended > above, index * height + where[start.clip(0, height - 1)], last_above
        )
        above = np.maximum(above, ended)
    runs: list[list[tuple[int, int]]] = [[]]
    state = int(np.argmax(totals))
    while state >= 0:
        index, row = divmod(state, height)
        runs[0].insert(0, (index, row))
        if not follows[index][row]:
            runs.insert(0, [])
        state = int(sources[index][row])
    yield from filter(None, runs)
