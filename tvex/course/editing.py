"""Changes `course.toml`, and keeps its comments, layout, encoding and line ends."""

import codecs
import copy
import errno
import os
import tomllib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import InlineTable

from tvex.course.course import Course
from tvex.course.settings import FORMAT, parse_table, read_bytes
from tvex.errors import InputError
from tvex.files import write_file
from tvex.intake.decoding import decode_text

Changes = Mapping[tuple[str, ...], Any]  # new values by their keys; None removes a key
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")


def set_setting(path: Path, keys: Sequence[str], value: Any) -> None:
    """Sets one key, such as `("sheets", "2", "void")`, or removes it if `value` is None.

    It creates a missing file. It raises, and changes nothing, if the course would not load.
    """
    set_settings(path, {tuple(keys): value})


def set_settings(path: Path, changes: Changes) -> None:
    """Does as `set_setting` for several keys, in one step."""
    content = edited(path, changes)
    Course(path.parent, parse_table(path, content))
    replace_settings(path, content)


def edited(path: Path, changes: Changes) -> bytes:
    """Returns what the file would hold after the changes. It checks no value."""
    old = read_bytes(path) if path.exists() else f"format = {FORMAT}\n".encode()
    table, text = parse_table(path, old), decode_text(old)
    for keys, value in changes.items():
        wanted = copy.deepcopy(table)
        with suppress(TOMLKitError, TypeError, AttributeError, ValueError):
            _change(wanted, keys, value)
            if wanted == table:
                continue
            document = tomlkit.parse(text if text.endswith("\n") else f"{text}\n")
            _change(document, keys, value)
            text = _with_new_line_lifted(text, tomlkit.dumps(document))
            # What tomlkit wrote must say the one new thing, to the reader that tvex uses.
            if _without_empty(table := tomllib.loads(text)) == _without_empty(wanted):
                continue
        raise InputError(f"{path}: cannot change {'.'.join(keys)} here; edit the file yourself")
    return old if text == decode_text(old) else _encoded_like(old, text)


def check_writable(path: Path) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise InputError(f"{path}: cannot write this file: {os.strerror(errno.EACCES)}")


def replace_settings(path: Path, content: bytes) -> None:
    """Replaces the file in one step. A link to it stays one, and its permissions stay."""
    path = path.resolve()
    mode = path.stat().st_mode if path.exists() else None
    if mode is not None and read_bytes(path) == content:
        return
    check_writable(path)
    write_file(path, content)
    if mode is not None:
        with suppress(OSError):
            path.chmod(mode)


def _change(table: Any, keys: Sequence[str], value: Any) -> None:
    key, *inner = keys
    if key not in table and value is None:
        return
    if inner and key in table:
        _change(table[key], inner, value)
    elif value is None:
        del table[key]
    else:
        for name in reversed(inner):
            value = {name: value}
        # Under a heading, a value such as { de = "…", en = "…" } would capture the keys below.
        is_inline = isinstance(table, InlineTable) or (not inner and type(table) is not dict)
        table[key] = _inline(value) if is_inline else value


def _inline(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    table = tomlkit.inline_table()
    table.update({key: _inline(item) for key, item in value.items()})
    return table


def _without_empty(table: dict[str, Any]) -> dict[str, Any]:
    """`sheets.2.void = …` leaves no table behind when it goes, but `[sheets.2]` does."""
    items = {k: _without_empty(v) if isinstance(v, dict) else v for k, v in table.items()}
    return {key: value for key, value in items.items() if value != {}}


def _with_new_line_lifted(old: str, new: str) -> str:
    """tomlkit adds a key below the comments that follow its table, which are about other things."""
    lines, before = new.split("\n"), old.split("\n")
    place = next((i for i, line in enumerate(before) if lines[i : i + 1] != [line]), 0)
    if lines[:place] + lines[place + 1 :] != before:
        return new
    top = place
    while top and lines[top - 1].lstrip()[:1] in ("", "#"):
        top -= 1
    gap = next((i for i in range(top, place) if not lines[i].strip()), place)
    lines.insert(gap, lines.pop(place))
    return "\n".join(lines)


def _encoded_like(old: bytes, text: str) -> bytes:
    for encoding in _WIDE:
        if b"\0" in old:
            with suppress(UnicodeError):
                was = old.decode(encoding)
                if decode_text(was.encode()) == decode_text(old):
                    mark = "\ufeff" * was.startswith("\ufeff")
                    return (mark + text.replace("\n", _line_end(was))).encode(encoding)
    mark_bytes = codecs.BOM_UTF8 * old.startswith(codecs.BOM_UTF8)
    lines = old.removeprefix(mark_bytes).splitlines()
    # An old editor adds Windows-1252 lines to a UTF-8 file, so each line keeps its own bytes.
    kept = {decode_text(line): line for line in lines}
    is_ansi = not mark_bytes and any(line != shown.encode() for shown, line in kept.items())
    written = (kept.get(line) or _encoded_line(line, is_ansi) for line in text.split("\n"))
    return mark_bytes + _line_end(old.decode("latin-1")).encode().join(written)


def _encoded_line(line: str, is_ansi: bool) -> bytes:
    with suppress(UnicodeError):
        if is_ansi and decode_text(line.encode("cp1252")) == line:
            return line.encode("cp1252")
    return line.encode()


def _line_end(text: str) -> str:
    pairs = text.count("\r\n")
    counts = {"\n": text.count("\n") - pairs, "\r\n": pairs, "\r": text.count("\r") - pairs}
    return max(counts, key=counts.__getitem__)
