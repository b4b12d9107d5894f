"""An exercise as an exam asks it: with boxes for handwriting, and space for the working."""

from collections.abc import Sequence
from dataclasses import replace

from tvex.compose.problems import ProblemComposer
from tvex.compose.slots import Slot
from tvex.document.data_file import DataFile
from tvex.document.model import (
    Block,
    Cell,
    Choices,
    Entries,
    Field,
    Legend,
    Part,
    Problem,
    Table,
    WorkingSpace,
)
from tvex.graph.quantities import Answer
from tvex.graph.script import Question
from tvex.text import Text

WORKING = Text("Platz für Rechnungen und Notizen", "Space for working and notes")
_LEAST_SPACE, _SPACE_A_POINT, _MOST_SPACE = 15, 12, 110  # mm


def task_for_pen(composer: ProblemComposer) -> Problem:
    """Returns the task with space under each question that takes a calculation, and at its end.

    So the working stands on the same page as the result that it leads to. The legend moves up
    to the story, since the exercise may now take several pages.
    """
    task, questions = composer.task(), composer.script.questions
    legends = [block for block in task.blocks[-1:] if isinstance(block, Legend)]
    blocks = _on_paper([block for block in task.blocks if block not in legends])
    first = len(blocks) - len(questions)
    for place, question in enumerate(questions, first):
        part = blocks[place]
        assert isinstance(part, Part)
        if question is questions[-1] or _takes_working(composer, question):
            blocks[place] = replace(part, blocks=[*part.blocks, _space(composer, question)])
    return replace(task, blocks=[*blocks[:first], *legends, *blocks[first:]])


def _takes_working(composer: ProblemComposer, question: Question) -> bool:
    answers = (item for item in question.items if isinstance(item, Answer))
    return not all(Slot(composer.variant, answer).form.by_letter for answer in answers)


def _space(composer: ProblemComposer, question: Question) -> WorkingSpace:
    points = composer.points_of(question) if _takes_working(composer, question) else 0
    height = min(_LEAST_SPACE + _SPACE_A_POINT * points, _MOST_SPACE)
    return WorkingSpace(WORKING[composer.lang], round(height))


def _on_paper(blocks: Sequence[Block]) -> list[Block]:
    printed = (block.on_paper() if isinstance(block, DataFile) else [block] for block in blocks)
    return [_enlarged(block) for own in printed for block in own]


def _enlarged(block: Block) -> Block:
    match block:
        case Part():
            return replace(block, blocks=_on_paper(block.blocks))
        case Entries():
            return Entries([replace(e, box=replace(e.box, for_pen=True)) for e in block.entries])
        case Table():
            return replace(block, rows=[list(map(_enlarged_cell, row)) for row in block.rows])
        case Choices() if block.name:
            return replace(block, for_pen=True)
    return block


def _enlarged_cell(cell: Cell) -> Cell:
    return replace(cell, for_pen=True) if isinstance(cell, Field) else cell
