"""Finds what Python or SymPy decided before the givens had values, such as `lcm(a, b)` = a·b.

The exercise's file runs again, with a variant's numbers in place of the symbols. Where that
cannot work, nothing is reported.
"""

import ast
import io
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, redirect_stdout, suppress
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import sympy

from tvex.authoring.exercise import Exercise
from tvex.graph.formulas import Applied
from tvex.graph.quantities import Derived
from tvex.graph.rules import ExprRule, to_base
from tvex.graph.symbolic import expressions_in, variables_in
from tvex.graph.values import flat, is_numeric
from tvex.numeric.exact import to_sympy
from tvex.numeric.precision import is_number
from tvex.numeric.units import TEMPERATURE, unit
from tvex.variants.variant import Variant

_FEW, _MANY = 3, 40  # variants; many only for a constant such as a rank, which seldom differs
_MOST_CALLS = 2_000_000  # for one exercise, about two seconds
_LARGEST_EXPONENT = 200
_NOISE = 1e-9
_LONGEST_VALUE = 40
_JUMPS = (sympy.floor, sympy.ceiling, sympy.sign, sympy.Piecewise, sympy.Rel)
# A number in the place of their variable means something else: diff(f, 3), f.subs(3, 6).
_TAKE_A_VARIABLE = frozenset({
    "subs", "replace", "xreplace", "has", "coeff", "collect", "diff", "Derivative", "solve",
    "solveset", "nsolve", "linsolve", "roots", "limit", "series", "apart", "degree", "jacobian",
})  # fmt: skip


class _OverBudget(BaseException):
    """Is no `Exception`, which SymPy might catch."""


def decided_early(exercise: Exercise, variants: Sequence[Variant]) -> Iterator[str]:
    """Yields a fault for each result that is another when the file gets a variant's numbers."""
    file = exercise.script.origin.rpartition(":")[0]
    module = _module_of(exercise, file)
    if module is None:
        return
    yield from _namesakes(module, variants[0])
    faults: dict[str, str] = {}
    with suppress(_OverBudget), _quietly(), _within_budget():
        tree = ast.fix_missing_locations(_Guards().visit(ast.parse(Path(file).read_bytes())))
        for count, variant in enumerate(variants[:_MANY], 1):
            replay = _Replay(exercise, variant)
            again = ModuleType(module.__name__)
            vars(again).update(__package__=module.__package__, __file__=file)
            vars(again).update(_tvex_call=_call, _tvex_power=_power)
            with suppress(Exception, SystemExit):
                _run(tree.body, again, replay)
            faults = dict(replay.faults()) | faults
            if faults or (count >= _FEW and not replay.has_constant):
                break
    yield from faults.values()


def _module_of(exercise: Exercise, file: str) -> ModuleType | None:
    for module in list(sys.modules.values()):
        names = getattr(module, "__dict__", {})
        if names.get("__file__") == file and any(each is exercise for each in names.values()):
            return module
    return None


def _namesakes(module: ModuleType, variant: Variant) -> Iterator[str]:
    """To SymPy, x and a real x are two variables: the derivative of one by the other is 0."""
    graph = variant.script.graph
    bound = {each for each in vars(module).values() if type(each) is sympy.Symbol}
    for step in graph.derived:
        own = variables_in(variant.key.values[step.name])
        for symbol in sorted(own, key=str):
            twins = {each for each in bound | own if each.name == symbol.name}
            if len(twins) > 1 and symbol.name not in graph.quantities:
                yield (
                    f"{step.origin}: the file has two variables {symbol.name} with different "
                    "assumptions, such as real=True, and SymPy tells them apart; make only one"
                )
                return


class _Replay:
    """Stands in for the exercise. It hands out numbers, and notes the results that come back."""

    def __init__(self, exercise: Exercise, variant: Variant) -> None:
        self._builder, self._key = exercise._builder, variant.key
        self._quantities = exercise.script.graph.quantities
        self._results: dict[str, Any] = {}
        self._variables = {symbol.name for symbol in variables_in(list(self._key.values.values()))}
        self.has_constant = False

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in vars(Exercise):
            raise AttributeError(name)
        return lambda *_, **__: nullcontext()

    def given(self, name: str, *_: Any, **__: Any) -> Any:
        value = self._key.values[name]
        if not is_number(value) or name in self._variables:
            return self._builder.symbol(name)
        return to_sympy(to_base(value, self._quantities[name].unit))

    def step(self, name: str, how: Any, **_: Any) -> Any:
        step = self._quantities[name]
        if not isinstance(step, Derived) or _is_function(how) or isinstance(how, Applied):
            return self.given(name)
        self.has_constant |= not step.rule.inputs
        if self._is_comparable(step):
            with suppress(Exception):
                self._results[name] = self._builder.rule_for(step, how)(self._key.values)
        is_formula = isinstance(how, sympy.Expr | sympy.MatrixBase)
        return how if is_formula and variables_in(self._key.values[name]) else self.given(name)

    answer = step

    def _is_comparable(self, step: Derived) -> bool:
        """Temperatures have rules of their own, and SymPy's floats may miss a jump: ⌈0.1·30⌉."""
        rule = step.rule
        how = rule.expr if isinstance(rule, ExprRule) else getattr(rule, "template", ())
        if any(expr.has(sympy.Float) and expr.has(*_JUMPS) for expr in expressions_in(how)):
            return False
        units = (unit(self._quantities[name].unit) for name in (step.name, *step.rule.inputs))
        return not any(own.dimension == TEMPERATURE for own in units)

    def faults(self) -> Iterator[tuple[str, str]]:
        values = self._key.values
        differing = []
        for name, result in self._results.items():
            with suppress(Exception):
                differing += [name] * self._differs(name, result)
        for name in differing:
            result = self._results[name]
            # SymPy lists solutions in another order once they are numbers.
            others = [other for other in differing if other != name]
            if any(_is_near(result, values[other]) for other in others) and any(
                _is_near(values[name], self._results[other]) for other in others
            ):
                continue
            yield (
                name,
                f"{self._quantities[name].origin}: {name} is decided before the givens have "
                f"values, and is {_shown(values[name])} where their numbers give {_shown(result)}; "
                "compute it in a function, whose parameters get the values: `lambda a, b: …`",
            )

    def _differs(self, name: str, result: Any) -> bool:
        value, kind = self._key.values[name], self._key.kinds.get(name)
        if _is_near(result, value) or result == value:
            return False
        if is_number(result) and is_number(value):
            return True
        if kind is None or not kind.automatic:
            return False
        return not kind.accepts(result, self._key.target(name))


def _is_function(how: Any) -> bool:
    return callable(how) and not isinstance(how, sympy.Basic | sympy.MatrixBase)


def _is_near(one: Any, other: Any) -> bool:
    """Whether they are the same numbers, in any order and but for the noise of floats."""
    if not (is_numeric(one) and is_numeric(other)):
        return False
    ones, others = sorted(flat(one)), sorted(flat(other))
    return len(ones) == len(others) and all(
        abs(a - b) <= _NOISE * (max(abs(a), abs(b)) if a and b else 1)
        for a, b in zip(ones, others, strict=True)
    )


def _shown(value: Any) -> str:
    text = f"{float(value):.6g}" if is_number(value) else " ".join(str(value).split())
    return text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}…"


class _StatementLoader(SourceFileLoader):
    """Imports one statement of an author's file, which has been imported whole before."""

    def __init__(self, statement: ast.stmt, file: str) -> None:
        super().__init__("", file)
        self._tree = ast.Module([statement], [])

    def get_code(self, fullname: str) -> CodeType:
        return compile(self._tree, self.path, "exec", dont_inherit=True)


def _run(body: Sequence[ast.stmt], module: ModuleType, replay: _Replay) -> None:
    """Runs statement by statement, and goes on after one that cannot leave a wrong state."""
    names = vars(module)
    for statement in body:
        if isinstance(statement, ast.With) and _method(statement.items[0].context_expr) == "part":
            _run(statement.body, module, replay)
            continue
        try:
            _StatementLoader(statement, names["__file__"]).exec_module(module)
        except Exception:
            if not _forget(statement, names, replay):
                raise
        names.update({name: replay for name, each in names.items() if isinstance(each, Exercise)})


def _forget(statement: ast.stmt, names: dict[str, Any], replay: _Replay) -> bool:
    """Unbinds what a failed statement assigns. Returns whether that undoes all of it."""
    if isinstance(statement, ast.Expr):
        return _method(statement.value) in vars(Exercise)
    if not isinstance(statement, ast.Assign):
        return False
    nodes = [node for target in statement.targets for node in ast.walk(target)]
    for name in (node.id for node in nodes if isinstance(node, ast.Name)):
        names.pop(name, None)
        if _method(statement.value) in ("given", "step", "answer"):
            with suppress(AttributeError, LookupError):
                names[name] = replay.given(statement.value.args[0].value)  # type: ignore[attr-defined]
    return True


def _method(node: ast.expr) -> str:
    return getattr(node.func, "attr", "") if isinstance(node, ast.Call) else ""


class _Guards(ast.NodeTransformer):
    """Has what numbers would make wrong or endless raise instead."""

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if (_method(node) or getattr(node.func, "id", "")) not in _TAKE_A_VARIABLE:
            return node
        return ast.Call(ast.Name("_tvex_call", ast.Load()), [node.func, *node.args], node.keywords)

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node.op, ast.Pow):
            return node
        return ast.Call(ast.Name("_tvex_power", ast.Load()), [node.left, node.right], [])


def _call(function: Callable[..., Any], /, *arguments: Any, **options: Any) -> Any:
    is_method = hasattr(function, "__self__")
    for place in arguments[:1] if is_method else arguments[1:]:
        for each in place if isinstance(place, dict | list | tuple | sympy.MatrixBase) else [place]:
            if getattr(each[0] if isinstance(each, tuple) else each, "is_number", False):
                raise ValueError("a quantity serves as a variable")
    return function(*arguments, **options)


def _power(base: Any, exponent: Any) -> Any:
    size = max(abs(exponent.p), exponent.q) if isinstance(exponent, sympy.Rational) else 0
    if size > _LARGEST_EXPONENT:
        raise OverflowError("too large to work out exactly")
    return base**exponent


@contextmanager
def _quietly() -> Iterator[None]:
    with warnings.catch_warnings(), redirect_stdout(io.StringIO()):
        warnings.simplefilter("ignore")
        yield


@contextmanager
def _within_budget() -> Iterator[None]:
    """Counts calls rather than seconds, so that a slow machine finds the same."""
    left = _MOST_CALLS

    def count(*_: Any) -> None:
        nonlocal left
        left -= 1
        if left < 0:
            raise _OverBudget

    before = sys.gettrace()
    sys.settrace(count)
    try:
        yield
    finally:
        sys.settrace(before)
