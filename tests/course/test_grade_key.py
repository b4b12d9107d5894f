from fractions import Fraction

import pytest

from tvex.course.grade_key import USUAL_KEY, exact
from tvex.course.settings import read_settings
from tvex.errors import InputError

NAMES = ["1,0", "1,3", "1,7", "2,0", "2,3", "2,7", "3,0", "3,3", "3,7", "4,0"]
TEN = dict(zip(NAMES, range(57, 29, -3), strict=True))


def table(grades):
    return "grades = {" + ", ".join(f'"{name}" = {least!r}' for name, least in grades.items()) + "}"


@pytest.fixture
def exam(tmp_path):
    def read(text):
        path = tmp_path / "course.toml"
        path.write_text(f"[sheets.final.exam]\nminutes = 90\n{text}\n", "utf-8")
        return read_settings(path).exam("final")

    return read


def test_the_usual_key_is_exact_at_each_threshold():
    for most in range(1, 201):
        for at, (name, worse) in enumerate(zip(NAMES, [*NAMES[1:], "5,0"], strict=True)):
            hundredths = most * (95 - 5 * at)
            assert USUAL_KEY.grade(exact(hundredths / 100), most).name == name
            assert USUAL_KEY.grade(exact((hundredths - 1) / 100), most).name == worse


def test_a_threshold_between_two_hundredths_takes_the_higher():
    assert next(iter(USUAL_KEY.thresholds(14.35).values())) == 13.64
    assert [USUAL_KEY.grade(exact(p), 14.35).name for p in (13.63, 13.64)] == ["1,3", "1,0"]


@pytest.mark.parametrize(
    ("text", "points", "name", "passes"),
    [
        (table(TEN), 30, "4,0", True),
        (table(dict(reversed(TEN.items()))), 54, "1,3", True),
        (table(TEN | {"5,0": 0}), 29, "5,0", False),
        (table(TEN | {"4,7": 20}), 29, "4,7", False),
        (table({"1.0": "90 %", "4.0": "45%"}), 51, "1.3", True),
        (table({"1.0": "90 %", "4.0": "45%"}), 26, "5.0", False),
        (table({"1,0": 0.9, "4,0": 0.45}), 27, "4,0", True),
        (table({"1,0": "54 Punkte", "4,0": "26,5"}), 27, "4,0", True),
        (table({"F": 0, "B": "50%", "A": "80%"}), 48, "A", True),
        (table({"6": 55, "4": 30, "5": 45, "1": 0}), 44, "4", True),
        (table({"A": 50, "B": 40, "D": 30, "F": 0}) + '\npass_grade = "B"', 39, "D", False),
    ],
)
def test_keys_of_ones_own(exam, text, points, name, passes):
    grade = exam(text).key.grade(Fraction(points), 60)
    assert (grade.name, grade.passes) == (name, passes)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('grades = { 1.0 = "95%", 4.0 = "50%" }', 'put the grade in quotes, "1.0"'),
        ('[sheets.final.exam.grades]\n1,0 = "95%"', 'put "1,0" in quotes'),
        ('grades = { "1,0" = 95%, "4,0" = 50% }', 'put "95%" in quotes'),
        (table(TEN | {"2,3": 49}), '"2,0" takes 48, so "2,3" must take less than that, not 49'),
        (table({"1,0": "50%", "4,0": "95%"}), "out of order"),
        (table({"A": 50, "B": 20, "C": 30, "F": 0}), '"B" takes 20, so "C"'),
        (table({"4,0": "45%"}), '"1,0" is missing'),
        (table(TEN).replace("2,7", "2,8"), '"2,7" is missing'),
        (table(TEN | {"1.3": 53}), '"1,3" and "1.3" are the same grade'),
        (table(TEN | {"5,0": 10}), "leave it out"),
        (table({"1,0": "95%", "4,0": 50}), '"4,0" takes 50 points; write all thresholds'),
        (table({"1,0": "195%", "4,0": "50%"}), '"1,0": 195% is more than all points'),
        (table({"1,0": 50, "4,0": -1}), '"4,0": write points'),
        (table({"95%": "1,0", "50%": "4,0"}), "the grade comes first"),
        (table({"A": "80%", "B": "50%"}), "give the failing one 0"),
        ('grades = ["95%", "50%"]', "write each grade"),
        ('pass_grade = "D"', "'D' is none of the grades that can pass"),
        ("bonus_worth = nan", "bonus_worth: write points"),
        ("bonus_wort = 2", "did you mean bonus_worth?"),
    ],
)
def test_a_faulty_key_is_refused_with_its_cause(exam, text, cause):
    with pytest.raises(InputError, match=r"course\.toml") as raised:
        exam(text)
    assert cause in str(raised.value)
