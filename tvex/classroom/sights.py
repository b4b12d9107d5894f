"""What a person has yet to look at in a submission, and the record of what was looked at."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass, replace

from tvex.classroom.codes import digest
from tvex.classroom.encoding import dump
from tvex.classroom.joining import Joined
from tvex.classroom.ledger import Ledger, Who
from tvex.classroom.records import StoredFile, Topic
from tvex.intake.findings import Finding
from tvex.kinds.verdicts import Verdict
from tvex.marking.marks import Mark
from tvex.sheets.unseen import (
    PAGE_IS_MISSING,
    Unseen,
    missing_pages,
    name_of,
    other_writing,
)

SECOND_NAME = "another person is named"
BESIDE_THE_NAME = "handwriting beside the printed name"
_TOPIC = "seen"


@dataclass(frozen=True)
class Sight:
    file: StoredFile
    index: int | None  # among the file's findings; None for a missing page
    finding: Finding


@dataclass(frozen=True)
class Doubt:
    """One file's reason to keep answers open."""

    file: StoredFile
    unseen: Unseen
    sights: Sequence[Sight] = ()  # none for a file that waits


def doubts_about(joined: Joined, marks: Sequence[Mark], seen: Collection[str]) -> Iterator[Doubt]:
    """Yields the missing pages and the findings that are not among the subjects `seen`."""
    absent = joined.absent_pages
    if lacking := [f for f in joined.files if f.filled.missing or (absent and f.filled.scans)]:
        accepted = [f.filled.missing for f in lacking if _subject(f, missing=True) in seen]
        fields = joined.missing.difference(*accepted)
        if not accepted:  # A page without boxes may hold the working for an empty one.
            fields |= {name_of(m) for m in marks if not m.typed and m.exercise in absent.values()}
        for unseen in missing_pages(fields, marks):
            file = next(file for file in lacking if file.has_pages)
            finding = Finding(PAGE_IS_MISSING, page_numbers(absent), fields=tuple(sorted(fields)))
            yield Doubt(file, unseen, [Sight(file, None, finding)])
    for file in joined.files:
        findings = file.filled.findings
        if not findings or _subject(file, missing=False) in seen:
            continue
        sights = [Sight(file, index, finding) for index, finding in enumerate(findings)]
        [unseen] = other_writing(findings, marks)
        if not file.is_migrated:
            yield Doubt(file, unseen, sights)
        elif blanks := {name_of(mark) for mark in marks if mark.verdict is Verdict.BLANK}:
            yield Doubt(file, replace(unseen, answers=blanks, exercises=()), sights)


def advice_on(sheet: str, findings: Iterable[Finding]) -> Iterator[str]:
    """Yields what a person can do, if one of the findings may be a second name."""
    if any(finding.what in (SECOND_NAME, BESIDE_THE_NAME) for finding in findings):
        yield (
            "a name on a sheet earns nobody its points; "
            f"`tvex student points ID --sheet {sheet} N` gives points to another student"
        )


def page_numbers(pages: Iterable[int]) -> str:
    return ", ".join(str(page + 1) for page in pages)


def seen_topics(ledger: Ledger, sheet: str | None, student: Who) -> Collection[Topic]:
    rulings = ledger.rulings(_TOPIC, sheet, student, json.loads)
    return [topic for topic, is_seen in rulings.items() if is_seen]


def store_unseen(ledger: Ledger, sheet: str, student: str) -> None:
    for topic in seen_topics(ledger, sheet, ledger.team(sheet, student)):
        ledger.add_ruling(topic, dump(False))


def store_seen(ledger: Ledger, sheet: str, student: str, sights: Sequence[Sight]) -> None:
    for subject in sorted({_subject(each.file, missing=each.index is None) for each in sights}):
        ledger.add_ruling(Topic(_TOPIC, sheet, student, subject), dump(True))


def _subject(file: StoredFile, *, missing: bool) -> str:
    if missing:
        return f"{file.id} missing"
    return f"{file.id} {digest([astuple(finding) for finding in file.filled.findings])}"
