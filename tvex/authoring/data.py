"""Given lists as a CSV file, for a sample that is too large to print."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from tvex.document.data_file import DataFile, data_name
from tvex.document.markup import escaped
from tvex.document.model import Block, Markup, Table
from tvex.errors import AuthorError
from tvex.graph.blame import caller
from tvex.graph.quantities import Given
from tvex.graph.rules import FunctionRule
from tvex.graph.script import Script, Show
from tvex.numeric.functions import Expr
from tvex.numeric.precision import is_number
from tvex.numeric.printing import Printed
from tvex.numeric.units import unit
from tvex.text import Lang, Text, localized
from tvex.variants.variant import Variant

_NAMED = Text(
    "Die Daten stehen in der Datei `{name}`, in {count} nummerierten Zeilen: {columns}. Die erste "
    "lautet `{first}`. Semikolons trennen die Spalten, und Zahlen haben ein Dezimalkomma. R liest "
    'das mit `read.csv2`, pandas mit `read_csv` und `sep=";", decimal=","`.',
    "The data are in the file `{name}`, in {count} numbered rows: {columns}. The first is "
    "`{first}`. Commas separate the columns, and numbers have a decimal point. R reads this with "
    "`read.csv`, and pandas with `read_csv`.",
)
_COLUMN = Text("Spalte `{}`", "column `{}`")
_IS = Text(" ist {}", " is {}")
# A spreadsheet runs "=…" and "-…" as formulas, and takes "1-2" for a date.
_STAYS_TEXT = re.compile(r"[^\W\d_][^\x00-\x1f`]*")
_PER_TABLE = 8


def data_item(script: Script, lists: Sequence[Expr]) -> Show:
    """Returns what hands the given `lists` out as a file. They leave the line of givens."""
    columns = []
    for symbol in lists:
        given = script.graph.quantities.get(getattr(symbol, "name", ""))
        if not isinstance(given, Given):
            raise AuthorError(f"{symbol} is no given; ex.data takes lists that ex.given returned")
        if given in columns:
            raise AuthorError(f"{symbol} stands twice in ex.data; name it once")
        given.listed = False
        columns.append(given)
    if not columns:
        raise AuthorError("ex.data needs the lists to hand out, as in ex.data(x, y)")
    inputs = ("lang", *(given.name for given in columns))
    return Show(FunctionRule(Columns(script, columns), inputs), caller(), on_sheet=True)


def most_rows(script: Script, variant: Callable[[], Variant]) -> int:
    """Returns the length of the exercise's longest data file in that variant, or 0."""
    items = [*script.intro, *(item for question in script.questions for item in question.items)]
    builds = (item.build.function for item in items if isinstance(item, Show))
    lists = (variant().given[b.givens[0].name] for b in builds if isinstance(b, Columns))
    return max((len(each) for each in lists if isinstance(each, list)), default=0)


@dataclass(frozen=True, eq=False)
class Columns:
    script: Script
    givens: Sequence[Given]

    def __call__(self, lang: Lang, *lists: Any) -> DataFile:
        names = [given.name for given in self.givens]
        if not all(isinstance(each, list) and 0 < len(each) == len(lists[0]) for each in lists):
            raise AuthorError(
                f"ex.data takes lists of one length, which {', '.join(names)} are not; "
                "give each length an ex.data of its own"
            )
        columns = list(map(_cells, names, lists))
        content = _csv(names, columns, lang)
        name = data_name(self.script.id, content)
        text = _NAMED[lang].format(
            name=name,
            count=len(lists[0]),
            columns=", ".join(_described(given, lang) for given in self.givens),
            first=content.splitlines()[1],
        )
        on_paper = partial(_tables, self.givens, columns, lang)
        return DataFile(text, name=name, content=content, on_paper=on_paper)


def _cells(name: str, items: list[Any]) -> Sequence[Decimal | str]:
    """Numbers get the same decimals throughout."""
    if all(map(is_number, items)):
        numbers = [Decimal(repr(item)) for item in items]
        decimals = -min(0, *(int(number.as_tuple().exponent) for number in numbers))
        return [Decimal(f"{number:.{decimals}f}") for number in numbers]
    for item in items:
        if not (isinstance(item, str) and _STAYS_TEXT.fullmatch(item)):
            raise AuthorError(
                f"{name} holds {item!r}, which a spreadsheet would not keep as it is; a column "
                "of ex.data has numbers alone, or texts that start with a letter"
            )
    return items


def _csv(names: Sequence[str], columns: Sequence[Sequence[Decimal | str]], lang: Lang) -> str:
    """The rows are numbered, so that even one column shows programs its separator."""
    separator, mark = (";", ",") if lang == "de" else (",", ".")
    counter = "i"
    while counter in names:
        counter += "i"
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=separator)
    writer.writerow([counter, *names])
    for number, row in enumerate(zip(*columns, strict=True), 1):
        cells = (c if isinstance(c, str) else f"{c:f}".replace(".", mark) for c in row)
        writer.writerow([number, *cells])
    text = stream.getvalue()
    return text if text.isascii() else f"\ufeff{text}"  # Only then does Excel take it for UTF-8.


def _head(given: Given, lang: Lang) -> Markup:
    symbol, meaning = localized(given.tex, lang), localized(given.meaning or "", lang)
    label = f"${symbol}$" if symbol else meaning or escaped(given.name)
    return f"{label} in ${unit(given.unit).tex(lang)}$" if given.unit else label


def _described(given: Given, lang: Lang) -> Markup:
    head = _head(given, lang)
    is_news = head not in (f"${given.name}$", escaped(given.name))
    return _COLUMN[lang].format(given.name) + _IS[lang].format(head) * is_news


def _tables(
    givens: Sequence[Given], columns: Sequence[Sequence[Decimal | str]], lang: Lang
) -> list[Block]:
    def cell(item: Decimal | str) -> Markup:
        return escaped(item) if isinstance(item, str) else f"${Printed(item, True).tex(lang)}$"

    count = len(columns[0])
    rows = [("$i$", [f"${number + 1}$" for number in range(count)])]
    rows += [(_head(g, lang), list(map(cell, c))) for g, c in zip(givens, columns, strict=True)]
    return [
        Table([[head, *cells[start : start + _PER_TABLE]] for head, cells in rows])
        for start in range(0, count, _PER_TABLE)
    ]
