"""Text apart from its digits. A class's texts differ in little else, and all digits are as wide."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import TypeVar

from tvex.errors import TypesetError

Result = TypeVar("Result")

_DIGITS = b"0123456789"
_TO_ZERO = bytes.maketrans(_DIGITS, b"0" * 10)
_ALL_BUT_DIGITS = bytes(set(range(256)) - set(_DIGITS))
_TRIPLES = (b"012", b"345", b"678")
_MOST_SHAPES = 8192


def apart(text: str) -> tuple[bytes, bytes]:
    """Splits a text into its shape, which has zeros for digits, and the digits."""
    encoded = text.encode(errors="surrogatepass")
    return encoded.translate(_TO_ZERO), encoded.translate(None, _ALL_BUT_DIGITS)


def filled(shape: bytes, digits: bytes) -> str:
    pattern = shape.replace(b"%", b"%%").replace(b"0", b"%c")
    return (pattern % tuple(digits)).decode(errors="surrogatepass")


@lru_cache(maxsize=512)
def _trial_digits(count: int) -> bytes:
    """Digits that read differently when two neighbouring stretches of any length change places.

    The steps of the Thue–Morse sequence never repeat a stretch at once, and nor do these triples.
    """
    steps = ((n + 1).bit_count() % 2 - n.bit_count() % 2 for n in range(count // 3 + 1))
    return b"".join(_TRIPLES[step - 1] for step in steps)[:count]


def once_a_shape(measure: Callable[[str], Result]) -> Callable[[str], Result]:
    """Caches a function by its text's shape. To that function, all digits must be alike."""
    known: dict[bytes, Result] = {}

    @lru_cache(maxsize=_MOST_SHAPES)
    def remembered(text: str) -> Result:
        shape = text.encode(errors="surrogatepass").translate(_TO_ZERO)
        try:
            return known[shape]
        except KeyError:
            if len(known) > _MOST_SHAPES:
                known.clear()
            return known.setdefault(shape, measure(text))

    return remembered


def refilling(translate: Callable[..., str]) -> Callable[..., str]:
    """Translates each shape once, where a trial shows that its digits come out as they went in."""

    @lru_cache(maxsize=_MOST_SHAPES)
    def translated(shape: bytes, *options: Hashable) -> bytes | None:
        trial = _trial_digits(shape.count(b"0"))
        try:
            result, digits = apart(translate(filled(shape, trial), *options))
        except TypesetError:  # The message should quote the text itself.
            return None
        return result if digits == trial else None

    def refilled(text: str, *options: Hashable) -> str:
        shape, digits = apart(text)
        result = translated(shape, *options)
        return translate(text, *options) if result is None else filled(result, digits)

    return refilled
