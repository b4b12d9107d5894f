"""Reads one line of handwriting in the script that its box asks for."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from string import ascii_lowercase, digits
from typing import NamedTuple

import numpy as np

from tvex.intake.readings import NOT_READ, Caution
from tvex.reading.numerals import depends_on_language
from tvex.scanning.glyphs import Glyph, Line, Shape
from tvex.scanning.model import Grey, Script, Written
from tvex.scanning.recogniser import read_printed
from tvex.scanning.spelling import Alphabet, Spellings, spell
from tvex.scanning.strikes import is_struck

_MOST_GLYPHS = 48
_PATHS = 200  # readings of a line that are followed at once


class _Grammar(NamedTuple):
    alphabet: Alphabet
    pattern: re.Pattern[str]
    least_support: float  # that each glyph needs for its part of the reading
    most_rivalry: float  # the runner-up's probability, as a share of the reading's


_DIGITS = dict.fromkeys(digits, "")
_LIKE_DIGITS = {"0": "OoО〇°。Dθ", "1": "lI|/\\i!丨", "2": "Zz", "5": "Ss", "6": "b", "9": "gq"}
_SIGNS = {
    **{",": ".，、", "-": "–—−一_", "e": "Eе℮", "*": "x×X✕☆★∗", "^": "∧Λˆ", "%": "％"},
    **{"/": "", "+": "十", "=": "二", "[": "【", "]": "】", ";": "；:"},
}
_LIKE_SIGNS = {"e": "cC€l", "^": "1An入へ", "*": "+米#", ";": "ij", "[": "C(", "]": "J)"}
_DECIMAL = r"(\d+([.,]\d+)?|[1-9]\d{0,2}(\.\d{3})+(,\d+)?)"
_SCALED = rf"({_DECIMAL}(e[-+]?\d\d?)?|({_DECIMAL}[*·])?10\^-?\d\d?)"
_VALUE = rf"(?!0\d)(-|1-)?{_SCALED}(/[1-9]\d*)?%?"
_GRAMMARS: dict[Script, _Grammar] = {
    "number": _Grammar(
        Alphabet(_DIGITS | _SIGNS, _LIKE_DIGITS | _LIKE_SIGNS),
        re.compile(rf"=?{_VALUE}|\[{_VALUE};{_VALUE}\]"),
        0.3,
        0.15,
    ),
    "bits": _Grammar(
        Alphabet({"0": "", "1": "", "b": ""}, _LIKE_DIGITS | {"b": "6"}),
        re.compile(r"(0b)?[01]+"),
        0.3,
        0.05,
    ),
    "letter": _Grammar(
        Alphabet({letter: letter.upper() for letter in ascii_lowercase}, {"b": "6", "c": "(<"}),
        re.compile("[a-z]"),
        0.8,
        0.05,
    ),
}


class _Path(NamedTuple):
    probability: float
    pieces: tuple[str, ...]  # one for each glyph; "↑" marks what is raised
    support: float  # the probability of its weakest piece

    @property
    def text(self) -> str:
        """Returns the pieces as one would type them, with ^ before what is raised."""
        return re.sub(
            r"\^?↑?(-?(?:↑-?\d+)+)(?=(\d)?)",
            lambda found: "^" + found[1].replace("↑", "") + " " * bool(found[2]),
            "".join(self.pieces),
        )


def read_line(ink: Grey, script: Script) -> Written:
    """Returns what the ink says. In `ink`, 255 is the pen's full colour."""
    line = Line(ink)
    if script not in _GRAMMARS or len(line.glyphs) > _MOST_GLYPHS:
        return Written(_free_reading(line), True, Caution.NOT_LEGIBLE)
    grammar = _GRAMMARS[script]
    spelled = spell(line, grammar.alphabet)
    options = [_options(line, *pair) for pair in zip(line.glyphs, spelled, strict=True)]
    paths = [path for path in _paths(options) if grammar.pattern.fullmatch(path.text)]
    caution = Caution.CROSSED_OUT if is_struck(line) else None
    if not paths or paths[0].support < 0.02:
        return Written(_free_reading(line), True, caution or Caution.UNSURE)
    if any(_doubts(line, paths, grammar)):
        caution = caution or Caution.UNSURE
    return Written(paths[0].text, True, caution)


def _free_reading(line: Line) -> str:
    """Returns a guess in any characters, such as a word or a number with its unit."""
    rows, columns = np.nonzero(line.mask)
    crop = line.ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
    text = read_printed(255 - np.pad(crop, crop.shape[0] // 4 + 1))
    # The recogniser also knows Chinese, and sees it in scribbles.
    return text if text and max(text) < "\u2e80" else NOT_READ


def _options(line: Line, glyph: Glyph, spelled: Spellings) -> Spellings:
    """Returns what a glyph may be. Small marks are told by their geometry, which is safer."""
    if glyph.shape is Shape.SPECK:
        return {"": 1, ".": 0.5}
    if glyph.shape is Shape.LOW:
        return {"," if _tail(line, glyph) > 1 else ".": 1, "": 0.03}
    if glyph.shape is Shape.DOT:
        return {"·": 1, "": 0.1, ".": 0.2, "-": 0.2}
    if glyph.shape is Shape.DASH:
        return {"-": 1}
    raised = float(np.interp(glyph.lift, (0.16, 0.28), (0.025, 1)))
    level = float(np.interp(glyph.lift, (0.28, 0.4), (1, 0.025)))
    # Many write a 1 as one slanted stroke. A slash is longer.
    slash = float(np.interp(glyph.height / line.height, (1.05, 1.2), (0.3, 3)))
    options: Spellings = {}
    for text, probability in spelled.items():
        if re.fullmatch(r"-?\d+", text):
            options["↑" + text] = probability * raised
            options[text] = probability * level
        elif text:
            options[text] = probability * slash ** text.count("/")
    return options


def _tail(line: Line, glyph: Glyph) -> float:
    """Returns more than 1 for a comma, and less for a point."""
    return max(glyph.height / glyph.width / 1.35, glyph.height / line.height / 0.33)


def _paths(options: Sequence[Spellings]) -> list[_Path]:
    """Returns the likeliest ways to pick one option for each glyph, the best first."""
    paths = [_Path(1, (), 1)]
    for choices in options:
        longer = (
            _Path(path.probability * share, (*path.pieces, text), min(path.support, share))
            for path in paths
            for text, share in choices.items()
        )
        paths = sorted(longer, reverse=True)[:_PATHS]
    return paths


def _doubts(line: Line, paths: Sequence[_Path], grammar: _Grammar) -> Iterator[str]:
    """Yields each reason not to trust the first path."""
    best, height = paths[0], line.height
    if best.support < grammar.least_support:
        yield "weak"
    # To take a slash for a 1 gives a number far off, and a person sees what is wrong.
    rivals = [p for p in paths if p.text.replace("/", "1") != best.text.replace("/", "1")]
    if rivals and rivals[0].probability > grammar.most_rivalry * best.probability:
        yield "rival"
    if any(-one.overlap(other) > 1.8 * height for one, other in pairwise(line.glyphs)):
        yield "gap"
    if height < 11:
        yield "tiny"
    for glyph, piece in zip(line.glyphs, best.pieces, strict=True):
        if glyph.height > 1.7 * height:
            yield "two lines"
        if glyph.shape is Shape.LOW and depends_on_language(best.text) and 0.9 < _tail(line, glyph) < 1.1:
            yield "point or comma"
