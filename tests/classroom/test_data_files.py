"""A sample's CSV file, on each way that a sheet goes."""

import base64
import csv
import io
import json
import re
import shutil
from pathlib import Path
from statistics import fmean
from xml.etree import ElementTree

import pytest

from tests.support.filling import fill_with_pdfium
from tests.support.mailing import letter
from tests.support.running import course_folder
from tests.support.semester import Semester
from tests.support.smtp_server import running_smtp
from tests.support.web import client_for
from tvex.authoring import Exercise
from tvex.classroom.own_files import read_draft
from tvex.compose.problems import ProblemComposer
from tvex.document.data_file import data_files
from tvex.errors import TvexError
from tvex.intake.returned_data import is_returned_data
from tvex.typeset.embedded import embedded

SETTINGS = """
email = "tv@example.org"
[sheets.2]
exercises = ["big"]
[sheets.small_exam]
exercises = ["small"]
exam = { minutes = 60 }
[sheets.big_exam]
exercises = ["big"]
exam = { minutes = 60 }
"""
SAMPLE = """
ex = Exercise(de="Stichprobe", en="A sample")
x = ex.given("x", Normal(steps(20, 90), 5).sample(SIZE, decimals=1), unit="mm")
ex.data(x)
with ex.part(de="Mittelwert?", en="Mean?"):
    ex.answer("m", mean(x), unit="mm")
"""
# The IDs also occur among the rows' numbers.
ROSTER = "id;Vorname;Nachname;E-Mail\n17;Ada;Ott;ada@example.org\n23;Bob;Berg;bob@example.org\n"


class Course(Semester):
    def start(self):
        big, small = (SAMPLE.replace("SIZE", size) for size in ("400", "12"))
        course_folder(self.folder, SETTINGS, big=big, small=small)
        Path("roster.csv").write_text(ROSTER)
        run = self.generate("--eml", roster="roster.csv")
        assert run.status == 0 and str(Path("build/sheet-2/data")) in run.out

    def data(self, student):
        return {f.name: f.read_bytes() for f in Path("build/sheet-2/data", student).glob("*")}


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    return Course.started_in(tmp_path_factory.mktemp("data"))


@pytest.fixture
def course(prepared, tmp_path, monkeypatch):
    monkeypatch.setattr("tvex.typeset.latex.program.obstacle", lambda **_: "Typst is quicker")
    return Course(shutil.copytree(prepared, tmp_path / "course"), monkeypatch)


def mean_in(content):
    rows = csv.DictReader(io.StringIO(content.decode()), delimiter=";")
    return f"{fmean(float(row['x'].replace(',', '.')) for row in rows):.3f}".replace(".", ",")


def file_of(lang, **lists):
    ex = Exercise(en="Data")
    ex.data(*(ex.given(name, lambda items=items: items) for name, items in lists.items()))
    [content] = data_files([ProblemComposer(ex.variant(), lang).task()]).values()
    return content


def test_the_file_has_the_givens_in_the_sheets_language():
    lists = {"i": [1e-7, -2], "y": [1.5, 12345], "place": ['Köln; "Süd"', "Ulm"]}
    assert file_of("de", **lists).splitlines() == [
        "\ufeffii;i;y;place",
        '1;0,0000001;1,5;"Köln; ""Süd"""',
        "2;-2,0000000;12345,0;Ulm",
    ]
    assert file_of("en", x=[0.25, 3]) == "i,x\r\n1,0.25\r\n2,3.00\r\n"


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", "1-2", "a\n=1", ""])
def test_a_text_that_a_spreadsheet_would_not_keep_is_refused(text):
    with pytest.raises(TvexError, match="start with a letter"):
        file_of("en", x=["a", text])


def test_lists_of_different_lengths_are_refused():
    with pytest.raises(TvexError, match="one length"):
        file_of("en", x=[1, 2], y=[1])


def test_each_student_gets_their_own_file_in_the_pdf_the_draft_and_the_mail(course):
    with running_smtp() as server:
        Path("course.toml").write_text(f"{SETTINGS}[mail]\n{server.settings}")
        assert course.tvex("mail", "send", "--sheet=2", "--yes").status == 0
    assert course.data("17").keys() != course.data("23").keys()
    sent = dict(zip(server.recipients, server.mails, strict=True))
    for student, address in ("17", "ada@example.org"), ("23", "bob@example.org"):
        [(name, content)] = course.data(student).items()
        assert embedded(course.blank(student)) == {name: content}
        draft = read_draft(Path(f"build/sheet-2/mails/{student}.eml").read_bytes())
        assert draft.attachments[name].splitlines() == content.splitlines()
        parts = {part.get_filename(): part for part in sent[address].message.iter_attachments()}
        assert parts[name].get_payload(decode=True) == content


def test_a_sheet_that_comes_back_with_its_file_is_marked_without_a_question(course):
    [(name, content)] = course.data("17").items()
    pdf = fill_with_pdfium(course.blank("17"), {"big_m": mean_in(content)})
    mail = letter("Anbei.", files=[(name, content), ("blatt.pdf", pdf)])
    mail.replace_header("From", "ada@example.org")
    course.hand_in("ada.eml", mail.as_bytes())
    assert course.grade()["problems"] == []
    assert course.result("17").points == 1 and not course.result("17").is_open
    assert embedded(pdf) == {name: content}


def test_the_file_alone_is_reported(course):
    course.hand_in(*course.data("17").popitem())
    [problem] = course.grade()["problems"]
    assert "data file" in problem["message"]


@pytest.mark.parametrize(
    ("name", "text", "is_data"),
    [
        ("a.zip/Ada_data-big-12ab34 (1).csv", '"i";"x"\n1;"2,5"\n2;3\n', True),
        ("renamed.csv", "i,x\n" + "".join(f"{n},2.5\n" for n in range(1, 30)), True),
        ("results.csv", "i;x\n1;2,5\n2;3\n", False),
        ("data-big-12ab34.csv", "i;x\n1;2,5\nMittel;2,5\n", False),
        ("data-big-12ab34.csv", "i;x\n1;2,5;big_m = 2,5\n", False),
        ("data-big-12ab34.csv", "big_m = 2,5\n", False),
    ],
)
def test_only_the_bare_data_are_passed_over(name, text, is_data):
    assert is_returned_data(name, text.encode()) == is_data


def test_erasing_removes_that_students_file_alone(course):
    others = course.data("23")
    run = course.tvex("student", "erase", "17", "--yes")
    assert run.status == 0 and "names them too" not in run.out
    assert not Path("build/sheet-2/data/17").exists() and course.data("23") == others


def test_a_withdrawn_sheet_leaves_no_file_behind(course):
    assert course.tvex("withdraw", "--sheet=2").status == 0
    Path("exercises/big.py").write_text(Path("exercises/small.py").read_text())
    assert course.generate(roster="roster.csv").status == 0
    assert course.data("17") == embedded(course.blank("17"))


def test_a_sheet_from_a_seed_is_marked_on_its_files_values(course):
    run = course.tvex("generate", "--sheet=2", "--seed=1", "--engine=typst", "--out=one")
    [path] = Path("one").glob("*.csv")
    assert str(path) in run.out
    blank = Path("one/answers.txt").read_text("utf-8")
    filled = blank.replace("big_m =", f"big_m = {mean_in(path.read_bytes())}")
    [marked] = course.grade(course.hand_in("a.txt", filled.encode()))["submissions"]
    assert marked["points"] == 1
    for command in ("solve", "try"):
        assert path.name in course.tvex(command, "big", "--seed=1").out
        assert Path("build/data", path.name).read_bytes() == path.read_bytes()


def test_an_exam_prints_a_small_file_and_refuses_a_large_one(course):
    run = course.tvex("generate", "--sheet=big_exam", "--roster=roster.csv")
    assert run.status == 2 and "400 rows" in run.err and "big_exam" not in course.room.sheets()
    run = course.tvex("generate", "--sheet=small_exam", "--seed=1", "--engine=typst", "--out=exam")
    source = Path("exam/sheet.typ").read_text("utf-8")
    assert run.status == 0 and ".csv" not in source and not list(Path("exam").glob("*.csv"))
    assert json.loads(Path("exam/key.json").read_text()).keys() == {"small_m"}


def test_the_practice_page_links_to_the_file(course):
    client = client_for(course.folder)
    page = client.get("/practice/big")
    content = base64.b64decode(re.search(r'href="data:text/csv[^,]*,([^"]+)" down', page.text)[1])
    marks = client.post(str(page.url), data={"big_m": mean_in(content)})
    assert "1 von 1" in marks.text


def test_a_moodle_question_carries_the_file(course):
    assert course.tvex("export", "moodle", "--sheet=2", "--variants=1", "--out=b.xml").status == 0
    [question] = ElementTree.parse("b.xml").iterfind("question[@type='cloze']/questiontext")
    [file] = question.iterfind("file")
    assert f'href="@@PLUGINFILE@@/{file.get("name")}"' in question.findtext("text")
    assert base64.b64decode(file.text).count(b"\r\n") == 401
