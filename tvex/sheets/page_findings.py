"""Lists what a page holds beyond its issued content and the values of its fields."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from tvex.document.data_file import is_data_name
from tvex.intake import boxes
from tvex.intake.differences import is_white
from tvex.intake.findings import Box, Finding
from tvex.intake.pdf_pages import LOST, Page, Widget
from tvex.intake.pdf_view import PdfView
from tvex.sheets.page_matching import Match
from tvex.sheets.page_owners import is_ticket

NOTE = "a note"
DRAWING = "a drawing or picture"
ADDED_TEXT = "added text"
ADDED_PAGE = "an added page"
ATTACHMENT = "an attached file"
FOREIGN_FIELD = "a foreign form field"
OTHER_TEXT_SHOWN = "a field that shows other text than it stores"
LOST_FIELDS = "fields that were flattened or removed"
LOST_NOTE = "a note or field that a program has dropped"
UNCOMPARED = "a page that could not be compared with the issued one"

_PHRASES = {
    **dict.fromkeys(("Text", "FreeText", "Popup", "Caret"), NOTE),
    "FileAttachment": ATTACHMENT,
    LOST: LOST_NOTE,
}
_MOST_ALIKE = 4  # on a page; more become one finding
_MOST_PLACES = 500  # on a page
_LONGEST_TEXT = 2000


def on_issued_page(page: Page, match: Match, *, is_guessed: bool, redrawn: bool) -> list[Finding]:
    """Returns a page's findings. `is_guessed`: nothing on the page says whose it is."""
    places = [*match.fields.values(), *match.lost, *match.read][:_MOST_PLACES]

    def found(what: str, text: str, box: Box | None) -> Finding:
        names = (place.name for place in places if box and boxes.overlap(box, place.box))
        return Finding(what, text, page.index, box, fields=tuple(dict.fromkeys(names)))

    findings = [found(_PHRASES.get(a.kind, DRAWING), a.text, a.box) for a in page.annotations]
    findings += [found(*item) for item in _in_widgets(page, match, redrawn)]
    lost = {place.name for place in match.lost}
    for change in match.changes or ():
        finding = found(ADDED_TEXT if change.text else DRAWING, change.text, change.box)
        findings.append(replace(finding, what=LOST_FIELDS) if lost & {*finding.fields} else finding)
    findings += [Finding(LOST_FIELDS, "", page.index, p.box, fields=(p.name,)) for p in match.lost]
    if match.changes is None or (is_guessed and match.changes):
        names = tuple(dict.fromkeys(place.name for place in places))
        findings.append(Finding(UNCOMPARED, page=page.index, fields=names))
    return list(_gathered(findings))


def on_added_page(page: Page, view: PdfView) -> list[Finding]:
    """Returns one finding for the page, or none if it is empty."""
    content = page.content
    texts = [note.text for note in page.annotations]
    texts += [_written(w) for w in page.widgets if (w.values or w.shown) and not is_ticket(w)]
    if not content.is_empty and not content.is_heavy:
        text = view.text(page.index)
        if text.strip() or not is_white(view.document[page.index]):
            texts.insert(0, text)
    return [Finding(ADDED_PAGE, _joined(texts), page.index)] if texts or content.is_heavy else []


def attached(names: Sequence[str]) -> list[Finding]:
    """Returns a finding for the attachments, but for the data files that came with the sheet."""
    added = [name for name in names if not is_data_name(name)]
    return [Finding(ATTACHMENT, _joined(added))] if added else []


def shows_its_value(widget: Widget) -> bool:
    """Tells whether what a text box displays can be read, and is what it stores."""
    shown = _gist(widget.shown.text) if widget.shown else ""
    return bool(shown) and any(shown == _gist(value) for value in widget.values)


def _in_widgets(page: Page, match: Match, redrawn: bool) -> Iterator[tuple[str, str, Box | None]]:
    for widget in page.widgets:
        if widget.box is None or is_ticket(widget):
            continue
        if widget not in match.fields:
            if widget.shown or (widget.tick if widget.state else widget.values):
                yield FOREIGN_FIELD, _written(widget), widget.box
        elif widget.shown and (not widget.values or (not redrawn and _contradicts(widget))):
            yield OTHER_TEXT_SHOWN, widget.shown.text, widget.box


def _contradicts(widget: Widget) -> bool:
    """Viewers cut a long text off, and have their own ways with characters that the font lacks."""
    shown = _gist(widget.shown.text) if widget.shown else ""
    return all(value.isascii() and shown not in _gist(value) for value in widget.values)


def _gist(text: str) -> str:
    return re.sub(r"[^!-~]", "", text)


def _written(widget: Widget) -> str:
    return widget.values[0] if widget.values else widget.shown.text if widget.shown else ""


def _gathered(findings: list[Finding]) -> Iterator[Finding]:
    """Handwriting is hundreds of strokes, and a person looks at it once."""
    for what in dict.fromkeys(finding.what for finding in findings):
        alike = [finding for finding in findings if finding.what == what]
        if len(alike) <= _MOST_ALIKE and what != LOST_FIELDS:
            yield from (replace(finding, text=_joined([finding.text])) for finding in alike)
            continue
        placed = [finding.box for finding in alike if finding.box]
        yield replace(
            alike[0],
            text=_joined(finding.text for finding in alike),
            box=boxes.around(placed) if placed else None,
            fields=tuple(dict.fromkeys(name for finding in alike for name in finding.fields)),
        )


def _joined(texts: Iterable[str]) -> str:
    lines = (line.strip() for text in texts for line in text.splitlines())
    return "\n".join(filter(None, lines))[:_LONGEST_TEXT]
