"""An answer may use the words and the units of its question."""

import re
from itertools import product

import pytest

import tvex
from tvex.course.course import Course
from tvex.graph.quantities import Answer
from tvex.kinds.base import Target
from tvex.kinds.number import Number
from tvex.marking.wording import wording

TRIPS = "1.13", {"t_s": 0.2}, "R"
PER_LINES = "5.1", {"NLOC": 1200, "found": [89, 63], "both": 32, "hours": [9, 4.5]}, "per_kNLOC"
PER_HOUR = (*PER_LINES[:2], "per_hour")


@pytest.mark.parametrize(
    ("asked", "lang", "typed", "verdict"),
    [
        (TRIPS, "de", "5000 Fahrten/MF", "correct"),
        (TRIPS, "de", "5000 Fahrten pro Fehlfunktion", "correct"),
        (TRIPS, "de", "5000 fahrten", "correct"),
        (TRIPS, "en", "5000 trips per malfunction", "correct"),
        (TRIPS, "de", "4000 Fahrten/MF", "wrong"),
        (TRIPS, "de", "5000 MF/Fahrt", "wrong"),
        (TRIPS, "en", "5000 malfunctions per trip", "wrong"),
        (TRIPS, "de", "5000 Fahrten/h", "wrong"),
        (TRIPS, "de", "5000 Fehler/Fahrt", "review"),
        (TRIPS, "de", "5000 Bananen/MF", "review"),
        (TRIPS, "de", "5000 mindestens", "correct"),
        (TRIPS, "en", "5000 but", "review"),
        (PER_LINES, "en", "74.2; 52.5 faults per 1000 lines", "correct"),
        (PER_LINES, "en", "74.2/kLOC; 52.5 faults found per 1,000 lines of code", "correct"),
        (PER_LINES, "de", "74,2 Funde je 1000 Codezeilen; 52,5 pro tausend Zeilen", "correct"),
        (PER_LINES, "de", r"74,2 Fehler/(1000 NLOC); 52,5 \frac{Funde}{1000 Zeilen}", "correct"),
        (PER_LINES, "en", "74200 per 1000 lines; 52500 per 1000 lines", "wrong"),
        (PER_LINES, "en", "74.2 per 100 lines; 52.5 per 100 lines", "review"),
        (PER_LINES, "en", "74.2 lines per 1000 faults; 52.5 lines per 1000 faults", "review"),
        (("2.3", {}, "n_initial"), "en", "1 stuck-at faults", "wrong"),
        (PER_HOUR, "de", "9,89 Funde je Stunde; 14 Funde/h", "correct"),
        (PER_HOUR, "de", "9,89 h/Fund; 14 h/Fund", "wrong"),
    ],
)
def test_verdict(asked, lang, typed, verdict):
    exercise, given, name = asked
    marks = tvex.exercise(exercise).variant(given=given).grade({name: typed}, lang=lang)
    assert marks[name].verdict == verdict


def test_what_a_question_counts_may_follow_the_number_throughout_the_course():
    asks = {"de": r"[Ww]ie viele ([A-ZÄÖÜ][\w-]+)", "en": r"ow many ((?:[\w-]+ )??\w\w\w+s)\b"}
    tried = 0
    for name in Course().exercise_ids:
        script = tvex.exercise(name).script
        for question, lang in product(script.questions, asks):
            answers = [item for item in question.items if isinstance(item, Answer)]
            counts = [a for a in answers if not a.unit and a.kind == Number()]
            for answer, noun in product(counts, re.findall(asks[lang], question.text[lang])):
                target = Target(12, wording=wording(script, answer.name))
                assert Number().judge(f"12 {noun}", target, lang).verdict == "correct", noun
                tried += 1
    assert tried > 40
