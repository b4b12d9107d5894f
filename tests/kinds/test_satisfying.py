import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.judging import cases, outcome
from tvex.authoring import Exercise, Satisfying, Text, Whole, steps
from tvex.kinds.base import Asked, Target
from tvex.marking.grader import grade

MISSED = Text("Der else-Zweig fehlt.", "The else branch is missed.")
TESTS = [(0, 0), (99, 1)]


def covers_both(tests):
    taken = {x > y for x, y in tests}
    return len(taken) / 2, "" if len(taken) == 2 else MISSED


BRANCHES = Satisfying(covers_both, "x", "y", most=4, whole=True)
PAIRS = {
    "correct": r"""
        (0, 0); (99, 1) ¦ (0,0);(99,1) ¦ (0; 0); (99; 1) ¦ (0,0), (99,1) ¦ (0|0) (99|1)
        (0,0)(99,1) ¦ {(0, 0), (99, 1)} ¦ [(0, 0), (99, 1)] ¦ [[0, 0], [99, 1]] ¦ 0, 0; 99, 1
        0,0; 99,1 ¦ 0 0; 99 1 ¦ 0 0, 99 1 ¦ T = {(0; 0); (99; 1)} ¦ (-5, -3) und (7, -2)
        x=0, y=0; x=99, y=1 ¦ y = 1, x = 99; x = 0, y = 0 ¦ x=0; y=0; x=99; y=1
        (x=0, y=0), (X=99, Y=1) ¦ (x, y) = (0, 0); (x, y) = (99, 1) ¦ f(0, 0); f(99, 1)
        Test 1: (0, 0); Test 2: (99, 1) ¦ t1 = (0, 0), t2 = (99, 1) ¦ 1) (0, 0); 2) (99, 1)
        (0, 0) -> 3; (99, 1) -> -1 ¦ \{(0, 0), (99, 1)\} ¦ (0, 0); (2^31 - 1, −1) ¦ (0, 0); (99, 1).
        z. B. (0, 0); (99, 1) ¦ (0, 0); (99, 1); ¦ x=0 y=0; x=99 y=1 ¦ (0, 0); (99, 1); (0, 0)
    """,
    "not-satisfied": "(0, 0) ¦ 0, 0 ¦ (0, 0); (1, 99) ¦ x = 1, y = 99; y = 0, x = 0 ¦ {(3, 3)}",
    "too-many-values": "(0, 0); (99, 1); (1, 1); (2, 2); (3, 3)",
    "review": """
        (0, 0); (99) ¦ (0, 0, 0); (99, 1, 1) ¦ 0; 0; 99 ¦ (0.5, 0); (99, 1) ¦ (0, 0) oder (99, 1)
        a=0, b=0; a=99, b=1 ¦ (y, x) = (0, 0); (y, x) = (1, 99) ¦ (0, 0); (99, 1 ¦ x > y
        (y=1, 99); (0, 0) ¦ (0, 0); (1/0, 1) ¦ (0, 0); (99 kg, 1) ¦ weiß nicht
    """,
    "over-limit": "(0, 0); (10^40, 1) ¦ (0, 0); (9^9^9, 1)",
}


@pytest.mark.parametrize("lang", ["de", "en"])
def test_typings_of_test_inputs(lang):
    typings = [*cases(PAIRS), ("1. 0, 0\n2. 99, 1", "correct"), ("0; 0\n99; 1", "correct")]
    found = [(t, outcome(BRANCHES.judge(t, Target(TESTS), lang), e)) for t, e in typings]
    assert found == typings


@pytest.mark.parametrize(
    ("typed", "lang", "expected"),
    [
        ("1,5; 2,5", "de", "correct"),
        ("1.5, 2.5", "en", "correct"),
        ("{3/2; 1/2 + 2}", "de", "correct"),
        ("1 3", "de", "correct"),
        ("150 cm; 2,5 m", "de", "correct"),
        ("1,3", "en", "correct"),
        ("1,3", "de", "ambiguous"),
        ("1,5; 2,5", "en", "ambiguous"),
        ("1.500; 2.500", "de", "ambiguous"),
        ("1,5; 2,6", "de", "wrong"),
        ("1,5 s; 2,5 s", "de", "review"),
    ],
)
def test_a_comma_that_may_be_either(typed, lang, expected):
    kind = Satisfying(lambda parts: len(parts) == 2 and sum(parts) == 4)
    assert outcome(kind.judge(typed, Target([1, 3], unit="m"), lang), expected) == expected


@pytest.mark.parametrize(
    ("key", "typed", "seen"),
    [
        (7, "n = 11", 11),
        (7, "2^5 - 1", 31),
        ((3, 4), "(1,5; 2)", (1.5, 2)),
        ((3, 4), "a = 5, b = 12", (5, 12)),
        ([1, 2], "x1 = 5, x2 = 6, x3 = 7", [5, 6, 7]),
        ([[1, 2]], "(5, 6)", [(5, 6)]),
    ],
)
def test_the_check_gets_the_keys_shape(key, typed, seen):
    found = Satisfying(lambda values: values == seen).judge(typed, Target(key), "de")
    assert (found.verdict, found.value) == ("correct", seen)


@pytest.mark.parametrize("typed", ["2->3, 3→4; 4 -> 7", "2-3, 3-4, 4-7", "{2→3 3→4 4→7}"])
def test_pairs_with_arrows(typed):
    edges = [(2, 3), (3, 4), (4, 7)]
    assert (
        Satisfying(lambda pairs: True, whole=True).judge(typed, Target(edges), "de").value == edges
    )


@pytest.mark.parametrize(
    ("key", "typed", "seen"),
    [
        (TESTS, "2-3, 3–4", [(2, 3), (3, 4)]),
        (TESTS, "(0/1) = 40; (2/1) = 7", [(0, 1), (2, 1)]),
        ([1, 2], "0/1; -1/0", [0, 1, -1, 0]),
        ([1, 2], "(9,10), (42,43)", [9, 10, 42, 43]),
        ([1, 2], "1-9; 10", None),
    ],
)
def test_signs_between_whole_numbers_are_not_calculated_silently(key, typed, seen):
    assert Satisfying(lambda _: True, whole=True).judge(typed, Target(key), "de").value == seen


def test_words_and_sequences():
    events = {"coin": [Text("Münze", "coin")], "a": [], "b": []}
    kind = Satisfying(lambda runs: True, words=events, sequences=True)
    typings = {
        "münze, a; b": [("coin", "a"), ("b",)],
        "(coin; a); (b)": [("coin", "a"), ("b",)],
        "coin -> a → b": [("coin", "a", "b")],
        "a; b; a": [("a", "b", "a")],
        "a b\nb-a": [("a", "b"), ("b", "a")],
        "a, b,\na": [("a", "b", "a")],
        "abba; coin a": [("a", "b", "b", "a"), ("coin", "a")],
        "ba; ab": [("b", "a"), ("a", "b")],
        "b; abb": [("b",), ("a", "b", "b")],
        "['ba', 'ab']": [("b", "a"), ("a", "b")],
        "a, b; bb": [("a", "b"), ("b", "b")],
        "a, c": None,
        "a, 1": None,
    }
    target = Target([("a", "b"), ("coin",)])
    assert {typed: kind.judge(typed, target, "de").value for typed in typings} == typings
    assert kind.spell(target.key, "de") == "(a; b); (Münze)"


@pytest.mark.parametrize(
    ("returned", "verdict", "credit", "message"),
    [
        (True, "correct", 1, "Correct."),
        (False, "wrong", 0, "These values do not meet the condition."),
        (0.25, "partial", 0.25, "These values meet the condition only in part."),
        ("Too *small*.", "wrong", 0, "Too small."),
        ((0.5, MISSED), "partial", 0.5, MISSED.en),
        (None, "review", 0, "could not be checked"),
        (2, "review", 0, "could not be checked"),
    ],
)
def test_what_a_check_may_return(returned, verdict, credit, message):
    found = Satisfying(lambda value: returned).judge("3", Target(1), "en")
    assert (found.verdict, found.credit) == (verdict, credit)
    assert message in found.message


@pytest.mark.parametrize(
    ("check", "typed", "verdict"),
    [
        (lambda p: p[0] + p[1] == 1, "(2.2; -1.2)", "correct"),
        (lambda p: p[0] + p[1] - 1 == 0, "(2.2; -1.2)", "correct"),
        (lambda p: p[0] ** 2 + p[1] ** 2 == 1, "(5/13 | 12/13)", "correct"),
        (lambda p: p[0] * p[1] == 2, "(sqrt(2); sqrt(2))", "correct"),
        (lambda p: sum(p) > 0.3, "(0.1; 0.2)", "wrong"),
        (lambda p: p[0] * p[1] == 2, "(1.4142; 1.4142)", "wrong"),
    ],
)
def test_binary_noise_decides_nothing(check, typed, verdict):
    assert Satisfying(check).judge(typed, Target((1, 0)), "en").verdict == verdict


def test_trying_everything_earns_little_and_a_wrong_count_goes_to_a_person():
    many = "; ".join(f"({n}, 5)" for n in range(40))
    assert BRANCHES.judge(many, Target(TESTS), "de").credit == 0.1
    three = Satisfying(lambda values: True, count=3)
    assert three.judge("1; 2", Target([1, 2, 3]), "de").reason == "cell-count"


def test_the_reading_and_the_form_tell_nothing_but_the_shape():
    short, long = (BRANCHES.bound_to(key, "", {}) for key in (TESTS[:1], TESTS * 2))
    assert short.form(TESTS[:1]) == long.form(TESTS * 2)
    assert short.read_back("y=2, x=1", Asked(), "de").read_as == "(1; 2)"
    assert "(x; y); (x; y); …" in short.read_back("1; 2; 3", Asked(), "de").problem


numbers = st.integers(-(10**12), 10**12) | st.decimals(-9999, 9999, places=3).map(float)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    numbers | st.lists(numbers, min_size=1, max_size=4) | st.tuples(numbers, numbers)
    | st.lists(st.tuples(numbers, numbers, numbers), min_size=1, max_size=4),
    st.sampled_from(["de", "en"]),
)  # fmt: skip
def test_every_printed_key_reads_back(key, lang):
    kind = Satisfying(lambda values: values == key)
    for typed in kind.spell(key, lang), kind.show(key, lang):
        assert kind.judge(typed, Target(key), lang).verdict == "correct", typed


@pytest.fixture(scope="module")
def variant():
    ex = Exercise(en="Sums")
    a = ex.given("a", steps(2, 9), course=5)
    with ex.part(en="Find s, two numbers with the sum s, and their product."):
        ex.answer("s", 2 * a + 1, kind=Whole())
        adds_up = Satisfying(lambda pair, s: sum(pair) == s, whole=True)
        ex.answer("pair", lambda: (2, 9), kind=adds_up)
        ex.answer("p", lambda pair: pair[0] * pair[1], kind=Whole())
    return ex.variant()


@pytest.mark.parametrize(
    ("typed", "verdicts"),
    [
        (("11", "(2; 9)", "18"), "correct correct correct"),
        (("11", "(0; 11)", "0"), "correct correct correct"),
        (("11", "(5; 6)", "18"), "correct correct wrong"),
        (("13", "(6; 7)", "42"), "wrong follow-through correct"),
        (("13", "(5; 6)", "30"), "wrong correct correct"),
        (("11", "(6; 7)", "42"), "correct wrong correct"),
        (("11", "(6; ?)", "42"), "correct review review"),
    ],
)
def test_it_follows_through_and_later_answers_rest_on_the_own_choice(variant, typed, verdicts):
    marks = grade(variant.key, dict(zip(("s", "pair", "p"), typed, strict=True)), "en")
    assert " ".join(mark.verdict for mark in marks.values()) == verdicts
