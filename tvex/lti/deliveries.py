"""The last score that went to each place among a platform's grades, and what became of it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace

from tvex.classroom.exceptions import dropped
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Topic
from tvex.classroom.room import Classroom
from tvex.lti.records import dumped, loaded, read_links
from tvex.lti.scores import Score, takes_scores

# The memos. Those in trouble have their own, since each page of the desk reads them.
SENT, PENDING = "lti score", "lti score pending"
_LONGEST_PAUSE = 1800
_STRAGGLER_SECONDS = 300  # for which a platform may still work on a request that timed out


@dataclass(frozen=True)
class Delivery:
    """Times are in seconds since 1970."""

    place: str  # a digest of the column and the user
    student: str
    user: str
    link: str  # its key
    score: Score | None = None  # the last that was sent, whether or not it has arrived
    stamp: int = 0  # its timestamp
    state: str = "unsure"  # or "acknowledged", "failed", or "unknown user"
    failures: int = 0  # in a row
    cause: str = ""  # of the last one
    again_at: float | None = None
    unsafe_until: float = 0  # an older request may overwrite the score until then
    held: str = ""  # why today's score is kept back

    @property
    def trouble(self) -> str:
        return self.held or self.cause

    def started(self, score: Score, now: float) -> "Delivery":
        """Moodle compares whole seconds, and refuses a timestamp that equals the last."""
        stamp = max(int(now), self.stamp + 1)
        return replace(self, score=score, stamp=stamp, state="unsure", again_at=now, held="")

    def acknowledged(self, now: float) -> "Delivery":
        """ILIAS ignores timestamps, so a score is repeated once no older one can be under way."""
        again_at = self.unsafe_until if now < self.unsafe_until else None
        return replace(self, state="acknowledged", failures=0, cause="", again_at=again_at)

    def failed(self, cause: str, now: float) -> "Delivery":
        failures = self.failures + 1
        again_at = now + min(2 ** min(failures, 20), _LONGEST_PAUSE)
        return replace(self, state="failed", failures=failures, cause=cause, again_at=again_at)

    def unanswered(self, now: float) -> "Delivery":
        return replace(self, unsafe_until=now + _STRAGGLER_SECONDS)

    def for_an_unknown_user(self) -> "Delivery":
        """ILIAS knows a user only in the objects that they have opened."""
        return replace(self, state="unknown user", failures=0, cause="", again_at=None)


def read_deliveries(ledger: Ledger, names: Iterable[str] = (SENT, PENDING)) -> dict[str, Delivery]:
    """Returns the deliveries by place."""
    found = {}
    for name in names:
        for topic, values in ledger.memos(name, None, None, loaded).items():
            values["score"] = values["score"] and Score(**values["score"])
            found[topic.subject] = Delivery(topic.subject, topic.student or "", **values)
    return found


def store_delivery(ledger: Ledger, delivery: Delivery) -> None:
    """Stores it, unless its student was erased meanwhile."""
    remove_delivery(ledger, delivery)
    if ledger.students(delivery.student):
        values = {k: v for k, v in asdict(delivery).items() if k not in ("place", "student")}
        name = PENDING if delivery.trouble else SENT
        ledger.set_memo(Topic(name, None, delivery.student, delivery.place), dumped(values))


def remove_delivery(ledger: Ledger, delivery: Delivery) -> None:
    for name in (SENT, PENDING):
        ledger.set_memo(Topic(name, None, delivery.student, delivery.place), None)


def troubled(room: Classroom, ledger: Ledger) -> dict[tuple[str, str], list[Delivery]]:
    """Returns the deliveries that have failed or are held, by their link's key and the cause."""
    found: dict[tuple[str, str], list[Delivery]] = defaultdict(list)
    if pending := read_deliveries(ledger, [PENDING]):
        links, gone = read_links(ledger), dropped(ledger)
        for each in pending.values():
            link = links.get(each.link)
            is_in_use = link and link.platform(room.course.settings) and takes_scores(link)
            if is_in_use and each.student not in gone:
                found[each.link, each.trouble].append(each)
    return found


def delivery_warnings(room: Classroom) -> list[str]:
    """Returns a line for each sheet and cause for which a platform lacks today's points."""
    if not room.course.settings.lti or not room.book.exists():
        return []
    students: dict[tuple[str, str], set[str]] = defaultdict(set)
    with room.book.reading() as ledger:
        links = read_links(ledger)
        for (link, cause), deliveries in troubled(room, ledger).items():
            students[links[link].sheet, cause].update(each.student for each in deliveries)
    return [lacking(sheet, len(own), cause) for (sheet, cause), own in students.items()]


def lacking(sheet: str, students: int, cause: str) -> str:
    return (
        f"The learning platform lacks today's points on sheet {sheet} for {students} "
        f"student{'s' * (students > 1)}: {cause}; `tvex lti send` tries now and names them"
    )
