import base64
import io
import re
import zipfile

import jinja2
import pytest
from jinja2 import nodes

from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO
from tests.support.web import (
    Form,
    client_for,
    download_from,
    outcome_of,
    signed_in,
    text_of,
    work_in_this_process,
)
from tvex import BUNDLED
from tvex.kinds.verdicts import Verdict, reason_codes

TEMPLATES = BUNDLED / "templates" / "web" / "desk"
ENGLISH = re.compile(
    r"\b(?:the|of|is|and|this|files?|sheets?|page|line|open|points|not|with|has|no|to|from|their"
    r"|until|excused|dropped|events?)\b(?![-./]\w)",  # but for the names of files
    re.I,
)


def words_in(html):
    """Returns what a person reads or hears of a page, but for commands and keys."""
    html = re.sub(r"(?s)<(code|kbd|pre|svg|math)\b.*?</\1>", "", html)
    html = re.sub(r"`[^`]*`", "", html)
    labels = re.findall(r' (?:title|alt|placeholder|aria-label)="([^"]*)"', html)
    return " ".join([re.sub(r"<[^>]*>", " ", html), *labels])


@pytest.mark.parametrize("path", sorted(TEMPLATES.iterdir()), ids=lambda path: path.name)
def test_each_word_of_a_template_is_there_in_both_languages(path):
    tree = jinja2.Environment().parse(path.read_text("utf-8"))
    fixed = "".join(node.data for node in tree.find_all(nodes.TemplateData))
    loose = re.sub(r'[\w-]+="[^"]*"', "", words_in(fixed))  # attributes that a macro writes
    assert set(re.findall(r"[^\W\d]{2,}", loose)) <= {"desk"}  # the body's class
    for call in tree.find_all(nodes.Call):
        if getattr(call.node, "name", "") == "say":
            german, english = (argument.value for argument in call.args)
            assert german != english
            assert german.count("{}") == english.count("{}")


def test_no_page_is_left_with_english(untidy):
    tutor = signed_in(client_for(untidy.folder))
    tutor.headers["accept-language"] = "de-DE,de;q=0.9,en;q=0.8"
    paths = ["", "/queue/1", "/overview", "/set-aside", "/nowhere", "/answers?a=99/x/y"]
    paths += [f"/files/{file.id}" for file in untidy.result(JANE).waiting]
    paths += [f"/flag?sheet=2&student={OTTO}&source={ERIKA}"]
    paths += [f"/look?sheet=2&student={student}" for student in (ERIKA, JANE, MAX)]
    paths += ["/people", "/sheets", "/sheet?sheet=2", "/term"]
    pages = [tutor.get(f"/tutor{path}") for path in paths]
    form = Form(pages[1], "decision")
    pages += [form.send(tutor, {"points": points}) for points in ("viel", "9", "1.5", "1")]
    assert "1,5 / 2" in pages[-1].text
    pages += [tutor.get(f"/tutor/result?sheet=2&student={student}") for student in (ERIKA, MAX)]
    assert "20.01.2020 12:00" in pages[-1].text
    tutor.cookies.clear()
    for page in [*pages, tutor.get("/tutor?token=wrong")]:
        assert '<html lang="de">' in page.text
        assert not ENGLISH.findall(words_in(page.text)), page.url


def test_no_page_of_the_semester_is_left_with_english(tutor, semester, monkeypatch):
    def send(path, form, **typed):
        pages.append(Form(tutor.get(path), form).send(tutor, typed))
        return pages[-1]

    work_in_this_process(monkeypatch)
    tutor.headers["accept-language"] = "de"
    pages, own, sheet = [], f"/tutor/student?student={MAX}", "/tutor/sheet?sheet=2"
    for until in ("bald", "1.1.2020", "22.1.2020"):
        send(own, "grant-extended", about="2", until=until)
    send(own, "grant-points", about="2/why", points="1,5")
    send(own, "grant-excused", about="2", comment="Grippe")
    send(own, "grant-admitted", bonus="1")
    send(own, "back-points-2/why")
    for student in (ERIKA, JANE, LIESCHEN):
        send(f"/tutor/student?student={student}", "grant-dropped")
    send(sheet, "rule-why", rule="void")
    table = b"ID,Name,E-Mail,Bewertung,Bestwertung\nTeilnehmer/in 7,Ada Alt,ada@example.org,,10\n"
    send(sheet, 'id="worksheet"', upload=f"a.csv:{base64.b64encode(table).decode()}")
    exported = download_from(tutor, send(own, 'id="export"'))
    overview = zipfile.ZipFile(io.BytesIO(exported.content)).read("overview.txt").decode()
    assert "entschuldigt; Grippe" in overview
    assert not ENGLISH.findall(overview.partition("Verlauf")[2])
    paths = ["", "/people", "/sheets", "/mail?sheet=2", "/mail?sheet=2&feedback=1"]
    paths += [f"/result?sheet=2&student={MAX}", f"/student/erase?student={MAX}"]
    pages += [tutor.get(f"/tutor{path}") for path in [*paths, "/term?new=SS 2020"]]
    send(f"/tutor/student/erase?student={MAX}", 'id="erase"', id=MAX)
    packing = send(sheet, 'id="zip"', platform="ilias")  # Nobody is left, so nothing is typeset.
    pages.append(outcome_of(tutor, packing))
    page = send("/tutor/term?new=SS 2020", 'id="switch"')
    pages.append(tutor.get(re.search(r'href="(/tutor/term\?restore=[^"]+)"', page.text)[1]))
    for page in pages:
        assert not ENGLISH.findall(words_in(page.text)), page.url


def test_no_page_of_readings_is_left_with_english(scanned):
    tutor = signed_in(client_for(scanned.folder))
    tutor.headers["accept-language"] = "de"
    paths = ["", "/readings", "/readings?start=why/reason", "/crops", "/crops?question=2.4/DC"]
    pages = [tutor.get(f"/tutor{path}") for path in paths]
    pages += [Form(pages[1], 'id="reading"').send(tutor, {"2-4_DC": text}) for text in "12"]
    assert [page.status_code for page in pages[-2:]] == [200, 409]
    for page in pages:
        assert not ENGLISH.findall(words_in(page.text)), page.url


def test_each_reason_for_an_open_answer_has_its_words(semester):
    words = jinja2.Template((TEMPLATES / "words.html.j2").read_text("utf-8"))
    reasons = words.make_module({"say": lambda german, english: german}).reasons
    assert {code for code, verdict in reason_codes() if verdict is Verdict.REVIEW} <= set(reasons)


@pytest.mark.parametrize(
    ("header", "lang"),
    [
        ("de-AT", "de"),
        ("fr, DE;q=0.5, en;q=0.4", "de"),
        ("de;q=0.3,en", "en"),
        ("de;q=0", "en"),
        ("*;q=x,,", "en"),
    ],
)
def test_the_browser_chooses_the_language(empty_folder, header, lang):
    page = client_for(empty_folder).get("/tutor", headers={"accept-language": header})
    assert f'<html lang="{lang}">' in page.text


def test_the_switch_stays_on_its_page_and_is_remembered(tutor):
    tutor.headers["accept-language"] = "en"
    page = tutor.get("/tutor/queue/2")
    switched = tutor.get(re.search(r'class="language" href="([^"]+)"', text_of(page))[1])
    assert "Entscheiden" in switched.text
    assert Form(switched, "decision").fields == Form(page, "decision").fields
    assert "Warteschlange" in tutor.get("/tutor").text


def test_the_review_warns_of_a_changed_course_in_german_too(semester):
    semester.configure('void = ["why"]')
    assert "Aufgabe why ist gestrichen" in semester.tvex("review", "--lang=de", "--list").err
