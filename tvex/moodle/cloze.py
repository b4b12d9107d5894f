"""The gaps of a cloze question, and their syntax."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from markupsafe import escape

from tvex.document.model import Markup
from tvex.moodle.emoticons import without_emoticons

GapType: TypeAlias = Literal[
    "NUMERICAL", "SHORTANSWER", "MULTICHOICE", "MULTICHOICE_V", "MULTIRESPONSE"
]

_LARGEST_DENOMINATOR = 10_000
_MOST_MARKS = 9_000  # Moodle's column for a question's marks has five digits before the point
_PERCENT_STEPS = 10**5


class UnmarkableError(Exception):
    """Moodle cannot mark an answer. The message tells the lecturer why."""


@dataclass(frozen=True)
class Alternative:
    """Of those that a typed response fits, the first counts."""

    response: str  # "centre:tolerance", a word, or an option as HTML
    credit: float
    feedback: str = ""  # plain text


@dataclass(frozen=True)
class Gap:
    type: GapType
    alternatives: Sequence[Alternative]
    before: Markup = ""
    after: Markup = ""

    def source(self, weight: int) -> str:
        is_shown = self.type.startswith("MULTI")  # The others are compared with what is typed.
        sources = (_alternative(each, is_shown=is_shown) for each in self.alternatives)
        return f"{{{weight}:{self.type}:{'~'.join(sources)}}}"


def weights(points: Sequence[float]) -> list[int]:
    """Returns whole numbers in the proportions of `points`, or the points if they are whole."""
    if not any(points):
        return [1] * len(points)
    shares = [Fraction(share).limit_denominator(_LARGEST_DENOMINATOR) for share in points]
    factor = Fraction(math.lcm(*(share.denominator for share in shares)))
    if factor > 1:
        factor /= math.gcd(*(int(share * factor) for share in shares))
    factor = min(factor, Fraction(_MOST_MARKS, sum(shares)))
    return [max(round(share * factor), 1) if share else 0 for share in shares]


def without_gaps(html: str) -> str:
    """Escapes whatever in the HTML Moodle would take for a gap or a gap's placeholder."""
    return re.sub(r"\{(?=\d*:[A-Z]|#\d)", "&#123;", html)


def _alternative(alternative: Alternative, *, is_shown: bool) -> str:
    # Even a zero is written out, or a text that starts with "=" would count as right.
    steps = math.floor(round(alternative.credit * 100 * _PERCENT_STEPS, 3))
    percent = f"{steps / _PERCENT_STEPS:.5f}".rstrip("0").rstrip(".")
    response = without_emoticons(str(alternative.response)) if is_shown else alternative.response
    source = ("=" if alternative.credit == 1 else f"%{percent}%") + _quoted(response)
    if alternative.feedback:
        source += "#" + _quoted(without_emoticons(str(escape(alternative.feedback))))
    return source


def _quoted(html: str) -> str:
    """Moodle decodes entities once, and then drops the backslash before each "}" and "#"."""
    html = re.sub(r"\\(?=[}#]|$)", "&#92;", html.strip().replace("\n", " "))
    html = re.sub("[}#]", r"\\\g<0>", html.replace("&", "&amp;"))
    return html.replace("~", "&#126;")
