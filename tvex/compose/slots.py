"""The form fields of an answer: their names, what goes into them, and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from tvex.compose.slot_names import slot_name
from tvex.graph.quantities import Answer
from tvex.kinds.base import Kind, Target, Tolerance, Typed
from tvex.kinds.forms import LETTERS, Form
from tvex.kinds.number import Number, Probability
from tvex.kinds.number_set import NumberSet
from tvex.kinds.tolerances import SHEET_DIGITS
from tvex.marking.digits import digits_needed, is_long_whole, required_digits, spelled
from tvex.marking.key import cell_kind
from tvex.numeric.printing import in_full
from tvex.text import Lang, Text
from tvex.variants.variant import Variant

_DIGITS = Text(
    "Geben Sie mindestens {} gültige Ziffern an{}.", "Give at least {} significant digits{}."
)
_OF_DISTANCE = Text(", nahe eins so viele des Abstands", "; near one, as many of the distance")
_WITHIN = Text("Geben Sie jede Zahl auf ± {} genau an.", "Give each number to within ± {}.")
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
        return slot_name(self.variant.script.id, self.answer.name)

    @property
    def part(self) -> str:
        """Returns the letter of the part that asks for this answer."""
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
        return self.form.field_names(self.name)

    def digits_note(self, lang: Lang) -> str:
        """Returns the field's note on digits, or "" where the sheet's three digits will do."""
        key, name = self.variant.key, self.answer.name
        if required := required_digits(self.kind):
            return required.note(lang)
        if is_long_whole(key, name):
            return _ALL_DIGITS[lang]
        if isinstance(self.kind, NumberSet):
            return _note_for_any_key(key.rules.tolerance_of(key.script, name), lang)
        digits = digits_needed(key, name)
        if digits == SHEET_DIGITS:
            return ""
        # Of every probability, so that the note does not tell which ones are near one.
        is_share = isinstance(cell_kind(self.kind), Probability)
        return _DIGITS[lang].format(digits, _OF_DISTANCE[lang] if is_share else "")

    def key(self, lang: Lang) -> dict[str, str]:
        """Returns field values that earn full points."""
        key, name = self.variant.key, self.answer.name
        return self.filled(spelled(key, name, key.values[name], lang))

    def filled(self, typed: Typed) -> dict[str, str]:
        return self.form.encode(self.name, typed)

    def typed(self, fields: Mapping[str, str]) -> Typed:
        return self.form.decode(self.name, fields)


def _note_for_any_key(tolerance: Tolerance, lang: Lang) -> str:
    """A note that depended on the key would tell whether a set is empty."""
    if tolerance.strict and tolerance.absolute and not (tolerance.relative or tolerance.digits):
        return _WITHIN[lang].format(in_full(tolerance.absolute).plain(lang))
    digits = Number().digits_needed(Target(1, tolerance=replace(tolerance, absolute=None)))
    return "" if digits == SHEET_DIGITS else _DIGITS[lang].format(digits, "")


def slots(variant: Variant) -> list[Slot]:
    return [Slot(variant, answer) for answer in variant.script.graph.answers.values()]
