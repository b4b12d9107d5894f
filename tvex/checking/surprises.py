"""Keys that are computed by the rules, but hardly as their author meant."""

import re
from collections.abc import Iterator, Sequence
from statistics import median
from typing import Any

import sympy

from tvex.graph.rules import ExprRule
from tvex.graph.script import Script
from tvex.graph.symbolic import SymbolicRule, expressions_in, variables_in
from tvex.graph.values import Values
from tvex.kinds.collective import as_number, items_of
from tvex.kinds.number_set import NumberSet
from tvex.numeric.functions import Amount, Expr
from tvex.numeric.precision import is_number
from tvex.numeric.units import prefixed_word, unit
from tvex.variants.variant import Variant

_FLOAT_NOISE = 1e-12
_SAYS_COMPLEX = re.compile(r"(?i:[ck]omplex|imagin)|ℂ|\\mathbb\s*\{?C")


def faults(variants: Sequence[Variant]) -> Iterator[str]:
    """Yields each such key's line and remedy. `variants` are of one exercise."""
    yield from _cell_by_cell(variants[0])
    yield from _variables_in_base_units(variants[0])
    yield from _sometimes_complex(variants)
    yield from _zero_but_for_noise(variants)


def _cell_by_cell(variant: Variant) -> Iterator[str]:
    """Nested lists print as a matrix, unless they have heads."""
    for step in variant.script.graph.derived:
        if isinstance(step.rule, ExprRule) and step.over is None and step.rows is None:
            terms = step.rule.expr.args if step.rule.expr.is_Add else [step.rule.expr]
            if name := next(filter(None, (_as_matrix(t, variant.key.values) for t in terms)), ""):
                yield (
                    f"{step.origin}: {name} is a list of lists, so {step.name} is computed cell by "
                    f"cell; for matrix algebra make {name} a Matrix, or write `lambda {name}: "
                    f"Matrix({name})…`. If cells are meant, give the table heads with over="
                )


def _as_matrix(term: Expr, values: Values) -> str:
    """The nested list in a term that reads as A², A⁻¹, A·B or A⁻¹·b. A/B is no such term."""
    factors = term.args if term.is_Mul else [term]
    powers = [factor.args if factor.is_Pow else (factor, sympy.S.One) for factor in factors]
    lists = {
        base.name: exponent
        for base, exponent in powers
        if base.is_Symbol and exponent.is_Integer and isinstance(values.get(base.name), list)
    }
    nested = [name for name in lists if _is_square(values[name])]
    if not nested or (len(nested) > 1 and min(lists.values()) < 0):
        return ""
    if any(exponent < 0 for name, exponent in lists.items() if name not in nested):
        return ""
    is_divisor = len(lists) == 1 and len(term.free_symbols) > 1 and lists[nested[0]] < 0
    return nested[0] if (len(lists) > 1 or lists[nested[0]] != 1) and not is_divisor else ""


def _is_square(rows: list[Any]) -> bool:
    return len(rows) > 1 and all(isinstance(row, list) and len(row) == len(rows) for row in rows)


def _variables_in_base_units(variant: Variant) -> Iterator[str]:
    """In k·F with k in mm/kN, a reader takes F in kN."""
    quantities = variant.script.graph.quantities
    for step in variant.script.graph.derived:
        if not isinstance(step.rule, SymbolicRule):
            continue
        left = variables_in(variant.key.values[step.name])
        exprs = [each for each in expressions_in(step.rule.template) if not each.has(Amount)]
        for product in sorted({m for each in exprs for m in each.atoms(sympy.Mul)}, key=str):
            powers = {b: n for b, n in product.as_powers_dict().items() if b.is_Symbol}
            variables = [each for each in powers if each in left]
            others = [each for each in powers if each not in left and each.name in quantities]
            if len(variables) != 1 or len(others) != 1:
                continue
            (variable,), (other,) = variables, others
            side = -powers[variable] * powers[other]
            own = unit(quantities[other.name].unit)
            if side.is_Integer and (word := prefixed_word(own, above=bool(side > 0))):
                yield (
                    f"{step.origin}: the variable {variable} counts in base units, though {other} "
                    f'is in {own.plain("en")}; write {variable} * amount(1, "{word}"), or '
                    "likewise with the base unit, and name that unit in the question"
                )
                break


def _sometimes_complex(variants: Sequence[Variant]) -> Iterator[str]:
    script = variants[0].script
    for name, kind in variants[0].key.kinds.items():
        if not isinstance(kind, NumberSet) or _speaks_of_complex(script):
            continue
        sets = (items_of(variant.key.values[name]) for variant in variants)
        if len({any(as_number(item).imag for item in items) for items in sets}) > 1:
            yield (
                f"{script.graph.quantities[name].origin}: {name} has complex numbers in some "
                "variants only; for real solutions write solveset(…, x, S.Reals) or use "
                'ex.require(…), or else say "complex" in the question'
            )


def _speaks_of_complex(script: Script) -> bool:
    items = [*script.intro, *script.questions, *(i for q in script.questions for i in q.items)]
    texts = [script.title, *filter(None, (getattr(item, "text", None) for item in items))]
    return any(_SAYS_COMPLEX.search(f"{text.de} {text.en}") for text in texts)


def _zero_but_for_noise(variants: Sequence[Variant]) -> Iterator[str]:
    """A function's floats leave 5e-17 of 0.1·3 - 0.3, and a student's 0 would be wrong."""
    graph = variants[0].script.graph
    for name, answer in graph.answers.items():
        if isinstance(answer.rule, ExprRule | SymbolicRule) or not graph.has_either_sign(name):
            continue
        values = [variant.key.values[name] for variant in variants]
        if not all(map(is_number, values)) or min(values) >= 0:
            continue  # A probability may well be that small.
        noise = _FLOAT_NOISE * median(abs(float(value)) for value in values)
        if any(0 < abs(value) < noise for value in values):
            yield (
                f"{answer.origin}: {name} is zero but for the noise of floats in some variants; "
                "write an expression, or let the function return round(…, 10)"
            )
