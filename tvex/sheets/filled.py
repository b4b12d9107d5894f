"""What a file holds of one sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from tvex.errors import InputError
from tvex.intake.findings import Finding
from tvex.intake.readings import Reading, ScannedPage
from tvex.kinds.verdicts import Reason, Verdict
from tvex.text import Text

TWO_VALUES = Reason(
    "two-values",
    Verdict.REVIEW,
    Text(
        "Die Abgabe enthält für dieses Feld zwei verschiedene Werte; ein Mensch entscheidet.",
        "The submission holds two different values for this field; a person will decide.",
    ),
)
NO_TICKET = "this PDF is no tvex sheet, or it was scanned or printed"
PRINTED = "this sheet was printed to PDF, so it has lost its form fields"
_MOST_NOTES = 5


class NoSheetError(InputError):
    """The file is sound, but it is no tvex form: a scan, a print, or something foreign."""

    def __init__(self, message: str, ticket: str = "") -> None:
        super().__init__(message)
        self.ticket = ticket  # if the file names a sheet, but an unknown one


@dataclass(frozen=True)
class Filled:
    """The part of a file that belongs to one sheet."""

    ticket: str
    fields: dict[str, str]
    conflicts: Sequence[str] = ()  # fields with two values
    findings: Sequence[Finding] = ()
    missing: Sequence[str] = ()  # fields whose page the file lacks
    quoted: Sequence[str] = ()  # fields whose value stands only in the quoted text of a mail
    pages: Sequence[int] = ()  # from 0, if the PDF holds other sheets too
    readings: Mapping[str, Reading] = field(default_factory=dict)  # of fields on `scans`
    scans: Sequence[ScannedPage] = ()
    is_typed_in: bool = False  # by a person, from a file whose pages tvex does not know
    saved_at: Mapping[str, datetime] = field(default_factory=dict)  # each field, in the browser
    photos: Sequence[str] = ()  # the identities of the files that were added in the browser
    asides: Sequence[str] = field(default=(), compare=False)  # a text's other lines; not stored

    @property
    def notes(self) -> list[str]:
        notes = [f"outside the fields: {str(found)[:200]}" for found in self.findings[:_MOST_NOTES]]
        if len(self.findings) > _MOST_NOTES:
            notes.append(f"and {len(self.findings) - _MOST_NOTES} more outside the fields")
        return notes


@dataclass(frozen=True)
class Unread:
    """The part of a file that belongs to one sheet, if only a person can read it."""

    ticket: str
    cause: str
    pages: Sequence[int] = ()  # as in `Filled`
