"""The blocks of the page model, arranged for a lecture hall."""

from collections.abc import Sequence
from dataclasses import dataclass

from tvex.document.model import Block, Document, Legend, Markup


@dataclass(frozen=True)
class Slide:
    """One subject under one title. What does not fit goes on to further slides."""

    title: Markup
    blocks: Sequence[Block]  # shown at once
    steps: Sequence[Block] = ()  # uncovered one after the other, an equation link by link
    legend: Legend | None = None  # at the foot, wherever there is room
    # Shown where the steps will be, until the first: options, say, before their verdicts.
    preview: Sequence[Block] = ()
    bookmark: str = ""  # plain text, under its section's


@dataclass(frozen=True)
class Section:
    """An entry in the contents, such as an exercise."""

    title: Markup
    slides: Sequence[Slide]
    exercise: str = ""  # its ID, for error messages


@dataclass(frozen=True)
class Topic:
    title: Markup  # Without one, it has no divider.
    subtitle: Markup
    sections: Sequence[Section]


@dataclass(frozen=True)
class Deck:
    cover: Document  # Its title block is the title slide.
    topics: Sequence[Topic]
    handout: bool = False  # Each slide is printed once, with all its steps.
