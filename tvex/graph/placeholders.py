r"""Finds the values that a text asks for: `{Y}` in prose, `\val{Y}` in math."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache

from tvex.graph.signs import tidied, touching_factors

_PIECE = re.compile(
    r"(?P<code>`[^`]*`)|(?P<math>(?<!\\)(?:\$\$[^$]+\$\$|\$[^$]*\$))|\{(?P<name>[A-Za-z]\w*)\}"
)
_IN_MATH = re.compile(r"\\val\{(?P<name>\w+)\}")


def filled(text: str, in_prose: Callable[[str], str], in_math: Callable[[str], str]) -> str:
    """Returns `text` with its values. Where `in_math` gives a `Value`, its signs are tidied."""

    def formula(math: str) -> str:
        fence = "$$" if math.startswith("$$") else "$"
        pieces = _IN_MATH.split(math[len(fence) : -len(fence)])
        pieces[1::2] = map(in_math, pieces[1::2])
        return f"{fence}{tidied(pieces).strip()}{fence}"

    return "".join(
        literal + (formula(math) if math else name and in_prose(name))
        for literal, name, math in _pieces(text)
    )


def run_together(text: str, in_math: Callable[[str], str]) -> Iterator[str]:
    """Yields the name of each value that touches digits, though it can only be a factor."""
    for _, _, math in _pieces(text):
        names = _IN_MATH.split(math.strip("$"))
        pieces = [in_math(piece) if place % 2 else piece for place, piece in enumerate(names)]
        yield from (names[place] for place in touching_factors(pieces))


@lru_cache(maxsize=4096)
def _pieces(text: str) -> list[tuple[str, str, str]]:
    """Each placeholder in prose, or formula with some, after the text before it; then the rest."""
    pieces, end = [], 0
    for piece in _PIECE.finditer(text):
        if piece["name"] or _IN_MATH.search(piece["math"] or ""):
            pieces.append((text[end : piece.start()], piece["name"] or "", piece["math"] or ""))
            end = piece.end()
    return [*pieces, (text[end:], "", "")]


def placeholders(text: str) -> set[str]:
    return {each for _, name, math in _pieces(text) for each in (name, *_IN_MATH.findall(math))} - {
        ""
    }
