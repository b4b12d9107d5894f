"""`answers.txt`: comment lines that start with `#`, and a line `NAME = value` for each field."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from tvex.intake.decoding import decode_text, unify_line_ends
from tvex.intake.quoting import Line, split_lines
from tvex.intake.small_talk import is_sign_off

TICKET = "tvex_ticket"  # its value identifies the sheet and carries the format's version

_ENTRY = re.compile(r"(\w[\w\s.\-‐‑–]{0,200})(?::=|[=:＝：])(.*)")
_SEPARATORS = re.compile(r"[\s._\-‐‑–]+")
_NUMBERED_NAME = re.compile(r"\d+[.\-‐‑–]\d+(?:_\w|\s+[^\W\d][\w\-]*\s*$)")
_EXERCISE_NUMBER = re.compile(r"^(\d+)[.\-‐‑–](\d+)[\s_]+")
_PLAIN_NAME = re.compile(r"[A-Za-z0-9\-]+_[A-Za-z0-9_\-]+")
_COMMENT = re.compile(r"(?:^|(?<=\s))#(?![A-Z]{1,3}\b)")  # "#MF" is a count
_SIGNATURE_MARK = "-- "
_MAIL_WIDTH = 70  # a line of this length may have been broken by a mail program


class Stray(NamedTuple):
    line: Line  # of a comment, the text behind the `#`
    kind: Literal["text", "comment", "second value"]
    field: str = ""  # the one that it seems to be about


class Entry(NamedTuple):
    name: str
    value: str
    depth: int  # of quoting
    first: int  # the numbers of its lines
    last: int


@dataclass(frozen=True)
class AnswerFile:
    fields: dict[str, str]  # each with its least deeply quoted value
    stray: list[Stray]  # what is in no value of `entries`, and second values
    conflicts: list[str]  # names with two values: the first is in `fields`, the other in `stray`
    entries: list[Entry]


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


class FieldNames:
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

    def entry(self, text: str) -> tuple[str, str] | None:
        """Returns the field that a line starts, and the value on that line."""
        match = _ENTRY.match(text.strip())
        name = match and self._resolve(match[1].strip())
        return (name, match[2].strip()) if match and name else None

    def field_of(self, text: str) -> str | None:
        return entry[0] if (entry := self.entry(text)) else None

    def _resolve(self, typed: str) -> str | None:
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


def holds_answers(data: bytes) -> bool:
    """Returns whether a text has a filled answer line. A quoted blank file has none."""
    filled = [name.lower() for name, value in read_answer_file(data).fields.items() if value]
    answers = [name for name in filled if not name.startswith(("tvex_", "student_"))]
    return any(TICKET in filled or _NUMBERED_NAME.match(name) for name in answers)


def read_answer_file(
    data: bytes, known: Collection[str] | None = None, multiline: Collection[str] | None = None
) -> AnswerFile:
    """Reads the values as typed. A value goes on until the next name or comment.

    `known` are the sheet's field names. Without them every word with a `_` before a `=` is taken
    for a name, also inside a grammar. If `multiline` is given, only those fields go on after a
    blank line, which keeps a mail's greeting out of the last answer, and only in those is a `#`
    part of the value.
    """
    return read_lines(split_lines(decode_text(data)), FieldNames(known), multiline, {})


def read_lines(
    lines: Sequence[Line],
    names: FieldNames,
    multiline: Collection[str] | None,
    issued: Mapping[int, bool],
) -> AnswerFile:
    """Reads as `read_answer_file` does. `issued` is what `issued_comments` returns."""
    reader = _Reader(names, multiline)
    is_form_quoted = any(
        line.marks and (line.text.startswith("#") or names.entry(line.text)) for line in lines
    )
    for line in lines:
        if line.number in issued:
            reader.issued_comment(line, is_untouched=issued[line.number])
        else:
            reader.read(line, may_be_quote=is_form_quoted)
    reader.close()
    return _merge(reader.entries, reader.stray)


@dataclass
class _Value:
    """A field's value while it is being read."""

    name: str
    start: Line
    first: str
    depth: int
    lines: list[Line] = field(default_factory=list)  # those after the first
    is_filled: bool = False

    def entry(self) -> Entry:
        rest = textwrap.dedent("\n".join(line.text.rstrip() for line in self.lines))
        value = f"{self.first}\n{rest}".strip()
        value = "".join(value.split()) if self.name == TICKET else value
        last = (self.lines or [self.start])[-1]
        return Entry(self.name, value, self.depth, self.start.number, last.number)

    def is_indented(self, line: Line) -> bool:
        return _indent(line) > _indent(self.start)

    def takes(self, line: Line, multiline: Collection[str] | None) -> bool:
        text, previous = line.text.strip(), (self.lines or [self.start])[-1].text.strip()
        if self.name == TICKET:
            return len(text.split()) == 1 and (not self.is_filled or len(previous) >= _MAIL_WIDTH)
        if not text:
            return True
        if line.text == _SIGNATURE_MARK or (is_sign_off(text) and not self.is_indented(line)):
            return False
        if line.depth != self.depth:  # An answer may be typed under its quoted blank line.
            return line.depth < self.depth and not self.is_filled
        return bool(previous) or not self.is_filled or multiline is None or self.name in multiline


class _Reader:
    def __init__(self, names: FieldNames, multiline: Collection[str] | None) -> None:
        self.entries: list[Entry] = []
        self.stray: list[Stray] = []
        self._names, self._multiline = names, multiline
        self._value: _Value | None = None
        self._amended: list[Line] = []  # issued comments with additions, until their field comes

    def issued_comment(self, line: Line, is_untouched: bool) -> None:
        self._close_value(keeps_comments=True)
        if not is_untouched:
            self._amended.append(line)

    def read(self, line: Line, may_be_quote: bool) -> None:
        value = self._value
        if entry := self._names.entry(line.text):
            self.close(following=entry[0])
            first = self._without_comment(entry[0], line._replace(text=entry[1])).text
            self._value = _Value(entry[0], line, first, line.depth, is_filled=bool(first))
            return
        if value and line.marks and not may_be_quote:  # "> 5" may be a line of the value.
            whole = line._replace(text=line.marks + line.text, depth=value.depth)
            line = whole if self._continues(value, whole) else line
        if value and self._continues(value, line):
            value.lines.append(self._without_comment(value.name, line))
            if line.text.strip() and not value.is_filled:
                value.is_filled, value.depth = True, min(value.depth, line.depth)
            return
        self._close_value(keeps_comments=False)
        if line.text.lstrip().startswith("#"):
            self._comment(line)
        else:
            is_reply = value and line.depth < value.depth and value.name != TICKET
            self.stray.append(Stray(line, "text", value.name if value and is_reply else ""))

    def close(self, following: str = "") -> None:
        self._close_value(keeps_comments=False)
        for line in self._amended:
            self._comment(line, following)
        self._amended.clear()

    def _continues(self, value: _Value, line: Line) -> bool:
        text = line.text.strip()
        if line.is_heading or not value.takes(line, self._multiline):
            return False
        if not text.startswith("#"):
            return value.is_indented(line) or not self._names.is_mistyped_entry(text)
        if value.name == TICKET or self._names.entry(text.lstrip("# ")):
            return False
        if self._multiline is None:
            return value.is_indented(line) or not _COMMENT.match(text)
        return value.name in self._multiline or not _COMMENT.match(text)

    def _without_comment(self, name: str, line: Line) -> Line:
        is_one_line = self._multiline is not None and name not in self._multiline
        if (is_one_line or name == TICKET) and (comment := _COMMENT.search(line.text)):
            self._comment(line._replace(text=line.text[comment.start() :]), name)
            return line._replace(text=line.text[: comment.start()].rstrip())
        return line

    def _comment(self, line: Line, about: str = "") -> None:
        text = line.text.strip().lstrip("# ")
        name = self._names.field_of(text) or about
        self.stray.append(Stray(line._replace(text=text), "comment", name))

    def _close_value(self, keeps_comments: bool) -> None:
        """Ends the value. Its last `#` lines are its own only if an issued comment follows them.

        Otherwise they stand where that comment would, and are about the next field.
        """
        value, self._value = self._value, None
        if value is None:
            return
        last = []
        while value.lines and _is_blank_or_comment(value.lines[-1].text):
            last.append(value.lines.pop())
        has_text = bool(value.first or value.lines)
        for line in reversed(last):
            if has_text and (keeps_comments or value.is_indented(line)):
                value.lines.append(line)
            elif line.text.strip():
                self._comment(line)
        self.entries.append(value.entry())


def _indent(line: Line) -> int:
    return len(line.text) - len(line.text.lstrip())


def _is_blank_or_comment(text: str) -> bool:
    return not text.strip() or bool(_COMMENT.match(text.lstrip()))


def _merge(entries: list[Entry], stray: list[Stray]) -> AnswerFile:
    chosen: dict[str, Entry] = {}
    conflicts: dict[str, None] = {}
    for entry in sorted(entries, key=lambda entry: entry.depth):
        first = chosen.get(entry.name)
        if not (first and first.value):
            chosen[entry.name] = entry
        elif entry.name == TICKET:
            continue  # Two tickets make two sheets, or are two spellings of one.
        elif entry.depth == first.depth and entry.value not in ("", first.value):
            conflicts[entry.name] = None
            line = Line(entry.first, f"{entry.name} = {entry.value}")
            stray.append(Stray(line, "second value", entry.name))
    fields = {name: entry.value for name, entry in chosen.items()}
    return AnswerFile(fields, sorted(stray), list(conflicts), entries)
