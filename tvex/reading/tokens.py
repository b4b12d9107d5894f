"""Splits arithmetic into tokens, and fills in the signs that people leave out."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import TypeAlias

from tvex.numeric.precision import Real, mp
from tvex.reading.arguments import NO_GAP, SPACE, WAVES, Reach, with_brackets, with_semicolons
from tvex.reading.errors import UnknownSignError, UnreadableError
from tvex.reading.limits import MAX_CALLS, MAX_TOKENS, OverLimitError
from tvex.reading.numerals import DIGITS, as_real, read_numeral
from tvex.reading.syntax import Node, Token, parse
from tvex.text import Lang

# Given the text, a position and whether a value ends there: a token and its end, or None.
WordReader: TypeAlias = Callable[[str, int, bool], tuple[Token, int] | None]

INVERSES = {name: f"a{name}" for wave in WAVES for name in (wave, f"{wave}h")}


def _trigonometric_spellings() -> Iterator[tuple[str, str]]:
    for name, inverse in INVERSES.items():
        yield from ((spelling, name) for spelling in (name, name.title(), name.upper()))
        starts = ("a", "arc", "Arc", "ar", "Ar") if name[-1] == "h" else ("a", "arc", "Arc")
        yield from ((start + name, inverse) for start in starts)
        yield f"Arc{name.title()}", inverse


FUNCTIONS = dict(_trigonometric_spellings()) | {
    spelling: row.split("|")[0]
    for row in re.findall(
        r"\S+",
        """sqrt|Sqrt|SQRT|wurzel|Wurzel|WURZEL|√ cbrt|∛ exp|Exp|EXP ln|Ln|LN log|Log abs|Abs
        lg|log10|log_10|log_{10} ld|lb|log2|log_2|log_{2} ceil|ceiling floor factorial
        gamma|Gamma|Γ binomial|binom|comb|nCr Phi|phi|PHI|Φ|norm.cdf erf cot|cotan csc|cosec
        csch|cosech atan2|arctan2 sgn|sign|signum min|Min max|Max pow|power|POWER|POTENZ""",
    )
    for spelling in row.split("|")
}
CONSTANTS = {"e": mp.e + 0, "ℯ": mp.e + 0, "pi": mp.pi + 0, "Pi": mp.pi + 0, "π": mp.pi + 0}

_SIGNS = {
    sign: Token(name)
    for name, signs in {
        **{"_PLUS": "+", "_MINUS": "-", "_TIMES": "*", "_OVER": "/:", "_POWER": "^"},
        **{"_BANG": "!", "_OPEN": "([{", "_CLOSE": ")]}", "_COMMA": ",;"},
    }.items()
    for sign in signs
}
_ROUNDING_BRACKETS = str.maketrans({"⌈": " ceil(", "⌊": " floor(", "⌉": ")", "⌋": ")"})
_AWAITS_OPERAND = re.compile(rf"(?:[-+*/:^(\[{{;]|{'|'.join(map(re.escape, FUNCTIONS))}) ?$")
# The 2 of sin^2 x, sin^2x and sin^(2)(x).
_EXPONENT = re.compile(r" ?\^ ?(?:[({]([-+\w ]{1,5})[)}]|(-?\d\d(?=\()|-?\d|[nmk]))")
_TAKE_EXPONENTS = {*INVERSES, *INVERSES.values(), "ln", "log", "lg", "ld"}
_NUMERAL = re.compile(rf"({DIGITS})(?:[eE]([-+]?\d+))?")
_POWER_OF_TEN = re.compile(r" ?\*? ?10 ?\^")
_BRACKET_NEXT = re.compile(r" ?[(\[{]")
_ENDS_VALUE = {"LEAF", "UNIT", "SCALE", "_CLOSE", "_BANG"}
_STARTS_VALUE = {"LEAF", "PREFIX", "FUNCTION", "_OPEN"}
_COSTLY = {"PREFIX", "FUNCTION", "_BANG"}


def number(value: Real) -> Token:
    return Token("LEAF", Node("number", (), value))


def function(spelling: str, text: str, end: int) -> Token:
    return Token("FUNCTION" if _BRACKET_NEXT.match(text, end) else "PREFIX", FUNCTIONS[spelling])


def tokenize(
    text: str, lang: Lang, read_word: WordReader, *, tight: bool = False, reach: Reach = Reach.WORD
) -> list[Token]:
    """Splits plain math into the tokens that the grammar takes.

    With `tight`, a product without a sign binds more tightly than a division.
    """
    if "," in text and "(" in text:
        text = with_semicolons(text, lang)
    if not text.isascii():
        text = text.translate(_ROUNDING_BRACKETS)
    if "|" in text:
        text = _without_bars(text)
    tokens: list[Token] = []
    gaps: dict[int, str] = {}
    position, last, after_numeral = 0, "", False
    while position < len(text):
        if text[position] == " ":
            position += 1
            continue
        after_value = last in _ENDS_VALUE
        numeral = None
        if found := read_word(text, position, after_value):
            token, end = found
        elif not (after_value and text[position] == ",") and (
            numeral := _NUMERAL.match(text, position)
        ):
            token, end = _numeral(numeral, lang), numeral.end()
        elif text[position] in _SIGNS:
            token, end = _SIGNS[text[position]], position + 1
        else:
            raise UnknownSignError(text[position])
        gap = SPACE if text[position - 1] == " " else NO_GAP
        if last == "PREFIX":
            # The bars of ln|x| serve as its brackets.
            gaps[len(tokens) - 1] = NO_GAP if token == ("FUNCTION", "abs") else gap
        if after_value and token.type in _STARTS_VALUE:
            if numeral and last == "UNIT":
                tokens.append(Token("_AND"))
            elif numeral and not _is_factor(text, position, after_numeral):
                raise UnreadableError
            else:
                tokens.append(Token("_JOIN" if tight else "_TIMES", gap))
        if token.type == "PREFIX" and (raised := _raised(token.value, text, end, lang, read_word)):
            (*exponent, token), end = raised
            tokens += exponent
        tokens.append(token)
        position, last, after_numeral = end, token.type, numeral is not None
    calls = sum(token.type in _COSTLY and not isinstance(token.value, Node) for token in tokens)
    if len(tokens) > MAX_TOKENS or calls > MAX_CALLS:
        raise OverLimitError
    return with_brackets(tokens, gaps, reach) if calls else tokens


def _without_bars(text: str) -> str:
    """Writes |x| as abs(x). A bar closes the last open one unless an operand has to follow."""
    written, *pieces = text.split("|")
    depth = 0
    for piece in pieces:
        closes = depth > 0 and not _AWAITS_OPERAND.search(written[-12:])
        depth += -1 if closes else 1
        written += (")" if closes else " abs(") + piece
    return text if depth else written


def _raised(
    name: str, text: str, position: int, lang: Lang, read_word: WordReader
) -> tuple[list[Token], int] | None:
    """Reads the exponent of sin^2 x as a function of its own, and sin^-1 as the inverse."""
    match = _EXPONENT.match(text, position) if name in _TAKE_EXPONENTS else None
    if match is None:
        return None
    exponent, end = (match[1] or match[2]).replace(" ", ""), match.end()
    if exponent != "-1":
        power = Token("PREFIX", parse(tokenize(exponent, lang, read_word)))
        return [power, function(name, text, end)], end
    if name not in INVERSES:
        raise UnreadableError
    return [function(INVERSES[name], text, end)], end


def _is_factor(text: str, position: int, after_numeral: bool) -> bool:
    """Whether a numeral multiplies what is before it. "t3" may have lost a superscript."""
    if _POWER_OF_TEN.match(text, position):
        return True
    if after_numeral or not text[position].isdigit():
        return False
    return text[position - 1] == " " or bool(re.match(r"\)\d+\^", text[position - 1 :]))


def _numeral(match: re.Match[str], lang: Lang) -> Token:
    exponent = match[2] or ("0" if _POWER_OF_TEN.match(match.string, match.end()) else None)
    written = read_numeral(match[1], lang, exponent)
    rounding = 0 if written == written.to_integral_value() else _rounding(written)
    return Token("LEAF", Node("number", (), as_real(written), rounding, written))


def _rounding(written: Decimal) -> float:
    """0,5 is meant exactly, 0,17 may be rounded, and 0,166 even cut off."""
    digits = len("".join(map(str, written.as_tuple().digits)).rstrip("0"))
    if digits < 2 or abs(written.adjusted()) > 200:
        return 0
    return 10.0 ** (written.adjusted() - digits + 1) * (0.5 if digits == 2 else 0.75)
