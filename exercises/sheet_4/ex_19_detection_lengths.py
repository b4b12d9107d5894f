from math import log

from tvex.authoring import Exercise, Figure, Lang, Rng, Text, Tolerance, Whole, item
from tvex.figures import Axis, Curve, Points, fitted_line, plot

from ..formulas.faults import fault_decline

ex = Exercise(de="Verteilung der Nachweislängen", en="Distribution of detection lengths")

COURSE_LENGTHS = [
    10, 11, 13, 15, 17, 18, 21, 24, 29, 31, 33, 37, 40, 52, 67, 70, 83, 110, 185, 217, 290, 420, 850, 1730,
]  # fmt: skip
ROUND_COUNTS = [digit * 10**power for power in range(1, 6) for digit in (1, 2, 3, 4, 5, 6, 8)]


def pareto_lengths(rng: Rng) -> list[int]:
    """Draws one length from each slice of the distribution, so that the points stay near a line."""
    count, shortest, shape = rng.integer(20, 36), rng.integer(8, 30), 0.4 + 0.45 * rng.uniform()
    shares = ((max(rank, 0.4) + 0.6 * rng.uniform() - 0.1) / count for rank in range(count))
    return sorted(round(shortest * share ** (-1 / shape)) for share in shares)


def left_after(lengths: list[int], tests: list[int]) -> list[int]:
    return [sum(length > count for length in lengths) for count in tests]


def two_counts(rng: Rng, lengths: list[int]) -> list[int]:
    """Draws two counts, one early and one late on the curve, and neither equal to a length."""
    free = [count for count in ROUND_COUNTS if count not in lengths]
    left = dict(zip(free, left_after(lengths, free), strict=True))
    early = [count for count in free if 0.6 * len(lengths) <= left[count] < len(lengths)]
    late = [count for count in free if 2 <= left[count] <= len(lengths) / 3]
    return [rng.choice(early or free[:1]), rng.choice(late or free[-1:])]


def fitted_shape(lengths: list[int]) -> float:
    line = fitted_line(lengths, left_after(lengths, lengths))
    return log(line.y[0] / line.y[1]) / log(line.x[1] / line.x[0])


lengths = ex.given("lengths", pareto_lengths, course=COURSE_LENGTHS, tex="L", de="Nachweislänge", en="detection length")
N = ex.given("N", two_counts, course=[20, 600], de="Testanzahl", en="number of tests")
ex.story(
    de="Eine Fehlersimulation hält für jeden Modellfehler $i$ seine Nachweislänge fest: die Nummer des Zufallstests, "
    "der ihn als erster nachweist.",
    en="For each modelled fault $i$, a fault simulation records its detection length: the number of the first random "
    "test that detects it.",
)
ex.table(lengths)

with ex.part(
    de="Wie viele Fehler sind nach $N$ Tests noch nicht nachgewiesen?",
    en="How many faults are still undetected after $N$ tests?",
):
    ex.explain(
        de="Abzuzählen sind die Fehler, deren Nachweislänge größer als $N$ ist.",
        en="We count the faults whose detection length is greater than $N$.",
    )
    F = ex.answer(
        "undetected",
        lambda lengths, N: left_after(lengths, N),
        kind=Whole(),
        over=N,
        points=2,
        tex="F",
        de="nicht nachgewiesene Fehler",
        en="undetected faults",
    )
    ex.mistake(
        F,
        lambda lengths, undetected: [len(lengths) - left for left in undetected],
        de="Das sind die schon nachgewiesenen Fehler; gefragt ist der Rest.",
        en="Those are the faults already detected; the rest is asked for.",
    )


def decline(lengths: list[int], N: list[int], undetected: list[int], lang: Lang) -> Figure:
    tests = sorted(set(lengths))
    left = left_after(lengths, tests)
    # A logarithmic axis has no zero, so the last step stays level until the last fault is found.
    steps = Curve(
        tests,
        [count or min(filter(None, left), default=1) for count in left],
        Text("Simulation", "simulation"),
        steps=True,
    )
    line = [fitted_line(tests, left, Text("Ausgleichsgerade", "fitted line"))] if len(tests) > 2 else []
    return plot(steps, *line, Points(N, undetected, "a)"), x=Axis("$N$", log=True), y=Axis("$F$", log=True), lang=lang)


with ex.part(
    de="Die Anzahl $F$ fällt etwa proportional zu $N^{-K}$. Schätzen Sie den Formfaktor aus den beiden Punkten von a).",
    en="The number $F$ falls roughly in proportion to $N^{-K}$. Estimate the shape factor from the two points of a).",
):
    ex.explain(
        de="Auf doppelt logarithmischen Achsen ist ein solches Potenzgesetz eine Gerade mit der Steigung $-K$.",
        en="On log-log axes, such a power law is a straight line of slope $-K$.",
    )
    ex.work(decline)
    K = ex.answer(
        "K",
        fault_decline.solved_for("K", mu1=item(F, 0), mu2=item(F, 1), N1=item(N, 0), N2=item(N, 1)),
        points=1.5,
        tolerance=Tolerance(relative=0.05),  # for a line drawn by hand
    )
    ex.require(K > 0.3, K < 0.9)
    ex.way(
        K,
        fitted_shape,
        de="eine Ausgleichsgerade durch alle Punkte, auch von Hand, mit bis zu 5 % Abweichung.",
        en="a line fitted to all points, also by hand, up to 5 % off.",
    )
    ex.explain(
        de="Die Nachweislängen sind also annähernd Pareto-verteilt: Die meisten Fehler zeigen sich früh, einige "
        "wenige erst sehr spät.",
        en="So the detection lengths roughly follow a Pareto distribution: most faults show early, and a few very "
        "late.",
    )
