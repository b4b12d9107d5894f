"""Draws variants, and builds them from givens that are passed in."""

import math
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from itertools import count
from pathlib import Path
from typing import Any

import sympy

from tvex.errors import AuthorError, InputError
from tvex.graph.blame import blamed, cause_of
from tvex.graph.quantities import Answer, Derived, Given, Graph, Requirement
from tvex.graph.randomness import Rng
from tvex.graph.rules import ExprRule, FunctionRule, Rule
from tvex.graph.script import Script
from tvex.graph.singular import SingularError, refusing_singular
from tvex.graph.stored import TAG, as_stored, is_stored_sympy
from tvex.graph.symbolic import SymbolicRule, expressions_in, stand_ins, variables_in
from tvex.graph.valueless import in_a_function
from tvex.graph.values import Values, as_returned, as_symbolic, flat, from_given, is_numeric
from tvex.kinds.base import Kind
from tvex.kinds.collective import Collective
from tvex.kinds.formula import Formula
from tvex.kinds.interval import Interval
from tvex.kinds.relation import Relation
from tvex.kinds.subclasses import overridden
from tvex.marking.key import Key, cell_kind, kind_of
from tvex.marking.rules import MarkingRules
from tvex.numeric.precision import is_number, is_real_or_complex
from tvex.variants.fairness import unfairness
from tvex.variants.variant import Variant

MAX_ATTEMPTS = 2000

Streams = Callable[[str], Rng]  # by a quantity's name


class _RefusedError(Exception):
    """These givens break a requirement or leave a step undefined."""


def drawn(script: Script, seed: int | str, fixed: Values | None = None) -> Variant:
    """Returns the first draw for `seed` that meets the requirements and is fair to mark."""
    fixed = _checked(script, fixed or {})
    streams = _streams(script, seed)
    refusals: Counter[str] = Counter()
    for attempt in count():
        try:
            variant = _build(script, fixed, streams, strict=True)
        except _RefusedError as refusal:
            reason = str(refusal)
        else:
            reason = unfairness(variant.key)
            if not reason:
                return variant
        refusals[reason] += 1
        if fixed and attempt == MAX_ATTEMPTS // 10:
            # The caller's givens may lie outside what the author meant to draw.
            return _lenient(script, fixed, _streams(script, seed))
        if attempt == MAX_ATTEMPTS:
            break
    commonest = refusals.most_common(1)[0][0]
    place, cause = re.split(r"(?<=[0-9]): ", commonest, maxsplit=1)
    raise AuthorError(f"{place}: no draw in {MAX_ATTEMPTS} is usable; mostly {cause}")


def from_givens(script: Script, given: Values) -> Variant:
    """Builds the variant with the values in `given`, and the course's own for the other givens."""
    course = {q.name: _courses(q) for q in script.graph.givens if q.course is not None}
    return _lenient(script, course | _checked(script, given), _streams(script, "course"))


def _courses(quantity: Given) -> Any:
    """The course's value as it is stored, if it is SymPy's or complex."""
    is_complex = any(isinstance(item, complex) for item in flat(quantity.course))
    try:
        return (
            as_stored(quantity.course)
            if is_complex or list(expressions_in(quantity.course))
            else quantity.course
        )
    except ValueError as error:
        raise blamed(error, quantity.origin, f"course= of {quantity.name}") from error


def restored(script: Script, printed: Values, solved: Variant | None = None) -> Variant:
    """Rebuilds an issued variant from the printed givens and `assumed_givens`. It draws none."""
    known = {**printed, **assumed_givens(script, printed)}
    given = _checked(script, {q.name: known[q.name] for q in script.graph.givens})
    if solved and solved.has_givens(given):
        return Variant(script, given, solved.key.under(MarkingRules()))
    return _lenient(script, given, _streams(script, "course"))


def assumed_givens(script: Script, printed: Values) -> dict[str, Any]:
    """Returns the course's value for each given that was added after these were printed.

    Raises where that could replace a printed figure, or where there is no such value.
    """
    givens = {quantity.name: quantity for quantity in script.graph.givens}
    added = [quantity for name, quantity in givens.items() if name not in printed]
    gone = [name for name in printed if name not in givens]
    for quantity in added:
        needs = (
            f"exercise {script.id} now needs {quantity.name}, which the issued sheet did not have"
        )
        if gone:
            raise InputError(
                f"{needs}, and has lost {gone[0]}, which it printed; "
                f"keep a given named {gone[0]}, and change its symbol with tex=…"
            )
        if quantity.course is None:
            raise InputError(f"{needs}; say with course=… which value such sheets take")
    return _checked(script, {quantity.name: quantity.course for quantity in added})


def _streams(script: Script, seed: int | str) -> Streams:
    return cache(partial(Rng, seed, script.id))


def _lenient(script: Script, fixed: Values, streams: Streams) -> Variant:
    """Givens that are not fixed are drawn again while a step is undefined."""
    is_drawn = any(quantity.name not in fixed for quantity in script.graph.givens)
    try:
        for _ in range(MAX_ATTEMPTS // 10 if is_drawn else 0):
            with suppress(_RefusedError):
                return _build(script, fixed, streams, strict=False)
        return _build(script, fixed, streams, strict=False)
    except (_RefusedError, AuthorError) as error:
        message = f"exercise {script.id} cannot be solved with these figures: {error}"
        raise InputError(message) from error


def _build(script: Script, fixed: Values, streams: Streams, *, strict: bool) -> Variant:
    graph = script.graph
    given: dict[str, Any] = {}
    values: dict[str, Any] = {}
    kinds: dict[str, Kind] = {}
    waiting = list(graph.requirements) if strict else []
    for name, quantity in graph.quantities.items():
        if isinstance(quantity, Given):
            given[name] = fixed[name] if name in fixed else draw(quantity, values, streams(name))
            values[name] = _for_calculating(quantity, given[name])
        elif isinstance(quantity, Derived):
            kinds[name] = _derive(quantity, values)
        waiting = [r for r in waiting if not _is_met_now(r, values)]
    return Variant(script, given, Key(script, values, kinds, MarkingRules()))


def draw(quantity: Given, values: Values, rng: Rng) -> Any:
    """Returns a value for `quantity`, as it is stored."""
    try:
        with refusing_singular(quantity.draw.function):
            value = quantity.draw.raw(values, rng=rng)
        # The function may have chosen a draw, such as steps(low, 2 * low).
        if callable(value) and not isinstance(value, sympy.Basic):
            value = value(rng)
        return as_stored(value, allow_nan=False)
    except SingularError as error:
        raise _undefined(quantity, error) from error
    except Exception as error:
        raise blamed(error, quantity.origin, f"drawing {quantity.name}") from error


def _for_calculating(quantity: Given, stored: Any) -> Any:
    try:
        return from_given(stored)
    except (ArithmeticError, ValueError) as error:
        raise _undefined(quantity, error) from error


def _derive(quantity: Derived, values: dict[str, Any]) -> Kind:
    try:
        values[quantity.name] = _result(quantity.rule, values)
        if unset := stand_ins(values[quantity.name]):
            raise ValueError(_still_a_symbol(min(each.name for each in unset)))
        kind = kind_of(quantity, values)
        if isinstance(quantity.kind, FunctionRule) and is_authors_own(kind):
            # A kind that a function makes is known only now.
            if isinstance(quantity.rule, FunctionRule):
                values[quantity.name] = as_returned(quantity.rule.raw(values))
        elif not takes_numbers(kind):
            values[quantity.name] = as_symbolic(values[quantity.name], isinstance(quantity, Answer))
        elif isinstance(quantity, Answer):
            _check_numeric(values, values[quantity.name])
        return kind
    except ArithmeticError as error:
        raise _undefined(quantity, error) from error
    except Exception as error:
        raise blamed(error, quantity.origin, f"computing {quantity.name}") from error


def _undefined(quantity: Given | Derived, error: Exception) -> _RefusedError:
    cause = error if isinstance(error, SingularError) else cause_of(error)
    remedy = "check its formula, and the draws and course= values that it rests on"
    rule = getattr(quantity, "rule", None)
    # SymPy writes the series of an unknown f(x) with its derivatives, which may have a gap there.
    if isinstance(rule, SymbolicRule) and (names := {s.name for s in stand_ins(rule.template)}):
        remedy += f", or {in_a_function(names)}"
    return _RefusedError(f"{quantity.origin}: {quantity.name} is undefined ({cause}); {remedy}")


def _result(rule: Rule, values: Values) -> Any:
    if isinstance(rule, ExprRule):
        return rule(values)
    with refusing_singular(rule.function):
        return rule(values)


def takes_numbers(kind: Kind) -> bool:
    """Returns whether the kind's key, or each of its cells, is a number or a range."""
    cell = cell_kind(kind)
    return cell.scalar or isinstance(cell, Interval)


def is_authors_own(kind: Kind) -> bool:
    """Returns whether an author's class spells the key, and so takes it as its function gave it."""
    is_bundled = takes_numbers(kind) or isinstance(kind, Formula | Relation | Collective)
    return "spell" in overridden(kind) and not is_bundled


def _check_numeric(values: Values, value: Any) -> None:
    if variables := variables_in(value):
        name = min(symbol.name for symbol in variables)
        if is_numeric(values.get(name)):
            raise ValueError(_still_a_symbol(name))
        raise ValueError(not_defined(name))
    if any(isinstance(item, sympy.Basic | dict | set) for item in flat(value)):
        raise ValueError(f"{value} is no number; give a kind that takes it, such as NumberSet()")


def _still_a_symbol(name: str) -> str:
    return f"{name} is still a symbol; make it a parameter: `lambda {name}: …`"


def not_defined(name: str) -> str:
    return (
        f"{name} is not defined above; define it, "
        f"or ask for a formula with kind=Formula({name}=Real())"
    )


def _is_met_now(requirement: Requirement, values: Values) -> bool:
    """False while it lacks an input. Testing early spares later steps the bad givens."""
    if not all(name in values for name in requirement.rule.inputs):
        return False
    try:
        met = bool(_result(requirement.rule, values))
    except ArithmeticError:
        met = False
    except Exception as error:
        raise blamed(error, requirement.origin) from error
    if not met:
        raise _RefusedError(
            f"{requirement.origin}: the requirement at {Path(requirement.origin).name} fails; "
            "loosen it, or widen the draws"
        )
    return True


def _checked(script: Script, given: Values) -> dict[str, Any]:
    checked = {}
    for name, value in given.items():
        quantity = _given_named(script.graph, name, script.id)
        try:
            is_rows = isinstance(quantity.course, sympy.MatrixBase) and isinstance(value, list)
            checked[name] = as_stored(
                sympy.Matrix(as_stored(value)) if is_rows and is_numeric(value) else value
            )
        except (TypeError, AttributeError, ValueError) as error:
            raise InputError(f"exercise {script.id}: {name} cannot be {value!r}") from error
        if quantity.course is not None and not _is_alike(checked[name], quantity.course):
            raise InputError(
                f"exercise {script.id}: {name} must look like {quantity.course!r}, not {value!r}"
            )
    return checked


def _given_named(graph: Graph, name: str, exercise: str) -> Given:
    quantity = graph.quantities.get(name)
    if not isinstance(quantity, Given):
        known = ", ".join(q.name for q in graph.givens)
        raise InputError(f"exercise {exercise} has no given value {name!r}; it has {known}")
    return quantity


def _is_alike(value: Any, example: Any) -> bool:
    if any(map(is_stored_sympy, flat(value))) or list(expressions_in(example)):
        # One draw may give 2, 1/2 and √2, but a matrix is always one.
        is_matrix = isinstance(value, dict) and str(value.get(TAG)).startswith("['Matrix'")
        return is_matrix == isinstance(example, sympy.MatrixBase) and not isinstance(value, str)
    if isinstance(value, list) != isinstance(example, list):
        return False
    items = list(flat(value))
    if all(map(is_real_or_complex, flat(example))):
        return bool(items) and all(is_number(item) and math.isfinite(item) for item in items)
    return {type(item) for item in items} <= {type(item) for item in flat(example)}
