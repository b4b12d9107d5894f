from collections.abc import Callable
from functools import partial

from tvex.authoring import Exercise, Probability, Text, one_of, steps

from ..formulas.probabilities import counted_cases

ex = Exercise(de="Zwei Würfel", en="Two dice")

sides = ex.given("sides", one_of(6, 8, 10, 12, 20), course=6, tex="n", de="Seiten je Würfel", en="faces of each die")
ex.given("s", lambda sides: steps(sides - 2, 2 * sides - 3), course=8, tex="")
ex.given("a", lambda sides: steps(1, sides), course=5, tex="")
ex.given("b", lambda sides: steps(3, sides), course=5, tex="")
ex.given("m", lambda sides: steps(2, min(sides, 10)), course=3, de="Teiler", en="divisor")
ex.story(
    de="Zwei faire Würfel mit den Augenzahlen 1 bis {sides} werden unabhängig voneinander geworfen. Der erste zeigt "
    "$X$, der zweite $Y$. Bestimmen Sie die Wahrscheinlichkeit jedes Ereignisses.",
    en="Two fair dice with the faces 1 to {sides} are rolled independently. The first shows $X$, the second $Y$. Find "
    "the probability of each event.",
)
ex.explain(
    de="Alle $n^2$ Paare $(X, Y)$ sind gleich wahrscheinlich. Es genügt also, die günstigen zu zählen: für jedes $X$ "
    "die passenden $Y$.",
    en="All $n^2$ pairs $(X, Y)$ are equally likely. So it is enough to count the favourable ones: for each $X$, the "
    "$Y$ that fit.",
)
faces = ex.step("faces", lambda sides: list(range(1, sides + 1)), tex="", de="$X$", en="$X$")
BOUND_EXCLUDED = Text(
    "Die Ungleichung ist streng; Gleichheit zählt nicht mit.", "The inequality is strict; equality does not count."
)


def fitting(faces: list[int], holds: Callable[[int, int], bool]) -> list[int]:
    return [sum(holds(x, y) for y in faces) for x in faces]


def share(faces: list[int], holds: Callable[[int, int], bool]) -> float:
    return sum(fitting(faces, holds)) / len(faces) ** 2


def with_a_multiple(faces: list[int], m: int) -> float:
    if all(m % factor for factor in range(2, m)):
        raise ValueError("for a prime this is no mistake")
    return share(faces, lambda x, y: x % m == 0 or y % m == 0)


row = partial(ex.step, tex="", de="passende $Y$", en="fitting $Y$")
count = partial(ex.step, tex="c", de="Anzahl günstiger Paare", en="number of favourable pairs")
ask = partial(ex.answer, kind=Probability())

with ex.part(de="$X + Y > \\val{s}$", en="$X + Y > \\val{s}$"):
    ex.table(row("above", lambda faces, s: fitting(faces, lambda x, y: x + y > s)), over=faces)
    c = count("c_sum", lambda above: sum(above))
    p = ask(
        "p_sum",
        counted_cases(favourable=c, possible=sides**2),
        tex="p_1",
        de="Wahrscheinlichkeit in a)",
        en="probability in a)",
    )
    ex.mistake(p, lambda faces, s: share(faces, lambda x, y: x + y >= s), de=BOUND_EXCLUDED.de, en=BOUND_EXCLUDED.en)

with ex.part(de="$X > Y$", en="$X > Y$"):
    ex.explain(
        de="In $n$ Paaren ist $X = Y$. Von den übrigen ist aus Symmetriegründen die Hälfte günstig.",
        en="In $n$ pairs, $X = Y$. By symmetry, half of the others are favourable.",
    )
    c = count("c_greater", (sides**2 - sides) / 2)
    p = ask(
        "p_greater",
        counted_cases(favourable=c, possible=sides**2),
        tex="p_2",
        de="Wahrscheinlichkeit in b)",
        en="probability in b)",
    )
    ex.mistake(p, (c + sides) / sides**2, de=BOUND_EXCLUDED.de, en=BOUND_EXCLUDED.en)
    ex.mistake(p, lambda: 0.5, credit=0, de="Auch $X = Y$ ist möglich.", en="$X = Y$ is possible too.")

with ex.part(de="$X = \\val{a}$ und $Y < \\val{b}$", en="$X = \\val{a}$ and $Y < \\val{b}$"):
    ex.explain(
        de="$X$ liegt fest; es zählen die Augenzahlen unter {b}.",
        en="$X$ is fixed; what counts are the faces below {b}.",
    )
    c = count("c_both", lambda faces, a, b: sum(fitting(faces, lambda x, y: x == a and y < b)))
    p = ask(
        "p_both",
        counted_cases(favourable=c, possible=sides**2),
        tex="p_3",
        de="Wahrscheinlichkeit in c)",
        en="probability in c)",
    )
    ex.mistake(
        p, lambda faces, a, b: share(faces, lambda x, y: x == a and y <= b), de=BOUND_EXCLUDED.de, en=BOUND_EXCLUDED.en
    )

with ex.part(de="$X \\cdot Y$ ist durch {m} teilbar.", en="$X \\cdot Y$ is divisible by {m}."):
    ex.table(row("divisible", lambda faces, m: fitting(faces, lambda x, y: x * y % m == 0)), over=faces)
    c = count("c_divisible", lambda divisible: sum(divisible))
    p = ask(
        "p_divisible",
        counted_cases(favourable=c, possible=sides**2),
        tex="p_4",
        de="Wahrscheinlichkeit in d)",
        en="probability in d)",
    )
    ex.mistake(
        p,
        lambda sides, m: 2 * (sides // m) / sides,
        de="Das zählt Paare doppelt, in denen beide Augenzahlen Vielfache von $m$ sind.",
        en="That counts the pairs twice in which both faces are multiples of $m$.",
    )
    ex.mistake(
        p,
        with_a_multiple,
        de="Die Faktoren von $m$ können sich auch auf beide Würfel verteilen.",
        en="The factors of $m$ may also be spread over both dice.",
    )
    ex.explain(
        de="In einer langen Versuchsreihe nähert sich die relative Häufigkeit des Ereignisses diesem Wert.",
        en="In a long series of rolls, the relative frequency of the event approaches this value.",
    )
