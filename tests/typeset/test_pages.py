"""What the pages show, with both engines."""

import re
import subprocess
import unicodedata

import pypdfium2
import pytest

from tests.support.documents import document, page_texts, pixels, questions, sample
from tests.support.hard_documents import FORMULAS, SCRIPTS, SPECIALS, strained_blocks
from tvex.document.model import Code, Equation, Heading, Legend, Paragraph, Plain, Table
from tvex.document.symbols import SYMBOLS
from tvex.typeset import Typesetter
from tvex.typeset.typst import compiler


@pytest.fixture(scope="module")
def typesetter(engine):
    return Typesetter(engine)


@pytest.fixture(scope="module")
def rendered(typesetter):
    return typesetter.render(sample())


@pytest.fixture(scope="module")
def strained(typesetter):
    return typesetter.render(document(*strained_blocks(), title=SPECIALS, footer="Fuß " * 150))


def squeezed(text):
    return re.sub(r"\s", "", unicodedata.normalize("NFKC", text)).replace("⋅", "·")


def shown(rendered):
    return squeezed("".join(page_texts(rendered.pdf)))


def test_a_sheet_shows_its_content_and_no_markup(rendered):
    text = shown(rendered)
    for expected in (
        "Übungsblatt 2",
        "Aufgabe 2.4: Ausbeute und Defektanteil",
        "Nach dem „Test“ – er kostet 3 €",
        "Y = 40 %",
        "1 − 3,33 · 10 −4",
        "0,925 · (1 − 0,09) 9",
        "(2.7)",
        "Prüfling",
        "0,4 & <b>",
    ):
        assert squeezed(expected) in text
    assert not re.search(r"[\\$*`#]", text)
    assert not rendered.overfull


def test_every_page_has_the_footer_and_its_number(rendered):
    for number, text in enumerate(page_texts(rendered.pdf), 1):
        assert squeezed(text).endswith(f"Blatt2·K7QX-29{number}")


def test_the_source_compiles_on_its_own(rendered, tmp_path):
    source = tmp_path / f"sheet{rendered.suffix}"
    for name, content in {source.name: rendered.source.encode(), **rendered.assets}.items():
        (tmp_path / name).write_bytes(content)
    if rendered.suffix == ".tex":
        command = ["pdflatex", "-interaction=batchmode", source.name]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        pdf = source.with_suffix(".pdf").read_bytes()
    else:
        import typst

        pdf = typst.compile(source, ignore_system_fonts=True)
    assert page_texts(pdf) == page_texts(rendered.pdf)


def test_all_math_is_set_and_decimal_commas_stay_whole(typesetter):
    symbols = [Paragraph(f"$a {tex} b_{{{tex}}}$") for tex in SYMBOLS]
    result = typesetter.render(document(*(Equation(tex, []) for tex in FORMULAS), *symbols))
    text = "".join(page_texts(result.pdf))
    for printed in ("3,33", "1,5", "2,5", "0,9", "0,1", "sonst"):
        assert printed in text
    assert not re.search("frac|attach|class|mat", text)
    assert not result.overfull


def test_a_matrix_keeps_its_rows_after_text(typesetter):
    matrix = r"\begin{matrix} \text{oben} \\ \text{unten} \end{matrix}"
    assert "oben\r\nunten" in page_texts(typesetter.render(document(Equation(matrix, []))).pdf)[0]


def test_nothing_is_too_wide_and_nothing_is_lost(strained):
    assert not strained.overfull
    text = shown(strained)
    assert text.count("W") == 2300 + 500
    assert all(f"Z{row}" in text for row in range(70))
    assert "59-1500" in text
    assert text.count("0,9975") == 20


def test_nothing_leaves_the_page(strained):
    with pypdfium2.PdfDocument(strained.pdf) as pages:
        for page in pages:
            text = page.get_textpage()
            boxes = [text.get_rect(index) for index in range(text.count_rects())]
            assert min(box[1] for box in boxes) > 10
            assert max(box[2] for box in boxes) < page.get_width() - 68


def test_a_long_table_repeats_its_header(strained):
    pages = [text for text in page_texts(strained.pdf) if re.search(r"Z\d", text)]
    assert len(pages) > 1
    assert all("Takt" in text for text in pages)


def test_users_text_prints_as_itself(strained):
    text = shown(strained)
    assert text.count(squeezed(SPECIALS)) == 3  # the title, a paragraph and the code
    for name in ("Дмитрий", "Γιώργος", "Nguyễn", "Łukasz", "a[U+0007]", "b[U+0378]"):
        assert name in text
    assert "王小明" in text or "[U+738B]" in text


def test_without_a_font_the_code_point_is_shown(typesetter, monkeypatch):
    embedded = compiler._compiler(False)
    monkeypatch.setattr(compiler, "_compiler", lambda system_fonts: embedded)
    monkeypatch.setitem(compiler._known, True, {})
    assert "[U+9F8D]x" in shown(typesetter.render(document(Paragraph(Plain("龍x")))))


def test_every_latin_letter_can_be_a_name(typesetter):
    letters = " ".join(map(chr, range(0xA1, 0x250)))
    result = typesetter.render(document(Table([[Plain(letters)]]), details=SCRIPTS))
    assert not result.overfull
    assert {"ħ", "ŋ", "ő", "ð"} <= set(shown(result))


def test_headings_and_questions_stay_with_what_follows(typesetter):
    filled = [[Paragraph("Zeile")] * count for count in range(18, 40, 2)]
    batch = [document(*lines, Heading("Thema"), questions()) for lines in filled]
    for result in typesetter.render_many(batch):
        for text in page_texts(result.pdf):
            assert ("Thema" in text) == ("Aufgabe 2.4" in text) == ("Eine Fertigung" in text)
            assert ("Welche Defektabdeckung" in text) == ("MF/DS" in text)
            assert ("Füllen Sie" in text) == ("Begründung" in text)


def test_a_batch_keeps_its_documents_apart(typesetter):
    names = ["Anna", "Борис", "Chris"]
    batch = [
        document(
            questions(f"s{n}"), *[Paragraph("x")] * 30 * n, footer=name, hidden={"id": f"id{n}"}
        )
        for n, name in enumerate(names)
    ]
    results = typesetter.render_many(batch)
    for n, result in enumerate(results):
        assert squeezed(page_texts(result.pdf)[0]).endswith(names[n] + "1")
        assert [name for name in names if name in shown(result)] == [names[n]]
        assert set(re.findall(rb"\((?:s|id)(\d)[-)]", result.pdf)) == {b"%d" % n}
    # The figure, and for LaTeX one name: no document carries another's pictures.
    forms = [len(re.findall(rb"/Subtype\s*/Form", result.pdf)) for result in results]
    assert forms[0] == forms[2] >= forms[1] - 1
    assert page_texts(results[1].pdf) == page_texts(typesetter.render(batch[1]).pdf)


def test_a_legend_looks_the_same_after_similar_ones(typesetter):
    items = [("x", "Anzahl"), ("x", "Anteil"), (r"\zeta", "Rate " * 60)]
    batch = [document(Legend(items[:1])), document(Legend(items[::-1])), document(Legend(items))]
    last = typesetter.render_many(batch)[-1]
    assert "xAnzahlxAnteilζ" + "Rate" * 60 in shown(last)
    assert pixels(last.pdf) == pixels(typesetter.render(batch[-1]).pdf)


def test_a_pair_keeps_its_order(typesetter):
    pair = [document(*[Paragraph("lang")] * 200), document(Paragraph("kurz"))]
    assert ["kurz" in shown(result) for result in typesetter.render_many(pair)] == [False, True]


def test_an_override_may_use_sections_lists_footnotes_and_floats(pdflatex, tmp_path):
    (tmp_path / "latex").mkdir()
    (tmp_path / "latex" / "blocks.tex.j2").write_text(
        r"<% macro code(at, text) %>\section{\textbf{Kopf}}a\footnote{Note}"
        r"\begin{itemize}\item Punkt\end{itemize}\begin{figure}[t]Bild\end{figure}<% endmacro %>"
    )
    text = shown(Typesetter("latex", [tmp_path]).render(document(Code("x"))))
    assert all(word in text for word in ("1Kopf", "1Note", "•Punkt", "Bild"))
