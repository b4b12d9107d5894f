"""The folder of feedback: what was written into it, and which of that no longer holds.

A hidden list beside each sheet's folder has the digests of each PDF and of its letter. A PDF that
is not on it, as those of tvex 0.1, is judged by its first page and its age.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tvex.classroom import codes
from tvex.classroom.grades import ExamGrades
from tvex.classroom.issuing import withdrawals
from tvex.classroom.letters import Letter, letters
from tvex.classroom.looks import look_of
from tvex.classroom.own_files import Sweep, content_of, first_page, is_untouched
from tvex.classroom.records import Event
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.sheet_results import read_results
from tvex.classroom.stale_drafts import remove_outdated_drafts
from tvex.compose.notation import points_text
from tvex.files import write_file
from tvex.intake.roster import safe_file_name
from tvex.sheets.documents import FEEDBACK
from tvex.text import LANGUAGES, Text

_POINTS = Text(": {} von {} ", ": {} of {} ")


class _Written(NamedTuple):
    code: str
    pdf: str
    letter: str  # empty if writing it anew has failed
    look: str = ""


def feedback_path(folder: Path, sheet: str, student: str) -> Path:
    return folder / f"sheet-{sheet}" / f"{safe_file_name(student)}.pdf"


def record_written(
    room: Classroom, attempted: Mapping[Path, Letter], failed: Collection[str]
) -> None:
    """Notes which letter each PDF holds. Where writing has failed, what lies there holds none."""
    by_folder: dict[Path, dict[str, _Written]] = defaultdict(dict)
    for path, letter in attempted.items():
        pdf, has_failed = content_of(path), str(path) in failed
        if not has_failed or (is_untouched(pdf) and letter.issue.code in _feedback_codes(pdf)):
            said = "" if has_failed else letter.digest
            look = look_of(room, letter.issue, letter.student)
            by_folder[path.parent][path.name] = _Written(
                letter.issue.code, _digest(pdf), said, look
            )
    for folder, written in by_folder.items():
        before = _read_list(folder)
        if before | written != before:
            write_file(_list_path(folder), json.dumps(before | written, sort_keys=True))


def current_feedback(room: Classroom, folder: Path, letter: Letter) -> bytes | None:
    """Returns the letter's PDF from the folder, if it is byte for byte what tvex wrote for it."""
    path = feedback_path(folder, letter.issue.sheet, letter.student.id)
    pdf, look = content_of(path), look_of(room, letter.issue, letter.student)
    expected = _Written(letter.issue.code, _digest(pdf), letter.digest, look)
    return pdf if _read_list(path.parent).get(path.name) == expected else None


def count_current(room: Classroom, exam: ExamGrades, folder: Path) -> tuple[int, int]:
    """Returns how many of the exam's PDFs in the folder are up to date, and how many are due."""
    written = _read_list(folder / f"sheet-{exam.sheet}")
    due = letters(room, [each.result for each in exam.grades if each.result])

    def is_current(letter: Letter) -> bool:
        path = feedback_path(folder, exam.sheet, letter.student.id)
        entry = written.get(path.name)
        return bool(entry and entry.letter == letter.digest and path.is_file())

    return sum(map(is_current, due)), len(due)


def remove_outdated(room: Classroom, folder: Path) -> Sweep:
    """Removes this gradebook's feedback and drafts that would say something else today."""
    sweep = Sweep()
    if room.book.exists():
        for place in sorted(folder.glob("sheet-*/")):
            _sweep_sheet(room, place, sweep)
    return sweep


def _sweep_sheet(room: Classroom, place: Path, sweep: Sweep) -> None:
    sheet = place.name.removeprefix("sheet-")
    # Read before the gradebook, so that another command's newer PDF is not judged by older marks.
    written, paths = _read_list(place), sorted(place.glob("*.pdf"))
    with room.book.reading() as ledger:
        results, events = read_results(room, ledger, sheet), ledger.events(sheet)
        own = {issue.code for issue in ledger.issues(sheet)} | withdrawals(ledger).codes
        stems = set(map(safe_file_name, ledger.students()))
    today = {safe_file_name(letter.student.id): letter for letter in letters(room, results)}
    for path in paths:
        if path.stem not in stems:
            continue
        pdf, entry, letter = content_of(path), written.get(path.name), today.get(path.stem)
        if entry and entry.pdf == _digest(pdf):
            if entry.code in own and not (letter and letter.digest == entry.letter):
                sweep.remove(path)
        elif own & _feedback_codes(pdf) and not (letter and _seems_current(path, letter, events)):
            sweep.remove(path, untouched=is_untouched(pdf))

    def attached(student: str) -> list[Path]:
        return [feedback_path(place.parent, sheet, student)]

    remove_outdated_drafts(room, place / "mails", f"feedback-{sheet}-", attached, sweep)


def _feedback_codes(pdf: bytes) -> set[str]:
    """Returns the codes on the first page, if that is a feedback's."""
    text = first_page(pdf)
    is_feedback = any(f": {FEEDBACK[lang]}" in text for lang in LANGUAGES)
    return set(codes.find_codes(text)) if is_feedback else set()


def _seems_current(path: Path, letter: Letter, events: Sequence[Event]) -> bool:
    """Tells whether it has today's code, name and points, and nobody has decided anything since."""
    made, lang = int(path.stat().st_mtime), letter.lang
    if any(e.student == letter.student.id and e.time.timestamp() >= made for e in events):
        return False
    expected = [letter.issue.code, full_name(letter.student)]
    if graded := letter.graded:
        points = (points_text(each, lang) for each in (graded.points, graded.max_points))
        expected.append(_POINTS[lang].format(*points))
        expected += [exam.verdict, exam.bonus] if (exam := letter.inspection) else []
    else:
        expected += letter.notices
    text = first_page(content_of(path)).replace(" ", "")
    return all("".join(each.split()) in text for each in expected)


def _digest(pdf: bytes) -> str:
    return hashlib.sha256(pdf).hexdigest()[:24]


def _list_path(place: Path) -> Path:
    return place.with_name(f".{place.name}.json")


def _read_list(place: Path) -> dict[str, _Written]:
    with suppress(ValueError, TypeError, AttributeError):
        listed = json.loads(content_of(_list_path(place)))
        return {name: _Written(*map(str, entry)) for name, entry in listed.items()}
    return {}
