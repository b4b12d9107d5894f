"""Answers that come after tvex has mailed the solutions."""

import shutil
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from pathlib import Path

import pytest

from tests.support.machine_mails import COURSE, mail
from tests.support.semester import Semester, january
from tests.support.smtp_server import HANG_UP, running_smtp
from tvex import classroom

ADA, BOB = "ada@example.org", "bob@example.org"
ROSTER = f"id;Vorname;Nachname;E-Mail;Team\n1;Ada;Arndt;{ADA};x\n2;Bob;Berg;{BOB};x\n"
SETTINGS = f"""
timezone = "UTC"
email = "{COURSE}"
[sheets.2]
exercises = ["2.4"]
deadline = 2020-01-15T12:00:00
"""
QUESTION = "a file with other answers came after the solutions were mailed"


class Team(Semester):
    """Ada and Bob, who have handed in one right answer and left the others blank."""

    def start(self):
        Path("course.toml").write_text(SETTINGS)
        Path("roster.csv").write_text(ROSTER)
        self.generate(roster="roster.csv")
        self.answer(dict([next(iter(self.key("1").items()))]), january(10))
        self.tvex("feedback", "--engine=typst")

    def answer(self, fields=None, time=None, header="Received"):
        """Hands in these answers, or the right ones, as Bob."""
        stamp = format_datetime(time or datetime.now(UTC) + timedelta(minutes=1))
        files = [("a.txt", self.text("2", fields or self.key("2")))]
        headers = {header: f"by mx.example.org; {stamp}" if header == "Received" else stamp}
        self.grade(
            self.hand_in("a.eml", bytes(mail(BOB, COURSE, "TV", "Anbei.", files, **headers)))
        )
        return self.result("2")

    def mail_ada(self, *options):
        self.tvex("mail", "send", "--sheet=2", "--feedback", "--yes", "--student=1", *options)

    def extend(self):
        return self.tvex("student", "extend", "2", "--sheet=2", "--until=2999-01-01").out


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    return Team.started_in(tmp_path_factory.mktemp("team"))


@pytest.fixture
def team(prepared, tmp_path, monkeypatch):
    team = Team(shutil.copytree(prepared, tmp_path / "course"), monkeypatch)
    monkeypatch.setattr("tvex.typeset.latex.program.obstacle", lambda **_: "Typst is quicker")
    with running_smtp() as team.server:
        Path("course.toml").write_text(f"{SETTINGS}[mail]\n{team.server.settings}")
        yield team


def test_they_raise_no_points_until_a_person_says_so(team):
    before = team.result("2").points
    team.mail_ada()
    assert "the solutions were mailed on" in team.extend()
    assert not team.answer(dict([next(iter(team.key("2").items()))])).is_open
    result = team.answer()
    assert (result.points, result.question) == (before, QUESTION)
    assert result.open_points == result.max_points - before > 0
    assert len(classroom.queue(team.room).questions) == 1
    assert team.tvex("student", "erase", "1", "--yes").status == 0
    assert team.result("2").question == QUESTION
    first, *_, last = result.submissions
    for file, points in ((first, before), (last, result.max_points)):
        classroom.choose(team.room, "2", "2", file.id, version=team.result("2").version, author="k")
        assert (team.result("2").points, team.result("2").is_open) == (points, False)


@pytest.mark.parametrize(("header", "is_asked"), [("Received", False), ("Date", True)])
def test_only_a_servers_time_proves_that_a_file_came_before(team, header, is_asked):
    team.mail_ada()
    result = team.answer(time=january(11), header=header)
    assert (bool(result.question), result.points < result.max_points) == (is_asked, is_asked)


def test_a_mail_of_unknown_fate_counts_until_it_is_lost(team):
    team.server.replies["DATA", ADA] = [HANG_UP]
    team.mail_ada()
    team.extend()
    assert team.answer().question == QUESTION
    team.tvex("mail", "settle", "--sheet=2", "--feedback", "--lost")
    assert team.result("2").points == team.result("2").max_points


def test_a_trial_a_refused_mail_and_a_notice_give_nothing_away(team):
    team.mail_ada("--to=me@example.org")
    team.server.replies["DATA", ADA] = ["554 no"]
    team.mail_ada()
    [file] = team.result("2").submissions
    classroom.dismiss(team.room, file.id, version=file.stored.version, author="kim")
    team.mail_ada()
    assert team.server.recipients == ["me@example.org", ADA]
    assert "solutions" not in team.extend() and not team.answer().is_open
