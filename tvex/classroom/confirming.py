"""Scanned answers, and a person's word on what they say."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from tvex.classroom.codes import digest
from tvex.classroom.counting import Submission
from tvex.classroom.decisions import check_comment
from tvex.classroom.dossiers import refresh_joins
from tvex.classroom.gradebook import ConflictError
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import answer_key
from tvex.classroom.review import Case, cases_in, is_overruled, led_by, log_answer, store_decision
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_marking import mark_sheet
from tvex.classroom.sheet_results import Result, read_results
from tvex.compose.slot_names import slot_of
from tvex.errors import InputError
from tvex.intake.readings import NOT_READ, Reading, ScannedPage
from tvex.intake.roster import Student
from tvex.kinds.verdicts import Verdict
from tvex.sheets.unconfirmed import TO_CONFIRM
from tvex.sheets.unseen import name_of

MOST_ANSWER_LENGTH = 5000


@dataclass(frozen=True)
class CropRef:
    """Names a scanned answer as it was shown. Work on other answers leaves it valid."""

    file: int  # that leads the submission
    exercise: str
    name: str
    version: str


@dataclass(frozen=True)
class Crop:
    """One answer on a scanned page."""

    ref: CropRef
    case: Case
    readings: Mapping[str, Reading]  # by field, in the order of the page
    fields: Mapping[str, str]  # what counts for each: the reading, or a person's correction
    pages: Sequence[ScannedPage]  # all of the submission, in the sheet's order

    @property
    def is_open(self) -> bool:
        return self.case.unopened.reason in TO_CONFIRM

    @property
    def is_confirmed(self) -> bool:
        return all(reading.is_confirmed for reading in self.readings.values())

    @property
    def is_guess(self) -> bool:
        """Tells whether its text is one that neither the recogniser nor a person stands by."""
        return any(
            reading.caution and not reading.is_confirmed for reading in self.readings.values()
        )

    @property
    def worked_pages(self) -> list[ScannedPage]:
        """Returns the pages with writing that may belong to its exercise."""
        return [page for page in self.pages if self.ref.exercise in page.worked]

    @property
    def is_accepted(self) -> bool:
        """Tells whether it earns points that no person has checked."""
        verdict = self.case.unopened.verdict
        earns = verdict in (Verdict.CORRECT, Verdict.FOLLOW_THROUGH)
        return earns and not self.is_confirmed and self.case.unopened == self.case.automatic


def crops(
    room: Classroom, sheet: str | None = None, *, group: str | None = None
) -> list[list[Crop]]:
    """Returns the scanned answers that count, question by question across the class."""
    with room.book.reading() as ledger:
        return crops_in(ledger, read_results(room, ledger, sheet, group=group))


def crops_in(ledger: Ledger, results: Sequence[Result]) -> list[list[Crop]]:
    questions: dict[tuple[str, str, str], dict[int, list[Crop]]] = defaultdict(dict)
    places: dict[tuple[str, str, str], tuple[int, int]] = {}
    order = list(ledger.sheets())
    for result in results:
        if result.shown and result.shown.marking.filled.readings:
            asked = [(mark.exercise, mark.name) for mark in result.shown.marks]
            for crop in crops_of(result.student, result.shown):
                key = result.sheet, crop.ref.exercise, crop.ref.name
                questions[key].setdefault(crop.ref.file, []).append(crop)
                places.setdefault(key, (order.index(result.sheet), asked.index(key[1:])))
    ordered = sorted(questions, key=places.__getitem__)
    return [list(map(_for_the_team, questions[key].values())) for key in ordered]


def _for_the_team(crops: Iterable[Crop]) -> Crop:
    return min(crops, key=lambda crop: is_overruled(crop.case))


def crops_of(student: Student, submission: Submission) -> Iterator[Crop]:
    """Yields the submission's scanned answers, the blank ones too."""
    filled, names = submission.marking.filled, set(map(name_of, submission.marks))
    by_answer: dict[str | None, dict[str, Reading]] = defaultdict(dict)
    for field, reading in filled.readings.items():
        by_answer[slot_of(field, names)][field] = reading
    pages = sorted(filled.scans, key=lambda page: page.number)
    for case in cases_in(student, submission) if by_answer else ():
        if readings := by_answer.get(name_of(case.mark)):
            fields = {field: filled.fields.get(field, "") for field in readings}
            decision = case.ref.version.partition(".")[2]
            version = digest(fields, list(map(vars, readings.values())), decision)[:12]
            ref = CropRef(case.ref.file, case.ref.exercise, case.ref.name, version)
            yield Crop(ref, case, readings, fields, pages)


def crops_led_by(room: Classroom, file: int, student: str | None = None) -> list[Crop]:
    """Returns the scanned answers of the submission that a file leads, as `cases_of` does."""
    with room.book.reading() as ledger:
        return _crops_led_by(room, ledger, file, student)


def confirm(
    room: Classroom,
    ref: CropRef,
    fields: Mapping[str, str] | None = None,
    *,
    points: float | None = None,
    comment: str = "",
    author: str,
) -> Crop:
    """Records what a scanned answer says, marks the sheet again, and returns the new `Crop`.

    `fields` corrects the reading. With `points`, the answer gets these instead of its automatic
    mark; without `fields`, a guess then stays unconfirmed, so that no other answer is judged on it.
    Raises `ConflictError` if the answer has changed since it was shown.
    """
    check_comment(comment)
    with room.book.writing() as ledger:
        crop = _unchanged(room, ledger, ref)
        texts = _checked(crop, fields or {}, must_be_read=points is None)
        only_points = points is not None and fields is None and crop.is_guess
        if NOT_READ not in texts.values() and not only_points:
            _rewrite(room, ledger, crop, lambda f, r: (texts[f], replace(r, is_confirmed=True)))
            what = "the reading was confirmed" if texts == crop.fields else "it was corrected"
            crop = _current(room, ledger, ref)
            log_answer(ledger, crop.case, what, author)
        if points is not None:
            store_decision(ledger, crop.case, points, comment, author)
        return _current(room, ledger, ref)


def unconfirm(room: Classroom, ref: CropRef, *, author: str) -> Crop:
    """Returns a scanned answer to the recogniser's reading and its automatic mark."""
    with room.book.writing() as ledger:
        crop = _unchanged(room, ledger, ref)
        if crop.case.unopened != crop.case.automatic:
            store_decision(ledger, crop.case, None, "", author)
        _rewrite(room, ledger, crop, lambda _, r: (r.text, replace(r, is_confirmed=False)))
        crop = _current(room, ledger, ref)
        log_answer(ledger, crop.case, "it is to be confirmed again", author)
        return crop


def _checked(crop: Crop, fields: Mapping[str, str], *, must_be_read: bool) -> dict[str, str]:
    if strangers := fields.keys() - crop.fields.keys():
        raise InputError(f"this answer has no scanned field {min(strangers)!r}")
    texts = {name: fields.get(name, text).strip() for name, text in crop.fields.items()}
    if any(len(text) > MOST_ANSWER_LENGTH for text in texts.values()):
        raise InputError(f"an answer may have {MOST_ANSWER_LENGTH} characters at most")
    if must_be_read and NOT_READ in texts.values():
        raise InputError("this answer was not read; type it, or give it points")
    return texts


def _rewrite(
    room: Classroom,
    ledger: Ledger,
    crop: Crop,
    change: Callable[[str, Reading], tuple[str, Reading]],
) -> None:
    """Changes the crop's fields in the files that they were scanned from."""
    issue = ledger.issue(crop.case.sheet, crop.case.student.id)
    sheet = room.restore(issue)
    for file in ledger.files(issue.sheet, ledger.team(issue.sheet, issue.student), "marked"):
        filled = file.filled
        fields, readings = dict(filled.fields), dict(filled.readings)
        for name, reading in crop.readings.items():
            if name in readings and readings[name].scan == reading.scan:
                fields[name], readings[name] = change(name, reading)
        if (changed := replace(filled, fields=fields, readings=readings)) != filled:
            marking = mark_sheet(room, sheet, changed)
            ledger.update_file(file.id, replace(file.outcome, marking=marking))
    refresh_joins(room, ledger, issue)


def _crops_led_by(
    room: Classroom, ledger: Ledger, file: int, student: str | None = None
) -> list[Crop]:
    views = (crops_of(*found) for found in led_by(room, ledger, file, student))
    return list(map(_for_the_team, zip(*views, strict=True)))


def _current(room: Classroom, ledger: Ledger, ref: CropRef) -> Crop:
    for crop in _crops_led_by(room, ledger, ref.file):
        if (crop.ref.exercise, crop.ref.name) == (ref.exercise, ref.name):
            return crop
    about = answer_key(ref.exercise, ref.name)
    raise ConflictError(f"file {ref.file}, {about} is no longer a marked answer")


def _unchanged(room: Classroom, ledger: Ledger, ref: CropRef) -> Crop:
    crop = _current(room, ledger, ref)
    if crop.ref != ref:
        raise ConflictError(
            f"the answer of {crop.case.student.id} has changed meanwhile; look again"
        )
    return crop
