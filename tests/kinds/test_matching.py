from itertools import combinations, permutations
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
    assert found.message == (
        "Matched correctly: 1 of 3. (d) “ship” does not go with no. 3 “R”. Left open: no. 2 “Q”."
    )
    assert (found.read_as, found.value) == ("1 c, 2 ?, 3 d", None)


@pytest.mark.parametrize(
    ("typed", "faults"),
    [
        ("a d b c", "Zu verschieben: (c) „test“."),
        ("b a d c", "Zu verschieben: (b) „build“, (c) „test“."),
        (["c", "a", "", "b"], "Nicht genannt: (d) „ship“."),
        ("c a a b", "Nicht genannt: (d) „ship“. Mehrfach genannt: (a) „plan“."),
    ],
)
def test_the_message_names_the_items_that_are_out_of_place(typed, faults):
    found = judge(Ordering(OPTIONS), ["c", "a", "d", "b"], typed, "de")
    assert found.message == f"Die Reihenfolge stimmt nicht. {faults}"


def test_the_items_that_are_not_named_are_in_order_and_as_many_as_can_be():
    kind = Ordering(texts(*(letter * 3 for letter in "abcde")))
    for order in permutations("abcde"):
        message = judge(kind, list("abcde"), order).message
        staying = [letter for letter in order if f"({letter})" not in message]
        assert staying == sorted(staying)
        assert all(list(more) != sorted(more) for more in combinations(order, len(staying) + 1))


@pytest.mark.parametrize(
    ("typed", "reason", "start"),
    [
        (["c", "a", "3"], "unreadable", "No. 3 “3”: The answer was not understood"),
        (["{0}", "a", "zz"], "unreadable", "No. 1 “{0}”, no. 3 “zz”: "),
        (["c", "a, d", "b"], "several-answers", "No. 2 “a, d”: There is more than one"),
        ("c z b", "unreadable", "No. 2 “z”: "),
        ("1c 1a 3b", "several-answers", "No. 1 “c, a”: "),
        ("1c 2a 4b", "unreadable", "No. 4 “b”: "),
        ("siehe Blatt", "unreadable", "The answer was not understood"),
    ],
)
def test_the_message_names_the_box_that_was_not_understood(typed, reason, start):
    found = judge(MATCHING, ["c", "a", "b"], typed)
    assert (found.reason, found.message[: len(start)]) == (reason, start)


@pytest.mark.parametrize("letters", ["abcd", "abcde"])
def test_a_random_order_earns_less_than_a_quarter(letters):
    kind = Ordering(texts(*(letter * 3 for letter in letters)))
    assert mean(judge(kind, list(letters), order).credit for order in permutations(letters)) < 0.25
