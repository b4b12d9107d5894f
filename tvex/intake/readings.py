"""What was read on a scanned page."""

from dataclasses import dataclass
from enum import StrEnum

from tvex.intake.findings import Box

HEAD = "(head)"  # among a page's `worked`: something is written beside the printed name
NOT_READ = "?"  # the text of a field with ink, if nothing could be made of it


class Caution(StrEnum):
    """Why a person has to see a field, whatever its mark would be."""

    UNSURE = "unsure"
    CROSSED_OUT = "crossed-out"
    BESIDE = "beside"  # there is writing beside the box
    NOT_LEGIBLE = "not-legible"  # the recogniser does not read this kind of answer


@dataclass(frozen=True)
class Reading:
    """One field of a scanned page."""

    text: str  # as the form's field would hold it: "0,25", "/b", "/Yes"; "" for nothing
    has_ink: bool  # also for a box that is filled solid, and so unticked
    caution: Caution | None
    scan: str  # the key of its page
    box: Box  # on the issued page; for a single choice, around all its boxes
    is_confirmed: bool = False  # a person has said what it holds; that is in `Filled.fields`

    @property
    def is_marked(self) -> bool:
        """Tells whether the field may hold anything: it has ink, or a person has to see it."""
        return self.has_ink or self.caution is not None


@dataclass(frozen=True)
class ScannedPage:
    key: str  # under which the gradebook has its picture
    number: int  # of the issued page, from 0
    size: tuple[float, float]  # of the issued page, in points
    worked: tuple[str, ...] = ()  # the exercises that have writing outside their boxes here
    # For each page of its printing: the exercise whose working may stand there, if the page has no
    # boxes, or else "". Empty if the other pages are not known, or did not come as scans.
    printing: tuple[str, ...] = ()
