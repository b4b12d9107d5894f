import io
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest
from PIL import Image

from tests.support.semester import ERIKA, JANE, MAX, january
from tvex import classroom
from tvex.classroom.letters import letters
from tvex.classroom.online import collecting
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.collecting import collect_due, is_anything_due
from tvex.classroom.online.publishing import release
from tvex.classroom.online.receipts import receipt_code
from tvex.classroom.online.saves import Saves
from tvex.classroom.phrases import is_known
from tvex.classroom.previews import preview
from tvex.classroom.sent_mails import note_shown
from tvex.errors import InputError

DC, K, MU, ESSAY = "2-4_DC", "2-6_K", "2-6_mu1", "why_reason"
SECOND = timedelta(seconds=1)


@pytest.fixture
def past(online):
    """Returns the class with a deadline that has passed."""
    online.set_deadline(january(15))
    return online


def collected(online, student=ERIKA):
    collect_due(online.room)
    return online.result(student)


def typed(result):
    return [mark.typed for mark in result.shown.marks if mark.typed] if result.shown else None


def on_log(online, method, *arguments, student=ERIKA):
    code = online.roll().assignments[student]["2"].code
    with Saves(online.folder).writing() as log:
        return getattr(log, method)(code, *arguments)


def add_photo(online, time, color="red"):
    Image.new("RGB", (8, 8), color).save(stream := io.BytesIO(), "PNG")
    return on_log(online, "add_photo", f"../{color}.png", stream.getvalue(), time)


def decide(online, name, points):
    cases = classroom.cases_of(online.room, online.result(ERIKA).shown.id)
    ref = next(case.ref for case in cases if case.ref.name == name)
    classroom.decide(online.room, [ref], points, author="kim")


def choose(online, file):
    version = online.result(ERIKA).version
    classroom.choose(online.room, "2", ERIKA, file.id, version=version, author="kim")


def test_what_is_saved_at_the_deadline_counts_wherever_that_moves(past):
    past.save(ERIKA, {DC: "1", K: "2"}, january(10))
    past.save(ERIKA, {DC: "3"}, january(15))
    past.save(ERIKA, {DC: "4", K: ""}, january(15) + SECOND)
    result = collected(past)
    assert typed(result) == ["3", "2"] and result.late and not result.question
    assert [each.timing for each in result.submissions] == ["on time", "late"]
    assert all(is_known(note) for each in result.submissions for note in each.notes)

    for day, expected in [(12, ["1", "2"]), (20, ["4"]), (15, ["3", "2"])]:
        past.set_deadline(january(day))
        result = collected(past)
        assert typed(result) == expected and bool(result.late) == (day < 20)
        assert not (result.question or result.is_uncollected)
    past.tvex("student", "extend", ERIKA, "--sheet=2", "--until=2020-01-16")
    assert typed(past.result(ERIKA)) == ["4"]
    past.tvex("student", "extend", ERIKA, "--sheet=2", "--undo")
    assert typed(past.result(ERIKA)) == ["3", "2"]
    past.set_deadline(january(5))
    assert not collected(past).shown.counts


def test_an_extension_reopens_the_refusal_of_late_changes(past):
    past.save(ERIKA, {DC: ""}, january(10))
    past.save(ERIKA, {DC: "1"}, january(16))
    assert not collected(past).is_uncollected
    past.save(ERIKA, {DC: "2"}, january(18))
    past.set_deadline(january(17))
    choose(past, collected(past).shown)
    assert not past.result(ERIKA).is_open
    past.set_deadline(january(19))
    result = past.result(ERIKA)
    assert typed(result) == ["1"] and "deadline was moved" in result.question
    choose(past, result.submissions[-1])
    assert typed(past.result(ERIKA)) == ["2"] and not past.result(ERIKA).question


def test_a_save_that_is_stored_after_a_later_one_counts_by_its_time(past):
    past.save(ERIKA, {DC: "1"}, january(15) + SECOND)
    collect_due(past.room)
    past.save(ERIKA, {K: "2"}, january(15))
    result = collected(past)
    assert typed(result) == ["2"] and result.late


def test_saves_are_open_until_they_are_handed_in(online):
    online.save(ERIKA, {DC: online.key(ERIKA)[DC]})
    online.save(MAX, {DC: " "})
    run = online.tvex("history")
    assert "1 student saved answers" in run.err and not is_anything_due(online.room)
    result = online.result(ERIKA)
    assert result.is_open and result.open_points == result.max_points and not result.shown
    assert not online.result(MAX).is_open and not online.room.catch_up()

    on_log(online, "hand_in", server_time())
    receipt = receipt_code(online.room.book.secret, online.saved(ERIKA))
    online.save(ERIKA, {K: "2"})
    assert not is_anything_due(online.room)
    on_log(online, "hand_in", server_time())
    assert is_anything_due(online.room) and is_known(online.room.catch_up()[0])
    last = receipt_code(online.room.book.secret, online.saved(ERIKA))
    history = online.tvex("history").out
    result = online.result(ERIKA)
    text = classroom.original(online.room, result.shown.id)[1].decode()
    assert receipt != last and all(c in t for c in (receipt, last) for t in (history, text))
    assert f"{K} = 2" in text and result.points and not result.is_open
    assert all(is_known(event.text) for event in classroom.history(online.room, "2", ERIKA))


def test_without_a_deadline_the_server_waits_for_quiet_or_the_release(online):
    online.set_deadline(None)
    online.save(ERIKA, {DC: "1"})
    online.save(MAX, {DC: "1"}, server_time() - timedelta(minutes=6))
    assert collect_due(online.room, patient=True) == 1 and not online.result(ERIKA).shown
    release(online.room, "2", author="kim")
    assert collect_due(online.room, patient=True) == 1 and not is_anything_due(online.room)
    online.save(JANE, {DC: "1"})
    online.tvex("history")
    assert typed(online.result(JANE)) == ["1"]


def test_a_later_state_replaces_the_earlier_and_decisions_on_the_same_answers_stay(past):
    past.save(ERIKA, {DC: "1", K: "2", MU: "3", ESSAY: "So."}, january(10))
    photo = add_photo(past, january(10))
    assert len(collected(past).sights) == 1
    for name in ("DC", "K", "Y_min", "reason"):
        decide(past, name, 0.5)
    past.save(ERIKA, {K: "7", MU: ""}, january(11))
    result = collected(past)
    assert typed(result) == ["1", "7", "So."] and len(result.submissions) == 1
    assert [m.name for m in result.shown.marks if m.reason == "decided"] == [
        *("DC", "Y_min", "reason")
    ]
    on_log(past, "remove_photo", photo.name, january(12))
    result = collected(past)
    assert not result.is_open and result.points == 1.5

    past.save(ERIKA, dict.fromkeys([DC, K, ESSAY], ""), january(13))
    result = collected(past)
    assert not (result.submissions or result.is_open or letters(past.room, [result]))


@pytest.mark.parametrize("act", ["choose", "retype", "set aside"])
def test_a_persons_word_on_a_state_is_not_undone_silently(past, act):
    past.save(ERIKA, {DC: "1"}, january(10))
    room, first = past.room, collected(past).shown.stored
    own, other = (classroom.issue_of(room, "2", each) for each in (ERIKA, MAX))
    if act == "choose":
        choose(past, first)
    elif act == "retype":
        with pytest.raises(InputError, match="cannot be moved"):
            classroom.enter(room, first.id, other, {}, version=first.version, author="kim")
        classroom.enter(room, first.id, own, {DC: "5"}, version=first.version, author="kim")
    else:
        classroom.dismiss(room, first.id, version=first.version, author="kim")
    assert not collected(past).question
    past.save(ERIKA, {K: "2"}, january(11))
    result = collected(past)
    assert is_known(result.question) and result.question
    choose(past, result.submissions[-1])
    assert typed(past.result(ERIKA)) == ["1", "2"] and not past.result(ERIKA).question


def test_each_answer_meets_a_mailed_one_with_its_own_time(past):
    key = past.key(ERIKA)
    past.save(ERIKA, {DC: "1"}, january(10))
    past.mail("a", past.text(ERIKA, {DC: key[DC], K: "8", MU: "9"}), ERIKA, january(11))
    past.save(ERIKA, {K: key[K]}, january(12))
    past.save(MAX, {DC: "1"}, january(10))
    past.hand_in("max.txt", past.text(MAX, {DC: "2"}), january(11))
    past.save(MAX, {K: "3"}, january(12))
    assert past.grade()["submissions"][0]["joined_to"]
    result = past.result(ERIKA)
    assert typed(result) == [key[DC], key[K], "9"] and not result.question
    assert "die Eingabe im Browser" in str(letters(past.room, [result])[0].notices)
    past.mail("b", past.text(ERIKA, {K: "8"}), ERIKA, january(13))
    past.grade()
    assert typed(past.result(ERIKA))[1] == "8"
    choose(past, result.shown)
    assert typed(past.result(ERIKA)) == typed(result)
    # A file's time may be that of its download.
    assert "do not tell for sure" in past.result(MAX).question


def test_photos_are_looked_at_and_late_ones_change_nothing(past):
    add_photo(past, january(10))
    result = collected(past)
    assert result.shown.counts and not result.question
    assert result.open_points == result.max_points
    assert result.sights[0].file.arrival.name == "browser-red.png"
    classroom.account_for(past.room, "2", ERIKA, version=result.version, author="kim")
    assert not past.result(ERIKA).is_open
    add_photo(past, january(16), "blue")
    result = collected(past)
    assert result.late and not result.is_open
    choose(past, result.submissions[-1])
    [sight] = past.result(ERIKA).sights

    issue, file = classroom.issue_of(past.room, "2", ERIKA), sight.file
    right = {DC: past.key(ERIKA)[DC]}
    classroom.enter(past.room, file.id, issue, right, version=file.version, author="kim")
    assert typed(past.result(ERIKA)) == [right[DC]]


def test_a_damaged_photo_is_named_as_such(past):
    on_log(past, "add_photo", "a.jpg", b"\xff\xd8\xff\x00", january(10))
    add_photo(past, january(10))
    damaged, sound = (preview(past.room, sight.file.id) for sight in collected(past).sights)
    assert "damaged" in damaged.problem and is_known(damaged.problem) and sound.photos == [1]


def test_what_is_saved_after_the_solutions_were_shown_waits_for_a_person(online):
    online.save(ERIKA, {DC: "1"}, january(10))
    note_shown(online.room, "2", ERIKA)
    online.save(ERIKA, {DC: online.key(ERIKA)[DC]})
    on_log(online, "hand_in", server_time())
    result = collected(online)
    assert typed(result) == ["1"] and "solutions were shown" in result.question


def test_a_team_has_one_state_whoever_saves(past, tmp_path):
    (roster := tmp_path / "teams.csv").write_text("ID,Name,Team\n8,Ada,A\n9,Bob,A\n")
    assert past.generate(roster=roster).status == 0
    past.save("8", {DC: "1", K: "2"}, january(10))
    past.save("9", {DC: "3"}, january(16))
    past.tvex("student", "extend", "8", "--sheet=2", "--until=2020-01-17")
    assert [typed(collected(past, each)) for each in "89"] == [["3", "2"]] * 2


def test_collecting_twice_at_once_or_into_an_older_gradebook(past, monkeypatch):
    shutil.copy("gradebook.sqlite", "older")
    past.save(ERIKA, {DC: "1"}, january(10))
    mark = collecting._mark

    def overtaken(room, job):
        monkeypatch.setattr(collecting, "_mark", mark)
        collect_due(past.room)
        return mark(room, job)

    monkeypatch.setattr(collecting, "_mark", overtaken)
    collect_due(past.room)
    assert len(classroom.history(past.room, "2", ERIKA)) == 1 and not collect_due(past.room)
    shutil.copy("older", "gradebook.sqlite")
    assert past.result(ERIKA).is_uncollected and typed(collected(past)) == ["1"]


def test_a_sheet_that_cannot_be_marked_waits_until_regrade(past, monkeypatch):
    restore = classroom.Classroom.restore

    def failing(room, issue):
        return 1 / 0 if issue.student == ERIKA else restore(room, issue)

    for student in (ERIKA, MAX):
        past.save(student, {DC: "1"}, january(10))
    with monkeypatch.context() as patch:
        patch.setattr(classroom.Classroom, "restore", failing)
        assert typed(collected(past, MAX)) == ["1"]
        past.save(ERIKA, {DC: "2"}, january(11))
        result = collected(past)
    assert len(result.waiting) == 1 and result.is_open and not is_anything_due(past.room)
    assert past.tvex("regrade").status == 0
    assert typed(past.result(ERIKA)) == ["2"] and not past.result(ERIKA).is_open


def test_withdrawing_spares_saves_and_closes_the_sheet(online):
    online.save(ERIKA, {DC: "1"})
    assert "has saved answers in the browser" in online.tvex("withdraw", "--sheet=2").err
    online.save(ERIKA, {DC: ""})
    code = online.roll().assignments[ERIKA]["2"].code
    assert online.tvex("withdraw", "--sheet=2").status == 0
    assert not online.room.catch_up()
    with Saves(online.folder).writing() as log:
        log.add_photo(code, "a.png", b"a", server_time())
    [warning] = online.room.catch_up()
    assert code in warning and is_known(warning)
    online.generate()
    assert not online.roll().assignments


@pytest.mark.parametrize("with_log", [False, True])
def test_a_write_protected_folder_is_read(past, monkeypatch, tmp_path, with_log):
    past.save(MAX, {DC: "1"}, january(10))
    with closing(sqlite3.connect("homework.sqlite")) as other:
        if with_log:
            other.execute("SELECT * FROM saves").fetchall()
        past.save(ERIKA, {DC: "1"}, january(10))
        ignore = shutil.ignore_patterns("*-shm", "build")
        monkeypatch.chdir(archive := shutil.copytree(".", tmp_path / "archive", ignore=ignore))
    before = sorted(archive.iterdir())
    monkeypatch.setattr("os.access", lambda *_: False)
    run = past.tvex("history")
    assert (
        run.status == 0
        and "what 2 students saved" in run.err
        and sorted(archive.iterdir()) == before
    )


@pytest.mark.parametrize("content", [b"no database" * 20, None])
def test_a_damaged_or_foreign_file_is_named_in_one_line(online, content):
    Path("homework.sqlite").write_bytes(content or Path("gradebook.sqlite").read_bytes())
    run = online.tvex("history")
    [line] = run.err.splitlines()
    assert run.status == 2 and "homework.sqlite: this file is damaged, or not tvex's" in line


def test_asking_what_is_due_loads_no_engine(past):
    past.save(ERIKA, {DC: "1"}, january(10))
    script = (
        "import sys, pathlib; from tvex.classroom.online import collecting as c;"
        "from tvex.course.course import Course;"
        "print(c.is_anything_due(c.Classroom(Course(pathlib.Path.cwd()))), 'sympy' in sys.modules)"
    )
    root = str(Path(classroom.__file__).parents[2])
    command = [sys.executable, "-c", f"import sys; sys.path.insert(0, {root!r}); {script}"]
    assert subprocess.check_output(command, text=True).split() == ["True", "False"]


def test_a_running_server_reads_a_deadline_in_the_time_zone_of_now(online):
    online.set_deadline(january(15).replace(tzinfo=None))
    room, file = online.room, Path("course.toml")
    file.write_text(file.read_text().replace('"UTC"', '"Europe/Berlin"'))
    room.check_term()
    assert room.course.settings.deadline("2") == january(15, 11)
