"""Cuts documents into pieces, so that what they have in common is the same piece."""

import hashlib
import re
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tvex.document.model import Document, Entries, Figure, Flat, Heading, Legend, Problem
from tvex.typeset.dialect import Dialect
from tvex.typeset.digits import trial_digits
from tvex.typeset.flow import flattened
from tvex.typeset.typst.compiler import has_rare_characters
from tvex.typeset.typst.figure_labels import Labelled, label_page, without_labels
from tvex.typeset.typst.pagination import Spacing
from tvex.typeset.typst.shapes import shape_and_digits, with_digits
from tvex.typeset.widgets import Widget, Widgets
from tvex.typeset.writer import BlockWriter, Position, write_title

# Users' text cannot start a line: its line breaks are escaped.
_BEFORE_UNIT = re.compile(r"\n(?=#unit\()")
_UNIT = re.compile(r"#unit\([\d.]+, (true|false), ([\d.]+)pt, ([\d.]+)pt(, breakable: false)?")
_At = tuple[float, bool, bool]  # a Position, which takes longer to make
_Key = tuple[Hashable, _At, str]  # a shape, its position and its language


class Overlay(NamedTuple):
    """The labels that go onto a figure, which is set without them."""

    labels: Sequence[tuple["Piece", float, float]]
    height: float
    indent: float
    whole: str  # the source of the figure with its labels


@dataclass(eq=False, slots=True)
class Piece:
    source: str
    lang: str = ""
    spacing: Spacing | None = None  # None for a whole page
    trial: bytes = b""  # the digits that the source has in place of each use's own
    private: bool = False  # no other file's fonts should hold its letters
    overlay: Overlay | None = None
    digest: str = field(init=False)  # of the source, which is long

    def __post_init__(self) -> None:
        self.digest = hashlib.sha256(self.whole.encode(errors="surrogatepass")).hexdigest()[:16]

    @property
    def whole(self) -> str:
        return self.overlay.whole if self.overlay else self.source


class Plan(NamedTuple):
    pieces: Sequence[Piece]  # from the title down
    digits: Sequence[bytes]  # of each
    first_boxes: Sequence[int]  # the index of the widget that each piece counts from
    footer: Piece
    widgets: Sequence[Widget]


class Cutter:
    """A block's layout depends on nothing but the block, so a sheet looks the same in any run."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect, self._writer = dialect, BlockWriter(dialect)
        self._by_source: dict[tuple[str, str], list[Piece]] = {}
        self._by_content: dict[_Key, list[Piece]] = {}
        self._by_shape: dict[_Key, Piece | None] = {}  # None: it is set digit for digit
        self._origins: dict[Piece, tuple[_Key, Flat]] = {}
        self._labels: dict[str, Piece] = {}
        self._new: list[Piece] = []

    def take_new(self) -> list[Piece]:
        """The pieces that plans have used for the first time since the last call."""
        pieces, self._new = self._new, []
        return pieces

    def avoid(self, trials: Collection[Piece]) -> None:
        """Later plans have these pieces' blocks with their own digits."""
        for piece in trials:
            self._by_shape[self._origins[piece][0]] = None

    def own_source(self, piece: Piece, digits: bytes) -> str:
        if not piece.trial:
            return piece.whole
        (_, at, _), block = self._origins[piece]
        return self._writer.write(with_digits(block, digits), Position(*at))

    def plan(self, document: Document) -> Plan:
        footer, *pieces = self._footer_and_title(document)
        digits, first_boxes = [b""] * len(pieces), [0] * len(pieces)
        widgets, lang, held = Widgets(), document.lang, False
        for block, _, indent, keep in flattened(document.blocks):
            first_box = widgets.add(block)
            shape, own_digits = shape_and_digits(block)
            at, held = (indent, keep, held), keep
            piece = self._of_shape((shape, at, lang), own_digits, block) if shape else None
            for unit in [piece] if piece else self._of_block(block, at, lang):
                pieces.append(unit)
                digits.append(own_digits)
                first_boxes.append(first_box)
        return Plan(pieces, digits, first_boxes, footer, widgets.all)

    def _footer_and_title(self, document: Document) -> Sequence[Piece]:
        setup, title = _BEFORE_UNIT.split(write_title(document, self._dialect), maxsplit=1)
        footer = Piece(f"#[{setup}\n#page(footer: footline(footer-text, none))[]]", document.lang)
        self._new.append(footer)
        pieces = [footer, *self._of_source(title, document.lang)]
        for piece in pieces:
            piece.private = has_rare_characters(piece.source)
        return pieces

    def _of_shape(self, key: _Key, digits: bytes, block: Flat) -> Piece | None:
        if key not in self._by_shape:
            (_, at, lang), trial = key, trial_digits(len(digits))
            piece = self._piece(self._writer.write(with_digits(block, trial), Position(*at)), lang)
            piece.trial, self._by_shape[key], self._origins[piece] = trial, piece, (key, block)
        return self._by_shape[key]

    def _of_block(self, block: Flat, at: _At, lang: str) -> list[Piece]:
        if (content := _content(block)) is None:
            return self._written(block, at, lang)
        key = (content, at, lang)
        if (pieces := self._by_content.get(key)) is None:
            pieces = self._by_content[key] = self._written(block, at, lang)
        return pieces

    def _written(self, block: Flat, at: _At, lang: str) -> list[Piece]:
        source = self._writer.write(block, Position(*at))
        if type(block) is Figure and (figure := without_labels(block.svg)):
            return [self._of_figure(figure, source, at, lang)]
        return self._of_source(source, lang)

    def _of_figure(self, figure: Labelled, whole: str, at: _At, lang: str) -> Piece:
        for label, _, _ in figure.labels:
            if label not in self._labels:
                self._labels[label] = Piece(label_page(label))
                self._new.append(self._labels[label])
        labels = [(self._labels[label], x, y) for label, x, y in figure.labels]
        shapes = self._writer.write(Figure(figure.shapes), Position(*at))
        return self._piece(shapes, lang, Overlay(labels, figure.height, at[0], whole))

    def _of_source(self, source: str, lang: str) -> list[Piece]:
        if (source, lang) not in self._by_source:
            pieces = []
            for unit in _BEFORE_UNIT.split(source):
                if (unit, lang) not in self._by_source:
                    self._by_source[unit, lang] = [self._piece(unit, lang)]
                pieces += self._by_source[unit, lang]
            self._by_source[source, lang] = pieces
        return self._by_source[source, lang]

    def _piece(self, source: str, lang: str, overlay: Overlay | None = None) -> Piece:
        unit = _UNIT.match(source)
        assert unit, "each bundled macro writes units"
        spacing = Spacing(unit[1] == "true", float(unit[2]), float(unit[3]), not unit[4])
        piece = Piece(source, lang, spacing, overlay=overlay)
        self._new.append(piece)
        return piece


def _content(block: Flat) -> Hashable:
    """What decides the source of a block that most sheets have; None for the other kinds."""
    if type(block) is Entries:
        return Entries, *[(e.label, e.box.width, e.box.lines, e.unit) for e in block.entries]
    if type(block) is Legend:
        return Legend, *block.items
    if type(block) is Problem:
        return Problem, block.heading, block.points
    return block if type(block) is Heading or type(block) is Figure else None
