import pytest

from tests.support.running import course_folder
from tvex.compose.slots import slots
from tvex.course.course import Course
from tvex.moodle.answers import convert
from tvex.moodle.cloze import UnmarkableError

EXERCISE = """
class Own({parent}):
    {body}

ex = Exercise(de="Eigene", en="Own")
n = ex.given("n", steps(1, 99), course=1)
with ex.part(de="Was?", en="What?"):
    ex.answer("a", {rule}, kind=Own({arguments}))
"""


def converted(folder, parent, body="pass", rule="lambda n: n", arguments=""):
    source = EXERCISE.format(parent=parent, body=body, rule=rule, arguments=arguments)
    variant = Course(course_folder(folder, own=source)).exercise("own").variant()
    return convert(slots(variant)[0], "en", str)


def test_a_subclass_that_only_looks_different_gets_its_parents_gap(tmp_path):
    found = converted(tmp_path, "Number", "def show(self, value, lang): return 'some'")
    assert [gap.type for gap in found.gaps["own_a"]] == ["NUMERICAL"]


def test_a_range_that_is_read_from_a_table_gets_the_gaps_of_a_range(tmp_path):
    found = slots(Course(tmp_path).exercise("4.9").variant())
    (slot,) = (slot for slot in found if slot.answer.name == "lam_range")
    assert len(convert(slot, "en", str).gaps[slot.name]) == 2


def test_a_subclass_is_left_out_for_its_parents_reason(tmp_path):
    with pytest.raises(UnmarkableError, match="endless right spellings"):
        converted(tmp_path, "Formula", rule="n", arguments="k=Natural()")


@pytest.mark.parametrize("method", ["judge", "accepts"])
def test_a_subclass_that_may_mark_differently_is_left_out(tmp_path, method):
    body = f"def {method}(self, *arguments): return super().{method}(*arguments)"
    with pytest.raises(UnmarkableError, match="Own, which has its own rules"):
        converted(tmp_path, "Bits", body, rule="lambda n: f'{int(n):08b}'")
