"""Collects the values on a sheet's pages, of which a file may hold several copies."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from tvex.sheets.page_findings import shows_its_value
from tvex.sheets.page_matching import Match
from tvex.sheets.sheet import Sheet


@dataclass(frozen=True)
class Values:
    """Those of one page."""

    fields: Mapping[str, Sequence[str]]  # distinct and not empty; what the page shows comes first
    withheld: Collection[str]  # fields whose value may be another student's


def page_values(
    match: Match, unplaced: Mapping[str, Sequence[str]], shared: Collection[int]
) -> Values:
    """`shared` are the parents that have widgets on several students' pages."""
    # A ticked box means the option at its place, whatever its state is called now.
    options = {(p.name, w.tick): p.state for w, p in match.fields.items() if w.tick and p.state}
    found = {place.name: [*unplaced[place.name]] for place in match.lost if place.name in unplaced}
    withheld = set()
    for widget, place in match.fields.items():
        values = [*widget.values, *unplaced.get(place.name, ())]
        if widget.parent in shared and not shows_its_value(widget):
            if values and not widget.state:
                withheld.add(place.name)
            values = [widget.tick] if widget.tick else []
        own = found.setdefault(place.name, [])
        own += [options.get((place.name, value), value) for value in values]
    return Values({name: list(dict.fromkeys(values)) for name, values in found.items()}, withheld)


def join_copies(pages: Sequence[Values], sheet: Sheet) -> tuple[dict[str, str], list[str]]:
    """Returns each field's value, and the fields that have two. A blank contradicts nothing."""
    values: dict[str, dict[str, None]] = {}
    for page in pages:
        for name, found in page.fields.items():
            values.setdefault(name, {}).update(dict.fromkeys(found))
    conflicts = {name for name, found in values.items() if len(found) > 1}
    conflicts.update(*(page.withheld for page in pages))
    for slot in sheet.slots:
        # A tick on one copy and another on the next are two answers, not one with two ticks.
        answered = [p.fields for p in pages if any(map(p.fields.get, slot.field_names))]
        for name in slot.field_names:
            if len({bool(fields[name]) for fields in answered if name in fields}) > 1:
                conflicts.add(name)
    fields = {name: next(iter(found), "") for name, found in values.items()}
    return fields, [name for name in fields if name in conflicts]
