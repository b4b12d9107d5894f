"""What a page holds, in one language and for no engine in particular."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from tvex.text import Lang

# An author's Markdown (emphasis, strong, code, lists) with LaTeX math between dollar signs.
Markup: TypeAlias = str
# LaTeX math without the dollar signs.
Tex: TypeAlias = str


@dataclass(frozen=True)
class Plain:
    """A user's text, such as a name or a typed answer. It prints as itself, in any script."""

    text: str


@dataclass(frozen=True)
class Field:
    """A box to fill in. Without a name it is only printed."""

    name: str  # letters, digits, "-" and "_"
    width: Literal["letter", "cell", "medium", "full"] = "medium"
    lines: int = 1
    tooltip: str = ""
    for_pen: bool = False  # large enough for handwriting


@dataclass(frozen=True)
class Picture:
    """A photograph, such as a piece of a scanned page. It shrinks where it lacks the room."""

    jpeg: bytes = field(repr=False)
    width: float  # points
    height: float
    description: str = ""  # a user's text, for screen readers and the terminal


Inline: TypeAlias = Markup | Plain
Cell: TypeAlias = Markup | Plain | Field | Picture


@dataclass(frozen=True)
class Paragraph:
    """A text in Markdown with LaTeX math."""

    text: Inline
    style: Literal["normal", "small", "boxed"] = "normal"
    origin: str = ""  # "file:line" of the author's text, for error messages


@dataclass(frozen=True)
class Code:
    """Lines in a fixed-width font, printed as they are."""

    text: str


@dataclass(frozen=True)
class Equation:
    """A chain such as `x`, `= a b`, `= 2 · 3`, `= 6`. It breaks before a link where it must."""

    left: Tex
    links: Sequence[Tex]  # each starts with its relation: "= …" or "\approx …"
    result: bool = False  # the last link is a result and stands out
    tag: str = ""  # a formula's number, printed in brackets at the margin
    origin: str = ""


@dataclass(frozen=True)
class Table:
    """Rows of cells, of which the first `header_rows` are heads."""

    rows: Sequence[Sequence[Cell]]
    header_rows: int = 1
    # One letter a column: l, c, r, or w for text that wraps. By default "l", then "c"s.
    align: str = ""
    origin: str = ""
    breakable: bool = False  # across pages even if it is short, as a long one always is


@dataclass(frozen=True)
class Items(Table):
    """Rows of a label, perhaps a box for a letter, and a text. On paper they are a list."""

    header_rows: int = 0


class Item(NamedTuple):
    """A row of `Items`, as engines get it: shuffled lists differ, but their rows recur."""

    label: Inline
    box: Field | None
    text: Inline
    first: bool
    last: bool


@dataclass(frozen=True)
class Figure:
    """A drawing at its natural size, or smaller where the page is narrower."""

    svg: str
    description: str = ""  # for screen readers and the terminal
    origin: str = ""


@dataclass(frozen=True)
class Entry:
    """One answer on a sheet: its label, its box and its unit."""

    label: Markup
    box: Field
    unit: Markup = ""


@dataclass(frozen=True)
class Entries:
    """Answers side by side, as many to a line as fit."""

    entries: Sequence[Entry]


@dataclass(frozen=True)
class Option:
    letter: str
    text: Markup
    ticked: bool = False
    note: Markup = ""  # in a solution: why the option is right or wrong


@dataclass(frozen=True)
class Choices:
    """Options with boxes. Without a name they are only printed, as in a solution.

    With a name they are a radio group whose states are the letters or, if `multiple`, one check
    box `name_letter` each, whose state is `Yes`. `tooltip` tells screen readers, in plain text,
    what is asked; by default that is the question of the part.
    """

    options: Sequence[Option]
    multiple: bool = False
    name: str = ""
    origin: str = ""
    tooltip: str = ""
    for_pen: bool = False  # larger boxes, further apart


@dataclass(frozen=True)
class WritingLine:
    """A line to write on by hand, with a small label under it. It is no form field."""

    label: Markup
    text: str = ""  # a user's text that is already printed on it


@dataclass(frozen=True)
class WorkingSpace:
    """Empty paper under a label. It stays on a page with what it follows."""

    label: Markup
    height: float  # mm


@dataclass(frozen=True)
class NewPage:
    """What follows starts a page."""


@dataclass(frozen=True)
class SparePage:
    """A last page of working space, printed only where it makes the number of pages even."""

    label: Markup


@dataclass(frozen=True)
class Legend:
    """Symbols and their meanings, in small print."""

    items: Sequence[tuple[Tex, Markup]]


@dataclass(frozen=True)
class Heading:
    text: Markup


@dataclass(frozen=True)
class Part:
    """A question "a)" with its points at the margin, and what belongs to it."""

    label: str  # "a)", or "" for an exercise's only part
    question: Markup
    points: str  # as printed: "2 P."
    blocks: Sequence["Block"]
    origin: str = ""


@dataclass(frozen=True)
class Problem:
    """One exercise, headed like "Aufgabe 2.4: Titel"."""

    exercise: str  # its ID, for error messages
    heading: Markup
    points: str
    blocks: Sequence["Block"]
    origin: str = ""


Block: TypeAlias = (
    Paragraph
    | Code
    | Equation
    | Table
    | Figure
    | Picture
    | Entries
    | Choices
    | WritingLine
    | WorkingSpace
    | NewPage
    | SparePage
    | Legend
    | Heading
    | Part
    | Problem
)
Flat: TypeAlias = Block | Item


@dataclass(frozen=True)
class Document:
    """All strings of the title block and the footer are users' text, not markup."""

    lang: Lang
    course: str
    title: str
    blocks: Sequence[Block]
    subtitle: str = ""
    byline: str = ""  # lecturer and term
    details: Sequence[str] = ()  # a line each: the student, the deadline, the points
    footer: str = ""  # on every page, beside the page number
    code: str = ""  # each page then has a QR code of "CODE/PAGE"
    # Stored twice, as hidden form fields and in the PDF's info: viewers drop one or the other.
    hidden: Mapping[str, str] = field(default_factory=dict)
