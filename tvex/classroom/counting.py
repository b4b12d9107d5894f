"""Which of a student's submissions counts, and when a person has to say."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

from tvex.classroom.records import MAIL_TIMES, Arrival, Choice, StoredFile
from tvex.sheets.grading import Graded

# Only a mail's time proves lateness. That of a file or in an archive may be the download's.
Timing = Literal["on time", "maybe late", "late"]
_ONE_DOWNLOAD = timedelta(minutes=1)


@dataclass(frozen=True, kw_only=True)
class Submission(Graded):
    """A marked file. Its marks include people's decisions."""

    stored: StoredFile
    timing: Timing
    counts: bool = False

    @property
    def id(self) -> int:
        return self.stored.id

    @property
    def answered(self) -> int:
        return sum(bool(mark.typed or mark.points) for mark in self.marks)

    @property
    def is_blank(self) -> bool:
        return not self.answered and not self.open_points

    @property
    def from_another(self) -> bool:
        senders = self.stored.arrival.senders
        return bool(senders) and self.student not in senders

    def as_json(self) -> dict[str, Any]:
        sent = self.stored.arrival.sent.isoformat()
        own = {"id": self.id, "sent": sent, "timing": self.timing, "counts": self.counts}
        return super().as_json() | own


@dataclass(frozen=True)
class Pick:
    shown: Submission | None  # the one that counts, or would if a person accepted it
    counts: bool
    question: str = ""


def timing_of(arrival: Arrival, deadline: datetime | None) -> Timing:
    if deadline is None or arrival.sent <= deadline:
        return "on time"
    return "late" if arrival.time_source in MAIL_TIMES else "maybe late"


def pick(submissions: Sequence[Submission], choice: Choice | None) -> Pick:
    if not submissions:
        return Pick(None, False)
    chosen = next((s for s in submissions if choice and s.id == choice.file), None)
    if choice and (chosen or choice.file is None):
        known = [_answers(s) for s in submissions if s.id in choice.among]
        news = [s for s in submissions if s.id not in choice.among]
        is_news = any(s.timing != "late" or _answers(s) not in known for s in news)
        question = "another file came after a person had chosen" if is_news else ""
        return Pick(chosen, chosen is not None, question)
    best = max(submissions, key=_rank)
    if best.timing == "late":
        return Pick(best, False, "it came after the deadline, and counts only if a person says so")
    rivals = [s for s in submissions if not s.is_blank and _answers(s) != _answers(best)]
    if best.timing == "maybe late" and any(s.timing == "late" for s in submissions):
        return Pick(best, True, "it is dated after the deadline, and a mail came late too")
    doubts = [_doubt_alone(best), *(_doubt(best, rival) for rival in rivals)]
    return Pick(best, True, next(filter(None, doubts), ""))


def _rank(submission: Submission) -> tuple[Any, ...]:
    return (
        not submission.is_blank,
        submission.timing != "late",
        not submission.from_another,
        submission.timing == "on time",
        submission.stored.arrival.sent,
        submission.id,
    )


def _answers(submission: Submission) -> list[str]:
    return [mark.typed for mark in submission.marks]


def _doubt_alone(best: Submission) -> str:
    if best.is_blank:
        return "no field is filled; the student's viewer may not have saved the answers"
    return "it was handed in by another student" if best.from_another else ""


def _doubt(best: Submission, rival: Submission) -> str:
    own, other = best.stored.arrival, rival.stored.arrival
    if rival.timing == "late":
        return ""
    if rival.from_another:
        return "another student handed in this sheet too, with other answers"
    if rival.timing != best.timing:
        return "a file with other answers is dated after the deadline, perhaps by its download"
    if best.answered * 2 < rival.answered:
        return "the last file has less than half the answers of an earlier one"
    by_mail = [arrival.time_source in MAIL_TIMES for arrival in (own, other)]
    close = own.sent - other.sent <= (timedelta() if all(by_mail) else _ONE_DOWNLOAD)
    if close or by_mail == [False, True]:
        return "the times do not tell for sure which file is the last"
    return ""
