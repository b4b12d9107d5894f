"""Boolean expressions: reading, truth tables and printing."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from operator import and_, or_, xor
from typing import Any

from tvex.logic.boolean_tokens import (
    AND,
    AS_FUNCTION,
    CARET,
    IMPLIES,
    NAND,
    NOR,
    NOT,
    OR,
    XNOR,
    XOR,
    plain_name,
    unify,
)
from tvex.logic.brackets import lone_bracket
from tvex.logic.parsing import parse
from tvex.logic.problems import Problem, over_limit, several_answers, unreadable
from tvex.reading.limits import MAX_DEPTH, MAX_TEXT_LENGTH, check_size

MAX_VARIABLES = 16
MAX_SYMBOLS = 600

_TEX = {AND: r"\land", OR: r"\lor", XOR: r"\oplus", XNOR: r"\leftrightarrow", IMPLIES: r"\to"}


@dataclass(frozen=True)
class Expression:
    symbol: str  # an operator, a variable, "0" or "1"
    operands: tuple["Expression", ...] = ()
    depth: int = field(default=0, compare=False)

    @property
    def literals(self) -> int:
        if self.operands:
            return sum(operand.literals for operand in self.operands)
        return int(self.symbol not in ("0", "1"))

    def truth_table(self, variables: Sequence[str]) -> int:
        """Returns the truth table as the bits of one number.

        Bit n is the value in row n, where the first variable is the row's highest bit.
        """
        return self._evaluate(_columns(tuple(variables)))

    def _evaluate(self, columns: Mapping[str, int]) -> int:
        if not self.operands:
            return columns[self.symbol]
        values, ones = [operand._evaluate(columns) for operand in self.operands], columns["1"]
        if self.symbol == NOT:
            return ones ^ values[0]
        if self.symbol == IMPLIES:
            return (ones ^ values[0]) | values[1]
        if self.symbol == XNOR:
            return ones ^ values[0] ^ values[1]
        return int(reduce({AND: and_, OR: or_, XOR: xor}[self.symbol], values))

    def __str__(self) -> str:
        if self.symbol == NOT:
            return NOT + self.operands[0]._bracketed(str(self.operands[0]))
        parts = [operand._bracketed(str(operand)) for operand in self.operands]
        return f" {self.symbol} ".join(parts) or self.symbol

    def keyboard(self) -> str:
        """Returns the expression in ASCII."""
        spellings = {AND: "&", OR: "|", NOT: "!", XOR: "xor", XNOR: "<->", IMPLIES: "->"}
        return str(self).translate(str.maketrans(spellings))

    def tex(self) -> str:
        if not self.operands:
            indexed = re.fullmatch(r"([^\W\d_])_?(\d+)", self.symbol)
            if indexed:
                return f"{indexed[1]}_{{{indexed[2]}}}"
            name = self.symbol.replace("_", r"\_")
            return name if len(name) == 1 else rf"\mathit{{{name}}}"
        parts = [operand._bracketed(operand.tex()) for operand in self.operands]
        return rf"\lnot {parts[0]}" if self.symbol == NOT else f" {_TEX[self.symbol]} ".join(parts)

    def _bracketed(self, printed: str) -> str:
        return f"({printed})" if len(self.operands) > 1 else printed


@lru_cache(maxsize=32)
def _columns(variables: tuple[str, ...]) -> dict[str, int]:
    columns, rows = dict[str, int](), 1
    for variable in reversed(variables):
        columns = {name: column | column << rows for name, column in columns.items()}
        columns[variable] = ((1 << rows) - 1) << rows
        rows *= 2
    return {**columns, "0": 0, "1": (1 << rows) - 1}


def _apply(symbol: str, *operands: Expression) -> Expression:
    if symbol in (NAND, NOR):
        return _apply(NOT, _apply(AND if symbol == NAND else OR, *operands))
    if symbol == XNOR and len(operands) > 2:
        return _apply(NOT, _apply(XOR, *operands))
    if symbol == IMPLIES and len(operands) > 2:
        return reduce(lambda then, given: _apply(IMPLIES, given, then), reversed(operands))
    depth = 1 + max(operand.depth for operand in operands)
    if depth > MAX_DEPTH:
        raise over_limit(MAX_DEPTH, "Ebenen", "levels")
    return Expression(symbol, operands, depth)


@dataclass(frozen=True)
class _Convention:
    """How a chain without brackets is read."""

    levels: tuple[str, ...]  # the operators, from the loosest to the tightest
    whole_chains: bool  # whether "a nand b nand c" is one gate


_CONVENTIONS = (
    _Convention((XNOR, IMPLIES, OR + NOR, XOR, AND + NAND), whole_chains=False),
    _Convention((XNOR, IMPLIES, NAND + NOR, XOR, OR, AND), whole_chains=True),
    _Convention((IMPLIES, OR + XOR + XNOR + NOR, AND + NAND), whole_chains=False),
)


@dataclass(frozen=True)
class _Builder:
    names: Mapping[str, str]
    convention: _Convention
    caret: str

    def build(self, tree: Any) -> Expression:
        if isinstance(tree, str):
            if tree not in self.names:
                raise unreadable(tree)
            return Expression(self.names[tree])
        parts = tree.children
        if tree.data == "call":
            return _apply(parts[0][1], *map(self.build, parts[1:]))
        if tree.data == "chain":
            operators = [self.caret if part == CARET else str(part) for part in parts[1::2]]
            return self._chain([self.build(part) for part in parts[::2]], operators)
        (atom,) = (part for part in parts if part not in (NOT, "'"))
        operand = self.build(atom)
        return operand if len(parts) % 2 else _apply(NOT, operand)

    def _chain(self, operands: list[Expression], operators: list[str]) -> Expression:
        if not operators:
            return operands[0]
        level = next(level for level in self.convention.levels if set(level) & set(operators))
        cuts = [place for place, operator in enumerate(operators) if operator in level]
        spans = zip([-1, *cuts], [*cuts, len(operators)], strict=True)
        parts = [self._chain(operands[a + 1 : b + 1], operators[a + 1 : b]) for a, b in spans]
        symbols = [operators[place] for place in cuts]
        if len(set(symbols)) == 1 and (
            self.convention.whole_chains or symbols[0] in (AND, OR, XOR)
        ):
            return _apply(symbols[0], *parts)
        result = parts[0]
        for symbol, part in zip(symbols, parts[1:], strict=True):
            result = _apply(symbol, result, part)
        return result


@dataclass(frozen=True)
class Readings:
    """What a text can mean. All the expressions have different truth tables."""

    likely: list[Expression]  # the most common convention first
    far_fetched: list[Expression]


def read_boolean(text: str, variables: Sequence[str]) -> Readings:
    """Returns the ways to read a typed Boolean expression.

    Of a derivation "a = b = c", the last side counts, if all agree. Raises `Problem` or
    `OverLimitError`.
    """
    sides = unify(text, variables)
    # Beside "|" a caret is a programmer's xor; beside "v" or "∨" it stands in for "∧".
    caret = AND if re.search(r"∨|\\/|(?<![a-z])v(?![a-z])", text, re.I) else XOR
    if sum(spelling.count(" ") + 1 for side in sides for spelling in side) > MAX_SYMBOLS:
        raise over_limit(MAX_SYMBOLS, "Symbole", "symbols")
    try:
        *steps, result = (_read_side(side, variables, caret) for side in sides)
    except Problem as problem:
        raise lone_bracket(text, range(len(text)), shapes_match=False) or problem from None
    tables = {expression.truth_table(variables) for expression in result.likely}
    for step in steps:
        if tables.isdisjoint(expression.truth_table(variables) for expression in step.likely):
            raise several_answers()
    return result


def _read_side(spellings: list[str], variables: Sequence[str], caret: str) -> Readings:
    names = {"0": "0", "1": "1"} | {plain_name(variable): variable for variable in variables}
    first = spellings[0]
    for spelling in spellings:
        check_size(spelling, MAX_TEXT_LENGTH)
    trees = [parse("boolean", spelling, internal=AS_FUNCTION) for spelling in spellings]
    is_plain = not set(first) & {XOR, CARET, NAND, NOR, XNOR, IMPLIES}
    conventions = _CONVENTIONS[:1] if is_plain else _CONVENTIONS
    seen: set[int] = set()

    def new_readings(caret: str) -> list[Expression]:
        found = []
        for tree in trees:
            for convention in conventions:
                expression = _Builder(names, convention, caret).build(tree)
                if (table := expression.truth_table(variables)) not in seen:
                    seen.add(table)
                    found.append(expression)
        return found

    # Nobody writes one operator in two ways.
    if CARET not in first or (AND in first and XOR not in first and caret == XOR):
        return Readings(new_readings(XOR), [])
    if XOR in first:
        caret = AND
    return Readings(new_readings(caret), new_readings(XOR if caret == AND else AND))
