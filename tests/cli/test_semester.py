"""The commands of the manual's week, as they are printed."""

import re
import shlex
import shutil
from pathlib import Path

from tests.support.semester import ERIKA, MAX, ROSTER, Semester

PAGES = [Path(__file__).parents[2] / name for name in ("README.md", "docs/semester.md")]


def test_the_week_of_the_readme_and_the_manuals_reports(tmp_path, monkeypatch):
    semester = Semester(tmp_path, monkeypatch)
    shutil.copytree(ROSTER.parent, "examples")
    blocks = re.findall(
        r"```sh\n(.*?)```", "".join(page.read_text("utf-8") for page in PAGES), re.DOTALL
    )
    issue, *others = (shlex.split(line)[1:] for block in blocks for line in block.splitlines())

    assert semester.tvex(*issue, "--only=2.4,2.6").status == 0
    for folder in ("sheets", "solutions", "keys", "answers", "mails"):
        assert len(list(Path("build/sheet-2", folder).iterdir())) == 5
    semester.hand_in("erika.pdf", semester.pdf(ERIKA))
    semester.hand_in("max.pdf", semester.pdf(MAX, {"2-6_N3": "sehr viele"}))
    printed = ""
    for command in others:
        run = semester.tvex(*command, typing=["0,5 Wie viele?"])
        assert run.status == 0, run.err
        printed += run.out

    assert "Nothing is open." in printed
    assert f"{MAX},Mustermann,Max,10.5,10.5,0,12,yes,2," in printed
    for name in ("points.xlsx", "list.csv", "plots.pdf", f"build/feedback/sheet-2/mails/{MAX}.eml"):
        assert Path(name).stat().st_size
