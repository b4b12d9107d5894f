import re

import jinja2
import pytest
from jinja2 import nodes

from tests.support.semester import ERIKA, JANE, MAX, OTTO
from tests.support.web import Form, client_for, signed_in, text_of
from tvex import BUNDLED
from tvex.kinds.verdicts import Verdict, reason_codes

TEMPLATES = BUNDLED / "templates" / "web" / "desk"
ENGLISH = re.compile(r"\b(?:the|of|is|and|this|file|sheet|page|line|open|points|not|with)\b", re.I)


def words_in(html):
    """Returns what a person reads or hears of a page, but for commands and keys."""
    html = re.sub(r"(?s)<(code|kbd|pre|svg|math)\b.*?</\1>", "", html)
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
