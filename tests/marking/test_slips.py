"""A slip is found with no help from the author, is named, and costs points once."""

import math

import pytest

import tvex
from tvex.authoring import Exercise, Probability, exp, log, one_of, sqrt


def given(ex, name, value, **options):
    return ex.given(name, one_of(value), course=value, **options)


def failures():
    """Three answers that rest on one step without a field, and not on each other."""
    ex = Exercise(de="T", en="T")
    p, n = given(ex, "p", 0.0025, percent=True), given(ex, "n", 520)
    with ex.part(de="?", en="?"):
        mean = ex.step("lam", n * p)
        ex.answer("none", exp(-mean), kind=Probability())
        ex.answer("one", mean * exp(-mean), kind=Probability())
        ex.answer("sd", sqrt(mean))
    return ex.variant()


def with_mean(mean):
    return {"none": math.exp(-mean), "one": mean * math.exp(-mean), "sd": math.sqrt(mean)}


def graded(variant, numbers, lang="en"):
    typed = {name: f"{number:.2e}" for name, number in numbers.items()}
    return [mark for mark in variant.grade(typed, lang).values() if mark.typed]


def verdicts(marks):
    return [mark.verdict for mark in marks]


def test_a_confirmed_cause_is_stated():
    first, *later = graded(failures(), with_mean(250 * 0.0025), "de")
    assert (first.points, first.reason) == (0, "misread-given")
    assert first.message == "Sie haben mit n = 250 gerechnet. Gegeben ist 520."
    assert verdicts(later) == 2 * ["follow-through"]
    assert "derselbe Fehler" in later[0].message


def test_a_cause_that_one_answer_supports_is_a_question():
    (mark,) = graded(failures(), {"none": math.exp(-0.13)}, "de")
    assert mark.message.startswith("Haben Sie mit p = 0,025 % gerechnet? Gegeben ist 0,25 %.")


def test_a_cause_that_another_answer_contradicts_is_not_named():
    marks = graded(failures(), with_mean(1.3) | {"none": math.exp(-0.13)})
    assert verdicts(marks) == ["wrong", "correct", "correct"]
    assert marks[0].message == "That is not right."


def test_a_step_without_a_field_is_solved_for_and_confirmed():
    first, *later = graded(failures(), with_mean(1.77))
    assert first.reason == "wrong-step"
    assert first.message.startswith("Have you used λ = 1.77? The right value is 1.3.")
    assert verdicts(later) == 2 * ["follow-through"]


def test_a_step_that_nothing_confirms_is_not_named():
    marks = graded(failures(), with_mean(1.77) | {"one": 0.2, "sd": 1.9})
    assert {(mark.verdict, mark.message) for mark in marks} == {("wrong", "That is not right.")}


@pytest.mark.parametrize("slip", [lambda x: -x, lambda x: 1 / x], ids=["sign", "reciprocal"])
def test_a_slip_that_gives_an_impossible_value_costs_each_time(slip):
    right = with_mean(1.3)
    marks = graded(failures(), {name: slip(right[name]) for name in ("none", "one")})
    assert verdicts(marks) == ["wrong", "wrong"]


def test_a_second_error_costs_too():
    marks = graded(failures(), with_mean(0.13) | {"one": 0.2})
    assert verdicts(marks) == ["wrong", "wrong", "follow-through"]


def two_parts(formula):
    ex = Exercise(de="T", en="T")
    a, b = given(ex, "a", 0.37), given(ex, "b", 4.7)
    t1, t2 = given(ex, "t1", 13), given(ex, "t2", 29)
    with ex.part(de="?", en="?"):
        ex.answer("y1", formula(a, b, t1))
        ex.answer("y2", formula(a, b, t2))
    return ex.variant()


@pytest.mark.parametrize(
    ("right", "slipped", "words"),
    [
        (lambda a, b, t: a * (b + t), lambda a, b, t: b + t, "left out the factor a"),
        (lambda a, b, t: a * t + b, lambda a, b, t: a * t, "left out the term b"),
        (lambda a, b, t: t**2 - b, lambda a, b, t: t**2 + b, "b with the wrong sign"),
        (lambda a, b, t: t / b + a, lambda a, b, t: b / t + a, "used b/t₁ in place of t₁/b"),
        (lambda a, b, t: t**b + a, lambda a, b, t: t ** (b - 1) + a, "b − 1"),
        (lambda a, b, t: sqrt(t + b), lambda a, b, t: t + b, "left out the root"),
        (lambda a, b, t: b * log(t), lambda a, b, t: b * math.log10(t), "to base 10"),
        (lambda a, b, t: t**a + b, lambda a, b, t: t ** (1 - a) + b, "a = 0.63"),
        (lambda a, b, t: a * t + b, lambda a, b, t: b * t + a, "swapped a = 0.37 and b = 4.7"),
    ],
)
def test_a_slip_that_recurs_in_another_part(right, slipped, words):
    numbers = {"y1": slipped(0.37, 4.7, 13), "y2": slipped(0.37, 4.7, 29)}
    first, second = graded(two_parts(right), numbers)
    assert (first.points, second.verdict) == (0, "follow-through")
    assert words in first.message


def test_a_unit_that_was_left_unconverted():
    ex = Exercise(de="T", en="T")
    rate, t = given(ex, "r", 0.37, unit="1/h"), given(ex, "t", 13, unit="min")
    with ex.part(de="?", en="?"):
        ex.answer("mean", rate * t)
        ex.answer("none", exp(-rate * t))
    first, second = graded(ex.variant(), {"mean": 4.81, "none": math.exp(-4.81)})
    assert (first.reason, second.verdict) == ("unit-not-converted", "follow-through")
    assert "you used t = 13 h? The given value is 13 min." in first.message


@pytest.mark.parametrize(
    ("exercise", "typed", "words"),
    [
        ("4.6", {"p": "1.5", "var": "5*1.5*(1 - 1.5)"}, "impossible"),
        ("2.12", {"FC": "1", "left": "0"}, "trivial"),
    ],
)
def test_the_message_says_why_a_consistent_value_does_not_follow_through(exercise, typed, words):
    mark = tvex.exercise(exercise).variant().grade(typed, "en")[list(typed)[-1]]
    assert (mark.verdict, mark.points) == ("wrong", 0)
    assert words in mark.message


def test_a_long_list_is_not_quoted_whole():
    variant = tvex.exercise("4.19").variant(11)
    tenfold = {**variant.given, "lengths": [10 * n for n in variant.given["lengths"]]}
    typed = tvex.exercise("4.19").variant(given=tenfold).solution
    messages = [mark.message for mark in variant.grade(typed, "en").values()]
    assert any("; …)" in message for message in messages)
    assert max(map(len, messages)) < 400
