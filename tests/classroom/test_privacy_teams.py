"""A team keeps its work when a member is erased, and each member's export has it."""

import io
import json
import shutil
import zipfile
from pathlib import Path

import pytest
from PIL import Image

from tests.support.digging import traces_in, traces_under
from tests.support.mailing import picture
from tests.support.read_pages import SCALE, hand_in_read
from tests.support.semester import ADDRESS, ERIKA, LIESCHEN, MAX, SETTINGS, WHY, Semester, january
from tvex import classroom
from tvex.classroom.crop_pictures import scan_picture
from tvex.intake.filled_pdf import read_pdf

ROSTER = f"""ID,Vorname,Nachname,E-Mail,Team
{ERIKA},Erika,Musterfrau,{ADDRESS[ERIKA]},A
{MAX},Max,Mustermann,{ADDRESS[MAX]},A
{LIESCHEN},Lieschen,Müller,{ADDRESS[LIESCHEN]},A
"""


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("team")
    (folder / "exercises").mkdir()
    (folder / "exercises/why.py").write_text(WHY)
    (folder / "course.toml").write_text(SETTINGS.replace('"2.6", ', ""))
    (folder / "team.csv").write_text(ROSTER, "utf-8")
    with pytest.MonkeyPatch.context() as monkeypatch:
        assert Semester(folder, monkeypatch).generate(roster="team.csv").status == 0
    return folder


@pytest.fixture
def team(issued, tmp_path, monkeypatch):
    return Semester(shutil.copytree(issued, tmp_path / "course"), monkeypatch)


def signs(team):
    return [ERIKA, "Erika", "Musterfrau", classroom.issue_of(team.room, "2", ERIKA).code]


def test_the_others_keep_submission_decision_and_deadline(team):
    team.tvex("student", "extend", ERIKA, "--sheet=2", "--until=2020-01-20", "--comment=Grippe")
    team.grade(team.mail("a", team.pdf(ERIKA, {"why_reason": "Darum"}), ERIKA, january(18)))
    [[case]] = classroom.open_groups(team.room)
    classroom.decide(team.room, [case.ref], 1.5, "Fast.", author="kim")
    hers = [*signs(team), "Grippe"]
    assert team.tvex("student", "export", MAX, "--out=../max.zip").status == 0
    with zipfile.ZipFile("../max.zip") as archive:
        assert read_pdf(archive.read("handed-in/file-1.pdf")).fields["why_reason"] == "Darum"
        assert json.loads(archive.read("data.json"))["terms"][0]["results"][0]["points"] == 5.5
    assert not traces_in(Path("../max.zip").read_bytes(), [*hers, "Lieschen"])
    run = team.tvex("student", "erase", ERIKA, "--yes")
    assert (run.status, "Stays with their team: file 1" in run.out) == (0, True)
    assert not traces_under([Path("gradebook.sqlite"), Path("build")], hers)
    assert [(r.points, r.is_open) for r in classroom.results(team.room)] == [(5.5, False)] * 2
    assert read_pdf(classroom.original(team.room, 1)[1]).fields["why_reason"] == "Darum"


def test_their_name_and_code_are_painted_out_of_a_scan(team):
    def first_page():
        key = team.result(MAX).shown.stored.filled.scans[0].key
        return Image.open(io.BytesIO(scan_picture(team.room, key)))

    def darkest_in_corner(page):
        return page.crop([*(side - 60 * SCALE for side in page.size), *page.size]).getextrema()[0]

    hand_in_read(team.room, "2", ERIKA, team.key(ERIKA))
    before, points = first_page(), team.result(MAX).points
    assert team.tvex("student", "erase", ERIKA, "--yes").status == 0
    assert darkest_in_corner(before) < 50 < 200 < darkest_in_corner(first_page())
    assert classroom.original(team.room, 1)[1].startswith(b"%PDF")
    assert team.result(MAX).points == points > 0


def test_a_photo_that_may_be_all_of_the_teams_work_stays_and_is_listed(team):
    team.grade(team.hand_in(f"{ERIKA}.png", picture((300, 200), "x = 1")))
    run = team.tvex("student", "erase", ERIKA, "--yes")
    assert (run.status, f"file 1 stays with {MAX}" in run.err) == (1, True)
    assert team.result(LIESCHEN).waiting
