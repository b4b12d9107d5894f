"""What each glyph of a line may spell in an alphabet, seen in several ways."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray

from tvex.scanning.glyphs import Line, Shape
from tvex.scanning.model import Grey
from tvex.scanning.recogniser import HEIGHT, STEP, Steps, characters, recognise

Spellings: TypeAlias = dict[str, float]  # each with its probability

_LOOK_ALIKE = 0.5  # the share of an "O" that counts for a 0
_NEGLIGIBLE = 1e-4
_KEPT = 12  # spellings of a glyph


class _View(NamedTuple):
    height: int  # of a digit, in the recogniser's pixels
    stretch: float
    upright: float  # the share of a glyph's slant that is taken out
    thinning: float  # an exponent for the ink


_VIEWS = (_View(21, 1.1, 0, 1.3), _View(29, 0.95, 0.5, 2.2))


@dataclass(frozen=True, eq=False)
class Alphabet:
    same: Mapping[str, str]  # each character, with the recogniser's other names for it
    alike: Mapping[str, str]  # and with what the recogniser mistakes it for

    @cached_property
    def _columns(self) -> tuple[list[int], NDArray[np.float32]]:
        index = {character: number for number, character in enumerate(characters())}
        shares = {("", 0): 1.0, (" ", 0): 1.0}
        for column, (character, names) in enumerate(self.same.items(), 1):
            shares |= {(name, column): _LOOK_ALIKE for name in self.alike.get(character, "")}
            shares |= {(name, column): 1 for name in character + names}
        known = sorted({name for name, _ in shares} & set(index))
        columns = range(len(self.same) + 1)
        matrix = [[shares.get((name, column), 0) for column in columns] for name in known]
        return [index[name] for name in known], np.array(matrix, np.float32)

    def spellings(self, steps: Steps) -> Spellings:
        """Decodes CTC steps. What the recogniser saw outside the alphabet is missing in the sum."""
        used, matrix = self._columns
        names = ["", *self.same]
        paths = {("", ""): 1.0}  # by the text so far and the last step's character
        for step in steps[:, used] @ matrix:
            longer: dict[tuple[str, str], float] = defaultdict(float)
            for column in np.flatnonzero(step >= min(_NEGLIGIBLE, step.max())):
                name, share = names[column], float(step[column])
                for (text, last), probability in paths.items():
                    longer[text if name == last else text + name, name] += probability * share
            paths = dict(sorted(longer.items(), key=lambda path: -path[1])[: 2 * _KEPT])
        found: Spellings = defaultdict(float)
        for (text, _), probability in paths.items():
            found[text] += probability
        return found


def spell(line: Line, alphabet: Alphabet) -> list[Spellings]:
    """Returns each glyph's spellings, averaged over the views.

    Each glyph is set apart in steps of its own, so that none can be skipped or doubled unnoticed.
    """
    found: list[Spellings] = [defaultdict(float) for _ in line.glyphs]
    for view in _VIEWS:
        tiles = _tiles(line, view)
        margin = np.zeros((HEIGHT, STEP), np.uint8)
        steps = recognise(255 - np.hstack([margin, *tiles, margin]))
        edges = np.cumsum([1, *(tile.shape[1] // STEP for tile in tiles)])
        edges[0], edges[-1] = 0, len(steps)
        for spellings, (start, stop) in zip(found, pairwise(edges), strict=True):
            for text, probability in alphabet.spellings(steps[start:stop]).items():
                spellings[text] += probability / len(_VIEWS)
    return [dict(sorted(one.items(), key=lambda s: -s[1])[:_KEPT]) for one in found]


def as_written(line: Line) -> Steps:
    """Returns the recogniser's steps for the line as it stands, where no split can mislead it."""
    left, top, width, height = cv2.boundingRect(line.mask.view(np.uint8))
    crop = line.ink[max(top - 1, 0) : top + height + 1, max(left - 1, 0) : left + width + 1]
    room = max(round(0.85 * line.height - height / 2), 2)
    padded = np.pad(crop, ((room, room), (round(0.3 * line.height),) * 2))
    return recognise(~np.asarray(cv2.resize(padded, None, fx=1.15, fy=1), np.uint8))


def _tiles(line: Line, view: _View) -> Sequence[Grey]:
    tiles = []
    for glyph in line.glyphs:
        picture = line.picture(glyph)
        scale = min(view.height / line.height, (HEIGHT - 2) / picture.shape[0])
        drop = glyph.drop
        if glyph.shape is Shape.BODY and glyph.lift > 0.28:  # An exponent is read as any digit.
            scale, drop = view.height / picture.shape[0], 0
        if is_tall := glyph.height > 0.6 * line.height:
            picture = _upright(picture, view.upright)
        size = (
            max(round(picture.shape[1] * scale * view.stretch), 1),
            max(round(picture.shape[0] * scale), 1),
        )
        method = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
        scaled = cv2.resize(picture, size, interpolation=method)
        tile = np.zeros((HEIGHT, max(2 + is_tall, round(size[0] / STEP + 0.9)) * STEP), np.uint8)
        bottom = round((HEIGHT + view.height) / 2 + drop * view.height)
        top = min(max(bottom - size[1], 0), HEIGHT - size[1])
        left = (tile.shape[1] - size[0]) // 2
        tile[top : top + size[1], left : left + size[0]] = 255 * (scaled / 255) ** view.thinning
        tiles.append(tile)
    return tiles


def _upright(picture: Grey, share: float) -> Grey:
    moments, height = cv2.moments(picture), picture.shape[0]
    shear = share * float(np.clip(moments["mu11"] / max(moments["mu02"], 1), -0.7, 0.7))
    matrix = np.array([[1, -shear, height / 2 * (1 + shear)], [0, 1, 0]])
    sheared = cv2.warpAffine(picture, matrix, (picture.shape[1] + height, height))
    left, _, width, _ = cv2.boundingRect((sheared > 20).view(np.uint8))
    return np.asarray(sheared[:, left : left + width], np.uint8)
