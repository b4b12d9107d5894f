"""Which team each student is in on a sheet. An issued sheet keeps its teams."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from tvex.classroom.ledger import Ledger
from tvex.classroom.room import full_name, some_of
from tvex.intake.roster import Student, team_title

# No roster's cell has this space, so what stands before it is the name from the roster.
_BEFORE_GROUP = "\N{NO-BREAK SPACE}"
_NUMBERING = re.compile(r"\d+|\b([a-z]|[ivx]+)\b|\W")


@dataclass(frozen=True)
class Lineup:
    teams: Mapping[str, str]  # by ID, for those who get the sheet now and are in a team
    notes: Sequence[str]


def line_up(ledger: Ledger, sheet: str, roster: Sequence[Student]) -> Lineup:
    """Returns the teams of those who do not have the sheet yet, and what a person should know."""
    students = ledger.students()
    issued = {holder: "" for _, holder, _ in ledger.holders(sheet) if holder in students}
    issued |= {member: team.name for (_, member), team in ledger.teams(sheet).items()}
    listed = {student.id: student.team for student in roster}
    names = {name: team for name, team in (issued | listed).items() if team}
    repeated = _repeated(names, students, issued.values())
    wanted: dict[str, list[str]] = defaultdict(list)
    for name, team in names.items():
        group = students[name].group if _key(team) in repeated else None
        wanted[_spelling(_with_group(team, group), wanted)].append(name)

    teams: dict[str, str] = {}
    notes: list[str] = []
    for team, members in wanted.items():
        if new := [name for name in members if name not in issued]:
            stored = _team_to_join(team, {issued[m] for m in members if m in issued}, issued)
            teams |= dict.fromkeys(new, stored)
            notes += _on_newcomers(team, stored, new, members, issued, students)
    if split := sorted({_plain(names[name]) for name in teams if _key(names[name]) in repeated}):
        notes.append(
            f"These team names are taken to mean another team in each group: {some_of(split)}. "
            "To make one team of them, give its members the same group."
        )
    parties = defaultdict(set)
    for name, team in (issued | teams).items():
        parties[team].add(students[name].group)
    if across := [t for t in dict.fromkeys(teams.values()) if len(parties[t] - {""}) > 1]:
        notes.append(
            f"These teams have members in several groups, and each is taken for one team: "
            f"{some_of(across)}. To part them, give them different names."
        )
    if moved := [full_name(students[name]) for name in _moved(wanted, issued, listed)]:
        notes.append(
            f"Sheet {sheet} keeps the teams that it was issued with, though the roster has other "
            f"team mates for {some_of(moved)}. The roster's teams hold for new sheets."
        )
    return Lineup(teams, notes)


def _repeated(
    names: Mapping[str, str], students: Mapping[str, Student], stored: Iterable[str]
) -> set[str]:
    """Returns the keys of the names that each group uses for a team of its own.

    Two members in each of two groups show that. Names that are numbered alike then do the same.
    """
    sizes = Counter((_key(team), students[name].group) for name, team in names.items())
    groups = Counter(key for key, group in sizes if group)
    pairs = Counter(key for (key, group), size in sizes.items() if group and size > 1)
    known = {_key(team) for team in stored if f"{_BEFORE_GROUP}(" in team}
    stems = {_NUMBERING.sub("", key) for key in known.union(k for k in pairs if pairs[k] > 1)}
    return known | {key for key in groups if groups[key] > 1 and _NUMBERING.sub("", key) in stems}


def _team_to_join(team: str, of_mates: set[str], issued: Mapping[str, str]) -> str:
    """Returns the team that all mates have on this sheet, or else a name that nobody has."""
    if len(of_mates) == 1 and all(of_mates):
        return min(of_mates)
    taken, name, number = set(issued.values()), team, 1
    while name in taken:
        name = f"{team}{_BEFORE_GROUP}/{(number := number + 1)}"
    return name


def _on_newcomers(
    team: str,
    stored: str,
    new: Sequence[str],
    members: Sequence[str],
    issued: Mapping[str, str],
    students: Mapping[str, Student],
) -> Iterator[str]:
    who = some_of([full_name(students[name]) for name in new])
    if mates := [full_name(students[name]) for name in issued if issued[name] == stored]:
        title, others = team_title(stored), some_of(mates)
        yield f"New in {title}, with the givens and the points of {others}: {who}."
    elif len(new) < len(members):
        yield (
            f"The others of {team_title(team)} do not have this sheet as one team, so these share "
            f"neither their givens nor their points: {who}."
        )


def _moved(
    wanted: Mapping[str, Sequence[str]], issued: Mapping[str, str], listed: Mapping[str, str]
) -> list[str]:
    """Returns those whose mates differ, among all who have the sheet and are on the roster."""
    both = [name for name in listed if name in issued]
    now = {name: team for team, members in wanted.items() for name in members}

    def mates(teams: Mapping[str, str], name: str) -> set[str]:
        return {m for m in both if teams.get(m) == teams[name]} if teams.get(name) else {name}

    return [name for name in both if mates(now, name) != mates(issued, name)]


def _with_group(team: str, group: str | None) -> str:
    return _plain(team) if group is None else f"{_plain(team)}{_BEFORE_GROUP}({group or '–'})"


def _spelling(team: str, known: Iterable[str]) -> str:
    return next((each for each in known if each.casefold() == team.casefold()), team)


def _plain(team: str) -> str:
    return team.partition(_BEFORE_GROUP)[0]


def _key(team: str) -> str:
    return _plain(team).casefold()
