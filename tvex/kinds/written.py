"""What the kinds share that read one line of math: blanks, limits and unreadable text."""

import re
from abc import abstractmethod
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from tvex.kinds.base import Asked, Echo, Kind, Target, Typed
from tvex.kinds.discrete import referred
from tvex.kinds.subclasses import overridden
from tvex.kinds.verdicts import (
    BLANK,
    OVER_LIMIT,
    SEVERAL_ANSWERS,
    UNREADABLE,
    Judgement,
    Reason,
    Verdict,
    for_review,
)
from tvex.logic.brackets import lone_bracket
from tvex.numeric.units import unit
from tvex.reading.errors import (
    BoundError,
    ContradictionError,
    SeveralAnswersError,
    UndefinedError,
    UnknownSignError,
    UnknownWordError,
    UnreadableError,
)
from tvex.reading.limits import OverLimitError
from tvex.reading.markup import plain_math
from tvex.reading.normalize import normalize
from tvex.reading.remarks import Remarks
from tvex.reading.restatements import finer_part, restatement
from tvex.text import Lang

AMBIGUOUS = for_review(
    "ambiguous",
    "Die Antwort lässt sich verschieden lesen, auch als {other}",
    "The answer can be read in more than one way, also as {other}",
)
OTHER_QUANTITY = for_review(
    "other-quantity",
    "Links vom Gleichheitszeichen steht vielleicht eine andere Größe",
    "The left of the equals sign may be another quantity",
)
ONLY_A_BOUND = for_review(
    "only-a-bound", "Hier steht eine Schranke statt eines Werts", "This is a bound, not a value"
)
UNKNOWN_WORD = for_review("unknown-word", "„{word}“ ist hier unbekannt", "“{word}” is unknown here")
CONTRADICTION = for_review(
    "contradiction",
    "Rechnung und Ergebnis passen nicht zusammen",
    "The calculation and its result do not agree",
)
UNDEFINED = for_review(
    "undefined", "Die Rechnung hat keinen reellen Wert", "The calculation has no real value"
)
_UNKNOWN_SIGN = for_review(
    "unreadable",
    "Das Zeichen „{sign}“ wurde nicht verstanden",
    "The sign “{sign}” was not understood",
)
_REASONS: dict[type[Exception], Reason] = {
    OverLimitError: OVER_LIMIT,
    SeveralAnswersError: SEVERAL_ANSWERS,
    BoundError: ONLY_A_BOUND,
    ContradictionError: CONTRADICTION,
    UndefinedError: UNDEFINED,
}
# Nobody means the factorial of a decimal fraction, and hardly anybody that of a lone 14.
_DECIMALS = r"\d[.,](?:\d{1,2}|\d{4,})|\b0[.,]\d+|\de-\d+"
_NO_FACTORIAL = re.compile(rf"(?:{_DECIMALS})$")
_UNLIKELY_FACTORIAL = re.compile(
    rf"(?:{_DECIMALS}|[ \]!]|\^[({{]?-\d+[)}}]?|(?:^|[=≈≥ ])(?:(?!10!)\d[\d.,]+))!$"
)


class Written(Kind):
    def judge(self, typed: Typed, target: Target, lang: Lang) -> Judgement:
        if not isinstance(typed, str):
            typed = "; ".join(part for part in typed if part.strip())
        prose = _Prose(self, target, lang, lambda text: self.judge_text(text, target, lang))
        return prose.judge(typed)

    def read_back(self, text: str, asked: Asked, lang: Lang) -> Echo | None:
        own = overridden(self)
        if own & {"judge", "judge_text"} and not own & {"read_back", "read_back_text"}:
            return None  # It may well read a text differently.
        prose = _Prose(self, asked, lang, lambda plain: self.read_back_text(plain, asked, lang))
        found = prose.judge(text)
        if found.read_as or found.verdict is Verdict.BLANK:
            return Echo(found.read_as)
        return Echo(problem=found.without_referral)

    @abstractmethod
    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        """Judges plain math that is not blank. It may raise the errors of `tvex.reading`."""

    def read_back_text(self, text: str, asked: Asked, lang: Lang) -> Judgement:
        """Returns `understood(…)`, or a doubt that holds for any key. Raises like `judge_text`."""
        raise UnreadableError

    def is_content(self, word: str) -> bool:
        """Returns whether `word` may be part of an answer, and so is no remark to drop."""
        return False

    def prevailing(self, fine: Judgement, coarse: Judgement) -> Judgement | None:
        """Returns the verdict on a value with its rounding, from those on each of the two."""
        return fine if fine.credit >= coarse.credit else None


def understood(read_as: str, value: Any = None) -> Judgement:
    """Returns the judgement on a text that was read but compared with nothing: it earns nothing."""
    return Judgement(Verdict.WRONG, "", "", 0.0, read_as, value)


@dataclass
class _Prose:
    """Finds the answer among a student's words, with or without a key to judge it by."""

    kind: Written
    asked: Target | Asked
    lang: Lang
    judge_text: Callable[[str], Judgement]
    # The sides of a restatement come up again with each word that is dropped around it.
    _judged: dict[str, Judgement] = field(default_factory=dict)

    def judge(self, typed: str) -> Judgement:
        try:
            text = plain_math(typed)
        except (UnreadableError, OverLimitError) as error:
            return _with_bracket(_not_read(error, self.lang), typed, self.lang)
        if not text:
            return UNREADABLE(self.lang) if normalize(typed) else BLANK(self.lang)
        found = self._judge_sentence(text)
        if found.verdict is not Verdict.REVIEW:
            return found
        return self._judge_prose(text, found) or _with_bracket(found, typed, self.lang)

    def _attempt(self, text: str) -> Judgement:
        if text not in self._judged:
            try:
                self._judged[text] = self.judge_text(text)
            except (UnreadableError, OverLimitError) as error:
                self._judged[text] = _not_read(error, self.lang)
        return self._judged[text]

    def _judge_sentence(self, text: str) -> Judgement:
        """Judges a text whose last sign may be a factorial or an exclamation mark."""
        found = self._attempt(text)
        if text[-1] != "!" or not (calm := text.rstrip("! ")):
            return found
        if found.verdict is Verdict.CORRECT and not _NO_FACTORIAL.search(calm):
            return found
        other = self._attempt(calm)
        is_past_limit = found.reason == OVER_LIMIT.code
        if is_past_limit and other.verdict is not Verdict.CORRECT:
            return found
        if is_past_limit or found.reason == UNREADABLE.code or _UNLIKELY_FACTORIAL.search(text):
            found, other = other, found
        if other.credit > found.credit:
            return AMBIGUOUS(self.lang, read_as=found.read_as, other=other.read_as)
        return found

    def _judge_prose(self, text: str, first: Judgement) -> Judgement | None:
        """Judges a text that was not understood again, without its remarks and repetitions."""
        if first.reason == OVER_LIMIT.code and not re.search(r" [(\w]", text):
            return None
        remarks = Remarks(self.asked.wording, self.kind.is_content, bool(self.asked.unit))
        for shorter, borrowed in remarks.trimmed(text):
            found = first if shorter == text else self._judge_sentence(shorter)
            if found.verdict is Verdict.REVIEW:
                found = self._judge_restated(shorter) or found
            if found.verdict is Verdict.CORRECT:
                return found
            if found.verdict is not Verdict.REVIEW:
                # What was read well enough to be in doubt stays in doubt.
                was_read = first.read_as or first.reason in (UNDEFINED.code, OVER_LIMIT.code)
                return None if borrowed or was_read else found
            if found.read_as:
                return None
        return None

    def _judge_restated(self, text: str) -> Judgement | None:
        """Judges an answer that is given twice, or with its rounding."""
        parts = restatement(text)
        if parts is None or not parts.second:
            return None
        one, other = (self._attempt(part) for part in parts[:2])
        verdicts = {one.verdict, other.verdict}
        if verdicts == {Verdict.CORRECT} and one.value == other.value and not parts.is_choice:
            return one
        if not self.kind.scalar or Verdict.REVIEW in verdicts:
            return None
        with suppress(UnreadableError, OverLimitError):
            fine = finer_part(parts, self.lang, unit(self.asked.unit))
            if fine is not None:
                return self.kind.prevailing(*((one, other) if fine == 0 else (other, one)))
        return None


def _not_read(error: Exception, lang: Lang) -> Judgement:
    if isinstance(error, UnknownWordError):
        return UNKNOWN_WORD(lang, word=error.word[:40])
    if isinstance(error, UnknownSignError):
        return _UNKNOWN_SIGN(lang, sign=error.sign)
    return _REASONS.get(type(error), UNREADABLE)(lang)


def _with_bracket(found: Judgement, typed: str, lang: Lang) -> Judgement:
    """Names the bracket that lacks its partner, if that is what made the text unreadable."""
    if found.reason != UNREADABLE.code:
        return found
    text = normalize(typed)
    # A label "a) " and the ends of the range ]1; 2[ need no partners.
    places = range(2 if text[1:3] == ") " else 0, len(text))
    problem = (
        None
        if text[0] == "]" or text[-1] == "["
        else lone_bracket(text, places, shapes_match=False)
    )
    return found if problem is None else referred(problem, lang)
