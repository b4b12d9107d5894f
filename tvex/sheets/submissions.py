"""From a received file to marks. What might hide an answer sends the blank ones to a person."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from tvex.errors import InputError
from tvex.intake.answer_file import TICKET, find_ticket, read_answer_file
from tvex.intake.collect import Received
from tvex.intake.filled_pdf import read_pdf
from tvex.kinds.verdicts import Reason, Verdict
from tvex.marking.grader import Mark
from tvex.sheets.sheet import Sheet
from tvex.text import Text

TWO_VALUES = Reason(
    "two-values",
    Verdict.REVIEW,
    Text(
        "Die Datei enthält für dieses Feld zwei verschiedene Werte; ein Mensch entscheidet.",
        "The file holds two different values for this field; a person will decide.",
    ),
)
MAYBE_ELSEWHERE = Reason(
    "maybe-elsewhere",
    Verdict.REVIEW,
    Text(
        "Das Feld ist leer, aber die Datei enthält weiteren Text; ein Mensch sieht sie sich an.",
        "The field is empty, but the file holds other writing; a person will look at it.",
    ),
)
NO_TICKET = "this PDF is no tvex sheet, or it was scanned or printed"
_MIGHT_BE_AN_ANSWER = re.compile(r"[\d=]")
_MOST_NOTES = 5


class NoSheetError(InputError):
    """The file is sound, but it is no tvex form: a scan, a print, or something foreign."""


@dataclass(frozen=True)
class Filled:
    ticket: str
    fields: dict[str, str]
    conflicts: Sequence[str] = ()  # fields with two values
    elsewhere: Sequence[str] = ()  # writing that is in no field, with its place

    @property
    def notes(self) -> list[str]:
        notes = [f"outside the fields: {text[:200]}" for text in self.elsewhere[:_MOST_NOTES]]
        if len(self.elsewhere) > _MOST_NOTES:
            notes.append(f"and {len(self.elsewhere) - _MOST_NOTES} more outside the fields")
        return notes


def read_filled(received: Received, sheet_for: Callable[[str], Sheet]) -> Filled:
    """Reads the ticket and the answers from a PDF or an answer file.

    An answer file needs its sheet, found by the ticket, to tell names from text.
    """
    if received.kind == "pdf":
        content = read_pdf(received.data)
        ticket = content.fields.get(TICKET) or content.info.get(TICKET)
        if not ticket:
            raise NoSheetError(NO_TICKET)
        if not content.fields.keys() - {TICKET}:
            raise NoSheetError("this sheet has lost its form fields: it was printed or flattened")
        return Filled(ticket, content.fields, content.conflicts, content.annotations)
    ticket = find_ticket(received.data) if received.kind == "text" else None
    if not ticket and received.name.lower().endswith(".pdf"):
        raise NoSheetError("despite its name, this is no PDF, or it is damaged")
    if received.kind != "text":
        raise NoSheetError("this is neither a PDF nor an answer file")
    if not ticket:
        raise NoSheetError(f"this is no tvex answer file: the line `{TICKET} = …` is missing")
    sheet = sheet_for(ticket)
    answers = read_answer_file(received.data, sheet.field_names, sheet.multiline_names)
    stray = [f"line {n}: {text}" for n, text in answers.stray if _MIGHT_BE_AN_ANSWER.search(text)]
    return Filled(ticket, answers.fields, answers.conflicts, stray)


def mark_filled(sheet: Sheet, filled: Filled) -> list[Mark]:
    strangers = filled.fields.keys() - sheet.field_names - {TICKET}
    hidden = bool(filled.elsewhere) or any(filled.fields[name].strip() for name in strangers)
    marks = []
    for slot, mark in zip(sheet.slots, sheet.grade(filled.fields), strict=True):
        if not {slot.name, *slot.field_names}.isdisjoint(filled.conflicts):
            mark = _opened(mark, TWO_VALUES, sheet)
        elif hidden and mark.verdict is Verdict.BLANK:
            mark = _opened(mark, MAYBE_ELSEWHERE, sheet)
        marks.append(mark)
    return marks


def _opened(mark: Mark, reason: Reason, sheet: Sheet) -> Mark:
    message = reason.message[sheet.lang]
    return replace(mark, verdict=reason.verdict, reason=reason.code, message=message, points=0.0)
