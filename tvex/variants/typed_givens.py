"""Givens typed on the command line, such as `Y=65%` or `t0=3 Monate`."""

import json
from collections.abc import Iterable
from typing import Any

import sympy

from tvex.errors import InputError
from tvex.graph.stored import is_stored_sympy
from tvex.graph.values import (
    Rows,
    flat,
    from_given,
    is_numeric,
    to_plain,
    to_python,
    whole_if_exact,
)
from tvex.kinds.base import Target
from tvex.kinds.complex_number import Complex
from tvex.kinds.number import Number
from tvex.numeric.exact import Exact, to_sympy
from tvex.numeric.precision import is_complex, is_number, real
from tvex.text import Lang
from tvex.variants.variant import Variant


def read_givens(example: Variant, settings: Iterable[str], lang: Lang) -> dict[str, Any]:
    """Reads settings such as `Y=65%` as givens. `example` tells their names, units and shapes."""
    givens, examples = {}, example.given
    for setting in settings:
        name, equals, text = (piece.strip() for piece in setting.partition("="))
        if not equals or name not in examples:
            raise InputError(
                f"--set {setting}: write NAME=VALUE; the names of exercise {example.script.id} "
                f"are {', '.join(examples)}"
            )
        unit = example.script.graph.quantities[name].unit
        try:
            givens[name] = _read(text, examples[name], unit, lang)
        except ValueError as error:
            like = f"{json.dumps(to_plain(from_given(examples[name])), default=str)} {unit}".strip()
            raise InputError(f"--set {setting}: cannot read this; {name} is like {like}") from error
    return givens


def _read_like_sympy(text: str, example: Any, unit: str, lang: Lang) -> Any:
    """A matrix is typed as its rows, [[1, 2], [3, 4]]. An expression cannot be typed."""
    if (
        isinstance(example, Rows)
        and isinstance(rows := json.loads(text), list)
        and is_numeric(rows)
    ):
        return sympy.Matrix(rows)
    if is_number(example):
        return to_sympy(_read(text, float(example), unit, lang))
    if is_complex(example) and (value := Complex().judge(text, Target(1, unit=unit), lang).value):
        return to_sympy(value) if isinstance(example, Exact) else complex(value)
    raise ValueError(text)


def _read(text: str, example: Any, unit: str, lang: Lang) -> Any:
    if is_stored_sympy(example):
        return _read_like_sympy(text, from_given(example), unit, lang)
    if isinstance(example, list):
        if text.startswith("[") and ";" not in text:
            return json.loads(text)
        pieces = text.strip("[]").split(";")
        return [_read(piece.strip(), next(flat(example)), unit, lang) for piece in pieces]
    if not is_numeric(example):
        return text if isinstance(example, str) else json.loads(text)
    value = Number().judge(text, Target(real(example), unit=unit), lang).value
    if value is None:
        raise ValueError(text)
    return to_python(whole_if_exact(value))
