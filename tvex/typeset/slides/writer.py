"""Walks a deck and has the templates write each slide."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from tvex.document.deck import Deck, Section, Slide, Topic
from tvex.document.markup import plain_text
from tvex.document.model import Figure, Flat, Legend
from tvex.errors import TypesetError
from tvex.text import Text
from tvex.typeset.dialect import Dialect
from tvex.typeset.grids import extent
from tvex.typeset.slides.steps import Step, steps_of
from tvex.typeset.source import Place, Source, describe
from tvex.typeset.widths import TEXT_WIDTH
from tvex.typeset.writer import BlockWriter, Position, write_title

_CONTENTS = Text("Inhalt", "Contents")
_CONTINUED = Text("(Forts.)", "(cont.)")
_LEGEND_LINES = 5  # A longer one would crowd out the derivation on each slide, so it comes once.


class Bookmark(NamedTuple):
    number: int  # what links refer to
    level: int
    text: str  # as the engine takes it
    children: int


def write_deck(deck: Deck, dialect: Dialect) -> Source:
    writer, cover = _DeckWriter(deck, dialect), deck.cover
    pieces, places = zip(*writer.pieces(), strict=True)
    name = dialect.metadata(" – ".join(filter(None, [cover.course, cover.title])))
    preamble = dialect.templates.render("preamble", lang=cover.lang, name=name) + "\n"
    title = write_title(cover, dialect)
    return Source(cover, preamble, [title, *pieces], (), places, writer.figures, writer.pictures)


class _DeckWriter:
    def __init__(self, deck: Deck, dialect: Dialect) -> None:
        self._deck, self._dialect, self._lang = deck, dialect, deck.cover.lang
        self._macro, self._blocks = dialect.templates.macro, BlockWriter(dialect)
        self.figures: dict[str, Place] = {}
        self.pictures = self._blocks.pictures
        entries = (entry for topic in deck.topics for entry in (topic, *topic.sections))
        self._at, self._numbers = Place(), count()
        self._targets = {id(entry): next(self._numbers) for entry in entries}

    def pieces(self) -> Iterator[tuple[str, Place]]:
        yield self._contents(), Place()
        for topic in self._deck.topics:
            if topic.title:
                mark = self._bookmark(topic, 1, plain_text(topic.title), len(topic.sections))
                texts = map(self._dialect.markup, (topic.title, topic.subtitle))
                yield self._macro("divider", mark, *texts), Place()
            for section in topic.sections:
                try:
                    yield from self._section(section, 1 + bool(topic.title))
                except TypesetError as error:
                    raise TypesetError(describe(self._deck.cover, self._at, str(error))) from None

    def _contents(self) -> str:
        title = _CONTENTS[self._lang]
        entries = [
            self._macro("contents", self._link(topic), list(map(self._link, topic.sections)))
            for topic in self._deck.topics
        ]
        steps = (self._macro("step", False, [entry]) for entry in entries)
        start = self._start(self._dialect.plain(title), [self._bookmark(None, 1, title)], "")
        return "\n".join([start, *steps, self._macro("slide_end")])

    def _link(self, entry: Topic | Section) -> str:
        text = self._dialect.markup(entry.title)
        return text and self._macro("jump", self._targets[id(entry)], text)

    def _bookmark(self, entry: object, level: int, text: str, children: int = 0) -> Bookmark:
        number = self._targets[id(entry)] if entry else next(self._numbers)
        return Bookmark(number, level, self._dialect.bookmark(text), children)

    def _section(self, section: Section, level: int) -> Iterator[tuple[str, Place]]:
        self._at = Place(section.exercise)
        children = sum(bool(slide.bookmark) for slide in section.slides)
        marks = [self._bookmark(section, level, plain_text(section.title), children)]
        for slide in section.slides:
            marks += [self._bookmark(None, level + 1, slide.bookmark)] if slide.bookmark else []
            yield from self._slide(slide, marks, section.exercise)
            marks = []

    def _slide(
        self, slide: Slide, marks: Sequence[Bookmark], exercise: str
    ) -> Iterator[tuple[str, Place]]:
        blocks, legend, self._at = [*slide.blocks], slide.legend, Place(exercise)
        if legend and _lines(legend) > _LEGEND_LINES:
            blocks, legend = [*blocks, legend], None
        foot = self._block(legend) if legend and legend.items else ""
        pause = not self._deck.handout
        runs = [steps_of(slide.steps, exercise, pause=pause)]
        if pause and slide.preview:
            rest = [replace(step, pause=bool(number)) for number, step in enumerate(runs[0])]
            runs = [steps_of(slide.preview, exercise, pause=False), rest]
        for run in runs:
            yield self._start(self._dialect.markup(slide.title), marks, foot), Place(exercise)
            for step in steps_of(blocks, exercise, pause=False) + run:
                self._at = step.place
                yield self._step(step), step.place
            yield self._macro("slide_end"), Place(exercise)
            marks = ()

    def _start(self, title: str, marks: Sequence[Bookmark], legend: str) -> str:
        continued = self._dialect.plain(_CONTINUED[self._lang])
        return self._macro("slide_start", title, continued, marks, legend)

    def _step(self, step: Step) -> str:
        *lead, last = step.blocks
        before = list(map(self._block, lead))
        views = ["\n".join([*before, self._block(last, covered)]) for covered in step.views]
        return self._macro("step", step.pause, views)

    def _block(self, block: Flat, covered: int = 0) -> str:
        if isinstance(block, Figure):
            self.figures[block.svg] = self._at
        return self._blocks.write(block, Position(0.0, keep=False, covered=covered))


def _lines(legend: Legend) -> float:
    widths = (extent(f"${tex}$ {meaning}").natural + 1.5 for tex, meaning in legend.items)
    return sum(widths) / TEXT_WIDTH
