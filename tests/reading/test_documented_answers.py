"""The examples on the students' page are read as it says."""

import re
from pathlib import Path

import pytest

from tests.support.judging import target
from tvex.kinds.interval import Interval
from tvex.kinds.number import Number

PAGE = (Path(__file__).parents[2] / "docs" / "answers.md").read_text(encoding="utf-8")


def examples(heading):
    section = PAGE.split(f"## {heading}\n")[1].split("\n## ")[0]
    rows = [line.strip("| ").split(" | ") for line in section.splitlines() if line[:2] == "| "]
    found = [(typed, row[-1]) for row in rows for typed in re.findall("`(.+?)`", row[1])]
    assert found
    return found


@pytest.mark.parametrize(("typed", "read_as"), examples("Numbers"))
def test_numbers(typed, read_as):
    assert Number().judge(typed, target(1), "en").read_as == read_as


@pytest.mark.parametrize(("typed", "read_as"), examples("Ranges"))
def test_ranges(typed, read_as):
    assert Interval().judge(typed, target([1, 2]), "en").read_as == read_as


@pytest.mark.parametrize("typed", [typed for typed, _ in examples("Units")])
def test_units(typed):
    assert Number().judge(typed, target(1), "de").verdict == "wrong"  # so it was understood
