"""Each answer of an exercise as gaps, or the reason why Moodle cannot mark it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from markupsafe import escape

from tvex.compose.slots import Slot
from tvex.document.markup import plain_text
from tvex.document.model import Markup
from tvex.kinds.base import Kind, Target
from tvex.kinds.bits import Bits
from tvex.kinds.boolean import Boolean
from tvex.kinds.choice import Choice, Selection, labelled
from tvex.kinds.complex_number import Complex
from tvex.kinds.direction import Direction
from tvex.kinds.essay import Essay
from tvex.kinds.forms import LETTERS
from tvex.kinds.formula import Formula
from tvex.kinds.interval import Interval
from tvex.kinds.language import Automaton, Ebnf
from tvex.kinds.matching import Matching, Ordering
from tvex.kinds.number import Number
from tvex.kinds.number_set import NumberSet
from tvex.kinds.patterns import Patterns
from tvex.kinds.relation import Relation
from tvex.kinds.satisfying import Satisfying
from tvex.kinds.sets import Grouping, NameSet
from tvex.kinds.subclasses import overridden
from tvex.kinds.table import Table
from tvex.kinds.whole import Whole
from tvex.marking.key import cell_kind
from tvex.moodle.cloze import Alternative, Gap, UnmarkableError
from tvex.moodle.complex_numbers import COMPLEX_DIFFERENCE, COMPLEX_HINT, complex_gaps
from tvex.moodle.numbers import number_gaps
from tvex.moodle.words import bits_gap, judged, pattern_gaps, whole_gap
from tvex.text import Lang, Text

_UNMARKABLE: dict[type[Kind], str] = {
    Formula: "a formula, which has endless right spellings",
    Boolean: "a Boolean expression, which has endless right spellings",
    NameSet: "a set of names in any order",
    NumberSet: "a set of numbers, whose size a field for each would give away",
    Direction: "a vector, of which any multiple is right",
    Grouping: "groups of names in any order",
    Ebnf: "a grammar, which is judged by its language",
    Automaton: "an automaton, which is judged by its language",
    Relation: "an equation, inequality or set, which is judged by its solutions",
    Satisfying: "any values that pass the exercise's own check",
    Essay: "free text, which a person marks",
}
# Overriding any other method may change a mark, which the parent's gap would not follow.
_NOT_JUDGING = {
    "form",
    "spell",
    "show",
    "wrong_examples",
    "is_possible",
    "read_back",
    "stated_length",
}
_BITS = Text("Nur Nullen und Einsen, ohne Leerzeichen.", "Only zeros and ones, without spaces.")
_BASES = {
    2: Text("Binär, ohne Leerzeichen.", "In binary, without spaces."),
    10: Text("Dezimal.", "In decimal."),
    16: Text("Hexadezimal, ohne Leerzeichen.", "In hexadecimal, without spaces."),
}
_OR_NONE = Text("Gibt es keinen Wert, schreiben Sie `{}`.", "If there is no value, type `{}`.")
_PATTERN = Text("{} Bit{} je Feld.", "{} bits{} in each field.")
_IN_ORDER = Text(
    "Wählen Sie die Buchstaben in der richtigen Reihenfolge.",
    "Choose the letters in the right order.",
)
_MATCH = Text(
    "Wählen Sie jeweils den passenden Buchstaben.", "Choose the matching letter for each."
)
_RANGE = Text(
    "Geben Sie die Grenzen so genau an, dass drei Ziffern der halben Breite erhalten bleiben.",
    "Give the ends precisely enough to keep three digits of half the width.",
)
_NOT_IN_PERCENT = Text("Als Dezimalzahl, nicht in Prozent.", "As a decimal, not as a percentage.")
# Moodle makes a field as wide as its longest response, which would tell the key's length.
_NEVER_TYPED = {"NUMERICAL": "-9.87654e+99:0", "SHORTANSWER": "_" * 12}


@dataclass(frozen=True)
class Converted:
    gaps: Mapping[str, Sequence[Gap]]  # by the name of the sheet's field; all weigh the same
    hint: Markup = ""
    differences: Sequence[str] = ()  # for the lecturer: where Moodle's credit is not tvex's


def convert(slot: Slot, lang: Lang, as_html: Callable[[Markup], str]) -> Converted:
    """Returns the Moodle gaps for an answer. Raises `UnmarkableError` if Moodle cannot mark it."""
    kind, target = slot.kind, slot.variant.key.target(slot.answer.name)
    gaps: dict[str, list[Gap]]
    if (overridden(kind) | overridden(cell_kind(kind))) - _NOT_JUDGING:
        raise UnmarkableError(f"the kind {type(cell_kind(kind)).__name__}, which has its own rules")
    if isinstance(kind, Choice | Selection):
        gaps = {slot.name: [_options(kind, target, lang, as_html)]}
    elif isinstance(kind, Matching | Ordering):
        letters = LETTERS[: len(kind.options)]
        gaps = {
            name: [Gap("MULTICHOICE", [Alternative(k, k == right) for k in letters])]
            for name, right in zip(slot.field_names, target.key, strict=True)
        }
    else:
        cells = kind.cell_targets(target) if isinstance(kind, Table) else [target]
        gaps = {
            name: [_widened(gap) for gap in _typed(cell_kind(kind), cell, lang)]
            for name, cell in zip(slot.field_names, cells, strict=True)
        }
    return Converted(gaps, _hint(slot, lang), list(_differences(cell_kind(kind), target)))


def _typed(kind: Kind, target: Target, lang: Lang) -> list[Gap]:
    match kind:
        case Number() | Interval():
            return number_gaps(kind, target, lang)
        case Complex():
            return complex_gaps(kind, target, lang)
        case Whole():
            return [whole_gap(kind, target, lang)]
        case Bits():
            return [bits_gap(kind, target, lang)]
        case Patterns():
            return pattern_gaps(kind, target, lang)
        case Choice():
            # A drop-down list shows neither markup nor math.
            gap = _options(kind, target, lang, lambda text: str(escape(plain_text(text))))
            return [replace(gap, type="MULTICHOICE")]
    for unmarkable, reason in _UNMARKABLE.items():
        if isinstance(kind, unmarkable):
            raise UnmarkableError(reason)
    raise UnmarkableError(f"the kind {type(kind).__name__}, for which Moodle has no gap")


def _widened(gap: Gap) -> Gap:
    if gap.type not in _NEVER_TYPED:
        return gap
    return replace(gap, alternatives=[*gap.alternatives, Alternative(_NEVER_TYPED[gap.type], 0)])


def _options(
    kind: Choice | Selection, target: Target, lang: Lang, as_html: Callable[[Markup], str]
) -> Gap:
    """Moodle must not shuffle them: the variant has done so, and its solution cites letters."""
    texts = {k: as_html(labelled(k, kind.options, lang)) for k in LETTERS[: len(kind.options)]}
    if isinstance(kind, Choice):
        verdicts = [replace(judged(kind, k, target, lang), response=t) for k, t in texts.items()]
        return Gap("MULTICHOICE_V", verdicts)
    # Moodle shares the credit among the right options by itself.
    cost = 1 / max(1, len(texts) - len(target.key))
    ticks = [Alternative(text, 1 if k in target.key else -cost) for k, text in texts.items()]
    return Gap("MULTIRESPONSE", ticks)


def _hint(slot: Slot, lang: Lang) -> Markup:
    match kind := cell_kind(slot.kind):
        case Whole():
            base = [_BASES[kind.base][lang]] if kind.base != 10 or kind.width else []
            none = [_OR_NONE[lang].format(kind.spell(None, lang))] if kind.optional else []
            return " ".join([*base, *none])
        case Complex():
            return COMPLEX_HINT[lang].format(kind.letter)
        case Bits():
            return _BITS[lang]
        case Patterns():
            order = f" (`{' '.join(kind.variables)}`)" if kind.variables else ""
            return f"{_PATTERN[lang].format(kind.width, order)} {_BITS[lang]}"
        case Matching():
            return _MATCH[lang]
        case Ordering():
            return _IN_ORDER[lang]
        case Interval() if not slot.digits_note(lang):
            return " ".join([_RANGE[lang], *[_NOT_IN_PERCENT[lang]] * slot.answer.percent])
        case Number() | Interval() if slot.answer.percent:
            return _NOT_IN_PERCENT[lang]
        case Selection() if slot.form.hint:
            return slot.form.hint[lang]
    return ""


def _differences(kind: Kind, target: Target) -> Iterator[str]:
    several_patterns = isinstance(kind, Patterns) and kind.count > 1
    if isinstance(kind, Interval):
        yield "each end of a range earns half of its points, also if the other is wrong"
    if isinstance(kind, Number) and kind.required_digits:
        yield "final zeros are not counted among the required digits"
    if isinstance(kind, Complex):
        yield COMPLEX_DIFFERENCE
    if several_patterns:
        yield "each pattern earns its share, also if another is wrong"
    if isinstance(kind, Ordering):
        yield "an order earns a share for each right place"
    in_pieces = several_patterns or isinstance(kind, Selection | Matching | Ordering)
    if in_pieces and (target.mistakes or target.ways):
        yield "named mistakes and ways are not recognised"
