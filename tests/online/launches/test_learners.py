import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from pathlib import Path

import pytest

from tests.support.launching import learner, teacher
from tests.support.lti_platform import CLAIM, INSTRUCTOR, LEARNER
from tests.support.semester import ADDRESS, ERIKA, JANE, LIESCHEN, MAX
from tests.support.web import signed_in, text_of
from tvex.classroom.exceptions import read_exceptions
from tvex.classroom.online.assignments import server_time
from tvex.classroom.phrases import is_known
from tvex.intake.roster import Student
from tvex.lti.doubts import doubts
from tvex.lti.launches import Launch, Person
from tvex.lti.matching import _is_unlike
from tvex.lti.records import read_links

VOCABULARY = "http://purl.imsglobal.org/vocab/lis/v2/"


def held(lms, launch):
    response = lms.launch(launch)
    assert response.status_code == 409
    return re.search(r"account as (\w+)", response.text)[1]


def reasons(lms):
    return [each.reason for each in doubts(lms.term.room)]


def test_a_student_is_found_by_id_or_address_and_then_by_the_account(lms):
    assert lms.student_of(learner("1", ERIKA.lstrip("0"), name="Erika A. Mustermann")) == ERIKA
    assert lms.student_of(learner("2", email=ADDRESS[MAX].upper())) == MAX
    assert lms.student_of(learner("1")) == ERIKA
    assert not reasons(lms)
    path = lms.launch(learner("2")).headers["location"]
    assert "Max Mustermann" in lms.client.get(path).text
    in_a_month = server_time() + timedelta(days=30)
    assert lms.term.roll().student_of(path.split("/")[2], in_a_month) is None
    with lms.term.room.book.reading() as ledger:
        [link] = read_links(ledger).values()
    assert (link.sheet, link.lineitem) == ("2", lms.platform.line_item())


def test_only_the_trusted_claims_count(lms):
    lms.configure('match = ["login"]')
    assert lms.student_of(learner("1", ERIKA, email=ADDRESS[ERIKA])).startswith("lti-")
    assert lms.student_of(learner("2", claims={f"{CLAIM}ext": {"user_username": MAX}})) == MAX
    assert lms.student_of(learner(JANE, email=f"{JANE}@0f3c.ilias")) == JANE


def test_nobody_gets_into_anothers_sheet_and_a_person_settles_it(lms):
    term = lms.term
    mixed = held(lms, learner("1", ERIKA, email=ADDRESS[MAX]))
    held(lms, learner("2", "0100099", email=ADDRESS[LIESCHEN]))
    impostor = learner("3", JANE, name="Jane Doe")
    stolen = lms.launch(impostor).headers["location"]
    rightful = held(lms, learner("4", JANE, name="Jane Doe"))
    assert reasons(lms) == ["disagreeing", "disagreeing", "taken"]
    run = term.tvex("lti", "status")
    assert run.status == 1
    assert f"Account {rightful} (Jane Doe, {JANE}) waits" in run.out

    assert "revoked" in term.tvex("lti", "bind", rightful, JANE).out
    assert lms.client.get(stolen).status_code == 404
    assert lms.student_of(learner("4", JANE)) == JANE
    assert term.tvex("lti", "bind", held(lms, impostor), "--new").status == 0
    assert lms.student_of(impostor).startswith("lti-")
    assert term.tvex("lti", "bind", mixed, "nobody").status == 2
    assert term.tvex("lti", "bind", mixed, MAX).status == 0
    assert lms.student_of(learner("1", ERIKA, email=ADDRESS[MAX])) == MAX
    assert lms.student_of(learner("2", LIESCHEN)) == LIESCHEN
    assert not reasons(lms)
    assert lms.student_of(learner("2", ERIKA)) == LIESCHEN
    assert reasons(lms) == ["changed"]
    with term.room.book.reading() as ledger:
        assert [event.text for event in ledger.events() if not is_known(event.text)] == []


@pytest.mark.parametrize(
    ("fitting", "name", "email", "is_unlike"),
    [
        ("id", "Mallory Else", "m@example.org", True),
        ("id", "Mallory Else", "", True),
        ("id", "", "m@example.org", True),
        ("id", "Erika A. Mustermann", "new@example.org", False),
        ("id", "", "", False),
        ("id email", "Maiden Name", "e@example.org", False),
        ("email", "Mallory Else", "e@example.org", True),
        ("email", "Max Mustermann", "e@example.org", True),
        ("email", "Erika Gabler", "e@example.org", False),
        ("email", "", "e@example.org", False),
    ],
)
def test_one_claim_is_not_enough_against_the_others(fitting, name, email, is_unlike):
    students = [
        Student("1", "Erika", "Mustermann", "e@example.org"),
        Student("2", "Max Mustermann"),
    ]
    person = Person("", "", name, email=email)
    assert _is_unlike(person, students[0], fitting.split(), students) == is_unlike


def test_who_claims_a_classmate_waits_until_a_person_decides(lms):
    lms.configure('match = ["id", "login", "email"]')
    code = held(lms, learner("1", ERIKA, name="Mallory Else"))
    held(lms, learner("1", ERIKA, name="Erika Mustermann"))
    held(lms, learner("2", name="Mallory Else", email=ADDRESS[LIESCHEN]))
    held(lms, learner("3", ERIKA, name="Jane Doe"))
    assert lms.student_of(learner("3", JANE, name="Jane Doe")) == JANE  # The slip is mended.
    login = {f"{CLAIM}ext": {"user_username": MAX}}
    assert lms.student_of(learner("4", name="Nick Name", claims=login)) == MAX
    assert [each.person.name for each in doubts(lms.term.room)] == [
        *["Mallory Else"] * 2,
        "Nick Name",
    ]
    warning = lms.term.tvex("history").err.strip()
    assert "wait for a person: 2" in warning
    assert is_known(warning)
    assert 'id="open-count">3<' in signed_in(lms.client).get("/tutor/people").text
    assert lms.term.tvex("lti", "bind", code, ERIKA).status == 0
    assert lms.student_of(learner("1", ERIKA, name="Mallory Else")) == ERIKA


def test_a_namesake_is_enrolled_and_binding_takes_the_work_along(lms):
    term, launch = lms.term, learner("1", name="Lieschen Mueller")
    twin = lms.student_of(launch)
    assert [each.candidates[0].id for each in doubts(term.room)] == [LIESCHEN]
    term.save(twin, {"2.4/DC": "0,5"})
    term.tvex("student", "extend", LIESCHEN, "--sheet=2", "--until=2099-01-01")
    assert term.tvex("lti", "bind", lms.code("1"), LIESCHEN).status == 0
    assert lms.student_of(launch) == LIESCHEN
    assert term.saved(LIESCHEN).fields == {"2.4/DC": "0,5"}
    assert term.roll().assignments[LIESCHEN]["2"].deadline.year == 2099
    assert twin not in term.roll().students
    Path("one.csv").write_text(f"ID\n{LIESCHEN}\n")
    assert term.generate(roster="one.csv").status == 0
    answer_file = Path(f"build/sheet-2/answers/{LIESCHEN}.txt").read_text("utf-8")
    assert term.roll().assignments[LIESCHEN]["2"].code in answer_file
    assert not reasons(lms)

    twin = lms.student_of(learner("2", name="Jane Doe"))
    for student in (twin, JANE):
        term.save(student, {"2.4/DC": student})
    run = term.tvex("lti", "bind", lms.code("2"), JANE)
    assert (run.status, term.saved(JANE).fields) == (1, {"2.4/DC": JANE})
    assert f"stays with {twin}" in run.out
    with term.room.book.reading() as ledger:
        assert not read_exceptions(ledger)[twin].drop


def test_first_launches_at_once_start_a_gradebook_and_enrol_each_once(lms):
    Path("gradebook.sqlite").unlink()
    lms.restart()
    launches = [learner("1", "777", name="Neu Ling", email="n@example.org"), learner("2")] * 2
    with ThreadPoolExecutor(4) as pool:
        responses = list(pool.map(lms.finish, [lms.begin(each) for each in launches]))
    assert [each.status_code for each in responses] == [303] * 4
    roll = lms.term.roll()
    assert sorted(name[:4] for name in roll.assignments) == ["777", "lti-"]
    assert (roll.students["777"].name, roll.students["777"].email) == ("Neu Ling", "n@example.org")
    Path("late.csv").write_text("ID;Name\n777;Neu Ling\n")
    run = lms.term.generate("--out=late", roster="late.csv")
    assert "(0 new)" in run.out
    assert "lacks 1 student whom a learning platform has enrolled" in run.err
    assert (
        "2 sheets (0 new)"
        in lms.term.tvex("generate", "--sheet=2", "--enrolled", "--engine=typst", "--out=late").out
    )
    assert lms.term.roll().assignments["777"] == roll.assignments["777"]


def test_those_without_a_place_are_told_why(lms):
    lms.configure('[sheets.final]\nexercises = ["2.4"]\nexam = { minutes = 9 }')
    for launch, said in [
        (learner("1", sheet="final"), "Klausur"),
        (learner("1", sheet="99"), 'names the sheet "99"'),
        (learner("1", sheet=""), "sheet=2"),
        (learner("1", roles=(f"{VOCABULARY}membership#Mentor",)), 'are "membership#Mentor"'),
        (learner("1", deep_linking=True), "Nur Lehrende"),
    ]:
        assert said in text_of(lms.launch(launch))
    assert len(lms.term.room.students()) == 5
    assert lms.student_of(learner("1", ERIKA)) == ERIKA
    lms.term.tvex("student", "drop", ERIKA)
    assert "abgemeldet" in lms.launch(learner("1")).text


def test_export_and_erasure_cover_a_students_accounts_and_no_others(lms):
    term = lms.term
    erika = learner("sub-of-erika", ERIKA, name="Maiden Name", email=ADDRESS[ERIKA])
    assert lms.student_of(erika) == ERIKA
    assert lms.student_of(learner(ERIKA, MAX)) == MAX
    held(lms, learner("sub-of-another", ERIKA, name="Mallory Else"))
    assert term.tvex("student", "export", ERIKA, "--out=erika.zip").status == 0
    with zipfile.ZipFile("erika.zip") as archive:
        exported = b"".join(map(archive.read, archive.namelist()))
    assert b"sub-of-erika" in exported
    assert not re.search(b"Mallory|sub-of-another", exported)
    assert term.tvex("student", "erase", ERIKA, "--yes").status == 0
    assert not re.search(b"Mallory|Maiden|sub-of-", Path("gradebook.sqlite").read_bytes())
    assert term.tvex("lti", "unbind", lms.code(ERIKA)).status == 0
    assert lms.student_of(learner("sub-of-erika")).startswith("lti-")


def test_other_courses_and_last_terms_stay_out_until_a_person_admits_them(lms):
    assert lms.launch(teacher(context="")).status_code == 200
    assert lms.student_of(learner("1", ERIKA)) == ERIKA
    for launch in (learner("2", context="8"), teacher(context="8")):
        response = lms.launch(launch)
        assert response.status_code == 403
        assert "tvex lti admit moodle 8" in response.text
    assert lms.term.tvex("lti", "admit", "moodle", "8").status == 0
    assert lms.student_of(learner("2", MAX, context="8")) == MAX
    assert lms.term.tvex("lti", "admit", "moodle", "8", "--undo").status == 0
    assert lms.launch(learner("2", context="8")).status_code == 403
    keys = lms.client.get("/lti/jwks").json()
    assert lms.term.tvex("term", "new", "Next", "--yes").status == 0
    assert lms.launch(teacher()).status_code == 403
    assert "no course is admitted" in lms.term.tvex("lti", "status").out
    assert lms.client.get("/lti/jwks").json() == keys


@pytest.mark.parametrize(
    ("roles", "role"),
    [
        ([f"{VOCABULARY}institution/person#Instructor", LEARNER], "learner"),
        ([f"{VOCABULARY}system/person#Administrator"], None),
        ([f"{VOCABULARY}institution/person#Instructor"], None),
        ([f"{VOCABULARY}institution/person#Student"], "learner"),
        ([f"{VOCABULARY}institution/person#Student", f"{VOCABULARY}membership#Mentor"], None),
        ([f"{VOCABULARY}membership/Learner#Instructor"], "learner"),
        ([f"{VOCABULARY}membership/Instructor#TeachingAssistant"], "teacher"),
        ([LEARNER, INSTRUCTOR], "teacher"),
        (["Learner"], "learner"),
        (["https://other.example/membership#Instructor"], None),
        (INSTRUCTOR, None),
    ],
)
def test_only_roles_in_the_course_count(roles, role):
    assert Launch("moodle", None, {f"{CLAIM}roles": roles}).role == role
