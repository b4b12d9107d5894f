"""Whole answers of students who slip, or write freely, and what a tutor would give them."""

import pytest

import tvex


def on_seed_5(exercise, typed, lang="en"):
    marks = tvex.exercise(exercise).variant(5).grade(typed, lang)
    return [marks[name] for name in typed]


@pytest.mark.parametrize(
    ("exercise", "typed"),
    [
        # The same slip in different formulas
        ("4.8", {"p_several": "0.736", "p_above": "0.791"}),
        ("4.10", {"p_above": "0.919", "p_outside": "0.965"}),
        ("1.7", {"R_observed": "0.04", "R": "0.0414", "R_MT": "0.00629"}),
        ("5.1", {"per_hour": "0.0341; 0.115", "per_kNLOC": "0.0182; 0.0205"}),
        ("5.8", {"row_parity": "01101101", "column_parity": "0010100000111011"}),
        ("1.16", {"p_corrected": "5.85e-5", "p_detected": "8.1e-9"}),
        ("1.6", {"S": "315", "nu": "0.000123"}),
        # A named mistake again
        ("4.8", {"p_several": "0.632", "p_below": "0.294", "p_above": "0.349"}),
        ("4.8", {"p_below": "0.134", "p_above": "0.217"}),
        ("4.12", {"alpha": "3.59 %", "x_needed": "828"}),
        ("4.1", {"mean": "18.8", "var": "59.8"}),
        ("4.21", {"mean": "675", "sd": "11.8"}),
        ("4.25", {"mean": "50", "var": "176", "sd": "13.3"}),
        ("3.2", {"p_total": "1/16", "p_k": "(1/4)^(k-1)"}),
        ("3.2", {"p_total": "3/64", "p_k": "(1/4)^(k-1)*3/4"}),
        ("5.9", {"codes": "5BA; E1C; 6D8", "syndromes": "14; 0; 9"}),
        # An option whose value is 0, and a share above one
        ("1.14", {"PFD": "0.8", "SIL": "no class"}),
        ("3.16", {"mu": "110; 41.2; 38.7", "excess": "0.717; 1.26"}),
    ],
)
def test_only_the_first_answer_pays(exercise, typed):
    first, *later = on_seed_5(exercise, typed)
    assert first.points < first.max_points
    assert [mark.points for mark in later] == [mark.max_points for mark in later]


def test_states_that_are_both_written_backwards_cost_once():
    variant = tvex.exercise("5.7").variant(given={"polynomial": 19})
    backwards = {name: f"{variant.solution[name]:04b}"[::-1] for name in ("halfway", "signature")}
    marks = variant.grade(backwards)
    assert [marks[name].verdict for name in backwards] == ["partial", "follow-through"]


def test_a_code_word_is_not_misread_as_a_decimal_number():
    syndromes, decoded = on_seed_5("5.9", {"syndromes": "1; 15; 14", "decoded": "CD; none; none"})
    assert "you used" not in syndromes.message.lower()
    assert decoded.points < decoded.max_points


@pytest.mark.parametrize(
    ("exercise", "typed", "words"),
    [
        ("2.12", {"FC_each": "5.26; 34.2; 27.6", "FC": "67.1", "left": "1250"}, "percent sign"),
        ("1.7", {"R_observed": "28.3", "R_MT": "160", "eta_DS": "0.956"}, "left out"),
    ],
)
def test_the_cause_is_the_one_a_student_would_own_up_to(exercise, typed, words):
    assert words in on_seed_5(exercise, typed)[0].message


def test_the_items_of_a_list_are_told_apart_in_a_cause():
    _, shape = on_seed_5("4.19", {"undetected": "11; 29", "K": "0.345"})
    assert "N₂/N₁ in place of N₁/N₂" in shape.message


@pytest.mark.parametrize(
    ("exercise", "typed", "verdict"),
    [
        ("3.5", {"R2": r"(B1 ∪ B2) \ B3"}, "review"),
        ("3.6", {"p_R3": "1,49e-7 pro Tag"}, "correct"),
        ("3.16", {"excess": "71,7 % mehr; 45,4 % mehr"}, "correct"),
        ("2.7", {"extra_for_mu": "9554 Tests mehr"}, "correct"),
        ("2.4", {"Y_min": "bis auf 34 %"}, "correct"),
        ("5.6", {"revealed": "Folge 1: c, Folge 3: a, Folge 2: b"}, "correct"),
        ("4.23", {"lam_none": "bis 5,3"}, "correct"),
    ],
)
def test_a_right_answer_in_the_questions_words(exercise, typed, verdict):
    assert on_seed_5(exercise, typed, "de")[0].verdict == verdict
