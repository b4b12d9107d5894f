"""From files to stored submissions. Workers read and mark; only the caller's process writes."""

import hashlib
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from tvex.classroom import codes
from tvex.classroom.arrivals import Came, adopt_by_bundle, record_returns
from tvex.classroom.dossiers import store_joins
from tvex.classroom.examining import Examined, SeedSubmission, crashed, examine, senders_share
from tvex.classroom.records import MAIL_TIMES, Arrival, Outcome, StoredFile
from tvex.classroom.room import Classroom, Progress, no_progress
from tvex.classroom.senders import Directory
from tvex.classroom.sheet_results import Result, read_results
from tvex.intake.collect import Problem, Received, collect
from tvex.parallel import in_parallel
from tvex.sheets.grading import Graded

_FILES_A_COMMIT = 25
_BYTES_A_COMMIT = 20_000_000
_NOT_STORED = "this sheet was made from a seed, so its points are not in the gradebook"


@dataclass
class Intake:
    """Every input file is in `submissions` or in `problems`."""

    submissions: list[Graded] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    results: list[Result] = field(default_factory=list)  # of those who handed something in
    seeded: list[SeedSubmission] = field(default_factory=list)  # these are not stored


_Entry = Problem | SeedSubmission | Came


def receive(room: Classroom, paths: Iterable[Path], progress: Progress = no_progress) -> Intake:
    """Reads, marks and stores the files under these paths, and returns what became of each.

    Without a gradebook it marks sheets made from a seed, and stores nothing.
    """
    desk = _Desk(room)
    taken: deque[tuple[int, Received]] = deque()

    def new_files() -> Iterator[Received]:
        for item in collect(paths):
            place = desk.reserve()
            if isinstance(item, Problem):
                desk.take_problem(place, item)
            elif not desk.recognise(place, item):
                taken.append((place, item))
                yield item

    for done, parts in enumerate(in_parallel(partial(examine, room), new_files(), crashed), 1):
        desk.take(*taken.popleft(), parts)
        progress(done, None)
    desk.commit()
    entries = [entry for own in desk.entries for entry in own]
    if stored := [entry for entry in entries if isinstance(entry, Came)]:
        with room.book.writing() as ledger:
            adopt_by_bundle(ledger, stored)
            returned = record_returns(ledger, stored)
            sheets = ledger.sheets_of_files({came.file for came in stored})
        entries = [
            returned.get(entry, entry) if isinstance(entry, Came) else entry for entry in entries
        ]
        for sheet in sheets:
            store_joins(room, sheet)
    return _intake(room, entries)


class _Desk:
    """Keeps the files in their order, and stores them a few at a time."""

    def __init__(self, room: Classroom) -> None:
        self.entries: list[list[_Entry]] = []  # for each file, an entry for each of its parts
        self._book = room.book if room.book.exists() else None
        self._pending: list[tuple[int, Received, Arrival, Outcome]] = []
        self._directory = Directory(room.students().values() if self._book else ())
        self._known: dict[str, list[tuple[int, str]]] = defaultdict(list)
        if self._book:
            with self._book.reading() as ledger:
                for identity, file, state in ledger.identities():
                    self._known[identity.partition("/")[0]].append((file, state))

    def reserve(self) -> int:
        self.entries.append([])
        return len(self.entries) - 1

    def recognise(self, place: int, received: Received) -> bool:
        """Tells whether the file is stored, and reading it again would change nothing."""
        parts = self._known.get(self._arrival(received).identity, []) if self._known else []
        if not parts or any(state not in ("marked", "dismissed") for _, state in parts):
            return False
        self.entries[place] = [_came(received, file) for file, _ in parts]
        return True

    def take_problem(self, place: int, problem: Problem) -> None:
        if problem.received:
            received = replace(problem.received, name=problem.file)
            self.take(place, received, [Examined(Outcome("refused", problem.message))])
        else:
            self.entries[place].append(problem)

    def take(self, place: int, received: Received, parts: Sequence[Examined]) -> None:
        whole = self._arrival(received)
        for number, part in enumerate([*parts, *senders_share(parts, whole.senders)]):
            found = part.found
            if isinstance(found, SeedSubmission):
                noted = replace(found.graded, notes=[*found.graded.notes, _NOT_STORED])
                self.entries[place].append(replace(found, graded=noted) if self._book else found)
            elif not self._book:
                self.entries[place].append(Problem(received.name, found.cause))
            else:
                unassigned = found.student is None and found.state != "dismissed"
                if unassigned and (guess := self._directory.guess(received)):
                    found = replace(found, state="waiting", student=guess)
                identity = f"{whole.identity}/{number}" if number else whole.identity
                arrival = replace(whole, identity=identity, pages=part.pages)
                self._pending.append((place, received, arrival, found))
        # A file's parts are stored together, since one of them makes the file known.
        size = sum(len(each[1].data) for each in self._pending)
        if len(self._pending) >= _FILES_A_COMMIT or size >= _BYTES_A_COMMIT:
            self.commit()

    def commit(self) -> None:
        if self._book and self._pending:
            with self._book.writing() as ledger:
                for place, received, arrival, outcome in self._pending:
                    file = ledger.add_file(arrival, received.data, outcome)
                    self.entries[place].append(_came(received, file))
            self._pending.clear()

    def _arrival(self, received: Received) -> Arrival:
        content = hashlib.sha256(received.data).hexdigest()
        sent = received.sent or datetime.now(UTC)
        # Downloaded again, a file has a new time and perhaps a new name, but it is the same file.
        mailed = sent.timestamp() if received.time_source in MAIL_TIMES else None
        sender = ", ".join(filter(None, [received.sender, *received.hints]))
        # All empty files have the same content, so their names tell them apart.
        identity = codes.digest(content if received.data else received.name, sender, mailed)
        return Arrival(
            *(identity, content, received.name, received.kind),
            *(sent, received.time_source, sender, self._directory.senders(received)),
        )


def _came(received: Received, file: int) -> Came:
    return Came(received.name, file, received.sent, received.bundle)


def _intake(room: Classroom, entries: list[_Entry]) -> Intake:
    intake = Intake()
    ids = {entry.file for entry in entries if isinstance(entry, Came)}
    unmarked: dict[int, StoredFile] = {}
    if ids:
        with room.book.reading() as ledger:
            results = [
                result
                for sheet in ledger.sheets_of_files(ids)
                for result in read_results(room, ledger, sheet)
            ]
            intake.results = [r for r in results if any(s.id in ids for s in r.submissions)]
            others = ids - {s.id for result in intake.results for s in result.submissions}
            unmarked = {file: ledger.file(file) for file in others}
    marked = {s.id: s for result in intake.results for s in result.submissions}
    for entry in entries:
        if isinstance(entry, Problem):
            intake.problems.append(entry)
        elif isinstance(entry, SeedSubmission):
            intake.submissions.append(entry.graded)
            intake.seeded.append(entry)
        elif entry.file in marked:
            intake.submissions.append(replace(marked[entry.file], file=entry.name))
        else:
            intake.problems.append(Problem(entry.name, _message(unmarked[entry.file])))
    return intake


def _message(file: StoredFile) -> str:
    outcome = file.outcome
    if outcome.state != "waiting":
        return outcome.cause
    whose = f" of {outcome.student}" if outcome.student else ""
    return f"{outcome.cause}; it waits for a person in `tvex review`, as file {file.id}{whose}"
