"""A step of the worked solution: formula, rearrangement, numbers put in, result."""

from collections.abc import Iterator
from dataclasses import replace

from tvex.compose.kelvin import needs_kelvin, with_kelvin
from tvex.compose.layouts import layout
from tvex.compose.notation import Notation
from tvex.compose.sample_work import LONGEST_LIST, SampleWork
from tvex.compose.slots import Slot
from tvex.compose.symbolic_notation import is_symbolic
from tvex.compose.tables import corner_of, rows_of, tables
from tvex.document.model import Block, Equation, Paragraph, Tex
from tvex.graph.formulas import Applied, BookFormula
from tvex.graph.quantities import Answer, Derived
from tvex.graph.rules import ExprRule
from tvex.graph.symbolic import SymbolicRule
from tvex.graph.values import Rows, flat
from tvex.kinds.collective import items_of
from tvex.kinds.complex_number import Complex
from tvex.kinds.essay import Essay
from tvex.kinds.formula import Formula
from tvex.kinds.number_set import NumberSet
from tvex.kinds.table import Table as TableKind
from tvex.marking.digits import digits_needed
from tvex.numeric.complex_printing import polar_tex
from tvex.numeric.exact import Exact
from tvex.numeric.latex import IMAGINARY, Term, to_tex, with_numbers
from tvex.numeric.precision import is_complex, is_real_or_complex
from tvex.numeric.printing import DEFAULT_DIGITS
from tvex.numeric.statistics import Statistic
from tvex.numeric.units import unit
from tvex.text import Lang, Text
from tvex.variants.variant import Variant

_FORMULA = Text("{title}, Formel ({number}):", "{title}, formula ({number}):")
_AGAIN = Text("Wieder mit Formel ({number}):", "With formula ({number}) again:")
_REARRANGED = Text("Umgestellt nach ${symbol}$:", "Solved for ${symbol}$:")
_AGAIN_REARRANGED = Text(
    "Formel ({number}), umgestellt nach ${symbol}$:", "Formula ({number}), solved for ${symbol}$:"
)
_HERE = Text("In dieser Aufgabe:", "In this exercise:")
_FOR_EXAMPLE = Text("Zum Beispiel in der ersten Spalte:", "In the first column, for example:")
_ALSO_ACCEPTED = Text("Ebenfalls anerkannt: {note}", "Also accepted: {note}")
_MARKING_POINTS = Text("Darauf kommt es bei der Bewertung an:", "What counts in the marking:")
_ANSWER = Text("Antwort", "Answer")


def formula_equation(formula: BookFormula, lang: Lang, origin: str = "") -> Equation:
    left, right = formula.tex(formula.left, lang), formula.tex(formula.right, lang)
    return Equation(left, [f"= {right}"], tag=formula.number, origin=origin)


class Derivation:
    """Remembers which formulas the exercise has cited, to print each once."""

    def __init__(self, variant: Variant, notation: Notation) -> None:
        self._variant, self._notation, self._lang = variant, notation, notation.lang
        self._rounding = notation.rounding
        self._samples = SampleWork(notation)
        self._cited: set[tuple[BookFormula, str]] = set()

    def blocks(self, quantity: Derived) -> Iterator[Block]:
        name = quantity.name
        is_answer = isinstance(quantity, Answer)
        if not is_answer and not self._is_worth_showing(quantity):
            return
        if self._is_one_formula(quantity):
            yield self._formula(quantity)
        elif isinstance(self._rounding.kinds[name], TableKind):
            yield from self._list(quantity)
        elif self._rounding.is_decimal(name) and quantity.tex:
            yield from self._chain(quantity, self._decimals(name), is_answer)
        elif isinstance(quantity, Answer):
            yield from self._other(Slot(self._variant, quantity))
        else:
            yield self._stated(name)
        for way in quantity.ways:
            note = _ALSO_ACCEPTED[self._lang].format(note=way.note[self._lang])
            yield Paragraph(note, "small", quantity.origin)

    def _is_worth_showing(self, step: Derived) -> bool:
        """A step that only numbers the columns of a table is seen there."""
        derived = self._variant.script.graph.derived
        heads = not isinstance(step.rule, ExprRule) and any(q.over == step.name for q in derived)
        items = list(flat(self._variant.key.values[step.name]))
        is_shown = (items and all(map(is_real_or_complex, items))) or self._notation.is_math(
            step.name
        )
        return bool(step.tex and is_shown) and not heads

    def _is_one_formula(self, step: Derived) -> bool:
        """Whether it is an expression, a set or a matrix, and not a table with heads."""
        value, kind = self._variant.key.values[step.name], self._rounding.kinds[step.name]
        if not step.tex or step.over or step.rows or self._notation.is_statement(step.name):
            return False
        if kind.judged_as_one:
            return True
        if isinstance(value, Rows):
            return isinstance(kind, TableKind) and not getattr(kind.cell, "rewrites_key", False)
        return is_symbolic(value) and not isinstance(value, list) and not isinstance(step, Answer)

    def _formula(self, step: Derived) -> Equation:
        notation, name = self._notation, step.name
        # A set or a vector prints its own "≈".
        exact = self._rounding.kinds[name].judged_as_one or notation.is_exact(name)
        links = [*self._as_written(step), link(notation.tex(name), exact)]
        is_answer = isinstance(step, Answer)
        return Equation(notation.symbols[name], _distinct(links), is_answer, origin=step.origin)

    def _as_written(self, step: Derived) -> list[Tex]:
        rule = step.rule
        is_set = isinstance(self._rounding.kinds[step.name], NumberSet)
        if is_set and isinstance(rule, SymbolicRule) and isinstance(rule.template, list | tuple):
            rule = replace(rule, template=set(items_of(rule.template)))
        tex = self._notation.symbolic.template(rule) if isinstance(rule, SymbolicRule) else ""
        return [f"= {tex}"] if tex and tex != self._notation.symbols[step.name] else []

    def _decimals(self, name: str) -> Tex:
        is_single = isinstance(self._variant.key.values[name], Exact)
        return str(self._notation.terms(name).tex) if is_single else self._notation.tex(name)

    def _chain(self, quantity: Derived, result: Tex, stands_out: bool) -> Iterator[Block]:
        rule, name = quantity.rule, quantity.name
        left = self._notation.symbols[name]
        links, exact = [], self._is_exact(name)
        if isinstance(rule, ExprRule):
            symbolic = self._symbolic(rule)
            if rule.applied:
                yield from self._citation(rule.applied, (left, symbolic), quantity.origin)
            yield from self._samples.before(quantity, rule.expr)
            exact_inputs = all(map(self._rounding.is_exact, rule.inputs))
            exact_inputs &= self._samples.is_exact(quantity, rule.expr)
            links = [f"= {symbolic}"] if symbolic != left else []
            if isinstance(rule.expr, Statistic):
                links += self._samples.links(quantity, rule.expr)
            elif not isinstance(self._rounding.kinds[name], TableKind):
                links.append(link(self._put_in(quantity, rule), exact_inputs))
            exact = exact and exact_inputs
        else:
            as_sympy = self._notation.exact_tex(name)
            links = [*self._as_written(quantity), *[f"= {as_sympy}"] * bool(as_sympy)]
        if result and self._is_rounded_as_required(name):
            if any(name in step.rule.inputs for step in self._variant.script.graph.derived):
                links.append(link(self._notation.carried_terms(name).tex, exact))
            exact = False
        if result:
            links = [each for each in links if each.partition(" ")[2] != result]
            links += [link(result, exact), *self._in_polar_form(quantity)]
        yield Equation(left, _distinct(links), stands_out, origin=quantity.origin)

    def _in_polar_form(self, step: Derived) -> list[Tex]:
        key, name = self._variant.key, step.name
        kind, value = self._rounding.kinds[name], key.values[name]
        if not (isinstance(kind, Complex) and kind.polar and is_complex(value)):
            return []
        digits = digits_needed(key, name) if name in key.kinds else DEFAULT_DIGITS
        return [link(*polar_tex(value, digits, unit(step.unit).tex(self._lang), self._lang))]

    def _list(self, quantity: Derived) -> Iterator[Block]:
        notation, name, rule = self._notation, quantity.name, quantity.rule
        is_row = not isinstance(self._variant.key.values[name][0], list)
        if isinstance(rule, ExprRule) and quantity.tex:
            yield from self._chain(quantity, "", stands_out=False)
            if is_row and self._rounding.is_decimal(name):
                first = notation.rounding.printed[name][0]
                exact = first.exact and all(map(self._rounding.is_exact, rule.inputs))
                yield Paragraph(_FOR_EXAMPLE[self._lang])
                result = link(notation.terms(name)[0].tex, exact)
                yield Equation(self._put_in(quantity, rule), [result], origin=quantity.origin)
        if len(self._variant.key.values[name]) > LONGEST_LIST and not isinstance(quantity, Answer):
            return  # It is computed from a sample, of which the page shows as little.
        rows = rows_of(notation, quantity, list(flat(notation.cells(name))))
        corner = corner_of(notation, quantity)
        yield from tables(notation, quantity.over, rows, quantity.origin, corner)

    def _is_rounded_as_required(self, name: str) -> bool:
        """Whether the result loses digits that the calculation keeps."""
        printed, carried = self._rounding.printed[name], self._rounding.carried(name)
        return printed is not carried and bool(printed.value != carried.value)

    def _is_exact(self, name: str) -> bool:
        return name not in self._rounding.printed or self._rounding.is_exact(name)

    def _symbolic(self, rule: ExprRule) -> Tex:
        lists = [name for name in rule.inputs if isinstance(self._variant.key.values[name], list)]
        return to_tex(rule.expr, self._samples.symbols, self._lang, lists)

    def _put_in(self, quantity: Derived, rule: ExprRule) -> Tex:
        notation = self._notation
        numbers = {
            name: notation.carried_terms(name, counts=False)
            for name in notation.quantities
            if name in rule.inputs
        }
        if IMAGINARY in notation.symbols:
            numbers[IMAGINARY] = Term(notation.symbols[IMAGINARY])
        expr = rule.expr
        if kelvin := needs_kelvin(notation, quantity, rule):
            expr, in_kelvin = with_kelvin(notation, rule)
            numbers |= in_kelvin
        numbers |= self._samples.terms(quantity, rule.expr, kelvin=kelvin)
        return with_numbers(expr, numbers, self._lang)

    def _citation(self, applied: Applied, own: tuple[Tex, Tex], origin: str) -> list[Block]:
        """From the book's formula to the chain `own`, without a line that would equal it."""
        formula, lang = applied.formula, self._lang
        solved = formula.symbol_tex(applied.unknown, lang), formula.tex(applied.general, lang)
        words = {"title": formula.title[lang], "number": formula.number, "symbol": solved[0]}
        # The exercise may write the same terms in another order.
        if applied.expr == applied.general and all(
            formula.symbol_tex(name, lang) == self._notation.symbols.get(name)
            for name in formula.symbols.keys() - {applied.unknown}
        ):
            own = own[0], solved[1]
        if (formula, applied.unknown) in self._cited:
            return [Paragraph(_AGAIN[lang].format(**words))]
        is_known = any(cited is formula for cited, _ in self._cited)
        self._cited.add((formula, applied.unknown))
        blocks: list[Block] = []
        if is_known:
            again = _AGAIN_REARRANGED if applied.is_rearranged else _AGAIN
            blocks.append(Paragraph(again[lang].format(**words)))
        elif solved == own and not applied.is_rearranged:
            blocks.append(Paragraph(_FORMULA[lang].format(**words)))
        else:
            blocks += [Paragraph(f"{words['title']}:"), formula_equation(formula, lang, origin)]
            if applied.is_rearranged:
                blocks.append(Paragraph(_REARRANGED[lang].format(**words)))
        if applied.is_rearranged and solved != own:
            blocks += [
                Equation(solved[0], [f"= {solved[1]}"], origin=origin),
                Paragraph(_HERE[lang]),
            ]
        return blocks

    def _stated(self, name: str) -> Paragraph:
        notation = self._notation
        return Paragraph(
            f"{self._lead(name)} {notation.inline(name)}",
            "boxed" if name in notation.key.kinds else "normal",
            notation.quantities[name].origin,
        )

    def _lead(self, name: str) -> str:
        if self._notation.symbols[name]:
            return self._notation.lead(name)
        label = self._notation.label(name) or _ANSWER[self._lang]
        return f"{label[0].upper()}{label[1:]}:"

    def _other(self, slot: Slot) -> Iterator[Block]:
        answer, kind, lang = slot.answer, slot.kind, self._lang
        value = self._variant.key.values[answer.name]
        if isinstance(kind, Essay):
            yield Paragraph(self._notation.inline(answer.name), origin=answer.origin)
            points = "\n".join(f"- {point[lang]}" for point in kind.points)
            yield Paragraph(f"{_MARKING_POINTS[lang]}\n\n{points}", "small", answer.origin)
        elif solved := layout(self._notation, slot).solved():
            yield from solved
        elif isinstance(kind, Formula) and answer.tex:
            formula = kind.show(value, lang).strip("$")
            symbol = self._notation.symbols[answer.name]
            yield Equation(symbol, [f"= {formula}"], result=True, origin=answer.origin)
        else:
            yield self._stated(answer.name)


def _distinct(links: list[Tex]) -> list[Tex]:
    return list(dict.fromkeys(links))


def link(tex: Tex, exact: bool) -> Tex:
    return f"= {tex}" if exact else rf"\approx {tex}"
