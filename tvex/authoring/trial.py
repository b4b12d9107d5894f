"""Finds out whether a quantity is a matrix or has variables, so that its symbol can say so.

To SymPy a plain symbol is a constant: its derivative is 0, and its products commute.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from types import FunctionType, ModuleType
from typing import Any

import sympy

from tvex.graph.quantities import Answer, Derived, Given, Graph, Quantity
from tvex.graph.randomness import Rng
from tvex.graph.returned import Returned, is_linear
from tvex.graph.rules import ExprRule
from tvex.graph.singular import names_in
from tvex.graph.symbolic import SymbolicRule, named, variables_in
from tvex.graph.values import Rows, from_given
from tvex.kinds.formula import Formula
from tvex.numeric.functions import Expr
from tvex.variants.drawing import draw

_ENGINE = re.compile(r"tvex\.(?!exercises)|(numpy|scipy|mpmath)\b")
_ATTEMPTS = 200
# A drawn coefficient of zero may hide a variable in one of them.
_SAMPLES = 3
_LONGEST_SEARCHED = 50


class Trial:
    """Solves as much of a graph as it is asked for, with givens that are drawn for the purpose."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._draws: list[dict[str, Any]] = [{} for _ in range(_ATTEMPTS)]
        self._from_sympy: set[str] = set()
        self.symbols: dict[str, Expr] = {}

    def symbol_for(self, quantity: Quantity) -> Expr:
        """Returns what stands for `quantity`, which has just joined the graph, in later steps."""
        name, symbol = quantity.name, sympy.Symbol(quantity.name)
        if self._may_use_sympy(quantity):
            self._from_sympy.add(name)
            samples = self._samples(name)
            matrix = next((sample for sample in samples if isinstance(sample, Rows)), None)
            if variables := variables_in(samples):
                ordered = tuple(sorted(variables, key=sympy.default_sort_key))
                symbol = named(name, ordered, is_matrix=matrix is not None)
            elif matrix:
                symbol = sympy.MatrixSymbol(name, len(matrix), len(matrix[0]))
                if self._is_returned(quantity):
                    symbol = Returned(sympy.Symbol(name), symbol)
        self.symbols[name] = symbol
        return symbol

    def is_list(self, name: str) -> bool:
        """Returns whether the quantity is a list or a matrix."""
        return any(isinstance(sample, list) for sample in self._samples(name))

    def _is_returned(self, matrix: Quantity) -> bool:
        """Whether it is a step that a function made of numbers, or a sum of multiples of such."""
        if not isinstance(matrix, Derived) or isinstance(matrix, Answer):
            return False
        if isinstance(matrix.rule, SymbolicRule) and not is_linear(matrix.rule.template):
            return False
        earlier = (self.symbols.get(name) for name in self._graph.ancestors[matrix.name])
        return not any(isinstance(each, sympy.MatrixSymbol) for each in earlier)

    def _may_use_sympy(self, quantity: Quantity) -> bool:
        """Most exercises do not, and are spared the trial whenever they are loaded."""
        assert isinstance(quantity, Given | Derived)
        rule = quantity.draw if isinstance(quantity, Given) else quantity.rule
        if isinstance(rule, ExprRule):
            return False
        if isinstance(rule, SymbolicRule) or self._from_sympy.intersection(rule.inputs):
            return True
        asks_formula = isinstance(getattr(quantity, "kind", None), Formula)
        return asks_formula or _reaches_sympy(rule.function, set())

    def _samples(self, name: str) -> list[Any]:
        found = []
        for attempt in range(_ATTEMPTS):
            with suppress(Exception):  # Drawing a variant reports it.
                rules = (requirement.rule for requirement in self._graph.requirements)
                if all(rule(self._values(rule.inputs, attempt)) for rule in rules):
                    found.append(self._values((name,), attempt)[name])
            if len(found) == _SAMPLES:
                break
        return found

    def _values(self, names: tuple[str, ...], attempt: int) -> dict[str, Any]:
        values = self._draws[attempt]
        for name in names:
            quantity = self._graph.quantities[name]
            if isinstance(quantity, Derived) and name not in values:
                values[name] = quantity.rule(self._values(quantity.rule.inputs, attempt))
            elif isinstance(quantity, Given) and name not in values:
                earlier = tuple(each for each in quantity.draw.inputs if each != "rng")
                rng = Rng(attempt, "trial", name)
                values[name] = from_given(draw(quantity, self._values(earlier, attempt), rng))
        return values


def _reaches_sympy(thing: Any, seen: set[int]) -> bool:
    if id(thing) in seen:
        return False
    seen.add(id(thing))
    if isinstance(thing, sympy.Basic | sympy.MatrixBase):
        return True
    home = thing.__name__ if isinstance(thing, ModuleType) else getattr(thing, "__module__", "")
    if isinstance(home, str) and home.partition(".")[0] == "sympy":
        return True
    return any(_reaches_sympy(part, seen) for part in _parts(thing))


def _parts(thing: Any) -> Iterator[Any]:
    """What a function may use, or a container holds."""
    if isinstance(thing, list | tuple | dict):
        yield from list(thing.values() if isinstance(thing, dict) else thing)[:_LONGEST_SEARCHED]
    elif isinstance(thing, partial):
        yield from (thing.func, *thing.args, *thing.keywords.values())
    elif isinstance(thing, FunctionType):
        for cell in thing.__closure__ or ():
            with suppress(ValueError):  # It is not set yet.
                yield cell.cell_contents
        yield from thing.__defaults__ or ()
        if not _ENGINE.match(thing.__module__ or ""):
            yield from _globals(thing)


def _globals(function: FunctionType) -> Iterator[Any]:
    names = names_in(function.__code__)
    for name in names:
        found = sympy if name == "sympy" else function.__globals__.get(name)
        yield found
        if isinstance(found, ModuleType):
            yield from (vars(found).get(member) for member in names)
