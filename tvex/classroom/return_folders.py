"""Finds the folder in which a platform expects each student's feedback.

A folder is that of whoever uploaded into it, which the code of a sheet in it does not prove. So
its name decides, and where that leaves a doubt, the student has no folder.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from tvex.classroom.ledger import Ledger
from tvex.classroom.logins import directory_of
from tvex.classroom.room import Classroom
from tvex.classroom.worksheet_rows import WorksheetFile, WorksheetRow, read_worksheet
from tvex.errors import InputError
from tvex.intake.origin import folded
from tvex.intake.platform_folders import student_folders
from tvex.intake.roster import Student

Platform = Literal["moodle", "ilias", "studip"]

_DOWNLOADS = {"moodle": "moodle", "ilias": "ilias", "studip": "aufgaben"}
_NOT_IN_A_NAME = re.compile(r'[\x00-\x1f/\\:*?"<>|]')
_NOT_SEEN = "no graded download has a folder of theirs"
_NAMESAKE = "the folders do not tell them from a namesake"
_SEVERAL = "several folders have their name"
_ONE_NAME = "Stud.IP tells students apart by their names alone, and they have a namesake"
_OTHER_ASSIGNMENT = (
    "The worksheet has none of the numbers of this sheet's download. Its own are used, so make "
    "sure that it is from the assignment that you upload to."
)


@dataclass(frozen=True)
class ReturnFolders:
    platform: Platform
    sheet: str
    paths: Mapping[str, str]  # in the ZIP, by student; no two are the same
    missing: Mapping[str, str]  # why each of the others has none
    notes: Sequence[str] = ()


@dataclass
class _Seen:
    """A student's folder in a download."""

    name: str
    download: str
    fitting: Collection[str]  # the students whom its name fits
    sheets: set[str] = field(default_factory=set)  # of the files in it
    owners: set[str] = field(default_factory=set)  # of the codes in it

    @property
    def number(self) -> str:
        """Returns what Moodle and ILIAS go by."""
        return self.name.rpartition("_")[2]

    @property
    def person(self) -> str:
        return self.name.rpartition("_")[0]


def return_folders(
    room: Classroom, sheet: str, platform: Platform, worksheet: WorksheetFile | None = None
) -> ReturnFolders:
    """Returns each student's folder, from the graded downloads or from Moodle's worksheet."""
    room.sheets(sheet)
    if worksheet and platform != "moodle":
        raise InputError(f"{worksheet.name}: a worksheet serves only the ZIP for Moodle")
    with room.book.reading() as ledger:
        students, seen = ledger.students(), _seen_folders(ledger, _DOWNLOADS[platform])
    if platform == "studip":
        return _for_studip(sheet, students.values(), seen)
    if platform == "ilias":  # A user has the same number in all assignments.
        found, doubts = _owned(seen)
        root = f"multi_feedback_{_harmless(sheet)}"  # ILIAS up to 8 looks for this start.
        paths = {student: f"{root}/{_harmless(each.name)}" for student, each in found.items()}
        return ReturnFolders(platform, sheet, paths, _missing(students, paths, doubts))
    rows = read_worksheet(worksheet, students.values()).rows if worksheet else ()
    if worksheet and not any(row.participant for row in rows):
        raise InputError(f'{worksheet.name}: no row has a number such as "Participant 12"')
    return _for_moodle(sheet, students, _of_assignment(seen, sheet), rows)


def _seen_folders(ledger: Ledger, platform: str) -> list[_Seen]:
    directory, seen = directory_of(ledger), dict[str, _Seen]()
    for file in ledger.files():
        arrival, outcome = file.arrival, file.outcome
        # Anyone can mail an archive with a folder of any name.
        is_downloaded = arrival.time_source in ("archive", "file")
        found = directory.folder_of(arrival.name) if is_downloaded else None
        if found and found[0].platform == platform:
            folder, fitting = found
            download = folder.path.removesuffix(folder.name)
            if any(outer.platform == "moodle" for outer in student_folders(download)):
                continue  # A student has made this one, inside their own.
            own = seen.setdefault(folder.path, _Seen(folder.name, download, fitting))
            own.sheets.update(filter(None, [outcome.sheet]))
            own.owners.update(filter(None, [outcome.student] if outcome.marking else []))
    return list(seen.values())


def _of_assignment(seen: Iterable[_Seen], sheet: str) -> list[_Seen]:
    """Returns the folders from the sheet's assignment: Moodle numbers people anew in each.

    A student may upload a sheet to the wrong one, so the whole download tells which it is.
    """
    downloads: dict[str, list[_Seen]] = defaultdict(list)
    for folder in seen:
        downloads[folder.download].append(folder)
    found = []
    for folders in downloads.values():
        # Each week's download may have had the same name. Then a person is in it again and again.
        sheets_of: dict[str, set[frozenset[str]]] = defaultdict(set)
        for folder in folders:
            sheets_of[folder.person] |= {frozenset(folder.sheets)} - {frozenset()}
        is_one = all(len(sheets) <= 1 for sheets in sheets_of.values())
        for together in [folders] if is_one else [[folder] for folder in folders]:
            votes = Counter(name for folder in together for name in folder.sheets)
            if votes.pop(sheet, 0) > max(votes.values(), default=0):
                found += together
    return found


def _owned(seen: Sequence[_Seen]) -> tuple[dict[str, _Seen], dict[str, str]]:
    """Returns each student's one folder, and why others whom a folder fits have none."""
    by_number: dict[str, _Seen] = {}
    for folder in seen:  # The same folder may be in several downloads.
        known = by_number.setdefault(folder.number, _Seen(folder.name, "", folder.fitting))
        known.fitting = {*known.fitting, *folder.fitting}
        known.owners |= folder.owners
    fitting: dict[str, list[_Seen]] = defaultdict(list)
    for folder in by_number.values():
        for student in folder.fitting:
            fitting[student].append(folder)

    def candidates(student: str) -> list[_Seen]:
        """A folder with a namesake's sheet may be the namesake's."""
        folders = fitting[student]
        if len(folders) == 1 and len(folders[0].fitting) == 1:
            return folders
        holding = [folder for folder in folders if student in folder.owners]
        is_clear = all(len(each.owners.intersection(each.fitting)) == 1 for each in holding)
        return holding if is_clear else []

    found, doubts = {}, {}
    for student, folders in fitting.items():
        # If a namesake has no folder, they may have uploaded this student's sheet.
        namesakes = {other for folder in folders for other in folder.fitting}
        if all(len(candidates(other)) == 1 for other in namesakes):
            [found[student]] = candidates(student)
        else:
            doubts[student] = _NAMESAKE if len(namesakes) > 1 else _SEVERAL
    return found, doubts


def _for_moodle(
    sheet: str, students: Iterable[str], seen: Sequence[_Seen], rows: Sequence[WorksheetRow]
) -> ReturnFolders:
    found, doubts = _owned(seen)
    numbers = {row.participant for row in rows}
    is_other = bool(rows and seen and numbers.isdisjoint(each.number for each in seen))
    listed = {student for row in rows for student in row.fitting}
    folders = {
        student: (each.person, each.number)
        for student, each in found.items()
        if not (is_other or student in listed or each.number in numbers)
    }
    for row in rows:
        if row.student and row.participant:
            folders[row.student] = row.name, row.participant
        elif row.doubt:
            doubts |= dict.fromkeys(row.fitting, f"in the worksheet, {row.doubt}")
    # Moodle takes what follows the first underscore for the number.
    paths = {
        student: f"{_harmless(name).replace('_', ' ')}_{number}_assignsubmission_file"
        for student, (name, number) in folders.items()
    }
    missing = _missing(students, paths, doubts)
    return ReturnFolders("moodle", sheet, paths, missing, [_OTHER_ASSIGNMENT] * is_other)


def _for_studip(sheet: str, students: Collection[Student], seen: Iterable[_Seen]) -> ReturnFolders:
    """Each member has a folder, named after them. A download's name may have a title too."""
    on_roster = {each.id: re.sub(r"\s+", "_", each.name) for each in students if each.name}
    names = on_roster | {s: f.name for f in seen if len(f.fitting) == 1 for s in f.fitting}
    bearers: dict[str, set[str]] = defaultdict(set)
    for student, name in [*on_roster.items(), *names.items()]:
        bearers[folded(_harmless(name))].add(student)
    doubts = {student: _ONE_NAME for own in bearers.values() if len(own) > 1 for student in own}
    paths = {s: f"{_harmless(name)}/Feedback" for s, name in names.items() if s not in doubts}
    return ReturnFolders("studip", sheet, paths, _missing([s.id for s in students], paths, doubts))


def _missing(
    students: Iterable[str], paths: Collection[str], doubts: Mapping[str, str]
) -> dict[str, str]:
    return {each: doubts.get(each, _NOT_SEEN) for each in students if each not in paths}


def _harmless(name: str) -> str:
    """Returns the name as one part of a path that is not hidden."""
    return _NOT_IN_A_NAME.sub("_", name).lstrip(". ") or "_"
