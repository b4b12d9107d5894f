"""Where the variables of a formula live, and so where two formulas are compared."""

from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass

from tvex.errors import AuthorError
from tvex.numeric.precision import Real, mp, real, round_significant


@dataclass(frozen=True)
class Domain(ABC):
    _: KW_ONLY
    aliases: tuple[str, ...] = ()  # further spellings; Greek letters and subscripts need none
    tex: str | None = None

    @abstractmethod
    def point(self, share: float) -> Real:
        """Returns the value `share` of the way through the domain, short enough to quote."""

    def outskirts(self) -> list[Real]:
        """Returns values that `point` seldom or never gives, lest n pass for min(n, 16)."""
        return []

    def around(self, number: Real) -> list[Real]:
        """Returns values near a formula's own positive `number`, where it may step or bend."""
        return []

    def is_edge(self, value: Real) -> bool:
        """Returns whether a right formula may have no value here, like n·(n-1)·(n-2)! at 1."""
        return False


@dataclass(frozen=True)
class Positive(Domain):
    """Lets a formula's variable be any number above zero."""

    def point(self, share: float) -> Real:
        # Mostly around one, with tails out to 1e-4 and 1e4, where saturated formulas part.
        offset = 2 * share - 1
        return round_significant(mp.mpf(10) ** real(0.8 * offset + 3.2 * offset**7), 3)

    def outskirts(self) -> list[Real]:
        return [real(value) for value in (137, 0.0073, 2.9e4, 3.7e-5, 4.1e12, 2.3e-12)]

    def around(self, number: Real) -> list[Real]:
        return _beside(number)


@dataclass(frozen=True)
class RealLine(Domain):
    """Lets a formula's variable be any number, of either sign. Authors call it `Real()`."""

    def point(self, share: float) -> Real:
        # From the middle outwards, each sign runs from 1 up to 40, and then from 1/40 up to 1.
        offset = 2 * ((abs(2 * share - 1) + 0.5) % 1) - 1
        size = round_significant(mp.mpf(10) ** real(0.8 * offset + 0.8 * offset**5), 3)
        return size if share >= 0.5 else -size

    def outskirts(self) -> list[Real]:
        return [sign * value for value in Positive().outskirts() for sign in (1, -1)]

    def around(self, number: Real) -> list[Real]:
        return [sign * value for value in _beside(number) for sign in (1, -1)]


@dataclass(frozen=True)
class Natural(Domain):
    """Lets a formula's variable be 1, 2, 3 and so on."""

    def point(self, share: float) -> Real:
        return mp.mpf(1 + int(14 * share**1.5))

    def outskirts(self) -> list[Real]:
        # Odd and even ones, and two that a factorial can still reach.
        return [mp.mpf(value) for value in (2, 23, 70, 257, 1000, 10**6 + 3, 10**12)]

    def around(self, number: Real) -> list[Real]:
        whole = mp.nint(number)
        return [value for value in (whole - 1, whole, whole + 1, 2 * whole) if value >= 1]

    def is_edge(self, value: Real) -> bool:
        return bool(value == 1)


@dataclass(frozen=True)
class Between(Domain):
    """Lets a formula's variable be any number between `low` and `high`, without these two."""

    low: float
    high: float

    def __post_init__(self) -> None:
        if not self.low < self.high:
            raise AuthorError(f"Between({self.low}, {self.high}) holds no values.")

    def point(self, share: float) -> Real:
        width = real(self.high) - real(self.low)
        step = mp.mpf(10) ** (mp.floor(mp.log10(width)) - 2)
        return (mp.floor((real(self.low) + width * (0.01 + 0.97 * share)) / step) + 1) * step

    def outskirts(self) -> list[Real]:
        low, high = real(self.low), real(self.high)
        scale = mp.mpf(10) ** mp.floor(mp.log10(high - low))
        gaps = [scale * real(share) for share in (0.003, 1e-9)]
        return [value for gap in gaps for value in (high - gap, low + gap)]

    def around(self, number: Real) -> list[Real]:
        values = (sign * value for value in _beside(number) for sign in (1, -1))
        return [value for value in values if self.low < value < self.high]


def _beside(number: Real) -> list[Real]:
    """Not the number itself: on a step, the last digit decides which side a formula takes."""
    return [round_significant(number * real(factor), 4) for factor in (0.937, 1.063, 2.17)]
