"""Cuts one string into the cells of a list or table."""

import re
from typing import NamedTuple

from tvex.reading import chains
from tvex.reading.limits import MAX_TEXT_LENGTH, check_size
from tvex.reading.normalize import normalize

_ENVIRONMENT = re.compile(r"\\(?:begin|end)\{\w+\}|\\(?:left|right)\b|\$")
_NAME = re.compile(r"[^\W\d][\w{}\\]*(?:\([\w ,]*\))? ?[=:≈] ?(?=[^=]*$)")
_STRONG = r"[;,]? *(?:\\\\ *\n?|\n)\s*|[;|&\t]|(?<=[)\]]) *(?=[(\[])"
_COMMA = _STRONG + r"|, +|(?<!\d),(?!\d)|(?<=[)\]}]),| (?:und|and) "
_SPACE = _COMMA + r"|(?<=[\w%.)]) +(?=[-.]?\d)"
_ANY_COMMA = _COMMA + "|,"
_SEPARATORS = [re.compile(pattern) for pattern in (_STRONG, _COMMA, _SPACE, _ANY_COMMA)]
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ENDS_IN_UNIT = re.compile(r"\d ?(?:%|‰| [^\W\d]+)$")


class Cells(NamedTuple):
    texts: list[str]
    # The cut may have gone through a number, or the last cell's unit may be meant for all.
    doubtful: bool


def split_cells(typed: str, count: int) -> Cells | None:
    """None unless some customary separator yields exactly `count` cells."""
    check_size(typed, MAX_TEXT_LENGTH)
    text = _ENVIRONMENT.sub("", re.sub(" +", " ", normalize(typed))).strip()
    text = text.replace("{,}", ",")
    if count == 1:
        return Cells([text], False)
    if name := _NAME.match(text):
        text = text[name.end() :]
    for rank, separator in enumerate(_SEPARATORS):
        parts = [text.removesuffix(".")]
        for _ in range(3):  # the whole, its rows, their cells
            if len(parts) > count:
                break
            parts = [cell for part in parts for cell in _split(separator, part)]
            if len(parts) == count:
                return Cells(parts, _is_doubtful(text, parts, rank))
    return None


def _split(separator: re.Pattern[str], text: str) -> list[str]:
    inner = _unbracketed(text)
    parts = chains.split_top_level(separator, inner)
    if len(parts) > 1 and not parts[-1]:
        parts.pop()
    return parts if len(parts) > 1 or _unbracketed(inner) != inner else [text]


def _unbracketed(text: str) -> str:
    if _CLOSING.get(text[:1]) != text[-1:]:
        return text
    depth = 0
    for character in text[:-1]:
        depth += (character in "([{") - (character in ")]}")
        if depth == 0:
            return text
    return text[1:-1].strip()


def _is_doubtful(text: str, parts: list[str], rank: int) -> bool:
    if _ENDS_IN_UNIT.search(parts[-1]) and not any(map(_ENDS_IN_UNIT.search, parts[:-1])):
        return True
    if rank == 2:
        return bool(re.search(r"(?<![\d.,])\d{1,3} \d{3}\b|\b[01]{4} [01]{4}\b|;", text))
    return rank == 3 and "." not in text
