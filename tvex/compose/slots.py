"""The form fields of an answer: their names, what goes into them, and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from tvex.graph.quantities import Answer
from tvex.kinds.base import Kind, Typed
from tvex.kinds.forms import LETTERS, Boxes, Form, Grid, Pairs
from tvex.kinds.number import Probability
from tvex.kinds.tolerances import SHEET_DIGITS
from tvex.marking.digits import digits_needed, is_long_whole, spelled
from tvex.marking.key import cell_kind
from tvex.text import Lang, Text
from tvex.variants.variant import Variant

TICKED = "/Yes"
UNTICKED = "/Off"
_NO = {"", "off", "no", "nein", "n", "0", "false", "falsch", "f", "-", "[]", "[ ]", "☐"}
_YES = {"yes", "on", "x", "ja", "j", "y", "1", "true", "wahr", "w", "[x]", "✓", "✔", "☒", "☑"}
_DIGITS = Text(
    "Geben Sie mindestens {} gültige Ziffern an{}.", "Give at least {} significant digits{}."
)
_OF_DISTANCE = Text(", nahe eins so viele des Abstands", "; near one, as many of the distance")
_ALL_DIGITS = Text(
    "Geben Sie das Ergebnis exakt an, mit allen Ziffern.",
    "Give the exact result, with all its digits.",
)


@dataclass(frozen=True)
class Slot:
    variant: Variant
    answer: Answer

    @property
    def name(self) -> str:
        # A period would nest the field.
        return f"{self.variant.script.id.replace('.', '-')}_{self.answer.name}"

    @property
    def part(self) -> str:
        """The letter of the part that asks for it."""
        questions = zip(LETTERS, self.variant.script.questions, strict=False)
        return next(letter for letter, question in questions if self.answer in question.items)

    @property
    def kind(self) -> Kind:
        return self.variant.key.kinds[self.answer.name]

    @cached_property
    def form(self) -> Form:
        return self.kind.form(self.variant.key.values[self.answer.name])

    @cached_property
    def field_names(self) -> list[str]:
        match self.form:
            case Grid(rows=1, columns=count):
                suffixes = [str(place + 1) for place in range(count)]
            case Grid(rows=rows, columns=columns):
                suffixes = [f"{r + 1}_{c + 1}" for r in range(rows) for c in range(columns)]
            case Pairs(prompts=prompts):
                suffixes = [str(place + 1) for place in range(len(prompts))]
            case Boxes(options=options, multiple=True):
                suffixes = list(LETTERS[: len(options)])
            case _:
                return [self.name]
        return [f"{self.name}_{suffix}" for suffix in suffixes]

    def digits_note(self, lang: Lang) -> str:
        """What the field says where the three digits that the sheet asks for cannot do."""
        key, name = self.variant.key, self.answer.name
        if is_long_whole(key, name):
            return _ALL_DIGITS[lang]
        digits = digits_needed(key, name)
        if digits == SHEET_DIGITS:
            return ""
        # Of every probability, so that the note does not tell which ones are near one.
        is_share = isinstance(cell_kind(self.kind), Probability)
        return _DIGITS[lang].format(digits, _OF_DISTANCE[lang] if is_share else "")

    def key(self, lang: Lang) -> dict[str, str]:
        """Field values that earn full points."""
        key, name = self.variant.key, self.answer.name
        return self.filled(spelled(key, name, key.values[name], lang))

    def filled(self, typed: Typed) -> dict[str, str]:
        if isinstance(self.form, Boxes) and self.form.multiple:
            return {name: TICKED if name[-1] in typed else UNTICKED for name in self.field_names}
        if isinstance(self.form, Boxes):
            return {self.name: f"/{typed}"}
        if self.field_names == [self.name]:
            return {self.name: typed if isinstance(typed, str) else "; ".join(typed)}
        return dict(zip(self.field_names, typed, strict=True))

    def typed(self, fields: Mapping[str, str]) -> Typed:
        """A table or a set of boxes may also come as one text under the answer's own name."""
        whole = fields.get(self.name, "")
        if self.field_names == [self.name]:
            return "" if isinstance(self.form, Boxes) and whole == UNTICKED else whole
        cells = [fields.get(name, "") for name in self.field_names]
        if isinstance(self.form, Boxes):
            marks = zip(LETTERS, cells, strict=False)
            return ", ".join(filter(None, [whole, *(_tick(*mark) for mark in marks)]))
        if not whole.strip():
            return cells
        return "; ".join([whole, *filter(str.strip, cells)])


def _tick(letter: str, mark: str) -> str:
    """A mark that is neither yes nor no stays in the answer, which sends it to a person."""
    word = mark.strip().removeprefix("/").casefold()
    return "" if word in _NO else letter if word in _YES or word == letter else f"{letter}: {mark}?"


def slots(variant: Variant) -> list[Slot]:
    return [Slot(variant, answer) for answer in variant.script.graph.answers.values()]
