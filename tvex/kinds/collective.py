"""What sets and vectors share: several numbers in one field, from a key in any container."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any, ClassVar

import sympy

from tvex.document.model import Markup
from tvex.errors import AuthorError
from tvex.kinds.base import Target
from tvex.kinds.diagnoses import UNIT_KIND
from tvex.kinds.number import SPELLED_DIGITS
from tvex.kinds.unit_fit import UNIT_UNCLEAR, Fit, fit
from tvex.kinds.verdicts import Judgement
from tvex.kinds.written import Written
from tvex.numeric.complex_printing import Letter, PrintedComplex, by_parts
from tvex.numeric.exact import from_sympy, to_sympy
from tvex.numeric.mathematics import value_tex
from tvex.numeric.precision import Precise, is_real_or_complex, mp, precise
from tvex.numeric.printing import rounded
from tvex.numeric.units import Unit
from tvex.reading.complex_numbers import ComplexQuantity
from tvex.reading.numerals import unambiguous
from tvex.reading.quantities import Quantity
from tvex.text import Lang

Read = Quantity | ComplexQuantity

FLOAT_NOISE = 1e-13  # of the largest number; what a numerical method leaves of a zero
_MOST_RECOGNISED = 3  # Telling a root from its digits takes milliseconds for each number.
_LONGEST_EXACT = 60  # characters of LaTeX


@dataclass(frozen=True)
class Collective(Written):
    _: KW_ONLY
    letter: Letter = "j"  # of the imaginary unit, as the solution prints it

    judged_as_one: ClassVar[bool] = True
    takes_complex: ClassVar[bool] = True

    def __post_init__(self) -> None:
        if self.letter not in ("i", "j"):
            raise AuthorError(f'the imaginary unit is letter="i" or "j", not {self.letter!r}')

    @abstractmethod
    def spell(self, value: Any, lang: Lang, digits: int = SPELLED_DIGITS) -> str:
        """Returns what a student would type for `value`, with so many significant digits."""

    @abstractmethod
    def show(self, value: Any, lang: Lang, digits: int = SPELLED_DIGITS) -> Markup:
        """Returns `value` as a worked solution prints it, with so many significant digits."""

    @abstractmethod
    def digits_needed(self, target: Target) -> int:
        """Returns how many significant digits are sure to pass."""

    def numbers(self, value: Any) -> list[Precise]:
        """Returns a key as a flat list of numbers."""
        return numbers_of(value)

    def printed(self, number: Precise, digits: int) -> PrintedComplex:
        return by_parts(number, partial(rounded, digits=digits), self.letter)

    def listed(self, numbers: Sequence[Precise], lang: Lang, digits: int) -> str:
        return "; ".join(unambiguous(self.printed(n, digits).plain(lang)) for n in numbers)

    def shown(self, items: Sequence[Any], lang: Lang, digits: int) -> list[list[str]]:
        """Returns the items as LaTeX: SymPy's exact forms where they say more, and decimals."""
        printed = [self.printed(as_number(item), digits) for item in items]
        decimals = [number.tex(lang) for number in printed]
        if not all(isinstance(item, int | sympy.Expr) for item in items):
            return [decimals]
        exact = [
            decimal if number.exact else value_tex(item, lang)
            for item, number, decimal in zip(items, printed, decimals, strict=True)
        ]
        is_plain = not any(sympy.S(item).has(sympy.Float, sympy.I, sympy.CRootOf) for item in items)
        if exact == decimals or not is_plain or max(map(len, exact)) > _LONGEST_EXACT:
            return [decimals]
        return [exact, decimals]


def items_of(value: Any) -> Iterator[Any]:
    """Yields the items of lists, tuples, sets, matrices and what SymPy's solvers return."""
    if isinstance(value, Mapping):  # {x: 2} is a solution, and {2: 1} counts a root.
        is_solution = all(isinstance(name, sympy.Symbol) for name in value)
        value = list(value.values() if is_solution else value)
    if isinstance(value, _CONTAINERS) or value is sympy.EmptySet:
        for item in value:
            yield from items_of(item)
    else:
        yield value


_CONTAINERS = (list, tuple, set, frozenset, sympy.FiniteSet, sympy.Tuple, sympy.MatrixBase)


def as_number(item: Any) -> Precise:
    """Returns an item with 50 digits. Raises ValueError if it is no finite number."""
    try:
        number = from_sympy(item) if isinstance(item, sympy.Basic) else item
    except ArithmeticError:
        number = None
    if hasattr(number, "as_integer_ratio") and not isinstance(number, int | float):
        number = mp.fdiv(*number.as_integer_ratio())
    elif type(number).__module__ == "numpy":
        number = number.item()
    if not is_real_or_complex(number) or not mp.isfinite(number):
        raise ValueError(f"{item} is no number")
    return precise(+mp.convert(number) if hasattr(number, "expr") else number)


def numbers_of(value: Any) -> list[Precise]:
    """Returns the numbers in `value`, with a zero for what floats have left of one."""
    items = list(items_of(value))
    numbers = list(map(as_number, items))
    noise = FLOAT_NOISE * max(map(abs, numbers), default=0)
    return [
        mp.zero if abs(number) < noise and not is_exact(item) else number
        for item, number in zip(items, numbers, strict=True)
    ]


def is_exact(item: Any) -> bool:
    return isinstance(item, int) or (isinstance(item, sympy.Basic) and not item.has(sympy.Float))


def in_container_of(key: Any, numbers: Sequence[Precise]) -> Any:
    """Returns a student's numbers as the author's later steps expect the key."""
    own = [int(n) if mp.isint(n) and abs(n) < 2**53 else n for n in numbers]
    in_sympy = to_sympy if len(own) <= _MOST_RECOGNISED else _as_float
    if isinstance(key, sympy.Set):
        return sympy.FiniteSet(*map(in_sympy, own))
    if isinstance(key, tuple | set | frozenset):
        is_symbolic = any(isinstance(item, sympy.Basic) for item in key)
        container = tuple if isinstance(key, tuple) else type(key)
        return container(map(in_sympy if is_symbolic else _in_python, own))
    return own


def _as_float(number: Any) -> sympy.Expr:
    if isinstance(number, int):
        return sympy.Integer(number)
    along, across = (sympy.Float(mp.nstr(part, 15)) for part in (number.real, number.imag))
    return along + sympy.I * across if across else along


def _in_python(number: Any) -> Any:
    if isinstance(number, int):
        return number
    return complex(number) if number.imag else float(number)


def unit_fault(typed: Sequence[Read], expected: Unit, read_as: str, lang: Lang) -> Judgement | None:
    """Returns the judgement on the first unit that does not fit, if there is one."""
    for number in typed:
        if number.unit and (suits := fit(number.unit, expected)) is not Fit.FITS:
            reason = UNIT_UNCLEAR if suits is Fit.UNCLEAR else UNIT_KIND
            return reason(lang, read_as=read_as, unit=number.unit.plain(lang))
    return None


def with_last_unit(typed: Sequence[Read]) -> list[Read]:
    """In "1; 2 ms", the unit of the last number is that of all."""
    if not typed or any(number.unit for number in typed[:-1]):
        return list(typed)
    return [number._replace(unit=typed[-1].unit) for number in typed]
