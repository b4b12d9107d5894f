import json
from pathlib import Path

import pytest

from tests.support.filling import fill
from tests.support.semester import ERIKA, SETTINGS, dump_of
from tvex import classroom
from tvex.classroom.gradebook import Gradebook, GradebookError
from tvex.classroom.sheet_rules import rules_of, set_rule
from tvex.errors import InputError
from tvex.intake.filled_pdf import page_texts

PARTS = """
from tvex.authoring import Exercise, steps

ex = Exercise(de="Teile", en="Parts")
n = ex.given("n", steps(100, 900, 1), course=200)
k = 3
ex.story(de="{n} Kisten mit je 3 Teilen.", en="{n} boxes of 3 parts each.")
with ex.part(de="Wie viele?", en="How many?"):
    ex.answer("total", n * k, points=2)
"""
WITH_K = PARTS.replace("k = 3", 'k = ex.given("k", lambda n: steps(4, 9, 1), course=3)').replace(
    " 3 ", " {k} "
)


def events(room):
    return [(e.author, e.sheet, e.text) for e in classroom.history(room)]


def test_an_edited_list_reaches_the_history_once(semester):
    semester.configure('void = ["2.4"]')
    assert "2.4 is void" in semester.tvex("report").err
    assert not semester.tvex("report").err
    semester.configure('full_marks = ["2.4"]')
    semester.tvex("history")
    assert events(semester.room) == [
        ("course.toml", "2", "exercise 2.4 is void: it counts for nobody"),
        ("course.toml", "2", "exercise 2.4 is no longer void"),
        ("course.toml", "2", "exercise 2.4 gives full marks to all who handed in"),
    ]


def test_a_write_protected_gradebook_is_still_read(semester, monkeypatch):
    def refuse(book):
        raise GradebookError("the file or its folder is write-protected")

    semester.configure('void = ["2.4"]')
    monkeypatch.setattr(Gradebook, "writing", refuse)
    assert semester.tvex("report").status == 0


def test_a_rule_is_set_and_taken_back_under_its_author(semester):
    room, desk = semester.room, semester.room
    most = semester.result(ERIKA).max_points
    set_rule(room, "2", "why", "full_marks", author="kim")
    set_rule(room, "2", "why", "void", author="kim")
    assert desk.catch_up() == []
    assert rules_of(desk, "2") == {"2.4": None, "2.6": None, "why": "void"}
    assert classroom.result_of(desk, "2", ERIKA).max_points == most - 2
    with pytest.raises(InputError, match=r"sheet 2 has no exercise 2\.5"):
        set_rule(room, "2", "2.5", "void", author="kim")
    set_rule(room, "2", "why", None, author="kim")
    assert Path("course.toml").read_text() == SETTINGS
    assert [author for author, *_ in events(room)] == ["kim"] * 4


def test_a_rule_must_fit_the_sheet_as_it_was_issued(semester):
    before = dump_of("gradebook.sqlite")
    Path("course.toml").write_text('[sheets.2]\nvoid = ["2.5"]')
    run = semester.tvex("report")
    [line] = run.err.splitlines()
    assert "sheets.2.void: sheet 2 has no exercise 2.5; it has 2.4, 2.6, why" in line
    assert (run.status, dump_of("gradebook.sqlite")) == (2, before)
    Path("course.toml").write_text('[sheets.2]\nvoid = ["why"]')
    assert semester.tvex("report").status == 0


@pytest.mark.parametrize("command", ["generate", "grade inbox", "regrade", "report", "feedback"])
def test_removing_an_issued_exercise_says_what_to_do(semester, command):
    semester.hand_in("erika.txt", semester.text(ERIKA, {}))
    most = semester.result(ERIKA).max_points
    Path("course.toml").write_text(SETTINGS.replace('"2.6", ', ""))
    if command == "generate":
        Path("one.csv").write_text(f"Matrikelnummer,Name\n{ERIKA},Erika Mustermann\n")
        run = semester.generate(roster="one.csv")
    else:
        run = semester.tvex(*command.split(), *["--no-feedback"] * ("inbox" in command))
    assert run.status == 0
    assert run.err.count('`void = ["2.6"]`') == run.err.count("keeps the exercises") == 1
    assert semester.result(ERIKA).max_points == most


def test_a_removed_file_or_entry_says_what_to_do(semester):
    Path("exercises/why.py").unlink()
    assert 'put its file back. `void = ["why"]`' in semester.tvex("report").err
    Path("course.toml").write_text("")
    run = semester.tvex("review", "--list")
    assert 'with it deadline = "2020-01-15T12:00:00"' in run.err
    assert "issued with why, whose file is gone" in run.err
    assert semester.tvex("regrade").err.count("put its file back") == 5


def test_an_added_given_takes_its_course_value_on_old_sheets(semester, monkeypatch):
    def edited(source):
        # A folder of its own, since Python keeps the exercises that it has loaded.
        monkeypatch.chdir(semester.folder.parent)
        semester.folder = semester.folder.rename(f"{semester.folder}+")
        monkeypatch.chdir(semester.folder)
        Path("exercises/parts.py").write_text(source)

    Path("exercises/parts.py").write_text(PARTS)
    semester.configure('[sheets.p]\nexercises = ["parts"]')
    Path("one.csv").write_text(f"Matrikelnummer,Name\n{ERIKA},Erika Mustermann\n")
    generate = ("generate", "--sheet=p", "--engine=typst", "--lang=en")
    semester.tvex(*generate, "--roster=one.csv")
    semester.tvex(*generate, "--seed=1")
    printed = classroom.issue_of(semester.room, "p", ERIKA).record["exercises"][0]["given"]
    semester.hand_in("a.pdf", filled(f"sheet-p/sheets/{ERIKA}.pdf", f"sheet-p/keys/{ERIKA}.json"))
    semester.hand_in("b.pdf", filled("sheet-p-seed-1/sheet.pdf", "sheet-p-seed-1/key.json"))

    edited(WITH_K)
    said = "has gained the given k; sheets from before take its course value, 3, although"
    run = semester.tvex("grade", "inbox", "--json", "--engine=typst")
    personal, seeded = json.loads(run.out)["submissions"]
    assert (run.status, personal["points"], seeded["points"]) == (0, 2, 2)
    assert said in run.err
    assert said in seeded["notes"][0]
    assert said in semester.tvex("regrade", "--sheet=p").err
    assert said in semester.tvex("history").out
    run = semester.tvex(*generate, "--roster=one.csv")
    assert said in run.err
    assert "have changed" not in run.err
    [page] = page_texts(Path(f"build/sheet-p/sheets/{ERIKA}.pdf").read_bytes())
    assert f"{printed['n']} boxes of 3 parts" in " ".join(page.split())
    assert classroom.was_issued(semester.room, "parts", printed | {"k": 3})
    assert not classroom.was_issued(semester.room, "parts", printed | {"k": 4})

    semester.configure("")
    assert 'Put back `[sheets.p]` with `exercises = ["parts"]`' in semester.tvex(*generate).err


def filled(sheet, key):
    return fill(Path("build", sheet).read_bytes(), json.loads(Path("build", key).read_bytes()))
