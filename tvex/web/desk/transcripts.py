"""The boxes in which a tutor confirms or corrects what a scanned answer says."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from tvex import classroom
from tvex.classroom import Crop
from tvex.classroom.codes import digest
from tvex.classroom.crop_typing import read_as, typed_fields
from tvex.compose.notation import Notation
from tvex.compose.slots import Slot, slots
from tvex.errors import InputError
from tvex.intake.readings import NOT_READ
from tvex.kinds.forms import Boxes, Form, Grid, Pairs
from tvex.sheets.scripts import script_of
from tvex.sheets.unseen import name_of
from tvex.web.desk.context import Desk


@dataclass(frozen=True)
class Transcript:
    crop: Crop
    label: Markup
    unit: Markup  # as printed behind the box
    texts: Mapping[str, str]  # by the name of the input
    columns: int
    is_ticks: bool
    is_multiline: bool
    is_automatic: bool  # tvex can mark it, once it is typed
    is_guess: bool  # the recogniser does not read this kind, and nobody has checked what it made

    @property
    def is_unread(self) -> bool:
        return self.is_guess or NOT_READ in self.texts.values()

    @property
    def mark_of_texts(self) -> str:
        """Returns a digest that tells later whether the tutor has changed these texts."""
        return digest([text.split() for text in self.texts.values()])

    def with_texts(self, sent: Mapping[str, str]) -> "Transcript":
        return replace(self, texts={n: sent.get(n, text) for n, text in self.texts.items()})

    def fields(self, desk: Desk, sent: Mapping[str, str]) -> Mapping[str, str]:
        """Returns what to `confirm`, given the inputs as they were sent."""
        typed = self.with_texts(sent)
        if typed.texts == self.texts:
            return {}
        if self.is_ticks:
            return typed_fields(desk.room, self.crop, "".join(typed.texts.values()))
        return typed.texts


def transcripts_of(desk: Desk, crops: Sequence[Crop]) -> dict[str, Transcript]:
    """Returns the boxes for a student's crops of one exercise, by the answer's name.

    They hold nothing of the key. Call it in the engine's thread.
    """
    case = crops[0].case
    issue = classroom.issue_of(desk.room, case.sheet, case.student.id)
    sheet = desk.room.restore_exercise(issue, case.ref.exercise)
    [variant] = sheet.variants
    notation = Notation(variant.key, sheet.lang)
    asked = {slot.answer.name: slot for slot in slots(variant)}
    if gone := {crop.ref.name for crop in crops} - asked.keys():
        exercise = case.ref.exercise
        raise InputError(f"exercise {exercise} asks for no {min(gone)} now; run `tvex regrade`")
    return {c.ref.name: _transcript(desk, c, asked[c.ref.name], notation) for c in crops}


def _transcript(desk: Desk, crop: Crop, slot: Slot, notation: Notation) -> Transcript:
    form, name = slot.form, crop.ref.name
    # Where only some of a table's cells were scanned, they cannot stand in their places.
    is_whole = len(crop.fields) == len(slot.field_names)
    texts = {field: crop.fields[field] for field in slot.field_names if field in crop.fields}
    if isinstance(form, Boxes):
        texts = {name_of(crop.case.mark): NOT_READ if NOT_READ in texts.values() else read_as(crop)}
    return Transcript(
        crop,
        desk.pages.inline(notation.label(name)),
        desk.pages.inline(notation.unit(name)),
        texts,
        _columns(form) if is_whole else len(texts),
        isinstance(form, Boxes),
        form.is_multiline,
        slot.kind.automatic,
        script_of(slot) == "other" and any(texts.values()) and not crop.is_confirmed,
    )


def _columns(form: Form) -> int:
    if isinstance(form, Grid):
        return form.columns
    return len(form.prompts) if isinstance(form, Pairs) else 1
