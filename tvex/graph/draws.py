"""Draws that give the round figures a lecturer would choose."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeAlias

from tvex.graph.randomness import Rng

# A function of `rng` and, by their names, of earlier quantities.
Draw: TypeAlias = Callable[..., Any]

_TRIES_FOR_DISTINCT = 1000


def _plain(figure: Decimal) -> int | float:
    return int(figure) if figure == figure.to_integral_value() else float(figure)


def steps(low: float, high: float, step: float = 1) -> Draw:
    """`low`, `low + step`, … up to `high`, free of binary noise."""
    first, last, stride = (Decimal(repr(figure)) for figure in (low, high, step))
    if stride <= 0 or last < first:
        raise ValueError(f"no steps of {step} lead from {low} to {high}")
    count = int((last - first) / stride)
    return lambda rng: _plain(first + stride * rng.integer(0, count))


def one_of(*options: Any) -> Draw:
    if not options:
        raise ValueError("one_of needs at least one option")
    return lambda rng: rng.choice(options)


def round_figures(
    low: float, high: float, leading: tuple[float, ...] = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
) -> Draw:
    """One of `leading` times a power of ten, from `low` to `high`."""
    first, last = Decimal(repr(low)), Decimal(repr(high))
    figures = (
        Decimal(repr(digits)).scaleb(exponent)
        for exponent in range(first.adjusted(), last.adjusted() + 1)
        for digits in leading
    )
    return one_of(*(_plain(figure) for figure in figures if first <= figure <= last))


def each(*draws: Draw) -> Draw:
    """A list with one item from each draw."""
    return lambda rng: [draw(rng) for draw in draws]


def several(draw: Draw, count: int, *, distinct: bool = False, rising: bool = False) -> Draw:
    """A list of `count` draws; `rising` ones are distinct and sorted."""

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
