import pypdfium2
import pytest
import zxingcpp

from tests.support.documents import document, questions, solution
from tvex.classroom.printing import merge
from tvex.course.course import Course
from tvex.sheets.documents import SheetDocuments, Stamp
from tvex.sheets.sheet import Sheet
from tvex.sheets.tickets import ticket_for
from tvex.typeset import Typesetter
from tvex.typeset.pdf_objects import is_from_same_source

CODE = "T1-7K3M-9QXA-2B4C"
BLOCKS = [questions(), solution(), solution(41)]


@pytest.fixture(scope="module")
def pdfs(engine):
    documents = [document(*BLOCKS, code=CODE), document(*BLOCKS)]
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
