"""Compares a typed formula with a key at seeded points of the variables' domains."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice
from typing import Any, NamedTuple

import sympy

from tvex.errors import AuthorError, UndefinedKeyError
from tvex.kinds.base import Tolerance
from tvex.kinds.domains import Domain
from tvex.kinds.key_numbers import is_same, sizes_in
from tvex.numeric.evaluate import evaluate
from tvex.numeric.functions import Expr, Phi, Special
from tvex.numeric.precision import Real, mp, real
from tvex.reading.calculation import calculate, calculate_with_error, with_error
from tvex.reading.errors import UndefinedError
from tvex.reading.exact import exact_value
from tvex.reading.formulas import names_in
from tvex.reading.limits import OverLimitError
from tvex.reading.syntax import Node

Point = dict[str, Real]
Variables = tuple[tuple[str, Domain], ...]

EQUAL = mp.mpf("1e-10")  # a key's decimals have 15 digits
_POINTS = 14
_ROUNDS = 6  # of drawing, for a key that is undefined at many points
# Beyond this, an equal formula may lose all its 50 digits in a subtraction.
_TAME_BITS = 80
# Rounded constants explain a deviation this large at no more than half of the points.
_GROSS = 0.1
# The relative errors of one step, generously, and of a decimal in a key.
_STEP_NOISE = mp.mpf("1e-35")
_FLOAT_NOISE = mp.mpf("1e-14")
_NUDGE = mp.mpf("1e-15")
# An author's own function may loop up to its argument.
_MOST_FOR_OWN_FUNCTIONS = 1000
# Formulas with these may agree everywhere but near one of their own numbers.
_STEPS = ("min", "max", "floor", "ceil", "abs", "sgn")
_KEY_STEPS = (sympy.Min, sympy.Max, sympy.floor, sympy.ceiling, sympy.Abs, sympy.sign)
_MOST_NUMBERS = 4  # of each formula
_MOST_NEAR_STEPS = 40
_MOST_SEARCHED = 200
_NEAR = 10  # Further out, cosh(x) - sinh(x) loses digits that count.


class Sample(NamedTuple):
    point: Point
    value: Real


class Difference(NamedTuple):
    sample: Sample
    typed: Real | None  # None where the typed formula has no value

    @property
    def deviation(self) -> Real:
        return mp.one if self.typed is None else _deviation(self.typed, self.sample.value)


class SampledKey:
    """A key's values at ordinary points, and at remote ones, which count only where 50 digits
    settle them."""

    def __init__(
        self, key: Expr, variables: Variables, constants: Mapping[str, Any], within: Expr = None
    ) -> None:
        """With `within`, only points count at which that formula has a value too."""
        self._key, self._variables = key, variables
        self._given = key if within is None else within
        declared = {*dict(variables), *constants}
        if missing := sorted({symbol.name for symbol in self._given.free_symbols} - declared):
            raise AuthorError(f"The formula {self._given} has no domain for {', '.join(missing)}.")
        self._fixed = {name: real(value) for name, value in constants.items()}
        self._ordinary, self._extreme = self._sampled()
        self.points = [sample.point for sample in self._ordinary]

    def is_equal(self, tree: Node, tolerance: Tolerance) -> bool:
        """Returns whether the formula equals the key, as far as its rounded decimals allow."""
        is_rounded = has_rounded_number(tree)
        allowed = max(tolerance.relative or 0, EQUAL) if is_rounded else EQUAL
        loose = self._loosened(tree, allowed) if is_rounded else tree
        gross = unsettled = 0
        for sample in self._ordinary:
            try:
                typed = calculate(tree, sample.point)
                deviation = _deviation(typed, sample.value)
                if deviation <= EQUAL or (deviation <= allowed and _covers(loose, sample)):
                    continue
                if self._is_noise(tree, sample, typed):
                    unsettled += 1
                    continue
                error = calculate_with_error(tree, sample.point)[1] if is_rounded else 0
                if abs(typed - sample.value) > 1.2 * error:
                    return False
                gross += deviation > _GROSS
            except UndefinedError:
                if not self._is_gap(tree, sample, allowed):
                    return False
                unsettled += 1
            except OverLimitError:
                unsettled += 1
        half = len(self._ordinary) // 2
        if unsettled > half:
            raise OverLimitError
        return gross <= half and self._remote_difference(tree, allowed) is None

    def counterexample(self, tree: Node) -> Difference:
        """Returns an ordinary point with a clear difference, or else the best that there is."""
        worst = None
        for sample in self._ordinary:
            try:
                found = Difference(sample, calculate(tree, sample.point))
            except UndefinedError:
                if self._is_gap(tree, sample, _GROSS):
                    continue
                return Difference(sample, None)
            except OverLimitError:
                continue
            if found.deviation > _GROSS:
                return found
            if worst is None or found.deviation > worst.deviation:
                worst = found
        if worst is None:
            return Difference(self._ordinary[0], None)
        is_clear = worst.deviation > (0.01 if has_rounded_number(tree) else EQUAL)
        return worst if is_clear else self._remote_difference(tree, EQUAL) or worst

    def _loosened(self, node: Node, share: Real) -> Node:
        """Lets each typed number that the key lacks be off by a share of its own size.

        In 400x³ + 0.11, the large term then lends the small one no leeway.
        """
        exact = (1, *sizes_in(self._key), *sizes_in(self._given))
        if node.written is None or any(is_same(node.value, size) for size in exact):
            return node._replace(operands=tuple(self._loosened(o, share) for o in node.operands))
        return node._replace(rounding=max(node.rounding, share * node.value))

    def _is_noise(self, tree: Node, sample: Sample, typed: Real) -> bool:
        """Whether a subtraction of huge values, far out, may account for the difference."""
        if all(abs(sample.point[name]) <= _NEAR for name, _ in self._variables):
            return False
        error = calculate_with_error(unrounded(tree), sample.point, _STEP_NOISE)[1]
        return bool(abs(typed - sample.value) <= error)

    def _is_gap(self, tree: Node, sample: Sample, allowed: Real) -> bool:
        """Whether a formula without a value at `sample` may be right all the same.

        It may at the edge of a domain, and where it is right close by, as (n²-4)/(n-2) is at 2.
        """
        if any(domain.is_edge(sample.point[name]) for name, domain in self._variables):
            return True
        # Unequal steps, so that a - b moves too.
        steps = {name: _NUDGE * mp.sqrt(n) for n, (name, _) in enumerate(self._variables, 2)}
        near = {name: at + (at or 1) * steps.get(name, 0) for name, at in sample.point.items()}
        with suppress(UndefinedError, OverLimitError):
            return bool(_deviation(calculate(tree, near), sample.value) <= allowed)
        return False

    def _remote_difference(self, tree: Node, allowed: Real) -> Difference | None:
        for sample in chain(self._remote, self._near_steps(tree)):
            with suppress(UndefinedError, OverLimitError, ArithmeticError):
                typed = calculate(tree, sample.point)
                if _deviation(typed, sample.value) <= allowed or _may_be_lost(typed, sample.value):
                    continue
                error = calculate_with_error(tree, sample.point, _STEP_NOISE)[1]
                error += _with_noise(self._key, sample.point)[1]
                # An error of the value's own size is no longer estimated well.
                is_settled = not typed or error < _GROSS * abs(typed)
                if is_settled and abs(typed - sample.value) > 2 * error:
                    return Difference(sample, typed)
                if self._differs_exactly(tree, sample.point):
                    return Difference(sample, typed)
        return None

    def _differs_exactly(self, tree: Node, point: Point) -> bool:
        """Settles a point right on a step, where any noise at all might move a value by one."""
        if has_rounded_number(tree) or not _is_fraction_only(self._key):
            return False
        wholes = {name: int(at) for name, at in point.items() if mp.isint(at)}
        typed = exact_value(tree, {name: Fraction(at) for name, at in wholes.items()})
        known = (symbol for symbol in self._key.free_symbols if symbol.name in wholes)
        right = self._key.xreplace({one: sympy.Integer(wholes[one.name]) for one in known})
        return typed is not None and right.is_Rational and typed != Fraction(right.p, right.q)

    @cached_property
    def _remote(self) -> list[Sample]:
        """The key's zeros and extremes, and the outskirts of each domain, alone and together."""
        outskirts = [
            [(name, at) for at in domain.outskirts() if at <= self._farthest]
            for name, domain in self._variables
        ]
        moves = [[move] for row in outskirts for move in row]
        if len(outskirts) > 1:
            # Large and small values take turns, so a row that is shifted by one opposes the others.
            against = [row[index % 2 :] for index, row in enumerate(outskirts)]
            moves += [
                list(move) for rows in (outskirts, against) for move in zip(*rows, strict=False)
            ]
        points = (self._ordinary[0].point | dict(move) for move in moves)
        return [*self._extreme[:_POINTS], *self._evaluated(points)]

    @cached_property
    def _farthest(self) -> Real:
        is_plain = all(isinstance(call, Phi) for call in self._key.atoms(Special))
        return mp.inf if is_plain else _MOST_FOR_OWN_FUNCTIONS

    def _near_steps(self, tree: Node) -> Iterator[Sample]:
        """Points near the numbers in either formula's steps: ⌈n/32⌉ is ⌊n/32⌋ + 1 but at 32, 64…"""
        steps = self._key.atoms(*_KEY_STEPS)
        own = sorted(real(abs(number)) for step in steps for number in _numbers(step))
        sizes = [
            size
            for found in (own, _numbers_in_steps(tree, self._fixed))
            for size in list(dict.fromkeys(filter(None, found)))[-_MOST_NUMBERS:]
        ]
        moves = dict.fromkeys(
            (name, at)
            for size in sizes
            for name, domain in self._variables
            for at in domain.around(size)
            if at <= self._farthest
        )
        points = (self._ordinary[0].point | {name: at} for name, at in moves)
        return self._evaluated(islice(points, _MOST_NEAR_STEPS))

    def _evaluated(self, points: Iterator[Point]) -> Iterator[Sample]:
        for point in points:
            with suppress(ArithmeticError, LookupError):
                if self._given is not self._key:
                    evaluate(self._given, point)
                yield Sample(point, evaluate(self._key, point))

    def _sampled(self) -> tuple[list[Sample], list[Sample]]:
        tame: list[Sample] = []
        extreme: list[Sample] = []
        for round_ in range(_ROUNDS):
            points = (self._fixed | point for point in _points(self._variables, round_))
            for sample in self._evaluated(points):
                is_tame = sample.value and abs(mp.mag(sample.value)) < _TAME_BITS
                (tame if is_tame else extreme).append(sample)
            if len(tame) >= _POINTS * 2 // 3:
                return tame[: _POINTS + 2], extreme
        if len(tame) + len(extreme) < _POINTS * 2 // 3:
            tame += self._on_part_of_domain([*tame, *extreme])
        if not tame and not extreme:
            raise UndefinedKeyError(
                f"The formula {self._given} has no value in its variables' domains."
            )
        return [*tame, *map(self._without_noise, extreme[: _POINTS - len(tame)])], []

    def _on_part_of_domain(self, found: Sequence[Sample]) -> list[Sample]:
        """Further points for a key such as √(1 - (x - 10)²), which has a value at few."""
        own = sorted(real(abs(number)) for number in _numbers(self._given) if number)
        sizes = [*own, *map(mp.sqrt, own), *(1 / size for size in own), *map(real, range(1, 20))]
        starts = [sample.point for sample in found] or _points(self._variables, 0)
        points = (
            self._fixed | starts[turn % len(starts)] | {name: at}
            for turn, size in enumerate(dict.fromkeys(sizes))
            for name, domain in self._variables
            for at in domain.around(size)
            if at <= self._farthest
        )
        samples = self._evaluated(islice(points, _MOST_SEARCHED))
        tame = (one for one in samples if one.value and abs(mp.mag(one.value)) < _TAME_BITS)
        return list(islice(tame, _POINTS - len(found)))

    def _without_noise(self, sample: Sample) -> Sample:
        """sin(πk) is zero, whatever the last digit of π leaves of it."""
        with suppress(ArithmeticError):
            if abs(sample.value) <= _with_noise(self._key, sample.point)[1]:
                return Sample(sample.point, mp.zero)
        return sample


def is_out_of_reach(tree: Node, variables: Variables, constants: Mapping[str, Any]) -> bool:
    """Returns whether a formula passes the calculator's limits wherever it could be compared."""
    fixed = {name: real(value) for name, value in constants.items()}
    for point in _points(variables, 0):
        with suppress(OverLimitError):
            try:
                calculate(tree, fixed | point)
            except UndefinedError:
                if any(domain.is_edge(point[name]) for name, domain in variables):
                    continue
            return False
    return True


def ordinary_points(variables: Variables) -> list[Point]:
    return _points(variables, 0)


def _covers(tree: Node, sample: Sample) -> bool:
    """Whether the leeway of its numbers lets a formula reach the key's value."""
    with suppress(UndefinedError, OverLimitError):
        typed, error = calculate_with_error(tree, sample.point)
        return bool(abs(typed - sample.value) <= 1.2 * error)
    return True


def _points(variables: Variables, round_: int) -> list[Point]:
    """A Latin hypercube: each variable visits each stretch of its domain once."""
    shares = {}
    for name, _ in variables:
        chances = [_chance(f"{name} {round_} {index}") for index in range(2 * _POINTS)]
        order = sorted(range(_POINTS), key=chances.__getitem__)
        shares[name] = [(index + chances[_POINTS + index]) / _POINTS for index in order]
    # The most ordinary points come first, since a counterexample is taken from the front.
    order = sorted(range(_POINTS), key=lambda i: sum(abs(s[i] - 0.5) for s in shares.values()))
    return [{name: domain.point(shares[name][i]) for name, domain in variables} for i in order]


def _is_fraction_only(expr: Expr) -> bool:
    """Whether whole numbers give it an exact value, and quickly: 2^n at 10^12 would not."""
    if expr.is_Pow:
        return bool(expr.exp.is_Integer) and _is_fraction_only(expr.base)
    if isinstance(expr, (sympy.Add, sympy.Mul, *_KEY_STEPS)):
        return all(map(_is_fraction_only, expr.args))
    return bool(expr.is_Symbol or expr.is_Rational)


def _numbers(expr: Expr) -> Iterator[Any]:
    for number in expr.atoms(sympy.Rational, sympy.Float):
        if number.is_Rational:
            yield from (number.q, Fraction(number.p, number.q))
        else:
            yield float(number)


def _numbers_in_steps(node: Node, fixed: Point, in_step: bool = False) -> Iterator[Real]:
    """Yields the size of each constant, such as 2^64, inside a function that has steps."""
    if in_step and names_in(node) <= fixed.keys():
        with suppress(UndefinedError, OverLimitError):
            yield abs(calculate(node, fixed))
        return
    for operand in node.operands:
        yield from _numbers_in_steps(operand, fixed, in_step or node.operation in _STEPS)


def _with_noise(expr: Expr, point: Point) -> tuple[Real, Real]:
    """Returns a key's value, and how far the limited digits may have moved it."""
    if not expr.args:
        value = evaluate(expr, point)
        return value, abs(value) * _FLOAT_NOISE if expr.is_Float else 0
    names = [f"x{index}" for index in range(len(expr.args))]
    head = expr.func(*map(sympy.Symbol, names))

    def step(operands: Sequence[Real]) -> Real:
        return evaluate(head, dict(zip(names, operands, strict=True)))

    return with_error(step, [_with_noise(argument, point) for argument in expr.args], _STEP_NOISE)


def _deviation(typed: Real, right: Real) -> Real:
    return abs(typed - right) / max(abs(typed), abs(right)) if typed != right else mp.zero


def _may_be_lost(one: Real, other: Real) -> bool:
    """Whether one value is zero, and the other so small that a subtraction may have lost it."""
    return not (one and other) and mp.mag(one or other) < -_TAME_BITS


def has_rounded_number(node: Node) -> bool:
    return bool(node.rounding) or any(map(has_rounded_number, node.operands))


def unrounded(node: Node) -> Node:
    return node._replace(operands=tuple(map(unrounded, node.operands)), rounding=0)


def _chance(seed: str) -> float:
    """From 0 to 1, and the same on every machine."""
    return int.from_bytes(hashlib.sha256(seed.encode()).digest()[:6]) / 2**48
