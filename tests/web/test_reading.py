import pytest

from tests.support.running import course_folder
from tvex.compose.slots import slots
from tvex.course.course import Course
from tvex.kinds.base import Echo
from tvex.kinds.forms import Grid, Line
from tvex.web.readers import readers

WORD = """
ex = Exercise(de="Wort", en="Word")
n = ex.given("n", steps(1, 99), course=1)
with ex.part(de="Binär?", en="In binary?"):
    ex.answer("word", lambda n: int(n), kind=Whole(base=2))
"""
OWN = """
from tvex.kinds.base import Echo, Kind
from tvex.kinds.verdicts import CORRECT

class Silent(Kind):
    def judge(self, typed, target, lang): return CORRECT(lang, read_as=str(target.key))
    def spell(self, value, lang): return str(value)
    def wrong_examples(self, target, lang): return []

class Shouting(Silent):
    def read_back(self, text, asked, lang): return Echo(f"{text.upper()} {asked.unit}")

class Renamed(Number): pass

class Lenient(Number):
    def judge(self, typed, target, lang): return super().judge(typed.strip("#"), target, lang)

ex = Exercise(de="Eigene", en="Own")
n = ex.given("n", steps(1, 99), course=1)
with ex.part(de="Wie lange?", en="How long?"):
    ex.answer("t", lambda n: n, kind=KIND(), unit="h")
"""


@pytest.fixture(scope="module")
def course(empty_folder):
    return Course(empty_folder)


def read(student, field, text, lang="de"):
    path = f"/practice/{field.partition('_')[0].replace('-', '.')}/1/reading?lang={lang}"
    return Echo(**student.post(path, data={"field": field, "text": text}).json())


def test_the_language_decides_how_a_number_is_read(student):
    assert read(student, "2-6_mu1", "25.000").read_as == "25000"
    assert float(read(student, "2-6_mu1", "25.000", "en").read_as) == 25
    assert read(student, "2-6_mu1", " ") == Echo()


def test_what_is_not_understood_gets_its_cause(student):
    assert read(student, "2-6_K", "3 Äpfelchen") == Echo(problem="„Äpfelchen“ ist hier unbekannt.")
    assert "too long" in read(student, "2-6_K", "1" * 5000, "en").problem


def test_every_typed_field_of_the_course_reads_its_key_and_no_other_field_is_read(course):
    for exercise in course.exercise_ids:
        for slot in slots(course.exercise(exercise).variant()):
            found = readers(slot)
            assert bool(found) == (isinstance(slot.form, Line | Grid) and slot.kind.automatic)
            for name, reader in found.items():
                assert reader(slot.key("de")[name], "de").read_as, name


def test_the_reading_is_the_same_whether_or_not_the_answer_is_right(tmp_path):
    exercise = Course(course_folder(tmp_path, word=WORD)).exercise("word")
    right, wrong = (exercise.variant(given={"n": n}) for n in (18, 77))
    # The grader takes 12 for hexadecimal only where that makes it right.
    assert len({variant.grade({"word": "12"})["word"].read_as for variant in (right, wrong)}) == 2
    (echo,) = {readers(slots(v)[0])["word_word"]("12", "en") for v in (right, wrong)}
    assert echo.read_as == "12"


@pytest.mark.parametrize(
    ("kind", "expected"),
    [("Silent", []), ("Shouting", ["2 MIN h"]), ("Renamed", ["2 min"]), ("Lenient", [])],
)
def test_an_own_kind_is_read_back_only_if_it_says_how(tmp_path, kind, expected):
    exercise = Course(course_folder(tmp_path, own=OWN.replace("KIND", kind))).exercise("own")
    found = readers(slots(exercise.variant())[0])
    assert [reader("2 min", "en").read_as for reader in found.values()] == expected
