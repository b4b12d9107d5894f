"""A table over consecutive whole numbers, in which each cell follows from the one before.

The recurrence is read off the key: each cell is a·(the one before) + b, as in a Markov chain, or
the table is a product with a factorial, so that each cell is a multiple of the one before.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import sympy

from tvex.graph.quantities import Answer
from tvex.graph.rules import ExprRule, FunctionRule
from tvex.graph.solving import Route
from tvex.graph.values import Values, flat, is_numeric
from tvex.kinds.verdicts import Judgement
from tvex.marking.key import Key
from tvex.numeric.precision import is_number, real

Next = Callable[[int, Any], Any]  # the cell at a place, from the one before

_CELLS_TO_PROVE = 5  # any three fit some a and b
_NOISE = 1e-9


def continued(key: Key, name: str, judged: Judgement) -> Key | None:
    """Returns a key in which each cell of `name` goes on from the own cell before it, if any."""
    answer, results = key.script.graph.answers[name], key.results[name]
    values = {**key.results, **key.own}
    if not is_numeric(results) or not _is_over_steps(answer, values):
        return None
    rows, typed = _rows(results), _rows(judged.value)
    if list(map(len, rows)) != list(map(len, typed)):
        return None
    longer = _rows(_longer(answer, values) or results)
    went_on = [
        _went_on(row, own, _affine(longer_row) or _by_ratio(answer, row))
        for row, own, longer_row in zip(rows, typed, longer, strict=False)
    ]
    if went_on == rows or len(went_on) != len(rows):
        return None
    cells = went_on if isinstance(results[0], list) else went_on[0]
    return key.going_on_from(key.own, Route({name: FunctionRule(lambda: cells, ())}), name)


def _is_over_steps(answer: Answer, values: Values) -> bool:
    if not isinstance(answer.over, str):
        return not any(isinstance(values[name], list) for name in answer.rule.inputs)
    heads = values[answer.over]
    return all(type(head) is int for head in heads) and all(b - a == 1 for a, b in pairwise(heads))


def _rows(table: Any) -> list[list[Any]]:
    return list(table) if isinstance(table[0], list) else [table]


def _longer(answer: Answer, values: Values) -> Any:
    """A short table with enough further cells to prove a recurrence, if its rule gives them."""
    if not isinstance(answer.over, str) or answer.over not in answer.rule.inputs:
        return None
    heads = values[answer.over]
    if len(heads) >= _CELLS_TO_PROVE:
        return None
    try:
        table = answer.rule({**values, answer.over: [heads[0] + n for n in range(_CELLS_TO_PROVE)]})
    except Exception:  # An author's function owes no result for other heads.
        return None
    return table if isinstance(table, list) and is_numeric(table) else None


def _affine(row: Sequence[Any]) -> Next | None:
    cells = [real(cell) for cell in row]
    if len(cells) < _CELLS_TO_PROVE - 1 or cells[0] == cells[1]:
        return None
    factor = (cells[2] - cells[1]) / (cells[1] - cells[0])
    offset = cells[1] - factor * cells[0]
    noise = _NOISE * max(map(abs, cells))
    if abs(factor) < _NOISE or any(
        abs(factor * a + offset - b) > noise for a, b in pairwise(cells)
    ):
        return None
    return lambda place, before: factor * before + offset


def _by_ratio(answer: Answer, row: Sequence[Any]) -> Next | None:
    expr = answer.rule.expr if isinstance(answer.rule, ExprRule) else None
    if expr is None or not (expr.is_Mul and expr.has(sympy.factorial, sympy.binomial) and all(row)):
        return None
    return lambda place, before: before * real(row[place]) / row[place - 1]


def _went_on(row: list[Any], typed: Sequence[Any], following: Next | None) -> list[Any]:
    if following is None:
        return row
    cells = [row[0]]
    for place, (before, own) in enumerate(pairwise(flat(list(typed))), 1):
        if not is_number(before):
            cells.append(following(place, cells[-1]))
        else:  # Going on from nothing, or repeating a value, takes no work.
            cells.append(row[place] if before in (0, own) else following(place, real(before)))
    return cells
