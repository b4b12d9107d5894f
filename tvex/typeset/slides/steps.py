"""Cuts a slide's blocks into steps that each fit a slide. The engines then fill the slides."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from tvex.document.model import Block, Choices, Equation, Figure, Flat, Item, Paragraph, Table
from tvex.typeset.figure_size import for_slides, size_of
from tvex.typeset.flow import flattened, introduces
from tvex.typeset.grids import extent, plan_table
from tvex.typeset.source import Place
from tvex.typeset.table_parts import row_runs, table_parts
from tvex.typeset.widths import TEXT_POINTS, TEXT_WIDTH

# What the bundled slides hold under a title of one line.
_HEIGHT = 236.0  # points
_LINE = 18.0  # points, in a table


@dataclass(frozen=True)
class Step:
    """Blocks that stay on one slide if any slide can hold them."""

    blocks: Sequence[Flat]
    place: Place
    pause: bool  # It appears on a click.

    @property
    def views(self) -> range:
        """Returns how many links of its last equation each view covers, down to none."""
        last = self.blocks[-1]
        links = len(last.links) if self.pause and isinstance(last, Equation) else 1
        return range(max(links, 1) - 1, -1, -1)


def steps_of(blocks: Sequence[Block], exercise: str, *, pause: bool) -> list[Step]:
    """Returns a step for each block, option, row of a list, and piece of a table or figure."""
    steps: list[Step] = []
    for whole, place, _, _ in flattened(blocks):
        for piece in _pieces(whole):
            if steps and _is_lead_in(steps[-1], piece):
                steps[-1] = replace(steps[-1], blocks=[*steps[-1].blocks, piece])
            else:
                steps.append(Step([piece], Place(exercise, place.origin), pause))
    return steps


def _pieces(block: Flat) -> Iterator[Flat]:
    if isinstance(block, Figure):
        yield from for_slides(block, TEXT_POINTS, _HEIGHT)
    elif isinstance(block, Table):
        for part in table_parts(block, TEXT_WIDTH):
            yield from row_runs(part, TEXT_WIDTH, int(_HEIGHT / _LINE))
    elif isinstance(block, Choices):
        yield from (replace(block, options=[option]) for option in block.options)
    elif isinstance(block, Item):
        yield block._replace(first=True, last=True)
    else:
        yield block


def _is_lead_in(step: Step, following: Flat) -> bool:
    """A short sentence that ends in a colon comes with what it announces."""
    [*earlier, last] = step.blocks
    if earlier or not isinstance(last, Paragraph) or not introduces(last):
        return False
    return extent(last.text).natural < 2 * TEXT_WIDTH and _height(following) < _HEIGHT - 2 * _LINE


def _height(block: Flat) -> float:
    """Of what no engine can break; 0 for all else."""
    if isinstance(block, Table):
        return _LINE * sum(plan_table(block, TEXT_WIDTH).lines)
    size = size_of(block.svg) if isinstance(block, Figure) else None
    return size.height if size else 0
