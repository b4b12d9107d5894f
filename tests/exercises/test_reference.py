"""The course's own givens. The results are model-computed, apart from this package."""

import json
from pathlib import Path

import pytest

import tvex

DATA = Path(__file__).parents[1] / "data"
REFERENCE = json.loads((DATA / "reference.json").read_text(encoding="utf-8"))
TYPED = [json.loads(line) for line in (DATA / "typed-answers.jsonl").read_bytes().splitlines()]
MARKED = [json.loads(line) for line in (DATA / "marks.jsonl").read_bytes().splitlines()]


def assert_close(found, expected):
    if isinstance(expected, list):
        assert len(found) == len(expected)
        for pair in zip(found, expected, strict=True):
            assert_close(*pair)
    elif isinstance(expected, float):
        assert found == pytest.approx(expected, rel=1e-8, abs=0)
        if 0.9 < expected < 1:
            assert 1 - found == pytest.approx(1 - expected, rel=1e-6, abs=3e-16)
    else:
        assert found == expected


@pytest.mark.parametrize("exercise", REFERENCE)
def test_the_course_givens_give_the_reference_answers(exercise):
    reference = REFERENCE[exercise]
    variant = tvex.exercise(exercise).variant(given=reference["given"])
    for name, expected in reference["answers"].items():
        assert_close(variant.solution[name], expected)


@pytest.mark.parametrize("exercise", REFERENCE)
def test_without_a_seed_the_givens_and_units_are_the_courses(exercise):
    reference = REFERENCE[exercise]
    variant = tvex.exercise(exercise).variant(given={})
    assert {name: variant.given[name] for name in reference["given"]} == reference["given"]
    for name, unit in reference.get("units", {}).items():
        assert variant.script.graph.quantities[name].unit == unit


@pytest.mark.parametrize("case", TYPED, ids=lambda case: case["exercise"])
def test_typed_answers_get_their_model_labelled_verdicts(case):
    marks = tvex.exercise(case["exercise"]).variant(given={}).grade(case["typed"], case["lang"])
    assert {name: marks[name].verdict for name in case["verdicts"]} == case["verdicts"]


@pytest.mark.parametrize("case", MARKED, ids=lambda case: f"{case['exercise']}: {case['why']}")
def test_worked_attempts_get_their_model_labelled_marks(case):
    variant = tvex.exercise(case["exercise"]).variant(given=case["given"])
    marks = variant.grade(case["typed"], case["lang"])
    for name, verdicts in case["verdicts"].items():
        assert marks[name].verdict in verdicts.split("|")
    for name, points in case.get("points", {}).items():
        assert marks[name].points == pytest.approx(points)
    for name, reason in case.get("untrue_reasons", {}).items():
        assert marks[name].reason != reason
