"""From stacks to their pieces, cut out and marked. Pages, then pieces, go to all cores."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from tvex import scanning
from tvex.classroom.arrivals import is_settled
from tvex.classroom.examining import Examined, crashed, examine, examine_scans
from tvex.classroom.page_reading import (
    CRASHED,
    NEEDS_EXTRA,
    PageReader,
    PageResult,
    Stack,
    stored_pages,
)
from tvex.classroom.records import Arrival, Issue, Outcome, StoredFile
from tvex.classroom.room import Classroom, Progress
from tvex.classroom.stack_sorting import Piece, Sorting, page_names
from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.collect import Received
from tvex.intake.cutting import ScanCutter, tiff_pages, typed_pdf_pages
from tvex.parallel import in_parallel
from tvex.sheets.page_findings import ADDED_PAGE
from tvex.sheets.page_scans import PageScan, UnreadPage

if TYPE_CHECKING:
    from tvex.scanning.model import Grey

# A piece's identity is its file's, one of these, and its pages.
_SCANNED, _TYPED = "/scanned ", "/typed "
_NOT_KEPT = "it is not kept, so look at the source"
_UNTRIED = "reading this stack needs the extra tvex[scan]; keep it, and grade it again then"


@dataclass(frozen=True)
class PutOff:
    """A file whose pictures are read once all files are known. Its bytes are on the disk."""

    received: Received
    arrival: Arrival
    stack: Stack  # with no pages, if only a tablet's ink is to be read
    size: int
    stored: Sequence[StoredFile]  # what earlier runs made of it

    @property
    def is_oversized(self) -> bool:
        """Tells whether it is past the limits of a file that can be stored and shown."""
        return self.size > limits.FILE_BYTES or self.stack.pages > limits.PAGES

    @property
    def was_cut(self) -> bool:
        return any(is_piece(file.arrival.identity) for file in self.stored)

    @property
    def todo(self) -> list[int]:
        settled = {page for file in self.stored for page in _settled_by(file, self.stack.pages)}
        return [page for page in range(self.stack.pages) if page not in settled]


@dataclass(frozen=True)
class Cut:
    data: bytes
    parts: Sequence[Examined]


def is_piece(identity: str) -> bool:
    return _SCANNED in identity or _TYPED in identity


def arrival_of(file: PutOff, piece: Piece) -> Arrival:
    whole = file.arrival
    if not piece.pages:
        return whole
    tag = (_TYPED if piece.is_typed else _SCANNED) + ",".join(map(str, piece.pages))
    name = f"{whole.name} ({page_names(piece.pages)})"
    return replace(whole, identity=whole.identity + tag, name=name, kind="pdf")


def sort_pages(room: Classroom, files: Sequence[PutOff], progress: Progress) -> list[list[Piece]]:
    """Reads the pages that were not read before, and returns each file's pieces."""
    results = [_read_before(room, file.stack) for file in files]
    total, unread = 0, []
    for file, own in zip(files, results, strict=True):
        total += len(todo := file.todo)
        new = [page for page in todo if page not in own]
        if scanning.is_installed() or file.was_cut:
            unread += [(file.stack, page, own) for page in new]
        else:
            own |= dict.fromkeys(new, NEEDS_EXTRA)
    jobs = ((stack, page) for stack, page, _ in unread)
    found = in_parallel(partial(_read, PageReader(room)), jobs, lambda _: CRASHED, heavy=True)
    for done, ((_, page, own), result) in enumerate(zip(unread, found, strict=True), 1):
        own[page] = result
        progress(total - len(unread) + done, total)
    issue_with = cache(partial(_issue_with, room))
    return [_pieces(file, own, issue_with) for file, own in zip(files, results, strict=True)]


def cut_all(room: Classroom, pieces: Sequence[tuple[PutOff, Piece]]) -> Iterator[Cut]:
    """Yields each piece's bytes and what it holds, in order."""
    jobs = ((replace(file, stored=()), piece) for file, piece in pieces)
    with closing(ScanCutter()) as cutter:
        yield from in_parallel(partial(_cut, room, cutter), jobs, partial(_uncut, room), heavy=True)


def _settled_by(file: StoredFile, count: int) -> list[int]:
    """Typed pieces settle nothing: they are cut alike in each run, and so found again."""
    identity = file.arrival.identity
    if not is_settled(file) or _TYPED in identity:
        return []
    if _SCANNED in identity:
        return list(map(int, identity.partition(_SCANNED)[2].partition("/")[0].split(",")))
    # A page that was added to a form may be a scan that could not be read then.
    findings = file.filled.findings if file.outcome.state == "marked" else ()
    added = {finding.page for finding in findings if finding.what == ADDED_PAGE}
    return [page for page in file.arrival.pages or range(count) if page not in added]


def _read_before(room: Classroom, stack: Stack) -> dict[int, PageResult]:
    pages = {stack.key(page): page for page in range(stack.pages)}
    return {pages[key]: found for key, found in stored_pages(room, pages).items()}


def _read(reader: PageReader, job: tuple[Stack, int]) -> PageResult:
    return reader.read(*job)


def _issue_with(room: Classroom, ticket: str) -> Issue | None:
    with suppress(InputError):
        return room.issue_with_code(ticket) if ticket else None
    return None


def _pieces(
    file: PutOff, results: dict[int, PageResult], issue_with: Callable[[str], Issue | None]
) -> list[Piece]:
    stack, was_cut = file.stack, file.was_cut
    if not stack.pages:
        return [Piece(())]
    if NEEDS_EXTRA in results.values() and file.is_oversized and not was_cut:
        return [Piece((), waiting=Outcome("waiting", _UNTRIED))]
    fitting = int(limits.FILE_BYTES / 2 / (file.size / stack.pages))  # Pages differ in size.
    pieces = Sorting(
        *(results, file.todo, issue_with),
        count=stack.pages,
        numbered=stack.is_pdf or stack.pages > 1,
        most_pages=min(max(fitting, 1), limits.PAGES) if file.is_oversized else stack.pages,
        may_stay_whole=not was_cut and not file.is_oversized,
        has_sender=bool(file.arrival.senders) or any(f.outcome.student for f in file.stored),
    ).pieces()
    return pieces if pieces or was_cut else [Piece((), waiting=Outcome("waiting", "it is blank"))]


def _cut(room: Classroom, cutter: ScanCutter, job: tuple[PutOff, Piece]) -> Cut:
    file, piece = job
    try:
        data = _bytes_of(file, piece, cutter)
    except (InputError, OSError) as error:
        return _uncut(room, job, str(error))
    if not piece.is_typed:
        return Cut(data, [_examined(room, piece)])

    def scan(index: int, render: Callable[[], "Grey"], ticket: str) -> PageScan | UnreadPage:
        page = piece.pages[index] if piece.pages else index
        return reader.read_once(file.stack.key(page, f"only the ink, {ticket}"), render, ticket)

    reader, received = PageReader(room), replace(file.received, data=data)
    parts = examine(room, received, scan if scanning.is_installed() else None)
    return Cut(data, [_explained(part, piece) for part in parts])


def _bytes_of(file: PutOff, piece: Piece, cutter: ScanCutter) -> bytes:
    source = file.stack.source
    assert isinstance(source, Path)
    if not piece.pages:
        return source.read_bytes() if file.size <= limits.FILE_BYTES else b""
    if not file.stack.is_pdf:
        data = tiff_pages(source, piece.pages)
    elif piece.is_typed:
        data = typed_pdf_pages(source, piece.pages)
    else:
        data = cutter.cut(source, piece.pages)
    if len(data) > limits.PIECE_BYTES:
        raise InputError(limits.too_large(limits.PIECE_BYTES))
    return data


def _uncut(room: Classroom, job: tuple[PutOff, Piece], cause: str = "") -> Cut:
    """Returns what is known of a piece without its bytes. Pages that were read have pictures."""
    file, piece = job
    if piece.waiting:
        noted = replace(piece.waiting, cause=f"{piece.waiting.cause}; {_NOT_KEPT}")
        return Cut(b"", [Examined(noted)])
    if piece.scans:
        return Cut(b"", [_examined(room, piece)])
    parts = [Examined(Outcome("refused", cause))] if cause else crashed(file.received)
    return Cut(b"", [_explained(part, piece) for part in parts])


def _examined(room: Classroom, piece: Piece) -> Examined:
    return Examined(piece.waiting) if piece.waiting else examine_scans(room, piece.scans)


def _explained(part: Examined, piece: Piece) -> Examined:
    """Returns the part with a cause that names the pages of the source."""
    found = part.found
    if not isinstance(found, Outcome) or found.state == "marked":
        return part
    if piece.pages:
        pages = [piece.pages[index] for index in part.pages] or piece.pages
        return replace(part, found=replace(found, cause=f"{page_names(pages)}: {found.cause}"))
    return replace(part, found=replace(found, cause=piece.cause or found.cause))
