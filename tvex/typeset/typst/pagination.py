"""Breaks a column of blocks into pages, where Typst would."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

_TOLERANCE = 1e-3  # points


class Spacing(NamedTuple):
    """Of a `unit` in the templates. Neighbours share the larger of their gaps."""

    keep: bool  # with the next one
    above: float
    below: float
    breakable: bool


class Spot(NamedTuple):
    block: int
    top: float  # the distance from the top of the text


class Spread(NamedTuple):
    """How Typst lays a block out from a spot where it does not fit."""

    starts_there: bool
    pages: int
    end: float  # on the last of them


# What a page holds, and which of its parts if the block is spread over several pages.
Page = list[tuple[Spot, int | None]]


def paginated(
    spacings: Sequence[Spacing],
    heights: Sequence[float],
    room: float,
    spreads: Mapping[Spot, Spread],
) -> list[Page] | Spot:
    """The pages, or the first spot that is missing in `spreads`."""
    pages: list[Page] = [[]]
    block, end, gap = 0, 0.0, 0.0
    chain = 0  # the first of the blocks that are kept with the one at hand
    while block < len(heights):
        page, spacing = pages[-1], spacings[block]
        spot = Spot(block, end + max(gap, spacing.above) if page else 0.0)
        end = spot.top + heights[block]
        if end <= room + _TOLERANCE:
            page.append((spot, None))
        elif page and (not spacing.breakable or spot.top >= room or _moves(spreads.get(spot))):
            # A chain that starts its page would gain nothing by moving.
            block = chain = block if chain <= page[0][0].block else chain
            pages[-1:] = [[entry for entry in page if entry[0].block < block], []]
            continue
        elif spread := spreads.get(spot):
            page.append((spot, 0))
            pages += [[(spot, part)] for part in range(1, spread.pages)]
            end = spread.end
        else:
            return spot
        block, gap = block + 1, spacing.below
        chain = chain if spacing.keep else block
    return pages


def _moves(spread: Spread | None) -> bool:
    return spread is not None and not spread.starts_there
