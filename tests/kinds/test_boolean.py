import pytest

from tests.support.discrete import cases, judge, outcome
from tvex.errors import AuthorError
from tvex.kinds.base import Mistake
from tvex.kinds.boolean import Boolean
from tvex.text import Text

KIND = Boolean(("x1", "x2", "x3"))
KEY = "(x1 & x2) | !x3"
BAR = "\u0305"

SPELLINGS = {
    "correct": [
        "x1 and x2 or not x3", "x1 UND x2 ODER NICHT x3", "x1 ∧ x2 ∨ ¬x3", "x1 && x2 || !x3",
        "x1*x2 + ~x3", "x1·x2 + /x3", "x1x2 + x3'", "x1 x2 v -x3", "x_1 x_{2} + x₃′", "X1X2+!X3",
        f"x1x2 + x{BAR}3", f"x1x2 + x{BAR}3{BAR}", r"$x_1 \land x_2 \lor \lnot x_3$",
        r"x_1\cdot x_2+\overline{x_3}", r"x_1x_2 \vee \bar{x}_3", r"x_1\,x_2 + \bar x_3",
        r"\left(x_1 \text{ and } x_2\right) \lor \neg x_3", "OR(AND(x1, x2), NOT(x3))",
        "NAND(NAND(x1, x2), x3)", "(x1 nand x2) nand x3", "y = x1x2 + !x3", "x1x2 + !x3 = y",
        "f(x1, x2, x3) := x1x2 + !x3", "y = x1x2x3 + !x3 = x1x2 + !x3", "x3 -> x1 x2",
        "(x1 + !x3)(x2 + !x3)", "(x1 ^ x2) v !x3", r"x1 /\ x2 \/ ~x3", "[x1 & x2 & 1] | !!!x3 | 0",
        "x1 & x2\r| !x3", "x1x2x3 ^ !x3", "y_1 = x1 and (x2) or not(x3).",
    ],
    "wrong": ["x1 & (x2 | !x3)", "x1x2 + x3", "1", "!(x1x2 + !x3)", "x1 | x2 nor x3 | 1 & 0 | x3"],
    "review": [
        "x1 & x4", "x12", "x1 &", "(x1 & x2", "x1, x2", "x1 = x2", "siehe Blatt", "x1 - x2",
        "y =", "(x1 ^ x2) | !x3", "10", "x1 & & x2", f"x{BAR}{BAR}1", "__import__('os')",
        "(" * 50 + "x1" + ")" * 50, "x1 & " * 400 + "x1", "x1 nand " * 100 + "x1",
    ],
}  # fmt: skip
FAULT_TREE = {
    "correct": ["(B1 xor B2) and B3", "(B1 ∧ ¬B2 ∨ ¬B1 ∧ B2) ∧ B3", "B3 & (B1 | B2) & !(B1 & B2)",
                "R2 = (B1 ⊕ B2) B3", "(B1 ^ B2) & B3", "(B1 != B2) && B3",
                "AND(B3, XOR(B1, B2))"],
    "wrong": ["(B1 or B2) and B3", "B1 xor B2 and B3"],
    "review": ["R1 and B3"],
}  # fmt: skip


@pytest.mark.parametrize(("typed", "expected"), cases(SPELLINGS), ids=lambda value: value[:40])
def test_spellings(typed, expected):
    assert outcome(KIND, KEY, typed) == expected


@pytest.mark.parametrize(("typed", "expected"), cases(FAULT_TREE))
def test_fault_tree(typed, expected):
    assert outcome(Boolean(("B1", "B2", "B3")), "(B1 ^ B2) & B3", typed) == expected


@pytest.mark.parametrize(
    ("key", "typed", "expected"),
    [
        ("(x1 xor x2) | x3", "x1 xor x2 or x3", "review"),
        ("x1 xor (x2 | x3)", "x1 xor x2 or x3", "review"),
        ("x1 & x2", "x1 xor x2 or x3", "wrong"),
        ("x1 xor x2", "x1 ^ x2", "correct"),
        ("x1 & x2", "x1 ^ x2", "review"),
        ("!(x1 & x2 & x3)", "x1 nand x2 nand x3", "review"),
        ("!(x1 & x2 & x3)", "NAND(x1, x2, x3)", "correct"),
        ("!(x1 & x2)", BAR.join("x1x2") + BAR, "review"),
        ("!x1 & !x2", f"x{BAR}1{BAR} x{BAR}2{BAR}", "correct"),
        ("!x1 & !x2", f"x{BAR}1x{BAR}2", "correct"),
        ("!(x1 | x2)", BAR.join("x1 + x2") + BAR, "correct"),
    ],
)
def test_a_person_decides_where_the_readings_disagree(key, typed, expected):
    assert outcome(KIND, key, typed) == expected


def test_letters_as_variables():
    assert outcome(Boolean(("a", "b", "v")), "!a & b | v", "āb or v") == "correct"


def test_a_wrong_expression_gets_a_counterexample():
    found = judge(KIND, KEY, "x1 + /x3")
    assert found.message.startswith("For x1 = 1, x2 = 0, x3 = 1 your expression gives 1")
    assert (found.read_as, found.value) == ("x1 ∨ ¬x3", "x1 | !x3")
    assert judge(KIND, KEY, f"!({KEY})").reason == "negated"


def test_a_long_expression_is_partial_where_a_short_one_is_asked_for():
    kind = Boolean(("x1", "x2", "x3"), max_literals=2)
    assert outcome(kind, "x1 & x2", "x1x2 + x1x2x3") == 0.5
    assert outcome(kind, "x1 & x2", "x1x2 + x1x2x3 = x2x1") == "correct"


def test_a_named_mistake_is_found_in_any_spelling():
    mistake = Mistake("x1 & x2", Text("x3 fehlt.", "x3 is missing."))
    assert judge(KIND, KEY, "!(!x2 + !x1)", mistakes=(mistake,)).message == "x3 is missing."


def test_the_solution_shows_math():
    assert KIND.show(KEY, "de") == r"$(x_{1} \land x_{2}) \lor \lnot x_{3}$"


def test_an_unreadable_key_is_the_authors_error():
    with pytest.raises(AuthorError, match="x9"):
        KIND.spell("x1 & x9", "en")
