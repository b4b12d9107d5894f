"""A variant's symbols and values as they stand on the page, in one language."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from tvex.compose.rounding import Rounding
from tvex.compose.symbolic_notation import SymbolicNotation, is_statement, is_symbolic
from tvex.document.markup import escaped, plain_text
from tvex.document.model import Markup, Tex
from tvex.graph.placeholders import filled
from tvex.graph.quantities import Given, Heads
from tvex.graph.signs import Value
from tvex.graph.values import Rows, flat, is_from_sympy, map_items, to_python
from tvex.kinds.base import Kind
from tvex.kinds.collective import Collective
from tvex.kinds.essay import Essay
from tvex.kinds.interval import Interval
from tvex.kinds.number import SPELLED_DIGITS
from tvex.kinds.relation import is_shown_as_condition
from tvex.marking.digits import digits_needed
from tvex.marking.key import Key, cell_kind
from tvex.numeric.complex_printing import letter_tex
from tvex.numeric.evaluate import itemwise
from tvex.numeric.latex import IMAGINARY, Term, number_term
from tvex.numeric.printing import Printed, rounded
from tvex.numeric.structures import is_grid, matrix_tex
from tvex.numeric.units import unit
from tvex.text import Lang, Text, localized

_IN_UNIT = Text("in", "in")


@lru_cache(maxsize=1024)
def points_text(points: float, lang: Lang) -> str:
    return rounded(round(float(points), 2), 6).plain(lang)


class Notation:
    def __init__(self, key: Key, lang: Lang) -> None:
        self.key, self.lang = key, lang
        self.quantities = key.script.graph.quantities
        self.rounding = Rounding(key)
        self.symbols = {name: localized(q.tex, lang) for name, q in self.quantities.items()}
        if self.rounding.letter != "j":
            self.symbols[IMAGINARY] = letter_tex(self.rounding.letter)
        self.symbolic = SymbolicNotation(key, self.symbols, lang)
        self._terms: dict[tuple[str, str], Any] = {}
        self.separator = "; " if lang == "de" else ", "

    def unit(self, name: str) -> Markup:
        unit_name = self.quantities[name].unit
        return f"${unit(unit_name).tex(self.lang)}$" if unit_name else ""

    def label(self, name: str) -> Markup:
        """Returns the quantity's symbol or, where there is none, its meaning."""
        meaning = self.quantities[name].meaning
        return (
            f"${self.symbols[name]}$" if self.symbols[name] else localized(meaning or "", self.lang)
        )

    def lead(self, name: str) -> Markup:
        """Returns the symbol as it stands before a value: "x =", but "g:" before a relation."""
        symbol = self.symbols[name]
        return f"${symbol}$:" if self.is_statement(name) else f"${symbol} =$"

    def is_statement(self, name: str) -> bool:
        """Returns whether the value is printed as a relation, which no "=" may lead."""
        kind, value = self.rounding.kinds.get(name), self.key.values[name]
        if is_shown_as_condition(kind, value):
            return True
        return is_statement(value) and not isinstance(kind, Collective)

    def plain_label(self, name: str) -> str:
        return plain_text(self.label(name)) or name

    def row_head(self, name: str) -> Markup:
        in_unit = self.unit(name) and f" {_IN_UNIT[self.lang]} {self.unit(name)}"
        return self.label(name) + in_unit

    def terms(self, name: str, *, counts: bool = True) -> Any:
        """Returns the numbers with their unit, but one such as MF/DS only with `counts`."""
        unit_name = self.quantities[name].unit
        if not counts and unit_name and unit(unit_name).is_count:
            unit_name = ""
        if (name, unit_name) not in self._terms:
            self._terms[name, unit_name] = map_items(
                lambda number: number_term(number, unit_name, self.lang),
                self.rounding.printed[name],
            )
            if isinstance(self.quantities[name], Given) and is_from_sympy(self.key.values[name]):
                self._terms[name, unit_name] = self._exact_terms(name, with_unit=bool(unit_name))
        return self._terms[name, unit_name]

    def carried_terms(self, name: str, *, counts: bool = True) -> Any:
        """Returns the `terms` as later lines put them in, where a required rounding is coarser."""
        carried, own = self.rounding.carried(name), self.quantities[name].unit
        if carried is self.rounding.printed[name]:
            return self.terms(name, counts=counts)
        own = own if counts or not unit(own).is_count else ""
        return map_items(lambda number: number_term(number, own, self.lang), carried)

    def _exact_terms(self, name: str, *, with_unit: bool) -> Any:
        """Returns each item as SymPy has it, or else as a decimal."""
        symbolic, quantity = self.symbolic, self.quantities[name]

        def term(item: Any, printed: Printed | None = None) -> Term:
            is_required = printed and self.rounding.carried(name) is not self.rounding.printed[name]
            exact = None if is_required else symbolic.exact_form(name, item)
            if printed and not exact:
                return number_term(printed, quantity.unit * with_unit, self.lang)
            bare = exact or symbolic.term(name, item)
            return symbolic.with_unit(name, bare) if with_unit else bare

        value, printed = self.key.values[name], self.rounding.printed.get(name)
        return map_items(term, value) if printed is None else itemwise(term, value, printed)

    def is_matrix(self, name: str) -> bool:
        value = self.key.values[name]
        if isinstance(value, Rows) or not is_grid(value):
            return isinstance(value, Rows)
        return self.rounding.is_decimal(name) or is_symbolic(value)

    def is_math(self, name: str) -> bool:
        """Returns whether the value is a matrix, an expression, a set or the like."""
        return self.is_matrix(name) or is_symbolic(self.key.values[name])

    def is_exact(self, name: str) -> bool:
        """Returns whether `tex` rounds nothing away."""
        printed = flat(self.rounding.printed.get(name, []))
        pairs = zip(flat(self.key.values[name]), printed, strict=False)
        return all(shown.exact or self.symbolic.exact_form(name, item) for item, shown in pairs)

    def exact_tex(self, name: str) -> Tex:
        """Returns a number from SymPy with its unit, as a fraction or root; else nothing."""
        exact = self.symbolic.exact_form(name, self.key.values[name])
        return self.symbolic.with_unit(name, exact).tex if exact else ""

    def tex(self, name: str) -> Tex:
        """Returns the value with its unit, for use inside math."""
        quantity, value = self.quantities[name], self.key.values[name]
        if isinstance(quantity, Given) and quantity.show:
            return quantity.show(to_python(value))
        if (kind := self.rounding.kinds.get(name)) and kind.judged_as_one:
            shown = Term(self._as_kind_shows(name, kind).strip("$"))
            return Value(self.symbolic.with_unit(name, shown).tex)
        if self.is_matrix(name):
            cells = map_items(lambda term: term.tex, self._exact_terms(name, with_unit=False))
            return Value(self.symbolic.with_unit(name, Term(matrix_tex(cells))).tex)
        if name not in self.rounding.printed and not is_symbolic(value):
            return self.separator.join(localized(_as_text(item), self.lang) for item in flat(value))
        listed = r";\ ".join(term.tex for term in flat(self._shown_terms(name)))
        is_range = isinstance(self.rounding.kinds.get(name), Interval)
        return Value(f"[{listed}]" if is_range else listed)

    def _shown_terms(self, name: str) -> Any:
        value = self.key.values[name]
        is_exact = is_symbolic(value) or is_from_sympy(value)
        return self._exact_terms(name, with_unit=True) if is_exact else self.terms(name)

    def inline(self, name: str) -> Markup:
        """Returns the value with its unit, for use in prose."""
        quantity, kind = self.quantities[name], self.rounding.kinds.get(name)
        own_tex = isinstance(quantity, Given) and quantity.show
        shows_itself = kind and not kind.scalar and cell_kind(kind) is kind
        if own_tex or isinstance(kind, Interval) or (self.is_math(name) and not shows_itself):
            return f"${self.tex(name)}$"
        if self.rounding.is_decimal(name):
            return self.separator.join(f"${term.tex}$" for term in flat(self._shown_terms(name)))
        if isinstance(kind, Essay):  # A model answer may quote the givens.
            return self.filled(self.key.values[name])
        if kind and shows_itself:
            return f"{self._as_kind_shows(name, kind)} {self.unit(name)}".rstrip(" ")
        return self.separator.join(flat(self.cells(name)))

    def cells(self, name: str) -> Any:
        """Returns each item without its unit, in the value's own shape."""
        if self.rounding.is_decimal(name) and is_from_sympy(self.key.values[name]):
            return map_items(lambda t: f"${t.tex}$", self._exact_terms(name, with_unit=False))
        if self.rounding.is_decimal(name):
            return map_items(lambda p: f"${p.tex(self.lang)}$", self.rounding.printed[name])
        return map_items(lambda item: self._item(name, item), self.key.values[name])

    def heads(self, heads: Heads, count: int) -> tuple[Markup, Sequence[Markup]]:
        """Returns a table's corner and `count` labels. Places that have no label are numbered."""
        if isinstance(heads, str):
            corner, labels = self.row_head(heads), list(self.cells(heads))
        else:
            corner, labels = "" if heads else "$i$", [localized(h, self.lang) for h in heads or ()]
        return corner, labels[:count] + [f"${place + 1}$" for place in range(len(labels), count)]

    def filled(self, text: Text | str) -> Markup:
        return filled(localized(text, self.lang), self.inline, self.tex)

    def _as_kind_shows(self, name: str, kind: Kind) -> Markup:
        value = self.key.values[name]
        if isinstance(kind, Collective) and name in self.key.kinds:
            return kind.show(value, self.lang, max(SPELLED_DIGITS, digits_needed(self.key, name)))
        return kind.show(value, self.lang)

    def _item(self, name: str, item: Any) -> Markup:
        if isinstance(item, Text):
            return item[self.lang]
        kind = cell_kind(self.rounding.kinds[name]) if name in self.rounding.kinds else None
        if is_symbolic(self.key.values[name]) and name not in self.key.kinds:
            return f"${self.symbolic.term(name, item).tex}$"
        if kind and (name in self.key.kinds or name in self.rounding.printed):
            return kind.show(item, self.lang)
        return escaped(str(item))


def _as_text(item: Any) -> Text | str:
    return item if isinstance(item, Text) else str(item)
