r"""Finds the figures that a text asks for: `{Y}` in prose, `\val{Y}` in math."""

import re
from collections.abc import Callable

_PIECE = re.compile(
    r"(?P<code>`[^`]*`)|(?P<math>(?<!\\)(?:\$\$[^$]+\$\$|\$[^$]*\$))|\{(?P<name>[A-Za-z]\w*)\}"
)
_IN_MATH = re.compile(r"\\val\{(\w+)\}")


def filled(text: str, in_prose: Callable[[str], str], in_math: Callable[[str], str]) -> str:
    def replace(piece: re.Match[str]) -> str:
        if piece["name"]:
            return in_prose(piece["name"])
        if piece["math"]:
            return _IN_MATH.sub(lambda match: in_math(match[1]), piece["math"])
        return piece["code"]

    return _PIECE.sub(replace, text)


def placeholders(text: str) -> set[str]:
    names: set[str] = set()

    def note(name: str) -> str:
        names.add(name)
        return ""

    filled(text, note, note)
    return names
