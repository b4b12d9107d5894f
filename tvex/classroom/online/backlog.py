"""Which teams have saved something that the gradebook lacks. It loads no engine."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from tvex.classroom.exceptions import due, read_exceptions
from tvex.classroom.ledger import Ledger
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.publishing import RELEASED, sheets_that_are
from tvex.classroom.online.saves import Change, SaveLog, Saves
from tvex.classroom.online.states import state_identity
from tvex.classroom.records import BROWSER, Team
from tvex.classroom.room import Classroom, some_of
from tvex.classroom.sent_mails import solutions_mails

QUIET = timedelta(minutes=5)
_TICK = timedelta(seconds=1)


@dataclass(frozen=True)
class Uncollected:
    """One team's saves on one sheet."""

    sheet: str
    team: Team
    codes: tuple[str, ...]  # of the members' sheets
    states: Sequence[Change]  # those that the gradebook should have, by their last change
    missing: Sequence[Change]  # those of them that it lacks
    is_ready: bool  # for a command that needs the marks
    is_due: bool  # even if nobody asks, since the team seems to have finished


def uncollected(
    room: Classroom, ledger: Ledger, sheet: str | None = None, student: str | None = None
) -> list[Uncollected]:
    """Returns the teams whose saves the gradebook lacks, whether their time has come or not.

    That follows from the stored files alone, so an older gradebook lacks them again.
    """
    saves = Saves(room.course.folder)
    if not saves.path.exists():
        return []
    with saves.reading() as log:
        return list(_uncollected(room, ledger, log, sheet, student))


def _uncollected(
    room: Classroom, ledger: Ledger, log: SaveLog, only: str | None, student: str | None
) -> Iterator[Uncollected]:
    now, released, teams = server_time(), sheets_that_are(ledger, RELEASED), ledger.teams(only)
    mates = (m for (_, each), team in teams.items() if each == student for m in team.members)
    who = None if student is None else tuple({student, *mates})
    code_of, exceptions = ledger.codes(only, who), read_exceptions(ledger, who)
    stored, solutions = ledger.identities_from(BROWSER, only, who), defaultdict(list)
    for topic, mail in solutions_mails(ledger, only, who).items():
        solutions[topic.sheet, topic.student].append(mail.time)
    in_gradebook = set(stored.values())
    for sheet, team in dict.fromkeys(
        (name, teams[name, holder]) for name, holder in code_of if student in (None, holder)
    ):
        keys = [(sheet, member) for member in team.members]
        codes = tuple(code_of[key] for key in keys)
        if not (last := log.last_change(codes)):
            continue
        deadline = due(room, sheet, *(exceptions[m].sheets[sheet] for m in team.members))
        informed = min((time - _TICK for key in keys for time in solutions[key]), default=None)
        states = _states(log, codes, last, deadline, informed)
        missing = [state for state in states if state_identity(state) not in stored]
        has_files = not in_gradebook.isdisjoint(keys)
        # A state with nothing in it is needed only beside another one.
        if not any(has_files or log.holds_anything(codes, state) for state in missing):
            continue
        hand_in = log.last_hand_in(codes)
        is_over = now > deadline if deadline else sheet in released
        is_ready = is_over or not deadline or has_files or hand_in is not None
        has_finished = (hand_in and hand_in.id > last.id) or now - last.time >= QUIET
        is_due = is_over or bool(is_ready and has_finished)
        yield Uncollected(sheet, team, codes, states, missing, is_ready, is_due)


def _states(
    log: SaveLog, codes: Sequence[str], last: Change, *limits: datetime | None
) -> list[Change]:
    """Returns the last change up to each limit, and the last of all."""
    earlier = (log.last_change(codes, limit) for limit in limits if limit and limit < last.time)
    return sorted({*filter(None, earlier), last})


def warnings_on_saves(room: Classroom, ledger: Ledger, *, for_a_command: bool) -> Iterator[str]:
    """Yields a sentence on each sheet whose saves are overdue, and on those that fit no sheet.

    A command also hears of the saves whose time has not come.
    """
    overdue, early = Counter[str](), Counter[str]()
    for each in uncollected(room, ledger):
        (overdue if each.is_due else early)[each.sheet] += len(each.team.members)
    for sheet, count in overdue.items():
        yield (
            f"Sheet {sheet}: what {_students(count)} saved in the browser is not marked yet, so "
            "their points are open. `tvex serve` or `tvex report` marks it."
        )
    for sheet, count in early.items() if for_a_command else ():
        yield (
            f"Sheet {sheet}: {_students(count)} saved answers in the browser that are not in yet. "
            "Their points are open until they hand in or their deadline has passed."
        )
    with Saves(room.course.folder).reading() as log:
        strangers = sorted(set(log.codes()) - set(ledger.codes(None, None).values()))
        strangers = [code for code in strangers if log.holds_anything([code])]
    if strangers:
        yield (
            "homework.sqlite holds answers to sheets that this gradebook has not issued, and they "
            f"count for nobody: {some_of(strangers)}. Restore the gradebook that has these codes."
        )


def _students(count: int) -> str:
    return "1 student" if count == 1 else f"{count} students"
