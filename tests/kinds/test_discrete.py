"""What holds for every kind without numbers."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.discrete import judge, texts
from tvex.kinds.base import Target
from tvex.kinds.boolean import Boolean
from tvex.kinds.choice import Choice, Selection, YesNo
from tvex.kinds.language import Automaton, Ebnf
from tvex.kinds.matching import Matching, Ordering
from tvex.kinds.patterns import Patterns
from tvex.kinds.sets import Grouping, NameSet
from tvex.text import LANGUAGES, Text

OPTIONS = texts("one", "two", "three")
NAMES = ("a", "b", "x1", "x2")


def differ(patterns):
    return None if patterns[0][0] != patterns[1][0] else Text("gleich", "equal")


KINDS = [
    (Choice(OPTIONS), "b"),
    (YesNo(), False),
    (Selection(OPTIONS), ["a", "c"]),
    (Matching(OPTIONS[:2], OPTIONS), ["c", "a"]),
    (Ordering(OPTIONS), ["b", "c", "a"]),
    (NameSet(NAMES, equivalent=[["a", "b"]]), ["a", "x1"]),
    (NameSet(NAMES), []),
    (Grouping(NAMES), [["a", "b"], ["x1", "x2"]]),
    (Grouping(NAMES), []),
    (Boolean(NAMES), "(a & !x1) | b"),
    (Patterns(2, 2, differ, variables=("x1", "x2")), ["0*", "11"]),
    (Ebnf(), 's = "a" {b} ; b = "0".."1" ;'),
    (Automaton(), "Start: a\nFinal: b\na -0-> b\nb -1-> b"),
]
every_kind = pytest.mark.parametrize(
    ("kind", "key"), KINDS, ids=[type(kind).__name__ for kind, _ in KINDS]
)
PIECES = [*"abcx012 \n,;()[]{}=-*|&!'\"^?.:/\\_\u0305²ß…", "x1", "x2", "->", " nand ", "Final: b"]
TEXTS = st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


@every_kind
@pytest.mark.parametrize("lang", LANGUAGES)
def test_the_key_is_right_and_the_wrong_examples_are_understood(kind, key, lang):
    found = judge(kind, key, kind.spell(key, lang), lang)
    assert (found.verdict, found.value) == ("correct", key)
    assert kind.is_possible(key)
    assert kind.show(key, lang)
    assert kind.form(key)
    wrong = kind.wrong_examples(Target(key), lang)
    assert wrong
    assert {judge(kind, key, typed, lang).verdict for typed in wrong} <= {"wrong", "partial"}


@given(TEXTS | st.lists(TEXTS, max_size=3), st.sampled_from(LANGUAGES))
def test_any_text_gets_a_verdict(typed, lang):
    for kind, key in KINDS:
        found = judge(kind, key, typed, lang)
        assert found.message
        assert (found.credit == 1) == (found.verdict == "correct")
        assert (0 < found.credit < 1) == (found.verdict == "partial")


@every_kind
def test_a_long_text_is_not_read(kind, key):
    assert judge(kind, key, "a " * 50_000).reason == "over-limit"


@pytest.mark.parametrize(
    ("kind", "typed"),
    [
        (Ebnf(), " ".join(f"r{n} = r{n + 1} r{n + 1}" for n in range(30)) + ' r30 = "a"'),
        (Ebnf(), '{"a"|"b"} "a" 20 * ("a"|"b")'),
        (Ebnf(), "(" * 500 + '"a"' + ")" * 500),
        (Ebnf(), '"a"' + "+" * 1000),
        (Ebnf(), '"0".."99999999"'),
        (Automaton(), "Final: 1 " + " ".join(f"{n} -a-> {n + 1}" for n in range(250))),
        (Automaton(), "Final: 1\n" + "0 -0..999-> 1\n" * 200),
    ],
    ids=["doubling", "subsets", "brackets", "suffixes", "range", "states", "transitions"],
)
def test_a_language_that_explodes_is_stopped(kind, typed):
    assert judge(kind, dict(KINDS[-2:])[kind], typed).reason == "over-limit"
