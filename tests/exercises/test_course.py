"""What holds for every exercise and every sheet."""

import json

import pytest

from tests.support.filling import fill
from tvex.checking.check import check
from tvex.compose.slots import slots
from tvex.course.course import Course
from tvex.intake.collect import Received
from tvex.sheets.generating import generate
from tvex.sheets.grading import SeedGrader
from tvex.sheets.sheet import Sheet
from tvex.text import LANGUAGES
from tvex.typeset import Typesetter

COURSE = Course()


def test_the_course_is_complete():
    sizes = {name: len(COURSE.sheet(name).listings) for name in COURSE.sheet_names}
    assert sizes == {"1": 17, "2": 18, "3": 16, "4": 28, "5": 11, "6": 8, "7": 8, "8": 4}


@pytest.mark.parametrize("exercise", COURSE.exercise_ids)
def test_the_courses_givens_and_one_variant_are_fair(exercise):
    # CI also runs `tvex check` on 200 seeds.
    assert check(COURSE, exercise, 1, typeset=False).faults == {}


@pytest.mark.parametrize("exercise", COURSE.exercise_ids)
def test_the_givens_define_the_variant(exercise):
    drawn = COURSE.exercise(exercise).variant(seed=11)
    again = COURSE.exercise(exercise).variant(given=json.loads(json.dumps(drawn.given)))
    assert json.dumps(again.solution) == json.dumps(drawn.solution)


@pytest.mark.parametrize("exercise", COURSE.exercise_ids)
def test_extreme_earlier_answers_never_upset_follow_through(exercise):
    variant = COURSE.exercise(exercise).variant(seed=1)
    for extreme in ("0", "-1", "1e90", "1e-90", "123456789012"):
        for source in slots(variant):
            typed = {
                slot.answer.name: slot.typed(
                    dict.fromkeys(slot.field_names, extreme if slot.name == source.name else "7")
                )
                for slot in slots(variant)
            }
            assert "grader-failed" not in {mark.reason for mark in variant.grade(typed).values()}


@pytest.mark.parametrize("name", COURSE.sheet_names)
def test_a_sheet_builds_and_its_key_earns_every_automatic_point(tmp_path, name, engine):
    # Each sheet comes in both languages, and so does each engine.
    lang = LANGUAGES[(int(name) + (engine == "latex")) % 2]
    seed = len(engine) + LANGUAGES.index(lang)
    sheet = Sheet.draw(COURSE, COURSE.sheet(name), lang, seed)
    assert generate(COURSE, sheet, seed, Typesetter(engine), tmp_path) == []

    key = json.loads((tmp_path / "key.json").read_text(encoding="utf-8"))
    pdf = fill((tmp_path / "sheet.pdf").read_bytes(), key)
    grader = SeedGrader(COURSE)
    graded = grader.grade("filled.pdf", grader.read(Received("filled.pdf", pdf, "pdf")))
    expected = ["correct" if slot.kind.automatic else "blank" for slot in sheet.slots]
    assert [mark.verdict for mark in graded.marks] == expected
