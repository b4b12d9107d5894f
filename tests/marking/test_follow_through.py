import pytest

import tvex
from tvex.authoring import Exercise, Number, one_of
from tvex.errors import InputError


def verdicts(exercise, **typed):
    marks = tvex.exercise(exercise).variant().grade(typed)
    return [marks[name].verdict for name in typed]


def test_an_error_costs_points_once():
    typed = {"K": "0,5", "mu1": "200", "mu2": "80", "removed": "120", "R2": "25000", "N3": "2,52e8"}
    marks = tvex.exercise("2.6").variant().grade(typed)
    lost = sum(mark.max_points - mark.points for mark in marks.values())
    assert lost == marks["K"].max_points


def test_it_passes_through_answers_left_blank():
    assert verdicts("2.6", K="0,5", removed="120") == ["wrong", "follow-through"]


def test_it_passes_through_steps_that_are_not_asked():
    # With K = 0.5, 4 faults are left after 100 · 10² tests.
    assert verdicts("2.7", K="0,5", extra_for_mu="9900") == ["wrong", "follow-through"]


def test_going_on_from_a_fair_rounding_keeps_the_points():
    assert verdicts("2.4", DC="99,97 %", Y_min="23,1 %") == ["correct", "follow-through"]


def test_going_on_with_the_calculators_digits_keeps_the_points():
    # K = 0.7 gives 142.86 and 57.14; the student rounds both, but subtracts the full values.
    assert verdicts("2.6", K="0,7", mu1="140", mu2="57", removed="85,7")[1:] == 3 * [
        "follow-through"
    ]


def test_a_named_mistake_is_found_on_own_values_too():
    marks = tvex.exercise("2.7").variant().grade({"K": "0,5", "R1": "50", "extra_for_R": "737"})
    assert (marks["extra_for_R"].reason, marks["extra_for_R"].points) == ("named-mistake", 0.5)


@pytest.mark.parametrize(
    ("exercise", "typed"),
    [
        ("2.6", {"mu1": "7", "mu2": "7", "removed": "0"}),
        ("2.6", {"mu1": "7", "mu2": "0", "removed": "7"}),
        ("2.6", {"K": "0", "N3": "4e9"}),
        ("2.6", {"K": "-1", "N3": "1e6"}),
        ("2.4", {"DC": "0", "Y_min": "1"}),
        ("2.12", {"FC": "1", "left": "0"}),
    ],
)
def test_trivial_and_undefined_steps_earn_nothing(exercise, typed):
    assert verdicts(exercise, **typed)[-1] == "wrong"


def test_what_may_follow_from_an_unread_answer_goes_to_a_person():
    assert verdicts("2.6", K="ein halb oder so", mu1="200", R2="7") == ["review", "review", "wrong"]
    assert verdicts("2.6", K="ein halb oder so", mu1="251") == ["review", "correct"]


def test_a_count_follows_from_the_own_set():
    assert verdicts("2.16", redundant="G1a/0, G1b/0, G2a/0", n_redundant="3")[1] == "follow-through"


def chained_tables(kind=None):
    ex = Exercise(de="T", en="T")
    x = ex.given("x", one_of([2, 3, 4]), course=[2, 3, 4])
    with ex.part(de="?", en="?"):
        squares = ex.answer("squares", x**2, points=3, kind=kind)
        ex.answer("more", squares + x, points=3)
    return ex.variant()


def test_tables_follow_through_cell_by_cell():
    variant = chained_tables()
    marks = variant.grade({"squares": ["4", "6", ""], "more": ["6", "9", "20"]})
    assert (marks["squares"].points, marks["more"].points) == (1, 3)
    assert marks["more"].verdict == "follow-through"
    assert variant.grade({"squares": "4; 6; 0", "more": "7; 9; 4"})["more"].points == 1


def test_a_kind_that_raises_loses_no_answer():
    class Broken(Number):
        def judge(self, typed, target, lang):
            raise RuntimeError

        scalar = False

    mark = chained_tables(Broken()).grade({"squares": "4"})["squares"]
    assert (mark.verdict, mark.reason, mark.typed) == ("review", "grader-failed", "4")


def test_numbers_and_none_may_be_passed_as_they_are():
    marks = tvex.exercise("2.6").variant().grade({"R2": 25000, "K": 0.398, "mu1": None})
    assert [marks[name].verdict for name in ("R2", "K", "mu1")] == ["correct", "correct", "blank"]


def test_an_unknown_answer_is_refused():
    with pytest.raises(InputError, match="no answer 'dc'; it has DC, Y_min"):
        tvex.exercise("2.4").variant().grade({"dc": "1"})


@pytest.mark.parametrize("variance", ["21,5", "26,9"], ids=["deviations", "squares"])
def test_each_named_way_follows_through(variance):
    assert verdicts("4.1", mean="9", var=variance)[1] in ("follow-through", "correct")
    assert verdicts("4.1", mean="9", var="24")[1] == "wrong"


def test_a_way_follows_through_from_an_answer_that_only_it_uses():
    # R2 = N2 / (K · mu2)
    assert verdicts("2.7", mu2="20", R2="116") == ["wrong", "follow-through"]


def test_a_mistake_in_a_step_that_is_not_asked_costs_points_once():
    assert verdicts("6.3", mean="150000", sd="86600") == ["partial", "follow-through"]
    assert verdicts("6.3", sd="86600") == ["partial"]


def test_only_the_values_that_a_step_uses_can_make_it_trivial():
    assert verdicts("2.6", K="0", mu1="200", mu2="80", removed="120")[-1] == "follow-through"


def test_an_exactly_right_answer_between_two_errors_is_used_as_typed():
    ex = Exercise(de="T", en="T")
    x = ex.given("x", one_of(3), course=3)
    with ex.part(de="?", en="?"):
        first = ex.answer("first", 2 * x)
        ex.answer("third", first * ex.answer("second", first + x))
    marks = ex.variant().grade({"first": "7", "second": "9", "third": "63"})
    assert [mark.verdict for mark in marks.values()] == ["wrong", "correct", "follow-through"]


@pytest.mark.parametrize(
    ("exercise", "typed", "expected"),
    [
        ("8.1", {"F": "exp(-b*t)", "FC": "0,368"}, "follow-through"),
        ("8.1", {"F": "1 - exp(-2bt)", "FC": "86,5 %"}, "follow-through"),
        ("8.1", {"F": "exp(-b*t)", "FC": "0,632"}, "correct"),
        ("8.1", {"F": "exp(-b*t)", "FC": "0,5"}, "wrong"),
        ("8.1", {"F": "0,5", "FC": "0,5"}, "wrong"),
        ("8.1", {"F": "b", "FC": "0,01"}, "wrong"),
        ("8.1", {"F": "b*t", "FC": "1"}, "wrong"),
        ("8.1", {"F": "1 - exp(b*t)", "FC": "-1,72"}, "wrong"),
        ("8.1", {"F": "t^t^b/(1 - b*t)", "FC": "0,5"}, "wrong"),
        ("8.1", {"F": "1 - exp(-b*", "FC": "0,5"}, "review"),
        ("6.3", {"mean_formula": "r/λ", "mean": "150000"}, "follow-through"),
        ("6.3", {"variance_formula": "n^2/λ^2", "sd_formula": "4/λ"}, "follow-through"),
        ("6.3", {"variance_formula": "n^2/λ^2", "sd_formula": "5/λ"}, "wrong"),
        ("6.3", {"variance_formula": "1/(λ - λ)", "sd_formula": "5/λ"}, "wrong"),
        ("6.3", {"variance_formula": "9/λ^2", "sd": "1,5e5 h"}, "follow-through"),
        ("4.16", {"F": "Phi((R - 1000)/20)", "p": "0,1587"}, "follow-through"),
        ("3.5", {"R2": "(B1 oder B2) und B3", "p_R1": "0,118"}, "follow-through"),
        ("3.5", {"R2": "B1 und B3", "p_R2": "0,001"}, "follow-through"),
        ("6.1", {"y": "!(x1 | x2 | x3 & x4 & x5)", "n_first": "25"}, "follow-through"),
    ],
)
def test_numbers_put_into_an_own_formula(exercise, typed, expected):
    first, later = verdicts(exercise, **typed)
    assert (first == "correct", later) == (False, expected)


def test_a_formulas_named_mistake_costs_points_once():
    key = tvex.exercise("3.11").variant().solution
    typed = {"zeta_formula": "p_S2 * p_R", "zeta": key["zeta"] * (1 - key["p_detected"])}
    assert verdicts("3.11", **typed) == ["partial", "follow-through"]


def test_own_formulas_of_two_students_stay_apart():
    for factor, value in ((2, "0,865"), (3, "0,950"), (2, "0,865")):
        assert verdicts("8.1", F=f"1 - exp(-{factor}bt)", FC=value)[1] == "follow-through"


def test_going_on_past_a_second_error():
    # With K = 0.5 and 50 faults, 15.8 are left; the reliability comes from those, not from R1.
    typed = {"K": "0,5", "mu1": "50", "R1": "7", "R2": "126,5"}
    assert verdicts("2.7", **typed) == ["wrong", "wrong", "wrong", "follow-through"]


def test_the_rest_to_one_follows_from_the_own_shares():
    typed = {"p_ok": "0,9", "p_miscorrected": "0,01", "p_corrected": "0,05", "p_detected": "0,04"}
    assert verdicts("1.16", **typed)[-1] == "follow-through"


@pytest.mark.parametrize(
    ("mu2", "verdict"), [("80", "follow-through"), ("31,6", "follow-through"), ("77", "wrong")]
)
def test_between_two_ways_from_own_values_lies_nothing_right(mu2, verdict):
    assert verdicts("2.6", K="0,5", mu1="100", mu2=mu2)[-1] == verdict
