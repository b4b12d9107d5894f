"""One exercise as slides: the task, then each part with its derivation."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from tvex.compose.derivation import Derivation, link
from tvex.compose.problems import ProblemComposer, is_stated
from tvex.document.deck import Slide
from tvex.document.markup import escaped, plain_text
from tvex.document.model import Block, Choices, Field, Items, Paragraph, Part
from tvex.graph.quantities import Derived
from tvex.graph.script import Item, Question, Tabulate
from tvex.quoting import cut
from tvex.text import Text

_PART = Text("Aufgabe {number} {label}: {title}", "Exercise {number} {label}: {title}")
_SOLUTION = Text("Lösung", "Solution")
_KNOWN = Text("Schon bekannt:", "Known so far:")
_BOOKMARK_LENGTH = 60


def exercise_slides(composer: ProblemComposer) -> Iterator[Slide]:
    """Yields the task with all its questions, and then a slide for each part."""
    script, lang, task = composer.script, composer.lang, composer.task()
    parts = [block for block in task.blocks if isinstance(block, Part)]
    questions = [replace(part, points="", blocks=()) for part in parts]
    yield Slide(task.heading, [*composer.story(), *questions])
    derivation = Derivation(composer.variant, composer.notation)
    # What is worked out before the first question opens its derivation.
    preface: list[Item] = [item for item in script.intro if not is_stated(item)]
    for question, part, asked in zip(script.questions, parts, questions, strict=True):
        words = {"number": escaped(composer.number), "title": script.title[lang]}
        bookmark = cut(f"{asked.label} {plain_text(asked.question)}", _BOOKMARK_LENGTH)
        yield replace(
            _part(composer, derivation, question, asked, preface),
            title=_PART[lang].format(label=asked.label, **words) if asked.label else task.heading,
            preview=list(_options(part.blocks)),
            bookmark=bookmark if asked.label else _SOLUTION[lang],
        )
        preface = []


def _part(
    composer: ProblemComposer,
    derivation: Derivation,
    question: Question,
    asked: Part,
    preface: Sequence[Item],
) -> Slide:
    graph = composer.script.graph
    worked = [*preface, *(item for item in question.items if not is_stated(item))]
    own = [item for item in worked if isinstance(item, Derived)]
    names = {quantity.name for quantity in own}
    inputs = {name for quantity in own for name in quantity.rule.inputs} - names
    behind = inputs.union(*(graph.ancestors[name] for name in inputs))
    givens = [given for given in composer.listed if given.name in behind]
    data = [
        item
        for item in composer.script.intro
        if isinstance(item, Tabulate) and item.on_sheet and not inputs.isdisjoint(item.names)
    ]
    stated = [*filter(is_stated, question.items), *data]
    blocks = [
        asked,
        *composer.given_line(givens),
        *_known_line(composer, inputs - {given.name for given in graph.givens}),
        *(block for item in stated for block in composer.blocks_of(item)),
    ]
    steps = [
        block
        for item in worked
        for block in (
            derivation.blocks(item) if isinstance(item, Derived) else composer.blocks_of(item)
        )
    ]
    return Slide(
        "", blocks, steps, composer.legend({*inputs, *names, *(given.name for given in givens)})
    )


def _known_line(composer: ProblemComposer, names: Collection[str]) -> Iterator[Block]:
    """Yields a line with the earlier results among `names`, whose slides are gone."""
    notation, rounding = composer.notation, composer.notation.rounding
    stated = [
        f"${symbol} {link(notation.tex(name), rounding.is_exact(name))}$"
        for name, symbol in notation.symbols.items()
        if name in names and symbol and rounding.is_decimal(name) and rounding.kinds[name].scalar
    ]
    if stated:
        yield Paragraph(f"*{_KNOWN[composer.lang]}* " + ";\u2002 ".join(stated))


def _options(blocks: Sequence[Block]) -> Iterator[Block]:
    """Yields what a sheet offers to tick or to match, without its boxes."""
    for block in blocks:
        if isinstance(block, Choices):
            yield replace(block, name="")
        elif isinstance(block, Items):
            rows = [[cell for cell in row if not isinstance(cell, Field)] for row in block.rows]
            yield replace(block, rows=rows)
