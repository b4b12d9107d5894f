"""An option for each prompt, or all the options in the right order."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tvex.document.model import Markup
from tvex.kinds.base import Target, Typed
from tvex.kinds.choice import OptionReader, check_options, labelled
from tvex.kinds.discrete import (
    Discrete,
    NotRead,
    Reading,
    joined,
    normalized_lines,
    require,
    with_credit,
)
from tvex.kinds.forms import LETTERS, Form, Pairs
from tvex.kinds.verdicts import CORRECT, SEVERAL_ANSWERS, UNREADABLE, Judgement, Reason, Verdict
from tvex.text import Lang, Text

WRONG_PAIRS = Reason(
    "wrong-pairs",
    Verdict.PARTIAL,
    Text(
        "Richtig zugeordnet: {right} von {total}. Falsch oder offen: Nr. {places}.",
        "Matched correctly: {right} of {total}. Wrong or left open: no. {places}.",
    ),
)
WRONG_ORDER = Reason(
    "wrong-order",
    Verdict.PARTIAL,
    Text(
        "Die Reihenfolge stimmt nicht. Zu verschieben oder zu ergänzen: {moves} von {total}.",
        "The order is not right. To be moved or added: {moves} of {total}.",
    ),
)
LETTER_COUNT = Reason(
    "letter-count",
    Verdict.REVIEW,
    Text(
        "Erwartet sind {expected} Buchstaben, nicht {found}; ein Mensch sieht sich die Antwort an.",
        "{expected} letters are expected, not {found}; a person will look at the answer.",
    ),
)

_OPEN = "?"
_ARROW = re.compile(r"[-=]*>|<|[→⇒⟶↦|]|\b(?:dann|then|vor|before)\b", re.I)
_NUMBER_FIRST = re.compile(r"(?P<place>\d{1,2})[^\w?]*(?P<letter>[a-z?])(?![a-z])", re.A)
_LETTER_FIRST = re.compile(r"(?P<letter>[a-z])[^\w?]*(?P<place>\d{1,2})(?!\d)", re.A)


def _read_letters(typed: Typed, options: Sequence[Text], count: int) -> list[str]:
    """A letter or `_OPEN` for each of `count` places."""
    reader = OptionReader(options)
    if not isinstance(typed, str) and len(typed) == count:
        cells = [normalized_lines(cell) for cell in typed]
        # The whole answer may have been typed into the first box.
        if any(cells[1:]) or reader.one(cells[0]):
            return [_read_cell(cell, reader) for cell in cells]
    text = normalized_lines(typed)
    letters = _read_numbered(text.lower(), count) or _read_sequence(text, reader)
    if not set(letters) <= {*reader.letters, _OPEN}:
        raise NotRead(UNREADABLE)
    if len(letters) != count:
        raise NotRead(LETTER_COUNT, expected=count, found=len(letters))
    return letters


def _read_cell(cell: str, reader: OptionReader) -> str:
    if cell in ("", "-", _OPEN):
        return _OPEN
    letter, *others = reader.many(cell)
    if others:
        raise NotRead(SEVERAL_ANSWERS)
    return letter


def _read_numbered(text: str, count: int) -> list[str] | None:
    for pattern in (_NUMBER_FIRST, _LETTER_FIRST):
        pairs = [(int(match["place"]), match["letter"]) for match in pattern.finditer(text)]
        if not pairs or re.search(r"\w", pattern.sub("", text)):
            continue
        places = dict(pairs)
        if len(places) < len(set(pairs)):
            raise NotRead(SEVERAL_ANSWERS)
        if not all(1 <= place <= count for place in places):
            raise NotRead(UNREADABLE)
        return [places.get(place, _OPEN) for place in range(1, count + 1)]
    return None


def _read_sequence(text: str, reader: OptionReader) -> list[str]:
    letters: list[str] = []
    for piece in re.split(r"[,;\n]", _ARROW.sub(",", text)):
        if letter := reader.one(piece):
            letters.append(letter)
        elif piece.strip() == "-":
            letters.append(_OPEN)
        else:
            letters += re.sub(r"[-\s()\[\]{}./]|\b(?:und|and)\b", "", piece.lower())
    return letters


def _reading(letters: list[str], shown: str, far_fetched: bool = False) -> Reading:
    return Reading(None if _OPEN in letters else letters, shown, letters, far_fetched)


@dataclass(frozen=True)
class Matching(Discrete):
    """The key is an option's letter for each prompt. An option may serve several, or none."""

    prompts: tuple[Text, ...]
    options: tuple[Text, ...]

    def __post_init__(self) -> None:
        check_options(self.options)
        require(self.prompts, "a matching needs a prompt")

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        letters = _read_letters(typed, self.options, len(self.prompts))
        shown = ", ".join(f"{place} {letter}" for place, letter in enumerate(letters, 1))
        return [_reading(letters, shown)]

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        pairs = enumerate(zip(reading.meaning, key, strict=True), 1)
        wrong = [str(place) for place, (letter, right) in pairs if letter != right]
        if not wrong:
            return CORRECT(lang)
        right, total = len(key) - len(wrong), len(key)
        return with_credit(
            WRONG_PAIRS, right / total, lang, right=right, total=total, places=", ".join(wrong)
        )

    def form(self, key: Any) -> Form:
        hint = Text(
            "Tragen Sie jeweils den passenden Buchstaben ein.",
            "Enter the matching letter for each.",
        )
        return Pairs(self.prompts, self.options, hint)

    def spell(self, value: Any, lang: Lang) -> Typed:
        return list(value)

    def show(self, value: Any, lang: Lang) -> Markup:
        return "; ".join(
            f"{prompt[lang]} → {labelled(letter, self.options, lang)}"
            for prompt, letter in zip(self.prompts, value, strict=True)
        )

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        first, *rest = target.key
        changed = [[letter, *rest] for letter in LETTERS[: len(self.options)] if letter != first]
        return self._spell_others(changed, target, lang)

    def is_possible(self, value: Any) -> bool:
        return len(value) == len(self.prompts) and set(value) <= set(LETTERS[: len(self.options)])


@dataclass(frozen=True)
class Ordering(Discrete):
    """The key is the letters in the right order.

    Each item that has to be moved costs twice its share, so that a guess earns about a fifth.
    """

    options: tuple[Text, ...]

    def __post_init__(self) -> None:
        check_options(self.options)

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        letters = _read_letters(typed, self.options, len(self.options))
        readings = [_reading(letters, " → ".join(letters))]
        # "c > a > b" may rank by size, where the task counts upwards.
        if re.search(r"(?<![-=])>|<", joined(typed)):
            readings.append(_reading(letters[::-1], " → ".join(letters[::-1]), far_fetched=True))
        return readings

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        ranks = [key.index(letter) for letter in reading.meaning if letter in key]
        moves = len(key) - _longest_ascent(ranks)
        if not moves:
            return CORRECT(lang)
        return with_credit(WRONG_ORDER, 1 - 2 * moves / len(key), lang, moves=moves, total=len(key))

    def form(self, key: Any) -> Form:
        places = tuple(Text(f"{n}.", f"{n}.") for n in range(1, len(self.options) + 1))
        hint = Text(
            "Tragen Sie die Buchstaben in der richtigen Reihenfolge ein.",
            "Enter the letters in the right order.",
        )
        return Pairs(places, self.options, hint)

    def spell(self, value: Any, lang: Lang) -> Typed:
        return list(value)

    def show(self, value: Any, lang: Lang) -> Markup:
        return " → ".join(labelled(letter, self.options, lang) for letter in value)

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        first, second, *rest = target.key
        return self._spell_others([[second, first, *rest], list(target.key)[::-1]], target, lang)

    def is_possible(self, value: Any) -> bool:
        return sorted(value) == list(LETTERS[: len(self.options)])


def _longest_ascent(ranks: list[int]) -> int:
    """The length of the longest strictly rising subsequence: the items that can stay."""
    lowest_ends: list[int] = []
    for rank in ranks:
        place = bisect_left(lowest_ends, rank)
        lowest_ends[place : place + 1] = [rank]
    return len(lowest_ends)
