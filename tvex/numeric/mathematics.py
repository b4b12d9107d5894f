"""Prints SymPy's values as a textbook does: 2x² − x + ½, matrices, sets and relations."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from tvex.numeric import functions, structures
from tvex.numeric.arranging import falling_terms, is_reciprocal, textbook_factors
from tvex.numeric.exact import to_sympy
from tvex.numeric.functions import Expr
from tvex.numeric.latex import MOST_DIGITS, Binding, SymbolPrinter, Term, bracketed, number_term
from tvex.numeric.printing import Printed
from tvex.text import Lang, Text

_MORE_GREEK = {
    *("lambda", "lamda", "epsilon", "varepsilon", "varphi", "vartheta", "varrho"),
    *("Gamma", "Theta", "Lambda", "Sigma", "Psi"),
}
_NUMERAL = re.compile(r"\d|\\frac")
_ARGUMENTS = re.compile(r"(?<=.)\([^()]*\)$")  # of a symbol such as f(x)
_NO_LETTER = re.compile(r"[_^](\{.*\}|\\?\w+)|\\[a-zA-Z]+|[^a-zA-Z]")
# Letters side by side must not spell one of these.
_WORDS = (
    *("ln", "lg", "ld", "lb", "log", "exp", "sin", "cos", "tan", "cot", "sec", "csc", "tg"),
    *("abs", "arg", "det", "min", "max", "mod", "sgn", "lim", "pi"),
)
_ESCAPED = re.compile(r"[\\{}$%#&_^~]")


def value_tex(
    value: Any,
    lang: Lang,
    symbols: Mapping[str, str] | None = None,
    *,
    constants: Collection[str] = (),
    decimals: bool = False,
) -> str:
    """Returns a SymPy object, or Python's lists, tuples and sets of them, as LaTeX.

    `symbols` has the LaTeX for names. Powers fall in all names but the `constants`. With
    `decimals`, 1/2 is 0.5.
    """
    return MathPrinter(symbols or {}, lang, constants, decimals).term(value).tex


class MathPrinter(SymbolPrinter):
    def __init__(
        self, symbols: Mapping[str, str], lang: Lang, constants: Collection[str], decimals: bool
    ) -> None:
        super().__init__(symbols, lang, ())
        self.constants, self.decimals = frozenset(constants), decimals
        self.separator = r";\ " if lang == "de" else r",\ "
        self._depth = 0

    def term(self, expr: Any) -> Term:
        expr = to_sympy(expr)
        if isinstance(expr, str | Text):
            text = expr[self.lang] if isinstance(expr, Text) else expr
            return Term(rf"\text{{{_ESCAPED.sub(' ', text)}}}")
        if (term := structures.written(self, expr)) is not None:
            return term
        if not isinstance(expr, sympy.Basic):
            return self.term(str(expr))
        if expr.is_Float or self._is_decimal(expr):
            return self._decimal(expr)
        if expr.is_infinite and not expr.args:
            return Term(r"-\infty", Binding.SUM) if expr.is_extended_negative else Term(r"\infty")
        self._depth += 1
        term = super().term(expr)
        self._depth -= 1
        return term

    def symbol(self, name: str) -> Term:
        """A variable may be named as SymPy's users do: "lambda", "x_{1}", or in LaTeX."""
        if name in self.symbols:
            return super().symbol(name)
        if name in _MORE_GREEK:
            return Term(rf"\{name.replace('lamda', 'lambda')}")
        return super().symbol(name) if name.isascii() and name.isidentifier() else Term(name)

    def listed(self, items: Collection[Any]) -> str:
        return self.separator.join(self.term(item).tex for item in items)

    def function_name(self, call: Expr) -> Term:
        name = self.symbol(call.name)
        return name._replace(tex=_ARGUMENTS.sub("", name.tex))

    def _is_decimal(self, expr: Expr) -> bool:
        """Nobody writes 0.35 as 7/20."""
        if not expr.is_Rational or expr.q == 1 or 10**MOST_DIGITS % expr.q:
            return False
        return self.decimals or (expr.q >= 20 and expr.q % 5 == 0)

    def _printed(self, printed: Printed) -> Term:
        if printed.denominator != 1:
            return self.term(sympy.Rational(int(printed.numeral), printed.denominator))
        return number_term(printed, "", self.lang)

    def _sum(self, expr: Expr) -> Term:
        pieces = []
        for term in falling_terms(expr, self.constants, self._depth > 1):
            own = self.term(term)
            is_signed = own.tex.startswith("-") and not term.is_Add
            pieces.append(f"- {own.tex[1:]}" if is_signed else f"+ {own.within(Binding.PRODUCT)}")
        tex = " ".join(pieces)
        return Term(tex[2:] if tex[0] == "+" else f"-{tex[2:]}", Binding.SUM)

    def _product(self, expr: Expr) -> Term:
        coefficient, factors = textbook_factors(expr, self.constants)
        size = abs(coefficient)
        above = [factor for factor in factors if not is_reciprocal(factor)]
        below = [f.base if f.exp == -1 else f.base**-f.exp for f in factors if is_reciprocal(f)]
        is_split = size.is_Rational and not self._is_decimal(size)
        is_fixed = self.constants.issuperset(symbol.name for symbol in expr.free_symbols)
        # ½x², but π/4 and 3/(2x)
        if is_split and (below or self.in_exponent or is_fixed):
            size, below = sympy.Integer(size.p), [sympy.Integer(size.q)] * (size.q != 1) + below
        with self._unbroken(stacked=bool(below)):
            term = self._factors([size] * (float(size) != 1) + above)
            divisor = self._factors(below)
        if below and self.in_exponent:
            quotient = f"{term.within(Binding.PRODUCT)}/{divisor.within(Binding.POWER)}"
            term = Term(quotient, Binding.PRODUCT)
        elif below:
            term = Term(rf"\frac{{{term.tex}}}{{{divisor.tex}}}", Binding.POWER)
        return Term(f"-{term.within(Binding.PRODUCT)}", Binding.SUM) if coefficient < 0 else term

    def _factors(self, factors: Sequence[Expr]) -> Term:
        if len(factors) < 2:
            return self.term(factors[0]) if factors else Term("1")
        tex, is_dotted = "", self._run_together(factors)
        for place, factor in enumerate(factors, 1):
            # An operator such as d/dx or Σ would take the factors after it too.
            is_open = place < len(factors) and isinstance(factor, structures.OPERATORS)
            own = self.term(factor).within(Binding.ATOM if is_open else Binding.PRODUCT)
            has_dot = _NUMERAL.match(own) or (is_dotted and not factors[place - 2].is_Number)
            tex += (r" \cdot " if has_dot else " ") + own if tex else own
        return Term(tex, Binding.PRODUCT)

    def _run_together(self, factors: Sequence[Expr]) -> bool:
        """Whether the factors' names, side by side, could be cut in another way."""
        bases = (factor.base if factor.is_Pow else factor for factor in factors)
        names = [
            _NO_LETTER.sub("", self.function_name(base).tex)
            if base.is_Symbol or isinstance(base, AppliedUndef | sympy.MatrixSymbol)
            else ""
            for base in bases
        ]
        spelled = "".join(name or " " for name in names)
        words = (*_WORDS, *(name for name in self.symbols if len(name) > 1))
        return any(len(name) > 1 for name in names) or any(word in spelled for word in words)

    def _power(self, base: Expr, exponent: Expr) -> Term:
        if exponent.is_Rational and exponent.p == 1 and exponent.q > 2 and base is not sympy.E:
            with self._unbroken():
                return Term(rf"\sqrt[{exponent.q}]{{{self.term(base).tex}}}", Binding.POWER)
        decimals, self.decimals = self.decimals, self.decimals and not exponent.is_Rational
        term = super()._power(base, exponent)
        self.decimals = decimals
        return term

    def _call(self, expr: Expr) -> Term:
        if isinstance(expr, AppliedUndef) and expr.func not in vars(functions).values():
            name = self.function_name(expr).tex
            return Term(name + bracketed(self.listed(expr.args)), Binding.POWER)
        return super()._call(expr)
