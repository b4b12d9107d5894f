"""Comments that were given before, with their points, to be given again."""

from collections import Counter
from dataclasses import dataclass

from tvex.classroom.review import Case
from tvex.classroom.room import Classroom


@dataclass(frozen=True)
class Comment:
    text: str
    points: float
    uses: int  # how many students have it


def earlier_comments(room: Classroom, case: Case) -> list[Comment]:
    """Returns the comments on this question, the most used first, and else the oldest.

    A decision that was changed or taken back does not count, so a slip is not offered.
    """
    with room.book.reading() as ledger:
        decisions = ledger.decisions(case.sheet)
    question = case.ref.exercise, case.ref.name
    latest = {each.student: each for each in decisions if (each.exercise, each.name) == question}
    most = case.mark.max_points
    uses = Counter(
        # The answer's points may have changed since; a decision keeps its share.
        (each.comment, round(each.points * most / (each.max_points or 1), 4))
        for each in latest.values()
        if each.comment and each.points is not None
    )
    return [Comment(text, points, count) for (text, points), count in uses.most_common()]
