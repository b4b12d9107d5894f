import io

import pypdfium2
import pytest
from PIL import Image

from tests.support.documents import document
from tvex.document.model import Part, Picture, Plain, Table
from tvex.errors import TypesetError
from tvex.typeset import Typesetter
from tvex.typeset.html import to_html
from tvex.typeset.terminal import to_text


def picture(width, height, shade=128, description=""):
    stream = io.BytesIO()
    Image.new("L", (2 * width, 2 * height), shade).save(stream, "JPEG")
    return Picture(stream.getvalue(), width, height, description)


def placed(pdf):
    """Each picture's left, bottom, right and top."""
    kinds = [pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]
    return [i.get_bounds() for page in pypdfium2.PdfDocument(pdf) for i in page.get_objects(kinds)]


def test_pictures_keep_their_size_or_shrink_to_the_page(engine):
    sizes = [(124, 35), (595, 110), (100, 2000)]
    rows = [["Eingabe", "Urteil"], *([picture(*size), Plain("falsch " * 9)] for size in sizes)]
    blocks = [Part("a)", "Frage", "", [picture(*size) for size in sizes]), Table(rows, align="ww")]
    result = Typesetter(engine).render(document(*blocks))
    boxes = placed(result.pdf)
    for (left, bottom, right, top), (width, height) in zip(boxes, 2 * sizes, strict=True):
        assert (right - left) / (top - bottom) == pytest.approx(width / height, rel=0.02)
        assert left > 70 and right < 526 and bottom > 70 and top < 781
    assert [boxes[i][2] - boxes[i][0] for i in (0, 3)] == pytest.approx([124, 124], abs=1.5)
    assert not result.overfull and len(result.assets) == 3


def test_a_pdf_holds_no_picture_of_another_document(engine):
    own = [picture(100, 30, shade) for shade in (0, 99)]
    results = Typesetter(engine).render_many(map(document, own))
    found = [[each.jpeg in result.pdf for each in own] for result in results]
    assert found == [[True, False], [False, True]]


def test_a_damaged_picture_is_an_error_of_one_line(engine):
    with pytest.raises(TypesetError, match=r"\A[^\n]+\Z"):
        Typesetter(engine).render(document(Picture(b"no JPEG", 10, 10)))


def test_screens_show_or_describe_a_picture():
    own = picture(75, 30, description='<b>"0,5"\x1b')
    blocks = [own, Table([[own]], 0)]
    html = to_html(blocks, "de")
    assert html.count('src="data:image/jpeg;base64,/9j/') == 2 and "<b>" not in html
    assert html.count('width="100" height="40" alt="&lt;b&gt;') == 2
    assert to_text(blocks).count('[<b>"0,5"[U+001B]]') == 2
