import pytest

from tvex.authoring import Choice, Exercise, Matching, Ordering, Selection, Text, right, wrong
from tvex.checking.texts import options_alike

OTHER = Text("etwas anderes", "something else")


def faults(kind, key):
    ex = Exercise(de="T", en="T")
    with ex.part(de="?", en="?"):
        ex.answer("y", lambda: key, kind=kind)
    return list(options_alike(ex.variant()))


@pytest.mark.parametrize(
    ("one", "other"),
    [("4", "4"), ("4", "$4$"), ("$x^2$", "$x^{2}$"), ("a  b", "**a** b"), ("$0{,}5$", "0,5")],
)
def test_options_that_print_alike_fail_in_their_language(one, other):
    (fault,) = faults(Choice((Text(one, "this"), Text(other, "that"), OTHER)), "a")
    assert "test_options_alike.py:" in fault
    assert "two options of y print alike in de" in fault


@pytest.mark.parametrize(
    ("one", "other"),
    [("$x^2$", "$x_2$"), ("1 mW", "1 MW"), (r"$\bar{x}$", "$x$"), (r"$\frac{a+b}{c}$", "$a+b/c$")],
)
def test_options_that_differ_pass(one, other):
    assert faults(Choice((Text(one, one), Text(other, other))), "a") == []


def test_every_kind_with_options_is_checked():
    twins, apart = (Text("eins", "same"), Text("zwei", "same")), (Text("a", "a"), OTHER)
    assert len(faults(Selection(twins), ["a"])) == 1
    assert len(faults(Ordering(twins), ["b", "a"])) == 1
    assert len(faults(Matching(apart, twins), ["b", "a"])) == 1
    assert "two prompts" in faults(Matching(twins, apart), ["b", "a"])[0]


def test_a_pool_is_checked():
    ex = Exercise(de="T", en="T")
    with ex.part(de="?", en="?"):
        entries = right("r", de="ja", en="x", why=OTHER), wrong("w", de="nein", en="x", why=OTHER)
        ex.choose("y", *entries, shown=2)
    assert len(list(options_alike(ex.variant(1)))) == 1
