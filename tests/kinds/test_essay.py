import pytest

from tests.support.discrete import cases, outcome, texts
from tvex.kinds.essay import Essay
from tvex.text import Text

POINTS = texts("expands the square")
MODEL = Text("Ausmultiplizieren.", "Expand it.")
ESSAYS = {"review": ["Expand it.", "?", "x" * 100_000], "blank": ["", " \r\n", "\u00a0"]}


@pytest.mark.parametrize(("typed", "expected"), cases(ESSAYS), ids=lambda value: repr(value[:12]))
def test_a_person_marks_any_text(typed, expected):
    assert outcome(Essay(POINTS), MODEL, typed) == expected


def test_the_tutor_gets_the_model_answer_and_the_points():
    essay = Essay(POINTS, lines=9)
    assert not essay.automatic
    assert essay.marking_points == POINTS
    assert essay.show(MODEL, "de") == "Ausmultiplizieren."
    assert essay.form(MODEL).lines == 9
