"""Compares what the gradebook says now with what a platform has acknowledged."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import partial
from typing import Any

from tvex.classroom.codes import digest
from tvex.classroom.exceptions import dropped
from tvex.classroom.ledger import Ledger
from tvex.classroom.online.assignments import read_roll
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result, read_results
from tvex.classroom.standings import stale_sheets
from tvex.course.lti_settings import Platform
from tvex.lti.deliveries import Delivery, read_deliveries
from tvex.lti.records import Link, read_accounts, read_links
from tvex.lti.scores import Score, score_of, takes_scores

_STALE = "the marks may be out of date, and wait for `tvex regrade`"
_UNCOLLECTED = "answers from the browser are not marked yet"
_NO_ENTRY = "the sheet has left course.toml"
_FEW = 8  # students; for more, reading the whole sheet is quicker
_RECHECK_SECONDS = 60  # An exercise's file can be put right without a trace in the gradebook.

Engine = Callable[[Callable[[], Any]], Any]  # runs work that may draw or mark
Subjects = Collection[tuple[str | None, str | None]]  # sheets and students; None stands for all
EVERYTHING: Subjects = frozenset([(None, None)])


@dataclass(frozen=True)
class Place:
    """One user's row in one column."""

    link: Link
    delivery: Delivery
    is_launched: bool  # the user has opened this very link
    student: str | None  # None: the account is nobody's any more

    def is_among(self, subjects: Subjects) -> bool:
        sheets, students = (None, self.link.sheet), (None, self.student, self.delivery.student)
        return any((sheet, student) in subjects for sheet in sheets for student in students)


@dataclass
class Plan:
    newest_event: int  # in the history, before anything was read
    due: list[tuple[Place, Score]] = field(default_factory=list)
    noted: list[Delivery] = field(default_factory=list)  # whose `held` has changed
    wake_at: float = math.inf  # when more is due, though nothing changes

    def wake(self, moment: float | None) -> None:
        self.wake_at = min(self.wake_at, moment or math.inf)


class Planner:
    """Makes one plan. It reads sheet by sheet, so that neither engine nor writers wait long."""

    def __init__(self, room: Classroom, platform: Platform, now: float, patient: bool) -> None:
        """Unless `patient`, what has failed is due without its pause."""
        self._room, self._platform, self._now, self._patient = room, platform, now, patient
        self._released: dict[str, set[str]] = defaultdict(set)  # the students, by sheet
        self._plan = Plan(0)

    def plan(self, subjects: Subjects, engine: Engine, *, afresh: bool = False) -> Plan:
        """With `afresh`, also what was acknowledged is due."""
        for sheet, places in engine(partial(self._survey, subjects)).items():
            if afresh:
                places = [replace(p, delivery=replace(p.delivery, state="unsure")) for p in places]
            engine(partial(self._compare, sheet, places))
        return self._plan

    def _survey(self, subjects: Subjects) -> Mapping[str, list[Place]]:
        room, by_sheet = self._room, defaultdict(list)
        room.check_term()
        room.course.check_rules({name: sheet.plan for name, sheet in room.sheets().items()})
        with room.book.reading() as ledger:
            self._plan.newest_event = ledger.newest_event()
            self._read_phases(ledger)
            gone = dropped(ledger)
            for place in self._places(ledger):
                if place.student not in gone and place.is_among(subjects):
                    by_sheet[place.link.sheet].append(place)
        return by_sheet

    def _read_phases(self, ledger: Ledger) -> None:
        now = datetime.fromtimestamp(int(self._now), UTC)
        for student, assignments in read_roll(self._room, ledger).assignments.items():
            for sheet, own in assignments.items():
                if own.phase(now) == "released":
                    self._released[sheet].add(student)
                elif own.released and own.deadline:
                    self._plan.wake(own.deadline.timestamp() + 1)

    def _places(self, ledger: Ledger) -> Iterator[Place]:
        """A student has a place in each column of the platform's courses that they came from."""
        settings, deliveries = self._room.course.settings, read_deliveries(ledger)
        links = {
            key: link
            for key, link in read_links(ledger).items()
            if link.platform(settings) == self._platform and takes_scores(link)
        }
        accounts, places = read_accounts(ledger).values(), {}
        for key, link in links.items():
            for account in accounts:
                if account.is_in_course_of(link):
                    name = _place_name(link, account.user)
                    known = deliveries.get(name) or Delivery(
                        name, account.student, account.user, key
                    )
                    places[name] = Place(link, known, key in account.links, account.student)
        yield from places.values()
        for name, left in deliveries.items():
            if name not in places and left.link in links:
                yield Place(links[left.link], left, is_launched=False, student=None)

    def _compare(self, sheet: str, places: Sequence[Place]) -> None:
        students = {place.student for place in places} & self._released[sheet]
        with self._room.book.reading() as ledger:
            results = self._results(ledger, sheet, students)
            lang = ledger.sheets()[sheet].lang if results else "en"
        changed = []
        for place in places:
            result = results.get(place.student or "")
            score = score_of(result, lang) if result else Score()
            if result and result.is_uncollected and score.points is not None:
                self._hold(place, _UNCOLLECTED)
            elif self._is_due(place, score):
                changed.append((place, score, result))
            else:
                self._hold(place, "")
                self._plan.wake(place.delivery.again_at)
        doubt = self._doubt(sheet, [r for _, s, r in changed if r and s.points is not None])
        for place, score, _ in changed:
            if doubt and score.points is not None:
                self._hold(place, doubt)
            else:
                self._plan.due.append((place, score))

    def _results(self, ledger: Ledger, sheet: str, students: set[Any]) -> dict[str, Result]:
        asked = students if len(students) <= _FEW else [None]
        found = (result for who in asked for result in read_results(self._room, ledger, sheet, who))
        return {result.student.id: result for result in found if result.student.id in students}

    def _is_due(self, place: Place, score: Score) -> bool:
        last = place.delivery
        if last.score is None:  # There is nothing to take back, and ILIAS would show 0 %.
            return score.points is not None
        if (
            last.score != score
            or last.state == "unsure"
            or place.student not in (last.student, None)
        ):
            return True
        if last.state == "unknown user":
            return place.is_launched or not self._patient
        if last.state == "failed" and not self._patient:
            return True
        return last.again_at is not None and last.again_at <= self._now

    def _doubt(self, sheet: str, results: Sequence[Result]) -> str:
        if sheet not in self._room.course.sheet_names:
            return _NO_ENTRY
        return _STALE if any(stale_sheets(self._room, results)) else ""

    def _hold(self, place: Place, cause: str) -> None:
        if cause:
            self._plan.wake(self._now + _RECHECK_SECONDS)
        if place.delivery.held != cause:
            self._plan.noted.append(replace(place.delivery, held=cause))


def _place_name(link: Link, user: str) -> str:
    return digest(link.issuer, link.lineitem or [link.lineitems, link.sheet], user)[:24]
