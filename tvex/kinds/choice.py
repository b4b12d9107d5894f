"""One option, yes or no, or all the options that apply."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tvex.document.model import Markup
from tvex.kinds.base import Target, Typed
from tvex.kinds.discrete import Discrete, NotRead, Reading, normalized_lines, require, with_credit
from tvex.kinds.forms import LETTERS, Boxes, Form
from tvex.kinds.verdicts import CORRECT, SEVERAL_ANSWERS, UNREADABLE, Judgement, Reason, Verdict
from tvex.reading.normalize import normalize
from tvex.text import LANGUAGES, Lang, Text

WRONG_OPTION = Reason(
    "wrong-option",
    Verdict.WRONG,
    Text("Diese Möglichkeit trifft nicht zu.", "This option does not apply."),
)
WRONG_SELECTION = Reason(
    "wrong-selection",
    Verdict.PARTIAL,
    Text(
        "Zu Unrecht angekreuzt: {surplus}. Nicht angekreuzt, aber zutreffend: {missing}.",
        "Ticked, but does not apply: {surplus}. Not ticked, but applies: {missing}.",
    ),
)
NOTHING = Text("nichts", "nothing")

_LEAD = re.compile(r"^(?:antwort(?:en)?|answers?|option(?:en|s)?|nur|only)\b[:\s]+", re.I)
_LETTER = re.compile(r"[/(\[]?([a-z])[)\]]?[.:]?(?:\s+(.+))?", re.I | re.A | re.S)
_AND = r"[,;&+\n]|\b(?:und|and|sowie)\b"
_OR = re.compile(r"\b(?:oder|or|bzw)\b\.?", re.I)
_YES = {"ja", "j", "yes", "y", "true", "t", "wahr", "w", "1", "richtig", "stimmt", "✓", "✔"}
_NO = {"nein", "n", "no", "false", "falsch", "f", "0"}
_EXPLAINED = re.compile(
    r"(ja|yes|nein|no)(?: ?[,.:;(-]+ ?| (?=da |weil |because |since ))(.+)", re.S
)
_REASON = re.compile(r"(?:da|weil|denn|because|since|as) ")
_DENIAL = re.compile(r"\b(?:nicht|nie\w*|kein\w*|not?|never|cannot|un[a-z]{4,})\b|n't")
_RESERVATION = re.compile(
    r"\?|\b(?:ja|yes|nein|aber|but|oder|or|bzw|außer|except|unless|vielleicht|maybe|nur|only|wenn"
    r"|falls|if|meist\w*|most\w*|fast|almost|manchmal|sometimes|teil(?:s|weise)|partly|doch|jedoch)\b"
)


def check_options(options: Sequence[Text]) -> None:
    require(2 <= len(options) <= len(LETTERS), f"2 to 26 options are needed, not {len(options)}")


def labelled(letter: str, options: Sequence[Text], lang: Lang) -> Markup:
    return f"({letter}) {options[LETTERS.index(letter)][lang]}"


def _bare(text: str) -> str:
    return re.sub(r"[\s$*`\"']", "", text).casefold().rstrip(".!")


class OptionReader:
    """Finds options by their letters or their texts, in either language."""

    def __init__(self, options: Sequence[Text]) -> None:
        self.letters = LETTERS[: len(options)]
        self._by_text: dict[str, set[str]] = {}
        for letter, option in zip(self.letters, options, strict=True):
            for lang in LANGUAGES:
                if text := _bare(normalize(option[lang])):
                    self._by_text.setdefault(text, set()).add(letter)

    def one(self, text: str) -> str | None:
        text = text.strip()
        # Forms yield small letters, so these win over an option whose text is a letter.
        if len(bare := text.removeprefix("/")) == 1 and bare in self.letters:
            return bare
        found = set(self._by_text.get(_bare(text), ()))
        if match := _LETTER.fullmatch(_LEAD.sub("", text)):
            letter, rest = match[1].lower(), match[2]
            if letter in self.letters and (
                not rest or letter in self._by_text.get(_bare(rest), ())
            ):
                found.add(letter)
        return found.pop() if len(found) == 1 else None

    def many(self, text: str) -> list[str]:
        """The options in the order typed. Raises `NotRead`."""
        if letter := self.one(text):
            return [letter]
        letters: list[str] = []
        for piece in re.split(_AND, _LEAD.sub("", text).strip("{}[]"), flags=re.I):
            if letter := self.one(piece):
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
class Choice(Discrete):
    """One of the options. The key is its letter or, with `values`, its value."""

    options: tuple[Text, ...]
    values: tuple[Any, ...] | None = None

    def __post_init__(self) -> None:
        check_options(self.options)
        require(
            self.values is None or len(self.values) == len(self.options),
            "a choice needs one value for each option",
        )

    @property
    def _values(self) -> tuple[Any, ...]:
        return self.values or tuple(LETTERS[: len(self.options)])

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        letter, *others = set(OptionReader(self.options).many(normalized_lines(typed)))
        if others:
            raise NotRead(SEVERAL_ANSWERS)
        return [Reading(self._values[LETTERS.index(letter)], letter)]

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        return CORRECT(lang) if reading.value == key else WRONG_OPTION(lang)

    def form(self, key: Any) -> Form:
        return Boxes(self.options)

    def spell(self, value: Any, lang: Lang) -> str:
        require(self.is_possible(value), f"{value!r} is none of the choice's {self._values}")
        return LETTERS[self._values.index(value)]

    def show(self, value: Any, lang: Lang) -> Markup:
        return labelled(self.spell(value, lang), self.options, lang)

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        return self._spell_others(self._values, target, lang)

    def is_possible(self, value: Any) -> bool:
        return value in self._values


def _only_explains(is_yes: bool, rest: str) -> bool:
    """True for "ja, weil …" and "nein, nicht immer"; False for "ja, aber nicht immer"."""
    if _RESERVATION.search(rest):
        return False
    return bool(_REASON.match(rest)) or is_yes != bool(_DENIAL.search(rest))


@dataclass(frozen=True)
class YesNo(Choice):
    """The key is a bool."""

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

    def show(self, value: Any, lang: Lang) -> Markup:
        return self.options[0 if value else 1][lang]


@dataclass(frozen=True)
class Selection(Discrete):
    """All the options that apply. The key is the sorted list of their letters."""

    options: tuple[Text, ...]

    def __post_init__(self) -> None:
        check_options(self.options)

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        text, reader = normalized_lines(typed), OptionReader(self.options)
        word = "" if reader.one(text) else _bare(text)
        if word in ("alle", "all"):
            letters = list(reader.letters)
        elif word in ("keine", "keins", "none"):
            letters = []
        else:
            letters = sorted(set(reader.many(text)))
        return [Reading(letters, ", ".join(letters) or "∅")]

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        ticked, right = set(reading.value), set(key)
        if ticked == right:
            return CORRECT(lang)
        gained = len(ticked & right) / max(1, len(right))
        lost = len(ticked - right) / max(1, len(self.options) - len(right))
        surplus, missing = (
            ", ".join(sorted(letters)) or NOTHING[lang]
            for letters in (ticked - right, right - ticked)
        )
        return with_credit(WRONG_SELECTION, gained - lost, lang, surplus=surplus, missing=missing)

    def form(self, key: Any) -> Form:
        hint = Text("Kreuzen Sie alles an, was zutrifft.", "Tick all that apply.")
        return Boxes(self.options, multiple=True, hint=hint)

    def spell(self, value: Any, lang: Lang) -> str:
        return ", ".join(sorted(value))

    def show(self, value: Any, lang: Lang) -> Markup:
        return "; ".join(labelled(letter, self.options, lang) for letter in sorted(value))

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        toggled = (sorted(set(target.key) ^ {letter}) for letter in LETTERS[: len(self.options)])
        return self._spell_others(filter(None, toggled), target, lang)

    def is_possible(self, value: Any) -> bool:
        return bool(value) and set(value) <= set(LETTERS[: len(self.options)])
