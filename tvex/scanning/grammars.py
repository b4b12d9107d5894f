"""What may stand in a box of each script, and how sure a reading of it has to be."""

import re
from string import ascii_lowercase, digits
from typing import NamedTuple

from tvex.scanning.model import Script
from tvex.scanning.spelling import Alphabet


class Grammar(NamedTuple):
    alphabet: Alphabet
    pattern: re.Pattern[str]
    least_support: float  # the probability that a reading needs
    most_rivalry: float  # the runner-up's probability, as a share of the reading's


_DIGITS = dict(zip(digits, "⁰¹²³⁴⁵⁶⁷⁸⁹", strict=True))
_LIKE_DIGITS = {
    **{"0": "OoО〇°。Dθ", "1": "lI|/\\i!丨()", "2": "Zza∂", "3": "зЗ", "4": "yYчЧ", "5": "Ss"},
    **{"6": "bG", "7": "フ>", "8": "&", "9": "gq"},
}
_SIGNS = {
    **{",": ".，、", "-": "–—−一_⁻", "e": "Eе℮", "*": "x×X✕☆★∗·•", "^": "∧Λˆ", "%": "％"},
    **{"/": "", "+": "十", "=": "二", "[": "【", "]": "】", ";": "；:"},
}
_LIKE_SIGNS = {"e": "c€", "^": "An入へ", "*": "+米#", ";": "ij", "[": "C(", "]": "J)"}
_DECIMAL = r"(\d+(,\d+)?|[1-9]\d{0,2}(,\d{3}){2,})"
_SCALED = rf"({_DECIMAL}(e[-+]?\d\d?)?|({_DECIMAL}\*)?10\^-?\d\d?)"
_VALUE = rf"(?!0\d)(-|1-)?{_SCALED}(/[1-9]\d*)?%?"

GRAMMARS: dict[Script, Grammar] = {
    "number": Grammar(
        Alphabet(_DIGITS | _SIGNS, _LIKE_DIGITS | _LIKE_SIGNS),
        re.compile(rf"=?{_VALUE}|\[{_VALUE};{_VALUE}\]"),
        0.04,
        0.4,
    ),
    "bits": Grammar(
        Alphabet({"0": "", "1": "", "b": ""}, _LIKE_DIGITS | {"0": "OoО〇D6b", "b": "6"}),
        re.compile(r"(0b)?[01]+"),
        0.1,
        0.2,
    ),
    "hex": Grammar(
        Alphabet(
            _DIGITS | {letter: letter.lower() for letter in "ABCDEF"} | {"x": "X×"},
            {"0": "OoО〇", "1": "lI|/", "2": "Zz", "5": "Ss", "9": "gq"},
        ),
        re.compile(r"(0x)?[\dA-F]+"),
        0.3,
        0.1,
    ),
    "letter": Grammar(
        Alphabet({letter: letter.upper() for letter in ascii_lowercase}, {"b": "6", "c": "(<"}),
        re.compile("[a-n]"),
        0.5,
        0.08,
    ),
}
