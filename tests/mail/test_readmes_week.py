"""The commands of the manual's week, as they are printed."""

import re
import shlex
import shutil
from pathlib import Path

from tests.support.dovecot import PASSWORD, running_dovecot
from tests.support.machine_mails import COURSE, mail
from tests.support.semester import ADDRESS, ERIKA, MAX, ROSTER, Semester, january
from tests.support.smtp_server import running_smtp

PAGES = [Path(__file__).parents[2] / name for name in ("README.md", "docs/semester.md")]
SETTINGS = f'email = "{COURSE}"\nsheets.2.deadline = 2020-01-15\n[mail]\n'


def test_the_week_of_the_readme_and_the_manuals_reports(tmp_path, monkeypatch):
    semester = Semester(tmp_path, monkeypatch)
    shutil.copy(ROSTER, "students.csv")
    monkeypatch.setenv("TVEX_MAIL_PASSWORD", PASSWORD)
    blocks = re.findall(
        r"```sh\n(.*?)```", "".join(page.read_text("utf-8") for page in PAGES), re.DOTALL
    )
    issue, *others = (shlex.split(line)[1:] for block in blocks for line in block.splitlines())

    with running_smtp() as smtp, running_dovecot(tls=False) as imap:
        mailbox = imap.account()
        Path("course.toml").write_text(SETTINGS + smtp.settings + mailbox.settings())
        assert semester.tvex(*issue, "--only=2.4,2.6").status == 0
        for folder in ("sheets", "solutions", "keys", "answers"):
            assert len(list(Path("build/sheet-2", folder).iterdir())) == 5
        for student, changes in ((ERIKA, {}), (MAX, {"2-6_N3": "sehr viele"})):
            files = [("blatt.pdf", semester.pdf(student, changes))]
            mailbox.deliver(mail(ADDRESS[student], COURSE, "Blatt 2", "Anbei.", files), january(10))
        printed = ""
        for command in others:
            run = semester.tvex(*command, typing=["y" if "send" in command else "0,5 Wie viele?"])
            assert run.status == 0, run.err
            printed += run.out

    assert smtp.recipients[5:] == [ADDRESS[ERIKA], ADDRESS[MAX]] * 2  # receipts, then feedback
    assert "Nothing is open." in printed
    assert f"{MAX},Mustermann,Max,10.5,10.5,0,12,yes,2," in printed
    for name in ("points.xlsx", "list.csv", "plots.pdf"):
        assert Path(name).stat().st_size
