import pytest

from tests.support.discrete import cases, judge, outcome
from tvex.kinds.base import Mistake
from tvex.kinds.patterns import MAX_FREE_BITS, Patterns
from tvex.text import Text

FAILS = Text("Der Fehler bleibt verborgen.", "The fault stays hidden.")


def stuck_open(patterns):
    """The gate is not (x1 or x2 x3 or x4 x5), with the p-transistor of x5 cut."""
    first, second = patterns
    pulls_low = first[4] == "1" or first[2:4] == "11" or first[:2] == "11"
    raises = second[:2] == "01" and second[2:4] != "11" and second[4] == "0"
    return None if pulls_low and raises else FAILS


PAIR = Patterns(5, 2, stuck_open, variables=("x5", "x4", "x3", "x2", "x1"))
VECTOR = Patterns(
    3, 1, lambda bits: None if bits[0][:2] == "10" else FAILS, variables=("x1", "x2", "x3")
)

PAIRS = {
    "correct": ["****1; 010*0", "00110; 01000", "----1, 010-0", "XXXX1 010x0", "00110 -> 01000",
                "(00110, 01000)", "00110\r01000", "0 0 1 1 0; 0 1 0 0 0", "00110 - 01000",
                "(0,0,1,1,0), (0,1,0,0,0)", "1. 00110 2. 01000", "T1: 00110, T2: 01000",
                "00110 und dann 01000", "0b00110; 0b01000", "x1=1; x5=0, x4=1, x3=0, x1=0",
                "x1 = 00110, x2 = 01000", ["00110", "01000"]],
    "wrong": ["010*0; ****1", "****1; 01**0", "*****; *****"],
    "review": ["00110", "0011; 001000", "00110; 01000; 01010", "T2: 01000, T1: 00110",
               "00120; 01000", "0011001000", "x1=1, x1=0, x4=1"],
}  # fmt: skip
VECTORS = {
    "correct": ["101", "10*", "(1, 0, 1)", "x = 100", "x1=1, x2=0", "x2 = 0; x3 = 1; x1 = 1",
                "x_1=1 x₂=0 x3=x", "x1=x3=1, x2=0", "(x3, x2, x1) = (0, 0, 1)", "x3x2x1 = 001",
                "z. B. 101", "x1: 1 und x2: 0"],
    "wrong": ["001", "1**", "x1=1", "x3x2x1 = 100"],
    "review": ["10", "1010", "100, 101", "100 oder 101", "x1=1, x4=0", "x1=1, x2=0, x1=0", "5"],
}  # fmt: skip


@pytest.mark.parametrize(("typed", "expected"), cases(PAIRS))
def test_pair(typed, expected):
    assert outcome(PAIR, ["****1", "010*0"], typed) == expected


@pytest.mark.parametrize(("typed", "expected"), cases(VECTORS))
def test_vector(typed, expected):
    assert outcome(VECTOR, "100", typed) == expected


def test_the_message_shows_the_failing_filling():
    found = judge(PAIR, ["****1", "010*0"], "****1; 01--0")
    assert "00001; 01110 fails: The fault stays hidden." in found.message
    assert found.value == ["****1", "01**0"]


def test_free_bits_of_a_named_mistake_cover_any_bit():
    swapped = Mistake(["010*0", "****1"], Text("Vertauscht.", "Swapped."))
    found = judge(PAIR, ["****1", "010*0"], "01000; 00001", mistakes=(swapped,))
    assert found.message == "Swapped."


def test_too_many_free_bits_are_refuted_by_a_sample_or_left_to_a_person():
    calls = []
    assert outcome(Patterns(8, 2, calls.append), ["0" * 8] * 2, "********; ********") == "review"
    assert len(calls) <= 2**MAX_FREE_BITS
    picky = Patterns(8, 2, lambda bits: FAILS if bits[0][0] == "1" else None)
    assert outcome(picky, ["0" * 8] * 2, "********; ********") == "wrong"
