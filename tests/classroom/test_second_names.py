import pytest

from tests.support.filling import with_note
from tests.support.mailing import letter
from tests.support.semester import DATA, ERIKA, JANE, LIESCHEN, MAX, ROSTER, january
from tvex.classroom.mentions import Party, names_another
from tvex.classroom.sights import SECOND_NAME
from tvex.intake.roster import read_roster

STUDENTS = read_roster(ROSTER)
OWN, EVERYONE = Party(STUDENTS[:1]), Party(STUDENTS)
OTHERS = """zusammen mit Peter Pan
Partner: max
Teampartnerin: Çağla
mit M. Schulz
Ich habe mit Peter zusammen gearbeitet.
I worked with Bob
Viele Grüße, Erika und Max
LG Erika & Peter
Mustermann, Max
MUELLER Lieschen
100002
Peter Pan 0199999
Matr.-Nr. 0100001, 0199998
Name: Peter
jane.doe@example.org
Subject: Blatt2_Mustermann_Doe"""
NOBODY = """Hallo Max,
Sehr geehrte Frau Müller,
Erika Mustermann, Informatik (100001)
Name: Erika
Übungsgruppe: Meier
Mit Besten Grüßen
anbei Blatt 2 zusammen mit Blatt 1
Tel. 0351 4633412"""


def test_a_line_names_another_by_the_roster_or_by_its_wording():
    assert [line for line in OTHERS.splitlines() if not names_another(line, OWN, EVERYONE)] == []
    lines = [*NOBODY.splitlines(), *(DATA / "mail-texts.txt").read_text("utf-8").splitlines()]
    assert [line for line in lines if names_another(line, OWN, EVERYONE)] == []


@pytest.mark.parametrize(
    ("typed", "is_own"),
    [("Mustermann, Erika M.", True), ("100001", True), ("", True), ("Max", False), ("7", False)],
)
def test_a_name_field_holds_only_its_owner(typed, is_own):
    assert OWN.fills(typed) is is_own


def test_each_way_of_naming_a_partner_reaches_a_person(semester):
    answer = {"why_reason": "Darum."}
    cover = letter("Anbei.\nGrüße\nErika und Otto", files=[("a.pdf", semester.pdf(ERIKA))])
    semester.hand_in("cover.eml", cover.as_bytes(), january(9))
    semester.hand_in("field.txt", semester.text(MAX, answer, "student_id = 0100005"))
    semester.hand_in("head.txt", semester.text(LIESCHEN, answer, "# Peter Pan 0199999"))
    semester.hand_in("note.pdf", with_note(semester.pdf(JANE), "Otto Normalverbraucher"))
    assert semester.grade()["problems"] == []
    named = [
        [s.finding.text for s in semester.result(who).sights if s.finding.what == SECOND_NAME]
        for who in (ERIKA, MAX, LIESCHEN, JANE)
    ]
    assert named == [
        ["Erika und Otto"],
        ["0100005"],
        ["Peter Pan 0199999"],
        ["Otto Normalverbraucher"],
    ]
    out = semester.tvex("review", f"--case=look/2/{ERIKA}", typing=["n"]).out
    assert "`tvex student points ID --sheet 2 N`" in out
    semester.grade("inbox/cover.eml")
    assert (semester.result(ERIKA).points, semester.result(ERIKA).is_open) == (12, False)
