"""Units: their exact factors, what they measure, and how they are printed.

Pint is asked about single words only. Its own parser never sees a text.
"""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import TypeAlias

from tvex.errors import AuthorError
from tvex.numeric.counts import SHARES, counted
from tvex.numeric.pint_words import ANGLE, Size, everyday_size, rare_size, refusal
from tvex.numeric.precision import Real, mp, real
from tvex.text import Lang, Text, localized

Powers: TypeAlias = tuple[tuple[str, int], ...]

TEMPERATURE: Powers = (("[temperature]", 1),)
POWER: Powers = (("[length]", 2), ("[mass]", 1), ("[time]", -3))
LEVEL, POWER_LEVEL = "[level]", "[power level]"
# These tell one typed unit from another, but are plain numbers in an expression.
_NOMINAL = (ANGLE, LEVEL, POWER_LEVEL)


@dataclass(frozen=True)
class Unit:
    words: Powers = ()  # as written: m/s^2 is (("m", 1), ("s", -2))
    ratio: Fraction = Fraction(1)  # to coherent SI base units
    dimension: Powers = ()
    counts: Powers = ()  # what is counted: MF/DS is (("DS", -1), ("MF", 1))
    zero: Fraction | int = 0  # of °C and °F, in kelvin; they have none inside a compound unit
    is_difference: bool = False  # of two temperatures, so that no scale's zero counts
    wording: str = ""  # of the question that asks for a number in this unit

    def __hash__(self) -> int:
        # Hashing a Fraction is slow, and units key a busy cache.
        return hash((self.words, self.wording))

    @cached_property
    def factor(self) -> Real:
        return real(self.ratio)

    @property
    def is_count(self) -> bool:
        """Returns whether the unit only counts, like MF/DS or bit.

        A calculation can leave such a unit out. No unit at all is no count.
        """
        return bool(self.counts) and not self.dimension and self.ratio == 1

    @property
    def physical(self) -> Powers:
        """Returns the dimension without angles and levels."""
        return tuple(power for power in self.dimension if power[0] not in _NOMINAL)

    @property
    def is_level(self) -> bool:
        return any(name in (LEVEL, POWER_LEVEL) for name, _ in self.dimension)

    @property
    def angles(self) -> int:
        """Returns the power of the angle in the unit: 1 for ° and rad/s, -1 for N*m/rad."""
        return dict(self.dimension).get(ANGLE, 0)

    @property
    def counts_turns(self) -> bool:
        """Returns whether the unit counts turns, like Hz, rpm and Umdrehungen.

        Each turn is 2π in a unit with an angle.
        """
        return bool(self.counts) or any(_TURNING.search(word) for word, _ in self.words)

    def to_base(self, number: Real) -> Real:
        return number * self.factor + real(self.zero) if self.zero else number * self.factor

    def from_base(self, value: Real) -> Real:
        if not self.zero:
            return value / self.factor
        above = value - real(self.zero)
        return above / self.factor if abs(above) > _NOISE else mp.zero

    def has_size_of(self, other: "Unit") -> bool:
        return self.words == other.words or self.ratio == other.ratio  # the first is quicker

    def convert(self, number: Real, other: "Unit") -> Real:
        """Returns what `number` of this unit is in the `other` one."""
        if self.words == other.words:
            return number
        if self.dimension != other.dimension:
            return self._convert_across(number, other)
        if self.zero != other.zero and not (self.is_difference or other.is_difference):
            return other.from_base(self.to_base(number))
        return self._scale(number, other)

    def _scale(self, number: Real, other: "Unit") -> Real:
        return number if self.ratio == other.ratio else number * self.factor / other.factor

    def _convert_across(self, number: Real, other: "Unit") -> Real:
        """Between dimensions: turns and angles, and a power and its level."""
        if self.dimension == POWER and other.dimension == ((POWER_LEVEL, 1),) and number > 0:
            return 10 * mp.log10(1000 * self.to_base(number))
        angles = other.angles - self.angles
        if angles and (other if self.angles else self).counts_turns:
            number *= (2 * mp.pi) ** angles
        return self._scale(number, other)

    def plain(self, lang: Lang) -> str:
        def power(word: str, exponent: int) -> str:
            return _sign(word, lang) + (str(exponent).translate(_RAISED) if exponent > 1 else "")

        above = "·".join(power(word, n) for word, n in self.words if n > 0)
        below = [power(word, -n) for word, n in self.words if n < 0]
        return _over(above or "1", below, "·") if below else above

    def tex(self, lang: Lang) -> str:
        """Returns the unit as LaTeX for math mode, without the space before it."""

        def power(word: str, exponent: int) -> str:
            sign = _sign(word, lang)
            text = "".join(
                _TEX.get(part, rf"\mathrm{{{part}}}") for part in _TEX_PART.findall(sign)
            )
            return text if exponent == 1 else f"{text}^{{{exponent}}}"

        above = r"\,".join(power(word, n) for word, n in self.words if n > 0)
        if not above:
            return r"\,".join(power(word, n) for word, n in self.words)
        below = [power(word, -n) for word, n in self.words if n < 0]
        return _over(above, below, r"\,") if below else above


NO_UNIT = Unit()

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_NOISE = mp.mpf("1e-40")
_TURNING = re.compile(r"(?i:hz|hertz|^rp[ms]|^upm)$")
_CELSIUS = "°C degC degreeC degree_Celsius celsius Celsius"
_FAHRENHEIT = "°F degF degreeF degree_Fahrenheit fahrenheit Fahrenheit"
_DIFFERENCE = re.compile(r"^(?:Δ|delta_)(?=.)")
with mp.workdps(2 * mp.dps):
    _DEGREE = Fraction(str(mp.pi / 180))
# Pint gives these an offset, a logarithm or a factor of 2π, or does not know them.
_OWN = {
    word: replace(like, words=((word, 1),))
    for words, like in {
        _CELSIUS: Unit(dimension=TEMPERATURE, zero=Fraction("273.15")),
        _FAHRENHEIT: Unit((), Fraction(5, 9), TEMPERATURE, zero=Fraction("459.67") * 5 / 9),
        "°R degR degreeR degree_Rankine rankine": Unit((), Fraction(5, 9), TEMPERATURE),
        "°K degK degreeK degree_Kelvin": Unit(dimension=TEMPERATURE),
        "° deg degree degrees Grad": Unit((), _DEGREE, ((ANGLE, 1),)),
        "rad Rad radian radians Radiant": Unit(dimension=((ANGLE, 1),)),
        "rpm RPM UpM upm revolutions_per_minute": Unit((), Fraction(1, 60), (("[time]", -1),)),
        "rps revolutions_per_second": Unit(dimension=(("[time]", -1),)),
        "dB decibel decibels Dezibel": Unit(dimension=((LEVEL, 1),)),
        "dBm dbm decibelmilliwatt": Unit(dimension=((POWER_LEVEL, 1),)),
    }.items()
    for word in words.split()
}
_SIGNS: dict[str, Text | str] = {
    **{"bit": Text("Bit", "bit"), "percent": "%", "degR": "°R"},
    **dict.fromkeys(_CELSIUS.split(), "°C"),
    **dict.fromkeys(_FAHRENHEIT.split(), "°F"),
    **dict.fromkeys(("deg", "degree"), "°"),
}
_TEX = {"Ω": r"\Omega{}", "μ": r"\mu{}", "%": r"\%", "°": r"{}^{\circ}", "_": r"\_"}
_TEX_PART = re.compile("[Ωμ%°_]|[^Ωμ%°_]+")
_FACTOR = re.compile(
    r"\s*([*/·]?)\s*(?:(1|Δ?°[^\W\d]*|[^\W\d]++(?!°)|[%‰€])|\(((?:[^()]|\([^()]*\))+)\))"
    r"(?:(?:\^|\*\*)(-?\d|\(-?\d\)))?\s*"
)


@cache
def unit(name: str) -> Unit:
    """Returns the unit that an author names, such as "h", "1/d", "MF/DS" or "J/(kg*K)"."""
    factors = []
    position = 0
    while position < len(name):
        match = _FACTOR.match(name, position)
        if match is None:
            raise AuthorError(f"The unit {name!r} is malformed; write it like 'kg*m/s^2'.")
        operator, word, bracketed, exponent = match.groups("")
        position = match.end()
        if word != "1":
            found = unit(bracketed) if bracketed else _named(word, name)
            factors.append((found, int(exponent.strip("()") or 1) * (-1 if operator == "/" else 1)))
    return product(factors)


@lru_cache(maxsize=1024)
def asked_unit(name: str, wording: str) -> Unit:
    """Returns the unit `name` beside a field, with the words that a typed unit may borrow."""
    return replace(unit(name), wording=wording)


def as_difference(name: str) -> str:
    """Returns the unit's name for a difference of two temperatures in `name`, else `name`."""
    words = unit(name).words
    marked = f"Δ{words[0][0]}" if len(words) == 1 and words[0][1] == 1 else ""
    return marked if marked and not unit(name).is_difference and everyday_unit(marked) else name


def prefixed_word(own: Unit, *, above: bool) -> str:
    """Returns a word `above` or below the unit's line that is no base unit: kN, h. Else ""."""
    words = (word for word, power in own.words if (power > 0) == above)
    return next((word for word in words if unit(word).physical and unit(word).ratio != 1), "")


def _named(word: str, name: str) -> Unit:
    word = word.replace("\u00b5", "μ").replace("\u2126", "Ω")
    if found := everyday_unit(word) or rare_unit(word):
        return found
    if reason := refusal(word):
        raise AuthorError(f"The unit {word!r} is refused: {reason}.")
    raise AuthorError(f"The unit {name!r} is unknown: no unit is called {word!r}.")


def product(factors: Iterable[tuple[Unit, int]]) -> Unit:
    """Returns the product of units, each raised to its exponent."""
    factors = list(factors)
    if len(factors) == 1 and factors[0][1] == 1:
        return factors[0][0]  # only alone does a scale keep its zero
    words: list[tuple[str, int]] = []
    dimension: Counter[str] = Counter()
    counts: Counter[str] = Counter()
    ratio = Fraction(1)
    for factor, exponent in factors:
        words += [(word, n * exponent) for word, n in factor.words]
        dimension.update({name: n * exponent for name, n in factor.dimension})
        counts.update({name: n * exponent for name, n in factor.counts})
        ratio *= factor.ratio**exponent
    return Unit(tuple(words), ratio, _powers(dimension), _powers(counts))


@lru_cache(maxsize=1024)
def everyday_unit(word: str) -> Unit | None:
    """Returns the unit of one common word or sign, in German or English, or None."""
    written = ((word, 1),)
    if word.lower() in SHARES:
        return Unit(written, SHARES[word.lower()])
    if count := counted(word):
        return Unit(written, Fraction(count[1]), counts=((count[0], 1),))
    if word in _OWN:
        return _OWN[word]
    if _DIFFERENCE.match(word):
        scale = everyday_unit(_DIFFERENCE.sub("", word))
        if scale and scale.dimension == TEMPERATURE:
            return replace(scale, words=written, zero=0, is_difference=True)
    return _of_size(word, everyday_size(word))


@lru_cache(maxsize=256)
def rare_unit(word: str) -> Unit | None:
    """Looks `word` up among Pint's other units. The first call takes some tenths of a second."""
    return _of_size(word, rare_size(word))


def _of_size(word: str, size: Size | None) -> Unit | None:
    return Unit(((word, 1),), size.ratio, _powers(size.dimension)) if size else None


def _over(above: str, below: list[str], times: str) -> str:
    return f"{above}/{below[0]}" if len(below) == 1 else f"{above}/({times.join(below)})"


def _powers(exponents: dict[str, int]) -> Powers:
    return tuple(sorted((name, n) for name, n in exponents.items() if n))


def _sign(word: str, lang: Lang) -> str:
    word = _DIFFERENCE.sub("", word)
    if word in _SIGNS:
        return localized(_SIGNS[word], lang)
    return re.sub("^u(?=[A-Zsmgl]$)", "μ", re.sub("(?<![a-z]{2})ohm$", "Ω", word))
