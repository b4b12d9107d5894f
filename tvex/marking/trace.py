"""What the grader tried on the way to its marks, for `tvex solve --answer`."""

from collections import defaultdict
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from tvex.kinds.verdicts import Judgement
from tvex.marking.key import Key
from tvex.marking.slips import Slip


class Along(Enum):
    OWN_ANSWERS = auto()
    EARLIER_SLIP = auto()
    LAW = auto()


@dataclass(frozen=True)
class Trial:
    """One judgement of an answer on a student's own values."""

    along: Along
    key: Key
    judged: Judgement | None  # None where the answer has no value there
    counted: bool = False  # it bettered the mark
    slip: Slip | None = None


@dataclass(frozen=True)
class Guess:
    """A slip that the search has estimated."""

    slip: Slip
    estimate: Any  # in floats
    distance: float  # from the typed number


@dataclass
class Trail:
    """Holds what was tried for one answer."""

    key: Key | None = None  # on the student's own choice, where an earlier answer left one
    on_key: Judgement | None = None
    trials: list[Trial] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)
    fitting: list[Slip] = field(default_factory=list)  # they reproduce the answer
    ruled_out: list[Slip] = field(default_factory=list)  # they too, but would spoil a right one
    failure: Exception | None = None


Trace = defaultdict[str, Trail]


def new_trace() -> Trace:
    return defaultdict(Trail)
