import shutil
from itertools import combinations

import pytest

from tests.support.documents import page_texts
from tvex import BUNDLED
from tvex.course.course import Course
from tvex.document.model import Part, Problem, WorkingSpace
from tvex.intake.places import read_layout
from tvex.sheets.documents import SheetDocuments, Stamp
from tvex.sheets.sheet import Sheet
from tvex.typeset import Typesetter

CODE = "T1-7K3M-9QXA-2B4C"
MM = 72 / 25.4
HOSTILE = r"\input{x} #panic() $ *a*"
SETTINGS = f"""
email = "post@example.org"
[sheets.final]
exercises = ["2.4", "1.1", "4.5", "5.10", "4.23"]
deadline = 2027-02-01
exam = {{ minutes = 75, aids = '{HOSTILE}' }}
[sheets.one]
exercises = ["2.4"]
exam = {{ minutes = 10 }}
[sheets.two]
exercises = ["2.4", "2.10"]
exam = {{ minutes = 10 }}
[sheets.open]
exercises = ["2.4"]
exam = {{ minutes = 10, formula_book = true }}
"""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exam")
    (folder / "course.toml").write_text(SETTINGS)
    return Course(folder)


def documents(course, name, lang="en", student=f"Jo {HOSTILE} (4711)"):
    sheet = Sheet.draw(course, course.sheet(name), lang, 1)
    return SheetDocuments(course, sheet, Stamp(f"Code {CODE}", CODE, student))


@pytest.fixture(scope="module")
def printed(course, engine):
    forms = {name: documents(course, name).form() for name in ("final", "one", "two", "open")}
    forms["spare"] = documents(course, "one", "de", student="").form()
    return dict(zip(forms, Typesetter(engine).render_many(forms.values()), strict=True))


def texts(rendered):
    return [" ".join(text.split()) for text in page_texts(rendered.pdf)]


def test_the_cover_tells_how_to_sit_the_exam(printed):
    cover, *others = texts(printed["final"])
    for words in ("75 minutes", "(4711)", "Signature", "dark pen", "unticked", "Earned", "Total"):
        assert words in cover
    assert cover.count("#panic() $ *a*") == 2 and "Exercise 1:" not in cover
    assert not any(words in "".join([cover, *others]) for words in ("Send to", "Due", "PDF"))
    assert "calculator" in texts(printed["one"])[0]


def test_a_spare_copy_has_lines_for_the_name_and_no_cover_has_fields(printed):
    assert "Name Matrikelnummer Unterschrift" in texts(printed["spare"])[0]
    assert not any(read_layout(each.pdf)[0].places for each in printed.values())


def test_duplex_printing_leaves_no_page_without_its_footer(printed):
    pages = {name: texts(each) for name, each in printed.items()}
    assert (len(pages["one"]), len(pages["two"])) == (2, 4)
    assert pages["two"][-1].startswith("Space for working")
    assert all(len(own) % 2 == 0 and all(CODE in page for page in own) for own in pages.values())


def test_the_formula_book_comes_on_request(printed):
    assert texts(printed["open"])[2].startswith("Formula book")
    assert "Formula book" not in "".join(texts(printed["final"]))


def test_every_answer_has_a_box_for_a_pen(course, printed):
    layout = read_layout(printed["final"].pdf)
    places = [place for page in layout for place in page.places]
    slots = documents(course, "final").sheet.slots
    asked = {name for slot in slots for name in slot.field_names}
    assert {place.name for place in places} == asked
    assert all(p.top - p.bottom > (5 if p.state else 10) * MM for p in places)
    assert all(p.right - p.left > 28 * MM for p in places if not p.name.startswith("1-1"))
    for a, b in (pair for page in layout for pair in combinations(page.places, 2)):
        gap = max(a.left - b.right, b.left - a.right, a.bottom - b.top, b.bottom - a.top)
        assert gap > 2.4 * MM, (a, b)
    assert not printed["final"].overfull


def test_more_points_get_more_space(course):
    problems = [b for b in documents(course, "final").form().blocks if isinstance(b, Problem)]
    spaces = [
        {
            part.points: space.height
            for part in problem.blocks
            if isinstance(part, Part)
            for space in part.blocks
            if isinstance(space, WorkingSpace)
        }
        for problem in problems
    ]
    assert all(spaces) and spaces[2]["3 pts"] > spaces[2]["2.5 pts"] > spaces[0]["2 pts"]


def test_an_exam_needs_nothing_new_of_a_courses_own_blocks(course, engine, printed, tmp_path):
    own = shutil.copytree(BUNDLED / "templates" / engine, tmp_path / engine)
    [blocks] = own.glob("blocks.*")
    before, _, rest = blocks.read_text("utf-8").partition("<# Exams.")
    blocks.write_text(before + rest[rest.index("<# Markdown.") :], "utf-8")
    rendered = Typesetter(engine, [tmp_path]).render(documents(course, "two").form())
    assert texts(rendered) == texts(printed["two"])
