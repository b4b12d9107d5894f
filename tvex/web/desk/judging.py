"""What the pages that give points share: what to judge by, and the points that were sent."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from tvex import classroom
from tvex.classroom import Case
from tvex.classroom.comments import Comment, earlier_comments
from tvex.compose.notation import Notation
from tvex.compose.slots import slots
from tvex.marking.marks import Mark
from tvex.text import Lang, Text
from tvex.web.desk.context import Desk
from tvex.web.posts import Form

NO_NUMBER = Text(
    "geben Sie die Punkte als Zahl ein, etwa 1,5", "type the points as a number, such as 1.5"
)
_POINTS = re.compile(r"[0-9]{1,6}(?:[.,][0-9]{0,6})?|[.,][0-9]{1,6}")


@dataclass(frozen=True)
class Guide:
    """What an answer is judged by."""

    lang: Lang
    key: Markup
    marking_points: list[Markup]
    solution: Markup
    labels: dict[str, Markup]  # by the answer's name
    neighbours: Sequence[Mark]
    fields: list[str]
    comments: list[Comment]


def guide_to(desk: Desk, case: Case) -> Guide:
    """Returns the guide. Call it in the engine's thread."""
    pages, detail = desk.pages, classroom.case_detail(desk.room, case)
    variant = desk.room.course.exercise(case.ref.exercise).variant(given=detail.given)
    notation = Notation(variant.key, detail.lang)
    slot = next(slot for slot in slots(variant) if slot.answer.name == case.ref.name)
    return Guide(
        detail.lang,
        pages.inline(detail.key),
        list(map(pages.inline, detail.marking_points)),
        pages.blocks([detail.solution], detail.lang),
        {name: pages.inline(notation.label(name)) for name in variant.key.kinds},
        detail.neighbours,
        slot.field_names,
        earlier_comments(desk.room, case),
    )


def sent_verdict(form: Form) -> tuple[float | None, str]:
    """Returns the points and the comment, typed or reused. The points are None unless a number."""
    points, comment = form.get("points", "").strip(), form.get("comment", "")
    if "reuse" in form:
        points, _, reused = form["reuse"].partition(" ")
        # It replaces the comment that was stored, but not one that was just typed.
        is_typed = comment.strip() not in (reused, form.get("stored"))
        comment = f"{reused} {comment}".strip() if is_typed else reused
    return float(points.replace(",", ".")) if _POINTS.fullmatch(points) else None, comment
