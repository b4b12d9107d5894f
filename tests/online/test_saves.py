from datetime import timedelta

import pytest

from tests.support.semester import ERIKA, MAX, january
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.keys import revoke_links
from tvex.classroom.online.publishing import release
from tvex.classroom.online.saves import Edit, Saves


@pytest.fixture
def save(tmp_path):
    def saved(text, base, page, turn, day=1):
        with Saves(tmp_path).writing() as log:
            edits = {"f": Edit(text, base)}
            return log.save_fields("A", "AB", edits, time=january(day), page=page, turn=turn)["f"]

    return saved


def test_a_page_overwrites_only_what_it_has_seen(save):
    first = save("1", 0, "laptop", 1)
    assert save("2", 0, "phone", 1) == first
    assert save("2", first.id, "phone", 2).text == "2"
    assert save("3", first.id, "laptop", 2).text == "2"


def test_a_lost_reply_is_no_conflict_and_an_overtaken_request_changes_nothing(save):
    save("1", 0, "laptop", 1)
    assert save("123", 0, "laptop", 3).text == "123"
    assert save("12", 0, "laptop", 2).text == "123"


def test_the_state_at_any_time_is_known(save, tmp_path):
    save("1", 0, "laptop", 1, day=1)
    save("", 0, "laptop", 2, day=3)
    with Saves(tmp_path).reading() as log:
        assert log.saved("AB", january(1)).fields == {"f": "1"}
        assert log.saved("AB").fields == log.saved("C", january(1)).fields == {}


def test_reading_makes_no_file(tmp_path):
    with Saves(tmp_path).reading() as log:
        assert log.newest() == {}
    assert not list(tmp_path.iterdir())


def test_a_key_opens_one_student_until_it_is_revoked_or_expires(online):
    now, roll = server_time(), online.roll()
    key, short = roll.keys.key_of(ERIKA), roll.keys.key_of(ERIKA, now)
    assert roll.student_of(key, now).id == roll.student_of(short, now).id == ERIKA
    assert roll.student_of(short, now + timedelta(seconds=1)) is None
    changed = (key[:n] + "ab"[key[n] == "a"] + key[n + 1 :] for n in range(len(key)))
    assert not any(roll.student_of(each, now) for each in [*changed, "", "ä", key[:-8]])
    revoke_links(online.room, ERIKA, author="kim")
    later = online.roll()
    assert later.student_of(key, now) is later.student_of(short, now) is None
    assert later.student_of(later.keys.key_of(ERIKA), now).id == ERIKA
    assert later.keys.key_of(MAX) == roll.keys.key_of(MAX)


def test_a_release_waits_for_the_students_own_deadline(online):
    def phases():
        return [online.roll().assignments[s]["2"].phase(january(16)) for s in (ERIKA, MAX)]

    online.set_deadline(january(15))
    assert online.tvex("student", "extend", MAX, "--sheet", "2", "--until", "2020-01-20")[0] == 0
    assert phases() == ["closed", "open"]
    release(online.room, "2", author="kim")
    assert phases() == ["released", "open"]
