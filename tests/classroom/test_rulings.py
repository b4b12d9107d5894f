"""A person's word on a copy flag."""

import pytest

from tests.support.filling import fill
from tests.support.semester import ERIKA, MAX, january
from tvex import classroom
from tvex.errors import InputError


@pytest.fixture
def copied(semester):
    """Max has the first exercise right, and Erika's numbers in the second."""
    taken = {name: text for name, text in semester.key(ERIKA).items() if name.startswith("2-6")}
    semester.grade(semester.mail("a", semester.pdf(MAX, taken), MAX, january(1)))
    return semester


def flag(semester):
    [only] = classroom.copy_flags(semester.room, classroom.results(semester.room))
    return only


@pytest.mark.parametrize(("consequence", "points"), [("exercises", 4), ("sheet", 0)])
def test_an_upheld_flag_costs_points_and_can_be_taken_back(copied, consequence, points):
    before = copied.result(MAX).points
    assert classroom.queue(copied.room).flags == [flag(copied)]
    classroom.rule_on(copied.room, flag(copied), "upheld", "Admitted.", consequence, author="kim")
    assert copied.result(MAX).points == points
    assert copied.result(MAX).shown.marks[2].reason == "copied"
    assert not classroom.queue(copied.room).flags
    assert f"fits the figures of {ERIKA} (upheld)" in copied.tvex("report", "--format=csv").out
    classroom.rule_on(copied.room, flag(copied), "open", "", author="kim")
    assert copied.result(MAX).points == before
    assert classroom.queue(copied.room).flags


@pytest.mark.parametrize("verdict", ["upheld", "dismissed"])
def test_the_evidence_outlasts_a_new_file(copied, verdict):
    raised = flag(copied)
    classroom.rule_on(copied.room, raised, verdict, "We talked.", author="kim")
    copied.grade(copied.mail("b", fill(copied.blank(MAX), copied.key(MAX)), MAX, january(2)))
    ruled = flag(copied)
    assert (ruled.evidence, ruled.ruling.reason) == (raised.evidence, "We talked.")
    assert copied.result(MAX).points == 12


def test_a_ruling_needs_a_reason_and_overwrites_no_other(copied):
    raised = flag(copied)
    for verdict, reason, consequence in [("upheld", " ", "none"), ("dismissed", "No.", "sheet")]:
        with pytest.raises(InputError):
            classroom.rule_on(copied.room, raised, verdict, reason, consequence, author="kim")
    classroom.rule_on(copied.room, raised, "dismissed", "Chance.", author="kim")
    with pytest.raises(classroom.ConflictError):
        classroom.rule_on(copied.room, raised, "upheld", "Yes.", author="sam")


def test_a_consequence_ends_with_its_file_and_the_flag_is_open_again(copied):
    classroom.rule_on(copied.room, flag(copied), "upheld", "Admitted.", "sheet", author="kim")
    copied.grade(copied.mail("b", copied.pdf(MAX), MAX, january(2)))
    assert copied.result(MAX).points == 0
    classroom.dismiss(copied.room, 1, version=1, author="kim")
    assert copied.result(MAX).points == 12
    assert classroom.queue(copied.room).flags == [flag(copied)]
