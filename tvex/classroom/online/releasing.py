"""Releasing, hiding and revoking, each with what a lecturer should know about it."""

from collections.abc import Iterator
from dataclasses import dataclass

from tvex.classroom.exceptions import read_deadlines
from tvex.classroom.online import publishing
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.backlog import uncollected
from tvex.classroom.online.collecting import collect_due
from tvex.classroom.online.keys import revoke_links
from tvex.classroom.online.links import Links, holders
from tvex.classroom.online.queries import open_queries
from tvex.classroom.online.saves import Saves
from tvex.classroom.own_files import Sweep
from tvex.classroom.room import Classroom, Progress, full_name, no_progress, some_of
from tvex.classroom.sheet_results import once, results
from tvex.classroom.stale_drafts import remove_drafts_with_old_links
from tvex.classroom.standings import stale_sheets
from tvex.classroom.waiting import waiting_files
from tvex.errors import InputError


@dataclass(frozen=True)
class Turnout:
    """How many students have done what with a sheet in the browser. A team's count for each."""

    students: int
    saved: int
    handed_in: int  # they have pressed the button, which nobody needs to
    uncollected: int  # their last saves are not yet in the gradebook


def turnout(room: Classroom, sheet: str) -> Turnout:
    students = holders(room, sheet, None)
    with room.book.reading() as ledger:
        codes, teams = ledger.codes(sheet, None), ledger.teams(sheet)
        behind = {name for each in uncollected(room, ledger, sheet) for name in each.team.members}
    shared = [[codes[sheet, m] for m in teams[sheet, each].members] for each in students]
    with Saves(room.course.folder).reading() as log:
        saved = sum(map(log.holds_anything, shared))
        handed_in = sum(log.last_hand_in(each) is not None for each in shared)
    return Turnout(len(students), saved, handed_in, len(behind.intersection(students)))


def release_sheet(
    room: Classroom,
    sheet: str,
    *,
    author: str,
    force: bool = False,
    progress: Progress = no_progress,
) -> list[str]:
    """Collects and releases the sheet, and returns sentences on who sees what.

    Raises if its marks may be out of date, unless `force`.
    """
    room.check_term()
    publishing.check_homework(room, sheet)
    collect_due(room, progress, sheet=sheet)
    stale, before = list(stale_sheets(room, results(room, sheet))), Links.read(room)
    is_new = sheet not in before.released
    if stale and is_new and not force:
        raise InputError(
            f"sheet {sheet} is not released, since its marks may be out of date; run "
            "`tvex regrade` first, or release it with --force"
        )
    publishing.release(room, sheet, author=author)
    collect_due(room, progress, sheet=sheet)  # Without a deadline, saving has ended only now.
    said = [f"Sheet {sheet} is released." if is_new else f"Sheet {sheet} was released already."]
    said += _audience(room, sheet)
    if not before.shows(sheet):
        said.append(
            "It was not open in the browser before. Students get their links with the feedback's "
            f"mail, or from `tvex links --sheet {sheet}`."
        )
    return [*said, *_still_open(room, sheet), *stale]


def take_release_back(room: Classroom, sheet: str, *, author: str) -> list[str]:
    room.sheets(sheet)
    before = Links.read(room)
    if sheet not in before.released:
        return [f"Sheet {sheet} is not released, so nothing has changed."]
    publishing.withhold(room, sheet, author=author)
    said = [f"The release of sheet {sheet} is taken back. Students may have seen the solutions."]
    if sheet in before.opened and not room.course.settings.deadline(sheet):
        said.append(
            "It has no deadline, so it can be edited again. What someone changes after seeing the "
            "solutions waits for a person."
        )
    return said


def hide(room: Classroom, sheet: str, *, author: str) -> list[str]:
    room.sheets(sheet)
    if not Links.read(room).shows(sheet):
        return [f"Sheet {sheet} is not open in the browser, so nothing has changed."]
    publishing.hide_sheet(room, sheet, author=author)
    said = [f"Sheet {sheet} is hidden, until it is opened, mailed or released again."]
    if not room.course.settings.exam(sheet) and (saved := turnout(room, sheet).saved):
        said.append(f"Students who have saved answers, which stay and count: {saved}.")
    return said


def revoke(room: Classroom, student: str | None, *, author: str) -> Sweep:
    """Ends the links of the student, or with None of everyone, and removes the drafts with them."""
    revoke_links(room, student, author=author)
    return remove_drafts_with_old_links(room)


def _audience(room: Classroom, sheet: str) -> Iterator[str]:
    students, now = holders(room, sheet, None), server_time()
    with room.book.reading() as ledger:
        deadlines, known = read_deadlines(room, ledger, sheet), ledger.students()
    waiting = {each: due for each in students if (due := deadlines[each]) and now <= due}
    first = min(waiting.values(), default=None)
    if first and len(waiting) == len(students):
        yield (
            "Nobody sees marks or solutions before the deadline, "
            f"{room.local_time(first)}. They appear then by themselves, unchecked."
        )
    else:
        seeing = len(students) - len(waiting)
        yield f"Students who see marks and solutions now: {seeing} of {len(students)}."
        if not room.course.settings.deadline(sheet):
            yield "The sheet has no deadline, so the release ends their work on it."
        first = None
    if later := [each for each, due in waiting.items() if not first or due > first]:
        names = [f"{full_name(known[s])} {room.local_time(waiting[s])}" for s in later]
        yield (
            f"Students who see them only after their extension: {len(later)} ({some_of(names)}). "
            "The others hold worked solutions before that."
        )


def _still_open(room: Classroom, sheet: str) -> Iterator[str]:
    everyone = results(room, sheet)
    found = once(each for each in everyone if each.submissions)
    if undecided := sum(bool(each.is_open or each.late) for each in found):
        yield (
            f"Submissions with points that are still open: {undecided} of {len(found)}. Students "
            "see that, and each decision at once."
        )
    elif found:
        yield "No submission has open points."
    if waiting := waiting_files(room, sheet):
        yield f"Files that wait for a person: {len(waiting)}."
    with room.book.reading() as ledger:
        queries = open_queries(ledger, everyone)
    if queries:
        yield f"Queries that wait for a reply: {len(queries)}."
