"""What is too large for the page is broken or cut, and what belongs together stays together."""

import re

import pytest

from tests.support.documents import SVG, document, page_texts, type_sizes
from tvex.course.course import Course
from tvex.document.model import (
    Code,
    Equation,
    Field,
    Figure,
    Paragraph,
    Part,
    Plain,
    Problem,
    Table,
)
from tvex.sheets.documents import SheetDocuments, Stamp
from tvex.sheets.sheet import Sheet
from tvex.typeset import Typesetter

# Each 7 stands on the line, so that its size tells the scale. No other digit is a 7.
SUM = " + ".join(["(7 - x)^{2}"] * 40)
MATRIX = r" \\ ".join([" & ".join(["7{,}777"] * 20)] * 2)
WIDE = {
    "root": (rf"\sqrt{{{SUM}}}", 40),
    "third root": (rf"2 \cdot \sqrt[3]{{{SUM}}}", 40),
    "fraction under a root": (rf"\sqrt{{\frac{{{SUM}}}{{39}}}}", 40),
    "root in a fraction": (rf"\frac{{1}}{{\sqrt{{{SUM}}}}}", 40),
    "squared fraction": (rf"\left(\frac{{{SUM}}}{{2}}\right)^2", 40),
    "exponent": (rf"e^{{{SUM}}}", 40),
    "group": (rf"{{{SUM}}}^{{2}}", 40),
    "half-open": (rf"\left. {SUM} \right|_0^1", 40),
    "negation": (r"\overline{" + r" \land ".join(["7"] * 60) + "}", 60),
    "digits": ("7" * 200, 200),
    "bits": (r"\mathtt{" + "7" * 200 + "}", 200),
    "words": (r"\text{" + "Wort 7 " * 50 + "}", 50),
    "matrix": (rf"\begin{{pmatrix}}{MATRIX}\end{{pmatrix}}", 160),
}


@pytest.fixture(scope="module")
def typesetter(engine):
    return Typesetter(engine)


def assert_readable(result, sevens):
    sizes = [size for char, size in type_sizes(result.pdf) if char in "7\udffd"]  # or half a 𝟽
    assert len(sizes) == sevens
    assert min(sizes) >= 0.7 * 11
    assert not result.overfull


@pytest.mark.parametrize(("tex", "sevens"), WIDE.values(), ids=WIDE)
def test_wide_math_is_neither_scaled_nor_lost(typesetter, tex, sevens):
    blocks = [
        Equation(r"\mathit{MTBF}_\mathrm{ges}", [f"= {tex}", "= 1"], tag="1.1"),
        Paragraph(f"Im Satz ${tex}$, und $${tex}$$"),
        Table([["x"], [f"${tex}$"]]),
    ]
    result = typesetter.render(document(Part("a)", "Frage", "", blocks)))
    assert_readable(result, 4 * sevens)


def test_a_wide_table_is_cut_between_its_columns(typesetter):
    boxes = ["Feld", *(Field(f"c{n}", "cell") for n in range(40))]
    result = typesetter.render(document(Table([["Kopf", *["7,777"] * 40], boxes])))
    assert_readable(result, 160)
    [text] = page_texts(result.pdf)
    assert text.count("Kopf") == text.count("Feld") > 1
    assert len(set(re.findall(rb"/T\(c\d+\)", result.pdf))) == 40


def test_a_typed_text_of_many_lines_runs_over_pages(typesetter):
    table = Table([["Eingabe", "Urteil"], [Plain("7\n" * 300), "offen"]], align="wl")
    result = typesetter.render(document(table))
    sizes = [size for char, size in type_sizes(result.pdf) if char == "7"]
    assert len(sizes) in (300, 301)  # with the number of page 7
    assert sorted(sizes)[1] > 10


def test_a_long_footer_keeps_its_end(typesetter):
    result = typesetter.render(document(footer="Fuß " * 400 + "Code 7"))
    assert [size > 0.69 * 8.5 for char, size in type_sizes(result.pdf) if char == "7"] == [True]


def pages_with(results, *words):
    for result in results:
        texts = page_texts(result.pdf)
        yield {number for number, text in enumerate(texts) for word in words if word in text}


def moved_down(typesetter, *blocks):
    batch = [document(*[Paragraph("Zeile")] * count, *blocks) for count in range(14, 38)]
    return typesetter.render_many(batch)


def test_a_figure_stays_with_its_data(typesetter):
    intro = [
        Paragraph("Geschichte"),
        Figure(SVG),
        Paragraph("Namen " * 70),
        Table([["p"], ["Daten"]]),
    ]
    problem = Problem("3.6", "Aufgabe", "", [*intro, Part("", "Frage", "", [])])
    pages = list(pages_with(moved_down(typesetter, problem), "Geschichte", "Prüfling", "Daten"))
    assert {frozenset(each) for each in pages} == {frozenset([0]), frozenset([1])}


@pytest.mark.parametrize("wrap", [Code, lambda text: Paragraph(f"```\n{text}\n```")])
def test_a_short_program_stays_in_one_piece(typesetter, wrap):
    program = wrap("Anfang\n" + "x = 1\n" * 10 + "Schluss")
    pages = list(pages_with(moved_down(typesetter, program), "Anfang", "Schluss"))
    assert {frozenset(each) for each in pages} == {frozenset([0]), frozenset([1])}


def test_no_line_breaks_inside_an_automatons_arrow(typesetter, tmp_path):
    course = Course(tmp_path)
    sheets = Sheet.draw_many(course, course.sheet("5").only(["5.10"]), "de", [None, 1, 2])
    own = [SheetDocuments(course, sheet, Stamp("A", "A")) for sheet in sheets]
    for result in typesetter.render_many(d for each in own for d in (each.form(), each.solution())):
        lines = [line for text in page_texts(result.pdf) for line in text.splitlines()]
        arrows = re.findall(r"\w+ -(?:\"[^\"]*\"|[^;>])+?-> \w+", "\t;".join(lines))
        assert len(arrows) == "".join(lines).count(">") > 2


def test_pylatex_builds_each_kind_of_matrix(pdflatex):
    tex = r"\begin{cases} 1 & a \\ 0 & b \end{cases} \begin{array}{l|r} 1 & 2 \end{array}"
    source = Typesetter("latex").render(document(Equation(tex, []))).source
    assert "\\begin{cases}%\n1&a\\\\%\n0&b%\n\\end{cases}" in source
    assert "\\begin{array}{l|r}%\n1&2%\n\\end{array}" in source
