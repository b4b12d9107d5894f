"""Runs the Lark grammars that lie beside this file."""

from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from tvex.logic.problems import unreadable

if TYPE_CHECKING:
    from lark import Lark


@cache
def _parser(grammar: str) -> "Lark":
    from lark import Lark

    source = files(__package__).joinpath(f"{grammar}.lark").read_text(encoding="utf-8")
    return Lark(source, parser="lalr", lexer="basic", maybe_placeholders=False)


def parse(grammar: str, text: str) -> Any:
    """The tree of `text`, in linear time. Raises `Problem`."""
    from lark import UnexpectedInput, UnexpectedToken

    try:
        return _parser(grammar).parse(text)
    except UnexpectedInput as error:
        at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
        raise unreadable("" if at_end else text[error.pos_in_stream :]) from None
