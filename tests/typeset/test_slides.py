"""How both engines fill slides."""

import io
import re
from itertools import pairwise

import pypdf
import pypdfium2
import pytest

from tests.support.decks import assert_within_the_slides, outline
from tests.support.documents import STORY, SVG, document, page_texts, type_sizes
from tests.support.hard_documents import SCRIPTS, SPECIALS
from tvex.document.deck import Deck, Section, Slide, Topic
from tvex.document.markup import escaped
from tvex.document.model import (
    Choices,
    Code,
    Equation,
    Figure,
    Legend,
    Option,
    Paragraph,
    Table,
)
from tvex.errors import TypesetError
from tvex.figures import Canvas
from tvex.typeset.figure_size import size_of
from tvex.typeset.latex import program
from tvex.typeset.slides import SlideSetter
from tvex.typeset.slides.steps import steps_of

LEGEND = Legend([("Y", "Ausbeute")])
FRONT = 3  # the title, the contents and a divider


@pytest.fixture(scope="module")
def setter(engine):
    return SlideSetter(engine)


def deck(*slides, handout=False, **cover):
    section = Section("2.4 Chips", slides, "2.4")
    return Deck(document(**cover), [Topic("Thema", "Aufgabe 2.4", [section])], handout)


def texts(setter, *slides, **options):
    pdf = setter.render(deck(*slides, **options)).pdf
    assert_within_the_slides(pdf)
    return ["".join(text.split()) for text in page_texts(pdf)[FRONT:]]


DERIVATION = Slide(
    "Titel",
    [Paragraph("Frage")],
    [
        Paragraph("Also:"),
        Equation("x", ["= 111", r"= \frac{222}{5}", "= 333"], result=True),
        Paragraph("Fazit"),
    ],
    LEGEND,
    bookmark="a) Frage",
)


def test_a_derivation_is_uncovered_link_by_link(setter):
    words = ("Frage", "Ausbeute", "Also", "111", "222", "333", "Fazit")
    shown = [[word for word in words if word in text] for text in texts(setter, DERIVATION)]
    assert shown == [list(words[:count]) for count in (2, 4, 5, 6, 7)]


def test_nothing_moves_while_it_is_uncovered(setter):
    pages = list(pypdfium2.PdfDocument(setter.render(deck(DERIVATION)).pdf))[FRONT + 1 :]
    places = set()
    for text in (page.get_textpage() for page in pages):
        index, _ = text.search("111").get_next()
        places.add(tuple(round(side, 1) for side in text.get_charbox(index)))
    assert len(places) == 1


def test_a_handout_has_only_the_last_step_of_each_slide(setter):
    assert texts(setter, DERIVATION, handout=True) == texts(setter, DERIVATION)[-1:]


def test_options_come_before_their_verdicts(setter):
    asked = Choices([Option("a", "Erste"), Option("b", "Zweite")])
    solved = Choices([Option("a", "Erste", True, "Ja"), Option("b", "Zweite", note="Nein")])
    slide = Slide("Titel", [Paragraph("Frage")], [solved], preview=[asked])
    seen = [re.findall("Erste|Zweite|Ja|Nein", text) for text in texts(setter, slide)]
    assert seen == [["Erste", "Zweite"], ["Erste", "Ja"], ["Erste", "Ja", "Zweite", "Nein"]]
    assert len(texts(setter, slide, handout=True)) == 1


def test_what_does_not_fit_goes_on_under_the_same_title_and_legend(setter):
    steps = [Equation("x", [rf"= \frac{{7}}{{{number}}}"]) for number in range(100, 120)]
    slide = Slide("Titel", [Paragraph("Frage")], steps, LEGEND)
    first, *others = pages = texts(setter, slide, handout=True)
    assert re.findall(r"1[01]\d", "".join(pages)) == list(map(str, range(100, 120)))
    assert len(others) >= 2
    assert "Forts" not in first
    assert all("Titel(Forts.)" in text and "Ausbeute" in text for text in others)


@pytest.mark.parametrize(
    "block",
    [
        Paragraph(" ".join(f"Wort{n}Q" for n in range(400))),
        Paragraph(" ".join(f"Wort{n}Q" for n in range(400)), "boxed"),
        Paragraph("\n".join(f"- Q{n}" for n in range(400))),
        Code("\n".join(f"Q = {n}" for n in range(400))),
        Equation("x", [rf"= \text{{Q}} + \frac{{1}}{{{n}}}" for n in range(400)]),
        Table([["Kopf", "Wert"], *(["Q", f"{n}"] for n in range(400))]),
        Table([["Kopf", "Wert"], *(["Q", rf"$\dfrac{{1}}{{{n}}}$"] for n in range(400))]),
        Table([["Kopf", *["Wert"] * 20], *(["x", *["Q1234"] * 20] for _ in range(20))]),
    ],
    ids=["text", "boxed", "list", "code", "equation", "table", "fractions", "wide table"],
)
def test_a_block_that_no_slide_holds_is_broken_and_not_scaled(setter, block):
    pdf = setter.render(deck(Slide("Titel " * 20, [], [block], LEGEND), handout=True)).pdf
    assert_within_the_slides(pdf)
    sizes = [size for char, size in type_sizes(pdf) if char == "Q"]
    assert len(sizes) == 400
    assert min(sizes) > (9 if isinstance(block, Code) else 10.8)


def tower(height):
    canvas = Canvas()
    canvas.line([(0, 0), (0, height)])
    for level in range(0, height, 20):
        canvas.text((20, level), f"Q{level}Q")
    return canvas.figure()


def test_a_high_figure_goes_on_in_overlapping_strips(setter):
    pages = texts(setter, Slide("Titel", [tower(600)]))
    levels = [set(map(int, re.findall(r"Q(\d+)Q", text))) for text in pages]
    assert set().union(*levels) == set(range(0, 600, 20))
    assert all(upper & lower for upper, lower in pairwise(levels))
    assert len(texts(setter, Slide("Titel", [tower(260)]))) == 1


def test_a_lead_in_comes_with_its_figure_if_both_fit():
    def sizes(height):
        steps = steps_of([Paragraph("So:"), tower(height)], "2.4", pause=True)
        return [len(step.blocks) for step in steps]

    assert (sizes(100), sizes(220)) == ([2], [1, 1])


@pytest.mark.parametrize(
    ("root", "size"),
    [
        ('width="2in" height="72pt"', (144, 72)),
        ("width='200' height='100px'", (150, 75)),
        ('width="100%" viewBox="0,0 400 200"', (300, 150)),
        ('stroke-width="9" height="30pt" viewBox="0 0 2 1"', (60, 30)),
        ('width="100%"', None),
    ],
)
def test_a_figures_size_is_read_in_any_unit(root, size):
    found = size_of(f"<svg {root}></svg>")
    assert (found and found[:2]) == size


def test_bookmarks_and_contents_lead_to_the_first_step(setter):
    pdf = setter.render(deck(Slide("Aufgabe", [Paragraph(STORY)]), DERIVATION)).pdf
    assert [(level, " ".join(title.split()), page) for level, title, page in outline(pdf)] == [
        (1, "Inhalt", 1),
        (1, "Thema", 2),
        (2, "2.4 Chips", 3),
        (3, "a) Frage", 4),
    ]
    assert len(pypdf.PdfReader(io.BytesIO(pdf)).pages[1].annotations) == 2


def test_users_text_stays_text_in_titles_and_bookmarks(setter):
    name = f"{SPECIALS} {SCRIPTS[0]}"
    section = Section(escaped(name), [Slide(escaped(name), [Figure(SVG)], bookmark=name)])
    pdf = setter.render(Deck(document(title=name), [Topic(escaped(name), "", [section])])).pdf
    assert outline(pdf)[-1][1] == name
    assert all("\\input{x}" in "".join(text.split()) for text in page_texts(pdf))
    assert_within_the_slides(pdf)


def test_an_error_names_the_exercise_and_the_line(setter):
    slide = Slide("Titel", [Paragraph("x")], [Paragraph(r"$\oops$", origin="yield.py:12")])
    with pytest.raises(TypesetError, match=r"^exercise 2\.4, yield\.py:12: .*oops"):
        setter.render(deck(slide))


def test_a_course_overrides_the_slides_apart_from_its_pages(engine, tmp_path):
    suffix = "tex" if engine == "latex" else "typ"
    (tmp_path / engine / "slides").mkdir(parents=True)
    macro = "<%% macro code(at, text) %%>%s<%% endmacro %%>"
    (tmp_path / engine / f"blocks.{suffix}.j2").write_text(macro % "Seite")
    slide = Slide("Titel", [Code("Programm")])
    assert "Programm" in texts(SlideSetter(engine, [tmp_path]), slide)[0]
    (tmp_path / engine / "slides" / f"blocks.{suffix}.j2").write_text(macro % "Folie")
    assert "Folie" in texts(SlideSetter(engine, [tmp_path]), slide)[0]


def test_without_beamer_typst_takes_over(pdflatex, monkeypatch):
    monkeypatch.setattr(program, "_FOR_SLIDES", ("nosuchpackage",))
    assert SlideSetter("auto").engine == "typst"
    with pytest.raises(TypesetError, match=r"nosuchpackage\.sty is missing.*texlive-pictures"):
        SlideSetter("latex")
