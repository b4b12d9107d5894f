from itertools import permutations
from statistics import mean

import pytest

from tests.support.discrete import cases, judge, outcome, texts
from tvex.kinds.matching import Matching, Ordering

OPTIONS = texts("plan", "build", "test", "ship")
MATCHING = Matching(texts("P", "Q", "R"), OPTIONS)

PAIRS = {
    "correct": [["c", "a", "b"], ["C)", " (a)", "build"], ["c a b", "", ""], "c a b", "cab",
                "c, a, b", "1c 2a 3b", "3-b, 1-c, 2-a", "1) c\n2) a\n3) b", "1→c; 2→a; 3→b",
                "a2 b3 c1", "c → a → b", "test, plan, build", ["c a b"]],
    0.67: [["c", "a", ""], ["c", "a", "d"], "1c 3b", "c, -, b", "c ? b"],
    0.33: [["c", "", ""], "ccc"],
    "wrong": ["a b c"],
    "review": ["c a", "c a b d", "c a z", "1c 1a 3b", "1c 2a 4b", ["c", "a, d", "b"],
               ["c", "a", "3"], "siehe Blatt", "3 1 2"],
    "blank": [["", " ", ""], ""],
}  # fmt: skip
ORDER = {
    "correct": [["c", "a", "d", "b"], "cadb", "c -> a -> d -> b", "c < a < d < b", "c-a-d-b",
                "1. c 2. a 3. d 4. b", "c, dann a, dann d, dann b"],
    0.5: ["a d b c", "a c d b", ["c", "a", "d", ""]],
    "wrong": ["b d a c", "a a a a", "b -> d -> a -> c"],
    "review": ["b > d > a > c", "c a d", "cadbcadb"],
}  # fmt: skip


@pytest.mark.parametrize(("typed", "expected"), cases(PAIRS))
def test_matching(typed, expected):
    assert outcome(MATCHING, ["c", "a", "b"], typed) == expected


@pytest.mark.parametrize(("typed", "expected"), cases(ORDER))
def test_ordering(typed, expected):
    assert outcome(Ordering(OPTIONS), ["c", "a", "d", "b"], typed) == expected


def test_the_message_names_the_wrong_pairs():
    found = judge(MATCHING, ["c", "a", "b"], ["c", "", "d"])
    assert found.message.endswith("no. 2, 3.")
    assert (found.read_as, found.value) == ("1 c, 2 ?, 3 d", None)


@pytest.mark.parametrize("letters", ["abcd", "abcde"])
def test_a_random_order_earns_less_than_a_quarter(letters):
    kind = Ordering(texts(*(letter * 3 for letter in letters)))
    assert mean(judge(kind, list(letters), order).credit for order in permutations(letters)) < 0.25
