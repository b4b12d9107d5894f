"""Whatever a sheet and its fields tell a student to do earns full points."""

import pytest

import tvex
from tests.support.moodle import read_bank
from tests.support.running import course_folder
from tests.support.running import tvex as run
from tvex.checking.fair_marks import accepted_ways_lose, right_answers_lose
from tvex.compose.problems import ProblemComposer
from tvex.compose.slots import slots
from tvex.course.course import Course
from tvex.kinds.base import Tolerance
from tvex.marking.rules import MarkingRules
from tvex.moodle.export import categories
from tvex.moodle.moodle_xml import document
from tvex.sheets.answer_sheet import blank_answer_file
from tvex.sheets.documents import SheetDocuments, Stamp
from tvex.sheets.sheet import Sheet
from tvex.typeset.terminal import to_text

OWN = """ex = Exercise(de="T", en="T")
x = ex.given("x", steps(1100, 9900), course=2548)
with ex.part(de="?", en="?"):
    ex.answer("y", x + 1.2{})
    ex.answer("z", x / 7)
"""
SHEET = '\n[sheets.s]\nexercises = ["own"]'


def own_course(folder, settings="", by_author=""):
    return Course(course_folder(folder, settings + SHEET, own=OWN.format(by_author)))


@pytest.mark.parametrize(
    ("settings", "by_author", "digits"),
    [
        ("", ", tolerance=Tolerance(absolute=0.5)", 4),
        ("[exercises.own]\nanswers.y.tolerance = { absolute = 0.01 }", "", 6),
        ('[exercises.own]\ntolerance = "0.1%"', "", 4),
        ('[exercises.own]\ntolerance = "0.5%"', "", 3),
        ("tolerance = { digits = 5 }", "", 5),
    ],
)
def test_a_tight_tolerance_holds_and_its_field_says_so(tmp_path, settings, by_author, digits):
    course = own_course(tmp_path, settings, by_author)
    sheet = Sheet.draw(course, course.sheet("s"), "en", None)
    (variant,) = sheet.variants
    assert variant.grade({"y": "2500"})["y"].verdict == "wrong"
    assert variant.grade({"y": f"{2549.2:.{digits}g}"}, "en")["y"].verdict == "correct"
    assert {mark.verdict for mark in sheet.grade(sheet.key())} == {"correct"}
    (category,) = categories(course, course.sheet("s"), "en", 1, 1)
    (question,) = read_bank(document(category.elements))
    answer_file = blank_answer_file(SheetDocuments(course, sheet, Stamp("", "ticket")))
    for page in (to_text([ProblemComposer(variant, "en").task()]), answer_file, question.text):
        assert (f"at least {digits} significant" in " ".join(page.split())) == (digits > 3)
    key = course.exercise("own").variant(1).solution["y"]
    assert question.gaps[0].credit(f"{key:.{digits}g}", "en") == 1
    assert question.gaps[0].credit(f"{key:.2g}", "en") == (
        abs(float(f"{key:.2g}") / key - 1) < 0.005 and digits == 3
    )
    assert run(tmp_path, "check", "own", "--seeds", 5).status == 0


@pytest.mark.parametrize(
    "settings",
    ['tolerance = "0.1%"', '[exercises.own]\ntolerance = { relative = "1%", absolute = 0.5 }'],
)
def test_two_digits_pass_beside_other_tolerances(tmp_path, settings):
    course = own_course(tmp_path, settings)
    variant = course.exercise("own").variant().marked_by(course.rules("own"))
    assert variant.grade({"y": "2500"})["y"].verdict == "correct"
    assert not any(slot.digits_note("en") for slot in slots(variant))


def test_a_note_names_its_field_and_tells_nothing_of_the_keys_digits(tmp_path):
    exercise = own_course(tmp_path, "", ", tolerance=Tolerance(relative=0.001)").exercise("own")
    for x in (1000, 2548.8, 9900, 12):
        page = to_text([ProblemComposer(exercise.variant(given={"x": x}), "en").task()])
        assert "y: Give at least 4 significant digits." in page


@pytest.mark.parametrize(
    "rules",
    [
        MarkingRules(),
        MarkingRules(Tolerance(absolute=1e-6)),
        MarkingRules(Tolerance(digits=6)),
        MarkingRules(tolerance=Tolerance(relative=1e-7)),
        MarkingRules(tolerance=Tolerance(absolute=1e-3)),
    ],
)
@pytest.mark.parametrize("exercise", ["1.7", "3.7", "4.10", "4.11", "4.14", "6.7"])
def test_every_offered_spelling_passes(exercise, rules):
    assert not list(right_answers_lose(tvex.exercise(exercise).variant(2).marked_by(rules)))


def test_check_notices_a_field_that_keeps_quiet(monkeypatch):
    monkeypatch.setattr("tvex.checking.spellings.digits_needed", lambda key, name: 3)
    rules = MarkingRules(tolerance=Tolerance(absolute=0.01))
    faults = right_answers_lose(tvex.exercise("4.10").variant().marked_by(rules))
    expected = "x_range loses points when typed as the sheet says, as a decimal (de)"
    assert any(expected in fault for fault in faults)


def test_a_narrow_range_and_a_long_whole_number_say_what_they_need():
    def notes(exercise, **given):
        variant = tvex.exercise(exercise).variant(given=given)
        return {slot.answer.name: slot.digits_note("en") for slot in slots(variant)}

    assert notes("4.10")["x_range"] == ""
    assert "at least 4 " in notes("4.10", sigma=2)["x_range"]
    assert "all its digits" in notes("1.7")["RA"]


def test_no_draw_lets_a_named_mistake_round_to_the_right_range():
    for seed in range(1, 21):
        variant = tvex.exercise("4.10").variant(seed)
        (mistake,) = variant.key.target("x_range").mistakes
        for ends, verdict in ((variant.solution["x_range"], "correct"), (mistake.value, "partial")):
            typed = "[{:.2e}; {:.2e}]".format(*map(float, ends))
            assert variant.grade({"x_range": typed}, "en")["x_range"].verdict == verdict


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("!x1 | (x2 & !x3)", "correct"),
        ("(!x1 | x2) & (!x1 | !x3)", "correct"),
        ("!(x1 & (!x2 | x3))", "correct"),
        ("x1 -> (x2 & !x3)", "correct"),
        ("!(x1 & !((x2|x3) & !x3))", "partial"),
        ("!x1 | (x1 & x2 & !x3)", "partial"),
        ("!x1 | (x2 & !x3) | 0", "partial"),
        ("!x1 | x2", "wrong"),
    ],
)
def test_a_simplified_expression_has_no_needless_literal(typed, verdict):
    circuit = ["z1 = OR(x2, x3)", "z2 = NOT(x3)", "z3 = NAND(z1, z2)", "y = NAND(x1, z3)"]
    variant = tvex.exercise("2.16").variant(given={"circuit": circuit, "fault": "G1a/0"})
    assert variant.grade({"y": typed})["y"].verdict == verdict


@pytest.mark.parametrize(("exercise", "seed"), [("4.12", 61), ("4.17", 675), ("4.11", 890)])
def test_a_range_from_rounded_intermediate_results_passes_with_three_digits(exercise, seed):
    assert not list(accepted_ways_lose(tvex.exercise(exercise).variant(seed)))
