"""The numbered formula book that solutions cite and rearrange."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any

import sympy

from tvex.graph.rearranging import rearranged
from tvex.numeric.functions import Amount, Expr, as_expr
from tvex.numeric.latex import to_tex
from tvex.numeric.symbols import default_tex
from tvex.text import Lang, Text, localized


@dataclass(frozen=True)
class BookSymbol:
    tex: Text | str
    meaning: Text
    is_list: bool


@dataclass(frozen=True, eq=False)
class BookFormula:
    number: str
    title: Text
    left: Expr
    right: Expr
    symbols: dict[str, BookSymbol]

    def __call__(self, **values: Any) -> "Applied":
        """The formula as it stands. Symbols not named here are the quantities of the same name."""
        return self.solved_for(self.left.name, **values)

    def solved_for(self, unknown: str, /, **values: Any) -> "Applied":
        for name in (unknown, *values):
            if name not in self.symbols:
                known = ", ".join(self.symbols)
                raise ValueError(f"formula ({self.number}) has no symbol {name}, only {known}")
        bound = {sympy.Symbol(name): as_expr(value) for name, value in values.items()}
        alike = {name: s.meaning for name, s in self.symbols.items() if name not in values}
        return Applied(self, unknown, _solution(self, unknown).xreplace(bound), alike, bound)

    def symbol_tex(self, name: str, lang: Lang) -> str:
        return localized(self.symbols[name].tex, lang)

    def tex(self, expr: Expr, lang: Lang) -> str:
        symbols = {name: self.symbol_tex(name, lang) for name in self.symbols}
        lists = [name for name, symbol in self.symbols.items() if symbol.is_list]
        return to_tex(expr, symbols, lang, lists)


@cache
def _solution(formula: BookFormula, unknown: str) -> Expr:
    return rearranged(formula.left, formula.right, sympy.Symbol(unknown))


@dataclass(frozen=True)
class Applied:
    """A formula solved for `unknown`, in the quantities of an exercise."""

    formula: BookFormula
    unknown: str
    expr: Expr
    meanings: dict[str, Text]  # of the symbols that stand for the quantity of their own name
    bound: dict[Expr, Expr] = field(default_factory=dict)  # what the other symbols stand for

    @property
    def general(self) -> Expr:
        """The same in the book's own symbols."""
        return _solution(self.formula, self.unknown)

    @property
    def is_rearranged(self) -> bool:
        return bool(self.unknown != self.formula.left.name)


@dataclass(eq=False)
class Chapter:
    """Formulas are numbered in the order of their definition: (2.1), (2.2), …"""

    number: int | str
    de: str
    en: str
    symbols: dict[str, BookSymbol] = field(default_factory=dict, init=False)
    formulas: list[BookFormula] = field(default_factory=list, init=False)

    def symbol(
        self, name: str, *, de: str, en: str, tex: Text | str = "", is_list: bool = False
    ) -> Expr:
        if name in self.symbols:
            raise ValueError(f"chapter {self.number} has a symbol {name} already")
        self.symbols[name] = BookSymbol(tex or default_tex(name), Text(de, en), is_list)
        return sympy.Symbol(name)

    def formula(self, left: Expr, right: Expr, *, de: str, en: str) -> BookFormula:
        if not left.is_Symbol:
            raise ValueError("the left side of a formula is one symbol")
        used = {s.name for s in (left - right).free_symbols if not isinstance(s, Amount)}
        if unknown := used - set(self.symbols):
            raise ValueError(f"chapter {self.number} has no symbol {min(unknown)}")
        symbols = {name: symbol for name, symbol in self.symbols.items() if name in used}
        number = f"{self.number}.{len(self.formulas) + 1}"
        self.formulas.append(BookFormula(number, Text(de, en), left, right, symbols))
        return self.formulas[-1]
