"""How the class did: in the statistics, on the slides and in the plots."""

from pathlib import Path

import pytest

import tvex
from tests.support.documents import page_texts
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO
from tvex import classroom
from tvex.text import Text


@pytest.fixture
def marked(semester):
    """Three students misread the same given, each on other givens. Two are wrong otherwise."""
    with semester.room.book.reading() as ledger:
        records = {issue.student: issue.record for issue in ledger.issues()}
    for student in (ERIKA, MAX, LIESCHEN):
        given = records[student]["exercises"][1]["given"]
        own = tvex.exercise("2.6").variant(given=given | {"N1": given["N1"] / 10}).solution
        changes = {f"2-6_{name}": f"{value:.5g}" for name, value in own.items()}
        typed = {name: text.replace(".", ",") for name, text in changes.items()}
        semester.hand_in(f"{student}.pdf", semester.pdf(student, typed))
    semester.hand_in("jane.pdf", semester.pdf(JANE, {"2-6_N3": "4711"}))
    semester.hand_in("otto.pdf", semester.pdf(OTTO, {"2-4_DC": "Otto weiß es nicht"}))
    semester.grade()
    return semester


def statistics(semester, lang="en"):
    return classroom.sheet_statistics(classroom.results(semester.room), "2", lang)


def test_one_slip_on_different_givens_is_one_cause_in_either_language(marked):
    first, *_, last = statistics(marked).exercises["2.6"].mistakes
    assert (first.name, first.count) == ("K", 3)
    assert first.message == "used N₁ with a wrong power of ten"
    assert (last.name, last.message) == ("N3", "wrong, with no cause recognised")
    german = statistics(marked, "de").mistakes[0].message
    assert german == "N₁ mit falscher Zehnerpotenz eingesetzt"


def test_slides_and_plots_name_the_cause_and_nobody(marked, engine):
    [case] = [c for g in classroom.open_groups(marked.room) for c in g if c.mark.name == "DC"]
    classroom.decide(marked.room, [case.ref], 0, "Otto, bitte!", author="tutor")
    run = marked.tvex("slides", "--sheet=2", "--class", "--handout", "--engine", engine)
    assert (run.status, run.err) == (0, "")
    assert marked.tvex("report", "--out=plots.pdf", "--engine", engine).status == 0
    deck, plots = (
        ["".join(text.split()) for text in page_texts(Path(name).read_bytes())]
        for name in (run.out.splitlines()[-1], "plots.pdf")
    )
    for pages in (deck, plots):
        assert "mitfalscherZehnerpotenz" in "".join(pages)
        for student in marked.room.students().values():
            private = (student.id, student.first_name, student.last_name, "4711")
            assert not [word for word in private if word in "".join(pages)]
    for number in (1, 2, 3):
        last = [text for text in deck if f"Aufgabe{number}" in text][-1]
        assert "SoliefesimKurs" in last and "5von5Blättern" in last
    assert "LeereAntworten:5." in deck[-1]


def test_the_class_needs_a_marked_submission(semester):
    run = semester.tvex("slides", "--sheet=2", "--class", "--engine=typst")
    assert run.status == 2
    assert "no submission of sheet 2 counts yet" in run.err


def test_a_misjudged_option_is_named_by_its_words_and_not_its_letter():
    variant = tvex.exercise("2.1").variant(seed=1)
    name, kind = next(iter(variant.key.kinds.items()))
    wrong = next(letter for letter in "abcd" if letter not in variant.solution[name])
    [cause] = variant.grade({name: ", ".join([*variant.solution[name], wrong])})[name].causes
    option = kind.options["abcd".index(wrong)]
    assert cause == Text(
        f"für richtig gehalten: „{option.de}“", f"taken to be right: “{option.en}”"
    )
