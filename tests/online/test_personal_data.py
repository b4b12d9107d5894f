"""Saves follow their student through export and erasure, and their term into the archive."""

import io
import json
import zipfile
from pathlib import Path

from tests.support.digging import traces_under
from tests.support.semester import ERIKA, MAX, run_sql
from tvex.classroom import personal
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.saves import Saves

WORDS, PHOTO = "Zebrastreifenfehler", b"\xff\xd8\xff a photo of the working"


def work(online):
    code = online.roll().assignments[ERIKA]["2"].code
    online.save(ERIKA, {"why_reason": WORDS})
    online.save(ERIKA, {"why_reason": "Fehler"})
    with Saves(online.folder).writing() as log:
        log.add_photo(code, "blatt.jpg", PHOTO, server_time())
    return code


def test_erasing_leaves_no_save_and_no_mention_in_anothers(online):
    code = work(online)
    online.save(MAX, {"2-4_DC": "0,5", "why_reason": "Wie Erika Mustermann sagt"})
    run = online.tvex("student", "erase", ERIKA, "--yes")
    assert run.status == 0, run.err
    assert "homework.sqlite: what they saved on sheet 2 goes" in run.out + run.err
    assert "your own file" not in run.out + run.err
    words = [WORDS, "Erika", code, "photo of the working"]
    assert not traces_under(list(Path().glob("*.sqlite*")), words)
    assert online.saved(MAX).fields == {"2-4_DC": "0,5", "why_reason": "Wie [erased] sagt"}


def test_a_team_keeps_what_an_erased_member_saved(online):
    run_sql(f"UPDATE issues SET team = 'A' WHERE student IN ('{ERIKA}', '{MAX}')")
    code = work(online)
    personal.erase(online.room, ERIKA, author="kim")
    kept = online.saved(MAX)
    assert (kept.fields, len(kept.photos)) == ({"why_reason": "Fehler"}, 1)
    assert not traces_under([Path("homework.sqlite")], [code])


def test_an_export_has_each_own_save_and_photo(online):
    work(online)
    online.save(MAX, {"2-4_DC": "0,5"})
    archive = zipfile.ZipFile(io.BytesIO(personal.export(online.room, ERIKA).data))
    saves = json.loads(archive.read("data.json"))["terms"][0]["saved_in_the_browser"]
    assert [save["text"] for save in saves] == [WORDS, "Fehler", "blatt.jpg"]
    assert archive.read(saves[-1]["attached"]) == PHOTO


def test_saves_go_into_the_archive_and_come_back(online):
    work(online)
    assert online.tvex("term", "new", "SS 2027", "--yes").status == 0
    assert [path.parts[0] for path in Path().rglob("homework.sqlite*")] == ["archive"]
    assert online.tvex("term", "restore", "--yes").status == 0
    assert online.saved(ERIKA).fields == {"why_reason": "Fehler"}
