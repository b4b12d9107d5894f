"""The unit after a figure: "h", "Std.", "1/h", "h^-1", "[MF/DS]", "Ausfälle pro Stunde"."""

import re
from fractions import Fraction
from functools import lru_cache

from tvex.numeric.counts import ANYTHING
from tvex.numeric.units import Unit, everyday_unit, product, rare_unit
from tvex.reading.errors import UnknownWordError
from tvex.reading.limits import MAX_UNIT_WORDS, OverLimitError
from tvex.reading.words import scale

_WORD = r"(?:T€|(?i:service-)?[^\W\d_]+|[%‰€]|°C)"
_POWER = r"(?:\^(?:-?[1-9]|\(-?[1-9]\)|\{-?[1-9]\})(?![\d.,])|-1(?![\d.,]))"
_PER = r"(?:/|(?i:pro|per|je) )"
_FACTOR = rf"{_WORD}\.?{_POWER}?"
_BARE = rf"(?:(?:1 ?)?{_PER} ?)?{_FACTOR}(?:(?: ?{_PER} ?| ?\* ?| ){_FACTOR})*+"
# The third form is what \frac{MF}{DS} turns into.
UNIT_PHRASE = rf"\[ ?{_BARE} ?\]|\( ?{_BARE} ?\)|\(\((?:1|{_BARE})\)/\({_BARE}\)\)|{_BARE}"
_PIECE = re.compile(rf"(?:({_PER}|\*)[ (]*)?({_WORD})\.?({_POWER})?")
_EXPONENT = re.compile(r"-?\d")


@lru_cache(maxsize=2048)
def read_unit(phrase: str, expected: Unit) -> Unit:
    """`expected` settles what case alone would not: beside a time, "H" is no henry."""
    pieces = _PIECE.findall(phrase.replace("per cent", "%"))
    if len(pieces) > MAX_UNIT_WORDS:
        raise OverLimitError
    factors = []
    below = False  # stays so through "per million hours"
    for sign, word, power in pieces:
        below = sign != "*" if sign else below
        exponent = int(_EXPONENT.findall(power)[0]) if power else 1
        factors.append((_word_unit(word, expected, below), -exponent if below else exponent))
    return product(factors)


def _word_unit(word: str, expected: Unit, below: bool) -> Unit:
    if below and (factor := scale(word, "en")):
        return Unit(((word, 1),), Fraction(factor))
    if word == "x":
        return Unit(((word, 1),), counts=((ANYTHING, 1),))
    found = everyday_unit(word)
    if expected.dimension and not (found and _related(found, expected)):
        for spelling in (word.lower(), word[:-1].lower() + word[-1].upper()):
            if (other := everyday_unit(spelling)) and _related(other, expected):
                return other
    # Among all of Pint's units, many an ordinary word is one; so it has to fit.
    if found is None and not all(everyday_unit(name) for name, _ in expected.words):
        rare = rare_unit(word)
        if rare and (_related(rare, expected) or word in dict(expected.words)):
            return rare
    if found is None:
        raise UnknownWordError(word)
    return found


def _related(found: Unit, expected: Unit) -> bool:
    return bool(found.dimension) and dict(found.dimension).keys() == dict(expected.dimension).keys()
