"""`answers.txt`: comment lines that start with `#`, and a line `NAME = value` for each field."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from tvex.intake.decoding import decode_text, unify_line_ends

TICKET = "tvex_ticket"  # its value identifies the sheet and carries the format's version

_ENTRY = re.compile(r"(\w[\w\s.\-‐‑–]{0,200})(?::=|[=:＝：])(.*)")
_SEPARATORS = re.compile(r"[\s._\-‐‑–]+")
_NUMBERED_NAME = re.compile(r"\d+[.\-‐‑–]\d+(?:_\w|\s+[^\W\d][\w\-]*\s*$)")
_EXERCISE_NUMBER = re.compile(r"^(\d+)[.\-‐‑–](\d+)[\s_]+")
_PLAIN_NAME = re.compile(r"[A-Za-z0-9\-]+_[A-Za-z0-9_\-]+")
_QUOTE = re.compile(r"^(?: ?>)+ ?")
_QUOTED_FORM = re.compile(r"^(?: ?>)+ ?(?:#|[\w.\-]+_[\w\-]+\s*[=:])", re.MULTILINE)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060]")
_SIGNATURE_MARK = "-- "
_MAIL_WIDTH = 70  # a line of this length may have been broken by a mail program


class Stray(NamedTuple):
    line: int
    text: str


@dataclass(frozen=True)
class AnswerFile:
    fields: dict[str, str]
    stray: list[Stray]  # lines that are in no value of `fields`
    conflicts: list[str]  # names with two values: the first is in `fields`, the other in `stray`


def write_answer_file(items: Iterable[str | tuple[str, str]]) -> str:
    """Returns the text of an answer file with these items.

    A string is a comment (the empty one a blank line), a pair is a name and its value.
    """
    lines: list[str] = []
    for item in items:
        if not item:
            lines.append("")
        elif isinstance(item, str):
            lines += [f"# {line}".rstrip() for line in unify_line_ends(item).split("\n")]
        else:
            first, *rest = unify_line_ends(item[1]).split("\n")
            lines += [f"{item[0]} = {first}", *(f"    {line}" for line in rest)]
    return "".join(f"{line}\n" for line in lines)


def find_ticket(data: bytes) -> str | None:
    """Returns the file's ticket, if any. It tells which names to pass to `read_answer_file`."""
    return read_answer_file(data, known=()).fields.get(TICKET) or None


def holds_answers(data: bytes) -> bool:
    """Returns whether a text, such as a mail's, has a filled answer line.

    A quoted blank file has none.
    """
    filled = [name.lower() for name, value in read_answer_file(data).fields.items() if value]
    answers = [name for name in filled if not name.startswith(("tvex_", "student_"))]
    return any(TICKET in filled or _NUMBERED_NAME.match(name) for name in answers)


def read_answer_file(
    data: bytes, known: Collection[str] | None = None, multiline: Collection[str] | None = None
) -> AnswerFile:
    """Reads the values as typed. A value goes on until the next name or comment.

    `known` are the sheet's field names. Without them every word with a `_` before a `=` is taken
    for a name, also inside a grammar. If `multiline` is given, only those fields go on after a
    blank line, which keeps a mail's greeting out of the last answer.
    """
    names = _Names(known)
    entries: list[_Entry] = []
    stray: list[Stray] = []
    current: _Entry | None = None
    for number, line in enumerate(_lines(data), start=1):
        text = line.strip()
        indent = len(line) - len(line.lstrip())
        match = _ENTRY.match(text)
        if match and (name := names.resolve(match[1].strip())):
            current = _Entry(name, indent, match[2].strip(), [Stray(number, line)])
            entries.append(current)
        elif _is_comment(text, indent, current, names):
            current = None
        elif (
            current
            and line != _SIGNATURE_MARK
            and not (indent <= current.indent and names.is_mistyped_entry(text))
            and current.takes(text, multiline)
        ):
            current.lines.append(Stray(number, line))
        else:
            current = None
            if text:
                stray.append(Stray(number, text))
    return _merge(entries, stray)


@dataclass
class _Entry:
    name: str
    indent: int
    first: str
    lines: list[Stray] = field(default_factory=list)

    def value(self) -> str:
        rest = textwrap.dedent("\n".join(line.text.rstrip() for line in self.lines[1:]))
        value = f"{self.first}\n{rest}".strip()
        return "".join(value.split()) if self.name == TICKET else value

    def takes(self, text: str, multiline: Collection[str] | None) -> bool:
        previous = self.lines[-1].text.strip()
        if self.name == TICKET:
            waiting = not self.first and len(self.lines) == 1
            return len(text.split()) == 1 and (waiting or len(previous) >= _MAIL_WIDTH)
        if previous or not text or multiline is None or self.name in multiline:
            return True
        return not self.value()


class _Names:
    """Finds the field that a student means, whatever the case and the separators."""

    def __init__(self, known: Collection[str] | None) -> None:
        self._open = known is None
        self._known = {TICKET, *(known or ())}
        self._spellings: dict[str, set[str]] = defaultdict(set)
        self._folded: dict[str, set[str]] = defaultdict(set)
        for name in self._known:
            spelling = _SEPARATORS.sub("_", name)
            self._spellings[spelling].add(name)
            self._folded[spelling.casefold()].add(name)

    def resolve(self, typed: str) -> str | None:
        if typed in self._known:
            return typed
        spelling = _SEPARATORS.sub("_", typed)
        # Case counts first: a sheet may ask for both n and N.
        candidates = self._spellings.get(spelling) or self._folded.get(spelling.casefold())
        if candidates:
            return next(iter(candidates)) if len(candidates) == 1 else None
        name = _EXERCISE_NUMBER.sub(r"\1-\2_", typed)
        return name if self._open and _PLAIN_NAME.fullmatch(name) else None

    def is_mistyped_entry(self, text: str) -> bool:
        """Returns whether a line looks like an entry with a misspelt name or a lost `=`.

        Such a line must not end up in the answer above it.
        """
        if match := _ENTRY.match(text):
            typed = match[1].strip()
            if (
                _NUMBERED_NAME.match(typed)
                or _SEPARATORS.sub("_", typed).casefold() in self._folded
            ):
                return True
        word = text.split(maxsplit=1)[0] if text else ""
        return "_" in word and (word in self._known or bool(_NUMBERED_NAME.match(word)))


def _lines(data: bytes) -> list[str]:
    text = _INVISIBLE.sub("", decode_text(data))
    lines = text.split("\n")
    return [_QUOTE.sub("", line) for line in lines] if _QUOTED_FORM.search(text) else lines


def _is_comment(text: str, indent: int, current: _Entry | None, names: _Names) -> bool:
    if not text.startswith("#"):
        return False
    if current is None or current.name == TICKET:
        return True
    match = _ENTRY.match(text.lstrip("# "))
    if match and names.resolve(match[1].strip()):
        return True
    # Inside a value, "#MF" is a count and an indented "#" is text.
    return indent <= current.indent and not text[1:2].isalnum()


def _merge(entries: list[_Entry], stray: list[Stray]) -> AnswerFile:
    fields: dict[str, str] = {}
    conflicts: dict[str, None] = {}
    for entry in entries:
        value = entry.value()
        if not fields.get(entry.name):
            fields[entry.name] = value
        elif value and value != fields[entry.name]:
            conflicts[entry.name] = None
            stray += [Stray(line, text.strip()) for line, text in entry.lines if text.strip()]
    return AnswerFile(fields, sorted(stray), list(conflicts))
