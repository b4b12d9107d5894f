"""Relations beyond their typings: messages, keys, own values, and whole exercises."""

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import And, Eq, FiniteSet, Interval, Ne, Or, Rational, S, Union, oo, sqrt

from tests.support.judging import cases, outcome
from tvex.authoring import Exercise, Formula, Natural, Positive, Real, Relation, Text, one_of
from tvex.errors import AuthorError
from tvex.kinds.base import Asked, Echo, Mistake, Target, Tolerance

x, y, n = sympy.symbols("x y n")
LINE, PLANE = Relation(x=Real()), Relation(x=Real(), y=Real())

numbers = st.one_of(
    st.builds(Rational, st.integers(-30, 30), st.sampled_from([1, 2, 3, 1000])),
    st.builds(lambda whole: -sqrt(whole), st.integers(2, 12)),
    st.builds(lambda whole: sympy.Float(f"{whole}e-3"), st.integers(1000, 9999)),
)
signs = st.sampled_from([sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge, Eq, Ne])
pieces = st.one_of(
    st.builds(
        Interval, numbers | st.just(-oo), numbers | st.just(oo), st.booleans(), st.booleans()
    ),
    st.builds(FiniteSet, numbers, numbers),
)
conditions = st.builds(
    lambda sign, term, side: sign(term, side),
    signs,
    st.sampled_from([x, x**2 - x, abs(x - 1), 1 / x, sympy.exp(x)]),
    numbers,
)
bounds = conditions.filter(lambda condition: not isinstance(condition, Eq | Ne))
curves = st.builds(
    lambda sign, term, a, b: sign(y, a * term + b),
    signs,
    st.sampled_from([x, x**2]),
    numbers,
    numbers,
)
keys = st.one_of(
    st.tuples(st.just(LINE), st.builds(Union, pieces, pieces) | st.builds(S.Reals.__sub__, pieces)),
    st.tuples(st.just(LINE), conditions | st.builds(Or, conditions, conditions)),
    st.tuples(st.just(LINE), st.builds(And, bounds, bounds)),
    st.tuples(st.just(PLANE), curves),
)


@settings(max_examples=50)
@given(keys, st.sampled_from(["de", "en"]))
def test_every_printed_key_reads_back(asked, lang):
    kind, key = asked
    target = Target(key)
    for typed in (kind.spell(key, lang), kind.show(key, lang)):
        assert kind.judge(typed, target, lang).verdict == "correct", typed
    for typed in kind.wrong_examples(target, lang):
        assert kind.judge(typed, target, lang).verdict == "wrong", typed


@pytest.mark.parametrize(
    ("kind", "key", "typed"),
    [
        (LINE, [1, 0.5], "{1/2; 1}"),
        (LINE, set(), "{}"),
        (LINE, True, "ℝ"),
        (LINE, 3, "x = 3"),
        (LINE, x < 0.1 + 0.2, "x < 3/10"),
        (LINE, sympy.Symbol("x", positive=False) ** 2 > 4, "|x| > 2"),
        (LINE, ~((x > 1) & (x < 2)), "x ≤ 1 or x ≥ 2"),
        (LINE, Interval(1, oo).as_relational(x), "x ≥ 1"),
        (LINE, sympy.Contains(x, Interval(1, 2)), "1 ≤ x ≤ 2"),
        (LINE, sympy.ConditionSet(y, y**2 < 4, Interval(0, 5)), "[0, 2)"),
        (Relation(n=Natural()), sympy.Range(2, 5), "{2, 3, 4}"),
        (PLANE, [Eq(x + y, 3), x > 0], "y = 3 - x, y < 3"),
        (PLANE, {x: 2, y: 1}, "(2, 1)"),
        (PLANE, FiniteSet((1, 2), (3, 4)), "x = 1, y = 2; x = 3, y = 4"),
        (PLANE, Interval(0, 1) * Interval(2, 3), "0 ≤ x ≤ 1 and 2 ≤ y ≤ 3"),
    ],
)
def test_keys_may_be_written_in_many_ways(kind, key, typed):
    for text in (typed, kind.spell(key, "en")):
        assert kind.judge(text, Target(key), "en").verdict == "correct", text


@pytest.mark.parametrize(
    ("make", "remedy"),
    [
        (Relation, r"as in Relation\(x=Real\(\)\)"),
        (lambda: Relation(x=Real), "needs a domain"),
        (lambda: LINE.solved_for("y"), r'solved_for\("x"\)'),
        (lambda: LINE.spell(x + 1, "en"), "Give an equation"),
        (lambda: LINE.spell(x < y, "en"), "no domain for y"),
        (lambda: LINE.spell(sympy.zeta(x) > 1, "en"), "functions that students can type"),
        (lambda: PLANE.solved_for("y").spell(Eq(2 * y, x), "en"), "not solved for y"),
    ],
)
def test_an_authors_error_names_its_remedy(make, remedy):
    with pytest.raises(AuthorError, match=remedy):
        make()


@pytest.mark.parametrize(
    ("kind", "key", "typed", "lang", "said"),
    [
        (LINE, x <= 2.5, "x < 2,5", "de", "Der Randpunkt x = 2,5 gehört dazu"),
        (LINE, x < sqrt(2), "x <= 1.41", "en", "allows the edge point x ≈ 1.41421,"),
        (LINE, Ne(x, 1), "x < 1 or x > 1.0002", "en", "x = 1.0001 is a solution"),
        (Relation(n=Natural()), n > 3, "n >= 3", "en", "allows n = 3,"),
        (PLANE, Eq(y, 2 * x + 1), "y = 2x", "en", "x = 0; y = 1 is a solution"),
        (PLANE, Eq(y, 2 * x + 1), "(y-2x-1)(x-5) = 0", "de", "lässt x = 5; y = "),
    ],
)
def test_a_wrong_answer_gets_a_point(kind, key, typed, lang, said):
    assert said in kind.judge(typed, Target(key), lang).message


@pytest.mark.parametrize(
    ("typed", "lang", "echo"),
    [
        ("]-∞; 2] ∪ [5; ∞[", "de", Echo("x ≤ 2 oder x ≥ 5")),
        ("[1,5]", "de", Echo("1 ≤ x ≤ 5")),
        ("x<2; x>5", "en", Echo("x < 2 or x > 5")),
        ("{}", "en", Echo("no solution")),
        ("", "en", Echo()),
        ("q < 1", "en", Echo(problem="“q” is unknown here.")),
    ],
)
def test_the_live_reading_needs_no_key(typed, lang, echo):
    assert LINE.read_back(typed, Asked(), lang) == echo


UNITS = {
    "correct": "t < 90 ¦ t < 1,5 h ¦ 0 < t < 90 min ¦ ]0; 1,5[ h",
    "wrong": "t < 1,5 ¦ t < 90 s",
    "review": "0,1 < t < 1,5 h ¦ t < 90 kg",
}


@pytest.mark.parametrize(("typed", "expected"), cases(UNITS))
def test_edges_may_have_units(typed, expected):
    target = Target(sympy.Symbol("t") < 90, unit="min")
    assert outcome(Relation(t=Positive()).judge(typed, target, "de"), expected) == expected


def test_an_authors_tolerance_holds():
    def verdict(typed, key, tolerance):
        return LINE.judge(typed, Target(key, tolerance=tolerance), "en").verdict

    assert verdict("x < 3.1", x < 3, Tolerance(relative=0.05)) == "correct"
    assert verdict("x < 1.41", x < sqrt(2), Tolerance(relative=1e-4, strict=True)) == "wrong"


def test_ways_and_named_mistakes_count():
    turned = Mistake(x < -2, Text("Umdrehen!", "Turn the sign!"))
    target = Target(x > -2, ways=(x > -2.5,), mistakes=(turned,))
    assert LINE.judge("]-2,5; ∞[", target, "de").verdict == "correct"
    found = LINE.judge("2x < -4", target, "en")
    assert (found.reason, found.message, found.credit) == ("named-mistake", "Turn the sign!", 0.5)


@pytest.mark.parametrize(
    ("kind", "key", "typed", "own"),
    [
        (LINE, Interval(0, 1), "|x - 1| < 1/3", Interval.open(Rational(2, 3), Rational(4, 3))),
        (LINE, Interval(0, 1), "x^2 (x - 2) >= 0", Union(FiniteSet(0), Interval(2, oo))),
        (LINE, x > 1, "[2; 3[", And(x >= 2, x < 3)),
        (LINE, x > 1, "{}", None),
        (Relation(n=Natural()), n > 3, "2n > 11", n >= 6),
        (PLANE, y < x, "6x - 2y > 1", y < 3 * x - S.Half),
    ],
)
def test_an_own_answer_has_the_keys_shape(kind, key, typed, own):
    assert kind.judge(typed, Target(key), "en").value == own


@pytest.mark.parametrize(
    "typed",
    [
        "tan(tan(tan(tan(x)))) > sin(1/x) + gamma(floor(x))",
        " or ".join(f"sqrt(x^3 + {place}x) > ln(x^2 + x)" for place in range(2, 12)),
        "x < 10^400",
        "{" * 30 + "x",
        "x^x^x^x^x^x = 9^9^9",
    ],
)
@pytest.mark.parametrize(("kind", "key"), [(LINE, x > 1), (PLANE, y > x)])
def test_hostile_text_earns_nothing(kind, key, typed):
    assert kind.judge(typed, Target(key), "en").verdict in ("wrong", "review")


def test_relations_follow_through_in_both_directions():
    ex = Exercise(de="T", en="T")
    a = ex.given("a", one_of(3), course=3)
    with ex.part(de="?", en="?"):
        ex.answer("m", 2 * a)
        ex.answer("L", lambda a, m: Interval.open(m - a, m + a), kind=LINE)
        ex.answer("s", lambda L: 10 * L.sup)
        ex.answer("f", 2 * x - a, kind=Formula(x=Real()))
        ex.answer("P", lambda f: f > 0, kind=LINE)
    typed = {"m": "5", "L": "|x - 5| < 3", "s": "80", "f": "e^x - 2", "P": "x > 0.693"}
    marks = ex.variant().grade(typed, lang="en")
    followed = [name for name, mark in marks.items() if mark.verdict == "follow-through"]
    assert followed == ["L", "s", "P"]
    message = ex.variant().grade({"m": "5", "L": "[2, 8)"}, lang="en")["L"].message
    assert message.startswith("With your own earlier result: Your answer allows")


def test_rounded_intermediate_results_may_move_an_edge():
    ex = Exercise(de="T", en="T")
    a = ex.given("a", one_of(3), course=3)
    with ex.part(de="?", en="?"):
        share = ex.step("share", 2 / a)
        ex.answer("L", x < 12 * share - 5, kind=LINE)
    for typed, verdict in {"x < 3": "correct", "x < 3.004": "correct", "x < 3.1": "wrong"}.items():
        assert ex.variant().grade({"L": typed}, lang="en")["L"].verdict == verdict
