"""What a message calls the cells of a table: the heads that the sheet prints."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any, cast

from tvex.document.markup import math_text, plain_text
from tvex.graph.quantities import Derived, Graph, Heads, Quantity
from tvex.graph.rules import FunctionRule
from tvex.graph.values import Values
from tvex.kinds.number import Number, Probability
from tvex.kinds.table import Table
from tvex.kinds.whole import Whole
from tvex.numeric.precision import is_number
from tvex.numeric.printing import in_full, rounded
from tvex.numeric.units import unit
from tvex.quoting import quoted
from tvex.text import LANGUAGES, Lang, Text, localized

_IN_MATRIX = Text("(Zeile {row}, Spalte {column})", "(row {row}, column {column})")


def cell_names(graph: Graph, values: Values, name: str) -> tuple[Text, ...]:
    """Returns a plain name for each cell of the answer `name`, row by row."""
    if not isinstance(values[name], list):
        return ()
    return cast("tuple[Text, ...]", _CellNames(graph, values, name))


class _CellNames(Sequence[Text]):
    """Works the names out when the first is needed, since a right answer needs none."""

    def __init__(self, graph: Graph, values: Values, name: str) -> None:
        self._graph, self._values, self._answer = graph, values, graph.answers[name]

    def __getitem__(self, index: Any) -> Any:
        return self._names[index]

    def __len__(self) -> int:
        return len(self._names)

    @cached_property
    def _names(self) -> list[Text]:
        return list(map(Text, *map(self._names_in, LANGUAGES)))

    def _names_in(self, lang: Lang) -> list[str]:
        answer, value = self._answer, self._values[self._answer.name]
        if not value or not isinstance(value[0], list):
            return self._heads(answer.over, len(value), lang)
        if not answer.over and all(len(row) == 1 for row in value):
            return self._heads(answer.rows, len(value), lang)
        columns = self._heads(answer.over, max(map(len, value)), lang)
        return [
            _IN_MATRIX[lang].format(row=row, column=column)
            for row, cells in zip(self._heads(answer.rows, len(value), lang), value, strict=True)
            for column in columns[: len(cells)]
        ]

    def _heads(self, heads: Heads, count: int, lang: Lang) -> list[str]:
        """A place without a head goes by its number; one that shares its head, by both."""
        if isinstance(heads, str):
            labels = _labels(self._graph.quantities[heads], self._values, lang)
        else:
            labels = [plain_text(localized(head, lang)) for head in heads or ()]
        labels = (labels + [""] * count)[:count]
        uses, names = Counter(labels), []
        for place, label in enumerate(labels, 1):
            head = quoted(label, lang)
            names.append(
                f"{place}" if not label else head if uses[label] == 1 else f"{place} {head}"
            )
        return names


def _labels(quantity: Quantity, values: Values, lang: Lang) -> list[str]:
    """Returns each item of a list with its symbol and unit, such as "t = 5 h"."""
    symbol = localized(quantity.tex, lang)
    label = f"${symbol}$" if symbol else localized(quantity.meaning or "", lang)
    lead = plain_text(label) + (" = " if label.endswith("$") else " ")
    in_unit = f" {math_text(unit(quantity.unit).tex(lang))}" if quantity.unit else ""
    return [
        f"{lead}{_item(quantity, item, values, lang)}{in_unit}".strip()
        for item in values[quantity.name]
    ]


def _item(quantity: Quantity, item: Any, values: Values, lang: Lang) -> str:
    if isinstance(item, Text):
        return plain_text(item[lang])
    if not is_number(item):
        return str(item)
    if not isinstance(quantity, Derived):
        return math_text(in_full(item, percent=quantity.percent).tex(lang))
    kind = quantity.kind.raw(values) if isinstance(quantity.kind, FunctionRule) else quantity.kind
    kind = kind.cell if isinstance(kind, Table) else kind
    if not isinstance(kind, Number | Probability) and not (
        isinstance(kind, Whole) and kind.base == 10
    ):
        return plain_text(kind.show(item, lang))
    printed = rounded(item, probability=isinstance(kind, Probability), percent=quantity.percent)
    return math_text(printed.tex(lang))
