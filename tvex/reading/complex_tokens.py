"""Splits a complex calculation into the grammar's tokens: "3 - j4", "5 V ∠ 30°", "5e^-j0,927"."""

import re
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from tvex.numeric.precision import mp, real
from tvex.numeric.units import Unit, everyday_unit, unit
from tvex.reading.arguments import NO_GAP, SPACE, Reach
from tvex.reading.errors import UnknownWordError
from tvex.reading.syntax import Node, Token
from tvex.reading.tokens import CONSTANTS, FUNCTIONS, function, number, tokenize
from tvex.reading.unit_phrases import UNIT_PHRASE, read_unit
from tvex.text import Lang

DEGREE = Node("degree", (), mp.pi / 180)
RADIAN = Node("radian", (), mp.one)
IMAGINARY = Token("LEAF", Node("imaginary", (), mp.mpc(0, 1)))
ANGLE = Token("ANGLE")  # the sign ∠, which the grammar gets as a product with cis(…)

_MARKS = {
    **dict.fromkeys(("°", "deg", "degree", "degrees", "grad"), Token("SCALE", DEGREE)),
    **dict.fromkeys(("rad", "radian", "radians", "radiant"), Token("SCALE", RADIAN)),
}
_ANGLE_WORDS = ("∠", "angle", "winkel")
_OWN_FUNCTIONS = {"cis": "cis", "conj": "conj", "conjugate": "conj"}
_UNIT_WORDS = ("min", "Min", "lb")  # and not the functions
_PREFIXES = {"k": 3, "M": 6, "µ": -6, "μ": -6}
_LETTERS = re.compile(r"[^\W\d_]+")
_WORD = re.compile(r"log_?(?:10|2)(?= ?\()|[°∠√∛]|[^\W\d_]+")
_BEFORE_NUMERAL = re.compile(r"(?<=[ijIJ])(?=\.?\d)")
_MINUS = re.compile(r"(?<![(^{])-")
_UNIT = re.compile(UNIT_PHRASE)
_OPEN, _CLOSE = Token("_OPEN"), Token("_CLOSE")
_SIGNS = ("_PLUS", "_MINUS")


def complex_tokens(
    text: str,
    lang: Lang,
    expected: Unit,
    *,
    tight: bool = False,
    wide: bool = False,
    reach: Reach = Reach.WORD,
) -> list[Token]:
    """Returns the tokens of plain math, with brackets around each angle.

    With `tight`, a product without a sign binds more tightly than a division. With `wide`, the
    angle after ∠ goes on past signs, as in 5∠180° - 53°.
    """
    words = _Words(expected)
    text = _BEFORE_NUMERAL.sub(" ", _LETTERS.sub(lambda word: words.apart(word[0]), text))
    tokens = tokenize(text, lang, words.read, tight=tight, reach=reach)
    for place in reversed(range(len(tokens))):
        token, before = tokens[place], tokens[place - 1] if place else _OPEN
        if token is ANGLE:
            end = _angle_end(tokens, place + 1, wide=wide)
            call = [Token("FUNCTION", "cis"), _OPEN, *tokens[place + 1 : end], _CLOSE]
            after_value = before.type in ("LEAF", "UNIT", "SCALE", "_CLOSE")
            tokens[place:end] = [Token("_JOIN" if tight else "_TIMES")] * after_value + call
        elif token.type == "_POWER" and before.type == "LEAF" and is_euler(before.value):
            end = _angle_end(tokens, place + 1, wide=False)
            if _is_open_exponent(exponent := tokens[place + 1 : end]):
                tokens[place + 1 : end] = [_OPEN, *exponent, _CLOSE]
        elif before is IMAGINARY and token.value in (SPACE, NO_GAP):
            tokens[place] = Token("_JOIN", token.value)  # 1/j5 is 1/(j·5)
    return tokens


def is_euler(node: Node) -> bool:
    return node.operation == "number" and bool(node.value == CONSTANTS["e"])


def _is_open_exponent(tokens: Sequence[Token]) -> bool:
    """True for what follows the e in e^-j53° and e^0,927i, but not in e^(2)j or e^2·j."""
    unsigned = [token for token in tokens if token.type not in _SIGNS]
    return IMAGINARY in unsigned and unsigned[0].type == "LEAF" and unsigned[0:2] != [IMAGINARY]


def _angle_end(tokens: Sequence[Token], start: int, *, wide: bool) -> int:
    """Where an angle without brackets ends: at a unit, a plus or minus, or after its ° or rad."""
    depth = 0
    for place in range(start, len(tokens)):
        token, before = tokens[place], tokens[place - 1]
        if not depth and place > start:
            following = tokens[place + 1] if place + 1 < len(tokens) else _CLOSE
            if token.type in ("_CLOSE", "_COMMA", "UNIT"):
                return place
            if not wide and _interrupts(before, token, following):
                return place
        depth += (token.type == "_OPEN") - (token.type == "_CLOSE")
    return len(tokens)


def _interrupts(before: Token, token: Token, following: Token) -> bool:
    if token.type in _SIGNS:
        return before.type not in ("_TIMES", "_OVER", "_POWER", *_SIGNS)
    if before.type == "SCALE":
        return following is not IMAGINARY
    is_written_times = token.type == "_TIMES" and token.value is None
    is_pi = following.type == "LEAF" and following.value.value == CONSTANTS["pi"]
    return is_written_times and before is not IMAGINARY and not is_pi


class _Words:
    def __init__(self, expected: Unit) -> None:
        self._expected = expected
        is_energy = expected.dimension == unit("J").dimension or "J" in dict(expected.words)
        # Python prints j, SymPy I, and Julia im.
        self._imaginary = ("i", "j", "I", "im", *(() if is_energy else ("J",)))

    def apart(self, word: str) -> str:
        """Puts spaces into "jsin", "πi", "jkΩ" and "Ve"."""
        if self._is_known(word):
            return word
        if word[0] in self._imaginary and self._is_known(word[1:]):
            return f"{word[0]} {word[1:]}"
        if word[-1] in (*self._imaginary, "e") and self._is_known(word[:-1]):
            return f"{word[:-1]} {word[-1]}"
        return word

    def read(self, text: str, position: int, after_value: bool) -> tuple[Token, int] | None:
        match = _WORD.match(text, position)
        if match and (token := self._arithmetic(match[0], text, match.end())):
            return token, match.end()
        if after_value and (match or text[position] in "%‰€/([1"):
            phrase = _UNIT.match(text, position, self._unit_limit(text, position))
            if phrase and phrase[0] in _PREFIXES:
                factor = real(Fraction(10) ** _PREFIXES[phrase[0]])
                return Token("SCALE", Node("prefix", (), factor)), phrase.end()
            if phrase and phrase[0] != "x":  # "4x" is no "4 times" here
                return Token("UNIT", read_unit(phrase[0], self._expected)), phrase.end()
        if match:
            raise UnknownWordError(match[0])
        return None

    def _unit_limit(self, text: str, position: int) -> int:
        """A unit ends before the j of "4 Ω·j", and before the minus of "3Ω-1jΩ"."""
        minus = _MINUS.search(text, position)
        limit = minus.start() if minus else len(text)
        words = _WORD.finditer(text, position, limit)
        return next((word.start() for word in words if self._arithmetic(word[0])), limit)

    def _is_known(self, word: str) -> bool:
        if self._arithmetic(word) or word in _PREFIXES or everyday_unit(word):
            return True
        with suppress(UnknownWordError):  # "ohm" for "Ohm", "ma" for "mA"
            return bool(word and self._expected.words and read_unit(word, self._expected).dimension)
        return False

    def _arithmetic(self, word: str, text: str = "", end: int = 0) -> Token | None:
        if word in self._imaginary:
            return IMAGINARY
        if word in CONSTANTS:
            return number(CONSTANTS[word])
        if word.lower() in _ANGLE_WORDS:
            return ANGLE
        if word.lower() in _OWN_FUNCTIONS:
            return function("exp", text, end)._replace(value=_OWN_FUNCTIONS[word.lower()])
        if word in FUNCTIONS and word not in _UNIT_WORDS:
            return function(word, text, end)
        return _MARKS.get(word.lower())
