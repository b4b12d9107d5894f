"""Scans and photos, from the files to the gradebook. Reading a page is tested elsewhere."""

import io
import json
import os
import signal
import sqlite3
import sys
import zipfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pypdf
import pytest
from PIL import Image, ImageDraw, ImageFilter
from pypdf.annotations import PolyLine
from pypdf.generic import ArrayObject, DictionaryObject, NameObject

import run as run_py
from tests.support import paper, pens
from tests.support.killing import in_child, killed_after, needs_fork
from tests.support.semester import ERIKA, JANE, MAX, Semester, dump_of, january, run_sql
from tvex import classroom
from tvex.classroom.page_reading import Stack
from tvex.classroom.previews import preview
from tvex.classroom.stack_finding import digest_of
from tvex.intake import limits, shelf
from tvex.intake.cutting import ScanCutter
from tvex.intake.places import field_places
from tvex.sheets import scan_reading
from tvex.sheets.page_scans import PageScan, UnreadPage

REAL_READ_PAGE = scan_reading.read_page
WHITE = Image.new("L", (827, 1169), 250)
STACK = "inbox/stack.pdf"


@pytest.fixture(scope="module")
def pages(issued):
    """Returns the scanned pages of Erika and Max, a foreign page and a blurred one of Jane."""
    with pytest.MonkeyPatch.context() as monkeypatch:
        semester = Semester(issued, monkeypatch)

        def written(student, **options):
            fields = semester.key(student)
            return pens.write(semester.blank(student), fields, int(student), 150, **options)

        def scanned(student):
            return [paper.scanned(page, n).convert("L") for n, page in enumerate(written(student))]

        foreign, jane = WHITE.copy(), written(JANE, pages=[0])[0].convert("L")
        for line in range(20):
            ImageDraw.Draw(foreign).text((80, 80 + 45 * line), "Soup of the day " * 3, font_size=28)
        blurred = jane.filter(ImageFilter.GaussianBlur(9))
        return SimpleNamespace(
            erika=scanned(ERIKA), max=scanned(MAX), foreign=foreign, blurred=blurred
        )


@pytest.fixture(scope="module")
def stack(pages):
    (e1, e2), (m1, m2) = pages.erika, pages.max
    return paper.as_pdf([m2, e1, WHITE, pages.foreign, m1, pages.blurred, e2])


@pytest.fixture(scope="module")
def remembered():
    return {}


@pytest.fixture(autouse=True)
def reads(monkeypatch, remembered):
    """Returns the keys of the pages that are read. The tests share the work on equal pixels."""
    keys, real = [], scan_reading.read_page

    def read_page(pixels, key, register, ticket=""):
        keys.append(key)
        same = hash(pixels.tobytes()), ticket
        if same not in remembered:
            remembered[same] = real(pixels, key, register, ticket)
        return with_key(remembered[same], key)

    monkeypatch.setattr(scan_reading, "read_page", read_page)
    return keys


def with_key(found, key):
    if not isinstance(found, PageScan):
        return found
    readings = {name: replace(reading, scan=key) for name, reading in found.readings.items()}
    return replace(found, page=replace(found.page, key=key), readings=readings)


def without_extra(monkeypatch):
    monkeypatch.setattr("tvex.scanning.is_installed", lambda: False)


def students(report):
    return sorted(entry["student"] for entry in report["submissions"])


def messages(report):
    return [problem["message"] for problem in report["problems"]]


def rows(table):
    with closing(sqlite3.connect("gradebook.sqlite")) as db:
        return db.execute(f"SELECT count(*) FROM {table}").fetchone()[0]


def jpegs(pdf):
    pages = pypdf.PdfReader(io.BytesIO(pdf)).pages
    return [image.get_data() for p in pages for image in p["/Resources"]["/XObject"].values()]


def merged(*pdfs):
    writer = pypdf.PdfWriter()
    for pdf in pdfs:
        writer.append(io.BytesIO(pdf))
    writer.write(stream := io.BytesIO())
    return stream.getvalue()


def assert_whole(semester, *owners):
    for student in owners:
        result = semester.result(student)
        assert [page.number for page in sorted_pages(result)] == [0, 1]
        assert result.points > 0
        assert not result.question


def sorted_pages(result):
    return sorted(result.shown.marking.filled.scans, key=lambda page: page.number)


def test_a_shuffled_stack_gives_each_student_their_pages_and_twice_is_the_same(
    semester, stack, reads
):
    run = semester.tvex("grade", semester.hand_in("stack.pdf", stack), "--json", "--no-feedback")
    assert "] 7/7" in run.err
    report = json.loads(run.out)
    assert students(report) == [ERIKA, MAX]
    assert_whole(semester, ERIKA, MAX)
    stored, data = classroom.original(semester.room, semester.result(MAX).shown.id)
    assert stored.arrival.name == f"{STACK} (pages 1, 5)"
    assert jpegs(data) == [jpegs(stack)[4], jpegs(stack)[0]]

    foreign, blurred = report["problems"]
    assert (foreign["file"], blurred["file"]) == (STACK, STACK)
    assert foreign["message"].startswith("page 4: ")
    assert f"between pages of {ERIKA} and {MAX}" in foreign["message"]
    assert blurred["message"].startswith("page 6: ")
    waiting = classroom.waiting_files(semester.room)
    assert [file.outcome.student for file in waiting] == [None, None]
    assert jpegs(classroom.original(semester.room, waiting[0].id)[1]) == [jpegs(stack)[3]]

    before = dump_of("gradebook.sqlite")
    assert semester.grade() == report
    assert (dump_of("gradebook.sqlite"), len(reads)) == (before, 7)

    crop = classroom.queue(semester.room).crops[-1][0]
    classroom.confirm(semester.room, crop.ref, dict.fromkeys(crop.fields, "1"), author="kim")
    classroom.dismiss(semester.room, waiting[0].id, version=waiting[0].version, author="kim")
    before = dump_of("gradebook.sqlite")
    run = semester.tvex("grade", "inbox", "--no-feedback")
    assert dump_of("gradebook.sqlite") == before
    count = sum(map(len, classroom.queue(semester.room).crops))
    assert f"`tvex review`: {count} reading" in run.err


def test_loose_photos_in_a_folder_a_zip_and_a_mail_complete_each_other(semester, pages):
    semester.hand_in("a.jpg", paper.as_jpeg(paper.photographed(pages.erika[0], 1, turn=0)))
    with zipfile.ZipFile("inbox/b.zip", "w") as archive:
        archive.writestr(
            zipfile.ZipInfo("b.png", (2020, 1, 9, 0, 0, 0)), paper.as_png(pages.erika[1])
        )
    semester.mail("c", paper.as_heic(pages.max[0].convert("RGB")), MAX, january(3))
    semester.mail("d", paper.as_png(pages.foreign), MAX, january(3))
    run = semester.tvex("grade", "inbox", "--no-feedback")
    assert_whole(semester, ERIKA)
    assert f"inbox/a.jpg and 1 more ({ERIKA})" in run.out
    assert run.out.count("a page is missing") == 1
    [waiting] = semester.result(MAX).waiting
    assert classroom.original(semester.room, waiting.id)[1] == paper.as_png(pages.foreign)
    assert not list(Path().glob(f"{shelf.PREFIX}*"))


def test_a_page_that_is_not_read_belongs_to_the_only_sheet_in_its_tiff(semester, pages):
    tiff, black_and_white = io.BytesIO(), pages.foreign.convert("1", dither=Image.Dither.NONE)
    black_and_white.save(tiff, "TIFF", save_all=True, append_images=[p.copy() for p in pages.erika])
    [message] = messages(semester.grade(semester.hand_in("stack.tif", tiff.getvalue())))
    assert message.startswith("page 1: ")
    assert message.endswith(f"of {ERIKA}")
    assert_whole(semester, ERIKA)
    assert len(preview(semester.room, semester.result(ERIKA).shown.id).pages) == 2


@pytest.mark.parametrize("most_pages", [200, 3])
def test_typed_pages_in_a_stack_are_marked_as_typed(semester, stack, monkeypatch, most_pages):
    monkeypatch.setattr(limits, "PAGES", most_pages)
    report = semester.grade(semester.hand_in("stack.pdf", merged(semester.pdf(JANE), stack)))
    assert students(report) == [ERIKA, MAX, JANE]
    assert (semester.result(JANE).points, semester.result(JANE).sights) == (12, [])
    assert [message[:6] for message in messages(report)] == ["page 6", "page 8"]
    assert semester.grade() == report


def test_a_foreign_scan_behind_a_typed_form_stays_an_added_page(semester, pages):
    data = merged(semester.pdf(JANE), paper.as_pdf([pages.foreign]))
    report = semester.grade(semester.hand_in("a.pdf", data))
    assert (students(report), report["problems"]) == ([JANE], [])
    assert [sight.finding.page for sight in semester.result(JANE).sights] == [2]
    assert classroom.original(semester.room, 1)[1] == data


def test_a_scanners_text_layer_makes_no_print_of_it(semester, pages):
    writer = pypdf.PdfWriter(io.BytesIO(paper.as_pdf(pages.erika)))
    texts = pypdf.PdfReader(io.BytesIO(semester.blank(ERIKA))).pages
    for page, text in zip(writer.pages, texts, strict=True):
        del text["/Annots"]
        page.merge_page(text, over=False)
    writer.write(stream := io.BytesIO())
    assert students(semester.grade(semester.hand_in("a.pdf", stream.getvalue()))) == [ERIKA]
    assert_whole(semester, ERIKA)
    assert classroom.original(semester.room, 1)[1] == stream.getvalue()


def test_a_piece_takes_only_its_own_images_from_a_list_that_all_pages_share(stack, tmp_path):
    writer, shared = pypdf.PdfWriter(clone_from=io.BytesIO(stack)), DictionaryObject()
    resources = writer._add_object(DictionaryObject({NameObject("/XObject"): shared}))
    for number, page in enumerate(writer.pages):
        [(name, image)] = page["/Resources"]["/XObject"].items()
        shared[NameObject(f"/I{number}")], content = image, page.get_contents()
        content.set_data(content.get_data().replace(name.encode(), b"/I%d" % number))
        page.replace_contents(content)
        page[NameObject("/Resources")] = resources
    writer.write(stream := io.BytesIO())
    (tmp_path / "shared").write_bytes(stream.getvalue())
    (tmp_path / "repaired").write_bytes(stack.replace(b"startxref", b"startxxxx"))
    with closing(ScanCutter()) as cutter:
        for path in tmp_path.iterdir():
            assert jpegs(cutter.cut(path, [4, 1])) == [jpegs(stack)[n] for n in (4, 1)]


@pytest.mark.parametrize("is_large", [False, True])
def test_without_the_extra_a_stack_waits_and_is_read_later(semester, stack, monkeypatch, is_large):
    if is_large:
        monkeypatch.setattr(limits, "FILE_BYTES", len(stack) - 1)
    semester.hand_in("typed.pdf", semester.pdf(JANE))
    with zipfile.ZipFile("inbox/all.zip", "w") as archive:
        archive.writestr("stack.pdf", stack)
    with monkeypatch.context() as patch:
        without_extra(patch)
        run = semester.tvex("grade", "inbox", "--no-feedback")
    assert run.err.count('pip install ".[scan]"') == 1
    assert "all.zip/stack.pdf: " in run.err
    assert len(classroom.waiting_files(semester.room)) == 1
    report = semester.grade()
    assert_whole(semester, ERIKA, MAX)
    assert [file.arrival.name[-8:] for file in classroom.waiting_files(semester.room)] == [
        "(page 4)",
        "(page 6)",
    ]
    assert rows("originals") == rows("files")
    without_extra(monkeypatch)
    assert semester.grade() == report


def test_ink_on_a_form_is_read_later_too(semester, monkeypatch):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(semester.blank(ERIKA)))
    [box] = field_places(semester.blank(ERIKA))["2-4_DC"]
    stroke = [(box.left + 20, box.bottom + 4), (box.left + 22, box.top - 4)]
    ink = PolyLine(stroke)
    ink[NameObject("/Subtype")] = NameObject("/Ink")
    ink[NameObject("/InkList")] = ArrayObject([ink.pop("/Vertices")])
    writer.add_annotation(box.page, ink)
    writer.write(stream := io.BytesIO())
    semester.hand_in("a.pdf", stream.getvalue())
    with monkeypatch.context() as patch:
        without_extra(patch)
        assert "tvex[scan]" in semester.tvex("grade", "inbox", "--no-feedback").err
    assert semester.result(ERIKA).sights
    [entry] = semester.grade()["submissions"]
    assert (entry["id"], entry["notes"]) == (1, [])
    assert semester.result(ERIKA).shown.marking.filled.readings["2-4_DC"].has_ink


def test_what_a_person_has_settled_is_not_read_later(semester, stack, pages, monkeypatch, reads):
    semester.hand_in("a.pdf", stack)
    semester.hand_in("b.png", paper.as_png(pages.erika[0]))
    with monkeypatch.context() as patch:
        without_extra(patch)
        semester.grade()
    room, issue = semester.room, classroom.issue_of(semester.room, "2", ERIKA)
    classroom.dismiss(room, 1, version=1, author="kim")
    classroom.enter(room, 2, issue, {"2-4_DC": "1"}, version=1, author="kim", finished=False)
    before = dump_of("gradebook.sqlite")
    semester.grade()
    assert (dump_of("gradebook.sqlite"), reads) == (before, [])


def test_only_scans_make_run_py_install_the_extra(semester, stack, monkeypatch):
    without_extra(monkeypatch)
    calls = []

    def call(command, cwd, env):
        calls.append(command[3])
        monkeypatch.setenv(run_py.CAN_INSTALL, env[run_py.CAN_INSTALL])
        return semester.tvex(*command[3:]).status

    monkeypatch.setattr(run_py.subprocess, "call", call)
    monkeypatch.setattr(run_py, "install", calls.append)  # It fails.
    semester.hand_in("typed.pdf", semester.pdf(JANE))
    assert run_py.tvex(["grade", "inbox", "--no-feedback"]) == 0
    semester.hand_in("stack.pdf", stack)
    assert run_py.tvex(["grade", "inbox", "--no-feedback"]) == 1
    assert calls == ["grade", "grade", "[scan]", "grade"]
    assert len(classroom.waiting_files(semester.room)) == 1


def test_a_page_with_an_unknown_code_is_read_once_its_sheet_is_issued(semester, pages, monkeypatch):
    monkeypatch.setattr(scan_reading, "read_page", REAL_READ_PAGE)
    run_sql(f"CREATE TABLE later AS SELECT * FROM issues WHERE student = '{ERIKA}'")
    run_sql(f"DELETE FROM issues WHERE student = '{ERIKA}'")
    semester.hand_in("a.png", paper.as_png(pages.erika[0]))
    assert "no sheet with the code" in messages(semester.grade())[0]
    run_sql("INSERT INTO issues SELECT * FROM later")
    assert students(semester.grade()) == [ERIKA]
    assert rows("files") == 1


def test_a_page_that_a_person_assigns_is_read_as_that_sheets(semester):
    [page] = pens.write(semester.blank(MAX), semester.key(MAX), 1, 150, pages=[1])
    page.paste("white", (0, page.height * 93 // 100, *page.size))
    semester.grade(semester.hand_in("a.png", paper.as_png(page)))
    [file], room = classroom.waiting_files(semester.room), semester.room
    classroom.assign(room, file.id, classroom.issue_of(room, "2", MAX), version=1, author="kim")
    assert [page.number for page in sorted_pages(semester.result(MAX))] == [1]
    assert students(semester.grade()) == [MAX]


def test_past_a_limit_the_file_and_the_page_are_named(semester, stack, pages, monkeypatch):
    monkeypatch.setattr(limits, "STACK_PAGES", 6)
    monkeypatch.setattr("tvex.scanning.pictures.MOST_PIXELS", 4_000_000)
    semester.hand_in("a.pdf", stack)
    semester.hand_in("b.pdf", paper.as_pdf([pages.erika[0], WHITE.resize((2000, 2001))]))
    report = semester.grade()
    assert students(report) == [ERIKA]
    many, large = messages(report)
    assert many.startswith("page 7 is past the limit of 6 ")
    assert large.startswith("page 2: the picture has more than the limit of ")


def test_a_typed_pdf_keeps_its_limits(semester, monkeypatch):
    path = semester.hand_in("a.pdf", semester.pdf(ERIKA))
    monkeypatch.setattr(limits, "PAGES", 1)
    assert messages(semester.grade()) == ["the PDF has more than the limit of 1 pages"]
    monkeypatch.setattr(limits, "FILE_BYTES", path.stat().st_size - 1)
    assert messages(semester.grade())[0].startswith("the file is larger than the limit")


@needs_fork
def test_a_page_that_ends_its_worker_stops_no_other(semester, stack, monkeypatch):
    deadly = Stack(b"", digest_of(stack), True, 7).key(1)

    def read_page(pixels, key, register, ticket):
        if key == deadly:
            os.kill(os.getpid(), signal.SIGKILL)
        return UnreadPage("it is foreign", "T1")

    def run():
        monkeypatch.setattr(scan_reading, "read_page", read_page)
        monkeypatch.setattr("tvex.parallel.cores", lambda: 2)
        monkeypatch.delitem(sys.modules, "typst", raising=False)  # so that the workers are forked
        semester.grade(semester.hand_in("stack.pdf", stack))

    assert in_child(run) == 0
    causes = [file.outcome.cause for file in classroom.waiting_files(semester.room)]
    assert causes.pop(1) == "page 2: reading it crashed a library"
    assert [cause[8:] for cause in causes] == ["it is foreign"] * 6
    assert students(semester.grade()) == [ERIKA]
    assert len(classroom.waiting_files(semester.room)) == 6


@needs_fork
def test_a_killed_run_goes_on_where_it_stopped(semester, pages, reads):
    Path("inbox").mkdir()
    with zipfile.ZipFile("inbox/all.zip", "w") as archive:
        archive.writestr(
            "a.pdf", paper.as_pdf([*[WHITE] * 3, pages.foreign, *pages.erika, *pages.max])
        )
    killed_after("add_scan", 2, "grade", "inbox", "--no-feedback")
    done = rows("scans")
    assert 0 < done < 8
    assert list(Path().glob(f"{shelf.PREFIX}*"))
    semester.grade()
    assert len(reads) == 8 - done
    assert not list(Path().glob(f"{shelf.PREFIX}*"))

    run_sql("DELETE FROM files")
    killed_after("add_file", 3, "grade", "inbox", "--no-feedback")
    assert rows("files") == 2
    assert students(semester.grade()) == [ERIKA, MAX]
    assert (len(reads), rows("files")) == (8 - done, 3)
    assert_whole(semester, ERIKA, MAX)
