"""The slips in a step's formula: one change to it, or a mistake that its author named."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Any

import sympy

from tvex.document.markup import plain_text
from tvex.graph.changes import Change, changes
from tvex.graph.formulas import Applied, BookFormula
from tvex.graph.quantities import Derived, Graph, NamedMistake
from tvex.graph.rearranging import undone
from tvex.graph.rules import ExprRule, FunctionRule, Rule
from tvex.graph.twins import rule_for, twins
from tvex.kinds.verdicts import NAMED_MISTAKE
from tvex.marking.angle_slips import angle_slips
from tvex.marking.slips import FORMULA_SLIP, Rules, Slip, Words, label
from tvex.numeric.functions import Expr, item
from tvex.numeric.latex import to_tex
from tvex.numeric.symbols import default_tex
from tvex.text import Lang, Text, localized

_MOST_ALONE = 3  # of the other steps with the same factor or term, each tried by itself

_IN_STEP = Text("bei {place} {deed}", "{deed} in {place}")
_IN_LAW = Text("in Formel ({place}) {deed}", "{deed} in formula ({place})")


@lru_cache(maxsize=2048)
def formula_slips(graph: Graph, step: Derived) -> list[Slip]:
    """Returns a slip for each single change to the formula of `step`, or to the law behind it."""
    if not isinstance(step.rule, ExprRule):
        return []
    if step.rule.expr.is_number and step.rule.expr.has(sympy.I):
        return []  # That is a value, and no formula that a student has worked through.
    slips = angle_slips(graph, step) + [
        Slip(
            FORMULA_SLIP,
            step.name,
            partial(_step_words, graph, step, change),
            rules={step.name: rule_for(graph, step, change.expr)},
            elsewhere=partial(_changed_elsewhere, graph, step, change),
        )
        for change in changes(step.rule.expr)
    ]
    applied = step.rule.applied
    # A law that is misremembered goes wrong in each of its rearrangements.
    if applied and _other_uses(graph, step, applied):
        slips += [
            Slip(
                FORMULA_SLIP,
                step.name,
                partial(_law_words, applied.formula, change),
                rules=rules,
                elsewhere=partial(_in_all_uses, graph, applied.formula, change),
            )
            for change in changes(applied.formula.right)
            if (rules := _by_law(graph, [(step, applied)], change))
        ]
    return slips


@lru_cache(maxsize=2048)
def named_slip(graph: Graph, step: Derived, mistake: NamedMistake) -> Slip:
    rules = {step.name: mistake.rule}
    elsewhere = partial(_named_elsewhere, graph, step, mistake)
    return Slip(NAMED_MISTAKE, step.name, rules=rules, elsewhere=elsewhere)


def _named_elsewhere(graph: Graph, step: Derived, mistake: NamedMistake) -> list[Rules]:
    rules = _in_twins(graph, step, mistake.rule.expr) if isinstance(mistake.rule, ExprRule) else {}
    for other in graph.derived:
        for named in other.mistakes if other is not step else ():
            if named.advice == mistake.advice or _essence(other, named) == _essence(step, mistake):
                rules[other.name] = named.rule
    return [rules]


def _changed_elsewhere(graph: Graph, step: Derived, change: Change) -> list[Rules]:
    """In the steps that repeat the formula; and in any other that has the same factor or term."""
    in_twins = _in_twins(graph, step, change.expr)
    others = {
        other.name: rule_for(graph, other, expr)
        for other, expr in _by_deed(graph).get(change.essence, ())
        if other is not step and other.name not in in_twins
    }
    alone = [{name: rule} for name, rule in others.items()] if len(others) > 1 else []
    return [in_twins, *([in_twins | others] if others else []), *alone[:_MOST_ALONE]]


@lru_cache(maxsize=256)
def _by_deed(graph: Graph) -> dict[Any, list[tuple[Derived, Expr]]]:
    """The steps in which each change can be made, with their formulas after it."""
    found = defaultdict(list)
    for step in graph.derived:
        for change in changes(step.rule.expr) if isinstance(step.rule, ExprRule) else ():
            found[change.essence].append((step, change.expr))
    return found


def _essence(step: Derived, mistake: NamedMistake) -> object:
    """What is equal for 24·λ₁ as a mistake in λ₁, and 24·λ₂ as one in λ₂."""
    if isinstance(mistake.rule, FunctionRule):
        return mistake.rule.function
    return mistake.rule.expr.xreplace({sympy.Symbol(step.name): sympy.Symbol("")})


def _in_twins(graph: Graph, step: Derived, expr: Expr) -> dict[str, Rule]:
    return {
        twin.name: rule_for(graph, twin, _renamed(expr, renaming.get))
        for twin, renaming in twins(graph, step)
    }


def _in_all_uses(graph: Graph, formula: BookFormula, change: Change) -> list[Rules]:
    return [_by_law(graph, _uses(graph, formula), change)]


def _uses(graph: Graph, formula: BookFormula) -> list[tuple[Derived, Applied]]:
    uses = ((step, getattr(step.rule, "applied", None)) for step in graph.derived)
    return [(step, applied) for step, applied in uses if applied and applied.formula is formula]


def _other_uses(graph: Graph, step: Derived, applied: Applied) -> bool:
    """Whether the law is also used in a shape that is no twin of this one."""
    alike = {step, *(twin for twin, _ in twins(graph, step))}
    return any(other not in alike for other, _ in _uses(graph, applied.formula))


def _by_law(graph: Graph, uses: list[tuple[Derived, Applied]], change: Change) -> dict[str, Rule]:
    return {
        step.name: rule_for(graph, step, _renamed(solution, applied.bound.get))
        for step, applied in uses
        for solution in _solved(applied, change.expr)
    }


def _solved(applied: Applied, right: Expr) -> Iterator[Expr]:
    unknown = sympy.Symbol(applied.unknown)
    if not applied.is_rearranged or right.has(unknown):
        side, other = undone(applied.formula.left, right, unknown)
        if side == unknown and not other.has(unknown, sympy.zoo, sympy.nan, sympy.I):
            yield other


def _renamed(expr: Expr, new: Callable[[Expr], Expr]) -> Expr:
    """As `xreplace`, but without SymPy's slow tidying."""
    if not expr.args:
        return expr if new(expr) is None else new(expr)
    return expr.func(*(_renamed(argument, new) for argument in expr.args), evaluate=False)


def _step_words(graph: Graph, step: Derived, change: Change, lang: Lang) -> Words:
    symbols = {
        name: localized(quantity.tex, lang) or default_tex(name)
        for name, quantity in graph.quantities.items()
    }

    def tex(expr: Expr) -> str:
        items = {
            each: sympy.Symbol(f"{{{symbols[each.args[0].name]}}}_{{{each.args[1] + 1}}}")
            for each in expr.atoms(item)
            if each.args[0].is_Symbol and each.args[1].is_Integer
        }
        return to_tex(
            expr.xreplace(items), symbols | {s.name: s.name for s in items.values()}, lang
        )

    deed = _deed(change, tex, lang)
    place = label(step, lang)
    return Words(_IN_STEP[lang].format(place=place, deed=deed) if place else deed)


def _law_words(formula: BookFormula, change: Change, lang: Lang) -> Words:
    deed = _deed(change, lambda expr: formula.tex(expr, lang), lang)
    return Words(_IN_LAW[lang].format(place=formula.number, deed=deed))


def _deed(change: Change, tex: Callable[[Expr], str], lang: Lang) -> str:
    change = change.as_told()
    old, new = (
        "" if part is None else plain_text(f"${tex(part.doit())}$")
        for part in (change.old, change.new)
    )
    return change.deed[lang].format(old=old, new=new)
