"""The shapes in which a kind of answer can be asked for."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from tvex.text import Text

LETTERS = "abcdefghijklmnopqrstuvwxyz"


@dataclass(frozen=True)
class Line:
    """One box. It yields one string."""

    width: Literal["medium", "full"] = "medium"
    lines: int = 1
    hint: Text | None = None  # Markdown: how to type this answer


@dataclass(frozen=True)
class Grid:
    """A box for each cell. It yields the cells' strings, row by row."""

    rows: int
    columns: int
    hint: Text | None = None


@dataclass(frozen=True)
class Boxes:
    """Options to tick. It yields their letters, such as "a, c"."""

    options: tuple[Text, ...]
    multiple: bool = False
    hint: Text | None = None


@dataclass(frozen=True)
class Pairs:
    """A box beside each prompt, for an option's letter. It yields a string for each prompt."""

    prompts: tuple[Text, ...]
    options: tuple[Text, ...]
    hint: Text | None = None


Form: TypeAlias = Line | Grid | Boxes | Pairs
