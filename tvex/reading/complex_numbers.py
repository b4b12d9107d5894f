"""A complex answer as a whole: its most likely reading, and what else it could mean."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from tvex.numeric.precision import Precise, Real, mp, to_decimal
from tvex.numeric.units import Unit
from tvex.reading import chains, numbers
from tvex.reading.arguments import Reach
from tvex.reading.complex_calculation import Angle, Calculator
from tvex.reading.complex_spellings import as_meant, with_plain_factors, with_slips
from tvex.reading.complex_tokens import complex_tokens
from tvex.reading.errors import ContradictionError, SeveralAnswersError, UnreadableError
from tvex.reading.limits import OverLimitError
from tvex.reading.numerals import depends_on_language, echo, other_language
from tvex.reading.syntax import Node, Token, parse
from tvex.text import Lang

# A calculation and its result may differ by this much, since its numbers are rounded.
_CHAIN_SLACK = 0.06
_SAME_NUMBER = 0.015  # in two forms, each with three digits
_NOISE = 1e-30
# Numbers, names and signs in a whole answer. It has more readings to try than a real one.
_MOST_PIECES = 80
_NO_ANGLE = 1000  # in degrees or radians
_IMAGINARY = re.compile(r"(?<![^\W\d])[ijI](?![^\W\d])|[ij](?:sqrt|π)|πi|[∠∡]|\\angle|\bcis")
_BARE_FUNCTION = re.compile(r"(?:[√∛]|(?i:sqrt|wurzel|exp|l[ngd]|log|sin|cos|tan|cis))(?! ?[(\[{])")
_POLAR = re.compile(r"∠|cis|e\^|exp|cos")
_SYMBOL = re.compile(r"(?![ij][\d(]|e\^)[^\W\d][\w{}]*(?:\([^()]*\))?|\{?_?[^\W\d]_?\}?(?:_\S+)?")
_SECOND_FORM = re.compile(
    r"(.+?)(?:,? (?:oder|or|bzw\.?|beziehungsweise) |[,;] )(.+)|(.+?) \((?:[=≈] ?)?(.+)\)"
)
_PIECE = re.compile(r"\d[\d.,]*|[^\W\d]+|\S")
_LIST = re.compile(r";|, |±|\b(?:und|and)\b")


class ComplexQuantity(NamedTuple):
    number: Precise
    unit: Unit | None  # None if none was typed
    angles: tuple[Angle, ...] = ()  # those that were typed; none for the likes of 3 - 4j
    letter: str = "j"

    def value_in(self, unit: Unit) -> Precise:
        if self.unit is None or self.unit.words == unit.words:
            return self.number
        return self.number * self.unit.convert(mp.one, unit)

    def read_as(self, lang: Lang) -> str:
        def shown(number: Real) -> str:
            return echo(to_decimal(number), lang)

        number, unit = self.number, f" {self.unit.plain(lang)}".rstrip() if self.unit else ""
        for radians, in_degrees, _ in self.angles if number else ():
            for angle in (radians, -radians):
                if abs(mp.expj(angle) - number / abs(number)) < _NOISE:
                    typed = f"{shown(mp.degrees(angle))}°" if in_degrees else f"{shown(angle)} rad"
                    return f"{shown(abs(number))}{unit} ∠ {typed}"
        if not number.imag:
            return shown(number) + unit
        size = shown(abs(number.imag))
        imaginary = (f"({size})" if " " in size else "" if size == "1" else size) + self.letter
        if not number.real:
            return f"{'-' if number.imag < 0 else ''}{imaginary}{unit}"
        both = f"{shown(number.real)} {'-' if number.imag < 0 else '+'} {imaginary}"
        return f"({both}){unit}" if unit else both


class ComplexReading(NamedTuple):
    quantity: ComplexQuantity
    links: tuple[str, ...]  # the readable sides of its equals signs
    doubtful: bool = False  # true for "1/Z = 3 - 4j", which may state another quantity


def mentions_imaginary(text: str) -> bool:
    """Returns whether plain math has the imaginary unit or the sign of an angle."""
    return _IMAGINARY.search(text) is not None


def read_complex(text: str, lang: Lang, expected: Unit) -> ComplexReading:
    """Reads a real or complex number with its unit from `text`, which is plain math.

    The last number of a chain such as "Z = 3 - 4j = 5∠-53,1°" is the answer.
    """
    text = as_meant(text)
    if len(_PIECE.findall(text)) > _MOST_PIECES:
        raise OverLimitError
    *earlier, last = chains.links(_as_chain(text, lang, expected))
    if next(chains.top_level(_LIST, last), None) or "±" in last:
        raise SeveralAnswersError
    quantity = _likeliest(last, lang, expected)
    readable = []
    for link in earlier:
        if _SYMBOL.fullmatch(link):
            continue
        try:
            before = _likeliest(link, lang, expected)
        except UnreadableError:
            chains.refuse_second_answer(link)
            continue
        if not _agree(before, quantity, expected, _CHAIN_SLACK):
            quantity = _agreeing(link, last, lang, expected)
        readable.append(link)
    first = earlier[0] if earlier else last
    is_plain = first in (*readable, last) or _SYMBOL.fullmatch(first) or chains.is_name(first)
    if quantity.unit is None and (named := numbers.unit_in_name(text, expected)):
        quantity, last = quantity._replace(unit=named), f"({last}) {named.plain('en')}"
    return ComplexReading(quantity, (*readable, last), doubtful=not is_plain)


def other_readings(
    reading: ComplexReading, lang: Lang, expected: Unit
) -> Iterator[ComplexQuantity]:
    yield from _variants(reading.links[-1], lang, expected)
    for link in reading.links[:-1]:
        yield _likeliest(link, lang, expected)
    if not mentions_imaginary(reading.links[-1]):
        with suppress(UnreadableError, OverLimitError):
            plain = numbers.read_number(reading.links[-1], lang, expected)
            for real in (plain.quantity, *numbers.other_readings(plain, lang, expected)):
                yield ComplexQuantity(real.number, real.unit)


def meant_in_degrees(reading: ComplexReading, lang: Lang, expected: Unit) -> ComplexQuantity | None:
    """Returns the reading in degrees if an angle without ° is over a full turn in radians."""
    angles = reading.quantity.angles
    if any(angle.is_bare and abs(angle.radians) > 2 * mp.pi for angle in angles):
        with suppress(UnreadableError, OverLimitError):
            return _likeliest(reading.links[-1], lang, expected, degrees=True)
    return None


def _as_chain(text: str, lang: Lang, expected: Unit) -> str:
    """The text "3 - 4j oder 5∠-53,1°" offers no choice, and "3 - 4j (5∠-53,1°)" is no product."""
    if match := _SECOND_FORM.fullmatch(text):
        parts = [part for part in match.groups() if part]
        with suppress(UnreadableError):
            one, other = (_likeliest(chains.links(part)[-1], lang, expected) for part in parts)
            if bool(one.angles) != bool(other.angles) and _agree(
                one, other, expected, _SAME_NUMBER
            ):
                return " = ".join(parts)
    return text


def _agreeing(link: str, last: str, lang: Lang, expected: Unit) -> ComplexQuantity:
    """The first reading of `last` that fits one of `link`: "3 - 4j = 5∠-53,1" is in degrees."""
    before = [_likeliest(link, lang, expected), *_variants(link, lang, expected)]
    for after in (_likeliest(last, lang, expected), *_variants(last, lang, expected)):
        if any(_agree(one, after, expected, _CHAIN_SLACK) for one in before):
            return after
    raise ContradictionError


def _agree(before: ComplexQuantity, after: ComplexQuantity, expected: Unit, slack: float) -> bool:
    unit = after.unit or expected
    if before.unit and before.unit.dimension != unit.dimension:
        return False
    # A side without a unit may be in the other side's, or in base units.
    values = [before.value_in(unit), before.number if before.unit else before.number / unit.factor]
    if before.unit and after.unit:
        values.pop()
    return any(abs(value - after.number) <= slack * abs(after.number) for value in values)


class _Way(NamedTuple):
    """How to settle what a text leaves open."""

    lang: Lang
    tight: bool  # 1/2j is 1/(2j)
    wide: bool  # the angle of 5∠π-1 is π-1
    local: bool = False  # in 470 - j1,2 kΩ, the 470 is in the unit asked for
    degrees: bool = False
    reach: Reach = Reach.WORD


def _usual_ways(text: str, lang: Lang) -> list[_Way]:
    several = len(_POLAR.findall(text)) > 1  # as in 10∠30°/2∠10°
    way = _Way(lang, tight=several, wide=False)
    return [way._replace(wide=True), way] if text.count("∠") == 1 else [way]


def _likeliest(text: str, lang: Lang, expected: Unit, *, degrees: bool = False) -> ComplexQuantity:
    found = _first_readable(text, lang, expected, degrees=degrees)
    # On a German sheet too, the angle of 5e^(5.356i) is not in the thousands.
    sizes = (abs(mp.degrees(a.radians) if a.in_degrees else a.radians) for a in found.angles)
    if depends_on_language(text) and any(size >= _NO_ANGLE for size in sizes):
        with suppress(UnreadableError, OverLimitError):
            return _first_readable(text, other_language(lang), expected, degrees=degrees)
    return found


def _first_readable(text: str, lang: Lang, expected: Unit, *, degrees: bool) -> ComplexQuantity:
    *first, last = (way._replace(degrees=degrees) for way in _usual_ways(text, lang))
    for way in first:
        with suppress(UnreadableError):
            return _read(text, expected, way)
    return _read(text, expected, last)


def _variants(text: str, lang: Lang, expected: Unit) -> Iterator[ComplexQuantity]:
    ways = usual = _usual_ways(text, lang)
    has_unit = expected.words and _likeliest(text, lang, expected).unit
    ways = ways + [way._replace(local=True) for way in usual if has_unit]
    if depends_on_language(text):
        ways += [way._replace(lang=other_language(lang)) for way in usual]
    if _BARE_FUNCTION.search(text):
        ways += [usual[-1]._replace(reach=reach) for reach in Reach if reach is not Reach.WORD]
    attempts = [(text, way) for way in ways]
    if "/" in text or ":" in text:
        attempts += [(with_plain_factors(text), way._replace(tight=not way.tight)) for way in usual]
    attempts += [(other, usual[-1]) for other in with_slips(text)]
    for other, way in attempts:
        with suppress(UnreadableError, OverLimitError):
            yield (found := _read(other, expected, way))
            if any(angle.is_bare for angle in found.angles):
                yield _read(other, expected, way._replace(degrees=True))


def _read(text: str, expected: Unit, way: _Way) -> ComplexQuantity:
    found = _outcome(text, expected, way)
    if isinstance(found, Exception):
        raise found.with_traceback(None)
    return found


@lru_cache(maxsize=256)
def _outcome(text: str, expected: Unit, way: _Way) -> ComplexQuantity | Exception:
    """A text is read again for each route, and again without each word around it."""
    try:
        return _calculated(text, expected, way)
    except (UnreadableError, OverLimitError) as error:
        return error


def _calculated(text: str, expected: Unit, way: _Way) -> ComplexQuantity:
    tokens = complex_tokens(
        text, way.lang, expected, tight=way.tight, wide=way.wide, reach=way.reach
    )
    shared = tokens.pop().value if not way.local and _ends_in_shared_unit(tokens) else None
    calculator = Calculator(way.degrees, expected if way.local or _has_prefix(tokens) else None)
    number, unit, _ = calculator.result(parse(tokens))
    if unit and any(token.type == "_OVER" for token in tokens):
        if unit.dimension != expected.dimension:
            raise UnreadableError  # more likely a unit left out midway than a wrong one
        number, unit = number * unit.factor / expected.factor, expected if expected.words else None
    letter = "j" if "j" in text.lower() else "i"
    return ComplexQuantity(number, shared or unit, tuple(calculator.angles), letter)


def _ends_in_shared_unit(tokens: Sequence[Token]) -> bool:
    """True for "3 - j4 kΩ", but not for "3 Ω - j4 kΩ" or "3k - j4 kΩ"."""
    units = [token for token in tokens if token.type == "UNIT"]
    return len(units) == 1 and tokens[-1] is units[0] and not _has_prefix(tokens)


def _has_prefix(tokens: Sequence[Token]) -> bool:
    return any(isinstance(t.value, Node) and t.value.operation == "prefix" for t in tokens)
