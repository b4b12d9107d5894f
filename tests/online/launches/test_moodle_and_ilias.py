"""From picking a sheet to its points, with messages that are shaped like theirs."""

from urllib.parse import parse_qsl, urlsplit

from tests.support.launching import field
from tests.support.real_platforms import (
    from_ilias,
    from_moodle,
    grade_shown,
    judge_as_ilias,
    judge_as_moodle,
)
from tests.support.semester import ERIKA, MAX
from tvex.classroom import granting


def launched(lms, launch):
    """Both start the login with a form."""
    form = dict(parse_qsl(urlsplit(lms.platform.login_url(launch)).query))
    login = lms.client.post("/lti/login", data=form, follow_redirects=False)
    return lms.finish(lms.platform.launch_form(login.headers["location"])[1])


def picked(lms, launch):
    ticket = field(launched(lms, launch), "ticket")
    page = lms.client.post("/lti/pick", data={"ticket": ticket, "sheet": "2"})
    assert 'picked?course=7&amp;sesskey=abc"' in page.text
    [item] = lms.platform.pick(field(page, "JWT"))
    return item


def released(lms):
    lms.term.set_deadline(None)
    granting.set_points(lms.term.room, ERIKA, "2", 3.5, author="test")
    run = lms.term.tvex("release", "--sheet=2")
    assert run.status == 0, run
    return run.out


def test_moodle(lms):
    platform = lms.platform
    platform.judge_score = judge_as_moodle
    item = picked(lms, from_moodle(platform, "3", picking=True))
    assert "url" not in item  # With one, Moodle would look for the tool by its address.
    assert item["custom"] == {"sheet": "2"}
    most = item["lineItem"]["scoreMaximum"]

    assert lms.student_of(from_moodle(platform, "41", ERIKA)) == ERIKA
    newcomer = lms.student_of(from_moodle(platform, "42", "", ("Nina", "von Neu")))
    assert lms.term.room.students()[newcomer].last_name == "von Neu"

    assert "2 scores went" in released(lms)
    assert [grade_shown(platform.scores["1", u]) for u in ("41", "42")] == [(3.5, most), (0, most)]
    assert lms.term.tvex("release", "--sheet=2", "--undo").status == 0
    assert not any(map(grade_shown, platform.scores.values()))


def test_ilias(lms):
    platform = lms.platform
    platform.judge_score = judge_as_ilias({ERIKA, MAX})
    lms.configure('match = ["login"]')
    item = picked(lms, from_ilias(platform, "tlehr", picking=True))
    assert item["title"]
    assert item["custom"] == {"sheet": "2"}

    assert lms.student_of(from_ilias(platform, ERIKA)) == ERIKA
    assert lms.student_of(from_ilias(platform, MAX)) == MAX
    assert lms.term.room.students()[ERIKA].name == "Erika Mustermann"

    assert "2 scores went" in released(lms)
    assert grade_shown(platform.scores["1", ERIKA]) == (3.5, 14)
