import email
import email.policy
import json
from pathlib import Path

import pytest

from tests.support.semester import ERIKA, MAX, ROSTER, WHY, Semester
from tvex import classroom
from tvex.classroom import codes
from tvex.errors import InputError
from tvex.intake.filled_pdf import page_texts, read_pdf


def roster(*lines):
    Path("more.csv").write_text("\n".join(["id;Vorname;Nachname;E-Mail", *lines]), "utf-8")
    return "more.csv"


def test_a_sheet_carries_its_code_and_nothing_of_the_variant(semester):
    issue = classroom.issue_of(semester.room, "2", ERIKA)
    content = read_pdf(semester.blank(ERIKA))
    assert {value for value in content.fields.values() if value} == {issue.code}
    for text in page_texts(semester.blank(ERIKA)):
        assert codes.find_codes(text) == [issue.code]
    assert semester.key(ERIKA) != semester.key(MAX)


def test_the_check_digit_catches_every_slip_and_swap():
    code = codes.sheet_code(b"secret", "1", {})
    assert codes.read_code(code.lower().replace("-", " ")) == code
    letters = code[3:].replace("-", "")
    slips = {letters[:i] + c + letters[i + 1 :] for i in range(12) for c in "0123456789ABCXYZ"}
    swaps = {letters[:i] + letters[i + 1] + letters[i] + letters[i + 2 :] for i in range(11)}
    for wrong in (slips | swaps) - {letters}:
        with pytest.raises(InputError, match="mistyped"):
            codes.read_code(f"T1-{wrong}")
    with pytest.raises(InputError, match="newer tvex"):
        codes.read_code(code.replace("T1", "T2", 1))


def test_a_rerun_keeps_the_sheets_whatever_changed_and_adds_latecomers(semester):
    before = semester.blank(ERIKA)
    Path("exercises/why.py").write_text(WHY.replace("100, 900", "1000, 9000"))
    listed = roster(ROSTER.read_text("utf-8").splitlines()[1].lstrip("0"), "7;Late;Comer;")
    run = semester.generate("--only=2.4", "--lang=en", roster=listed)
    assert "2 sheets (1 new)" in run.out
    for said in ("keeps the exercises", "other language", "draws of why", "100001 is taken for"):
        assert said in run.err
    assert semester.blank(ERIKA) == before
    late = classroom.issue_of(semester.room, "2", "7").record
    assert (late["lang"], len(late["exercises"])) == ("en", 3)


def test_a_rerun_replaces_only_files_that_are_outdated_or_damaged(engine, tmp_path, monkeypatch):
    def files():
        return {path: path.read_bytes() for path in Path("build").glob("*/s*/1.pdf")}

    def rerun(*students):
        run = bare.generate("--only=2.4", f"--engine={engine}", roster=roster(*students))
        assert run.status == 0
        return files()

    bare = Semester(tmp_path, monkeypatch)
    first = rerun("1;Ada;B;")
    assert len(first) == 2
    assert rerun("2;Xaver;Quüß;", "1;Ada;B;", "3;Y;Z;", "4;Y;Z;") == first
    for path, pdf in first.items():
        path.write_bytes(pdf[:-1])
    assert rerun("1;Ada;B;") == first
    assert all("Ida B" in page_texts(pdf)[0] for pdf in rerun("1;Ida;B;").values())


def test_topics_and_subtitle_survive_and_each_gradebook_has_its_own_secret(
    semester, tmp_path, monkeypatch
):
    other_key = semester.key(ERIKA)
    bare = Semester(tmp_path, monkeypatch)
    for _ in range(2):
        assert bare.generate("--only=2.4,2.6", roster=roster(f"{ERIKA};A;B;")).status == 0
    plan, text = bare.room.course.sheet("2"), " ".join(page_texts(bare.blank(ERIKA))[0].split())
    assert plan.subtitle.de in text
    assert plan.only(["2.4"]).listings[0].topic.de in text
    assert bare.key(ERIKA) != other_key
    report = bare.grade(semester.folder / f"build/sheet-2/sheets/{ERIKA}.pdf")
    assert "was issued from this gradebook" in report["problems"][0]["message"]


def test_odd_names_and_ids_stay_text_in_sheets_files_and_mails(semester):
    name = "A&B_#1 =?utf-8?q?=0ABcc:_x?="
    listed = roster(f"../x;{name};Иванова;a@example.org", "8;No;Address;")
    run = semester.generate("--eml", "--merged", roster=listed)
    assert run.status == 1
    assert "No Address (8) has no usable e-mail address" in run.err
    [draft] = Path("build/sheet-2/mails").glob("x--*.eml")
    mail = email.message_from_bytes(draft.read_bytes(), policy=email.policy.default)
    assert [address.addr_spec for address in mail["To"].addresses] == ["a@example.org"]
    assert mail["Bcc"] is None
    pdf, answers = (part.get_content() for part in mail.iter_attachments())
    assert "A&B_#1" in page_texts(pdf)[0]
    assert "Иванова" in page_texts(pdf)[0]
    assert classroom.issue_of(semester.room, "2", "../x").code in answers
    merged = read_pdf(Path("build/sheet-2/merged.pdf").read_bytes())
    pages = read_pdf(pdf).pages
    assert (merged.has_form, merged.pages) == (False, 2 * (pages + pages % 2))


def test_issued_givens_are_known(semester):
    entry = classroom.issue_of(semester.room, "2", ERIKA).record["exercises"][0]
    variant = semester.room.course.exercise("2.4").variant(given=entry["given"])
    assert classroom.was_issued(semester.room, "2.4", variant.given)
    assert not classroom.was_issued(semester.room, "2.4", variant.given | {"Y": 0.123})


def test_a_sheet_can_be_withdrawn_until_it_is_handed_in(semester):
    old = semester.pdf(ERIKA)
    assert semester.tvex("withdraw", "--sheet=2").status == 0
    semester.generate("--only=2.4", roster=roster(f"{ERIKA};Erika;Mustermann;"))
    assert semester.key(ERIKA).keys() == {"2-4_DC", "2-4_Y_min"}
    semester.hand_in("old.pdf", old)
    semester.hand_in("new.pdf", semester.pdf(ERIKA))
    report = semester.grade()
    assert [problem["file"] for problem in report["problems"]] == ["inbox/old.pdf"]
    assert "it was handed in" in semester.tvex("withdraw", "--sheet=2").err


@pytest.mark.parametrize("option", ["--seed=0", "--original"])
def test_a_roster_takes_no_seed(semester, option):
    run = semester.generate(option)
    assert (run.status, run.err.count("\n")) == (2, 1)


def test_seed_sheets_need_no_gradebook_and_make_none(tmp_path, monkeypatch):
    from tests.support.filling import fill, print_to_pdf

    bare = Semester(tmp_path, monkeypatch)
    bare.tvex("generate", "--sheet=2", "--only=2.4", "--seed=1", "--engine=typst", "--out=s")
    filled = fill(Path("s/sheet.pdf").read_bytes(), json.loads(Path("s/key.json").read_text()))
    for name in ("a/x.pdf", "b/x.pdf"):
        bare.hand_in(name, filled)
    bare.hand_in("printed.pdf", print_to_pdf(filled))
    run = bare.tvex("grade", "inbox", "--engine=typst")
    assert (run.status, run.out.count("Total: 4 of 4")) == (1, 2)
    assert "inbox/printed.pdf" in run.err
    assert len(list(Path("build/feedback").glob("*.pdf"))) == 2
    assert bare.tvex("report").status == 2
    assert not Path("gradebook.sqlite").exists()
