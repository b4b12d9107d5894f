from pathlib import Path

import pytest

from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, ROSTER, dump_of, scan
from tvex import classroom
from tvex.classroom.issuing import order_sheet
from tvex.intake.roster import read_roster

GROUPS = f"ID,Name,Gruppe,Tutor\n{ERIKA},E M,G 10,Kim\n{MAX},M M,G 2,Kim\n{LIESCHEN},L M,G 2,Ali\n"


def enrol(room, roster):
    order_sheet(room, room.course.sheet("2"), read_roster(roster), None, "typst")


@pytest.fixture
def grouped(semester):
    Path("groups.csv").write_text(GROUPS)
    enrol(semester.room, "groups.csv")
    return semester


def test_a_tutor_decides_for_the_own_group_only_and_is_told_what_is_in_none(grouped):
    for who in (ERIKA, MAX, LIESCHEN, JANE):
        grouped.hand_in(f"{who}.txt", grouped.text(who, {"why_reason": "Darum."}))
    grouped.hand_in("foreign.pdf", scan())
    grouped.grade()
    out = grouped.tvex("review", "--group=g 2", typing=["2"]).out
    assert [grouped.result(who).points for who in (ERIKA, MAX, LIESCHEN, JANE)] == [0, 2, 2, 0]
    assert "Nothing is open in g 2." in out
    assert f"students without one: 1 (Jane Doe ({JANE}))" in out
    assert "waiting files from nobody known: 1" in out
    queue = classroom.queue(grouped.room, group="Ali")
    assert queue.is_empty
    assert len(queue.outside) == 2


def test_an_overview_has_the_group_and_a_roster_without_the_column_keeps_it(grouped):
    enrol(grouped.room, ROSTER)
    assert classroom.groups(grouped.room) == ["Ali", "G 2", "G 10", "Kim"]
    found = classroom.overview(grouped.room, group="Kim")
    assert [standing.student.id for standing in found.standings] == [ERIKA, MAX]
    assert found.sheets == {"2": 14}
    assert "students without one: 2" in found.warnings[0]


def test_an_unknown_group_gets_one_line(grouped):
    before = dump_of("gradebook.sqlite")
    run = grouped.tvex("review", "--group=G 3")
    assert (run.status, run.out) == (2, "")
    assert run.err.endswith("there is no group 'G 3'; the gradebook has Ali, G 2, G 10, Kim\n")
    assert dump_of("gradebook.sqlite") == before
