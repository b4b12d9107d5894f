"""What judging one answer yields."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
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
_CODES: set[tuple[str, Verdict]] = set()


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
    referral: str = ""  # the end of the message that leaves the answer to a person
    # What went wrong, as plain text that is the same for all students who made this mistake.
    causes: tuple[Text, ...] = ()

    @property
    def without_referral(self) -> str:
        """Returns the message for where no person will look at the answer, as in practice."""
        message = self.message
        for cell in self.cells:
            message = message.replace(cell.message, cell.without_referral)
        if self.referral and message.endswith(self.referral):
            return message.removesuffix(self.referral) + "."
        return message


@dataclass(frozen=True)
class Reason:
    """A reason code with its verdict and its message, which may have `{details}`."""

    code: str
    verdict: Verdict
    message: Text
    referral: Text | None = None  # as `for_review` sets it
    cause: Text | None = None  # for a class's statistics, where the message has `{details}`

    def __post_init__(self) -> None:
        _CODES.add((self.code, self.verdict))

    def __call__(
        self,
        lang: Lang,
        *,
        read_as: str = "",
        value: Any = None,
        credit: float | None = None,
        **details: object,
    ) -> Judgement:
        """Returns a judgement for this reason, with `details` put into its message.

        Unless `credit` is given, it is full for a right or followed-through answer, half for a
        partial one, and otherwise none.
        """
        if credit is None:
            credit = _DEFAULT_CREDIT.get(self.verdict, 0.0)
        message = self.message[lang].format(**details)
        referral = self.referral[lang].format(**details) if self.referral else ""
        return Judgement(
            self.verdict, self.code, message, credit, read_as, value, (), referral, self._causes
        )

    @cached_property
    def _causes(self) -> tuple[Text, ...]:
        # Details may quote a student, and would make each student's mistake another one.
        is_general = "{" not in self.message.de + self.message.en
        is_fault = self.verdict in (Verdict.WRONG, Verdict.PARTIAL) and self is not WRONG
        cause = self.cause or (self.message if is_general and is_fault else None)
        return (cause,) if cause else ()


def reason_codes() -> set[tuple[str, Verdict]]:
    """Returns the code and verdict of every `Reason` made so far. Several may share them."""
    return set(_CODES)


_WILL_DECIDE = Text("; ein Mensch entscheidet.", "; a person will decide.")
WILL_LOOK = Text("; ein Mensch sieht sie sich an.", "; a person will look at it.")


def for_review(code: str, de: str, en: str, referral: Text = _WILL_DECIDE) -> Reason:
    """Returns a reason whose message is a cause, without its full stop, and then `referral`."""
    return Reason(code, Verdict.REVIEW, Text(de + referral.de, en + referral.en), referral)


CORRECT = Reason("correct", Verdict.CORRECT, Text("Richtig.", "Correct."))
WRONG = Reason("wrong", Verdict.WRONG, Text("Das stimmt nicht.", "That is not right."))
BLANK = Reason("blank", Verdict.BLANK, Text("Keine Antwort.", "No answer."))
NAMED_MISTAKE = Reason("named-mistake", Verdict.PARTIAL, Text("{advice}", "{advice}"))
UNREADABLE = for_review(
    "unreadable", "Die Antwort wurde nicht verstanden", "The answer was not understood", WILL_LOOK
)
SEVERAL_ANSWERS = for_review(
    "several-answers", "Hier steht mehr als eine Antwort", "There is more than one answer here"
)
OVER_LIMIT = for_review(
    "over-limit",
    "Die Antwort ist zu lang, zu tief geschachtelt oder zu groß",
    "The answer is too long, too deeply nested or too large",
    WILL_LOOK,
)
