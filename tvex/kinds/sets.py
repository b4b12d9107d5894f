"""A set of known names, or groups of them, in any order."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from tvex.document.model import Markup
from tvex.kinds.base import Target, Typed
from tvex.kinds.discrete import (
    Discrete,
    NotRead,
    Reading,
    clipped,
    differences,
    joined,
    normalized_lines,
    require,
    with_credit,
)
from tvex.kinds.forms import Form, Line
from tvex.kinds.verdicts import CORRECT, UNREADABLE, Judgement, Reason, Verdict
from tvex.logic.groups import groupings
from tvex.logic.names import Found, Vocabulary
from tvex.logic.problems import Problem
from tvex.reading.limits import MAX_TEXT_LENGTH
from tvex.text import Lang, Text

WRONG_NAMES = Reason("wrong-names", Verdict.PARTIAL, Text("{notes}", "{notes}"))
WRONG_GROUPS = Reason("wrong-groups", Verdict.PARTIAL, Text("{notes}", "{notes}"))

_SURPLUS = Text("Gehört nicht dazu", "Does not belong")
_MISSING = Text("Es fehlt", "Missing")
_SURPLUS_IN = Text("Nicht in die Gruppe {group} gehört", "Does not belong in {group}")
_MISSING_IN = Text("In der Gruppe {group} fehlt", "Missing from {group}")
_NO_GROUP = Text("Keine Gruppe ist", "Not a group")
_MISSING_GROUP = Text("Es fehlt die Gruppe", "Missing group")
_AS_WELL = re.compile(r"\b(?:(?:und|sowie) auch|as well as|and also)\b", re.IGNORECASE)
_EMPTY_LINE = re.compile(r"\n\s*\n")
_MOST_NOTES = 6
_NONE = Text("keine", "none")


@dataclass(frozen=True)
class _Names(Discrete):
    max_length: ClassVar[int] = MAX_TEXT_LENGTH
    allows_remarks: ClassVar[bool] = True

    names: Sequence[str]
    aliases: Mapping[str, str] = field(default_factory=dict, hash=False)
    _vocabulary: Vocabulary = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_vocabulary", Vocabulary(self.names, self.aliases or {}))

    def _find(self, typed: Typed) -> list[Found]:
        text = normalized_lines(typed)
        if text.startswith("~"):  # between names it joins them, but here it may deny
            raise NotRead(UNREADABLE)
        return self._vocabulary.find(_AS_WELL.sub("and", text))

    def is_content(self, word: str) -> bool:
        spellings = " ".join((*self.names, *(self.aliases or ()))).casefold()
        return word.casefold().rstrip(".") in re.findall(r"[^\W_]+", spellings)

    def _in_order(self, names: Iterable[str]) -> list[str]:
        chosen = set(names)
        return [name for name in self.names if name in chosen]


def _braced(group: Iterable[str]) -> str:
    return "{" + ", ".join(group) + "}"


@dataclass(frozen=True)
class NameSet(_Names):
    """Asks for a set of names. The key is a list of them.

    Any member of an `equivalent` group stands for all of it. A wrong name cancels a right one, and
    more if naming everything would otherwise pay.
    """

    equivalent: Sequence[Sequence[str]] = field(default=(), hash=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        members = [name for group in self.equivalent for name in group]
        require(
            len(self._in_order(members)) == len(members),
            "equivalent groups must hold known names, each of them once",
        )

    def _classes(self, names: Iterable[str]) -> dict[str, str]:
        """For each class that is named, its first name in `names`."""
        leaders = {name: min(group) for group in self.equivalent for name in group}
        classes: dict[str, str] = {}
        for name in names:
            classes.setdefault(leaders.get(name, name), name)
        return classes

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        names = self._in_order(item.name for item in self._find(typed))
        return [Reading(names, _braced(names))]

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        named, right = self._classes(reading.value), self._classes(key)
        surplus = [name for leader, name in named.items() if leader not in right]
        missing = [name for leader, name in right.items() if leader not in named]
        if not surplus and not missing:
            return CORRECT(lang)
        others = len(self._classes(self.names)) - len(right)
        gained = (len(right) - len(missing)) / max(1, len(right))
        lost = len(surplus) / max(1, min(len(right), others))
        notes = differences((_SURPLUS, surplus), (_MISSING, missing), lang=lang)
        return with_credit(WRONG_NAMES, gained - lost, lang, notes=notes)

    def form(self, key: Any) -> Form:
        hint = Text(
            "Namen in beliebiger Reihenfolge, durch Kommas getrennt, oder `keine`. "
            "Jeder falsche Name hebt mindestens einen richtigen auf.",
            "Names in any order, separated by commas, or `none`. "
            "Each wrong name cancels at least one right one.",
        )
        return Line("full", 2 if len(self.names) > 12 else 1, hint)

    def spell(self, value: Any, lang: Lang) -> str:
        return ", ".join(value) or _NONE[lang]

    def show(self, value: Any, lang: Lang) -> Markup:
        return ", ".join(f"`{name}`" for name in value) or _NONE[lang]

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        right = self._classes(target.key)
        others = [name for leader, name in self._classes(self.names).items() if leader not in right]
        shorter = [list(right.values())[1:]] if right else []
        longer = [[*target.key, name] for name in others[:1]]
        return self._spell_others([*shorter, *longer], target, lang)

    def is_possible(self, value: Any) -> bool:
        return set(value) <= set(self.names)


@dataclass(frozen=True)
class Grouping(_Names):
    """Asks to sort names into groups. The key is a list of groups; groups of one are ignored.

    The credit is the number of right groups over that of the key's or the student's, if more.
    """

    def _canonical(self, groups: Iterable[Iterable[str]]) -> list[list[str]]:
        rank = {name: place for place, name in enumerate(self.names)}
        ranked = {tuple(sorted({rank[name] for name in group})) for group in groups}
        return [[self.names[place] for place in group] for group in sorted(ranked) if group[1:]]

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        ways = [self._canonical(groups) for groups in groupings(self._find(typed))]
        if paragraphs := self._by_paragraph(typed):
            ways.insert(len(ways) if ways[0] else 0, paragraphs)
        # "a = b, b = c" may well mean one group of three.
        ways.append(self._canonical(_merged(ways[0])))
        spelled = {self.spell(groups, lang): groups for groups in ways}
        return [
            Reading(groups, shown, far_fetched=bool(place))
            for place, (shown, groups) in enumerate(spelled.items())
        ]

    def _by_paragraph(self, typed: Typed) -> list[list[str]]:
        """Returns the groups that empty lines divide, if there are any."""
        paragraphs = _EMPTY_LINE.split(joined(typed).strip())
        try:
            found = map(self._find, paragraphs if paragraphs[1:] else ())
            return self._canonical([item.name for item in each] for each in found)
        except (NotRead, Problem):
            return []

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        right = self._canonical(key)
        surplus = [group for group in reading.value if group not in right]
        missing = [group for group in right if group not in reading.value]
        if not surplus and not missing:
            return CORRECT(lang)
        credit = (len(right) - len(missing)) / max(len(right), len(reading.value))
        return with_credit(WRONG_GROUPS, credit, lang, notes=_group_notes(surplus, missing, lang))

    def form(self, key: Any) -> Form:
        hint = Text(
            "Eine Gruppe je Zeile oder in Klammern: `{a, b}, {c, d, e}`. "
            "Was allein steht, dürfen Sie weglassen.",
            "One group a line, or in braces: `{a, b}, {c, d, e}`. You may leave out groups of one.",
        )
        return Line("full", 5, hint)

    def spell(self, value: Any, lang: Lang) -> str:
        return ", ".join(map(_braced, self._canonical(value))) or _NONE[lang]

    def show(self, value: Any, lang: Lang) -> Markup:
        return ", ".join(f"`{_braced(group)}`" for group in self._canonical(value)) or _NONE[lang]

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        groups = self._canonical(target.key)
        if not groups:
            return [_braced(self.names)] if len(self.names) > 1 else []
        first, *rest = groups
        return self._spell_others([rest, [first[1:], *rest]], target, lang)

    def is_possible(self, value: Any) -> bool:
        members = [name for group in value for name in group]
        return len(self._in_order(members)) == len(members)


def _group_notes(typed: list[list[str]], right: list[list[str]], lang: Lang) -> str:
    """Says which names keep each typed group from being the right one that it is most like."""
    notes: list[tuple[Text, Iterable[str]]] = []
    unmatched, strays = list(right), []
    for group in typed:
        meant = max(unmatched, key=lambda other: len({*other} & {*group}), default=[])
        if len({*meant} & {*group}) < 2 or len(notes) >= _MOST_NOTES:
            strays.append(group)
            continue
        unmatched.remove(meant)
        shown = clipped(_braced(group))
        for heading, names, others in ((_SURPLUS_IN, group, meant), (_MISSING_IN, meant, group)):
            filled = Text(heading.de.format(group=shown), heading.en.format(group=shown))
            notes.append((filled, [name for name in names if name not in others]))
    notes += [(_NO_GROUP, map(_braced, strays)), (_MISSING_GROUP, map(_braced, unmatched))]
    return differences(*notes, lang=lang)


def _merged(groups: list[list[str]]) -> list[set[str]]:
    merged: list[set[str]] = []
    for group in map(set, groups):
        apart = [other for other in merged if group.isdisjoint(other)]
        merged = [*apart, group.union(*(other for other in merged if group & other))]
    return merged
