from itertools import product

import pytest

from tests.support.discrete import cases, judge, outcome
from tvex.errors import AuthorError
from tvex.kinds.sets import Grouping, NameSet

FAULTS = [(f"G{gate}{pin}", value) for gate in (1, 2) for pin in "aby" for value in (0, 1)]
NAMES = tuple(f"{pin}/{value}" for pin, value in FAULTS)
ALIASES = {
    spelling: f"{pin}/{value}"
    for pin, value in FAULTS
    for spelling in (f"sa{value}({pin})", f"{pin} sa{value}")
}

SET = {
    "correct": ["G1a/0, G2y/1", "{g2y/1; g1a/0}", "G1a/0 G2y/1", "G1a/0 und G2y/1.",
                "sa0(G1a), sa1(G2y)", "G1a sa0 G2y sa1", "sa0 G1a sa1 G2y", "G1a-sa0\rG2y-sa1",
                "G1.a s-a-0, G2.y s-a-1", "G1a:0 | G2y:1", "- G1a/0\n- G2y/1", "G₁a/0, G₂y/1",
                "1. G1a/0\n2. G2y/1", "R = {G1a/0, G2y/1}", "G1a/0, G1a/0, G2y/1",
                r"\{G1a/0, G2y/1\}"],
    0.5: ["G1a/0", "G1a/0, G2y/1, G1b/0"],
    "wrong": ["G1a/1", "keine", "none", "∅", "{}", "G1a/0, G1b/0", ", ".join(NAMES)],
    "review": ["G1a/0, G3y/1", "G1a", "G1a/0 - G2y/1", "G1a/0 ... G2y/1", "nicht G1a/0", "?",
               "G1a/0 oder G2y/1", "G1a/0,1", "-", "!G1a/0, G2y/1", ","],
}  # fmt: skip
GROUPS = {
    "correct": ["{a, b}, {c, d, e}", "{e,d,c}{b,a}", "a, b; c, d, e", "a = b, c = d = e",
                "a, b\nc, d, e", "a b, c d e", "(a; b) (c; d; e)", "{{a, b}, {c, d, e}, f, g}",
                "{a, b}, f, g, {c, d, e}", "{a, b} und {c, d, e}, {f}", "a, b; c, d, e; f; g",
                "1) a, b\n2) c, d, e", "K1 = {a, b}, K2 = {c, d, e}", "a, b | c, d, e",
                "Gruppe 1: a, b\nGruppe 2: c, d, e", "a=b c=d=e", "{a, b}; c = d = e",
                "[a, b; c, d, e]", "a, b,\nc, d, e", "a, b; c, d und e", "a, b\nc, d,\ne",
                "a b\nc, d, e", "a, b\nc d, e", "a = b\nc, d, e", "a b; c, d, e", "a; b\nc + d + e",
                "{a, b}\nc, d, e", "a b\n{c, d, e}", "{a, b\n{c, d, e}", "a, b}\n{c, d, e}",
                "a\nb\n\nc\nd\ne", "a b, c d e, f, g", "a, b\nc; d, e\nf\ng"],
    0.5: ["{a, b}", "a, b", "a; b", "{a, b}, {c, d}", "a = b"],
    0.67: ["{a, b}, {c, d, e}, {f, g}", "a, b\nc, d, e\nf, g", "a b\nc, d, e\nf, g"],
    "wrong": ["{a, c}", "keine", "a, b, c, d, e, f, g", "{a}, {b}"],
    "review": ["a, b\n\nc, d\ne", "{a, b}, {c, z}", "a = b, c = d, d = e",
               "{a, b}, c, d, e", "{a, b; c, d, e}, {f}", "a; b, c; d; e", "c = d = e, a, b",
               "a = b\nc = d, e", "{a, b}\n{c, d, e}\nf, g", "a = b\nc = d = e\nf, g",
               "a b, c d, e", "c, d e, a b", "a = b, c, d = e", "a b; c d; e", "a b, c d, e\nf",
               "{f}\na b, c d, e", "f, a b, c, d und e, g", "a, b, c d e, f g",
               "c = d = e, {f}, a, b, g", "{f}, a; b, c, d, e"],
}  # fmt: skip


@pytest.mark.parametrize(("typed", "expected"), cases(SET))
def test_name_set(typed, expected):
    assert outcome(NameSet(NAMES, ALIASES), ["G1a/0", "G2y/1"], typed) == expected


@pytest.mark.parametrize(("typed", "expected"), cases(GROUPS))
def test_grouping(typed, expected):
    key = [["a", "b"], ["c", "d", "e"], ["f"]]
    assert outcome(Grouping(tuple("abcdefg")), key, typed) == expected


def test_no_way_to_write_one_line_costs_another_its_group():
    kind, key = Grouping(tuple("abcdefgh")), [list("ab"), list("cde"), list("fgh")]
    styles = [(mark, "%s") for mark in (", ", " ", " = ", "; ", " und ")] + [(", ", "{%s}")]
    for chosen in product(styles, repeat=3):
        lines = (frame % mark.join(group) for (mark, frame), group in zip(chosen, key, strict=True))
        assert judge(kind, key, typed := "\n".join(lines)).value == key, typed


@pytest.mark.parametrize(
    "typed",
    [
        "sa0(G1a), sa0(G1b); sa1(G2a), sa1(G2y)",
        "(sa0(G1a), sa0(G1b)), (sa1(G2a), sa1(G2y))",
        "G1a (sa0) = G1b (sa0), G2a/1 = G2y/1",
    ],
)
def test_brackets_inside_a_name_make_no_group(typed):
    key = [["G1a/0", "G1b/0"], ["G2a/1", "G2y/1"]]
    assert judge(Grouping(NAMES, ALIASES), key, typed).value == key


@pytest.mark.parametrize(
    ("typed", "expected"), cases({"correct": ["b, d", "{a, b, c}, {d}"], 0.5: ["a, b, c"]})
)
def test_any_member_stands_for_its_group(typed, expected):
    kind = NameSet(tuple("abcdefg"), equivalent=[["a", "b", "c"]])
    assert outcome(kind, ["a", "d"], typed) == expected


def test_the_empty_set_can_be_the_key():
    assert outcome(NameSet(NAMES), [], "Keine.") == "correct"
    assert outcome(NameSet(NAMES), [], "G1a/0") == "wrong"


def test_naming_everything_earns_nothing_even_for_a_large_key():
    assert outcome(NameSet(tuple("abcde")), list("abcd"), "a b c d e") == "wrong"


def test_words_that_can_be_cut_in_two_ways_go_to_a_person():
    kind = NameSet(("a", "b", "ab"))
    assert outcome(kind, ["ab"], "a b") == "review"
    assert outcome(kind, ["a", "b"], "a, b") == "correct"


def test_the_message_says_what_differs():
    found = judge(NameSet(NAMES, ALIASES), ["G1a/0", "G2y/1"], "sa0(G1a), sa1(G1b)")
    assert found.message == "Does not belong: G1b/1. Missing: G2y/1."
    assert "G3y/1" in judge(NameSet(NAMES), ["G1a/0"], "G1a/0, G3y/1").message


@pytest.mark.parametrize(("names", "aliases"), [(("x1/0", "x10"), {}), (("a",), {"b": "c"})])
def test_names_must_be_told_apart(names, aliases):
    with pytest.raises(AuthorError):
        NameSet(names, aliases)
