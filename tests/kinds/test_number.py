import pytest

from tests.support.judging import outcome, target
from tvex.kinds.base import Mistake, Tolerance
from tvex.kinds.number import Number, Probability
from tvex.numeric.precision import real
from tvex.text import Text

ADVICE = Text("Das ist die Varianz.", "That is the variance.")


@pytest.mark.parametrize(
    ("kind", "goal", "right", "wrong"),
    [
        (Number(), target(200.0), "198 202 2e2", "197,9 202,1"),
        (Number(), target(1.049), "1 1,0 1,05 1,04", "1,1 1,02"),
        (Number(), target(0.125), "0,13 0,12", "0,1 0,127"),
        (Number(), target(-14.7), "-15 -14,6", "15 -14"),
        (Number(), target(0), "0 0,0 -0 0,1+0,2-0,3", "1e-30"),
        (Number(), target(3e-10), "3e-10", "0 3e-9"),
        (Number(), target(0.99967), "1 0,995", "0,98"),
        (Number(rounded_up=True), target(4.3), "4,3 5", "4 4,7 6"),
        (Number(rounded_up=True), target(4.0), "4", "5"),
        (Probability(), target(1 - 1 / 3000), "1-3,33e-4 0,99967 99,97%", "1 0,9996 0,999 0,99968"),
        (Probability(), target("0.999999999999008"), "1-1e-12 1-9,9e-13", "1 1-9e-13"),
        (Probability(), target(0.9), "0,9 0,905", "0,92"),
        (Probability(), target(0.954), "0,95 0,9544", "0,96 0,955 1"),
        (Probability(), target(0.9985), "0,999 0,998", "1"),
        (Probability(), target(1.0), "1 100%", "0,999999"),
        (Probability(), target(999667.0, "dpm"), "999700 99,97%", "999000 1000000"),
        (Number(), target(100.0, ways=[103.24]), "102 103 103,7 99", "104 98,5"),
        (Number(), target(100.0, ways=[120.0]), "105", "105,1 120"),
        (Number(), target(12.2, ways=[12.6]), "12 12,4 13/1,04", "13 12,8"),
        (Number(), target(22.2, ways=[22.6]), "22 23", "22,8"),
        (Probability(), target(0.999, ways=[0.99897]), "0,99898", "0,9989 0,998"),
        (Number(), target(12.34, tolerance=Tolerance(absolute=0.5)), "11,84 12,84", "12,9 13"),
        (Number(), target(12.34, tolerance=Tolerance(relative=0.001)), "12 12,3 12,35", "12,4"),
        (Number(), target(12.344, tolerance=Tolerance(digits=4)), "12,34 12,336", "12,3 12,35"),
    ],
)
def test_tolerance(kind, goal, right, wrong):
    for typed in right.split():
        judgement = kind.judge(typed, goal, "de")
        assert judgement.verdict == "correct", typed
        assert kind.accepts(judgement.value, goal)
        assert any(low <= judgement.value <= high for low, high in kind.bands(goal))
    for typed in wrong.split():
        judgement = kind.judge(typed, goal, "de")
        assert judgement.verdict == "wrong", typed
        assert not any(low <= judgement.value <= high for low, high in kind.bands(goal))


def test_a_rounding_counts_in_the_unit_that_it_was_typed_in():
    goal = target(30.54, "h")
    assert Number().judge("1,3 d", goal, "de").verdict == "correct"
    assert Number().judge("31,2 h", goal, "de").verdict == "wrong"


@pytest.mark.parametrize(
    ("typed", "expected", "credit"),
    [
        ("3 mm", "partial", 0.5),
        ("0,3 cm", "partial", 0.5),
        ("9", "wrong", 0),
        ("3.000", "review", 0),
    ],
)
def test_named_mistakes(typed, expected, credit):
    mistakes = (Mistake(real(3), ADVICE), Mistake(real(9), ADVICE, credit=0))
    judgement = Number().judge(typed, target(1.732, "mm", mistakes=mistakes), "de")
    assert (outcome(judgement, expected), judgement.credit) == (expected, credit)
    assert (judgement.message == ADVICE.de) == (expected != "review")


@pytest.mark.parametrize(
    ("kind", "typed", "unit", "value"),
    [
        (Number(), "90 min", "h", 1.5),
        (Number(), "90 kg", "h", None),
        (Number(), "vielleicht", "h", None),
        (Probability(), "25", "", 0.25),
        (Probability(), "30 %", "", 0.3),
    ],
)
def test_value_for_follow_through(kind, typed, unit, value):
    found = kind.judge(typed, target(0.25, unit), "de").value
    assert found is None if value is None else float(found) == pytest.approx(value)


def test_only_a_probability_can_lack_its_percent_sign():
    assert Number().judge("25", target(0.25), "de").reason == "power-of-ten"
    assert Probability().judge("3e-8", target(3e-10), "de").reason == "power-of-ten"


def test_a_fair_rounding_is_no_wrong_example():
    assert Probability().wrong_examples(target(1 - real(2) / 1100), "en") == ["0.9983636"]


def test_possible_values():
    assert [Probability().is_possible(p) for p in (0, 1, 1.2, -0.1, None)] == [1, 1, 0, 0, 0]
    assert not Number().is_possible(float("inf"))
