"""Checks what an author declares, at the line that declares it, and adds it to the script."""

import keyword
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import sympy

from tvex.authoring.temperatures import settle_temperature
from tvex.authoring.trial import Trial
from tvex.errors import AuthorError
from tvex.graph.blame import caller
from tvex.graph.complex_steps import is_complex_step, takes_complex
from tvex.graph.formulas import Applied
from tvex.graph.named_statistics import NamedStatistics
from tvex.graph.placeholders import placeholders
from tvex.graph.quantities import Answer, Derived, Heads, Quantity
from tvex.graph.remedies import nearest
from tvex.graph.returned import Returned, as_items, as_matrices, is_linear, needs_matrices
from tvex.graph.rules import RESERVED, ExprRule, FunctionRule, Rule, inputs_of
from tvex.graph.script import Item, Question, Script
from tvex.graph.symbolic import Named, SymbolicRule, expressions_in, stand_ins, variables_in
from tvex.kinds.base import Kind
from tvex.kinds.formula import Formula
from tvex.kinds.relation import Relation
from tvex.numeric.evaluate import check_supported
from tvex.numeric.exact import UNEVALUATED
from tvex.numeric.functions import Expr
from tvex.numeric.mathematics import value_tex
from tvex.numeric.units import unit
from tvex.text import LANGUAGES, Text
from tvex.variants.drawing import is_authors_own, not_defined, takes_numbers

_SYMBOLIC = (
    Named,
    sympy.MatrixExpr,
    sympy.MatrixBase,
    sympy.Set,
    sympy.Tuple,
    sympy.Piecewise,
    sympy.Lambda,
    *UNEVALUATED,
)
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")


class Builder:
    def __init__(self, script: Script) -> None:
        self.script = script
        self.graph = script.graph
        self._statistics = NamedStatistics(self.graph)
        self.question: Question | None = None
        self._trial = Trial(self.graph)

    def place(self, item: Item) -> None:
        """Appends `item` to the latest part, open or closed, or to the introduction before any."""
        questions = self.script.questions
        (questions[-1].items if questions else self.script.intro).append(item)

    def add(self, quantity: Quantity) -> Expr:
        name = quantity.name
        if not _NAME.fullmatch(name) or keyword.iskeyword(name) or name in RESERVED:
            raise AuthorError(
                f"{name!r} cannot be a name; use letters, digits and underscores"
                ", and no word of Python's such as lambda"
            )
        if name in self.graph.quantities:
            raise AuthorError(f"{name} is defined already; choose another name")
        if isinstance(quantity, Answer) and self.question is None:
            raise AuthorError(
                f"the answer {name} must stand inside a part; indent it below `with ex.part(…):`"
            )
        unit(quantity.unit)
        if isinstance(quantity, Derived):
            quantity.rule = self._for_kind(quantity, quantity.rule)
        if isinstance(quantity, Derived):
            self._statistics.settle(quantity)
        settle_temperature(self.script, quantity)
        self.graph.add(quantity)
        if isinstance(quantity, Derived):
            _admit_complex(quantity, quantity.rule)
            quantity.either_sign |= is_complex_step(quantity)
            self.place(quantity)
            self._borrow_meanings(quantity)
        symbol = self._trial.symbol_for(quantity)
        quantity.has_variables = isinstance(symbol, Named)
        if isinstance(quantity, Derived):
            # The entries of a matrix have any sign, and so has what is computed from them.
            related = (self._trial.symbols[each] for each in (name, *quantity.rule.inputs))
            quantity.either_sign |= any(isinstance(each, sympy.MatrixExpr) for each in related)
        return symbol

    def symbol(self, name: str) -> Expr:
        """Returns what stands for a quantity in later steps."""
        return self._trial.symbols[name]

    def rule_for(self, step: Derived, how: Any) -> Rule:
        """Makes a rule of `how` for the unit and the kind of `step`."""
        return self._for_kind(step, self.rule(how, step.unit))

    def _for_kind(self, quantity: Derived, rule: Rule) -> Rule:
        """A formula's key stays exact if it has no variable, and a number's must have none."""
        kind = quantity.kind
        if isinstance(rule, ExprRule | SymbolicRule) and isinstance(kind, Formula | Relation):
            how = rule.expr if isinstance(rule, ExprRule) else rule.template
            # The kind's variables stay variables, even if a given has the same name.
            own = {name for name, _ in kind.variables}
            return SymbolicRule.of(how, self._units(), quantity.unit, own | self._variables(how))
        if isinstance(quantity, Answer) and isinstance(kind, Kind) and takes_numbers(kind):
            self._check_variables(rule)
        if isinstance(rule, FunctionRule) and isinstance(kind, Kind) and is_authors_own(kind):
            return replace(rule, keeps_types=True)
        return rule

    def _check_variables(self, rule: Rule) -> None:
        """Those of earlier quantities may drop out, as in the slope of a line."""
        if isinstance(rule, SymbolicRule):
            names = {symbol.name for symbol in variables_in(rule.template)}
            inherited = {symbol.name for symbol in variables_in(list(stand_ins(rule.template)))}
            if unknown := names - inherited - set(rule.inputs):
                raise AuthorError(not_defined(min(unknown)))

    def _units(self) -> dict[str, str]:
        return {name: quantity.unit for name, quantity in self.graph.quantities.items()}

    def _borrow_meanings(self, quantity: Derived) -> None:
        """A symbol that the formula book explains needs no legend of its own."""
        if isinstance(quantity.rule, ExprRule) and quantity.rule.applied:
            for name, meaning in quantity.rule.applied.meanings.items():
                if name == quantity.name or name in quantity.rule.inputs:
                    named = self.graph.quantities[name]
                    named.meaning = named.meaning or meaning

    def rule(self, how: Any, result_unit: str | None = None) -> Rule:
        """Makes a rule of an expression, a formula from the book, a function, or a fixed value.

        Without a `result_unit` it is a condition.
        """
        if isinstance(how, FunctionRule):
            return how
        if isinstance(how, Applied):
            return self._numeric(how.expr, result_unit or "", how)
        if not list(expressions_in(how)):
            return self.function(how if callable(how) else lambda: how)
        if self._is_item_by_item(how):
            return self._item_by_item(how, result_unit or "")
        how = as_matrices(how)
        if self._is_numeric(how):
            return self._numeric(how, result_unit or "")
        if names := self._awaited_by_solver(how):
            name = ", ".join(sorted(names))
            raise AuthorError(f"{name} has no value yet; solve in a function: `lambda {name}: …`")
        rule = SymbolicRule.of(how, self._units(), result_unit or "", self._variables(how))
        if result_unit is None:
            self._check_variables(rule)
        return rule

    def _awaited_by_solver(self, how: Any) -> set[str]:
        """The quantities without whose values `solveset` has given up."""
        unsolved = [s for expr in expressions_in(how) for s in expr.atoms(sympy.ConditionSet)]
        names = {stand_in.name for stand_in in stand_ins(how)} if unsolved else set()
        # Of a periodic equation with a parameter, SymPy loses solutions.
        periodic = [each for each in unsolved if each.has(sympy.ImageSet)]
        return names | ({s.name for s in variables_in(periodic)} & self.graph.quantities.keys())

    def _is_item_by_item(self, how: Any) -> bool:
        """Whether it treats matrices that functions returned as lists, and that matters."""
        if not isinstance(how, sympy.Basic) or not how.has(Returned) or needs_matrices(how):
            return False
        if not self._is_numeric(as_items(how)):
            return False
        if not isinstance(how, Returned) or not is_linear(matrix := as_matrices(how)):
            return True
        return any(self._trial.is_list(factor.name) for factor in variables_in(matrix))

    def _item_by_item(self, how: Expr, result_unit: str) -> Rule:
        rule = self._numeric(as_items(how), result_unit)
        if twofold := [each for each in how.atoms(Returned) if not is_linear(as_matrices(each))]:
            rule.doubt = (
                f"{min(map(str, twofold))} is worked out item by item, since a function returned "
                "the matrix; write A @ B or A.inv() for matrix algebra, and for items a "
                "function such as `lambda A, B: A.multiply_elementwise(B)`"
            )
        return rule

    def _numeric(self, expr: Expr, result_unit: str, applied: Applied | None = None) -> ExprRule:
        try:
            check_supported(expr)
        except NotImplementedError as error:
            raise AuthorError(f"{error}; compute it in a function: `lambda x: …`") from error
        self.known(inputs_of(expr))
        if expr.has(sympy.I):  # SymPy makes 1.0·I of Python's 1j.
            expr = expr.xreplace({sympy.Float(sign): sympy.Integer(sign) for sign in (1, -1)})
        return ExprRule(expr, self._units(), result_unit, applied)

    def _is_numeric(self, how: Any) -> bool:
        """Whether it needs nothing of SymPy: a number or a comparison, of quantities alone."""
        if not isinstance(how, sympy.Basic) or how.is_Matrix or how.has(*_SYMBOLIC):
            return False
        return self.graph.quantities.keys() - self._variables(how) >= set(inputs_of(how))

    def _variables(self, how: Any) -> set[str]:
        """The names that mean a variable here, though a quantity has them: y in y = 2x + 1."""
        names = {symbol.name for symbol in variables_in(how)}
        known = self._trial.symbols
        of_others = {
            symbol.name
            for symbol in variables_in([each for each in known.values() if isinstance(each, Named)])
        }
        return {name for name in names & of_others if isinstance(known.get(name), Named)}

    def function(self, function: Callable[..., Any], *reserved: str) -> FunctionRule:
        if not callable(function):
            raise AuthorError(
                f"a function is needed here, not {function!r}; put `lambda:` before it"
            )
        rule = FunctionRule.by_signature(function)
        self.known(name for name in rule.inputs if name not in reserved)
        return rule

    def known(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.graph.quantities:
                meant = nearest(name, self.graph.quantities)
                known = ", ".join(self.graph.quantities) or "none yet"
                raise AuthorError(
                    f"{name} is not defined above; "
                    + (f"write {meant}" if meant else "define it with ex.given or ex.step")
                    + f" (symbols and a function's parameters name quantities: {known}; "
                    + "a draw also takes rng)"
                )

    def derived(self, symbol: Expr) -> Derived:
        quantity = self.graph.quantities.get(getattr(symbol, "name", ""))
        if not isinstance(quantity, Derived):
            raise AuthorError(
                f"{symbol} is not a step or an answer of this exercise; "
                "pass what ex.step or ex.answer returned"
            )
        return quantity

    def alternative(self, symbol: Expr, how: Any) -> tuple[Derived, Rule]:
        """Returns a step and another rule for it, which may use the step's own, right result."""
        quantity = self.derived(symbol)
        rule = self.rule_for(quantity, how)
        rule = self._statistics.alternative(quantity, rule)
        _admit_complex(quantity, rule)
        order = list(self.graph.quantities)
        if later := [n for n in rule.inputs if order.index(n) > order.index(quantity.name)]:
            raise AuthorError(
                f"{later[0]} is defined after {quantity.name}, so it cannot use it; move it up"
            )
        return quantity, rule

    def heads(self, heads: Expr | Sequence[Text | str | float] | None) -> Heads:
        if isinstance(heads, sympy.Symbol | sympy.MatrixSymbol | Returned | Named):
            self.known([heads.name])
            return str(heads.name)
        return None if heads is None else tuple(map(_label, heads))

    def text(self, de: str, en: str, *, on_sheet: bool) -> tuple[Text, str]:
        """Checks a text's placeholders, and returns it with the line that declares it."""
        names = placeholders(de) | placeholders(en)
        self.known(sorted(names))
        if on_sheet and (asked := names & self.graph.answers.keys()):
            raise AuthorError(
                f"this text would print the answer {min(asked)} on the sheet; "
                "take it out, or use ex.explain, which prints in the solution only"
            )
        return Text(de, en), caller()


def _label(head: Any) -> Text | str:
    """A number or an expression is printed as mathematics."""
    if isinstance(head, Text | str):
        return head
    return Text(
        *(f"${value_tex(head, lang, decimals=isinstance(head, float))}$" for lang in LANGUAGES)
    )


def _admit_complex(quantity: Derived, rule: Rule) -> None:
    """In a step whose kind takes complex numbers, a negative number has a root."""
    if isinstance(rule, ExprRule):
        rule.imaginary = takes_complex(quantity)
