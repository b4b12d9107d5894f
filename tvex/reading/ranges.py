"""A range: "[977; 1023]", "977 bis 1023 g", "1000 ± 23", "977 ≤ x ≤ 1023"."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from tvex.numeric.precision import Real, to_decimal
from tvex.numeric.units import Unit
from tvex.reading import chains
from tvex.reading.errors import ContradictionError, SeveralAnswersError, UnreadableError
from tvex.reading.limits import OverLimitError
from tvex.reading.numbers import read_number
from tvex.reading.numerals import depends_on_language, echo, other_language
from tvex.reading.prose import bare
from tvex.reading.quantities import Quantity
from tvex.text import Lang

_OPENING = re.compile(r"(?:von|zwischen|from|between) ", re.IGNORECASE)
_INEQUALITY = re.compile(r"([^<>≤≥]+?) ?(?:≤|<=?|⩽) ?[^\W\d][^<≤⩽]*(?:≤|<=?|⩽) ?(.+)")
_DESCENDING = re.compile(r"([^<>≤≥]+?) ?(?:≥|>=?|⩾) ?[^\W\d][^>≥⩾]*(?:≥|>=?|⩾) ?(.+)")
_FACTOR_FIRST = re.compile(r"(10\^[({]?-?\d+[)}]?) ?\*? ?(\[.+\])(.*)")
_PLUS_MINUS = re.compile(r"±|∓|\+/?-|-/?\+|\bplus[ /-]?minus\b")
_RELATIVE = re.compile(r"(.+?) ?\*? ?\(1 ?± ?(.+)\)(.*)")
# The strongest separator that occurs decides where the range is cut.
_SEPARATORS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        "±",
        r";|\||\.{2,}|\b(?:bis|to|und|and)\b",
        r", | ,",
        r"(?<=[^\s^*/+-])(?<!\de) ?- ?|--",
        ",",
        " ",
    )
]
_MOST_CUTS = 4
_POWER_AT_END = re.compile(r"(?:e[-+]?\d+|\* ?10\^[({]?-?\d+[)}]?| Mio\.?)(?=\D*$)", re.IGNORECASE)
_CHAIN_SLACK = 0.25  # of the radius


class Range(NamedTuple):
    number: list[Real]  # low and high
    unit: Unit | None

    def read_as(self, lang: Lang) -> str:
        low, high = (echo(to_decimal(end), lang) for end in self.number)
        return f"[{low}; {high}] {self.unit.plain(lang) if self.unit else ''}".rstrip()

    def value_in(self, unit: Unit) -> list[Real]:
        return [Quantity(end, self.unit, "").value_in(unit) for end in self.number]


class _Cut(NamedTuple):
    first: str
    second: str
    around: bool  # centre and radius, not two ends
    suffix: str  # what follows the brackets, and belongs to both
    shares: bool = False


def read_range(
    text: str, lang: Lang, expected: Unit, *, shares: bool = False
) -> tuple[Range, Iterator[Range]]:
    """Returns the likeliest reading of plain math as a range, and the other readings.

    `shares` says that the ends are probabilities.
    """
    text = " ".join(_PLUS_MINUS.sub("±", text).split())
    *earlier, last = chains.links(text)
    try:
        cut, found = _read(last, lang, expected, shares)
    except UnreadableError:
        if not earlier:
            raise
        # Each end may have its own name: "min = 977; max = 1023".
        (cut, found), earlier = _read(bare(text), lang, expected, shares), []
    before = []
    for link in earlier:
        if chains.is_name(link) and not re.search(r"\d", link):
            continue
        try:
            before.append(_read(link, lang, expected, shares)[1])
        except UnreadableError:
            chains.refuse_second_answer(link)
    if not all(_agree(other, found, expected) for other in before):
        raise ContradictionError
    return found, _other_readings(cut, before, lang, expected)


def has_plus_minus(text: str) -> bool:
    return _PLUS_MINUS.search(text) is not None


def _read(text: str, lang: Lang, expected: Unit, shares: bool) -> tuple[_Cut, Range]:
    readings = []
    failure = UnreadableError()
    for cut in (cut._replace(shares=shares) for cut in _cuts(text)):
        try:
            readings.append((cut, _joined(cut, lang, expected)))
        except UnreadableError as error:
            failure = error
    if len(readings) > 1:  # "[1,8,11]"
        readings = [(cut, found) for cut, found in readings if _ascends(cut, lang, expected)]
        failure = SeveralAnswersError()
    if len(readings) != 1:
        raise failure
    return readings[0]


def _cuts(text: str) -> list[_Cut]:
    if opening := _OPENING.match(text):
        text = text[opening.end() :]
    if match := _INEQUALITY.fullmatch(text):
        return [_Cut(f"≥ {match[1]}", f"≤ {match[2]}", False, "")]
    if match := _DESCENDING.fullmatch(text):
        return [_Cut(f"≤ {match[1]}", f"≥ {match[2]}", False, "")]
    if match := _FACTOR_FIRST.fullmatch(text):
        text = f"{match[2]}*{match[1]}{match[3]}"
    if match := _RELATIVE.fullmatch(text):
        return [_Cut(match[1], f"({match[1]})*({match[2]})", True, match[3])]
    inner, suffix = _unbracketed(text)
    for separator in _SEPARATORS:
        if separator.pattern == "," and inner == text:
            continue  # "977,5" is one number
        if matches := list(chains.top_level(separator, inner)):
            if len(matches) > _MOST_CUTS:
                break
            return [
                _Cut(inner[: m.start()].strip(), inner[m.end() :].strip(), m[0] == "±", suffix)
                for m in matches
            ]
    return []


def _unbracketed(text: str) -> tuple[str, str]:
    """What is inside the brackets around both ends, and what follows them."""
    if text[:1] not in ("[", "]", "(", "{", "<"):
        return text, ""
    depth = 0
    for position, character in enumerate(text[1:], 1):
        if character in ")]}>[" and depth == 0:
            inner, suffix = text[1:position].strip(), text[position + 1 :].strip()
            # "(1/2) bis 3" opens with a bracket too.
            whole = not any(separator.search(suffix) for separator in _SEPARATORS[:3])
            return (inner, suffix) if whole and not suffix.startswith("-") else (text, "")
        depth += (character in "({") - (character in ")}")
    return text, ""


def _ends(cut: _Cut, lang: Lang, expected: Unit) -> tuple[Quantity, Quantity]:
    first, second = (
        read_number(f"({part}) {cut.suffix}" if cut.suffix else part, lang, expected)
        for part in (cut.first, cut.second)
    )
    if direction := first.bound or -second.bound:
        # "x ≤ 977 und x ≥ 1023" is what lies outside the range.
        unit = second.quantity.unit or first.quantity.unit or expected
        rise = second.quantity.value_in(unit) - first.quantity.value_in(unit)
        if first.bound == second.bound or (direction * rise < 0 and not cut.around):
            raise UnreadableError
    return first.quantity, second.quantity


def _ascends(cut: _Cut, lang: Lang, expected: Unit) -> bool:
    first, second = _ends(cut, lang, expected)
    return bool(first.number <= second.number)


def _joined(cut: _Cut, lang: Lang, expected: Unit, *, regroup: bool = False) -> Range:
    first, second = _ends(cut, lang, expected)
    unit = second.unit or first.unit
    if cut.around and second.unit and _is_relative(first, second.unit, cut.shares) != regroup:
        radius = first.number * second.number * second.unit.factor
        return _around(first.number, radius, first.unit)
    if first.unit and unit and first.unit.dimension != unit.dimension:
        raise UnreadableError
    start = first.value_in(unit) if unit else first.number
    if regroup and unit and not first.unit and not cut.around:
        start = first.number * expected.factor / unit.factor
    if cut.around:
        return _around(start, second.number, unit)
    return Range(sorted([start, second.number]), unit)


def _around(centre: Real, radius: Real, unit: Unit | None) -> Range:
    return Range([centre - abs(radius), centre + abs(radius)], unit)


def _is_relative(centre: Quantity, radius_unit: Unit, shares: bool) -> bool:
    """In "1000 g ± 2 %" it is, in a share of "17,8 ± 3,8 %" it is not."""
    if not _is_percentage(radius_unit) or (centre.unit and _is_percentage(centre.unit)):
        return False
    return bool(centre.unit or not shares or centre.number < 1)


def _is_percentage(unit: Unit) -> bool:
    return not unit.dimension and unit.ratio.denominator in (100, 1000)


def _other_readings(cut: _Cut, before: list[Range], lang: Lang, expected: Unit) -> Iterator[Range]:
    yield from before
    attempts = [(cut, lang, True)]
    if depends_on_language(f"{cut.first} {cut.second}"):
        attempts.append((cut, other_language(lang), False))
    if (power := _POWER_AT_END.search(cut.second)) and not _POWER_AT_END.search(cut.first):
        attempts.append((cut._replace(first=cut.first + power[0]), lang, False))
    if cut.around:  # "0,178 ± 3,8 %" with percentage points
        attempts.append((cut._replace(first=f"({cut.first})*100"), lang, True))
        attempts.append((cut._replace(first=f"({cut.first})*100"), lang, False))
    for other, language, regroup in attempts:
        with suppress(UnreadableError, OverLimitError):
            yield _joined(other, language, expected, regroup=regroup)


def _agree(before: Range, after: Range, expected: Unit) -> bool:
    unit = after.unit or expected
    low, high = after.value_in(unit)
    slack = _CHAIN_SLACK * (high - low) / 2
    return any(
        abs(ends[0] - low) <= slack and abs(ends[1] - high) <= slack
        for ends in (before.value_in(unit), before.value_in(expected), _in_base_units(before, unit))
    )


def _in_base_units(found: Range, unit: Unit) -> list[Real]:
    return [end / unit.factor for end in found.number]
