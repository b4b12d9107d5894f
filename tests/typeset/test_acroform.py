import io

import pypdf
import pypdfium2
import pytest

from tests.support.documents import document, questions
from tvex.document.model import Choices, Field, Option, Part, Table
from tvex.typeset import Typesetter
from tvex.typeset.latex.program import run_pdflatex
from tvex.typeset.pdf_objects import unsplit

HIDDEN = {"tvex_code": "K7", "tvex variant": "(ä\\) " * 1500}
WIDE = [Field(f"w{n}", "cell") for n in range(14)]
ORDER = ["DC", "z", "p0", "p1", "p2", "f", "why", "one", "one", "many_a", "many_b"]


@pytest.fixture(scope="module")
def pdf(engine):
    return Typesetter(engine).render(document(questions(), Table([WIDE], 0), hidden=HIDDEN)).pdf


def read(pdf):
    return pypdf.PdfReader(io.BytesIO(pdf), strict=True)


def annotations(page):
    return [annotation.get_object() for annotation in page.get("/Annots", [])]


def test_widgets_replace_the_links_in_reading_order(pdf):
    widgets = [widget for page in read(pdf).pages for widget in annotations(page)]
    names = [widget.get("/T") or widget["/Parent"]["/T"] for widget in widgets if widget["/F"] == 4]
    assert names == [f"q-{name}" for name in ORDER] + [field.name for field in WIDE]
    assert b"/Link" not in pdf
    assert widgets[0]["/TU"] == "Größe DC"
    assert [bool(widget["/Ff"] & 4096) for widget in widgets[5:7]] == [False, True]


def test_choices_name_their_question_for_screen_readers(pdf):
    fields = read(pdf).get_fields()
    assert fields["q-one"]["/TU"] == "Was trifft zu?"
    assert fields["q-one"]["/Kids"][1].get_object()["/TU"] == "(b) Eine Störung"
    assert fields["q-many_b"]["/TU"] == "Was trifft zu? (b) Eine Störung"


def test_a_choices_own_tooltip_comes_before_the_question_and_its_name_last():
    options = [Option("a", "Ja"), Option("b", "Nein")]
    inner = [Choices(options, name="told", tooltip="Größe"), Choices(options, name="asked")]
    blocks = [Choices(options, name="bare"), Part("a)", r"Ist $\zeta$ *klein*?", "1 P.", inner)]
    fields = read(Typesetter("typst").render(document(*blocks)).pdf).get_fields()
    tooltips = [fields[name]["/TU"] for name in ("told", "asked", "bare")]
    assert tooltips == ["Größe", "Ist ζ klein?", "bare"]


def test_hidden_values_are_stored_twice(pdf):
    reader = read(pdf)
    fields = reader.get_fields()
    for name, value in HIDDEN.items():
        assert (fields[name]["/V"], fields[name]["/Ff"]) == (value, 1)
        assert reader.metadata["/" + name] == value


def test_pypdf_fills_every_kind(pdf):
    values = {"q-DC": "99,97 %", "q-why": "eins\nzwei", "q-one": "/b", "q-many_a": "/Yes"}
    writer = pypdf.PdfWriter(clone_from=read(pdf))
    writer.update_page_form_field_values(None, values)
    writer.write(filled := io.BytesIO())
    reader = read(filled.getvalue())
    assert {name: reader.get_fields()[name]["/V"] for name in values} == values
    states = [widget["/AS"] for widget in annotations(reader.pages[0]) if "/AS" in widget]
    assert states == ["/Off", "/b", "/Yes", "/Off"]


def test_widgets_sit_on_their_printed_boxes(pdf):
    scale = 4
    for page, drawn in zip(read(pdf).pages, pypdfium2.PdfDocument(pdf), strict=True):
        image = drawn.render(scale, draw_annots=False, grayscale=True).to_pil().convert("L")
        for widget in (widget for widget in annotations(page) if widget["/F"] == 4):
            left, bottom, right, top = (float(side) * scale for side in widget["/Rect"])
            top, bottom = image.height - top, image.height - bottom
            across, down = (left + right) / 2, (top + bottom) / 2
            for x, y in ((left, down), (right, down), (across, top), (across, bottom)):
                assert image.crop((x - 2, y - 2, x + 2, y + 2)).getextrema()[0] < 200
            assert image.getpixel((across, down)) > 240


def test_the_engine_leaves_no_metadata_of_its_own(pdf):
    assert b"xmpmeta" not in pdf
    assert "/CreationDate" not in read(pdf).metadata
    assert read(pdf).root_object["/Lang"] == "de"


def test_packed_objects_are_unpacked(pdflatex):
    source = r"\pdfobjcompresslevel=2 \font\f=cmr10 \shipout\hbox{\f x}\csname @@end\endcsname"
    packed = run_pdflatex(source, {}, 30).pdf
    assert b"/ObjStm" in packed
    assert read(unsplit(packed).to_bytes(b"")).pages[0].extract_text() == "x"
