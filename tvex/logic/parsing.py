"""Runs the Lark grammars that lie beside this file."""

from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from tvex.logic.problems import unreadable_after

if TYPE_CHECKING:
    from lark import Lark


@cache
def _parser(grammar: str) -> "Lark":
    from lark import Lark

    source = files(__package__).joinpath(f"{grammar}.lark").read_text(encoding="utf-8")
    return Lark(source, parser="lalr", lexer="basic", maybe_placeholders=False)


def parse(grammar: str, text: str, *, internal: str = "") -> Any:
    """Returns the tree of `text`, in linear time. Raises `Problem`.

    A message leaves out the character `internal`, which the student has not typed.
    """
    from lark import UnexpectedInput, UnexpectedToken

    try:
        return _parser(grammar).parse(text)
    except UnexpectedInput as error:
        at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
        place = len(text) if at_end else error.pos_in_stream
        sides = (side.replace(internal, "") for side in (text[:place], text[place:]))
        raise unreadable_after(*sides) from None


def tokens(grammar: str, text: str) -> tuple[list[Any], int | None]:
    """Returns the tokens of `text`, and the place at which none fits, if there is one."""
    from lark import UnexpectedCharacters

    found = []
    try:
        for token in _parser(grammar).lex(text):
            found.append(token)
    except UnexpectedCharacters as error:
        return found, error.pos_in_stream
    return found, None
