"""The desk's pages for a student, a group, a sheet and the term."""

import base64
import io
import re
import zipfile
from dataclasses import replace

from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO
from tests.support.web import MARKUP, Form, download_from, outcome_of, text_of, work_in_this_process
from tvex import classroom


def page_of(tutor, student):
    return tutor.get("/tutor/student", params={"student": student})


def grant(tutor, student, kind, **typed):
    return Form(page_of(tutor, student), f"grant-{kind}").send(tutor, typed)


def test_each_exception_is_granted_by_name_and_taken_back(tutor, semester):
    Form(tutor.get("/tutor"), 'id="name"').send(tutor, {"name": "Kim"})
    before = semester.standing(OTTO)
    grant(tutor, OTTO, "points", about="2/why", points="1,5", comment=MARKUP)
    assert semester.standing(OTTO).points == 1.5
    result = tutor.get(f"/tutor/result?sheet=2&student={OTTO}")
    assert "1.5 / 2" in result.text
    assert MARKUP not in result.text
    assert f'student={OTTO}">1.5</a>' in tutor.get("/tutor/overview").text
    assert "2020-01-22 23:59" in grant(tutor, OTTO, "extended", about="2", until="22.1.2020").text
    grant(tutor, OTTO, "excused", about="2")
    assert f'student={OTTO}">excused</a>' in tutor.get("/tutor/overview").text
    grant(tutor, OTTO, "admitted", bonus="1")
    after = semester.standing(OTTO)
    assert (after.max_points, after.admitted, after.bonus) == (0, "yes", (1, 1))
    page = grant(tutor, OTTO, "dropped")
    assert MARKUP not in page.text
    assert OTTO not in tutor.get("/tutor/overview").text
    assert OTTO in tutor.get("/tutor/people").text.partition("<h2>Dropped")[2]
    page = tutor.get("/tutor/people?search=otto")
    for kind in ("dropped", "admitted", "excused-2", "extended-2", "points-2/why"):
        page = Form(page, f"back-{kind}").send(tutor)
    assert semester.standing(OTTO) == before
    assert [event.author for event in classroom.history(semester.room)] == ["Kim"] * 10


def test_a_refused_exception_keeps_the_typing_and_changes_nothing(tutor, semester):
    for kind, typed, said in [
        ("extended", {"about": "2", "until": "31.2.2020"}, "'31.2.2020' is no date"),
        ("points", {"about": "2/why", "points": "3"}, "between 0 and 2"),
        ("excused", {"about": "9"}, "Sheet 9 was not issued"),
    ]:
        page = grant(tutor, MAX, kind, comment="my reason", **typed)
        assert (page.status_code, said in text_of(page)) == (422, True)
        assert Form(page, f"grant-{kind}").fields["comment"] == ["my reason"]
    assert "ID 77" in page_of(tutor, "77").text
    assert not classroom.history(semester.room)


def test_set_points_replace_neither_a_colleagues_nor_get_a_decision(tutor, semester):
    form = Form(page_of(tutor, MAX), "grant-points")
    decision = Form(tutor.get("/tutor/queue/1"), "decision")
    form.send(tutor, {"about": "2", "points": "3"})
    assert form.send(tutor, {"about": "2", "points": "4"}).status_code == 409
    assert decision.send(tutor, {"points": "1"}).status_code in (409, 422)
    assert semester.result(MAX).points == 3
    assert "/tutor/answers" not in tutor.get(f"/tutor/result?sheet=2&student={MAX}").text
    page = tutor.get(f"/tutor/answers?a={semester.result(MAX).shown.id}/why/reason")
    assert "nothing to decide" in page.text
    assert 'name="points"' not in page.text


def test_someone_new_is_admitted_from_an_earlier_year(tutor, semester):
    form = Form(tutor.get("/tutor/people"), "newcomer")
    assert form.send(tutor, {"id": ERIKA, "name": "Ada Alt"}).status_code == 422
    assert "Ada Alt" in form.send(tutor, {"id": " 42 ", "name": "Ada Alt"}).text
    assert semester.standing("42").admitted == "yes"


def test_a_group_holds_from_case_to_case_until_it_is_changed(tutor, semester):
    room, groups = semester.room, {ERIKA: "Mo; Zoë", LIESCHEN: "Mo", MAX: "Di", JANE: "Di"}
    students = [replace(each, group=groups.get(key, "")) for key, each in room.students().items()]
    with room.book.writing() as ledger:
        ledger.save_students(students)
    assert "from nobody known" in tutor.get("/tutor?group=mo").text
    refused = tutor.get("/tutor?group=Fr")
    assert (refused.status_code, "no group 'Fr'" in text_of(refused)) == (400, True)
    page = tutor.get("/tutor/queue/1")
    for _ in range(2):
        assert MAX not in page.text
        page = Form(page, "decision").send(tutor, {"points": "1"})
    assert "Nothing is open in this group" in page.text
    assert [cases[0].student.id for cases in classroom.queue(room).groups] == [MAX]
    tutor.get("/tutor?group=Zoë")
    assert f'data-student="{LIESCHEN}"' not in tutor.get("/tutor/overview").text
    tutor.get("/tutor/overview?group=")
    assert MAX in tutor.get("/tutor/queue/1").text


def test_the_points_follow_a_rule_from_the_desk_or_from_the_file(tutor, semester):
    def most():
        return float(re.search(r"of ([\d.]+) points", page_of(tutor, MAX).text)[1])

    before, form = most(), Form(tutor.get("/tutor/sheet?sheet=2"), "rule-why")
    page = form.send(tutor, {"rule": "void"})
    assert form.send(tutor, {"rule": "full_marks"}).status_code == 409
    assert most() == semester.result(MAX).max_points == before - 2
    assert ">void<" in tutor.get(f"/tutor/result?sheet=2&student={MAX}").text
    Form(page, "rule-why").send(tutor, {"rule": ""})
    assert most() == before
    semester.configure('void = ["why"]')
    assert most() == before - 2
    semester.configure("void = [")
    assert "course.toml" in page_of(tutor, MAX).text


def test_a_student_is_exported_and_erased_only_by_their_id(tutor, semester):
    exported = Form(page_of(tutor, ERIKA), 'id="export"').send(tutor)
    with zipfile.ZipFile(io.BytesIO(download_from(tutor, exported).content)) as archive:
        assert b"Erika" in archive.read("data.json")
    form = Form(tutor.get(f"/tutor/student/erase?student={ERIKA}"), 'id="erase"')
    assert form.send(tutor, {"id": MAX}).status_code == 422
    assert {ERIKA, MAX} <= set(semester.room.students())
    assert "is erased" in form.send(tutor, {"id": ERIKA}).text
    assert b"Erika" not in semester.room.book.path.read_bytes()
    assert download_from(tutor, exported).status_code == 404


def test_files_for_a_platform_are_served_while_their_points_hold(tutor, semester, monkeypatch):
    work_in_this_process(monkeypatch)
    for student in (ERIKA, LIESCHEN):
        classroom.drop(semester.room, student, author="kim")
    classroom.set_points(semester.room, MAX, "2", 0, author="kim")
    table = (
        "Identifier,Full name,Email address,Grade,Maximum Grade\n"
        "Participant 7,Max Mustermann,max.mustermann@example.org,,10.00\n"
    )
    upload = {"upload": f"Übung: 2.csv:{base64.b64encode(table.encode()).decode()}"}
    page = tutor.get("/tutor/sheet?sheet=2")
    assert Form(page, 'id="worksheet"').send(tutor).status_code == 422
    filled = Form(page, 'id="worksheet"').send(tutor, upload)
    assert ",0.00,10.00" in download_from(tutor, filled).text
    packed = outcome_of(tutor, Form(page, 'id="zip"').send(tutor, upload | {"platform": "moodle"}))
    [name] = zipfile.ZipFile(io.BytesIO(download_from(tutor, packed).content)).namelist()
    assert re.fullmatch(rf"Max Mustermann_7_.*{MAX}\.pdf", name)
    classroom.set_points(semester.room, MAX, "2", 1, author="kim")
    assert {download_from(tutor, each).status_code for each in (filled, packed)} == {409}


def test_a_new_term_is_started_once_and_taken_back(tutor, semester):
    before, old_form = semester.standing(MAX), Form(page_of(tutor, MAX), "grant-dropped")
    form = Form(tutor.get("/tutor/term?new=SS 2020"), 'id="switch"')
    page = form.send(tutor)
    assert not semester.room.students()
    assert {each.send(tutor).status_code for each in (form, old_form)} <= {400, 409, 422}
    assert MAX not in tutor.get("/tutor/overview").text
    back = tutor.get(re.search(r'href="(/tutor/term\?restore=[^"]+)"', page.text)[1])
    Form(back, 'id="switch"').send(tutor)
    assert semester.standing(MAX) == before
    assert before.pseudonym in page_of(tutor, MAX).text
