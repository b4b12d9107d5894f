"""The values that a student may choose for a `Satisfying` answer: their shape and spelling."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, TypeAlias

from tvex.document.markup import escaped
from tvex.document.model import Markup
from tvex.kinds.discrete import THEN_A_PERSON, NotRead, Reading
from tvex.kinds.unit_fit import Fit, fit
from tvex.kinds.verdicts import SEVERAL_ANSWERS, for_review
from tvex.numeric.precision import mp, real
from tvex.numeric.printing import in_full
from tvex.numeric.units import unit
from tvex.reading import tuples
from tvex.reading.errors import UnreadableError
from tvex.reading.limits import OverLimitError
from tvex.reading.markup import plain_math
from tvex.reading.numerals import depends_on_language, other_language, unambiguous
from tvex.reading.quantities import read_quantity
from tvex.text import Lang, Text, localized

Words: TypeAlias = Sequence[str] | Mapping[Any, Sequence[Text | str]]
Spellings: TypeAlias = tuple[tuple[Any, tuple[Text | str, ...]], ...]

MAX_LENGTH = 1000  # characters
MAX_VALUES = 200
MAX_CALCULATIONS = 24  # values that are more than a plain number
MAX_SIZE = 10**30  # An author's function gets no larger number.

NOT_AS_ASKED = for_review(
    "unreadable",
    "Die Antwort lässt sich nicht als {wanted} lesen",
    "The answer cannot be read as {wanted}",
    THEN_A_PERSON,
)
_NOT_A_VALUE = for_review(
    "unreadable", "„{text}“ ist hier kein erlaubter Wert", "“{text}” is no allowed value here",
    THEN_A_PERSON,
)  # fmt: skip
_PLAIN_WHOLE = re.compile(r"[-+]?\d+")
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?")
# The end of "1,000" or "0,05"; and "1-9" is more likely a range or a pair than -8.
_NO_NUMBER = re.compile(r"0\d+|\d+ ?- ?\d+")
_QUOTES = "\"'`"
_NOISE = mp.mpf("1e-35")


@dataclass(frozen=True)
class Shape:
    """Says what the key looks like, which the task has to tell the student too."""

    is_list: bool = True
    width: int = 0  # of a tuple; 0 for plain values
    has_numbers: bool = True

    @classmethod
    def of(cls, key: Any, names: Sequence[str], *, sequences: bool) -> "Shape":
        is_one_row = _is_row(key) and not any(map(_is_row, key))
        if is_one_row and key and (isinstance(key, tuple) or len(names) > 1 or sequences):
            return cls(False, len(key), _has_numbers(key))
        if not _is_row(key):
            return cls(False, 0, _has_numbers([key]))
        if is_one_row:
            return cls(True, len(names) if len(names) > 1 else int(sequences), _has_numbers(key))
        return cls(True, len(key[0]), any(map(_has_numbers, key)))

    def rows(self, value: Any) -> list[list[Any]]:
        items = value if self.is_list else [value]
        return [list(item) if self.width else [item] for item in items]

    def value(self, rows: Sequence[Sequence[Any]]) -> Any:
        items = [tuple(row) if self.width else row[0] for row in rows]
        return items if self.is_list else items[0]


@dataclass(frozen=True)
class ChosenValues:
    shape: Shape
    names: tuple[str, ...]
    whole: bool
    words: Spellings
    sequences: bool
    unit: str

    def readings(self, typed: str, lang: Lang) -> list[Reading]:
        """Returns every way to read the text in this shape, the likeliest first."""
        if len(typed) > MAX_LENGTH:
            raise OverLimitError
        if re.search(r"\b(?:oder|or)\b", typed) and not {"or", "oder"} & self._meanings.keys():
            raise NotRead(SEVERAL_ANSWERS)
        found: list[Any] = []
        refusal = NotRead(NOT_AS_ASKED, wanted=self.wanted)
        known: dict[tuple[str, Lang], Any] = {}
        languages = (lang, other_language(lang))[: 1 + depends_on_language(typed)]
        cuts = list(self._cuts(typed, lang))
        for language, rows in ((each, rows) for each in languages for rows in cuts):
            try:
                read = [[self._cell(text, language, known) for text in row] for row in rows]
            except NotRead as error:
                refusal = error if rows is cuts[0] else refusal
            else:
                if (value := self.shape.value(read)) not in found:
                    found.append(value)
        if not found:
            raise refusal
        return [
            Reading(value, self._written(value, lang, self._echo), far_fetched=place > 0)
            for place, value in enumerate(found)
        ]

    def spell(self, value: Any, lang: Lang) -> str:
        return self._written(value, lang, self._typed)

    def show(self, value: Any, lang: Lang) -> Markup:
        return self._written(value, lang, self._printed)

    def is_word(self, word: str) -> bool:
        return word.casefold() in self._meanings

    @property
    def wanted(self) -> Text:
        """Returns what is to be typed, such as "(x; y); (x; y); …"."""
        cells = "; ".join(self.names or ["…"] * self.shape.width)
        item = "(…; …; …)" if self.sequences else f"({cells})" if self.shape.width else "…"
        if self.shape.width:
            pattern = f"{item}; {item}; …" if self.shape.is_list else item
            return Text(pattern, pattern)
        if self.shape.is_list:
            return Text("Liste von Werten", "a list of values")
        return Text("ein einzelner Wert", "a single value")

    def _cuts(self, typed: str, lang: Lang) -> Iterator[tuples.Rows]:
        try:
            lines = (plain_math(line, MAX_LENGTH) for line in re.split(r"\n|\\\\", typed))
            text = tuples.tidied("\n".join(lines), self.names, has_rows=self.shape.width > 0)
        except UnreadableError:
            return
        seen: list[tuples.Rows] = []
        comma_first = self.whole or lang == "en" or not self.shape.has_numbers
        ways = tuples.separators(
            comma_first=comma_first, whole=self.whole, has_words=bool(self.words)
        )
        for separator in ways:
            for rows in self._cut(text, separator):
                if sum(map(len, rows)) > MAX_VALUES:
                    raise OverLimitError
                if rows and all(rows) and rows not in seen and (self.shape.is_list or not rows[1:]):
                    seen.append(rows)
                    yield from self._unlabelled(rows)

    def _cut(self, text: str, separator: re.Pattern[str]) -> Iterator[tuples.Rows]:
        if self.sequences:
            yield from tuples.sequences(text, separator, self._letters)
        elif self.shape.width:
            yield from tuples.tables(text, separator, self.shape.width)
        else:
            yield [[value] for value in tuples.grouped_values(text, separator)]

    def _letters(self, cell: str) -> list[str]:
        """Cuts "aba" into its steps, where these are single letters."""
        cell = cell.strip(_QUOTES)
        return list(cell) if not self.is_word(cell) and all(map(self.is_word, cell)) else [cell]

    def _unlabelled(self, rows: tuples.Rows) -> Iterator[tuples.Rows]:
        names = self.names if self.shape.width and not self.sequences else ()
        ordered = [found for row in rows if (found := tuples.in_order(row, names))]
        if len(ordered) == len(rows):
            yield ordered
            if not names and any(map(tuples.has_labels, rows)):  # The order is only a guess.
                yield [row[::-1] for row in ordered]

    def _cell(self, text: str, lang: Lang, known: dict[tuple[str, Lang], Any]) -> Any:
        word = text.strip(_QUOTES).casefold()
        if word in self._meanings:
            return self._meanings[word]
        if (text, lang) not in known:
            calculations = (each for each, _ in known if not _PLAIN_NUMBER.fullmatch(each))
            if not _PLAIN_NUMBER.fullmatch(text) and len([*calculations]) > MAX_CALCULATIONS:
                raise OverLimitError
            known[text, lang] = self._number(text, lang)
        if known[text, lang] is None:
            raise NotRead(_NOT_A_VALUE, text=text)
        return known[text, lang]

    def _number(self, text: str, lang: Lang) -> int | float | None:
        if _NO_NUMBER.fullmatch(text) or (self.words and not self.shape.has_numbers):
            return None
        number, expected = None, unit(self.unit)
        if _PLAIN_WHOLE.fullmatch(text):
            number = real(int(text))
        else:
            with suppress(UnreadableError):
                quantity = read_quantity(text, lang, expected)
                fits = fit(quantity.unit, expected) is Fit.FITS
                number = quantity.value_in(expected) if fits else None
        if number is None:
            return None
        if number and not 1 / MAX_SIZE <= abs(number) <= MAX_SIZE:
            raise OverLimitError
        if abs(number - mp.nint(number)) <= _NOISE * abs(number):
            return int(mp.nint(number))
        return None if self.whole else float(number)

    @cached_property
    def _meanings(self) -> dict[str, Any]:
        return {
            plain_math(localized(spelling, lang)).casefold(): value
            for value, spellings in self.words
            for spelling in spellings
            for lang in ("de", "en")
        }

    def _word(self, value: Any, lang: Lang) -> str | None:
        # To Python, True is 1.
        for meant, spellings in self.words:
            if meant == value and type(meant) is type(value) and spellings:
                return localized(spellings[0], lang)
        return value if isinstance(value, str) else None

    def _echo(self, value: Any, lang: Lang) -> str:
        return self._word(value, lang) or in_full(value).plain(lang)

    def _typed(self, value: Any, lang: Lang) -> str:
        return self._word(value, lang) or unambiguous(in_full(value).plain(lang))

    def _printed(self, value: Any, lang: Lang) -> Markup:
        word = self._word(value, lang)
        return escaped(word) if word else f"${in_full(value).tex(lang)}$"

    def _written(self, value: Any, lang: Lang, cell: Any) -> str:
        rows = [[cell(item, lang) for item in row] for row in self.shape.rows(value)]
        comma = "; " if lang == "de" else ", "
        return "; ".join(f"({comma.join(row)})" if self.shape.width else row[0] for row in rows)


def spellings_of(words: Words) -> Spellings:
    """Returns each word's value with its spellings, the one to print first."""
    others = words if isinstance(words, Mapping) else dict.fromkeys(words, ())
    found = []
    for value, given in others.items():
        spellings = [given] if isinstance(given, Text | str) else list(given)
        spellings = [value, *spellings] if isinstance(value, str) else spellings
        found.append((value, tuple(sorted(spellings, key=lambda each: isinstance(each, str)))))
    return tuple(found)


# Follow-through judges one text on many routes.
remembered_readings = lru_cache(maxsize=64)(ChosenValues.readings)


def _is_row(value: Any) -> bool:
    return isinstance(value, list | tuple)


def _has_numbers(values: Sequence[Any]) -> bool:
    return not values or not all(isinstance(value, str | bool) for value in values)
