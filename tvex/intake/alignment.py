"""Finds a blank page again in a printout that has scaled, shifted or turned it.

Points are complex numbers, so that all three changes are one `factor * point + offset`.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

TOLERANCE = 1.5  # points

_ANCHOR_LENGTH = 8
_SAMPLE = 24
_LEAST_SHARE = 0.5  # of a page's anchors; its header and footer alone must not do

Anchors = Mapping[str, complex]


@dataclass(frozen=True)
class Glyph:
    char: str
    origin: complex  # on the baseline
    centre: complex
    size: float


@dataclass(frozen=True)
class Alignment:
    page: int
    factor: complex
    offset: complex

    def to_printed(self, point: complex) -> complex:
        return self.factor * point + self.offset

    def to_page(self, glyph: Glyph) -> Glyph:
        origin, centre = map(self.to_printed, (glyph.origin, glyph.centre))
        return Glyph(glyph.char, origin, centre, glyph.size * abs(self.factor))

    def to_blank(self, glyph: Glyph) -> Glyph:
        origin, centre = ((p - self.offset) / self.factor for p in (glyph.origin, glyph.centre))
        return Glyph(glyph.char, origin, centre, glyph.size / abs(self.factor))


def anchors(glyphs: Sequence[Glyph]) -> Anchors:
    """Returns where each run of characters starts that occurs only once on the page."""
    inked = [glyph for glyph in glyphs if not glyph.char.isspace()]
    text = "".join(glyph.char for glyph in inked)
    runs = [text[at : at + _ANCHOR_LENGTH] for at in range(len(text) - _ANCHOR_LENGTH + 1)]
    counts = Counter(runs)
    return {run: glyph.origin for run, glyph in zip(runs, inked, strict=False) if counts[run] == 1}


def align(blank: Anchors, printed: Sequence[Anchors]) -> Alignment | None:
    """Returns the printed page that fits best, or None if the blank page was not printed."""
    best, most = None, max(_LEAST_SHARE * len(blank), 2)
    for index, page in enumerate(printed):
        pairs = [(point, page[run]) for run, point in blank.items() if run in page]
        if len(pairs) > most and len(agreeing := _consensus(pairs)) > most:
            best, most = Alignment(index, *_fit(agreeing)), len(agreeing)
    return best


_Pairs = list[tuple[complex, complex]]


def _consensus(pairs: _Pairs) -> _Pairs:
    """The most pairs that agree with a fit through two distant ones."""
    sample = pairs[:: max(1, len(pairs) // _SAMPLE)]
    best: _Pairs = []
    for one, other in zip(sample, sample[len(sample) // 2 :], strict=False):
        if min(abs(one[0] - other[0]), abs(one[1] - other[1])) > TOLERANCE:
            factor, offset = _fit([one, other])
            near = [(a, b) for a, b in pairs if abs(factor * a + offset - b) < TOLERANCE]
            best = max(best, near, key=len)
    return best


def _fit(pairs: _Pairs) -> tuple[complex, complex]:
    """Least squares."""
    source = sum(a for a, _ in pairs) / len(pairs)
    target = sum(b for _, b in pairs) / len(pairs)
    spread = sum(abs(a - source) ** 2 for a, _ in pairs)
    factor = sum((a - source).conjugate() * (b - target) for a, b in pairs) / spread
    return factor, target - factor * source
