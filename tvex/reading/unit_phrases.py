"""The unit after a number: "h", "Std.", "1/h", "h^-1", "J/(kg K)", "Ausfälle pro Stunde"."""

import re
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import permutations

from tvex.numeric.counts import ANYTHING
from tvex.numeric.units import TEMPERATURE, Unit, everyday_unit, product, rare_unit
from tvex.reading.borrowed import is_borrowed_noun
from tvex.reading.errors import UnknownWordError
from tvex.reading.limits import MAX_UNIT_WORDS, OverLimitError
from tvex.reading.words import scale

_DEGREES = r"(?:°|(?i:grad|degrees?|deg))"
_SCALE = r"(?:[CFK]|(?i:celsius|fahrenheit|kelvin))(?![^\W\d_])"
_WORD = rf"(?:T€|{_DEGREES} ?{_SCALE}|(?:[^\W\d_]{{2,20}}-(?=[^\W\d_]{{2}}))?[^\W\d_]+|[%‰€]|°R?)"
_POWER = r"(?:\^(?:-?[1-9]|\(-?[1-9]\)|\{-?[1-9]\})(?![\d.,])|-1(?![\d.,]))"
_PER = r"(?:/|(?i:pro|per|je) )"
_FACTOR = rf"(?!(?:sin|cos|tan|sqrt|pi|π)\b){_WORD}\.?{_POWER}?"
_SIGN = rf" ?(?:{_PER}|\*) ?"
_ITEM = rf"(?:{_FACTOR}|\((?:(?:{_SIGN}| )?{_FACTOR})++ ?\){_POWER}?)"
# Without a sign, a factor follows a space, a power as in "m^2K", or starts with °.
_JOINT = rf"(?:{_SIGN}| (?!\()|(?=°)|(?<=[\d)])(?=[^\W\d_]))"
_BARE = rf"(?:(?:1 ?|\(1\))?{_PER} ?)?{_ITEM}(?:{_JOINT}{_ITEM})*+"
# \frac{MF}{DS} arrives as ((MF)/(DS)).
UNIT_PHRASE = rf"{_BARE}|[(\[] ?{_BARE} ?[)\]]"
_PIECE = re.compile(rf"({_PER})|([*(])|(\)|{_WORD})\.?({_POWER})?")
_EXPONENT = re.compile(r"-?\d")
_ON_A_SCALE = re.compile(rf"{_DEGREES} ?({_SCALE})")
_DEGREE = re.compile(_DEGREES)
_TURNS = re.compile(r"U|(?i:umdr(?:ehung(?:en)?)?|rev(?:olution)?s?|turns?)")


@lru_cache(maxsize=2048)
def read_unit(phrase: str, expected: Unit) -> Unit:
    """Returns the unit that `phrase` names.

    `expected` settles what the spelling alone would not: beside a time, "H" is no henry.
    """
    apart = _with_factors_apart(phrase, expected)
    if apart != phrase:
        with suppress(UnknownWordError):
            if (found := _read_phrase(apart, expected)).dimension == expected.dimension:
                return found
    return _read_phrase(phrase, expected)


def _with_factors_apart(phrase: str, expected: Unit) -> str:
    """Turns "W/mK" into "W/m K" where m and K stand below the bar of the unit asked for."""
    below = [word for word, exponent in expected.words if exponent < 0]
    for one, other in permutations(below, 2):
        joined = rf"(?<![^\W\d]){re.escape(one + other)}(?![^\W\d])"
        phrase = re.sub(joined, f"{one} {other}", phrase)
    return phrase


def _read_phrase(phrase: str, expected: Unit) -> Unit:
    pieces = _PIECE.findall(phrase.replace("per cent", "%"))
    if sum(word not in ("", ")") for _, _, word, _ in pieces) > MAX_UNIT_WORDS:
        raise OverLimitError
    # "J/kg*K" is most often meant as J/(kg*K).
    strict, loose = (_group(iter(pieces), expected, loose=loose) for loose in (False, True))
    is_meant = strict.dimension != loose.dimension == expected.dimension
    return loose if is_meant and expected.dimension else strict


def _group(
    pieces: Iterator[tuple[str, ...]], expected: Unit, *, loose: bool, is_divisor: bool = False
) -> Unit:
    """Reads up to the closing bracket. With `loose`, a times sign does not end a denominator."""
    factors = []
    below = False  # stays so through "per million hours"
    power = ""
    for per, sign, word, raised in pieces:
        if word == ")":
            power = raised
            break
        if sign == "(":
            found = _group(pieces, expected, loose=loose, is_divisor=below)
            factors.append((found, -1 if below else 1))
        elif word:
            found = _word_unit(word, expected, below or is_divisor)
            factors.append((found, -_exponent(raised) if below else _exponent(raised)))
        else:
            below = bool(per) or (below and loose)
    return product([(product(factors), _exponent(power))])


def _exponent(power: str) -> int:
    return int(_EXPONENT.findall(power)[0]) if power else 1


def _word_unit(word: str, expected: Unit, below: bool) -> Unit:
    if below and (factor := scale(word, "en")):
        return Unit(((word, 1),), Fraction(factor))
    word = _with_its_scale(word, expected)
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
    if found is None and _counts_something(word, expected, below):
        return Unit(((word, 1),), counts=((ANYTHING, 1),))
    # A level may stand for the factor or the power that is asked for.
    if found is None or (found.is_level and not expected.is_level):
        raise UnknownWordError(word)
    return found


def _counts_something(word: str, expected: Unit, below: bool) -> bool:
    if _TURNS.fullmatch(word) and expected.dimension:
        return True
    return word == "x" or is_borrowed_noun(word, expected.wording, after_per=below)


def _with_its_scale(word: str, expected: Unit) -> str:
    """Spells "Grad Celsius" as "°C", and so "Grad" and "C" too where that unit is asked for."""
    if match := _ON_A_SCALE.fullmatch(word):
        return f"°{match[1][0].upper()}"
    is_degree = bool(_DEGREE.fullmatch(word))
    if is_degree or word in ("C", "F"):
        for name, _ in expected.words:
            asked = everyday_unit(name)
            if asked and asked.dimension == TEMPERATURE:
                sign = asked.plain("en")
                if not is_degree:
                    return word if word in dict(expected.words) else f"°{word}"
                return sign if sign.startswith("°") else "°C"
    return "°" if is_degree else word


def _related(found: Unit, expected: Unit) -> bool:
    return bool(found.dimension) and dict(found.dimension).keys() == dict(expected.dimension).keys()
