"""Random numbers that are the same on every machine and in every NumPy release."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from numpy.random import PCG64

T = TypeVar("T")
_WORD = 2**64


@cache
def _seeder() -> Callable[[bytes], "PCG64"]:
    """A hash is mixed well enough, and NumPy's own mixing would cost ten times as much."""
    import numpy as np
    from numpy.random.bit_generator import ISeedSequence

    class Digest(ISeedSequence):
        def __init__(self, digest: bytes) -> None:
            self._digest = digest

        def generate_state(self, n_words: int, dtype: Any = np.uint32) -> Any:
            return np.frombuffer(self._digest, np.dtype(dtype).newbyteorder("<"), n_words).astype(
                dtype
            )

    return lambda digest: np.random.PCG64(Digest(digest))  # type: ignore[arg-type]


class Rng:
    """Draws random numbers, from a stream of its own for each key.

    Only raw PCG64 output is used: nothing else is stable.
    """

    def __init__(self, *key: object) -> None:
        self._bits = _seeder()(hashlib.sha256("\0".join(map(str, key)).encode()).digest())

    def integer(self, low: int, high: int) -> int:
        """Draws a whole number from `low` to `high`, both included."""
        span = high - low + 1
        if not 0 < span <= _WORD:
            raise ValueError(f"cannot draw a whole number from {low} to {high}")
        while True:
            word = int(self._bits.random_raw())
            # Words past the last full multiple would favour the small results.
            if word < _WORD - _WORD % span:
                return low + word % span

    def uniform(self) -> float:
        """Draws a number strictly between 0 and 1."""
        return (self.integer(0, 2**52 - 1) + 0.5) / 2**52

    def chance(self, probability: float) -> bool:
        """Returns True with the given probability."""
        return self.uniform() < probability

    def choice(self, options: Sequence[T]) -> T:
        """Draws one of the options, each as likely as the next."""
        return options[self.integer(0, len(options) - 1)]

    def sample(self, options: Iterable[T], count: int) -> list[T]:
        """Draws `count` of the options, each at most once, in random order."""
        left = list(options)
        if count > len(left):
            raise ValueError(f"cannot draw {count} out of {len(left)}")
        return [left.pop(self.integer(0, len(left) - 1)) for _ in range(count)]

    def shuffled(self, options: Iterable[T]) -> list[T]:
        """Returns the options as a new list in random order."""
        listed = list(options)
        return self.sample(listed, len(listed))
