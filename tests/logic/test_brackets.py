import pytest

from tvex.logic.boolean import read_boolean
from tvex.logic.ebnf import read_ebnf
from tvex.logic.problems import Problem


def explanation(read, *arguments):
    with pytest.raises(Problem) as caught:
        read(*arguments)
    assert caught.value.code == "unreadable"
    return caught.value.explanation


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("(a & b) | (c & a", "The bracket “(” before “c & a” is not closed."),
        ("((a & b) | c", "The bracket “(” before “(a & b) | c” is not closed."),
        ("a & (", "The bracket “(” at the end is not closed."),
        ("a & b] | c", "The bracket “]” after “a & b” has no opening one."),
        (")a(", "The bracket “)” at the start has no opening one."),
        (r"\overline{a \land b", r"The bracket “{” before “a \land b” is not closed."),
        ("a & ()", "After “a ∧ (”, “)” was not understood."),
        ("a & & b", "After “a ∧ ∧”, “b” was not understood."),
        ("(a | b) &", "The answer is incomplete: something is missing after “( a ∨ b ) ∧”."),
    ],
)
def test_a_boolean_expression_is_told_where_it_breaks(typed, expected):
    assert explanation(read_boolean, typed, "abc").en == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ('s = {t;\nt = ["("];', "Die Klammer „{“ in Zeile 1 vor „t;“ wird nicht geschlossen."),
        ("s = {t;\nt = a];", "Die Klammer „{“ in Zeile 1 vor „t;“ wird nicht geschlossen."),
        ("s = t;\n\nt = a];", "Zur Klammer „]“ in Zeile 3 nach „t = a“ fehlt die öffnende."),
        ("s = [a {b];", "Die Klammer „{“ vor „b];“ wird nicht geschlossen."),
        ("s = [a};", "Die Klammer „[“ vor „a};“ wird mit „}“ nach „s = [a“ geschlossen."),
        ("s = [0-9] (* ( *) [a", "Die Klammer „[“ vor „a“ wird nicht geschlossen."),
        ('s = t;\nt = "a | "b";', 'In der Zeile „t = "a | "b";“ fehlt ein Anführungszeichen.'),
        ("s = (t = a)", "Nach „s = (“ wurde „t = a)“ nicht verstanden."),
    ],
)
def test_a_grammar_is_told_where_it_breaks(typed, expected):
    assert explanation(read_ebnf, typed).de == expected


def test_a_long_text_is_quoted_only_beside_the_bracket():
    message = explanation(read_boolean, "a | " * 40 + "b & c) | a", "abc").en
    assert "b & c”" in message
    assert len(message) < 80
