import math
import re
from pathlib import Path

import pytest

from tests.support.running import course_folder, tvex
from tvex.checking.check import check
from tvex.course.course import Course

GUIDE = (Path(__file__).parents[2] / "docs" / "authoring.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL)


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_the_guides_examples_pass_the_check_and_print(tmp_path, example):
    course_folder(tmp_path, '[sheets.s]\nexercises = ["example"]', example=example)
    assert check(Course(tmp_path), "example", 20).faults == {}
    assert tvex(tmp_path, "generate", "--sheet", "s", "--seed", 1, "--engine", "typst").status == 0


def test_the_pendulum_is_solved_and_marked_in_its_own_units(tmp_path):
    variant = Course(course_folder(tmp_path, pendulum=EXAMPLES[0])).exercise("pendulum").variant()
    assert variant.solution["g"] == pytest.approx(4 * math.pi**2 * 0.8 / 2.9**2)
    assert variant.grade({"g": "376 cm/s²"})["g"].verdict == "correct"
    assert variant.grade({"g": "3,76 m/s"})["g"].verdict == "wrong"
