"""An option for each prompt, or all the options in the right order."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from tvex.document.markup import plain_text
from tvex.document.model import Markup
from tvex.kinds.base import Target, Typed
from tvex.kinds.choice import OptionReader, cause_about, check_options, labelled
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
from tvex.kinds.verdicts import (
    CORRECT,
    SEVERAL_ANSWERS,
    UNREADABLE,
    Judgement,
    Reason,
    Verdict,
    for_review,
)
from tvex.quoting import quoted
from tvex.text import LANGUAGES, Lang, Text, as_texts

WRONG_PAIRS = Reason(
    "wrong-pairs",
    Verdict.PARTIAL,
    Text(
        "Richtig zugeordnet: {right} von {total}. {faults}",
        "Matched correctly: {right} of {total}. {faults}",
    ),
)
WRONG_ORDER = Reason(
    "wrong-order",
    Verdict.PARTIAL,
    Text("Die Reihenfolge stimmt nicht. {faults}", "The order is not right. {faults}"),
)
LETTER_COUNT = for_review(
    "letter-count",
    "Erwartet sind {expected} Buchstaben, nicht {found}",
    "{expected} letters are expected, not {found}",
    Text("; ein Mensch sieht sich die Antwort an.", "; a person will look at the answer."),
)
_NUMBER = Text("Nr. {}", "no. {}")
_MISMATCHED = Text("falsch zugeordnet: {}", "mismatched: {}")
_MISPLACED = Text("an falscher Stelle: {}", "out of place: {}")
_MISMATCH = Text("Zu {prompt} passt {option} nicht.", "{option} does not go with {prompt}.")
_LEFT_OPEN = Text("Nicht zugeordnet: {}.", "Left open: {}.")
_TO_MOVE = Text("Zu verschieben: {}.", "To be moved: {}.")
_MISSING = Text("Nicht genannt: {}.", "Not named: {}.")
_REPEATED = Text("Mehrfach genannt: {}.", "Named more than once: {}.")

_MOST_QUOTED = 45  # characters of a prompt, an option or a box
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
            return _read_boxes(cells, reader)
    text = normalized_lines(typed)
    letters = _read_numbered(text.lower(), count) or _read_sequence(text, reader)
    known = {*reader.letters, _OPEN}
    if strange := {n: letter for n, letter in enumerate(letters, 1) if letter not in known}:
        # Among the letters of a sentence, a place would mean nothing.
        is_list = len(letters) == count and len(strange) < count
        raise _at(strange, NotRead(UNREADABLE)) if is_list else NotRead(UNREADABLE)
    if len(letters) != count:
        raise NotRead(LETTER_COUNT, expected=count, found=len(letters))
    return letters


def _read_boxes(cells: Sequence[str], reader: OptionReader) -> list[str]:
    letters, problems = [], {}
    for place, cell in enumerate(cells, 1):
        try:
            letters.append(_read_cell(cell, reader))
        except NotRead as problem:
            problems[place] = problem
    if problems:
        first = problems[min(problems)]
        alike = (n for n, other in problems.items() if vars(other) == vars(first))
        raise _at({place: cells[place - 1] for place in alike}, first)
    return letters


def _at(boxes: dict[int, str], problem: NotRead) -> NotRead:
    """Returns the problem with the numbers and the contents of `boxes` before its message."""

    def named(lang: Lang) -> str:
        names = ", ".join(_numbered(place, text, lang) for place, text in boxes.items())
        return names[0].upper() + names[1:]

    message = Text(*("{boxes}: " + problem.reason.message[lang] for lang in LANGUAGES))
    reason = replace(problem.reason, message=message)
    return NotRead(reason, **problem.details, boxes=Text(*map(named, LANGUAGES)))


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
        if twice := {n: f"{other}, {places[n]}" for n, other in pairs if other != places[n]}:
            raise _at(twice, NotRead(SEVERAL_ANSWERS))
        if beyond := {n: letter for n, letter in places.items() if not 1 <= n <= count}:
            raise _at(beyond, NotRead(UNREADABLE))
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


def _numbered(place: int, text: str, lang: Lang) -> str:
    return f"{_NUMBER[lang].format(place)} {quoted(text, lang, _MOST_QUOTED)}"


def _option(letter: str, options: Sequence[Text], lang: Lang) -> str:
    text = plain_text(options[LETTERS.index(letter)][lang])
    return f"({letter}) {quoted(text, lang, _MOST_QUOTED)}"


def _listing(sentence: Text, names: Iterable[str], lang: Lang) -> str:
    listed = ", ".join(names)
    return listed and sentence[lang].format(listed)


@dataclass(frozen=True)
class Matching(Discrete):
    """Asks which option belongs to each prompt.

    The key is an option's letter for each prompt. An option may serve several, or none.
    """

    prompts: tuple[Text, ...]
    options: tuple[Text, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "options", as_texts(self.options))
        check_options(self.options)
        object.__setattr__(self, "prompts", as_texts(self.prompts))
        require(self.prompts, "a matching needs a prompt")

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        if isinstance(typed, str):  # A prompt may be called by its text: "Folge 1: c".
            for place, prompt in enumerate(self.prompts, 1):
                label = rf"(^|[,;\n]) *{re.escape(plain_text(prompt[lang]))} *:"
                typed = re.sub(label, rf"\g<1> {place}:", typed, flags=re.IGNORECASE)
        letters = _read_letters(typed, self.options, len(self.prompts))
        shown = ", ".join(f"{place} {letter}" for place, letter in enumerate(letters, 1))
        return [_reading(letters, shown)]

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        pairs = enumerate(zip(reading.meaning, key, strict=True), 1)
        wrong = {place: letter for place, (letter, right) in pairs if letter != right}
        if not wrong:
            return CORRECT(lang)
        mismatches, left_open = [], []
        for place, letter in wrong.items():
            prompt = _numbered(place, plain_text(self.prompts[place - 1][lang]), lang)
            if letter == _OPEN:
                left_open.append(prompt)
            else:
                option = _option(letter, self.options, lang)
                mismatches.append(_MISMATCH[lang].format(prompt=prompt, option=option))
        faults = " ".join([*mismatches, _listing(_LEFT_OPEN, left_open, lang)]).strip()
        right, total = len(key) - len(wrong), len(key)
        found = with_credit(
            WRONG_PAIRS, right / total, lang, right=right, total=total, faults=faults
        )
        causes = (cause_about(_MISMATCHED, self.prompts[place - 1]) for place in wrong)
        return replace(found, causes=tuple(causes))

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
    """Asks for the order of the options. The key is their letters in the right order.

    Each item that has to be moved costs twice its share, so that a guess earns about a fifth.
    """

    options: tuple[Text, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "options", as_texts(self.options))
        check_options(self.options)

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        letters = _read_letters(typed, self.options, len(self.options))
        readings = [_reading(letters, " → ".join(letters))]
        # "c > a > b" may rank by size, where the task counts upwards.
        if re.search(r"(?<![-=])>|<", joined(typed)):
            readings.append(_reading(letters[::-1], " → ".join(letters[::-1]), far_fetched=True))
        return readings

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        letters = reading.meaning
        if letters == list(key):
            return CORRECT(lang)
        staying = _in_order(letters, key)
        moving = [letter for letter in sorted(key) if letter not in staying]
        faulty = {
            _TO_MOVE: [letter for letter in moving if letter in letters],
            _MISSING: [letter for letter in moving if letter not in letters],
            _REPEATED: [letter for letter in sorted(key) if letters.count(letter) > 1],
        }
        sentences = (
            _listing(sentence, (_option(letter, self.options, lang) for letter in found), lang)
            for sentence, found in faulty.items()
        )
        faults = " ".join(filter(None, sentences))
        found = with_credit(WRONG_ORDER, 1 - 2 * len(moving) / len(key), lang, faults=faults)
        causes = (cause_about(_MISPLACED, self.options[LETTERS.index(each)]) for each in moving)
        return replace(found, causes=tuple(causes))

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


def _in_order(letters: Sequence[str], key: Sequence[str]) -> list[str]:
    """Returns the most items that can stay, since they follow each other as in the key.

    Among equally many, those win that are in their right boxes.
    """

    def merit(run: list[str]) -> tuple[int, int]:
        return len(run), sum(letters[key.index(letter)] == letter for letter in run)

    runs: list[list[str]] = []
    for letter in filter(key.__contains__, letters):
        before = (run for run in runs if key.index(run[-1]) < key.index(letter))
        runs.append([*max(before, key=merit, default=[]), letter])
    return max(runs, key=merit, default=[])
