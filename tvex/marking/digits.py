"""How many digits an answer needs, and what a student who keeps to them types."""

from typing import Any

from tvex.graph.values import flat, is_numeric, map_items
from tvex.kinds.base import Kind, Typed
from tvex.kinds.collective import Collective
from tvex.kinds.complex_number import Complex
from tvex.kinds.interval import Interval
from tvex.kinds.number import SPELLED_DIGITS, Number
from tvex.kinds.required_digits import RequiredDigits
from tvex.kinds.table import Table
from tvex.kinds.tolerances import SHEET_DIGITS
from tvex.kinds.whole import Whole
from tvex.marking.key import Key, cell_kind
from tvex.numeric.precision import is_number
from tvex.text import Lang


def required_digits(kind: Kind) -> RequiredDigits | None:
    """Returns the count of digits that a number, or each cell of a table, must have."""
    cell = cell_kind(kind)
    return cell.required_digits if isinstance(cell, Number) else None


def digits_needed(key: Key, name: str) -> int:
    """Returns how many significant digits are sure to earn a measured answer's points.

    That is three at least. A table needs as many as its most demanding cell.
    """
    kind = key.kinds[name]
    cell = cell_kind(kind)
    if isinstance(kind, Collective):
        return kind.digits_needed(key.bare_target(name))
    if not isinstance(cell, Number | Interval | Complex):
        return SHEET_DIGITS
    if not (is_numeric(key.values[name]) or cell.takes_complex):
        return SHEET_DIGITS
    tolerance = key.rules.tolerance_of(key.script, name)
    if isinstance(cell, Number | Complex) and not (tolerance.strict or tolerance.digits):
        return SHEET_DIGITS
    target = key.bare_target(name)
    targets = kind.cell_targets(target) if isinstance(kind, Table) else [target]
    return max(map(cell.digits_needed, targets))


def is_long_whole(key: Key, name: str) -> bool:
    """Returns whether an answer is exact, and has more digits than the sheet asks for."""
    cell = cell_kind(key.kinds[name])
    if not isinstance(cell, Whole) or cell.base != 10:
        return False
    return any(is_number(n) and abs(n) >= 10**SHEET_DIGITS for n in flat(key.values[name]))


def to_digits(key: Key, name: str, value: Any, digits: int) -> Any:
    """Returns a `Printed` for each number in `value`, rounded as the sheet says."""
    cell = cell_kind(key.kinds[name])
    rounder = cell if isinstance(cell, Number | Complex) else Number()
    unit = key.script.graph.answers[name].unit
    return map_items(lambda number: rounder.to_digits(number, digits, unit), value)


def as_typed(kind: Kind, texts: Any) -> Typed:
    """Puts the texts of single numbers together as the field wants them."""
    if isinstance(kind, Table):
        cells = texts if isinstance(kind.cell, Interval) else flat(texts)
        return [str(as_typed(kind.cell, cell)) for cell in cells]
    return f"[{'; '.join(texts)}]" if isinstance(kind, Interval) else str(texts)


def spelled(key: Key, name: str, value: Any, lang: Lang) -> Typed:
    """Spells `value` as its kind does, or with more digits where the tolerance needs them."""
    kind, digits = key.kinds[name], digits_needed(key, name)
    if digits <= SPELLED_DIGITS or required_digits(kind):
        return kind.spell(value, lang)
    if isinstance(kind, Collective):
        return kind.spell(value, lang, digits)
    printed = to_digits(key, name, value, digits)
    return as_typed(kind, map_items(lambda number: number.plain(lang), printed))
