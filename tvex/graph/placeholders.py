r"""Finds the values that a text asks for: `{Y}` in prose, `\val{Y}` in math."""

import re
from collections.abc import Callable
from functools import lru_cache

_PIECE = re.compile(
    r"(?P<code>`[^`]*`)|(?P<math>(?<!\\)(?:\$\$[^$]+\$\$|\$[^$]*\$))|\{(?P<name>[A-Za-z]\w*)\}"
)
_IN_MATH = re.compile(r"\\val\{(?P<name>\w+)\}")


def filled(text: str, in_prose: Callable[[str], str], in_math: Callable[[str], str]) -> str:
    pieces: list[str] = []
    for literal, name, is_math in _pieces(text):
        pieces += literal, name and (in_math if is_math else in_prose)(name)
    return "".join(pieces)


@lru_cache(maxsize=4096)
def _pieces(text: str) -> list[tuple[str, str, bool]]:
    """The text before each placeholder, its name, and whether it is in math; then the rest."""
    pieces, end = [], 0
    for piece in _PIECE.finditer(text):
        in_math = _IN_MATH.finditer(text, *piece.span()) if piece["math"] else ()
        for match in [piece] if piece["name"] else in_math:
            pieces.append((text[end : match.start()], match["name"], match is not piece))
            end = match.end()
    return [*pieces, (text[end:], "", False)]


def placeholders(text: str) -> set[str]:
    return {name for _, name, _ in _pieces(text) if name}
