"""Reads one scanned or photographed page. It needs the extra, so import it late."""

import io
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace

from PIL import Image

from tvex.compose.slot_names import slot_of
from tvex.intake import boxes
from tvex.intake.findings import Box
from tvex.intake.places import Place
from tvex.intake.readings import HEAD, Caution, Reading, ScannedPage
from tvex.scanning.alignment import Picture
from tvex.scanning.fields import read_fields
from tvex.scanning.filters import one_thread, resized
from tvex.scanning.flaws import BLURRED, TOO_SMALL
from tvex.scanning.model import DPI, Aligned, Asked, Grey, Written
from tvex.scanning.overlay import Overlay, overlay
from tvex.scanning.recogniser import read_printed
from tvex.sheets.issued import Register
from tvex.sheets.issued_pages import Match
from tvex.sheets.page_scans import PageScan, UnreadPage
from tvex.sheets.scan_codes import Claim, claim_in, footer_claims
from tvex.sheets.scan_matching import TWO_CODES, Matcher
from tvex.sheets.scripts import script_of
from tvex.sheets.sheet import Sheet

_COVER = "(cover)"  # no exercise; it tells that a spare copy was used
_LEAST_DPI = 65
_MOST_BLUR = 3  # pixels of the aligned page; beyond it a decimal point fades
_SHOW_THROUGH = 212  # grey; faint pencil is darker
_STRAY = 13  # points
_SHORTEST_NAME = 30  # points
_PICTURE_DPI, _QUALITY = 150, 55
_PAPER = 238  # what is lighter becomes white in the stored picture, as noise costs bytes


@one_thread
def read_page(
    pixels: Grey, key: str, register: Register, ticket: str = ""
) -> PageScan | UnreadPage:
    """Returns whose page a picture shows and what its fields hold, or why that is not known.

    `key` is the one under which the page will be stored. `ticket` says whose page it is,
    unless the page shows a code.
    """
    with ExitStack() as closing:
        match = Matcher(register, closing).match(Picture(pixels), ticket)
    if isinstance(match, UnreadPage):
        return match
    laid = overlay(pixels, match.template.pixels, match.fit)
    printed = _printed_claim(match, laid.page, register)
    code = match.issued.ticket
    if printed and printed.ticket != code:
        if ticket and ticket != printed.ticket:
            return read_page(pixels, key, register, printed.ticket)
        # Another sheet shows through a torn corner, say.
        return UnreadPage(TWO_CODES.format(code, printed.ticket))
    if match.fit.dpi < _LEAST_DPI:
        return UnreadPage(TOO_SMALL, code)
    return UnreadPage(BLURRED, code) if laid.blur > _MOST_BLUR else _read(match, laid, key)


def _printed_claim(match: Match, page: Aligned, register: Register) -> Claim | None:
    """Returns what the aligned page's own footer says, also if it is not quite in its place."""
    line = read_printed(page.pixels[page.window(match.code_box, 3)]) if match.code_box else ""
    return claim_in(line, register) or next(footer_claims(page.pixels, register, 1), None)


def _read(match: Match, laid: Overlay, key: str) -> PageScan:
    sheet, number, page = match.issued.sheet, match.number, laid.page
    places = [place for place in match.places if place.page == number]
    scripts = {name: script_of(slot) for slot in sheet.slots for name in slot.field_names}
    writing = read_fields(page, [Asked(one, scripts.get(one.name, "other")) for one in places])
    fields = _doubting_blanks(sheet, writing.fields) if laid.drops_faint else writing.fields
    readings = {
        name: _reading(written, [one for one in places if one.name == name], key)
        for name, written in fields.items()
    }
    working = [box for box in writing.working if not _is_print(box, page)]
    spans = _spans(sheet, match.places)
    worked = (*_worked(spans, number, working), *[HEAD] * _fills_the_head(match, working))
    with_boxes = {place.page for place in match.places}
    printing = ("" if n in with_boxes else _begun_before(spans, n) for n in range(match.pages))
    elsewhere = (one.name for one in match.places if one.page != number)
    scanned = ScannedPage(key, number, match.size, worked, tuple(printing))
    return PageScan(
        match.issued.ticket, scanned, readings, tuple(dict.fromkeys(elsewhere)), _jpeg(page.pixels)
    )


def _is_print(box: Box, page: Aligned) -> bool:
    """Tells what shows through the paper, and a small mark next to print that was missed.

    That is a page number where the paper curls, say.
    """
    if page.ink[page.window(box)].min(initial=255) > _SHOW_THROUGH:
        return True
    is_small = max(box[2] - box[0], box[3] - box[1]) < _STRAY
    return is_small and not page.seen[page.window(box, _STRAY)].all()


def _fills_the_head(match: Match, working: Sequence[Box]) -> bool:
    """Tells whether the title block, which has the printed name, holds as much as a word."""
    if match.head is None:
        return False
    left, bottom = match.head[:2]  # Further left, a staple or a bent corner is likelier.
    above = (box for box in working if box[2] > left and box[3] > bottom)
    return sum(box[2] - box[0] for box in above) >= _SHORTEST_NAME


def _doubting_blanks(sheet: Sheet, fields: Mapping[str, Written]) -> dict[str, Written]:
    """Returns the fields of a picture that may have lost pencil: no answer is surely blank."""
    slots = {slot.name for slot in sheet.slots}
    inked = {slot_of(name, slots) for name, written in fields.items() if written.has_ink}
    return {
        name: written
        if slot_of(name, slots) in inked
        else replace(written, caution=written.caution or Caution.UNSURE)
        for name, written in fields.items()
    }


def _reading(written: Written, places: Sequence[Place], key: str) -> Reading:
    box = boxes.around(place.box for place in places)
    return Reading(written.text, written.has_ink, written.caution, key, box)


_Position = tuple[float, float]  # a page, and minus the height on it: they sort as one reads


def _spans(sheet: Sheet, places: Sequence[Place]) -> dict[str, tuple[_Position, _Position]]:
    """Returns where each exercise's first box begins and its last one ends, in their order."""
    exercises = {slot.name: slot.variant.script.id for slot in sheet.slots}
    spans: dict[str, tuple[_Position, _Position]] = {}
    for place in places:
        if slot := slot_of(place.name, exercises):
            top, bottom = (place.page, -place.top), (place.page, -place.bottom)
            first, last = spans.get(exercises[slot], (top, bottom))
            spans[exercises[slot]] = min(first, top), max(last, bottom)
    return dict(sorted(spans.items(), key=lambda item: item[1]))


def _begun_before(spans: Mapping[str, tuple[_Position, _Position]], page: int) -> str:
    return next((name for name, (first, _) in reversed([*spans.items()]) if first[0] < page), "")


def _worked(
    spans: Mapping[str, tuple[_Position, _Position]], number: int, working: Sequence[Box]
) -> Iterator[str]:
    """Yields the exercises that writing may belong to. Between two of them, that is both."""
    ends = [(-math.inf, 0), *(last for _, last in spans.values())]
    starts = [*(first for first, _ in spans.values()), (math.inf, 0)]
    has_boxes = any(first[0] <= number <= last[0] for first, last in spans.values())
    if working and number < starts[0][0]:
        yield _COVER
    for exercise, after, start, before in zip(spans, ends, starts, starts[1:], strict=False):
        since = after if has_boxes else start
        if any(since < (number, -box[1]) and (number, -box[3]) < before for box in working):
            yield exercise


def _jpeg(pixels: Grey) -> bytes:
    image = Image.fromarray(resized(pixels, _PICTURE_DPI / DPI))
    whitened = image.point([min(round(grey * 255 / _PAPER), 255) for grey in range(256)])
    whitened.save(stream := io.BytesIO(), "JPEG", quality=_QUALITY, optimize=True)
    return stream.getvalue()
