"""A second name on a sheet goes to a person. The names of its own team need nobody."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from tvex.classroom.ledger import Ledger
from tvex.classroom.mentions import Party, names_another, without_links
from tvex.classroom.records import Outcome, StoredFile, Team
from tvex.classroom.room import Classroom
from tvex.classroom.sights import BESIDE_THE_NAME, SECOND_NAME
from tvex.classroom.stand_ins import is_spare
from tvex.intake.decoding import decode_text
from tvex.intake.findings import Finding
from tvex.intake.origin import printable
from tvex.intake.quoting import Line, split_lines
from tvex.intake.readings import HEAD
from tvex.intake.stray_text import STRAY_KINDS, may_hold_answers
from tvex.sheets.filled import Filled
from tvex.sheets.page_findings import ADDED_TEXT, NOTE
from tvex.sheets.sheet import STUDENT_ID, STUDENT_NAME

_MOST_LINES, _LONGEST_LINE = 500, 1000  # that are searched
_MOST_QUOTED = 5
_LONGEST_LIST = 500  # characters of a finding that is a list of names


class SecondNames:
    def __init__(self, room: Classroom, ledger: Ledger) -> None:
        self._settings = room.course.settings
        self._students, self._teams = ledger.students(), ledger.teams(None)

    def checked(
        self, outcome: Outcome, asides: Sequence[str], cover: str, senders: Sequence[str]
    ) -> Outcome:
        """Returns the outcome with a finding for a second name, and none for its team's names.

        `asides` are the file's lines outside the answers, and `cover` is its mail's text.
        """
        sheet, holder, marking = outcome.sheet, outcome.student, outcome.marking
        if not (sheet and holder and marking) or is_spare(holder):
            return outcome
        team, filled = self._teams[sheet, holder], marking.filled
        findings = [f for f in filled.findings if not self._lists_the_team(f, team)]
        is_exam = bool(self._settings.exam(sheet))
        lines = [*asides, *(line for f in findings for line in f.text.splitlines())]
        lines += [] if is_exam else cover.splitlines()
        # A sender from outside the team is asked about anyway.
        own = self._party([*team.members, *senders], team.name)
        if named := list(dict.fromkeys(self._naming_others(filled, lines, own))):
            findings.append(Finding(SECOND_NAME, "\n".join(named[:_MOST_QUOTED])))
        # tvex cannot read it. A team is likely to sign its sheet, and so is an exam's writer.
        if any(HEAD in page.worked for page in filled.scans) and not (is_exam or team.members[1:]):
            findings.append(Finding(BESIDE_THE_NAME))
        return replace(outcome, marking=replace(marking, filled=replace(filled, findings=findings)))

    def only_names_the_team(self, ledger: Ledger, message: StoredFile) -> bool:
        """Tells whether a message would be small talk, but for the names of its sheet's team."""
        outcome = message.outcome
        team = self._teams[outcome.sheet or "", outcome.student or ""]
        if outcome.state != "waiting" or outcome.marking or not team.name:
            return False
        text, party = decode_text(ledger.original(message)), self._party(team.members, team.name)
        return _is_small_talk(split_lines(text, is_mail=True), party)

    def _naming_others(self, filled: Filled, lines: Sequence[str], own: Party) -> Iterator[str]:
        for name in (STUDENT_NAME, STUDENT_ID):
            typed = filled.fields.get(name, "")[:_LONGEST_LINE]
            if name not in filled.readings and not own.fills(typed):
                yield printable(" ".join(typed.split()))
        for line in [line[:_LONGEST_LINE] for line in lines if line.strip()][:_MOST_LINES]:
            if names_another(line, own, self._everyone):
                yield printable(" ".join(line.split()))

    def _lists_the_team(self, finding: Finding, team: Team) -> bool:
        if not team.name or finding.fields or len(finding.text) > _LONGEST_LIST:
            return False
        party = self._party(team.members, team.name)
        if finding.what in STRAY_KINDS:
            return _is_small_talk(split_lines(finding.text), party)
        rest = party.without_names(finding.text)
        is_list = rest != finding.text and not re.search(r"[^\s,;:.()\-–]", without_links(rest))
        return is_list and finding.what in (NOTE, ADDED_TEXT)

    def _party(self, ids: Sequence[str], team: str) -> Party:
        return Party((self._students[each] for each in ids), team)

    @cached_property
    def _everyone(self) -> Party:
        return Party(self._students.values())


def _is_small_talk(lines: Sequence[Line], party: Party) -> bool:
    """Tells whether the lines name the party, and say nothing else that could be an answer."""

    def without_the_party(line: Line) -> Line:
        rest = party.without_names(line.text)
        if rest == line.text:
            return line
        return line._replace(text=re.sub(r"\(\W*\)", "", without_links(rest)).strip(" ,;:-–"))

    rest = list(map(without_the_party, lines))
    return rest != list(lines) and not may_hold_answers(rest, party.words)
