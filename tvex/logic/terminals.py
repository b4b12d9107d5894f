"""Terminal symbols as grammars and automata write them: quoted, named or as ranges."""

import re
from collections.abc import Iterable
from itertools import groupby

from tvex.logic.problems import over_limit, unreadable
from tvex.reading.normalize import normalize

MAX_RANGE = 1024

_NAMED = {
    word: symbol
    for symbol, words in {
        " ": "␣ ⎵ sp space blank leer leerzeichen lz whitespace",
        ",": "comma komma",
        ";": "semicolon semikolon strichpunkt",
        "": "ε ϵ λ eps epsilon",
    }.items()
    for word in words.split()
}
_QUOTES = str.maketrans("‚‹›«»‟″\t", '\'\'\'"""" ')


def plain(text: str) -> str:
    """Returns the text normalized, with straight quotes and "\\n" for line ends.

    The quotes come first, as `normalize` takes a low quote for a comma.
    """
    return normalize(text.translate(_QUOTES))


def is_quoted(token: str) -> bool:
    return len(token) > 1 and token[0] in "\"'"


def named(token: str) -> str | None:
    return _NAMED.get(token.strip("<>").lower())


def word_for(token: str) -> str:
    if is_quoted(token):
        return re.sub("[␣⎵]", " ", token[1:-1])
    symbol = named(token)
    return token if symbol is None else symbol


def words_between(first: str, last: str) -> list[str]:
    """Lists a range of characters, or of numbers behind one prefix: a…f, r0…r31, 0x00…0xFF."""
    if len(first) == len(last) == 1 and not (first.isdigit() and last.isalpha()):
        return [chr(code) for code in _span(ord(first), ord(last), f"{first}…{last}")]
    for pattern, base in (
        (r"(0x|)([0-9]{1,9})…\1([0-9]{1,9})", 16 if first.startswith("0x") else 10),
        (r"([^\d…]+)([0-9]{1,9})…\1([0-9]{1,9})", 10),
        (r"(0x|)([0-9a-fA-F]{1,9})…\1([0-9a-fA-F]{1,9})", 16),
    ):
        if match := re.fullmatch(pattern, f"{first}…{last}"):
            prefix, low, high = match.groups()
            style = "d" if base == 10 else "x" if (low + high).islower() else "X"
            numbers = _span(int(low, base), int(high, base), match[0])
            return [f"{prefix}{number:0{len(low)}{style}}" for number in numbers]
    raise unreadable(f"{first}…{last}")


def _span(low: int, high: int, typed: str) -> range:
    if low > high:
        raise unreadable(typed)
    if high - low >= MAX_RANGE:
        raise over_limit(MAX_RANGE, "Wörter in einem Bereich", "words in one range")
    return range(low, high + 1)


def class_members(members: str) -> list[str]:
    """Returns the characters of a class such as [0-9A-F]."""
    return [
        word
        for first, last in re.findall(r"(\w)(?:-(\w))?", members)
        for word in words_between(first, last or first)
    ]


def label_for(symbols: Iterable[str]) -> str:
    """Returns the label that reads back as these symbols."""
    parts: list[str] = []
    runs = groupby(enumerate(sorted(symbols)), lambda at: (ord(at[1]) - at[0], _is_bare(at[1])))
    for (_, is_bare), members in runs:
        run = [symbol for _, symbol in members]
        if not is_bare:
            parts += ["'\"'" if symbol == '"' else f'"{symbol}"' for symbol in run]
        else:
            parts += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else run
    return ", ".join(parts)


def _is_bare(symbol: str) -> bool:
    return symbol.isascii() and symbol.isalnum()
