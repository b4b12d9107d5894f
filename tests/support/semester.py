"""A course folder with a small class, driven through the command line in this process."""

import io
import json
import os
import sqlite3
import sys
from contextlib import closing
from datetime import UTC, datetime
from email.message import EmailMessage
from email.utils import format_datetime
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.support.filling import fill
from tvex import classroom
from tvex.cli import main
from tvex.course.course import Course

DATA = Path(__file__).parents[1] / "data"
ROSTER = Path(__file__).parents[2] / "examples" / "students.csv"
ERIKA, MAX, LIESCHEN, JANE, OTTO = (f"010000{number}" for number in range(1, 6))
ADDRESS = {
    ERIKA: "erika.mustermann@example.org",
    MAX: "max.mustermann@example.org",
    LIESCHEN: "lieschen.mueller@example.org",
}
SETTINGS = """
timezone = "UTC"
email = "tv@example.org"
[sheets.2]
exercises = ["2.4", "2.6", "why"]
deadline = 2020-01-15T12:00:00
"""
WHY = """
from tvex.authoring import Essay, Exercise, Text, steps

ex = Exercise(de="Warum", en="Why")
n = ex.given("n", steps(100, 900, 1), course=200)
ex.story(de="Es gibt {n} Tests.", en="There are {n} tests.")
with ex.part(de="Warum testen?", en="Why test?"):
    kind = Essay((Text("Nennt Fehler.", "Names faults."),))
    ex.answer("reason", Text("Um Fehler zu finden.", "To find faults."), kind=kind, points=2)
"""


class Run(NamedTuple):
    status: int
    out: str
    err: str


def january(day, hour=12):
    return datetime(2020, 1, day, hour, tzinfo=UTC)


class Semester:
    def __init__(self, folder, monkeypatch):
        self.folder, self._monkeypatch = folder, monkeypatch
        monkeypatch.chdir(folder)
        # Starting workers takes longer than the work. The tests of faults use them.
        monkeypatch.setattr("tvex.parallel.cores", lambda: 1)

    @classmethod
    def started_in(cls, folder):
        """Starts the course and returns its folder, for several tests to copy."""
        with pytest.MonkeyPatch.context() as monkeypatch:
            cls(folder, monkeypatch).start()
        return folder

    def start(self, roster=ROSTER):
        Path("course.toml").write_text(SETTINGS)
        Path("exercises").mkdir()
        Path("exercises/why.py").write_text(WHY)
        with self._monkeypatch.context() as patch:
            patch.setattr("secrets.token_bytes", bytes)  # the same givens in every run
            run = self.generate(roster=roster)
        assert run.status == 0, run.err

    @property
    def room(self):
        return classroom.Classroom.open(Course(self.folder))

    def tvex(self, *arguments, typing=()):
        out, err, status = io.StringIO(), io.StringIO(), 0
        with self._monkeypatch.context() as patch:
            patch.setattr(sys, "argv", ["tvex", *map(str, arguments)])
            patch.setattr(sys, "stdin", io.StringIO("".join(f"{line}\n" for line in typing)))
            patch.setattr(sys, "stdout", out)
            patch.setattr(sys, "stderr", err)
            try:
                main()
            except SystemExit as stop:
                status = stop.code or 0
        return Run(status, out.getvalue(), err.getvalue())

    def generate(self, *options, roster=ROSTER):
        return self.tvex("generate", "--sheet=2", "--engine=typst", "--roster", roster, *options)

    def grade(self, *paths):
        run = self.tvex("grade", *(paths or ["inbox"]), "--json", "--no-feedback")
        report = json.loads(run.out)
        assert run.status == (1 if report["problems"] else 0)
        return report

    def key(self, student):
        return json.loads(Path(f"build/sheet-2/keys/{student}.json").read_text("utf-8"))

    def blank(self, student):
        return Path(f"build/sheet-2/sheets/{student}.pdf").read_bytes()

    def pdf(self, student, changes=None):
        """Returns the student's sheet, filled with the right answers but for the changes."""
        return fill(self.blank(student), self.key(student) | (changes or {}))

    def text(self, student, fields, more=""):
        """Returns an answer file with just these fields, and `more` above them."""
        code = classroom.issue_of(self.room, "2", student).code
        lines = [f"{name} = {value}" for name, value in fields.items()]
        return "\n".join([more, *lines, f"tvex_ticket = {code}\n"]).encode()

    def hand_in(self, name, data, time=None):
        path = Path("inbox", name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        os.utime(path, ((time or january(10)).timestamp(),) * 2)
        return path

    def mail(self, name, data, sender, time):
        mail = EmailMessage()
        mail["From"], mail["Date"], mail["Subject"] = ADDRESS[sender], format_datetime(time), "TV"
        mail.set_content("Anbei.")
        mail.add_attachment(data, "application", "pdf", filename="blatt.pdf")
        return self.hand_in(f"{name}.eml", mail.as_bytes())

    def thaw(self, name):
        """Makes the gradebook from a frozen one in `tests/data`."""
        run_sql((DATA / f"{name}.sql").read_text("utf-8"))

    def result(self, student):
        return classroom.result_of(self.room, "2", student)

    def standing(self, student):
        return next(s for s in classroom.overview(self.room).standings if s.student.id == student)

    def configure(self, more):
        Path("course.toml").write_text(SETTINGS + more)


def run_sql(script):
    with closing(sqlite3.connect("gradebook.sqlite")) as db:
        db.executescript(script)


def dump_of(path):
    with closing(sqlite3.connect(path)) as db:
        return [*db.iterdump(), *db.execute("PRAGMA user_version")]


def scan():
    import pypdfium2

    stream = io.BytesIO()
    with pypdfium2.PdfDocument.new() as document:
        document.new_page(595, 842)
        document.save(stream)
    return stream.getvalue()
