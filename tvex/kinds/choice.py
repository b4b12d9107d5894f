"""One option, yes or no, or all the options that apply."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

from tvex.document.markup import plain_text
from tvex.document.model import Markup
from tvex.kinds.base import Target, Typed
from tvex.kinds.discrete import (
    Discrete,
    NotRead,
    Reading,
    differences,
    normalized_lines,
    require,
    with_credit,
)
from tvex.kinds.forms import LETTERS, Boxes, Form
from tvex.kinds.verdicts import CORRECT, SEVERAL_ANSWERS, UNREADABLE, Judgement, Reason, Verdict
from tvex.numeric.precision import is_number, mp, real
from tvex.quoting import quoted
from tvex.reading.normalize import normalize
from tvex.reading.option_words import OptionWords
from tvex.reading.remarks import RESERVATION, is_idle_word
from tvex.text import LANGUAGES, Lang, Text, as_texts

WRONG_OPTION = Reason(
    "wrong-option",
    Verdict.WRONG,
    Text("Diese Möglichkeit trifft nicht zu.", "This option does not apply."),
)
WRONG_SELECTION = Reason("wrong-selection", Verdict.PARTIAL, Text("{notes}", "{notes}"))
_CHOSEN = Text("für richtig gehalten: {}", "taken to be right: {}")
_OVERLOOKED = Text("nicht als richtig erkannt: {}", "not recognised as right: {}")
_TICKED = Text("Zu Unrecht angekreuzt", "Ticked, but does not apply")
_NOT_TICKED = Text("Nicht angekreuzt, aber zutreffend", "Not ticked, but applies")
_HOW_TICKS_COUNT = Text(
    "Kreuzen Sie alles an, was zutrifft. Es zählt der Anteil der richtigen Antworten, die Sie "
    "ankreuzen, abzüglich des Anteils der falschen; Minuspunkte gibt es nicht.",
    "Tick all that apply. You earn the share of the right options that you tick, less the share "
    "of the wrong ones, and never less than zero.",
)

_NOISE = mp.mpf("1e-14")  # a function's floats count with 15 digits

_LEAD = re.compile(r"^(?:antwort(?:en)?|answers?|option(?:en|s)?|nur|only)\b[:\s]+", re.I)
_ONLY = re.compile(r"^(?:nur|only) (?:die |antwort |answer |option )?(?=.\)?$)|(?<=^.) only$", re.I)
_LETTER = re.compile(r"[/(\[]?([a-z])[)\]]?(?:[.:]|\s?[-=](?=\s))?(?:\s+(.+))?", re.I | re.A | re.S)
_LETTER_LAST = re.compile(r"(.+) \(([a-z])\)")
_ALL_BUT = re.compile(r"(?:alle|all) (?:außer|ausser|bis auf|but|except(?: for)?) (.+)", re.I)
_AND = r"[,;&+\n]|\b(?:und|and|sowie)\b"
_OR = re.compile(r"\b(?:oder|or|bzw)\b\.?", re.I)
_YES = {"ja", "j", "yes", "y", "true", "t", "wahr", "w", "1", "richtig", "stimmt", "✓", "✔"}
_YES |= {"jawohl", "yep", "yeah"}
_NO = {"nein", "n", "no", "false", "falsch", "f", "0", "nope"}
_EXPLAINED = re.compile(
    r"(ja|yes|nein|no)(?: ?[,.:;(-]+ ?| (?=da |weil |because |since ))(.+)", re.S
)
_REASON = re.compile(r"(?:da|weil|denn|because|since|as) ")
_DENIAL = re.compile(r"\b(?:nicht|nie\w*|kein\w*|not?|never|cannot|un[a-z]{4,})\b|n't")
_SECOND_ANSWER = re.compile(r"\b(?:ja|yes|nein|nur|only)\b")


def check_options(options: Sequence[Text]) -> None:
    require(2 <= len(options) <= len(LETTERS), f"2 to 26 options are needed, not {len(options)}")


def cause_about(frame: Text, option: Text) -> Text:
    """Returns a cause that quotes an option, since its letter differs from sheet to sheet."""
    return Text(*(frame[lang].format(quoted(plain_text(option[lang]), lang)) for lang in LANGUAGES))


def labelled(letter: str, options: Sequence[Text], lang: Lang) -> Markup:
    return f"({letter}) {options[LETTERS.index(letter)][lang]}"


def _bare(text: str) -> str:
    return re.sub(r"[\s$*`\"']", "", text).casefold().rstrip(".!")


class OptionReader:
    """Finds options by their letters or their texts, in either language."""

    def __init__(self, options: Sequence[Text]) -> None:
        self.letters = LETTERS[: len(options)]
        self._options = options
        self._by_text: dict[str, set[str]] = {}
        for letter, option in zip(self.letters, options, strict=True):
            for lang in LANGUAGES:
                if text := _bare(normalize(option[lang])):
                    self._by_text.setdefault(text, set()).add(letter)

    @cached_property
    def words(self) -> OptionWords:
        texts = ([normalize(option[lang]) for lang in LANGUAGES] for option in self._options)
        return OptionWords(dict(zip(self.letters, texts, strict=True)))

    def one(self, text: str) -> str | None:
        """Returns the letter of the option that `text` names, or that alone fits its words."""
        if letter := self.named(text):
            return letter
        is_run = set(re.sub(r"\W", "", text).lower()) <= set(self.letters)
        if is_run or (_LETTER.fullmatch(text.strip()) and not text.strip().startswith("a ")):
            return None
        return self.words.only_fit(text.strip().removeprefix("a "))

    def named(self, text: str) -> str | None:
        """Returns the letter of the option that `text` gives by its letter or its whole text."""
        text = _ONLY.sub("", text.strip())
        # Forms yield small letters, so these win over an option whose text is a letter.
        if len(bare := text.removeprefix("/")) == 1 and bare in self.letters:
            return bare
        found = set(self._by_text.get(_bare(text), ()))
        if match := _LETTER.fullmatch(_LEAD.sub("", text)):
            letter, rest = match[1].lower(), match[2]
            is_marked = not match[0].lower().startswith("a ") or match[0][2] in "(-="
            if letter in self.letters and (not rest or self._describes(rest, letter, is_marked)):
                found.add(letter)
        if (match := _LETTER_LAST.fullmatch(text)) and self._describes(match[1], match[2]):
            found.add(match[2])
        return found.pop() if len(found) == 1 else None

    def _describes(self, text: str, letter: str, is_marked: bool = True) -> bool:
        if text[0] + text[-1] == "()":
            text = text[1:-1]
        if _bare(text) in self._by_text:
            return letter in self._by_text[_bare(text)]
        # After "b)", words need only fit that option. After the article "a", they must pick it.
        return self.words.only_fit(text) == letter or (
            is_marked and self.words.describe(text, letter)
        )

    def many(self, text: str) -> list[str]:
        """Returns the letters of the options that `text` names, in order. Raises `NotRead`."""
        if letter := self.one(text):
            return [letter]
        letters: list[str] = []
        pieces = re.split(_AND, _LEAD.sub("", text).strip("{}[]"), flags=re.I)
        # The words of a single piece have just been tried, with the "only" before them.
        find = self.one if len(pieces) > 1 else self.named
        for piece in pieces:
            if letter := find(piece):
                letters.append(letter)
                continue
            run = re.sub(r"[\s()/.]", "", piece).lower()
            if ".." in piece or not set(run) <= set(self.letters) or self._is_word(piece):
                raise NotRead(SEVERAL_ANSWERS if _OR.search(text) else UNREADABLE)
            letters += run
        if not letters:
            raise NotRead(UNREADABLE)
        return letters

    def _is_word(self, piece: str) -> bool:
        """Whether a run of letters is likelier a word or an option's text than a list."""
        repeats = any(len(set(word)) < len(word) for word in re.findall(r"\w+", piece.lower()))
        return repeats or _bare(piece) in self._by_text


@dataclass(frozen=True)
class _Options(Discrete):
    allows_remarks: ClassVar[bool] = True

    options: tuple[Text, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "options", as_texts(self.options))
        check_options(self.options)

    @cached_property
    def _reader(self) -> OptionReader:
        return OptionReader(self.options)

    def is_content(self, word: str) -> bool:
        is_letter = len(word) == 1 and word.lower() in self._reader.letters
        return is_letter or self._reader.words.is_telling(word)


@dataclass(frozen=True)
class Choice(_Options):
    """Asks for one of the options. The key is its letter or, with `values`, its value."""

    values: tuple[Any, ...] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            self.values is None or len(self.values) == len(self.options),
            "a choice needs one value for each option",
        )

    @property
    def _values(self) -> tuple[Any, ...]:
        return self.values or tuple(LETTERS[: len(self.options)])

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        letter, *others = set(self._reader.many(normalized_lines(typed)))
        if others:
            raise NotRead(SEVERAL_ANSWERS)
        return [Reading(self._values[LETTERS.index(letter)], letter)]

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        if _same(reading.value, key):
            return CORRECT(lang)
        chosen = self.options[self._place(reading.value)]
        return replace(WRONG_OPTION(lang), causes=(cause_about(_CHOSEN, chosen),))

    def form(self, key: Any) -> Form:
        return Boxes(self.options)

    def spell(self, value: Any, lang: Lang) -> str:
        require(self.is_possible(value), f"{value!r} is none of the choice's {self._values}")
        return LETTERS[self._place(value)]

    def _place(self, value: Any) -> int:
        return [_same(own, value) for own in self._values].index(True)

    def show(self, value: Any, lang: Lang) -> Markup:
        return labelled(self.spell(value, lang), self.options, lang)

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        return self._spell_others(self._values, target, lang)

    def is_possible(self, value: Any) -> bool:
        return any(_same(own, value) for own in self._values)


def _same(one: Any, other: Any) -> bool:
    """A key that was calculated is the option 0.3, whatever its last binary digits are."""
    if one == other:
        return True
    return is_number(one) and is_number(other) and mp.almosteq(real(one), real(other), _NOISE, 0)


def _only_explains(is_yes: bool, rest: str) -> bool:
    """True for "ja, weil …" and "nein, nicht immer"; False for "ja, aber nicht immer"."""
    if RESERVATION.search(rest) or _SECOND_ANSWER.search(rest):
        return False
    return bool(_REASON.match(rest)) or is_yes != bool(_DENIAL.search(rest))


@dataclass(frozen=True)
class YesNo(Choice):
    """Asks for yes or no. The key is a bool."""

    options: tuple[Text, ...] = (Text("ja", "yes"), Text("nein", "no"))
    values: tuple[Any, ...] | None = (True, False)

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        word = _bare(normalized_lines(typed)).removeprefix("/")
        explained = _EXPLAINED.fullmatch(normalized_lines(typed).lower())
        if explained and _only_explains(explained[1] in _YES, explained[2]):
            word = explained[1]
        spelled = "a" if word in _YES else "b" if word in _NO else typed
        value = super().read(spelled, lang)[0].value
        return [Reading(value, self.show(value, lang))]

    def is_content(self, word: str) -> bool:
        # Before a word of the question, "no" and "falsch" are no answers: "no error".
        word = word.lower()
        return word in (*_YES, *_NO) or not (is_idle_word(word) or word in ("antwort", "answer"))

    def show(self, value: Any, lang: Lang) -> Markup:
        return self.options[0 if value else 1][lang]


@dataclass(frozen=True)
class Selection(_Options):
    """Asks for all the options that apply. The key is the sorted list of their letters."""

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        text, reader = normalized_lines(typed), self._reader
        word = "" if reader.named(text) else _bare(text)
        if word in ("alle", "all"):
            letters = list(reader.letters)
        elif word in ("keine", "keins", "none"):
            letters = []
        elif word and (all_but := _ALL_BUT.fullmatch(text)):
            letters = sorted(set(reader.letters) - set(reader.many(all_but[1])))
        else:
            letters = sorted(set(reader.many(text)))
        return [Reading(letters, ", ".join(letters) or "∅")]

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        ticked, right = set(reading.value), set(key)
        if ticked == right:
            return CORRECT(lang)
        gained = len(ticked & right) / max(1, len(right))
        lost = len(ticked - right) / max(1, len(self.options) - len(right))
        notes = differences(
            (_TICKED, sorted(ticked - right)), (_NOT_TICKED, sorted(right - ticked)), lang=lang
        )
        causes = tuple(
            cause_about(_CHOSEN if letter in ticked else _OVERLOOKED, option)
            for letter, option in zip(LETTERS, self.options, strict=False)
            if letter in ticked ^ right
        )
        found = with_credit(WRONG_SELECTION, gained - lost, lang, notes=notes)
        return replace(found, causes=causes)

    def form(self, key: Any) -> Form:
        return Boxes(self.options, multiple=True, hint=_HOW_TICKS_COUNT)

    def spell(self, value: Any, lang: Lang) -> str:
        return ", ".join(sorted(value))

    def show(self, value: Any, lang: Lang) -> Markup:
        return "; ".join(labelled(letter, self.options, lang) for letter in sorted(value))

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        toggled = (sorted(set(target.key) ^ {letter}) for letter in LETTERS[: len(self.options)])
        return self._spell_others(filter(None, toggled), target, lang)

    def is_possible(self, value: Any) -> bool:
        return bool(value) and set(value) <= set(LETTERS[: len(self.options)])
