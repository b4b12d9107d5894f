"""A sheet's feedback as the ZIP that a platform takes in bulk."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from tvex.classroom.exceptions import deadlines
from tvex.classroom.feedback import write_feedback
from tvex.classroom.feedback_folders import feedback_path
from tvex.classroom.own_files import Sweep
from tvex.classroom.return_folders import Platform, return_folders
from tvex.classroom.room import Classroom, Progress, full_name, no_progress
from tvex.classroom.sheet_results import results
from tvex.classroom.worksheet_rows import WorksheetFile
from tvex.files import write_file
from tvex.intake.collect import Problem

_COMMENT = b"tvex feedback, format 1"
_UPLOAD = {
    "moodle": "In Moodle, upload it among the assignment's submissions with “Upload multiple "
    "feedback files in a zip” (“Mehrere Feedbackdateien in einer Zip-Datei hochladen”). The "
    "assignment must allow feedback files.",
    "ilias": "In ILIAS, upload it under the exercise's “Submissions and Grades” (“Abgaben und "
    "Noten”), as the assignment's multi-feedback.",
    "studip": "In Stud.IP, upload it to the task in the Aufgaben plugin, with “Feedback zip-Datei "
    "hochladen”.",
}
_EMPTY = "No ZIP was written, since no feedback can go into it."
_USE_A_WORKSHEET = "`--worksheet FILE` gives Moodle's numbers, or upload it by hand"
_BY_HAND = "upload it by hand"


@dataclass(frozen=True)
class FeedbackZip:
    path: Path | None  # None if no feedback can go
    students: Sequence[str]  # whose feedback is in it
    written: Sequence[Path]  # all PDFs, also those that were left out
    problems: Sequence[Problem]  # one for each feedback that is not in it
    notes: Sequence[str]  # what the lecturer must know; the last says how to upload it


def write_feedback_zip(
    room: Classroom,
    sheet: str,
    platform: Platform,
    folder: Path,
    engine: str,
    progress: Progress = no_progress,
    *,
    student: str | None = None,
    worksheet: WorksheetFile | None = None,
    path: Path | None = None,
    force: bool = False,
    full: bool = False,
) -> FeedbackZip:
    """Writes the sheet's feedback into `folder`, and packs it. Raises before it writes anything.

    A feedback holds solutions, so it stays out until the student's own deadline, unless forced. By
    default the ZIP lies in `folder`. If it would be empty, an earlier one is removed.
    """
    places, found = return_folders(room, sheet, platform, worksheet), results(room, sheet, student)
    written, problems = write_feedback(room, found, folder, engine, progress, full=full)
    due, fresh, now = deadlines(room, sheet), set(written), datetime.now(UTC)
    entries, packed = {}, []
    for each in (result.student for result in found):
        if (pdf := feedback_path(folder, sheet, each.id)) not in fresh:
            continue
        if (deadline := due.get(each.id)) and deadline > now and not force:
            until = room.local_time(deadline)
            cause = f"they have time until {until}, and it holds solutions; `--force` adds it"
        elif each.id in places.missing:
            remedy = _USE_A_WORKSHEET if platform == "moodle" and not worksheet else _BY_HAND
            cause = f"{places.missing[each.id]}; {remedy}"
        else:
            entries[f"{places.paths[each.id]}/{_entry_start(sheet)}{pdf.name}"] = pdf
            packed.append(each.id)
            continue
        problems.append(Problem(str(pdf), f"{full_name(each)} is not in the ZIP: {cause}"))
    path = path or folder / f"sheet-{sheet}-{platform}.zip"
    if not packed:
        if _entries(path):
            path.unlink(missing_ok=True)
        return FeedbackZip(None, [], written, problems, [*places.notes, _EMPTY])
    write_file(path, _zipped(entries))
    return FeedbackZip(path, packed, written, problems, [*places.notes, _UPLOAD[platform]])


def remove_outdated_zips(feedback: Path, sweep: Sweep) -> None:
    """Removes the ZIPs in the folder that hold a PDF which has since been removed or rewritten."""
    for path in sorted(feedback.glob("sheet-*-*.zip")):
        sheet = path.stem.removeprefix("sheet-").rpartition("-")[0]
        names = (
            entry.rpartition("/")[2].removeprefix(_entry_start(sheet)) for entry in _entries(path)
        )
        pdfs = (feedback / f"sheet-{sheet}" / name for name in names)
        if not all(pdf.is_file() and pdf.stat().st_mtime <= path.stat().st_mtime for pdf in pdfs):
            sweep.remove(path)


def _zipped(files: Mapping[str, Path]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.comment = _COMMENT
        for name, file in files.items():
            archive.write(file, name)
    return stream.getvalue()


def _entry_start(sheet: str) -> str:
    return f"feedback-{sheet}-"


def _entries(path: Path) -> list[str]:
    """Returns the names in a ZIP, if tvex wrote it."""
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        return archive.namelist() if archive.comment == _COMMENT else []
    return []
