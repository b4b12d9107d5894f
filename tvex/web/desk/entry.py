"""The form in which a tutor types what a file says."""

from collections.abc import Mapping
from dataclasses import dataclass

from markupsafe import Markup

from tvex import classroom
from tvex.classroom import Issue
from tvex.compose.slots import Slot
from tvex.web.desk.context import Desk
from tvex.web.desk.responses import NOT_TYPED
from tvex.web.posts import Form


@dataclass(frozen=True)
class Entry:
    issue: Issue
    html: Markup
    filled: int
    loose: dict[str, str]  # values that no box of the form can hold


def entry_form(desk: Desk, file: int, issue: Issue, sent: Form | None) -> Entry:
    """Returns the sheet's fields, with what was sent or else with what the file seems to hold."""
    documents = desk.room.documents(issue)
    fields = answers_in(sent) if sent else classroom.proposed_fields(desk.room, file, issue)
    multiline = documents.sheet.multiline_names
    # A browser would join the lines of a one-line box without a gap.
    fields = {n: text if n in multiline else text.replace("\n", " ") for n, text in fields.items()}
    loose = {n: text for slot in documents.sheet.slots for n, text in _loose(slot, fields).items()}
    html = desk.pages.blocks([c.task() for c in documents.composers], documents.lang, fields)
    return Entry(issue, html, len(fields), loose)


def answers_in(form: Form) -> dict[str, str]:
    """A ticked box comes after a loose value of the same name, and so overrides it."""
    return {n: text for n, text in form.multi_items() if n not in NOT_TYPED and text.strip()}


def _loose(slot: Slot, fields: Mapping[str, str]) -> dict[str, str]:
    """An answer file may give a table as one text, or a tick as "x"."""
    states = slot.form.states
    return {
        name: fields[name]
        for name in (slot.name, *slot.field_names)
        if name in fields
        if name not in slot.field_names or (states and fields[name] not in states)
    }
