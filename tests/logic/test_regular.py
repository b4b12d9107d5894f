import re
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tvex.logic.automaton import automaton_dfa
from tvex.logic.dfa import Dfa, Transition
from tvex.logic.ebnf import ebnf_dfa
from tvex.logic.problems import Problem

WORDS = ["".join(word) for length in range(6) for word in product("a;", repeat=length)]


def combined(parts):
    """Pairs of a grammar and the regular expression for the same language."""

    def both(ebnf, regex):
        return st.tuples(parts, parts).map(
            lambda two: (ebnf.format(two[0][0], two[1][0]), regex.format(two[0][1], two[1][1]))
        )

    return st.one_of(
        both("{} {}", "{}{}"),
        both("({} | {})", "(?:{}|{})"),
        both("[{}]", "(?:{})?"),
        both("{{ {} }}", "(?:{})*"),
        both("({})+", "(?:{})+"),
        both("({}){{1,2}}", "(?:{}){{1,2}}"),
    )


GRAMMARS = st.recursive(
    st.sampled_from([('"a"', "a"), ('";"', ";"), ('"a;"', "a;")]), combined, max_leaves=6
)


@given(GRAMMARS)
def test_a_grammar_accepts_what_the_same_regular_expression_does(pair):
    dfa = ebnf_dfa(pair[0])
    assert [dfa.accepts(word) for word in WORDS] == [
        bool(re.fullmatch(pair[1], word)) for word in WORDS
    ]
    assert automaton_dfa(dfa.text()) == dfa


@given(GRAMMARS, GRAMMARS)
def test_the_counterexample_is_a_shortest_one(one, other):
    left, right = ebnf_dfa(one[0]), ebnf_dfa(other[0])
    differing = [word for word in WORDS if left.accepts(word) != right.accepts(word)]
    word = left.difference(right)
    assert (word is None) == (left == right)
    if differing:
        assert word in differing
        assert len(word) == len(differing[0])


@given(st.sets(st.text(st.characters(min_codepoint=32, max_codepoint=126).filter("`".__ne__),
                       min_size=1, max_size=3), min_size=1, max_size=8))  # fmt: skip
def test_any_symbol_survives_being_written_and_read(words):
    assert set(automaton_dfa(Dfa.of_words(words).text()).shortest_words(9)) == words


def test_the_roman_numerals_up_to_39_need_nine_states():
    ones = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
    numerals = ["X" * (number // 10) + ones[number % 10] for number in range(1, 40)]
    assert len(Dfa.of_words(numerals).states) == 9


def test_labels_are_merged():
    dfa = ebnf_dfa('("0".."9" | "A".."F" | "x" | " ") ";"')
    assert (dfa.start, dfa.accepting) == ("q0", ("q2",))
    assert dfa.transitions == (
        Transition("q0", '" ", 0-9, A-F, x', "q1"),
        Transition("q1", '";"', "q2"),
    )


def test_an_author_learns_where_a_grammar_breaks():
    with pytest.raises(Problem, match="% b"):
        ebnf_dfa('a = "x" % b')
