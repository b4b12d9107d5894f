"""The desk with hand-ins that need more than a decision on an answer."""

import re

import pytest
from pypdf import PdfWriter

from tests.support.filling import editable, saved
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO, january
from tests.support.web import MARKUP, Form, client_for, signed_in, text_of
from tvex import classroom

FLAG = f"/tutor/flag?sheet=2&student={OTTO}&source={ERIKA}"


@pytest.fixture
def tutor(untidy):
    return signed_in(client_for(untidy.folder))


def page_of(tutor, kind, student):
    return tutor.get(f"/tutor/{kind}", params={"sheet": "2", "student": student})


def count_in(page):
    return int(re.search(r'id="open-count">(\d+)', page.text)[1])


def test_the_queue_lists_each_kind_of_work_and_counts_it(tutor):
    page = tutor.get("/tutor")
    sections = dict(re.findall(r'<h2>([^<]+) <span class="count">(\d+)', page.text))
    kinds = ["Files that wait", "To look at", "Late second files", "Copy flags", "Open answers"]
    assert list(sections) == kinds
    assert count_in(page) == sum(map(int, sections.values()))
    assert count_in(Form(page_of(tutor, "look", ERIKA), "look").send(tutor)) == count_in(page) - 1


def test_a_note_is_shown_in_its_place_accounted_for_and_opened_again(tutor, untidy):
    page = page_of(tutor, "look", ERIKA)
    assert "DC ist doch 0,35" in page.text
    assert "<bdi>0,1</bdi>" in page.text
    picture = tutor.get(re.search(r'src="([^"]+/findings/\d+)"', page.text)[1])
    assert picture.content.startswith(b"\x89PNG")
    following = Form(page, "look").send(tutor, {"comment": "Nebenrechnung"})
    assert following.url.params["student"] == JANE
    assert untidy.result(ERIKA).shown.marks[0].verdict == "wrong"
    assert "Nebenrechnung" in classroom.history(untidy.room, "2", ERIKA)[-1].text
    settled = tutor.get(re.search(r'href="([^"]+)" data-key="u"', text_of(following))[1])
    assert "Nothing is left to look at" in settled.text
    assert "DC ist doch 0,35" in Form(settled, "look").send(tutor, {"back": ""}).text
    assert untidy.result(ERIKA).shown.marks[0].verdict == "review"


def test_a_file_that_comes_during_a_look_is_not_accounted_for(tutor, untidy):
    form = Form(page_of(tutor, "look", ERIKA), "look")
    untidy.hand_in("more.txt", untidy.text(ERIKA, {"2-4_DC": "0,4"}, "oder 0,5"), january(12))
    untidy.grade()
    page = form.send(tutor, {"comment": "nichts"})
    assert page.status_code == 409
    assert Form(page, "look").fields["comment"] == ["nichts"]
    assert untidy.result(ERIKA).sights


def test_a_comment_is_shown_as_text_with_its_line(tutor):
    page = page_of(tutor, "look", JANE)
    assert "line 1" in page.text
    assert f"<mark># 2-4_DC ist doch 0,35 {MARKUP}</mark>" in text_of(page)
    assert MARKUP not in page.text


def test_a_missing_page_is_shown_with_the_answers_that_it_leaves_open(tutor, untidy):
    marked, short = untidy.result(MAX).submissions, editable(untidy.pdf(MAX))
    for each in marked:
        classroom.dismiss(untidy.room, each.id, version=each.stored.version, author="kim")
    short.remove_page(len(short.pages) - 1)
    untidy.hand_in("short.pdf", saved(short), january(12))
    untidy.grade()
    page = page_of(tutor, "look", MAX)
    assert "is missing" in page.text
    assert "why reason" in page.text.partition("The other answers")[0]
    Form(page, "look").send(tutor)
    assert not untidy.result(MAX).is_open


def test_photos_are_entered_one_after_another_and_joined(tutor, untidy):
    first, second = (file.id for file in untidy.result(LIESCHEN).waiting)
    marked = untidy.result(LIESCHEN).shown.stored
    classroom.dismiss(untidy.room, marked.id, version=marked.version, author="kim")
    key, page = untidy.key(LIESCHEN), tutor.get(f"/tutor/files/{first}")
    assert f'src="/tutor/files/{second}/pages/1"' in page.text
    page = Form(page, "entry").send(tutor, {"2-4_DC": key["2-4_DC"]})
    following = re.search(r'href="([^"]+)" data-key="s"', page.text)[1]
    assert following == f"/tutor/files/{second}"
    page = Form(tutor.get(following), "entry").send(tutor, {"2-4_Y_min": key["2-4_Y_min"]})
    assert "4 of 14 points" in page.text
    assert "joined to #" in page.text
    sources = re.findall(r'class="source" href="/tutor/files/(\d+)"', page.text)
    assert sources == [str(first), str(second)]


def test_a_part_of_a_merged_file_shows_only_its_own_pages(tutor, untidy):
    merged = PdfWriter()
    for student in (JANE, OTTO):
        for page in editable(untidy.pdf(student)).pages:
            merged.add_page(page)
    untidy.hand_in("both.pdf", saved(merged), january(12))
    untidy.grade()
    part, count = untidy.result(OTTO).shown.id, len(merged.pages)
    shown = re.findall(
        rf'src="/tutor/files/{part}/pages/(\d+)', tutor.get(f"/tutor/files/{part}").text
    )
    assert list(map(int, shown)) == list(range(count // 2 + 1, count + 1))
    assert tutor.get(f"/tutor/files/{part}/pages/1").status_code == 400


def test_an_empty_file_is_shown_with_the_students_others(tutor, untidy):
    untidy.mail("empty", b"", MAX, january(12))
    untidy.grade()
    page = tutor.get(f"/tutor/files/{untidy.result(MAX).waiting[0].id}")
    assert "No content of this file has arrived" in page.text
    assert f"{MAX}.pdf" in page.text


@pytest.mark.parametrize(("button", "is_taken"), [("Accept", True), ("Refuse", False)])
def test_a_late_second_file_is_accepted_or_refused(tutor, untidy, button, is_taken):
    page = page_of(tutor, "result", MAX)
    assert "<bdi>0,2</bdi>" in page.text
    file = re.search(rf'value="(\d+)">{button} the late file', page.text)[1]
    Form(page, "/tutor/result").send(tutor, {"file": file})
    assert (untidy.result(MAX).shown.marks[0].typed == "0,2") == is_taken
    assert "Late second files" not in tutor.get("/tutor").text


def test_a_flag_is_upheld_taken_back_and_dismissed_with_its_evidence_kept(tutor, untidy):
    def flag():
        return classroom.copy_flags(untidy.room, [untidy.result(OTTO)])[0]

    form, evidence = Form(tutor.get(FLAG), "ruling"), flag().evidence[0].typed
    assert form.send(tutor, {"ruling": "upheld-sheet"}).status_code == 422
    assert form.send(tutor, {"reason": "zugegeben"}).status_code == 422
    page = form.send(tutor, {"ruling": "upheld-sheet", "reason": "zugegeben"})
    assert "zugegeben" in page.text
    assert untidy.result(OTTO).at_most == 0
    assert "Copy flags" not in tutor.get("/tutor").text

    slower = form.send(tutor, {"ruling": "dismissed-none", "reason": "Zufall"})
    assert slower.status_code == 409
    assert "zugegeben" in slower.text
    assert Form(slower, "ruling").fields["reason"] == ["Zufall"]
    Form(slower, "ruling").send(tutor, {"back": ""})
    assert "Copy flags" in tutor.get("/tutor").text

    Form(tutor.get(FLAG), "ruling").send(tutor, {"ruling": "dismissed-none", "reason": "Zufall"})
    assert flag().ruling.verdict == "dismissed"
    assert f"<bdi>{evidence}</bdi>" in text_of(tutor.get("/tutor/overview"))
