"""The shapes in which a kind of answer can be asked for: their fields, and what these hold."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, TypeAlias

from tvex.text import Text

# What a student typed: one string, or one for each cell of a grid.
Typed: TypeAlias = str | Sequence[str]

LETTERS = "abcdefghijklmnopqrstuvwxyz"

_TICKED, _UNTICKED = "Yes", "Off"  # a PDF stores a box's state after a slash
_NO = {"", "off", "no", "nein", "n", "0", "false", "falsch", "f", "-", "[]", "[ ]", "☐"}
_YES = {"yes", "on", "x", "ja", "j", "y", "1", "true", "wahr", "w", "[x]", "✓", "✔", "☒", "☑"}


class Form:
    """What all shapes share. By default, one field under the answer's own name holds a text."""

    # True where the answer is letters of options, which differ from sheet to sheet.
    by_letter: ClassVar[bool] = False

    hint: Text | None  # Markdown: how to type this answer

    @property
    def suffixes(self) -> Sequence[str]:
        """Returns the endings that tell its fields' names apart, in order. One field needs none."""
        return ()

    @property
    def states(self) -> Sequence[str]:
        """Returns the values that a field to tick can have. A field for text has none."""
        return ()

    @property
    def is_multiline(self) -> bool:
        """Returns whether its fields take several lines of text."""
        return False

    @property
    def cell_hint(self) -> Text | None:
        """Returns the hint for a table whose cells have this shape, if there is one."""
        return None

    @property
    def file_hint(self) -> Text | None:
        """Returns the hint on how to fill in its fields in an answer file."""
        return self.hint

    @property
    def prompt_hint(self) -> Text | None:
        """Returns the hint on how to type the whole answer in one line of a terminal."""
        return None

    def field_names(self, name: str) -> list[str]:
        """Returns the names of the fields for the answer `name`."""
        return [f"{name}_{suffix}" for suffix in self.suffixes] or [name]

    def encode(self, name: str, typed: Typed) -> dict[str, str]:
        """Returns the values of the fields that hold `typed`."""
        if self.suffixes:
            return dict(zip(self.field_names(name), typed, strict=True))
        return {name: typed if isinstance(typed, str) else "; ".join(typed)}

    def decode(self, name: str, fields: Mapping[str, str]) -> Typed:
        """Returns what the fields hold. Several may also come as one text under `name`."""
        whole = fields.get(name, "")
        if not self.suffixes:
            return whole
        cells = [fields.get(cell, "") for cell in self.field_names(name)]
        return "; ".join([whole, *filter(str.strip, cells)]) if whole.strip() else cells


@dataclass(frozen=True)
class Line(Form):
    """One box. It yields one string."""

    width: Literal["medium", "full"] = "medium"
    lines: int = 1
    hint: Text | None = None

    @property
    def is_multiline(self) -> bool:
        """Returns whether the box has more than one line."""
        return self.lines > 1

    @property
    def cell_hint(self) -> Text | None:
        """Returns the box's own hint, which also serves a table of such boxes."""
        return self.hint


@dataclass(frozen=True)
class Grid(Form):
    """A box for each cell. It yields the cells' strings, row by row."""

    rows: int
    columns: int
    hint: Text | None = None
    is_wide: bool = False  # its boxes take formulas

    @property
    def suffixes(self) -> Sequence[str]:
        """Returns "row_column" for each cell, counted from 1; in a single row, just the column."""
        columns = _numbers(self.columns)
        if self.rows == 1:
            return columns
        return [f"{row}_{column}" for row in _numbers(self.rows) for column in columns]

    @property
    def file_hint(self) -> Text:
        """Returns the hint that each cell has a line of its own in an answer file."""
        return Text("eine Zeile je Tabellenfeld", "a line for each cell")

    @property
    def prompt_hint(self) -> Text:
        """Returns the hint on how many values to type, and how to separate them."""
        count = self.rows * self.columns
        return Text(f"{count} Werte, getrennt durch ;", f"{count} values, separated by ;")


@dataclass(frozen=True)
class Boxes(Form):
    """Options to tick. It yields their letters, such as "a, c"."""

    by_letter: ClassVar[bool] = True

    options: tuple[Text, ...]
    multiple: bool = False
    hint: Text | None = None

    @property
    def suffixes(self) -> Sequence[str]:
        """Returns the options' letters if several may be ticked. A single choice is one field."""
        return self._letters if self.multiple else ()

    @property
    def states(self) -> Sequence[str]:
        """Returns a ticked box's value or, for a single choice, the options' letters."""
        return [_TICKED] if self.multiple else self._letters

    @property
    def file_hint(self) -> Text:
        """Returns the hint to mark all that apply with an x, or to give one letter."""
        if self.multiple:
            return Text("ein x bei allem, was zutrifft", "an x for all that apply")
        return Text("ein Buchstabe", "one letter")

    @property
    def prompt_hint(self) -> Text:
        """Returns the hint to type one letter, or several."""
        return _letters_hint(len(self.suffixes))

    def encode(self, name: str, typed: Typed) -> dict[str, str]:
        """Returns the values of the fields that tick the letters in `typed`, as a PDF has them."""
        if not self.multiple:
            return {name: f"/{typed}"}
        boxes = zip(self.field_names(name), self._letters, strict=True)
        return {box: f"/{_TICKED if letter in typed else _UNTICKED}" for box, letter in boxes}

    def decode(self, name: str, fields: Mapping[str, str]) -> Typed:
        """Returns the ticked letters. An unclear mark stays in the text, so a person sees it."""
        whole = fields.get(name, "")
        if not self.multiple:
            return "" if whole == f"/{_UNTICKED}" else whole
        boxes = zip(self.field_names(name), self._letters, strict=True)
        ticks = (_tick(letter, fields.get(box, "")) for box, letter in boxes)
        return ", ".join(filter(None, [whole, *ticks]))

    @property
    def _letters(self) -> list[str]:
        return list(LETTERS[: len(self.options)])


@dataclass(frozen=True)
class Pairs(Form):
    """A box beside each prompt, for an option's letter. It yields a string for each prompt."""

    by_letter: ClassVar[bool] = True

    prompts: tuple[Text, ...]
    options: tuple[Text, ...]
    hint: Text | None = None

    @property
    def suffixes(self) -> Sequence[str]:
        """Returns the prompts' numbers, counted from 1."""
        return _numbers(len(self.prompts))

    @property
    def prompt_hint(self) -> Text:
        """Returns the hint to type letters, or one letter if there is a single prompt."""
        return _letters_hint(len(self.prompts))


def _numbers(count: int) -> list[str]:
    return [str(place + 1) for place in range(count)]


def _letters_hint(fields: int) -> Text:
    return Text("Buchstaben", "letters") if fields > 1 else Text("Buchstabe", "letter")


def _tick(letter: str, mark: str) -> str:
    """A mark that is neither yes nor no stays in the answer, which sends it to a person."""
    word = mark.strip().removeprefix("/").casefold()
    return "" if word in _NO else letter if word in _YES or word == letter else f"{letter}: {mark}?"
