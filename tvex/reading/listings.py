"""Numbers side by side, as in a set or a vector, where a comma may be a decimal mark or not."""

import re
from collections.abc import Iterator, Sequence
from itertools import product

from tvex.reading.chains import split_top_level, top_level
from tvex.reading.limits import OverLimitError
from tvex.reading.numerals import depends_on_language
from tvex.text import Lang

_AND = (
    r"\b(?:oder|or|und|and|sowie|bzw\b\.?|beziehungsweise|(?<= )(?:u|od)\.)(?!\w)"
    r"(?: auch| also)?| v |[∨∧&]"
)
_ONE_SEPARATOR = rf"[;\n\t]|\\\\|,(?!\d)|(?<!\d),|{_AND}|\\(?:lor|vee|land|wedge)\b"
SEPARATOR = re.compile(
    rf"(?:{_ONE_SEPARATOR}|(?<=[\w)]) (?:/ )?(?=[^\W\d][\w{{}}]* ?=))", re.IGNORECASE
)
_STRONG = re.compile(r"[;\n\t]|\\\\")
_COMMA = re.compile(r"(?<=\d),(?=\d)")
_SPACE = re.compile(r"(?<=[\d)πij]) +(?=[-+]?[.\d√π(]|-?sqrt|-?pi)")
_SURELY_SEPARATES = re.compile(r"\d,\d+,\d|,[^\d ]|[^\d ],\d|\.(?!\d{3},)\d|/")
_NUMERAL = r"-?[\d.,/]++(?:e[-+]?\d++)?+"
_COMPLEX = rf"{_NUMERAL}[-+]{_NUMERAL}j"
_BARE_NUMBERS = re.compile(rf"{_NUMERAL}(?: +{_NUMERAL})++|{_COMPLEX}(?: +{_COMPLEX})++")
_NUMPY_POINT = re.compile(r"(?<=\d)\.(?=[ ,\]j+-])")
_DECIMAL_POINT = re.compile(r"(?<!\d)0\.\d|\d\.(?:\d\d?|\d{4,})(?!\d)")
_POINT_OR_GROUP = re.compile(r"(?<![\d.])[1-9]\d{0,2}\.\d{3}(?![\d.eE]|,\d| ?\*? ?10\^)")
_NO_FRACTION = re.compile(r"/(?= ?(?:-|\d+[.,]\d))|(?<=[.,]\d) ?/")  # as in the German -3/0,5
_CUT_OFF = re.compile(r"0\d")
_BRACKET = re.compile(r"[()\[\]{}]")
_MOST_COMMAS = 7


def splittings(text: str, lang: Lang) -> Iterator[list[str]]:
    """Yields the ways to cut `text` into the texts of numbers, the likeliest first.

    Raises `OverLimitError` after those that take all commas alike, if there are too many others.
    """
    pieces = [piece for piece in split_top_level(SEPARATOR, text) if piece]
    is_clear = _STRONG.search(text) or sum("=" in piece for piece in pieces) > 1
    # Beside 0.414, the point of 2.414 is a decimal mark in German too.
    has_points = lang == "de" and _DECIMAL_POINT.search(text) and _POINT_OR_GROUP.search(text)
    seen = []
    for cut in [pieces] if is_clear else _cuts(text, pieces, lang):
        if cut not in seen and (cut == pieces or not any(map(_CUT_OFF.match, cut))):
            seen.append(cut)
            if has_points:
                yield [_POINT_OR_GROUP.sub(r"\g<0>e0", each) for each in cut]
            yield cut


def _cuts(text: str, pieces: list[str], lang: Lang) -> Iterator[list[str]]:
    spacings = [pieces]
    if len(pieces) == 1 and len(spaced := split_top_level(_SPACE, pieces[0])) > 1:
        is_list = " -" in text and _BARE_NUMBERS.fullmatch(pieces[0])
        spacings.insert(0 if is_list else 1, spaced)
    first = _commas_separate(text, lang)
    for separate in (first, not first):
        yield from (_at_commas(each, [separate] * len(text)) for each in spacings)
    if len(pieces) == 1:
        yield split_top_level(_NO_FRACTION, pieces[0])
    count = sum(1 for piece in pieces for _ in top_level(_COMMA, piece))
    if count <= _MOST_COMMAS:
        for choice in product((False, True), repeat=count):
            yield _at_commas(pieces, choice)
    elif ", " not in text:
        raise OverLimitError


def _commas_separate(text: str, lang: Lang) -> bool:
    """Whether the commas between digits more likely part numbers than not."""
    if re.search(r"\d,\d+,\d", text):
        return True
    if re.search(r"[ ±=]", text):
        return False
    return bool(_SURELY_SEPARATES.search(text)) or (lang == "en" and not depends_on_language(text))


def _at_commas(pieces: Sequence[str], separates: Sequence[bool]) -> list[str]:
    choices, cut = iter(separates), []
    for piece in pieces:
        first, *rest = split_top_level(_COMMA, piece) if "," in piece else [piece]
        cut.append(first)
        for part in rest:
            if next(choices):
                cut.append(part)
            else:
                cut[-1] += f",{part}"
    return cut


def without_numpy_points(text: str) -> str:
    """Turns NumPy's [-3.  0.5] into [-3  0.5]."""
    return _NUMPY_POINT.sub("", text) if text.endswith("]") else text


def outer_brackets(text: str) -> Iterator[tuple[int, int]]:
    """Yields where each pair of brackets that no other holds opens, and where it has closed."""
    depth = start = 0
    for bracket in _BRACKET.finditer(text):
        opens = bracket[0] in "([{"
        start = bracket.start() if opens and not depth else start
        depth += 1 if opens else -1
        if not depth and not opens and text[start] + bracket[0] in ("()", "[]", "{}"):
            yield start, bracket.end()
