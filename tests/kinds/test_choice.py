import pytest

from tests.support.discrete import cases, judge, outcome, texts
from tvex.errors import AuthorError
from tvex.kinds.base import Mistake
from tvex.kinds.choice import Choice, Selection, YesNo
from tvex.text import Text

OPTIONS = texts("Summe|sum", "nur XOR|XOR only", "Summe und XOR|sum and XOR", "$p < 1$")

CHOICE = {
    "correct": ["b", "B", "B)", "(b)", "/b", " b. ", "[b]", "Antwort: b", "nur xor", "XOR only.",
                "b) nur XOR", "ｂ", ["b"]],
    "wrong": ["a", "(D)", "Summe und XOR", "p<1"],
    "review": ["a, b", "ab", "a oder b", "e", "nicht b", "b) Summe", "b?", "p > 1", "2", ","],
    "blank": ["", " \n", "\u200b", []],
}  # fmt: skip
YES = {
    "correct": ["a", "/a", "ja", "Ja.", "YES", "true", "wahr", "j", "1"],
    "wrong": ["b", "nein", "No", "falsch", "0"],
    "review": ["ja, nein", "a, b", "vielleicht", "ja, aber nicht immer"],
}
SELECTION = {
    "correct": ["a, c", "ca", "a und c", "A; C", "(a) (c)", "{a, c}", "/a, /c", "a c", "a\nc"],
    0.5: ["a", "a, b, c", "Summe"],
    "wrong": ["a, b", "abcd", "alle", "keine", "b d"],
    "review": ["a oder c", "a-c", "a..c", "a, e", "nicht b", "dad"],
}


@pytest.mark.parametrize(("typed", "expected"), cases(CHOICE))
def test_choice(typed, expected):
    assert outcome(Choice(OPTIONS), "b", typed) == expected


@pytest.mark.parametrize(("typed", "expected"), cases(YES))
def test_yes_or_no(typed, expected):
    assert outcome(YesNo(), True, typed) == expected


@pytest.mark.parametrize(("typed", "expected"), cases(SELECTION))
def test_selection(typed, expected):
    assert outcome(Selection(OPTIONS), ["a", "c"], typed) == expected


def test_the_value_has_the_shape_of_the_key():
    assert judge(Choice(OPTIONS, values=(10, 20, None, 40)), 20, "d").value == 40
    assert judge(YesNo(), True, "nein").value is False
    assert judge(Selection(OPTIONS), ["a"], "d, b").value == ["b", "d"]


def test_an_option_that_is_a_letter_is_not_mistaken_for_another():
    kind = Choice(texts("B", "A"))
    assert outcome(kind, "a", "a") == "correct"
    assert outcome(kind, "a", "B") == "review"


def test_a_named_mistake_gets_its_advice_and_credit():
    mistake = Mistake("a", Text("Vertauscht.", "Swapped."), credit=0.25)
    found = judge(Choice(OPTIONS), "b", "a", "de", mistakes=(mistake,))
    assert (found.verdict, found.credit, found.message) == ("partial", 0.25, "Vertauscht.")


def test_another_allowed_way_is_right():
    assert judge(Choice(OPTIONS), "b", "c", ways=("c",)).verdict == "correct"


def test_a_choice_needs_a_value_for_each_option():
    with pytest.raises(AuthorError, match="one value for each"):
        Choice(OPTIONS, values=(1, 2))
