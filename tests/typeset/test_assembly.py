"""Pages that are put together from Typst's pieces show what Typst's own pages would."""

import ctypes
import io
import random
import re

import pypdf
import pypdfium2
import pytest
import typst
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.documents import (
    STORY,
    SVG,
    document,
    page_texts,
    pixels,
    questions,
    sample,
    solution,
)
from tvex.course.course import Course
from tvex.document.model import (
    Code,
    Equation,
    Field,
    Figure,
    Heading,
    Items,
    Paragraph,
    Part,
    Table,
)
from tvex.figures import Canvas
from tvex.sheets.documents import SheetDocuments, Stamp
from tvex.sheets.sheet import Sheet
from tvex.typeset import Typesetter
from tvex.typeset.digits import trial_digits
from tvex.typeset.pdf_objects import is_from_same_source
from tvex.typeset.typst import engine
from tvex.typeset.typst.fragments import Setter

HYPHENS = {"\x02": "-", "\xad": "-"}
# "?" stands for a digit.
EXCHANGED = [
    "Von ??? Stück sind **??** oder *?* defekt (`G?a/?`, **`?`**).",
    r"$x_{?} = \frac{?{,}?? \cdot 10^{-?}}{?\,??? - a_{b_{?}}} \approx \mathtt{??}$",
    r"$R = ? \cdot 10^{??}\,\mathrm{h}$, $\sqrt{??}$, $\binom{??}{?}$, ((?)), ?)(?",
]
NOT_EXCHANGED = [
    "$x_{?}^{?}$",
    "$x_{???}^{???} + y_{?}^{??}$",
    r"$\overset{?}{?} \mathbb{?} \mathbf{??}$",
    "Zuerst:\n\n?. eins\n?. zwei\n?. drei",
]


@pytest.fixture(autouse=True)
def assembled_only(monkeypatch):
    monkeypatch.delattr(engine.TypstEngine, "_laid_out_whole")


@pytest.fixture
def sources(monkeypatch):
    """Of the pieces that Typst is given."""
    seen, apart = [], Setter.apart

    def noting(setter, pieces):
        seen.extend(piece.source for piece in pieces)
        return apart(setter, pieces)

    monkeypatch.setattr(Setter, "apart", noting)
    return seen


def glyphs(pdf):
    found, x, y = [], ctypes.c_double(), ctypes.c_double()
    for number, page in enumerate(pypdfium2.PdfDocument(pdf)):
        text = page.get_textpage()
        for index in range(text.count_chars()):
            char = chr(pypdfium2.raw.FPDFText_GetUnicode(text, index))
            pypdfium2.raw.FPDFText_GetCharOrigin(text, index, x, y)
            if not char.isspace():
                found.append((HYPHENS.get(char, char), number, complex(x.value, y.value)))
    return found


def boxes(pdf):
    pages = enumerate(pypdf.PdfReader(io.BytesIO(pdf)).pages)
    links = [(n, a.get_object()["/Rect"]) for n, page in pages for a in page.get("/Annots", [])]
    return [x for n, rect in links if rect != [1, 1, 2, 2] for x in (n, *map(float, rect))]


def typsts_own(result):
    return typst.compile(result.source.encode(), ignore_system_fonts=True)


def assert_like_typsts_own(result, within=0.01):
    own = typsts_own(result)
    got, expected = glyphs(result.pdf), glyphs(own)
    assert [glyph[:2] for glyph in got] == [glyph[:2] for glyph in expected]
    assert max(abs(a[2] - b[2]) for a, b in zip(got, expected, strict=True)) < within
    assert boxes(result.pdf) == pytest.approx(boxes(own), abs=within)


def filled(pattern, rng):
    return re.sub(r"\?", lambda _: rng.choice("0123456789"), pattern)


def test_each_glyph_and_box_is_in_its_place():
    batch = [document(footer="Anna"), sample(), document(solution(), questions(), lang="en")]
    for result in Typesetter("typst").render_many(batch):
        assert_like_typsts_own(result, within=1)


def test_a_document_looks_the_same_alone_and_in_a_class():
    batch = [document(solution(figure)) for figure in (17, 40, 77)]
    alone = Typesetter("typst").render(batch[2]).pdf
    assert pixels(Typesetter("typst").render_many(batch)[2].pdf) == pixels(alone)
    assert Typesetter("typst").render(batch[2]).pdf == alone


@pytest.mark.parametrize(
    "block",
    [
        Table([["Nr.", "Wert"], *([f"{n}", Field(f"p{n}")] for n in range(70))]),
        Paragraph(STORY * 5),
        Code("x = 1\n" * 9),
        Figure(SVG.replace('"40pt"', '"900pt"')),
        Items([[f"({n})", Field(f"i{n}", "letter"), STORY[: 9 * n]] for n in range(26)]),
        questions(),
    ],
    ids=lambda block: type(block).__name__,
)
def test_pages_break_where_typst_breaks_them(block):
    def after(lines):
        above = (Paragraph(f"Zeile {'x' * n}") for n in range(lines))
        return document(*above, Heading("Thema"), block, Paragraph("Ende"))

    for result in Typesetter("typst").render_many(map(after, [0, 25, *range(32, 41)])):
        assert_like_typsts_own(result)


@pytest.mark.parametrize("pattern", EXCHANGED)
def test_blocks_that_differ_in_digits_are_set_once(pattern, sources):
    rng = random.Random(1)
    texts = [f"Marke {filled(pattern, rng)}" for _ in range(8)]
    results = Typesetter("typst").render_many(document(Paragraph(text)) for text in texts)
    assert sum("Marke" in source for source in sources) == 1
    for result in results:
        assert_like_typsts_own(result, within=1)


@pytest.mark.parametrize("pattern", NOT_EXCHANGED)
def test_digits_that_are_drawn_out_of_turn_stay_right(pattern):
    rng, typesetter = random.Random(1), Typesetter("typst")
    for count in (1, 3, 2):
        batch = [document(Paragraph(filled(pattern, rng))) for _ in range(count)]
        for result in typesetter.render_many(batch):
            assert_like_typsts_own(result)


FORMULAS = st.recursive(
    st.sampled_from(["?", "???", "?{,}??", "x"]),
    lambda inner: st.builds(
        lambda form, a, b: form % (a, b),
        st.sampled_from(
            [
                *("%s + %s", "{%s}^{%s}", "x_{%s}^{%s}", "x^{%s}_{%s}", r"\frac{%s}{%s}"),
                *(r"\sqrt[{%s}]{%s}", r"\overset{%s}{%s}", r"\underset{%s}{%s}"),
                *(r"\sum_{%s}^{%s}", r"\begin{pmatrix}%s & ? \\ ? & %s\end{pmatrix}"),
            ]
        ),
        inner,
        inner,
    ),
    max_leaves=5,
)


@settings(max_examples=25)
@given(st.lists(FORMULAS, min_size=4, max_size=4), st.randoms(use_true_random=False))
def test_any_formula_shows_its_own_digits(formulas, rng):
    def digits(pdf):
        return [char for char, _, _ in glyphs(pdf) if char.isdigit()]

    batch = [document(*(Equation(filled(tex, rng), []) for tex in formulas)) for _ in range(3)]
    for result in Typesetter("typst").render_many(batch):
        assert digits(result.pdf) == digits(typsts_own(result))


@pytest.mark.parametrize("sheet", ["1", "2", "3", "4", "5", "6", "8"])
def test_a_class_gets_its_own_figures(sheet, tmp_path):
    def text(pdf):  # without the footers, since digits differ in height and may move a break
        pages = (page.rpartition("Code")[0] for page in page_texts(pdf))
        return re.findall(r"[0-9A-Za-z]", "".join(pages))

    course = Course(tmp_path)
    drawn = Sheet.draw_many(course, course.sheet(sheet), "de", [1, 2, 3])
    own = [SheetDocuments(course, figures, Stamp("Code A", "A", "Anna")) for figures in drawn]
    for result in Typesetter("typst").render_many(d.form() for d in own):
        assert text(result.pdf) == text(typsts_own(result))


def test_a_long_table_is_broken_with_its_own_digits():
    rng = random.Random(1)
    tables = [Table([[filled("??", rng)] for _ in range(60)], header_rows=0) for _ in range(3)]
    for result in Typesetter("typst").render_many(map(document, tables)):
        assert_like_typsts_own(result)


def test_no_stretch_of_the_trial_digits_repeats_at_once():
    assert len(trial_digits(1000)) == 1000
    assert not re.search(rb"(.+)\1", trial_digits(1000))


def test_a_file_holds_nothing_of_the_others():
    typesetter = Typesetter("typst")
    batch = [document(Paragraph("Frage"), details=["Иван"]), document(Paragraph("Antwort"))]
    batch += [document(Paragraph("Frage"), Figure(SVG), details=["Anna"])]
    pdf = typesetter.render_many(batch)[1].pdf
    reader = pypdf.PdfReader(io.BytesIO(pdf))
    objects = [reader.get_object(number) for number in range(1, reader.trailer["/Size"])]
    streams = [each for each in objects if isinstance(each, pypdf.generic.StreamObject)]
    data = b"".join(stream.get_data() for stream in streams)
    assert b"<0418>" not in data  # the fonts' entry for Ivan's first letter
    assert data.count(b"\nET") == 4  # the course, the title, the text and the page number


def test_a_gradient_moves_with_its_figure():
    stops = '<stop offset="0" stop-color="red"/><stop offset="1" stop-color="blue"/>'
    gradient = f'<linearGradient id="g" x2="0" y2="1">{stops}</linearGradient><rect'
    svg = SVG.replace("<rect", gradient).replace('fill="none"', 'fill="url(#g)"')
    result = Typesetter("typst").render(document(Figure(svg)))
    got, own = (pypdfium2.PdfDocument(pdf)[0].render() for pdf in (result.pdf, typsts_own(result)))
    assert abs(got.to_numpy().astype(int) - own.to_numpy()).mean() < 0.01


def labelled(width=200, height=60, label="$x_1$ & <y>"):
    canvas = Canvas()
    canvas.box((0, 0), 40, 20, "Gatter")
    canvas.circle((width, -height), 9, "b")
    canvas.line([(20, 0), (width, -height)], arrow=True)
    canvas.text((-30, 14), label, align="right", color="#555555")
    canvas.text((width / 2, -height), "zwei\nZeilen", align="left", size=7.5)
    return canvas.figure()


@pytest.mark.parametrize(
    "figure",
    [
        labelled(),
        labelled(width=700),
        labelled(height=800),
        labelled(width=3000),
        labelled(label=r"$\overline{a} \oplus b$"),
        Figure(labelled().svg.replace('width="', 'width="1', 1)),
        Figure(labelled().svg.replace("<text ", '<text transform="rotate(9)" ', 1)),
        Figure(labelled().svg.replace("<text ", '<g opacity=".3"><text ', 1)[:-6] + "</g></svg>"),
    ],
    ids=["plain", "shrunk", "high", "huge", "signs", "stretched", "turned", "grouped"],
)
def test_labels_stay_in_their_places(figure):
    result = Typesetter("typst").render(document(figure, Part("a)", "Frage", "", [figure])))
    assert_like_typsts_own(result, within=0.05)
    for got, own in zip(*map(pypdfium2.PdfDocument, (result.pdf, typsts_own(result))), strict=True):
        difference = got.render().to_numpy().astype(int) - own.render().to_numpy()
        assert abs(difference).mean() < 0.02


def test_a_label_is_set_once_for_all_figures(sources):
    typesetter = Typesetter("typst")
    for widths in ([100, 130], [160]):
        for result in typesetter.render_many(document(labelled(width)) for width in widths):
            assert_like_typsts_own(result, within=0.05)
    assert sum("Gatter" in source for source in sources) == 1


def test_another_label_makes_another_file():
    batch = [document(labelled(label=label)) for label in ("G1", "G2", "G1")]
    first, other, same = (result.pdf for result in Typesetter("typst").render_many(batch))
    assert is_from_same_source(first, same)
    assert not is_from_same_source(first, other)


def test_a_typesetter_serves_many_runs():
    typesetter = Typesetter("typst")
    for number in range(10, 25):
        [text] = page_texts(typesetter.render(document(Paragraph(f"Wert {number}."))).pdf)
        assert f"Wert {number}." in text
