"""The protocol behind every kind of answer. An author adds a kind by subclassing `Kind`."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from tvex.document.model import Markup
from tvex.kinds.forms import Form, Line
from tvex.kinds.forms import Typed as Typed
from tvex.kinds.verdicts import NAMED_MISTAKE, Judgement, Verdict
from tvex.text import Lang, Text


@dataclass(frozen=True)
class Tolerance:
    """Says how far off an answer may be. It passes if it meets any of the criteria that are set."""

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
        """Returns the judgement on an answer with this mistake: wrong if it earns no credit."""
        advice = self.advice[lang]
        found = NAMED_MISTAKE(lang, read_as=read_as, value=value, credit=self.credit, advice=advice)
        verdict = found.verdict if self.credit else Verdict.WRONG
        return replace(found, verdict=verdict, causes=(self.advice,))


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
    turn: Any = None  # a full turn in `unit`, if the key is an angle that means the same after it
    # A target is judged against many times; its kind may keep what it derives from it here.
    cache: dict[str, Any] = field(default_factory=dict, init=False, repr=False)


@dataclass(frozen=True)
class Asked:
    """What the task tells a student about an answer, and so all that `Kind.read_back` may know."""

    unit: str = ""
    wording: str = ""  # as in `Target`
    length: int = 0  # from `Kind.stated_length`


@dataclass(frozen=True)
class Echo:
    """How a text is read, or why it is not. Both are plain text, and empty for a blank."""

    read_as: str = ""
    problem: str = ""


class Kind(ABC):
    # False where only a person can judge.
    automatic: ClassVar[bool] = True
    # True where the key is one measured number. A list of such keys becomes a table by itself.
    scalar: ClassVar[bool] = False
    # True where the key may be complex, so that a negative number has a root in its step.
    takes_complex: ClassVar[bool] = False
    # True where the key is several measured numbers that are judged as one, like a set. Rounded
    # intermediate results move them, and each may be negative, 0 or 1.
    judged_as_one: ClassVar[bool] = False
    # True where the key is one of many right answers. What rests on it is then judged on the
    # student's own choice.
    key_is_example: ClassVar[bool] = False
    # The quantities that judging needs besides the key; `bound_to` gets them.
    needed_quantities: tuple[str, ...] = ()

    @abstractmethod
    def judge(self, typed: Typed, target: Target, lang: Lang) -> Judgement:
        """Returns the judgement on any text at all. It never raises, and never runs the text."""

    @abstractmethod
    def spell(self, value: Any, lang: Lang) -> Typed:
        """Returns what a student would type for `value`, without the unit."""

    @abstractmethod
    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        """Returns near misses that must not earn full points; for numbers, 10 % off."""

    def bound_to(self, key: Any, unit: str, quantities: Mapping[str, Any]) -> "Kind":
        """Returns the kind for one variant, whose `quantities` are those in `needed_quantities`."""
        return self

    def form(self, key: Any) -> Form:
        """Returns the fields to fill in. They give nothing away beyond the key's shape."""
        return Line()

    def read_back(self, text: str, asked: Asked, lang: Lang) -> Echo | None:
        """Returns how any text at all is read. It gets no key, so it cannot give one away.

        A kind that cannot tell returns None for every text, and its fields show no reading.
        """
        return None

    def stated_length(self, key: Any) -> int:
        """Returns the key's length if the task states it and reading needs it, or else 0."""
        return 0

    def show(self, value: Any, lang: Lang) -> Markup:
        """Returns `value` as a worked solution prints it, without the unit."""
        typed = self.spell(value, lang)
        return f"`{typed if isinstance(typed, str) else '; '.join(typed)}`"

    def accepts(self, value: Any, target: Target) -> bool:
        """Returns whether `value` earns full points."""
        return self.judge(self.spell(value, "en"), target, "en").verdict is Verdict.CORRECT

    def is_possible(self, value: Any) -> bool:
        """Returns whether such an answer can have `value` at all. No probability is 1.2."""
        return True
