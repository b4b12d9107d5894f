"""A person's word on a copy flag as it is stored, and what it does to the marks."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from tvex.classroom.encoding import dump
from tvex.classroom.ledger import COPYING, Ledger, Teams, Who
from tvex.classroom.records import Topic
from tvex.kinds.verdicts import Verdict
from tvex.marking.marks import Mark
from tvex.text import Lang, Text

COPIED = "copied"  # the reason code of a mark that an upheld flag has set to zero
FlagVerdict = Literal["dismissed", "upheld", "open"]
Consequence = Literal["none", "exercises", "sheet"]  # which points are lost
_MESSAGE = Text("Als abgeschrieben gewertet.", "Judged to be copied.")


@dataclass(frozen=True)
class Evidence:
    exercise: str
    name: str
    typed: str


@dataclass(frozen=True)
class Ruling:
    verdict: FlagVerdict
    reason: str
    consequence: Consequence
    author: str


@dataclass(frozen=True)
class RuledFlag:
    """It holds the evidence, which a later file or a new key would otherwise take away."""

    ruling: Ruling
    file: int
    evidence: Sequence[Evidence]
    count: int  # of the rulings on this flag so far

    def voids(self, mark: Mark) -> bool:
        if self.ruling.consequence == "exercises":
            return any(mark.exercise == each.exercise for each in self.evidence)
        return self.ruling.consequence == "sheet"


def ruled_flags(ledger: Ledger, sheet: str | None, student: Who) -> dict[Topic, RuledFlag]:
    """Returns the latest rulings. A topic's subject is the student whose givens the answers fit.

    In both places, a team goes by its first member.
    """
    stored = ledger.rulings(COPYING, sheet, student, _load)
    teams, latest = ledger.teams(sheet) if stored else Teams(), {}
    for topic, flag in sorted(stored.items(), key=lambda item: item[1].count):
        name = topic.sheet or ""
        own, source = (teams[name, each].first for each in (topic.student or "", topic.subject))
        latest[Topic(COPYING, name, own, source)] = flag
    return latest


def store_ruled_flag(
    ledger: Ledger, sheet: str, student: str, source: str, flag: RuledFlag
) -> None:
    ruling = flag.ruling
    stored = {
        "ruling": [ruling.verdict, ruling.reason, ruling.consequence, ruling.author],
        "file": flag.file,
        "evidence": [[each.exercise, each.name, each.typed] for each in flag.evidence],
        "count": flag.count,
    }
    ledger.add_ruling(Topic(COPYING, sheet, student, source), dump(stored))


def voided(mark: Mark, lang: Lang) -> Mark:
    message = _MESSAGE[lang]
    return replace(mark, verdict=Verdict.WRONG, reason=COPIED, message=message, points=0.0)


def _load(text: str) -> RuledFlag:
    stored = json.loads(text)
    evidence = [Evidence(*each) for each in stored["evidence"]]
    return RuledFlag(Ruling(*stored["ruling"]), stored["file"], evidence, int(stored["count"]))
