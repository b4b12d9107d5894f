import io
import os
import tracemalloc
import zipfile
from datetime import UTC, datetime
from email.message import EmailMessage

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tvex.intake import limits
from tvex.intake.answer_file import read_answer_file
from tvex.intake.collect import Problem, Received, collect

PDF = b"%PDF-1.7\n\x00\xff\n%%EOF\n"
ANSWERS = "tvex_ticket = abc\n2-4_DC = 5 µs\n"
PHOTO = b"\xff\xd8\xff\xe0\x00\x10JFIF"
STAMP = "from a by b; Mon, 21 Dec 2026 10:00:00 +0100"


def zipped(files, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name, (2026, 12, 1, 8, 0, 0)), data, method)
    return stream.getvalue()


def mail(*attachments, body="Guten Tag", received=(STAMP,), sender="Jörg Groß <j@example.org>"):
    message = EmailMessage()
    for stamp in received:
        message["Received"] = stamp
    message["From"], message["Subject"] = sender, "Übung 2"
    message["Date"] = "Sun, 20 Dec 2026 08:00:00 -0000"
    message.set_content(body)
    for name, data in attachments:
        message.add_attachment(data, "application", "octet-stream", filename=name)
    return message


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(data):
        (tmp_path / "in").write_bytes(bytes(data))
        return list(collect(["in"]))

    return run


def outline(results):
    return [(r.name, r.kind) if isinstance(r, Received) else (r.file, r.message) for r in results]


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (PDF, "pdf"),
        (b"\r\n" + PDF, "pdf"),
        (ANSWERS.encode("utf-16"), "text"),
        (PHOTO, "other"),
        (b"{\\rtf1 x}", "other"),
        (b"<html>x</html>", "other"),
        (b"date: today\nx = 1", "text"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "other"),
    ],
    ids=range(8),
)
def test_files_are_recognised_by_content(run, data, kind):
    [found] = run(data)
    assert (found.kind, found.data, found.time_source) == (kind, data, "file")
    assert found.sent.tzinfo


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (bytes(range(200)), "no PDF"),
        (b"Rar!\x1a\x07", "unpack it first"),
        (zipped({}), "empty"),
        (zipped({"__MACOSX/._a": "x"}), "empty"),
        (zipped({"a.pdf": PDF})[:-30], "damaged"),
        (b"x" * (limits.TEXT_BYTES + 1), "limit of 1 MB"),
        (mail(), 'the mail "Übung 2" from j@example.org has no attachment'),
    ],
    ids=range(8),
)
def test_unusable_files_are_problems(run, data, cause):
    [problem] = run(data)
    assert problem.file == "in"
    assert cause in problem.message
    assert problem.received.data == bytes(data)
    assert problem.received.sent


def test_folders_are_walked_in_order(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("d/b", "d/empty"):
        (tmp_path / folder).mkdir(parents=True)
    for name in ("d/c.pdf", "d/b/a.pdf", "d/.DS_Store", "d/._c.pdf"):
        (tmp_path / name).write_bytes(PDF)
    assert outline(collect(["gone", "d"])) == [
        ("gone", "there is no such file or folder"),
        ("d/b/a.pdf", "pdf"),
        ("d/c.pdf", "pdf"),
        ("d/empty", "the folder is empty"),
    ]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no pipes in folders and restricts links")
def test_loops_and_pipes_neither_hang_nor_vanish(tmp_path):
    (tmp_path / "back").symlink_to(tmp_path)
    (tmp_path / "self").symlink_to(tmp_path / "self")
    os.mkfifo(tmp_path / "pipe")
    assert [type(result) for result in collect([tmp_path])] == [Problem] * 3


def test_moodle_and_ilias_downloads(run, tmp_path):
    online = "<p>tvex_ticket = abc</p><p>2-4_DC = 10<sup>-3</sup><br>2-4_n = &lt;5</p>"
    results = run(
        zipped(
            {
                "A/Abgaben/Groß_Jörg_j_gross_4711/b.zip": zipped({"../../b.pdf": PDF}),
                "Erika Muster_123_assignsubmission_file/": "",
                "Erika Muster_123_assignsubmission_file/a.pdf": PDF,
                "Li Na_7_assignsubmission_onlinetext/onlinetext.html": online,
                "Max_9_assignsubmission_file/": "",
            }
        )
    )
    assert [r.hints for r in results[:3]] == [
        ("Jörg Groß", "j_gross"),
        ("Erika Muster",),
        ("Li Na",),
    ]
    assert results[1].name == "in/Erika Muster_123_assignsubmission_file/a.pdf"
    assert (results[1].sent, results[1].time_source) == (
        datetime(2026, 12, 1, 8).astimezone(),
        "archive",
    )
    assert results[2].data == b"tvex_ticket = abc\n2-4_DC = 10^(-3)\n2-4_n = <5\n"
    assert results[3] == Problem("in/Max_9_assignsubmission_file", "the folder is empty")
    assert [path.name for path in tmp_path.iterdir()] == ["in"]


def test_a_students_folders_make_one_bundle(run):
    names = [
        "Li Na_7_assignsubmission_file/a.pdf",
        "Li Na_7_assignsubmission_onlinetext_b.pdf",
        "Li Na_8_assignsubmission_file/a.pdf",
        "Na, Li (lina)/Aufgabe 1/a.pdf",
        "Na, Li (lina)/Aufgabe 2/a.pdf",
        "a.pdf",
    ]
    assert [found.bundle for found in run(zipped(dict.fromkeys(names, PDF)))] == [
        *["in/Li Na_7"] * 2,
        "in/Li Na_8",
        *["in/Na, Li (lina)"] * 2,
        "",
    ]


def test_online_text_is_read_like_a_mails(run):
    online = "Li Na_7_assignsubmission_onlinetext/onlinetext.html"
    sheet = {"Li Na_7_assignsubmission_file/a.pdf": PDF, "Li Na_7_assignsubmission_file/x/": ""}
    _, text = run(zipped({**sheet, online: "Bei 2b meinte ich 0,35"}))
    assert (text.data, text.is_body, text.hints) == (b"Bei 2b meinte ich 0,35", True, ("Li Na",))
    for harmless in ("", "<p>Siehe Anhang</p>"):
        assert [found.kind for found in run(zipped({**sheet, online: harmless}))] == ["pdf"]
        [problem] = run(zipped({online: harmless}))
        assert problem.received.hints == ("Li Na",)


def test_what_cannot_be_read_keeps_its_bytes_and_its_sender(run, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2_000)
    locked = bytearray(zipped({"a.pdf": PDF}))
    locked[locked.index(b"PK\x01\x02") + 8] |= 1
    files = {"a": b"", "b": b"7z\xbc\xaf", "c": zipped({"a": PDF})[:-9], "d": bytes(locked)}
    files["e"] = PDF + bytes(2_000)
    kept = [b"" if name == "e" else data for name, data in files.items()]
    mailed = [problem.received for problem in run(mail(*files.items()))]
    assert [received.data for received in mailed] == kept
    assert {(r.sender, r.time_source, r.bundle) for r in mailed} == {
        ("j@example.org", "received", "in")
    }
    download = {f"Li Na_7_assignsubmission_file/{name}": data for name, data in files.items()}
    uploaded = [problem.received for problem in run(zipped(download))]
    assert [received.data for received in uploaded] == kept
    assert {(r.hints, r.bundle) for r in uploaded} == {(("Li Na",), "in/Li Na_7")}


def test_a_mail_that_cannot_be_read_keeps_its_sender(run, monkeypatch):
    sealed = mail()
    sealed.set_content(b"0\x82", "application", "pkcs7-mime")
    monkeypatch.setattr(limits, "MAIL_BYTES", 2_000)
    for message in (mail(), sealed, mail(("a", bytes(2_000)))):
        for start in (b"", b"From j Mon Dec 21 10:00:00 2026\n"):
            [problem] = run(start + bytes(message))
            received = problem.received
            assert (received.sender, received.time_source) == ("j@example.org", "received")


@pytest.mark.parametrize("encoding", ["utf-8", "cp850", "cp1252"])
def test_legacy_entry_names(run, encoding):
    name = "Müller Groß.pdf".encode(encoding)
    data = zipped({"x" * len(name): PDF}).replace(b"x" * len(name), name)
    assert outline(run(data)) == [("in/Müller Groß.pdf", "pdf")]


def test_a_bad_entry_stops_no_other(run):
    data = bytearray(zipped({"a": PDF, "b": PDF + b"mark", "c": PDF}, zipfile.ZIP_STORED))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    first, second, third = run(data.replace(b"mark", b"dent"))
    assert "password" in first.message
    assert "damaged" in second.message
    assert third.data == PDF


def test_limits_of_archives(run, monkeypatch):
    nested = PDF
    for _ in range(limits.NESTING + 1):
        nested = zipped({"z": nested})
    assert "nested deeper" in run(nested)[0].message
    monkeypatch.setattr(limits, "ARCHIVE_ENTRIES", 10)
    assert "limit of 10 entries" in run(zipped({str(n): PDF for n in range(11)}))[0].message
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MB)
    bomb = zipped({str(n): PDF + bytes(900_000) for n in range(3)})
    large, packed, good = run(zipped({"a": PDF + bytes(limits.MB), "b": bomb, "c": PDF}))
    assert "limit of 1 MB" in large.message
    assert "unpacks to more" in packed.message
    assert good.data == PDF


def test_an_archive_is_not_held_in_memory(tmp_path):
    path = tmp_path / "all.zip"
    path.write_bytes(zipped({str(n): PDF + bytes(100_000) for n in range(100)}, zipfile.ZIP_STORED))

    def peak():
        tracemalloc.start()
        try:
            assert sum(len(result.data) for result in collect([path])) > 10_000_000
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    # Twice, since one run may happen to pay for the growth of Python's table of interned strings.
    assert min(peak(), peak()) < 2_000_000


def test_a_mail_gives_its_time_and_sender_to_all_it_holds(run):
    files = [("Lösung.pdf", PDF), ("Lösung.pdf", PDF), ("x.zip", zipped({"p": PHOTO}))]
    results = run(mail(*files, received=[STAMP, "from c by a; Mon, 21 Dec 2026 01:00:00 +0100"]))
    assert [r.name for r in results] == ["in/Lösung.pdf", "in/Lösung.pdf (2)", "in/x.zip/p"]
    assert {(r.sent, r.time_source, r.sender, r.hints) for r in results} == {
        (datetime(2026, 12, 21, 9, tzinfo=UTC), "received", "j@example.org", ("Jörg Groß",))
    }


def test_without_a_server_stamp_the_date_counts(run):
    [found] = run(mail(("a", PDF), received=()))
    assert (found.sent, found.time_source) == (datetime(2026, 12, 20, 8, tzinfo=UTC), "date")


def test_a_forwarded_mail_keeps_its_sender_and_is_marked(run):
    outer = mail(sender="tutor@example.org")
    outer.add_attachment(mail(("a.pdf", PDF), received=()))
    [found] = run(outer)
    assert (found.name, found.sender) == ("in/forwarded.eml/a.pdf", "j@example.org")
    assert (found.sent.day, found.time_source) == (20, "forwarded")


def test_pasted_answers_are_read_once(run):
    message = mail(body=ANSWERS)
    assert outline(run(message)) == [("in/body.txt", "text")]
    message.add_alternative(ANSWERS.replace("\n", "<br>\n"), subtype="html", charset="iso-8859-15")
    [found] = run(message)
    assert found.data.decode() == ANSWERS


def test_flowed_lines_are_joined(run):
    message = mail(body="2-4_n = \n2-4_DC = 1 + \n2\n")
    message.set_param("format", "flowed")
    assert read_answer_file(run(message)[0].data).fields == {"2-4_n": "", "2-4_DC": "1 + 2"}


def test_logos_and_signatures_are_no_submissions(run):
    message = mail(("a.pdf", PDF))
    message.add_attachment(PHOTO, "image", "jpeg", cid="<logo>")
    message.add_attachment(b"0\x82", "application", "pkcs7-signature", filename="smime.p7s")
    assert outline(run(message)) == [("in/a.pdf", "pdf")]


def test_a_mailbox_on_disk_and_in_an_archive(run, monkeypatch):
    monkeypatch.setattr(limits, "MAIL_BYTES", 5_000)
    mails = [
        mail(("a", PDF), body="From me\n"),
        mail(),
        mail(("b", bytes(5_000))),
        mail(("c", PDF)),
    ]
    box = b"".join(b"From j Mon Dec 21 10:00:00 2026\n" + bytes(m) + b"\n" for m in mails)
    for results in (run(box), run(box.replace(b"\n", b"\r\n")), run(zipped({"box": box}))):
        assert [type(result) for result in results] == [Received, Problem, Problem, Received]
        assert (results[3].name[-8:], results[3].data) == ("mail 4/c", PDF)


SAMPLES = [bytes(mail(("a.zip", zipped({"a": PDF})))), zipped({"a": PDF, "b": bytes(mail())})]


@given(st.sampled_from(SAMPLES), st.integers(0, 900), st.binary(max_size=8), st.integers(0, 40))
def test_a_damaged_file_always_ends_as_something(tmp_path_factory, sample, at, noise, cut):
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_bytes(sample[:at] + noise + sample[at + cut :])
    assert list(collect([path]))
