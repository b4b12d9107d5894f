import os
import shutil
from pathlib import Path

import pytest

from tests.support.running import tvex
from tests.support.semester import ERIKA, MAX

FOLDER = Path("build/sheet-2")
ISSUE = ("generate", "--sheet=2", "--only=2.4", "--engine=typst")


def roster(*lines):
    Path("more.csv").write_text("\n".join(["id;Vorname;Nachname;E-Mail", *lines]), "utf-8")
    return Path("more.csv").absolute()


def everything(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def refused(tmp_path, where, *arguments):
    before = everything(tmp_path)
    run = tvex(where, *ISSUE, *arguments)
    assert (run.status, run.out) == (2, "")
    assert everything(tmp_path) == before
    assert "--out" in run.error_line()
    return run.err


@pytest.mark.parametrize("kept", ["answers", "sheets", "solutions", "keys"])
def test_no_new_gradebook_takes_over_the_files_of_a_lost_one(semester, tmp_path, kept):
    listed = roster(f"{ERIKA};A;B;")
    for folder in set(FOLDER.iterdir()) - {FOLDER / kept}:
        shutil.rmtree(folder)
    Path("gradebook.sqlite").rename("moved.sqlite")
    assert "another gradebook" in refused(tmp_path, ".", "--roster", listed)
    Path("moved.sqlite").rename("gradebook.sqlite")
    run = semester.generate(roster=listed)
    assert run.status == 0
    assert "new gradebook" not in run.err


def test_another_gradebook_keeps_out_even_after_withdrawing_its_own_sheet(semester, tmp_path):
    other, listed = tmp_path / "other", roster("7;A;B;")
    other.mkdir()
    run = tvex(other, *ISSUE, "--roster", listed)
    assert f"Started a new gradebook: {other / 'gradebook.sqlite'}" in run.err
    assert tvex(other, "withdraw", "--sheet=2").status == 0
    assert "not of" in refused(tmp_path, other, "--roster", listed, "--out", FOLDER.absolute())


@pytest.mark.parametrize("out", [FOLDER, FOLDER / "sheets"])
def test_a_seeds_solution_does_not_land_among_personal_sheets(semester, tmp_path, out):
    assert "personal sheets" in refused(tmp_path, ".", "--seed=1", "--out", out)


def test_withdrawn_sheets_go_but_a_filled_one_stays(semester):
    filled = FOLDER / "sheets" / f"{MAX}.pdf"
    filled.write_bytes(semester.pdf(MAX))
    shutil.copytree(FOLDER, "copy")
    assert "Removed 19 files" in semester.tvex("withdraw", "--sheet=2").err
    assert list(FOLDER.glob("*/*")) == [filled]
    run = semester.generate("--only=2.4", "--out=copy", roster=roster(f"{ERIKA};A;B;"))
    assert run.status == 0
    assert sorted(path.stem for path in Path("copy").glob("*/*")) == [ERIKA] * 4 + [MAX]


def test_a_withdrawal_without_codes_frees_only_older_files(semester, tmp_path):
    with semester.room.book.writing() as ledger:
        ledger.remove_sheet("2")
        ledger.log("kim", "2", None, "the sheet was withdrawn")
    listed, newer = roster(f"{ERIKA};A;B;"), FOLDER / "answers" / f"{MAX}.txt"
    os.utime(newer, (4e9, 4e9))
    assert str(newer) in refused(tmp_path, ".", "--roster", listed)
    os.utime(newer, (1e9, 1e9))
    assert semester.generate("--only=2.4", roster=listed).status == 0


def test_drafts_and_the_merged_pdf_go_when_what_they_hold_has_changed(semester):
    def rerun(*lines):
        run = semester.generate(roster=roster(*lines))
        assert run.status == 0
        left = [*FOLDER.glob("mails/*"), *FOLDER.glob("*.pdf")]
        return "Removed" in run.err, sorted(path.stem for path in left)

    both = ["1;Jürgen Ägidius;von Überall-und-Nirgendwo, Jr.;j@müller.example", "2;B;C;b@x.org"]
    semester.generate("--eml", "--merged", roster=roster(*both))
    assert rerun(*both) == (False, ["1", "2", "merged"])
    assert rerun("2;B;C;new@x.org") == (True, ["1", "merged"])
    assert rerun("1;Jörg;N;") == (True, [])
