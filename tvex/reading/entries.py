"""Reads the numbers of a set or a vector, each of them once, and within a limit for all."""

import re
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property, lru_cache

from tvex.numeric.units import Unit
from tvex.reading import complex_numbers, numbers
from tvex.reading.complex_numbers import ComplexQuantity, mentions_imaginary, read_complex
from tvex.reading.errors import BoundError, UndefinedError, UnreadableError
from tvex.reading.limits import OverLimitError
from tvex.reading.quantities import Quantity
from tvex.text import Lang

MOST_ENTRIES = 24
# Each ± and each doubtful comma has a text read again, so one limit holds for all readings.
_MOST_WORK = 1200  # in signs and letters that are no digits
_MOST_CALLS = 48
_CALL = re.compile(r"[^\W\d]{2,}|[!^√∛ΦΓ∠]")
_NO_DIGIT = re.compile(r"[^\d.,]")
# A list in the list, and the likes of "2: 1", which may count or number the entries.
_NO_ENTRY = re.compile(r"\{.*\}|\[[^][]*\]|.*\d ?: .*")
_ROOT = re.compile(r"(?:√|sqrt|wurzel) ?(?:-|[({][^)]*-)", re.IGNORECASE)


class Entry:
    """One typed number."""

    def __init__(self, text: str, lang: Lang, expected: Unit) -> None:
        if _NO_ENTRY.fullmatch(text):
            raise UnreadableError
        self.text = text
        self.quantity: Quantity | ComplexQuantity
        self._others: Iterable[Quantity | ComplexQuantity]
        if mentions_imaginary(text) or _has_imaginary_root(text, lang, expected):
            whole = read_complex(text, lang, expected)
            self.quantity, links = whole.quantity, whole.links
            self._others = complex_numbers.other_readings(whole, lang, expected)
        else:
            plain = numbers.read_number(text, lang, expected)
            if plain.bound:
                raise BoundError
            self.quantity, links = plain.quantity, plain.links
            self._others = numbers.other_readings(plain, lang, expected)
        # "x² = 4" and "f(1) = 0" state other quantities.
        self.doubtful = text.count("=") >= len(links)

    @cached_property
    def others(self) -> list[Quantity | ComplexQuantity]:
        """Returns the less likely readings."""
        return list(self._others)


def _has_imaginary_root(text: str, lang: Lang, expected: Unit) -> bool:
    """True for (-2 + √-16)/2."""
    if _ROOT.search(text):
        try:
            numbers.read_number(text, lang, expected)
        except UnreadableError as error:
            return isinstance(error, UndefinedError)
    return False


@lru_cache(maxsize=512)
def _entry(text: str, lang: Lang, expected: Unit) -> Entry | UnreadableError:
    """A text is read again for each word that is trimmed off it, and most entries stay."""
    try:
        return Entry(text, lang, expected)
    except UnreadableError as error:
        return copy(error)  # without the frames that it holds


class Entries:
    def __init__(self, lang: Lang, expected: Unit) -> None:
        self.lang, self.expected = lang, expected
        self._read: dict[str, Entry | UnreadableError] = {}
        self._work = self._calls = 0

    def read(self, text: str) -> Entry:
        if text not in self._read:
            self._work += len(_NO_DIGIT.findall(text)) + 1
            self._calls += len(_CALL.findall(text))
            if self._work > _MOST_WORK or self._calls > _MOST_CALLS:
                raise OverLimitError
            self._read[text] = _entry(text, self.lang, self.expected)
        if isinstance(found := self._read[text], UnreadableError):
            raise copy(found)
        return found

    def readable(self, cuts: Iterable[Sequence[str]]) -> Iterator[list[Entry]]:
        """Yields the entries of each cut that can be read. If none can, raises the first error."""
        errors, is_read = [], False
        for texts in cuts:
            if len(texts) > MOST_ENTRIES:
                raise OverLimitError
            try:
                entries = list(map(self.read, texts))
            except UnreadableError as error:
                errors.append(error)
            else:
                is_read = True
                yield entries
        if not is_read:
            raise errors[0] if errors else UnreadableError
