"""Reads what was written on a sheet with a tablet's pen, and leaves the rest to the findings."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from tvex.intake import boxes
from tvex.intake.differences import UNMOVED, Change
from tvex.intake.page_ink import PageInk, show_only_the_pen
from tvex.intake.pdf_pages import Annotation, Page
from tvex.intake.pdf_view import PdfView
from tvex.intake.places import Place
from tvex.intake.printed import texts_in
from tvex.intake.readings import Caution, Reading
from tvex.sheets.filled import Filled
from tvex.sheets.issued import Issued
from tvex.sheets.page_matching import Match
from tvex.sheets.page_scans import PageScan, UnreadPage, scanned_part
from tvex.sheets.tickets import PREFIX

if TYPE_CHECKING:
    from tvex.scanning.model import Grey

# Reads a page, given its index in the file, what draws it, and its sheet's code if that is known.
PageScanner = Callable[[int, Callable[[], "Grey"], str], PageScan | UnreadPage]


@dataclass(frozen=True)
class Matched:
    page: Page
    match: Match
    is_guessed: bool  # nothing but its neighbours says whose it is


@dataclass(frozen=True)
class PenWork:
    filled: Filled  # the readings of the fields in which nothing is typed
    rest: Mapping[int, Matched]  # each page that was read, without what the readings account for


def read_pen_work(
    pages: Sequence[Matched],
    typed: Collection[str],
    view: PdfView,
    issued: Issued,
    scan: PageScanner,
) -> PenWork | None:
    """Returns None unless the pen has answered something. `typed` are the fields with a value."""
    if issued.ticket.startswith(PREFIX):  # Nothing of a seed sheet is stored to be confirmed.
        return None
    papers = [_Paper(page, typed, view) for page in pages]
    asked = {name for slot in issued.sheet.slots for name in slot.field_names}
    # The ticks of a form that was printed are ink too, but no pen's.
    is_printed = any(paper.was_typed(asked) for paper in papers)
    answered = {paper: asked & paper.written_in(ticks_count=not is_printed) for paper in papers}
    if not any(answered.values()):
        return None
    # Untouched pages too: their boxes are blank, unless their exercise has working elsewhere.
    read = {paper: found for paper in papers if (found := paper.read(scan, issued.ticket))}
    if not any(read[paper].readings[name].is_marked for paper in read for name in answered[paper]):
        return None
    filled = scanned_part(list(read.values()))
    readings = dict(filled.readings)
    for names in (slot.field_names for slot in issued.sheet.slots):
        own = {name: readings[name] for name in names if name in readings}
        if any(name in typed for name in names) and not any(r.is_marked for r in own.values()):
            readings = {name: reading for name, reading in readings.items() if name not in own}
    return PenWork(
        replace(filled, readings=readings, scans=[replace(p, printing=()) for p in filled.scans]),
        {paper.page.index: paper.rest(found) for paper, found in read.items()},
    )


class _Paper:
    """One page. It is drawn only if it differs from the issued one, or once it is read."""

    def __init__(self, matched: Matched, typed: Collection[str], view: PdfView) -> None:
        self.page, self._match, self._view = matched.page, matched.match, view
        self._is_guessed, self._typed_names = matched.is_guessed, typed
        places = [*self._match.fields.values(), *self._match.lost]
        self._typed = [place for place in places if place.name in typed]
        self._empty = [place for place in places if place.name not in typed]

    @cached_property
    def texts(self) -> dict[str, str]:
        """Returns the text that the page itself has in empty fields."""
        if not self._match.changes or not self._ink:
            return {}
        found = texts_in(self._ink.text, [place for place in self._empty if not place.state])
        return {place.name: text for place, text in found.items()}

    def was_typed(self, asked: Collection[str]) -> bool:
        """Tells whether the page itself shows what one of these fields once held."""
        if not self._match.changes or not self._ink:
            return False
        places = [place for place in self._empty if place.name in asked]
        lost = [place for place in places if place in self._match.lost]
        return bool(texts_in(self._ink.text, places)) or self._ink.has_a_forms_tick(lost)

    def written_in(self, *, ticks_count: bool) -> set[str]:
        """Returns the empty fields that may have been written in."""
        if self._is_picture:
            return {place.name for place in self._empty}
        marks = [change.box for change in self._match.changes or ()]
        marks += [note.box for note in self.page.annotations if note.is_drawing and note.box]
        return {
            place.name
            for place in self._empty
            if (ticks_count or not place.state) and place.name not in self.texts
            if any(boxes.overlap(place.box, box) for box in marks) and self._has_ink(place)
        }

    def read(self, scan: PageScanner, ticket: str) -> PageScan | None:
        """Returns None if it cannot be read, or is read as another page."""
        if not self._ink and not self._is_picture:
            return None
        found = scan(self.page.index, self._picture, "" if self._is_guessed else ticket)
        if not isinstance(found, PageScan) or found.ticket != ticket:
            return None
        if any(place.name not in found.readings for place in self._empty):
            return None
        readings = {
            name: self._checked(name, reading)
            for name, reading in found.readings.items()
            if name not in self._typed_names
        }
        return replace(found, readings=readings)

    def rest(self, read: PageScan) -> Matched:
        """Returns the page with only that on it which a person has yet to look at."""
        notes = [note for note in self.page.annotations if not self._is_read(note)]
        changes: list[Change] = []
        if ink := self._ink:
            changes += (
                c for c in self._match.changes or () if ink.has_text(c.box) or not ink.holds(c.box)
            )
            empty, typed = ([p.box for p in places] for places in (self._empty, self._typed))
            overlooked = [] if read.page.worked else ink.working([*empty, *typed])
            doubts = dict.fromkeys([*ink.doubts(empty, typed), *overlooked])
            changes += (Change(box, "") for box in doubts)
        lost = [place for place in self._match.lost if place.name not in read.readings]
        match = replace(self._match, lost=lost, changes=changes, read=self._empty)
        return Matched(replace(self.page, annotations=notes), match, is_guessed=False)

    @cached_property
    def _is_picture(self) -> bool:
        """Tells whether the page was rasterised, so that it can only be read as a scan is."""
        is_redrawn = self._match.changes is None or bool(self._match.changes)
        if not is_redrawn or self._typed or self._is_heavy:
            return False
        return not self._view.text(self.page.index).strip()

    @property
    def _is_heavy(self) -> bool:
        return self.page.content.is_heavy or any(note.is_heavy for note in self.page.annotations)

    @cached_property
    def _ink(self) -> PageInk | None:
        match = self._match
        if self._is_heavy or self._is_picture or match.changes is None:
            return None
        page = self._view.document[self.page.index]
        if match.blank is None:
            return PageInk(page, page, UNMOVED, ())
        if match.alignment is None:
            return None
        return PageInk(page, match.blank, match.alignment, match.changes)

    def _has_ink(self, place: Place) -> bool:
        return bool(self._ink and self._ink.is_in(place.box))

    def _picture(self) -> "Grey":
        from tvex.scanning.model import DPI
        from tvex.scanning.pictures import load_pdf_page

        if self._ink:
            pixels: Grey = self._ink.picture(DPI, [place.box for place in self._empty])
            return pixels
        show_only_the_pen(page := self._view.document[self.page.index])
        return load_pdf_page(page)

    def _checked(self, name: str, reading: Reading) -> Reading:
        """The file knows better than its picture what is text, and that pale ink is ink."""
        caution = reading.caution or Caution.UNSURE
        if name in self.texts:
            return replace(reading, text=self.texts[name], has_ink=True, caution=caution)
        places = (place for place in self._empty if place.name == name)
        if not reading.is_marked and any(map(self._has_ink, places)):
            return replace(reading, has_ink=True, caution=caution)
        return reading

    def _is_read(self, note: Annotation) -> bool:
        if not note.is_drawing or note.text or not note.box:
            return False
        return not self._ink or (self._ink.holds(note.box) and self._ink.is_at(note.box))
