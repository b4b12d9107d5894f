"""Mails, answer files and downloads, from the inbox to the marks."""

import email
import email.policy
import email.utils
import io
import random
import re
import zipfile
from pathlib import Path

import pytest

from tests.support.mailing import OUTLOOK, as_html, letter, picture, quoted, rewrapped, winmail
from tests.support.semester import ERIKA, MAX, january
from tvex import classroom
from tvex.classroom.previews import preview
from tvex.classroom.receiving import receive
from tvex.kinds.verdicts import Verdict

DC = "2-4_DC"
LOGO = picture((160, 50), "University", paper="#006030", ink="white")
REGARDS = "Viele Grüße\nErika Mustermann\nMatrikelnummer 0100001\nTel. 0171 2345678"
COVER = f"Hallo,\n\nanbei Blatt 2.\n\n{REGARDS}"


def answer_file(semester, student=ERIKA, changes=None):
    text = Path(f"build/sheet-2/answers/{student}.txt").read_text("utf-8")
    for name, value in (semester.key(student) | (changes or {})).items():
        text = text.replace(f"\n{name} = \n", f"\n{name} = {value}\n")
    return text


def send(semester, *mails):
    """Hands in these mails, an hour apart, and returns Erika's result."""
    for mail in mails:
        number = len(list(Path("inbox").glob("*")))
        mail["Date"] = email.utils.format_datetime(january(10, number))
        semester.hand_in(f"{number:02}.eml", bytes(mail))
    receive(semester.room, [Path("inbox")])
    return semester.result(ERIKA)


def needs_nobody(semester):
    return classroom.queue(semester.room).is_empty


def is_open(result, name="DC"):
    return next(mark for mark in result.shown.marks if mark.name == name).verdict is Verdict.REVIEW


@pytest.mark.parametrize("quote", [quoted, lambda text: f"{OUTLOOK}\n{text}"])
def test_an_ordinary_reply_to_the_lecturers_mails_needs_nobody(semester, quote):
    sheet = semester.pdf(ERIKA, {DC: "0,5"})
    before = send(semester, letter(COVER, files=[("a.pdf", sheet)])).shown.points
    assert semester.generate("--eml").status == semester.tvex("feedback", "--eml").status == 0
    drafts = sorted(Path("build").rglob(f"{ERIKA}.eml"))
    assert len(drafts) == 2
    for path in drafts:
        draft = email.message_from_bytes(path.read_bytes(), policy=email.policy.default)
        # Thunderbird quotes an attached text file too.
        texts = [p.get_content() for p in draft.walk() if p.get_content_type() == "text/plain"]
        text = f"{COVER}\n\n{quote(''.join(texts))}"
        markup = as_html(COVER) + '<img src="cid:l">' + as_html(quote(texts[0]))
        options = {"subject": f"Re: {draft['Subject']}", "files": [("a.pdf", sheet)]}
        result = send(semester, letter(text, markup, inline=[("l", LOGO)], **options))
        assert needs_nobody(semester)
        assert result.shown.points == before < 12


@pytest.mark.parametrize(
    "mail",
    [
        lambda files: letter("Bei 1 meinte ich 0,35.", files=files),
        lambda files: letter(COVER, subject="Blatt 2, DC = 0,35", files=files),
        lambda files: letter(
            markup='<img src="cid:p">', inline=[("p", picture((70, 22), "0,35"))], files=files
        ),
        lambda files: letter("", files=[("winmail.dat", winmail(files, text="DC ist 0,35"))]),
        lambda files: letter(COVER, files=[*files, ("rest.7z", b"7z\xbc\xaf\x27\x1c")]),
    ],
    ids=["text", "subject", "picture", "winmail", "archive"],
)
def test_what_comes_beside_a_form_keeps_its_blanks_open_until_it_is_seen(semester, mail):
    result = send(semester, mail([("a.pdf", semester.pdf(ERIKA, {DC: ""}))]))
    assert is_open(result)
    [file] = classroom.queue(semester.room).waiting
    assert (file.outcome.student, file.outcome.sheet) == (ERIKA, "2")
    classroom.dismiss(semester.room, file.id, "", version=file.version, author="kim")
    assert not is_open(semester.result(ERIKA))


@pytest.mark.parametrize(
    ("text", "waits"),
    [
        ("Danke für die Bestätigung!", False),
        ("Danke, hier ist sie.", True),
        ("Vielen Dank für das Blatt!", False),
        ("Danke für das Blatt, anbei meins.", True),
    ],
)
def test_a_reply_that_only_says_thanks_is_no_hand_in(semester, text, waits):
    send(semester, letter(text, subject="AW: Blatt 2"))
    assert semester.result(ERIKA).is_open == waits


def test_a_mail_that_lacks_its_attachment_keeps_the_sender_open(semester):
    send(semester, letter(COVER))
    [file] = classroom.queue(semester.room).waiting
    assert (file.outcome.student, "no attachment" in file.outcome.cause) == (ERIKA, True)
    assert semester.result(ERIKA).is_open
    assert COVER in preview(semester.room, file.id).text
    assert f"file-{file.id}.txt" in semester.tvex("review", typing=["q"]).out
    assert COVER in Path(f"build/review/file-{file.id}.txt").read_text("utf-8")


@pytest.mark.parametrize(("online", "waits"), [("Siehe Anhang", False), ("DC ist 0,35", True)])
def test_moodles_online_text_belongs_to_the_students_file(semester, online, waits):
    stream, folder = io.BytesIO(), "Erika Mustermann_7_assignsubmission"
    files = {"file/a.pdf": semester.pdf(ERIKA, {DC: ""}), "onlinetext/onlinetext.html": online}
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(f"{folder}_{name}", (2020, 1, 9, 8, 0, 0)), data)
    semester.hand_in("all.zip", stream.getvalue())
    assert is_open(send(semester)) == waits != needs_nobody(semester)


def test_two_students_in_one_text_get_their_own_marks(semester):
    both = answer_file(semester) + answer_file(semester, MAX, {DC: ""})
    semester.hand_in("both.txt", both.encode())
    assert send(semester).shown.points == 12 > semester.result(MAX).shown.points > 0
    assert needs_nobody(semester)


def test_a_correction_above_the_quoted_file_counts(semester):
    first = answer_file(semester, changes={DC: "0,5"})
    second = f"{DC} = {semester.key(ERIKA)[DC]}\n\n{quoted(first)}"
    thanks = f"Danke!\n\n{quoted(first)}"
    assert send(semester, letter(first), letter(second), letter(thanks)).shown.points == 12
    assert needs_nobody(semester)


class Student:
    """Sends an answer file in some of the ways in which people do."""

    def __init__(self, text, seed):
        self.random, self.text = random.Random(seed), text
        self.prose, self.subject, self.inline, self.files = [], "Blatt 2", [], []
        self.earlier, self.later, self.quote = [], [], ""
        self.has_hidden = False

    def mails(self):
        lines = re.findall(r"(?m)^(\d\S+) = (.+)$", self.text)
        if self.random.random() < 0.3:
            self.correct(*lines.pop(self.random.randrange(len(lines))))
        for name, value in self.random.sample(lines, self.random.choice([0, 0, 1, 1, 2])):
            self.hide(name, value)
        return [*self.earlier, self.mail(), *self.later]

    def correct(self, name, value):
        wrong = self.text.replace(f"{name} = {value}\n", f"{name} = 77\n")
        self.earlier.append(letter(wrong))
        old = self.random.choice([quoted(wrong), f"{OUTLOOK}\n{wrong}"])
        self.quote = self.random.choice(["", old])
        self.later += self.random.choice([[], [letter(f"Danke!\n\n{old}")]])

    def hide(self, name, value):
        self.has_hidden = True
        line, words = f"{name} = {value}\n", f"Bei Aufgabe 2 meinte ich {value}"
        place = self.text.index(line)
        above, below = self.text[:place], self.text[place + len(line) :]
        left = f"{name} = {self.random.choice(['', '77'])}"
        way = self.random.randrange(10)
        in_file = [
            f"# {line}",
            f"{left} # {value}\n",
            f"{left}\n#{value}\n",
            f"{left}\n\n{words}\n",
        ]
        if way == 4:
            start, mark, comment = above.rpartition("\n#")
            above = start + mark + comment.replace("\n", f" {value}\n", 1)
        elif way == 5:
            self.prose.append(words)
        elif way == 6:
            self.subject = words
        elif way == 7:
            self.inline.append((f"p{len(self.inline)}", picture((120, 22), value)))
        elif way == 8:
            self.files.append(("rest.rar", self.random.choice([b"", b"Rar!\x1a" + line.encode()])))
        elif way == 9:
            self.later.append(letter(words))
        self.text = above + (in_file[way] if way < len(in_file) else f"{left}\n") + below

    def mail(self):
        choice, text = self.random.choice, self.text
        text = choice([text, rewrapped(text, 60)])
        body = "\n".join(["Hallo,", *self.prose, "anbei Blatt 2.", ""])
        way = choice(["attached", "winmail", "pasted", "quoted"])
        if way in ("attached", "winmail"):
            encoding = choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
            data = text.replace("\n", choice(["\n", "\r\n"])).encode(encoding, "replace")
            files = [("a.txt", data)]
            self.files += files if way == "attached" else [("winmail.dat", winmail(files))]
        is_quoted = way == "quoted" and not self.earlier
        is_pasted = way in ("pasted", "quoted") and not is_quoted
        body += f"{text * is_pasted}\n{REGARDS}\n\n{quoted(text) if is_quoted else self.quote}"
        pictures = "".join(f'<img src="cid:{name}">' for name, _ in self.inline)
        markup = f'{pictures}{as_html(body)}<img src="cid:l">'
        versions = choice([(body, None), (None, markup), (body, markup)])
        inline = [*self.inline, ("l", LOGO)]
        return letter(*versions, subject=self.subject, files=self.files, inline=inline)


@pytest.mark.parametrize("seed", range(40))
def test_every_answer_gets_the_clean_files_mark_or_is_open(semester, seed):
    slip = random.Random(seed).choice(sorted(semester.key(ERIKA)))
    text = answer_file(semester, changes={slip: "12345"})
    room = semester.room
    clean = room.restore(classroom.issue_for(room, ERIKA)).grade(
        semester.key(ERIKA) | {slip: "12345"}
    )
    student = Student(text, seed)
    marks = send(semester, *student.mails()).shown.marks
    for mark, expected in zip(marks, clean, strict=True):
        if student.has_hidden:
            assert mark.points == expected.points or mark.verdict is Verdict.REVIEW, mark
        else:
            assert (mark.verdict, mark.points) == (expected.verdict, expected.points)
    found = classroom.queue(semester.room)
    assert student.has_hidden or not (found.waiting or found.looks or found.questions)
