"""Which texts and pictures of a mail reach a person."""

import base64
import itertools
import re
from pathlib import Path

import pytest
from compressed_rtf import compress

from tests.support.mailing import (
    as_html,
    letter,
    picture,
    rewrapped,
    winmail,
    winmail_with_properties,
)
from tvex.intake.collect import Problem, collect

PDF = b"%PDF-1.7\n\x00\xff\n%%EOF\n"
TABLE = (Path(__file__).parents[1] / "data" / "mail-texts.txt").read_text("utf-8")
TEXTS = re.findall(r"^== (quiet|look) ?(.*)\n((?:(?!== ).*\n)*)", TABLE, re.MULTILINE)

CROP = picture((70, 22), "0,35")
PEN = picture((200, 60), "t = 197 s", paper="#e8e0c8", ink="#1030c0")
LOGO = picture((160, 50), "University", paper="#006030", ink="white")
ICON = picture((24, 24), "in", paper="#0060c0", ink="white")
TERMINAL = picture((700, 260), "0,1853", paper="#012456", ink="white")
GREY_LOGO = picture((160, 50), "University")
CLEAR_LOGO = picture((160, 50), "University", paper=(0, 0, 0, 0))
PHOTO = picture((800, 600), "0,35", paper="#804010")
REGARDS = "<p>Anbei.</p><p>Viele Grüße<br>Erika</p>"


@pytest.fixture
def run(tmp_path):
    def run(data):
        (tmp_path / "in").write_bytes(bytes(data))
        return list(collect([tmp_path / "in"]))

    return run


def names(results):
    return [result.name.rpartition("/")[2] for result in results]


def test_the_table_has_many_texts_of_each_kind():
    assert min(sum(label == kind for label, _, _ in TEXTS) for kind in ("quiet", "look")) >= 40


@pytest.mark.parametrize(
    ("label", "subject", "text"), TEXTS, ids=[f"{a} {b}{c.strip()[:30]}" for a, b, c in TEXTS]
)
def test_a_text_is_kept_if_it_may_hold_answers(run, label, subject, text):
    for version in ({"text": text}, {"markup": as_html(text)}, {"text": rewrapped(text, 72)}):
        mail = letter(**version, subject=subject or "Blatt 2", files=[("a.pdf", PDF)])
        *bodies, attached = run(mail)
        assert [(b.kind, b.is_body) for b in bodies] == [("text", True)] * (label == "look")
        for body in bodies:
            assert body.data.decode().split()[-1] == (text or subject).split()[-1]
            assert subject in body.data.decode() or text
            assert body.bundle == attached.bundle != ""


def test_a_link_behind_a_word_is_kept(run):
    [body] = run(letter("Hier.", '<a href="https://example.org/x7">Hier</a>.'))
    assert b"https://example.org/x7" in body.data


def test_text_that_a_program_split_off_is_the_mails_own(run):
    mail = letter("Hallo,", files=[("a.pdf", PDF)])
    mail.add_attachment("Von meinem iPhone gesendet", filename="ATT00001.txt")
    assert names(run(mail)) == ["a.pdf"]
    mail.add_attachment("2b ist 0,35", filename="ATT00002.txt")
    assert names(run(mail)) == ["body.txt", "a.pdf"]


@pytest.mark.parametrize("is_embedded", [False, True])
@pytest.mark.parametrize(
    ("markup", "data", "is_kept"),
    [
        ("<p>Anbei.</p><p>IMG</p><p>Viele Grüße</p>", CROP, True),
        ("<p>Anbei.</p><p>IMG</p><p>Viele Grüße</p>", picture((24, 24), "b"), True),
        ("<p>Anbei.</p><p>IMG</p><p>Viele Grüße</p>", LOGO, True),
        ("IMG", CROP, True),
        ("IMG", PEN, True),
        (REGARDS + "IMG", CROP, True),
        (REGARDS + "IMG", PEN, True),
        (REGARDS + '<div class="gmail_signature">IMG</div>', PHOTO, True),
        (REGARDS + "IMG", b"\0\0\0\x18ftypheic", True),
        ("<p>Anbei ein Foto.</p><p>Gruß</p>IMG", LOGO, True),
        (REGARDS + "IMG", LOGO, False),
        (REGARDS + "IMG", TERMINAL, True),
        ("<p>Hier meine Lösung:</p>IMG", TERMINAL, True),
        ("<p>Hier meine Lösung:</p>IMG", CLEAR_LOGO, True),
        ("IMG", CLEAR_LOGO, True),
        ("<p>Anbei.</p><p>IMG</p><blockquote>Guten Tag</blockquote>", CLEAR_LOGO, True),
        (REGARDS + "IMG", CLEAR_LOGO, False),
        (REGARDS + "IMG", ICON, False),
        ("<p>Danke IMG</p><p>Erika</p>", ICON, False),
        ("<p>Anbei. IMG</p>", picture((1, 1)), False),
        (REGARDS + '<a href="https://example.org">IMG</a>', GREY_LOGO, False),
        (REGARDS + '<div id="Signature"><div>IMG</div></div>', GREY_LOGO, False),
        (REGARDS + '<img alt="Logo der Uni" src="SRC">', GREY_LOGO, False),
        ("<p>Anbei.</p><blockquote>Guten Tag<br>IMG</blockquote>", LOGO, False),
    ],
    ids=itertools.count(),
)
def test_pictures_in_the_text(run, markup, data, is_kept, is_embedded):
    source = f"data:image/png;base64,{base64.b64encode(data).decode()}" if is_embedded else "cid:p1"
    markup = markup.replace("IMG", '<img src="SRC">').replace("SRC", source)
    inline = [] if is_embedded else [("p1", data)]
    found = run(letter(markup=markup, inline=inline, files=[("a.pdf", PDF)]))
    assert [item.data for item in found if item.kind != "pdf"] == [data] * is_kept


def test_pictures_that_the_text_does_not_place(run):
    inline = [("a", LOGO), ("b", CROP), ("c", ICON)]
    mail = letter("Anbei.", inline=inline, files=[("attached.png", LOGO)])
    assert names(run(mail)) == ["image002.png", "attached.png"]
    assert names(run(letter("Anbei.", inline=inline[:1]))) == ["image001.png"]


@pytest.mark.parametrize(
    "body",
    [
        {"text": "Grüße, bei 2b meinte ich 10^-3"},
        {"markup": "<p>Grüße, bei 2b meinte ich 10^-3</p>"},
        {"rich": compress(rb"{\rtf1\ansi Gr\'fc\'dfe, bei 2b meinte ich 10{\super -3}\par}")},
    ],
    ids=["plain", "html", "rtf"],
)
def test_winmail_gives_its_text_and_files(run, body):
    packed = winmail([("Lösung 2.pdf", PDF), ("image001.png", LOGO, "i@1")], **body)
    for text in ("Anbei.", "Grüße, bei 2b meinte ich 10^-3"):
        message, attached = run(letter(text, files=[("winmail.dat", packed)]))
        assert message.data.decode().strip() == "Grüße, bei 2b meinte ich 10^-3"
        assert (names([attached]), attached.data) == (["Lösung 2.pdf"], PDF)
        assert attached.sender == "erika.mustermann@example.org"
        assert message.is_body
        assert message.bundle == attached.bundle
    assert [item.kind for item in run(packed)] == ["text", "pdf"]


def test_winmail_with_only_a_greeting_matters_only_alone(run):
    files = [("winmail.dat", winmail(text="Viele Grüße"))]
    assert names(run(letter("", files=[*files, ("a.pdf", PDF)]))) == ["a.pdf"]
    [problem] = run(letter("", files=files))
    assert problem.received.sender == "erika.mustermann@example.org"


WHOLE = winmail([("a.pdf", PDF), ("b.pdf", PDF)])


@pytest.mark.parametrize(
    "data",
    [
        WHOLE[:-20],
        WHOLE[: WHOLE.rindex(b"\x02\x02\x90") + 5],
        WHOLE.replace(b"EOF", b"EOG", 1),
        winmail_with_properties(b"\xff" * 4),
        winmail_with_properties(b"\1\0\0\0\3\x10\1\0" + b"\xff" * 4),
    ],
    ids=["cut", "cut at a file", "changed", "endless properties", "endless values"],
)
def test_a_damaged_winmail_is_kept_whole(run, data, capsys):
    [problem] = run(letter("Anbei.", files=[("winmail.dat", data)]))
    assert isinstance(problem, Problem)
    assert "winmail.dat is damaged" in problem.message
    assert problem.received.data == data
    assert capsys.readouterr().err == ""
