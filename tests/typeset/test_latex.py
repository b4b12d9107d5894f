"""The short cuts of a class's LaTeX run change nothing that a reader sees."""

import io
from dataclasses import replace

import pytest
from pypdf import PdfReader

from tests.support.documents import document, page_texts, pixels, sample
from tvex.document.model import Code, Figure, Paragraph, Problem
from tvex.errors import TypesetError
from tvex.typeset import Typesetter
from tvex.typeset.latex.dialect import LatexDialect

pytestmark = pytest.mark.usefixtures("pdflatex")


def boxes(pdf):
    pages = PdfReader(io.BytesIO(pdf)).pages
    return [[(box.get("/T"), box["/Rect"]) for box in page.annotations or ()] for page in pages]


def test_copied_blocks_look_like_those_set_in_place():
    """Each document moves them to other pages, below a line of another depth."""
    common = sample()
    leads = [[Paragraph("ace" if n % 2 else "gjp")] * 4 * n for n in range(8)]
    batch = [
        replace(common, blocks=[*lead, *common.blocks], lang="en" if n == 7 else "de")
        for n, lead in enumerate(leads)
    ]
    typesetter = Typesetter("latex")
    for own, result in list(zip(batch, typesetter.render_many(batch), strict=True))[-3:]:
        alone = typesetter.render(own)
        assert result.source.count("\n") == alone.source.count("\n")
        assert pixels(result.pdf) == pixels(alone.pdf)
        assert boxes(result.pdf) == boxes(alone.pdf)


def test_an_error_after_copied_blocks_names_its_own(monkeypatch):
    real = LatexDialect.text
    monkeypatch.setattr(
        LatexDialect, "text", lambda self, text: r"\oops" if text == "bad" else real(self, text)
    )
    common = [Code("one\ntwo\nthree"), Paragraph("x")]
    spoilt = Problem("2.4", "Aufgabe", "", [Paragraph("bad", origin="yield.py:12"), *common])
    batch = [*[document(*common)] * 6, document(*common, spoilt, footer="Ben")]
    with pytest.raises(TypesetError, match=r"^exercise 2\.4, yield\.py:12: .*oops.*Ben"):
        Typesetter("latex").render_many(batch)


def test_an_overrides_blocks_are_set_each_time(tmp_path):
    (tmp_path / "latex").mkdir()
    (tmp_path / "latex" / "blocks.tex.j2").write_text(
        r"<% macro code(at, text) %>\tvexblock{0}{1em}\stepcounter{enumi}Nr\theenumi"
        r"\tvexend{0}{1em}<% endmacro %>"
    )
    [text] = page_texts(Typesetter("latex", [tmp_path]).render(document(*[Code("x")] * 6)).pdf)
    assert [word for word in text.split() if "Nr" in word] == [f"Nr{n}" for n in range(1, 7)]


def test_each_document_gets_its_own_figure():
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30">{}</svg>'
    label = '<text y="20" font-family="New Computer Modern">{}</text>'
    names = ["Anna", "Ben", "Anna", "Chris"]
    batch = [document(Figure(svg.format(label.format(name)))) for name in names]
    texts = [page_texts(result.pdf)[0] for result in Typesetter("latex").render_many(batch)]
    assert [{name for name in names if name in text} for text in texts] == [{n} for n in names]
