import pytest

import tvex
from tvex.authoring import Exercise, Whole, ceiling, one_of, steps
from tvex.errors import AuthorError, InputError
from tvex.variants.drawing import restored


def small(extra_given=False):
    ex = Exercise(de="T", en="T")
    if extra_given:
        ex.given("z", steps(1, 1000), course=1)
    a, b = (ex.given(name, steps(1, 1000), course=7) for name in "ab")
    with ex.part(de="?", en="?"):
        ex.answer("c", a / b)
    return ex, a, b


def test_an_edit_elsewhere_moves_no_given():
    before, after = small()[0].variant(5).given, small(extra_given=True)[0].variant(5).given
    assert before.items() < after.items()


def test_requirements_hold():
    ex, a, b = small()
    ex.require(a > 3 * b, lambda c: c < 10)
    assert all(3 < ex.variant(seed).solution["c"] < 10 for seed in range(20))


def test_a_requirement_that_never_holds_is_named():
    ex, a, _ = small()
    ex.require(a < 0)
    with pytest.raises(AuthorError, match=r"mostly the requirement at .*test_drawing.py:\d+ fails"):
        ex.variant(1)


def test_draws_where_rounding_or_a_mistake_would_mislead_are_refused():
    ex = Exercise(de="T", en="T")
    a = ex.given("a", one_of(2, 3, 7), course=7)
    with ex.part(de="?", en="?"):
        third = ex.step("third", 1 / a)
        ex.answer("rest", third - 0.332)
        ex.mistake(ex.answer("square", a**2), 2 * a, de="!", en="!")
    assert {ex.variant(seed).given["a"] for seed in range(20)} == {7}


@pytest.mark.parametrize("in_table", [False, True])
def test_a_mistake_that_is_typed_like_a_rounding_of_the_key_is_refused(in_table):
    """1.497 is typed as 1.50, which is 1.46 to two digits."""
    ex = Exercise(de="T", en="T")
    slips = [[1.497], [1.52]] if in_table else [1.497, 1.52]
    key = ex.given("key", one_of([1.46] if in_table else 1.46), course=[1.46] if in_table else 1.46)
    slip = ex.given("slip", one_of(*slips), course=slips[1])
    with ex.part(de="?", en="?"):
        ex.mistake(ex.answer("y", 10 * key), 10 * slip, de="!", en="!")
    assert all(ex.variant(seed).given["slip"] == slips[1] for seed in range(20))


def test_fixed_givens_may_lie_outside_the_draws_and_lists_may_differ_in_length():
    assert tvex.exercise("2.4").variant(given={"Y": 0.99}).given == {
        "Y": 0.99,
        "DL": 500,
        "DL_max": 1000,
    }
    variant = tvex.exercise("2.15").variant(given={"K": [1, 2, 3], "factor": 2})
    assert variant.solution["R_ratio"] == [4, 8, 16]


def test_a_seed_draws_what_is_not_given():
    exercise = tvex.exercise("2.4")
    assert exercise.variant(3, {"Y": 0.5}).given == exercise.variant(3).given | {"Y": 0.5}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"y": 0.5}, "no given value 'y'; it has Y, DL, DL_max"),
        ({"Y": "high"}, "Y must look like 0.4"),
        ({"Y": float("nan")}, "Y must look like 0.4"),
        ({"Y": 1, "DL": 0}, "DC is undefined"),
    ],
)
def test_unusable_givens_are_named(given, cause):
    with pytest.raises(InputError, match=cause):
        tvex.exercise("2.4").variant(given=given)


def test_an_added_given_takes_its_course_value_and_no_printed_one_changes():
    exercise, printed = tvex.exercise("2.4"), {"Y": 0.5, "DL": 300}
    assert restored(exercise.script, printed).given == exercise.variant().given | printed


def test_a_renamed_given_is_not_taken_for_an_added_one():
    with pytest.raises(InputError, match=r"now needs DL_max.*keep a given named most"):
        restored(tvex.exercise("2.4").script, {"Y": 0.5, "DL": 300, "most": 50})


def test_an_added_given_without_a_course_value_is_never_drawn():
    ex = Exercise(de="T", en="T")
    ex.given("a", one_of(1, 2), course=1)
    ex.given("b", one_of(1, 2))
    with pytest.raises(InputError, match=r"now needs b.*course=…"):
        restored(ex.script, {"a": 2})


def test_a_whole_number_stays_exact_where_rounding_would_change_it():
    ex = Exercise(de="T", en="T")
    a = ex.given("a", one_of(13.03, 13.4), course=13.03)
    with ex.part(de="?", en="?"):
        ex.answer("n", ceiling(ex.step("s", 1.0001 * a)), kind=Whole())
    assert ex.variant().grade({"n": "13"})["n"].verdict == "wrong"
    assert {ex.variant(seed).given["a"] for seed in range(10)} == {13.4}
