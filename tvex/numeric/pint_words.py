"""Asks Pint what a single word measures, and refuses the answers that would mislead.

Pint tries each prefix and a plural on each unit, and so finds a unit in many a word: to it, "dBi"
is a tenth of a biot, and "kWs" are kilowatts.
"""

from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

ANGLE = "[angle]"

_TAKES_NO_PREFIX = {"minute", "hour", "day", "week", "month", "year", "fit", "cent", "tonne"}
# Only these take a prefix as a symbol. Any unit takes one that is spelled out.
_METRIC = """meter second ampere candela gram mole kelvin radian degree arcsecond steradian hertz
    newton pascal joule watt coulomb volt ohm siemens farad weber henry tesla lumen lux becquerel
    gray sievert katal liter metric_ton bar electron_volt calorie watt_hour ampere_hour volt_ampere
    dalton parsec year curie rem rads roentgen poise stokes molar enzyme_unit torr galileo darcy
    meter_Hg meter_H2O force_gram force_pound pound_force_per_square_inch foot dyne tex pixel
    british_thermal_unit tonne_of_oil_equivalent ton_TNT counts_per_second rydberg hartree
    bit byte baud barn"""
_ONLY_MULTIPLES = {"bit", "byte", "baud", "pixel"}
_ONLY_PARTS = {"barn"}  # "Mb" is meant as megabit
_UNUSUAL_PREFIXES = {"quecto", "ronto", "ronna", "quetta"}  # "qm" is meant as square metre

_TURNS = "it may count turns or stand for 2π; use 'rpm', '1/s' or no unit, or '°' for an angle"
_LEVELS = "the only logarithmic units are 'dB' and 'dBm'; leave the unit out"
_GAUSSIAN = "Gaussian units do not convert to SI by a factor; use the SI unit"
_SCALES = "the only temperature scales with an offset are '°C' and '°F'"
_REFUSED_UNITS = {
    "turn": _TURNS,
    "mil": "it may be an angle or a length; use 'mrad' or 'thou'",
    "sound_pressure_level": _LEVELS,
    "delta_degree_Reaumur": _SCALES,
}
_REFUSED_WORDS = {
    "grad": "it may be a 360th or a 400th of a circle; use '°' or 'gon'",
    "rads": "it may be an angle or a dose; use 'rad' or 'cGy'",
    "AU": "it may be a length or an absorbance; use 'au' or no unit",
    "PS": "Pint takes it for petasiemens; use 'kW' or 'metric_horsepower'",
    "Gb": "Pint takes it for the gilbert; use 'Gbit' or 'GB'",
    "kt": "it may be a speed or a mass; use 'knot' or 'kilotonne'",
    **dict.fromkeys(("dBA", "dBi", "dBd", "dBc", "dBV", "bel", "Bel"), _LEVELS),
    **dict.fromkeys(("rev", "Umdrehung", "Umdrehungen"), _TURNS),
}
# Pint's year has a quarter of a day more than that of units.txt.
_BUILT_ON_THE_YEAR = {"year", "month", "century", "millennium", "eon"}
_COMMON_YEAR = Fraction(365) / Fraction("365.25")


class Size(NamedTuple):
    ratio: Fraction  # to coherent SI base units
    dimension: dict[str, int]


def everyday_size(word: str) -> Size | None:
    """Looks `word` up in units.txt."""
    registry = _everyday_registry()
    # Case tells mΩ from MΩ, but means nothing in a word that is spelled out.
    for spelling in [word, word.lower()] if len(word) > 2 and not _is_large(word) else [word]:
        for prefix, name in _readings(registry, spelling):
            if not (prefix and name in _TAKES_NO_PREFIX):
                return _size(registry, prefix + name)
    return None


def rare_size(word: str) -> Size | None:
    """Looks `word` up among all of Pint's units. The first call takes some tenths of a second."""
    if refusal(word):
        return None
    registry = _full_registry()
    for prefix, name in _readings(registry, word):
        if prefix and not _suits(prefix, name, word):
            continue
        size = _size(registry, prefix + name)
        if size and name in _BUILT_ON_THE_YEAR and "julian" not in word:
            return size._replace(ratio=size.ratio * _COMMON_YEAR)
        return size
    return None


def refusal(word: str) -> str:
    """Returns why `word` cannot serve as a unit although it names one, or an empty string."""
    if word in _REFUSED_WORDS:
        return _REFUSED_WORDS[word]
    registry = _full_registry()
    for _, name in _readings(registry, word)[:1]:
        definition = registry._units[name]
        if not definition.is_multiplicative:
            return _LEVELS if definition.is_logarithmic else _SCALES
        if name in registry.get_group("ESU").members:
            return _GAUSSIAN
        return _TURNS if "revolution" in name else _REFUSED_UNITS.get(name, "")
    return ""


def _readings(registry: Any, word: str) -> list[tuple[str, str]]:
    """Each way to take `word` as a prefix and a unit; those without a prefix first."""
    ways = registry.parse_unit_name(word)
    plurals = registry.parse_unit_name(word[:-1]) if _is_product(word) else ()
    return sorted((way[:2] for way in ways if way not in plurals), key=lambda way: bool(way[0]))


def _is_product(word: str) -> bool:
    """Whether the s that ends `word` is a second, as in "Ws" and "mAs", rather than a plural."""
    return word[-1] == "s" and (word[-2:-1].isupper() or word.lower().endswith(("pas", "nms")))


def _suits(prefix: str, name: str, word: str) -> bool:
    is_multiple = _full_registry()._prefixes[prefix].value > 1
    if name in (_ONLY_PARTS if is_multiple else _ONLY_MULTIPLES):
        return False
    return word.startswith(prefix) or (name in _METRIC.split() and prefix not in _UNUSUAL_PREFIXES)


def _is_large(word: str) -> bool:
    """Whether `word` starts with mega or peta, which in lower case are milli and pico."""
    spelled_out = ("mi", "me", "mon", "mol", "pas", "pi")
    return word[0] in "MP" and not word.lower().startswith(spelled_out)


def _size(registry: Any, name: str) -> Size | None:
    container = registry.UnitsContainer({registry.get_name(name): 1})
    dimension = dict(registry.get_dimensionality(container))
    if any(exponent != int(exponent) for exponent in dimension.values()):
        return None
    powers = {base: int(exponent) for base, exponent in dimension.items()}
    factor, roots = registry.get_root_units(container)
    if roots._units.get("radian") == 1:
        powers[ANGLE] = 1
    # Pint's root of mass is the gram.
    return Size(Fraction(factor) / Fraction(1000) ** powers.get("[mass]", 0), powers)


@cache
def _everyday_registry() -> Any:
    import pint

    return pint.UnitRegistry(str(Path(__file__).with_name("units.txt")), non_int_type=Fraction)


@cache
def _full_registry() -> Any:
    import pint

    return pint.UnitRegistry(non_int_type=Fraction)
