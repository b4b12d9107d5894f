"""The numbered formula book that solutions cite and rearrange."""

from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

import sympy

from tvex.graph.rearranging import rearranged
from tvex.graph.returned import as_items
from tvex.graph.values import from_function, map_items, to_plain
from tvex.numeric.complex_printing import real_or_by_parts
from tvex.numeric.evaluate import evaluate
from tvex.numeric.functions import Amount, Expr, as_expr
from tvex.numeric.latex import Term, number_term, to_tex, with_numbers
from tvex.numeric.precision import precise
from tvex.numeric.printing import DEFAULT_DIGITS, rounded
from tvex.numeric.symbols import default_tex
from tvex.text import Lang, Text, localized, required_text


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
        """Applies the formula as it stands, for a step or an answer.

        Symbols not named here are the quantities of the same name.
        """
        return self.solved_for(self.left.name, **values)

    def solved_for(self, unknown: str, /, **values: Any) -> "Applied":
        """Applies the formula, rearranged for the symbol `unknown`.

        Symbols not named in `values` are the quantities of the same name.
        """
        for name in (unknown, *values):
            if name not in self.symbols:
                known = ", ".join(self.symbols)
                raise ValueError(
                    f"formula ({self.number}) has no symbol {name}, only {known}; use one of these"
                )
        bound = {sympy.Symbol(name): as_expr(as_items(value)) for name, value in values.items()}
        alike = {name: s.meaning for name, s in self.symbols.items() if name not in values}
        return Applied(self, unknown, _solution(self, unknown).xreplace(bound), alike, bound)

    def value(self, /, **numbers: Any) -> Any:
        """Returns the right side's value, given a number or a list for each of its symbols."""
        self._check_complete(numbers)
        exact = {name: map_items(precise, number) for name, number in numbers.items()}
        return to_plain(precise(evaluate(self.right, exact)))

    def filled_in(self, lang: Lang, digits: int = DEFAULT_DIGITS, /, **values: Any) -> str:
        """Returns the right side as LaTeX, with a value or a list in place of each symbol.

        A number is rounded to `digits`, and a string is the LaTeX of another symbol.
        """

        def term(value: Any) -> Term:
            if isinstance(value, str):
                return Term(value)
            printed = real_or_by_parts(from_function(value), partial(rounded, digits=digits))
            return number_term(printed, "", lang)

        self._check_complete(values)
        terms = {name: map_items(term, value) for name, value in values.items()}
        return with_numbers(self.right, terms, lang)

    def _check_complete(self, values: dict[str, Any]) -> None:
        if missing := self.symbols.keys() - values.keys() - {self.left.name}:
            raise ValueError(
                f"formula ({self.number}) needs a value for {min(missing)}; add {min(missing)}=…"
            )

    def symbol_tex(self, name: str, lang: Lang) -> str:
        """Returns the LaTeX of one of the formula's symbols."""
        return localized(self.symbols[name].tex, lang)

    def tex(self, expr: Expr, lang: Lang) -> str:
        """Returns an expression in the formula's symbols as LaTeX."""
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
        """Returns the solved formula in the book's own symbols."""
        return _solution(self.formula, self.unknown)

    @property
    def is_rearranged(self) -> bool:
        return bool(self.unknown != self.formula.left.name)


@dataclass(eq=False)
class Chapter:
    """Holds one chapter of the formula book: its symbols and its formulas.

    Formulas are numbered in the order of their definition: (2.1), (2.2), …
    """

    number: int | str
    de: str = ""
    en: str = ""
    symbols: dict[str, BookSymbol] = field(default_factory=dict, init=False)
    formulas: list[BookFormula] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        required_text(self.de or None, self.en or None)

    def symbol(
        self,
        name: str,
        *,
        de: str | None = None,
        en: str | None = None,
        tex: Text | str = "",
        is_list: bool = False,
    ) -> Expr:
        """Adds a symbol to the chapter, and returns it for use in formulas.

        `de` and `en` say what it means. With `is_list`, it gets an index in sums and products.
        """
        if name in self.symbols:
            raise ValueError(f"chapter {self.number} has a symbol {name} already; use that one")
        self.symbols[name] = BookSymbol(tex or default_tex(name), required_text(de, en), is_list)
        return sympy.Symbol(name)

    def formula(
        self, left: Expr, right: Expr, *, de: str | None = None, en: str | None = None
    ) -> BookFormula:
        """Adds the formula `left` = `right` under the next number, and returns it.

        `left` is one symbol, and `de` and `en` are the title.
        """
        if not getattr(left, "is_Symbol", False):
            raise ValueError("the left side of a formula is one symbol; solve it for one")
        used = {s.name for s in (left - right).free_symbols if not isinstance(s, Amount)}
        if unknown := used - set(self.symbols):
            raise ValueError(
                f"chapter {self.number} has no symbol {min(unknown)}; add it with .symbol(…)"
            )
        symbols = {name: symbol for name, symbol in self.symbols.items() if name in used}
        number = f"{self.number}.{len(self.formulas) + 1}"
        self.formulas.append(BookFormula(number, required_text(de, en), left, right, symbols))
        return self.formulas[-1]
