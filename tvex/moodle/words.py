"""Whole numbers, bit words and patterns: gaps that list every response that earns something."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any

from tvex.kinds.base import Kind, Target
from tvex.kinds.bits import Bits
from tvex.kinds.patterns import Patterns
from tvex.kinds.verdicts import NAMED_MISTAKE
from tvex.kinds.whole import Whole
from tvex.moodle.cloze import Alternative, Gap, UnmarkableError
from tvex.moodle.numbers import STORED_DIGITS
from tvex.numeric.precision import mp
from tvex.reading.bit_words import in_fours
from tvex.text import LANGUAGES, Lang

_MOST_BITS = 12
_MOST_PATTERNS = 128  # Moodle reads a gap with one regular expression, which must not overflow
_NO_VALUE = ("-", "–", "kein", "keine", "keins", "nicht korrigierbar", "not correctable")


def judged(kind: Kind, typed: str, target: Target, lang: Lang) -> Alternative:
    """Returns a response as an alternative for a gap, with tvex's own verdict on it."""
    judgement = kind.judge(typed, target, lang)
    is_named = judgement.reason == NAMED_MISTAKE.code
    return Alternative(typed, judgement.credit, judgement.message if is_named else "")


def whole_gap(kind: Whole, target: Target, lang: Lang) -> Gap:
    values = [value for value in _values(target) if kind.is_possible(value)]
    numbers = [None if value is None else int(mp.nint(value)) for value in values]
    is_short = all(abs(number or 0) < 10 ** (STORED_DIGITS - 1) for number in numbers)
    if kind.base == 10 and not kind.optional and is_short:
        found = _listed(kind, map(str, numbers), target, lang)
        return Gap("NUMERICAL", [replace(a, response=f"{a.response}:0") for a in found])
    spellings = (text for number in numbers for text in _spellings(kind, number))
    return Gap("SHORTANSWER", _listed(kind, spellings, target, lang))


def bits_gap(kind: Bits, target: Target, lang: Lang) -> Gap:
    spellings = (
        prefix + word
        for bits in _values(target)
        for word in (bits, in_fours(bits), " ".join(bits))
        for prefix in ("", "0b")
    )
    return Gap("SHORTANSWER", _listed(kind, spellings, target, lang))


def pattern_gaps(kind: Patterns, target: Target, lang: Lang) -> list[Gap]:
    """Returns a gap for each pattern. Raises unless each is right whatever the others are."""
    if kind.width * kind.count > _MOST_BITS:
        raise UnmarkableError(f"patterns of more than {_MOST_BITS} bits, too many to list")
    words = ["".join(bits) for bits in product("01", repeat=kind.width)]
    right = [tried for tried in product(words, repeat=kind.count) if kind.check(tried) is None]
    example = kind.spell(target.key, lang).replace("*", "0").split("; ")
    places = [list(dict.fromkeys(place)) for place in zip(example, *right, strict=True)]
    if prod(map(len, places)) != len(right):
        raise UnmarkableError("patterns that are right only together, which gaps cannot express")
    if max(map(len, places)) > _MOST_PATTERNS:
        raise UnmarkableError(f"more than {_MOST_PATTERNS} right patterns, too many to list")
    if kind.count == 1:
        tried = [*example, *words] if target.mistakes else places[0]
        return [Gap("SHORTANSWER", _listed(kind, tried, target, lang))]
    return [
        Gap("SHORTANSWER", [Alternative(word, 1) for word in place], f"({number})")
        for number, place in enumerate(places, 1)
    ]


def _values(target: Target) -> list[Any]:
    return [target.key, *target.ways, *(mistake.value for mistake in target.mistakes)]


def _listed(kind: Kind, responses: Iterable[str], target: Target, lang: Lang) -> list[Alternative]:
    verdicts = (judged(kind, response, target, lang) for response in dict.fromkeys(responses))
    return [verdict for verdict in verdicts if verdict.credit or verdict.feedback]


def _spellings(kind: Whole, number: int | None) -> Iterator[str]:
    if number is None:
        yield from (kind.spell(None, lang) for lang in LANGUAGES)
        yield from _NO_VALUE
    elif kind.base == 10 or number < 0:
        yield str(number)
    else:
        digits = f"{number:X}" if kind.base == 16 else f"{number:b}"
        bits_per_digit, prefix, suffix = (4, "0x", "h") if kind.base == 16 else (1, "0b", "b")
        bits = max(number.bit_length(), 1)
        for width in (kind.width or bits, bits, bits + -bits % 4, bits + -bits % 8):
            padded = digits.zfill(-(-width // bits_per_digit))
            for word in (padded, in_fours(padded)):
                yield from (prefix + word, word, word + suffix)
