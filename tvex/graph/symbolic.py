"""Rules whose result SymPy builds: expressions with variables, relations, matrices and sets."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from tvex.graph.rules import FunctionRule, to_base
from tvex.graph.singular import names_in
from tvex.graph.values import Rows, Values, in_form_of, is_from_sympy, map_items, to_python
from tvex.numeric import functions
from tvex.numeric.evaluate import evaluate, itemwise
from tvex.numeric.exact import is_opaque_integral, to_sympy
from tvex.numeric.functions import Amount, Expr, Special
from tvex.numeric.precision import is_real_or_complex
from tvex.numeric.units import unit

_ON_LISTS = (functions.total, functions.product, functions.item, functions.lower, functions.upper)
_SLOW_HEADS = (sympy.Integral, sympy.Limit, sympy.Sum, sympy.Product)
_SLOW_CALLS = frozenset({
    "integrate", "limit", "series", "summation", "doit", "solve", "solveset", "dsolve", "roots",
    "simplify", "factor", "apart", "eigenvals", "eigenvects", "diagonalize", "laplace_transform",
})  # fmt: skip
_CONTAINERS = (list, tuple, set, frozenset)


class Named(AppliedUndef):  # type: ignore[misc]
    """Stands for a quantity that has variables, as f(x), so that `diff` waits for its value."""

    variables: tuple[sympy.Symbol, ...]

    def coeff(self, *_: Any, **__: Any) -> Expr:
        raise ValueError(f"{self.name} has no value yet; write `lambda {self.name}: …` here")


def named(name: str, variables: tuple[sympy.Symbol, ...], *, is_matrix: bool) -> Expr:
    members = {"variables": variables}
    # SymPy tells two functions of one name apart by their options.
    options = {"over": variables} | ({"is_commutative": False} if is_matrix else {})
    return sympy.core.function.UndefinedFunction(name, (Named,), members, **options)(*variables)


def expressions_in(how: Any) -> Iterator[Expr]:
    """Yields the SymPy objects in a value, also from inside lists and the like."""
    if isinstance(how, sympy.MatrixBase):
        yield sympy.ImmutableMatrix(how)
    elif isinstance(how, sympy.Basic):
        yield how
    elif isinstance(how, (*_CONTAINERS, dict)):
        for item in how.items() if isinstance(how, dict) else how:
            yield from expressions_in(item)


def variables_in(value: Any) -> set[sympy.Symbol]:
    """Returns the free symbols of a value, without the names of matrices and amounts."""
    symbols = (symbol for expr in expressions_in(value) for symbol in expr.free_symbols)
    return {s for s in symbols if isinstance(s, sympy.Symbol) and not isinstance(s, Amount)}


def stand_ins(how: Any) -> set[Expr]:
    """Returns what stands in `how` for matrices, and for quantities that have variables."""
    return {atom for expr in expressions_in(how) for atom in expr.atoms(Named, sympy.MatrixSymbol)}


@dataclass(frozen=True, eq=False)
class SymbolicRule(FunctionRule):
    """Puts exact numbers, in base units, into what the author wrote."""

    template: Any = None
    units: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, how: Any, units: Mapping[str, str], result_unit: str, variables: Collection[str] = ()
    ) -> "SymbolicRule":
        """Makes a rule of `how`. Its inputs are the names in `units`, but for `variables`."""
        names = {symbol.name for symbol in variables_in(how)} - set(variables)
        names |= {stand_in.name for stand_in in stand_ins(how)}
        inputs = tuple(sorted(names & units.keys()))

        def build(values: Values) -> Any:
            return _each(lambda expr: _in_unit(_filled(expr, values), result_unit), how)

        return cls(build, inputs, how, tuple(units[name] for name in inputs))

    def raw(self, values: Values, **reserved: Any) -> Any:
        pairs = zip(self.inputs, self.units, strict=True)
        return self.function({name: _in_base(values[name], own) for name, own in pairs})


def is_slow(rule: FunctionRule, values: Values) -> bool:
    """Returns whether `rule` has SymPy integrate or solve, which is too slow to try many times."""
    if isinstance(rule, SymbolicRule):
        return any(expr.has(*_SLOW_HEADS) for expr in expressions_in(rule.template))
    code, inputs = getattr(rule.function, "__code__", None), [values[n] for n in rule.inputs]
    if code is None or _SLOW_CALLS.isdisjoint(names_in(code)):
        return False
    return is_from_sympy(inputs) or bool(list(expressions_in(inputs)))


def _each(operation: Callable[[Expr], Any], how: Any) -> Any:
    if isinstance(how, dict):
        return {_each(operation, key): _each(operation, item) for key, item in how.items()}
    if type(how) in _CONTAINERS:
        return type(how)(_each(operation, item) for item in how)
    if isinstance(how, sympy.MatrixBase):
        return operation(sympy.ImmutableMatrix(how))
    return operation(how) if isinstance(how, sympy.Basic) else how


def _in_base(value: Any, unit_name: str) -> Any:
    own = unit(unit_name)
    if own.ratio == 1 and not own.zero:
        return value

    def converted(item: Any) -> Any:
        if isinstance(item, sympy.Basic):
            return item * to_sympy(own.factor) + own.zero
        return to_base(item, unit_name)

    return in_form_of(value, map_items(converted, value))


def _in_unit(result: Any, unit_name: str) -> Any:
    own = unit(unit_name)
    if own.ratio == 1 and not own.zero:
        return result
    if isinstance(result, list):
        return [_in_unit(item, unit_name) for item in result]
    if isinstance(result, sympy.MatrixBase):
        return result.applyfunc(lambda item: _in_unit(item, unit_name))
    if isinstance(result, sympy.FiniteSet):
        return sympy.FiniteSet(*(_in_unit(item, unit_name) for item in result.args))
    if isinstance(result, sympy.Interval):
        ends = (_in_unit(end, unit_name) for end in result.args[:2])
        return sympy.Interval(*ends, *result.args[2:])
    if isinstance(
        result, sympy.Union | sympy.Intersection | sympy.Complement | sympy.And | sympy.Or
    ):
        return result.func(*(_in_unit(piece, unit_name) for piece in result.args))
    if isinstance(result, sympy.Rel) and len(result.free_symbols) == 1:
        (variable,) = result.free_symbols
        if variable in result.args and any(side.is_number for side in result.args):
            return result.func(
                *(s if s == variable else _in_unit(s, unit_name) for s in result.args)
            )
        return result.xreplace({variable: variable * to_sympy(own.factor) + own.zero})
    if isinstance(result, sympy.Expr):
        return (result - own.zero) / to_sympy(own.factor)
    return result


def _filled(expr: Expr, values: Values) -> Any:
    """Returns `expr` with its values put in. A list among them gives a list of results."""
    if isinstance(expr, Amount) or _is_engines(expr, values):
        return map_items(to_sympy, _by_the_engine(expr, values))
    if isinstance(expr, sympy.Symbol | sympy.MatrixSymbol):
        return _exactly(values[expr.name]) if expr.name in values else expr
    if isinstance(expr, Named):
        places = (_filled(place, _without(values, expr.variables)) for place in expr.args)
        point = {x: at for x, at in zip(expr.variables, places, strict=True) if x != at}
        return map_items(lambda item: _at(item, point), _exactly(values[expr.name]))
    if isinstance(expr, sympy.MatrixBase):
        return expr.applyfunc(lambda item: _filled(item, values))
    if not expr.args:
        return expr
    inner = _without(values, getattr(expr, "bound_symbols", ()))
    parts = [_filled(part, inner) for part in expr.args]
    return itemwise(lambda *own: _rebuilt(expr, own), *parts)


def _at(item: Any, point: Mapping[Expr, Expr]) -> Any:
    return item.subs(point, simultaneous=True) if point else item


def _without(values: Values, symbols: Collection[Expr]) -> Values:
    names = {symbol.name for symbol in symbols}
    return {n: v for n, v in values.items() if n not in names or not is_real_or_complex(v)}


def _is_engines(expr: Expr, values: Values) -> bool:
    """Whether it is a call that SymPy does not know, with nothing but numbers in it."""
    if not isinstance(expr, Special) and getattr(expr, "func", None) not in _ON_LISTS:
        return False
    return not expr.has(Named) and all(symbol.name in values for symbol in variables_in(expr))


def _by_the_engine(expr: Expr, values: Values) -> Any:
    as_lists = {matrix: sympy.Symbol(matrix.name) for matrix in expr.atoms(sympy.MatrixSymbol)}
    numbers = {
        symbol.name: to_base(values[symbol.name], "")
        for symbol in variables_in(expr.xreplace(as_lists))
    }
    return evaluate(expr.xreplace(as_lists), numbers)


def _exactly(value: Any) -> Any:
    if isinstance(value, Rows):
        return sympy.ImmutableMatrix(to_python(value))
    return map_items(to_sympy, value)


@lru_cache(maxsize=4096, typed=True)
def _rebuilt(expr: Expr, parts: tuple[Expr, ...]) -> Expr:
    if isinstance(expr, MatrixElement):
        return parts[0][parts[1:]]
    if expr.is_Mul and not expr.is_Matrix and len(parts) == 2:
        factor, rest = sorted(parts, key=lambda part: not part.is_Number)
        if factor.is_Number and abs(factor) not in (0, 1) and rest.is_Add and rest.free_symbols:
            # SymPy would multiply 2·(x + 3) out.
            return sympy.Mul(factor, rest, evaluate=False)
    if (expr.is_Add or expr.is_Mul) and any(part.is_Matrix for part in parts):
        return (sympy.MatAdd if expr.is_Add else sympy.MatMul)(*parts).doit()
    built = expr.func(*parts)
    # What SymPy put off for want of a value is due now.
    waited = not (expr.is_Add or expr.is_Mul or expr.is_Relational) and stand_ins(expr)
    built = built.doit(deep=False) if waited and not is_opaque_integral(built) else built
    is_implicit = isinstance(built, sympy.MatrixExpr) and not isinstance(built, sympy.MatrixBase)
    return built.doit().as_explicit() if is_implicit else built
