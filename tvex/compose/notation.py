"""A variant's symbols and values as they stand on the page, in one language."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from tvex.compose.rounding import Rounding
from tvex.document.markup import escaped, plain_text
from tvex.document.model import Markup, Tex
from tvex.graph.placeholders import filled
from tvex.graph.quantities import Given, Heads
from tvex.graph.values import flat, map_items, to_python
from tvex.kinds.essay import Essay
from tvex.kinds.interval import Interval
from tvex.marking.key import Key, cell_kind
from tvex.numeric.latex import number_term
from tvex.numeric.printing import rounded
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
        return self._terms[name, unit_name]

    def carried_terms(self, name: str, *, counts: bool = True) -> Any:
        """Returns the `terms` as later lines put them in, where a required rounding is coarser."""
        carried, own = self.rounding.carried(name), self.quantities[name].unit
        if carried is self.rounding.printed[name]:
            return self.terms(name, counts=counts)
        own = own if counts or not unit(own).is_count else ""
        return map_items(lambda number: number_term(number, own, self.lang), carried)

    def tex(self, name: str) -> Tex:
        """Returns the value with its unit, for use inside math."""
        quantity, value = self.quantities[name], self.key.values[name]
        if isinstance(quantity, Given) and quantity.show:
            return quantity.show(to_python(value))
        if name not in self.rounding.printed:
            return self.separator.join(localized(_as_text(item), self.lang) for item in flat(value))
        listed = r";\ ".join(term.tex for term in flat(self.terms(name)))
        return f"[{listed}]" if isinstance(self.rounding.kinds.get(name), Interval) else listed

    def inline(self, name: str) -> Markup:
        """Returns the value with its unit, for use in prose."""
        quantity, kind = self.quantities[name], self.rounding.kinds.get(name)
        own_tex = isinstance(quantity, Given) and quantity.show
        if own_tex or isinstance(kind, Interval):
            return f"${self.tex(name)}$"
        if self.rounding.is_decimal(name):
            return self.separator.join(f"${term.tex}$" for term in flat(self.terms(name)))
        if isinstance(kind, Essay):  # A model answer may quote the givens.
            return self.filled(self.key.values[name])
        if kind and not kind.scalar and cell_kind(kind) is kind:
            return kind.show(self.key.values[name], self.lang)
        return self.separator.join(flat(self.cells(name)))

    def cells(self, name: str) -> Any:
        """Returns each item without its unit, in the value's own shape."""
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

    def _item(self, name: str, item: Any) -> Markup:
        if isinstance(item, Text):
            return item[self.lang]
        kind = cell_kind(self.rounding.kinds[name]) if name in self.rounding.kinds else None
        if kind and (name in self.key.kinds or name in self.rounding.printed):
            return kind.show(item, self.lang)
        return escaped(str(item))


def _as_text(item: Any) -> Text | str:
    return item if isinstance(item, Text) else str(item)
