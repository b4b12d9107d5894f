"""An engine's source for one document, and the way back from its lines to the author's."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from tvex.document.model import Document
from tvex.document.plain import visible
from tvex.errors import TypesetError
from tvex.typeset.widgets import Widget


class Place(NamedTuple):
    exercise: str = ""
    origin: str = ""


@dataclass(frozen=True)
class Source:
    document: Document
    preamble: str
    pieces: Sequence[str]  # the title block, then each block
    widgets: Sequence[Widget]
    places: Sequence[Place]  # of each block
    figures: Mapping[str, Place]  # by their SVG
    pictures: Mapping[str, bytes]  # files, by the names that the text gives them

    @property
    def body(self) -> str:
        return "\n".join(self.pieces) + "\n"

    @property
    def text(self) -> str:
        return self.preamble + self.body

    def place(self, line: int) -> Place | None:
        """Returns the author's place for a line of the whole source.

        The preamble and the title block have none.
        """
        last_lines = list(accumulate(piece.count("\n") + 1 for piece in self.pieces[:-1]))
        index = bisect_left(last_lines, line - self.preamble.count("\n"))
        return self.places[index - 1] if index else None

    def describe(self, line: int | None, cause: str) -> str:
        if line is None:
            return describe(self.document, Place(), cause)
        lines = self.text.split("\n")
        text = lines[line - 1].strip() if 0 < line <= len(lines) else ""
        cause = f"{cause.rstrip('.')} (source line {line}: {_shortened(text, 120)})"
        return describe(self.document, self.place(line) or Place(), cause)

    def error(self, line: int | None, cause: str) -> TypesetError:
        return TypesetError(self.describe(line, cause))


def describe(document: Document, place: Place, cause: str) -> str:
    """Returns an error as one line: the exercise, the author's line, the cause, the document."""
    where = [f"exercise {place.exercise}" if place.exercise else "", place.origin]
    names = (document.title, document.subtitle, *document.details[:1], document.footer)
    which = ", ".join(_shortened(name, 50) for name in dict.fromkeys(names) if name)
    message = ": ".join(filter(None, [", ".join(filter(None, where)), cause]))
    return " ".join(visible(f"{message} [{which}]").split())


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
