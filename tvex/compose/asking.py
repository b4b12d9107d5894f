"""The boxes that an answer gets on a sheet."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from tvex.compose.layouts import layout
from tvex.compose.notation import Notation
from tvex.compose.slots import Slot
from tvex.document.model import (
    Block,
    Paragraph,
)


def answer_boxes(notation: Notation, slots: Sequence[Slot]) -> Iterator[Block]:
    """Yields the boxes for these answers, with their hints.

    Short answers share a line, and lists over the same heads share a table.
    """
    # Neighbours share a hint, which stands below the last of them.
    hinted = groupby((slot for slot in slots if slot.form.hint), lambda slot: slot.form.hint)
    last_with_hint = {list(same)[-1].name for _, same in hinted}
    for _, grouped in groupby(slots, lambda slot: layout(notation, slot).group()):
        group = list(grouped)
        yield from layout(notation, group[0]).blank(group)
        for slot in group:
            if (hint := slot.form.hint) and slot.name in last_with_hint:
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
