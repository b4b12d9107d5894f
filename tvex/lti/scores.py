"""What a platform is to show for a student's sheet."""

from dataclasses import dataclass
from typing import Literal

from tvex.classroom.sheet_results import Result
from tvex.lti.records import Link
from tvex.text import Lang, Text

SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
COLUMN_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem"
_OPEN = Text(
    "Bisher {} von {} Punkten. Die Bewertung ist noch nicht abgeschlossen.",
    "{} of {} points so far. The marking is not finished yet.",
)
_NOTHING = Text("Es liegt keine Abgabe vor, die zählt.", "Nothing that counts was handed in.")
_EXCUSED = Text("Entschuldigt: Dieses Blatt zählt nicht.", "Excused: this sheet does not count.")
_POINTLESS = Text("Für dieses Blatt gibt es keine Punkte.", "This sheet has no points.")


@dataclass(frozen=True)
class Score:
    """Without points, it empties the student's place in the column."""

    points: float | None = None
    maximum: float | None = None
    grading: Literal["FullyGraded", "PendingManual", "NotReady"] = "NotReady"
    activity: Literal["Completed", "Submitted", "Initialized"] = "Initialized"
    comment: str = ""


def takes_scores(link: Link) -> bool:
    """Tells whether the link has a column, or tvex may make one."""
    may_create = link.lineitems and COLUMN_SCOPE in link.scopes
    return SCORE_SCOPE in link.scopes and bool(link.lineitem or may_create)


def score_of(result: Result, lang: Lang) -> Score:
    """Returns the score of a released sheet. Moodle and ILIAS count only one that is final."""
    if result.is_excused:
        return Score(comment=_EXCUSED[lang])
    points, most = round(result.points, 2), round(result.max_points, 2)
    if most <= 0:
        return Score(comment=_POINTLESS[lang])
    if result.question:  # The points so far may be those of somebody else's file.
        return Score(grading="PendingManual", activity="Submitted")
    if result.is_open:
        numbers = (
            f"{each:g}".replace(".", "," if lang == "de" else ".") for each in (points, most)
        )
        return Score(points, most, "PendingManual", "Submitted", _OPEN[lang].format(*numbers))
    if result.has_points:
        return Score(points, most, "FullyGraded", "Completed")
    return Score(points, most, "FullyGraded", comment=_NOTHING[lang])
