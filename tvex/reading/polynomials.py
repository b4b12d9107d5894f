"""A parsed formula's terms and factors as they were typed, and their exact polynomials."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from sympy import QQ
from sympy.polys.rings import ring

from tvex.numeric.precision import mp, real, to_decimal
from tvex.reading.calculation import calculate
from tvex.reading.errors import UndefinedError
from tvex.reading.exact import exact_value
from tvex.reading.formulas import as_text, names_in
from tvex.reading.limits import OverLimitError
from tvex.reading.syntax import Node

Polynomial: TypeAlias = Any  # an element of one of SymPy's rings

_MOST_UNKNOWNS = 12
_MOST_PRODUCTS = 3000  # of two terms, for one formula
_MOST_BITS = 256
_LARGEST_EXPONENT = 1000
# Factoring and common divisors: the degree by the number of unknowns, and all degrees together.
_HIGHEST_DEGREE = {1: 16, 2: 8, 3: 6, 4: 4, 5: 3, 6: 3}
_MOST_DEGREES = 48
_LARGEST_DENOMINATOR = 10**6
_NOISE = mp.mpf("1e-40")


class Factor(NamedTuple):
    base: Node
    exponent: int  # negative below a fraction bar


class Quotient(NamedTuple):
    above: Polynomial
    below: Polynomial


def is_sum(node: Node) -> bool:
    return node.operation in ("add", "subtract")


def terms(node: Node) -> list[Node]:
    """Returns the terms of a sum. A bracket after a minus sign is one term."""
    if not is_sum(node):
        return [node]
    left, right = node.operands
    return terms(left) + (terms(right) if node.operation == "add" else [Node("negate", (right,))])


def factors(node: Node, exponent: int = 1) -> list[Factor]:
    """Returns the factors of a product, quotient or whole power, without its sign."""
    if (power := whole_exponent(node)) is not None:
        return factors(node.operands[0], exponent * power)
    if node.operation not in ("multiply", "divide", "negate"):
        return [Factor(node, exponent)]
    signs = (1, -1 if node.operation == "divide" else 1)
    pairs = zip(node.operands, signs, strict=False)
    return [factor for operand, sign in pairs for factor in factors(operand, sign * exponent)]


def whole_exponent(node: Node) -> int | None:
    """Returns the exponent if `node` is a power with a whole number as its exponent."""
    if node.operation not in ("raise_to", "pow"):
        return None
    exponent = exact_value(node.operands[1], {})
    if exponent is None or exponent.denominator != 1:
        return None
    if abs(exponent) > _LARGEST_EXPONENT:
        raise OverLimitError
    return int(exponent)


def leaves(node: Node) -> Iterator[Node]:
    """Yields the numbers, names and functions that arithmetic joins to a formula."""
    for term in terms(node):
        for base, _ in factors(term):
            yield from leaves(base) if is_sum(base) else (base,)


def as_fraction(leaf: Node) -> Fraction | None:
    """Returns the value of a number, or of a call such as √4, if it is rational."""
    if names_in(leaf):
        return None
    with suppress(UndefinedError):
        value = calculate(leaf, {})
        if value and abs(mp.mag(value)) > _MOST_BITS:
            raise OverLimitError
        near = Fraction(to_decimal(value)).limit_denominator(_LARGEST_DENOMINATOR)
        if abs(real(near) - value) <= _NOISE * abs(value):
            return near
    return None if leaf.written is None else Fraction(leaf.written)


class Algebra:
    """Calculates exactly with the parts of one formula. Raises `OverLimitError` past its bounds.

    Names are unknowns, and so are π, √2, sin(x) and whatever else is no arithmetic.
    """

    def __init__(self, tree: Node, variables: Collection[str]) -> None:
        numbers = {leaf: as_fraction(leaf) for leaf in set(leaves(tree))}
        unknowns = {_label(leaf): leaf for leaf, number in numbers.items() if number is None}
        if len(unknowns) > _MOST_UNKNOWNS:
            raise OverLimitError
        self._ring, *generators = ring([f"u{n}" for n in range(len(unknowns) or 1)], QQ)
        self._unknowns = dict(zip(sorted(unknowns), generators, strict=False))
        self._varying = [
            self._unknowns[label]
            for label, leaf in unknowns.items()
            if not names_in(leaf).isdisjoint(variables)
        ]
        one = self._ring.one
        self._known = {
            leaf: Quotient(
                self._unknowns[_label(leaf)] if n is None else one * QQ(*n.as_integer_ratio()), one
            )
            for leaf, n in numbers.items()
        }
        self._products = self._degrees = 0

    def of(self, node: Node) -> Quotient:
        """Returns a part of the formula as a quotient in which nothing has been cancelled."""
        if node not in self._known:
            self._known[node] = self._calculated(node)
        return self._known[node]

    def degree(self, polynomial: Polynomial, *variables: str) -> int:
        """Returns the highest power of any of `variables`."""
        found = (self._unknowns.get(_label(Node("name", (), name))) for name in variables)
        return max((int(polynomial.degree(x)) for x in found if x and polynomial), default=0)

    def as_expr(self, polynomial: Polynomial, symbols: Mapping[str, Any]) -> Any:
        """Returns it in SymPy's `symbols`, or None if it has any other unknown."""
        by_label = {_label(Node("name", (), name)): symbol for name, symbol in symbols.items()}
        if not self._unknowns or not self._unknowns.keys() <= by_label.keys():
            return None
        return polynomial.as_expr(*map(by_label.get, self._unknowns))

    def varies(self, polynomial: Polynomial) -> bool:
        """Returns whether it has a variable, or a function of one."""
        return any(polynomial.degree(unknown) > 0 for unknown in self._varying)

    def irreducible_factors(self, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        """Returns the factors over the rational numbers, each with its multiplicity."""
        if polynomial.is_linear:
            return [] if polynomial.is_ground else [(polynomial.monic(), 1)]
        if len(polynomial) == 1:
            powers = zip(self._ring.gens, polynomial.LM, strict=True)
            return [(unknown, power) for unknown, power in powers if power]
        self._charge(polynomial)
        return [(factor.monic(), times) for factor, times in polynomial.factor_list()[1]]

    def common_divisor(self, one: Polynomial, other: Polynomial) -> Polynomial:
        """Returns the greatest common divisor, up to a number."""
        if one.is_linear and other.is_linear:
            return one if one.monic() == other.monic() else self._ring.one
        if min(len(one), len(other)) > 1:
            self._charge(one, other)
        return one.gcd(other)

    def _charge(self, *polynomials: Polynomial) -> None:
        monomials = [monomial for polynomial in polynomials for monomial in polynomial]
        unknowns = sum(map(any, zip(*monomials, strict=True)))
        degree = max(map(sum, monomials))
        self._degrees += degree * unknowns
        if degree > _HIGHEST_DEGREE.get(unknowns, 2) or self._degrees > _MOST_DEGREES:
            raise OverLimitError

    def _calculated(self, node: Node) -> Quotient:
        above, below = self.of(node.operands[0])
        if node.operation == "negate":
            return Quotient(-above, below)
        if (exponent := whole_exponent(node)) is not None:
            sides = (above, below) if exponent >= 0 else (below, above)
            return Quotient(*(self._power(side, abs(exponent)) for side in sides))
        top, bottom = self.of(node.operands[1])
        if node.operation == "divide":
            top, bottom = bottom, top
        if is_sum(node):
            top = -top if node.operation == "subtract" else top
            if below == bottom:
                return Quotient(above + top, below)
            above = self._times(above, bottom) + self._times(top, below)
            return Quotient(above, self._times(below, bottom))
        return Quotient(self._times(above, top), self._times(below, bottom))

    def _power(self, base: Polynomial, exponent: int) -> Polynomial:
        if exponent < 2:
            return base if exponent else self._ring.one
        half = self._power(base, exponent // 2)
        return self._times(self._times(half, half), self._power(base, exponent % 2))

    def _times(self, one: Polynomial, other: Polynomial) -> Polynomial:
        self._products += len(one) * len(other)
        if self._products > _MOST_PRODUCTS:
            raise OverLimitError
        product = one * other
        if any((c.numerator * c.denominator).bit_length() > _MOST_BITS for c in product.values()):
            raise OverLimitError
        return product


def _label(leaf: Node) -> str:
    """Is the same for exp(x) and e^x."""
    if leaf.operation == "exp":
        leaf = Node("raise_to", (Node("number", (), mp.e + 0), *leaf.operands))
    return as_text(leaf, "en")
