"""A numeric answer as a whole: its most likely reading, and what else it could mean."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from tvex.numeric.precision import mp, to_decimal
from tvex.numeric.units import Unit, everyday_unit
from tvex.reading import chains
from tvex.reading.arguments import other_arguments
from tvex.reading.errors import ContradictionError, SeveralAnswersError, UnreadableError
from tvex.reading.limits import OverLimitError
from tvex.reading.numerals import depends_on_language, echo, other_language
from tvex.reading.prose import bare
from tvex.reading.quantities import Quantity, read_lone_number, read_quantity
from tvex.text import Lang

# A calculation and its result may differ by this much, since its numbers are rounded.
_CHAIN_SLACK = 0.06
_SAME = 1e-30
_BOUND = re.compile(
    r"(?:(?P<low>(?:[^\W\d][\w{}]* ?)?(?:[≥⩾]|>=?)|mindestens|minimal|mind\.|min\.|at least"
    r"|(?:min|ab|über|(?:mehr|länger|größer) als|(?:more|longer) than|untere grenze|lower bound) )"
    r"|(?:[^\W\d][\w{}]* ?)?(?:[≤⩽]|<=?)|höchstens|maximal|max\.|at most"
    r"|(?:max|bis zu|bis auf|bis|up to|unter|(?:weniger|kleiner) als|less than"
    r"|obere grenze|upper bound) ) ?",
    re.IGNORECASE,
)
_STRICT = re.compile(r"[<>](?!=)|\b(?:über|unter|als|than) ", re.IGNORECASE)
_SYMBOL = re.compile(r"(?:[^\W\d](?:_\w+|\d)? ?)?[=≈] ?")
# A label that is a unit counts only in the plural: "Monat: 2,6" says which period is meant.
_NAME_WITH_UNIT = re.compile(
    r"(?:[^=:≈]*?\b[iI]n ([^\s=:≈()]+)\)?|[^\W\d]\S* ?\[([^\s=:≈]+)\]|[^\W\d]\w* ?/ ?([^\W\d]+)"
    r"|([^\W\d]{3,}(?:en|s)|(?i:tage|jahre|monate|prozent|percent|promille)))"
    r"(?: ?[=:≈]| (?:ist|sind|beträgt|is|are) )"
)
_ASIDE = re.compile(r"(.*[\w%‰€.]) \((?:[=≈~] ?|ca\.? |etwa |also |about )?([-\d][^()]*)\)")
_COMPOUND = re.compile(r"(?<=[^\W\d])\.?(?:,| und| and) (?=\d[\d.,]* ?[^\W\d])")
_LIST = re.compile(r";|, |\b(?:und|and)\b(?= [-\d])")
_FUNCTION = r"[√∛]|\b(?i:sqrt|wurzel|exp|l[ngd]|log|sin|cos|tan|phi)|Φ"
_FACTOR = r"(?:[\d.,]++(?:[eE][-+]?\d++)?+(?:\^-?\d++)?+(?:π|pi)?+|π|pi)"
# Slips of the keyboard and of the clipboard. None of them earns points without a person.
_SLIPS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in {
        r"(?<![\d.,])10 ?([-+]\d+)(?![\d.,])": r"10^\1",
        r"(\* ?10)(\d\d?)(?![\d.,])": r"\1^\2",
        r"(?<![\d.,])10[eE]([-+]?\d)": r"1e\1",
        r"(?<=\d) ?\*? ?[eE]\^?[({]?([-+]?\d+)[)}]?": r"e\1",
        r"^([\d.,]+)\^([({]?-\d+[)}]?)": r"\1*10^\2",
        r"^(\d[.,]\d+)\^([({]?\d+[)}]?)": r"\1*10^\2",
        r"^(\d+)\*(\d+)(?![\d.,^])": r"\1.\2",  # a raised decimal point
        r"(?<=\d) ?(?=\(\d+\)|\(\(\d)": "*",  # no period and no mixed number after all
        r"^[\d.,]+ ?: (?=.)": "",  # a label, not a division
        r"^([\d.,]+)[^\d/]*(?:/| pro | per | je ) ?[\d.,]+ ?[^\W\d]+$": r"\1",  # 85 je 1000 Zeilen
        r"\blog\b": "lg",
        r"\blog\b(?=.)": "ld",
        # A function without brackets may reach less far, or further: ln 2π, exp -0,5*2, ln 1-0,2.
        rf"({_FUNCTION}) (-?[\d.,]+)": r"\1(\2)",
        rf"({_FUNCTION}) ?(-?{_FACTOR}(?: ?[* ] ?{_FACTOR})+)": r"\1(\2)",
        rf"({_FUNCTION}) ?(-?{_FACTOR}(?: ?[*/ ] ?{_FACTOR})+)": r"\1(\2)",
        rf"({_FUNCTION}) ?(-?{_FACTOR}(?: ?[-+*/ ] ?{_FACTOR})+)": r"\1(\2)",
        # A calculator may be set to degrees.
        r"\b(sin|cos|tan) ?(\()?(-?[\d.,]++)(?(2)\)|(?![°*/^π]))": r"\1(\3°)",
        r"(?<![\d.,])([2-9])e(?=[-+]\d$)": r"\1*e ",  # Euler's number
        r"(?<=\d) ?m$": " min",
        r"(?<=\d) ?J$": " Jahre",
        r"(?<=\d) ?W$": " Wochen",
        r"(?<=\d) ?St$": " h",
        r"(?<=\d) ?t$": " d",
        r"(?<=\d) ?M$": " m",
        r"(?<![\w.,])e(?=-\d+$)": "1e",
        r"(?<=\d) ?K$": "k",
        r"/ ?([\d.,]+ ?[*x] ?10\^[({]?-?\d+[)}]?)": r"/(\1)",
        r"^(\d+) (?:von|of|out of) \d+": r"\1",
        r"(?<=\d) ?m\b": " Mio",
        r"^(\d+):(\d\d)$": r"\1:\2 h",
        r"^(\d+):(\d{2})$": r"\1:\2 min",
        r"^(\d+/\d+) (?=[^\W\d])": r"(\1) ",
        # A dash or a slash between two spellings of one answer, or as a bullet.
        r"^(?!1 |100 ?%)(.+?) [-/] .+": r"\1",
        r"^(?!1-|100-)([\d.,]+)-[\d.,]+(.*)": r"\1\2",
        r"^(?!1 ?-|100 ?-)[\d.,]+ ?- ?([\d.,]+)": r"\1",
        r"^- ": "",
        r"^(.*\d) \([^()]+\)$": r"\1",  # a remark, not a factor
    }.items()
]
_COUNT_LETTER = re.compile(r"(?<=\d) ?[FN]$")  # "251 F" are faults, where no unit is asked for
# Spares most answers the search for each slip. A new slip must be let through here.
_MAY_SLIP = re.compile(
    r"10 ?[-+eE]|\* ?(?:10\d|[eE])|[eE]\^|^[\d.,]+\^|log|:|[-/] |/\d+ |[02-9] ?-|\d1 ?-"
    r"|sin|cos|tan|\d ?(?:[mMKJWt]|St)\b|(?<![\w.,])e-\d"
    r"|/.*10\^| (?:von|of|pro|per|je) |^\d+\*\d|\d ?\(|/ ?[\d.,]+ ?[^\W\d]"
    rf"|(?<![\d.,])[2-9]e[-+]\d$|(?:{_FUNCTION}) ?[-\dπp]"
)
_MAY_REGROUP = re.compile(r"(?:[-+].*(?:[%‰]|[^\W\d]{3})|[/:].*(?:[(√%‰]|[^\W\d]))")


class NumberReading(NamedTuple):
    quantity: Quantity
    links: tuple[str, ...]  # the readable sides of its equals signs
    # True for "1 - DC = 0,001", which may well state another quantity than the one asked for.
    doubtful: bool = False
    bound: int = 0  # 1 for "at least", -1 for "at most"
    strict: bool = False  # the bound excludes the number itself


def read_number(text: str, lang: Lang, expected: Unit) -> NumberReading:
    """Reads a number with its unit from `text`, which is plain math.

    The last number of a chain such as "p = 4/9 ≈ 0,444" is the answer.
    """
    core = text[name.end() :] if (name := _SYMBOL.match(text)) else text
    core = core.removesuffix(".")
    if quantity := read_lone_number(core, lang, expected):
        return NumberReading(quantity, (core,))
    sides = chains.links(_one_of_two_spellings(text, lang, expected))
    *earlier, last = map(_without_bound, sides)
    if aside := _ASIDE.fullmatch(last):
        with suppress(UnreadableError):
            read_quantity(aside[2], lang, expected)
            earlier, last = [*earlier, aside[2]], aside[1]
    last = _COMPOUND.sub(" ", last)  # "1 Tag und 6 Stunden"
    if next(chains.top_level(_LIST, last), None):
        raise SeveralAnswersError
    quantity = read_quantity(last, lang, expected)
    if quantity.unit is None:
        quantity = quantity._replace(unit=unit_in_name(text, expected))
    readable = []
    for link in earlier:
        if chains.is_name(link) and not re.search(r"\d", link):
            continue
        try:
            before = read_quantity(link, lang, expected)
        except UnreadableError:
            chains.refuse_second_answer(link)
            continue
        others = _variants(link, lang, expected)
        if not _agree(before, quantity) and not any(_agree(o, quantity) for o in others):
            raise ContradictionError
        readable.append(link)
    doubtful = bool(earlier) and earlier[0] not in readable and not chains.is_name(earlier[0])
    if bound := _BOUND.match(sides[-1]):
        direction, strict = 1 if bound["low"] else -1, bool(_STRICT.search(bound[0]))
        return NumberReading(quantity, (*readable, last), doubtful, direction, strict)
    return NumberReading(quantity, (*readable, last), doubtful)


def unit_in_name(text: str, expected: Unit) -> Unit | None:
    """Returns the unit of "t in min = 90", "t/min = 90", "Minuten: 90" and "p [%] = 25"."""
    match = _NAME_WITH_UNIT.match(text)
    unit = everyday_unit(match[match.lastindex or 0]) if match else None
    return unit if unit and unit.dimension == expected.dimension and not unit.counts else None


def _one_of_two_spellings(text: str, lang: Lang, expected: Unit) -> str:
    """The text "0,25 bzw. 25 %" offers no choice, since both are the very same value."""
    parts = chains.CHOICE.split(text.replace("bzw.", "bzw"))
    if len(parts) == 2:
        with suppress(UnreadableError):
            one, other = (read_quantity(part.strip(), lang, expected) for part in parts)
            dimensions = {(typed.unit or expected).dimension for typed in (one, other)}
            same = mp.almosteq(one.value_in(expected), other.value_in(expected), _SAME, 0)
            if same and dimensions == {expected.dimension} and not (one.unit and one.unit.counts):
                return parts[1].strip()
    return text


def other_readings(reading: NumberReading, lang: Lang, expected: Unit) -> Iterator[Quantity]:
    yield from _variants(reading.links[-1], lang, expected)
    for link in reading.links[:-1]:
        yield read_quantity(link, lang, expected)


def numbers_beside(reading: NumberReading, lang: Lang, expected: Unit) -> Iterator[list[Quantity]]:
    """Yields the readings of each lone number that is stated beside the answer."""
    for link in reading.links[:-1]:
        beside = read_quantity(link, lang, expected)
        if beside.written is None:
            continue
        readings = [beside, *_variants(link, lang, expected)]
        if beside.unit is None:  # it may be in the answer's unit, or in base units
            readings.append(beside._replace(unit=reading.quantity.unit))
            readings.append(beside._replace(number=beside.number / expected.factor, written=None))
        yield readings


def _variants(text: str, lang: Lang, expected: Unit) -> Iterator[Quantity]:
    attempts = []
    if depends_on_language(text) or "illion" in text:
        attempts.append((text, other_language(lang), False))
    if _MAY_REGROUP.search(text, 1):
        attempts.append((text, lang, True))
    if _MAY_SLIP.search(text):
        rewritten = dict.fromkeys(slip.sub(replacement, text) for slip, replacement in _SLIPS)
        attempts += [(other, lang, False) for other in rewritten if other != text]
    if "(" in text:
        attempts += [(other, lang, False) for other in other_arguments(text)]
    if not expected.dimension and text.endswith(("F", "N")):
        attempts.append((_COUNT_LETTER.sub("", text), lang, False))
    for other, language, regroup in attempts:
        with suppress(UnreadableError, OverLimitError):
            found = read_quantity(other, language, expected, regroup=regroup)
            if language != lang:  # In its own notation, it would only repeat the text.
                found = found._replace(echo=echo(found.written or to_decimal(found.number), lang))
            yield found


def _without_bound(link: str) -> str:
    bound = _BOUND.match(link)
    return bare(link[bound.end() :]) if bound else link


def _agree(before: Quantity, after: Quantity) -> bool:
    if before.unit and after.unit:
        if before.unit.dimension != after.unit.dimension:
            return False
        values = [before.value_in(after.unit)]
    else:  # a side without a unit may be in the other side's, or in base units
        values = [before.number]
        if after.unit:
            values.append(before.number / after.unit.factor)
        if before.unit:
            values.append(before.number * before.unit.factor)
    if any(abs(value - after.number) <= _CHAIN_SLACK * abs(after.number) for value in values):
        return True
    # "0,14 ≈ 0,1" and "4,2 → 5" round; "0,5 = 1" and "0,3 = 0" do not tell.
    step = 10.0 ** max(-300, min(0, int(to_decimal(after.number).as_tuple().exponent)))
    return any(abs(value - after.number) < step <= abs(value) for value in values)
