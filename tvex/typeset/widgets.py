"""The form fields of a document's blocks, in the order in which their boxes are written."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from tvex.document.markup import plain_text
from tvex.document.model import (
    Choices,
    Entries,
    Field,
    Flat,
    Item,
    Markup,
    Option,
    Part,
    Problem,
    Table,
)
from tvex.errors import TypesetError

_FIELD_NAME = re.compile(r"[\w-]+")


class Widget(NamedTuple):
    """A form field's box. The source marks it as a link to `tvex:` and its index."""

    kind: str  # "text", "lines", "radio" or "check"
    name: str
    tooltip: str = ""
    state: str = "Yes"
    group_tooltip: str = ""  # of a radio button


class Widgets:
    def __init__(self) -> None:
        self.all: list[Widget] = []
        self._names: set[str] = set()
        self._question: Markup = ""  # under which the next boxes stand

    def add(self, block: Flat) -> int:
        """Adds the block's form fields, and returns the index of its first box."""
        first = len(self.all)
        if type(block) is Entries:
            self._claim([_of_field(entry.box) for entry in block.entries])
        elif type(block) is Table:
            self._claim([_of_field(c) for row in block.rows for c in row if type(c) is Field])
        elif type(block) is Item and block.box:
            self._claim([_of_field(block.box)])
        elif type(block) is Choices and block.name:
            asked = block.tooltip or plain_text(self._question) or block.name
            options = [_of_option(block.name, block.multiple, asked, o) for o in block.options]
            self._claim(options if block.multiple else options[:1])
            self.all[first:] = options
        elif type(block) is Part:
            self._question = block.question
        elif type(block) is Problem:
            self._question = block.heading
        return first

    def _claim(self, widgets: Sequence[Widget]) -> None:
        """Two boxes of one name would share their value, and a period would nest them."""
        widgets = [widget for widget in widgets if widget.name]
        for widget in widgets:
            name = widget.name
            if name in self._names:
                raise TypesetError(f"two form fields are named {name!r}")
            if not _FIELD_NAME.fullmatch(name):
                raise TypesetError(
                    f"the field name {name!r} may hold only letters, digits, - and _"
                )
            self._names.add(name)
        self.all += widgets


def _of_field(field: Field) -> Widget:
    return Widget("lines" if field.lines > 1 else "text", field.name, field.tooltip)


@lru_cache(maxsize=1024)
def _of_option(name: str, multiple: bool, asked: str, option: Option) -> Widget:
    tooltip = f"({option.letter}) {plain_text(option.text)}"
    if multiple:  # Each check box is a field of its own, with no group to name the question.
        return Widget("check", f"{name}_{option.letter}", f"{asked} {tooltip}")
    return Widget("radio", name, tooltip, option.letter, asked)
