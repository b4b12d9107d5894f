"""Random numbers that are the same on every machine and in every NumPy release."""

import hashlib
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")
_WORD = 2**64


class Rng:
    """A stream of its own for each key. Only raw PCG64 output is used: nothing else is stable."""

    def __init__(self, *key: object) -> None:
        from numpy.random import PCG64

        digest = hashlib.sha256("\0".join(map(str, key)).encode()).digest()
        self._bits = PCG64(int.from_bytes(digest, "big"))

    def integer(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        span = high - low + 1
        if not 0 < span <= _WORD:
            raise ValueError(f"cannot draw a whole number from {low} to {high}")
        while True:
            word = int(self._bits.random_raw())
            # Words past the last full multiple would favour the small results.
            if word < _WORD - _WORD % span:
                return low + word % span

    def uniform(self) -> float:
        """A number strictly between 0 and 1."""
        return (self.integer(0, 2**52 - 1) + 0.5) / 2**52

    def chance(self, probability: float) -> bool:
        return self.uniform() < probability

    def choice(self, options: Sequence[T]) -> T:
        return options[self.integer(0, len(options) - 1)]

    def sample(self, options: Iterable[T], count: int) -> list[T]:
        """`count` of the options, each at most once, in random order."""
        left = list(options)
        if count > len(left):
            raise ValueError(f"cannot draw {count} out of {len(left)}")
        return [left.pop(self.integer(0, len(left) - 1)) for _ in range(count)]

    def shuffled(self, options: Iterable[T]) -> list[T]:
        listed = list(options)
        return self.sample(listed, len(listed))
