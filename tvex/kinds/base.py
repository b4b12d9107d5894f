"""The protocol behind every kind of answer. An author adds a kind by subclassing `Kind`."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, TypeAlias

from tvex.document.model import Markup
from tvex.kinds.forms import Form, Line
from tvex.kinds.verdicts import NAMED_MISTAKE, Judgement, Verdict
from tvex.text import Lang, Text

# What a student typed: one string, or one for each cell of a grid.
Typed: TypeAlias = str | Sequence[str]


@dataclass(frozen=True)
class Tolerance:
    """An answer passes if it meets any of the criteria that are set."""

    relative: float | None = None
    absolute: float | None = None  # in the answer's unit
    digits: int | None = None  # agrees with the key in this many significant digits
    # True if two right digits are not enough. tvex sets it on a tight tolerance that is meant for
    # one exercise or answer.
    strict: bool = False


DEFAULT_TOLERANCE = Tolerance(relative=0.01)


@dataclass(frozen=True)
class Mistake:
    """The value that a mistake named by the author leads to."""

    value: Any
    advice: Text  # plain text
    credit: float = 0.5

    def judgement(self, lang: Lang, *, read_as: str = "", value: Any = None) -> Judgement:
        advice = self.advice[lang]
        found = NAMED_MISTAKE(lang, read_as=read_as, value=value, credit=self.credit, advice=advice)
        return found if self.credit else replace(found, verdict=Verdict.WRONG)


@dataclass(frozen=True, eq=False)
class Target:
    """What an answer is judged against. Numbers are `int` or `Real`, in `unit`."""

    key: Any
    ways: tuple[Any, ...] = ()  # the results of the other ways that the course allows
    mistakes: tuple[Mistake, ...] = ()
    unit: str = ""
    tolerance: Tolerance = DEFAULT_TOLERANCE
    wording: str = ""  # what the exercise says, in both languages; answers may borrow its words
    cell_names: tuple[Text, ...] = ()  # of a table, row by row, as plain text
    # A target is judged against many times; its kind may keep what it derives from it here.
    cache: dict[str, Any] = field(default_factory=dict, init=False, repr=False)


class Kind(ABC):
    # False where only a person can judge.
    automatic: ClassVar[bool] = True
    # True where the key is one measured number. A list of such keys becomes a table by itself.
    scalar: ClassVar[bool] = False

    @abstractmethod
    def judge(self, typed: Typed, target: Target, lang: Lang) -> Judgement:
        """The verdict on any text at all. It never raises, and never runs the text."""

    @abstractmethod
    def spell(self, value: Any, lang: Lang) -> Typed:
        """What a student would type for `value`, without the unit."""

    @abstractmethod
    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        """Near misses that must not earn full points; for numbers, 10 % off."""

    def form(self, key: Any) -> Form:
        """The fields to fill in. They give nothing away beyond the key's shape."""
        return Line()

    def show(self, value: Any, lang: Lang) -> Markup:
        """`value` in a worked solution, without the unit."""
        typed = self.spell(value, lang)
        return f"`{typed if isinstance(typed, str) else '; '.join(typed)}`"

    def accepts(self, value: Any, target: Target) -> bool:
        """Whether `value` earns full points."""
        return self.judge(self.spell(value, "en"), target, "en").verdict is Verdict.CORRECT

    def is_possible(self, value: Any) -> bool:
        """False for a value that no such answer can have, such as a probability of 1.2."""
        return True
