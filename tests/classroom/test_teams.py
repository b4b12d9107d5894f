import io
import shutil
from pathlib import Path

import pypdfium2
import pytest

from tests.support.filling import with_note
from tests.support.mailing import letter
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO, ROSTER, Semester, january
from tvex import classroom
from tvex.classroom.exceptions import deadlines
from tvex.classroom.issuing import issue_missing, order_sheet
from tvex.classroom.letters import letters
from tvex.classroom.regrading import regrade
from tvex.classroom.sights import SECOND_NAME
from tvex.intake.roster import Student

TEAMS = {ERIKA: "Füchse", MAX: "Füchse", JANE: "7", OTTO: "7"}
WHY = {"why_reason": "Darum."}


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("teams")
    head, *rows = ROSTER.read_text("utf-8-sig").splitlines()
    gap = ";" if ";" in head else ","
    lines = [f"{head}{gap}Team", *(f"{row}{gap}{TEAMS.get(row[:7], '')}" for row in rows)]
    (folder / "teams.csv").write_text("\n".join(lines), "utf-8")
    with pytest.MonkeyPatch.context() as monkeypatch:
        Semester(folder, monkeypatch).start(folder / "teams.csv")
    return folder


@pytest.fixture
def semester(issued, tmp_path, monkeypatch):
    return Semester(shutil.copytree(issued, tmp_path / "course"), monkeypatch)


def points(semester, *who):
    return [semester.result(each).points for each in who or (ERIKA, MAX)]


def send(semester, copy, sender, fields, day=10, more=""):
    path = semester.mail(f"{sender}-{day}", semester.text(copy, fields, more), sender, january(day))
    return semester.grade(path)["submissions"][0]


def issue(semester, sheet, *rows):
    """Issues a sheet to (ID, team, group), and returns each holder's team and the notes."""
    semester.configure('[sheets.3]\nexercises = ["2.4"]')
    room = semester.room
    roster = [Student(who, team=team, group=group) for who, team, group in rows]
    order = order_sheet(room, room.course.sheet(sheet), roster, None, "typst")
    for student in order.students:  # as if each were in another batch
        issue_missing(room, order, [student])
    with room.book.reading() as ledger:
        issues = ledger.issues(sheet)
    for each in issues:
        alike = {other.student for other in issues if other.record == each.record}
        assert alike == {o.student for o in issues if o is each or o.team == each.team != ""}
    teams = {each.student: " ".join(each.team.split()) for each in issues}
    return teams, " ".join(order.notes)


def test_members_have_the_same_givens_on_copies_of_their_own(semester):
    erika, max_ = (classroom.issue_of(semester.room, "2", who) for who in (ERIKA, MAX))
    assert erika.code != max_.code
    assert semester.key(ERIKA) == semester.key(MAX) != semester.key(JANE)
    with pypdfium2.PdfDocument(semester.blank(MAX)) as pdf:
        text = pdf[0].get_textpage().get_text_range()
    assert f"Max Mustermann ({MAX}) · Team Füchse" in text
    assert "Erika" not in text


def test_a_mate_hands_in_for_all_and_each_answer_is_decided_once(semester):
    marked = send(semester, ERIKA, MAX, semester.key(ERIKA) | WHY)
    assert marked["team"] == {"name": "Füchse", "members": [ERIKA, MAX]}
    assert (marked["student"], marked["counts"]) == (ERIKA, True)
    queue = classroom.queue(semester.room)
    assert (queue.questions, queue.flags, list(map(len, queue.groups))) == ([], [], [1])
    assert "answer/1/why" in semester.tvex("review", "--list", "--student", MAX).out
    assert "Still open: 1 answer." in semester.tvex("review", "--list").out
    assert "Team Füchse" in semester.tvex("review", typing=["1"]).out
    assert points(semester, ERIKA, MAX, JANE) == [13, 13, 0]
    room, results = semester.room, classroom.results(semester.room)
    assert [len(classroom.history(room, "2", who)) for who in (ERIKA, MAX)] == [1, 1]
    assert [each.student.id for each in letters(room, results) if each.graded] == [ERIKA, MAX]
    statistics = classroom.sheet_statistics(results, "2", "en")
    assert (statistics.issued, statistics.handed_in) == (3, 1)
    assert regrade(room).submissions == 1


def test_the_members_files_join_and_the_last_answer_counts(semester):
    key = semester.key(ERIKA)
    send(semester, MAX, MAX, key | {"2-4_DC": "0,123"} | WHY, 9)
    assert max(points(semester)) < 12
    [[case]] = classroom.open_groups(semester.room)
    classroom.decide(semester.room, [case.ref], 2, author="kim")
    send(semester, ERIKA, ERIKA, {"2-4_DC": key["2-4_DC"]}, 10)
    assert points(semester) == [14, 14]
    assert classroom.queue(semester.room).is_empty
    for who, file, expected in ((MAX, None, 0), (ERIKA, 2, 14), (MAX, None, 0)):
        version = semester.result(who).version
        classroom.choose(semester.room, "2", who, file, version=version, author="kim")
        assert points(semester) == [expected] * 2


def test_pages_of_two_members_copies_in_one_file_are_one_sheet(semester):
    stream = io.BytesIO()
    with pypdfium2.PdfDocument.new() as merged:
        first, second = (pypdfium2.PdfDocument(semester.pdf(who)) for who in (ERIKA, MAX))
        merged.import_pages(first, [0])
        merged.import_pages(second, list(range(1, len(second))))
        merged.save(stream)
    report = semester.grade(semester.mail("both", stream.getvalue(), MAX, january(10)))
    assert [len(report["submissions"]), report["problems"]] == [2, []]
    assert points(semester) == [12, 12]
    assert classroom.queue(semester.room).is_empty


def test_a_stranger_who_sends_a_team_s_sheet_is_asked_about_once(semester):
    send(semester, MAX, LIESCHEN, semester.key(MAX), more="Skizze folgt: 17 mV")
    queue = classroom.queue(semester.room)
    assert [result.question for result in queue.questions] == [
        "it was handed in by another student"
    ]
    [look] = queue.looks
    classroom.account_for(semester.room, "2", ERIKA, version=look.version, author="kim")
    assert not semester.result(MAX).sights
    classroom.look_again(semester.room, "2", MAX, version=look.version, author="kim")
    assert semester.result(ERIKA).sights


def test_an_extension_holds_for_the_team_and_all_else_is_personal(semester):
    room = semester.room
    assert send(semester, ERIKA, ERIKA, semester.key(ERIKA) | WHY, 17)["timing"] == "late"
    classroom.extend(room, MAX, "2", "2020-01-18T12:00", author="kim")
    assert [deadlines(room, "2")[who].day for who in (ERIKA, MAX, JANE)] == [18, 18, 15]
    classroom.set_points(room, ERIKA, "2", 0.5, "why", author="kim")
    assert points(semester) == [12.5, 12]
    semester.tvex("review", typing=["2"])
    assert points(semester) == [12.5, 14]
    classroom.excuse(room, ERIKA, "2", "Attest", author="kim")
    classroom.drop(room, ERIKA, author="kim")
    assert (semester.standing(MAX).points, semester.standing(MAX).max_points) == (14, 14)
    assert not any("Attest" in event.text for event in classroom.history(room, "2", MAX))


def test_a_team_is_flagged_once_for_another_team_and_the_ruling_holds_for_all(semester):
    semester.configure('[sheets.3]\nexercises = ["2.4", "2.5", "2.6", "2.7"]')
    room = semester.room
    roster = [Student(f"s{number}", team=f"T{number // 4}") for number in range(12)]
    order = order_sheet(room, room.course.sheet("3"), roster, None, "typst")
    sheets = issue_missing(room, order, order.students)
    lines = [f"{name} = {value}" for name, value in sheets["s5"].key().items()]
    code = classroom.issue_of(room, "3", "s2").code
    semester.grade(semester.hand_in("a.txt", "\n".join([*lines, f"tvex_ticket = {code}"]).encode()))
    [flag] = classroom.queue(room, "3").flags
    assert (flag.team, flag.source_team) == ("T0", "T1")
    [seen_by_mate] = classroom.copy_flags(room, [classroom.result_of(room, "3", "s3")])
    classroom.rule_on(room, seen_by_mate, "upheld", "admitted", "sheet", author="kim")
    with pytest.raises(classroom.ConflictError):
        classroom.rule_on(room, flag, "dismissed", "chance", author="ali")
    assert classroom.queue(room, "3").flags == []
    marks = [mark for r in classroom.results(room, "3")[:4] for mark in r.shown.marks]
    assert {mark.reason for mark in marks} == {"copied"}


def test_the_names_of_team_mates_need_nobody_but_a_third_name_does(semester):
    head = f"# Partner: Max Mustermann ({MAX})\nstudent_name = Erika und Max, Team Füchse"
    files = [("a.txt", semester.text(ERIKA, {"2-4_DC": "0,123"}, head))]
    files += [("a.pdf", with_note(semester.pdf(ERIKA), "zusammen mit Max Mustermann"))]
    for day, file in enumerate(files, 1):
        text = "Hallo,\nzusammen mit Max Mustermann.\nErika"
        mail = letter(text, files=[file], time=january(day))
        assert semester.grade(semester.hand_in(f"{day}.eml", mail.as_bytes()))["problems"] == []
    assert classroom.queue(semester.room).is_empty
    mail = letter("Zusammen mit Max. Bei 2.4 meinten wir 0,5.", files=files[1:], time=january(3))
    assert len(semester.grade(semester.hand_in("3.eml", mail.as_bytes()))["problems"]) == 1
    send(semester, ERIKA, ERIKA, WHY, more="# Erika, Max und Jane Doe")
    assert SECOND_NAME in [sight.finding.what for sight in semester.result(MAX).sights]


def test_a_latecomer_joins_and_a_changed_roster_changes_nothing_that_is_issued(semester):
    teams, notes = issue(semester, "2", ("n", "füchse", ""))
    assert teams["n"] == "Füchse"
    assert "New in Team Füchse, with the givens and the points of Erika" in notes
    rows = [(ERIKA, "7", ""), (JANE, "7", ""), ("o", "7", ""), (MAX, "B", ""), ("p", "B", "")]
    now, notes = issue(semester, "2", *rows, (OTTO, "", ""))
    assert now == teams | {"o": "7 /2", "p": "Füchse"}
    assert "share neither their givens nor their points: o." in notes
    assert "Sheet 2 keeps the teams that it was issued with" in notes
    assert issue(semester, "3", *rows)[0] == {who: team for who, team, _ in rows}


def test_team_names_that_repeat_in_the_groups_are_kept_apart(semester):
    rows = [*zip("abcd", "1111", "AABB", strict=True), ("e", "2", "A"), ("f", "2", "B")]
    teams, notes = issue(semester, "3", *rows, ("g", "Wölfe", "A"), ("h", "Wölfe", "B"))
    expected = ["1 (A)", "1 (A)", "1 (B)", "1 (B)", "2 (A)", "2 (B)", "Wölfe", "Wölfe"]
    assert list(teams.values()) == expected
    assert "another team in each group: 1, 2." in notes
    assert "each is taken for one team: Wölfe." in notes
    teams, _ = issue(semester, "3", ("i", "1", "B"), ("j", "1", "C"))
    assert (teams["i"], teams["j"]) == ("1 (B)", "1 (C)")


def test_each_tutor_s_own_roster_may_have_a_team_1(semester):
    issue(semester, "3", ("a", "1", "A"), ("b", "1", "A"))
    issue(semester, "3", ("c", "1", "B"), ("d", "1", "B"))
    teams, _ = issue(semester, "3", ("e", "1", "A"))
    assert teams == {"a": "1", "b": "1", "c": "1 (B)", "d": "1 (B)", "e": "1"}


def test_an_exam_knows_no_teams(semester):
    exam = '[sheets.k]\nexercises = ["2.4"]\n[sheets.k.exam]\nminutes = 60\nspares = 0\n'
    semester.configure(exam)
    room, roster = semester.room, [Student(who, team="A") for who in (ERIKA, MAX)]
    order = order_sheet(room, room.course.sheet("k"), roster, None, "typst", everyone=True)
    sheets = issue_missing(room, order, order.students)
    assert sheets[ERIKA].key() != sheets[MAX].key()
    assert classroom.result_of(room, "k", ERIKA).mates == []
    Path("course.toml").write_text(exam.replace("sheets.k", "sheets.2"))
    assert "was issued to teams" in semester.generate().err
