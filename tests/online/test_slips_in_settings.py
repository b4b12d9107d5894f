"""A `course.toml` that is lost or mistyped gives nothing away, and stops no backup."""

from pathlib import Path

import pytest

from tests.support.semester import ERIKA
from tests.support.web import client_for
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.publishing import release
from tvex.course.course import Course
from tvex.errors import InputError

SETTINGS = Path("course.toml")


def phase(online):
    return online.roll().assignments[ERIKA]["2"].phase(server_time())


def test_an_early_release_waits_for_a_deadline_that_is_lost(online):
    release(online.room, "2", author="kim")
    online.set_deadline(None)
    assert phase(online) == "open"
    release(online.room, "2", author="kim")
    assert phase(online) == "released"


@pytest.mark.parametrize("lose", [Path.unlink, lambda path: path.write_text("")])
def test_a_server_keeps_its_settings_and_reports_their_loss(online, lose):
    path, client = online.path(ERIKA), client_for(online.folder)
    release(online.room, "2", author="kim")
    lose(SETTINGS)
    assert 'name="tvex_form"' in client.get(path).text
    assert client.get("/health").json()["causes"] == ["course.toml"]


def test_a_command_names_the_missing_file(online):
    SETTINGS.unlink()
    assert "has no course.toml" in online.tvex("history").err


def test_a_backup_is_made_in_spite_of_an_error(online):
    online.save(ERIKA, {"2-4_DC": "0,5"})
    online.configure('\n[web]\nurl = "example.org"\n')
    run = online.tvex("backup", "--out", "copy")
    assert run.status == 1 and "web.url" in run.err
    kept = {path.name for path in Path("copy").iterdir()}
    assert kept >= {"gradebook.sqlite", "homework.sqlite", "course.toml", "exercises"}


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("[sheets.2]\ndeadline = 2027-01-22T23:59", "give the seconds too"),
        ("[web]\nurl = https://example.org", "put the address in quotes"),
        ("[web]\nurl = „https://example.org“", "use plain quotes"),
        ('[mail]\nca_file = "C:\\Users\\ca.pem"', "or in single quotes"),
        ('[sheets.2]\nurl = "https://example.org"', "under the heading [web]"),
        ("[web]\nport = 8080", "[web] has url, "),
    ],
)
def test_a_slip_is_named_with_its_remedy(tmp_path, text, advice):
    (tmp_path / SETTINGS).write_text(text + "\n", encoding="utf-8")
    with pytest.raises(InputError) as raised:
        Course(tmp_path)
    assert advice in str(raised.value)
