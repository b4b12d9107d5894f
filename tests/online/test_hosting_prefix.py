import html
import re
from collections import Counter
from datetime import timedelta
from urllib.parse import parse_qsl, urljoin, urlsplit

import pytest
from fastapi.testclient import TestClient

from tests.support.hosting import JPEG, configure
from tests.support.semester import ERIKA, JANE, MAX, scan
from tests.support.web import ORIGIN, TOKEN, Form
from tvex import BUNDLED
from tvex.classroom.online.assignments import server_time
from tvex.course.course import Course
from tvex.web.app import create_app

HOST = "https://example.org"
ADDRESS = re.compile(r"""\b(?:href|src|action)="([^"#]+)|(?:data-[\w-]+=|": )"(/[^"]+)""")


def addresses_in(response):
    found = [html.unescape(one or other) for one, other in ADDRESS.findall(response.text)]
    return [*found, *filter(None, [response.headers.get("location")])]


def kind_of(url):
    """Pages that differ only in their numbers, keys and values come from one template."""
    parts = urlsplit(url)
    path = re.sub(r"/practice/[^/]+", "/practice/", parts.path)
    names = {name for name, _ in parse_qsl(parts.query)} - {"lang", "sheet"}
    return re.sub(r"/[^/]*\d[^/]*", "/N", path), *sorted(names)


def crawl(client, starts):
    """Follows one address of each kind, and returns the kinds of page that it has seen."""
    waiting, kinds = list(starts), Counter(map(kind_of, starts))
    for url in waiting:
        response = client.get(url, follow_redirects=False)
        assert response.status_code < 500, url
        if "html" not in response.headers.get("content-type", "html"):
            continue
        for address in (urljoin(url, each) for each in addresses_in(response)):
            assert address.startswith(f"{HOST}/uni/tvex/"), (url, address)
            assert "/uni/tvex/uni" not in address, (url, address)
            kinds[kind_of(address)] += 1
            if kinds[kind_of(address)] == 1 and "/static/" not in address:
                waiting.append(address)
    return {kind[0].removeprefix("/uni/tvex") for kind in kinds}


def test_no_page_leads_out_of_the_prefix(online, monkeypatch):
    monkeypatch.setattr(Course, "sheet_names", ["2"])  # The index would load them all.
    url = f"{HOST}/uni/tvex"
    configure(online.folder, url=url)
    online.hand_in("max.txt", online.text(MAX, {"why_reason": "Wegen der Fehler"}))
    online.hand_in("jane.txt", online.text(JANE, {"2-4_DC": "0,3"}, "# DC ist doch 0,35"))
    online.hand_in("scan.pdf", scan())
    online.grade()
    own, sheets = url + online.path(ERIKA), url + online.path(ERIKA, None)
    with TestClient(create_app(Course(online.folder), TOKEN), base_url=HOST) as client:
        assert client.post(f"{own}/photos", content=JPEG).is_success
        refused = [
            f"{url}/{p}" for p in ("no", "tutor/sheets", "lti/login", "homework/x", "health/")
        ]
        seen = crawl(client, [f"{url}/", f"{url}/practice/2.4", own, sheets, f"{own}0", *refused])
        seen |= crawl(client, [f"{url}/tutor?token={TOKEN}", f"{url}/tutor/no"])
        online.set_deadline(server_time() - timedelta(seconds=1))
        seen |= crawl(client, [own])
        assert online.tvex("release", "--sheet=2").status == 0
        assert "tvex_form" not in client.get(own).text
        seen |= crawl(client, [own, sheets, url + online.path(MAX)])
    desk = ("answers", "files/N", "look", "result", "overview", "student", "sheet", "mail", "term")
    assert seen >= {f"/tutor/{page}" for page in desk}
    assert seen >= {"/practice//N/solution", "/homework/N/N/receipt", "/homework/N/N/photos/N"}


def test_no_script_or_style_has_a_path_of_its_own():
    for file in (BUNDLED / "templates/web/static").iterdir():
        own = r"""["'`(]/(tutor|homework|practice|static|lti)\b"""
        assert not re.search(own, file.read_text("utf-8")), file.name


@pytest.mark.parametrize("prefix", ["/tvex", "/homework"])
def test_it_answers_with_the_prefix_without_it_and_at_its_local_address(online, prefix):
    configure(online.folder, url=HOST + prefix)
    own = online.path(ERIKA, "9")
    with TestClient(create_app(Course(online.folder), TOKEN), base_url=ORIGIN) as client:
        for start in ("", prefix):
            assert f'href="{prefix}{own.removesuffix("/9")}"' in client.get(start + own).text
            client.cookies.clear()
            wanted = Form(client.get(f"{start}/tutor/sheets?x=1"), "action").fields["next"]
            page = client.get(f"{start}/tutor", params={"token": TOKEN, "next": wanted})
            assert (page.status_code, page.url) == (200, f"{ORIGIN}{prefix}/tutor/sheets?x=1")
            assert client.get("/tutor/csrf").status_code == 200
        # This proxy passes on neither the prefix nor the host.
        sent = {"csrf": client.get("/tutor/csrf").text, "name": "Ada"}
        assert "Ada" in client.post("/tutor/name", data=sent, headers={"origin": HOST}).text
