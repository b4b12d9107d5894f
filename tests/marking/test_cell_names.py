import pytest

import tvex
from tvex.authoring import Exercise, Text, each, one_of
from tvex.compose.notation import Notation
from tvex.course.course import Course
from tvex.document.markup import plain_text
from tvex.text import LANGUAGES


def message(variant, name, wrong, lang="de"):
    typed = variant.key.kinds[name].spell(variant.key.values[name], lang)
    for place in wrong:
        typed[place] = ""
    return variant.grade({name: typed}, lang)[name].message


@pytest.mark.parametrize(
    ("exercise", "name", "wrong", "lang", "expected"),
    [
        ("4.14", "NLOC", [1], "de", "Feld „ξ = 0,01“: Keine Antwort."),
        ("4.5", "pmf", [0, 2], "en", "Cells “k = 0”, “k = 2”: No answer."),
        ("3.7", "p_sun", [3], "de", "Feld „Tag 4“: Keine Antwort."),
        ("3.7", "M", [1], "en", "Cell (row “rain”, column “sun”): No answer."),
        ("5.1", "per_hour", [1], "de", "Feld 2: Keine Antwort."),
    ],
)
def test_a_message_names_cells_by_their_heads(exercise, name, wrong, lang, expected):
    assert message(tvex.exercise(exercise).variant(), name, wrong, lang).endswith(expected)


def test_every_name_in_the_course_holds_the_head_that_the_sheet_prints():
    course, compared = Course(), 0
    for exercise in map(course.exercise, course.exercise_ids):
        tables = [answer for answer in exercise.script.graph.answers.values() if answer.over]
        for answer in tables:
            key = exercise.variant(3).key
            names = key.bare_target(answer.name).cell_names
            for lang in LANGUAGES:
                _, heads = Notation(key, lang).heads(answer.over, len(key.values[answer.name]))
                for head, name in zip(heads, names, strict=False):
                    assert plain_text(head) + {"de": "“", "en": "”"}[lang] in name[lang]
                    compared += 1
    assert compared > 150


def table_over(heads, **given):
    ex = Exercise(de="T", en="T")
    t = ex.given("t", each(*map(one_of, given["course"])), **given)
    with ex.part(de="?", en="?"):
        ex.answer("y", 2 * t, over=heads or t, unit=given.get("unit", ""))
    return ex.variant()


@pytest.mark.parametrize(
    ("heads", "given", "expected"),
    [
        (None, {"course": [1, 2.5, 3], "unit": "h"}, "„t = 2,5 h“, „t = 3 h“"),
        (None, {"course": [0.1, 0.025, 0.5], "percent": True}, "„t = 2,5 %“, „t = 50 %“"),
        (None, {"course": [4, 4, 5]}, "2 „t = 4“, „t = 5“"),
        (["a", Text(r"*mit* $\alpha$", "with")], {"course": [1, 2, 3]}, "„mit α“, 3"),
    ],
)
def test_units_shares_equal_heads_and_missing_ones(heads, given, expected):
    found = message(table_over(heads, **given), "y", [1, 2])
    assert f"Felder {expected}: " in " ".join(found.split())


def test_a_right_answer_works_out_no_name(monkeypatch):
    monkeypatch.delattr("tvex.marking.cell_names._labels")
    assert message(table_over(None, course=[1, 2, 3]), "y", []) == "Richtig."
