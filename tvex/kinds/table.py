"""A list, table or matrix, with credit for each cell."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from tvex.document.model import Markup
from tvex.kinds.base import Kind, Target, Typed
from tvex.kinds.forms import Form, Grid
from tvex.kinds.formula import Formula
from tvex.kinds.verdicts import BLANK, CORRECT, OVER_LIMIT, Judgement, Reason, Verdict, for_review
from tvex.kinds.whole import Whole
from tvex.reading.cells import split_cells, split_formulas
from tvex.reading.limits import MAX_MEAN_CELL_LENGTH, MAX_TABLE_LENGTH, OverLimitError
from tvex.reading.normalize import normalize
from tvex.text import Lang, Text

CELL_COUNT = for_review(
    "cell-count",
    "Die Antwort lässt sich nicht sicher in {count} Werte zerlegen",
    "The answer cannot be split safely into {count} values",
)
CELLS_UNREAD = Reason("cells-unread", Verdict.REVIEW, Text("{notes}", "{notes}"))
SOME_CELLS = Reason(
    "some-cells",
    Verdict.PARTIAL,
    Text("Richtig: {right} von {count}. {notes}", "Right: {right} of {count}. {notes}"),
)
NO_CELLS = Reason("no-cells", Verdict.WRONG, Text("{notes}", "{notes}"))
_ONE_CELL = Text("Feld", "Cell")
_SEVERAL_CELLS = Text("Felder", "Cells")


@dataclass(frozen=True)
class Table(Kind):
    cell: Kind

    def judge(self, typed: Typed, target: Target, lang: Lang) -> Judgement:
        targets = self.cell_targets(target)
        texts = [typed] if isinstance(typed, str) else list(typed)
        if sum(map(len, texts)) > max(MAX_TABLE_LENGTH, MAX_MEAN_CELL_LENGTH * len(targets)):
            return OVER_LIMIT(lang)
        filled = [text for text in texts if normalize(text)]
        if not filled:
            return BLANK(lang)
        doubtful = False
        if len(texts) == 1 or (len(filled) == 1 and ";" in filled[0]):
            try:
                cut = split_formulas if isinstance(self.cell, Formula) else split_cells
                split = cut(filled[0], len(targets))
            except OverLimitError:
                return OVER_LIMIT(lang)
            texts, doubtful = split or (texts, False)
        if len(texts) != len(targets):
            return CELL_COUNT(lang, count=len(targets))
        cells = [
            self.cell.judge(text, cell, lang) for text, cell in zip(texts, targets, strict=True)
        ]
        whole = combine(cells, lang, target.cell_names)
        if whole.verdict is Verdict.REVIEW:
            whole = self._in_another_base(texts, targets, lang) or whole
        if doubtful and whole.verdict is not Verdict.CORRECT:
            return CELL_COUNT(lang, read_as=whole.read_as, count=len(targets))
        return replace(whole, value=_shaped(whole.value, target.key))

    def _in_another_base(
        self, texts: Sequence[str], targets: Sequence[Target], lang: Lang
    ) -> Judgement | None:
        """One 30 for 0x1E may be chance; a whole row that is right in one base is not."""
        if isinstance(self.cell, Whole) and len({cell.key for cell in targets} - {None}) > 1:
            for base in {2, 10, 16} - {self.cell.base}:
                judge = partial(replace(self.cell, base=base).judge, lang=lang)
                whole = combine(list(map(judge, texts, targets)), lang)
                if whole.verdict is Verdict.CORRECT:
                    return whole
        return None

    def cell_targets(self, target: Target) -> list[Target]:
        """Returns a target for each cell, row by row."""
        if "cells" not in target.cache:
            ways = [self._flat(way) for way in target.ways]
            mistakes = [(mistake, self._flat(mistake.value)) for mistake in target.mistakes]
            target.cache["cells"] = [
                replace(
                    target,
                    key=key,
                    ways=tuple(way[index] for way in ways),
                    mistakes=tuple(replace(named, value=row[index]) for named, row in mistakes),
                )
                for index, key in enumerate(self._flat(target.key))
            ]
        found: list[Target] = target.cache["cells"]
        return found

    def accepts(self, value: Any, target: Target) -> bool:
        values, targets = self._flat(value), self.cell_targets(target)
        return len(values) == len(targets) and all(map(self.cell.accepts, values, targets))

    def is_possible(self, value: Any) -> bool:
        return _is_list(value) and all(map(self.cell.is_possible, self._flat(value)))

    def form(self, key: Any) -> Form:
        cells = self._flat(key)
        rows = len(key) if key and _is_list(key[0]) else 1
        hint = self.cell.form(cells[0]).cell_hint if cells else None
        return Grid(rows, len(cells) // rows, hint, is_wide=isinstance(self.cell, Formula))

    def spell(self, value: Any, lang: Lang) -> list[str]:
        return [_one_string(self.cell.spell(cell, lang)) for cell in self._flat(value)]

    def show(self, value: Any, lang: Lang) -> Markup:
        rows = value if value and _is_list(value[0]) else [value]
        shown = ["; ".join(self.cell.show(cell, lang) for cell in row) for row in rows]
        return shown[0] if len(shown) == 1 else ", ".join(f"({row})" for row in shown)

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        """Returns the key with one cell wrong, for each cell."""
        right = self.spell(target.key, lang)
        return [
            [*right[:index], _one_string(wrong), *right[index + 1 :]]
            for index, cell in enumerate(self.cell_targets(target))
            for wrong in self.cell.wrong_examples(cell, lang)[:1]
        ]

    @staticmethod
    def _flat(value: Any) -> list[Any]:
        return [cell for row in value for cell in (row if _is_list(row) else [row])]


def combine(cells: Sequence[Judgement], lang: Lang, names: Sequence[Text] = ()) -> Judgement:
    """Returns a table's judgement from those on its cells. Its value is the flat list of theirs."""
    verdicts = {cell.verdict for cell in cells}
    right = sum(cell.credit == 1 for cell in cells)
    credit = sum(cell.credit for cell in cells) / max(len(cells), 1)
    notes = _notes(cells, lang, names)
    if verdicts <= {Verdict.BLANK}:
        whole = BLANK(lang)
    elif verdicts == {Verdict.CORRECT}:
        whole = CORRECT(lang)
    elif Verdict.REVIEW in verdicts:
        whole = CELLS_UNREAD(lang, notes=notes)
    elif verdicts <= {Verdict.CORRECT, Verdict.FOLLOW_THROUGH}:
        followed = next(cell for cell in cells if cell.verdict is Verdict.FOLLOW_THROUGH)
        whole = replace(followed, message=notes, credit=credit)
    elif credit:
        whole = SOME_CELLS(lang, credit=credit, right=right, count=len(cells), notes=notes)
    else:
        whole = NO_CELLS(lang, notes=notes)
    read_as = "; ".join(
        cell.read_as or ("–" if cell.verdict is Verdict.BLANK else "?") for cell in cells
    )
    causes = tuple(dict.fromkeys(cause for cell in cells for cause in cell.causes))
    values = [cell.value for cell in cells]
    return replace(whole, read_as=read_as, value=values, cells=tuple(cells), causes=causes)


def _notes(cells: Sequence[Judgement], lang: Lang, names: Sequence[Text]) -> str:
    """Returns each message once, after the names of the cells that it is about."""
    places: dict[str, list[str]] = {}
    for index, cell in enumerate(cells):
        if cell.verdict is not Verdict.CORRECT:
            # On a student's own values, a table may be longer than the sheet's.
            name = names[index][lang] if index < len(names) else str(index + 1)
            places.setdefault(cell.message, []).append(name)
    return " ".join(
        f"{(_SEVERAL_CELLS if len(same) > 1 else _ONE_CELL)[lang]} {', '.join(same)}: {message}"
        for message, same in places.items()
    )


def _shaped(flat: list[Any], key: Any) -> list[Any]:
    values = iter(flat)
    return [[next(values) for _ in row] if _is_list(row) else next(values) for row in key]


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple)


def _one_string(typed: Typed) -> str:
    return typed if isinstance(typed, str) else "; ".join(typed)
