"""What students see after a release, and their queries of marks."""

import re
import shutil
from datetime import timedelta
from pathlib import Path

import pytest

from tests.support.axe import serious_findings
from tests.support.online import OnlineClass
from tests.support.read_pages import hand_in_read
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO, january, run_sql
from tests.support.web import MARKUP, TOKEN, Form, client_for, press, serving, signed_in, text_of
from tvex import classroom
from tvex.classroom import ConflictError, granting
from tvex.classroom.online import queries
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.progress import read_progress
from tvex.classroom.online.publishing import open_sheet, release, withhold
from tvex.classroom.online.queries import WHOLE_SHEET, QueryError
from tvex.errors import InputError

DC = ("2.4", "DC")
SECOND = '\n[sheets.b]\ntitle = "Zweites"\nexercises = ["2.4"]\n'
# Otto has no copy of it.
TEAMS = f"""Matrikelnummer;Vorname;Nachname;Gruppe;Team
{ERIKA};Erika;Mustermann;A;
{MAX};Max;Mustermann;A;
{LIESCHEN};Lieschen;Müller;A;1
{JANE};Jane;Doe;B;1
"""


class ReturnedClass(OnlineClass):
    def start_from_the_open_sheet(self):
        """Sheet 2 is released: Erika has DC wrong, Max all right but for his essay, which is open.

        On sheet b, which is open, Erika and the team of Lieschen and Jane have full points.
        """
        self.set_deadline(january(15))
        self.add(SECOND)
        Path("teams.csv").write_text(TEAMS, "utf-8")
        run = self.tvex("generate", "--sheet=b", "--engine=typst", "--roster=teams.csv")
        assert run.status == 0, run.err
        self.hand_in("erika.txt", self.text(ERIKA, self.numbers(ERIKA) | {"2-4_DC": "0,001"}))
        self.hand_in("max.txt", self.text(MAX, self.numbers(MAX) | {"why_reason": "Darum"}))
        for student in (ERIKA, JANE):
            fields = Path(f"build/sheet-b/keys/{student}.json").read_text("utf-8")
            lines = [f"{n} = {text}" for n, text in re.findall(r'"(2-4_\w+)": "(.*?)"', fields)]
            code = classroom.issue_of(self.room, "b", student).code
            self.hand_in(f"b-{student}.txt", "\n".join([*lines, f"tvex_ticket = {code}"]).encode())
        assert not self.grade()["problems"]
        open_sheet(self.room, "b", author="test")
        release(self.room, "2", author="test")

    def add(self, settings):
        Path("course.toml").write_text(Path("course.toml").read_text() + settings)

    def numbers(self, student):
        return {name: text for name, text in self.key(student).items() if name.startswith("2-")}

    def progress(self, student):
        room, roll = self.room, self.roll()
        with room.book.reading() as ledger:
            own = roll.students[student], roll.assignments[student]
            return read_progress(room, ledger, *own, server_time())

    def ask(self, student, place=DC, words="Why?", sheet="2"):
        own = self.roll().assignments[student][sheet]
        return queries.ask(self.room, own, place, words, server_time())

    def open_queries(self, sheet=None, group=None):
        return classroom.queue(self.room, sheet, group=group).queries

    def reply(self, found, words="No.", points=None):
        queries.reply(self.room, found.query, words, points, version=found.version, author="kim")


@pytest.fixture(scope="session")
def returned_once(opened_online, tmp_path_factory):
    folder = shutil.copytree(opened_online, tmp_path_factory.mktemp("returned") / "course")
    with pytest.MonkeyPatch.context() as monkeypatch:
        ReturnedClass(folder, monkeypatch).start_from_the_open_sheet()
    return folder


@pytest.fixture
def course(returned_once, tmp_path, monkeypatch):
    return ReturnedClass(shutil.copytree(returned_once, tmp_path / "course"), monkeypatch)


def shown(client, path):
    response = client.get(path, params={"lang": "en"})
    assert response.status_code == 200
    return text_of(response)


def figures(standing):
    names = ("points", "open_points", "max_points", "admitted", "bonus")
    return [getattr(standing, name) for name in names]


def test_no_page_depends_on_the_marks_of_a_sheet_that_is_not_released(course):
    client, paths = client_for(course.folder), [course.path(ERIKA, None), course.path(ERIKA)]
    before = [shown(client, path) for path in paths]
    assert "Not counted yet: Zweites" in before[0]
    granting.set_points(course.room, ERIKA, "b", 0, comment="copied", author="kim")
    assert [shown(client, path) for path in paths] == before
    release(course.room, "b", author="kim")
    assert shown(client, paths[0]) != before[0]


def test_with_all_sheets_released_the_standing_is_the_reports(course):
    release(course.room, "b", author="kim")
    granting.excuse(course.room, LIESCHEN, "2", author="kim")
    granting.carry_over(course.room, JANE, 1, author="kim")
    granting.set_points(course.room, OTTO, "2", 3, author="kim")
    for more in ("", "counts = false\n"):
        course.add(more)
        for student in (ERIKA, MAX, LIESCHEN, JANE, OTTO):
            assert figures(course.progress(student).standing) == figures(course.standing(student))
        assert course.progress(OTTO).missed == ([] if more else ["b"])


def test_an_extension_keeps_a_released_sheet_out_of_the_standing(course):
    granting.extend(course.room, ERIKA, "2", "2999-01-01", author="kim")
    progress = course.progress(ERIKA)
    assert (progress.standing.max_points, progress.to_come) == (0, ["2", "b"])
    with pytest.raises(QueryError, match="only once they are released"):
        course.ask(ERIKA)


def test_the_page_has_the_feedback_and_offers_what_lost_points(course):
    hand_in_read(course.room, "2", JANE, course.numbers(JANE), {})
    granting.excuse(course.room, OTTO, "2", author="kim")
    client = client_for(course.folder)
    erika, jane, otto = (shown(client, course.path(each)) for each in (ERIKA, JANE, OTTO))

    def offered(page):
        return {*re.findall(r'href="/practice/([^?]+)', page)}

    result = course.result(ERIKA)
    assert f"Ergebnis: {result.points:g} von {result.max_points:g} Punkten" in erika
    assert "0,001" in erika
    assert "your points are enough so far" in erika
    assert offered(erika) == {"2.4", "why"}
    assert 'alt="Ihre Handschrift"' in jane
    assert "keine Abgabe vor" in otto
    assert "entschuldigt" in otto
    assert all("Um Fehler zu finden." in page for page in (erika, jane, otto))
    assert offered(shown(client, course.path(MAX))) == set()


def test_saves_are_marked_before_they_are_shown_or_else_said_to_be_under_way(course, monkeypatch):
    course.save(OTTO, course.numbers(OTTO), january(10))
    client = client_for(course.folder)
    assert "being marked" in shown(client, course.path(OTTO, None))
    with monkeypatch.context() as patch:
        patch.setattr("tvex.web.homework.results.collect_due", lambda *_, **__: 0)
        page = shown(client, course.path(OTTO))
    assert "Your answers are being marked" in page
    assert not re.search(r"\b0 (of|von) ", page)
    page = shown(client, course.path(OTTO))
    assert f"Ergebnis: {course.result(MAX).points:g} von" in page
    assert "/receipt" in page


def test_a_server_that_is_older_than_an_edit_marks_nothing_and_says_what_is_old(course, caplog):
    client = client_for(course.folder)
    assert "has been changed" not in shown(client, course.path(JANE))
    course.save(OTTO, course.numbers(OTTO), january(10))
    course.add('[exercises."2.4"]\npoints = 1\n')
    assert "Your answers are being marked" in shown(client, course.path(OTTO))
    course.tvex("history")
    assert (course.result(OTTO).max_points, course.result(MAX).max_points) == (11, 14)
    assert "may still be the earlier version" in shown(client, course.path(OTTO))
    assert "start it again" in caplog.text
    assert "has been changed" not in shown(client_for(course.folder), course.path(OTTO))


def test_marks_of_other_questions_are_said_to_await_the_lecturer(course, caplog):
    run_sql("""UPDATE files SET marking = replace(marking, '"reason"', '"cause"')""")
    page = shown(client_for(course.folder), course.path(MAX))
    assert "were changed afterwards" in page and "Um Fehler zu finden" not in page
    assert "run `tvex regrade`" in caplog.text


def test_work_after_seeing_the_solutions_goes_to_a_person(course):
    shown(client_for(course.folder), course.path(OTTO))
    withhold(course.room, "2", author="kim")
    course.set_deadline(server_time() + timedelta(days=1))
    course.hand_in("otto.txt", course.text(OTTO, course.numbers(OTTO)), server_time())
    course.grade()
    assert "after the solutions" in course.result(OTTO).question
    assert course.result(OTTO).points == 0


def test_queries_are_bounded(course, monkeypatch):
    for place, words, cause in [
        (DC, " \n", "write what"),
        (DC, "x" * 1001, "1000 characters"),
        (("2.4", "nothing"), "Why?", "no mark now"),
    ]:
        with pytest.raises(QueryError, match=cause):
            course.ask(ERIKA, place, words)
    with pytest.raises(QueryError, match="no mark now"):
        course.ask(OTTO)
    for words in ("Why?", "Why not?"):
        assert course.ask(ERIKA, DC, words) == course.ask(ERIKA, DC, words)
        with pytest.raises(QueryError, match="open already"):
            course.ask(ERIKA, DC, "Hello?")
        course.reply(*course.open_queries())
    with pytest.raises(QueryError, match="2 times"):
        course.ask(ERIKA, DC, "But why?")
    monkeypatch.setattr(queries, "MOST_OPEN", 1)
    course.ask(ERIKA, WHOLE_SHEET)
    with pytest.raises(QueryError, match="on this sheet are open"):
        course.ask(ERIKA, ("why", "reason"))


def test_a_query_takes_no_points_and_outlives_its_file(course):
    before = figures(course.standing(ERIKA))
    course.ask(ERIKA)
    assert figures(course.standing(ERIKA)) == before
    (stale,) = course.open_queries()
    course.hand_in("again.txt", course.text(ERIKA, course.numbers(ERIKA)), january(11))
    course.grade()
    with pytest.raises(ConflictError):
        course.reply(stale, points=0)
    (found,) = course.open_queries()
    assert (found.has_changed, found.query.seen.typed) == (True, "0,001")
    version = course.result(ERIKA).version
    classroom.choose(course.room, "2", ERIKA, None, version=version, author="kim")
    (found,) = course.open_queries()
    page = shown_at_desk(course, f"/tutor/query?sheet=2&student={ERIKA}&number=1&lang=en")
    assert "No file with this answer counts now" in page
    with pytest.raises(InputError, match="no marked answer"):
        course.reply(found, points=1)
    course.reply(found)
    assert not course.open_queries()


def shown_at_desk(course, path):
    return text_of(signed_in(client_for(course.folder)).get(path))


def test_a_team_shares_its_queries_in_the_groups_of_all_members(course):
    release(course.room, "b", author="kim")
    course.ask(LIESCHEN, words="Secret words", sheet="b")
    course.ask(OTTO, WHOLE_SHEET)
    with pytest.raises(QueryError, match="open already"):
        course.ask(JANE, sheet="b")
    filters = [(None, None), ("2", None), ("b", None), (None, "A"), (None, "B")]
    assert [len(course.open_queries(*each)) for each in filters] == [2, 1, 1, 1, 1]
    assert OTTO in classroom.queue(course.room, group="A").outside[0]
    assert len(course.progress(JANE).queries["b"]) == 1
    assert not course.progress(ERIKA).queries["b"]
    assert "Secret" not in repr(classroom.history(course.room, "b", JANE))
    granting.drop(course.room, LIESCHEN, author="kim")
    course.reply(*course.open_queries("b"), points=0)
    result = classroom.result_of(course.room, "b", JANE)
    assert result.points < result.max_points


def test_a_second_tutor_does_not_overwrite_a_reply_unseen(course):
    course.ask(ERIKA)
    tutor = signed_in(client_for(course.folder))
    form = Form(tutor.get(f"/tutor/query?sheet=2&student={ERIKA}&number=1&lang=en"), 'id="reply"')
    for changes in ({"comment": " "}, {"points": "many"}, {"points": "99"}):
        assert form.send(tutor, {"comment": "Fine."} | changes).status_code == 422
    course.reply(*course.open_queries(), "It is wrong.")
    points, refused = course.result(ERIKA).points, form.send(tutor, {"comment": "Ok", "points": 1})
    assert refused.status_code == 409
    assert "It is wrong." in refused.text
    assert course.result(ERIKA).points == points
    assert Form(refused, 'id="reply"').send(tutor).status_code == 200
    assert course.result(ERIKA).points == points + 1


def test_review_shows_queries_and_takes_replies(course):
    course.ask(ERIKA, words="Rounded \x1b[2J only")
    course.ask(OTTO, WHOLE_SHEET, "I sent a mail")
    listed = course.tvex("review", "--list", "--lang=en").out
    assert f"query/2/{ERIKA}/1" in listed
    assert "2 queries" in listed
    points = course.result(ERIKA).points
    run = course.tvex("review", "--lang=en", typing=["", "1", "1 Half of it.", "k None came."])
    for text in ("| Rounded", "| 0,001", "Key: ", "write a reply", "| I sent a mail"):
        assert text in run.out
    assert "\x1b" not in run.out
    assert (course.result(ERIKA).points, course.open_queries()) == (points + 1, [])
    history = course.tvex("history").out
    assert "the sheet was queried: I sent a mail" in history
    assert "the query of 2.4 DC was answered: Half of it." in history
    again = course.tvex("review", f"--case=query/2/{OTTO}/1", "--lang=de")
    assert "None came." in again.out


def test_a_refused_query_keeps_its_words_and_one_before_release_is_refused(course):
    client, sent = client_for(course.folder), {"exercise": "2.4", "answer": "DC", "words": "Hm"}
    assert client.post(course.path(ERIKA, "b") + "/queries", data=sent).status_code == 409
    refused = client.post(course.path(OTTO) + "/queries", data=sent | {"words": MARKUP})
    assert refused.status_code == 422
    assert MARKUP in text_of(refused)
    assert MARKUP not in refused.text
    assert not course.open_queries()


def test_a_query_goes_to_the_desk_and_its_reply_comes_back(course, open_page):
    release(course.room, "b", author="kim")
    with serving(course.folder) as url:
        page = open_page(url + course.path(ERIKA, None), width=360)
        assert not serious_findings(page)
        page.click("[data-sheet=b] h2 a")
        page.click("details:has([data-exercise='2.4']) summary")
        page.check("[name=answer][value=DC]")
        page.fill("form[data-exercise='2.4'] textarea", MARKUP)
        assert not serious_findings(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        page.click("form[data-exercise='2.4'] button")
        page.wait_for_selector("#queries .verdict.open")

        desk = open_page(f"{url}/tutor?token={TOKEN}")
        assert desk.inner_text("#open-count") == "2"
        press(desk, "r")
        assert MARKUP in desk.inner_text("#reply")
        assert not serious_findings(desk)
        desk.keyboard.type("Stimmt.")
        desk.keyboard.press("Tab")
        desk.keyboard.type("1")
        press(desk, "Enter")

        page.reload()
        said = page.inner_text("#queries")
        assert all(text in said for text in (MARKUP, "beantwortet", "Stimmt.", "danach: 1"))


def test_report_and_release_count_the_open_queries(course):
    release(course.room, "b", author="kim")
    own = course.roll().assignments[ERIKA]["b"]
    queries.ask(course.room, own, ("2.4", "DC"), "Warum?", server_time())
    assert "queries that wait for a reply in `tvex review`: 1." in course.tvex("report").err
    assert "Queries that wait for a reply: 1." in course.tvex("release", "--sheet", "b").out
