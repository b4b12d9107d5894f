"""What the kinds share that read one line of math: blanks, limits and unreadable text."""

from abc import abstractmethod

from tvex.kinds.base import Kind, Target, Typed
from tvex.kinds.verdicts import (
    BLANK,
    OVER_LIMIT,
    SEVERAL_ANSWERS,
    UNREADABLE,
    Judgement,
    Reason,
    Verdict,
)
from tvex.reading.errors import (
    BoundError,
    ContradictionError,
    SeveralAnswersError,
    UndefinedError,
    UnknownWordError,
    UnreadableError,
)
from tvex.reading.limits import OverLimitError
from tvex.reading.markup import plain_math
from tvex.reading.normalize import normalize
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
_REASONS: dict[type[Exception], Reason] = {
    OverLimitError: OVER_LIMIT,
    SeveralAnswersError: SEVERAL_ANSWERS,
    BoundError: ONLY_A_BOUND,
    ContradictionError: CONTRADICTION,
    UndefinedError: UNDEFINED,
}


class Written(Kind):
    def judge(self, typed: Typed, target: Target, lang: Lang) -> Judgement:
        if not isinstance(typed, str):
            typed = "; ".join(part for part in typed if part.strip())
        try:
            text = plain_math(typed)
            if not text:
                return UNREADABLE(lang) if normalize(typed) else BLANK(lang)
            return self.judge_text(text, target, lang)
        except UnknownWordError as error:
            return UNKNOWN_WORD(lang, word=error.word[:40])
        except (UnreadableError, OverLimitError) as error:
            return _REASONS.get(type(error), UNREADABLE)(lang)

    @abstractmethod
    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        """Judges plain math that is not blank. It may raise the errors of `tvex.reading`."""
