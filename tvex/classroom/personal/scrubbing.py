"""Takes one student out of one gradebook, inside the caller's transaction."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import astuple, dataclass, field, replace
from datetime import UTC, datetime
from pathlib import PurePosixPath

from tvex.classroom import codes
from tvex.classroom.decisions import BOUND_TO_FILE
from tvex.classroom.encoding import dump, load_marking
from tvex.classroom.exceptions import EXTENDED, read_exceptions, store_granted, topic_of
from tvex.classroom.joining import wording
from tvex.classroom.ledger import COPYING, HIGHEST_FILE, Ledger, storable_text
from tvex.classroom.personal.account import (
    COLUMNS,
    DOUBTFUL_ACCOUNT,
    NOTES,
    Account,
    Holds,
    file_of,
    hidden_in,
    is_of_a_submission,
    json_of,
    unaccounted,
)
from tvex.classroom.personal.books import Row, Tables
from tvex.classroom.personal.kept_documents import KeptDocuments
from tvex.classroom.personal.traces import Person
from tvex.classroom.stand_ins import erased_id

ERASED = "a student was erased"
_NAMES_NOBODY = (Holds.COMMON, Holds.FACT, Holds.INTERNAL, Holds.KEY, Holds.FILE)


@dataclass
class Scrubbed:
    """What was done to a gradebook."""

    removed: Counter[str] = field(default_factory=Counter)  # rows, by table
    changed: int = 0  # rows of others
    files: list[Row] = field(default_factory=list)  # those removed
    left_to_teams: list[Row] = field(default_factory=list)
    doubtful: list[Row] = field(default_factory=list)
    with_their_pages: list[Row] = field(default_factory=list)
    touched_files: set[int] = field(default_factory=set)  # removed or changed
    touched_students: set[str] = field(default_factory=set)
    in_named_teams: set[str] = field(default_factory=set)  # whose sheets show the student's name
    problems: list[str] = field(default_factory=list)


def scrub(tables: Tables, student: str, known: Person, author: str) -> Scrubbed:
    """Removes the student's rows, and their traces from the rows of others."""
    account = Account(tables, student, known)
    done = Scrubbed(left_to_teams=list(_leave_to_teams(account)))
    if done.left_to_teams:
        account = Account(tables, student, account.person)
    _Scrub(account, done).run()
    if done.removed or done.changed:
        time, by = datetime.now(UTC).isoformat(timespec="seconds"), storable_text(author)
        by = account.own.hidden(by, "[erased]")
        tables.add("events", {"time": time, "author": by, "text": ERASED})
    return done


def _leave_to_teams(account: Account) -> Iterator[Row]:
    """Gives what they handed in for a team to another member, and yields those files."""
    tables = account.tables
    for sheet, mates in account.teammates.items():
        heir = mates[0]
        own = {"sheet": sheet, "student": account.student}
        files = tables.rows("files", **own)
        if not files and not any(map(account.is_a_mates, tables.rows("files", sheet=sheet))):
            # One that names no sheet may be all that the team has handed in.
            files = tables.rows("files", sheet=None, student=account.student, state="waiting")
        shared = {"files": files} | {t: tables.rows(t, **own) for t in ("decisions", "choices")}
        for table in ("rulings", "memos"):  # Each member has the team's events already.
            shared[table] = list(filter(is_of_a_submission, tables.rows(table, **own)))
        for table, rows in shared.items():
            for row in rows:
                tables.change(table, row, {"student": heir["student"]})
        for row in tables.rows("rulings", topic=COPYING, sheet=sheet, subject=account.student):
            tables.change("rulings", row, {"subject": heir["student"]})  # It has the same givens.
        _leave_extension(Ledger(tables.db), sheet, account.student, heir["student"])
        yield from files


def _leave_extension(ledger: Ledger, sheet: str, student: str, heir: str) -> None:
    """A team has the latest of its members' deadlines. The reason for it is not passed on."""
    exceptions = read_exceptions(ledger)
    own, other = (exceptions[each].sheets[sheet].extension for each in (student, heir))
    if own and (not other or other.until < own.until):
        store_granted(ledger, topic_of(EXTENDED, heir, sheet), replace(own, comment=""))


class _Scrub:
    def __init__(self, account: Account, done: Scrubbed) -> None:
        self._account, self._tables, self._done = account, account.tables, done
        # A number of its own keeps two erased students apart in another's copy flags.
        self._stand_in = erased_id(len(self._tables.rows("events", "id", text=ERASED)) + 1)
        self._mask = f"[{' '.join(self._stand_in.split())}]"
        self._kept = [row for row in account.all_files if row["id"] not in account.file_ids]
        self._inherited = {row["id"] for row in done.left_to_teams}

    def run(self) -> None:
        account, done = self._account, self._done
        rows, documents = account.rows(), KeptDocuments(account, self._inherited, self._mask)
        done.files, done.doubtful = account.files, account.doubtful
        done.touched_files |= account.file_ids
        done.touched_students |= {r["student"] for rows in account.teammates.values() for r in rows}
        done.in_named_teams = {row["student"] for row in account.in_named_teams}
        self._unhook_others()
        self._keep_ids_taken()
        self._remove_doubts()
        for table, own in rows.items():
            for row in own:
                self._tables.remove(table, row)
                done.removed[table] += 1
        self._clean_files()
        for table in self._tables.columns.keys() & COLUMNS.keys() - {"files"}:
            self._clean_table(table)
        documents.clean(self._kept, done.touched_files)
        done.touched_files |= documents.changed
        done.changed += len(documents.changed)
        done.problems += documents.problems
        done.with_their_pages = documents.with_their_pages
        if unknown := unaccounted(self._tables):
            done.problems.append(f"tvex does not know what {', '.join(unknown)} may hold")

    def _unhook_others(self) -> None:
        """Removes what refers to their files from the time when these were taken for another's."""
        tables, gone, holders = self._tables, self._account.file_ids, self._account.holders
        for table in (*NOTES, "decisions", "choices"):
            for row in tables.rows(table):
                if row["student"] in (None, *holders):
                    continue
                if "among" in row and not gone.isdisjoint(among := json_of(row, "among")):
                    self._change(table, row, {"among": dump([n for n in among if n not in gone])})
                if (file_of(row) if table in NOTES else row["file"]) in gone:
                    self._unhook(table, row)

    def _unhook(self, table: str, row: Row) -> None:
        self._done.touched_students.add(row["student"])
        if table == "decisions" and (heir := self._with_same_answer(row)):
            return self._change(table, row, {"file": heir})
        # Without it, an earlier choice would hold again.
        earlier = self._tables.rows(table, sheet=row["sheet"], student=row["student"])
        for each in earlier if table == "choices" else [row]:
            if each["id"] <= row["id"]:
                self._tables.remove(table, each)
        return None

    def _with_same_answer(self, decision: Row) -> int | None:
        """Returns a file of the decision's student to which it carries over."""
        if not decision["typed"] or decision["reason"] in BOUND_TO_FILE:
            return None
        wanted = [*map(decision.get, ("exercise", "name", "reason")), wording(decision["typed"])]
        for file in self._kept:
            marks = json_of(file, "marking").get("marks", ())
            if (file["sheet"], file["student"]) == (decision["sheet"], decision["student"]) and any(
                [mark[0], mark[1], mark[5], wording(mark[2])] == wanted for mark in marks
            ):
                return int(file["id"])
        return None

    def _remove_doubts(self) -> None:
        """An account that may be theirs goes too. If it is another's, its launch brings it back."""
        for row in self._tables.rows("memos", topic=DOUBTFUL_ACCOUNT):
            if self._account.student in json_of(row, "value")["candidates"]:
                self._tables.remove("memos", row)
                self._done.changed += 1

    def _keep_ids_taken(self) -> None:
        """A decision covers the files up to an ID, so no later file may get a lower one."""
        if "memos" in self._tables.columns and self._account.file_ids:
            old = self._tables.rows("memos", topic=HIGHEST_FILE)
            highest = max([*self._account.file_ids, *(int(row["value"]) for row in old)])
            for row in old:
                self._tables.remove("memos", row)
            self._tables.add("memos", {"topic": HIGHEST_FILE, "subject": "", "value": str(highest)})

    def _clean_files(self) -> None:
        account = self._account
        for row in self._kept:
            new = self._hidden("files", row)
            if account.student in (senders := account.senders(row)):
                others = [each for each in senders if each != account.student]
                # Who sent a file decides whether it counts, so a stranger stays a stranger.
                # A file that may be theirs or a namesake's does not become the namesake's.
                instead = others if others and row["marking"] else [*others, self._stand_in]
                new["senders"] = dump([row["student"]] if account.is_a_mates(row) else instead)
            if account.is_sent_by_them(row) or (row["id"] in self._inherited and not senders):
                # A platform's folder may hold their name in any mangled form.
                ending = PurePosixPath(new["name"]).suffix
                new |= {"sender": "", "name": self._mask + ending * ending[1:].isalnum()}
            if row["student"] in account.holders:
                new["student"] = None
            if new != row or row["id"] in self._inherited:
                self._keep_seen(row, new)
                self._done.touched_files.add(row["id"])
                self._change("files", row, new | {"version": row["version"] + 1})

    def _keep_seen(self, old: Row, new: Row) -> None:
        """A person's look holds for the very findings that they saw."""

        def subject(row: Row) -> str:
            marking = load_marking(row["marking"])
            findings = marking.filled.findings if marking else ()
            return f"{row['id']} {codes.digest([astuple(finding) for finding in findings])}"

        if "rulings" in self._tables.columns and old["marking"] != new["marking"]:
            for row in self._tables.rows("rulings", topic="seen", subject=subject(old)):
                self._tables.change("rulings", row, {"subject": subject(new)})

    def _clean_table(self, table: str) -> None:
        present, known = self._tables.columns[table], COLUMNS[table]
        if naming := {c for c in present if known.get(c, Holds.COMMON) not in _NAMES_NOBODY}:
            needed = (c for c in present if c in naming or c == "topic" or present[c])
            for row in self._tables.rows(table, ", ".join(needed)):
                self._change(table, row, self._hidden(table, row))

    def _hidden(self, table: str, row: Row) -> Row:
        def swap(student: str) -> str:
            return self._stand_in if student in self._account.holders else student

        return hidden_in(table, row, self._account.own, self._mask, swap)

    def _change(self, table: str, row: Row, new: Row) -> None:
        if row | new != row:
            self._done.changed += 1
            self._tables.change(table, row, new)
            self._done.touched_students.add(row.get("student") or "")
