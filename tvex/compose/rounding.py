"""Decides how many digits each result gets, so that no rounding contradicts the next line."""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from tvex.graph.quantities import Derived, Given
from tvex.graph.rules import ExprRule
from tvex.graph.values import flat, map_items
from tvex.kinds.complex_number import Complex
from tvex.kinds.interval import Interval, printed_ends
from tvex.kinds.number import Number, Probability
from tvex.kinds.table import Table
from tvex.kinds.whole import Whole
from tvex.marking.digits import required_digits
from tvex.marking.key import Key, cell_kind
from tvex.numeric.complex_printing import Letter, PrintedComplex, real_or_by_parts
from tvex.numeric.precision import is_real_or_complex, real
from tvex.numeric.printing import DEFAULT_DIGITS, Printed, in_full, rounded

_MOST_DIGITS = 14


class Rounding:
    """A `Printed`, or nested lists of them, for each numeric quantity of a variant."""

    def __init__(self, key: Key) -> None:
        self._key = key
        self._graph = key.script.graph
        self.kinds = key.step_kinds
        self._digits: dict[str, int] = {}
        self.printed: dict[str, Any] = {}
        self._carried: dict[str, Any] = {}
        self.letter = _letter(key)
        for name, quantity in self._graph.quantities.items():
            if not all(map(is_real_or_complex, flat(key.values[name]))):
                continue
            if isinstance(quantity, Given):
                self._print(name, partial(in_full, percent=quantity.percent))
            else:
                self._set_digits(name, DEFAULT_DIGITS)
        self._settle()
        # An answer prints with the digits that it requires, and later lines go on from these.
        for name, kind in key.kinds.items():
            if (required := required_digits(kind)) and name in self.printed:
                self._carried[name] = self.printed[name]
                printed = partial(required.printed, percent=self._graph.quantities[name].percent)
                self.printed[name] = map_items(printed, key.values[name])

    def carried(self, name: str) -> Any:
        """Returns the numbers as later lines put them in."""
        return self._carried.get(name, self.printed[name])

    def is_exact(self, name: str) -> bool:
        return all(printed.exact for printed in flat(self.carried(name)))

    def is_decimal(self, name: str) -> bool:
        """Tells whether the value prints as decimal numbers, and not in its kind's own way.

        Bit words, for example, do not.
        """
        if name not in self.printed:
            return False
        kind = cell_kind(self.kinds.get(name, Number()))
        if isinstance(kind, Whole):
            return kind.base == 10
        return isinstance(kind, Number | Probability | Interval | Complex)

    def value(self, name: str) -> Any:
        """Returns the value as it is printed, which is what a reader takes from the page."""
        return map_items(lambda printed: printed.value, self.carried(name))

    def _set_digits(self, name: str, digits: int) -> None:
        kind, value = cell_kind(self.kinds[name]), self._key.values[name]
        self._digits[name] = digits
        if isinstance(kind, Interval):
            self.printed[name] = printed_ends(value, digits)
            return
        probability, percent = isinstance(kind, Probability), self._graph.quantities[name].percent
        self._print(name, partial(rounded, digits=digits, probability=probability, percent=percent))

    def _print(self, name: str, printed: Callable[[Any], Printed]) -> None:
        self.printed[name] = map_items(
            lambda z: real_or_by_parts(z, printed, self.letter),
            self._key.values[name],
        )

    def _add_digit(self, name: str) -> bool:
        if self.is_exact(name) or self._digits[name] >= _MOST_DIGITS:
            return False
        self._set_digits(name, self._digits[name] + 1)
        return True

    def _settle(self) -> None:
        steps = [step for step in reversed(self._graph.derived) if step.name in self.printed]
        settled: dict[str, list[int | None]] = {}
        changed = True
        while changed:
            changed = False
            for step in steps:
                digits = list(map(self._digits.get, (step.name, *step.rule.inputs)))
                if settled.get(step.name) != digits:
                    changed |= self._settle_step(step)
                    settled[step.name] = digits

    def _settle_step(self, quantity: Derived) -> bool:
        name, changed = quantity.name, False
        while not self._earns_full_points(name) and self._add_digit(name):
            changed = True
        while not self.follows_from_the_page(quantity):
            # A result that lies right at a rounding's edge needs a digit more itself.
            inputs = [n for n in quantity.rule.inputs if n in self._digits]
            short = [n for n in inputs if self._digits[n] < self._digits[name] + 3]
            grown = [n for n in short if self._add_digit(n)]
            if not (grown or self._add_digit(name) or any(map(self._add_digit, inputs))):
                break
            changed = True
        return changed

    def _earns_full_points(self, name: str) -> bool:
        if name not in self._graph.answers or self.is_exact(name):
            return True
        return self.kinds[name].accepts(self.value(name), self._key.bare_target(name))

    def follows_from_the_page(self, quantity: Derived) -> bool:
        """Tells whether the printed inputs, typed into a calculator, give the printed result."""
        rule = quantity.rule
        if not isinstance(rule, ExprRule) or all(map(self.is_exact, rule.inputs)):
            return True
        try:
            result = rule({name: self.value(name) for name in rule.inputs})
        except ArithmeticError:
            return False
        digits = self._digits[quantity.name]
        # A table's other cells are not worked on the page; their last digit may differ by one.
        slack = 2 if isinstance(self.kinds[quantity.name], Table) else 1
        pairs = zip(flat(result), flat(self.carried(quantity.name)), strict=True)
        return all(
            _rounds_to(number, printed, digits, slack if place else 1)
            for place, (number, printed) in enumerate(pairs)
        )


def _letter(key: Key) -> Letter:
    """The imaginary unit of a whole exercise is that of its first complex answer or step."""
    kinds = map(cell_kind, (*key.kinds.values(), *key.step_kinds.values()))
    letter: Letter = next((kind.letter for kind in kinds if hasattr(kind, "letter")), "j")
    return letter


def _rounds_to(number: Any, printed: Printed | PrintedComplex, digits: int, slack: int) -> bool:
    if isinstance(printed, Printed):
        return bool(abs(number - printed.value) <= _half_unit(printed, digits) * slack)
    # A part that is not printed has to vanish beside the other one.
    along = printed.real if printed.real.numeral else printed.imaginary
    pairs = (
        (number.real - printed.real.value, along),
        (number.imag - printed.imaginary.value, printed.imaginary),
    )
    return all(abs(gap) <= _half_unit(part, digits) * slack for gap, part in pairs)


def _half_unit(printed: Printed, digits: int) -> Any:
    place = int(printed.numeral.as_tuple().exponent)
    if printed.exact:
        place = min(place, printed.numeral.adjusted() - digits + 1)
    return _half_of_place(place - (2 if printed.percent else 0))


@lru_cache(maxsize=256)
def _half_of_place(place: int) -> Any:
    return real(Decimal("0.5").scaleb(place))
