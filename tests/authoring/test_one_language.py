import pytest

from tests.support.running import course_folder, tvex
from tvex import exercise

EVERY_CALL = """
book = Chapter("K", L="Kapitel")
u, v = book.symbol("u", L="Eingang"), book.symbol("v", L="Ausgang")
law = book.formula(v, u / 7, L="Siebtel")
ex = Exercise(L="Titel")
u = ex.given("u", steps(11, 99), course=20)
ex.story(L="Geschichte mit {u}")
with ex.part(L="Frage"):
    v = ex.answer("v", law(), points=9)
    ex.mistake(v, 3 * v, L="Irrtum")
    ex.way(v, u * 0.143, L="Umweg")
    ex.explain(L="Nachwort")
    ex.choose(
        "pool",
        right("a", L="Apfel", why="Obst"),
        wrong("b", L="Brot", why=Text("Gebäck")),
        shown=2,
    )
    ex.order("order", stage("a", L="Anfang"), stage("b", L="Ende", why="Schluss"), shown=2)
    ex.match("match", pair("a", "Hund", Text(L="bellt")), pair("b", Text("Kuh"), "muht"), shown=2)
    ex.answer("own", "b", kind=Choice(["links", Text(L="rechts")]), L="Seite")
    ex.answer("essay", Text(L="Muster"), kind=Essay(["Grund"]), L="Aufsatz")
"""
SHOWN = (
    "Titel Eingang Ausgang Geschichte Frage Umweg Nachwort Apfel Obst Gebäck Anfang Schluss "
    "Hund bellt Kuh muht rechts Muster"
)


@pytest.mark.parametrize(("written", "other"), [("de", "en"), ("en", "de")])
def test_one_language_passes_check_and_stands_in_for_the_other(tmp_path, written, other):
    course_folder(tmp_path, own=EVERY_CALL.replace("L=", f"{written}="))
    checked = tvex(tmp_path, "check", "own", "--seeds", 1)
    assert checked.status == 0, checked.out + checked.err
    solved = tvex(tmp_path, "solve", "own", "--lang", other).out
    assert [word for word in SHOWN.split() if word not in solved] == []
    marks = exercise("own", tmp_path).variant().grade({"v": "60/7", "own": "rechts"}, other)
    assert (marks["v"].message, marks["own"].verdict) == ("Irrtum", "correct")


def test_with_both_titles_each_text_in_one_language_fails_at_its_own_line(tmp_path):
    body = EVERY_CALL.replace('L="Titel"', 'de="Titel", en="Title"').replace("L=", "de=")
    checked = tvex(course_folder(tmp_path, own=body), "check", "own", "--seeds", 1)
    assert checked.status == 1
    for line in (3, 7, 8, 10, 11, 12, 15, 16, 19, 20, 21, 22):
        assert f'own.py:{line}: a text is missing in en; add en="…"' in checked.out
