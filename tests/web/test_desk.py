from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.filling import fill
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO, WHY, january, scan
from tests.support.web import MARKUP, Form, client_for, signed_in, text_of
from tvex import classroom
from tvex.intake.filled_pdf import page_png


def decision(tutor, place=1):
    return Form(tutor.get(f"/tutor/queue/{place}"), "decision")


def waiting(semester, name):
    files = classroom.waiting_files(semester.room)
    return next(f"/tutor/files/{file.id}" for file in files if file.arrival.name.endswith(name))


def test_without_a_gradebook_the_desk_says_so_and_makes_none(tmp_path):
    tutor = signed_in(client_for(tmp_path))
    assert "no gradebook here yet" in tutor.get("/tutor").text
    assert tutor.get("/tutor/overview").status_code == 404
    assert tutor.get("/practice/2.4").status_code == 200
    assert not list(tmp_path.iterdir())


def test_an_answer_can_be_left_out_of_its_group(tutor, semester):
    form = decision(tutor)
    following = form.send(tutor, {"ref": form.fields["ref"][0], "points": "2"})
    assert [semester.result(s).open_points for s in (ERIKA, MAX)] == [0, 2]
    assert Form(following, "decision").fields["ref"] == form.fields["ref"][1:]


@pytest.mark.parametrize("points", ["", "viel", "2,5", "-1", "nan"])
def test_bad_points_store_nothing_and_keep_the_comment(tutor, semester, points):
    form = decision(tutor)
    page = form.send(tutor, {"points": points, "comment": "Knapp"})
    assert page.status_code == 422
    assert Form(page, "decision").fields == form.fields | {"points": [points], "comment": ["Knapp"]}
    assert not classroom.history(semester.room)


def test_of_tutors_who_decide_at_once_one_wins_and_the_others_are_told(tutor, semester):
    form, tries = decision(tutor), [0, 0.5, 1, 1.5, 2]
    with ThreadPoolExecutor(len(tries)) as pool:
        statuses = [*pool.map(lambda n: form.send(tutor, {"points": n}).status_code, tries)]
    assert sorted(statuses) == [200, 409, 409, 409, 409]
    won = tries[statuses.index(200)]
    assert semester.result(ERIKA).points == semester.result(MAX).points == 12 + won


def test_a_link_stays_with_its_case_and_tells_of_a_decision(tutor, semester):
    first, second = (str(tutor.get(f"/tutor/queue/{place}").url) for place in (1, 2))
    assert "decided" not in tutor.get(first).text
    Form(tutor.get(first), "decision").send(tutor, {"points": "2"})
    assert Form(tutor.get(second), "decision").fields["shown"] == decision(tutor).fields["shown"]
    assert "Lieschen" in tutor.get(second).text
    again = tutor.get(first)
    assert "already been decided" in again.text
    assert Form(again, "decision").send(tutor, {"points": "0"}).status_code == 422
    assert semester.result(ERIKA).points == 14


def test_without_a_script_a_restart_shows_what_was_typed(tutor, semester):
    form, restarted = decision(tutor), client_for(semester.folder, token="another")
    restarted.cookies, restarted.headers = tutor.cookies, tutor.headers
    page = form.send(restarted, {"points": "1", "comment": MARKUP})
    assert page.status_code == 403
    assert "Nothing was stored" in page.text
    assert MARKUP in text_of(page)
    assert MARKUP not in page.text


def test_a_typed_name_assigns_a_file_at_once(tutor, semester):
    form = Form(tutor.get(waiting(semester, "scan.pdf")), "assign")
    several = form.send(tutor, {"student": "mustermann"})
    assert several.status_code == 422
    assert Form(several, "assign").fields["student"] == ["mustermann"]
    assert "entry" in form.send(tutor, {"student": "Mueller, lieschen"}).text
    assert [file.arrival.name for file in semester.result(LIESCHEN).waiting] == ["inbox/scan.pdf"]
    assert form.send(tutor, {"student": OTTO}).status_code == 409


def test_a_marked_file_moves_only_with_its_answers(tutor, semester):
    path = f"/tutor/files/{semester.result(ERIKA).shown.id}"
    page = Form(tutor.get(path), "assign").send(tutor, {"student": OTTO})
    assert "still belongs to" in page.text
    assert semester.result(ERIKA).shown
    Form(page, "entry").send(tutor)
    assert semester.result(OTTO).shown
    assert not semester.result(ERIKA).shown


def test_any_mark_can_be_overruled_and_given_back(tutor, semester):
    path = "/tutor/answers?a=1/2.4/DC"
    Form(tutor.get(path), "decision").send(tutor, {"points": "0"})
    assert semester.result(ERIKA).points == 10
    Form(tutor.get(path), "decision").send(tutor, {"automatic": ""})
    assert semester.result(ERIKA).points == 12


def test_a_model_answer_quotes_the_students_givens(semester):
    (semester.folder / "exercises" / "why.py").write_text(
        WHY.replace("zu finden.", "in {n} Tests.")
    )
    (entry,) = classroom.issue_of(semester.room, "2", ERIKA).record["exercises"][2:]
    page = signed_in(client_for(semester.folder)).get("/tutor/queue/1").text
    key = page.partition('class="key"')[2].partition("</div>")[0]
    assert f"<mn>{entry['given']['n']}</mn>" in key


def test_a_print_comes_filled_in_for_confirming(tutor, semester):
    form = Form(tutor.get(waiting(semester, "print.pdf")), "entry")
    assert form.fields["2-4_DC"] == [semester.key(JANE)["2-4_DC"]]
    assert "2 of 14 points" in form.send(tutor).text
    assert semester.result(JANE).points == 2


def test_a_scan_is_assigned_by_its_code_and_gets_no_zero_by_a_slip(tutor, semester):
    path, code = waiting(semester, "scan.pdf"), classroom.issue_of(semester.room, "2", OTTO).code
    assert tutor.get(path, params={"student": "nobody"}).status_code == 422
    form = Form(tutor.get(path, params={"student": code.lower()}), "entry")
    assert form.send(tutor).status_code == 422
    assert not semester.result(OTTO).submissions
    form.send(tutor, {"blank": "on"})
    assert semester.result(OTTO).shown.is_blank


def test_typed_results_survive_a_conflict(tutor, semester):
    form = Form(tutor.get(waiting(semester, "scan.pdf"), params={"student": OTTO}), "entry")
    form.send(tutor, {"2-4_DC": "0,1"})
    form = Form(form.send(tutor), "entry")  # Another error in between must not hide it.
    page = form.send(tutor, {"2-4_DC": "0,2", "why_reason": "a\r\nb"})
    assert page.status_code == 409
    assert semester.result(OTTO).shown.marks[0].typed == "0,1"
    Form(page, "entry").send(tutor)
    marks = semester.result(OTTO).shown.marks
    assert (marks[0].typed, marks[-1].typed) == ("0,2", "a\nb")


def test_confirming_keeps_answers_that_fit_no_box(tutor, semester):
    (semester.folder / "course.toml").write_text('[sheets.1]\nexercises = ["1.1"]')
    (semester.folder / "one.csv").write_text(f"Matrikelnummer\n{OTTO}\n")
    semester.tvex("generate", "--sheet=1", "--engine=typst", "--roster=one.csv")
    issue = classroom.issue_of(semester.room, "1", OTTO)
    sheet = semester.room.restore(issue)
    spelled = {s.name: s.kind.spell(s.variant.key.values[s.answer.name], "de") for s in sheet.slots}
    fields = {
        name: text if isinstance(text, str) else "; ".join(text) for name, text in spelled.items()
    }
    file = int(waiting(semester, "scan.pdf").rpartition("/")[2])
    classroom.enter(semester.room, file, issue, fields, version=1, author="kim")
    tutor = signed_in(client_for(semester.folder))
    Form(tutor.get(f"/tutor/files/{file}"), "entry").send(tutor)
    assert classroom.result_of(semester.room, "1", OTTO).points == sheet.max_points


def test_a_photo_is_shown_and_can_be_set_aside_and_taken_back(tutor, semester):
    photo = page_png(scan(), 0, 10)
    semester.hand_in("photo.png", photo)
    semester.grade()
    path = waiting(semester, "photo.png")
    assert tutor.get(f"{path}/pages/1").content == photo
    page = Form(tutor.get(path), "dismiss").send(tutor, {"comment": "a cat"})
    assert "Dismissed by tutor: a cat" in page.text
    assert "photo.png" not in tutor.get("/tutor").text
    listed = tutor.get("/tutor/set-aside")
    assert f'href="{path}"' in listed.text
    Form(listed, "take-back").send(tutor)
    assert "photo.png" in tutor.get("/tutor").text
    assert "photo.png" not in tutor.get("/tutor/set-aside").text


def test_a_tutor_lets_a_late_file_count(tutor, semester):
    semester.mail("late", semester.pdf(OTTO), ERIKA, january(20))
    semester.grade()
    assert "after the deadline" in tutor.get("/tutor").text
    form = Form(tutor.get(f"/tutor/result?sheet=2&student={OTTO}"), "/tutor/result")
    form.send(tutor, {"file": semester.result(OTTO).shown.id})
    assert form.send(tutor, {"file": "none"}).status_code == 409
    assert semester.result(OTTO).points == 12


def test_the_overview_shows_the_evidence_of_copying(tutor, semester):
    assert "Copy flags" not in tutor.get("/tutor/overview").text
    # Variants are random, and by rare chance one is too like Otto's own to tell.
    for day, source in enumerate((ERIKA, MAX, LIESCHEN), 1):
        copy = fill(semester.blank(OTTO), semester.key(source))
        semester.hand_in(f"copy-{day}.pdf", copy, january(day))
        semester.grade()
        if flags := classroom.copy_flags(semester.room, [semester.result(OTTO)]):
            break
    page = text_of(tutor.get("/tutor/overview"))
    assert "right for those of" in page
    assert all(evidence.typed in page for evidence in flags[0].evidence)


@pytest.mark.parametrize(
    "path",
    [
        "queue/x",
        "queue/1?sheet=%00&done=x",
        "answers",
        "answers?a=99/why/reason",
        "files/" + "9" * 30,
        "files/1/pages/0",
        "result?sheet=2&student=nobody",
        "look?sheet=9&student=nobody",
        f"flag?sheet=2&student={ERIKA}&source={MAX}",
        "files/1/findings/-1",
        "files/1?sheet=9",
        "answers?a=1/why/reason&then=queue&sheet=9",
    ],
)
def test_a_bad_address_gets_a_page_that_leads_back(handed_in, path):
    response = signed_in(client_for(handed_in)).get(f"/tutor/{path}")
    assert response.status_code < 500
    assert 'href="/tutor"' in response.text
