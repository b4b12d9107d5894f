"""What a worked solution shows of a sample: its sums, with the first terms and the last."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import Any

import sympy

from tvex.compose.notation import Notation
from tvex.document.model import Block, Equation, Paragraph, Tex
from tvex.graph.quantities import Derived, Graph
from tvex.graph.rules import ExprRule, inputs_of, to_base
from tvex.graph.values import flat
from tvex.numeric.distribution_functions import DistributionFunction
from tvex.numeric.evaluate import evaluate
from tvex.numeric.functions import Amount, Expr
from tvex.numeric.latex import Binding, Term, number_term, to_tex, with_numbers
from tvex.numeric.precision import real
from tvex.numeric.printing import Printed, rounded
from tvex.numeric.statistics import Count, Quantile, SampleSum, Statistic
from tvex.numeric.symbols import indexed
from tvex.numeric.units import unit
from tvex.text import Text

LONGEST_LIST = 60  # that a solution prints in full
_ALL_TERMS = 6
_DIGITS = 6  # at least; a sum is no result, and should not limit the digits of one
_SORTED = Text("Der Größe nach geordnet, {}:", "In rising order, {}:")


class SampleWork:
    """Remembers which statistics the exercise has worked out, to print each once."""

    def __init__(self, notation: Notation) -> None:
        self._notation, self._rounding, self._lang = notation, notation.rounding, notation.lang
        self._shown: set[Expr] = set()
        self._values: dict[Expr, Any] = {}

    @cached_property
    def symbols(self) -> dict[str, Tex]:
        """Returns the exercise's symbols. Where n would be unclear, each sample has its own."""
        notation = self._notation
        samples = _samples_of(notation.key.script.graph)
        sizes = [self._base_value(Count(sample)) for sample in samples]
        sizes += [notation.key.values[n] for n, tex in notation.symbols.items() if tex == "n"]
        if not samples or all(size == sizes[0] for size in sizes):
            return notation.symbols
        own = {str(Count(s)): indexed("n", notation.symbols[self._lists(s)[0]]) for s in samples}
        return notation.symbols | own

    def before(self, step: Derived, expr: Expr) -> Iterator[Block]:
        """Yields a line for each statistic in the formula of `step` that is no step itself."""
        for call in _statistics_in(expr):
            if call in self._shown or call.func is Count:
                continue
            self._shown.add(call)
            yield from self.before(step, _formula(call))
            if isinstance(call, Quantile):
                yield from self._sorted(call.args[0])
            if call != expr:
                printed = self._printed(step, call)
                links = [*self.links(step, call), _link(self._term(call, printed), printed.exact)]
                yield Equation(self._tex(call), list(dict.fromkeys(links)), origin=step.origin)
        for call, printed in self._quantiles(step, expr).items():
            entry = _link(Term(printed.tex(self._lang)), exact=False)
            named = self._put_in(call, self._subscripts(call)).tex
            links = [f"= {named}"] * (named != self._tex(call))
            yield Equation(self._tex(call), [*links, entry], origin=step.origin)

    def links(self, step: Derived, call: Expr) -> list[Tex]:
        """Returns the links that lead from a statistic's symbol to its value."""
        if isinstance(call, Quantile):
            return self._of_quantile(call)
        if isinstance(call, SampleSum):
            return self._of_sum(step, call)
        if not call.formulas:
            return []
        formula = _formula(call)
        terms = self._given_terms(formula, 0) | self.terms(step, formula)
        exact = all(self._printed(step, inner).exact for inner in _statistics_in(formula))
        return [f"= {self._tex(formula)}", _link(self._put_in(formula, terms), exact)]

    def terms(self, step: Derived, expr: Expr, *, kelvin: bool = False) -> dict[str, Term]:
        """Returns what stands for the statistics, and under a quantile, once numbers are put in."""
        terms = {}
        for call in _statistics_in(expr):
            if kelvin and self._scale(call):
                terms[str(call)] = number_term(rounded(self._base_value(call), 9), "K", self._lang)
            else:
                terms[str(call)] = self._term(call, self._printed(step, call))
        for call in _distribution_functions_in(expr):
            terms |= self._subscripts(call)
        for call, printed in self._quantiles(step, expr).items():
            terms[str(call)] = number_term(printed, "", self._lang)
        return terms

    def is_exact(self, step: Derived, expr: Expr) -> bool:
        exact = all(self._printed(step, call).exact for call in _statistics_in(expr))
        return exact and not self._quantiles(step, expr)

    def _subscripts(self, call: Expr) -> dict[str, Term]:
        values = {name: self._base_value(each) for name, each in call.subscripts.items()}
        return {
            name: number_term(rounded(value, _DIGITS), "", self._lang)
            for name, value in values.items()
            if not isinstance(value, list)
        }

    def _quantiles(self, step: Derived, expr: Expr) -> dict[Expr, Printed]:
        """Those of distributions that a formula goes on with."""
        calls = (c for c in _distribution_functions_in(expr) if c.is_quantile and c != expr)
        values = {call: self._base_value(call) for call in calls}
        return {
            call: rounded(value, self._digits(step) + 2)
            for call, value in values.items()
            if not isinstance(value, list)
        }

    def _digits(self, step: Derived) -> int:
        return len(next(flat(self._rounding.printed[step.name])).numeral.as_tuple().digits)

    def _of_sum(self, step: Derived, call: Expr) -> list[Tex]:
        if any(not s.is_Symbol and self._has_scale(s) for s in call.samples):
            return []  # Its numbers in °C might not give the sum.
        size, centres = int(self._base_value(Count(call.args[0]))), self.terms(step, call.summand)
        places = range(size) if size <= _ALL_TERMS else (0, 1, size - 1)
        terms = [
            self._put_in(call.summand, self._given_terms(call.summand, place) | centres).tex
            for place in places
        ]
        terms = [f"({term})" if term.startswith("-") else term for term in terms]
        if size > _ALL_TERMS:
            terms.insert(2, r"\dots")
        exact = all(map(self._rounding.is_exact, inputs_of(call)))
        return [_link(Term(" + ".join(terms)), exact and self.is_exact(step, call.summand))]

    def _of_quantile(self, call: Expr) -> list[Tex]:
        sample, lang = call.args[0], self._lang
        rising = self._rising(sample)
        weights = call.weights(len(rising), self._base_value(call.args[1]))
        name = self._tex(sample) if sample.is_Symbol else f"({self._tex(sample)})"
        symbols = [indexed(name, f"({rank})") for rank in weights]
        numbers = [rising[rank - 1].within(Binding.PRODUCT) for rank in weights]
        if len(weights) == 1:
            return [f"= {symbols[0]}"]
        if set(weights.values()) == {0.5}:
            return [rf"= \frac{{{a} + {b}}}{{2}}" for a, b in (symbols, numbers)]
        v, w = (rounded(real(weight), _DIGITS).tex(lang) for weight in weights.values())
        return [rf"= {v} \cdot {a} + {w} \cdot {b}" for a, b in (symbols, numbers)]

    def _sorted(self, sample: Expr) -> Iterator[Block]:
        rising = self._rising(sample, with_unit=False)
        if sample not in self._shown and len(rising) <= LONGEST_LIST:
            self._shown.add(sample)
            in_unit = (name := self._unit_name(sample)) and f" in ${unit(name).tex(self._lang)}$"
            lead = _SORTED[self._lang].format(f"${self._tex(sample)}${in_unit}")
            listed = self._notation.separator.join(f"${term.tex}$" for term in rising)
            yield Paragraph(f"{lead} {listed}")

    def _rising(self, sample: Expr, *, with_unit: bool = True) -> list[Term]:
        name = self._unit_name(sample)
        numbers = sorted(map(unit(name).from_base, self._base_value(sample)), key=float)
        return [number_term(rounded(n, 12), name * with_unit, self._lang) for n in numbers]

    def _tex(self, expr: Expr) -> Tex:
        return to_tex(expr, self.symbols, self._lang, self._lists(expr))

    def _lists(self, expr: Expr) -> list[str]:
        return [n for n in inputs_of(expr) if isinstance(self._notation.key.values[n], list)]

    def _put_in(self, expr: Expr, terms: dict[str, Term]) -> Term:
        return Term(with_numbers(expr, terms, self._lang))

    def _given_terms(self, expr: Expr, place: int) -> dict[str, Term]:
        """The quantities in `expr`, each list by its item at `place`."""
        terms = {}
        for name in filter(inputs_of(expr).__contains__, self._notation.quantities):
            printed = self._rounding.printed[name]
            item = printed[place] if isinstance(printed, list) else printed
            terms[name] = number_term(item, self._unit_name(sympy.Symbol(name)), self._lang)
        return terms

    def _base_value(self, expr: Expr) -> Any:
        """From the printed numbers, as a reader would calculate it."""
        if expr not in self._values:
            if expr.is_Symbol and not isinstance(expr, Amount):
                own = self._notation.quantities[expr.name].unit
                self._values[expr] = to_base(self._rounding.value(expr.name), own)
            else:
                inputs = {name: self._base_value(sympy.Symbol(name)) for name in inputs_of(expr)}
                self._values[expr] = evaluate(expr, inputs)
        return self._values[expr]

    def _printed(self, step: Derived, call: Expr) -> Printed:
        value, own = self._base_value(call), unit(self._unit_name(call))
        if zero := self._scale(call):
            value -= real(zero) * (1 if call.is_location else len(self._base_value(call.args[0])))
        digits = max(_DIGITS, self._digits(step) + 2)
        whole = rounded(value / own.factor, digits + (4 if call.func is SampleSum else 1))
        return whole if whole.exact else rounded(value / own.factor, digits)

    def _term(self, call: Expr, printed: Printed) -> Term:
        return number_term(printed, self._unit_name(call), self._lang)

    def _scale(self, call: Expr) -> Any:
        """The zero of the scale, for a sum or a mean of temperatures in °C or °F."""
        return (
            unit(self._unit_name(call.args[0])).zero
            if call.is_location or call.func is SampleSum
            else 0
        )

    def _has_scale(self, expr: Expr) -> bool:
        return any(unit(self._unit_name(symbol)).zero for symbol in expr.free_symbols)

    def _unit_name(self, expr: Expr) -> str:
        """The unit in which a reader gets `expr` from the page's numbers."""
        if expr.is_Symbol:
            name = (expr if isinstance(expr, Amount) else self._notation.quantities[expr.name]).unit
            return "" if unit(name).is_count else name
        if isinstance(expr, Statistic):
            factors = list(zip(expr.samples, expr.powers, strict=True))
        elif expr.is_Add or isinstance(expr, sympy.Abs):
            factors = [(term, 1) for term in expr.args if self._unit_name(term)][:1]
        elif expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
            factors = [(f, 1) for f in expr.args] if expr.is_Mul else [(expr.base, int(expr.exp))]
        else:
            factors = []
        words: Counter[str] = Counter()
        for factor, power in factors:
            own = unit(self._unit_name(factor))
            is_kelvin = own.zero and not isinstance(expr, Statistic)
            for word, exponent in (("K", 1),) if is_kelvin else own.words:
                words[word] += exponent * power
        return "*".join(f"{word}^{exponent}" for word, exponent in words.items() if exponent)


@lru_cache(maxsize=256)
def _samples_of(graph: Graph) -> list[Expr]:
    exprs = (step.rule.expr for step in graph.derived if isinstance(step.rule, ExprRule))
    found = {sample for expr in exprs for call in expr.atoms(Statistic) for sample in call.samples}
    return sorted(found, key=str)


@lru_cache(maxsize=4096)
def _distribution_functions_in(expr: Expr) -> list[Expr]:
    return sorted(expr.atoms(DistributionFunction), key=str)


@lru_cache(maxsize=4096)
def _statistics_in(expr: Expr) -> list[Expr]:
    """The outermost ones, the count first and else in a fixed order."""
    if isinstance(expr, Statistic):
        return [expr]
    found = {call for argument in expr.args for call in _statistics_in(argument)}
    return sorted(found, key=lambda call: (call.func is not Count, not call.is_location, str(call)))


def _formula(call: Expr) -> Expr:
    """What a statistic is worked out from."""
    if isinstance(call, SampleSum):
        return call.summand
    return call.formulas[0](*call.args) if call.formulas else call.args[0]


def _link(term: Term, exact: bool) -> Tex:
    return f"= {term.tex}" if exact else rf"\approx {term.tex}"
