import pytest
import sympy
from sympy import Rational, cos, log, pi, sin

from tests.support.judging import cases, outcome, target
from tvex.kinds.base import Target
from tvex.kinds.domains import RealLine
from tvex.kinds.formula import Formula
from tvex.kinds.number import Number

x = sympy.Symbol("x")
LINE = Formula(x=RealLine())
TABLES = [
    (
        LINE,
        Target(sin(x / 2)),
        {"correct": r"sin ½x ¦ sin½x ¦ \sin \frac{1}{2} x", "review": "sin 1/2 x ¦ sin ½·x"},
    ),
    (LINE, Target(sin(x / 2) ** 2 * cos(x)), {"correct": "sin² ½x cos x"}),
    (LINE, Target(sin(Rational(1, 2)) * x), {"correct": "sin(1/2)*x", "review": "sin ½x"}),
    (LINE, Target(sin(pi * x / 3)), {"review": r"\sin\frac{\pi}{3}x ¦ sin π/3 x ¦ sin πx/3"}),
    (LINE, Target(log(x / 2)), {"review": "ln ½x"}),
    (LINE, Target(x / 2), {"correct": "cos(π/3)x ¦ x cos π/3 ¦ cos π/3 x"}),
    (
        LINE,
        Target(5 * sin(100 * pi * x + pi / 6)),
        {
            "correct": r"5 sin(100π x+30°) ¦ 5\cos(100\pi x - 60^\circ)",
            "wrong": "5 sin(100πx - 30°) ¦ 5 sin(100πx + 30)",
        },
    ),
    (LINE, Target(sin(pi * (x + 30) / 180)), {"review": "sin(x + 30°)"}),
    (LINE, Target(180 - 2 * x), {"review": "180° - 2x"}),
    (
        Number(),
        target(3**0.5),
        {
            "correct": r"""2 sin π/3 ¦ 2 sin 2π/3 ¦ 2 sin 2*pi/3 ¦ 2 cos -π/6 ¦ 2 sin 1/3 π
                2 sin ⅓π ¦ 2\sin\frac{1}{3}\pi ¦ sin π/3 / cos π/3 ¦ sin π/3 + cos π/6""",
            "wrong": "2 cos π/3",
        },
    ),
]


@pytest.mark.parametrize(("kind", "goal", "table"), TABLES)
def test_typings(kind, goal, table):
    found = [(t, outcome(kind.judge(t, goal, "de"), expected)) for t, expected in cases(table)]
    assert found == cases(table)


def test_the_other_reading_is_shown_in_the_sheets_notation():
    assert "also as 3.142" in Number(significant=4).judge("3,142", target(3.14159), "en").message
