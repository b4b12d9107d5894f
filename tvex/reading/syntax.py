"""Parses tokens into a tree of operations, by the grammar in arithmetic.lark."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

from tvex.reading.errors import UnreadableError


class Token(NamedTuple):
    type: str
    value: Any = None


class Node(NamedTuple):
    operation: str  # "number", "name", "unit", or a key of `calculation.OPERATIONS`
    operands: tuple["Node", ...] = ()
    value: Any = None  # the number, the name or the unit
    rounding: Any = 0  # how far a number may be from the one that it was rounded from
    written: Decimal | None = None  # a typed number with all its digits


def parse(tokens: Sequence[Token]) -> Node:
    from lark import UnexpectedInput

    parser = _parser().parse_interactive()
    try:
        for token in tokens:
            parser.feed_token(token)
        tree: Node = parser.feed_eof()
    except UnexpectedInput as error:
        raise UnreadableError from error
    return tree


def _operation(name: str) -> Callable[[list[Node]], Node]:
    return lambda operands: Node(name, tuple(operands))


def _call(parts: list[Any]) -> Node:
    head, operands = parts[0].value, parts[1:]
    if isinstance(head, Node):  # the exponent of sin^2 x
        return Node("raise_to", (*operands, head))
    return Node(head, tuple(operands))


@cache
def _parser() -> Any:
    from lark import Lark

    names = ("add", "subtract", "multiply", "divide", "negate", "raise_to", "factorial", "compound")
    builder = SimpleNamespace(
        **{name: _operation(name) for name in names},
        leaf=lambda parts: parts[0].value,
        call=_call,
        scaled=lambda parts: Node("multiply", (parts[0], parts[1].value)),
        with_unit=lambda parts: Node("unit", (parts[0],), parts[1].value),
    )
    grammar = Path(__file__).with_name("arithmetic.lark").read_text(encoding="utf-8")
    return Lark(grammar, start="sum", parser="lalr", lexer="basic", transformer=builder)
