"""What the files of one run say about each other: which belong together, and which came again."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime

from tvex.classroom.codes import digest
from tvex.classroom.counting import ONE_DOWNLOAD
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Outcome, StoredFile
from tvex.classroom.room import Classroom
from tvex.classroom.second_names import SecondNames
from tvex.classroom.sent_mails import Threads
from tvex.classroom.sights import seen_topics
from tvex.errors import InputError


@dataclass(frozen=True)
class Came:
    """A stored file, as it came in this run."""

    name: str
    file: int
    sent: datetime | None
    bundle: str
    by_server: bool  # the time is the mailbox's own
    is_forwarded: bool
    is_message: bool  # a mail's own text
    thread: tuple[str, ...]  # as in the `Envelope` of its mail


def adopt_by_bundle(ledger: Ledger, files: Sequence[Came]) -> None:
    """Gives a file that names no sheet that of the other files in its mail or folder."""
    bundles: dict[str, list[int]] = defaultdict(list)
    for came in files:
        if came.bundle:
            bundles[came.bundle].append(came.file)
    for ids in bundles.values():
        bundle = [ledger.file(file) for file in dict.fromkeys(ids)] if len(ids) > 1 else []
        named = [(f.outcome.sheet, f.outcome.student) for f in bundle if f.outcome.sheet]
        # The copies of one team are one sheet.
        issues = {(s, ledger.team(s, who) if who else (who,)): (s, who) for s, who in named}
        for file in bundle:
            outcome = file.outcome
            if outcome.sheet or outcome.state not in ("waiting", "refused"):
                continue
            fitting = [issues[s, team] for s, team in issues if outcome.student in (None, *team)]
            if len(fitting) == 1:
                [(sheet, student)] = fitting
                adopted = replace(outcome, state="waiting", sheet=sheet, student=student)
                ledger.update_file(file.id, adopted)


def adopt_by_thread(ledger: Ledger, files: Sequence[Came]) -> None:
    """Gives a file from nobody known to the student whose mail it answers, and lets it wait.

    A sheet's code in the same mail overrules that, since a forwarded mail keeps its references.
    """
    replies = {came: ledger.file(came.file).outcome for came in files if came.thread}
    coded = {came.bundle for came, outcome in replies.items() if outcome.sheet}
    unknown = {
        came: outcome
        for came, outcome in replies.items()
        if outcome.state in ("waiting", "refused") and not (outcome.student or came.bundle in coded)
    }
    if not unknown:
        return
    threads = Threads(ledger)
    for came, outcome in unknown.items():
        if student := threads.student(came.thread):
            ledger.update_file(came.file, replace(outcome, state="waiting", student=student))


def drop_team_lists(ledger: Ledger, files: Sequence[Came], names: SecondNames) -> set[int]:
    """Removes and returns the messages beside a team's sheet that only say who is in the team."""
    dropped = set()
    for message in {came.file: came for came in files if came.is_message}.values():
        file = ledger.file(message.file)
        if names.only_names_the_team(ledger, file) and any(
            came.bundle == message.bundle and not came.is_message for came in files
        ):
            ledger.remove_file(file)
            dropped.add(file.id)
    return dropped


def is_settled(file: StoredFile) -> bool:
    """Tells whether a file is marked, or a person has begun to enter it or has dismissed it."""
    return file.outcome.state == "dismissed" or file.outcome.marking is not None


def still_stored(ledger: Ledger, ids: Sequence[int]) -> list[StoredFile]:
    """Returns these files, but for those that another run has replaced meanwhile."""
    found = []
    for file in ids:
        with suppress(InputError):
            found.append(ledger.file(file))
    return found


def update_untouched(ledger: Ledger, file: int, outcome: Outcome) -> None:
    """Stores what reading a file again has found, unless a person has worked on it.

    A file that waits on gets the latest cause, and keeps its sheet. A form gets its ink read.
    """
    stored = ledger.file(file)
    before = after = stored.outcome
    if before.state == outcome.state == "waiting" and not is_settled(stored):
        owned = before if before.sheet or not outcome.student else outcome
        after = replace(owned, cause=outcome.cause)
    elif before.state == "marked" and outcome.marking and not stored.filled.scans:
        filled, owner = outcome.marking.filled, (before.sheet, before.student)
        typed = {name: text for name, text in filled.fields.items() if name not in filled.readings}
        is_as_it_came = owner == (outcome.sheet, outcome.student) and typed == stored.filled.fields
        team = before.sheet, ledger.team(before.sheet or "", before.student or "")
        is_judged = ledger.decisions(*team) or seen_topics(ledger, *team)
        after = outcome if filled.scans and is_as_it_came and not is_judged else before
    if after != before:
        ledger.update_file(file, after)


def replace_waiting(ledger: Ledger, old: Sequence[int]) -> list[int]:
    """Removes those of the old files that nobody has settled, and returns the others."""
    kept = []
    for file in still_stored(ledger, old):
        if is_settled(file):
            kept.append(file.id)
        else:
            ledger.remove_file(file)
    return kept


def take_server_times(room: Classroom, ledger: Ledger, files: Sequence[Came]) -> list[str]:
    """Gives the mailbox's time to files that were stored with a header's, and says so.

    Of two such times the earlier holds, since a copy in another account may have a new one.
    """
    remarks = []
    for came in files:
        if not (came.by_server and came.sent):
            continue
        file = ledger.file(came.file)
        before, source = file.arrival.sent, file.arrival.time_source
        if source == "server" and before <= came.sent:
            continue
        if came.is_forwarded and source not in ("server", "forwarded"):
            continue  # The mail itself was graded, and this is only the time of passing it on.
        ledger.retime_file(file.id, came.sent, "server")
        if abs(came.sent - before) > ONE_DOWNLOAD:
            new, old = room.local_time(came.sent), room.local_time(before)
            text = f"file {file.id} now has the mail server's time {new}, instead of {old}"
            ledger.log_for_team("mail server", file.outcome.sheet, file.outcome.student, text)
            remarks.append(f"{came.name}: {text}")
    return remarks


def record_returns(ledger: Ledger, files: Sequence[Came]) -> dict[Came, Came]:
    """Stores a known file once more if it came again after another one of its student.

    Returns the entries that now stand for another row. A mere new download changes nothing.
    """
    times: dict[int, list[datetime]] = defaultdict(list)
    for came in files:
        if came.sent:
            times[came.file].append(came.sent)
    stored_times = ledger.times()
    returned = {}
    for came in files:
        if not came.sent or came.sent <= stored_times[came.file]:
            continue
        file = ledger.file(came.file)
        outcome = file.outcome
        # The server's time and a header's differ, even for the same mail.
        if outcome.state != "marked" or came.by_server != (file.arrival.time_source == "server"):
            continue
        own = ledger.files(outcome.sheet, ledger.team(outcome.sheet or "", outcome.student or ""))
        copies = [other for other in own if other.arrival.digest == file.arrival.digest]
        last = max(copies, key=lambda copy: (copy.arrival.sent, copy.id))
        others = [o for o in own if o.outcome.state == "marked" and o not in copies]
        if any(_lies_between(last, other, came.sent, times[other.id]) for other in others):
            identity = digest(file.arrival.identity, came.sent.timestamp())
            arrival = replace(file.arrival, identity=identity, name=came.name, sent=came.sent)
            again = ledger.add_file(arrival, ledger.original(file), outcome)
            returned[came] = replace(came, file=again)
        elif last.arrival.sent == came.sent:
            returned[came] = replace(came, file=last.id)
    return returned


def _lies_between(
    first: StoredFile, other: StoredFile, again: datetime, other_times: Sequence[datetime]
) -> bool:
    """If both files have new times, they may have been downloaded together."""
    sent = other.arrival.sent
    came_along = any(time != sent and again - time <= ONE_DOWNLOAD for time in other_times)
    return first.arrival.sent <= sent < again and not came_along
