"""Math without variables or fractions as plain text, which Typst sets several times faster."""

from collections.abc import Iterator

from tvex.document.formula import Command, Node, Number, Row, Scripts, name_in
from tvex.document.formula_text import is_infix
from tvex.document.symbols import SYMBOLS, Symbol

_CHARACTERS = {r"\,": "\u202f", r"\%": "%", r"\cdot": "·", "-": "−"}
_CHARACTERS |= {char: char for char in "+/()"}
# The font's dot brings its own space.
_SPACED = (SYMBOLS["+"], SYMBOLS["-"])
MEDIUM_SPACE = "\u205f"


class _NeedsMathError(Exception):
    pass


def arithmetic(row: Row) -> str:
    """Returns markup for the likes of 3 · 10⁴ dpm, and "" for any row that only math can show."""
    try:
        text = "".join(_pieces(row))
    except _NeedsMathError:
        return ""
    return f'#"{text}";'.removesuffix('#"";')


def _pieces(row: Row) -> Iterator[str]:
    for index, node in enumerate(row):
        if isinstance(node, Scripts) and node.above and not node.below:
            yield f'{_text(node.base)}";#raised("{"".join(map(_text, node.above))}");#"'
        elif node in _SPACED and is_infix(row, index):
            yield MEDIUM_SPACE + _text(node) + MEDIUM_SPACE
        else:
            yield _text(node)


def _text(node: Node) -> str:
    if isinstance(node, Number):
        return node.text
    if isinstance(node, Symbol) and node.tex in _CHARACTERS:
        return _CHARACTERS[node.tex]
    if isinstance(node, Command) and node.name == "mathrm" and (unit := name_in(node.arguments[0])):
        return unit
    raise _NeedsMathError
