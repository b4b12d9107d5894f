import pytest

from tests.support.running import course_folder, tvex

START = 'ex = Exercise(de="T", en="T")\nx = ex.given("x", steps(1, 9), course=2)\n'
PART = 'with ex.part(de="?", en="?"):\n    '


@pytest.mark.parametrize(
    ("body", "line", "cause"),
    [
        ("x +", 4, "invalid syntax"),
        ("ex.given('x', steps(1, 2))", 4, "x is defined already"),
        ("ex.given('y', 5)", 4, "a function is needed"),
        ("ex.given('y', steps(1, 2), unit='furlongz')", 4, "furlongz"),
        ("ex.story(de='{y}', en='{x}')", 4, "y is not defined above"),
        ("ex.answer('y', x)", 4, "must stand inside"),
        ("ex.require(x == 2)", 4, "use a function"),
        (PART + "ex.answer('y', z)", 5, "name 'z' is not defined"),
        (PART + "ex.answer('y', lambda z: z)", 5, "z is not defined above"),
        (PART + "ex.answer('y', x, kind=Whole)", 5, "with brackets"),
        (PART + "ex.answer('y', lambda x: [][x])", 5, "computing y: IndexError"),
        (PART + "ex.answer('y', x)\nex.story(de='{y}', en='{y}')", 6, "would print the answer"),
        (PART + "ex.answer('y', x)\nex.show(lambda x: 1 / 0)", 6, "division by zero"),
        ("", 2, "asks for no answer"),
    ],
)
def test_an_authors_error_names_file_and_line(tmp_path, body, line, cause):
    outcome = tvex(course_folder(tmp_path, own=START + body), "solve", "own")
    assert outcome.status == 2
    assert f"own.py:{line}: " in outcome.error_line()
    assert cause in outcome.error_line()


def test_a_typesetting_error_names_the_exercise_and_the_line(tmp_path, engine):
    body = START + r"ex.story(de='$\\nosuch{x}$', en='x')" + "\n" + PART + "ex.answer('y', x)"
    course_folder(tmp_path, '[sheets.s]\nexercises = ["own"]', own=body)
    outcome = tvex(tmp_path, "generate", "--sheet", "s", "--seed", 1, "--engine", engine)
    assert outcome.status == 2
    assert "own.py:4" in outcome.error_line()
    assert "nosuch" in outcome.error_line()
