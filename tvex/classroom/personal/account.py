"""The account of all that is stored about a student: what each column holds, and whose a row is."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from enum import Enum, auto
from functools import cached_property
from typing import Any

from tvex.classroom import codes
from tvex.classroom.encoding import decoding, dump
from tvex.classroom.issuing import PRINT_RUNS
from tvex.classroom.ledger import COPYING
from tvex.classroom.logins import LOGIN
from tvex.classroom.personal.books import Row, Tables
from tvex.classroom.personal.contents import texts_in
from tvex.classroom.personal.traces import (
    IN_FILE_NAME,
    IN_PROSE,
    IN_TEXT,
    Person,
    Sign,
    Traces,
    signs_in_answer,
    without_codes,
)
from tvex.classroom.pieces import unpacked
from tvex.classroom.senders import Directory
from tvex.classroom.sent_mails import SOLUTIONS
from tvex.classroom.stand_ins import is_spare, stand_in_for
from tvex.intake import limits
from tvex.intake.roster import Student


class Holds(Enum):
    COMMON = auto()  # nothing about any student
    FACT = auto()  # something about the row's student, and about nobody else
    INTERNAL = auto()  # the same, but it means nothing outside tvex: a digest, a counter
    KEY = auto()  # what gives a solution away
    FILE = auto()  # a document or a picture
    STUDENT = auto()  # an ID
    STUDENTS = auto()  # a JSON list of IDs
    # These may name any student.
    LABEL = auto()  # a short text, in which a name stands whole
    FILE_NAME = auto()
    PROSE = auto()
    ANSWER = auto()
    MARKING = auto()  # JSON with answers, findings and marks
    RULING = auto()  # JSON with a person's words
    MEMO = auto()  # JSON that tvex reads, where a single word may only look like a name


def _columns(**names: str) -> dict[str, Holds]:
    return {name: Holds[holds.upper()] for holds, own in names.items() for name in own.split()}


_TOPICAL = _columns(internal="id", fact="topic sheet", student="student", label="subject")
COLUMNS: dict[str, dict[str, Holds]] = {
    "secret": _columns(common="value"),
    "sheets": _columns(common="name plan lang engine"),
    "students": _columns(student="id", fact="first_name last_name email", label="tutorial"),
    "issues": _columns(
        fact="sheet code max_points",
        student="student printed_for",
        key="record numbers",
        file_name="team",
    ),
    "figures": _columns(internal="digest sheet"),
    "printings": _columns(internal="id code digest layout", file="answer_file pdf"),
    "pieces": _columns(internal="sheet digest", file="data"),
    "originals": _columns(internal="digest", file="data"),
    "scans": _columns(internal="key", marking="reading", file="picture"),
    "files": _columns(
        fact="id kind sent time_source state sheet pages",
        internal="identity digest version format",
        student="student",
        students="senders",
        file_name="name",
        label="sender",
        prose="cause",
        marking="marking",
    ),
    "decisions": _columns(
        fact="id sheet file exercise name reason points max_points",
        internal="newest_file",
        student="student",
        answer="typed",
        prose="comment",
    ),
    "choices": _columns(fact="id sheet file among", student="student"),
    "events": _columns(fact="id time sheet", student="student", label="author", prose="text"),
    "rulings": _TOPICAL | _columns(ruling="value"),
    "memos": _TOPICAL | _columns(memo="value"),
}
NOTES = ("events", "rulings", "memos")  # the tables whose rows may be about anything
_SIGNS = {Holds.LABEL: IN_TEXT, Holds.FILE_NAME: IN_FILE_NAME, Holds.PROSE: IN_PROSE}
_FILE_IN_EVENT = re.compile(r"file (\d+)\b")
_FILE_TOPICS = ("seen", "before dismissal", "late when chosen")  # the subject starts with a file ID
_OF_A_SUBMISSION = (*_FILE_TOPICS, "joined", COPYING, SOLUTIONS)
_LOGIN = "login"
DOUBTFUL_ACCOUNT = "lti doubt"  # a memo on a platform's user, with the students whom they may be
_OF_PLATFORMS = "lti "  # The other memos of this kind hold numbers that only look like an ID.
# By a key in JSON. None stands for typed answers.
_SIGNS_UNDER = {"findings": IN_PROSE, "elsewhere": IN_PROSE, "evidence": None}


def unaccounted(tables: Tables) -> list[str]:
    """Returns the columns of a gradebook that `COLUMNS` does not have."""
    found = ((table, column) for table, own in tables.columns.items() for column in own)
    return [f"{table}.{column}" for table, column in found if column not in COLUMNS.get(table, ())]


def people_in(tables: Tables) -> dict[str, Person]:
    """Returns what stands for each student of a gradebook, by ID."""
    signs: dict[str, set[str]] = defaultdict(set)
    logins: dict[str, set[str]] = defaultdict(set)
    for row in tables.rows("issues", "student, code"):
        signs[row["student"]].add(row["code"])
    held = {code for own in signs.values() for code in own}
    for row in tables.rows("events", "student, text"):  # The history has those that were withdrawn.
        if "its code was" in row["text"]:
            signs[row["student"]].update({*codes.find_codes(row["text"])} - held)
    for row in tables.rows("memos", topic=_LOGIN):
        logins[row["student"]].add(str(loaded(row["value"])))
    secret = tables.secret()
    return {
        student: Person(
            frozenset({student, *logins[student]}),
            frozenset({(row["first_name"], row["last_name"])}),
            frozenset({row["email"]} - {""}),
            frozenset(
                {codes.pseudonym(secret, student), *signs[student], *signs[stand_in_for(student)]}
            ),
        )
        for row in tables.rows("students")
        if not is_spare(student := row["id"])
    }


class Account:
    """One student's rows in one gradebook. It reads on, so use it inside that transaction.

    `known` is what other gradebooks say about the student, such as an earlier name.
    """

    def __init__(self, tables: Tables, student: str, known: Person) -> None:
        self.tables, self.student = tables, student
        self.holders = {student, stand_in_for(student)}  # A spare may have displaced their copy.
        others = people_in(tables)
        person = others.pop(student, Person()) | known
        with decoding("the files"):
            self.all_files = tables.rows("files")
            self._senders = {row["id"]: json.loads(row["senders"]) for row in self.all_files}
        self.all_issues = tables.rows("issues")
        self.others = list(others.values())
        theirs = (row["code"] for row in self.all_issues if row["student"] not in self.holders)
        self.person = without_codes(person, theirs) | self._as_sender()
        self.own = Traces([self.person], self.others)
        self.doubtful: list[Row] = []  # files that may be theirs or another's
        self.files = list(filter(self._is_theirs, self.all_files))
        self.file_ids = {row["id"] for row in self.files}

    @cached_property
    def of_others(self) -> Traces:
        return Traces(self.others, [self.person])

    @cached_property
    def _directory(self) -> Directory:
        rows = self.tables.rows("students", "id, first_name, last_name")
        memos = self.tables.rows("memos", topic=LOGIN)
        logins = {row["student"]: json_of(row, "value") for row in memos}
        return Directory((Student(r["id"], r["first_name"], r["last_name"]) for r in rows), logins)

    @cached_property
    def issues(self) -> list[Row]:
        return [row for row in self.all_issues if row["student"] in self.holders]

    @cached_property
    def teammates(self) -> dict[str, list[Row]]:
        """Returns for each sheet the issues of the others in their team."""
        teams = {(row["sheet"], row["team"]) for row in self.issues if row.get("team")}
        found = defaultdict(list)
        for row in self.all_issues:
            if (row["sheet"], row.get("team")) in teams and row["student"] not in self.holders:
                found[row["sheet"]].append(row)
        return dict(found)

    @cached_property
    def in_named_teams(self) -> list[Row]:
        """Returns the issues of those others whose team is called after the student."""
        others = (row for row in self.all_issues if row["student"] not in self.holders)
        return [row for row in others if self.own.are_in(row.get("team", ""), IN_FILE_NAME)]

    def is_a_mates(self, file: Row) -> bool:
        return any(
            row["student"] == file["student"] for row in self.teammates.get(file["sheet"], ())
        )

    def is_sent_by_them(self, file: Row) -> bool:
        return self.senders(file) == [self.student]

    def senders(self, file: Row) -> list[str]:
        return list(self._senders[file["id"]])

    def rows(self) -> dict[str, list[Row]]:
        """Returns their rows by table. What another student needs too is not among them."""
        tables, others = self.tables, [r for r in self.all_files if r["id"] not in self.file_ids]
        found = {
            table: [row for each in self.holders for row in tables.rows(table, student=each)]
            for table in ("decisions", "choices", *NOTES)
        }
        for table in NOTES:
            found[table] += filter(self._is_about_them, tables.rows(table, student=None))
        printings = [p for row in self.issues for p in tables.rows("printings", code=row["code"])]
        pieces = {name for row in printings for name in piece_names(row["pdf"])}
        digests = {row["digest"] for row in self.files} - {row["digest"] for row in others}
        return found | {
            "students": [row for each in self.holders for row in tables.rows("students", id=each)],
            "issues": self.issues,
            "figures": self._figures(),
            "printings": printings,
            "pieces": self.pieces_only_in(pieces, {row["id"] for row in printings}),
            "files": self.files,
            "originals": [{"digest": digest} for digest in sorted(digests)],
            "scans": self._scans(others),
        }

    def pieces_only_in(self, names: set[str], printings: Collection[int]) -> list[Row]:
        """Returns those of these pieces that no printing has but these."""
        for row in self.tables.rows("printings", "id"):
            if names and row["id"] not in printings:
                [other] = self.tables.rows("printings", "pdf", id=row["id"])
                names = names - piece_names(other["pdf"])
        return [r for r in self.tables.rows("pieces", "digest, sheet") if r["digest"] in names]

    def _as_sender(self) -> Person:
        """Returns the other addresses from which they have sent their own sheets."""
        own = (row for row in self.all_files if row["student"] == self.student)
        sent = (row["sender"] for row in own if self.is_sent_by_them(row))
        addresses = (sender.partition(", ")[0] for sender in sent)
        return Person(addresses=frozenset(each for each in addresses if "@" in each))

    def _is_theirs(self, file: Row) -> bool:
        senders, owner = self.senders(file), file["student"]
        if owner not in (None, *self.holders):
            return False
        if owner and file["marking"]:
            return True
        texts = list(texts_in(self.tables.original(file["digest"])))
        name = file["name"].rpartition("/")[2]

        def name_it(traces: Traces) -> bool:
            said = (file["name"], file["sender"], *texts)
            return any(map(traces.are_in, said)) or traces.are_in(name, IN_FILE_NAME)

        def may_be_anothers() -> bool:
            # A folder's number or login may rule them out, though it has their name.
            _, owners = self._directory.folder_of(file["name"]) or (None, [self.student])
            return self.student not in owners or name_it(self.of_others)

        if not (owner or self.student in senders or name_it(self.own)):
            if self.own.are_in(file["cause"], IN_PROSE):  # It lay next to their pages in a stack.
                self.doubtful.append(file)
            return False
        # Only its sender or its name may have led to the owner, and no submission may get lost.
        sheets = {row["code"]: row["student"] for row in self.all_issues}
        held = {sheets.get(code) for text in texts for code in codes.find_codes(text)} - {None}
        is_clear = owner or senders == [self.student] or not (senders or may_be_anothers())
        if is_clear and (held <= self.holders or (file["sheet"] and json_of(file, "pages"))):
            return True
        self.doubtful.append(file)
        return False

    def _is_about_them(self, row: Row) -> bool:
        """Tells whether a row of no student is about one of their files, or has them as subject."""
        if file_of(row) in self.file_ids:
            return True
        return "subject" in row and self.own.are_in(row["subject"])

    def _figures(self) -> list[Row]:
        def digests(issues: Iterable[Row]) -> set[tuple[str, str]]:
            return {
                (codes.digest(entry["id"], entry["given"]), row["sheet"])
                for row in issues
                for entry in json_of(row, "record").get("exercises", ())
            }

        others = (row for row in self.all_issues if row["student"] not in self.holders)
        alone = digests(self.issues) - digests(others)
        return [{"digest": digest, "sheet": sheet} for digest, sheet in sorted(alone)]

    def _scans(self, others: list[Row]) -> list[Row]:
        """A page is stored as soon as it is read, so no file need refer to it."""
        keys = {key for row in self.files for key in scan_keys(row)}
        for digest in {row["digest"] for row in self.files} - {row["digest"] for row in others}:
            keys |= {codes.digest(digest, page, "") for page in range(limits.PAGES)}
        found = [
            row
            for row in self.tables.rows("scans", "key, reading")
            if row["key"] in keys or json_of(row, "reading").get("ticket") in self.person.codes
        ]
        needed = {key for row in others for key in scan_keys(row)} if found else set()
        return [row for row in found if row["key"] not in needed]


def hidden_in(table: str, row: Row, traces: Traces, mask: str, swap: Callable[[str], str]) -> Row:
    """Returns the row with the mask for each trace. `swap` gives what is to stand for an ID."""

    def hidden(holds: Holds, column: str, text: str) -> str:
        match holds:
            case Holds.STUDENT:
                return swap(text)
            case Holds.STUDENTS:
                return dump([*dict.fromkeys(map(swap, json_of(row, column)))])
            case Holds.LABEL if column == "subject" and row["topic"] == COPYING:
                return swap(text)
            case Holds.MEMO if row["topic"] == PRINT_RUNS:
                return dump([*map(swap, json_of(row, column))])
            case Holds.MEMO if row["topic"].startswith(_OF_PLATFORMS):
                is_doubt = row["topic"] == DOUBTFUL_ACCOUNT
                return _hidden_in_json(text, traces, mask, IN_TEXT) if is_doubt else text
            case Holds.ANSWER:
                return traces.hidden(text, mask, signs_in_answer(text))
            case Holds.MARKING | Holds.RULING | Holds.MEMO:
                signs = IN_PROSE if holds is Holds.RULING else IN_TEXT
                return _hidden_in_json(text, traces, mask, signs)
        return traces.hidden(text, mask, _SIGNS[holds]) if holds in _SIGNS else text

    known = COLUMNS[table]
    return row | {
        column: hidden(known[column], column, text)
        for column, text in row.items()
        if column in known and isinstance(text, str)
    }


def _hidden_in_json(text: str, traces: Traces, mask: str, signs: Sign) -> str:
    def walked(node: Any, signs: Sign | None) -> Any:
        if isinstance(node, dict):
            return {
                walked(key, signs): walked(value, _SIGNS_UNDER.get(key, signs))
                for key, value in node.items()
            }
        if isinstance(node, list):
            return [walked(each, signs) for each in node]
        if isinstance(node, str):
            return traces.hidden(node, mask, signs or signs_in_answer(node))
        return node

    if "\\" not in text and not traces.may_be_in(text):
        return text
    stored = loaded(text)
    if stored is text:
        return traces.hidden(text, mask, signs)
    if not traces.may_be_in(json.dumps(stored, ensure_ascii=False)):
        return text
    has_answers = isinstance(stored, dict) and not stored.keys().isdisjoint({"marks", "readings"})
    hidden = walked(stored, None if has_answers else signs)
    return text if hidden == stored else dump(hidden)


def loaded(text: str) -> Any:
    """Returns a ruling's or a memo's value. Some are plain text."""
    with suppress(ValueError):
        return json.loads(text)
    return text


def json_of(row: Row, column: str) -> Any:
    with decoding(f"a row's {column}"):
        return json.loads(row.get(column) or "{}")


def file_of(row: Row) -> int | None:
    """Returns the ID of the file that an event, a ruling or a memo is about, if any."""
    if row.get("topic") in _FILE_TOPICS:
        return int(row["subject"].partition(" ")[0])
    return int(found[1]) if (found := _FILE_IN_EVENT.match(row.get("text", ""))) else None


def is_of_a_submission(note: Row) -> bool:
    """Tells an event, a ruling or a memo on what was handed in from one on the person."""
    return note.get("topic") in _OF_A_SUBMISSION or file_of(note) is not None


def scan_keys(file: Row) -> Iterator[str]:
    if '"scans"' in (file["marking"] or ""):
        yield from (page[0] for page in json_of(file, "marking").get("scans", ()))


def piece_names(packed: bytes) -> set[str]:
    names: set[str] = set()

    def note(name: str) -> bytes:
        names.add(name)
        return b""

    if packed:
        with decoding("a printing"):
            unpacked(packed, note)
    return names


def printed_pdf(tables: Tables, printing: Row) -> bytes:
    """Returns the blank form. What was printed under format 1 has none."""

    def piece(name: str) -> bytes:
        return bytes(tables.rows("pieces", digest=name)[0]["data"])

    with decoding(f"printing {printing['id']}"):
        return unpacked(printing["pdf"], piece) if printing["pdf"] else b""


def answers_in(files: Iterable[Row]) -> set[str]:
    fields = (json_of(row, "marking").get("fields", {}) for row in files)
    return {text.strip().removeprefix("/") for own in fields for text in own.values()}
