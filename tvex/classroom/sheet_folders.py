"""The folder of a class's sheets: whose it is, and what in it no longer holds.

Each sheet bears a code that only its gradebook knows, so the folder needs no marker.
"""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from tvex.classroom.issuing import withdrawals
from tvex.classroom.own_files import Sweep, code_in, content_of, is_untouched
from tvex.classroom.printing import answers_path, sheet_path
from tvex.classroom.records import Issue
from tvex.classroom.room import Classroom
from tvex.classroom.stale_drafts import remove_outdated_drafts
from tvex.document.data_file import is_own_data
from tvex.errors import InputError
from tvex.intake.answer_file import TICKET, read_answer_file
from tvex.intake.roster import Student, safe_file_name
from tvex.sheets.generating import key_json

MERGED, ADDED, ATTENDANCE = "merged.pdf", "merged-added-{}.pdf", "attendance.pdf"
# A student's files that bear their code, the quickest to read first.
_WITH_CODE = {"answers": ".txt", "sheets": ".pdf", "solutions": ".pdf", "mails": ".eml"}
Stamps = dict[Path, tuple[int, int]]


def check_free_for_class(room: Classroom, folder: Path, sheet: str, roster: list[Student]) -> None:
    """Raises if the folder holds personal sheets or keys that are not of this gradebook."""
    # Read before the gradebook, since another command stores a sheet before it writes it.
    found = dict(_coded_files(folder))
    stems = {path.stem for path in found}
    keys = {s.id: _key_path(folder, s.id) for s in roster if safe_file_name(s.id) not in stems}
    lone_keys = {student: path for student, path in keys.items() if path.is_file()}
    if not (found or lone_keys):
        return
    if not room.book.exists():
        example = min([*found, *lone_keys.values()])
        raise InputError(
            f"{folder} holds the sheets or keys of another gradebook ({example}), "
            f"and {room.course.folder} has no {room.book.path.name}; run this beside that "
            "gradebook or put it back, or choose another folder with --out"
        )
    with room.book.reading() as ledger:
        issues, withdrawn = ledger.issues(), withdrawals(ledger)
    known = {issue.code for issue in issues} | withdrawn.codes
    own = {issue.printed_for: issue for issue in issues if issue.sheet == sheet}
    foreign = [path for path, code in found.items() if code not in known]
    foreign += [path for s, path in lone_keys.items() if not _is_key(room, own.get(s), path)]
    for path in foreign:
        if path.stat().st_mtime > withdrawn.without_codes.get(sheet, 0):
            raise InputError(
                f"{folder} holds the sheets or keys of another gradebook ({path}), not of "
                f"{room.book.path}; run this beside that gradebook, or choose another folder "
                "with --out"
            )


def check_free_for_seed(folder: Path) -> None:
    """Raises if the folder holds personal sheets, among which a solution must not get lost."""
    whole = folder.resolve()
    for place in (folder, *([whole.parent] if whole.name in (*_WITH_CODE, "keys") else [])):
        for path, _ in _coded_files(place):
            raise InputError(
                f"{folder} holds a class's personal sheets ({path}); choose another folder "
                "with --out"
            )


def stamps(folder: Path) -> Stamps:
    """Returns what tells later whether one of the folder's sheets was written again."""
    found = {path: path.stat() for path in (folder / "sheets").glob("*.pdf") if path.is_file()}
    return {path: (status.st_ino, status.st_mtime_ns) for path, status in found.items()}


def remove_outdated(room: Classroom, folder: Path, before: Stamps, *, merged: bool) -> Sweep:
    """Removes withdrawn sheets, and the drafts and the print files that were made of older ones.

    `before` are the `stamps` from before this run. With `merged`, that file is new.
    """
    sweep = Sweep()
    with room.book.reading() as ledger:
        withdrawn = withdrawals(ledger).codes
        codes = {issue.code for issue in ledger.issues()}
    if void := withdrawn - codes:
        for path, code in list(_coded_files(folder)):
            if code in void and path.name != MERGED:
                _remove_sheet(folder, path.stem, void, sweep)

    _remove_stale_data(folder, sweep)

    def attached(student: str) -> list[Path]:
        return [sheet_path(folder, student), answers_path(folder, student)]

    remove_outdated_drafts(room, folder / "mails", "sheet-", attached, sweep)
    changed = not merged and not before.items() <= stamps(folder).items()
    for path in [folder / MERGED, folder / ATTENDANCE, *sorted(folder.glob(ADDED.format("*")))]:
        first = code_in(path) if changed or void else None
        if first in void or (changed and first in codes):
            sweep.remove(path)
    return sweep


def _remove_stale_data(folder: Path, sweep: Sweep) -> None:
    """Removes the data files that their student's sheet no longer names."""
    for own in sorted(path for path in (folder / "data").glob("*") if path.is_dir()):
        sheet = content_of(folder / "sheets" / f"{own.name}.pdf")
        if sheet and not is_untouched(sheet):
            continue
        for path in sorted(own.glob("*.csv")):
            if is_own_data(path.name, content_of(path)) and path.name.encode() not in sheet:
                sweep.remove(path)
                with suppress(OSError):
                    own.rmdir()


def _coded_files(folder: Path) -> Iterator[tuple[Path, str]]:
    """Yields one file of each student, and the merged PDF, with their codes."""
    seen = set()
    for name, suffix in _WITH_CODE.items():
        for path in sorted((folder / name).glob(f"*{suffix}")):
            if path.stem not in seen and (code := code_in(path)):
                seen.add(path.stem)
                yield path, code
    if code := code_in(folder / MERGED):
        yield folder / MERGED, code


def _key_path(folder: Path, student: str) -> Path:
    return folder / "keys" / f"{safe_file_name(student)}.json"


def _is_key(room: Classroom, issue: Issue | None, path: Path) -> bool:
    """A key bears no code, so without its sheet only its values tell whose it is."""
    return issue is not None and content_of(path) == key_json(room.restore(issue)).encode()


def _remove_sheet(folder: Path, stem: str, void: set[str], sweep: Sweep) -> None:
    """A form that someone has filled in where it lay is theirs, and stays."""
    for name in ("sheets", "solutions"):
        path = folder / name / f"{stem}.pdf"
        if code_in(path) in void and is_untouched(content_of(path)):
            sweep.remove(path)
    if code_in(path := folder / "answers" / f"{stem}.txt") in void:
        fields = read_answer_file(content_of(path)).fields
        if not any(text for name, text in fields.items() if name != TICKET):
            sweep.remove(path)
    if (path := folder / "keys" / f"{stem}.json").is_file():
        sweep.remove(path)
