"""What an answer accepts, in plain words: its key, its tolerance and its intervals."""

from collections.abc import Iterator, Sequence
from typing import Any

from tvex.document.markup import plain_text
from tvex.graph.values import flat
from tvex.kinds.base import DEFAULT_TOLERANCE, Kind, Target, Tolerance
from tvex.kinds.complex_number import Complex
from tvex.kinds.direction import Direction
from tvex.kinds.elements import Elements
from tvex.kinds.interval import Interval
from tvex.kinds.number import Number
from tvex.kinds.number_set import NumberSet
from tvex.kinds.table import Table
from tvex.kinds.tolerances import Band
from tvex.kinds.whole import Whole
from tvex.marking.key import Key
from tvex.marking.rules import Source
from tvex.numeric.precision import DECIMALS, is_number, mp, real, round_decimal, to_decimal
from tvex.numeric.printing import Printed, in_full, rounded
from tvex.numeric.units import unit
from tvex.text import Lang, Text

_BAND_DIGITS = 4  # of an interval's width
_MOST_DIGITS = 25
_TO = Text("{} bis {}", "{} to {}")
_ALSO = Text("; gerundet auch {}", "; rounded, also {}")
_EXACTLY = Text("genau {}", "exactly {}")
_ENDS = (Text("untere Grenze", "lower end"), Text("obere Grenze", "upper end"))
_PARTS = (
    Text("Realteil", "real part"),
    Text("Imaginärteil", "imaginary part"),
    Text("oder Betrag", "or magnitude"),
)
_ANGLE = Text("und Winkel", "and angle")
_MULTIPLES = Text("jedes Vielfache der Lösung außer null", "any multiple of the key but zero")
_CELL = Text("Feld", "cell")
_OR = Text(" oder ", " or ")
_DIGITS = Text("{} gültige Ziffern", "{} significant digits")
_RELATIVE = Text("{} relativ", "{} relative")
_ABSOLUTE = Text("{} absolut", "{} absolute")
_STRICT = Text("; zwei richtige Ziffern genügen nicht", "; two right digits are not enough")
_DEFAULT = Text("die Voreinstellung", "the default")
_SOURCES = {
    Source.COURSE_ANSWER: Text(
        "aus course.toml, für diese Antwort", "from course.toml, for this answer"
    ),
    Source.COURSE_EXERCISE: Text(
        "aus course.toml, für diese Aufgabe", "from course.toml, for this exercise"
    ),
    Source.ANSWER: Text("von der Antwort in {answer}", "from the answer at {answer}"),
    Source.EXERCISE: Text("von der Aufgabe in {exercise}", "from the exercise at {exercise}"),
    Source.COURSE: Text("aus course.toml, für den Kurs", "from course.toml, for the course"),
}


def value_text(key: Key, name: str, value: Any, lang: Lang) -> str:
    """Returns any value of the quantity `name` as plain text, with its unit."""
    kind = key.step_kinds.get(name)
    try:
        text = _as_kind_has_it(kind, value, lang) if kind else _as_numbers(value, lang)
    except Exception:  # A kind owes no spelling for a value that a slip leads to.
        text = _as_numbers(value, lang)
    return _with_unit(text, key.script.graph.quantities[name].unit, lang)


def _as_kind_has_it(kind: Kind, value: Any, lang: Lang) -> str:
    if hasattr(kind, "options"):  # A letter alone would say nothing.
        return plain_text(kind.show(value, lang))
    typed = kind.spell(value, lang)
    return typed if isinstance(typed, str) else "; ".join(typed)


def _as_numbers(value: Any, lang: Lang) -> str:
    return "; ".join(
        rounded(item, 5).plain(lang) if is_number(item) and mp.isfinite(item) else str(item)
        for item in flat(value)
    )


def _with_unit(text: str, unit_name: str, lang: Lang) -> str:
    return f"{text} {unit(unit_name).plain(lang)}".strip()


def tolerance_text(key: Key, name: str, lang: Lang) -> str:
    """Returns the tolerance of the answer `name`, and where it is set."""
    script, answer = key.script, key.script.graph.answers[name]
    source, setting = key.rules.tolerance_setting(script, name)
    is_default = source is Source.COURSE and setting == DEFAULT_TOLERANCE
    origin = (_DEFAULT if is_default else _SOURCES[source])[lang]
    tolerance = key.target(name).tolerance
    return (
        f"{_OR[lang].join(_criteria(tolerance, answer.unit, lang)) or 0} "
        f"({origin.format(answer=answer.origin, exercise=script.origin)})"
        + (_STRICT[lang] if tolerance.strict else "")
    )


def _criteria(tolerance: Tolerance, unit_name: str, lang: Lang) -> Iterator[str]:
    if tolerance.relative is not None:
        yield _RELATIVE[lang].format(in_full(real(tolerance.relative), percent=True).plain(lang))
    if tolerance.absolute is not None:
        size = in_full(real(tolerance.absolute)).plain(lang)
        yield _ABSOLUTE[lang].format(_with_unit(size, unit_name, lang))
    if tolerance.digits:
        yield _DIGITS[lang].format(tolerance.digits)


def intervals(kind: Kind, target: Target, lang: Lang) -> Iterator[str]:
    """Yields the values that earn full points: a line for a number, a cell, or a range's end."""
    if isinstance(kind, Table):
        for place, cell in enumerate(kind.cell_targets(target)):
            name = target.cell_names[place][lang] if place < len(target.cell_names) else place + 1
            yield from (
                f"{_CELL[lang]} {name}: {line}" for line in intervals(kind.cell, cell, lang)
            )
    elif isinstance(kind, Interval):
        for end, bands in zip(_ENDS, kind.bands(target), strict=True):
            yield f"{end[lang]}: {_bands(bands, target.unit, lang)}"
    elif isinstance(kind, Complex):
        right = kind.acceptance(target)
        for part, bands in zip(_PARTS, (*right.part_bands(), right.magnitude.bands()), strict=True):
            yield f"{part[lang]}: {_bands(bands, target.unit, lang)}"
        if right.key:
            yield f"{_ANGLE[lang]}: {_bands([right.angle_band()], '°', lang)}"
    elif isinstance(kind, NumberSet):
        for element in Elements.of(target).targets:
            one = Complex() if element.key.imag else Number()
            shown = one.spell(element.key, lang)
            yield from (f"{shown}: {line}" for line in intervals(one, element, lang))
    elif isinstance(kind, Direction):
        yield _MULTIPLES[lang]
    elif isinstance(kind, Whole):
        yield _EXACTLY[lang].format(kind.spell(target.key, lang))
    elif isinstance(kind, Number):
        yield _bands(kind.bands(target), target.unit, lang)


def _bands(bands: Sequence[Band], unit_name: str, lang: Lang) -> str:
    """The first lies around the key. Each of the others is one rounding."""
    (low, high), *roundings = bands
    size, width = max(abs(low), abs(high)), high - low
    digits = min(_BAND_DIGITS + int(mp.log10(1 + size / width)), _MOST_DIGITS) if width else 1
    span = _TO[lang].format(_plain(low, digits, lang), _plain(high, digits, lang))
    others = [_plain((one + other) / 2, _MOST_DIGITS, lang) for one, other in roundings]
    also = _ALSO[lang].format(_with_unit(_OR[lang].join(others), unit_name, lang))
    return _with_unit(span, unit_name, lang) + (also if others else "")


def _plain(number: Any, digits: int, lang: Lang) -> str:
    return Printed(round_decimal(to_decimal(number), digits).normalize(DECIMALS), False).plain(lang)
