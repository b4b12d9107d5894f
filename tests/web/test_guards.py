import re

import pytest

from tests.support.semester import ERIKA
from tests.support.web import ORIGIN, TOKEN, Form, client_for, signed_in
from tvex import classroom
from tvex.web.guard import MOST_BODY_BYTES

PAGES = [
    "/tutor/queue/1",
    "/tutor/answers?a=1/why/reason",
    "/tutor/overview",
    f"/tutor/result?sheet=2&student={ERIKA}",
    "/tutor/set-aside",
    "/tutor/students",
    "/tutor/people",
    f"/tutor/student?student={ERIKA}",
    f"/tutor/student/erase?student={ERIKA}",
    "/tutor/mail?sheet=2",
    "/tutor/term",
    "/tutor/sheets",
    "/tutor/sheet?sheet=2",
    "/tutor/csrf",
    f"/tutor/look?sheet=2&student={ERIKA}",
    "/tutor/files/1",
    "/tutor/files/1/pages/1",
    "/tutor/files/1/original",
]
CHANGES = [
    "name",
    "answers",
    "result",
    "files/1",
    "files/1/dismiss",
    "files/1/assign",
    "files/1/take-back",
    "look",
    "flag",
    "reading",
    "reading/undo",
    "spare",
    *("people", "student", "student/export", "student/erase", "sheet", "term", "job"),
    *("mail", "mail/settle", "mail/fetch", "platform"),
]


def test_every_tutor_page_needs_the_token(visitor):
    for path in [
        "/tutor",
        "/tutor?token=wrong",
        "/tutor?token=",
        "/tutor?token=ü",
        *PAGES,
        "/tutor/flag",
        *(
            f"/tutor/{path}"
            for path in ("readings", "reading", "reading/stored", "spare", "job", "job/download")
        ),
        *(f"/tutor/{path}" for path in ("crops", "crop?a=1/2.4/DC", "scan?key=1")),
        "/tutor/files/1/findings/0",
    ]:
        response = visitor.get(path)
        assert response.status_code == 403, path
        assert "Mustermann" not in response.text
    assert {visitor.post(f"/tutor/{path}").status_code for path in CHANGES} == {403}
    signed_in(visitor)
    assert {visitor.get(path).status_code for path in PAGES} == {200}


def test_the_link_sets_a_guarded_cookie_and_leaves_no_token_behind(visitor):
    response = visitor.get(f"/tutor?token={TOKEN}", follow_redirects=False)
    cookie = response.headers["set-cookie"]
    assert (response.status_code, response.headers["location"]) == (303, "/tutor")
    assert "HttpOnly" in cookie
    assert "SameSite" in cookie
    assert TOKEN not in cookie + visitor.get("/tutor").text


@pytest.mark.parametrize(
    ("wanted", "reached"),
    [
        ("/tutor/files/1?sheet=2", "/tutor/files/1?sheet=2"),
        ("//example.org", "/tutor"),
        ("/tutor/\n", "/tutor"),
    ],
)
def test_signing_in_leads_on_to_pages_of_the_desk_only(empty_folder, wanted, reached):
    query = {"token": TOKEN, "next": wanted}
    response = client_for(empty_folder).get("/tutor", params=query, follow_redirects=False)
    assert response.headers["location"] == reached


def test_a_change_needs_the_pages_own_token_and_origin(tutor, semester):
    form = Form(tutor.get("/tutor/queue/1"), "decision")
    for origin in ("http://127.0.0.1:8001", "null", ""):
        assert form.send(tutor, {"points": "1"}, headers={"origin": origin}).status_code == 403
    assert form.send(tutor, {"points": "1", "csrf": "0" * 64}).status_code == 403
    assert {tutor.post(f"/tutor/{path}").status_code for path in CHANGES} == {403}
    assert not classroom.history(semester.room)
    assert form.send(tutor, {"points": "1"}, headers={"origin": ORIGIN}).status_code == 200


def test_practice_only_has_no_route_to_the_gradebook(semester):
    client = client_for(semester.folder, token=None)
    paths = ["/tutor", f"/tutor?token={TOKEN}", "/tutor?token=None", *PAGES]
    assert {client.get(path).status_code for path in paths} == {404}
    assert {client.post(f"/tutor/{path}").status_code for path in CHANGES} == {404}


def test_there_are_no_api_docs(visitor):
    assert {visitor.get(p).status_code for p in ("/docs", "/redoc", "/openapi.json")} == {404}


@pytest.mark.parametrize(
    ("host", "status"),
    [("localhost:1", 200), ("[::1]:8000", 200), ("localhost.example", 400), ("", 400)],
)
def test_only_loopback_names_are_answered(student, host, status):
    assert student.get("/static/site.css", headers={"host": host}).status_code == status


@pytest.mark.parametrize("path", ["/practice/2.6/1", "/nowhere"])
def test_pages_allow_only_their_own_scripts(student, path):
    response = student.get(path)
    policy = response.headers["content-security-policy"].split("; ")
    assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} <= set(policy)
    assert response.headers["x-content-type-options"] == "nosniff"
    assert not re.search(r'(?:src|href)="(?:http|//)', response.text)


def test_bodies_are_limited_whether_or_not_they_declare_a_length(student):
    body = b"2-6_K=".ljust(MOST_BODY_BYTES, b"1")
    form = {"content-type": "application/x-www-form-urlencoded"}

    def status(content):
        return student.post("/practice/2.6/1", content=content, headers=form).status_code

    assert status(body) == status(iter([body])) == 200
    assert status(body + b"1") == status(iter([body, b"1"])) == 413
    assert status(b"2-6_K=\xff") == 400
    assert student.post("/practice/2.6/1", files={"2-6_K": b"1"}).status_code == 415


def test_an_original_is_never_served_as_active_content(tutor, semester):
    drawing = b'<svg xmlns="http://www.w3.org/2000/svg"><script>1</script></svg>'
    semester.hand_in("drawing.svg", drawing)
    semester.grade()
    file = next(f.id for f in classroom.waiting_files(semester.room) if "svg" in f.arrival.name)
    download = tutor.get(f"/tutor/files/{file}/original")
    assert download.content == drawing
    assert download.headers["content-type"] == "application/octet-stream"
    assert download.headers["content-disposition"] == f'attachment; filename="file-{file}.bin"'
    assert "sandbox" in download.headers["content-security-policy"]
    assert tutor.get(f"/tutor/files/{file}/pages/1").status_code == 400
    assert "cannot be shown here" in tutor.get(f"/tutor/files/{file}").text
