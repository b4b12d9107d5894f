"""Prints expressions as a lecturer writes them, in symbols or with the numbers put in.

SymPy's own printer would reorder terms with each number and knows no decimal comma.
"""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import IntEnum
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import sympy

from tvex.numeric import functions
from tvex.numeric.arranging import fraction_parts, is_reciprocal, signed_terms, with_common_factor
from tvex.numeric.complex_printing import letter_tex
from tvex.numeric.functions import Amount, Expr, Special
from tvex.numeric.printing import Printed, in_full, rounded
from tvex.numeric.symbols import default_tex, indexed
from tvex.numeric.units import unit
from tvex.text import Lang

IMAGINARY = "1j"  # the name under which symbols or numbers may have the imaginary unit
_LONGEST_UNBROKEN = 64  # characters; they fill about two thirds of a line
MOST_DIGITS = 12  # of a decimal that is printed in full
_FLOAT_DIGITS = 6
_FINEST_TURN = 360  # the largest denominator to look for beside π
_MOST_TERMS = 40  # of a sum over a list
_NOT_PRINTED = re.compile(r"\\(?:mathrm|mathit|left|right|,)|[{}^_]|(?<=\\[a-z])[a-z]+")


class Binding(IntEnum):
    SUM = 0
    PRODUCT = 1
    POWER = 2
    ATOM = 3


class Term(NamedTuple):
    tex: str
    binding: Binding = Binding.ATOM

    def within(self, binding: Binding) -> str:
        return self.tex if self.binding >= binding else bracketed(self.tex)


def bracketed(tex: str, opening: str = "(", closing: str = ")") -> str:
    # Stretching brackets forbid a line break, so only tall contents get them.
    if any(tall in tex for tall in (r"\frac", r"\sum", r"\prod", r"\binom")):
        return rf"\left{opening} {tex} \right{closing}"
    return f"{opening}{' ' if opening[0] == chr(92) else ''}{tex}{closing}"


def number_term(printed: Printed, unit_name: str, lang: Lang) -> Term:
    term = Term(printed.tex(lang), Binding[printed.shape.upper()])
    if not unit_name:
        return term
    number = bracketed(term.tex) if printed.is_sum else term.tex
    unit_tex = unit(unit_name).tex(lang)
    space = "" if unit_tex == unit("°").tex(lang) else r"\,"
    return Term(
        f"{number}{space}{unit_tex}", Binding.SUM if printed.is_negative else Binding.PRODUCT
    )


def with_unit(term: Term, unit_name: str, lang: Lang) -> Term:
    """Returns an expression or a matrix with its unit."""
    if not unit_name:
        return term
    is_negative = term.tex.startswith("-") and not re.search(" [+-] ", term.tex)
    tex = term.tex if is_negative else term.within(Binding.PRODUCT)
    binding = Binding.SUM if is_negative else Binding.PRODUCT
    return Term(rf"{tex}\,{unit(unit_name).tex(lang)}", binding)


def to_tex(expr: Expr, symbols: Mapping[str, str], lang: Lang, lists: Collection[str] = ()) -> str:
    """Returns `expr` as LaTeX, in the `symbols` given for its names.

    Factors and terms follow the order of `symbols`. In sums, `lists` get an index.
    """
    return _in_symbols(expr, tuple(symbols.items()), lang, tuple(lists))


@lru_cache(maxsize=4096, typed=True)
def _in_symbols(
    expr: Expr, symbols: tuple[tuple[str, str], ...], lang: Lang, lists: tuple[str, ...]
) -> str:
    return SymbolPrinter(dict(symbols), lang, lists).term(expr).tex


def with_numbers(expr: Expr, numbers: Mapping[str, Any], lang: Lang, index: int = 0) -> str:
    """Returns `expr` as LaTeX, with numbers in place of its symbols.

    `numbers` holds a `Term` or a list of them for each name; lists give their item `index`.
    """
    return _NumberPrinter(numbers, lang, index).term(expr).tex


with_figures = with_numbers  # Lecturers' exercise files import this name.


class _Printer:
    def __init__(self, order: Collection[str], lang: Lang) -> None:
        self.order = tuple(order)
        self.lang = lang
        self.in_exponent = False
        self.breakable = True
        self.separator = r";\ "

    @contextmanager
    def _unbroken(self, stacked: bool = True) -> Iterator[None]:
        """No line can break under a root, in a fraction or in an exponent."""
        outer, self.breakable = self.breakable, self.breakable and not stacked
        yield
        self.breakable = outer

    def symbol(self, name: str) -> Term:
        raise NotImplementedError

    def reduction(self, operand: Expr, is_sum: bool) -> Term:
        raise NotImplementedError

    def item(self, operand: Expr, index: int, label: str) -> Term:
        raise NotImplementedError

    def term(self, expr: Expr) -> Term:
        if isinstance(expr, Amount):
            return number_term(in_full(expr.number), expr.unit, self.lang)
        if expr.is_Symbol:
            return self.symbol(expr.name)
        if expr.is_Integer:
            return number_term(in_full(int(expr)), "", self.lang)
        if expr.is_Float:
            return self._decimal(expr)
        if expr.is_Add:
            return self._sum(expr)
        if expr.is_Mul or expr.is_Rational or is_reciprocal(expr):
            return self._product(expr)
        if expr.is_Pow:
            return self._power(expr.base, expr.exp)
        if expr is sympy.I:
            return self.symbol(IMAGINARY) if IMAGINARY in self.order else Term(letter_tex("j"))
        if not expr.args:
            return Term(sympy.latex(expr))
        return self._call(expr)

    def _decimal(self, expr: Expr) -> Term:
        """A float that fills its digits was computed by Python, and not written by the author."""
        number = float(f"{float(expr):.15g}")
        printed = in_full(number)
        if len(printed.numeral.as_tuple().digits) > MOST_DIGITS:
            if (constant := constant_of(number)) is not None:
                return self.term(constant)
            printed = rounded(number, _FLOAT_DIGITS, probability=0 < number < 1)
        return self._printed(printed)

    def _printed(self, printed: Printed) -> Term:
        return number_term(printed, "", self.lang)

    def _sum(self, expr: Expr) -> Term:
        if (factored := with_common_factor(expr)) is not None:
            return self._product(factored)
        signed = signed_terms(expr, self.order)
        tex = " ".join(f"{sign} {self.term(term).within(Binding.PRODUCT)}" for sign, term in signed)
        return Term(tex.removeprefix("+ "), Binding.SUM)

    def _product(self, expr: Expr) -> Term:
        negative, above, below = fraction_parts(expr, self.order)
        with self._unbroken(stacked=bool(below)):
            term, divisor = self._factors(above), self._factors(below)
        if below and self.in_exponent:
            quotient = f"{term.within(Binding.PRODUCT)}/{divisor.within(Binding.POWER)}"
            term = Term(quotient, Binding.PRODUCT)
        elif below:
            term = Term(rf"\frac{{{term.tex}}}{{{divisor.tex}}}", Binding.POWER)
        return Term(f"-{term.within(Binding.PRODUCT)}", Binding.SUM) if negative else term

    def _factors(self, factors: Sequence[Expr]) -> Term:
        terms = [self.term(factor) for factor in factors]
        if len(terms) < 2:
            return terms[0] if terms else Term("1")
        return Term(r" \cdot ".join(t.within(Binding.PRODUCT) for t in terms), Binding.PRODUCT)

    def _power(self, base: Expr, exponent: Expr) -> Term:
        if exponent == sympy.S.Half:
            with self._unbroken():
                return Term(rf"\sqrt{{{self.term(base).tex}}}", Binding.POWER)
        raised = self.script(exponent)
        if base.func in _WAVES and exponent.is_Integer and exponent > 0:
            angle = bracketed(self.term(base.args[0]).tex)
            return Term(f"{_name(base.func)}^{{{raised}}}{angle}", Binding.POWER)
        return Term(f"{self.term(base).within(Binding.ATOM)}^{{{raised}}}", Binding.POWER)

    def script(self, expr: Expr) -> str:
        """Returns `expr` for an exponent or a subscript, where a fraction stays in one line."""
        outer, self.in_exponent = self.in_exponent, True
        with self._unbroken():
            tex = self.term(expr).tex
        self.in_exponent = outer
        return tex

    def _call(self, expr: Expr) -> Term:
        head, first = expr.func, expr.args[0]
        if isinstance(expr, Special) and (own := expr.written(self)):
            return Term(*own)
        if head is sympy.exp:
            return self._power(sympy.E, first)
        if head in (functions.total, functions.product):
            return self.reduction(first, is_sum=head == functions.total)
        if head == functions.item:
            return self.item(first, int(expr.args[1]), str(expr.args[1] + 1))
        if head in (functions.lower, functions.upper):
            low = head == functions.lower
            return self.item(first, 0 if low else 1, r"\min" if low else r"\max")
        arguments = expr.args[:1] if head is sympy.Heaviside else expr.args
        operands = [self.term(argument) for argument in arguments]
        if head == functions.plus_minus:
            return Term(
                rf"{operands[0].tex} \mp {operands[1].within(Binding.PRODUCT)}", Binding.SUM
            )
        if head is sympy.factorial:
            return Term(f"{operands[0].within(Binding.ATOM)}!", Binding.POWER)
        if head is sympy.binomial:
            return Term(rf"\binom{{{operands[0].tex}}}{{{operands[1].tex}}}")
        if head is sympy.conjugate:
            return Term(f"{operands[0].within(Binding.ATOM)}^{{*}}", Binding.POWER)
        if head is sympy.log and isinstance(first, sympy.Abs):
            return Term(rf"\ln {operands[0].tex}", Binding.POWER)
        listed = self.separator.join(operand.tex for operand in operands)
        if head in _BRACKETS:
            return Term(bracketed(listed, *_BRACKETS[head]))
        name = expr.tex if isinstance(expr, Special) else _name(head)
        return Term(name + bracketed(listed), Binding.POWER)


def constant_of(number: float) -> Expr | None:
    """Recognises `math.e`, and simple multiples of `math.pi`."""
    multiple = Fraction(number / math.pi).limit_denominator(_FINEST_TURN)
    simple = [sympy.Rational(multiple) * sympy.pi] if abs(multiple.numerator) < 1000 else []
    candidates = (sympy.E, *simple)
    return next((c for c in candidates if math.isclose(float(c), number, rel_tol=1e-14)), None)


_BRACKETS = {
    functions.between: ("[", "]"),
    sympy.ceiling: (r"\lceil", r"\rceil"),
    sympy.floor: (r"\lfloor", r"\rfloor"),
    sympy.Abs: ("|", "|"),
}
_WAVES = (
    sympy.sin,
    sympy.cos,
    sympy.tan,
    sympy.cot,
    sympy.sinh,
    sympy.cosh,
    sympy.tanh,
    sympy.coth,
)
_LETTERS = {"gamma": r"\Gamma", "DiracDelta": r"\delta", "Heaviside": r"\Theta"}
_NAMES = {
    "log": "ln", "Min": "min", "Max": "max", "re": "Re", "im": "Im", "sign": "sgn",
    "Determinant": "det", "Trace": "tr", "Mod": "mod",
    **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan", "cot", "sec", "csc")},
    **{f"a{name}h": f"ar{name}h" for name in ("sin", "cos", "tan", "cot", "sec", "csc")},
}  # fmt: skip
_OPERATORS = {
    *("ln", "min", "max", "det", "arg", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh"),
    *("arcsin", "arccos", "arctan"),
}


def _name(function: Any) -> str:
    name = _NAMES.get(function.__name__, function.__name__)
    if name in _OPERATORS:
        return f"\\{name}"
    return _LETTERS.get(name, rf"\operatorname{{{name}}}")


class SymbolPrinter(_Printer):
    def __init__(self, symbols: Mapping[str, str], lang: Lang, lists: Collection[str]) -> None:
        super().__init__(symbols, lang)
        self.symbols, self.lists = symbols, lists
        self.index = ""

    def symbol(self, name: str) -> Term:
        tex = self.symbols.get(name) or default_tex(name)
        if self.index and name in self.lists:
            tex = indexed(tex, self.index)
        return Term(tex, Binding.POWER if "^" in tex else Binding.ATOM)

    def reduction(self, operand: Expr, is_sum: bool) -> Term:
        summand = self.item(operand, 0, "i").within(Binding.PRODUCT)
        return Term((r"\sum_i " if is_sum else r"\prod_i ") + summand, Binding.PRODUCT)

    def item(self, operand: Expr, index: int, label: str) -> Term:
        outer, self.index = self.index, label
        term = self.term(operand)
        self.index = outer
        return term


class _NumberPrinter(_Printer):
    def __init__(self, numbers: Mapping[str, Any], lang: Lang, index: int) -> None:
        super().__init__(numbers, lang)
        self.numbers, self.index = numbers, index

    def symbol(self, name: str) -> Term:
        number = self.numbers[name]
        term: Term = number[self.index] if isinstance(number, list) else number
        return term

    def reduction(self, operand: Expr, is_sum: bool) -> Term:
        terms = self._cells(operand)
        length = len(terms)
        if not terms:
            return Term("0" if is_sum else "1")
        printed = len(_NOT_PRINTED.sub("", " + ".join(terms)).replace(" ", ""))
        is_too_wide = not self.breakable and printed > _LONGEST_UNBROKEN and length > 4
        if is_too_wide or length > _MOST_TERMS:
            terms[2:-1] = [r"\dots"]  # The list itself stands in the task or in a table.
        if is_sum:
            return Term(" + ".join(terms), Binding.SUM)
        return Term(r" \cdot ".join(terms), Binding.PRODUCT)

    def _cells(self, operand: Expr) -> list[str]:
        """The operand for each item of its lists, and row by row for nested ones."""
        used = {symbol.name: self.numbers.get(symbol.name) for symbol in operand.free_symbols}
        lists = {name: number for name, number in used.items() if isinstance(number, list)}
        places = range(max(map(len, lists.values())))
        if not any(number and isinstance(number[0], list) for number in lists.values()):
            return [self.item(operand, index, "").within(Binding.PRODUCT) for index in places]
        whole, cells = self.numbers, []
        for index in places:
            self.numbers = {**whole, **{name: rows[index] for name, rows in lists.items()}}
            cells += self._cells(operand)
        self.numbers = whole
        return cells

    def item(self, operand: Expr, index: int, label: str) -> Term:
        outer, self.index = self.index, index
        term = self.term(operand)
        self.index = outer
        return term
