"""The five forms that a formula may be asked for in, and the key in each of them."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import sympy
from sympy.polys.polyerrors import BasePolynomialError

from tvex.kinds.form_checks import Expected, first_fault
from tvex.kinds.own_formula import OwnFormula
from tvex.kinds.verdicts import CORRECT, Judgement, Reason, Verdict
from tvex.numeric.functions import Expr
from tvex.numeric.latex import bracketed
from tvex.reading.formulas import as_text
from tvex.reading.syntax import Node
from tvex.text import Lang, Text

_USUAL_VARIABLES = ("x", "s", "z")
_LEFT_TO_DO = Text("Der Wert stimmt, aber {advice}.", "The value is right, but {advice}.")
_WRONG_FORM = Text("Der Wert stimmt, aber nicht die Form.", "The value is right, but not its form.")


@dataclass(frozen=True)
class RequiredForm:
    name: str
    reason: Reason
    hint: Text
    rewrite: Callable[[Expr, Expr], Expr]  # the key, given its main variable

    def judge(self, tree: Node, key: Expr, variables: tuple[str, ...], lang: Lang) -> Judgement:
        """Judges the form of a formula that has the value of `key`."""
        fault = first_fault(tree, self.name, _expected(key, self.name, variables))
        if fault is None:
            return CORRECT(lang)
        return self.reason(lang, advice=fault.advice[lang].format(part=as_text(fault.part, lang)))

    def candidates(self, key: Expr, variables: tuple[str, ...]) -> list[Expr]:
        """Returns the key rewritten and as its author gave it, the one to prefer first."""
        exact = _exact(key)
        with suppress(BasePolynomialError, NotImplementedError):
            rewritten = self.rewrite(exact, _main_variable(exact, variables))
            # Rewriting would turn decimals into fractions, and may undo a split at a root.
            has_decimals = any(
                0 < len(str(float(n)).partition(".")[2].strip("0")) < 12
                for n in key.atoms(sympy.Float)
            )
            if has_decimals:
                return [key, rewritten]
            return [rewritten, exact] if _is_over_the_rationals(exact) else [exact, rewritten]
        return [key]


def _factored(key: Expr, _: Expr) -> Expr:
    if key.is_Rational and abs(key) not in (0, 1):
        return sympy.factorrat(key, visual=True)
    return sympy.factor(key)


def _expanded(key: Expr, _: Expr) -> Expr:
    return sympy.expand(key, power_base=False, power_exp=False, log=False)


def _partial_fractions(key: Expr, main: Expr) -> Expr:
    # A factor such as e^-s stays in the numerators.
    masks = {call: sympy.Dummy() for call in key.atoms(sympy.Function)}
    masked = key.xreplace(masks)
    split = sympy.apart(masked, main) if masked.has(main) else masked
    return split.xreplace({mask: call for call, mask in masks.items()})


def _one_fraction(key: Expr, _: Expr) -> Expr:
    above, below = sympy.cancel(sympy.together(key)).as_numer_denom()
    divisor = sympy.Pow(sympy.factor(below), -1, evaluate=False)
    return above if below == 1 else sympy.Mul(above, divisor, evaluate=False)


def _form(name: str, de: str, en: str, rewrite: Callable[[Expr, Expr], Expr]) -> RequiredForm:
    reason = Reason(f"not-{name}", Verdict.PARTIAL, _LEFT_TO_DO, cause=_WRONG_FORM)
    return RequiredForm(name, reason, Text(de, en), rewrite)


FORMS = {
    form.name: form
    for form in (
        _form("factored", "Faktorisieren Sie vollständig.", "Give it fully factored.", _factored),
        _form(
            "expanded",
            "Multiplizieren Sie aus und fassen Sie zusammen.",
            "Give it expanded, with like terms collected.",
            _expanded,
        ),
        _form(
            "partial-fractions",
            "Zerlegen Sie in Partialbrüche.",
            "Give it in partial fractions.",
            _partial_fractions,
        ),
        _form(
            "single-fraction",
            "Geben Sie einen einzigen Bruch an.",
            "Give it as a single fraction.",
            _one_fraction,
        ),
        _form(
            "lowest-terms",
            "Geben Sie einen vollständig gekürzten Bruch an.",
            "Give it as one fraction in lowest terms.",
            _one_fraction,
        ),
    )
}


@lru_cache(maxsize=1024)
def _expected(key: Expr, form: str, variables: tuple[str, ...]) -> Expected:
    if key.has(OwnFormula):  # Nothing is known of its form.
        usual = [name for name in _USUAL_VARIABLES if name in variables]
        return Expected(variables, next(iter([*usual, *variables])), False, True, None, 0)
    key = _exact(key)
    symbols = [symbol for symbol in key.free_symbols if symbol.name in variables]
    main = _main_variable(key, variables)
    return Expected(
        variables,
        main.name,
        is_rational=not symbols or bool(key.is_rational_function(*symbols)),
        is_fraction=any(
            power.exp.is_negative and power.base.has(*symbols) for power in key.atoms(sympy.Pow)
        ),
        number=Fraction(key.p, key.q) if key.is_Rational else None,
        pieces=0 if _is_over_the_rationals(key) else _pieces(key, form, symbols, main),
    )


def _pieces(key: Expr, form: str, symbols: list[Expr], main: Expr) -> int:
    """Counts the factors or denominators of a key such as (x - √2)(x + √2)."""
    if form == "partial-fractions":
        parts = (part for term in sympy.Add.make_args(key) for part in _factors(term))
        linear = (base for base, n in parts if n < 0 and base.is_polynomial(main))
        return len({sympy.Poly(base, main).monic() for base in linear if base.has(main)})
    if form != "factored":
        return 0
    varying = [p for p in _factors(sympy.factor(key) if key.is_Add else key) if p[0].has(*symbols)]
    # SymPy turns 1 + e^-x into (e^x + 1)·e^-x, which nobody needs to.
    has_other = any(
        not base.is_Add and not base.as_base_exp()[1].could_extract_minus_sign()
        for base, _ in varying
    )
    return sum(abs(exponent) for base, exponent in varying if base.is_Add) + has_other


def _main_variable(key: Expr, variables: tuple[str, ...]) -> Expr:
    """The variable with the highest degree in the denominator."""
    below = {part for term in sympy.Add.make_args(key) for part in _factors(term) if part[1] < 0}

    def rank(symbol: Expr) -> tuple[int, bool, int]:
        degree = sum(-exponent * _degree(base, symbol) for base, exponent in below)
        return degree, symbol.name in _USUAL_VARIABLES, -variables.index(symbol.name)

    symbols = [symbol for symbol in key.free_symbols if symbol.name in variables]
    return max(symbols, key=rank, default=sympy.Symbol(next(iter(variables), "x")))


def _degree(expr: Expr, symbol: Expr) -> int:
    if expr.is_Add:
        return max(sum(n * _degree(b, symbol) for b, n in _factors(term)) for term in expr.args)
    return int(expr == symbol)


def _is_over_the_rationals(expr: Expr) -> bool:
    if expr.is_Pow:
        return bool(expr.exp.is_Integer) and _is_over_the_rationals(expr.base)
    if expr.is_Add or expr.is_Mul:
        return all(map(_is_over_the_rationals, expr.args))
    return bool(expr.is_Symbol or expr.is_Rational)


def _exact(key: Expr) -> Expr:
    def fraction(number: Expr) -> Expr:
        written = Fraction(f"{float(number):.15g}")
        near = written.limit_denominator(10**4)
        return sympy.Rational(near if abs(near - written) <= 1e-14 * abs(written) else written)

    return key.xreplace({number: fraction(number) for number in key.atoms(sympy.Float)})


def _factors(expr: Expr, exponent: int = 1) -> Iterator[tuple[Expr, int]]:
    if expr.is_Mul:
        for factor in expr.args:
            yield from _factors(factor, exponent)
    elif expr.is_Pow and expr.exp.is_Integer:
        yield from _factors(expr.base, exponent * int(expr.exp))
    elif expr.is_Pow and expr.exp.is_Number and expr.exp < 0:
        yield expr.base**-expr.exp, -exponent
    elif expr.is_Rational and expr.q > 1:
        yield from ((sympy.Integer(expr.p), exponent), (sympy.Integer(expr.q), -exponent))
    else:
        yield expr, exponent


class Writer(NamedTuple):
    """Writes sums, products and fractions just as they stand, where other printers tidy up."""

    leaf: Callable[[Expr], str]  # writes a number, a name or a function
    is_tex: bool

    def __call__(self, expr: Expr) -> str:
        """Returns `expr` as a student types it, or as LaTeX."""
        terms = expr.as_ordered_terms() if expr.is_Add else [expr]
        written = " ".join(map(self._signed, terms))
        return written[2:] if written[0] == "+" else f"-{written[2:]}"

    def _signed(self, term: Expr) -> str:
        parts = sorted(_factors(term), key=lambda part: _rank(part[0]))
        is_negative = sum(n for base, n in parts if base.is_Number and base < 0) % 2
        sizes = [(abs(base) if base.is_Number else base, n) for base, n in parts]
        above = [(base, n) for base, n in sizes if n > 0 and (base - 1).is_zero is not True]
        below = [(base, -n) for base, n in sizes if n < 0 and base != 1]
        if not below:
            written = self._product(above)
        elif self.is_tex:
            written = rf"\frac{{{self._product(above, True)}}}{{{self._product(below, True)}}}"
        else:
            divisor = self._product(below)
            written = f"{self._product(above)}/{divisor if len(below) == 1 else f'({divisor})'}"
        return f"{'-' if is_negative else '+'} {written}"

    def _product(self, parts: list[tuple[Expr, int]], is_enclosed: bool = False) -> str:
        if is_enclosed and len(parts) == 1 and parts[0][0].is_Add and parts[0][1] == 1:
            return self(parts[0][0])
        first, *others = [self._power(*part) for part in parts] or ["1"]
        if not self.is_tex:
            return "*".join([first, *others])
        return " ".join([first, *(rf"\cdot {tex}" if tex[0].isdigit() else tex for tex in others)])

    def _power(self, base: Expr, exponent: int) -> str:
        written = self(base) if base.is_Add else self.leaf(base)
        if base.is_Add or (exponent > 1 and "^" in written):
            written = bracketed(written) if self.is_tex else f"({written})"
        if exponent == 1:
            return written
        return f"{written}^{{{exponent}}}" if self.is_tex else f"{written}^{exponent}"


def _rank(base: Expr) -> tuple[int, object]:
    """Numbers come first, then names, brackets and functions."""
    group = 0 if base.is_number else 1 if base.is_Symbol else 2 if base.is_Add else 3
    return group, sympy.default_sort_key(base)
