"""What a student types who does just what the sheet and the field say."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

from tvex.graph.values import flat, is_numeric, map_items
from tvex.kinds.base import Typed
from tvex.kinds.collective import Collective
from tvex.kinds.complex_number import Complex
from tvex.kinds.interval import Interval
from tvex.kinds.number import Number, Probability
from tvex.kinds.whole import Whole
from tvex.marking.digits import as_typed, digits_needed, is_long_whole, to_digits
from tvex.marking.key import Key, cell_kind
from tvex.numeric.precision import DECIMALS, is_near_one, mp, real, round_decimal, to_decimal
from tvex.numeric.units import unit
from tvex.text import Lang

Spelling = Callable[[Decimal], str]


def _with_power(joint: str) -> Spelling:
    def spell(number: Decimal) -> str:
        power = number.adjusted() if number else 0
        return f"{number.scaleb(-power, DECIMALS):f}{joint}{power}"

    return spell


_SPELLINGS: dict[str, Spelling] = {
    "as a decimal": "{:f}".format,
    "with e": _with_power("e"),
    "with a power of ten": _with_power("*10^"),
    "as a fraction": lambda number: "{}/{}".format(*number.as_integer_ratio()),
}
_LONGEST_DECIMAL = 20  # places; nobody counts more zeros


def as_told(key: Key, name: str, value: Any, lang: Lang) -> Iterator[tuple[str, Typed]]:
    """Yields each way to type a numeric `value` with the fewest digits allowed, and its name."""
    kind = key.kinds[name]
    cell = cell_kind(kind)
    if isinstance(cell, Complex):
        yield from _in_both_forms(key, name, value, lang)
        return
    if isinstance(kind, Collective):
        yield "with the fewest digits", kind.spell(value, lang, digits_needed(key, name))
        return
    is_count = isinstance(cell, Whole) and cell.base == 10 and not cell.width
    if not (is_count or isinstance(cell, Number | Interval)) or not is_numeric(value):
        return
    if is_long_whole(key, name):
        yield "with all digits", kind.spell(value, lang)
        return
    digits = digits_needed(key, name)
    numbers = map_items(lambda printed: printed.numeral, to_digits(key, name, value, digits))
    if is_count:
        numbers = map_items(DECIMALS.normalize, numbers)

    def written(spell: Spelling, values: Any) -> Any:
        return map_items(lambda n: spell(n).replace(".", "," if lang == "de" else "."), values)

    spellings = _spellings(cell, key.script.graph.answers[name].unit, numbers)
    for way, spell in spellings.items():
        yield way, as_typed(kind, written(spell, numbers))
    if isinstance(kind, Interval):
        low, high = map(real, value)
        parts = to_digits(key, name, [(low + high) / 2, (high - low) / 2], digits)
        centre, radius = written(_SPELLINGS["with e"], [part.numeral for part in parts])
        yield "as centre ± radius", f"{centre} ± {radius}"
    if isinstance(cell, Number) and cell.rounded_up:
        wholes = map_items(lambda number: str(int(mp.ceil(number - real("1e-30")))), value)
        yield "rounded up", as_typed(kind, wholes)


def _in_both_forms(key: Key, name: str, value: Any, lang: Lang) -> Iterator[tuple[str, Typed]]:
    kind, digits = key.kinds[name], digits_needed(key, name)

    def written(number: Any) -> str:
        spelled = _SPELLINGS["with e"](round_decimal(to_decimal(number), digits))
        return spelled.replace(".", "," if lang == "de" else ".")

    forms: dict[str, Callable[[Any], str]] = {
        "by its parts": lambda z: f"{written(z.real)} + {written(z.imag)}j",
        "in polar form": lambda z: f"{written(abs(z))} < {written(mp.degrees(mp.arg(z)))}°",
    }
    for way, form in forms.items():
        yield way, as_typed(kind, map_items(form, value))


def _spellings(cell: object, unit_name: str, numbers: Any) -> dict[str, Spelling]:
    """Those of the sheet's examples that suit the answer."""
    spellings = dict(_SPELLINGS)
    if any(abs(number.adjusted()) > _LONGEST_DECIMAL for number in flat(numbers) if number):
        del spellings["as a decimal"], spellings["as a fraction"]
    required = isinstance(cell, Number) and cell.required_digits
    if required:
        spellings.pop("as a fraction", None)
    if required and not all(flat(numbers)):  # A zero has its decimals, but no power of ten.
        return {"as a decimal": _SPELLINGS["as a decimal"]}
    expected = unit(unit_name)
    is_share = isinstance(cell, Probability) or getattr(cell, "probability", False)
    if (is_share or not unit_name) and expected.ratio == 1 and not isinstance(cell, Whole):
        spellings["in percent"] = lambda number: _percentage(number.scaleb(2, DECIMALS))
    near_one = any(map(is_near_one, map(real, flat(numbers))))
    if is_share and expected.ratio == 1 and near_one and not required:
        spellings["as a distance from one"] = _distance
    return spellings


def _percentage(number: Decimal) -> str:
    is_short = abs(number.adjusted()) <= _LONGEST_DECIMAL
    return f"{_SPELLINGS['as a decimal' if is_short else 'with e'](number)} %"


def _distance(number: Decimal) -> str:
    spell = _SPELLINGS["with e"]
    is_near = is_near_one(real(number))
    return f"1-{spell(DECIMALS.subtract(1, number))}" if is_near else spell(number)
