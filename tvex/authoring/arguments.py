"""Refuses an argument of the wrong sort at the author's own line, where it would fail far away."""

import reprlib
from collections.abc import Callable
from inspect import isfunction, signature
from typing import Any

from tvex.errors import AuthorError
from tvex.graph.formulas import BookFormula
from tvex.graph.remedies import nearest
from tvex.graph.rules import FunctionRule
from tvex.kinds.base import Kind, Tolerance
from tvex.numeric.units import unit
from tvex.text import Text

_USUAL_UNITS = "ohm Ω volt ampere farad henry hertz watt joule newton second meter hour year EUR"


def _is_number(value: Any) -> bool:
    try:
        float(value)
    except (TypeError, ValueError):
        return False
    return True


def _is_heads(value: Any) -> bool:
    return not isinstance(value, int | float)


# For each option: whether a value fits, and what to write otherwise.
_EXPECTED: dict[str, tuple[Callable[[Any], bool], str]] = {
    "name": (lambda value: isinstance(value, str), 'start with the name in quotes, such as "U"'),
    "unit": (lambda value: isinstance(value, str), 'write it in quotes, as in unit="m/s"'),
    "tex": (lambda value: isinstance(value, Text | str | None), r'write LaTeX, as in tex=r"\mu"'),
    "points": (_is_number, "give a number"),
    "credit": (_is_number, "give a share from 0 to 1, such as 0.5"),
    "tolerance": (
        lambda value: isinstance(value, Tolerance | None),
        "write Tolerance(relative=0.02), Tolerance(absolute=0.1) or Tolerance(digits=3)",
    ),
    "kind": (
        lambda value: isinstance(value, Kind | None) or callable(value),
        "give a kind of answer, such as Number() or Whole()",
    ),
    "draw": (
        lambda value: callable(value) and not hasattr(value, "free_symbols"),
        "a function is needed, so write steps(1, 9), one_of(1, 2, 5) or `lambda rng: …`. "
        "one_of(5) is a constant, and ex.step computes a value",
    ),
    "condition": (
        lambda value: not isinstance(value, str | int | float),
        "write a comparison without quotes, such as x > 3, or a function",
    ),
    "list": (lambda value: hasattr(value, "name"), "pass the quantity itself, without quotes"),
    "step": (
        lambda value: hasattr(value, "name"),
        "pass what ex.step or ex.answer returned, without quotes",
    ),
    "how": (
        lambda value: not isinstance(value, BookFormula),
        'call the formula, or write .solved_for("x") behind it',
    ),
    "appendix": (
        lambda value: (
            callable(value)
            and len(FunctionRule.by_signature(value).inputs)
            <= 1
            <= len(signature(value).parameters)
        ),
        "give a function of the language alone: `lambda lang: …`",
    ),
    "over": (_is_heads, "give a list of labels, or a list quantity"),
    "rows": (_is_heads, "give a list of labels, or a list quantity"),
    "show": (lambda value: value is None or callable(value), "give a function that returns LaTeX"),
}
_CALLED = {
    "how": "result",
    "over": "heads",
    "rows": "heads",
    "show": "way to show it",
    "tex": "symbol",
}


def check_arguments(**arguments: Any) -> None:
    """Raises for the first argument that its option cannot take."""
    for option, value in arguments.items():
        fits, remedy = _EXPECTED[option]
        if not fits(value):
            raise AuthorError(
                f"{_shown(value)} cannot be the {_CALLED.get(option, option)}; {remedy}"
            )
    if name := arguments.get("unit"):
        _check_unit(name)
    draw: Any = arguments.get("draw")
    if (
        isfunction(draw)
        and draw.__module__.startswith("tvex.graph.")
        and "<" not in draw.__qualname__
    ):
        raise AuthorError(f"{draw.__name__} lacks its brackets; call it, as in steps(1, 9)")


def _shown(value: Any) -> str:
    if isinstance(value, BookFormula):
        return f"formula ({value.number}) by itself"
    return "this function" if isfunction(value) else reprlib.repr(value)


def _check_unit(name: str) -> None:
    try:
        unit(name)
    except AuthorError as error:
        if "is unknown" not in str(error):
            raise
        meant = nearest(name, _USUAL_UNITS.split())
        remedy = f'write "{meant}"' if meant else 'use symbols such as "kg*m/s^2", or leave it out'
        raise AuthorError(f"{str(error).rstrip('.')}; {remedy}") from error
