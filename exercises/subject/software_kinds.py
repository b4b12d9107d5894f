"""Kinds of answer in the notations of software testing: boundaries, lines, branches and truth values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from tvex.authoring import Lang, NameSet, Satisfying, Text, Whole

_SPAN = re.compile(r"(?<![\d.-])(\d{1,4}) ?(?:[-–−]|\.{2,3}|…|bis|to) ?(\d{1,4})(?![\d-])")
_TRUTH = re.compile(r"(true|wahr|[tw])|falsch|false|f", re.IGNORECASE)
_BETWEEN = re.compile(r"[\s,;|()\[\]]*")


class BoundaryValues(Satisfying):
    """Asks for whole numbers, of which two neighbours may be written as `20-21`."""

    def read(self, typed: str | Sequence[str], lang: Lang) -> list[Any]:
        def both(span: re.Match[str]) -> str:
            return f"{span[1]}, {span[2]}" if int(span[1]) + 1 == int(span[2]) else span[0]

        return super().read(_SPAN.sub(both, _as_text(typed)), lang)


@dataclass(frozen=True)
class GoalSet(NameSet):
    """Asks for a set of lines, branches or the like, with a `hint` that calls them so.

    A span such as `8-10` stands for its ends and the `spanned` numbers between them.
    """

    hint: Text | None = None
    spanned: Sequence[int] = field(default=(), hash=False)

    def read(self, typed: str | Sequence[str], lang: Lang) -> list[Any]:
        def listed(span: re.Match[str]) -> str:
            first, last = int(span[1]), int(span[2])
            between = [number for number in self.spanned if first < number < last]
            return ", ".join(map(str, [first, *between, last])) if first < last else span[0]

        return super().read(_SPAN.sub(listed, _as_text(typed)) if self.spanned else typed, lang)

    def form(self, key: Any) -> Any:
        line: Any = super().form(key)
        return replace(line, hint=self.hint)


def set_hint(what: Text) -> Text:
    return Text(
        f"{what.de} in beliebiger Reihenfolge, durch Kommas getrennt, oder `keine`. Jede falsche Angabe hebt "
        "mindestens eine richtige auf.",
        f"{what.en} in any order, separated by commas, or `none`. Each wrong entry cancels at least one right one.",
    )


@dataclass(frozen=True)
class TruthValues(Whole):
    """Asks for bits that may also be written as `TFFT`, `WFFW` or `True, False, …`, and prints them bare."""

    base: int = 2

    def judge_text(self, text: str, target: Any, lang: Lang) -> Any:
        return super().judge_text(self._as_bits(text), target, lang)

    def read_back_text(self, text: str, asked: Any, lang: Lang) -> Any:
        return super().read_back_text(self._as_bits(text), asked, lang)

    def spell(self, value: Any, lang: Lang) -> str:
        return super().spell(value, lang).removeprefix("0b")

    def _as_bits(self, text: str) -> str:
        name, equals, values = text.rpartition("=")
        bits = "".join("1" if word[1] else "0" for word in _TRUTH.finditer(values))
        is_word = len(bits) == self.width and _BETWEEN.fullmatch(_TRUTH.sub("", values))
        return name + equals + bits if is_word else text


def _as_text(typed: str | Sequence[str]) -> str:
    return typed if isinstance(typed, str) else "\n".join(typed)
