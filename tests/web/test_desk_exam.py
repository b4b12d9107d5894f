import re
import shutil

import pytest

from tests.support.exams import EXAM, SPARE_1, Exam
from tests.support.semester import ERIKA, MAX
from tests.support.web import Form, client_for, signed_in, text_of
from tvex import classroom


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exam")
    with pytest.MonkeyPatch.context() as monkeypatch:
        exam = Exam(folder, monkeypatch)
        exam.start()
        exam.write(MAX)
        exam.write(SPARE_1)
    return folder


@pytest.fixture
def exam(written, tmp_path, monkeypatch):
    return Exam(shutil.copytree(written, tmp_path / "exam"), monkeypatch)


@pytest.fixture
def tutor(exam):
    with client_for(exam.folder) as client:
        yield signed_in(client)


def spare_page(tutor):
    return tutor.get(re.search(r'href="(/tutor/spare[^"]*)"', tutor.get("/tutor").text)[1])


def test_a_spare_is_assigned_graded_and_taken_back(tutor, exam):
    page = spare_page(tutor)
    assert f'<button name="student" value="{ERIKA}"' in page.text
    for source in re.findall(r'<img [^>]*src="([^"]*)"', text_of(page)):
        assert tutor.get(source).headers["content-type"] == "image/jpeg"
    [spare] = classroom.written_spares(exam.room)
    assert 'id="entry"' in tutor.get(f"/tutor/files/{spare.files[0].id}").text
    form = Form(page, 'id="assign"')
    assert form.send(tutor, {"student": "nobody"}).status_code == 422
    assigned = form.send(tutor, {"student": ERIKA})
    assert form.send(tutor, {"student": MAX}).status_code == 409
    assert exam.exam_result(ERIKA).points == 4
    assert spare.issue.code in tutor.get(f"/tutor/result?sheet={EXAM}&student={ERIKA}").text
    overview = tutor.get("/tutor/overview").text
    assert (overview.count('yes">1,0<'), overview.count(">absent<")) == (2, 3)
    Form(assigned, 'id="unassign"').send(tutor, {"back": ""})
    assert exam.exam_result(ERIKA).points == 0


def test_a_second_written_copy_is_displaced_only_after_a_question(tutor, exam):
    asked = Form(spare_page(tutor), 'id="assign"').send(tutor, {"student": MAX})
    assert asked.status_code == 409
    token = re.search(r'name="accept" value="(\w+)"', asked.text)[1]
    Form(asked, 'id="assign"').send(tutor, {"accept": token})
    displaced = spare_page(tutor)
    assert "It was printed for" in displaced.text
    Form(displaced, 'id="dismiss"').send(tutor, {"comment": "begun anew"})
    assert classroom.queue(exam.room).is_empty
