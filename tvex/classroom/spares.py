"""An exam's copies without a name, and a person's word on who wrote them.

Each is issued to a stand-in. Assigning hands the copy, with all that is stored about it, to the
student, and the student's own copy to a stand-in. So a student holds one set of givens at a time,
and each page finds its copy by its code, whenever it comes.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from tvex.classroom.decisions import check_comment
from tvex.classroom.entering import LossError
from tvex.classroom.gradebook import ConflictError
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Issue, StoredFile, Topic
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.senders import alphabetical, loose_id
from tvex.classroom.stand_ins import has_writing, is_used, stand_in_for
from tvex.classroom.stand_ins import is_spare as is_spare
from tvex.classroom.waiting import store_dismissal
from tvex.errors import InputError
from tvex.intake.readings import ScannedPage
from tvex.intake.roster import Student, typed_student

_MOVE = "the copy T"  # starts the events that stay with the student when a copy moves on
_WALK_IN = "enrolled with a spare"
_MOST_PROPOSED = 10


@dataclass(frozen=True)
class Spare:
    """A copy that is not with the one it was printed for, or was printed for nobody."""

    issue: Issue  # its `student` is a stand-in until it is assigned
    files: Sequence[StoredFile]  # the marked ones
    printed_for: Student | None  # if it is a personal copy, which a spare has displaced

    @property
    def pages(self) -> list[ScannedPage]:
        """Returns the scanned pages, the cover first. Answers that were typed in have none."""
        pages = {page.key: page for file in self.files for page in file.filled.scans}
        return sorted(pages.values(), key=lambda page: page.number)


def written_spares(room: Classroom, sheet: str | None = None) -> list[Spare]:
    """Returns the copies that have writing, and wait to be assigned to a student."""
    with room.book.reading() as ledger:
        unassigned = (s for s in _spares(ledger, sheet) if is_spare(s.issue.student))
        return [spare for spare in unassigned if has_writing(spare.files)]


def assigned_spares(room: Classroom, sheet: str | None = None) -> list[Spare]:
    """Returns the copies that `unassign_spare` can take back. `issue.student` holds each."""
    with room.book.reading() as ledger:
        return [spare for spare in _spares(ledger, sheet) if not is_spare(spare.issue.student)]


def likely_writers(room: Classroom, spare: Spare) -> list[Student]:
    """Returns whom the copy was printed for, or else those who have written on no copy, if few."""
    if spare.printed_for:
        return [spare.printed_for]
    sheet = spare.issue.sheet
    with room.book.reading() as ledger:
        students = ledger.students()
        holders = [holder for _, holder, _ in ledger.holders(sheet) if holder in students]
        idle = [students[each] for each in holders if not is_used(ledger.files(sheet, each))]
    return sorted(idle, key=alphabetical) if len(idle) <= _MOST_PROPOSED else []


def assign_spare(
    room: Classroom, spare: Spare, student_id: str, *, author: str, name: str = "", accept: str = ""
) -> None:
    """Makes the copy this student's, with its marks, confirmations and decisions.

    With `name`, an ID that the gradebook does not have is enrolled. If the student's present copy
    was used too, this raises `LossError`: ask the person, and pass its token as `accept`. That
    copy then waits among the `written_spares`.
    """
    with room.book.writing() as ledger:
        issue = _unchanged(ledger, spare)
        if not is_spare(issue.student):
            raise InputError(f"the copy {issue.code} is assigned; take that back first")
        student = _enrolled(ledger, student_id, name)
        for present in ledger.issues(issue.sheet, student.id):
            if is_used(ledger.files(present.sheet, present.student)):
                loss = LossError([_displacing(student, present)])
                if loss.token != accept:
                    raise loss
            _hand_over(ledger, present, stand_in_for(present.printed_for), author)
        _hand_over(ledger, issue, student.id, author)


def unassign_spare(room: Classroom, spare: Spare, *, author: str) -> None:
    """Takes `assign_spare` back. The copy waits again, and the student has their own again."""
    with room.book.writing() as ledger:
        issue = _unchanged(ledger, spare)
        student = issue.student
        if is_spare(student):
            raise InputError(f"the copy {issue.code} is not assigned")
        _hand_over(ledger, issue, stand_in_for(issue.printed_for), author)
        for own in ledger.issues(issue.sheet, stand_in_for(student)):
            _hand_over(ledger, own, student, author)
        # A mistyped ID must not stay in the class.
        is_walk_in = ledger.memos(_WALK_IN, None, student, str)
        if is_walk_in and not ledger.issues(student=student) and not ledger.files(student=student):
            ledger.set_memo(Topic(_WALK_IN, None, student, ""), None)
            ledger.remove_student(student)


def dismiss_spare(room: Classroom, spare: Spare, comment: str = "", *, author: str) -> None:
    """Sets the files of a copy aside that is to count for nobody. `take_back` returns each."""
    check_comment(comment)
    with room.book.writing() as ledger:
        issue = _unchanged(ledger, spare)
        if not is_spare(issue.student):
            raise InputError(f"the copy {issue.code} is assigned; take that back first")
        files = ledger.files(issue.sheet, issue.student, "marked")
        if [file.id for file in files] != [file.id for file in spare.files]:
            raise ConflictError(f"the copy {issue.code} has changed meanwhile; look again")
        for file in files:
            store_dismissal(ledger, file, comment, author)


def _spares(ledger: Ledger, sheet: str | None) -> list[Spare]:
    students = ledger.students()
    return [
        Spare(
            issue,
            ledger.files(issue.sheet, issue.student, "marked"),
            students.get(issue.printed_for),
        )
        for code, holder, printed_for in ledger.holders(sheet)
        if is_spare(holder) or holder != printed_for
        for issue in ledger.issues(code=code)
    ]


def _unchanged(ledger: Ledger, spare: Spare) -> Issue:
    for issue in ledger.issues(spare.issue.sheet, spare.issue.student, spare.issue.code):
        return issue
    raise ConflictError(f"the copy {spare.issue.code} has changed hands meanwhile; look again")


def _enrolled(ledger: Ledger, student_id: str, name: str) -> Student:
    students = ledger.students()
    if student_id in students:
        known = students[student_id]
    else:
        new = typed_student(student_id, name)
        alike = [each for each in students.values() if loose_id(each.id) == loose_id(new.id)]
        if is_spare(student_id) or not new.id or len(alike) > 1 or not (alike or new.name):
            raise InputError(
                f"the gradebook has no student with the ID {student_id[:60]}; "
                "to enrol one, give the ID and the name"
            )
        if not alike:
            ledger.save_students([new])
            ledger.set_memo(Topic(_WALK_IN, None, new.id, ""), "")
            return new
        [known] = alike
    if name.strip() and known.name and typed_student("", name).name != known.name:
        raise InputError(f"this ID is enrolled already, as {full_name(known)}")
    return known


def _displacing(student: Student, present: Issue) -> str:
    return (
        f"{full_name(student)} has also written on the copy {present.code}, which has other "
        "givens; it would no longer count, and would wait to be assigned or set aside"
    )


def _hand_over(ledger: Ledger, issue: Issue, holder: str, author: str) -> None:
    ledger.move_issue(issue, holder, events_that_stay=_MOVE)
    if is_spare(holder):
        ledger.log(author, issue.sheet, issue.student, f"the copy {issue.code} is no longer theirs")
    else:
        text = f"the copy {issue.code}, printed for {issue.printed_for}, is assigned to them"
        ledger.log(author, issue.sheet, holder, text)
