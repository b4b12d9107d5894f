"""The nodes of an exercise's graph."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from tvex.graph.rules import FunctionRule, Rule
from tvex.kinds.base import Kind, Tolerance
from tvex.text import Text

# The heads of a table's columns or rows: the name of a list quantity, or the labels themselves.
Heads: TypeAlias = str | Sequence[Text | str] | None


@dataclass(eq=False, kw_only=True)
class Quantity:
    name: str
    tex: Text | str  # empty where it has no symbol
    meaning: Text | None = None
    unit: str = ""
    percent: bool = False
    origin: str = ""  # "file:line"
    has_variables: bool = False  # Its symbol stands for an expression or the like.


@dataclass(eq=False, kw_only=True)
class Given(Quantity):
    draw: FunctionRule
    course: Any = None  # the course's own value; without one it is drawn there too
    listed: bool = True  # in the line of given values
    show: Callable[[Any], str] | None = None  # its value as LaTeX math


@dataclass(frozen=True)
class NamedMistake:
    rule: Rule
    advice: Text
    credit: float
    origin: str = ""


@dataclass(frozen=True)
class Way:
    """An approximation that the course accepts."""

    rule: Rule
    note: Text
    origin: str = ""


@dataclass(eq=False, kw_only=True)
class Derived(Quantity):
    rule: Rule
    kind: Kind | FunctionRule
    over: Heads = None
    rows: Heads = None
    either_sign: bool = False  # it is negative in some variants and positive in others
    ways: list[Way] = field(default_factory=list)
    mistakes: list[NamedMistake] = field(default_factory=list)
    # The same result from earlier answers that `rule` does not use, for follow-through.
    detours: list[Rule] = field(default_factory=list)


@dataclass(eq=False, kw_only=True)
class Answer(Derived):
    points: float = 1
    tolerance: Tolerance | None = None
    notes: FunctionRule | None = None  # for each option or prompt: why it is right or wrong


@dataclass(frozen=True)
class Requirement:
    rule: Rule
    origin: str


@dataclass(eq=False)
class Graph:
    """Quantities in the order of their definition, so each depends on earlier ones only."""

    quantities: dict[str, Quantity] = field(default_factory=dict)
    givens: list[Given] = field(default_factory=list)
    derived: list[Derived] = field(default_factory=list)
    answers: dict[str, Answer] = field(default_factory=dict)
    requirements: list[Requirement] = field(default_factory=list)
    ancestors: dict[str, frozenset[str]] = field(default_factory=dict)

    def add(self, quantity: Quantity) -> None:
        self.quantities[quantity.name] = quantity
        inputs = quantity.rule.inputs if isinstance(quantity, Derived) else ()
        self.ancestors[quantity.name] = frozenset(inputs).union(
            *map(self.ancestors.__getitem__, inputs)
        )
        if isinstance(quantity, Given):
            self.givens.append(quantity)
        if isinstance(quantity, Derived):
            self.derived.append(quantity)
        if isinstance(quantity, Answer):
            self.answers[quantity.name] = quantity

    def has_either_sign(self, name: str) -> bool:
        """Returns whether `name`, or a step that it rests on, is declared to have either sign."""
        related = {name, *self.ancestors[name]}
        return any(step.either_sign for step in self.derived if step.name in related)

    def leading_to(self, name: str) -> "Graph":
        """Returns the graph of the givens and steps that `name` needs, by any of their rules."""
        needed, steps = {name}, []
        for step in reversed(self.derived):
            if step.name in needed:
                steps.append(step)
                others: list[Way | NamedMistake] = [*step.ways, *step.mistakes]
                rules = [step.rule, *step.detours, *(other.rule for other in others)]
                needed.update(*(rule.inputs for rule in rules))
        return Graph(givens=[q for q in self.givens if q.name in needed], derived=steps[::-1])
