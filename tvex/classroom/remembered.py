"""The term and the sheets' entries in `course.toml`, as the gradebook last saw them.

Anyone may edit that file, so this is how a change reaches the history, and how a gradebook knows
that the term is another.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from tvex.classroom.encoding import dump
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Topic
from tvex.course.course import Course
from tvex.course.settings import RULES
from tvex.errors import InputError

_FORMAT = 1
_TOPIC = Topic("settings", None, None, "")
_EFFECTS = {
    "void": ("exercise {} is void: it counts for nobody", "exercise {} is no longer void"),
    "full_marks": (
        "exercise {} gives full marks to all who handed in",
        "exercise {} no longer gives full marks to all",
    ),
}
_BEARING_ON_POINTS = ("deadline", "counts", "exam")
Term = str | dict[str, str]  # as `course.toml` has it


@dataclass(frozen=True)
class Remembered:
    term: Term = ""
    sheets: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # dates as ISO text

    @classmethod
    def of(cls, course: Course) -> "Remembered":
        table = json.loads(json.dumps(course.table, default=lambda moment: moment.isoformat()))
        return cls(table.get("term", ""), table.get("sheets", {}))

    @classmethod
    def read(cls, ledger: Ledger) -> "Remembered":
        return ledger.memos(_TOPIC.name, None, None, _loaded).get(_TOPIC, cls())

    def store(self, ledger: Ledger) -> None:
        ledger.set_memo(_TOPIC, dump({"format": _FORMAT, "term": self.term, "sheets": self.sheets}))

    def allows(self, term: Term) -> bool:
        """Tells whether `term` is this one, or the first. A translation makes no other term."""
        old, new = _spellings(self.term), _spellings(term)
        return not old or (bool(new) and (old <= new or new <= old))


def term_name(term: Term) -> str:
    return " ".join((term if isinstance(term, str) else str(term["de"] or term["en"])).split())


def other_term(old: Term, new: Term) -> str:
    """Returns the line for a `term` that is not the gradebook's, with both ways out."""
    now = f'says "{_in_full(new)}"' if term_name(new) else "names no term"
    ending = "" if term_name(new) else " NAME"
    return (
        f'the gradebook is of the term "{_in_full(old)}", but course.toml {now}; '
        f"`tvex term new{ending}` archives it and starts a new one, and "
        f"`tvex term rename{ending}` says that it is the same term"
    )


def take_note(ledger: Ledger, now: Remembered, author: str) -> list[str]:
    """Stores `now` and logs how it differs. Returns what a person should be told, once."""
    old, issued, news = Remembered.read(ledger), ledger.sheets(), []
    if not old.allows(now.term):
        return []
    if issued and term_name(now.term) and not term_name(old.term):
        news.append(
            f'The gradebook named no term, and now belongs to "{term_name(now.term)}". If its '
            "sheets are from an earlier one, run `tvex term rename EARLIER`, then "
            "`tvex term new NAME`."
        )
    for sheet in {**old.sheets, **now.sheets}:
        for text in _changes(old.sheets.get(sheet, {}), now.sheets.get(sheet), sheet in issued):
            ledger.log(author, sheet, None, text)
            news += [f"Sheet {sheet}: {text}."] * (sheet in issued)
    now.store(ledger)
    return news


def _changes(old: Mapping[str, Any], new: Mapping[str, Any] | None, issued: bool) -> Iterator[str]:
    for rule in RULES:
        before, after = old.get(rule, []), (new or {}).get(rule, [])
        begins, ends = _EFFECTS[rule]
        yield from (ends.format(each) for each in before if each not in after)
        yield from (begins.format(each) for each in after if each not in before)
    lost = [f"{key} = {_as_toml(old[key])}" for key in _BEARING_ON_POINTS if key in old]
    if issued and new is None and lost:
        yield (
            f"its entry has left course.toml, and with it {', '.join(lost)}; points and "
            "admission may differ until it is put back"
        )


def _as_toml(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(", ", " = "))


def _spellings(term: Term) -> set[str]:
    texts = [term] if isinstance(term, str) else map(str, term.values())
    return {" ".join(text.casefold().split()) for text in texts} - {""}


def _in_full(term: Term) -> str:
    texts = [term] if isinstance(term, str) else map(str, term.values())
    return " / ".join(dict.fromkeys(map(term_name, texts)))


def _loaded(text: str) -> Remembered:
    stored = json.loads(text)
    if stored["format"] > _FORMAT:
        raise InputError("the gradebook's record of the term needs a newer tvex")
    return Remembered(stored["term"], dict(stored["sheets"]))
