"""Which roundings pass, and what is said of those that do not."""

import pytest

from tests.support.judging import cases, outcome, target
from tvex.kinds.base import Mistake, Tolerance
from tvex.kinds.interval import Interval
from tvex.kinds.number import Number, Probability
from tvex.kinds.table import Table
from tvex.numeric.precision import real
from tvex.text import Text

HALF = Tolerance(absolute=0.5, strict=True)
TABLES = [
    (
        Number(),
        target(2.46),
        {
            "correct": "2,5 ¦ 2,46 ¦ 2,460 ¦ 2,470 ¦ 5/2 ¦ 5,0/2 ¦ 250 % ¦ 250e-2 ¦ 2,50 ≈ 2,5",
            "wrong": "2,50 ¦ 2.50 ¦ 2,500 ¦ 250,0 % ¦ 25,0e-1 ¦ x = 5/2 = 2,50 ¦ ca. 2,50",
            "too-few-digits": "2",
        },
    ),
    (
        Number(),
        target(2460.0),
        {
            "correct": "2500 ¦ 2.500 ¦ 2,5e3 ¦ 250e1 ¦ 2,5 Tausend ¦ 2.500 Stück",
            "wrong": "2500,0 ¦ 2.500,0 ¦ 2,50e3 ¦ 2,500e3 ¦ 2,50*10^3 ¦ 2,50 Tausend",
            "ambiguous": "2,500",
        },
    ),
    (Number(), target(1.049), {"correct": "1 ¦ 1,0", "wrong": "1,00"}),
    (Number(), target(30.54, "h"), {"correct": "1,3 d ¦ 31 h", "wrong": "1,30 d ¦ 31,0 h"}),
    (Number(rounded_up=True), target(4.3), {"correct": "5,00"}),
    (
        Probability(),
        target(0.9985),
        {
            "correct": "0,999 ¦ 1-1e-3 ¦ 0,99850 ¦ 1-1,50e-3 ¦ 99,9 %",
            "distance-from-one": "0,9990 ¦ 1-1,0e-3 ¦ 99,90 % ¦ 100 % - 0,10 % ¦ 1,000 ¦ 0,99",
            "too-few-digits": "1 ¦ 1,00 ¦ 100 %",
        },
    ),
    (Probability(), target(0.92), {"distance-from-one": "1", "too-few-digits": "0,9"}),
    (Probability(), target(0.246), {"percent-sign": "25 ¦ 24,60", "wrong": "25,0"}),
    (Probability(), target(1 - real("1e-49")), {"correct": "1"}),
    (
        Table(Number()),
        target([2.46, 13.6]),
        {"correct": "2,5; 14", "some-cells": "2,50; 14 ¦ 2,5; 14,0"},
    ),
    (Number(), target(2549.0, tolerance=HALF), {"correct": "2549 ¦ 2548,5", "wrong": "2548,4"}),
    (Number(), target(2549.0, tolerance=HALF), {"too-few-digits": "2500 ¦ 2550 ¦ 2,5e3"}),
    (Number(), target(2549.0, "s", tolerance=HALF), {"correct": "0,7081 h", "wrong": "0,71 h"}),
    (
        Number(),
        target(2549.0, ways=[2551.0], tolerance=HALF),
        {"correct": "2551,4", "wrong": "2552 ¦ 2600"},
    ),
    # A way at the limit of 5 % is still rounded as the sheet says.
    (Number(), target(100.6, ways=[105.6]), {"correct": "105,6 ¦ 106", "wrong": "105,8"}),
    (
        Interval(),
        target([1688.2, 1811.8]),
        {
            "correct": """[1690; 1810] ¦ [1,69e3; 1,81e3] ¦ [1688; 1810] ¦ 1750 ± 61,8 ¦ 1750 ± 62
                [1688,0; 1812,0] ¦ 1750,0 ± 61,80""",
            "wrong": """[1700; 1800] ¦ [1690,0; 1810,0] ¦ [1,690e3; 1,810e3] ¦ 1750 ± 60,0
                [1680; 1820] ¦ [1691; 1809] ¦ [16,90; 18,10]*10^2""",
            "wrong-upper-end": "[1690; 1820]",
        },
    ),
    (Interval(), target([976.7, 1023.3]), {"wrong": "[977,0; 1023,0] ¦ 1000 ± 23,0"}),
    (Interval(), target([1.2, 12.3]), {"correct": "[1,20; 12,3]"}),
    (Interval(), target([1211.24, 1257.76]), {"correct": "1230 ± 23,3 ¦ 1230 ± 23,26"}),
    # Three digits say nothing of these ranges.
    (Interval(), target([1001.2, 1003.4]), {"wrong": "[1000; 1000]", "correct": "[1001; 1003]"}),
    (Interval(), target([1004.0, 1006.0]), {"wrong": "[1000; 1010]"}),
    (Interval(), target([1688.2, 1811.8], tolerance=HALF), {"wrong": "[1690; 1810]"}),
]


@pytest.mark.parametrize(
    ("kind", "goal", "typed", "expected"),
    [
        pytest.param(kind, goal, typed, expected, id=typed)
        for kind, goal, table in TABLES
        for typed, expected in cases(table)
    ],
)
def test_rounding(kind, goal, typed, expected):
    judgement = kind.judge(typed, goal, "de")
    assert outcome(judgement, expected) == expected, judgement


@pytest.mark.parametrize(
    ("goal", "typed", "reason"),
    [
        (target(13.6), "13", "wrong"),
        (target(13.6), "10", "too-few-digits"),
        (target(13.6), "10,0", "wrong"),
        (target(9.4), "10", "wrong"),
        (target(0.444), "0,40", "wrong"),
        (target(0.003), "0,00", "too-few-digits"),
        (target(0.003), "0,000", "wrong"),
        (target(0.3), "0", "wrong"),
        (target(2.46), "-2,50", "wrong"),
        (target(2.46), "25,0", "wrong"),
        (target(2549.0, tolerance=HALF), "-2540", "wrong"),
        (target(2549.0, tolerance=HALF), "-2549", "sign"),
        (target(2549.0, tolerance=HALF), "254", "wrong"),
        (target(2549.0, tolerance=HALF), "254,9", "power-of-ten"),
    ],
)
def test_a_diagnosis_is_true(goal, typed, reason):
    assert Number().judge(typed, goal, "de").reason == reason


def test_advice_on_rounding_fits_the_answer():
    def message(kind, typed, goal):
        return kind.judge(typed, goal, "en").message

    assert "at least 4" in message(Number(), "2550", target(2549.0, tolerance=HALF))
    assert "distance from one" in message(Probability(), "0.999", target(0.99923))
    assert "rounded" in message(Interval(), "1000 ± 20", target([976.7, 1023.3]))
    assert "round" not in message(Interval(), "1000 ± 46.6", target([976.7, 1023.3]))


def test_a_named_mistake_is_rounded_like_the_key():
    goal = target(7.0, mistakes=(Mistake(real(2.46), Text("!", "!")),))
    assert [Number().judge(t, goal, "de").verdict for t in ("2,5", "2,50")] == ["partial", "wrong"]


def test_a_spelled_key_claims_no_false_zero():
    assert Number().spell(real("12.34523"), "de") == "12,3452"
    assert Number().spell(real("12.345"), "de") == "12,3450"
