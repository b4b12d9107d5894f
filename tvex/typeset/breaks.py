"""Where long formulas may break."""

from collections.abc import Iterator
from dataclasses import dataclass

from tvex.document.formula import (
    FRACTIONS,
    Command,
    Fenced,
    Group,
    Matrix,
    Node,
    Row,
    Scripts,
    Sized,
)
from tvex.document.formula import parse_formula as parse
from tvex.document.formula_text import is_infix, role_of
from tvex.document.model import Tex
from tvex.document.symbols import SYMBOLS, Symbol
from tvex.typeset.digits import once_a_shape
from tvex.typeset.widths import row_width

# Narrower math fits any line, so the engine need not measure it.
SURELY_FITS = 19.0
# In a sentence, math up to this width stays on one line: "R = 2 · 10⁷ h".
UNBROKEN = 14.0
# A wider fraction would be scaled beyond reading, so it is written with a slash.
_WIDEST_FRACTION = 52.0
_SHORT_TERMS = 8.0
_SUMS, _OPENED_SUMS, _PRODUCTS, _ANYWHERE = range(4)


@dataclass(frozen=True)
class Link:
    """A link of a chain, whole and, if it may be too wide for a line, in terms."""

    whole: Row
    terms: tuple[Row, ...] = ()


@once_a_shape
def width(tex: Tex) -> float:
    return row_width(parse(tex))


def link(row: Row) -> Link:
    if row_width(row) <= SURELY_FITS:
        return Link(row)
    joined: list[Row] = []
    for term in terms(row):
        if joined and row_width(joined[-1] + term) <= _SHORT_TERMS:
            joined[-1] += term
        else:
            joined.append(term)
    return Link(row, (joined[0], *map(_as_continuation, joined[1:])))


def split_relation(row: Row) -> tuple[Row, Row]:
    """The `=` or `:=` that a link starts with, and the rest."""
    count = next((i for i, node in enumerate(row) if role_of(node) != "relation"), len(row))
    return row[:count], row[count:]


def terms(row: Row, deep: bool = True) -> list[Row]:
    """Cut before relations, + and −. If `deep`, what is still wide is cut at ever worse places."""
    found = _cut(row, _SUMS)
    for level in (_OPENED_SUMS, _PRODUCTS, _ANYWHERE) if deep else ():
        found = [
            piece
            for term in found
            for piece in (
                [term] if row_width(term) <= SURELY_FITS else _cut(tuple(_opened(term)), level)
            )
        ]
    return found


def _cut(row: Row, level: int) -> list[Row]:
    starts, depth = [0], 0
    for index, node in enumerate(row):
        role = role_of(node)
        if index and role_of(row[index - 1]) != "relation" and (depth <= 0 or level == _ANYWHERE):
            product = isinstance(node, Symbol) and node.char in ("⋅", "×", "∧", "∩")
            listed = role != "space" and _follows_separator(row, index)
            if level >= _PRODUCTS if product or listed else is_infix(row, index):
                starts.append(index)
        if level == _SUMS or not isinstance(
            node.base if isinstance(node, Scripts) else node, Sized
        ):
            depth += (role == "open") - (role == "close")
    return [row[a:b] for a, b in zip(starts, [*starts[1:], len(row)], strict=True)]


def _follows_separator(row: Row, index: int) -> bool:
    before = row[index - 1]
    if role_of(before) == "space" and index > 1 and before != SYMBOLS[r"\quad"]:
        before = row[index - 2]
    return role_of(before) == "punct" or before == SYMBOLS[r"\quad"]


def _opened(row: Row) -> Iterator[Node]:
    """Wide `\\left … \\right` pairs as single brackets, between which a line can break."""
    for node in row:
        fenced = node.base if isinstance(node, Scripts) else node
        if isinstance(node, Command) and _is_huge_fraction(node):
            above, below = (Fenced(SYMBOLS["("], row, SYMBOLS[")"]) for row in node.arguments)
            yield from _opened((Fenced(SYMBOLS["["], (above, SYMBOLS["/"], below), SYMBOLS["]"]),))
        elif isinstance(fenced, Fenced) and fenced.left and fenced.right and _can_open(fenced):
            size = "bigg" if any(map(_is_tall, fenced.items)) else "big"
            yield Sized(size + "l", fenced.left)
            yield from _opened(fenced.items)
            right = Sized(size + "r", fenced.right)
            yield Scripts(right, node.below, node.above) if isinstance(node, Scripts) else right
        else:
            yield node


def _is_huge_fraction(node: Command) -> bool:
    return node.name in FRACTIONS and row_width((node,)) > _WIDEST_FRACTION


def _can_open(fenced: Fenced) -> bool:
    has_matrix = any(isinstance(node, Matrix) for node in fenced.items)
    return row_width(fenced.items) > SURELY_FITS and not has_matrix


def _is_tall(node: Node) -> bool:
    if isinstance(node, Fenced | Group):
        return any(map(_is_tall, node.items))
    if isinstance(node, Scripts):
        return _is_tall(node.base)
    stacked = isinstance(node, Command) and node.name in (*FRACTIONS, "binom")
    return stacked or role_of(node) == "large"


def _as_continuation(term: Row) -> Row:
    """On its own, a leading operator would be spaced as a sign."""
    if role_of(term[0]) == "binary":
        return (Group(term[:1]), SYMBOLS[r"\:"], *term[1:])
    return term
