import shutil
import threading
import time
from contextlib import ExitStack
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest
from lti1p3platform.exceptions import LtiServiceException

from tests.support.launching import entry
from tests.support.lti_platform import Platform, private_pem, rsa_key
from tests.support.online import OnlineClass
from tests.support.real_platforms import SCORE_SCOPE, grade_shown, judge_as_ilias, judge_as_moodle
from tests.support.semester import ERIKA, JANE, LIESCHEN, MAX, OTTO
from tests.support.web import client_for, signed_in, text_of
from tvex.classroom import granting, review
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.collecting import collect_due
from tvex.classroom.online.publishing import release, withhold
from tvex.classroom.phrases import is_known
from tvex.lti import grade_service, records
from tvex.lti.courier import BusyError, Courier
from tvex.lti.deliveries import delivery_warnings, read_deliveries
from tvex.lti.planning import EVERYTHING
from tvex.lti.reporter import Reporter
from tvex.lti.tool import key_set
from tvex.lti.unsent import on_duty, unsent_warnings

ESSAY = "why_reason"
BY = {"author": "test"}


class Reported(OnlineClass):
    """Sheet 2 is over. Erika's essay is open, and Max has no essay and all else right."""

    def start(self):
        self.hand_in("erika.pdf", self.pdf(ERIKA, {ESSAY: "Darum."}))
        self.hand_in("max.pdf", self.pdf(MAX, {ESSAY: ""}))
        self.set_deadline(server_time() - timedelta(hours=1))
        self.grade()
        release(self.room, "2", **BY)
        Path("lti").mkdir()
        Path("lti/key.pem").write_text(private_pem("tool"))

    def connect(self, platform, name, *students):
        self.edit("", entry(platform, name))
        platform.register("", "", key_set(self.folder))
        platform.judge_score = judge_as_moodle
        link = self.add_link(platform, "1")
        for student in students:
            self.add_account(link, student, student)
        return link

    def add_link(self, platform, name, **changes):
        ids = platform.issuer, platform.client_id, platform.deployment_id, "7", name
        link = records.Link(*ids, "2", "Blatt 2", platform.line_item(name), scopes=(SCORE_SCOPE,))
        with self.room.book.writing() as ledger:
            records.store_link(ledger, link := replace(link, **changes))
        return link

    def add_account(self, link, user, student, launched=True):
        code = records.account_code(b"", link.issuer, user)
        account = records.Account(
            code, link.issuer, user, student, "id", ("7",), (link.key,) * launched
        )
        with self.room.book.writing() as ledger:
            records.store_account(ledger, account)
        return account

    def edit(self, old, new):
        text = Path("course.toml").read_text()
        Path("course.toml").write_text(text.replace(old, new) if old else text + new)

    def courier(self):
        room = self.room
        return Courier(room, room.course.settings.platforms["moodle"])

    def deliver(self, patient=True):
        """Does one round, as a server that has just started."""
        return self.courier().deliver(EVERYTHING, patient=patient)

    def shown(self, user, link="1"):
        return grade_shown(self.platform.scores.get((link, user)))

    def give(self, student, points):
        granting.set_points(self.room, student, "2", points, **BY)


@pytest.fixture(scope="module")
def marked(opened_online, tmp_path_factory):
    return Reported.started_in(shutil.copytree(opened_online, tmp_path_factory.mktemp("a") / "b"))


@pytest.fixture
def term(marked, tmp_path, monkeypatch):
    term = Reported(shutil.copytree(marked, tmp_path / "course"), monkeypatch)
    encode = grade_service._Connector.encode_jwt  # Loading the key would take most of the time.
    monkeypatch.setattr(
        grade_service._Connector,
        "encode_jwt",
        lambda self, claims, _, headers: encode(self, claims, rsa_key("tool"), headers),
    )
    with Platform() as term.platform:
        term.link = term.connect(term.platform, "moodle", ERIKA, MAX, LIESCHEN)
        term.most = term.result(MAX).max_points
        yield term


@pytest.fixture
def wait(monkeypatch):
    """Returns a function that moves the courier's clock on, which otherwise stands still."""

    class Clock:
        now = int(time.time())

        def time(self):
            return self.now

        def __call__(self, seconds):
            self.now += seconds

    monkeypatch.setattr("tvex.lti.courier.time", clock := Clock())
    return clock


def until(condition, meanwhile=lambda: None):
    limit = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < limit
        meanwhile()
        time.sleep(0.01)


def test_points_go_after_the_release_and_after_each_change(term):
    platform, most = term.platform, term.most
    withhold(term.room, "2", **BY)
    assert not term.deliver().sent
    assert not platform.requests

    release(term.room, "2", **BY)
    assert term.deliver().sent == 3
    assert [term.shown(s) for s in (ERIKA, MAX, LIESCHEN)] == [None, (most - 2, most), (0, most)]
    open_one = platform.scores["1", ERIKA]
    assert (open_one["gradingProgress"], open_one["scoreGiven"]) == ("PendingManual", most - 2)
    assert not term.deliver().sent

    review.decide(term.room, [review.open_groups(term.room)[0][0].ref], 1.5, **BY)
    granting.excuse(term.room, MAX, "2", "influenza", **BY)
    assert term.deliver().sent == 2
    assert (term.shown(ERIKA), term.shown(MAX)) == ((most - 0.5, most), None)
    assert "influenza" not in str(platform.posted)

    term.edit("[sheets.2]", '[sheets.2]\nvoid = ["why"]')
    term.deliver()
    assert (term.shown(ERIKA), term.shown(LIESCHEN)) == ((most - 2, most - 2), (0, most - 2))

    withhold(term.room, "2", **BY)
    term.deliver()
    assert not any("scoreGiven" in score for score in platform.scores.values())
    assert not delivery_warnings(term.room)


def test_a_command_warns_of_its_change_unless_a_server_will_send_it(term):
    term.deliver()
    warning = term.tvex("student", "points", MAX, "1", "--sheet=2").err.strip()
    assert "on sheet 2 for 1 student: no server runs" in warning
    assert is_known(warning)
    with on_duty(term.room):
        assert not term.tvex("history").err
    term.platform.failing["token"] = lambda: 401
    assert "No `tvex serve` runs" in term.tvex("lti", "send").out
    term.platform.failing.clear()
    term.deliver(patient=False)
    assert not term.tvex("history").err


def test_an_extension_and_a_sheet_without_points_leave_the_column_empty(term):
    end = server_time() + timedelta(days=1)
    granting.extend(term.room, LIESCHEN, "2", end.isoformat(), **BY)
    granting.excuse(term.room, ERIKA, "2", **BY)
    assert term.deliver().plan.wake_at == end.timestamp() + 1
    assert [score["userId"] for score in term.platform.posted] == [MAX]

    term.edit("[sheets.2]", '[sheets.2]\nvoid = ["2.4", "2.6", "why"]')
    assert term.deliver().sent == 1
    assert {"scoreGiven", "scoreMaximum"}.isdisjoint(term.platform.scores["1", MAX])


def test_nothing_goes_while_saves_are_uncollected_or_marks_are_stale(term):
    term.save(LIESCHEN, term.key(LIESCHEN), server_time() - timedelta(hours=2))
    assert term.deliver().sent == 2
    assert ("1", LIESCHEN) not in term.platform.scores
    assert "not marked yet" in delivery_warnings(term.room)[0]

    collect_due(term.room)
    with Path("exercises/why.py").open("a") as stream:
        stream.write("# edited\n")
    assert "wait for `tvex regrade`" in unsent_warnings(term.room)[0]
    assert not term.deliver().sent
    (warning,) = delivery_warnings(term.room)
    assert "tvex regrade" in warning
    assert is_known(warning)

    assert term.tvex("regrade").status == 0
    assert term.deliver().sent == 1
    assert term.platform.scores["1", LIESCHEN]["scoreGiven"] == term.most - 2
    assert not delivery_warnings(term.room)


def test_each_column_gets_the_points_of_whom_the_account_belongs_to(term):
    term.add_link(term.platform, "copy")
    term.add_link(term.platform, "elsewhere", course="8")
    account = term.add_account(term.link, "guest", MAX)
    assert term.deliver().sent == 8
    assert term.shown("guest", "copy") == term.shown(MAX) == (term.most - 2, term.most)

    term.add_account(term.link, "guest", JANE)
    term.deliver()
    assert term.shown("guest") == (0, term.most)

    with term.room.book.writing() as ledger:
        records.forget(ledger, records.ACCOUNT, account.code)
    term.deliver()
    assert term.shown("guest") is None
    assert not term.deliver().sent


def test_failures_are_retried_ever_more_slowly_and_shown_meanwhile(term, wait):
    term.platform.failing["token"] = 400
    for pause in (2, 4, 8):
        asked = len(term.platform.requests)
        done = term.deliver()
        assert done.plan.wake_at - wait.time() == pause
        assert len(term.platform.requests) == asked + 1
        wait(pause)
    wait(-1)
    assert not term.deliver().plan.due
    assert "for 3 students: the platform gives no access token" in term.tvex("history").err
    desk = signed_in(client_for(term.folder)).get("/tutor?lang=de")
    assert "von Blatt 2 für 3 Personen: die Plattform gibt kein Zugriffstoken" in text_of(desk)

    term.platform.failing.clear()
    wait(1)
    assert term.deliver().sent == 3
    assert not delivery_warnings(term.room)


@pytest.mark.parametrize("status", [302, 401, 409, 503, 200])
def test_only_an_acknowledgement_counts_as_one(term, status, monkeypatch):
    respond = term.platform.respond
    monkeypatch.setattr(
        term.platform,
        "respond",
        lambda *request: (status, "A page") if "scores" in request[1] else respond(*request),
    )
    assert not term.deliver().sent
    assert set(term.platform.requests) == {"/token"}
    (warning,) = delivery_warnings(term.room)
    assert is_known(warning)


def test_a_token_is_reused_until_the_platform_refuses_it(term):
    statuses = [None, 401, None, None]
    term.platform.failing["scores"] = lambda: statuses.pop(0)
    assert term.deliver().sent == 3
    assert term.platform.requests.count("/token") == 2


def test_no_token_goes_to_another_host(term):
    with Platform() as stranger:
        term.add_link(term.platform, "2", lineitem=stranger.line_item())
        assert term.deliver().sent == 3
    assert not stranger.requests
    assert "other_origins" in delivery_warnings(term.room)[0]


def test_a_request_that_hangs_holds_up_nobody_and_does_not_stay_on_top(term, wait, monkeypatch):
    term.deliver()
    send = grade_service._Session.send

    def impatiently(session, request, **options):
        is_hanging = '"scoreGiven": 1.0' in request.body
        monkeypatch.setattr(grade_service, "SECONDS_TO_WAIT", 0.2 if is_hanging else 60)
        return send(session, request, **options)

    monkeypatch.setattr(grade_service._Session, "send", impatiently)
    go_on, judge = threading.Event(), judge_as_ilias({MAX, LIESCHEN})
    term.platform.judge_score = lambda old, new: (
        (new["scoreGiven"] != 1 or go_on.wait()) and judge(old, new)
    )
    term.give(MAX, 1)
    term.give(LIESCHEN, 2)
    term.deliver()
    assert term.shown(LIESCHEN) == (2, term.most)

    term.give(MAX, 3)
    term.deliver()
    go_on.set()
    until(lambda: term.shown(MAX) == (1, term.most))
    wait(301)
    term.deliver()
    assert term.shown(MAX) == (3, term.most)


def test_a_score_that_arrived_just_before_a_crash_is_taken_back_too(term, monkeypatch):
    term.deliver()
    term.give(MAX, 1)
    with monkeypatch.context() as patch:
        patch.setattr("tvex.lti.deliveries.Delivery.acknowledged", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            term.deliver()
    assert term.shown(MAX) == (1, term.most)
    granting.revoke(term.room, "points", MAX, "2", **BY)
    term.deliver()
    assert term.shown(MAX) == (term.most - 2, term.most)


def test_two_senders_take_turns_and_a_withdrawal_stops_a_long_round(term, monkeypatch):
    monkeypatch.setattr("tvex.lti.courier._BATCH", 1)

    def meanwhile(done, total):
        with pytest.raises(BusyError):
            term.deliver()
        withhold(term.room, "2", **BY)

    done = term.courier().deliver(EVERYTHING, patient=True, progress=meanwhile)
    assert (done.sent, done.overtaken) == (1, 2)


def test_an_erased_student_leaves_no_record_even_while_their_score_is_under_way(term):
    def erase():
        term.platform.failing.clear()
        assert term.tvex("student", "erase", MAX, "--yes").status == 0

    term.platform.failing["scores"] = erase
    term.deliver()
    with term.room.book.reading() as ledger:
        assert {each.student for each in read_deliveries(ledger).values()} == {ERIKA, LIESCHEN}


def test_the_command_names_who_was_refused_and_who_never_came(term):
    def refuse(old, new):
        if new["userId"] in (MAX, JANE):
            raise LtiServiceException("unknown user", 404)
        return judge_as_moodle(old, new)

    term.platform.judge_score = refuse
    term.add_account(term.link, JANE, JANE, launched=False)
    for student in (JANE, OTTO):
        term.give(student, 1)
    run = term.tvex("lti", "send")
    sent, missed, refused = run.out.splitlines()
    assert (run.status, sent) == (1, "2 scores went to the learning platform.")
    assert [each in missed for each in (JANE, OTTO, MAX)] == [True, True, False]
    assert [each in refused for each in (JANE, MAX, term.link.key)] == [False, True, True]

    term.platform.judge_score = judge_as_moodle
    term.add_account(term.link, JANE, JANE)
    assert term.deliver().sent >= 1
    assert term.shown(JANE) == (1, term.most)
    assert term.tvex("lti", "send", "--again").out.startswith("4 scores went")
    assert term.tvex("lti", "forget", term.link.key).status == 0
    assert "nobody has opened it" in term.tvex("lti", "send").out
    assert term.tvex("lti", "forget", term.link.key).status == 2


def test_a_column_is_made_once_where_the_platform_leaves_that_to_the_tool(term):
    scopes = SCORE_SCOPE, "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem"
    term.add_link(
        term.platform,
        "1",
        lineitem="",
        lineitems=f"{term.platform.issuer}/lineitems",
        scopes=scopes,
    )
    term.deliver()
    term.give(MAX, 1)
    term.deliver()
    assert [column["scoreMaximum"] for column in term.platform.columns] == [term.most]
    assert term.shown(MAX, "made-0") == (1, term.most)


def test_the_background_follows_changes_and_rests_while_another_platform_hangs(term, monkeypatch):
    monkeypatch.setattr("tvex.lti.reporter._REST_AFTER_ALL", 1e9)
    monkeypatch.setattr("tvex.lti.reporter._REST_AFTER_NEWS", 0)
    engine, readings, go_on = threading.Lock(), [], threading.Event()

    def in_engine(work):
        with engine:
            readings.append(work)
            return work()

    with ExitStack() as stack:
        slow = stack.enter_context(Platform())
        slow.failing["token"] = lambda: go_on.wait() and 503
        term.connect(slow, "ilias", MAX)
        reporter = Reporter(term.room, in_engine)
        for ending in (reporter.wait, reporter.close, go_on.set):
            stack.callback(ending)
        until(lambda: term.shown(MAX) and slow.requests, reporter.send_due)
        term.give(MAX, 1)
        until(lambda: term.shown(MAX) == (1, term.most), reporter.send_due)
        before = len(readings)
        for _ in range(20):
            reporter.send_due()
        assert len(readings) == before
        assert not reporter.is_failing()
        with on_duty(term.room) as is_vacant:
            assert not is_vacant
