"""One exercise on a sheet, in a solution, or in a student's feedback."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import Any, cast

from tvex.compose.asking import answer_boxes
from tvex.compose.derivation import Derivation
from tvex.compose.notation import Notation, points_text
from tvex.compose.slots import Slot
from tvex.compose.symbolic_notation import is_statement
from tvex.compose.table_entries import notation_by_tables
from tvex.compose.tables import tables
from tvex.document.markup import escaped
from tvex.document.model import Block, Cell, Legend, Paragraph, Part, Problem, Table
from tvex.graph.blame import blamed, blaming
from tvex.graph.quantities import Answer, Derived, Given, Quantity
from tvex.graph.script import Item, Question, Say, Show, Tabulate
from tvex.kinds.forms import LETTERS, Boxes
from tvex.numeric.symbols import default_tex
from tvex.text import Lang, Text
from tvex.variants.variant import Variant

_HEADING = Text("Aufgabe {number}: {title}", "Exercise {number}: {title}")
_GIVEN = Text("Gegeben:", "Given:")

# Blocks to put between a part's question and its solution, from the names of its answers.
Remarks = Callable[[Notation, Sequence[str]], Sequence[Block]]


def points_label(points: float, lang: Lang) -> str:
    word = "P." if lang == "de" else "pt" if points == 1 else "pts"
    return f"{points_text(points, lang)} {word}"


def is_stated(item: Item) -> bool:
    """Tells what belongs to the task from what belongs to its solution."""
    return not isinstance(item, Derived) and item.on_sheet


def as_blocks(built: Any, origin: str = "") -> list[Block]:
    """Turns what an author's function returns into blocks.

    That may be a block, Markdown, a list of these, or None.
    """
    if isinstance(built, list | tuple):
        return [block for item in built for block in as_blocks(item, origin)]
    if isinstance(built, str):
        return [Paragraph(built, origin=origin)]
    if built is not None and not isinstance(built, Block):
        raise ValueError(
            f"a figure, a table or text is needed, not {type(built).__name__}; "
            "return one of these, and a number as number(value, lang)"
        )
    if isinstance(built, Table) and not all(
        isinstance(row, list | tuple) and all(isinstance(cell, Cell) for cell in row)
        for row in built.rows
    ):
        raise ValueError(
            "a Table takes a list of rows of strings; write a number as number(value, lang)"
        )
    if built is not None and getattr(built, "origin", None) == "":
        built = replace(cast("Any", built), origin=origin)
    return [] if built is None else [built]


def _in_language(built: Any, lang: Lang) -> Any:
    if isinstance(built, list | tuple):
        return [_in_language(item, lang) for item in built]
    return built[lang] if isinstance(built, Text) else built


class ProblemComposer:
    def __init__(self, variant: Variant, lang: Lang, number: str = "") -> None:
        self.variant, self.lang = variant, lang
        self.script = variant.script
        self.number = number or self.script.id
        self._task: Problem | None = None
        self._solution: Problem | None = None
        # Sheet and solution share their figures, which are costly to draw.
        self._shown: dict[Show, list[Block]] = {}

    @cached_property
    def notation(self) -> Notation:
        return notation_by_tables(self.variant.key, self.lang)

    def task(self) -> Problem:
        """Returns the exercise as it is asked: with form fields, and with nothing of the key."""
        with blaming(self.script.origin):
            self._task = self._task or self._problem(self._task_items, solved=False)
        return self._task

    def solution(self, remarks: Remarks | None = None) -> Problem:
        if remarks:
            return self._worked(remarks)
        self._solution = self._solution or self._worked(None)
        return self._solution

    def story(self) -> list[Block]:
        """Returns what a sheet states before the first question, down to the line of givens."""
        stated = filter(is_stated, self.script.intro)
        blocks = [block for item in stated for block in self.blocks_of(item)]
        return [*blocks, *self.given_line(self.listed)]

    def _worked(self, remarks: Remarks | None) -> Problem:
        derivation = Derivation(self.variant, self.notation)

        def worked(items: Sequence[Item]) -> Iterator[Block]:
            if remarks and (names := [item.name for item in items if isinstance(item, Answer)]):
                yield from remarks(self.notation, names)
            for item in items:
                with blaming(item.origin):
                    yield from (
                        derivation.blocks(item)
                        if isinstance(item, Derived)
                        else self.blocks_of(item)
                    )

        with blaming(self.script.origin):
            return self._problem(worked, solved=True)

    def _task_items(self, items: Sequence[Item]) -> Iterator[Block]:
        printed = (i for i in items if isinstance(i, Answer) or is_stated(i))
        for is_answer, group in groupby(printed, lambda item: isinstance(item, Answer)):
            if is_answer:
                slots = [Slot(self.variant, item) for item in group if isinstance(item, Answer)]
                yield from answer_boxes(self.notation, slots)
            else:
                yield from (block for item in group for block in self.blocks_of(item))

    def _problem(
        self, content: Callable[[Sequence[Item]], Iterator[Block]], *, solved: bool
    ) -> Problem:
        script, lang = self.script, self.lang
        blocks = [*self.story(), *content([item for item in script.intro if not is_stated(item)])]
        for letter, question in zip(LETTERS, script.questions, strict=False):
            label = f"{letter})" if len(script.questions) > 1 else ""
            text, points = self.notation.filled(question.text), self._points(question)
            blocks.append(Part(label, text, points, [*content(question.items)], question.origin))
        quantities = script.graph.quantities
        legend = self.legend(
            [name for name in quantities if solved or isinstance(quantities[name], Given | Answer)]
        )
        return Problem(
            script.id,
            _HEADING[lang].format(number=escaped(self.number), title=script.title[lang]),
            points_label(sum(self.variant.key.points.values()), lang),
            [*blocks, *[legend] * bool(legend.items)],
            script.origin,
        )

    def _points(self, question: Question) -> str:
        if len(self.script.questions) == 1:
            return ""
        return points_label(self.points_of(question), self.lang)

    def points_of(self, question: Question) -> float:
        answers = (item for item in question.items if isinstance(item, Answer))
        return sum(self.variant.key.points[answer.name] for answer in answers)

    def blocks_of(self, item: Item) -> Sequence[Block]:
        """Returns a text, a table of lists, or what an author's function shows."""
        notation = self.notation
        if isinstance(item, Say):
            return [Paragraph(notation.filled(item.text), origin=item.origin)]
        if isinstance(item, Tabulate):
            rows = [(notation.row_head(name), notation.cells(name)) for name in item.names]
            return tables(notation, item.over, rows, item.origin)
        assert isinstance(item, Show)
        if item not in self._shown:
            try:
                built = _in_language(
                    item.build.raw(self.variant.key.values, lang=self.lang), self.lang
                )
                self._shown[item] = as_blocks(built, item.origin)
            except Exception as error:
                raise blamed(error, item.origin) from error
        return self._shown[item]

    @cached_property
    def listed(self) -> list[Given]:
        """Returns the givens that stand in a line of their own, and not in a table."""
        items = [*self.script.intro, *(i for q in self.script.questions for i in q.items)]
        tabulated = {
            name
            for item in items
            if isinstance(item, Tabulate) and item.on_sheet
            for name in (*item.names, item.over)
        }
        return [
            given
            for given in self.script.graph.givens
            if given.listed and given.tex and given.name not in tabulated
            if given.show
            or given.name in self.notation.rounding.printed
            or self.notation.is_math(given.name)
        ]

    def given_line(self, givens: Sequence[Given]) -> Iterator[Block]:
        if givens:
            yield Paragraph(f"*{_GIVEN[self.lang]}* " + ";\u2002 ".join(map(self._stated, givens)))

    def _stated(self, given: Given) -> str:
        notation, name = self.notation, given.name
        value = notation.key.values[name]
        if is_statement(value) and not given.show:
            return f"{notation.lead(name)} ${notation.tex(name)}$"
        if isinstance(value, list) and not (given.show or notation.is_matrix(name)):
            return f"${notation.symbols[name]} =$ ({notation.inline(name)})"
        return f"${notation.symbols[name]} = {notation.tex(name)}$"

    def legend(self, names: Collection[str]) -> Legend:
        items = {
            self.notation.symbols[name]: quantity.meaning[self.lang]
            for name, quantity in self.script.graph.quantities.items()
            if name in names and quantity.tex and quantity.meaning
            if not self._is_ticked(quantity)
        }
        return Legend(list(items.items()))

    def _is_ticked(self, quantity: Quantity) -> bool:
        """Its meaning stands above its options, and a symbol made of its name stands nowhere."""
        return (
            isinstance(quantity, Answer)
            and quantity.tex == default_tex(quantity.name)
            and isinstance(Slot(self.variant, quantity).form, Boxes)
        )
