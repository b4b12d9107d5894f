import pytest

from tests.support.running import course_folder, tvex
from tvex import exercise
from tvex.checking.check import check
from tvex.course.course import Course
from tvex.course.scaffold import starters

MOST_LINES = 35


@pytest.mark.parametrize("starter", starters())
def test_each_starter_is_short_passes_check_and_prints(tmp_path, monkeypatch, starter):
    monkeypatch.setattr("tvex.checking.check.SEEDS_TO_CONVICT", 10)
    assert tvex(course_folder(tmp_path), "new", "own", "--like", starter).status == 0
    assert len((tmp_path / "exercises" / "own.py").read_bytes().splitlines()) <= MOST_LINES
    assert check(Course(tmp_path), "own", 1, typeset=False).faults == {}
    assert tvex(tmp_path, "solve", "own", "--lang", "en").status == 0
    course_folder(tmp_path, '[sheets.s]\nexercises = ["own"]')
    assert tvex(tmp_path, "generate", "--sheet", "s", "--seed", 1, "--engine", "typst").status == 0


@pytest.mark.parametrize(
    ("like", "name"),
    [
        ("ac-circuit", "ac_circuit"),
        ("an AC circuit", "ac_circuit"),
        ("t-test", "t_test"),
        ("ttest", "t_test"),
        ("calculus", "calculus"),
        ("Linear Algebra", "linear_algebra"),
        ("concept-question", "concept"),
    ],
)
def test_a_starter_is_found_as_it_is_spelled_and_lends_its_name(tmp_path, like, name):
    assert tvex(course_folder(tmp_path), "new", "--like", like).status == 0
    assert (tmp_path / "exercises" / f"{name}.py").read_bytes() == starters()[name].read_bytes()


def test_a_bundled_exercise_works_as_a_copy(tmp_path):
    assert tvex(course_folder(tmp_path), "new", "--like", "4.10").status == 0
    copy = exercise("normal_mass", tmp_path)
    assert copy.variant().solution == exercise("4.10").variant().solution


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["own", "--like", "nosuch"], "calculus, concept"),
        (["own", "--like", "../exercise"], "no such example"),
        ([], "name the exercise"),
        (["taken", "--like", "concept"], "exists already"),
    ],
)
def test_an_unusable_call_is_one_line_and_writes_nothing(tmp_path, arguments, said):
    outcome = tvex(course_folder(tmp_path, taken=""), "new", *arguments)
    assert outcome.status == 2
    assert said in outcome.error_line()
    assert [path.name for path in (tmp_path / "exercises").iterdir()] == ["taken.py"]
