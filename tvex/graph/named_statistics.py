"""Writes the statistics in an expression by the steps that an exercise already has.

`variance(x)` after a step `mean(x)` is computed from that step. So the worked solution goes on
from it, and the variance follows through from a student's own mean.
"""

import math
from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import takewhile

import sympy

from tvex.graph.quantities import Answer, Derived, Graph
from tvex.graph.rules import ExprRule, Rule, inputs_of
from tvex.graph.values import Values
from tvex.numeric.functions import Expr, amount, total
from tvex.numeric.long_lists import once_a_list
from tvex.numeric.precision import Real
from tvex.numeric.statistics import Count, Intercept, Products, SampleSum, Squares, Statistic
from tvex.numeric.units import unit

_Steps = Mapping[Expr, Expr]  # the symbol of each step, by what it computes


class NamedStatistics:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._calls: dict[Expr, Expr] = {}  # by the formula that each was written as

    def settle(self, step: Derived) -> None:
        """Rewrites the rule of `step`, which is about to join the graph.

        The other usual formulas for it become detours, if they use earlier answers.
        """
        if not (isinstance(step.rule, ExprRule) and (call := step.rule.expr).has(Statistic)):
            return
        formula, *others = formulas = self._written(call, "")
        self._calls[formula] = call
        # Covariance, correlation, slope and intercept are negative as easily as positive.
        step.either_sign |= isinstance(call, Statistic) and len(call.samples) == 2
        step.rule = self._rule(step, formula, step.rule)
        for other in dict.fromkeys([*others, *map(self._by_raw_sums, formulas)]):
            if other != formula and self._graph.answers.keys() & inputs_of(other):
                step.detours.append(self._rule(step, other, step.rule))

    def alternative(self, step: Derived, rule: Rule) -> Rule:
        """Returns another `rule` for `step`, written by the steps before it."""
        if not (isinstance(rule, ExprRule) and rule.expr.has(Statistic)):
            return rule
        return self._rule(step, self._written(rule.expr, step.name)[0], rule)

    def _rule(self, step: Derived, expr: Expr, like: ExprRule) -> ExprRule:
        units = {name: quantity.unit for name, quantity in self._graph.quantities.items()}
        return ExprRule(expr, units, step.unit, like.applied)

    def _written(self, expr: Expr, before: str) -> list[Expr]:
        """A lone statistic gives its formulas."""
        steps = self._steps(before)
        if isinstance(expr, Statistic) and expr not in steps:
            return self._formulas(expr, steps)
        return [self._with_steps(expr, steps)]

    def _steps(self, before: str) -> _Steps:
        steps = {}
        for step in takewhile(lambda step: step.name != before, self._graph.derived):
            if isinstance(step.rule, ExprRule) and (step.tex or step.name in self._graph.answers):
                formula = step.rule.expr
                steps[formula] = steps[self._calls.get(formula, formula)] = sympy.Symbol(step.name)
                if formula.has(total):  # total(x) / count(x) is a mean too.
                    steps[formula.replace(total, SampleSum)] = steps[formula]
        return steps

    def _with_steps(self, expr: Expr, steps: _Steps) -> Expr:
        return expr.xreplace({call: self._in_place(call, steps) for call in expr.atoms(Statistic)})

    def _in_place(self, call: Expr, steps: _Steps) -> Expr:
        """A statistic keeps its own symbol, unless its formula has a step to go on from."""
        if call in steps:
            return steps[call]
        formula = self._formulas(call, steps)[0]
        if formula in steps:
            return steps[formula]
        sizes = {steps.get(Count(sample)) for sample in call.samples if call.formulas}
        uses_steps = formula.free_symbols - call.free_symbols - sizes
        return formula if uses_steps or call.func is Intercept else call

    def _formulas(self, call: Expr, steps: _Steps) -> list[Expr]:
        """Those that are made of steps alone, and then the definition."""
        arguments = [self._with_steps(argument, steps) for argument in call.args]
        if not call.formulas:
            return [call.func(*arguments)]
        if call.func is Intercept:
            arguments.append(self._zero(arguments[0]))
        definition, *others = (formula(*arguments) for formula in call.formulas)
        ready = [formula for formula in others if formula.atoms(Statistic) <= steps.keys()]
        # The root of a variance that is no step shows the variance's formula.
        if definition.is_Pow and definition.base not in steps:
            definition = self._formulas(definition.base, steps)[0] ** definition.exp
        return [self._with_steps(formula, steps) for formula in (*ready, definition)]

    def _by_raw_sums(self, formula: Expr) -> Expr:
        """Σx² - n·x̄² equals Σ(x - x̄)², but only with the right mean."""
        shifted = {}
        for call in formula.atoms(Squares, Products):
            centres = call.args[len(call.samples) :]
            if any(centre.is_Symbol for centre in centres):
                zeros = [self._zero(sample) for sample in call.samples]
                triples = zip(centres, zeros, call.powers, strict=True)
                product = sympy.Mul(*((centre - zero) ** power for centre, zero, power in triples))
                shifted[call] = call.func(*call.samples, *zeros) - Count(call.args[0]) * product
        return formula.xreplace(shifted)

    def _zero(self, sample: Expr) -> Expr:
        """Expressions compute in kelvin, but a student's numbers count from 0 °C."""
        quantity = self._graph.quantities.get(sample.name) if sample.is_Symbol else None
        return _zero_of(quantity.unit) if quantity and unit(quantity.unit).zero else sympy.S.Zero


@cache
def _zero_of(scale: str) -> Expr:
    return amount(0, scale)


def further_digits(step: Derived, values: Values) -> int:
    """Returns how many digits beyond the usual a student keeps of an answer that is a mean.

    Nobody goes on with 513 g for weights from 510 g to 516 g. A student who does has typed
    that, and so follows through.
    """
    if not (isinstance(step, Answer) and (name := _averaged(step.rule))):
        return 0
    return _digits_above_the_spread(values[name])


@once_a_list
def _digits_above_the_spread(items: list[Real]) -> int:
    sample = list(map(float, items))
    size, spread = abs(math.fsum(sample) / len(sample)), max(sample) - min(sample)
    return math.floor(math.log10(size)) - math.floor(math.log10(spread)) if size > spread > 0 else 0


@lru_cache(maxsize=4096)
def _averaged(rule: Rule) -> str:
    """The name of the sample whose mean the rule is, if it is one."""
    if not (isinstance(rule, ExprRule) and (sums := rule.expr.atoms(SampleSum))):
        return ""
    sample, *others = sums.pop().args
    is_mean = sample.is_Symbol and not others and rule.expr.is_Mul and len(rule.expr.args) == 2
    return str(sample.name) if is_mean else ""
