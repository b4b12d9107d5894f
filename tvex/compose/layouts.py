"""How each shape of form looks: blank on a sheet, and filled in in the worked solution."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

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
from tvex.graph.quantities import Answer
from tvex.kinds.forms import LETTERS, Boxes, Form, Grid, Line, Pairs
from tvex.kinds.matching import Ordering
from tvex.text import Text

F = TypeVar("F", bound=Form)


@dataclass(frozen=True)
class Layout(ABC, Generic[F]):
    notation: Notation
    slot: Slot
    form: F

    def group(self) -> object:
        """Returns what is equal for neighbours whose boxes stand together."""
        return self.slot.name

    @abstractmethod
    def blank(self, group: Sequence[Slot]) -> Iterator[Block]:
        """Yields the boxes of a group that begins with this slot."""

    def solved(self) -> list[Block]:
        """Returns the key in the form's own look, or nothing if stating its value will do."""
        return []

    @property
    def _key(self) -> Any:
        return self.slot.variant.key.values[self.slot.answer.name]

    def _notes(self) -> Sequence[Text]:
        notes = self.slot.answer.notes
        found: Sequence[Text] = notes.raw(self.slot.variant.key.values) if notes else ()
        return found

    def _lead_in(self) -> Iterator[Block]:
        """Options have no label beside them, so their answer's meaning or symbol stands above."""
        if meaning := self.slot.answer.meaning:
            text = meaning[self.notation.lang]
            ending = "" if text.endswith(("?", ":")) else ":"
            yield Paragraph(text[:1].upper() + text[1:] + ending, origin=self.slot.answer.origin)
        elif self.notation.symbols[self.slot.answer.name] and self._shares_its_part():
            label = self.notation.label(self.slot.answer.name)
            yield Paragraph(f"{label}:", origin=self.slot.answer.origin)

    def _shares_its_part(self) -> bool:
        """Otherwise the part's question is the label."""
        question = self.slot.variant.script.questions[LETTERS.index(self.slot.part)]
        return sum(isinstance(item, Answer) for item in question.items) > 1

    def _tooltip(self, slot: Slot) -> str:
        notation, answer = self.notation, slot.answer
        meaning = answer.meaning
        return plain_text(meaning[notation.lang] if meaning else notation.row_head(answer.name))


class _LineLayout(Layout[Line]):
    def group(self) -> object:
        is_short = self.form.width == "medium" and self.form.lines == 1
        return Line if is_short else super().group()

    def blank(self, group: Sequence[Slot]) -> Iterator[Block]:
        yield Entries([self._entry(slot) for slot in group])

    def _entry(self, slot: Slot) -> Entry:
        notation, name = self.notation, slot.answer.name
        label = notation.label(name)
        if notation.symbols[name]:
            label = notation.lead(name)
        elif label:
            label = f"{label[0].upper()}{label[1:]}:"
        box = Field(slot.name, self.form.width, self.form.lines, self._tooltip(slot))
        return Entry(label, box, notation.unit(name))


class _GridLayout(Layout[Grid]):
    def group(self) -> object:
        is_list = self.form.rows == 1
        shape = self.slot.answer.over, self.form.columns, self.form.is_wide
        return shape if is_list else super().group()

    def blank(self, group: Sequence[Slot]) -> Iterator[Block]:
        notation, first = self.notation, self.slot.answer
        rows = [row for slot in group for row in rows_of(notation, slot.answer, self._cells(slot))]
        yield from tables(notation, first.over, rows, first.origin, corner_of(notation, first))

    def _cells(self, slot: Slot) -> list[Field]:
        tooltip = self._tooltip(slot)
        return [
            Field(
                name,
                "full" if self.form.is_wide else "cell",
                tooltip=f"{tooltip} ({suffix.replace('_', ', ')})",
            )
            for name, suffix in zip(slot.field_names, slot.form.suffixes, strict=True)
        ]


class _BoxesLayout(Layout[Boxes]):
    def blank(self, group: Sequence[Slot]) -> Iterator[Block]:
        form, lang = self.form, self.notation.lang
        yield from self._lead_in()
        options = [Option(k, o[lang]) for k, o in zip(LETTERS, form.options, strict=False)]
        answer = self.slot.answer
        tooltip = plain_text(answer.meaning[lang]) if answer.meaning else ""
        yield Choices(options, form.multiple, self.slot.name, answer.origin, tooltip)

    def solved(self) -> list[Block]:
        form, lang, notes = self.form, self.notation.lang, self._notes()
        ticked = self.slot.kind.spell(self._key, lang)
        options = [
            Option(letter, text[lang], letter in ticked, notes[place][lang] if notes else "")
            for place, (letter, text) in enumerate(zip(LETTERS, form.options, strict=False))
        ]
        return [*self._lead_in(), Choices(options, form.multiple, origin=self.slot.answer.origin)]


class _PairsLayout(Layout[Pairs]):
    def blank(self, group: Sequence[Slot]) -> Iterator[Block]:
        form, lang, origin = self.form, self.notation.lang, self.slot.answer.origin
        yield from self._lead_in()
        options = [[f"({k})", o[lang]] for k, o in zip(LETTERS, form.options, strict=False)]
        yield Items(options, align="lw", origin=origin)
        prompts = [
            (prompt[lang], Field(name, "letter", tooltip=plain_text(prompt[lang])))
            for prompt, name in zip(form.prompts, self.slot.field_names, strict=True)
        ]
        if isinstance(self.slot.kind, Ordering):
            yield Entries([Entry(place.replace(".", r"\."), box) for place, box in prompts])
        else:
            rows: list[list[Cell]] = [
                [rf"{n}\.", box, prompt] for n, (prompt, box) in enumerate(prompts, 1)
            ]
            yield Items(rows, align="lcw", origin=origin)

    def solved(self) -> list[Block]:
        form, lang, notes, rows = self.form, self.notation.lang, self._notes(), []
        for place, (prompt, letter) in enumerate(zip(form.prompts, self._key, strict=True)):
            number = f"{place + 1}."
            pairing = f"**({letter})\xa0{form.options[LETTERS.index(letter)][lang]}**"
            if prompt[lang] != number:
                pairing = f"{prompt[lang]} → {pairing}"
            if notes and notes[place][lang]:
                pairing += f" – {notes[place][lang]}"
            rows.append([number.replace(".", r"\."), pairing])
        return [Items(rows, align="lw", origin=self.slot.answer.origin)]


_LAYOUTS: dict[type, type[Layout[Any]]] = {
    Line: _LineLayout,
    Grid: _GridLayout,
    Boxes: _BoxesLayout,
    Pairs: _PairsLayout,
}


def layout(notation: Notation, slot: Slot) -> Layout[Any]:
    """Returns the layout of the slot's shape. A subclass of a shape looks like its parent."""
    for shape in type(slot.form).__mro__:
        if shape in _LAYOUTS:
            return _LAYOUTS[shape](notation, slot, slot.form)
    raise TypeError(f"the shape {type(slot.form).__name__} has no layout")
