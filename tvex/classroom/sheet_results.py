"""Each student's result on each sheet, worked out from the stored files and decisions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from tvex.classroom.choice_timings import MOVED, is_outdated, store_timings
from tvex.classroom.codes import digest
from tvex.classroom.counting import Pick, Submission, pick
from tvex.classroom.dossiers import Dossier, read_dossiers, store_joins
from tvex.classroom.gradebook import ConflictError
from tvex.classroom.ledger import Ledger
from tvex.classroom.overruling import Overruling, exercise_points
from tvex.classroom.records import MAIL_TIMES, StoredFile
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.sights import Sight, advice_on, store_seen, store_unseen
from tvex.classroom.stand_ins import has_writing, is_spare, is_used, stand_in_for
from tvex.classroom.tutorials import in_group
from tvex.errors import InputError
from tvex.intake.roster import Student, team_title

_CLOCKS = {
    "server": "the mail server's time",
    "received": "the mail server's time",
    "date": "the sender's clock",
    "forwarded": "the time in a forwarded mail",
    "browser": "the web server's time",
}
UNWRITTEN = (
    "no answer is written in this exam; let no file count if the student was absent, "
    "and let it count if they handed it in like this, which fails"
)
_FROM_A_STUDENT = (
    "a file for this exam came from a student, not from the stack; "
    "set it aside unless it is to count"
)
_UNASSIGNED = "this copy is not assigned: it counts for nobody until a person says who wrote it"
_UNUSED = "this copy is nobody's and has no writing, so it needs nobody"
_AFTER_SET_POINTS = (
    "a file came after a person had set the points; those hold whichever file counts, "
    "until they are taken back"
)
_UNJOINED = "its files cannot be marked together; `tvex regrade` says why"


@dataclass(frozen=True)
class Result:
    sheet: str
    student: Student
    max_points: float
    submissions: Sequence[Submission]  # the oldest first
    shown: Submission | None  # the one that counts, or a late one that waits for a person's word
    question: str  # why a person should `choose`; empty if all is clear
    waiting: Sequence[StoredFile]  # files that may turn out to be this student's sheet
    version: str  # for `choose` and `account_for`
    late: str = ""  # tells of a late file with other answers, until a person has chosen
    set_aside: Sequence[StoredFile] = ()
    was_looked_at: bool = False  # so `look_again` has something to take back
    awaits_spare: bool = False  # a written copy that is not yet assigned may be this student's
    overruling: Overruling = field(default_factory=lambda: Overruling((), (), {}))
    set_points: float = 0.0  # the sum of those that a person has set; they need no file
    is_excused: bool = False  # so neither the points nor the maximum count
    is_dropped: bool = False
    team: str = ""  # its members have the same submissions, and their own exceptions
    mates: Sequence[Student] = ()  # its other members
    is_uncollected: bool = False  # more is saved in the browser than the gradebook has

    @property
    def has_points(self) -> bool:
        """Tells whether a file counts, or a person has set points."""
        return bool((self.shown and self.shown.counts) or self.overruling.in_force)

    @property
    def sights(self) -> Sequence[Sight]:
        """Returns what a person has yet to look at: missing pages, and findings."""
        return self.shown.sights if self.shown else ()

    @property
    def is_open(self) -> bool:
        """Tells whether a person, or what is saved in the browser, is needed for final points."""
        needs = self.open_points or self.question or self.waiting or self.sights
        return bool(needs or self.awaits_spare or self.is_uncollected)

    @property
    def points(self) -> float:
        return self.shown.points if self.shown and self.shown.counts else self.set_points

    @property
    def at_least(self) -> float:
        """Returns the points that are certain, whatever people decide on what is open."""
        if self.is_uncollected:
            return self.set_points
        if self.awaits_spare or any(f.outcome.sheet and f.outcome.student for f in self.waiting):
            return self.set_points
        if not self.question:
            return self.points
        rivals = [self.set_points if s.from_another else s.points for s in self._rivals]
        return min(self.points, *rivals or [self.set_points])

    @cached_property
    def at_most(self) -> float:
        is_unknown = self.waiting or self.awaits_spare or self.is_uncollected
        if is_unknown or (self.question and not self._rivals):
            return self.max_points
        possible = self._rivals if self.question else filter(None, [self.shown])
        return round(max((s.points + s.open_points for s in possible), default=self.set_points), 2)

    @property
    def open_points(self) -> float:
        return round(max(self.at_most - self.points, 0.0), 2)

    @property
    def _rivals(self) -> list[Submission]:
        return [s for s in self.submissions if not s.is_blank]


def results(
    room: Classroom,
    sheet: str | None = None,
    student: str | None = None,
    *,
    group: str | None = None,
) -> list[Result]:
    """Returns a result for each issued sheet of each student, handed in or not."""
    with room.book.reading() as ledger:
        found = read_results(room, ledger, sheet, student, group=group)
    return [result for result in found if student or not is_spare(result.student.id)]


def once(results: Iterable[Result]) -> list[Result]:
    """Returns the results with only the first of each team."""
    firsts: dict[tuple[str, str, str], Result] = {}
    for result in results:
        firsts.setdefault(
            (result.sheet, result.team, "" if result.team else result.student.id), result
        )
    return list(firsts.values())


def result_of(room: Classroom, sheet: str, student: str) -> Result:
    """Returns this student's result for this sheet. Raises if it was not issued to them."""
    with room.book.reading() as ledger:
        return _only_result(room, ledger, sheet, student)


def choose(
    room: Classroom, sheet: str, student: str, file: int | None, *, version: str, author: str
) -> None:
    """Lets this submission count, or none. `version` is that of the `Result` that was shown."""
    with room.book.writing() as ledger:
        result = _unchanged(room, ledger, sheet, student, version)
        among = [submission.id for submission in result.submissions]
        if file is not None and file not in among:
            raise InputError(f"file {file} is no marked submission of {student} for sheet {sheet}")
        ledger.add_choice(sheet, student, file, among)
        store_timings(ledger, sheet, result.submissions)
        if file:
            ledger.renew_file(file)
        ledger.log_for_team(
            author, sheet, student, f"file {file} counts" if file else "no file counts"
        )
    store_joins(room, sheet, student)


def account_for(
    room: Classroom, sheet: str, student: str, comment: str = "", *, version: str, author: str
) -> None:
    """Records that a person has looked at all of `Result.sights`, so the answers get their marks.

    `version` is that of the `Result` that was shown.
    """
    with room.book.writing() as ledger:
        sights = _unchanged(room, ledger, sheet, student, version).sights
        store_seen(ledger, sheet, student, sights)
        for file in dict.fromkeys(sight.file.id for sight in sights):
            text = f"file {file} was looked at"
            ledger.log_for_team(author, sheet, student, f"{text}; {comment}" if comment else text)


def look_again(room: Classroom, sheet: str, student: str, *, version: str, author: str) -> None:
    """Takes `account_for` back, so that all of the student's sights wait for a person again."""
    with room.book.writing() as ledger:
        _unchanged(room, ledger, sheet, student, version)
        store_unseen(ledger, sheet, student)
        ledger.log_for_team(author, sheet, student, "the files are to be looked at again")


def read_results(
    room: Classroom,
    ledger: Ledger,
    sheet: str | None = None,
    student: str | None = None,
    *,
    dropped: bool = False,
    group: str | None = None,
) -> list[Result]:
    """Returns the students' results, and those of the stand-ins whose copies were handed in.

    Those who were dropped are left out, unless `student` or `dropped` asks for them.
    """
    students, unassigned = ledger.students(), _unassigned(ledger, sheet)
    is_member = in_group(ledger, group)
    return [
        _result(dossier, students, unassigned[dossier.sheet])
        for dossier in read_dossiers(room, ledger, sheet, student)
        if is_member(dossier.student)
        if student or dossier.files or not is_spare(dossier.student)
        if student or dropped or not dossier.drop
    ]


def _unassigned(ledger: Ledger, sheet: str | None) -> Mapping[str, set[str]]:
    """Returns for each sheet the stand-ins whose copies have writing, or may have."""
    found: dict[str, set[str]] = defaultdict(set)
    for name, holder in ledger.max_points(sheet, None):
        if is_spare(holder) and is_used(ledger.files(name, holder)):
            found[name].add(holder)
    return found


def _only_result(room: Classroom, ledger: Ledger, sheet: str, student: str) -> Result:
    ledger.issue(sheet, student)
    return read_results(room, ledger, sheet, student)[0]


def _unchanged(room: Classroom, ledger: Ledger, sheet: str, student: str, version: str) -> Result:
    result = _only_result(room, ledger, sheet, student)
    if result.version != version:
        raise ConflictError(f"the submissions of {student} have changed meanwhile; look again")
    return result


def _result(dossier: Dossier, students: Mapping[str, Student], unassigned: set[str]) -> Result:
    found, is_student = dossier.submissions(), not is_spare(dossier.student)
    if not is_student and not has_writing(dossier.files):
        unused = [replace(each, marks=each.marking.marks, notes=[_UNUSED]) for each in found]
        holder = students[dossier.student]
        return Result(dossier.sheet, holder, dossier.max_points, unused, None, "", [], "")
    picked = pick(found, dossier.choice)
    picked = replace(picked, question=dossier.in_play.question or picked.question)
    if dossier.choice and is_outdated(dossier.choice, found, dossier.was_late):
        picked = replace(picked, question=picked.question or MOVED)
    if dossier.room.course.settings.exam(dossier.sheet) and not dossier.choice:
        picked = _for_an_exam(picked, dossier.files)
    picked = _with_set_points(picked, dossier)
    if not is_student:  # Which file counts is asked once it is known for whom.
        picked = replace(picked, question="")
    elif dossier.is_unjoined:
        picked = replace(picked, question=_UNJOINED)
    submissions = [_placed(dossier, each, picked, students) for each in found]
    shown = next((s for s in submissions if picked.shown and s.id == picked.shown.id), None)
    # A file from nobody known is taken to be one of the sheets that are still missing.
    is_missing = not shown or not shown.counts or shown.is_blank
    may_be_theirs = stand_in_for(dossier.student) in unassigned or (is_missing and bool(unassigned))
    state = [[file.id, file.version] for file in [*dossier.files, *dossier.in_play.photos]]
    most, overruling = shown.max_points if shown else dossier.max_points, dossier.overruling
    waiting = [*dossier.waiting, *(dossier.unclaimed if is_missing else ())]
    return Result(
        *(dossier.sheet, students[dossier.student], most),
        submissions,
        shown,
        picked.question,
        [] if overruling.whole else waiting,
        digest(dossier.choice and dossier.choice.id, state),
        picked.late,
        dossier.set_aside,
        bool(dossier.seen),
        is_student and may_be_theirs and not overruling.whole,
        overruling,
        overruling.without_a_file(most, partial(exercise_points, dossier.room.course)),
        bool(dossier.exceptions.excuse),
        bool(dossier.drop),
        dossier.team.name,
        [students[member] for member in dossier.team.members if member != dossier.student],
        dossier.is_uncollected and not overruling.whole,
    )


def _with_set_points(picked: Pick, dossier: Dossier) -> Pick:
    """Points for the whole sheet settle all questions. A later answer raises a new one."""
    shown, chosen_among = picked.shown, dossier.choice.among if dossier.choice else ()
    for exercise, given in dossier.overruling.in_force.items():
        answers = shown.answers if shown else ()
        sources = (a.source for a in answers if a.source and a.mark.exercise == exercise)
        known = {*given.files, *chosen_among}
        if any(file.id not in known for file in (sources if exercise else dossier.files)):
            return replace(picked, question=_AFTER_SET_POINTS)
    return Pick(shown, bool(shown)) if dossier.overruling.whole else picked


def _for_an_exam(picked: Pick, files: Sequence[StoredFile]) -> Pick:
    # The copies of those who stayed away are often scanned with the stack.
    if picked.shown and picked.shown.is_blank:
        return Pick(picked.shown, False, UNWRITTEN)
    # After the inspection a student has the code and the solutions, and no deadline keeps them out.
    arrivals = [file.arrival for file in files]
    if len(files) > 1 and any(
        each.kind == "text" or (each.senders and each.time_source in MAIL_TIMES)
        for each in arrivals
    ):
        return replace(picked, question=_FROM_A_STUDENT)
    return picked


def _placed(
    dossier: Dossier, submission: Submission, picked: Pick, students: Mapping[str, Student]
) -> Submission:
    """Returns the submission with its notes, and with whether it counts."""
    notes, shown = list(_notes(dossier, submission, students)), picked.shown
    if submission is shown:
        notes += [f"for a person to decide: {picked.question}"] if picked.question else []
        return replace(submission, counts=picked.counts, notes=notes)
    if shown and any(part.id == submission.id for part in shown.parts):
        return replace(submission, joined_to=shown.id, notes=[*notes, f"completes {shown.file}"])
    instead = f"{shown.file} is taken" if shown else "a person ruled it out"
    return replace(submission, notes=[*notes, f"does not count: {instead}"])


def _notes(
    dossier: Dossier, submission: Submission, students: Mapping[str, Student]
) -> Iterator[str]:
    room, arrival = dossier.room, submission.stored.arrival
    if dossier.team.name:
        members = ", ".join(full_name(students[member]) for member in dossier.team.members)
        yield f"it is the work of {team_title(dossier.team.name)}: {members}"
    if dossier.drop:
        yield "the student was dropped, and is in no report"
    if dossier.exceptions.excuse:
        yield "the student is excused from this sheet, so its points do not count"
    if dossier.overruling.in_force:
        yield "a person has set points for this sheet"
    if is_spare(submission.student or ""):
        yield _UNASSIGNED
    if submission.timing == "late":
        yield f"late: sent {room.local_time(arrival.sent)}, by {_CLOCKS[arrival.time_source]}"
    elif arrival.is_named_late:
        yield "maybe late: ILIAS says so in the file's name"
    elif submission.timing == "maybe late":
        time = room.local_time(arrival.sent)
        yield f"maybe late: the file is dated {time}, which may be the time of its download"
    if solutions := submission.solutions:
        time = room.local_time(solutions.time)
        if solutions.was_shown:
            yield f"it came after the solutions were shown on {time}"
        else:
            yield f"it came after the solutions were mailed on {time}"
    if submission.stored.is_state:
        yield "these are the answers that were saved in the browser"
    if submission.from_another:
        owner, sender = (
            students[submission.stored.outcome.student or ""],
            students[arrival.senders[0]],
        )
        yield f"the sheet of {full_name(owner)} was handed in by {full_name(sender)}"
    yield from submission.stored.filled.notes
    yield from advice_on(dossier.sheet, (sight.finding for sight in submission.sights))
    yield from (str(sight.finding) for sight in submission.sights if sight.index is None)
