"""The value and the unit of one calculation, such as "4,93·10^-3", "1/2 h" or "30 h 33 min"."""

import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from tvex.numeric.precision import DECIMALS, Real, mp, real, to_decimal
from tvex.numeric.units import NO_UNIT, Unit, everyday_unit, product
from tvex.reading.arguments import WAVES
from tvex.reading.borrowed import without_asked_amount
from tvex.reading.calculation import calculate
from tvex.reading.errors import SeveralAnswersError, UnknownWordError, UnreadableError
from tvex.reading.limits import MAX_UNIT_POWER, OverLimitError
from tvex.reading.markup import repeated
from tvex.reading.numerals import DIGITS, as_real, echo, read_numeral
from tvex.reading.prose import without_attributes
from tvex.reading.syntax import Node, Token, parse
from tvex.reading.tokens import CONSTANTS, FUNCTIONS, function, number, tokenize
from tvex.reading.unit_phrases import UNIT_PHRASE, read_unit
from tvex.reading.words import as_digits, scale
from tvex.text import Lang


class Quantity(NamedTuple):
    number: Real
    unit: Unit | None  # None if none was typed
    echo: str  # the number as plain text
    written: Decimal | None = None  # a lone number with its trailing zeros; None for a calculation

    def read_as(self, lang: Lang) -> str:
        return f"{self.echo} {self.unit.plain(lang)}".rstrip() if self.unit else self.echo

    def value_in(self, unit: Unit) -> Real:
        return self.unit.convert(self.number, unit) if self.unit else self.number


# Most answers are one number, which needs no grammar.
_LONE_NUMBER = re.compile(
    rf"(1 ?- ?|-)?({DIGITS})(?:[eE]([-+]?\d+)| ?\* ?10\^(?:(-?\d+)|[({{](-?\d+)[)}}]))?"
    rf"(?: ?((?!1 ?/)(?:{UNIT_PHRASE}))| (1/[^\W\d]+))?"
)
_DECIMAL = r"(\d{1,15}(?:[.,]\d{1,20})?)(?:[eE]([-+]?\d{1,2}))?"
_FRACTION = re.compile(rf"{_DECIMAL} ?/ ?{_DECIMAL}")
_UNIT = re.compile(UNIT_PHRASE)
_WORD = re.compile(
    r"log_?\{?(?:10|2)\}?(?= ?\()|log_(?:10|2)|norm\.cdf|a(?:rc)?tan2(?=\()|[√∛]|[^\W\d_]+"
)
_HAS_WORD = re.compile(r"[^\W\d]{2}")
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in {
        r"(?<=\d) ?[eE] ?([-+]?) ?(?=\d)": r"e\1",
        r"\) ?[eE]([-+]?\d+)": r")*1e\1",
        r"(?<=[\d)]) ?[xX] ?(?=[\d(])": "*",
        # A lost superscript: nobody writes 4,93·10-3 and means 46,3.
        r"(?<=\d)( ?\* ?10)-(\d{1,2})(?![\d.,])": r"\1^-\2",
        r"(?<![\d.,/^])(\d+) ([1-9]\d?/\d+)(?![\d.,])": r"(\1+\2)",
        r"^(\d+):([0-5]\d):([0-5]\d)(?: ?(?:h|Std))?$": r"\1 h \2 min \3 s",
        r"^(\d+):([0-5]\d) ?(?:h|Std|Stunden|hours)$": r"\1 h \2 min",
        r"^(\d+):([0-5]\d) ?(?:min|Minuten|minutes)$": r"\1 min \2 s",
        r"^(€|EUR) ?(.+)": r"\2 \1",
        r"(?<=\dh) ?(\d+) ?m(?![^\W\d])": r" \1 min ",
        r"^(\d+ days?) (\d+):(\d\d):(\d\d(?:\.\d+)?)$": r"\1 \2 h \3 min \4 s",
        r"^(\d+) ?\(\(([1-9]\d?)\)/\((\d+)\)\)(?! ?[\^*(])": r"(\1+\2/\3)",  # 5\frac{1}{3}
        r"(?<=\d)\*\^(?=-?\d)": "e",  # Mathematica
        r"(?<=\d[.,]\d)(\d*)\.(?=10\^)": r"\1*",
        r"^[x*] ?(?=\d)": "",  # a factor, as in ×6
        # A fraction with the number above its bar, and only units below.
        r"^\(\(([\d.,]+(?:e-?\d+| ?\* ?10\^\{?-?\d+\}?)?(?: ?[^\W\d]+)?)\)"
        r"/(\([^\W\d][^()]*\))\)$": r"\1/\2",
        r"\bv\. ?H\.?": "%",
        r"\^?(?:\{\\circ ?\}|\\circ|\\(?:text)?degree)|[º∘]|(?<=\d)\^o": "°",
        r"°?\\?(?<=[°\\])[cC]elsius": "°C",
    }.items()
]
_ANY_SPELLING = re.compile(
    r"\d ?[eE][ +-]? |\d [eE\d]|[xX:€]|10-|EUR|\) ?[eE]|\dh|\d ?\(\(|\*\^|\.10\^|^\*|v\."
    r"|^\(\(|[\\º∘]|\^o"
)
_PERIOD = re.compile(r"(\d[.,]\d*)\((\d+)\)(?![\^!(\d])")
_ARCS = (*(f"a{wave}" for wave in WAVES), "atan2")
_UNITS_FIRST = ("min", "Min", "lb")
# Seconds, unless an angle follows: "2 sec(1)" and "sec 30°", but not "2 sec 500 ms".
_SECONDS = ("sec", "Sec", "SEC", "arcsec")
_ARGUMENT = re.compile(r"(?:\^[({]?-?\d[)}]?)?(?:[({]| ?[\d.,]+ ?°| ?(?:pi|π))")


def read_lone_number(text: str, lang: Lang, expected: Unit) -> Quantity | None:
    """Reads a lone number and its unit quickly, without the grammar; None for anything else."""
    match = _LONE_NUMBER.fullmatch(text)
    if match is None:
        return _read_fraction(text, lang)
    sign, digits, *exponents, phrase, inverse = match.groups()
    unit = None
    if phrase := phrase or inverse:
        if sign not in (None, "-") or phrase == "M" or phrase.startswith(("M ", "M/")):
            return None
        if without_asked_amount(text, expected) != text:
            return None
        try:
            unit = read_unit(phrase, expected)
        except UnknownWordError:
            return None
    exponent = exponents[0] or exponents[1] or exponents[2]
    written = read_numeral(digits, lang, exponent)
    if sign:
        written = DECIMALS.subtract(int(sign != "-"), written)
    return Quantity(as_real(written), unit, echo(written, lang), written)


def _read_fraction(text: str, lang: Lang) -> Quantity | None:
    if match := _FRACTION.fullmatch(text):
        above = read_numeral(match[1], lang, match[2])
        if below := read_numeral(match[3], lang, match[4]):
            shown = echo(DECIMALS.divide(above, below), lang)
            return Quantity(as_real(above, below), None, shown)
    return None


def read_quantity(text: str, lang: Lang, expected: Unit, *, regroup: bool = False) -> Quantity:
    """Reads a number or a calculation, with its unit if it has one.

    `regroup` takes the less likely grouping of "1/2π" and of "100 - 3 %".
    """
    if found := read_lone_number(text, lang, expected):
        return found
    if _HAS_WORD.search(text):
        text = as_digits(without_attributes(without_asked_amount(text, expected)))
    if "(" in text:
        text = _PERIOD.sub(lambda match: repeated(match[1], match[2]), text)
    if _ANY_SPELLING.search(text):
        for spelling, replacement in _SPELLINGS:
            text = spelling.sub(replacement, text)
    tokens = _with_bound_angles(tokenize(text, lang, _Words(lang, expected).read, tight=regroup))
    units = [token.value for token in tokens if token.type == "UNIT"]
    unit = None
    if len(units) == 1 and tokens[-1].type == "UNIT" and _ends_all(text, tokens, expected, regroup):
        unit = tokens.pop().value
    tree = parse(tokens)
    value = calculate(tree, {})
    if _depends_on_convention(tree):
        raise UnreadableError
    if units and unit is None:
        unit = _unit_of(tree)
        if expected.dimension and not (unit.dimension or any(typed.physical for typed in units)):
            unit = None  # "2 % * 1000" and "8 * sin(30°)" are numbers in the unit asked for
        elif unit.dimension != expected.dimension and tree.operation != "compound":
            raise UnreadableError  # more likely a unit left out midway than a wrong one
        elif any(typed.zero for typed in units) and any(
            typed.words != unit.words for typed in units
        ):
            raise UnreadableError  # in "20 °C - 5 K", either may be a difference
        else:
            value /= unit.factor
    elif unit is None and expected.angles and tree.operation in _ARCS:
        unit = everyday_unit("rad")
    return Quantity(value, unit, echo(to_decimal(value), lang))


def _depends_on_convention(node: Node) -> bool:
    """arccot(-1) is -π/4 in some books, and 3π/4 in others."""
    if node.operation == "acot" and calculate(node.operands[0], {}) < 0:
        return True
    return any(map(_depends_on_convention, node.operands))


def _with_bound_angles(tokens: list[Token]) -> list[Token]:
    """In "8 sin 30° cm", the degrees belong to the 30, and only the centimetres to the whole."""
    for place in reversed(range(2, len(tokens))):
        call, (kind, typed) = tokens[place - 2], tokens[place]
        if kind == "UNIT" and call.type == "PREFIX" and call.value in WAVES:
            angle = everyday_unit(typed.words[0][0])
            if angle and angle.angles:
                rest = replace(product([(typed, 1), (angle, -1)]), words=typed.words[1:])
                scaled = Token("SCALE", number(angle.factor).value)
                tokens[place : place + 1] = (
                    [scaled, Token("UNIT", rest)] if rest.words else [scaled]
                )
    return tokens


def _ends_all(text: str, tokens: list[Token], expected: Unit, regroup: bool) -> bool:
    """Whether the only unit belongs to the whole calculation, not just to its last number."""
    unit = tokens[-1].value
    if unit.dimension:  # "1/2 h" is a time, unless a rate is asked for
        inverse = product([(unit, -1)]).dimension == expected.dimension
        return not (inverse and any(token.type == "_OVER" for token in tokens))
    if unit.counts:
        return True
    return bool(re.match(r"1 ?-", text)) == regroup


def _unit_of(node: Node) -> Unit:
    units = [_unit_of(operand) for operand in node.operands]
    if node.operation == "unit":
        return product([(units[0], 1), (node.value, 1)]) if units[0].dimension else node.value
    if node.operation == "compound" and not _is_remainder(*node.operands):
        raise SeveralAnswersError
    if node.operation in ("add", "subtract", "compound", "negate"):
        if units[0].dimension != units[-1].dimension:
            raise UnreadableError
        return units[0] if units[0].dimension or units[0] == units[-1] else NO_UNIT
    if node.operation in ("multiply", "divide"):
        exponents = (1, 1 if node.operation == "multiply" else -1)
        # A percentage is a mere factor here.
        pairs = zip(units, exponents, strict=True)
        result = product((unit, n) for unit, n in pairs if unit.dimension or unit.counts)
        return result if result.dimension else replace(NO_UNIT, counts=result.counts)
    if not any(unit.physical if node.operation in WAVES else unit.dimension for unit in units):
        return NO_UNIT
    if node.operation == "raise_to" and not units[1].dimension:
        exponent = calculate(node.operands[1], {})
        if max(abs(n * exponent) for _, n in units[0].words) > MAX_UNIT_POWER:
            raise OverLimitError
        if exponent == int(exponent):
            return product([(units[0], int(exponent))])
    if node.operation == "sqrt" and len(words := units[0].words) == 1 and words[0][1] == 2:
        return read_unit(words[0][0], units[0])  # a deviation from its variance
    raise UnreadableError


def _is_remainder(before: Node, after: Node) -> bool:
    """True for "30 h 33 min", False for "30,5 h 1833 min"."""
    if before.operation == "compound":
        before = before.operands[1]
    return (
        before.operation == "unit"
        and bool(before.value.dimension)
        and mp.isint(calculate(before.operands[0], {}))
        and before.value.ratio > after.value.ratio
        and calculate(after, {}) < before.value.factor
    )


class _Words:
    def __init__(self, lang: Lang, expected: Unit) -> None:
        self.lang = lang
        self.expected = expected

    def read(self, text: str, position: int, after_value: bool) -> tuple[Token, int] | None:
        word = _WORD.match(text, position)
        if word and (found := self._arithmetic(word, after_value)):
            return found
        phrase = _UNIT.match(text, position) if after_value else None
        # "2/pi" and "2(e)" only look like units.
        first = _WORD.search(text, position, phrase.end()) if phrase else None
        if phrase and not (first and self._is_arithmetic(first, after_value)):
            return Token("UNIT", read_unit(phrase[0], self.expected)), phrase.end()
        if word:
            raise UnknownWordError(word[0])
        return None

    def _arithmetic(self, match: re.Match[str], after_value: bool) -> tuple[Token, int] | None:
        word, text, end = match[0], match.string, match.end()
        if word in CONSTANTS:
            return number(CONSTANTS[word]), end
        if word in FUNCTIONS and self._is_arithmetic(match, after_value):
            return function(word, text, end), end
        factor = scale(word, self.lang)
        # Beside a field in kΩ, "10k" may mean ten.
        if factor and (len(word) > 1 or (after_value and self.expected.ratio <= 1)):
            token = number(real(Fraction(factor)))
            end += text.startswith(".", end)
            return (Token("SCALE", token.value) if after_value else token), end
        return None

    @staticmethod
    def _is_arithmetic(match: re.Match[str], after_value: bool) -> bool:
        word = match[0]
        if word in _SECONDS and after_value:
            return bool(_ARGUMENT.match(match.string, match.end()))
        return word in CONSTANTS or (word in FUNCTIONS and word not in _UNITS_FIRST)
