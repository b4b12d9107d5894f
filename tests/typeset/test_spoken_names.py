import re

from tests.support.documents import questions
from tvex.document.model import Entries, Entry, Field, Figure, Part, Table
from tvex.typeset.html import to_html

SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>'


def names(*blocks):
    return re.findall(r'aria-label="([^"]*)"', to_html(blocks, "en"))


def test_a_cell_is_named_by_its_row_and_column():
    table = Table([["$t$ in h", "5"], ["$R_1$", Field("r", "cell", tooltip="reliability (1)")]])
    assert names(table) == ["reliability, row R₁, column 5 (t in h)"]


def test_a_box_with_a_lone_word_takes_the_question():
    box = Entries([Entry(r"1\.", Field("o", "letter", tooltip="1."))])
    assert names(Part("a)", "Sort these.", "", [box])) == ["1: Sort these."]


def test_a_figure_has_a_name_without_tex():
    assert names(Figure(SVG, r"$\zeta$ over $t$"), Figure(SVG)) == ["ζ over t", "Figure"]


def test_options_have_the_question_unless_a_courses_own_macro_does_not_take_it(tmp_path):
    assert "Was trifft zu?" in names(questions())
    (tmp_path / "html").mkdir()
    own = "{% macro choices(options, multiple) %}<menu>{{ options | join }}</menu>{% endmacro %}"
    (tmp_path / "html" / "blocks.html.j2").write_text(own)
    assert "<menu>" in to_html([questions()], "en", template_dirs=[tmp_path])
