import json
import re
from pathlib import Path

from tvex.course.course import Course

ROOT = Path(__file__).parents[2]


def rows(page):
    lines = (ROOT / "docs" / page).read_text(encoding="utf-8").splitlines()
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line[:1] == "|"]


def test_the_catalogue_has_every_exercise_with_its_points_and_answers():
    course = Course()
    listed = {
        row[0]: (float(row[2]), re.findall(r"`(\w+)`", row[4]))
        for row in rows("catalogue.md")
        if len(row) == 5 and row[0][0].isdigit()
    }
    answers = {name: course.exercise(name).script.graph.answers for name in course.exercise_ids}
    assert listed == {
        name: (sum(answer.points for answer in own.values()), list(own))
        for name, own in answers.items()
    }


def test_every_misprint_is_listed():
    reference = json.loads((ROOT / "tests" / "data" / "reference.json").read_text(encoding="utf-8"))
    expected = {
        (name, f"`{a}`") for name, entry in reference.items() for a in entry.get("misprints", ())
    }
    assert expected <= {tuple(row[:2]) for row in rows("misprints.md")}
