"""`tvex export moodle` on a lecturer's own exercises, which reach the corners."""

import html
import re

import pytest

from tests.support.moodle import emoticons_in, read_bank
from tests.support.moodle_parity import compare
from tests.support.running import course_folder, tvex
from tvex.course.course import Course
from tvex.moodle.questions import Question

SETTINGS = """
title = "/A/B <b>& ]]> C/"
language = "en"
[sheets.own]
exercises = ["numbers", "words", "essay"]
[exercises.numbers.answers.loose]
tolerance = { absolute = 5 }
points = 0.25
"""
NUMBERS = r"""
ex = Exercise(de="Zahlen", en="Numbers {1:SHORTANSWER:=x} a/b")
n = ex.given("n", steps(2, 4), course=2)
ex.story(de="x", en="Not a gap: `{1:NUMERICAL:=1}`, `{#1}`, `<script>`. (h), $f()$, `8-)`")
ex.appendix(lambda lang: "A table to look things up in.")
with ex.part(de="x", en="Compute."):
    close = ex.answer("close", 1 - n * 1.2345e-12, kind=Probability())
    ex.mistake(close, 1 - n * 1e-9, de="x", en="Too far } off ~ by #3 & <more>.", credit=1 / 3)
    ex.answer("near", 1 - n * 1.2345e-4, kind=Probability())
    ex.answer("share", n * 0.0617, kind=Probability(), percent=True)
    ex.answer("edge", n * 3.34e-5, kind=Probability())
    ex.answer("tiny", n * 1.7e-19)
    ex.answer("lost", n * 3e-23)
    ex.answer("zero", lambda n: 0 * n)
    ex.answer("loose", n * -11.1)
    ex.answer("tests", n * 5.1, kind=Number(rounded_up=True))
    ex.answer("span", plus_minus(1000 * n + 0.03, 1.234), kind=Interval())
    ex.answer("sure", between(1 - n * 3e-9, 1 - n * 1e-9), kind=Interval(probability=True))
"""
WORDS = r"""
from tvex.kinds.matching import Ordering
ex = Exercise(de="Wörter", en="Words")
n = ex.given("n", steps(10, 12), course=10)
no = Text("nein", "no")
with ex.part(de="x", en="Compute."):
    byte = ex.answer("byte", lambda n: int(n), kind=Whole(base=16, width=8))
    ex.mistake(byte, lambda n: int(n) + 16, de="x", en="One bit too many.")
    ex.answer("binary", lambda n: int(n), kind=Whole(base=2, width=6))
    ex.answer("nothing", lambda: None, kind=Whole(optional=True))
    ex.answer("huge", lambda n: 2**60 + int(n), kind=Whole())
    ex.answer("bits", lambda n: f"{int(n):06b}", kind=Bits())
    pair = Patterns(2, 2, lambda p: None if p[0] < "1" and p[1] == "11" else no)
    ex.answer("pair", lambda: ["0*", "11"], kind=pair)
    twins = Patterns(2, 2, lambda p: None if p[0] == p[1] else no)
    ex.answer("twins", lambda: ["00", "00"], kind=twins)
    ex.answer("wide", lambda: "0" * 20, kind=Patterns(20, 1, lambda p: None))
    options = tuple(Text(t, t) for t in (r"$\{\frac{1}{2}\}$", "= 50 % ~ #1", "`a < b`"))
    ex.answer("pick", lambda: "b", kind=Choice(options))
    ex.answer("order", lambda: ["b", "c", "a"], kind=Ordering(options))
    ex.answer("own", n * 1.5, kind=type("Strict", (Number,), {"matches": lambda *a: False})())
"""
ESSAY = """
ex = Exercise(de="Aufsatz", en="Essay")
with ex.part(de="x", en="Why?"):
    kind = Essay([Text("Grund", "reason")])
    ex.answer("why", lambda: Text("Darum.", "Because."), kind=kind, points=2.5)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    place = tmp_path_factory.mktemp("course")
    return course_folder(place, SETTINGS, numbers=NUMBERS, words=WORDS, essay=ESSAY)


@pytest.fixture(scope="module")
def outcome(folder):
    outcome = tvex(folder, "export", "moodle", "--sheet", "own", "--variants", 5)
    assert outcome.status == 0, outcome.err
    return outcome


@pytest.fixture(scope="module")
def bank(folder, outcome):
    return read_bank((folder / outcome.out.splitlines()[-1]).read_bytes())


def test_equal_variants_are_exported_once(bank, outcome):
    assert [question.category[-1][0] for question in bank] == list("1112223")
    assert len({question.text + str(question.gaps) for question in bank}) == len(bank)
    assert "twice:\n  numbers: 3\n  words: 3\n  essay: 1\n" in outcome.out


def test_every_answer_is_marked_as_by_tvex_or_listed(folder, bank, outcome):
    unmarked = re.findall(r"^  \w+ (\w+): ", outcome.out, re.MULTILINE)
    assert unmarked == ["lost", "twins", "wide", "own", "why"]
    course = Course(folder)
    for question, name in zip(bank, ["numbers"] * 3 + ["words"] * 3, strict=False):
        variant = course.exercise(name).variant(int(question.name.split()[-1]))
        assert compare(question, variant.marked_by(course.rules(name)), unmarked, "en") > 20
        assert question.text.count("not marked here") == (1 if name == "numbers" else 3)


def test_what_one_variant_cannot_mark_none_does(bank, outcome):
    assert "numbers lost: in some variants, a value that" in outcome.out
    assert len({len(question.gaps) for question in bank[:3]}) == 1


def test_a_range_may_come_from_a_rounded_centre_and_radius(bank):
    low, high = bank[0].gaps[8:10]
    centre = (float(low.right_response()) + float(high.right_response())) / 2
    assert low.credit(f"{centre - 1.24:.1f}") == high.credit(f"{round(centre, 1) + 1.2:.1f}") == 1
    assert high.credit(f"{centre + 1.4:.1f}") == 0


def test_differences_from_tvex_are_stated_once(outcome):
    for difference in ("follow-through", "each end of a range", "each pattern", "each right place"):
        assert outcome.out.count(difference) == 1


def test_only_a_value_very_near_one_is_asked_for_as_its_distance(bank):
    text, (close, near, *_) = bank[0].text, bank[0].gaps
    assert r"\(1 -\) {#1} (only the distance from one)" in text
    assert r"\(1 -\) {#2}" not in text
    assert float(close.right_response()) < 1e-11
    assert close.credit("0") == close.credit("1") == 0
    assert "does not work out a difference" in near.match("1-2.47e-4").feedback


def test_the_question_has_the_tables_and_the_feedback_has_the_key(bank):
    question = bank[0]
    assert "A table to look things up in." in question.text
    assert "Numbers in Moodle" in question.text
    assert "Numbers in Moodle" not in bank[3].text
    loose = question.gaps[6].right_response().lstrip("-")
    assert loose in question.feedback
    assert loose not in question.text


def test_no_text_turns_into_an_icon(bank):
    assert all(text in html.unescape(bank[0].text) for text in ("(h)", "f ( )", "8-)"))
    assert not emoticons_in(bank[0].text + bank[0].feedback)


@pytest.mark.parametrize("lang", ["de", "en"])
def test_the_hint_on_typing_holds_under_either_interface(folder, lang):
    question = Question(Course(folder).exercise("numbers").variant(1), lang)
    text = re.sub("<.*?>", "", question.text.html)
    assert re.search(r"(Deutsch|German)[^(]*\(0,0125 \w+ 1,25e-2\)", text)
    assert re.search(r"Englis[^(]*\(0\.0125 \w+ 1\.25e-2\)", text)
    assert not re.search("ignores|überliest", text)


def test_names_and_texts_stay_text(bank):
    question = bank[0]
    assert question.category[:3] == ["$course$", "top", "/A/B ＜b＞& ]]＞ C/"]
    assert question.category[4:] == ["1 Numbers {1:SHORTANSWER:=x} a/b"]
    assert "<script" not in question.text
    assert "&#123;1:NUMERICAL:=1}" in question.text


def test_an_exercise_without_a_gap_becomes_an_essay(bank, outcome):
    essay = bank[-1]
    assert (essay.type, essay.element.findtext("defaultgrade")) == ("essay", "2.5")
    assert "Because." in essay.element.findtext("graderinfo/text")
    assert "Because." not in essay.text
    assert "for a person:\n  essay\n" in outcome.out


def test_options_choose_exercises_language_seed_and_file(tmp_path):
    call = ["export", "moodle", "--sheet", 2, "--variants", 2, "--only", "2.4", "--lang", "en"]
    for out in ("a/bank.xml", "a"):
        assert tvex(tmp_path, *call, "--seed", 42, "--out", out).status == 0
    content = (tmp_path / "a/bank.xml").read_bytes()
    assert content == (tmp_path / "a/sheet-2-moodle.xml").read_bytes()
    assert [q.name.split(", ")[-1] for q in read_bank(content)] == ["variant 042", "variant 043"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--sheet", 9], "no exercises for a sheet 9"),
        (["--sheet", 2, "--variants", 0], "--variants is 0"),
        (["--sheet", 2, "--only", "3.1"], "has no exercise 3.1"),
        (["--sheet", 2, "--out", "file/bank.xml"], "a file has that name"),
    ],
)
def test_an_unusable_call_gets_one_line(tmp_path, arguments, cause):
    (tmp_path / "file").touch()
    outcome = tvex(tmp_path, "export", "moodle", *arguments)
    assert outcome.status == 2
    assert cause in outcome.error_line()
