"""Draws that give the round numbers a lecturer would choose."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeAlias

from tvex.graph.randomness import Rng

# A function of `rng` and, by their names, of earlier quantities.
Draw: TypeAlias = Callable[..., Any]

_TRIES_FOR_DISTINCT = 1000


def _plain(number: Decimal) -> int | float:
    return int(number) if number == number.to_integral_value() else float(number)


def steps(low: float, high: float, step: float = 1) -> Draw:
    """Returns a draw from `low`, `low + step`, … up to `high`, free of binary noise."""
    first, last, stride = (Decimal(repr(number)) for number in (low, high, step))
    if stride <= 0 or last < first:
        raise ValueError(f"no steps of {step} lead from {low} to {high}")
    count = int((last - first) / stride)
    return lambda rng: _plain(first + stride * rng.integer(0, count))


def one_of(*options: Any) -> Draw:
    """Returns a draw that picks one of the options, each as likely as the next."""
    if not options:
        raise ValueError("one_of needs at least one option")
    return lambda rng: rng.choice(options)


def round_numbers(
    low: float, high: float, leading: tuple[float, ...] = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
) -> Draw:
    """Returns a draw of one of `leading` times a power of ten, from `low` to `high`."""
    first, last = Decimal(repr(low)), Decimal(repr(high))
    numbers = (
        Decimal(repr(digits)).scaleb(exponent)
        for exponent in range(first.adjusted(), last.adjusted() + 1)
        for digits in leading
    )
    return one_of(*(_plain(number) for number in numbers if first <= number <= last))


round_figures = round_numbers  # Lecturers' exercise files import this name.


def each(*draws: Draw) -> Draw:
    """Returns a draw of a list, with one item from each of `draws`."""
    return lambda rng: [draw(rng) for draw in draws]


def several(draw: Draw, count: int, *, distinct: bool = False, rising: bool = False) -> Draw:
    """Returns a draw of a list with `count` results of `draw`.

    `distinct` ones all differ; `rising` ones are distinct and sorted.
    """

    def draw_list(rng: Rng) -> list[Any]:
        items: list[Any] = []
        for _ in range(count + _TRIES_FOR_DISTINCT):
            drawn = draw(rng)
            if not (distinct or rising) or drawn not in items:
                items.append(drawn)
            if len(items) == count:
                return sorted(items) if rising else items
        raise ValueError(f"the draw has no {count} different results")

    return draw_list
