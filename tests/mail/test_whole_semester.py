"""A semester by mail, through the command line and real servers, with all that can happen in it."""

import csv
import io
import json
import zipfile
from datetime import UTC, datetime
from email.message import EmailMessage
from pathlib import Path

import pytest

from tests.support import dovecot, machine_mails
from tests.support.filling import fill
from tests.support.running import course_folder, tvex
from tests.support.smtp_server import running_smtp

EXERCISE = """
ex = Exercise(de="Doppelt", en="Twice")
n = ex.given("n", steps(100, 900, 1), course=200)
ex.story(de="Es gibt {n} Tests.", en="There are {n} tests.")
with ex.part(de="Wie viele sind das Doppelte?", en="How many are twice that?"):
    ex.answer("m", 2 * n, points=5)
"""
SETTINGS = """
term = "WS 19"
timezone = "UTC"
lecturer = "Kim Dozent"
email = "tv@example.org"
[mail]
{servers}
[sheets.a]
exercises = ["one", "two"]
deadline = 2020-01-15
[sheets.b]
exercises = ["one", "two", "three"]
deadline = 2020-01-29
"""
ROSTER = """Status;Vorname;Nachname;E-Mail;Matrikelnummer;Gruppe;Team
tutor;Tilo;Tutor;tilo@example.org;0900001;;
autor;Anna;Arndt;anna@example.org;0100001;Montag;1
autor;Ben;Brandt;ben@example.org;0100002;Montag;1
autor;Cem;Celik;cem@example.org;0100003;Montag;
autor;Dora;Dietz;dora@example.org;0100004;Freitag;
autor;Emil;Ebert;emil@example.org;0100005;Freitag;
autor;Fine;Quendel;fine@example.org;0100006;Freitag;
"""
IDS = {
    row["Vorname"]: row["Matrikelnummer"] for row in csv.DictReader(ROSTER.split(), delimiter=";")
}


class Course:
    def __init__(self, smtp, mailbox):
        self.smtp, self.mailbox = smtp, mailbox

    def run(self, call, status=0, typing=""):
        outcome = tvex(".", *call.format(**IDS).split(), typing=typing)
        assert outcome.status == status, outcome.err
        return outcome.out + outcome.err

    def mailed(self, call, status=0):
        """Runs the command, and returns the mails that it has sent, by first name."""
        before = len(self.smtp.mails)
        self.run(call, status, typing="y\n")
        mails = self.smtp.mails[before:]
        by_name = {mail.recipients[0].partition("@")[0].title(): mail.message for mail in mails}
        assert len(by_name) == len(mails)
        return by_name

    def answer(self, name, sheet, got, day, wrong=()):
        """Fills in the PDF that the student got, and mails it back on this day of January."""
        key = json.loads(Path(f"build/sheet-{sheet}/keys/{IDS[name]}.json").read_text())
        blank = next(got[name].iter_attachments()).get_content()
        pdf = fill(blank, key | {f"{exercise}_m": "7" for exercise in wrong})
        mail = EmailMessage()
        mail["From"], mail["To"] = got[name]["To"], "tv@example.org"
        mail["Subject"], mail["Date"] = "Abgabe", "Wed, 01 Jan 2020 12:00:00 +0000"
        mail.set_content("Anbei.")
        mail.add_attachment(pdf, "application", "pdf", filename="blatt.pdf")
        self.mailbox.deliver(mail, datetime(2020, 1, day, 12, tzinfo=UTC))

    def report(self, *columns, options=""):
        text = tvex(".", "report", "--format=csv", *options.split()).out
        rows = csv.DictReader(io.StringIO(text))
        return {row["First name"]: tuple(row[name] for name in columns) for row in rows}


@pytest.fixture
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TVEX_IMAP_PASSWORD", dovecot.PASSWORD)
    with running_smtp() as smtp, dovecot.running_dovecot(tls=False) as server:
        mailbox = server.account()
        settings = SETTINGS.format(servers=smtp.settings + mailbox.settings())
        course_folder(tmp_path, settings, one=EXERCISE, two=EXERCISE, three=EXERCISE)
        Path("roster.csv").write_text(ROSTER)
        yield Course(smtp, mailbox)


def test_a_whole_semester(course):
    assert "Tilo Tutor" in course.run("generate --sheet=a --roster=roster.csv --engine=typst")
    got = course.mailed("mail send --sheet=a")
    assert got.keys() == IDS.keys() - {"Tilo"}
    assert course.mailed("mail send --sheet=a") == {}

    # Ben hands in for his team, Cem is late, Dora is ill, Emil brings paper, Fine's mail bounces.
    course.answer("Ben", "a", got, 14, wrong=["two"])
    course.answer("Cem", "a", got, 17)
    course.mailbox.deliver(machine_mails.postfix(got["Fine"]))
    receipts = course.mailed("mail fetch --receipts --no-feedback", status=1)
    assert receipts.keys() == {"Ben", "Cem"}
    assert course.report("Sheet a")["Cem"] == ("open",)
    course.run("student extend {Cem} --sheet=a --until=2020-01-17")
    course.run("student excuse {Dora} --sheet=a")
    course.run("student points {Emil} --sheet=a 3.5 --exercise=one")
    course.run("student drop {Fine}")
    assert course.report("Sheet a", "Max points") == {
        **dict.fromkeys(["Anna", "Ben"], ("5", "10")),
        "Cem": ("10", "10"),
        "Dora": ("excused", "0"),
        "Emil": ("3.5", "10"),
    }
    feedback = course.mailed("mail send --sheet=a --feedback")
    assert feedback.keys() == {"Anna", "Ben", "Cem", "Emil"}
    assert "5 von 10" in feedback["Anna"].get_body().get_content()

    # On the second sheet, two exercises turn out to be flawed, and Dora gets a long extension.
    course.run("generate --sheet=b --roster=roster.csv --engine=typst")
    got = course.mailed("mail send --sheet=b")
    assert got.keys() == IDS.keys() - {"Tilo", "Fine"}
    course.answer("Anna", "b", got, 28, wrong=["one", "two", "three"])
    course.answer("Dora", "b", got, 28, wrong=["two"])
    course.run("mail fetch --no-feedback")
    with Path("course.toml").open("a") as settings:
        settings.write('void = ["two"]\nfull_marks = ["three"]\n')
    course.run("student extend {Dora} --sheet=b --until=2999-01-01")
    course.run("student admit {Emil}")
    standings = {
        **dict.fromkeys(["Anna", "Ben"], ("5", "10", "20", "yes", "0")),
        "Cem": ("", "10", "20", "yes", "0"),
        "Dora": ("10", "10", "10", "yes", "2"),
        "Emil": ("", "3.5", "20", "yes", "0"),
    }
    columns = "Sheet b", "Points", "Max points", "Admitted", "Bonus"
    assert course.report(*columns) == standings
    assert course.report("Points", options="--group=Freitag").keys() == {"Dora", "Emil"}
    send = "mail send --sheet=b --feedback"
    assert course.mailed(send, status=1).keys() == {"Anna", "Ben"}
    assert course.mailed(f"{send} --force").keys() == {"Dora"}
    course.run("feedback --sheet=a --zip=studip --engine=typst")
    with zipfile.ZipFile("build/feedback/sheet-a-studip.zip") as packed:
        assert "Cem_Celik/Feedback/feedback-a-0100003.pdf" in packed.namelist()
    history = course.run("history")
    for event in ("extended", "excused", "set to 3.5", "dropped", "void", "earlier year", "mailed"):
        assert event in history

    # Anna asks for her data, and then for its erasure. Her team mate keeps their points.
    course.run("student export {Anna} --out=anna.zip")
    with zipfile.ZipFile("anna.zip") as packed:
        assert "Arndt" in packed.read("overview.txt").decode()
    course.run("student erase {Anna} --yes")
    del standings["Anna"]
    assert course.report(*columns) == standings
    for path in [*Path().glob("gradebook*"), *Path("build").rglob("*.*")]:
        held = path.name.encode() + path.read_bytes()
        assert b"Arndt" not in held and IDS["Anna"].encode() not in held, path

    # The next term starts empty, and does not fetch the old one's mails.
    course.run("term new WS20 --yes")
    course.run("generate --sheet=a --roster=roster.csv --engine=typst")
    course.run("mail fetch --no-feedback")
    assert set(course.report("Points").values()) == {("0",)}
    [archive] = Path("archive").glob("[!.]*")
    assert f"{IDS['Dora']},Dietz,Dora,excused,10," in tvex(archive, "report", "--format=csv").out
