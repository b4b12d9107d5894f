"""Units: their exact factors, what they measure, and how they are printed.

Pint is asked about single words only. Its own parser never sees a text.
"""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any, TypeAlias

from tvex.errors import AuthorError
from tvex.numeric.counts import SHARES, counted
from tvex.numeric.precision import Real, real
from tvex.text import Lang, Text, localized

Powers: TypeAlias = tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Unit:
    words: Powers = ()  # as written: m/s^2 is (("m", 1), ("s", -2))
    ratio: Fraction = Fraction(1)  # to coherent SI base units
    dimension: Powers = ()
    counts: Powers = ()  # what is counted: MF/DS is (("DS", -1), ("MF", 1))

    def __hash__(self) -> int:
        return hash(self.words)  # hashing a Fraction is slow, and units key a busy cache

    @cached_property
    def factor(self) -> Real:
        return real(self.ratio)

    @property
    def is_count(self) -> bool:
        """True for MF/DS or bit, which a calculation can leave out; False for no unit at all."""
        return bool(self.counts) and not self.dimension and self.ratio == 1

    def has_size_of(self, other: "Unit") -> bool:
        return self.words == other.words or self.ratio == other.ratio  # the first is quicker

    def plain(self, lang: Lang) -> str:
        def power(word: str, exponent: int) -> str:
            return _sign(word, lang) + (str(exponent).translate(_RAISED) if exponent > 1 else "")

        above = "·".join(power(word, n) for word, n in self.words if n > 0)
        below = "".join("/" + power(word, -n) for word, n in self.words if n < 0)
        return (above or "1") + below if below else above

    def tex(self, lang: Lang) -> str:
        """For math mode, without the space before it."""

        def power(word: str, exponent: int) -> str:
            sign = _sign(word, lang)
            text = "".join(
                _TEX.get(part, rf"\mathrm{{{part}}}") for part in _TEX_PART.findall(sign)
            )
            return text if exponent == 1 else f"{text}^{{{exponent}}}"

        above = r"\,".join(power(word, n) for word, n in self.words if n > 0)
        if not above:
            return r"\,".join(power(word, n) for word, n in self.words)
        return above + "".join("/" + power(word, -n) for word, n in self.words if n < 0)


NO_UNIT = Unit()

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_SIGNS: dict[str, Text | str] = {"bit": Text("Bit", "bit"), "degC": "°C", "percent": "%"}
_TEX = {"Ω": r"\Omega{}", "μ": r"\mu{}", "%": r"\%", "°": r"{}^{\circ}", "_": r"\_"}
_TEX_PART = re.compile("[Ωμ%°_]|[^Ωμ%°_]+")
_FACTOR = re.compile(r"\s*([*/·]?)\s*(1|[^\W\d]+|[%‰€]|°C)(?:(?:\^|\*\*)(-?\d))?\s*")
# Pint tries each prefix on each unit, and so finds a unit in many a word, such as "da".
_TAKES_NO_PREFIX = {"minute", "hour", "day", "week", "month", "year", "fit", "cent", "tonne"}


@cache
def unit(name: str) -> Unit:
    """The unit that an author names, such as "h", "1/d", "MF/DS" or "m/s^2"."""
    factors = []
    position = 0
    while position < len(name):
        match = _FACTOR.match(name, position)
        if match is None:
            raise AuthorError(f"The unit {name!r} is malformed; write it like 'kg*m/s^2'.")
        operator, word, exponent = match.groups()
        position = match.end()
        if word == "1":
            continue
        word = word.replace("\u00b5", "μ").replace("\u2126", "Ω")
        found = everyday_unit(word) or rare_unit(word)
        if found is None:
            raise AuthorError(f"The unit {name!r} is unknown: no unit is called {word!r}.")
        factors.append((found, int(exponent or 1) * (-1 if operator == "/" else 1)))
    return product(factors)


def product(factors: Iterable[tuple[Unit, int]]) -> Unit:
    """The product of units, each raised to its exponent."""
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
    """The unit of one word or sign, in German or English."""
    written = ((word, 1),)
    if word.lower() in SHARES:
        return Unit(written, SHARES[word.lower()])
    if count := counted(word):
        return Unit(written, Fraction(count[1]), counts=((count[0], 1),))
    if word in ("degC", "°C"):  # an offset scale converts to nothing but itself
        return Unit(written, dimension=(("[celsius]", 1),))
    # Case tells mΩ from MΩ, but means nothing in a word that is spelled out.
    spellings = [word, word.lower()] if len(word) > 2 and not _has_mega(word) else [word]
    for spelling in spellings:
        for prefix, name, suffix in _everyday_registry().parse_unit_name(spelling):
            if not (prefix and name in _TAKES_NO_PREFIX) and not (suffix and len(word) < 3):
                return _from_pint(_everyday_registry(), word, prefix + name)
    return None


@lru_cache(maxsize=256)
def rare_unit(word: str) -> Unit | None:
    """Any other unit that Pint knows. The first call takes some tenths of a second."""
    registry = _full_registry()
    for prefix, name, _ in registry.parse_unit_name(word):
        if registry._units[name].is_multiplicative:
            return _from_pint(registry, word, prefix + name)
    return None


def _from_pint(registry: Any, word: str, name: str) -> Unit | None:
    container = registry.UnitsContainer({registry.get_name(name): 1})
    dimension = dict(registry.get_dimensionality(container))
    if any(exponent != int(exponent) for exponent in dimension.values()):
        return None
    powers = {base: int(exponent) for base, exponent in dimension.items()}
    # Pint's root of mass is the gram.
    ratio = Fraction(registry.get_root_units(container)[0]) / Fraction(1000) ** powers.get(
        "[mass]", 0
    )
    return Unit(((word, 1),), ratio, _powers(powers))


@cache
def _everyday_registry() -> Any:
    import pint

    return pint.UnitRegistry(str(Path(__file__).with_name("units.txt")), non_int_type=Fraction)


@cache
def _full_registry() -> Any:
    import pint

    return pint.UnitRegistry(non_int_type=Fraction)


def _has_mega(word: str) -> bool:
    return word[0] == "M" and not word.lower().startswith(("mi", "me", "mon", "mol"))


def _powers(exponents: dict[str, int]) -> Powers:
    return tuple(sorted((name, n) for name, n in exponents.items() if n))


def _sign(word: str, lang: Lang) -> str:
    if word in _SIGNS:
        return localized(_SIGNS[word], lang)
    return re.sub("^u(?=[A-Zsmgl]$)", "μ", re.sub("(?<![a-z]{2})ohm$", "Ω", word))
