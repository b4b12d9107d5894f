import io

import pypdf
import pypdfium2
import pytest
import zxingcpp

from tests.support.documents import document, questions, solution
from tvex import BUNDLED
from tvex.classroom.printing import merge
from tvex.course.course import Course
from tvex.document.model import NewPage, Paragraph
from tvex.intake.engine_pages import typeset_footer
from tvex.intake.pdf_pages import read_pages
from tvex.intake.places import read_layout
from tvex.sheets.documents import SheetDocuments, Stamp
from tvex.sheets.sheet import Sheet
from tvex.sheets.tickets import ticket_for
from tvex.typeset import Typesetter
from tvex.typeset.pdf_objects import is_from_same_source

CODE = "T1-7K3M-9QXA-2B4C"
BLOCKS = [questions(), solution(), solution(41)]


@pytest.fixture(scope="module")
def pdfs(engine):
    documents = [document(*BLOCKS, footer=CODE, code=code) for code in (CODE, "")]
    return [rendered.pdf for rendered in Typesetter(engine).render_many(documents)]


def pictures(pdf, dpi):
    pages = pypdfium2.PdfDocument(pdf)
    return [page.render(dpi / 72, grayscale=True).to_numpy().copy() for page in pages]


def test_each_printed_page_has_its_code(pdfs, tmp_path):
    (tmp_path / "one.pdf").write_bytes(pdfs[0])
    merge([tmp_path / "one.pdf"], tmp_path / "print.pdf")
    count = len(pypdfium2.PdfDocument(pdfs[0]))
    pages = pictures((tmp_path / "print.pdf").read_bytes(), 0.94 * 150)[:count]
    found = [[code.text for code in zxingcpp.read_barcodes(page)] for page in pages]
    assert count > 1 and found == [[f"{CODE}/{page + 1}"] for page in range(count)]


def test_the_code_stays_clear_of_the_text_and_the_edge(pdfs):
    for coded, plain in zip(*(pictures(pdf, 25.4 * 4) for pdf in pdfs), strict=True):
        rows, columns = (coded != plain).nonzero()
        assert min(coded.shape[0] - rows.max(), coded.shape[1] - columns.max()) > 6 * 4
        assert 12 * 4 < rows.max() - rows.min() < 13 * 4
        assert plain[rows.min() - 10 :, columns.min() - 10 :].min() == 255


def test_pages_of_any_number_and_other_sheets_get_their_own_codes():
    for code, count in ((CODE, 101), ("T1-ZZZZ-2222-MMMM", 2)):
        pdf = (
            Typesetter("typst")
            .render(document(*[NewPage(), Paragraph("x")] * (count - 1), code=code))
            .pdf
        )
        for number, page in enumerate(pypdfium2.PdfDocument(pdf), 1):
            corner = page.render(2, crop=(500, 0, 0, 750), grayscale=True).to_numpy()
            assert zxingcpp.read_barcode(corner).text == f"{code}/{number}"
        assert number == count


def test_a_courses_narrow_margin_makes_way_with_its_fields(engine, tmp_path):
    name, wide, narrow = {
        "latex": ("latex/preamble.tex.j2", "textwidth=160mm", "textwidth=175mm"),
        "typst": ("typst/preamble.typ.j2", "x: 25mm", "x: 10mm"),
    }[engine]
    (tmp_path / engine).mkdir()
    preamble = (BUNDLED / "templates" / name).read_text("utf-8")
    (tmp_path / name).write_text(preamble.replace(wide, narrow), "utf-8")
    pdf = Typesetter(engine, [tmp_path]).render(document(questions(), code=CODE)).pdf
    [page, *_], [layout, *_] = pictures(pdf, 144), read_layout(pdf)
    assert zxingcpp.read_barcode(page).text == f"{CODE}/1"
    assert page[:-130, -120:].min() == 255
    widest = max(layout.places, key=lambda place: place.right)
    column, top = round(2 * widest.right), len(page) - round(2 * widest.top)
    assert widest.right == pytest.approx(533, abs=1)
    assert page[top + 3 : top + 30, column - 2 : column + 2].min(axis=1).max() < 220  # its frame


def test_the_code_is_no_writing_on_an_engines_page(pdfs):
    coded, plain = ([page.content.footer for page in read_pages(pdf).pages] for pdf in pdfs)
    assert coded == plain and all(plain)
    [stream, *_] = (
        page.get_contents().get_data() for page in pypdf.PdfReader(io.BytesIO(pdfs[0])).pages
    )
    assert not typeset_footer([stream.replace(b"1 re f Q", b"1 re -200 -200 9 1 re f Q")])


def test_a_form_without_the_code_is_out_of_date(pdfs):
    assert not is_from_same_source(*pdfs)


def test_only_a_personal_form_is_made_for_scanning(tmp_path):
    course = Course(tmp_path)
    sheet = Sheet.draw(course, course.sheet("2"), "en", 1)
    own = SheetDocuments(course, sheet, Stamp(f"Code {CODE}", CODE, "Jo"))
    seeded = SheetDocuments(course, sheet, Stamp("Variant 1", ticket_for(course, sheet, 1)))
    assert own.form().code == CODE and "filled solid" in own.form().blocks[1].text
    for other in (own.solution(), own.feedback(sheet.grade({})), seeded.form()):
        assert not other.code and "filled solid" not in repr(other)
