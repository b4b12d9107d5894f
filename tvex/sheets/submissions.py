"""Marks what a file holds of one sheet."""

from dataclasses import replace

from tvex.intake.answer_file import TICKET
from tvex.intake.findings import Finding
from tvex.marking.marks import EARLIER_ANSWER_OPEN, MISSED, Mark, opened
from tvex.sheets.filled import TWO_VALUES, Filled
from tvex.sheets.sheet import Sheet
from tvex.sheets.unconfirmed import held_back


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
