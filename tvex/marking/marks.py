"""The mark for one answer. Reading a stored one needs none of the engine."""

from dataclasses import dataclass, field, replace

from tvex.kinds.verdicts import Reason, Verdict, for_review
from tvex.text import Lang, Text

MISSED = (Verdict.WRONG, Verdict.PARTIAL)
EARLIER_ANSWER_OPEN = for_review(
    "earlier-answer-open",
    "Das kann ein Folgefehler aus einer Antwort sein, die nicht verstanden wurde",
    "This may follow from an earlier answer that was not understood",
)


@dataclass(frozen=True)
class Mark:
    exercise: str
    name: str
    typed: str  # a table's cells are joined by semicolons
    read_as: str
    verdict: Verdict
    reason: str
    message: str
    points: float  # 0 while the verdict is `review`
    max_points: float
    # As in `Judgement`. They are for a class's statistics, and no part of a student's mark.
    causes: tuple[Text, ...] = field(default=(), compare=False, repr=False)


def opened(mark: Mark, reason: Reason, lang: Lang) -> Mark:
    message = reason.message[lang]
    return replace(mark, verdict=reason.verdict, reason=reason.code, message=message, points=0.0)
