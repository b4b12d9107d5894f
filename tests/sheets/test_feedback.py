"""What the feedback puts on its first page, and which exercises it works."""

from dataclasses import replace

import pytest

from tvex.course.course import Course
from tvex.document.model import Problem, Table
from tvex.intake.filled_pdf import page_texts
from tvex.kinds.verdicts import Verdict
from tvex.sheets.documents import SheetDocuments, Stamp
from tvex.sheets.sheet import Sheet
from tvex.typeset import Typesetter
from tvex.typeset.terminal import to_text

SLIP = (
    "Haben Sie mit p = 0,025 % gerechnet? Gegeben ist 0,25 %. Vielleicht fehlt in √(n·p) − λ² → ζ "
    "auch die Wurzel, denn ohne sie ergibt sich genau der Wert, den Sie eingetragen haben."
)


def documents_of(name, lang, only=()):
    course = Course()
    plan = course.sheet(name)
    sheet = Sheet.draw(course, plan.only(only) if only else plan, lang, None)
    return SheetDocuments(course, sheet, Stamp("Variante 1", "", "Erika"))


@pytest.fixture(scope="module")
def small():
    return documents_of("2", "de", ["2.3", "2.4", "2.6"])


def marks_of(documents, changes):
    return documents.sheet.grade(documents.sheet.key() | changes)


def changed(marks, name, **fields):
    return [replace(mark, **fields) if mark.name == name else mark for mark in marks]


def worked(document):
    return [block.exercise for block in document.blocks if isinstance(block, Problem)]


def front(document):
    blocks = [block for block in document.blocks if not isinstance(block, Problem)]
    return " ".join(to_text(blocks).split())


def faults(document):
    table = next(b for b in document.blocks if isinstance(b, Table) and b.breakable)
    return [(" ".join(head.split()), text.text, points) for head, text, points in table.rows[1:]]


def squeezed(text):
    return "".join(text.split())


def test_full_points_need_no_worked_exercise(small):
    marks = marks_of(small, {})
    assert worked(small.feedback(marks)) == []
    assert "in allen Aufgaben die volle Punktzahl" in front(small.feedback(marks))
    assert worked(small.feedback(marks, full=True)) == ["2.3", "2.4", "2.6"]


@pytest.mark.parametrize("typed", ["0,2", "weiß nicht", ""])
def test_a_wrong_an_open_or_a_blank_answer_has_its_exercise_worked(small, typed):
    assert worked(small.feedback(marks_of(small, {"2-4_DC": typed}))) == ["2.4"]


def test_each_fault_has_a_row_and_a_follow_through_says_that_it_is_one(small):
    marks = marks_of(small, {"2-3_n_initial": "26", "2-3_n_classes": "16", "2-3_n_needed": "?!"})
    marks = changed(marks, "n_initial", message=SLIP)
    marks = changed(marks, "n_classes", reason="other", message="Mit 26 stimmt das.")
    first, second, third = faults(small.feedback(marks))
    assert first == ("**2.3 a)** $n_0$", f"„26“ – {SLIP}", "0 / 1")
    assert second == ("**2.3 a)** $n_1$", "„16“ – Folgerichtig. Mit 26 stimmt das.", "1 / 1")
    assert (third[0], third[2]) == ("**2.3 b)** $n_2$", "? / 1")


def test_blanks_are_named_by_the_largest_whole(small):
    blank = ["2-3_groups", "2-3_implicit", "2-3_n_needed"]
    blank += [name for name in small.sheet.key() if name.startswith("2-4")]
    text = front(small.feedback(marks_of(small, dict.fromkeys(blank, ""))))
    assert "P.): 2.3 a) Gruppen; 2.3 b); 2.4 Es folgen" in text


def test_a_comment_on_full_points_is_printed_whole(small):
    comment = "Schön gelöst. " * 80 + "Weiter so!"
    document = small.feedback(changed(marks_of(small, {}), "DC", reason="decided", message=comment))
    assert worked(document) == []
    assert f"2.4 a) DC: {comment}" in front(document)


@pytest.mark.parametrize("sentences", [1, 2, 3])
def test_the_first_page_has_the_faults_even_if_they_run_on(engine, sentences):
    documents, message = documents_of("4", "de"), " ".join(sentences * [SLIP])
    marks = [
        replace(mark, verdict=Verdict.WRONG, reason="other", message=message, points=0, typed="$_#")
        if mark.exercise in ("4.1", "4.2")
        else replace(mark, verdict=Verdict.CORRECT, reason="correct", points=mark.max_points)
        for mark in marks_of(documents, {})
    ]
    (rendered,) = Typesetter(engine).render_many([documents.feedback(marks)])
    pages = page_texts(rendered.pdf)
    assert len(pages) <= 6
    assert not rendered.overfull
    for expected in ("von 112 Punkten", "4.1 a)", "$_#", "Gegeben ist 0,25 %", "√", "λ", "→", "ζ"):
        assert squeezed(expected) in squeezed(pages[0])
