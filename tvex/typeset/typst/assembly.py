"""Puts documents together from pieces, each of which Typst has set only once."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tvex.document.model import Document
from tvex.typeset.dialect import Dialect
from tvex.typeset.digits import trial_digits
from tvex.typeset.forms import finish
from tvex.typeset.pdf_objects import PdfObjects
from tvex.typeset.typst.compiler import CompileError
from tvex.typeset.typst.fragments import PADDING, Fragment, Setter
from tvex.typeset.typst.pages import Pages
from tvex.typeset.typst.pagination import Page, Spot, Spread, paginated
from tvex.typeset.typst.pieces import Cutter, Piece, Plan

_PAGE_NUMBER_LENGTHS = range(1, 5)


class _Layout(NamedTuple):
    plan: Plan
    pages: list[Page]
    parts: dict[Spot, list[Fragment]]  # of the blocks that are spread over several pages


class Assembler:
    def __init__(self, dialect: Dialect, preamble: str) -> None:
        self._setter, self._cutter = Setter(preamble), Cutter(dialect)
        self._fragments: dict[Piece, Fragment] = {}
        # The field shows where the text goes.
        self._page_numbers = [
            Piece(f'#page(footer: footline(none, "{trial.decode()}"), field(0))', trial=trial)
            for trial in map(trial_digits, _PAGE_NUMBER_LENGTHS)
        ]

    def pdfs(self, documents: Sequence[Document]) -> Iterator[bytes]:
        """What can go wrong does so before the first is taken, and spoils the assembler."""
        layouts = self._layouts(self._plans(documents))
        return (
            finish(self._pdf(layout), document, layout.plan.widgets, self._source(layout.plan))
            for layout, document in zip(layouts, documents, strict=True)
        )

    def _plans(self, documents: Sequence[Document]) -> list[Plan]:
        """With a fragment for each of their pieces."""
        plans = list(map(self._cutter.plan, documents))
        refused = self._set([*(p for p in self._page_numbers if p not in self._fragments)])
        if not refused.isdisjoint(self._page_numbers):
            raise CompileError("the digits of page numbers cannot be exchanged")
        self._cutter.avoid(refused)
        for index, plan in enumerate(plans):
            if refused and not refused.isdisjoint(plan.pieces):
                plans[index] = self._cutter.plan(documents[index])
        self._set([])
        return plans

    def _set(self, further: list[Piece]) -> set[Piece]:
        """Sets the new pieces, and returns those whose digits cannot be exchanged."""
        pieces = further + self._cutter.take_new()
        runs = [[piece] for piece in pieces if piece.private]
        for run in filter(None, [[piece for piece in pieces if not piece.private], *runs]):
            self._fragments |= zip(run, self._setter.apart(run), strict=True)
        for piece in pieces:
            if piece.overlay:
                self._fragments[piece].add_labels(piece.overlay, self._fragments)
        return {piece for piece in pieces if not self._fragments[piece].takes_digits}

    def _layouts(self, plans: Sequence[Plan]) -> list[_Layout]:
        """Each round has Typst break, in every document, the next block that needs it."""
        _, bottom, _, top = self._paper.marks[0].corners
        layouts = [_Layout(plan, [], {}) for plan in plans]
        waiting: list[tuple[_Layout, dict[Spot, Spread]]] = [(layout, {}) for layout in layouts]
        while waiting:
            spots, orders = [], []
            for layout, spreads in waiting:
                pieces = layout.plan.pieces
                spacings = [piece.spacing for piece in pieces if piece.spacing]
                heights = [self._fragments[piece].height - 2 * PADDING for piece in pieces]
                found = paginated(spacings, heights, top - bottom, spreads)
                if isinstance(found, Spot):
                    piece, digits = pieces[found.block], layout.plan.digits[found.block]
                    orders.append((self._cutter.own_source(piece, digits), piece.lang, found.top))
                    spots.append(found)
                else:
                    layout.pages.extend(found)
            waiting = [entry for entry in waiting if not entry[0].pages]
            results = self._setter.in_place(orders) if orders else []
            for (layout, spreads), spot, (parts, end) in zip(waiting, spots, results, strict=True):
                layout.parts[spot] = parts
                spreads[spot] = Spread(not parts[0].is_blank, len(parts), top - end)
        return layouts

    def _source(self, plan: Plan) -> str:
        sources = [piece.digest for piece in (plan.footer, *plan.pieces)]
        return "".join([self._setter.preamble, *sources, b"".join(plan.digits).decode()])

    @property
    def _paper(self) -> Fragment:
        return self._fragments[self._page_numbers[0]]

    def _pdf(self, layout: _Layout) -> PdfObjects:
        pages = Pages(self._paper.width, self._paper.height)
        plan, text_top = layout.plan, self._paper.marks[0].corners[3]
        for count, page in enumerate(layout.pages, 1):
            for spot, part in page:
                if part is None:
                    fragment = self._fragments[plan.pieces[spot.block]]
                    lift = text_top - spot.top + PADDING - fragment.height
                else:
                    fragment, lift = layout.parts[spot][part], 0
                pages.draw(fragment, plan.digits[spot.block], lift)
                if fragment.marks:
                    pages.mark(fragment, plan.first_boxes[spot.block], lift)
            digits = b"%d" % count
            pages.draw(self._fragments[plan.footer])
            pages.draw(self._fragments[self._page_numbers[len(digits) - 1]], digits)
            pages.turn()
        return pages.finished()
