"""What the kinds without numbers share: read the text, then compare the reading with the key."""

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, ClassVar

from tvex.errors import AuthorError
from tvex.kinds.base import Asked, Echo, Kind, Target, Typed
from tvex.kinds.verdicts import BLANK, OVER_LIMIT, Judgement, Reason, Verdict, for_review
from tvex.logic.problems import Code, Problem
from tvex.reading.limits import OverLimitError
from tvex.reading.normalize import normalize
from tvex.reading.remarks import Remarks
from tvex.text import Lang, Text

MAX_LINE_LENGTH = 1200  # characters; enough for an expression in LaTeX or the texts of options

AMBIGUOUS = for_review(
    "ambiguous",
    "Die Antwort lässt sich als {one} oder als {other} lesen",
    "The answer can be read as {one} or as {other}",
)

THEN_A_PERSON = Text(
    ". Ein Mensch sieht sich die Antwort an.", ". A person will look at the answer."
)
_PROBLEMS = {code: for_review(code.value, "{cause}", "{cause}", THEN_A_PERSON) for code in Code}
_MAX_QUOTED = 120
_PLAIN = str.maketrans("₀₁₂₃₄₅₆₇₈₉\t", "0123456789 ")


@dataclass(frozen=True)
class Reading:
    value: Any  # in the key's shape; None if the answer has gaps
    shown: str
    meaning: Any = None  # whatever the kind compares, where that is not `value`
    # A far-fetched reading never earns points, but keeps an answer from being marked down.
    far_fetched: bool = False


class NotRead(Exception):
    """Raised while reading; it ends in a verdict."""

    def __init__(self, reason: Reason, **details: object) -> None:
        self.reason = reason
        self.details = details

    def judgement(self, lang: Lang) -> Judgement:
        details: dict[str, Any] = {
            name: detail[lang] if isinstance(detail, Text) else clipped(str(detail))
            for name, detail in self.details.items()
        }
        return self.reason(lang, **details)


class Discrete(Kind):
    max_length: ClassVar[int] = MAX_LINE_LENGTH
    # Whether words around the answer may be dropped. In a grammar, any word may count.
    allows_remarks: ClassVar[bool] = False

    @abstractmethod
    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        """Returns the text's readings, the likeliest first. Raises `NotRead` or `Problem`."""

    @abstractmethod
    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        """Returns the judgement on one reading. Past a limit it raises, as `read` does."""

    def stands_for(self, reading: Reading, value: Any) -> bool:
        """Returns whether the reading is the value of a named mistake."""
        return self.compare(reading, value, "en").verdict is Verdict.CORRECT

    def judge(self, typed: Typed, target: Target, lang: Lang) -> Judgement:
        text = joined(typed)
        if len(text) > self.max_length or len(normalize(text)) > self.max_length:
            return OVER_LIMIT(lang)
        if is_blank(text):
            return BLANK(lang)
        found = self._judge_as_typed(typed, target, lang)
        if (
            found.verdict is Verdict.REVIEW
            and self.allows_remarks
            and found.reason != AMBIGUOUS.code
        ):
            return self._judge_without_remarks(normalized_lines(typed), target, lang) or found
        return found

    def read_back(self, text: str, asked: Asked, lang: Lang) -> Echo | None:
        if is_blank(text):
            return Echo()
        try:
            if len(text) > self.max_length:
                raise OverLimitError
            return Echo(self.read(text, lang)[0].shown)
        except (NotRead, OverLimitError, Problem) as error:
            return Echo(problem=_not_read(error, lang).without_referral)

    def is_content(self, word: str) -> bool:
        """Returns whether `word` may be part of an answer, and so is no remark to drop."""
        return False

    def _judge_without_remarks(self, text: str, target: Target, lang: Lang) -> Judgement | None:
        # Another question's words may say the opposite of this one's: "G1 is detected".
        question = target.wording.rpartition("\n")[2]
        shorter = Remarks(question, self.is_content, has_digits=False).trimmed(text)
        for core, borrowed in islice(shorter, 1, None):
            found = self._judge_as_typed(core, target, lang)
            if found.verdict is not Verdict.REVIEW:
                return None if borrowed and found.verdict is not Verdict.CORRECT else found
        return None

    def _judge_as_typed(self, typed: Typed, target: Target, lang: Lang) -> Judgement:
        try:
            likeliest, *rivals = self.read(typed, lang)
            found = self._judge_reading(likeliest, target, lang)
            for rival in rivals:
                credit = self._judge_reading(rival, target, lang).credit
                if credit > found.credit or (credit < found.credit and not rival.far_fetched):
                    raise NotRead(AMBIGUOUS, one=likeliest.shown, other=rival.shown)
        except (NotRead, OverLimitError, Problem) as error:
            return _not_read(error, lang)
        return replace(found, read_as=likeliest.shown, value=likeliest.value)

    def _judge_reading(self, reading: Reading, target: Target, lang: Lang) -> Judgement:
        results = [self.compare(reading, key, lang) for key in (target.key, *target.ways)]
        best = max(results, key=lambda result: result.credit)
        if best.verdict is not Verdict.CORRECT:
            for mistake in target.mistakes:
                if self.stands_for(reading, mistake.value):
                    return mistake.judgement(lang)
        return best

    def _spell_others(self, values: Iterable[Any], target: Target, lang: Lang) -> list[Typed]:
        """`values` as typed, without those that the target names as right."""
        right = (target.key, *target.ways)
        return [self.spell(value, lang) for value in values if value not in right]


def _not_read(error: NotRead | OverLimitError | Problem, lang: Lang) -> Judgement:
    if isinstance(error, NotRead):
        return error.judgement(lang)
    return referred(error, lang) if isinstance(error, Problem) else OVER_LIMIT(lang)


def referred(problem: Problem, lang: Lang) -> Judgement:
    return _PROBLEMS[problem.code](lang, cause=problem.explanation[lang].removesuffix("."))


def joined(typed: Typed) -> str:
    return typed if isinstance(typed, str) else "\n".join(typed)


def is_blank(text: str) -> bool:
    return not normalize(text)


def normalized_lines(typed: Typed) -> str:
    """Returns the text with plain look-alikes and subscripts, and without empty lines.

    Line breaks stay, as "\\n".
    """
    lines = map(str.strip, normalize(joined(typed)).translate(_PLAIN).splitlines())
    return "\n".join(filter(None, lines))


def clipped(text: str) -> str:
    return text if len(text) <= _MAX_QUOTED else text[: _MAX_QUOTED - 1] + "…"


def differences(*parts: tuple[Text, Iterable[str]], lang: Lang) -> str:
    """Returns "Missing: a, b." for each heading that has any items."""
    listed = ((heading[lang], ", ".join(items)) for heading, items in parts)
    return " ".join(f"{heading}: {clipped(items)}." for heading, items in listed if items)


def with_credit(reason: Reason, credit: float, lang: Lang, **details: Any) -> Judgement:
    """Returns a partial judgement with `credit`, or a wrong one if nothing is earned."""
    credit = max(0.0, round(credit, 9))
    found = reason(lang, credit=credit, **details)
    return found if credit else replace(found, verdict=Verdict.WRONG)


def require(condition: object, message: str) -> None:
    if not condition:
        raise AuthorError(message)
