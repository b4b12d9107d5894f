import pytest

from tests.support import mathematical_answers
from tests.support.judging import target
from tests.support.numeric_answers import QUESTIONS, assert_gets_a_verdict
from tvex.kinds.number import Number
from tvex.reading import limits


@pytest.mark.parametrize(
    ("within", "beyond"),
    [
        ("1" * limits.MAX_LENGTH, "1" * (limits.MAX_LENGTH + 1)),
        ("(" * 20 + "2" + ")" * 20, "(" * 21 + "2" + ")" * 21),
        ("-" * (limits.MAX_TOKENS - 1) + "2", "-" * limits.MAX_TOKENS + "2"),
        ("√" * limits.MAX_CALLS + "2", "√" * (limits.MAX_CALLS + 1) + "2"),
        ("2=" * (limits.MAX_LINKS - 1) + "2", "2=" * limits.MAX_LINKS + "2"),
        ("3000!", "3001!"),
        ("1e10000", "1e10001"),
        ("10^-10000", "10^-10100"),
        ("(1-1e-12)^1e12", "(1-1e-12)^1e18"),
    ],
    ids=lambda text: text[:12],
)
def test_each_limit(within, beyond):
    assert Number().judge(within, target(7), "de").verdict == "wrong"
    assert Number().judge(beyond, target(7), "de").reason == "over-limit"


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("piece", ["9^", "1-", "(", "1,", "h/", "ein", r"\frac1", "!", "½", "\0"])
def test_long_repetitions_get_a_verdict(question, piece):
    for count in (30, 99, 10**5):
        assert_gets_a_verdict(question, piece * count + "1", "de")


@pytest.mark.parametrize("question", mathematical_answers.QUESTIONS)
def test_long_repetitions_get_a_verdict_from_the_further_kinds(question):
    for piece in ("9^", "(", "1,", "1±", "x<", "|", "j", r"\frac1", "\0"):
        for count in (30, 10**5):
            assert_gets_a_verdict(question, piece * count + "1", "de")


@pytest.mark.parametrize("typed", [" ,4^7! 45 ,4^7! 4^7", "4^7!; 4^7!", "1.7e308(1+j); 1; 2"])
def test_numbers_beyond_floats_get_a_verdict(typed):
    for question in mathematical_answers.QUESTIONS:
        assert_gets_a_verdict(question, typed, "en")
