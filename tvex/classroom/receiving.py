"""From files to stored submissions. Workers read and mark; the caller's process stores them."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from tvex import scanning
from tvex.classroom import codes
from tvex.classroom.arrivals import (
    Came,
    adopt_by_bundle,
    adopt_by_thread,
    drop_team_lists,
    is_settled,
    record_returns,
    replace_waiting,
    still_stored,
    take_server_times,
    update_untouched,
)
from tvex.classroom.dossiers import store_joins
from tvex.classroom.examining import Examined, SeedSubmission, crashed, senders_share, survey
from tvex.classroom.ledger import Teams
from tvex.classroom.logins import directory_of
from tvex.classroom.page_reading import Stack
from tvex.classroom.records import Arrival, Outcome, StoredFile
from tvex.classroom.room import Classroom, Progress, no_progress
from tvex.classroom.room import Stage as Stage
from tvex.classroom.screening import Screen
from tvex.classroom.second_names import SecondNames
from tvex.classroom.senders import Directory
from tvex.classroom.sheet_changes import remarks_on_givens
from tvex.classroom.sheet_results import Result, read_results
from tvex.classroom.stack_finding import digest_of
from tvex.classroom.stack_pieces import (
    Cut,
    PutOff,
    arrival_of,
    cut_all,
    is_piece,
    sort_pages,
)
from tvex.classroom.stack_sorting import Piece
from tvex.intake.collect import Problem, Received, collect
from tvex.intake.platform_folders import split_path
from tvex.intake.shelf import Shelf
from tvex.parallel import in_parallel
from tvex.sheets.graded import Graded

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
    stored: list[Came] = field(default_factory=list)  # marked or not
    remarks: list[str] = field(default_factory=list)  # for a person, who need not act on them


_Entry = Problem | SeedSubmission | Came
Finder = Callable[[Shelf | None], Iterable[Received | Problem]]  # like `collect`


def no_stage(label: str) -> AbstractContextManager[Progress]:
    return nullcontext(no_progress)


def receive(
    room: Classroom,
    paths: Iterable[Path],
    progress: Progress = no_progress,
    *,
    stage: Stage = no_stage,
    without_extra: Callable[[], None] = lambda: None,
) -> Intake:
    """Reads, marks and stores the files under these paths, and returns what became of each.

    Without a gradebook it marks sheets made from a seed, and stores nothing. `stage` shows the
    progress with scans. `without_extra` is called once if there are scans that cannot be read.
    """
    find = partial(collect, paths)
    return receive_found(room, find, progress, stage=stage, without_extra=without_extra)


def receive_found(
    room: Classroom,
    find: Finder,
    progress: Progress,
    *,
    stage: Stage,
    without_extra: Callable[[], None],
) -> Intake:
    """Does as `receive` for the files that `find` yields."""
    room.check_term()
    with Shelf(room.course.folder) as shelf:
        desk = _Desk(room, shelf)
        taken: deque[tuple[int, Received]] = deque()

        def new_files() -> Iterator[Received]:
            for item in find(shelf if desk.can_store else None):
                place = desk.reserve()
                if desk.screen.stops(place, item):
                    continue
                if isinstance(item, Problem):
                    desk.take_problem(place, item)
                elif not desk.recognise(place, item):
                    taken.append((place, item))
                    yield item

        surveyed = in_parallel(partial(survey, room), new_files(), _crashed)
        for done, found in enumerate(surveyed, 1):
            if isinstance(found, Stack):
                desk.put_off(*taken.popleft(), found)
            else:
                desk.take(*taken.popleft(), found)
            progress(done, None)
        desk.commit()
        if desk.stacks:
            if not scanning.is_installed():
                without_extra()
            _take_stacks(room, desk, stage if scanning.is_installed() else no_stage)
    for place, notice in desk.screen.notices():
        desk.entries[place].append(notice)
    entries = [entry for own in desk.entries for entry in own]
    remarks = []
    if stored := [entry for entry in entries if isinstance(entry, Came)]:
        with room.book.writing() as ledger:
            adopt_by_bundle(ledger, stored)
            adopt_by_thread(ledger, stored)
            gone = drop_team_lists(ledger, stored, desk.names)
            entries = [e for e in entries if not (isinstance(e, Came) and e.file in gone)]
            stored = [came for came in stored if came.file not in gone]
            remarks = take_server_times(room, ledger, stored)
            returned = record_returns(ledger, stored)
            sheets = ledger.sheets_of_files({came.file for came in stored})
        entries = [
            returned.get(entry, entry) if isinstance(entry, Came) else entry for entry in entries
        ]
        for sheet in sheets:
            store_joins(room, sheet)
    intake = _intake(room, entries)
    intake.remarks += remarks
    return intake


def _crashed(received: Received) -> list[Examined] | Stack:
    return crashed(received)


def _take_stacks(room: Classroom, desk: "_Desk", stage: Stage) -> None:
    with stage("Reading pages") as show:
        sorted_pages = sort_pages(room, list(desk.stacks.values()), show)
    places = zip(desk.stacks, sorted_pages, strict=True)
    pieces = [(place, piece) for place, own in places for piece in own]
    with stage("Marking scans") as show:
        cuts = cut_all(room, [(desk.stacks[place], piece) for place, piece in pieces])
        for done, ((place, piece), cut) in enumerate(zip(pieces, cuts, strict=True), 1):
            desk.take_piece(place, piece, cut)
            show(done, len(pieces))
    desk.commit()
    desk.close_stacks()


class _Desk:
    """Keeps the files in their order, and stores them a few at a time."""

    def __init__(self, room: Classroom, shelf: Shelf) -> None:
        self.entries: list[list[_Entry]] = []  # for each file, an entry for each of its parts
        self.stacks: dict[int, PutOff] = {}  # by their places in `entries`
        self.can_store = room.book.exists()
        self._book, self._shelf = room.book, shelf
        self._pending: list[tuple[int, Received, Arrival, Outcome]] = []
        self._directory = Directory(())
        self._known: dict[str, list[int]] = defaultdict(list)
        self._teams = Teams()
        if self.can_store:
            with self._book.reading() as ledger:
                self._directory = directory_of(ledger)
                self.names, self._teams = SecondNames(room, ledger), ledger.teams(None)
                for identity, file, _ in ledger.identities():
                    self._known[identity.partition("/")[0]].append(file)
        self.screen = Screen(room, self._directory)

    def reserve(self) -> int:
        self.entries.append([])
        return len(self.entries) - 1

    def recognise(self, place: int, received: Received) -> bool:
        """Tells whether the file is stored, and reading it again would change nothing.

        The pieces of a stack do not tell that: a killed run may have stored only some.
        """
        if self.screen.doubts(place, received):
            return False
        parts = self._stored(self._arrival(received)) if self._known and received.data else []
        if not parts or not all(map(_is_final, parts)):
            return False
        self.entries[place] = [_came(received, file.id) for file in parts]
        return True

    def take_problem(self, place: int, problem: Problem) -> None:
        if problem.received:
            received = replace(problem.received, name=problem.file)
            self.take(place, received, [Examined(Outcome("refused", problem.message))])
        else:
            self.entries[place].append(problem)

    def put_off(self, place: int, received: Received, stack: Stack) -> None:
        if not self.screen.lets_in(place, received):
            return None
        try:
            path = received.path or self._shelf.keep(received.data)
            size = path.stat().st_size
        except OSError as error:
            cause = f"it cannot be unpacked to be read: {error.strerror}"
            return self.take(place, received, [Examined(Outcome("waiting", cause))])
        arrival = self._arrival(received, stack.digest)
        stored = self._stored(arrival)
        if not received.data:  # What was too large to be kept is on record under its name.
            stored += [f for f in self._stored(self._arrival(received)) if not is_settled(f)]
        bare, stack = replace(received, data=b""), replace(stack, source=path)
        self.stacks[place] = PutOff(bare, arrival, stack, size, stored)
        return None

    def take_piece(self, place: int, piece: Piece, cut: Cut) -> None:
        file = self.stacks[place]
        received = replace(file.received, data=cut.data)
        arrival = replace(arrival_of(file, piece), digest=digest_of(cut.data))
        if not piece.pages and not cut.data:
            arrival = self._arrival(received)
        self.take(place, received, cut.parts, arrival)

    def take(
        self,
        place: int,
        received: Received,
        parts: Sequence[Examined],
        whole: Arrival | None = None,
    ) -> None:
        if place not in self.stacks and not (parts := self.screen.sift(place, received, parts)):
            return
        whole = whole or self._arrival(received)
        # A tutor's words on a pile of sheets are no student's.
        is_pile = not whole.senders and (len(parts) > 1 or is_piece(whole.identity))
        cover = "" if is_pile else received.cover
        for number, part in enumerate([*parts, *senders_share(parts, whole.senders, self._teams)]):
            found = part.found
            if isinstance(found, SeedSubmission):
                noted = replace(found.graded, notes=[*found.graded.notes, _NOT_STORED])
                self.entries[place].append(
                    replace(found, graded=noted) if self.can_store else found
                )
            elif not self.can_store:
                self.entries[place].append(Problem(received.name, found.cause))
            else:
                unassigned = found.student is None and found.state != "dismissed"
                if unassigned and (guess := self._directory.guess(received)):
                    found = replace(found, state="waiting", student=guess)
                found = self.names.checked(found, part.asides, cover, whole.senders)
                identity = f"{whole.identity}/{number}" if number else whole.identity
                arrival = replace(whole, identity=identity, pages=part.pages)
                self._pending.append((place, received, arrival, found))
        # A file's parts are stored together, since one of them makes the file known.
        size = sum(len(each[1].data) for each in self._pending)
        if len(self._pending) >= _FILES_A_COMMIT or size >= _BYTES_A_COMMIT:
            self.commit()

    def commit(self) -> None:
        if self._pending:
            with self._book.writing() as ledger:
                for place, received, arrival, outcome in self._pending:
                    file = ledger.add_file(arrival, received.data, outcome)
                    if place in self.stacks and file in (f.id for f in self.stacks[place].stored):
                        update_untouched(ledger, file, outcome)
                    self.entries[place].append(_came(received, file))
            self._pending.clear()

    def close_stacks(self) -> None:
        """Lists what earlier runs have settled, and removes the files that pieces now replace."""
        with self._book.writing() as ledger:
            for place, file in self.stacks.items():
                entries = self.entries[place]
                new = [entry.file for entry in entries if isinstance(entry, Came)]
                kept = replace_waiting(ledger, [f.id for f in file.stored if f.id not in new])
                others = [entry for entry in entries if not isinstance(entry, Came)]
                entries[:] = [*(_came(file.received, each) for each in sorted(kept + new)), *others]

    def _stored(self, arrival: Arrival) -> list[StoredFile]:
        if not (ids := self._known.get(arrival.identity)):
            return []
        with self._book.reading() as ledger:
            return still_stored(ledger, ids)

    def _came_before(self, identity: str, received: Received) -> bool:
        """Tells whether the file has this identity from a run that did not know its folder."""
        if not (ids := self._known.get(identity)):
            return False
        with self._book.reading() as ledger:
            names = [file.arrival.name for file in still_stored(ledger, ids)]
        tail = split_path(received.name)[-3:]
        return any(split_path(name)[-3:] == tail for name in names)

    def _arrival(self, received: Received, content: str = "") -> Arrival:
        is_empty, content = not (content or received.data), content or digest_of(received.data)
        sent = received.sent or datetime.now(UTC)
        # Downloaded again, a file has a new time and perhaps a new name, but it is the same file.
        # A mail's headers, unlike the server's time, are the same whether it is saved or fetched.
        claims = [each.claimed.timestamp() for each in received.envelopes if each.claimed]
        mailed = claims[-1] if claims else None
        found = None if received.sender else self._directory.folder_of(received.name)
        plain = [found[0].name] if found and found[0].platform == "studip" else []
        sender = ", ".join(filter(None, [received.sender, *received.hints, *plain]))
        # All empty files have the same content, so their names tell them apart.
        what = received.name if is_empty else content
        identity = codes.digest(what, sender, mailed)
        if identity not in self._known and not received.sender:
            bare = codes.digest(what, "", mailed)
            identity = bare if self._came_before(bare, received) else identity
        elif identity not in self._known and received.envelopes:
            identity = codes.digest(_however_saved(received, what, is_empty), sender, mailed)
        return Arrival(
            *(identity, content, received.name, received.kind),
            *(sent, received.time_source, sender, self._directory.senders(received)),
        )


def _however_saved(received: Received, what: str, is_empty: bool) -> str:
    """Saving a mail gives it a name, and may add headers and change its line ends."""
    outermost, innermost = received.envelopes[0], received.envelopes[-1]
    is_the_mail = received.name == innermost.name
    if is_the_mail and innermost.message_id and innermost.claimed:
        return innermost.message_id
    if is_empty:
        return f"{outermost.subject} {received.name.removeprefix(outermost.name)}"
    if is_the_mail or received.kind == "text":
        return digest_of(received.data.replace(b"\r\n", b"\n"))
    return what


def _is_final(file: StoredFile) -> bool:
    if is_piece(file.arrival.identity):
        return False
    # What stands outside the fields may be ink or a scan, which could not be read then.
    shows_more = file.arrival.kind == "pdf" and file.filled.findings and not file.is_migrated
    return file.outcome.state == "dismissed" or (file.outcome.state == "marked" and not shows_more)


def _came(received: Received, file: int) -> Came:
    by_server, is_forwarded = received.time_source == "server", len(received.envelopes) > 1
    return Came(
        received.name,
        file,
        received.sent,
        received.bundle,
        by_server,
        is_forwarded,
        received.is_body,
        received.envelopes[-1].thread if received.envelopes else (),
    )


def _intake(room: Classroom, entries: list[_Entry]) -> Intake:
    intake = Intake(stored=[entry for entry in entries if isinstance(entry, Came)])
    ids = {came.file for came in intake.stored}
    unmarked: dict[int, StoredFile] = {}
    if ids:
        with room.book.reading() as ledger:
            results = [
                result
                for sheet in ledger.sheets_of_files(ids)
                for result in read_results(room, ledger, sheet, dropped=True)
            ]
            intake.results = [r for r in results if any(s.id in ids for s in r.submissions)]
            others = ids - {s.id for result in intake.results for s in result.submissions}
            unmarked = {file: ledger.file(file) for file in others}
            issues = [i for r in intake.results for i in ledger.issues(r.sheet, r.student.id)]
        intake.remarks = remarks_on_givens(room.course, issues)
    marked = {s.id: s for result in intake.results for s in result.submissions}
    shared = (s for result in intake.results for s in result.submissions)
    marked = {s.id: s for s in shared if s.student == s.stored.outcome.student}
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
