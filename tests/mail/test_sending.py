"""`tvex mail send` against aiosmtpd on loopback."""

import os
import pickle
import shutil
import signal
import socket
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import Mock

import pytest
import trustme

from tests.support.killing import in_child, is_whole, needs_fork
from tests.support.semester import WHY, Semester
from tests.support.smtp_server import HANG_UP, PASSWORD, running_smtp
from tvex.classroom.own_files import first_page
from tvex.mail import mailing, outbox, sending
from tvex.mail.access import access_to

ADA, BOB, CEM = EVERYONE = [f"{name}@example.org" for name in ("ada", "bob", "cem")]
SENDER = "tv@example.org"
ROSTER = f"id;Vorname;Nachname;E-Mail\n1;Ada;Ö;{ADA}\n2;Bob;B;{BOB}\n3;Cem;C;{CEM}\n"
SETTINGS = f"""
timezone = "Europe/Berlin"
email = "{SENDER}"
language = "en"
[sheets.2]
exercises = ["why"]
deadline = 2020-01-15T12:00:00
"""


class Post(Semester):
    """Three students with a sheet, of whom Ada and Bob have handed in and have feedback."""

    def start(self):
        Path("course.toml").write_text(SETTINGS)
        Path("exercises").mkdir()
        Path("exercises/why.py").write_text(WHY)
        self.enrol(ROSTER)
        for student in "12":
            self.hand_in(f"{student}.txt", self.text(student, {"why_reason": "To find faults."}))
        self.tvex("grade", "inbox", "--engine=typst")

    def enrol(self, roster):
        Path("roster.csv").write_text(roster, "utf-8")
        assert self.generate(roster="roster.csv").status == 0

    def use(self, server, more=""):
        self.server = server
        Path("course.toml").write_text(f"{SETTINGS}[mail]\n{server.settings}{more}")

    def edit(self, old, new, path=Path("course.toml")):
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    def send(self, *options):
        """Returns the run, and who got a mail in it."""
        before = len(self.server.mails)
        run = self.tvex("mail", "send", "--sheet=2", "--yes", *options)
        return run, self.server.recipients[before:]

    def history(self):
        return self.tvex("history").out


def attached(mail):
    return [part.get_payload(decode=True) for part in mail.message.iter_attachments()]


def text_of(mail):
    return mail.message.get_body().get_content()


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    return Post.started_in(tmp_path_factory.mktemp("post"))


@pytest.fixture
def post(prepared, tmp_path, monkeypatch):
    post = Post(shutil.copytree(prepared, tmp_path / "course"), monkeypatch)
    monkeypatch.setattr("tvex.typeset.latex.program.obstacle", lambda **_: "Typst is quicker")
    for name in ("MAIL", "SMTP"):
        monkeypatch.delenv(f"TVEX_{name}_PASSWORD", raising=False)
    with running_smtp() as server:
        post.use(server)
        yield post


@pytest.fixture
def secure(post):
    """Returns a function that puts a server with TLS and a login in place of the plain one."""
    authority = trustme.CA()
    authority.cert_pem.write_to_path("ca.pem")
    with ExitStack() as servers:

        def start(tls, name="127.0.0.1", **options):
            server = running_smtp(tls, authority.issue_cert(name), login=True, **options)
            post.use(servers.enter_context(server), 'ca_file = "ca.pem"\n')
            return post.server

        yield start


def test_each_gets_their_own_sheet_once_whatever_lies_in_the_folder(post):
    blanks = [post.blank(student) for student in "123"]
    shutil.copy("build/sheet-2/solutions/2.pdf", "build/sheet-2/sheets/1.pdf")
    post.tvex("student", "extend", "2", "--sheet=2", "--until=2020-01-20T09:00:00Z")
    run, reached = post.send()
    assert (run.status, reached) == (0, EVERYONE)
    assert [attached(mail)[0] for mail in post.server.mails] == blanks
    ada, bob, _ = post.server.mails
    assert (
        attached(ada)[1].replace(b"\r\n", b"\n") == Path("build/sheet-2/answers/1.txt").read_bytes()
    )
    assert (ada.sender, ada.message["To"]) == (SENDER, f"Ada Ö <{ADA}>")
    assert "X-Unsent" not in ada.message
    assert "2020-01-15 at 12:00" in text_of(ada) and "2020-01-20 at 10:00" in text_of(bob)
    assert all(f"the sheet was mailed to {address}" in post.history() for address in EVERYONE)
    run, reached = post.send()
    assert (run.status, reached, post.server.connections) == (0, [], 1)
    assert post.send("--again", "--student=Bob")[1] == [BOB]


def test_a_rerun_reaches_latecomers_and_new_addresses_and_lists_who_has_none(post):
    post.send()
    post.tvex("student", "drop", "3")
    post.enrol("id;Vorname;Nachname;E-Mail\n1;Ada;Ö;a@example.org\n4;D;D;d@example.org\n5;E;E;\n")
    run, reached = post.send()
    assert (run.status, reached) == (1, ["a@example.org", "d@example.org"])
    assert "E E (5): has no usable e-mail address" in run.err
    assert CEM not in post.send("--again")[1]


def test_a_sheet_is_printed_anew_when_its_deadline_has_changed(post):
    post.edit("2020-01-15", "2020-02-03")
    assert post.send("--student=1")[0].status == 0
    assert "2020-02-03" in first_page(attached(post.server.mails[0])[0])
    assert not Path("build/.mailing").exists()


@pytest.mark.parametrize(("typing", "expected"), [([], []), (["n"], []), (["y"], EVERYONE)])
def test_it_shows_the_recipients_and_asks(post, typing, expected):
    run = post.tvex("mail", "send", "--sheet=2", typing=typing)
    assert all(address in run.out.partition("[y/N]")[0] for address in EVERYONE)
    assert post.server.recipients == expected


def test_a_trial_reaches_no_student_and_does_not_count(post):
    assert post.send("--dry-run")[0].status == 0 and not post.server.connections
    assert post.send("--to=me@example.org")[1] == ["me@example.org"] * 3
    assert post.server.mails[0].message["To"] == "me@example.org"
    for address in (BOB.upper(), f"me@example.org,{BOB}", ""):
        run, reached = post.send(f"--to={address}")
        assert (run.status, reached) == (2, [])
    assert post.send()[1] == EVERYONE


def test_feedback_waits_for_each_students_own_deadline(post):
    post.tvex("student", "extend", "2", "--sheet=2", "--until=2999-01-01")
    run, reached = post.send("--feedback")
    assert (run.status, reached) == (1, [ADA])
    assert "Bob B (2): held back until the deadline, 2999-01-01" in run.err
    assert "still open" in run.err and "not yet decided" in text_of(post.server.mails[0])
    assert post.send("--feedback", "--force")[1] == [BOB]


def test_feedback_is_what_the_gradebook_says_and_goes_again_only_if_that_changes(post):
    shutil.copy("build/feedback/sheet-2/2.pdf", "build/feedback/sheet-2/1.pdf")
    assert post.send("--feedback")[1] == [ADA, BOB]
    assert "Ada" in first_page(attached(post.server.mails[0])[0])
    post.tvex("student", "points", "2", "--sheet=2", "1.5")
    run, reached = post.send("--feedback")
    assert (run.status, reached) == (0, [BOB])
    assert "1.5 of 2" in first_page(attached(post.server.mails[-1])[0])
    post.edit("deadline = 2020-01-15T12:00:00", "")
    assert "has no deadline" in post.send("--feedback", "--again", "--dry-run")[0].err


def test_what_changes_after_the_preview_is_not_sent(post):
    room = post.room
    plan = pickle.loads(pickle.dumps(mailing.plan_mailing(room, "2", feedback=True)))
    post.tvex("student", "extend", "1", "--sheet=2", "--until=2999-01-01")
    access = access_to(room.course, room.course.settings.mail.smtp)
    report = sending.send_mailing(room, plan, access, author="kim", folder=Path("build/feedback"))
    assert post.server.recipients == [BOB]
    assert [problem.file for problem in report.problems] == ["Ada Ö (1)"]


@pytest.mark.parametrize(
    ("old", "new", "options", "named"),
    [
        ("deadline = 2020-01-15T12:00:00", "exam.minutes = 90", [], "is an exam"),
        (f'email = "{SENDER}"', "", [], "names no sender"),
        ("[mail]", "[mail]", ["--student=99"], "99"),
        ("[mail]", "[mail]", ["--sheet=7"], "sheet 7"),
    ],
)
def test_an_unusable_call_changes_nothing(post, old, new, options, named):
    post.edit(old, new)
    run, _ = post.send(*options)
    assert (run.status, post.server.connections) == (2, 0)
    assert named in run.err.splitlines()[-1]


def test_refusals_are_retried_or_listed_and_a_limit_only_costs_a_connection(post):
    post.server.mails_a_connection = 1
    post.server.replies = {
        ("RCPT", ADA): ["450 4.2.0 greylisted"],
        ("DATA", ADA): ["451 4.3.0 later"],
        ("DATA", BOB): ["552 5.2.2 mailbox full"],
        ("RCPT", CEM): [HANG_UP],
    }
    run, reached = post.send()
    assert (run.status, reached) == (1, [CEM, ADA])
    assert "Bob B (2): the server refuses the mail: 552 5.2.2 mailbox full" in run.err
    assert "mailbox full" in post.history()
    post.server.replies = {("RCPT", BOB): ["450 4.2.0 greylisted"] * 3}
    assert "try again later: 450" in post.send()[0].err
    assert post.send()[1] == [BOB]


@pytest.mark.parametrize(
    ("stage", "reply"),
    [
        (("MAIL", SENDER), "550 5.7.1 not yours"),
        (("MAIL", SENDER), "451 4.7.1 quota exceeded"),
        (("RCPT", ADA), "553 5.7.1 Sender address rejected: not owned by user"),
        (("DATA", ADA), "554 5.2.252 SendAsDenied"),
    ],
)
def test_a_refusal_of_all_mails_stops_the_run(post, stage, reply):
    post.server.replies = {stage: [reply] * 3}
    run, reached = post.send()
    assert (run.status, reached) == (2, [])
    assert reply in run.err.splitlines()[-1]
    post.server.replies = {}
    assert post.send()[1] == EVERYONE


def test_a_server_that_defers_one_mail_after_another_is_not_asked_for_each(post, monkeypatch):
    monkeypatch.setattr(outbox, "_MOST_IN_A_ROW", 1)
    post.server.replies = {("RCPT", address): ["450 4.7.1 quota"] * 3 for address in EVERYONE}
    assert post.send()[0].err.count("try again later: 450") == 3
    assert list(map(len, post.server.replies.values())) == [0, 2, 2]


def test_a_server_that_is_not_found_gets_one_line(post, monkeypatch):
    monkeypatch.setattr("socket.create_connection", Mock(side_effect=socket.gaierror()))
    run, _ = post.send()
    assert run.status == 2 and "mailed" not in post.history()
    assert f"127.0.0.1:{post.server.port}: no server of this name" in run.err.splitlines()[-1]


def test_it_keeps_the_rate(post, monkeypatch):
    clock, times = [1000.0], []
    fake = {"monotonic": lambda: clock[0], "sleep": lambda wait: clock.insert(0, clock[0] + wait)}
    monkeypatch.setattr(outbox, "time", type("Clock", (), fake))
    post.edit("rate = inf", "rate = 20")
    post.server.on_mail = lambda _: times.append(clock[0])
    post.send()
    assert times == [1000, 1003, 1006]


def test_who_is_dropped_during_a_pause_gets_no_mail(post, monkeypatch):
    monkeypatch.setattr(outbox.time, "sleep", lambda _: post.tvex("student", "drop", "2"))
    post.edit("rate = inf", "rate = 20")
    run, reached = post.send()
    assert reached == [ADA, CEM] and "Bob B (2): not sent" in run.err


@pytest.mark.parametrize(("word", "resent"), [("--arrived", []), ("--lost", [BOB])])
def test_a_mail_without_an_answer_waits_for_a_persons_word(post, word, resent):
    post.server.replies = {("DATA", BOB): [HANG_UP]}
    for expected in (EVERYONE, []):
        run, reached = post.send()
        assert (run.status, reached) == (1, expected)
        assert "Bob B (2): it is unknown" in run.err and "tvex mail settle" in run.err
    assert "Bob" in post.tvex("mail", "settle", "--sheet=2", word).out
    run, reached = post.send()
    assert (run.status, reached) == (0, resent)


@needs_fork
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("has_answer_come", [False, True])
def test_after_a_kill_nobody_is_left_out_or_mailed_twice(post, has_answer_come):
    """It dies within Bob's mail of a repetition: before the final dot, or after the answer."""
    post.send()

    def run():
        store = outbox.store_entry

        def deadly(ledger, topic, entry):
            store(ledger, topic, entry)
            if topic.student == "2" and bool(entry.unsure) != has_answer_come:
                os.kill(os.getpid(), signal.SIGKILL)

        outbox.store_entry = deadly
        post.send("--again")

    assert in_child(run) == -signal.SIGKILL and is_whole()
    run, _ = post.send("--again")
    assert post.server.recipients == EVERYONE * 2
    assert ("Bob B (2): it is unknown" in run.err) == has_answer_come


def test_two_runs_mail_nobody_twice(post):
    room, others = post.room, []
    plan = mailing.plan_mailing(room, "2")
    access = access_to(room.course, room.course.settings.mail.smtp)

    def send(**more):
        return sending.send_mailing(room, plan, access, author="kim", folder=Path(), **more)

    send(progress=lambda done, _: done == 1 and others.append(post.send()[0]))
    assert others[0].status == 2 and "another command is sending" in others[0].err
    assert not send().sent
    assert post.server.recipients == EVERYONE


@pytest.mark.parametrize(("tls", "without"), [("implicit", "PLAIN"), ("starttls", "LOGIN")])
def test_it_logs_in_over_tls_and_keeps_the_password_to_itself(
    post, secure, monkeypatch, tls, without
):
    server = secure(tls, auth_exclude_mechanism=[without])
    run, _ = post.send()
    assert (run.status, server.connections) == (2, 0)
    assert "TVEX_MAIL_PASSWORD" in run.err.splitlines()[-1]
    monkeypatch.setenv("TVEX_MAIL_PASSWORD", "wrong")
    run, _ = post.send()
    assert (run.status, server.logins) == (2, [False]) and "refuses the login" in run.err
    monkeypatch.setenv("TVEX_SMTP_PASSWORD", PASSWORD)
    run, reached = post.send()
    assert reached == EVERYONE and PASSWORD not in run.out + run.err
    files = (path for path in Path().rglob("*") if path.is_file())
    assert not any(PASSWORD.encode() in path.read_bytes() for path in files)


@pytest.mark.parametrize(
    ("tls", "name", "old", "new", "cause"),
    [
        ("implicit", "127.0.0.1", 'ca_file = "ca.pem"', "", "certificate is not trusted"),
        ("starttls", "127.0.0.1", 'ca_file = "ca.pem"', "", "certificate is not trusted"),
        ("starttls", "other.example", "[mail]", "[mail]", "certificate is not trusted"),
        ("off", "127.0.0.1", '"off"', '"starttls"', "offers no STARTTLS"),
        ("off", "127.0.0.1", '"off"', '"implicit"', "TLS has failed"),
        ("implicit", "127.0.0.1", "ca.pem", "roster.csv", "holds no certificate"),
    ],
)
def test_no_password_leaves_without_verified_tls(
    post, secure, monkeypatch, tls, name, old, new, cause
):
    server = secure(tls, name)
    post.edit(old, new)
    monkeypatch.setenv("TVEX_MAIL_PASSWORD", PASSWORD)
    run, reached = post.send()
    assert (run.status, reached, server.logins) == (2, [], [])
    assert cause in run.err.splitlines()[-1]


def test_a_draft_is_the_mail_and_stays_as_it_is(post, monkeypatch):
    post.send("--feedback", "--student=1")
    path = Path("build/feedback/sheet-2/mails/1.eml")
    post.tvex("feedback", "--student=1", "--eml", "--engine=typst")
    first = path.read_bytes()
    assert (
        first.replace(b"X-Unsent: 1\r\n", b"").split(b"\r\n")[2:]
        == (post.server.mails[0].data.split(b"\r\n")[2:])
    )
    run = post.tvex("feedback", "--student=1", "--eml", "--engine=typst")
    assert path.read_bytes() == first and "Removed" not in run.err


def test_a_421_is_not_blamed_on_the_sender_and_holds_up_nobody_else(post):
    post.server.replies = {("RCPT", ADA): ["421 4.3.2 try later"] * 9}
    run, reached = post.send()
    assert (run.status, reached) == (1, [BOB, CEM])
    assert "for now" in run.err and "sender" not in run.err
    post.server.replies = {("MAIL", SENDER): ["421 4.3.2 try later"] * 9}
    assert "takes no mail for now: 421" in post.send()[0].err
