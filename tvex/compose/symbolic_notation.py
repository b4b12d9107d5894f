"""How a variant's expressions, matrices, sets and exact numbers stand on the page."""

import re
from functools import cached_property
from typing import Any

import sympy

from tvex.document.model import Tex
from tvex.graph.script import Question, Say, Tabulate
from tvex.graph.symbolic import SymbolicRule, expressions_in
from tvex.graph.values import Rows, flat
from tvex.kinds.interval import Interval
from tvex.marking.key import Key
from tvex.numeric.exact import UNEVALUATED, Exact
from tvex.numeric.latex import IMAGINARY, Term, with_unit
from tvex.numeric.mathematics import MathPrinter
from tvex.numeric.precision import mp
from tvex.text import Lang

# Beyond these, a decimal says more than the exact form.
_LARGEST_PART = 10_000
_MOST_OPERATIONS = 12
_VALUE, _COMMAND = re.compile(r"\\val\{\w+\}"), re.compile(r"\\[a-zA-Z]+")
_NO_BRACES = str.maketrans("", "", "{}")


def is_symbolic(value: Any) -> bool:
    """Returns whether `value` is or holds a SymPy object other than a number of the engine."""
    return next(expressions_in(value), None) is not None


def is_statement(value: Any) -> bool:
    """Returns whether `value` is a relation or a list of them, which no "=" may lead."""
    if isinstance(value, dict):
        return is_symbolic(value)
    if isinstance(value, list | tuple | set | frozenset):
        return bool(value) and all(map(is_statement, value))
    return isinstance(value, sympy.logic.boolalg.Boolean) and not isinstance(value, sympy.Symbol)


def _occurs(symbol: Tex, math: Tex) -> bool:
    math = _VALUE.sub(" ", math)
    math = math if "\\" in symbol else _COMMAND.sub(" ", math)
    return symbol.translate(_NO_BRACES) in math.translate(_NO_BRACES)


class SymbolicNotation:
    def __init__(self, key: Key, symbols: dict[str, str], lang: Lang) -> None:
        self._key, self._symbols, self._lang = key, symbols, lang
        self._graph = key.script.graph
        self._imaginary = {IMAGINARY: symbols[IMAGINARY]} if IMAGINARY in symbols else {}

    def term(self, name: str, value: Any) -> Term:
        """Returns the value of `name`, or an item of it, without the unit."""
        return MathPrinter(self._imaginary, self._lang, (), self._has_decimals(name)).term(value)

    def exact_form(self, name: str, number: Any) -> Term | None:
        """Returns a number from SymPy as the fraction or root that it is, if that is short."""
        if not isinstance(number, Exact) or self._graph.quantities[name].percent:
            return None
        if isinstance(self._key.step_kinds.get(name), Interval):
            return None
        expr = number.expr
        if expr.has(*UNEVALUATED) or name not in self._key.step_kinds:
            return None if expr.is_Integer else self.term(name, expr)
        parts = (part for ratio in expr.atoms(sympy.Rational) for part in (abs(ratio.p), ratio.q))
        is_short = max(parts, default=0) < _LARGEST_PART and expr.count_ops() <= _MOST_OPERATIONS
        is_measured = self._has_decimals(name) and not isinstance(self._key.values[name], Rows)
        is_decimal = expr.is_Integer or (expr.is_Rational and is_measured)
        return self.term(name, expr) if is_short and not is_decimal else None

    def with_unit(self, name: str, term: Term) -> Term:
        return with_unit(term, self._graph.quantities[name].unit, self._lang)

    def template(self, rule: SymbolicRule) -> Tex:
        """Returns what the author wrote, in the exercise's symbols."""
        symbols = {name: self._symbols[name] for name in rule.inputs} | self._imaginary
        if not all(symbols.values()) or not self._unnamed.isdisjoint(rule.inputs):
            return ""
        return MathPrinter(symbols, self._lang, rule.inputs, False).term(rule.template).tex

    @cached_property
    def _unnamed(self) -> set[str]:
        """The givens whose letters the sheet does not use, so that a student cannot know them."""
        script = self._key.script
        items = [*script.intro, *(item for part in script.questions for item in part.items)]
        texts = [
            each.text for each in (*script.questions, *items) if isinstance(each, Question | Say)
        ]
        written = " ".join(math for text in texts for math in text[self._lang].split("$")[1::2])
        tabulated = {name for item in items if isinstance(item, Tabulate) for name in item.names}
        return {
            given.name
            for given in self._graph.givens
            if not (given.listed or given.meaning or given.name in tabulated)
            and not _occurs(self._symbols[given.name], written)
        }

    def _has_decimals(self, name: str) -> bool:
        """Where the givens are decimals, 0.5 is not turned into a fraction."""
        return not self._decimal_givens.isdisjoint({name, *self._graph.ancestors[name]})

    @cached_property
    def _decimal_givens(self) -> set[str]:
        values = self._key.values
        return {
            given.name
            for given in self._graph.givens
            if any(type(item) is mp.mpf for item in flat(values[given.name]))
        }
