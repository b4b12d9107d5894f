"""Whole numbers written digit by digit, in base 2, 10 or 16."""

import re
from decimal import Decimal
from typing import NamedTuple

_DIGITS = {2: re.compile("[01]+"), 10: re.compile("[0-9]+"), 16: re.compile("[0-9a-f]+")}
_GROUPING = re.compile(r"(?<=\w)[ ._'](?=\w)|(?<=[01]{4})-(?=[01]{4})")
_PREFIXES = {
    16: r"0 ?x|#|\$|\d*'h|hex(?:ade[cz]imal)?:? ",
    2: r"0b|\d*'b|bin(?:är|ary)?:? ",
    10: r"\d*'d",
}
_SUFFIXES = {
    16: r"h|_[({]?(?:16|h|hex)[)}]?| ?\(?hex(?:adezimal|adecimal)?\)?| ?\(16\)",
    2: r"b|_[({]?(?:2|b|bin)[)}]?| ?\(?(?:bin|binär|binary|dual)\)?| ?\(2\)",
    10: r"_[({]?(?:10|d)[)}]?| \(?(?:dez|dec|dezimal|decimal)\)?| ?\(10\)",
}
_MARKED = [
    *((base, re.compile(rf"(?:{mark})[ _]?([\w .']+)")) for base, mark in _PREFIXES.items()),
    *((base, re.compile(rf"\(?([\w .']+?)\)?(?:{mark})")) for base, mark in _SUFFIXES.items()),
]


class Word(NamedTuple):
    digits: str
    base: int

    @property
    def value(self) -> int:
        return int(self.digits, self.base)

    @property
    def bits(self) -> str:
        """Returns the word in binary, with its leading zeros as far as the digits tell them."""
        return f"{self.value:0{len(self.digits) * {2: 1, 10: 0, 16: 4}[self.base]}b}"


def in_base(text: str, base: int) -> Word | None:
    digits = _GROUPING.sub("", text.lower())
    return Word(digits, base) if _DIGITS[base].fullmatch(digits) else None


def marked(text: str) -> Word | None:
    """Reads a word that names its base, as 0x1E, 1Eh and 11110₂ do. Returns None for others."""
    for base, pattern in _MARKED:
        match = pattern.fullmatch(text.lower())
        if match and (word := in_base(match[1], base) or _marked_twice(match[1], base)):
            return word
    return None


def _marked_twice(text: str, base: int) -> Word | None:
    """The digits of 0x1E in "0x1E (hex)"."""
    prefix = {2: "0b", 16: "0x"}.get(base)
    return in_base(text[2:], base) if text[:2] == prefix else None


def written(value: int, base: int, width: int | None = None) -> str:
    """Writes `value` in `base`, with its prefix and with leading zeros up to `width` bits."""
    if base == 10 or value < 0:
        return f"{Decimal(value):f}"  # str() refuses long numbers
    if base == 16:
        return f"0x{value:0{((width or 1) + 3) // 4}X}"
    return "0b" + in_fours(f"{value:0{width or 1}b}")


def in_fours(bits: str) -> str:
    return re.sub(r"(?<=.)(?=(?:.{4})+$)", " ", bits)
