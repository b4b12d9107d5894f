"""An exercise as its author wrote it: the graph, and what the pages say in which order."""

from dataclasses import dataclass, field
from typing import TypeAlias

from tvex.graph.quantities import Derived, Graph, Heads
from tvex.graph.rules import FunctionRule
from tvex.kinds.base import Tolerance
from tvex.text import Text


@dataclass(frozen=True)
class Say:
    text: Text
    origin: str
    on_sheet: bool


@dataclass(frozen=True)
class Show:
    """Blocks that a function builds from the variant: figures, tables, code."""

    build: FunctionRule
    origin: str
    on_sheet: bool


@dataclass(frozen=True)
class Tabulate:
    """Lists of one length, a row each."""

    names: tuple[str, ...]
    over: Heads
    origin: str
    on_sheet: bool


Item: TypeAlias = Say | Show | Tabulate | Derived


@dataclass(frozen=True)
class Question:
    text: Text
    origin: str
    items: list[Item] = field(default_factory=list)


@dataclass(eq=False)
class Script:
    title: Text
    origin: str
    id: str = ""
    tolerance: Tolerance | None = None
    # Why another variant's numeric answers may earn many points here.
    copyable: str = ""
    graph: Graph = field(default_factory=Graph)
    intro: list[Item] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    # Printed once at the end of a sheet, however many of its exercises ask for them.
    appendices: list[FunctionRule] = field(default_factory=list)
