"""What the kinds share that read one line of math: blanks, limits and unreadable text."""

import re
from abc import abstractmethod
from contextlib import suppress

from tvex.kinds.base import Kind, Target, Typed
from tvex.kinds.discrete import referred
from tvex.kinds.verdicts import (
    BLANK,
    OVER_LIMIT,
    SEVERAL_ANSWERS,
    UNREADABLE,
    Judgement,
    Reason,
    Verdict,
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
from tvex.text import Lang, Text


def for_review(code: str, de: str, en: str) -> Reason:
    message = Text(f"{de}; ein Mensch entscheidet.", f"{en}; a person will decide.")
    return Reason(code, Verdict.REVIEW, message)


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
        try:
            text = plain_math(typed)
        except (UnreadableError, OverLimitError) as error:
            return _with_bracket(_not_read(error, lang), typed, lang)
        if not text:
            return UNREADABLE(lang) if normalize(typed) else BLANK(lang)
        found = self._judge_sentence(text, target, lang)
        if found.verdict is not Verdict.REVIEW:
            return found
        return self._judge_prose(text, found, target, lang) or _with_bracket(found, typed, lang)

    @abstractmethod
    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        """Judges plain math that is not blank. It may raise the errors of `tvex.reading`."""

    def is_content(self, word: str) -> bool:
        """Whether `word` may be part of an answer, so that it must not be dropped as a remark."""
        return False

    def _attempt(self, text: str, target: Target, lang: Lang) -> Judgement:
        try:
            return self.judge_text(text, target, lang)
        except (UnreadableError, OverLimitError) as error:
            return _not_read(error, lang)

    def _judge_sentence(self, text: str, target: Target, lang: Lang) -> Judgement:
        """Judges a text whose last sign may be a factorial or an exclamation mark."""
        found = self._attempt(text, target, lang)
        if text[-1] != "!" or not (calm := text.rstrip("! ")):
            return found
        if found.verdict is Verdict.CORRECT and not _NO_FACTORIAL.search(calm):
            return found
        other = self._attempt(calm, target, lang)
        is_past_limit = found.reason == OVER_LIMIT.code
        if is_past_limit and other.verdict is not Verdict.CORRECT:
            return found
        if is_past_limit or found.reason == UNREADABLE.code or _UNLIKELY_FACTORIAL.search(text):
            found, other = other, found
        if other.credit > found.credit:
            return AMBIGUOUS(lang, read_as=found.read_as, other=other.read_as)
        return found

    def _judge_prose(
        self, text: str, first: Judgement, target: Target, lang: Lang
    ) -> Judgement | None:
        """Judges a text that was not understood again, without its remarks and repetitions."""
        if first.reason == OVER_LIMIT.code and not re.search(r" [(\w]", text):
            return None
        remarks = Remarks(target.wording, self.is_content, bool(target.unit))
        for shorter, borrowed in remarks.trimmed(text):
            found = first if shorter == text else self._judge_sentence(shorter, target, lang)
            if found.verdict is Verdict.REVIEW:
                found = self._judge_restated(shorter, target, lang) or found
            if found.verdict is Verdict.CORRECT:
                return found
            if found.verdict is not Verdict.REVIEW:
                # What was read well enough to be in doubt stays in doubt.
                was_read = first.read_as or first.reason in (UNDEFINED.code, OVER_LIMIT.code)
                return None if borrowed or was_read else found
            if found.read_as:
                return None
        return None

    def _judge_restated(self, text: str, target: Target, lang: Lang) -> Judgement | None:
        """Judges an answer that is given twice, or with its rounding."""
        parts = restatement(text)
        if parts is None or not parts.second:
            return None
        one, other = (self._attempt(part, target, lang) for part in parts[:2])
        verdicts = {one.verdict, other.verdict}
        if verdicts == {Verdict.CORRECT} and one.value == other.value and not parts.is_choice:
            return one
        if not self.scalar or Verdict.REVIEW in verdicts:
            return None
        with suppress(UnreadableError, OverLimitError):
            fine = finer_part(parts, lang, unit(target.unit))
            if fine is not None:
                return self.prevailing(*((one, other) if fine == 0 else (other, one)))
        return None

    def prevailing(self, fine: Judgement, coarse: Judgement) -> Judgement | None:
        """Returns the verdict on a value with its rounding, from those on each of the two."""
        return fine if fine.credit >= coarse.credit else None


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
