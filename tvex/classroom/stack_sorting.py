"""Sorts the pages of a stack into pieces, each of which is stored as a file of its own."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from tvex.classroom.page_reading import NEEDS_EXTRA, WHITE, PageResult
from tvex.classroom.records import Issue, Outcome
from tvex.sheets.page_scans import PageScan, UnreadPage

_ONE_HAND_IN = 12  # pages; more of them, from nobody known, may be several students'
_BLANK = "it is blank"
_MOST_RANGES = 12


@dataclass(frozen=True)
class Piece:
    """Pages that were read, or that wait. With neither, they are read like any PDF or photo."""

    pages: Sequence[int]  # of the stack, from 0; none for the file as it came
    scans: Sequence[PageScan] = ()
    waiting: Outcome | None = None
    cause: str = ""  # why the pictures on them were not read

    @property
    def is_typed(self) -> bool:
        return not self.scans and not self.waiting


@dataclass(frozen=True)
class Sorting:
    results: Mapping[int, PageResult]  # by page, for all that is known
    todo: Sequence[int]  # the pages that no stored file has settled
    issue_with: Callable[[str], Issue | None]  # by ticket
    count: int  # of all pages
    numbered: bool  # False for a photo
    most_pages: int  # of a piece, to keep it within the limits of a file
    may_stay_whole: bool
    has_sender: bool

    def pieces(self) -> list[Piece]:
        """Returns the pieces, in the order of their first pages. White pages are in none."""
        scans: dict[str, dict[int, PageScan]] = defaultdict(dict)
        unread: dict[int, UnreadPage] = {}
        typed = []
        for page in self.todo:
            if isinstance(found := self.results[page], PageScan):
                scans[found.ticket][page] = found
            elif found is None:
                typed.append(page)
            elif found != WHITE:
                unread[page] = found
        owners = self._owners()
        is_one = typed or self.has_sender or len(unread) <= _ONE_HAND_IN
        is_untried = NEEDS_EXTRA in unread.values()
        is_foreign = is_one and not any(found.ticket for found in unread.values())
        if self.may_stay_whole and not scans and (is_untried or is_foreign):
            return [Piece((), cause="" if typed or is_untried else self._causes(unread))]
        pieces = [piece for own in scans.values() for piece in self._read(own)]
        pieces += [self._waiting(page, found, owners) for page, found in unread.items()]
        pieces += [Piece(typed)] if typed else []
        if self.may_stay_whole and len(pieces) == 1 and len(self.todo) == self.count:
            return [Piece((), pieces[0].scans, pieces[0].waiting)]
        return sorted(pieces, key=lambda piece: min(piece.pages))

    def _owners(self) -> dict[int, Issue]:
        named = ((page, found.ticket) for page, found in sorted(self.results.items()) if found)
        return {page: issue for page, ticket in named if (issue := self.issue_with(ticket))}

    def _read(self, own: Mapping[int, PageScan]) -> Iterator[Piece]:
        ordered = sorted(own, key=lambda page: (own[page].page.number, page))
        for start in range(0, len(ordered), self.most_pages):
            pages = ordered[start : start + self.most_pages]
            yield Piece(pages, [own[page] for page in pages])

    def _waiting(self, page: int, found: UnreadPage, owners: Mapping[int, Issue]) -> Piece:
        cause, issue = self._causes({page: found}), owners.get(page)
        if not found.ticket and len({each.code for each in owners.values()}) == 1:
            issue = next(iter(owners.values()))
        if issue:
            outcome = Outcome("waiting", cause, issue.sheet, issue.student, code=issue.code)
        else:
            outcome = Outcome("waiting", cause + _neighbours(page, owners))
        return Piece([page], waiting=outcome)

    def _causes(self, unread: Mapping[int, UnreadPage]) -> str:
        pages: dict[str, list[int]] = defaultdict(list)
        for page, found in unread.items():
            pages[found.cause].append(page)
        named = (f"{page_names(own)}: " * self.numbered + cause for cause, own in pages.items())
        return "; ".join(named) or _BLANK


def page_names(pages: Iterable[int]) -> str:
    """Returns "page 3" or "pages 1–4, 7" for pages that are counted from 0."""
    numbers = sorted(page + 1 for page in pages)
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    ranges = [f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs]
    listed = ", ".join(ranges[:_MOST_RANGES]) + ", …" * (len(ranges) > _MOST_RANGES)
    return f"page{'s' * (len(numbers) > 1)} {listed}"


def _neighbours(page: int, owners: Mapping[int, Issue]) -> str:
    pages = list(owners)
    place = bisect(pages, page)
    around = [owners[each].student for each in pages[max(place - 1, 0) : place + 1]]
    if len(around) == 2:
        return f"; it lay between pages of {' and '.join(dict.fromkeys(around))}"
    return f"; it lay {'after' if place else 'before'} a page of {around[0]}" if around else ""
