"""Where long formulas may break."""

from collections.abc import Iterable
from dataclasses import dataclass

from tvex.document.formula import Group, Row, Scripts, Sized
from tvex.document.formula import parse_formula as parse
from tvex.document.formula_text import is_infix, role_of
from tvex.document.model import Tex
from tvex.document.symbols import SYMBOLS, Symbol
from tvex.typeset.digits import once_a_shape
from tvex.typeset.opening import opened
from tvex.typeset.widths import SURELY_FITS, row_width

# In a sentence, math up to this width stays on one line: "R = 2 · 10⁷ h".
UNBROKEN = 14.0
# What a line holds beside the deepest indent.
LINE = 34
_WIDEST_DISPLAY = 46.0  # Large operators are narrower than we estimate.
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


def link(row: Row, room: float = LINE) -> Link:
    if row_width(row) <= SURELY_FITS:
        return Link(row)
    first, *others = packed(terms(row, room), _SHORT_TERMS)
    return Link(row, (first, *map(_as_continuation, others)))


def lines(row: Row) -> list[Row]:
    """Cuts displayed math into lines that fit the page."""
    if row_width(row) <= _WIDEST_DISPLAY:
        return [row]
    first, *others = packed(terms(row), LINE)
    return [first, *map(_as_continuation, others)]


def packed(rows: Iterable[Row], most: float) -> list[Row]:
    """Joins neighbours for as long as they are no wider than `most`."""
    joined: list[Row] = []
    for row in rows:
        if joined and row_width(joined[-1] + row) <= most:
            joined[-1] += row
        else:
            joined.append(row)
    return joined


def split_relation(row: Row) -> tuple[Row, Row]:
    """Splits a row into the `=` or `:=` that it starts with, and the rest."""
    count = next((i for i, node in enumerate(row) if role_of(node) != "relation"), len(row))
    return row[:count], row[count:]


def summands(row: Row) -> list[Row]:
    """Cuts before relations, + and − outside brackets, where an engine would break by itself."""
    return _cut(row, _SUMS)


def terms(row: Row, room: float = LINE) -> list[Row]:
    """Cuts the summands that are still wide at ever worse places, until each fits `room`."""
    found = summands(row)
    for level in (_OPENED_SUMS, _PRODUCTS, _ANYWHERE):
        found = [
            piece
            for term in found
            for piece in (
                [term] if row_width(term) <= SURELY_FITS else _cut(tuple(opened(term, room)), level)
            )
        ]
    return [piece for term in found for piece in packed(((node,) for node in term), room)]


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


def _as_continuation(term: Row) -> Row:
    """On its own, a leading operator would be spaced as a sign."""
    if role_of(term[0]) == "binary":
        return (Group(term[:1]), SYMBOLS[r"\:"], *term[1:])
    return term
