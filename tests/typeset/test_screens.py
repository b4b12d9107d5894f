"""HTML and the terminal."""

import re

import pytest

from tests.support.documents import questions, sample, solution
from tests.support.hard_documents import FORMULAS, strained_blocks
from tvex.document.model import Code, Equation, Figure, Paragraph, Plain, Table
from tvex.typeset.html import to_html
from tvex.typeset.terminal import to_text

SCRIPT = '"><script>alert(1)</script>'


def test_inputs_are_named_like_the_fields_and_hold_the_values():
    page = to_html([questions()], "de", {"q-DC": "0,5", "q-one": "b", "q-many_a": "Yes"})
    assert re.search(r'name="q-DC" aria-label="DC, Größe DC, in %"[^>]* value="0,5"', page)
    checked = re.findall(r'type="(\w+)" name="([^"]+)" value="(\w+)" checked', page)
    assert checked == [("radio", "q-one", "b"), ("checkbox", "q-many_a", "Yes")]
    assert re.search(r'<textarea[^>]*name="q-why"', page)


@pytest.mark.parametrize("math", ["mathml", "tex"])
def test_text_stays_text_in_html(math):
    texts = [Paragraph(Plain(SCRIPT)), Paragraph(SCRIPT), Code(SCRIPT), Table([[Plain(SCRIPT)]])]
    blocks = [*texts, Paragraph(rf"$\text{{{SCRIPT}}} < 1$"), questions()]
    assert "<script" not in to_html(blocks, "en", {"q-DC": SCRIPT, "q-why": SCRIPT}, math=math)


def test_mathml_keeps_numbers_whole_and_leaves_no_commands():
    page = to_html([Equation(tex, []) for tex in FORMULAS], "de")
    assert "<mfrac><mrow><mn>3,33</mn></mrow><mrow><mn>1,5</mn></mrow></mfrac>" in page
    assert not re.findall(r"\\\w+|&amp;", page)
    assert '<mrow style="border-top' in page
    assert "<munderover>" in page


def test_tex_is_left_to_mathjax_but_users_text_is_not():
    page = to_html([Paragraph("$a < 0{,}5$"), Paragraph(Plain(r"\(x\)"))], "de", math="tex")
    assert re.findall(r"\\\(.*?\\\)", page) == [r"\(a &lt; 0{,}5\)"]


def test_figures_on_one_page_keep_their_own_ids():
    svg = '<?xml version="1.0"?><svg><g id="a"/><use href="#a" fill="url(#a)" x="{}"/></svg>'
    page = to_html([Figure(svg.format(n), "Bild") for n in range(2)], "de")
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(set(ids)) == 2
    assert all(f'href="#{name}" fill="url(#{name})"' in page for name in ids)
    assert "<?xml" not in page


def test_an_html_macro_can_be_overridden(tmp_path):
    (tmp_path / "html").mkdir()
    (tmp_path / "html/blocks.html.j2").write_text("{% macro heading(t) %}<h1>{{ t }}{% endmacro %}")
    assert "<h1>Ausbeute" in to_html(sample().blocks, "de", template_dirs=[tmp_path])


def test_the_terminal_shows_a_worked_solution():
    text = to_text([solution()])
    assert "DC = 1 − (5·10⁻⁴·0,40)/(1 − 0,40) ≈ 1 − 3,33·10⁻⁴" in text
    assert "[x] a) Ein Haftfehler" in text
    assert max(map(len, text.splitlines())) <= 88


def test_a_terminal_table_is_aligned():
    table = Table([["Name", "$n$"], [Plain("王"), "100"]], align="lr")
    assert to_text([table]) == "Name    n\n────  ───\n王    100"


def test_no_text_steers_the_terminal():
    text = to_text([Paragraph(Plain("\x1b[2J")), Table([[Plain("\x9b\x08")]]), *strained_blocks()])
    assert text.startswith("[U+001B][2J")
    assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f]", text)
