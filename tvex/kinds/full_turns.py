"""An angle that differs from the key by full turns, as 306.9° does from -53.1°."""

from collections.abc import Callable

from tvex.kinds.base import Target
from tvex.kinds.tolerances import SHEET_DIGITS, place_of
from tvex.kinds.verdicts import for_review
from tvex.numeric.precision import Real, mp, real
from tvex.numeric.units import Unit
from tvex.reading.quantities import Quantity

FULL_TURNS = for_review(
    "full-turns",
    "Der Winkel stimmt bis auf volle Umdrehungen, liegt aber vielleicht nicht im verlangten "
    "Bereich",
    "The angle is right but for full turns, and may lie outside the range that is asked for",
)
_MOST_TURNS = 2  # Further out, three digits hardly tell one angle from another.


def is_turned(
    typed: Quantity, expected: Unit, target: Target, passes: Callable[[Real], bool]
) -> bool:
    """Returns whether an angle passes without some full turns, or rounds the key with them."""
    value, key = typed.value_in(expected), real(target.key)
    turns = mp.nint((value - key) / target.turn)
    if not 0 < abs(turns) <= _MOST_TURNS:
        return False
    if passes(value - turns * target.turn):
        return True
    turned = expected.convert(key + turns * target.turn, typed.unit or expected)
    return bool(abs(typed.number - turned) <= place_of(turned, SHEET_DIGITS) / 2)
