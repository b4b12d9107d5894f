"""Sets of numbers, directions and required digits inside a whole exercise."""

import pytest
import sympy

from tests.support.judging import target
from tests.support.moodle import Gap, Option
from tvex.authoring import (
    Direction,
    Exercise,
    Matrix,
    Number,
    NumberSet,
    Tolerance,
    one_of,
    sqrt,
    steps,
)
from tvex.checking import fair_marks
from tvex.compose.problems import ProblemComposer
from tvex.compose.slots import slots
from tvex.errors import TvexError
from tvex.moodle.numbers import number_gaps
from tvex.typeset.terminal import to_text


@pytest.fixture(scope="module")
def exercise():
    ex = Exercise(en="Roots")
    p = ex.given("p", steps(3, 9), course=2)
    q = ex.given("q", steps(-9, -1), course=-1)
    with ex.part(en="?"):
        D = ex.answer("D", p**2 - 4 * q)
        ex.answer("L", [(-p + sqrt(D)) / 2, (-p - sqrt(D)) / 2], kind=NumberSet())
        top = ex.answer("top", lambda L: max(L))
        ex.answer("v", Matrix([top, 1]), kind=Direction())
        ex.answer("slope", lambda v: v[1] / v[0])
        a = ex.answer("a", D / 7, kind=Number(significant=2))
        ex.answer("b", 100 * a, kind=Number(decimals=1))
    return ex


@pytest.mark.parametrize(
    ("answers", "verdicts"),
    [
        ({"L": "-1 ± √2", "top": "0.414", "v": "(1, 2.41)"}, "correct correct correct"),
        ({"D": "16", "L": "1; -3", "top": "1"}, "wrong follow-through follow-through"),
        ({"D": "-4", "L": "no solution"}, "wrong follow-through"),
        ({"D": "-4", "L": "-1 ± i"}, "wrong follow-through"),
        ({"L": "-5; -7; -9", "top": "-5", "v": "(10, -2)"}, "wrong follow-through follow-through"),
        ({"L": "{}", "top": "3"}, "wrong wrong"),
        ({"v": "(2, 7)", "slope": "3.5"}, "wrong follow-through"),
        ({"a": "1.1", "b": "110.0"}, "correct follow-through"),
        ({"a": "1.1", "b": "114.3"}, "correct correct"),
        ({"a": "1.1", "b": "110"}, "correct partial"),
    ],
)
def test_follow_through(exercise, answers, verdicts):
    marks = exercise.variant().grade(answers, "en")
    assert [marks[name].verdict for name in answers] == verdicts.split()


def test_the_task_states_the_count_and_the_solution_keeps_it(exercise):
    composer = ProblemComposer(exercise.variant(), "en")
    task, solution = (
        " ".join(to_text([page]).split()) for page in (composer.task(), composer.solution())
    )
    assert "exactly 2 significant digits." in task
    assert "exactly 1 decimal place." in task
    assert "8/7 ≈ 1.143 ≈ 1.1 " in solution
    assert "100·1.143 ≈ 114.3" in solution
    assert "{−2.4142, 0.41421}" in solution


def test_a_drawn_variant_is_marked_fairly(exercise):
    variant = exercise.variant(seed=1)
    assert not list(fair_marks.right_answers_lose(variant))
    assert not list(fair_marks.accepted_ways_lose(variant))
    assert not list(fair_marks.wrong_answers_pass(variant))


def asking(key, kind, **options):
    ex = Exercise(en="One answer")
    ex.given("n", one_of(1), course=1)
    with ex.part(en="?"):
        ex.answer("L", lambda n: key, kind=kind, **options)
    return ex.variant()


@pytest.mark.parametrize("tolerance", [None, Tolerance(absolute=1e-3), Tolerance(relative=1e-5)])
def test_the_task_does_not_tell_the_size_of_a_set(tolerance):
    keys = ([], [2], [1000 / 3, 0.5, 1j])
    variants = [asking(key, NumberSet(), tolerance=tolerance) for key in keys]
    assert len({to_text([ProblemComposer(each, "en").task()]) for each in variants}) == 1
    for variant in variants:
        (typed,) = slots(variant)[0].key("en").values()
        assert variant.grade({"L": typed}, "en")["L"].verdict == "correct"


@pytest.mark.parametrize(
    ("key", "kind", "remedy"),
    [(["a"], NumberSet(), "list or set of numbers"), ([[1, 2], [3, 4]], Direction(), "one row")],
)
def test_a_key_of_another_shape_is_refused_with_its_remedy(key, kind, remedy):
    with pytest.raises(TvexError, match=remedy):
        asking(key, kind)


@pytest.mark.parametrize(
    ("kind", "ways", "credits"),
    [
        (Number(significant=2), [], {"2.7": 1, "2.66": 0.5, "2.6": 0.5, "2.9": 0}),
        (Number(decimals=2), [2.671], {"2.66": 1, "2.67": 1, "2.665": 0.5, "2.68": 0.5}),
        (Number(decimals=4), [2.671], {"2.6600": 1, "2.6710": 1, "2.6599": 0.5}),
    ],
)
def test_moodle_credits_roundings_as_tvex_does(kind, ways, credits):
    key = target(2.66, ways=ways)
    (gap,) = number_gaps(kind, key, "en")
    moodle = Gap(1, gap.type, [Option(each.response, each.credit, "") for each in gap.alternatives])
    assert {typed: moodle.credit(typed) for typed in credits} == credits
    assert {typed: kind.judge(typed, key, "en").credit for typed in credits} == credits


def test_the_solution_prints_the_complex_roots_that_sympy_finds():
    variant = asking(sympy.solve(sympy.Symbol("s") ** 2 + 4), NumberSet(letter="i"))
    assert "{−2 i, 2 i}" in " ".join(to_text([ProblemComposer(variant, "en").solution()]).split())


def _only_answer(key, **how):
    ex = Exercise(en="One")
    with ex.part(en="?"):
        ex.answer("a", key, **how)
    return ex.variant(1)


@pytest.mark.parametrize("kind", [NumberSet(), Direction()])
def test_the_solution_has_the_digits_that_a_tight_tolerance_needs(kind):
    variant = _only_answer([1, 2**0.5], kind=kind, tolerance=Tolerance(relative=1e-7))
    assert "1.4142136" in to_text([ProblemComposer(variant, "en").solution()])


def test_check_flags_a_key_that_its_decimals_round_away():
    variant = _only_answer(0.004, kind=Number(decimals=2))
    [fault] = fair_marks.degenerate_values(variant, variant)
    assert "a rounds to 0.00; ask for more decimals" in fault
