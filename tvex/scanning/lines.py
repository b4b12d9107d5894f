"""Reads one line of handwriting in the script that its box asks for."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

import numpy as np

from tvex.intake.readings import NOT_READ, Caution
from tvex.reading.numerals import depends_on_language
from tvex.scanning.anatomy import unlikely_digits
from tvex.scanning.glyphs import Glyph, Line, Shape
from tvex.scanning.grammars import GRAMMARS, Grammar
from tvex.scanning.model import Grey, Script, Written
from tvex.scanning.recogniser import likeliest
from tvex.scanning.spelling import Spellings, as_written, spell
from tvex.scanning.strikes import is_struck, may_be_struck

_MOST_GLYPHS = 48
_LEAST_HEIGHT = 11  # pixels
_PATHS = 200  # readings of a line that are followed at once
_BY_GLYPH = 0.62  # the weight of reading glyph by glyph, against reading the line as it stands
_RAISED = "↑"  # marks a raised piece of a reading
_MARKS = ",-^"  # small, but they change a number by far


def read_line(ink: Grey, script: Script) -> Written:
    """Returns what the ink says. In `ink`, 255 is the pen's full colour."""
    line = Line(ink)
    if not line.glyphs:
        return Written(NOT_READ, True, Caution.UNSURE)
    if line.height < _LEAST_HEIGHT:
        is_dash = all(glyph.width > 2 * glyph.height for glyph in line.glyphs)
        return Written("-" if is_dash else NOT_READ, True, Caution.UNSURE)
    steps = as_written(line)
    # The recogniser also knows Chinese, and sees it in scribbles.
    free = text if (text := likeliest(steps)) and max(text) < "\u2e80" else NOT_READ
    if script not in GRAMMARS or len(line.glyphs) > _MOST_GLYPHS:
        return Written(free, True, Caution.NOT_LEGIBLE)
    grammar = GRAMMARS[script]
    spellings = spell(line, grammar.alphabet)
    readings = _readings(line, grammar, spellings, grammar.alphabet.spellings(steps))
    caution = Caution.CROSSED_OUT if is_struck(line) else None
    best = max(readings, key=readings.__getitem__, default="")
    if not best or readings[best] < 0.01 or _ends_in_unit(line, best, free):
        return Written(free, True, caution or Caution.UNSURE)
    if any(_doubts(line, best, readings, spellings, grammar)):
        caution = caution or Caution.UNSURE
    return Written(_with_separators(line, best), True, caution)


def _readings(
    line: Line, grammar: Grammar, spellings: list[Spellings], as_a_whole: Spellings
) -> Spellings:
    """Returns the probability of each text that the grammar allows, with a comma for a point."""
    found: Spellings = defaultdict(float)
    paths = {"": 1.0}
    for glyph, spelled in zip(line.glyphs, spellings, strict=True):
        longer: Spellings = defaultdict(float)
        for piece, share in _options(line, glyph, spelled).items():
            for text, probability in paths.items():
                longer[text + piece] += probability * share
        paths = dict(Counter(longer).most_common(_PATHS))
    for text, probability in paths.items():
        found[_typed(text)] += _BY_GLYPH * probability
    shapes = Counter(glyph.shape for glyph in line.glyphs)
    last = line.glyphs[-1]
    is_raised = last.shape is Shape.BODY and last.lift > 0.25
    for text, probability in as_a_whole.items():
        if is_raised:
            text = re.sub(r"(^|[*,])10(-?\d\d?)$", lambda m: f"{m[1] and '*'}10^{m[2]}", text)
        # Read as a whole, small marks get lost and exponents flattened.
        lacks = text.count(",") < min(shapes[Shape.LOW], 1) or text.count("-") < shapes[Shape.DASH]
        if not lacks and ("^" in text or not is_raised):
            found[text] += (1 - _BY_GLYPH) * probability
    if not shapes[Shape.LOW] and any(map(line.hangs, line.glyphs)):
        found = {text: p * (1 if "," in text or "/" in text else 0.05) for text, p in found.items()}
    return {text: p for text, p in found.items() if grammar.pattern.fullmatch(text)}


def _typed(pieces: str) -> str:
    """Returns the text with ^ before what is raised, and a space where that ends."""
    return re.sub(
        rf"\^?(-?(?:{_RAISED}-?\d)+)(?=(\d)?)",
        lambda found: "^" + found[1].replace(_RAISED, "") + " " * bool(found[2]),
        pieces,
    )


def _options(line: Line, glyph: Glyph, spelled: Spellings) -> Spellings:
    """Returns what a glyph may be. Small marks are told by their geometry, which is safer."""
    if glyph.shape is Shape.SPECK:
        return {"": 1, ",": 0.5}
    if glyph.shape is Shape.LOW:
        return {",": 1, "": 0.03}
    if glyph.shape is Shape.DOT and glyph.lift > 0.45:
        return {"-": 1, "": 0.1, "*": 0.3}
    if glyph.shape is Shape.DOT:
        return {"*": 1, "": 0.3, ",": 0.2 * (glyph.drop > -0.4), "-": 0.6}
    if glyph.shape is Shape.DASH:
        return {"-": 1, "*": 0.5 * (glyph.width < 0.25 * line.height)}
    raised = float(np.interp(glyph.lift, (0.16, 0.28), (0.025, 1)))
    level = float(np.interp(glyph.lift, (0.28, 0.4), (1, 0.025)))
    options: Spellings = defaultdict(float)
    for text, probability in spelled.items():
        if text in ("1", "/") and _is_slash(line, glyph):
            options["/"] += 2 * probability
        if re.fullmatch(r"-?\d+", text):
            options[re.sub(r"(?=-\d)|(?<!-)(?=\d)", _RAISED, text)] += probability * raised
            options[text] += probability * level
        elif text:
            options[text] += probability * 0.3 ** text.count("/")
    return options


def _is_slash(line: Line, glyph: Glyph) -> bool:
    """Many write a 1 as one slanted stroke. A slash is longer, and stands among whole numbers."""
    others = [other for other in line.glyphs if other is not glyph]
    is_whole = bool(others) and all(other.shape is not Shape.LOW for other in others)
    return is_whole and glyph.height > 1.1 * max(other.height for other in others)


def _tails(line: Line) -> list[float]:
    """Returns for each separator more than 1 if it is a comma, and less if it is a point."""
    return [
        max(glyph.height / glyph.width / 1.3, glyph.height / line.height / 0.33, glyph.drop / 0.13)
        for glyph in line.glyphs
        if glyph.shape is Shape.LOW
    ]


def _with_separators(line: Line, text: str) -> str:
    tails = _tails(line)
    return text.replace(",", ".") if tails and max(tails) < 1 else text


def _ends_in_unit(line: Line, text: str, free: str) -> bool:
    """Returns whether the last digit is rather a letter that stands apart, as in "12,5 s"."""
    if len(line.glyphs) < 2 or not re.search(r"[^\W\dlIoO]$", free) or text[-1] == free[-1].upper():
        return False
    *gaps, last = (-one.overlap(other) / line.height for one, other in pairwise(line.glyphs))
    return last > median(gaps or [0]) + 0.18 or line.glyphs[-1].height < 0.8 * line.height


def _without_last_digits(text: str) -> str:
    """Masks the decimals after the third significant digit, which hardly bear on a mark.

    Near 1, the digits that count are those after the nines.
    """

    def masked(number: re.Match[str]) -> str:
        kept = re.match(r"(0,(0+|9*))?(,?\d){0,3}", number[0])
        end = max(kept.end() if kept else 0, number[0].index(",") + 1)
        return number[0][:end].ljust(len(number[0]), "_")

    return re.sub(r"\d+,\d+", masked, text)


def _is_within(text: str, longer: str) -> bool:
    """Returns whether leaving out characters of the longer text gives the other."""
    rest = iter(longer)
    return all(character in rest for character in text)


def _doubts(
    line: Line, best: str, readings: Spellings, spellings: list[Spellings], grammar: Grammar
) -> Iterator[str]:
    """Yields each reason not to trust the best reading."""
    if readings[best] < max(grammar.least_support, 0.4 * (len(best) < 3)):
        yield "weak"
    if may_be_struck(line, best, readings[best]):
        yield "struck"
    for text, probability in readings.items():
        # To take a slash for a 1 gives a number far off, and a person sees what is wrong.
        if text.replace("/", "1") != best.replace("/", "1"):
            has_more = any(text.count(mark) > best.count(mark) for mark in _MARKS)
            # The recogniser overlooks marks and characters more often than it invents them.
            is_fine = _without_last_digits(text) == _without_last_digits(best)
            is_fine = is_fine or (len(text) < len(best) and _is_within(text, best))
            bound = 0.06 if has_more else 1 if is_fine else grammar.most_rivalry
            if probability > bound * readings[best]:
                yield "rival"
    leading = _without_last_digits(best)
    for glyph, spelled, shown in zip(line.glyphs, spellings, leading, strict=False):
        if max(spelled, key=spelled.__getitem__) == shown and shown in unlikely_digits(line, glyph):
            yield "the build of a digit"
    last = line.glyphs[-1]
    has_more = last.width > last.height or any(len(g.parts) > 1 for g in line.glyphs[-2:])
    if re.search(r"\^\d", best) and last.lift > 0.16 and has_more:
        yield "a minus may touch the exponent"
    if best[0].isdigit() and line.has_spur(line.glyphs[0]):
        yield "a minus may touch the first digit"
    if re.match(r"(1?-)?\d{3,}[e*]", best):
        yield "a mantissa lacks its separator"
    if len(best) < sum(glyph.height > 0.8 * line.height for glyph in line.glyphs):
        yield "a glyph is left out"
    if any(-one.overlap(other) > 1.8 * line.height for one, other in pairwise(line.glyphs)):
        yield "gap"
    if any(map(line.hangs, line.glyphs)) and re.fullmatch(r"[^,/]*\d\d[^,/]*", best):
        yield "a comma may touch a digit"
    if any(glyph.height > 1.7 * line.height for glyph in line.glyphs):
        yield "two lines"
    if depends_on_language(best) and any(0.88 < tail < 1.05 for tail in _tails(line)):
        yield "point or comma"
