from datetime import UTC, datetime

import pytest

from tests.support.running import course_folder, tvex
from tvex.course.course import Course
from tvex.errors import InputError
from tvex.sheets.sheet import Sheet


def test_init_gives_a_course_that_generates_and_checks(tmp_path):
    assert tvex(tmp_path, "init", "mine").status == 0
    folder = tmp_path / "mine"
    assert tvex(folder, "new", "second").status == 0
    assert tvex(folder, "check", "spare_parts", "--seeds", 40).status == 0
    listed = tvex(folder, "list").out
    assert "Hausübung 1" in listed
    assert "second" in listed.partition("On no sheet")[2]
    assert (
        tvex(folder, "generate", "--sheet", "homework1", "--seed", 1, "--engine", "typst").status
        == 0
    )


def test_init_and_new_overwrite_nothing(tmp_path):
    assert "tvex init" in tvex(tmp_path, "new", "first").error_line()
    tvex(tmp_path, "init")
    (tmp_path / "exercises" / "first.py").write_text("# mine")
    assert "a course folder already" in tvex(tmp_path, "init").error_line()
    assert "exists already" in tvex(tmp_path, "new", "first").error_line()
    assert "cannot name an exercise" in tvex(tmp_path, "new", "../up").error_line()
    assert (tmp_path / "exercises" / "first.py").read_text() == "# mine"


def test_a_mixed_sheet_counts_from_one_and_a_pick_keeps_its_numbers(tmp_path):
    settings = '[sheets.exam]\nexercises = ["2.10", "2.4"]\n[sheets.2]\nexercises = ["2.10", "2.4"]'
    course = Course(course_folder(tmp_path, settings))
    assert [listing.number for listing in course.sheet("exam").listings] == ["1", "2"]
    assert [listing.number for listing in course.sheet("2").listings] == ["2.10", "2.4"]


def test_points_and_tolerances_apply_from_the_most_specific_down(tmp_path):
    settings = """
        tolerance = "4%"
        [exercises."2.10"]
        points = 10
        answers.left = { points = 4, tolerance = { absolute = 100 } }
    """
    course = Course(course_folder(tmp_path, settings))
    sheet = Sheet.draw(course, course.sheet("2").only(["2.10"]), "en", None)
    assert [m.points for m in sheet.grade({"2-10_created": "4150", "2-10_left": "890"})] == [2, 8]
    assert [m.points for m in sheet.grade({"2-10_created": "4170", "2-10_left": "690"})] == [0, 0]


def test_a_deadline_is_in_the_courses_time_zone_and_a_day_lasts_to_its_end(tmp_path):
    settings = 'timezone = "Europe/Berlin"\n[sheets.2]\ndeadline = 2027-01-15'
    deadline = Course(course_folder(tmp_path, settings)).sheet("2").deadline
    assert deadline == datetime(2027, 1, 15, 22, 59, 59, tzinfo=UTC)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_settings_are_read_as_editors_save_them(tmp_path, encoding):
    (tmp_path / "course.toml").write_bytes('lecturer = "Müller"\r\n'.encode(encoding))
    assert Course(tmp_path).settings.lecturer == "Müller"


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ('title = "x', "line 1|end of document"),
        ('lectrer = "x"', "lectrer: unknown setting; did you mean lecturer"),
        ('language = "fr"', "language: "),
        ("tolerance = 5", "tolerance: write a share"),
        ("format = 2", "needs a newer tvex"),
        ('timezone = "Clausthal"', "no time zone"),
        ("[sheets.a]\nexercises = [2.10]", "put the exercise in quotes"),
        ('[sheets.a]\nexercises = ["2.99"]', "sheets.a.exercises: there is no exercise 2.99"),
        ('[sheets.a]\nexercises = ["2.4", "2.4"]', "listed twice"),
        ("[sheets.a]", "list its exercises"),
        ('[sheets."../a"]\nexercises = ["2.4"]', "name a sheet with"),
        ('[sheets.2]\ndeadline = "Friday"', "sheets.2.deadline: write a day"),
        ('[sheets.2]\nlecturer = "x"', "belongs under another heading"),
        ("[exercises.2.4]\npoints = 1", "put the exercise in quotes"),
        ('[exercises."2.4"]\nanswers.dc.points = 1', "there is no answer dc"),
    ],
)
def test_bad_settings_name_the_file_the_place_and_the_cause(tmp_path, settings, cause):
    with pytest.raises(InputError, match=rf"course\.toml: .*({cause})"):
        Course(course_folder(tmp_path, settings)).rules("2.4")


def test_a_folder_without_settings_runs_no_code(tmp_path):
    course_folder(tmp_path, stranger="ex = Exercise(1 / 0)")
    (tmp_path / "course.toml").unlink()
    assert "stranger" not in Course(tmp_path).exercise_ids
