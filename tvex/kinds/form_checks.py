"""Whether a formula of the right value is written in the form that was asked for."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import gcd
from typing import NamedTuple

import sympy

from tvex.reading.formulas import names_in
from tvex.reading.polynomials import (
    Algebra,
    Factor,
    Polynomial,
    as_fraction,
    factors,
    is_sum,
    leaves,
    terms,
    whole_exponent,
)
from tvex.reading.syntax import Node
from tvex.text import Text

_FACTOR = Text("{part} lässt sich noch zerlegen", "{part} can be factored further")
_TAKE_OUT = Text(
    "aus {part} lässt sich noch eine Zahl ausklammern", "a number can still be taken out of {part}"
)
_NO_POLYNOMIAL = Text("{part} ist als Faktor kein Polynom", "the factor {part} is no polynomial")
_COLLECT = Text("{part} lässt sich noch zusammenfassen", "{part} still has terms to collect")
_MULTIPLY_OUT = Text("{part} ist noch auszumultiplizieren", "{part} is still to be multiplied out")
_WORK_OUT = Text("{part} ist noch auszurechnen", "{part} is still to be worked out")
_CANCEL = Text("{part} lässt sich noch kürzen", "{part} can still be cancelled")
_SPLIT = Text(
    "{part} lässt sich noch in Partialbrüche zerlegen",
    "{part} can still be split into partial fractions",
)
_JOIN = Text(
    "{part} ist noch auf einen Bruchstrich zu bringen",
    "{part} is still to be written as one fraction",
)
_NO_DECIMALS = Text(
    "{part} ist noch als Bruch ganzer Zahlen zu schreiben",
    "{part} is still to be written as a fraction of whole numbers",
)


class Expected(NamedTuple):
    """What the checks need to know about the key."""

    variables: tuple[str, ...]
    main: str  # the variable of partial fractions
    is_rational: bool  # it has no function of a variable
    is_fraction: bool  # it has a variable in a denominator
    number: Fraction | None  # its value, if it is a rational number
    # How many factors or denominators it has, where roots or functions hide some from the checks.
    pieces: int


class Fault(NamedTuple):
    advice: Text  # what is left to do with `{part}`
    part: Node


def first_fault(tree: Node, form: str, expected: Expected) -> Fault | None:
    """Returns what is left to do, or None if `tree` has the form. May raise `OverLimitError`."""
    checks = _Checks(tree, expected)
    for leaf in leaves(tree) if expected.is_rational else ():
        if leaf.operands and checks.varies(leaf):  # |x² + 2x + 1| would pass for any form.
            return Fault(_WORK_OUT, leaf)
    check: Callable[[], Iterator[Fault]] = getattr(checks, form.replace("-", "_"))
    return next(check(), None)


class _Checks:
    def __init__(self, tree: Node, expected: Expected) -> None:
        self._tree, self._expected = tree, expected
        self._algebra = Algebra(tree, expected.variables)

    def varies(self, node: Node) -> bool:
        return not names_in(node).isdisjoint(self._expected.variables)

    def factored(self) -> Iterator[Fault]:
        algebra, parts = self._algebra, factors(self._tree)
        sums = [base for base, _ in parts if is_sum(base)]
        for base in sums:
            if algebra.degree(algebra.of(base).below, *self._expected.variables):
                yield Fault(_NO_POLYNOMIAL if len(parts) > 1 else _JOIN, base)
        if not self._expected.is_fraction and self._has_common_factor(parts):
            yield Fault(_CANCEL, self._tree)
        for base in sums:
            found = algebra.irreducible_factors(algebra.of(base).above)
            if sum(times for factor, times in found if algebra.varies(factor)) > 1:
                yield Fault(_FACTOR, base)
            if self._has_like_terms(terms(base)) and not self._is_completed_square(base):
                yield Fault(_COLLECT, base)
        varying = [part for part in parts if self.varies(part.base)]
        pieces = sum(abs(exponent) for base, exponent in varying if is_sum(base))
        if pieces and pieces + (not all(is_sum(b) for b, _ in varying)) < self._expected.pieces:
            yield Fault(_FACTOR, self._tree)
        # (2x + 2)(x + 1) has been factored. 2x + 2 alone has not.
        if pieces == len(varying) == 1 and varying[0].exponent == 1:
            above, below = algebra.of(varying[0].base)
            if below == 1 and _content(above).denominator == 1 and _content(above) > 1:
                yield Fault(_TAKE_OUT, varying[0].base)
        yield from self._composite_numbers(parts)

    def expanded(self) -> Iterator[Fault]:
        for term in terms(self._tree):
            parts = factors(term)
            for base, exponent in parts:
                is_coefficient = not names_in(base) and exponent == 1 and len(parts) > 1
                if is_sum(base) and exponent > 0 and not (is_coefficient and self._is_surd(base)):
                    yield Fault(_MULTIPLY_OUT, term)
            if _has_numbers_to_multiply(parts):
                yield Fault(_WORK_OUT, term)
            if {b for b, n in parts if n > 0 and names_in(b)} & {b for b, n in parts if n < 0}:
                yield Fault(_CANCEL, term)
            is_fraction = self._algebra.degree(
                self._algebra.of(term).below, *self._expected.variables
            )
            if is_fraction and not self._expected.is_fraction:
                yield Fault(_CANCEL, self._tree)
        if self._has_like_terms(terms(self._tree)):
            yield Fault(_COLLECT, self._tree)

    def partial_fractions(self) -> Iterator[Fault]:
        algebra, main = self._algebra, self._expected.main
        summands, denominators = list(self._summands(self._tree)), set()
        for term in summands:
            parts = [(algebra.of(base), exponent) for base, exponent in factors(term)]
            if any(algebra.degree(part.below, main) for part, _ in parts):
                yield Fault(_SPLIT, term)
            below = {
                factor
                for part, exponent in parts
                if exponent < 0 and algebra.degree(part.above, main)
                for factor, _ in algebra.irreducible_factors(part.above)
                if algebra.degree(factor, main)
            }
            degree = sum(algebra.degree(part.above, main) * n for part, n in parts if n > 0)
            if len(below) > 1 or any(degree >= algebra.degree(factor, main) for factor in below):
                yield Fault(_SPLIT, term)
            denominators |= below
        if self._has_like_terms(summands):
            yield Fault(_COLLECT, self._tree)
        if len(denominators) < self._expected.pieces:
            yield Fault(_SPLIT, self._tree)

    def single_fraction(self) -> Iterator[Fault]:
        if _bars(self._tree) > 1 or any(_bars(base) for base, _ in factors(self._tree)):
            yield Fault(_JOIN, self._tree)

    def lowest_terms(self) -> Iterator[Fault]:
        algebra, tree = self._algebra, self._tree
        is_number = self._expected.number is not None
        is_polynomial = not algebra.varies(algebra.of(tree).below) and not is_number
        for term in terms(tree) if is_polynomial else [tree]:
            parts = factors(term)
            if any(_bars(base) for base, _ in parts) and (len(parts) > 1 or not is_polynomial):
                yield Fault(_JOIN, term)
            is_plain = len(parts) <= 1 + bool(_bars(term)) and all(
                abs(exponent) == 1 and not base.operands for base, exponent in parts
            )
            if is_number and not is_plain:
                yield Fault(_WORK_OUT, term)
            above, below = map(_content, algebra.of(term))
            if (is_number or below != 1) and above.denominator * below.denominator > 1:
                yield Fault(_NO_DECIMALS, term)
            is_over_one = _bars(term) and algebra.of(term).below in (1, -1)
            if is_over_one or gcd(int(above), int(below)) > 1 or self._has_common_factor(parts):
                yield Fault(_CANCEL, term)
            if _is_double_fraction(term):
                yield Fault(_JOIN, term)
        if self._has_like_terms(terms(tree)):
            yield Fault(_COLLECT, tree)

    def _summands(self, node: Node) -> Iterator[Node]:
        """Yields the terms, also those in brackets with a constant factor before them."""
        for term in terms(node):
            parts = factors(term)
            inner = [part for part in parts if self._has_main(part.base)]
            if len(inner) != 1 or not is_sum(inner[0].base) or inner[0].exponent != 1:
                yield term
                continue
            scale = [part for part in parts if part is not inner[0]]
            for summand in self._summands(inner[0].base):
                for base, exponent in scale:
                    summand = Node("multiply" if exponent > 0 else "divide", (summand, base))
                yield summand

    def _has_main(self, node: Node) -> bool:
        return Node("name", (), self._expected.main) in leaves(node)

    def _has_like_terms(self, summands: Sequence[Node]) -> bool:
        quotients = map(self._algebra.of, summands)
        kinds = [(monomial, below.monic()) for above, below in quotients for monomial in above]
        return len(set(kinds)) < len(kinds)

    def _is_completed_square(self, node: Node) -> bool:
        """Whether it is like (x + 1)² + 4, which has like terms only when multiplied out."""
        squares = [t for t in terms(node) if any(is_sum(b) and n == 2 for b, n in factors(t))]
        rest = [term for term in terms(node) if term not in squares]
        return (
            len(squares) == 1
            and len(rest) == 1
            and not self._algebra.varies(self._algebra.of(rest[0]).above)
        )

    def _is_surd(self, node: Node) -> bool:
        return len(self._algebra.of(node).above) == len(terms(node))

    def _has_common_factor(self, parts: Sequence[Factor]) -> bool:
        above = {self._algebra.of(base).above for base, exponent in parts if exponent > 0}
        below = {self._algebra.of(base).above for base, exponent in parts if exponent < 0}
        return any(
            not self._algebra.common_divisor(*pair).is_ground
            for pair in product(above, below)
            if not any(side.is_ground for side in pair)
        )

    def _composite_numbers(self, parts: Sequence[Factor]) -> Iterator[Fault]:
        """A number by itself is factored into primes."""
        for base, _ in parts if self._expected.number else ():
            number = None if base.operands else as_fraction(base)
            if number is None or number.denominator > 1:
                yield Fault(_WORK_OUT, base)
            elif number > 1 and not sympy.isprime(int(number)):
                yield Fault(_FACTOR, base)


def _content(polynomial: Polynomial) -> Fraction:
    content = polynomial.content()
    return abs(Fraction(int(content.numerator), int(content.denominator)))


def _bars(node: Node) -> int:
    """Counts the fraction bars and negative exponents outside of functions."""
    if (exponent := whole_exponent(node)) is not None:
        return (exponent < 0 and node.operands[0].written != 10) + _bars(node.operands[0])
    if node.operation not in ("add", "subtract", "multiply", "divide", "negate"):
        return 0
    return (node.operation == "divide") + sum(map(_bars, node.operands))


def _is_double_fraction(node: Node) -> bool:
    if node.operation == "divide" and _bars(node.operands[1]):
        return True
    is_product = node.operation in ("multiply", "divide", "negate")
    return is_product and any(map(_is_double_fraction, node.operands))


def _has_numbers_to_multiply(parts: Sequence[Factor]) -> bool:
    """Whether it is like 2·x·3 or (2x)². A power of ten belongs to its number."""
    exponents = [
        exponent
        for base, exponent in parts
        if base.written not in (None, 1) and (base.written != 10 or exponent == 1)
    ]
    return exponents not in ([], [1], [-1], [1, -1], [-1, 1])
