"""Filled sheets under all that students do to a PDF, through `receive`."""

import os
import random
import shutil
import sqlite3
import tempfile
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.conftest import _program
from tests.support import treatments
from tests.support.filling import fill_with_pdfium, like_preview
from tests.support.semester import ERIKA, MAX, ROSTER, Semester, january
from tests.support.treatments import EXTRACTORS, FLATTENERS, MERGERS, RESAVINGS, WRITERS
from tvex import classroom
from tvex.classroom.receiving import receive
from tvex.intake.places import field_places
from tvex.kinds.verdicts import Verdict

# For a longer search: TVEX_HAND_INS=300 pytest tests/classroom/test_hand_ins.py
EXAMPLES = int(os.environ.get("TVEX_HAND_INS", "5"))
# Ticks, a radio group, numbers and a table, on two pages.
SETTINGS = 'timezone = "UTC"\n[sheets.2]\nexercises = ["2.1", "2.4", "2.10", "3.7"]\n'


class Class:
    """Two students who have their sheets. Each hand-in goes to a fresh copy of the gradebook."""

    def __init__(self, folder, engine):
        self._folder = folder
        (folder / "course.toml").write_text(SETTINGS)
        (folder / "two.csv").write_bytes(b"".join(ROSTER.read_bytes().splitlines(True)[:3]))
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("secrets.token_bytes", bytes)
            semester = Semester(folder, patch)
            assert semester.generate(f"--engine={engine}", roster="two.csv").status == 0
            self.blanks = {student: semester.blank(student) for student in (ERIKA, MAX)}
            self.answers = {
                student: _mostly_right(semester.key(student)) for student in self.blanks
            }
        self.places = field_places(self.blanks[ERIKA])
        self.filled = {s: fill_with_pdfium(self.blanks[s], self.answers[s]) for s in self.blanks}
        self.clean = self.hand_in([self.filled[ERIKA]], [self.filled[MAX]])

    def hand_in(self, erikas, maxes=(), recorded=True):
        """Sends each PDF in a mail of its own, and returns the results by student."""
        with tempfile.TemporaryDirectory() as folder, self._copy(Path(folder)) as semester:
            if not recorded:
                with closing(sqlite3.connect("gradebook.sqlite")) as book, book:
                    book.execute("DELETE FROM printings")
            for sender, pdfs in ((ERIKA, erikas), (MAX, maxes)):
                for number, pdf in enumerate(pdfs):
                    semester.mail(f"{sender}-{number}", pdf, sender, january(10, number))
            room = semester.room
            receive(room, [Path("inbox")])
            return {result.student.id: result for result in classroom.results(room)}

    @contextmanager
    def _copy(self, folder):
        for name in ("course.toml", "gradebook.sqlite"):
            shutil.copy(self._folder / name, folder)
        with pytest.MonkeyPatch.context() as patch:
            yield Semester(folder, patch)

    def assert_clean(self, results, *students):
        for student in students:
            assert not results[student].is_open, results[student].sights
            assert _marks(results[student]) == _marks(self.clean[student])

    def assert_nothing_is_lost(self, results, student):
        result = results[student]
        if result.shown is None:
            assert result.waiting
            return
        for mark, clean in zip(_marks(result), _marks(self.clean[student]), strict=True):
            assert mark == clean or mark[1] is Verdict.REVIEW


def _mostly_right(key):
    texts = [name for name, value in key.items() if not value.startswith("/")]
    return {name: value for name, value in key.items() if name != texts[1]} | {texts[-1]: "77"}


def _marks(result):
    return [(mark.name, mark.verdict, mark.points) for mark in result.shown.marks]


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    for name in treatments.PROGRAMS:
        _program(name, "treated PDFs")
    return cache(lambda engine: Class(tmp_path_factory.mktemp(engine), engine))


@pytest.fixture
def typst(classes):
    return classes("typst")


@pytest.fixture(scope="module")
def each(classes, engine):
    return classes(engine)


def test_clean_forms_need_no_person(each):
    each.assert_clean(each.clean, ERIKA, MAX)
    verdicts = {verdict for _, verdict, _ in _marks(each.clean[ERIKA])}
    assert {Verdict.CORRECT, Verdict.BLANK} < verdicts


@pytest.mark.parametrize("resaving", RESAVINGS)
def test_saving_again_raises_nothing(typst, resaving):
    typst.assert_clean(typst.hand_in([RESAVINGS[resaving](typst.filled[ERIKA])]), ERIKA)


@pytest.mark.parametrize("recorded", [True, False], ids=["recorded", "unrecorded"])
def test_content_that_was_written_anew_raises_nothing(each, recorded):
    pdf = like_preview(treatments.rewritten(each.filled[ERIKA]))
    each.assert_clean(each.hand_in([pdf], recorded=recorded), ERIKA)


@pytest.mark.parametrize("merger", MERGERS)
def test_two_students_in_one_file_each_get_their_own_marks(typst, merger):
    results = typst.hand_in([MERGERS[merger](*typst.filled.values())])
    for student, pages in ((ERIKA, (0, 1)), (MAX, (2, 3))):
        assert _marks(results[student]) == _marks(typst.clean[student])
        assert tuple(results[student].shown.parts[0].arrival.pages) == pages


@pytest.mark.parametrize("extractor", EXTRACTORS)
def test_a_page_in_each_mail_is_one_submission(typst, extractor):
    pages = [EXTRACTORS[extractor](typst.filled[ERIKA], [page]) for page in (1, 0)]
    typst.assert_clean(typst.hand_in(pages), ERIKA)


@pytest.mark.parametrize(
    ("writer", "recorded"),
    [*((writer, True) for writer in WRITERS), ("picture", False), ("stroke in the stream", False)],
)
def test_what_lies_on_a_right_answer_opens_it(typst, writer, recorded):
    [place] = typst.places["2-4_DC"]
    pdf = WRITERS[writer](typst.filled[ERIKA], place, "0,35")
    result = typst.hand_in([pdf], recorded=recorded)[ERIKA]
    [sight] = result.sights
    assert (sight.finding.page, sight.finding.fields) == (place.page, ("2-4_DC",))
    assert ("DC", Verdict.REVIEW, 0) in _marks(result)


def test_working_beside_another_students_sheet_keeps_its_sender_open(classes):
    group = classes("typst")
    results = group.hand_in([MERGERS["qpdf"](group.filled[MAX], treatments.working_page("0,5"))])
    [file] = results[ERIKA].waiting
    assert (file.outcome.student, file.arrival.pages) == (ERIKA, (2,))


def treated(group, rng):
    """Returns Erika's PDFs, whether Max's sheet is among them, and the steps that made them."""
    steps = []

    def pick(table):
        steps.append(rng.choice(sorted(table)))
        return table[steps[-1]]

    answers = group.answers[ERIKA]
    misplaced = rng.sample(
        sorted(n for n in answers if answers[n] != "/Off"), rng.choice([0, 1, 2])
    )
    pdf = fill_with_pdfium(
        group.blanks[ERIKA], {name: text for name, text in answers.items() if name not in misplaced}
    )
    extras = []
    for name in misplaced:
        text = answers[name]
        place = next(p for p in group.places[name] if p.state in ("", text[1:]))
        ways = WRITERS | {"working page": None}
        if write := pick(ways if place.state else ways | {"display": treatments.displayed_only}):
            pdf = write(pdf, place, text)
        else:
            extras.append(treatments.working_page(text))
    pdfs = [pdf]
    if rng.random() < 0.5:
        pdfs = [pick(EXTRACTORS)(pdf, [page]) for page in range(treatments.page_count(pdf))]
    if len(pdfs) > 1 and rng.random() < 0.2:
        steps.append("a page is forgotten")
        del pdfs[rng.randrange(len(pdfs))]
    pdfs = [pick(FLATTENERS)(each) if rng.random() < 0.15 else each for each in pdfs]
    if with_max := rng.random() < 0.3:
        pdfs.append(pick(MERGERS)(*rng.sample([pdfs.pop(), group.filled[MAX]], 2)))
    pdfs += extras
    if rng.random() < 0.15 and "a page is forgotten" not in steps:
        steps.append("a blank copy")
        pdfs.append(group.blanks[ERIKA])
    rng.shuffle(pdfs)
    if len(pdfs) > 1 and rng.random() < 0.6:
        pdfs = [pick(MERGERS)(*pdfs)]
    for _ in range(rng.choice([0, 1, 2])):
        if "encrypted" not in steps:  # pypdf cannot open it
            pdfs[-1] = pick(RESAVINGS)(pdfs[-1])
    return pdfs, with_max, steps


@settings(max_examples=EXAMPLES, phases=[Phase.generate])  # A smaller seed is no simpler.
@given(seed=st.integers(0, 10**9))
def test_every_answer_gets_the_mark_of_the_clean_file_or_is_open(each, seed):
    rng = random.Random(seed)
    pdfs, with_max, steps = treated(each, rng)
    recorded = rng.random() < 0.75
    print(f"{recorded=}", *steps, sep="; ")
    results = each.hand_in(pdfs, recorded=recorded)
    each.assert_nothing_is_lost(results, ERIKA)
    if with_max:
        each.assert_nothing_is_lost(results, MAX)
    else:
        assert results[MAX].shown is None
