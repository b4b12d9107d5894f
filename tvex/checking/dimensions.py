"""Do an exercise's expressions add, compare and return quantities of fitting dimensions?

Counts, angles and levels are plain numbers. Where a dimension cannot be known, anything fits: in
the result of a function without a unit, and beside a constant such as 9.81, which may have one.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TypeAlias

import sympy

from tvex.graph.quantities import Derived
from tvex.graph.rules import ExprRule, Rule
from tvex.graph.script import Script
from tvex.numeric import functions
from tvex.numeric.arranging import with_common_factor
from tvex.numeric.functions import Amount, Expr, Special
from tvex.numeric.units import Unit, prefixed_word, unit

# A product of powers of base units, such as m/s**2; None where it cannot be known.
Dimension: TypeAlias = Expr | None

_ONE = sympy.S.One
_BASE_UNITS = {
    **{"[length]": "m", "[mass]": "kg", "[time]": "s", "[current]": "A", "[temperature]": "K"},
    **{"[substance]": "mol", "[luminosity]": "cd", "[currency]": "EUR"},
}
_ALIKE = (sympy.Min, sympy.Max, functions.between, functions.plus_minus)
_LIKE_THEIR_FIRST = (
    *(sympy.Abs, sympy.re, sympy.im, sympy.conjugate, sympy.ceiling, sympy.floor),
    *(functions.total, functions.item, functions.lower, functions.upper),
)
_LARGEST_PLAIN = 9  # a factor such as 2, 4/3 or 0.5 hides no dimension


class _ClashError(Exception):
    pass


def clashes(script: Script) -> Iterator[str]:
    """Yields each clash of dimensions, with its line. Named mistakes may clash on purpose."""
    graph = script.graph
    units = {name: unit(quantity.unit) for name, quantity in graph.quantities.items()}
    inference = _Inference(units)
    for step in graph.derived:
        if not step.unit:
            inference.learn(step)
        others = [("a way to ", way.rule) for way in step.ways]
        others += [("`follows` for ", rule) for rule in step.detours]
        for which, rule in [("", step.rule), *others]:
            if fault := inference.fault(rule, step.name):
                yield f"{step.origin}: {which}{step.name} {fault}"
        if isinstance(step.rule, ExprRule) and step.rule.doubt:
            yield f"{step.origin}: {step.rule.doubt}"
    for requirement in graph.requirements:
        if fault := inference.fault(requirement.rule):
            yield f"{requirement.origin}: the requirement {fault}"


class _Inference:
    def __init__(self, units: Mapping[str, Unit]) -> None:
        self._units = units
        self._known = {name: _dimension(own) for name, own in units.items()}

    def learn(self, step: Derived) -> None:
        """Notes the dimension of a step without a unit, which is that of its expression."""
        self._known[step.name] = None
        if isinstance(step.rule, ExprRule):
            with suppress(_ClashError):
                self._known[step.name] = self._of(step.rule.expr)

    def fault(self, rule: Rule, result: str = "") -> str:
        if not isinstance(rule, ExprRule):
            return ""
        try:
            found = self._of(rule.expr)
            if result:
                self._check_result(rule.expr, found, result)
        except _ClashError as clash:
            return str(clash)
        return ""

    def _check_result(self, expr: Expr, found: Dimension, name: str) -> None:
        declared, expected = self._units[name], self._known[name]
        if expr.is_Symbol:
            pair = sorted((self._unit(expr), declared), key=lambda own: own.angles)
            if pair[1].angles > pair[0].angles and pair[0].counts_turns:
                raise _ClashError("takes turns for an angle or the reverse; a turn is 2*pi")
        if declared.words:
            self._check_factor(expr, expected)
        if found is None or expected is None or found == expected:
            return
        # Plain numbers give a value in base units, which is right if the result is in those.
        is_plain = all(self._of(symbol) == _ONE for symbol in expr.free_symbols)
        if not (is_plain and declared.ratio == 1):
            stated = declared.plain("en") or _named(expected)
            raise _ClashError(f"is in {stated}, but its expression gives {_named(found)}")

    def _of(self, expr: Expr) -> Dimension:
        if expr.is_Symbol:
            return (
                _dimension(unit(expr.unit)) if isinstance(expr, Amount) else self._known[expr.name]
            )
        if not expr.free_symbols:
            return _ONE if _is_plain(expr) else None
        if expr.is_Add:
            return self._of_sum(expr)
        if expr.is_Mul:
            factors = [self._of(factor) for factor in expr.args]
            return None if None in factors else sympy.Mul(*factors)
        if expr.is_Pow:
            return self._of_power(expr)
        if expr.is_Relational or expr.func in _ALIKE:
            return self._of_compared(expr)
        return self._of_call(expr)

    def _of_sum(self, expr: Expr) -> Dimension:
        if (factored := with_common_factor(expr)) is not None:
            return self._of(factored)
        try:
            common = self._common(expr.args, "adds")
        except _ClashError:
            combined = sympy.logcombine(expr, force=True)  # log(a) - log(b) is log(a/b)
            if combined.count(sympy.log) >= expr.count(sympy.log):
                raise
            return self._of(combined)
        constant, rest = expr.as_coeff_Add()
        for term in expr.args:
            self._check_factor(term, common)
        if constant and common not in (None, _ONE):
            # "t + 1" adds a second, whatever the unit of t.
            for own in map(self._unit, sorted(rest.free_symbols, key=str)):
                if own.physical and own.ratio != 1:
                    raise _ClashError(f"adds {_named(common)} and a plain number; use amount()")
        return common

    def _check_factor(self, term: Expr, expected: Dimension) -> None:
        """In 30·k with k in mm/kN, the 30 are newtons, though the line reads as if they were kN."""
        number, rest = term.as_coeff_Mul()
        if expected is None or _is_plain(number) or not rest.is_Symbol:
            return
        word = prefixed_word(self._unit(rest), above=False)
        if word and _dimension(self._unit(rest)) == expected / _dimension(unit(word)):
            size = f"{abs(float(number)):g}"
            raise _ClashError(
                f"takes the bare {size} in base units, not in {word}; "
                f'write amount({size}, "{word}")'
            )

    def _of_power(self, expr: Expr) -> Dimension:
        self._require_plain(expr.exp, "has an exponent")
        base = self._of(expr.base) if expr.base.free_symbols else _ONE
        if base is None or base == _ONE:
            return base
        return base ** sympy.nsimplify(expr.exp, rational=True) if expr.exp.is_Number else None

    def _of_compared(self, expr: Expr) -> Dimension:
        on_scale = any(side.is_Symbol and self._unit(side).zero for side in expr.args)
        if on_scale and expr.func != functions.plus_minus and any(a.is_Number for a in expr.args):
            raise _ClashError("compares a temperature with a number in kelvin; use amount()")
        return self._common(expr.args, "compares")

    def _of_call(self, expr: Expr) -> Dimension:
        if expr.func in _LIKE_THEIR_FIRST:
            return self._of(expr.args[0])
        if expr.func in (sympy.arg, sympy.sign, sympy.atan2):
            self._common(expr.args, "compares")
            return _ONE
        if isinstance(expr, Special) and expr.powers is not None:
            factors = [(self._of(a), n) for a, n in zip(expr.args, expr.powers, strict=False)]
            known = [factor**power for factor, power in factors if power and factor is not None]
            return sympy.Mul(*known) if len(known) == sum(map(bool, expr.powers)) else None
        # An author's own function may take and return anything.
        is_free = isinstance(expr, Special) and not expr.takes_plain_numbers
        if is_free or expr.func in (functions.product, sympy.And, sympy.Or):
            found = [self._of(argument) for argument in expr.args]
            return _ONE if expr.func == functions.product and found == [_ONE] else None
        for argument in expr.args:
            self._require_plain(argument, f"takes {expr.func.__name__} of a quantity")
        return _ONE

    def _common(self, operands: Sequence[Expr], verb: str) -> Dimension:
        """A bare number counts in base units, and so fits any dimension."""
        found = [self._of(operand) for operand in operands if operand.free_symbols]
        distinct = sorted({each for each in found if each is not None}, key=str)
        if len(distinct) > 1:
            raise _ClashError(f"{verb} {_named(distinct[0])} and {_named(distinct[1])}")
        return distinct[0] if distinct else None

    def _require_plain(self, expr: Expr, doing: str) -> None:
        if (found := self._of(expr)) not in (None, _ONE):
            raise _ClashError(f"{doing} in {_named(found)}")

    def _unit(self, symbol: Expr) -> Unit:
        return unit(symbol.unit) if isinstance(symbol, Amount) else self._units[symbol.name]


def _dimension(own: Unit) -> Dimension:
    return sympy.Mul(
        *(
            sympy.Symbol(_BASE_UNITS.get(name, name.strip("[]")), positive=True) ** power
            for name, power in own.physical
        )
    )


def _is_plain(constant: Expr) -> bool:
    if not constant.is_Number:
        return True  # pi, a root, a logarithm
    fraction = Fraction(f"{float(constant):.15g}" if constant.is_Float else str(constant))
    return max(abs(fraction.numerator), fraction.denominator) <= _LARGEST_PLAIN


def _named(dimension: Expr) -> str:
    return "a plain number" if dimension == _ONE else str(dimension).replace("**", "^")
