"""Would anything of an exercise have to be printed too small? Most things break, but not all."""

from collections.abc import Iterator

from tvex.document.formula import FormulaError, parse_formula
from tvex.document.model import Equation, Figure, Flat, Problem
from tvex.figures.canvas import MAX_WIDTH
from tvex.typeset import breaks
from tvex.typeset.figure_size import size_of
from tvex.typeset.flow import flattened
from tvex.typeset.widths import SMALLEST_SCALE, TEXT_POINTS, TEXT_WIDTH, row_width

_PAGE_HEIGHT = 650  # points


def too_large(problem: Problem) -> Iterator[str]:
    for block, place, indent, _ in flattened([problem]):
        if (scale := _scale(block, TEXT_WIDTH - indent)) < SMALLEST_SCALE:
            what = "a figure" if isinstance(block, Figure) else "a formula"
            yield (
                f"{place.origin}: {what} would shrink to about {scale:.0%} on the page, and "
                f"{SMALLEST_SCALE:.0%} is the least; split it or make it smaller"
            )


def _scale(block: Flat, room: float) -> float:
    if isinstance(block, Figure) and (size := size_of(block.svg)):
        # A canvas has already shrunk itself to this width.
        own = size.width / size.view[2] if size.width == MAX_WIDTH else 1
        return own * min(TEXT_POINTS * room / TEXT_WIDTH / size.width, _PAGE_HEIGHT / size.height)
    if not isinstance(block, Equation):
        return 1
    try:
        rows = [parse_formula(tex) for tex in (block.left, *block.links)]
    except FormulaError:  # Another check names it.
        return 1
    return room / max(1, *(row_width(term) for row in rows for term in breaks.terms(row)), 0)
