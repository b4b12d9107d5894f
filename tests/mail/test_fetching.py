"""`tvex mail fetch` and its receipts, against Dovecot and aiosmtpd."""

import json
import logging
import re
import shutil
import socket
import sys
from email.utils import format_datetime, make_msgid
from pathlib import Path

import pytest
from imapclient import IMAPClient

from tests.support import machine_mails as machines
from tests.support.dovecot import HOST, PASSWORD, running_dovecot
from tests.support.machine_mails import COURSE, mail
from tests.support.semester import ADDRESS, ERIKA, LIESCHEN, MAX, Semester, dump_of, january
from tests.support.smtp_server import running_smtp
from tvex.classroom.ledger import Ledger
from tvex.mail import imap, outbox, receipts


class Killed(BaseException):
    """Nothing in tvex catches it, so it leaves what a kill would."""


def kill(*_, **__):
    raise Killed


class Mailing(Semester):
    """Five students with sheet 2, which was due on 15 January, and an empty mailbox."""

    def use(self, account, more="", tls="off"):
        self.account = account
        self.configure(f"[mail]\n{account.settings(tls)}{more}")

    def sheet_from(self, student, changes=None, day=10, sender=None, files=None, **headers):
        data = self.text(student, self.key(student) | (changes or {}))
        headers = {"Date": format_datetime(january(day)), "Message_ID": new_id()} | headers
        files = [("blatt.txt", data)] if files is None else files
        return mail(sender or ADDRESS[student], COURSE, "Blatt 2", "Anbei.", files, **headers)

    def fetch(self, *options, status=0):
        run = self.tvex("mail", "fetch", "--json", "--no-feedback", *options)
        assert run.status == status, run.err
        report = json.loads(run.out)
        self.said = run.err
        self.problems = {problem["file"]: problem["message"] for problem in report["problems"]}
        return [submission["student"] for submission in report["submissions"]]

    def files(self):
        with self.room.book.reading() as ledger:
            return ledger.files()

    def wrong(self, student):
        return {next(iter(self.key(student))): "123"}


def new_id():
    return make_msgid(domain="example.org")


@pytest.fixture(scope="module")
def dovecot():
    with running_dovecot() as server:
        yield server


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    return Semester.started_in(tmp_path_factory.mktemp("issued"))


@pytest.fixture
def course(issued, dovecot, tmp_path, monkeypatch):
    monkeypatch.setenv("TVEX_IMAP_PASSWORD", PASSWORD)
    course = Mailing(shutil.copytree(issued, tmp_path / "course"), monkeypatch)
    course.use(dovecot.account())
    return course


@pytest.fixture
def smtp(course):
    with running_smtp() as server:
        course.use(course.account, f"{server.settings}receipts = true\n")
        yield server


def test_it_takes_each_new_mail_once_and_changes_nothing_on_the_server(course):
    account, form = course.account, [("blatt.pdf", course.pdf(ERIKA))]
    account.deliver(course.sheet_from(ERIKA, files=form), january(10))
    account.deliver(course.sheet_from(MAX), january(11), flags=["\\Seen", "\\Deleted"])
    flags = account.flags()
    run = course.tvex("mail", "fetch", "--engine=typst")
    assert run.status == 0 and "mail 1 in INBOX/blatt.pdf" in run.out
    assert "2 new mails in INBOX." in run.err
    assert Path(f"build/feedback/sheet-2/{ERIKA}.pdf").exists()
    assert course.result(ERIKA).points == 12 and account.flags() == flags
    before = dump_of("gradebook.sqlite")
    assert course.fetch() == [] and dump_of("gradebook.sqlite") == before
    account.deliver(course.sheet_from(LIESCHEN), january(9))
    assert course.fetch() == [LIESCHEN]
    assert PASSWORD.encode() not in Path("gradebook.sqlite").read_bytes()


def test_no_header_beats_the_server_s_time(course):
    stamp = f"by mx.example.org; {format_datetime(january(10))}"
    course.account.deliver(course.sheet_from(ERIKA, Received=stamp), january(16))
    wrapped = mail(ADDRESS[MAX], COURSE, "Fwd: Blatt 2", "Anbei.")
    wrapped.add_attachment(course.sheet_from(MAX))
    course.account.deliver(wrapped, january(16))
    course.account.deliver(course.sheet_from(LIESCHEN, day=20), january(15))
    course.fetch()
    timings = [course.result(student).shown.timing for student in (ERIKA, MAX, LIESCHEN)]
    assert timings == ["late", "late", "on time"]
    assert "its headers say 2020-01-10 12:00:00, but the server got it at 2020-01-16" in course.said


def test_another_folder_validity_or_account_loses_and_doubles_nothing(course, dovecot):
    first, second = course.sheet_from(ERIKA, course.wrong(ERIKA)), course.sheet_from(ERIKA, day=11)
    folder = "--folder=Übungen.Blätter & Co"
    name, account = folder.partition("=")[2], course.account
    account.deliver(first, january(10), name)
    account.deliver(second, january(11), name)
    assert course.fetch(folder) == [ERIKA, ERIKA]
    with account.client() as client:
        client.delete_folder(name)
    account.deliver(course.sheet_from(MAX), january(10), name)  # It gets the old UID 1.
    account.deliver(second, january(11), name)
    assert course.fetch(folder) == [MAX]
    course.use(dovecot.account())
    course.account.deliver(b"X-Copied: yes\n" + bytes(first), january(20))
    assert course.fetch() == [] and "as a copy: 1 mail" in course.said
    assert course.fetch("--again") == [ERIKA]
    assert [file.arrival.sent for file in course.files()] == [january(10), january(11), january(10)]
    assert course.result(ERIKA).points == 12


@pytest.mark.parametrize("is_saved_first", [True, False])
def test_a_mail_that_is_also_graded_by_hand_is_one_with_the_server_s_time(course, is_saved_first):
    plain = course.sheet_from(ERIKA, files=[])
    plain.add_attachment(course.text(ERIKA, course.key(ERIKA)).decode(), filename="blatt.txt")
    forgotten, empty = (course.sheet_from(MAX, files=f) for f in ([], [("leer.pdf", b"")]))
    for number, each in enumerate([plain, forgotten, empty]):
        course.hand_in(f"{number}.eml", b"X-Mozilla-Status: 0001\n" + bytes(each))
        course.account.deliver(each, january(16))
    if is_saved_first:
        course.grade()
    course.fetch(status=1)
    course.grade()
    assert [file.arrival.sent for file in course.files()] == [january(16)] * 3
    assert ("now has the mail server's time" in course.said) == is_saved_first


def test_since_leaves_out_last_term_s_mails_from_then_on(course):
    course.account.deliver(course.sheet_from(ERIKA), january(9, 23))
    course.account.deliver(course.sheet_from(MAX), january(10, 0))
    assert course.fetch("--since=10.1.2020") == [MAX]
    assert course.fetch() == [] and "older than 2020-01-10 00:00:00: 1 mail" in course.said
    assert course.fetch("--since=2020-01-01") == [ERIKA]


def test_a_huge_and_a_broken_mail_are_listed_among_good_ones(course, monkeypatch):
    monkeypatch.setattr("tvex.intake.limits.MAIL_BYTES", 50_000)
    course.account.deliver(course.sheet_from(MAX, files=[("a.pdf", bytes(60_000))]), january(10))
    broken = b"Content-Type: multipart/report; boundary*=undefined''x\nFrom: " + b"(" * 5000
    course.account.deliver(broken + b"\n\xff\xfe no header", january(10))
    course.account.deliver(course.sheet_from(ERIKA), january(10))
    assert course.fetch(status=1) == [ERIKA]
    assert [name.partition("/")[0] for name in course.problems] == [
        f"mail {uid} in INBOX" for uid in (1, 2)
    ]
    assert "larger than the limit" in course.problems["mail 1 in INBOX"]
    assert course.result(MAX).waiting


def test_a_lost_connection_costs_no_mail(course, monkeypatch):
    for student in (ERIKA, MAX, LIESCHEN):
        course.account.deliver(course.sheet_from(student), january(10))
    real, cuts = IMAPClient.fetch, {1: 1, 2: 2}

    def cutting(client, uids, items):
        if items == ["BODY.PEEK[]"] and cuts.get(uids[0]):
            cuts[uids[0]] -= 1
            client.socket().shutdown(socket.SHUT_RDWR)
            if is_gone:
                patch.setattr(imap.Folder, "_log_in", lambda *_: client.noop())
        return real(client, uids, items)

    monkeypatch.setattr(IMAPClient, "fetch", cutting)
    is_gone = False
    assert course.fetch(status=1) == [ERIKA, LIESCHEN]
    assert "the next fetch tries again" in course.problems["mail 2 in INBOX"]
    course.account.deliver(course.sheet_from(ERIKA, day=11), january(11))
    with monkeypatch.context() as patch:
        is_gone, cuts[4] = True, 1
        assert course.fetch(status=1) == [MAX]
    assert "to fetch later: 1 mail" in course.problems["INBOX"]
    assert "mail 2 in INBOX: the server does not hand it out" in course.tvex("history").out
    assert course.fetch() == [ERIKA]


@pytest.mark.parametrize(
    ("owner", "step"),
    [
        (Ledger, "add_file"),
        (Ledger, "set_memo"),
        (outbox.Outbox, "_attempt"),
        (outbox.Outbox, "_settle"),
        (receipts, "_close"),
    ],
)
def test_after_a_kill_each_mail_is_stored_and_answered_once(course, smtp, monkeypatch, owner, step):
    for student in (ERIKA, MAX):
        course.account.deliver(course.sheet_from(student), january(10))
    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(owner, step, kill)
        course.fetch()
    course.fetch(status=int(step == "_settle"))
    assert ("may have been mailed" in course.said) == (step == "_settle")
    course.fetch("--again")
    assert len(course.files()) == 2 and smtp.recipients == [ADDRESS[ERIKA], ADDRESS[MAX]]


@pytest.mark.parametrize("tls", ["implicit", "starttls"])
def test_tls_is_verified(course, dovecot, tls):
    course.account.deliver(course.sheet_from(ERIKA), january(10))
    course.use(course.account, tls=tls)
    refused = course.tvex("mail", "fetch", "--no-feedback")
    assert refused.status == 2 and "certificate is not trusted" in refused.err
    course.use(course.account, f'ca_file = "{dovecot.ca_file}"\n', tls)
    assert course.fetch() == [ERIKA]


def test_an_unusable_call_gets_one_line_and_changes_nothing(course, monkeypatch):
    def refusal(*options):
        run = course.tvex("mail", "fetch", "--no-feedback", "--since=2020-01-01", *options)
        assert (run.status, run.out) == (2, "") and dump_of("gradebook.sqlite") == before
        (line,) = run.err.splitlines()
        return line

    course.account.deliver(course.sheet_from(ERIKA), january(10), "Übung")
    before = dump_of("gradebook.sqlite")
    assert "no folder Ubung; the account has Übung, INBOX" in refusal("--folder=Ubung")
    assert "is no folder's name" in refusal("--folder=a\r\nb")
    assert "'gestern' is no date" in refusal("--since=gestern")
    assert "2999-01-01 is in the future" in refusal("--since=2999-01-01")
    with monkeypatch.context() as patch:
        patch.setattr(logging.root, "handlers", [])  # as outside pytest
        assert "no folder Nö" in refusal("--folder=Nö")
    assert "no SMTP server" in refusal("--receipts")
    monkeypatch.setenv("TVEX_IMAP_PASSWORD", "fälsch")
    line = refusal()
    assert "refuses the login" in line and "fälsch" not in line and "b'" not in line
    with socket.socket() as deaf:
        deaf.bind((HOST, 0))
        port = deaf.getsockname()[1]
        course.configure(f'[mail.imap]\nhost = "{HOST}"\nport = {port}\n')
        assert f"{HOST}:{port}: no server takes connections" in refusal()
    course.configure("")
    assert "no IMAP server" in refusal()


def texts(smtp):
    return [each.message.get_content() for each in smtp.mails]


def test_a_receipt_is_threaded_and_the_same_for_right_and_wrong_answers(course, smtp):
    right = course.sheet_from(ERIKA, Reply_To="other@example.org")
    wrong = course.sheet_from(ERIKA, course.wrong(ERIKA), sender="erika@private.example")
    for each in (right, wrong):
        course.account.deliver(each, january(10))
    course.fetch()
    assert smtp.recipients == [ADDRESS[ERIKA]] * 2 and "Receipts sent: 2." in course.said
    first, second = texts(smtp)
    assert first == second and "10.01.2020 um 12:00:00 Uhr" in first and "„blatt.txt“" in first
    assert not re.search("Punkt|Achtung", first)
    receipt = smtp.mails[0].message
    assert receipt["In-Reply-To"] == receipt["References"] == right["Message-ID"]
    assert (receipt["Auto-Submitted"], receipt["Subject"]) == ("auto-replied", "Re: Blatt 2")


def test_a_receipt_warns_of_what_a_student_can_mend(course, smtp):
    course.tvex("student", "extend", MAX, "--sheet=2", "--until=2020-01-20")
    warnings = {
        "kein Feld ausgefüllt": course.sheet_from(ERIKA, files=[("a.pdf", course.blank(ERIKA))]),
        "nicht automatisch lesen": course.sheet_from(MAX, files=[("a.pdf", b"%PDF-1.7 cut")]),
        "nicht Ihr persönliches Blatt": course.sheet_from(LIESCHEN, sender=ADDRESS[MAX]),
        "keinen Anhang": course.sheet_from(MAX, files=[]),
        "Frist endete am 15.01.2020 um 12:00": course.sheet_from(ERIKA),
        "eingegangen für": course.sheet_from(MAX),
    }
    for day, each in zip((9, 10, 11, 12, 16, 17), warnings.values(), strict=True):
        course.account.deliver(each, january(day))
    course.fetch(status=1)
    for warning, text in zip(warnings, texts(smtp), strict=True):
        assert warning in text and text.count("Achtung") == (warning != "eingegangen für")
    assert ADDRESS[LIESCHEN] not in smtp.recipients


def test_machines_lists_strangers_and_questions_get_no_receipt(course, smtp):
    sent = mail(COURSE, ADDRESS[MAX], "Blatt 2", "Anbei.", [("a.pdf", course.blank(MAX))])
    for each in (
        machines.postfix(sent),
        mail(ADDRESS[MAX], COURSE, "Automatic reply: Blatt 2", "Back on 12/1"),
        sent,
        course.sheet_from(ERIKA, Auto_Submitted="auto-generated"),
        course.sheet_from(LIESCHEN, List_Id="<tv.example.org>"),
        mail("someone@example.org", COURSE, "Blatt 2", "Anbei."),
        mail(ADDRESS[ERIKA], COURSE, "Frage", "Wie ist Aufgabe 3 gemeint?"),
    ):
        course.account.deliver(each, january(10))
    assert course.fetch(status=1) == [ERIKA, LIESCHEN]
    assert smtp.mails == [] and course.said.count("Passed over") == 2
    assert not course.result(MAX).submissions and course.result(ERIKA).waiting
    assert "did not arrive" in course.tvex("history", "--student", MAX).out


def test_a_machine_without_signs_starts_no_loop(course, smtp, monkeypatch):
    monkeypatch.setattr(receipts, "_MOST_A_DAY", 3)
    for hour in range(3):
        course.account.deliver(course.sheet_from(MAX, files=[]), january(10, hour))
    for hour in range(5):
        course.account.deliver(course.sheet_from(ERIKA), january(10, hour))
    course.fetch(status=1)
    assert sorted(smtp.recipients) == [ADDRESS[ERIKA]] * 3 + [ADDRESS[MAX]]


def test_a_receipt_that_cannot_go_now_goes_with_the_next_fetch(course, smtp):
    course.account.deliver(course.sheet_from(LIESCHEN), january(9))
    course.fetch("--no-receipts")
    smtp.replies["RCPT", ADDRESS[ERIKA]] = ["451 later"] * 3
    smtp.replies["RCPT", ADDRESS[MAX]] = ["550 unknown"]
    for student in (ERIKA, MAX):
        course.account.deliver(course.sheet_from(student), january(10))
    course.fetch(status=1)
    assert course.said.count("tvex: the receipt for") == 2 and smtp.mails == []
    course.fetch()
    assert smtp.recipients == [ADDRESS[ERIKA]]


def test_an_erased_students_mails_do_not_come_back(course, smtp):
    for student in (ERIKA, MAX):
        course.account.deliver(course.sheet_from(student), january(10))
    assert course.fetch() == [ERIKA, MAX]
    assert course.tvex("student", "erase", ERIKA, "--yes").status == 0
    assert course.fetch() == []
    stored = Path("gradebook.sqlite").read_bytes()
    assert ERIKA.encode() not in stored and ADDRESS[ERIKA].encode() not in stored


def mailed_sheet(course, smtp, student):
    assert course.tvex("mail", "send", "--sheet=2", "--yes", "--student", student).status == 0
    return smtp.mails.pop().message


def test_a_reply_from_a_private_address_is_known_unless_a_code_says_otherwise(course, smtp):
    thread = {"References": mailed_sheet(course, smtp, MAX)["Message-ID"]}
    files = [("a.txt", course.text(ERIKA, course.key(ERIKA))), ("b.pdf", b"%PDF-1.7 cut")]
    for each in (
        course.sheet_from(MAX, sender="hal@private.example", files=[], **thread),
        course.sheet_from(ERIKA, sender="ida@private.example", files=files, **thread),
        mail("who@private.example", COURSE, "Blatt 2", "Anbei."),
    ):
        course.account.deliver(each, january(10))
    course.fetch(status=1)
    assert [file.outcome.student for file in course.files()] == [MAX, ERIKA, ERIKA, None]
    assert course.result(MAX).waiting and not course.result(ERIKA).question
    assert smtp.recipients == [ADDRESS[MAX], ADDRESS[ERIKA]] and "keinen Anhang" in texts(smtp)[0]
    assert "who@private.example has no attachment" in course.tvex("history").out


def test_the_result_comes_before_the_receipts_and_thanks_are_passed_over(course, smtp):
    course.tvex("student", "drop", MAX)
    both = [("a.pdf", course.blank(ERIKA)), ("a.txt", course.text(ERIKA, course.key(ERIKA)))]
    for each in (
        course.sheet_from(ERIKA, files=both),
        course.sheet_from(MAX),
        mail(ADDRESS[LIESCHEN], COURSE, "Re: Blatt 2", "Vielen Dank!"),
    ):
        course.account.deliver(each, january(10))
    printed = []
    smtp.on_mail = lambda _: printed.append(sys.stdout.getvalue() + sys.stderr.getvalue())
    course.fetch()
    assert all(part in printed[0] for part in (ERIKA, "3 new mails", "Passed over: mail 3"))
    assert smtp.recipients == [ADDRESS[ERIKA]] and "Achtung" not in texts(smtp)[0]


def test_answers_in_the_text_get_a_receipt_without_a_ticket(course, smtp):
    for text in ("2-4_DC = 0,9", "Meine Ergebnisse:\na) 12\nb) 7", "Ist bei a) 0,35 gemeint?"):
        course.account.deliver(mail(ADDRESS[MAX], COURSE, "Re: Blatt 2", text), january(10))
    course.fetch(status=1)
    assert ["Antworten darin" in text for text in texts(smtp)] == [True, True]


def test_a_bounced_mail_is_named_until_it_is_sent_again(course, smtp):
    sent = mailed_sheet(course, smtp, MAX)
    mailed_sheet(course, smtp, ERIKA)
    unrelated = mail(COURSE, ADDRESS[ERIKA], "Raum", "Heute in 101.", Message_ID=new_id())
    for each in (sent, unrelated):
        course.account.deliver(machines.postfix(each))
    course.fetch(status=1)
    run = course.tvex("mail", "send", "--sheet=2", "--dry-run")
    assert run.status == 1 and "sent before (1), bounced (1)" in run.out
    assert f"{ADDRESS[MAX]} has bounced" in run.err and "--again --student" in run.err
    course.tvex("mail", "send", "--sheet=2", "--yes", "--again", "--student", MAX)
    assert course.tvex("mail", "send", "--sheet=2", "--dry-run").status == 0


def test_all_is_said_of_a_withdrawn_sheet_and_of_an_earlier_terms(course, smtp):
    assert "ersetzt" not in mailed_sheet(course, smtp, MAX).get_body().get_content()
    withdrawn = course.sheet_from(MAX, files=[("a.pdf", course.pdf(MAX))])
    assert "mailed to 1 student. Run `tvex mail fetch`" in course.tvex("withdraw", "--sheet=2").err
    Path("roster.csv").write_text(f"id;Nachname;E-Mail\n{MAX};Mustermann;{ADDRESS[MAX]}\n")
    settings = Path("course.toml")
    settings.write_text(settings.read_text().replace('"2.4", "2.6", ', ""))
    course.generate(roster="roster.csv")
    assert "ersetzt" in mailed_sheet(course, smtp, MAX).get_body().get_content()
    archived = course.sheet_from(MAX)
    course.account.deliver(withdrawn, january(10))
    course.fetch(status=1)
    course.tvex("term", "new", "WS", "--yes")
    course.generate(roster="roster.csv")
    course.account.deliver(archived, january(11))
    course.fetch(status=1)
    first, second = texts(smtp)
    assert "zurückgezogen" in first and "früheren Semester" in second
    assert "senden Sie" not in first + second
