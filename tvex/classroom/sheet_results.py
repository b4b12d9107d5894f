"""Each student's result on each sheet, worked out from the stored files and decisions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from tvex.classroom.codes import digest
from tvex.classroom.counting import Submission, pick, timing_of
from tvex.classroom.decisions import final_marks
from tvex.classroom.gradebook import ConflictError
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Choice, Decision, StoredFile
from tvex.classroom.room import Classroom, full_name
from tvex.errors import InputError
from tvex.intake.roster import Student

_CLOCKS = {
    "received": "the mail server's time",
    "date": "the sender's clock",
    "forwarded": "the time in a forwarded mail",
}


@dataclass(frozen=True)
class Result:
    sheet: str
    student: Student
    max_points: float
    submissions: Sequence[Submission]  # the oldest first
    shown: Submission | None  # the one that counts, or a late one that waits for a person's word
    question: str  # why a person should `choose`; empty if all is clear
    waiting: Sequence[StoredFile]  # files that may turn out to be this student's sheet
    version: str  # for `choose`

    @property
    def points(self) -> float:
        return self.shown.points if self.shown and self.shown.counts else 0.0

    @property
    def at_least(self) -> float:
        """Returns the points that are certain, whatever people decide on what is open."""
        if any(file.outcome.sheet and file.outcome.student for file in self.waiting):
            return 0.0
        if not self.question:
            return self.points
        return min([self.points, *(0.0 if s.from_another else s.points for s in self._rivals)])

    @property
    def at_most(self) -> float:
        if self.waiting or (self.question and not self._rivals):
            return self.max_points
        possible = self._rivals if self.question else filter(None, [self.shown])
        return round(max((s.points + s.open_points for s in possible), default=0.0), 2)

    @property
    def open_points(self) -> float:
        return round(max(self.at_most - self.points, 0.0), 2)

    @property
    def _rivals(self) -> list[Submission]:
        return [s for s in self.submissions if not s.is_blank]


def results(room: Classroom, sheet: str | None = None, student: str | None = None) -> list[Result]:
    """Returns a result for each issued sheet of each student, handed in or not."""
    with room.book.reading() as ledger:
        return read_results(room, ledger, sheet, student)


def result_of(room: Classroom, sheet: str, student: str) -> Result:
    """Returns this student's result for this sheet. Raises if it was not issued to them."""
    with room.book.reading() as ledger:
        return _only_result(room, ledger, sheet, student)


def choose(
    room: Classroom, sheet: str, student: str, file: int | None, *, version: str, author: str
) -> None:
    """Lets this submission count, or none. `version` is that of the `Result` that was shown."""
    with room.book.writing() as ledger:
        result = _only_result(room, ledger, sheet, student)
        if result.version != version:
            raise ConflictError(f"the submissions of {student} have changed meanwhile; look again")
        among = [submission.id for submission in result.submissions]
        if file is not None and file not in among:
            raise InputError(f"file {file} is no marked submission of {student} for sheet {sheet}")
        ledger.add_choice(sheet, student, file, among)
        ledger.log(author, sheet, student, f"file {file} counts" if file else "no file counts")


def read_results(
    room: Classroom, ledger: Ledger, sheet: str | None = None, student: str | None = None
) -> list[Result]:
    students, choices = ledger.students(), ledger.choices(sheet, student)
    files: dict[object, list[StoredFile]] = defaultdict(list)
    for file in ledger.files(sheet, student, "marked"):
        files[file.outcome.sheet, file.outcome.student].append(file)
    waiting: dict[object, list[StoredFile]] = defaultdict(list)
    for file in ledger.files(state="waiting"):
        waiting[file.outcome.sheet, file.outcome.student].append(file)
    decisions: dict[object, list[Decision]] = defaultdict(list)
    for decision in ledger.decisions(sheet, student):
        decisions[decision.sheet, decision.student].append(decision)
    found = []
    for key, max_points in ledger.max_points(sheet, student).items():
        name, owner = key
        submissions = [_submission(room, file, decisions[key], students) for file in files[key]]
        result = _result(name, students[owner], max_points, submissions, choices.get(key))
        # A file from nobody known is taken to be one of the sheets that are still missing.
        missing = not result.shown or result.shown.is_blank or not result.shown.counts
        guesses = [key, (None, owner), *([(name, None), (None, None)] if missing else [])]
        found.append(replace(result, waiting=[f for guess in guesses for f in waiting[guess]]))
    return found


def _only_result(room: Classroom, ledger: Ledger, sheet: str, student: str) -> Result:
    ledger.issue(sheet, student)
    return read_results(room, ledger, sheet, student)[0]


def _result(
    sheet: str,
    student: Student,
    max_points: float,
    submissions: list[Submission],
    choice: Choice | None,
) -> Result:
    submissions.sort(key=lambda submission: (submission.stored.arrival.sent, submission.id))
    picked = pick(submissions, choice)
    shown = None
    for place, submission in enumerate(submissions):
        if submission is picked.shown:
            asks = [f"for a person to decide: {picked.question}"] if picked.question else []
            shown = replace(submission, counts=picked.counts, notes=[*submission.notes, *asks])
            submissions[place] = shown
        else:
            instead = f"{picked.shown.file} is taken" if picked.shown else "a person ruled it out"
            notes = [*submission.notes, f"does not count: {instead}"]
            submissions[place] = replace(submission, notes=notes)
    version = digest(choice and choice.id, [submission.id for submission in submissions])
    most = shown.max_points if shown else max_points
    return Result(sheet, student, most, submissions, shown, picked.question, (), version)


def _submission(
    room: Classroom, file: StoredFile, decisions: Sequence[Decision], students: dict[str, Student]
) -> Submission:
    sheet = file.outcome.sheet or ""
    submission = Submission(
        file.arrival.name,
        file.outcome.student,
        sheet,
        final_marks(file, decisions),
        stored=file,
        timing=timing_of(file.arrival, room.course.settings.deadline(sheet)),
    )
    return replace(submission, notes=list(_notes(room, submission, students)))


def _notes(room: Classroom, submission: Submission, students: dict[str, Student]) -> Iterator[str]:
    arrival, marking = submission.stored.arrival, submission.stored.outcome.marking
    if submission.timing == "late":
        yield f"late: sent {room.local_time(arrival.sent)}, by {_CLOCKS[arrival.time_source]}"
    elif submission.timing == "maybe late":
        time = room.local_time(arrival.sent)
        yield f"maybe late: the file is dated {time}, which may be the time of its download"
    if submission.from_another:
        owner, sender = students[submission.student or ""], students[arrival.senders[0]]
        yield f"the sheet of {full_name(owner)} was handed in by {full_name(sender)}"
    if marking:
        yield from marking.filled.notes
