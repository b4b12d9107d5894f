"""Students' links in the mails that tvex sends and drafts, and in the replies to them."""

import re
import textwrap
from email.message import EmailMessage
from pathlib import Path

import pytest

from tests.support.semester import ADDRESS, ERIKA, MAX, dump_of
from tests.support.smtp_server import running_smtp
from tvex.classroom.mail_texts import sheet_mail
from tvex.classroom.online import publishing
from tvex.classroom.online.keys import revoke_links
from tvex.classroom.own_files import read_draft
from tvex.intake.links import without_keys
from tvex.intake.mails import attachments
from tvex.intake.origin import Origin

URL = "https://cloud.example.org/s/tvex"


def add_settings(text):
    with Path("course.toml").open("a") as file:
        file.write(text)


def links_in(text):
    return re.findall(r"https?://\S+", text)


@pytest.fixture
def send(online, monkeypatch):
    """Returns what runs `mail send` on a hidden sheet, and gives the links in the mails."""
    monkeypatch.setattr("tvex.typeset.latex.program.obstacle", lambda **_: "Typst is quicker")
    publishing.hide_sheet(online.room, "2", author="test")
    with running_smtp() as server:
        add_settings(f"[mail]\n{server.settings}")

        def run(*options):
            before = len(server.mails)
            done = online.tvex("mail", "send", "--sheet=2", "--yes", *options)
            assert done.status == 0, done.err
            texts = (mail.message.get_body().get_content() for mail in server.mails[before:])
            return done, [links_in(text) for text in texts]

        run.last_text = lambda: server.mails[-1].message.get_body().get_content()
        yield run


def test_only_a_real_mailing_opens_the_sheet_and_holds_the_students_own_link(online, send):
    assert send("--student", MAX)[1] == [[]]
    add_settings(f'[web]\nurl = "{URL}"\n')
    assert "Sending opens sheet 2" in send("--dry-run")[0].err
    run, [[sample]] = send("--student", ERIKA, "--to=me@example.org")
    assert sample == f"{URL}/homework/{'x' * 48}/2" and "opens nothing" in run.err
    assert not online.roll().assignments

    run, links = send()
    others = [student for student in online.room.students() if student != MAX]
    assert links == [[URL + online.path(student)] for student in others]
    assert len(online.roll().assignments) == 5 and "this machine" not in run.err
    assert send()[1] == []

    old = online.path(ERIKA)
    revoke_links(online.room, ERIKA, author="test")
    run, links = send()
    assert links == [[URL + online.path(ERIKA)]] and "new link" in run.out
    assert "früheren Mail gilt nicht mehr" in send.last_text()
    with online.room.book.writing() as ledger:
        ledger.log("test", "2", ERIKA, f"550 the link {URL}{old} is spam")
    stored = str(dump_of("gradebook.sqlite"))
    assert all(path.split("/")[2] not in stored for path in (old, online.path(ERIKA)))


def test_feedback_has_the_link_once_it_is_released_and_a_local_one_is_warned_of(online, send):
    online.hand_in("erika.txt", online.text(ERIKA, {"2-4_DC": "0,1"}))
    online.grade()
    assert send("--feedback", "--force")[1] == [[]]
    publishing.release(online.room, "2", author="test")
    assert send("--feedback", "--force")[1] == []
    run, links = send("--feedback", "--force", "--again")
    assert links == [[f"http://127.0.0.1:8000{online.path(ERIKA)}"]]
    assert "this machine only" in run.err


def test_drafts_hold_the_link_open_nothing_and_go_when_it_is_revoked(online):
    publishing.hide_sheet(online.room, "2", author="test")
    add_settings(f'[web]\nurl = "{URL}"\n')
    assert "tvex links --sheet 2" in online.generate("--eml").err
    drafts = Path("build/sheet-2/mails")
    text = read_draft((drafts / f"{ERIKA}.eml").read_bytes()).text
    assert links_in(text) == [URL + online.path(ERIKA)] and "dort abgeben" in text
    assert not online.roll().assignments
    assert f"{ERIKA}.eml" in online.tvex("links", "--student", ERIKA, "--revoke").err
    assert len(list(drafts.iterdir())) == 4


@pytest.mark.parametrize("lang", ["de", "en"])
def test_a_reply_that_quotes_the_link_holds_no_answers(online, lang):
    room = online.room
    with room.book.reading() as ledger:
        issue, student = ledger.issue("2", ERIKA), ledger.students()[ERIKA]
    issue.record["lang"] = lang
    link = f"{URL}/homework/ae{'2e3imgur' * 5}2e2e2e/2"  # as odd as a key can be by chance
    sent = sheet_mail(
        room, issue, student, None, online.blank(ERIKA), b"", link=link, is_new_link=True
    ).text

    def files_of(text, kind="plain"):
        mail = EmailMessage()
        mail["From"], mail["Subject"] = ADDRESS[ERIKA], "Re: Blatt 2"
        mail.set_content(text, kind)
        mail.add_attachment(b"%PDF-", "application", "pdf", filename="blatt.pdf")
        return {file.name: file.content for file in attachments(mail, Origin("reply.eml"))}

    for width in range(60, 101, 2):
        lines = [part for line in sent.split("\n") for part in textwrap.wrap(line, width) or [""]]
        quote = "".join(f"> {line}\n" for line in lines)
        reply = f"Anbei mein Blatt.\n\nAm 01.02.2027 um 10:00 schrieb tv@example.org:\n{quote}"
        assert list(files_of(reply)) == ["blatt.pdf"], width
    marked_up = sent.replace(link, f'<a href="{link}">{link}</a>').replace("\n", "<br>")
    assert list(files_of(f"Anbei.<blockquote>{marked_up}</blockquote>", "html")) == ["blatt.pdf"]
    asking = files_of(f"Mein Link {link} geht nicht, DC ist 0,35.")["body.txt"]
    assert b"0,35" in asking and b"imgur" not in asking
    assert "imgur" not in without_keys(link.replace("/", "%2F"))
