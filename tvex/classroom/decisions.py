"""Lays people's decisions over the automatic marks."""

from collections.abc import Sequence
from dataclasses import replace

from tvex.classroom.ledger import storable_text
from tvex.classroom.records import Decision, StoredFile
from tvex.kinds.verdicts import Verdict
from tvex.marking.charges import EARLIER_ANSWER_OPEN
from tvex.marking.grader import Mark
from tvex.sheets.submissions import MAYBE_ELSEWHERE, TWO_VALUES

DECIDED = "decided"  # the reason code of a mark that a person gave
# With these, the typed text is not all that a person judges.
BOUND_TO_FILE = (MAYBE_ELSEWHERE.code, TWO_VALUES.code, EARLIER_ANSWER_OPEN.code)


def wording(typed: str) -> str:
    """Returns the answer with its spaces evened out, to compare it. Case stays: mW is not MW."""
    return " ".join(storable_text(typed).split())


def decision_on(file: StoredFile, mark: Mark, decisions: Sequence[Decision]) -> Decision | None:
    """Returns a person's latest decision on this very answer, or None.

    It may be from an earlier submission of the student.
    """
    for decision in reversed(decisions):
        if (decision.exercise, decision.name) != (mark.exercise, mark.name):
            continue
        carries_over = mark.typed and decision.reason == mark.reason not in BOUND_TO_FILE
        same_words = wording(decision.typed) == wording(mark.typed)
        if same_words and (decision.file == file.id or carries_over):
            return None if decision.points is None else decision
    return None


def automatic_marks(file: StoredFile) -> Sequence[Mark]:
    return file.outcome.marking.marks if file.outcome.marking else ()


def final_marks(file: StoredFile, decisions: Sequence[Decision]) -> Sequence[Mark]:
    """Returns the file's marks with people's decisions applied.

    A decided mark has the person's comment, which may be empty, as its message.
    """
    marks = automatic_marks(file)
    return [_decided(m, decision_on(file, m, decisions)) for m in marks] if decisions else marks


def _decided(mark: Mark, decision: Decision | None) -> Mark:
    if decision is None or decision.points is None:
        return mark
    # If the answer's points have changed since, the decision keeps its share.
    share = decision.points / decision.max_points if decision.max_points else 1
    verdict = Verdict.CORRECT if share == 1 else Verdict.PARTIAL if share else Verdict.WRONG
    points = round(share * mark.max_points, 4)
    return replace(mark, verdict=verdict, reason=DECIDED, message=decision.comment, points=points)
