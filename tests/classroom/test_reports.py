import csv
import io
from pathlib import Path

import openpyxl
import pytest

from tests.support.filling import fill
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO
from tvex import classroom
from tvex.intake.filled_pdf import page_texts
from tvex.intake.roster import Student


@pytest.fixture
def marked(semester):
    def only(student, names, more=None):
        key = semester.key(student)
        return fill(
            semester.blank(student), {f"2-6_{n}": key[f"2-6_{n}"] for n in names} | (more or {})
        )

    semester.hand_in("1.pdf", semester.pdf(ERIKA))
    semester.hand_in("2.pdf", only(MAX, ["K", "mu1", "mu2", "R2", "N3"]))
    semester.hand_in("3.pdf", only(LIESCHEN, ["K", "mu1", "R2", "N3"], {"why_reason": "So."}))
    negative = {"2-6_mu1": "-" + semester.key(JANE)["2-6_mu1"], "why_reason": "Nun."}
    semester.hand_in("4.pdf", only(JANE, ["K"], negative))
    semester.grade()
    return semester


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_admission_and_bonus(marked):
    table = rows(marked.tvex("report", "--format=csv").out)
    assert {r["ID"]: (r["Sheet 2"], r["Open"], r["Admitted"], r["Bonus"]) for r in table} == {
        ERIKA: ("12", "0", "yes", "2"),
        MAX: ("7", "0", "yes", "0"),  # exactly half
        LIESCHEN: ("6", "2", "open", "0"),
        JANE: ("2", "2", "no", "0"),
        OTTO: ("", "0", "no", "0"),
    }
    marked.configure('[admission]\nshare = "40%"\nbonus = ["50%"]\n')
    standing = marked.standing(LIESCHEN)
    assert (standing.admitted, standing.bonus) == ("yes", (0, 1))
    marked.configure("counts = false\n")
    assert marked.standing(ERIKA).max_points == 0


def test_names_stay_text(marked):
    with marked.room.book.writing() as ledger:
        ledger.save_students([Student(ERIKA, "=1+1", "#N/A")])
    marked.tvex("report", "--out=a.xlsx")
    cells = openpyxl.load_workbook("a.xlsx").active[2][:4]
    expected = [(ERIKA, "s"), ("#N/A", "s"), ("=1+1", "s"), (12, "n")]
    assert [(cell.value, cell.data_type) for cell in cells] == expected
    marked.tvex("report", "--out=a.csv")
    assert rows(Path("a.csv").read_text("utf-8-sig"))[0]["First name"] == "'=1+1"
    assert marked.tvex("report", "--format=csv", "--out=gradebook.sqlite").status == 2


def test_the_public_list_names_nobody(marked):
    marked.tvex("report", "--format=public", "--out=list.csv")
    text = Path("list.csv").read_text("utf-8-sig")
    assert "Muster" not in text
    assert ERIKA not in text
    listed = {row["Pseudonym"]: row["Points"] for row in rows(text)}
    assert list(listed) == sorted(listed)
    assert listed[marked.room.pseudonym(ERIKA)] == "12"


@pytest.mark.parametrize(
    ("header", "most", "grades"),
    [
        ("Identifier,Full name,Email address,Grade,Maximum Grade", "14.00", ["12.00", "7.00"]),
        ("Identifier,Full name,Email address,Grade,Maximum Grade", "7,00", ["6.00", "3.50"]),
        (
            "ID,Vollständiger Name,E-Mail-Adresse,Bewertung,Bestwertung",
            "100,00",
            ["85,71", "50,00"],
        ),
    ],
)
def test_moodles_worksheet(marked, header, most, grades):
    people = ["E. M.,ERIKA.mustermann@example.org", "Max Mustermann,", "Lieschen Müller,"]
    people += ["Otto Normalverbraucher,", "Some Body,"]
    lines = [f'Participant {n},{who},,"{most}",-' for n, who in enumerate(people)]
    Path("w.csv").write_text("\n".join([f"{header},Last modified", *lines]), "utf-8-sig")
    run = marked.tvex("report", "--worksheet=w.csv", "--out=filled.csv")
    first, *filled = csv.reader(io.StringIO(Path("filled.csv").read_text("utf-8-sig")))
    assert ",".join(first) == f"{header},Last modified"
    assert [row[3] for row in filled] == [*grades, "", "", ""]
    assert {row[5] for row in filled} == {"-"}
    assert run.status == 1
    for said in ("(0100003) is still open", "Some Body fits no", "(0100004) has handed in"):
        assert said in run.err


def test_plots(marked):
    found = classroom.sheet_statistics(classroom.results(marked.room), "2", "en")
    assert (found.handed_in, found.earned["2.4"]) == (4, 0.25)
    assert [(mistake.exercise, mistake.name) for mistake in found.mistakes] == [("2.6", "mu1")]
    assert marked.tvex("report", "--out=p.pdf", "--engine=typst").status == 0
    assert "das Vorzeichen nicht" in page_texts(Path("p.pdf").read_bytes())[0]
