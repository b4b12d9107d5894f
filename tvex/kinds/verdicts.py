"""What judging one answer yields."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from tvex.text import Lang, Text


class Verdict(StrEnum):
    CORRECT = "correct"
    FOLLOW_THROUGH = "follow-through"
    PARTIAL = "partial"
    WRONG = "wrong"
    REVIEW = "review"
    BLANK = "blank"


_DEFAULT_CREDIT = {Verdict.CORRECT: 1.0, Verdict.FOLLOW_THROUGH: 1.0, Verdict.PARTIAL: 0.5}


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    reason: str  # a stable code
    message: str  # plain text in the sheet's language; it may quote the student
    credit: float  # the share of the points, from 0 to 1
    read_as: str = ""  # plain text: how the answer was understood
    # The student's value, in the key's unit and shape, for follow-through; None if there is none.
    value: Any = None
    cells: tuple["Judgement", ...] = ()  # of a list or table, row by row


@dataclass(frozen=True)
class Reason:
    """A reason code with its verdict and its message, which may have `{details}`."""

    code: str
    verdict: Verdict
    message: Text

    def __call__(
        self,
        lang: Lang,
        *,
        read_as: str = "",
        value: Any = None,
        credit: float | None = None,
        **details: object,
    ) -> Judgement:
        if credit is None:
            credit = _DEFAULT_CREDIT.get(self.verdict, 0.0)
        message = self.message[lang].format(**details)
        return Judgement(self.verdict, self.code, message, credit, read_as, value)


CORRECT = Reason("correct", Verdict.CORRECT, Text("Richtig.", "Correct."))
WRONG = Reason("wrong", Verdict.WRONG, Text("Das stimmt nicht.", "That is not right."))
BLANK = Reason("blank", Verdict.BLANK, Text("Keine Antwort.", "No answer."))
NAMED_MISTAKE = Reason("named-mistake", Verdict.PARTIAL, Text("{advice}", "{advice}"))
UNREADABLE = Reason(
    "unreadable",
    Verdict.REVIEW,
    Text(
        "Die Antwort wurde nicht verstanden; ein Mensch sieht sie sich an.",
        "The answer was not understood; a person will look at it.",
    ),
)
SEVERAL_ANSWERS = Reason(
    "several-answers",
    Verdict.REVIEW,
    Text(
        "Hier steht mehr als eine Antwort; ein Mensch entscheidet.",
        "There is more than one answer here; a person will decide.",
    ),
)
OVER_LIMIT = Reason(
    "over-limit",
    Verdict.REVIEW,
    Text(
        "Die Antwort ist zu lang, zu tief geschachtelt oder zu groß; ein Mensch sieht sie sich an.",
        "The answer is too long, too deeply nested or too large; a person will look at it.",
    ),
)
