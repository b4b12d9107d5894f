"""The boxes that an answer gets on a sheet."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from tvex.compose.notation import Notation
from tvex.compose.slots import Slot
from tvex.compose.tables import corner_of, rows_of, tables
from tvex.document.markup import plain_text
from tvex.document.model import (
    Block,
    Cell,
    Choices,
    Entries,
    Entry,
    Field,
    Items,
    Option,
    Paragraph,
)
from tvex.kinds.forms import LETTERS, Boxes, Grid, Line, Pairs
from tvex.kinds.matching import Ordering
from tvex.text import Lang


def answer_boxes(notation: Notation, slots: Sequence[Slot]) -> Iterator[Block]:
    """Short answers share a line, and lists over the same heads share a table."""
    last_with_hint = {slot.form.hint: slot for slot in slots}
    for _, grouped in groupby(slots, _group):
        group = list(grouped)
        yield from _boxes(notation, group)
        for slot in group:
            if (hint := slot.form.hint) and last_with_hint[hint] is slot:
                yield Paragraph(hint[notation.lang], "small", slot.answer.origin)
        yield from _digits_notes(notation, group)


def _digits_notes(notation: Notation, group: Sequence[Slot]) -> Iterator[Block]:
    """A note names its fields, unless it holds for all that stand together."""
    by_note: dict[str, list[Slot]] = {}
    for slot in group:
        by_note.setdefault(slot.digits_note(notation.lang), []).append(slot)
    for note, slots in by_note.items():
        if note:
            labels = ", ".join(filter(None, (notation.label(slot.answer.name) for slot in slots)))
            text = f"{labels}: {note}" if labels and len(by_note) > 1 else note
            yield Paragraph(text, "small", slots[0].answer.origin)


def _group(slot: Slot) -> object:
    match slot.form:
        case Line(width="medium", lines=1):
            return Line
        case Grid(rows=1, columns=columns):
            return slot.answer.over, columns
    return slot.name


def _boxes(notation: Notation, group: Sequence[Slot]) -> Iterator[Block]:
    slot, lang = group[0], notation.lang
    if isinstance(slot.form, Line):
        yield Entries([_entry(notation, member, slot.form) for member in group])
        return
    if isinstance(slot.form, Grid):
        rows = [
            row
            for member in group
            for row in rows_of(notation, member.answer, _cells(notation, member))
        ]
        corner = corner_of(notation, slot.answer)
        yield from tables(notation, slot.answer.over, rows, slot.answer.origin, corner)
        return
    yield from lead_in(notation, slot)
    if isinstance(slot.form, Boxes):
        options = [Option(k, o[lang]) for k, o in zip(LETTERS, slot.form.options, strict=False)]
        yield Choices(options, slot.form.multiple, slot.name, slot.answer.origin)
    else:
        yield from _pairs(slot, slot.form, lang)


def lead_in(notation: Notation, slot: Slot) -> Iterator[Block]:
    """Options have no label beside them, so their answer's meaning stands above."""
    if meaning := slot.answer.meaning:
        text = meaning[notation.lang]
        ending = "" if text.endswith(("?", ":")) else ":"
        yield Paragraph(text[:1].upper() + text[1:] + ending, origin=slot.answer.origin)


def _entry(notation: Notation, slot: Slot, form: Line) -> Entry:
    name = slot.answer.name
    label = notation.label(name)
    if notation.symbols[name]:
        label = f"${notation.symbols[name]} =$"
    elif label:
        label = f"{label[0].upper()}{label[1:]}:"
    box = Field(slot.name, form.width, form.lines, _tooltip(notation, slot))
    return Entry(label, box, notation.unit(name))


def _cells(notation: Notation, slot: Slot) -> list[Field]:
    tooltip = _tooltip(notation, slot)
    return [
        Field(name, "cell", tooltip=f"{tooltip} ({name[len(slot.name) + 1 :].replace('_', ', ')})")
        for name in slot.field_names
    ]


def _tooltip(notation: Notation, slot: Slot) -> str:
    meaning = slot.answer.meaning
    return plain_text(meaning[notation.lang] if meaning else notation.row_head(slot.answer.name))


def _pairs(slot: Slot, form: Pairs, lang: Lang) -> Iterator[Block]:
    origin = slot.answer.origin
    options = [[f"({k})", o[lang]] for k, o in zip(LETTERS, form.options, strict=False)]
    yield Items(options, align="lw", origin=origin)
    prompts = [
        (prompt[lang], Field(name, "letter", tooltip=plain_text(prompt[lang])))
        for prompt, name in zip(form.prompts, slot.field_names, strict=True)
    ]
    if isinstance(slot.kind, Ordering):
        yield Entries([Entry(place.replace(".", r"\."), box) for place, box in prompts])
    else:
        rows: list[list[Cell]] = [
            [rf"{n}\.", box, prompt] for n, (prompt, box) in enumerate(prompts, 1)
        ]
        yield Items(rows, align="lcw", origin=origin)
