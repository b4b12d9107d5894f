"""Rewrites math that no line can break inside, such as a wide root, so that one can."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tvex.document.formula import (
    FONTS,
    FRACTIONS,
    Command,
    Fenced,
    Group,
    Matrix,
    Node,
    Number,
    Row,
    Scripts,
    Sized,
    Words,
    parse_formula,
)
from tvex.document.formula_text import role_of
from tvex.document.symbols import MATRIX_FENCES, SYMBOLS, Symbol
from tvex.typeset.widths import SURELY_FITS, row_width

_PIECES = re.compile(r" *\S{1,16} *| +")


def opened(row: Row, room: float) -> Iterator[Node]:
    """Yields the same math with single brackets in place of wide `\\left … \\right` pairs.

    Whatever else is wider than `room` gets a notation that runs along the line.
    """
    for node in row:
        fenced = node.base if isinstance(node, Scripts) else node
        if row_width((node,)) > room and (flat := _flat(node, room)):
            yield from opened(flat, room)
        elif isinstance(fenced, Fenced) and _can_open(fenced, room):
            size = "bigg" if any(map(_is_tall, fenced.items)) else "big"
            yield from [Sized(size + "l", fenced.left)] if fenced.left else []
            yield from opened(fenced.items, room)
            right: Node = Sized(size + "r", fenced.right) if fenced.right else Group(())
            yield replace(node, base=right) if isinstance(node, Scripts) else right
        else:
            yield node


def _flat(node: Node, room: float) -> Row:
    """The node in a flatter notation; empty if there is none."""
    match node:
        case Command(name, (above, below)) if name in FRACTIONS:
            quotient = (_bracketed(above), SYMBOLS["/"], _bracketed(below))
            return (Fenced(SYMBOLS["["], quotient, SYMBOLS["]"]),)
        case Command("sqrt", (radicand, *degree)):
            nth = degree[0] if degree else (Number("2"),)
            below = nth if len(nth) == 1 else (_bracketed(nth),)
            return (Scripts(_bracketed(radicand), None, (*parse_formula("1/"), *below)),)
        case Command("overline", (operand,)) if any(map(_is_logic, operand)):
            return SYMBOLS[r"\lnot"], _bracketed(operand)
        case Command(name, (letters,)) if name in FONTS:
            pieces = tuple(opened(letters, room))
            return tuple(Command(name, ((piece,),)) for piece in pieces) if len(pieces) > 1 else ()
        case Command("boxed", (items,)) | Group(items):
            return items
        case Scripts(base, None, above) if above and row_width(above) > row_width((base,)):
            if base == SYMBOLS["e"] or (base,) == parse_formula(r"\mathrm{e}"):
                return *parse_formula(r"\exp"), _bracketed(above)
            return base, Words("^", "text"), _bracketed(above)
        case Scripts(Command() | Group() as base) if inner := _flat(base, room):
            return (replace(node, base=_bracketed(inner)),)
        case Number(text) | Words(text) if len(texts := _PIECES.findall(text)) > 1:
            return tuple(replace(node, text=piece) for piece in texts)
        case Matrix() if len(node.rows[0]) > 1 and node.environment not in ("cases", "aligned"):
            return _halves(node)
    return ()


def _halves(matrix: Matrix) -> Row:
    left, right = (SYMBOLS.get(side) for side in MATRIX_FENCES[matrix.environment])
    half = len(matrix.rows[0]) // 2
    first, second = (
        (Matrix("matrix", tuple(row[columns] for row in matrix.rows)), SYMBOLS[r"\;"])
        for columns in (slice(half), slice(half, None))
    )
    return Fenced(left, first, None), Fenced(None, second, right)


def _bracketed(row: Row) -> Fenced:
    return Fenced(SYMBOLS["("], row, SYMBOLS[")"])


def _is_logic(node: Node) -> bool:
    return isinstance(node, Symbol) and node.char in ("∧", "∨", "⊕")


def _can_open(fenced: Fenced, room: float) -> bool:
    # Brackets round a matrix have to grow with it.
    has_matrix = any(isinstance(node, Matrix) for node in fenced.items)
    whole = has_matrix or not (fenced.left and fenced.right)
    return row_width(fenced.items) > (room if whole else SURELY_FITS)


def _is_tall(node: Node) -> bool:
    if isinstance(node, Fenced | Group):
        return any(map(_is_tall, node.items))
    if isinstance(node, Scripts):
        return _is_tall(node.base)
    stacked = isinstance(node, Command) and node.name in (*FRACTIONS, "binom")
    return stacked or isinstance(node, Matrix) or role_of(node) == "large"
