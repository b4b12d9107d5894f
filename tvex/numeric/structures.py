"""The notation of what is more than a term: matrices, sets, relations, and calculus."""

from collections.abc import Collection
from functools import singledispatch
from typing import TYPE_CHECKING, Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanAtom
from sympy.matrices.expressions.matexpr import MatrixElement

from tvex.numeric.functions import Expr
from tvex.numeric.latex import Binding, Term, bracketed
from tvex.text import Text

if TYPE_CHECKING:
    from tvex.numeric.mathematics import MathPrinter

OPERATORS = (sympy.Derivative, sympy.Sum, sympy.Product, sympy.Limit)
_RELATIONS = {"==": "=", "!=": r"\ne", "<": "<", "<=": r"\le", ">": ">", ">=": r"\ge"}
_SETS = {
    sympy.EmptySet: r"\emptyset",
    sympy.Naturals: r"\mathbb{N}",
    sympy.Naturals0: r"\mathbb{N}_0",
    sympy.Integers: r"\mathbb{Z}",
    sympy.Rationals: r"\mathbb{Q}",
    sympy.Reals: r"\mathbb{R}",
    sympy.Complexes: r"\mathbb{C}",
}
_BETWEEN_SETS = {
    sympy.Union: r"\cup",
    sympy.Intersection: r"\cap",
    sympy.Complement: r"\setminus",
    sympy.ProductSet: r"\times",
}
_CONNECTIVES = {sympy.And: Text("und", "and"), sympy.Or: Text("oder", "or")}
_TRUTH = {True: Text("wahr", "true"), False: Text("falsch", "false")}
_FOR = Text("für ", "for ")
_OTHERWISE = Text("sonst", "otherwise")
_MOST_PRIMES = 3


def written(printer: "MathPrinter", value: Any) -> Term | None:
    """Returns `value` in its notation, or None if it is a term."""
    if isinstance(value, sympy.MatrixBase):
        return _rows(value.tolist(), printer)
    return _written(value, printer)


def is_grid(value: Any) -> bool:
    """Returns whether `value` is a list of rows of one length."""
    if not isinstance(value, list) or not all(isinstance(row, list) for row in value):
        return False
    is_flat = not any(isinstance(cell, list) for row in value for cell in row)
    return is_flat and len(set(map(len, value))) == 1 and bool(value[0])


def matrix_tex(cells: Collection[Collection[str]]) -> str:
    rows = r" \\ ".join(" & ".join(row) for row in cells)
    return rf"\begin{{pmatrix}} {rows} \end{{pmatrix}}"


@singledispatch
def _written(value: Any, printer: "MathPrinter") -> Term | None:
    return None


def _rows(rows: list[list[Any]], printer: "MathPrinter") -> Term:
    return Term(matrix_tex([[printer.term(cell).tex for cell in row] for row in rows]))


@_written.register(list)
@_written.register(tuple)
@_written.register(sympy.Tuple)
def _sequence(items: Any, printer: "MathPrinter") -> Term:
    return _rows(items, printer) if is_grid(items) else Term(bracketed(printer.listed(items)))


@_written.register(dict)
@_written.register(sympy.Dict)
def _mapping(pairs: Any, printer: "MathPrinter") -> Term:
    """As `solve` gives its results, or `eigenvals` the multiplicities."""
    entries = []
    for key, value in pairs.items():
        sign = "=" if isinstance(key, sympy.Symbol) else r"\mapsto"
        entries.append(f"{printer.term(key).tex} {sign} {printer.term(value).tex}")
    return Term(printer.separator.join(entries), Binding.SUM)


@_written.register(sympy.MatrixSymbol)
def _matrix_name(matrix: Expr, printer: "MathPrinter") -> Term:
    return printer.symbol(matrix.name)


@_written.register(sympy.MatrixExpr)
def _of_matrices(expr: Expr, printer: "MathPrinter") -> Term:
    if isinstance(expr, sympy.Identity):
        return Term("E" if printer.lang == "de" else "I")
    if isinstance(expr, sympy.MatAdd):
        signed = sorted(
            (printer.term(term).tex for term in expr.args),
            key=lambda t: (t[0] == "-", "pmatrix" in t),
        )
        return Term(" + ".join(signed).replace("+ -", "- "), Binding.SUM)
    if isinstance(expr, sympy.MatMul):
        scalar, matrices = expr.as_coeff_matrices()
        sign = "-" * scalar.could_extract_minus_sign()
        size = -scalar if sign else scalar
        factors = (printer.term(f).within(Binding.PRODUCT) for f in [size] * (size != 1) + matrices)
        return Term(sign + r" \cdot ".join(factors), Binding.SUM if sign else Binding.PRODUCT)
    if isinstance(expr, sympy.MatPow | sympy.Transpose):
        raised = printer.term(expr.exp).tex if isinstance(expr, sympy.MatPow) else r"\mathrm{T}"
        return Term(
            f"{printer.term(expr.args[0]).within(Binding.ATOM)}^{{{raised}}}", Binding.POWER
        )
    return printer.term(expr.as_explicit())


@_written.register(MatrixElement)
def _entry(entry: Expr, printer: "MathPrinter") -> Term:
    place = ",".join(printer.term(index + 1).tex for index in entry.indices)
    return Term(f"{{{printer.term(entry.parent).within(Binding.ATOM)}}}_{{{place}}}")


@_written.register(sympy.Indexed)
def _indexed(entry: Expr, printer: "MathPrinter") -> Term:
    place = ",".join(printer.term(index).tex for index in entry.indices)
    return Term(f"{{{printer.symbol(entry.base.name).tex}}}_{{{place}}}")


@_written.register(set)
@_written.register(frozenset)
@_written.register(sympy.FiniteSet)
def _finite_set(members: Any, printer: "MathPrinter") -> Term:
    tex = bracketed(printer.listed(sorted(members, key=_rising)), r"\{", r"\}")
    return Term(tex if members else r"\emptyset")


def _rising(member: Any) -> tuple[int, float, float, str]:
    try:
        number = complex(member)
    except (TypeError, ValueError):
        return 1, 0, 0, str(member)
    return 0, number.real, number.imag, ""


@_written.register(sympy.Set)
def _set(members: Expr, printer: "MathPrinter") -> Term | None:
    if members in _SETS:
        return Term(_SETS[members])
    if isinstance(members, sympy.Interval):
        opening, closing = "][" if printer.lang == "de" else "()"
        left, right = opening if members.left_open else "[", closing if members.right_open else "]"
        return Term(rf"\left{left} {printer.listed(members.args[:2])} \right{right}")
    if type(members) in _BETWEEN_SETS:
        pieces = list(members.args)
        if isinstance(members, sympy.Union):
            pieces.sort(key=lambda piece: _rising(next(iter(piece.args), "")))
        sign = f" {_BETWEEN_SETS[type(members)]} "
        return Term(sign.join(printer.term(p).within(Binding.ATOM) for p in pieces), Binding.SUM)
    if isinstance(members, sympy.ConditionSet):
        member = printer.term(sympy.Contains(members.sym, members.base_set, evaluate=False)).tex
        return _such_that(member, printer.term(members.condition).tex)
    if isinstance(members, sympy.ImageSet):
        pairs = zip(members.lamda.variables, members.base_sets, strict=True)
        ranges = printer.listed([sympy.Contains(*pair, evaluate=False) for pair in pairs])
        return _such_that(printer.term(members.lamda.expr).tex, ranges)
    return _finite_set(set(members), printer) if members.is_finite_set else None


def _such_that(member: str, condition: str) -> Term:
    return Term(bracketed(rf"{member} \mid {condition}", r"\{", r"\}"))


@_written.register(sympy.Contains)
def _membership(claim: Expr, printer: "MathPrinter") -> Term:
    return Term(r" \in ".join(printer.term(side).tex for side in claim.args), Binding.SUM)


@_written.register(bool)
@_written.register(BooleanAtom)
def _truth(value: Any, printer: "MathPrinter") -> Term:
    return printer.term(_TRUTH[bool(value)])


@_written.register(Relational)
def _relation(relation: Expr, printer: "MathPrinter") -> Term:
    left, right = (printer.term(side).tex for side in relation.args)
    return Term(f"{left} {_RELATIONS[relation.rel_op]} {right}", Binding.SUM)


@_written.register(sympy.And)
@_written.register(sympy.Or)
def _connected(claim: Expr, printer: "MathPrinter") -> Term:
    parts = _parts(claim)
    if chain := isinstance(claim, sympy.And) and _chain(parts, printer):
        return chain
    terms = [printer.term(part) for part in parts]
    word = rf"\;\text{{ {_CONNECTIVES[type(claim)][printer.lang]} }}\;"
    # Only a nested "and" or "or" needs brackets.
    texs = (bracketed(term.tex) if r"\;\text{ " in term.tex else term.tex for term in terms)
    return Term(word.join(texs), Binding.SUM)


def _parts(claim: Expr) -> list[Expr]:
    """From left to right on the number line, and without the x < ∞ that SymPy's solver adds."""
    finite = [part for part in claim.args if not {sympy.oo, -sympy.oo} & set(part.args)]
    parts = [p.reversed if p.is_Relational and p.lhs.is_number else p for p in finite or claim.args]

    def edge(part: Expr) -> Any:
        sides = (side for each in part.atoms(Relational) for side in each.args)
        return min((_rising(side) for side in sides if side.is_finite), default=_rising(part))

    return sorted(parts, key=edge)


def _chain(parts: list[Expr], printer: "MathPrinter") -> Term | None:
    if len(parts) != 2 or not all(hasattr(part, "lts") for part in parts):
        return None
    for low, high in (parts, parts[::-1]):
        if low.gts == high.lts and not low.gts.is_number:
            first, second = (r"\le" if "=" in part.rel_op else "<" for part in (low, high))
            a, x, b = (printer.term(side).tex for side in (low.lts, low.gts, high.gts))
            return Term(f"{a} {first} {x} {second} {b}", Binding.SUM)
    return None


@_written.register(sympy.Not)
def _negation(claim: Expr, printer: "MathPrinter") -> Term:
    return Term(rf"\lnot {printer.term(claim.args[0]).within(Binding.ATOM)}", Binding.POWER)


@_written.register(sympy.Piecewise)
def _cases(function: Expr, printer: "MathPrinter") -> Term:
    def where(condition: Expr) -> str:
        if condition is sympy.true:
            return printer.term(_OTHERWISE).tex
        if condition.is_Relational and all(
            s.name in printer.constants for s in condition.lhs.free_symbols
        ):
            condition = condition.reversed
        return printer.term(_FOR).tex + printer.term(condition).tex

    rows = r" \\ ".join(f"{printer.term(term).tex} & {where(at)}" for term, at in function.args)
    return Term(rf"\begin{{cases}} {rows} \end{{cases}}", Binding.SUM)


@_written.register(sympy.Derivative)
def _derivative(derivative: Expr, printer: "MathPrinter") -> Term:
    function, order = derivative.expr, derivative.derivative_count
    if primed := _primed(derivative, function.args, printer):
        return primed
    is_partial = len({s.name for s in function.free_symbols} - printer.constants) > 1
    d = r"\partial " if is_partial else r"\mathrm{d}"
    below = r"\,".join(d + printer.term(x**count).tex for x, count in derivative.variable_count)
    above = d if order == 1 else f"{d}^{{{printer.term(order).tex}}}"
    operand = printer.term(function).within(Binding.POWER)
    return Term(rf"\frac{{{above}}}{{{below}}} {operand}", Binding.PRODUCT)


def _primed(derivative: Expr, point: Collection[Expr], printer: "MathPrinter") -> Term | None:
    function, order = derivative.expr, derivative.derivative_count
    is_simple = isinstance(function, AppliedUndef) and function.args == derivative.variables[:1]
    if not is_simple or order not in range(1, _MOST_PRIMES + 1):
        return None
    name = printer.function_name(function).within(Binding.ATOM) + "'" * int(order)
    return Term(name + bracketed(printer.listed(point)), Binding.POWER)


@_written.register(sympy.Subs)
def _at_point(expr: Expr, printer: "MathPrinter") -> Term:
    if primed := expr.expr.is_Derivative and _primed(expr.expr, expr.point, printer):
        return primed
    point = printer.term(dict(zip(expr.variables, expr.point, strict=True))).tex
    return Term(rf"\left. {printer.term(expr.expr).tex} \right|_{{{point}}}", Binding.SUM)


@_written.register(sympy.Integral)
def _integral(integral: Expr, printer: "MathPrinter") -> Term:
    tex = printer.term(integral.function).within(Binding.PRODUCT)
    for variable, *ends in integral.limits:
        marks = zip("^_", reversed(ends), strict=False)
        bounds = "".join(reversed([f"{mark}{{{printer.term(end).tex}}}" for mark, end in marks]))
        tex = rf"\int{bounds} {tex} \,\mathrm{{d}}{printer.term(variable).tex}"
    return Term(tex, Binding.PRODUCT)


@_written.register(sympy.Sum)
@_written.register(sympy.Product)
def _series(series: Expr, printer: "MathPrinter") -> Term:
    sign = r"\sum" if isinstance(series, sympy.Sum) else r"\prod"
    tex = printer.term(series.function).within(Binding.PRODUCT)
    for limits in series.limits:
        index, first, last = (printer.term(each).tex for each in limits)
        tex = f"{sign}_{{{index} = {first}}}^{{{last}}} {tex}"
    return Term(tex, Binding.PRODUCT)


@_written.register(sympy.Limit)
def _limit(limit: Expr, printer: "MathPrinter") -> Term:
    function, variable, point, side = limit.args
    target = printer.term(point)
    if point.is_finite is not False and str(side) != "+-":
        target = Term(f"{target.tex}^{{{side}}}")
    operand = printer.term(function).within(Binding.PRODUCT)
    approach = rf"{printer.term(variable).tex} \to {target.tex}"
    return Term(rf"\lim_{{{approach}}} {operand}", Binding.PRODUCT)


@_written.register(sympy.Poly)
def _polynomial(polynomial: Expr, printer: "MathPrinter") -> Term:
    return printer.term(polynomial.as_expr())


@_written.register(sympy.UnevaluatedExpr)
def _held(expr: Expr, printer: "MathPrinter") -> Term:
    return printer.term(expr.args[0])


@_written.register(sympy.Order)
def _order(order: Expr, printer: "MathPrinter") -> Term:
    return Term(r"\mathcal{O}" + bracketed(printer.term(order.expr).tex), Binding.POWER)
