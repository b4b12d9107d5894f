"""Reads the list of a course's students, as people and their systems save it."""

import hashlib
import os
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.roles import role_of, role_of_heading, roles_in, sounds_withdrawn
from tvex.intake.roster_columns import Columns, find_columns
from tvex.intake.tables import Row, read_table

_HEADING = re.compile(
    r"#|-{2}|={2}|.*:$|(\w*gruppen?|groups?|team|übung|tutorium|tutorial|kurs|course|seminar"
    r"|\w*liste|studierende|studenten|students|teilnehme\w+|participants|mitglieder|members"
    r"|nachzügler|gäste|gasthöre\w+|autor\w*|summe|gesamt\w*|insgesamt|anzahl|total|erstellt"
    r"|exportiert|exported|generated|created|quelle|source|hinweis)(\b|\d)"
    r"|(stand|seite|page|count|sum)\W*\d",  # without a number these are surnames too
    re.IGNORECASE,
)
_PERSONAL = re.compile(r"\S@\S|\d{5}")  # an address or a student's number
_ADDRESS = re.compile(r'[^\s<>,;:"]+@[^\s<>,;"]+')
_PLACEHOLDER = re.compile(r"[-–—?.]*|n/?a|k\. ?a\.|null|none|keine?|#[A-Z/0]+[!?]?", re.IGNORECASE)
_UNASSIGNED = re.compile(
    r"(kein\w*|ohne|no|without|not in an?y?) (\w+ (oder|or) )?(\w*gruppen?|groups?|teams?|tutor\S*)"
    r"( zugeordnet| zugewiesen| assigned)?|(noch )?nicht zuge\w+|(not |un)assigned|ohne|nein|no"
    r"|keine[mrs]|(noch )?offen|tb[ad]|n\. ?n\.|allein|einzeln|einzelabgabe|solo|alone",
    re.IGNORECASE,
)
_MOST_NAMED = 5
_LARGEST_USUAL_TEAM = 5
_BETWEEN_GROUPS = "; "
_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060]"
)
# What umlauts become when a DOS or old Mac file is read as Windows-1252, or UTF-8 twice.
_GARBLED = re.compile(r"\ufffd|\w[„”‚§]\w|[a-z][ŠŽŸ§„‚]|Ÿ[a-z]|Ã[¼¤¶Ÿ©–„œ]")
_PARTICLES = r"(?:(?:von|vom|van|zu|zur|de|del|der|den|da|di|dos|du|la|le|ten|ter) )*"
_ORDINARY_ID = re.compile(r"(?!.*--)[A-Za-z0-9](?:[A-Za-z0-9._@+\-]{0,98}[A-Za-z0-9_])?")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@dataclass(frozen=True)
class Student:
    id: str
    first_name: str = ""
    last_name: str = ""
    email: str = ""
    group: str = ""  # all of `groups` in one text
    team: str = ""  # only in a roster; the gradebook has it with each issued sheet

    @property
    def name(self) -> str:
        return f"{self.first_name} {self.last_name}".strip()

    @property
    def groups(self) -> list[str]:
        """Returns what the roster's columns Gruppe and Tutor say."""
        return self.group.split(_BETWEEN_GROUPS) if self.group else []

    def is_in(self, group: str) -> bool:
        """Tells whether this is one of the student's groups or tutors, whatever its case."""
        # A comma in a group's name looks like that between two of Moodle's groups.
        wanted = _clean(group).casefold()
        return any(
            wanted in (", ".join(run).casefold(), _BETWEEN_GROUPS.join(run).casefold())
            for start in range(len(self.groups))
            for run in (self.groups[start : end + 1] for end in range(start, len(self.groups)))
        )


@dataclass(frozen=True)
class LeftOut:
    """Someone on the list who gets no sheet."""

    place: str
    who: str
    reason: str
    may_be_student: bool  # so that a person has to look

    def __str__(self) -> str:
        return f'{self.place}: "{self.who}" is left out: {self.reason}'


@dataclass
class Roster:
    students: list[Student] = field(default_factory=list)  # in the file's order
    logins: dict[str, str] = field(default_factory=dict)  # by ID
    left_out: list[LeftOut] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # on those who get a sheet in spite of a doubt


def load_roster(path: str | os.PathLike[str]) -> Roster:
    """Returns the list's students, and who else is on it.

    A list with no IDs at all has its addresses as IDs.
    """
    try:
        with Path(path).open("rb") as stream:
            data = stream.read(limits.TABLE_BYTES + 1)
        return _roster(read_table(data, lambda cells: find_columns(cells) is not None))
    except OSError as error:
        raise InputError(f"{path}: the roster cannot be read: {error.strerror}") from error
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def read_roster(path: str | os.PathLike[str]) -> list[Student]:
    """Returns only the students of `load_roster`."""
    return load_roster(path).students


def team_title(team: str) -> str:
    """Returns "Team 7" for the names "7" and "Team 7", in either language."""
    return team if not team or "team" in team.casefold() else f"Team {team}"


def typed_student(student_id: str, name: str) -> Student:
    """Returns the student that a roster's row with this ID and full name would give."""
    return Student(_clean(student_id), *_split_name(_clean(name)))


def safe_file_name(student_id: str) -> str:
    """Returns a file name for a student ID.

    An ordinary ID stays as it is; any other gets a hash after "--", which no ordinary ID holds.
    """
    if _ORDINARY_ID.fullmatch(student_id) and not _DEVICE.match(student_id):
        return student_id
    letters = unicodedata.normalize("NFKD", student_id).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^A-Za-z0-9]+", "_", letters).strip("_")[:40] or "id"
    digest = hashlib.sha256(student_id.encode("utf-8", "surrogatepass")).hexdigest()
    return f"{stem}--{digest[:16]}"


@dataclass(frozen=True)
class _Line:
    """A row under its header."""

    row: Row
    columns: Columns
    block: int = 0  # tells the parts of a list apart, which headings or headers open
    heading: str = ""  # above it, if that announces others than students

    def cell(self, at: int | None) -> str:
        return "" if at is None or at >= len(self.row.cells) else _clean(self.row.cells[at])

    def value(self, at: int | None) -> str:
        text = self.cell(at)
        return "" if _PLACEHOLDER.fullmatch(text) else text

    def label(self, at: int | None) -> str:
        """Returns the name of a team or group."""
        text = self.value(at)
        return "" if _UNASSIGNED.fullmatch(text.strip("()[]-– ")) else text

    @property
    def name(self) -> tuple[str, str]:
        columns = self.columns
        first, last = self.cell(columns.first_name), self.cell(columns.last_name)
        if not (first and last) and self.cell(columns.full_name):
            return _split_name(self.cell(columns.full_name))
        return first, last

    @property
    def who(self) -> str:
        cells = [self.cell(at) for at in (self.columns.email, *self.columns.ids)]
        known = [" ".join(self.name).strip(), *cells, *map(_clean, self.row.cells)]
        return next(filter(None, known))[:80]

    def left_out(self, reason: str, *, may_be_student: bool = False) -> LeftOut:
        return LeftOut(self.row.place, self.who, reason, may_be_student)

    def doubt(self, role: str) -> str:
        return f'{self.row.place}: "{self.who}" is listed as "{role}", and is taken for a student'

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.row.place}: {cause}")


def _roster(rows: list[Row]) -> Roster:
    titles, everyone = _sort_rows(rows)
    roster = Roster()
    lines = _students_by_role(everyone, roster)
    rank = _id_rank(lines)
    _add_students(lines, rank, roster)
    roster.notes += _on_other_ids(lines, rank)
    roster.notes += _doubtful_teams(roster.students)
    roster.left_out = _each_once(everyone, roster.left_out)
    if not roster.students:
        raise InputError(_why_nobody(roster.left_out))
    shapes = {re.sub(r"\d", "0", student.id) for student in roster.students}
    for title in titles:
        found = title.cell(_id_column(title, rank))
        named = any(map(title.cell, title.columns.names))
        if named and re.search(r"\d", found) and re.sub(r"\d", "0", found) in shapes:
            raise title.error("a student stands above the header; move the header to the top")
    return roster


def _on_other_ids(lines: list[_Line], rank: int | None) -> Iterator[str]:
    """Yields a note if logins or addresses are the IDs, since the column for numbers is empty."""
    for line in lines[:1]:
        is_login = rank is not None and line.columns.login in _id_columns(line, rank)
        if (rank is None or is_login) and any(line.columns.id_kinds[:rank]):
            instead = "logins" if is_login else "addresses"
            yield f"no student has a number in this list, so their {instead} are the IDs"


def _doubtful_teams(students: list[Student]) -> Iterator[str]:
    """Yields a note on each team that may be a placeholder. One in several groups may be parted."""
    teams: dict[str, list[Student]] = {}
    for student in students:
        if student.team:
            teams.setdefault(student.team, []).append(student)
    for team, members in teams.items():
        groups = [set(member.groups) for member in members if member.groups]
        if len(members) > _LARGEST_USUAL_TEAM and (not groups or set.intersection(*groups)):
            yield f'the {len(members)} students of team "{team}" share one sheet and its points'


def _each_once(lines: list[_Line], left_out: list[LeftOut]) -> list[LeftOut]:
    """Returns those who are left out in all their rows: a list of groups repeats people."""
    by_place = {each.place: each for each in left_out}
    people: dict[tuple[str, ...], list[LeftOut | None]] = {}
    for line in lines:
        person = line.who, *map(line.cell, [line.columns.email, *line.columns.ids])
        people.setdefault(person, []).append(by_place.get(line.row.place))
    return [
        max(filter(None, rows), key=lambda each: each.may_be_student)
        for rows in people.values()
        if all(rows)
    ]


def _why_nobody(left_out: list[LeftOut]) -> str:
    if not left_out:
        return "the roster has a header but no students"
    named = [f'"{each.who}" ({each.reason})' for each in left_out[:_MOST_NAMED]]
    more = f" and {len(left_out) - len(named)} more" * (len(left_out) > len(named))
    return f"the roster has no students, only {', '.join(named)}{more}"


def _students_by_role(lines: list[_Line], roster: Roster) -> list[_Line]:
    """Returns the lines that no role or heading rules out, and records the others."""
    names_students = any("student" in roles_in(line.value(line.columns.role)) for line in lines)
    statuses = {line.value(line.columns.status) for line in lines}
    status_is_role = any(map(role_of, statuses))
    kept = []
    for line in lines:
        role, status = line.value(line.columns.role), line.value(line.columns.status)
        if status == "accepted" and statuses & {"autor", "dozent"}:  # Stud.IP's word
            status = "provisionally accepted"
        word = role or status or line.heading
        meanings = roles_in(word)
        if line.heading and "student" not in meanings:
            roster.left_out.append(line.left_out(f'listed under "{line.heading}"'))
        elif "other" in meanings and "student" not in meanings:
            roster.left_out.append(line.left_out(f'listed as "{word}"'))
        elif role and names_students and "student" not in meanings:
            reason = f'the role "{role}" is unknown; for a student, change it to "Student"'
            roster.left_out.append(line.left_out(reason, may_be_student=True))
        else:
            kept.append(line)
            if sounds_withdrawn(status):
                roster.notes.append(line.doubt(status))
            elif (role or status_is_role) and meanings - {"student"}:
                roster.notes.append(line.doubt(word))
    return kept


def _add_students(lines: list[_Line], rank: int | None, roster: Roster) -> None:
    by_id: dict[str, Student] = {}
    first_lines: dict[str, _Line] = {}
    teams: dict[str, str] = {}
    for line in lines:
        student = _student(line, _id_column(line, rank))
        if not student.id:
            reason = "the row has no ID; for a student, add it"
            roster.left_out.append(line.left_out(reason, may_be_student=True))
            continue
        # A spreadsheet drops leading zeros, and writes 0 for an empty cell that it looks up.
        team = re.sub(r"\b0+(?=\d)|^0+$", "", student.team.casefold())
        student = replace(student, team=teams.setdefault(team, student.team) if team else "")
        if (key := student.id.casefold()) in by_id:
            student = _merged(by_id[key], student, line, first_lines[key])
        first_lines.setdefault(key, line)
        by_id[key] = student
        if login := line.value(line.columns.login):
            roster.logins[student.id] = login
        if others := {_id(line, at) for at in _id_columns(line, rank)} - {"", student.id}:
            roster.notes.append(
                f'{line.row.place}: "{line.who}" has the ID {student.id}, and not {min(others)} '
                "from a later column"
            )
        if len(set(_ADDRESS.findall(line.value(line.columns.email).casefold()))) > 1:
            roster.notes.append(
                f'{line.row.place}: "{line.who}" has several addresses, and only {student.email} '
                "is used"
            )
    roster.students = list(by_id.values())


def _merged(first: Student, again: Student, line: _Line, first_line: _Line) -> Student:
    """Returns one student for two rows: a list of groups has a row for each membership."""
    is_same = (first.id, first.name, first.email) == (again.id, again.name, again.email)
    is_grouped = line.columns.groups or line.columns.team is not None
    first_place = first_line.row.place
    if not (is_same and (is_grouped or line.block != first_line.block)):
        raise line.error(f'the ID "{again.id}" is already in {first_place}')
    if first.team and again.team and first.team != again.team:
        raise line.error(
            f'"{again.name or again.id}" is in team "{again.team}", but in team "{first.team}" '
            f"in {first_place}"
        )
    group = _BETWEEN_GROUPS.join(dict.fromkeys(first.groups + again.groups))
    return replace(first, group=group, team=first.team or again.team)


def _sort_rows(rows: list[Row]) -> tuple[list[_Line], list[_Line]]:
    """The rows above the first header, and those below that are no header and no heading."""
    if not rows:
        raise InputError("the roster is empty")
    headers = [find_columns(row.cells) for row in rows]
    # A lone "Matrikelnummer" is a header only where there is no fuller one.
    if any(header and (header.names or header.email is not None) for header in headers):
        headers = [h if h and (h.names or h.email is not None) else None for h in headers]
    titles: list[_Line] = []
    lines: list[_Line] = []
    above: list[Row] = []
    columns, heading, sheet, previous = None, "", None, rows[0]
    for number, (row, header) in enumerate(zip(rows, headers, strict=True)):
        if row.sheet != sheet:
            columns, heading, sheet = None, "", row.sheet
        of_sheet = row.sheet if role_of_heading(row.sheet) == "other" else ""
        filled = [text for text in map(_clean, row.cells) if text]
        lone = filled[0].rstrip(":") if len(filled) == 1 else ""
        if columns and not columns.names and lone.islower():
            lone = ""  # a login
        if lines and lines[-1].row is previous and _ends_block(previous, row, bool(header)):
            heading = ""
        previous = row
        if header:
            titles += [_Line(title, header) for title in above]
            columns, above = header, []
        # Stud.IP's heading for those who have only applied is also a title that people write.
        elif role_of_heading(lone) == "other" or (columns and lone == "Anmeldeliste"):
            heading = lone
        elif role_of_heading(lone) == "student":
            heading = ""
        elif columns is None:
            above.append(row)
            heading = ""
        elif _is_heading(
            line := _Line(row, columns, number - len(lines), heading or of_sheet), filled
        ):
            heading = ""
        else:
            lines.append(line)
    if not any(headers):
        first = ", ".join(filter(None, map(_clean, rows[0].cells)))[:80]
        raise InputError(
            'no header names the columns of ID and name, as in "id,name,email" or '
            f'"Matrikelnummer;Vorname;Nachname;E-Mail"; the first row is "{first}"'
        )
    return titles, lines


def _ends_block(last: Row, row: Row, is_header: bool) -> bool:
    """Tells whether a header or an empty row follows a person. A heading holds no further."""
    return is_header or row.line > last.line + 1 + "".join(last.cells).count("\n")


def _is_heading(line: _Line, filled: list[str]) -> bool:
    """A group's heading, a total or a remark. In doubt it is a student, and so an error."""
    columns = line.columns
    if not filled:
        return True
    if any(map(_PERSONAL.search, filled)):
        return len(filled) == 1 and filled[0].startswith("# ")
    if not any(map(line.value, [*columns.ids, *columns.names, columns.email])):
        return True
    if len(filled) > 1:
        counts = all(re.search(r"\d", text) or text == filled[0] for text in filled[1:])
        leads = filled[0] in map(line.cell, [*columns.ids, *columns.names])
        return (
            counts and leads and bool(_HEADING.match(filled[0]) or _HEADING.match(" ".join(filled)))
        )
    text = filled[0]
    if _HEADING.match(text):
        return True
    if any(map(line.cell, columns.names)):
        return bool(re.search(r"[\d:]", text))
    return " " in text and not re.search(r"[;,\t].*[;,\t]", text) and not text[-1].isdigit()


def _id_rank(lines: list[_Line]) -> int | None:
    """Which of the ID columns counts, or None for the addresses. Moodle leaves its own empty."""
    for rank in range(max((len(line.columns.id_kinds) for line in lines), default=0)):
        ids = [line.value(_id_column(line, rank)) for line in lines]
        # A grading worksheet numbers its participants anew for each assignment.
        if any(ids) and not all(re.match(r"Teilnehmer/in ?\d|Participant ?\d", i) for i in ids):
            return rank
    if lines and not any(line.value(line.columns.email) for line in lines):
        raise InputError('no column holds IDs; head one "Matrikelnummer" or "id" and fill it')
    for at in range(lines[0].columns.width if lines else 0):
        if all(re.fullmatch(r"\d{5,}", line.cell(at)) for line in lines):
            raise InputError(f'if column {at + 1} holds the IDs, head it "Matrikelnummer" or "id"')
    return None


def _id_columns(line: _Line, rank: int | None) -> tuple[int, ...]:
    kinds = line.columns.id_kinds
    return kinds[rank] if rank is not None and rank < len(kinds) else ()


def _id_column(line: _Line, rank: int | None) -> int | None:
    if rank is None:
        return line.columns.email
    return next(filter(line.value, _id_columns(line, rank)), None)


def _student(line: _Line, id_column: int | None) -> Student:
    columns = line.columns
    group, team = _group(line), line.label(columns.team)
    student = Student(_id(line, id_column), *line.name, _address(line), group, team)
    if any(map(_clean, line.row.cells[columns.width :])) and not student.email:
        raise line.error("the row has more cells than the header; is a delimiter part of a name?")
    if not student.id:
        return student
    if columns.names and not student.name and not student.email:
        raise line.error(f'"{student.id[:80]}" has no name; add it or delete the row')
    if _GARBLED.search(f"{student.name} {student.id}"):
        raise line.error(f'"{student.name}" has garbled letters; save the file as CSV UTF-8')
    return student


def _id(line: _Line, column: int | None) -> str:
    text = line.value(column)
    if quoted := re.fullmatch(r"""="(.*)"|'(.*?)'?""", text):  # two ways to keep leading zeros
        text = (quoted[1] or quoted[2] or "").strip()
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+|\d[.,]\d+E\d+", text, re.IGNORECASE):
        raise line.error(f'a spreadsheet has rounded the ID to "{text}"; format its column as text')
    if whole := re.fullmatch(r"(\d+|\d{1,3}(?:([.,'’ ])\d{3})(?:\2\d{3})*)(?:[.,]00?)?", text):
        return re.sub(r"\D", "", whole[1])
    return text


def _group(line: _Line) -> str:
    groups = [
        name.strip()
        for at in line.columns.groups
        for name in re.split("[;,]" if at in line.columns.group_lists else ";", line.label(at))
    ]
    return _BETWEEN_GROUPS.join(dict.fromkeys(filter(None, groups)))


def _address(line: _Line) -> str:
    text = line.value(line.columns.email)
    if not text:
        return ""
    if address := _ADDRESS.search(text):
        return address[0]
    raise line.error(f'"{text[:80]}" is no e-mail address; are the columns shifted?')


def _split_name(name: str) -> tuple[str, str]:
    last, comma, first = name.partition(",")
    if comma and "," not in first and not re.fullmatch(r" ?([JS]r\.?|I+)?", first):
        return first.strip(), last.strip()
    parts = re.fullmatch(rf"(.+?) ({_PARTICLES}\S+(?:,.*)?)", name)
    return (parts[1], parts[2]) if parts else ("", name)


def _clean(cell: str) -> str:
    return " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", cell)).split())
