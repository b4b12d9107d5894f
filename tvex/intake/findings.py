"""Something in a submitted file that is neither issued content nor a field's value."""

from dataclasses import dataclass

Box = tuple[float, float, float, float]  # left, bottom, right and top, in PDF points


@dataclass(frozen=True)
class Finding:
    what: str  # in tvex's words: "a note", "an added page"
    text: str = ""  # the student's words, where they can be read
    page: int | None = None  # of a PDF, from 0
    box: Box | None = None  # on that page of the submitted file; None for all of it
    line: int | None = None  # of a text, from 1
    fields: tuple[str, ...] = ()  # those that it lies on, or names

    @property
    def place(self) -> str:
        """Returns "page 2" or "line 7", or "" if the place is not known."""
        if self.page is not None:
            return f"page {self.page + 1}"
        return "" if self.line is None else f"line {self.line}"

    def __str__(self) -> str:
        return ": ".join(filter(None, [self.place, self.what, " ".join(self.text.split())]))
