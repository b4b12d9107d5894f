"""Discrete distributions and samples: how to draw them, combine them and show them."""

from collections.abc import Sequence
from itertools import pairwise
from math import fsum

from tvex.authoring import Figure, Lang, Rng, Text
from tvex.figures import bar_chart

EACH_CELL_DIRECTLY = Text(
    "Berechnen Sie jeden Wert auf drei gültige Ziffern. Für kleine Werte ist „eins minus die übrigen“ zu ungenau.",
    "Compute each value to three significant digits. For small values, “one minus the rest” is too inexact.",
)
REMAINDER_PASSES = Text(
    "der letzte Wert als eins minus die gerundeten übrigen, solange er dadurch nur um wenige Prozent abweicht.",
    "the last value as one minus the rounded others, as long as that moves it by only a few percent.",
)
DIVISOR_OF_SAMPLE = Text(
    "Weil der Erwartungswert aus derselben Stichprobe geschätzt ist, wird durch $m - 1$ geteilt, nicht durch $m$.",
    "Since the mean is estimated from the same sample, the divisor is $m - 1$, not $m$.",
)
ROOT_MISSING = Text(
    "Das ist die Varianz; die Standardabweichung ist ihre Wurzel.",
    "That is the variance; the standard deviation is its square root.",
)

# A way may move a cell by 5 % at most, and its result may be rounded once more.
_LARGEST_REMAINDER_ERROR = 0.045


def tenths(rng: Rng, count: int) -> list[float]:
    """Draws positive multiples of 0.1 that add up to one."""
    cuts = [0, *sorted(rng.sample(range(1, 10), count - 1)), 10]
    return [(high - low) / 10 for low, high in pairwise(cuts)]


def scattered_counts(rng: Rng, centre: float, sd: float) -> list[int]:
    """Draws a sample of 8 to 12 whole numbers, nearly normal, and at most three `sd` from `centre`."""
    # A sum of uniform numbers needs no function that rounds differently from machine to machine.
    scores = (2 * fsum(rng.uniform() for _ in range(3)) - 3 for _ in range(rng.integer(8, 12)))
    return [round(centre + sd * score) for score in scores]


def count_rows(chances: Sequence[float]) -> list[list[float]]:
    """Returns the distribution of how many events occur among the first one, the first two, and so on."""
    rows = [[1.0]]
    for chance in chances:
        neighbours = pairwise([0.0, *rows[-1], 0.0])
        rows.append([one_fewer * chance + same * (1 - chance) for one_fewer, same in neighbours])
    return rows[1:]


def pairs_by_sum(
    x: Sequence[float], p: Sequence[float], z: Sequence[float], q: Sequence[float]
) -> dict[float, list[tuple[float, float]]]:
    """Returns, for each value of X + Z in rising order, the probabilities of the values that add up to it."""
    if len(x) != len(p) or len(z) != len(q):
        raise ArithmeticError("each value needs one probability")
    pairs: dict[float, list[tuple[float, float]]] = {}
    for x_i, p_i in zip(x, p, strict=True):
        for z_j, q_j in zip(z, q, strict=True):
            # 0.1 + 0.2 and 0.3 + 0 are the same sum.
            pairs.setdefault(round(x_i + z_j, 12), []).append((p_i, q_j))
    return dict(sorted(pairs.items()))


def last_by_remainder(pmf: Sequence[float]) -> list[float]:
    """Returns `pmf` with its last cell as one minus the others at three digits.

    The cell stays as it is if too little of it would survive that.
    """
    remainder = 1 - fsum(float(f"{cell:.3g}") for cell in pmf[:-1])
    survives = abs(remainder - pmf[-1]) < _LARGEST_REMAINDER_ERROR * pmf[-1]
    return [*pmf[:-1], remainder if survives else pmf[-1]]


def count_chart(pmf: Sequence[float], lang: Lang) -> Figure:
    return bar_chart(range(len(pmf)), pmf, x="$k$", y=r"$\mathrm{P}[X = k]$", lang=lang, height=80)


BY_SQUARES = Text(
    "die Rechnung über die Quadrate der Werte (Verschiebungssatz).", "the shortcut over the squares of the values."
)
