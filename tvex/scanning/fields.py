"""What the fields of an aligned page hold."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from tvex.intake import boxes
from tvex.intake.findings import Box
from tvex.intake.places import Place
from tvex.intake.readings import NOT_READ, Caution
from tvex.scanning.lines import read_line
from tvex.scanning.model import Aligned, Asked, PageWriting, Script, Written
from tvex.scanning.strokes import Content, PageInk, Stroke
from tvex.scanning.ticks import Tick, tick_in

# In points:
_DUST = 2.6  # a mark of this size is no writing, unless other ink stands with it
_NOTE = 5  # the least size of writing outside the boxes
_WORD_GAP = 8  # between strokes of one note
_NEAR = 12  # above or below a box
_TALLEST_LINE = 50  # of a box for one line


def read_fields(page: Aligned, asked: Sequence[Asked]) -> PageWriting:
    """Returns what is written in each field, and where the page has other ink."""
    places = [one.place for one in asked]
    ink = PageInk(page, places)
    notes = _notes(ink.loose)
    annotated = {note: {p.name for p in places if _is_beside(note, p)} for note in notes}
    by_name: dict[str, list[Asked]] = defaultdict(list)
    for one in asked:
        by_name[one.place.name].append(one)
    fields = {}
    for name, own in by_name.items():
        contents = {one.place: ink.content(one.place) for one in own}
        first = own[0]
        if first.place.state:
            written = _ticked(contents)
        else:
            written = _text(contents[first.place], first.place, first.script)
        if any(name in names for names in annotated.values()):
            written = _cautioned(written, Caution.BESIDE)
        if not all(page.seen[page.window(place.box)].all() for place in contents):
            written = _cautioned(written, Caution.UNSURE)
        fields[name] = written
    return PageWriting(fields, [note for note in notes if not annotated[note]])


def _cautioned(written: Written, caution: Caution) -> Written:
    """Keeps the caution that says more."""
    cautions = (caution, written.caution or caution)
    return replace(written, caution=max(cautions, key=list(Caution).index))


def _ticked(contents: Mapping[Place, Content]) -> Written:
    ticks = {place.state: tick_in(content) for place, content in contents.items()}
    ticked, doubtful = (
        [state for state, tick in ticks.items() if tick is kind]
        for kind in (Tick.TICKED, Tick.DOUBTFUL)
    )
    return Written(
        next((f"/{state}" for state in ticked + doubtful), ""),
        any(tick is not Tick.EMPTY for tick in ticks.values()),
        Caution.UNSURE if doubtful or len(ticked) > 1 else None,
    )


def _text(content: Content, place: Place, script: Script) -> Written:
    if content.size <= _DUST:
        return Written("", False)
    if script == "other" and place.top - place.bottom > _TALLEST_LINE:
        return Written(NOT_READ, True, Caution.NOT_LEGIBLE)
    full_colour = np.minimum(content.darkness * (255 / max(content.full, 1)), 255)
    written = read_line(full_colour.astype(np.uint8), script)
    if content.runs_out:
        return _cautioned(written, Caution.BESIDE)
    return _cautioned(written, Caution.UNSURE) if content.is_shared else written


def _notes(strokes: Sequence[Stroke]) -> list[Box]:
    """Returns a box around each group of strokes that is large enough to mean something."""
    notes: list[Box] = []
    for stroke in strokes:
        if stroke.size > _DUST:
            left, bottom, right, top = stroke.box
            reach = left - _WORD_GAP, bottom - 1, right + _WORD_GAP, top + 1
            near = [note for note in notes if boxes.overlap(note, reach)]
            notes = [*(n for n in notes if n not in near), boxes.around([stroke.box, *near])]
    return [note for note in notes if max(note[2] - note[0], note[3] - note[1]) >= _NOTE]


def _is_beside(note: Box, place: Place) -> bool:
    """Returns whether a note stands in the box's row, or just above or below it."""
    left, bottom, right, top = note
    shared = min(top, place.top) - max(bottom, place.bottom)
    if shared > 0.4 * min(top - bottom, place.top - place.bottom):
        return True
    near = _NEAR / 2 if place.state else _NEAR
    return shared > -near and left < place.right + 3 * near and right > place.left - 3 * near
