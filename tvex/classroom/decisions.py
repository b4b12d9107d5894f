"""Lays people's decisions over the automatic marks."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

from tvex.classroom.joining import wording
from tvex.classroom.records import Decision
from tvex.errors import InputError
from tvex.kinds.verdicts import Verdict
from tvex.marking.marks import EARLIER_ANSWER_OPEN, Mark
from tvex.sheets.filled import TWO_VALUES
from tvex.sheets.unconfirmed import READING_AWAITED, TO_CONFIRM, WRITING_NEARBY
from tvex.sheets.unseen import UNSEEN_REASONS

MOST_COMMENT_LENGTH = 2000
DECIDED = "decided"  # the reason code of a mark that a person gave
# With these, the typed text is not all that a person judges.
BOUND_TO_FILE = (
    *(*UNSEEN_REASONS, TWO_VALUES.code, EARLIER_ANSWER_OPEN.code),
    *(*TO_CONFIRM, READING_AWAITED.code, WRITING_NEARBY.code),
)


def decision_on(
    files: Collection[int], mark: Mark, decisions: Sequence[Decision]
) -> Decision | None:
    """Returns a person's latest decision on this very answer in one of these files, or None.

    It may be from an earlier submission of the student.
    """
    for decision in reversed(decisions):
        if (decision.exercise, decision.name) != (mark.exercise, mark.name):
            continue
        carries_over = mark.typed and decision.reason == mark.reason not in BOUND_TO_FILE
        same_words = wording(decision.typed) == wording(mark.typed)
        if same_words and (decision.file in files or carries_over):
            return None if decision.points is None else decision
    return None


def decided(mark: Mark, decision: Decision | None) -> Mark:
    """Returns the mark with the decision's points, and its comment, if any, as the message."""
    if decision is None or decision.points is None:
        return mark
    # If the answer's points have changed since, the decision keeps its share.
    share = decision.points / decision.max_points if decision.max_points else 1
    verdict = Verdict.CORRECT if share == 1 else Verdict.PARTIAL if share else Verdict.WRONG
    points = round(share * mark.max_points, 4)
    return replace(mark, verdict=verdict, reason=DECIDED, message=decision.comment, points=points)


def check_comment(comment: str) -> None:
    if len(comment) > MOST_COMMENT_LENGTH:
        raise InputError(f"a comment may have {MOST_COMMENT_LENGTH} characters at most")


def within(points: float, most: float) -> float:
    """Returns the points that a person means. Raises unless they lie between 0 and `most`."""
    # Someone who reads "0.67" for two thirds means the full points.
    if math.isfinite(points) and round(points, 2) == round(most, 2):
        return most
    if not 0 <= points <= most:
        raise InputError(f"the points must lie between 0 and {most:g}")
    return points
