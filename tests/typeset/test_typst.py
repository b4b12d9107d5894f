"""The short cuts of the Typst engine change nothing that a reader sees."""

import pytest
import typst

from tests.support.documents import document, page_texts, pixels
from tvex.course.course import Course
from tvex.document.formula import parse_formula
from tvex.document.model import Equation, Paragraph
from tvex.sheets.documents import SheetDocuments, Stamp
from tvex.sheets.sheet import Sheet
from tvex.typeset import Typesetter
from tvex.typeset.typst.arithmetic import arithmetic


def words(pdf):
    return [" ".join(text.split()) for text in page_texts(pdf)]


@pytest.mark.parametrize(
    ("tex", "markup"),
    [
        (r"20\,650{,}5\,\mathrm{dpm}", '#"20\u202f650,5\u202fdpm";'),
        (r"-3 \cdot 10^{-4}", '#"−3·10";#raised("−4");'),
        (r"(1 - 7\,\%)^{2}/3", '#"(1\u205f−\u205f7\u202f%)";#raised("2");#"/3";'),
    ],
)
def test_arithmetic_is_text(tex, markup):
    assert arithmetic(parse_formula(tex)) == markup


@pytest.mark.parametrize(
    "tex", ["", "2x", r"\frac12", "2_3", "2^{3^4}", "2^n", "1 < 2", r"\mathrm{\mu s}", r'\text{"}']
)
def test_all_else_is_math(tex):
    assert not arithmetic(parse_formula(tex))


def test_relations_survive_beside_text():
    blocks = Paragraph(r"$a = 5$, $= 6$, $b \le 7$"), Equation("c", ["= 1 + 2", r"\approx 3"], True)
    [text] = words(Typesetter("typst").render(document(*blocks)).pdf)
    assert "𝑎=5,=6,𝑏≤7𝑐=1+2≈3" in text.replace(" ", "")


def test_a_very_long_document_is_numbered_to_its_end():
    pages = [Paragraph("x\\\n" * 49 + "x")] * 101
    batch = [document(*pages, footer="Anna"), document(footer="Ben"), document(footer="Chris")]
    long, short, _ = (words(result.pdf) for result in Typesetter("typst").render_many(batch))
    assert len(long) > 100
    assert all(text.endswith(f"Anna {number}") for number, text in enumerate(long, 1))
    assert short[-1].endswith("Ben 1")


def test_an_overrides_footer_and_counters_see_one_document(tmp_path):
    (tmp_path / "typst").mkdir()
    (tmp_path / "typst" / "title.typ.j2").write_text(
        "#set page(footer: context [<< footer >> von #counter(page).final().first()])\nKopf"
    )
    names = ["Anna", "Ben", "Chris"]
    results = Typesetter("typst", [tmp_path]).render_many(document(footer=name) for name in names)
    assert [words(result.pdf) for result in results] == [[f"Kopf {name} von 1"] for name in names]


@pytest.mark.parametrize("sheet", ["2", "4"])
def test_a_classs_pages_are_those_that_typst_makes_of_each_source(sheet, tmp_path):
    course = Course(tmp_path)
    drawn = Sheet.draw_many(course, course.sheet(sheet), "de", [1, 2])
    own = [SheetDocuments(course, each, Stamp("Code A", "A", "Anna")) for each in drawn]
    for result in Typesetter("typst").render_many(each.solution() for each in own):
        alone = typst.compile(result.source.encode(), ignore_system_fonts=True)
        assert pixels(result.pdf) == pixels(alone)
