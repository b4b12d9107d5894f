"""What a submitted file is compared with."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from tvex.sheets.documents import SheetDocuments
from tvex.sheets.sheet import Sheet


@dataclass(frozen=True)
class Printing:
    """One look in which a sheet was handed out. Another engine or template makes another."""

    layout: Mapping[str, Any]  # JSON
    answer_file: str  # the blank one
    pdf: Callable[[], bytes]  # loads the blank form


@dataclass(frozen=True)
class Issued:
    ticket: str  # as it is stored
    sheet: Sheet
    printings: Sequence[Printing]  # the newest first
    # True if the student may hold a printing that is not on record: a sheet from a seed, or one
    # that was issued from a gradebook of format 1.
    unrecorded: bool
    documents: Callable[[], SheetDocuments]  # as today's exercises give them
    typeset: Callable[[str], bytes]  # today's blank form from this engine; takes about a second
    engine: str  # of the last printing; "" if that is not known
    # For a sheet from a gradebook of format 1: today's form without what only scans need.
    typeset_for_typing: Callable[[str], bytes] | None = None
    kept_file: Path | None = None  # where such a sheet's blank form may still lie

    @property
    def unrecorded_forms(self) -> list[Callable[[], bytes]]:
        """Returns what typesets each look of an unrecorded printing, the likeliest first."""
        engines = dict.fromkeys(filter(None, [self.engine, "typst", "latex"]))
        looks = list(filter(None, [self.typeset_for_typing, self.typeset]))
        return [partial(look, engine) for look in looks for engine in engines if self.unrecorded]


class Register(Protocol):
    """Knows the sheets that were handed out."""

    def issued(self, ticket: str) -> Issued:
        """Returns the sheet with this code or ticket. Raises `NoSheetError` for an unknown code."""
        ...

    def codes_in(self, text: str) -> list[str]:
        """Returns the codes of personal sheets that stand in a text, each once."""
        ...
