"""What a student earns by copying the numeric answers of another variant."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tvex.kinds.base import Kind
from tvex.kinds.bits import Bits
from tvex.kinds.verdicts import Judgement, Verdict
from tvex.kinds.whole import Whole
from tvex.marking.attempt import cells_of
from tvex.marking.key import cell_kind, is_measured
from tvex.variants.variant import Variant

MOST_COPIED = 0.25
# On fewer variants, chance alone can lift the copied share over the limit.
SEEDS_TO_CONVICT = 200
_SOURCES_TO_COPY = 3


class Copied(NamedTuple):
    """Points for numeric answers, on average."""

    correct: float = 0  # for those that are right as they stand
    earned: float = 0  # with follow-through and partial credit
    most: float = 0

    @property
    def correct_share(self) -> float:
        return self.correct / self.most if self.most else 0

    @property
    def earned_share(self) -> float:
        return self.earned / self.most if self.most else 0


def copied_among(variants: Sequence[Variant]) -> Copied:
    """Returns the mean when each variant gets the answers of those just before it."""
    trials = [
        _copied(variant, source)
        for place, variant in enumerate(variants)
        for source in variants[max(0, place - _SOURCES_TO_COPY) : place]
    ]
    return Copied(*(points / (len(trials) or 1) for points in summed(trials)))


def summed(parts: Iterable[Copied]) -> Copied:
    return Copied(*map(sum, zip(*parts, strict=True)))


def _copied(variant: Variant, source: Variant) -> Copied:
    key = variant.key
    names = [name for name, kind in key.kinds.items() if _is_numeric(kind)]
    typed = {name: source.key.kinds[name].spell(source.key.values[name], "de") for name in names}
    marks = variant.grade(typed, "de")
    correct = sum(
        key.points[name] * _right_share(key.kinds[name].judge(typed[name], key.target(name), "de"))
        for name in names
        if marks[name].points
    )
    earned = sum(marks[name].points for name in names)
    return Copied(correct, earned, sum(marks[name].max_points for name in names))


def _right_share(judged: Judgement) -> float:
    cells = cells_of(judged)
    return sum(cell.verdict is Verdict.CORRECT for cell in cells) / len(cells)


def _is_numeric(kind: Kind) -> bool:
    return is_measured(kind) or isinstance(cell_kind(kind), Whole | Bits)
