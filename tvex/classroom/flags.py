"""Copy flags, and a person's ruling on them. A flag by itself never changes points."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import get_args

from tvex.classroom.copying import LEAST_ANSWERS, KeyIndex
from tvex.classroom.decisions import check_comment
from tvex.classroom.flag_rulings import (
    Consequence,
    Evidence,
    FlagVerdict,
    RuledFlag,
    Ruling,
    ruled_flags,
    store_ruled_flag,
)
from tvex.classroom.gradebook import ConflictError
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.sheet_results import Result, once
from tvex.errors import InputError
from tvex.intake.roster import Student, team_title

_LOST = {
    "none": "no points are lost",
    "exercises": "these exercises get no points",
    "sheet": "the sheet gets no points",
}


@dataclass(frozen=True)
class CopyFlag:
    sheet: str
    student: Student
    file: int
    source: Student  # whose givens the answers fit; that student may know nothing of it
    evidence: Sequence[Evidence]
    ruling: Ruling | None = None
    version: int = 0  # grows with each ruling
    team: str = ""  # a ruling holds for all its members
    source_team: str = ""  # all its members have the source's givens

    @property
    def message(self) -> str:
        answers = "; ".join(f"{e.exercise} {e.name} = {e.typed[:40]}" for e in self.evidence)
        source = team_title(self.source_team) or full_name(self.source)
        return (
            f"possibly copied: {len(self.evidence)} answers are wrong for the own figures and "
            f"right for those of {source}: {answers}"
        )


def copy_flags(room: Classroom, results: Sequence[Result]) -> list[CopyFlag]:
    """Returns a flag for each shown submission whose wrong answers fit another's givens.

    A flag that a person has ruled on stays, with the evidence that they saw. A team is one
    student here: it has each flag once, and its first member stands for it as a source.
    """
    if not results:
        return []
    with room.book.reading() as ledger:
        students, ruled = ledger.students(), ruled_flags(ledger, None, None)
        teams = ledger.teams(None)

    @cache
    def index(sheet: str) -> KeyIndex:
        with room.book.reading() as ledger:
            keys = ledger.key_numbers(sheet)
        return KeyIndex(
            {
                holder: own
                for holder, own in keys.items()
                if holder in students and teams[sheet, holder].first == holder
            }
        )

    # A spare is looked at once it is somebody's.
    asked = {
        (result.sheet, teams[result.sheet, result.student.id].first): result
        for result in once(results)
        if result.student.id in students
    }
    flags: dict[tuple[str, str, str], CopyFlag] = {}
    for (sheet, student), result in asked.items():
        if result.shown and len(result.shown.marking.wrong_numbers) >= LEAST_ANSWERS:
            for flag in _raised(result, student, index(sheet), students):
                flags[sheet, student, flag.source.id] = flag
    for topic, stored in ruled.items():
        sheet, student, source = key = (topic.sheet or "", topic.student or "", topic.subject)
        if (sheet, student) not in asked:
            continue
        ruling, today, result = stored.ruling, flags.get(key), asked[sheet, student]
        flag = CopyFlag(sheet, result.student, stored.file, students[source], stored.evidence)
        files = [f.id for s in result.submissions for f in (s.stored, *s.circumstances.states)]
        # A dismissal does not cover evidence that the person has not seen.
        if ruling.verdict == "dismissed" and today and set(today.evidence) - set(stored.evidence):
            flag = today
        elif ruling.consequence != "none" and stored.file not in files:
            flag = today or flag  # Its file was moved or set aside, which lifts the consequence.
        elif ruling.verdict != "open":
            flag = replace(flag, ruling=ruling)
        flags[key] = replace(flag, version=stored.count)
    return [
        replace(flag, team=teams[sheet, student].name, source_team=teams[sheet, source].name)
        for (sheet, student, source), flag in flags.items()
    ]


def rule_on(
    room: Classroom,
    flag: CopyFlag,
    verdict: FlagVerdict,
    reason: str,
    consequence: Consequence = "none",
    *,
    author: str,
) -> None:
    """Dismisses or upholds a flag. The verdict "open" takes a ruling back.

    An upheld flag can cost the points of the exercises in its evidence, or of the whole sheet.
    """
    reason = reason.strip()
    if verdict not in get_args(FlagVerdict) or consequence not in get_args(Consequence):
        raise InputError("this is no verdict or consequence for a copy flag")
    if verdict != "upheld" and consequence != "none":
        raise InputError("only a flag that is upheld can have a consequence")
    if verdict != "open" and not reason:
        raise InputError("a ruling on a copy flag needs a reason")
    check_comment(reason)
    sheet, student = flag.sheet, flag.student.id
    with room.book.writing() as ledger:
        team, source = ledger.team(sheet, student), ledger.team(sheet, flag.source.id)[0]
        stored = ruled_flags(ledger, sheet, team)
        own = {file.id for file in ledger.files(sheet, team, "marked")}
        if consequence != "none" and flag.file not in own:
            raise InputError(
                f"file {flag.file} is no marked submission of {student} for sheet {sheet}"
            )
        count = next((each.count for topic, each in stored.items() if topic.subject == source), 0)
        if count != flag.version:
            raise ConflictError(f"the copy flag of {student} has changed meanwhile; look again")
        ruling = Ruling(verdict, reason, consequence, author)
        ruled = RuledFlag(ruling, flag.file, flag.evidence, count + 1)
        store_ruled_flag(ledger, sheet, student, source, ruled)
        lost = _LOST[consequence] if verdict == "upheld" else ""
        text = "; ".join(filter(None, [f"the copy flag is {verdict}", lost, reason]))
        ledger.log_for_team(author, sheet, student, text)


def _raised(
    result: Result, holder: str, index: KeyIndex, students: Mapping[str, Student]
) -> Iterator[CopyFlag]:
    assert result.shown
    marking = result.shown.marking
    typed = {(mark.exercise, mark.name): mark.typed for mark in marking.marks}
    for source, names in index.sources(holder, marking.wrong_numbers):
        answers = (name.split(" ") for name in names)
        evidence = [Evidence(ex, name, typed[ex, name]) for ex, name, _ in answers]
        yield CopyFlag(result.sheet, result.student, result.shown.id, students[source], evidence)
