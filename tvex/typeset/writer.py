"""Walks a document and has the templates write each block."""

import hashlib
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from tvex.document import model
from tvex.document.formula import parse_formula
from tvex.document.markup import parse_markup
from tvex.errors import TypesetError
from tvex.typeset import breaks, grids
from tvex.typeset.dialect import Dialect
from tvex.typeset.digits import once_a_shape
from tvex.typeset.flow import flattened
from tvex.typeset.source import Source, describe
from tvex.typeset.table_parts import table_parts
from tvex.typeset.widgets import Widgets
from tvex.typeset.widths import SMALLEST_SCALE, TEXT_WIDTH, text_width

_FOOTER_ROOM = 110  # em: three lines beside the page number
_WIDEST_LABEL_BESIDE = 12
_LONGEST_WHOLE = 1500  # characters
_TAG_WIDTH = 3.5
_HIGHEST = 58.0  # for a picture: a page, but for a heading
_SLACK = 0.1  # against rounding, for what fills a line
_CONTINUED = 2.6  # the indents of an equation and of its broken link
# A table that would have to be scaled further is cut between its columns.
_TIGHTEST = 0.8
# Continuation lines align with the first relation, unless the left side is wider than this.
_WIDEST_LEAD = 10


class Position(NamedTuple):
    indent: float  # em
    keep: bool  # no page break after the block
    held: bool = False  # nor before it
    whole: bool = False  # nor inside it, though it has several lines
    covered: int = 0  # the links at an equation's end that a slide does not show yet


_position = lru_cache(Position)


def write(document: model.Document, dialect: Dialect, preamble: str) -> Source:
    writer, widgets = BlockWriter(dialect), Widgets()
    pieces, places, figures = [write_title(document, dialect)], [], {}
    held = False
    for whole, place, indent, keep in flattened(document.blocks):
        at = _position(indent, keep, held)
        try:
            for block in _parts(whole, indent) if type(whole) is model.Table else [whole]:
                pieces.append(writer.write(block, at, widgets.add(block)))
                places.append(place)
        except TypesetError as error:
            raise TypesetError(describe(document, place, str(error))) from None
        held = keep
        if type(whole) is model.Figure:
            figures[whole.svg] = place
    return Source(document, preamble, pieces, widgets.all, places, figures, writer.pictures)


def _parts(table: model.Table, indent: float) -> Sequence[model.Table]:
    """Boxes for a pen must keep their size."""
    for_pen = any(type(cell) is model.Field and cell.for_pen for row in table.rows for cell in row)
    return table_parts(table, (TEXT_WIDTH - indent) / (1 if for_pen else _TIGHTEST))


def write_title(document: model.Document, dialect: Dialect) -> str:
    plain = dialect.plain
    footer = " ".join(document.footer.splitlines())
    while (scale := (_FOOTER_ROOM / (text_width(footer) + 1)) ** 0.5) < SMALLEST_SCALE:
        # Its end tells this copy from the others.
        footer = footer[: len(footer) // 3] + "…" + footer[-len(footer) // 2 :]
    texts = {name: plain(getattr(document, name)) for name in ("course", "title", "subtitle")}
    return dialect.templates.render(
        "title",
        **texts,
        lang=document.lang,
        byline=plain(document.byline),
        details=list(map(plain, document.details)),
        footer=plain(footer),
        footer_scale=round(min(1.0, scale), 2),
    )


@once_a_shape
def _is_mostly_numbers(text: model.Markup) -> bool:
    """Such a paragraph has too few spaces to be justified."""
    numbers = (span.text for span in parse_markup(text) if span.kind in ("math", "code"))
    return sum(map(len, numbers)) > 0.55 * len(text)


def _is_short(text: str) -> bool:
    """Whether it can stay in one piece without leaving more than half a page empty."""
    return text.count("\n") < grids.LINES_KEPT_TOGETHER and len(text) < _LONGEST_WHOLE


class BlockWriter:
    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._macro, self._cached = dialect.templates.macro, dialect.cached_macro
        self._next_box = 0
        self.pictures: dict[str, bytes] = {}

    def write(self, block: model.Flat, at: Position, first_box: int = 0) -> str:
        self._next_box = first_box
        return self._block(block, at).rstrip("\n")

    def _block(self, block: model.Flat, at: Position) -> str:
        markup, plain = self._dialect.markup, self._dialect.plain
        match block:
            case model.Paragraph(text):
                literal = isinstance(text, model.Plain) or _is_mostly_numbers(text)
                if isinstance(text, str) and _is_short(text):
                    # A break inside it would part the neighbours that it holds together.
                    is_listing = "`" in text and "\n" in text
                    at = at._replace(whole=is_listing or (at.held and at.keep))
                return self._cached(
                    "paragraph", at, self._dialect.inline(text), block.style, literal
                )
            case model.Equation():
                return self._equation(block, at)
            case model.Part():
                question = markup(block.question)
                return self._cached("part", at, plain(block.label), question, plain(block.points))
            case model.Problem():
                return self._cached("problem", at, markup(block.heading), plain(block.points))
            case model.Heading():
                return self._cached("heading", at, markup(block.text))
            case model.Entries():
                return self._entries(block.entries, at)
            case model.Table():
                return self._table(block, at)
            case model.Choices():
                return self._choices(block, at)
            case model.Item(label, field, text, first, last):
                box = self._box(field, grids.box_width(field)) if field else ""
                inline = self._dialect.inline
                return self._cached("item", at, inline(label), box, inline(text), first, last)
            case model.Legend():
                items = [(self._dialect.formula(tex), markup(text)) for tex, text in block.items]
                return self._cached("legend", at, tuple(items))
            case model.Figure():
                return self._macro("figure", at, self._dialect.figure(block.svg))
            case model.Picture():
                room = TEXT_WIDTH - at.indent - _SLACK
                return self._macro("picture_block", at, self._picture(block, room, _HIGHEST))
            case model.WritingLine():
                return self._macro("writing_line", at, markup(block.label), plain(block.text))
            case model.WorkingSpace():
                return self._cached("working_space", at, markup(block.label), block.height)
            case model.NewPage():
                return self._cached("new_page")
            case model.SparePage():
                space = self._cached("working_space", at, markup(block.label), 0)
                return self._cached("spare_page", space)
            case model.Code():
                text = block.text.removesuffix("\n")
                return self._macro("code", at._replace(whole=_is_short(text)), plain(text))

    def _equation(self, block: model.Equation, at: Position) -> str:
        chain, lead = [block.left, *block.links], ""
        line = TEXT_WIDTH - at.indent - _TAG_WIDTH * bool(block.tag)
        # What is narrower than this by our estimate surely fits, and the engine need not measure.
        sure = line - 0.25 * (TEXT_WIDTH - at.indent)
        hang = breaks.width(block.left)
        if block.links and hang <= _WIDEST_LEAD:
            sure -= hang
            lead = self._dialect.math(parse_formula(chain.pop(0)))
        room = int(line - _CONTINUED - (hang if lead else 1.5))
        links = [
            self._dialect.link(
                tex,
                block.result and not after,
                None if breaks.width(tex) < sure else room,
                after < at.covered,
            )
            for tex, after in zip(chain, reversed(range(len(chain))), strict=True)
        ]
        short = sum(map(breaks.width, chain)) < sure
        return self._cached(
            "equation", at, lead, tuple(links), self._dialect.plain(block.tag), short
        )

    def _table(self, table: model.Table, at: Position) -> str:
        grid = grids.plan_table(table, TEXT_WIDTH - at.indent)
        rows = [
            [self._cell(cell, column) for cell, column in zip(row, grid.columns, strict=True)]
            for row in grid.rows
        ]
        header_rows = table.header_rows if 0 < table.header_rows < len(rows) else 0
        framed = any(isinstance(c, model.Field | model.Picture) for row in grid.rows for c in row)
        if not framed and self._dialect.stacks(grid, rows):
            return self._macro(
                "text_table", at, grid.columns, rows[:header_rows], rows[header_rows:]
            )
        tabular = self._dialect.tabular(grid.columns, rows, header_rows)
        return self._macro("table", at, tabular, grid, header_rows, framed)

    def _cell(self, cell: model.Cell, column: grids.Column) -> str:
        if isinstance(cell, model.Field):
            return self._box(cell, min(grids.box_width(cell), column.box_width))
        if isinstance(cell, model.Picture):
            return self._picture(cell, column.box_width)
        return self._dialect.inline(cell)

    def _picture(self, picture: model.Picture, *bounds: float) -> str:
        if not picture.jpeg.startswith(b"\xff\xd8\xff"):  # Typst would leave it out silently.
            raise TypesetError("the picture is no JPEG")
        suffix, content = self._dialect.picture_file(picture.jpeg)
        file = f"picture-{hashlib.sha256(content).hexdigest()[:16]}{suffix}"
        self.pictures[file] = content
        return self._macro("picture", file, *grids.picture_size(picture, *bounds))

    def _entries(self, entries: Sequence[model.Entry], at: Position) -> str:
        markup = self._dialect.markup
        runs: list[list[model.Entry]] = []
        for full, run in groupby(entries, key=lambda entry: entry.box.width == "full"):
            group = list(run)
            runs += [[entry] for entry in group] if full else [group]
        pieces = []
        for index, group in enumerate(runs, 1):
            here, first = Position(at.indent, at.keep or index < len(runs)), group[0]
            if first.box.width == "full":
                label = grids.extent(first.label)
                beside = first.box.lines == label.lines == 1
                beside &= label.natural <= _WIDEST_LABEL_BESIDE
                parts = markup(first.label), self._box(first.box, None), markup(first.unit)
                pieces.append(self._macro("wide_entry", here, *parts, beside))
                continue
            count, label_width = grids.plan_entries(group, TEXT_WIDTH - at.indent)
            cells = [
                (markup(e.label), self._box(e.box, grids.box_width(e.box)), markup(e.unit))
                for e in group
            ]
            lines = tuple(tuple(cells[i : i + count]) for i in range(0, len(cells), count))
            pieces.append(self._cached("entries", here, lines, label_width))
        return "".join(pieces)

    def _box(self, field: model.Field, width: float | None) -> str:
        height = grids.box_height(field)
        if not field.name:
            return self._cached("printed_box", width, height)
        box = self._cached("box", self._box_index(), width, height)
        return self._cached("pen_box", box, height, field.lines) if field.for_pen else box

    def _choices(self, block: model.Choices, at: Position) -> str:
        markup, options = self._dialect.markup, []
        for option in block.options:
            index = self._box_index() if block.name else None
            mark = self._cached("mark", index, block.multiple, option.ticked)
            letter = self._dialect.plain(option.letter)
            options.append((mark, letter, markup(option.text), markup(option.note)))
        return self._cached("pen_choices" if block.for_pen else "choices", at, tuple(options))

    def _box_index(self) -> int:
        self._next_box += 1
        return self._next_box - 1
