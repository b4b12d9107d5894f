"""A scanned answer as one line of text, however many boxes it has."""

import re

from tvex.classroom.confirming import Crop
from tvex.classroom.room import Classroom
from tvex.classroom.waiting import issue_of
from tvex.errors import InputError
from tvex.intake.readings import NOT_READ
from tvex.kinds.forms import LETTERS, Boxes
from tvex.sheets.unseen import name_of

_STATE = re.compile(r"/(Yes|Off|[a-z])")


def read_as(crop: Crop) -> str:
    """Returns the letters that are ticked, or the boxes' texts with ";" between them."""
    texts = list(crop.fields.values())
    if NOT_READ not in texts and any(map(_STATE.fullmatch, texts)):
        letters = (
            name[-1] if text == "/Yes" else text.removeprefix("/")
            for name, text in crop.fields.items()
            if text not in ("", "/Off")
        )
        return ", ".join(letters)
    return "; ".join(texts) if any(texts) else ""


def typed_fields(room: Classroom, crop: Crop, line: str) -> dict[str, str]:
    """Returns the fields for `confirm` that a line like those of `read_as` stands for."""
    if not line.strip():
        return dict.fromkeys(crop.fields, "")
    case = crop.case
    slots = room.restore(issue_of(room, case.sheet, case.student.id)).slots
    form = next((slot.form for slot in slots if slot.name == name_of(case.mark)), None)
    if isinstance(form, Boxes):
        ticked = form.encode(name_of(case.mark), _letters(form, line))
        return {name: ticked.get(name, "") for name in crop.fields}
    cells = line.split(";") if len(crop.fields) > 1 else [line]
    if len(cells) != len(crop.fields):
        raise InputError(f"this answer has {len(crop.fields)} boxes; put a ; between them")
    return dict(zip(crop.fields, cells, strict=True))


def _letters(form: Boxes, line: str) -> str:
    letters, offered = set(re.sub(r"[\s,;)]", "", line.casefold())), LETTERS[: len(form.options)]
    if not letters <= set(offered):
        raise InputError(f"the options have the letters a to {offered[-1]}")
    if len(letters) != 1 and not form.multiple:
        raise InputError("this answer takes one letter; for several ticks, give it points")
    return "".join(sorted(letters))
