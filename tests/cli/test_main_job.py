"""What must work on every allowed version of each dependency. CI runs it on the lowest too."""

import csv
from pathlib import Path

import openpyxl
import pytest
import typer

from tests.support.filling import fill_with_pdfium
from tests.support.running import tvex
from tests.support.semester import ERIKA, MAX, ROSTER, Semester
from tvex.cli import app
from tvex.intake.filled_pdf import page_texts


def commands(group, *outer):
    yield outer
    for name, command in getattr(group, "commands", {}).items():
        yield from commands(command, *outer, name)


@pytest.mark.parametrize("command", list(commands(typer.main.get_command(app))), ids=" ".join)
def test_each_command_has_help(tmp_path, command):
    outcome = tvex(tmp_path, *command, "--help")
    assert outcome.status == 0
    assert outcome.out.startswith(" ".join(["Usage: tvex", *command]))


def test_a_missing_option_is_named(tmp_path):
    outcome = tvex(tmp_path, "withdraw")
    assert outcome.status == 2
    assert "Missing option '--sheet'" in outcome.err


def test_from_a_workbook_of_students_to_a_workbook_of_points(tmp_path, monkeypatch, engine):
    semester, roster = Semester(tmp_path, monkeypatch), openpyxl.Workbook()
    for row in list(csv.reader(ROSTER.read_text("utf-8-sig").splitlines(), delimiter=";"))[:3]:
        roster.active.append(row)
    roster.save("class.xlsx")

    def run(*command):
        outcome = semester.tvex(*command)
        assert outcome.status == 0, outcome.err

    run("generate", "--sheet=2", "--only=2.4,2.6", "--roster=class.xlsx", "--engine", engine)
    semester.hand_in("erika.pdf", fill_with_pdfium(semester.blank(ERIKA), semester.key(ERIKA)))
    semester.hand_in("max.pdf", semester.pdf(MAX, {"2-6_N3": ""}))
    run("grade", "inbox", "--no-feedback")
    run("feedback", "--eml", "--engine", engine)
    run("report", "--out=points.xlsx")
    assert MAX in page_texts(Path(f"build/feedback/sheet-2/{MAX}.pdf").read_bytes())[0]
    heads, *rows = openpyxl.load_workbook("points.xlsx").active.values
    assert {row[0]: row[heads.index("Points")] for row in rows} == {ERIKA: 12, MAX: 10}
