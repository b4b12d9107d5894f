"""Sends points now, and says whose points a platform does not have."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from tvex.classroom.ledger import Ledger
from tvex.classroom.online.assignments import read_roll, server_time
from tvex.classroom.room import Classroom, Progress, full_name, no_progress
from tvex.classroom.sheet_results import read_results
from tvex.errors import InputError
from tvex.lti.deliveries import read_deliveries, remove_delivery, troubled
from tvex.lti.extra import MISSING, is_installed
from tvex.lti.records import LINK, Link, forget, read_accounts, read_links
from tvex.lti.scores import takes_scores
from tvex.lti.unsent import is_served

if TYPE_CHECKING:
    from tvex.lti.courier import Courier

_SECONDS_TO_WAIT = 300
_MOST_ROUNDS = 3
_NO_KEY = (
    "No `tvex serve` runs in this folder. A platform that fetches the tool's key from its keyset "
    "URL needs one before it takes points."
)


@dataclass
class Report:
    sent: int = 0
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def lines(self) -> list[str]:
        done = f"{self.sent} score{'s' * (self.sent != 1)} went to the learning platform."
        return [*[done] * bool(self.sent), *self.notes, *self.problems]


def send_now(
    room: Classroom,
    sheet: str | None = None,
    progress: Progress = no_progress,
    *,
    afresh: bool = False,
) -> Report:
    """Sends all that a platform lacks, without waiting for a retry's time.

    With `afresh`, it sends what was acknowledged too. Without a platform, the report is empty.
    """
    platforms = room.course.settings.platforms
    if not platforms or not is_installed():
        return Report(problems=[MISSING] * bool(platforms))
    from tvex.lti.courier import BusyError, Courier

    report = Report()
    with ThreadPoolExecutor(1) as engine, ThreadPoolExecutor(len(platforms)) as senders:
        couriers = {
            name: Courier(room, platform, lambda work: engine.submit(work).result())
            for name, platform in platforms.items()
        }
        jobs = {
            n: senders.submit(_deliver, c, sheet, progress, afresh) for n, c in couriers.items()
        }
        try:
            for name, job in jobs.items():
                try:
                    report.sent += job.result()
                except BusyError:
                    report.problems.append(f"Another tvex is still sending to {name}; try later.")
        finally:  # so that Ctrl+C need not wait for the whole class
            for courier in couriers.values():
                courier.stopping.set()
    with room.book.reading() as ledger:
        report.problems += _problems(room, ledger, sheet)
        report.notes += _notes(room, ledger, sheet)
        has_failed = any(d.cause for own in troubled(room, ledger).values() for d in own)
    if report.problems and has_failed and not report.sent and not is_served(room):
        report.problems.append(_NO_KEY)
    return report


def forget_link(room: Classroom, key: str, *, author: str) -> Link:
    """Stops the sending to an activity that was deleted. Its next launch would bring it back."""
    with room.book.writing() as ledger:
        if not (link := read_links(ledger).get(key)):
            raise InputError(
                f"no activity has the code {key}; `tvex lti send` names those that fail"
            )
        forget(ledger, LINK, key)
        for delivery in read_deliveries(ledger).values():
            if delivery.link == key:
                remove_delivery(ledger, delivery)
        ledger.log(author, link.sheet, None, f"the platform's activity {key} was forgotten")
    return link


def _deliver(courier: "Courier", sheet: str | None, progress: Progress, afresh: bool) -> int:
    sent = 0
    for _ in range(_MOST_ROUNDS):
        done = courier.deliver(
            {(sheet, None)}, patient=False, afresh=afresh, wait=_SECONDS_TO_WAIT, progress=progress
        )
        sent += done.sent
        if not done.overtaken:
            break
    return sent


def _problems(room: Classroom, ledger: Ledger, sheet: str | None) -> Iterator[str]:
    links, students = read_links(ledger, sheet), ledger.students()
    for (key, cause), deliveries in troubled(room, ledger).items():
        if key in links:
            names = ", ".join(sorted({full_name(students[each.student]) for each in deliveries}))
            line = f"Not sent to {_title(links[key])}: {cause}. This concerns {names}."
            is_gone = cause.endswith("HTTP 404")
            yield line + f" If the activity was deleted, run `tvex lti forget {key}`." * is_gone


def _notes(room: Classroom, ledger: Ledger, sheet: str | None) -> Iterator[str]:
    """Yields where points of a released sheet have no way to a platform."""
    now, assignments = server_time(), read_roll(room, ledger).assignments
    links = {k: v for k, v in read_links(ledger).items() if v.platform(room.course.settings)}
    unknown = {
        (d.link, d.user) for d in read_deliveries(ledger).values() if d.state == "unknown user"
    }
    reached = {
        (link.sheet, account.student)
        for account in read_accounts(ledger).values()
        for key, link in links.items()
        if takes_scores(link) and account.is_in_course_of(link)
        if (key, account.user) not in unknown
    }
    for name in [sheet] if sheet else ledger.sheets():
        released = {
            student
            for student, own in assignments.items()
            if name in own and own[name].phase(now) == "released"
        }
        if not released:
            continue
        own_links = [link for link in links.values() if link.sheet == name]
        for link in own_links:
            if not takes_scores(link):
                yield f"No points go to {_title(link)}: the platform takes no grades for it."
        if not own_links:
            yield f"No points of sheet {name} go to a platform: nobody has opened it from there."
        elif any(map(takes_scores, own_links)) and (
            missed := [
                full_name(result.student)
                for result in read_results(room, ledger, name)
                if result.student.id in released and (name, result.student.id) not in reached
                if result.has_points and result.max_points and not result.is_excused
            ]
        ):
            yield (
                f"These have points on sheet {name}, which go to the platform once they open the "
                f"sheet from there: {', '.join(missed)}."
            )


def _title(link: Link) -> str:
    return f'"{link.title or link.id}" (sheet {link.sheet})'
