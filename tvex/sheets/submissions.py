"""What a file holds of one sheet, and its marks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from tvex.errors import InputError
from tvex.intake.answer_file import TICKET
from tvex.intake.findings import Finding
from tvex.intake.readings import Reading, ScannedPage
from tvex.kinds.verdicts import Reason, Verdict
from tvex.marking.attempt import MISSED
from tvex.marking.charges import EARLIER_ANSWER_OPEN
from tvex.marking.grader import Mark
from tvex.sheets.sheet import Sheet
from tvex.sheets.unconfirmed import held_back
from tvex.text import Lang, Text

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


def with_strangers(sheet: Sheet, filled: Filled) -> Filled:
    """Returns the part with a finding for each filled field that the sheet does not have."""
    known = sheet.field_names | {TICKET}
    strangers = [
        Finding("an unknown field", f"{name} = {text}")
        for name, text in filled.fields.items()
        if name not in known and text.strip()
    ]
    new = [found for found in strangers if found not in filled.findings]
    return replace(filled, findings=[*filled.findings, *new])


def mark_filled(sheet: Sheet, filled: Filled) -> list[Mark]:
    """Marks the fields. What else the part holds or lacks is for `unseen.py`."""
    marks, in_doubt = [], set()
    for slot, mark in zip(sheet.slots, sheet.grade(filled.fields), strict=True):
        if not {slot.name, *slot.field_names}.isdisjoint(filled.conflicts):
            in_doubt.add(mark.exercise)
            mark = opened(mark, TWO_VALUES, sheet.lang)
        elif mark.exercise in in_doubt and mark.verdict in MISSED:
            mark = opened(mark, EARLIER_ANSWER_OPEN, sheet.lang)
        marks.append(mark)
    if not filled.scans:
        return marks
    worked = {exercise for page in filled.scans for exercise in page.worked}
    reasons = held_back(sheet.slots, marks, filled.readings, worked, filled.missing)
    pairs = zip(marks, reasons, strict=True)
    return [opened(mark, reason, sheet.lang) if reason else mark for mark, reason in pairs]


def opened(mark: Mark, reason: Reason, lang: Lang) -> Mark:
    message = reason.message[lang]
    return replace(mark, verdict=reason.verdict, reason=reason.code, message=message, points=0.0)
