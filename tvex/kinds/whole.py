"""A whole number in any base. It is exact."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, ClassVar

from tvex.document.model import Markup
from tvex.errors import AuthorError
from tvex.kinds.base import Asked, Target, Typed
from tvex.kinds.bits import Bits
from tvex.kinds.diagnoses import SIGN
from tvex.kinds.forms import Form, Line
from tvex.kinds.number import Scalar
from tvex.kinds.verdicts import CORRECT, WRONG, Judgement, Reason, Verdict
from tvex.kinds.written import AMBIGUOUS, understood
from tvex.numeric.precision import Real, is_number, mp, real
from tvex.numeric.printing import rounded
from tvex.reading import chains
from tvex.reading.bit_words import Word, in_base, marked, written
from tvex.reading.errors import ContradictionError, UnreadableError
from tvex.reading.exact import read_exactly
from tvex.reading.limits import MAX_LENGTH, OverLimitError
from tvex.reading.words import without_ordinals
from tvex.text import Lang, Text

__all__ = ["Bits", "Whole"]

NOT_WHOLE = Reason(
    "not-whole",
    Verdict.WRONG,
    Text(
        "Gefragt ist eine ganze Zahl. Überlegen Sie, in welche Richtung zu runden ist.",
        "The question asks for a whole number. Consider which way to round.",
    ),
)
_NONE = re.compile(
    r"-+|/|∅|n/?a|nichts|nothing|none|kein(?:e[rs]?|s)?(?: wert)?|no value|ungültig|invalid"
    r"|(?:nicht |un)(?:korrigierbar|de[ck]odierbar|möglich)|(?:not |un)(?:correctable|decodable)"
    r"|not possible|impossible|can(?:not|'t) be (?:corrected|decoded)|nil|entfällt|geht nicht"
    r"|kein ergebnis|no result|keine (?:korrektur|de[ck]odierung)(?: möglich)?",
    re.IGNORECASE,
)
_LISTED_BITS = re.compile(r"[(\[]?[01](?:[,;] ?[01]){2,}[)\]]?")
_NO_VALUE = Text("keiner", "none")
_HINTS = {
    2: Text("Antworten Sie binär.", "Answer in binary."),
    16: Text("Antworten Sie hexadezimal.", "Answer in hexadecimal."),
}
_LARGEST = 10**20  # beyond, 50 digits no longer tell whether a value is whole
_WIDEST = 36  # bits; so wide may a word be where neither the task nor a key tells
_NOISE = mp.mpf("1e-25")
_SAME_DIGITS = mp.mpf("1e-40")
_HELD = 10**45  # up to here, 50 digits hold a calculated key's last place


@dataclass(frozen=True)
class Whole(Scalar):
    """Asks for an exact whole number, in base 2, 10 or 16."""

    base: int = 10  # of a number typed without a prefix, and of the printed key
    width: int | None = None  # in bits; the key is printed with leading zeros up to it
    optional: bool = False  # the key may be None

    _exact: ClassVar[bool] = True

    def __post_init__(self) -> None:
        if self.base not in (2, 10, 16):
            raise AuthorError(f"A whole number's base is 2, 10 or 16, not {self.base!r}.")

    def judge_text(self, text: str, target: Target, lang: Lang) -> Judgement:
        text, last, words = self._split(text, target.unit)
        if self._says_none(last):
            return self._verdict(None, _NO_VALUE[lang], target, lang)
        if target.key is None and last.lower() == "null":  # zero in German, none to a programmer
            return AMBIGUOUS(lang, read_as="0", other=_NO_VALUE[lang])
        if words:
            return self._judge_words(words, last, target, lang)
        found = super().judge_text(text, target, lang)
        self._refuse_digit_as_unit(found)
        if found.value is not None and (_is_large(found.value) or not found.credit):
            found = self._judged_exactly(last, found, target, lang)
        if found.verdict is Verdict.WRONG and text != last:
            # "7^90 ≈ 1,1e76" has the right number, in more digits than the other readings keep.
            for link in chains.links(text)[:-1]:
                exact = read_exactly(link, lang) if _is_large(target.key or 0) else None
                if exact is not None and exact == target.key:
                    return AMBIGUOUS(lang, read_as=found.read_as, other=link)
        found = self._with_int(found)
        # A count of 14 typed as 1110.
        binary = in_base(last, 2) if self.width or len(last) >= 4 else None
        if found.verdict is Verdict.WRONG and binary and self.matches(binary.value, target):
            return AMBIGUOUS(lang, read_as=found.read_as, other=written(binary.value, 2))
        return found

    def read_back_text(self, text: str, asked: Asked, lang: Lang) -> Judgement:
        text, last, words = self._split(text, asked.unit)
        if self._says_none(last):
            return understood(_NO_VALUE[lang])
        if words:
            word, _ = self._likeliest(words, last, self.width or _WIDEST)
            return understood(self._echo(word), word.value)
        found = super().read_back_text(text, asked, lang)
        self._refuse_digit_as_unit(found)
        if found.value is not None and _may_need_all_digits(last, found.value):
            exact = _exactly(last, found.value, lang)
            if exact is not None and exact.denominator == 1 and _tells_more(exact.numerator, found):
                found = understood(_in_all_digits(exact.numerator, found), exact.numerator)
        return self._with_int(found)

    def matches(self, value: Any, target: Target, factor: Real = 1) -> bool:
        return any(_same(value, key) for key in (target.key, *target.ways))

    def prevailing(self, fine: Judgement, coarse: Judgement) -> Judgement | None:
        """Picks the judgement on the whole number, the answer in "13 (12,29 aufgerundet)"."""
        return super().prevailing(fine, coarse) if isinstance(fine.value, int) else coarse

    def is_content(self, word: str) -> bool:
        return self.base == 16 and in_base(word, 16) is not None

    def accepts(self, value: Any, target: Target) -> bool:
        return self.matches(value, target)

    def diagnose(self, value: Any, target: Target) -> Reason:
        if target.key is None or value is None:
            return WRONG
        if not self.is_possible(value) and abs(value - target.key) < 1:
            return NOT_WHOLE
        return SIGN if self.matches(-value, target) else WRONG

    def spell(self, value: Any, lang: Lang) -> str:
        if value is None:
            return _NO_VALUE[lang]
        return written(_as_int(value), self.base, self.width)

    def show(self, value: Any, lang: Lang) -> Markup:
        if value is None:
            return _NO_VALUE[lang]
        if self.base == 10:
            if _is_large(value) and isinstance(value, int):
                return f"`{self.spell(value, lang)}`"
            return f"${rounded(_as_int(value) if self.is_possible(value) else value).tex(lang)}$"
        return f"`{self.spell(value, lang)}`"

    def form(self, key: Any) -> Form:
        long = self.base == 2 and (self.width or 32) > 16
        return Line("full" if long else "medium", hint=_HINTS.get(self.base))

    def wrong_examples(self, target: Target, lang: Lang) -> list[Typed]:
        key = None if target.key is None else _as_int(target.key)
        near: Iterable[int | None] = (0, 1) if key is None else (key + 1, abs(key - 1))
        values = (*near, None) if self.optional else near
        return [self.spell(value, lang) for value in values if not self.matches(value, target)]

    def is_possible(self, value: Any) -> bool:
        if value is None:
            return self.optional
        return is_number(value) and bool(abs(value - mp.nint(value)) < _NOISE * (1 + abs(value)))

    def _split(self, text: str, unit_name: str) -> tuple[str, str, list[Word]]:
        """Returns the text to go on with, the end of its chain, and that end's `_words`."""
        if self.base == 10 and not text.isdigit():
            text = without_ordinals(text)
        last = text if self._says_none(text) else chains.links(text)[-1]
        if self._says_none(last):
            return text, last, []
        if self._says_none(last.partition(" (")[0]):
            raise UnreadableError  # "none (double error)" is no product of 0 and 2
        # "14h" is hexadecimal, unless a unit is asked for.
        words = [] if unit_name and not last.startswith("0x") else self._words(last)
        if words:
            self._check_chain(text, words)
        elif self.base == 2 and _LISTED_BITS.fullmatch(last):
            return self._split(re.sub("[^01]", "", last), unit_name)
        return text, last, words

    def _says_none(self, text: str) -> bool:
        return self.optional and _NONE.fullmatch(text) is not None

    def _refuse_digit_as_unit(self, found: Judgement) -> None:
        if found.verdict is Verdict.WRONG and found.value is None and self.base != 10:
            raise UnreadableError  # the letter was a digit rather than a unit

    def _with_int(self, found: Judgement) -> Judgement:
        if found.value is not None and not _is_large(found.value) and self.is_possible(found.value):
            return replace(found, value=_as_int(found.value))
        return found

    def _judged_exactly(self, text: str, rough: Judgement, target: Target, lang: Lang) -> Judgement:
        """Judges again with all digits, since the first 50 of 2^200 and 2^200 + 1 are the same."""
        if not _may_need_all_digits(text, rough.value):
            return rough
        exact = _exactly(text, rough.value, lang)
        keys = [key for key in (target.key, *target.ways) if is_number(key) and _is_large(key)]
        close = [key for key in keys if mp.almosteq(real(rough.value), key, _SAME_DIGITS, 0)]
        if exact is None:
            if close:
                raise OverLimitError
            return rough
        if exact.denominator != 1:
            return NOT_WHOLE(lang, read_as=rough.read_as) if close else rough
        if not _tells_more(exact.numerator, rough):
            return rough
        found = self._verdict(exact.numerator, _in_all_digits(exact.numerator, rough), target, lang)
        # A key that was calculated with 50 digits cannot refute the later ones.
        if not found.credit and any(not isinstance(key, int) and abs(key) > _HELD for key in close):
            raise OverLimitError
        return found

    def _words(self, text: str) -> list[Word]:
        """The readings digit by digit, the likeliest first. Decimal numerals have none."""
        if word := marked(text):
            plain = in_base(text, self.base)
            # 1Bh and 0b101 say what they are; in hexadecimal, 1B and 0B are just numbers.
            if (
                plain
                and self.base == 16
                and text[-1] in "bB"
                and len(text) <= (self.width or 16) / 4
            ):
                return [plain, word]
            if plain and self.base == 16 and len(text) <= 4 and text[:2] in ("0b", "0B"):
                return [plain, word] if text[1] == "B" else [word, plain]
            if plain and self.base == 2 and word.base == 10:  # 11_10
                return [plain, word]
            return [word, plain] if plain else [word]
        if self.base != 16 and text.lower().startswith("0b"):
            raise UnreadableError  # a slip in a binary word, not a hexadecimal one
        if self.base == 10 and not (self.width and re.fullmatch(r"[\da-fA-F]+", text)):
            return []
        if self.base != 16 and not re.search(r"\d|^[A-F]+$", text):
            return []
        bases = dict.fromkeys((self.base, 10, 16, 2))
        return [word for base in bases if (word := in_base(text, base))]

    def _judge_words(self, words: list[Word], text: str, target: Target, lang: Lang) -> Judgement:
        width = self.width or max(8, _as_int(target.key or 0).bit_length())
        likely, is_valid = self._likeliest(words, text, width)
        for word in words:
            if not self.matches(word.value, target):
                continue
            if word is words[0] or not is_valid:
                return CORRECT(lang, read_as=self._echo(word), value=word.value)
            return AMBIGUOUS(lang, read_as=self._echo(words[0]), other=self._echo(word))
        return self._verdict(likely.value, self._echo(likely), target, lang)

    def _likeliest(self, words: list[Word], text: str, width: int) -> tuple[Word, bool]:
        """Returns the likeliest reading, and whether the text is a proper word of `width` bits."""
        first = words[0]
        # Eight ones and zeros are no hexadecimal byte, though they are hexadecimal digits.
        is_binary = _is_binary(words, width)
        is_valid = bool(marked(text)) or (first.base == self.base and not is_binary)
        if self.width and not marked(text) and self.base == 16 and first.value >> self.width:
            is_valid = False  # 234 is no hexadecimal byte either
        return words[-1] if not is_valid and is_binary else first, is_valid

    def _verdict(self, value: int | None, read_as: str, target: Target, lang: Lang) -> Judgement:
        if self.matches(value, target):
            return CORRECT(lang, read_as=read_as, value=value)
        for mistake in target.mistakes:
            if _same(mistake.value, value):
                return mistake.judgement(lang, read_as=read_as, value=value)
        return self.diagnose(value, target)(lang, read_as=read_as, value=value)

    def _check_chain(self, text: str, words: list[Word]) -> None:
        """In "30 = 0x1E", both sides must be one number."""
        values = {word.value for word in words}
        for link in chains.links(text)[:-1]:
            if not link[0].isdigit():
                continue
            others = [marked(link), *(in_base(link, base) for base in (2, 10, 16))]
            if not any(others):
                chains.refuse_second_answer(link)
            elif not any(other and other.value in values for other in others):
                raise ContradictionError

    def _echo(self, word: Word) -> str:
        text = written(word.value, word.base, self.width)
        return text if word.base == 10 else f"{text} = {word.value}"


def _same(one: Any, other: Any) -> bool:
    """Whether two values are one, but for the noise in the last of 50 digits."""
    if not (is_number(one) and is_number(other)) or type(one) is type(other) is int:
        return bool(one == other)
    return bool(abs(mp.fsub(one, other)) < _NOISE)


def _may_need_all_digits(text: str, rough: Real) -> bool:
    return _is_large(rough) or re.search(r"[\^!]|\d{20}|\de\+?\d", text) is not None


def _exactly(text: str, rough: Real, lang: Lang) -> Fraction | None:
    exact = read_exactly(text, lang)
    # A word after the number may be a unit that changes it.
    if exact and text[-1].isalpha() and not mp.almosteq(real(exact), rough, _SAME_DIGITS, 0):
        return None
    return exact


def _tells_more(exact: int, rough: Judgement) -> bool:
    return _is_large(exact) or not _same(exact, rough.value)


def _in_all_digits(exact: int, rough: Judgement) -> str:
    return written(exact, 10) if abs(exact) < 10**MAX_LENGTH else rough.read_as


def _is_large(value: Any) -> bool:
    return bool(abs(value) >= _LARGEST)


def _is_binary(words: list[Word], width: int) -> bool:
    return words[-1].base == 2 and len(words[-1].digits) >= max(4, (width + 3) // 4 + 2)


def _as_int(value: Any) -> int:
    return value if isinstance(value, int) else int(mp.nint(value))
