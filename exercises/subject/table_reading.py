"""Printed tables of functions, and the two ways in which students read them."""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from typing import TypeAlias

from tvex.authoring import Lang, Real, numeral, real

# Each argument of a table with its value, exactly as printed.
Entries: TypeAlias = Mapping[float, str]
# None where the table does not reach.
Reading: TypeAlias = Callable[[Entries, Real], Real | None]


def _neighbours(entries: Entries, at: Real) -> tuple[float, float] | None:
    arguments, place = sorted(entries), float(at)
    if not arguments or not arguments[0] <= place <= arguments[-1]:
        return None
    above = max(1, bisect_left(arguments, place))
    return arguments[above - 1], arguments[above]


def _nearest(entries: Entries, at: Real) -> Real | None:
    if not (around := _neighbours(entries, at)):
        return None
    return real(entries[min(around, key=lambda argument: abs(argument - float(at)))])


def _interpolated(entries: Entries, at: Real) -> Real | None:
    if not (around := _neighbours(entries, at)):
        return None
    left, right = around
    share = (at - real(left)) / (real(right) - real(left))
    return (1 - share) * real(entries[left]) + share * real(entries[right])


READINGS: tuple[Reading, ...] = (_nearest, _interpolated)


def entry_tex(entry: str, lang: Lang) -> str:
    """Returns an entry as LaTeX in the sheet's language, with its trailing zeros."""
    return numeral(entry, lang)
