"""What reading one scanned page yields."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tvex.intake.readings import Reading, ScannedPage


@dataclass(frozen=True)
class PageScan:
    ticket: str  # the sheet's code
    page: ScannedPage
    readings: Mapping[str, Reading]  # of each field on the page
    elsewhere: tuple[str, ...]  # the fields that this printing has on its other pages
    picture: bytes = field(default=b"", repr=False)  # a JPEG of the aligned page


@dataclass(frozen=True)
class UnreadPage:
    cause: str  # "it is too blurred to be read"; "" for a white page
    ticket: str = ""  # if it is known whose page it is
