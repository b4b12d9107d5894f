"""Bit patterns that are judged by what they do, such as test vectors."""

import random
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, product
from typing import Any, ClassVar

from tvex.document.model import Markup
from tvex.kinds.base import Target, Typed
from tvex.kinds.discrete import THEN_A_PERSON, Discrete, NotRead, Reading, normalized_lines, require
from tvex.kinds.forms import Form, Line
from tvex.kinds.verdicts import (
    CORRECT,
    OVER_LIMIT,
    SEVERAL_ANSWERS,
    UNREADABLE,
    Judgement,
    Reason,
    Verdict,
    for_review,
)
from tvex.reading.limits import MAX_LENGTH
from tvex.text import Lang, Text, as_text

# Up to here every filling is tried. Beyond it a sample can still refute an answer.
MAX_FREE_BITS = 13
_SAMPLED_FILLINGS = 512

FAILING_PATTERN = Reason("failing-pattern", Verdict.WRONG, Text("{why}", "{why}"))
FAILING_FILLING = Reason(
    "failing-filling",
    Verdict.WRONG,
    Text(
        "Freie Bits müssen jeden Wert annehmen dürfen, doch {filling} scheitert: {why}",
        "Free bits must be allowed to take any value, but {filling} fails: {why}",
    ),
    cause=Text("ein nötiges Bit frei gelassen", "left a needed bit free"),
)
PATTERN_LENGTH = for_review(
    "pattern-length",
    "Erwartet: {count} × {width} Bit; gelesen: {found}",
    "Expected: {count} × {width} bits; read: {found}",
    THEN_A_PERSON,
)

_BITS = "[-01*x]"
_THEN = re.compile(
    r"[-=]?>|[→⇒⟶]|\b(?:und dann|and then|dann|danach|then|gefolgt von|followed by)\b"
)
_OPENING = re.compile(r"^(?:z\. ?b\.|e\. ?g\.|init\w*:?)")
_LABEL = re.compile(
    r"(?:\b(?:(?:test)?(?:muster|vektor)|(?:test )?(?:pattern|vector)|pair|paar|test|[mptvx])"
    r" ?(?P<named>\d?) ?[:=]|(?<![^\s;,])\(?(?P<counted>[12])[.):](?= ))"
)


@dataclass(frozen=True)
class Patterns(Discrete):
    """Asks for `count` patterns of `width` bits, in which `*`, `-` or `x` is a free bit.

    `check` gets one filling of all the patterns, and returns None or why it fails. `variables`
    name the bits from left to right. The key is any right answer: a string, or a list of them.
    """

    max_length: ClassVar[int] = MAX_LENGTH
    allows_remarks: ClassVar[bool] = True

    width: int
    count: int
    check: Callable[[tuple[str, ...]], Text | str | None]
    hint: Text | str | None = None
    variables: Sequence[str] = ()

    def __post_init__(self) -> None:
        require(self.width > 0 and self.count > 0, "patterns need a width and a count above 0")
        require(len(self.variables) in (0, self.width), "patterns need one variable for each bit")

    def read(self, typed: Typed, lang: Lang) -> list[Reading]:
        text = _THEN.sub(";", _plain(normalized_lines(typed))).rstrip(".")
        if re.search(r"\b(?:oder|or|bzw)\b", text):
            raise NotRead(SEVERAL_ANSWERS)
        text = re.sub(r"\b(?:und|and)\b", ",", re.sub(_OPENING, "", text))
        patterns = self._read_assignments(text) or self._read_bits(text)
        if len(patterns) > self.count:
            raise NotRead(SEVERAL_ANSWERS)
        if len(patterns) < self.count:
            raise self._wrong_length(patterns)
        patterns = _listed(patterns)
        return [Reading(self._shaped(patterns), "; ".join(patterns), patterns)]

    def _wrong_length(self, pieces: list[str]) -> NotRead:
        if all(len(piece) == 1 for piece in pieces):
            pieces = ["".join(pieces)]
        found = ", ".join(f"{piece} ({len(piece)})" for piece in pieces if piece) or "–"
        return NotRead(PATTERN_LENGTH, count=self.count, width=self.width, found=found)

    def is_content(self, word: str) -> bool:
        return word in self.variables or re.fullmatch(f"{_BITS}+", word.lower()) is not None

    def _read_bits(self, text: str) -> list[str]:
        labels = [match["named"] or match["counted"] or "" for match in _LABEL.finditer(text)]
        text = re.sub(r"\b0b(?=[01])|(?<=[01])b\b", "", _LABEL.sub(";", text))
        if labels != sorted(labels) or re.search(r"[^-01*x\s,;.|/()\[\]{}\"'`]", text):
            raise NotRead(UNREADABLE)
        pieces = re.findall(f"{_BITS}+", text)
        whole = [piece for piece in pieces if piece != "-"]
        if self.width > 1 and {len(piece) for piece in whole} == {self.width}:
            return whole  # any lone dash stands between two patterns
        bits = "".join(pieces)
        ends = range(self.width, len(bits) + self.width, self.width)
        if not set(ends) <= set(accumulate(map(len, pieces))):
            raise self._wrong_length(pieces)
        return [bits[end - self.width : end] for end in ends]

    def _read_assignments(self, text: str) -> list[str] | None:
        """Patterns from "x1 = 1, x2 = 0" or "(x2, x1) = 01". A variable left out is free."""
        names = [_plain(variable) for variable in self.variables]
        if not names:
            return None
        name = "(?:" + "|".join(map(re.escape, sorted(names, key=len, reverse=True))) + r")(?!\d)"
        text = re.sub(r"[()\[\]{} ]+", " ", text)
        left = rf"((?:{name}[ ,=]*+){{1,{self.width}}})(?::=?|(?<==)|(?<== ))"
        assignment = re.compile(rf"{left} *+((?:(?!{name}){_BITS}[ ,]*+)++)")
        chunks = [chunk for chunk in re.split(r"[;\n|]", text) if chunk.strip()]
        if re.search(r"[^\s,;|]", assignment.sub("", text)):
            return None
        divided = len(chunks) == self.count
        patterns: list[dict[str, str]] = []
        for chunk in chunks if divided else [text]:
            patterns.append({})
            for variables, values in assignment.findall(chunk):
                named, bits = re.findall(name, variables), re.findall(_BITS, values)
                if len(bits) not in (1, len(named)):
                    return None
                for variable, bit in zip(named, bits * len(named), strict=False):
                    if variable in patterns[-1]:
                        patterns.append({})
                    patterns[-1][variable] = bit
        # Without a mark between them, only complete patterns show where the next one starts.
        if not divided and self.count > 1 and any(len(bits) < self.width for bits in patterns):
            raise NotRead(UNREADABLE)
        return ["".join(bits.get(variable, "*") for variable in names) for bits in patterns]

    def compare(self, reading: Reading, key: Any, lang: Lang) -> Judgement:
        patterns = reading.meaning
        free = "".join(patterns).count("*")
        for filling in _fillings(patterns) if free <= MAX_FREE_BITS else _sample(patterns):
            if (why := self.check(filling)) is not None:
                reason = FAILING_FILLING if free else FAILING_PATTERN
                return reason(lang, filling="; ".join(filling), why=as_text(why)[lang])
        if free > MAX_FREE_BITS:
            raise NotRead(OVER_LIMIT)
        return CORRECT(lang)

    def stands_for(self, reading: Reading, value: Any) -> bool:
        """Returns whether the reading is a named mistake, whose free bits match any typed bit."""
        named, typed = "".join(_listed(value)), "".join(reading.meaning)
        return all(bit in ("*", own) for bit, own in zip(named, typed, strict=True))

    def form(self, key: Any) -> Form:
        if self.hint:
            return Line(hint=as_text(self.hint))
        order = f" (`{' '.join(self.variables)}`)" if self.variables else ""
        de, en = f"{self.width} Bit{order}", f"{self.width} bits{order}"
        if self.count > 1:
            de = f"{self.count} Muster zu je {de}, durch Semikolon getrennt"
            en = f"{self.count} patterns of {en}, separated by a semicolon"
        return Line(hint=Text(f"{de}; `*` ist ein freies Bit.", f"{en}; `*` is a free bit."))

    def spell(self, value: Any, lang: Lang) -> str:
        return "; ".join(_listed(value))

    def show(self, value: Any, lang: Lang) -> Markup:
        return "; ".join(f"`{pattern}`" for pattern in _listed(value))

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        """Returns the key with one bit flipped, for each bit where that makes the check fail."""
        key = self.spell(target.key, lang)
        flipped = (
            key[:place] + "10"[int(bit)] + key[place + 1 :]
            for place, bit in enumerate(key)
            if bit in "01"
        )
        return [
            typed for typed in flipped if self.check(tuple(typed.replace("*", "0").split("; ")))
        ]

    def is_possible(self, value: Any) -> bool:
        patterns = _listed(value)
        return len(patterns) == self.count and all(
            re.fullmatch(f"[01*]{{{self.width}}}", pattern) for pattern in patterns
        )

    def _shaped(self, patterns: list[str]) -> str | list[str]:
        return patterns[0] if self.count == 1 else patterns


def _plain(text: str) -> str:
    return re.sub(r"[_$]", "", re.sub(r"_[{(](\d+)[})]", r"\1", text)).lower()


def _listed(value: str | Sequence[str]) -> list[str]:
    return [re.sub("[-xX]", "*", bits) for bits in ([value] if isinstance(value, str) else value)]


def _fillings(patterns: list[str]) -> Iterable[tuple[str, ...]]:
    choices = [["01" if bit == "*" else bit for bit in pattern] for pattern in patterns]
    return product(*(map("".join, product(*bits)) for bits in choices))


def _sample(patterns: list[str]) -> Iterable[tuple[str, ...]]:
    chance = random.Random(0)
    for _ in range(_SAMPLED_FILLINGS):
        yield tuple(
            "".join(str(chance.getrandbits(1)) if bit == "*" else bit for bit in pattern)
            for pattern in patterns
        )
