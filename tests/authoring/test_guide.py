import math
import re
from pathlib import Path

import pytest

from tests.support.running import course_folder, tvex
from tvex.checking.check import check
from tvex.course.course import Course

DOCS = Path(__file__).parents[2] / "docs"
EXAMPLES = {
    f"{page}_{place}": example
    for page in ("authoring", "mathematics")
    for place, example in enumerate(
        re.findall(r"```python\n(.*?)```", (DOCS / f"{page}.md").read_text("utf-8"), re.DOTALL)
    )
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    settings = f"[sheets.s]\nexercises = {list(EXAMPLES)}"
    return course_folder(tmp_path_factory.mktemp("guide"), settings, **EXAMPLES)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_guides_examples_pass_the_check(folder, name):
    assert check(Course(folder), name, 6, typeset=False).faults == {}


def test_the_guides_examples_print(folder):
    assert tvex(folder, "generate", "--sheet", "s", "--seed", 1, "--engine", "typst").status == 0


def test_the_pendulum_is_solved_and_marked_in_its_own_units(folder):
    variant = Course(folder).exercise("authoring_0").variant()
    assert variant.solution["g"] == pytest.approx(4 * math.pi**2 * 0.8 / 2.9**2)
    assert variant.grade({"g": "376 cm/s²"})["g"].verdict == "correct"
    assert variant.grade({"g": "3,76 m/s"})["g"].verdict == "wrong"
