"""A word of bits whose length matters, such as a row of parity bits."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tvex.kinds.base import Asked, Target, Typed
from tvex.kinds.forms import Form, Line
from tvex.kinds.verdicts import CORRECT, Judgement, Reason, Verdict, for_review
from tvex.kinds.written import AMBIGUOUS, Written, understood
from tvex.reading import chains
from tvex.reading.bit_words import Word, in_base, in_fours, marked
from tvex.reading.errors import SeveralAnswersError, UnreadableError
from tvex.text import Lang, Text

WRONG_BITS = Reason(
    "wrong-bits",
    Verdict.WRONG,
    Text(
        "Falsche Bits: {count}, von links gezählt an Stelle {places}.",
        "Wrong bits: {count}, at position {places} from the left.",
    ),
)
BITS_REVERSED = Reason(
    "bits-reversed",
    Verdict.WRONG,
    Text("Die Bits stehen in umgekehrter Reihenfolge.", "The bits are in reverse order."),
)
BITS_INVERTED = Reason(
    "bits-inverted", Verdict.WRONG, Text("Jedes Bit ist invertiert.", "Every bit is inverted.")
)
BIT_COUNT = Reason(
    "bit-count",
    Verdict.WRONG,
    Text("Gefragt sind {asked} Bits, nicht {count}.", "The word has {asked} bits, not {count}."),
    cause=Text("falsche Anzahl von Bits", "wrong number of bits"),
)
LEADING_ZEROS = for_review(
    "leading-zeros",
    "Die Zahl der führenden Nullen stimmt nicht",
    "The number of leading zeros is not right",
)
_FLIP = str.maketrans("01", "10")
_SEPARATORS = re.compile(r"[\s,;|()\[\]{}]+|(?<=\b[01])[-/](?=[01]\b)|(?<=[)\]])\^T$")
_MOST_PLACES = 8


@dataclass(frozen=True)
class Bits(Written):
    """Asks for a word of bits. The key is a string of 0 and 1, and its length counts."""

    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        key: str = target.key
        word, bits, last = _read(text, len(key), lambda bits: self.accepts(bits, target))
        read_as = in_fours(bits)
        if self.accepts(bits, target):
            return CORRECT(lang, read_as=read_as, value=bits)
        if len(bits) != len(key):
            if word.value == int(key, 2):
                return LEADING_ZEROS(lang, read_as=read_as)
            if key in re.split(r"[,;|]", last.replace(" ", "")):
                raise SeveralAnswersError
            if int(word.digits, 16) == int(key, 2):
                return AMBIGUOUS(lang, read_as=read_as, other=f"0x{word.digits}")
            return BIT_COUNT(lang, read_as=read_as, asked=len(key), count=len(bits))
        for mistake in target.mistakes:
            if mistake.value == bits:
                return mistake.judgement(lang, read_as=read_as, value=bits)
        slips = {key[::-1]: BITS_REVERSED, key.translate(_FLIP): BITS_INVERTED}
        wrong = [str(place + 1) for place, bit in enumerate(bits) if bit != key[place]]
        places = ", ".join(wrong[:_MOST_PLACES]) + (", …" if wrong[_MOST_PLACES:] else "")
        reason = slips.get(bits, WRONG_BITS)
        return reason(lang, read_as=read_as, value=bits, count=len(wrong), places=places)

    def read_back_text(self, text: str, asked: Asked, lang: Lang) -> Judgement:
        _, bits, _ = _read(text, asked.length, is_right=lambda bits: False)
        return understood(in_fours(bits), bits)

    def stated_length(self, key: Any) -> int:
        return len(key)

    def is_content(self, word: str) -> bool:
        return in_base(word, 16) is not None

    def accepts(self, value: Any, target: Target) -> bool:
        return value in (target.key, *target.ways)

    def spell(self, value: Any, lang: Lang) -> str:
        return in_fours(value)

    def form(self, key: Any) -> Form:
        return Line("full" if len(key) > 16 else "medium")

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        key: str = target.key
        near = (key[:-1] + key[-1].translate(_FLIP), key.translate(_FLIP))
        return [self.spell(bits, lang) for bits in near if not self.accepts(bits, target)]

    def is_possible(self, value: Any) -> bool:
        return isinstance(value, str) and re.fullmatch("[01]+", value) is not None


def _read(text: str, length: int, is_right: Callable[[str], bool]) -> tuple[Word, str, str]:
    """Returns the word, its bits, and its text. Unmarked hexadecimal counts only if it is right."""
    if re.search(r"(?:^|= ?)~", text):
        raise UnreadableError  # it inverts bits, and is no "about"
    *earlier, last = chains.links(text)
    joined = _SEPARATORS.sub(" ", last).strip()
    word = marked(last) or in_base(joined, 2)
    if word is None:
        word = in_base(joined, 16)
        if word is None or not is_right(_fitted(word.bits, length)):
            raise UnreadableError
    for link in earlier:
        other = marked(link) or in_base(link, 2)
        if other is None:
            chains.refuse_second_answer(link)
        elif other.value != word.value:
            raise SeveralAnswersError
    return word, word.bits if word.base == 2 else _fitted(word.bits, length), last


def _fitted(bits: str, length: int) -> str:
    """Other bases cannot tell how many leading zeros there are."""
    return bits.lstrip("0").rjust(length, "0")
