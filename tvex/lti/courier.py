"""Brings one platform's grades up to date."""

import random
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

from tvex.classroom.codes import digest
from tvex.classroom.room import Classroom, Progress, no_progress
from tvex.classroom.turns import turn
from tvex.course.lti_settings import Platform
from tvex.lti.deliveries import Delivery, remove_delivery, store_delivery
from tvex.lti.folder import private_folder
from tvex.lti.grade_service import GradeService, NoAnswerError, ServiceError
from tvex.lti.planning import Engine, Place, Plan, Planner, Subjects
from tvex.lti.scores import Score

_BATCH = 20  # scores for each two writes to the gradebook
_MOST_UNANSWERED = 3  # in a row; then the platform is down, and not just slow with one student


class BusyError(Exception):
    """Another server or command is sending to this platform."""


@dataclass
class Round:
    plan: Plan
    sent: int = 0
    overtaken: int = 0  # scores that were left out, as they changed while others were sent


def _directly(work: Callable[[], Any]) -> Any:
    return work()


class Courier:
    def __init__(self, room: Classroom, platform: Platform, engine: Engine = _directly) -> None:
        self._room, self._platform, self._engine = room, platform, engine
        self._service = GradeService(room.course.folder, platform)
        self._outage: ServiceError | None = None
        self._unanswered = 0
        self.stopping = threading.Event()

    def deliver(
        self,
        subjects: Subjects,
        *,
        patient: bool,
        afresh: bool = False,
        wait: float = 0,
        progress: Progress = no_progress,
    ) -> Round:
        """Sends what is due. Raises `BusyError` if it is not its turn after `wait` seconds.

        One turn covers reading and sending, so whoever sends later has also read later.
        """
        name = digest(self._platform.issuer, self._platform.client_id)[:12]
        lock = private_folder(self._room.course.folder) / f"sending-{name}.lock"
        with turn(lock, wait) as is_ours, closing(self._service):
            if not is_ours:
                raise BusyError
            planner = Planner(self._room, self._platform, time.time(), patient)
            done = Round(plan := planner.plan(subjects, self._engine, afresh=afresh))
            self._store(plan.noted)
            self._outage, self._unanswered = None, 0
            random.shuffle(plan.due)  # so that those who hang do not always come first
            for start in range(0, len(plan.due), _BATCH):
                if not self.stopping.is_set():
                    self._send(plan.due[start : start + _BATCH], done)
                    progress(min(start + _BATCH, len(plan.due)), len(plan.due))
            return done

    def _send(self, batch: Sequence[tuple[Place, Score]], done: Round) -> None:
        """Scores are noted before they go, so that after a crash none is taken to be missing."""
        started = []
        with self._room.book.writing() as ledger:
            changed = ledger.subjects_since(done.plan.newest_event) - {(None, None)}
            for place, score in batch:
                student = place.student or place.delivery.student
                if place.is_among(changed) or not ledger.students(student):
                    done.overtaken += 1
                    continue
                remove_delivery(ledger, place.delivery)
                delivery = replace(place.delivery, student=student, link=place.link.key)
                store_delivery(ledger, delivery := delivery.started(score, time.time()))
                started.append((place, score, delivery))
        ended = [self._post(*each) for each in started if not self.stopping.is_set()]
        self._store(ended)
        for delivery in ended:
            done.sent += delivery.state == "acknowledged"
            done.plan.wake(delivery.again_at)

    def _post(self, place: Place, score: Score, delivery: Delivery) -> Delivery:
        if self._outage:
            return delivery.failed(str(self._outage), time.time())
        try:
            self._service.post(place.link, delivery.user, score, delivery.stamp)
        except ServiceError as error:
            is_unanswered = isinstance(error, NoAnswerError)
            self._unanswered = self._unanswered + 1 if is_unanswered else 0
            if error.of_all or self._unanswered >= _MOST_UNANSWERED:
                self._outage = error
            elif error.status == 404 and not place.is_launched:
                return delivery.for_an_unknown_user()
            if is_unanswered or error.status in (502, 504):  # a proxy has given up waiting
                delivery = delivery.unanswered(time.time())
            return delivery.failed(str(error), time.time())
        self._unanswered = 0
        return delivery.acknowledged(time.time())

    def _store(self, deliveries: Sequence[Delivery]) -> None:
        if deliveries:
            with self._room.book.writing() as ledger:
                for delivery in deliveries:
                    store_delivery(ledger, delivery)
