"""`tvex review`, with typed lines as its input."""

import ast
import builtins
import io
import re
import sqlite3
from contextlib import closing, nullcontext
from pathlib import Path
from string import Formatter

import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText

from tests.classroom.conftest import issued, semester  # noqa: F401
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, january, scan
from tvex import classroom
from tvex.cli.reviewing import texts
from tvex.text import Text

ESSAY = "why_reason"
ENGLISH = re.compile(r"\b(the|of|and|is|it|file|sheet|answers?|points|open|quits)\b", re.IGNORECASE)


class Killed(BaseException):
    """Like a kill, it lets the command store nothing more."""


@pytest.fixture
def course(semester):  # noqa: F811
    return semester


@pytest.fixture
def review(course, monkeypatch):
    """Returns a function that types lines into the command, and calls the functions among them."""

    def run(*options, typing=()):
        lines = iter(typing)

        def answer(prompt):
            print(prompt, end="")
            for line in lines:
                if isinstance(line, str):
                    return line
                line()
            raise EOFError

        with monkeypatch.context() as patch:
            patch.setattr(builtins, "input", answer)
            done = course.tvex("review", "--by=kim", *options)
        assert done.status == 0, done.err
        return done.out

    return run


def throw(error):
    def act():
        raise error

    return act


def hand_in(course, answers):
    for student, changes in answers.items():
        course.hand_in(f"{student}.pdf", course.pdf(student, changes))
    course.grade()


def hand_in_scan(course):
    course.hand_in("scan.pdf", scan())
    course.grade()


def with_note(pdf, text):
    writer, stream = PdfWriter(clone_from=io.BytesIO(pdf)), io.BytesIO()
    writer.add_annotation(0, FreeText(text=text, rect=(300, 790, 500, 820)))
    writer.write(stream)
    return stream.getvalue()


def hand_in_note(course, student=ERIKA):
    """The note stands beside one wrong answer and one blank."""
    pdf = course.pdf(student, {"2-4_DC": "0,5", "2-6_N3": ""})
    course.grade(course.hand_in("noted.pdf", with_note(pdf, "DC: siehe \x1b[2J hier")))


def mark(course, student, name):
    return next(mark for mark in course.result(student).shown.marks if mark.name == name)


def decide(course, file, name, points):
    refs = [case.ref for case in classroom.cases_of(course.room, file) if case.ref.name == name]
    classroom.decide(course.room, refs, points, "Von Alex.", author="alex")


def own_texts():
    for value in vars(texts).values():
        yield from (
            t for t in (value.values() if isinstance(value, dict) else [value]) if type(t) is Text
        )


def test_every_text_has_its_german():
    for text in own_texts():
        fields = [{part[1] for part in Formatter().parse(t)} - {None} for t in (text.de, text.en)]
        assert text.de != text.en
        assert fields[0] == fields[1]
        assert not ENGLISH.search(re.sub(r"`.*?`|{.*?}", "", text.de))


def test_no_dialogue_has_words_outside_the_texts():
    for path in set(Path(texts.__file__).parent.glob("*.py")) - {Path(texts.__file__)}:
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            if isinstance(node, ast.Constant) and node not in docstrings:
                assert not re.search(r"[A-Za-z]{2} | [A-Za-z]{2}", str(node.value)), path


@pytest.mark.parametrize(
    ("locale", "options", "end"),
    [
        ("de_AT.UTF-8", [], "Nichts ist offen."),
        ("de_DE", ["--lang=en"], "Nothing is open."),
        ("fr_FR.UTF-8", [], "Nothing is open."),
        ("C", ["--lang=de"], "Nichts ist offen."),
    ],
)
def test_the_language_follows_the_option_or_else_the_locale(
    review, monkeypatch, locale, options, end
):
    monkeypatch.setenv("LC_ALL", locale)
    assert review(*options).strip() == end


def test_german_has_decimal_commas_and_its_own_words_to_type(course, review):
    hand_in(course, {ERIKA: {ESSAY: "So."}})
    out = review("--lang=de", "--student", ERIKA, typing=["why reason", "1.5", "c", "keine"])
    assert "Summe: 13,5 von 14 Punkten" in out
    assert "1,5/2" in out
    assert course.result(ERIKA).shown is None


@pytest.mark.parametrize("points", ["3", "-1", "1,5,5"])
def test_a_comment_outlives_impossible_points(course, review, points):
    hand_in(course, {ERIKA: {ESSAY: "So."}, MAX: {ESSAY: "Anders."}})
    review(typing=[f"{points} Zu knapp.", "s", "1", f"{points} Hm.", "1 -"])
    assert [mark(course, s, "reason").message for s in (ERIKA, MAX)] == ["Zu knapp.", ""]


def test_a_decision_outlives_a_locked_gradebook_and_the_end_of_the_command(
    course, review, monkeypatch
):
    hand_in(course, {ERIKA: {ESSAY: "So."}})
    monkeypatch.setattr("tvex.classroom.gradebook._SECONDS_TO_WAIT", 0)
    with closing(sqlite3.connect("gradebook.sqlite", isolation_level=None)) as other:
        out = review(typing=[lambda: other.execute("BEGIN IMMEDIATE"), "1,5 Zu knapp."])
    assert "keeps it locked" in out
    assert "1,5 Zu knapp." in review(typing=["r"])
    assert mark(course, ERIKA, "reason").message == "Zu knapp."
    assert not list(Path("build/review/typed").iterdir())


def test_another_tutors_decision_is_shown_before_it_is_overwritten(course, review):
    hand_in(course, {ERIKA: {ESSAY: "So."}, MAX: {ESSAY: "Anders."}})
    meanwhile = [lambda: decide(course, 1, "reason", 2), lambda: decide(course, 2, "reason", 2)]
    out = review(typing=[*meanwhile, "1 Knapp.", "r", "0"])
    assert "Now 2, correct: Von Alex." in out
    assert [mark(course, s, "reason").points for s in (ERIKA, MAX)] == [1, 2]


def test_going_back_reopens_a_decided_group(course, review):
    hand_in(course, {ERIKA: {ESSAY: "So."}, MAX: {ESSAY: "So."}, JANE: {ESSAY: "Anders."}})
    review(typing=["<", "2", "<", "1", "0,5"])
    assert [mark(course, s, "reason").points for s in (ERIKA, MAX, JANE)] == [1, 1, 0.5]


def test_going_back_corrects_a_typed_answer(course, review):
    hand_in_scan(course)
    review(typing=["a", "<", "a", MAX, "<", "a", MAX, "11", "22", "<", "<", "33", "."])
    assert [mark(course, MAX, name).typed for name in ("DC", "Y_min")] == ["33", "22"]


@pytest.mark.parametrize("end", [EOFError, KeyboardInterrupt, Killed])
def test_typed_answers_outlive_any_end(course, review, end):
    hand_in_scan(course)
    with pytest.raises(Killed) if end is Killed else nullcontext():
        review(typing=["a", MAX, "11", "22", throw(end)])
    assert course.result(MAX).shown is None
    assert "Y_min = 22" in review(typing=["a", MAX, "y"])
    assert mark(course, MAX, "DC").typed == "11"


def test_a_kill_while_retyping_leaves_a_marked_file_as_it_is(course, review):
    hand_in(course, {ERIKA: {}})
    with pytest.raises(Killed):
        review("--file=1", typing=["a", "", "", "0,5", throw(Killed)])
    assert "does not count yet" in review("--file=1", typing=["a", ""])
    assert course.result(ERIKA).points == 12
    assert "DC = 0,5" in review("--file=1", typing=["a", "", "x", "y"])
    assert course.result(ERIKA).points == 12


def test_typed_answers_are_laid_over_those_of_a_quicker_tutor(course, review):
    hand_in_scan(course)

    def enter():
        stored, issue = (
            classroom.original(course.room, 1)[0],
            classroom.issue_of(course.room, "2", MAX),
        )
        fields = {"2-4_DC": "77", "2-6_K": "88"}
        classroom.enter(course.room, 1, issue, fields, version=stored.version, author="alex")

    assert "instead of: 77" in review(typing=["a", MAX, "11", enter, ".", "q"])
    assert mark(course, MAX, "DC").typed == "77"
    review("--file=1", typing=["a", "", "y"])
    assert [mark(course, MAX, name).typed for name in ("DC", "K")] == ["11", "88"]


def test_a_name_leads_to_its_case_whatever_was_decided_since(course, review):
    hand_in(course, {ERIKA: {ESSAY: "So."}, MAX: {ESSAY: "Anders."}})
    course.mail("late", course.pdf(MAX), MAX, january(16))
    first, second = re.findall(r"^answer/\S+", review("--list"), re.MULTILINE)
    assert f"Case {second}" in review(typing=["2"])
    review("--case", second, typing=["1"])
    assert "Now 2" in review("--case", first, typing=["0,5"])
    assert [mark(course, s, "reason").points for s in (ERIKA, MAX)] == [0.5, 1]


@pytest.mark.parametrize(
    "name", ["", "3", "file/9", f"file/{10**30}", "answer/1/2.4/x", "choice/2/x", "choice/7/x"]
)
def test_an_unknown_name_is_one_line(course, name):
    hand_in(course, {ERIKA: {}})
    run = course.tvex("review", "--case", name)
    assert (run.status, len(run.err.splitlines())) == (2, 1)


@pytest.fixture
def every_kind(course):
    course.hand_in("0100005.pdf", scan())
    course.mail("late", course.pdf(LIESCHEN, {ESSAY: "So."}), LIESCHEN, january(16))
    course.mail("first", course.pdf(MAX, course.key(ERIKA)), MAX, january(10))
    course.mail("second", course.pdf(MAX), MAX, january(16))
    hand_in_note(course, JANE)
    course.grade()


@pytest.mark.usefixtures("every_kind")
def test_the_walk_and_the_list_follow_the_queue(course, review):
    listed = re.findall(r"^(\w+/\S+)  ", review("--list"), re.MULTILINE)
    kinds = ["file", "look", "choice", "late", "flag", "answer"]
    assert [name.partition("/")[0] for name in listed] == kinds
    assert review("--list", "--student=doe").startswith(f"look/2/{JANE}")
    out = review(typing=["d", "n", "none", "d", "d Zufall."])
    assert re.findall(r"^Case (\S+)", out, re.MULTILINE) == listed[:-1]
    assert out.endswith("Nothing is open.\n")
    assert classroom.queue(course.room).is_empty
    for name in listed:
        assert f"Case {name}\n" in review("--case", name)


@pytest.mark.usefixtures("every_kind")
def test_a_german_walk_has_no_english_in_it(review):
    out = review("--lang=de", typing=[""] * 6) + review("--lang=de", "--student", MAX)
    assert not [line for line in out.splitlines() if ENGLISH.search(re.sub(r"\S+/\S+", "", line))]


def test_a_note_is_shown_with_the_answers_that_it_keeps_open(course, review):
    hand_in_note(course)
    out = review(typing=["n Nur ein Gruß."])
    assert "2.4 DC = 0,5 (wrong, 0 of 2)" in out
    assert "DC: siehe" in out
    assert "\x1b" not in out
    assert Path(re.search(r"picture: (.*)", out)[1]).read_bytes().startswith(b"\x89PNG")
    assert not course.result(ERIKA).is_open


def test_a_look_can_decide_single_answers_and_all_empty_ones(course, review):
    hand_in_note(course)
    out = review(typing=["2.4 dc", "2.4 DC", "1 Steht in der Notiz.", "0"])
    assert "there is no answer 2.4 dc" in out
    assert [mark(course, ERIKA, name).points for name in ("DC", "N3")] == [1, 0]
    assert mark(course, ERIKA, "N3").reason == "decided"


def test_a_look_can_be_taken_back(course, review):
    hand_in_note(course)
    review(typing=["n"])
    assert not course.result(ERIKA).is_open
    review("--student", ERIKA, typing=["l"])
    assert course.result(ERIKA).sights


def test_a_look_can_retype_an_answer(course, review):
    hand_in_note(course)
    with pytest.raises(Killed):
        review(typing=["t", "2.4 DC", course.key(ERIKA)["2-4_DC"], throw(Killed)])
    assert "1 typed answer is kept; t goes on" in review(typing=["t", "y", "n"])
    assert (course.result(ERIKA).points, course.result(ERIKA).is_open) == (10, False)


@pytest.mark.parametrize(("reply", "points"), [("y", 0), ("", 1), ("<", 1), ("q", 1)])
def test_retyping_voids_a_fresh_decision_only_after_a_yes(course, review, reply, points):
    hand_in(course, {ERIKA: {"2-4_DC": "3 oder 4"}})
    out = review(
        "--file=1", typing=["a", "", "", "77", lambda: decide(course, 1, "DC", 1), ".", reply]
    )
    assert "2.4 DC: a person has given it 1 of 2" in out
    assert mark(course, ERIKA, "DC").points == points


def test_quitting_closes_no_open_answer_and_moves_no_file(course, review):
    hand_in(course, {ERIKA: {"2-4_DC": "3 oder 4"}})
    review("--file=1", typing=["a", "", "", "-"])
    review("--file=1", typing=["a", MAX, "x", "", "77"])
    assert mark(course, ERIKA, "DC").verdict == "review"
    assert course.result(MAX).shown is None


def test_a_flag_is_upheld_taken_back_and_dismissed_with_its_evidence(course, review):
    hand_in(course, {MAX: {n: t for n, t in course.key(ERIKA).items() if n.startswith("2-6")}})
    before, name = course.result(MAX).points, f"flag/2/{MAX}/{ERIKA}"
    review(typing=["u", "Gleiche Zahlen.", "<", "r", "s"])
    assert course.result(MAX).points == 0 < before
    out = review("--student", MAX, typing=[name, "b"])
    assert "Upheld by kim (the sheet gets no points): Gleiche Zahlen." in out
    assert course.result(MAX).points == before
    assert review(typing=["d Zufall."]).endswith("Nothing is open.\n")
    assert f"2.6 mu1 = {course.key(ERIKA)['2-6_mu1']}" in review("--case", name)


def test_a_late_second_file_is_accepted_and_then_refused(course, review):
    course.mail("first", course.pdf(ERIKA, {"2-4_DC": "0,5"}), ERIKA, january(10))
    course.mail("second", course.pdf(ERIKA), ERIKA, january(16))
    course.grade()
    assert "instead of 0,5" in review(typing=["a"])
    assert course.result(ERIKA).shown.timing == "late"
    review(f"--case=late/2/{ERIKA}", typing=["d"])
    assert course.result(ERIKA).shown.timing == "on time"


def test_a_file_that_was_set_aside_is_found_and_counts_again(course, review):
    hand_in(course, {ERIKA: {}})
    review("--file=1", typing=["d Versehen"])
    assert "file/1" in review("--set-aside", "--list")
    assert "dismissed by kim: Versehen" in review("--set-aside", typing=["7", "1"])
    assert course.result(ERIKA).points == 12
    assert "Set aside: 0 files" in review("--set-aside")


def test_a_typed_name_assigns_a_file_at_once(course, review):
    hand_in_scan(course)
    out = review(typing=["a", "mustermann", "a", "MULLER, lieschen", throw(KeyboardInterrupt)])
    assert "several students fit" in out
    assert classroom.waiting_files(course.room)[0].outcome.student == LIESCHEN
    assert "file/1" in review("--student", "mueller Liéschen")
    assert "Max Mustermann" in course.tvex("review", "--student=mustermann").err


def test_a_waiting_text_is_shown_and_cannot_steer_the_terminal(course, review):
    text = Path(f"build/sheet-2/answers/{JANE}.txt").read_text("utf-8")
    text = re.sub(r"(tvex_ticket = T1-).", r"\g<1>0", text)
    course.grade(course.hand_in("a.txt", f"{text}Hallo \x1b[2J\u202e\rCase 7\n".encode()))
    out = review()
    assert "| Hallo" in out
    assert "| Case 7" in out
    assert out.replace("\n", "").isprintable()


def test_a_part_of_a_shared_pdf_names_its_pages(course, review):
    writer, stream = PdfWriter(), io.BytesIO()
    for student in (ERIKA, MAX):
        for page in PdfReader(io.BytesIO(course.pdf(student, {ESSAY: student}))).pages:
            writer.add_page(page)
    writer.write(stream)
    course.grade(course.hand_in("both.pdf", stream.getvalue()))
    pages = ", ".join(str(page + 1) for page in course.result(MAX).shown.stored.arrival.pages)
    assert f"({MAX}), File 2: inbox/both.pdf, only pages {pages}" in review(typing=["", ""])


def test_answers_in_a_mails_text_complete_its_form(course, review):
    right = course.key(ERIKA)["2-4_DC"]
    path = course.mail("a", course.pdf(ERIKA, {"2-4_DC": ""}), ERIKA, january(10))
    path.write_bytes(path.read_bytes().replace(b"Anbei.", f"Bei 1a) ist DC = {right}".encode()))
    course.grade()
    out = review(typing=["a", "", right, "."])
    assert f"| Bei 1a) ist DC = {right}" in out
    assert "2.4 DC = – (blank, 0 of 2)" in out
    assert (course.result(ERIKA).points, course.result(ERIKA).is_open) == (12, False)
