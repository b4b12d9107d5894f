"""Marks a personal sheet, and keeps what grouping and copy flags need later without the sheet."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from tvex.classroom.codes import digest
from tvex.classroom.records import Marking, answer_key
from tvex.classroom.room import Classroom
from tvex.compose.slots import Slot
from tvex.graph.values import flat, is_numeric
from tvex.intake.answer_file import TICKET
from tvex.kinds.complex_number import Complex
from tvex.kinds.diagnoses import DISTANCE_FROM_ONE, TOO_FEW_DIGITS
from tvex.kinds.interval import WRONG_CENTRE, WRONG_RADIUS
from tvex.kinds.verdicts import WRONG, Verdict
from tvex.marking.grader import fresh_errors
from tvex.marking.key import cell_kind
from tvex.marking.marks import EARLIER_ANSWER_OPEN, MISSED, Mark
from tvex.numeric.precision import is_complex, is_real_or_complex
from tvex.sheets.filled import Filled
from tvex.sheets.sheet import Sheet
from tvex.sheets.submissions import mark_filled, with_strangers

# Any other reason explains a wrong number by a slip of the student's own.
_UNEXPLAINED = {
    reason.code for reason in (WRONG, DISTANCE_FROM_ONE, TOO_FEW_DIGITS, WRONG_RADIUS, WRONG_CENTRE)
}


def mark_sheet(room: Classroom, sheet: Sheet, filled: Filled) -> Marking:
    filled = with_strangers(sheet, filled)
    marks = mark_filled(sheet, filled)
    evidence = _evidence(sheet, filled, marks)
    likeness, wrong_numbers = {}, {}
    for slot, mark in zip(sheet.slots, marks, strict=True):
        if mark.verdict is Verdict.REVIEW:
            likeness[answer_key(mark.exercise, mark.name)] = _likeness(slot, mark, sheet)
        if _is_calculated(slot) and (mark.exercise, mark.name) in evidence:
            # A table's cells depend on each other, so the first one stands for all.
            for name, number in _wrong_numbers(slot, filled, sheet):
                wrong_numbers[name] = number
                break
    typed = {name: text for name, text in filled.fields.items() if text and name != TICKET}
    kept = Filled(
        *("", typed, list(filled.conflicts), list(filled.findings)),
        *(list(filled.missing), list(filled.quoted)),
        readings=dict(filled.readings),
        scans=tuple(filled.scans),
        is_typed_in=filled.is_typed_in,
        saved_at=dict(filled.saved_at),
        photos=tuple(filled.photos),
    )
    basis = room.basis(tuple(listing.exercise for listing in sheet.plan.listings))
    return Marking(kept, marks, basis, likeness, wrong_numbers)


def key_numbers(sheet: Sheet) -> dict[str, float]:
    return {
        _number_name(slot, place): number
        for slot in filter(_is_calculated, sheet.slots)
        for place, value in enumerate(flat(_key(slot)))
        if math.isfinite(number := _comparable(value))
    }


def _key(slot: Slot) -> Any:
    return slot.variant.key.values[slot.answer.name]


def _is_calculated(slot: Slot) -> bool:
    is_complex_number = isinstance(cell_kind(slot.kind), Complex)
    return (is_numeric(_key(slot)) or is_complex_number) and not slot.form.by_letter


def _evidence(sheet: Sheet, filled: Filled, marks: Sequence[Mark]) -> set[tuple[str, str]]:
    """Returns the misses by exercise and name, but none that is computed from another of them.

    Another student's givens often pass for a slip, and come with that student's formulas.
    """
    found = {
        (mark.exercise, mark.name)
        for mark in marks
        if mark.verdict in MISSED or mark.reason == EARLIER_ANSWER_OPEN.code
    }
    followed = {(m.exercise, m.name) for m in marks if m.verdict is Verdict.FOLLOW_THROUGH}
    for variant in sheet.variants:
        if any(exercise == variant.script.id for exercise, _ in followed):
            numbers = (s for s in sheet.slots if s.variant is variant and _is_calculated(s))
            typed = {slot.answer.name: slot.typed(filled.fields) for slot in numbers}
            fresh = fresh_errors(variant.key, typed, sheet.lang)
            found |= followed & {(variant.script.id, name) for name in fresh}
    return found


def _likeness(slot: Slot, mark: Mark, sheet: Sheet) -> str:
    """Equal words deserve equal points only where the right answer is the same."""
    if _is_calculated(slot) and not any(map(str.isnumeric, mark.typed)):
        return ""  # "no idea" is worth the same for any givens
    if _is_calculated(slot) or slot.form.by_letter or not slot.kind.automatic:
        return digest(slot.kind.show(_key(slot), sheet.lang))
    return digest(slot.variant.given)


def _wrong_numbers(slot: Slot, filled: Filled, sheet: Sheet) -> Iterator[tuple[str, float]]:
    target = slot.variant.key.target(slot.answer.name)
    judged = slot.kind.judge(slot.typed(filled.fields), target, sheet.lang)
    for place, cell in enumerate(judged.cells or [judged]):
        value = next(flat(cell.value), None)
        if cell.reason in _UNEXPLAINED and is_real_or_complex(value):
            number = _comparable(value)
            if number and math.isfinite(number):
                yield _number_name(slot, place), number


def _number_name(slot: Slot, place: int) -> str:
    return f"{answer_key(slot.variant.script.id, slot.answer.name)} {place}"


def _comparable(value: Any) -> float:
    """Near one, only the distance from one tells two values apart.

    The magnitude of a complex number stands for it.
    """
    value = abs(value) if is_complex(value) else value
    try:
        return float(f"{float(value - 1 if 0.9 < value < 1 else value):.7g}")
    except OverflowError:
        return math.inf
