"""Where the arguments of a function begin and end, if brackets or semicolons do not say."""

import re
from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum

from tvex.numeric.precision import mp
from tvex.reading.chains import top_level
from tvex.reading.syntax import Token
from tvex.text import Lang


class Reach(IntEnum):
    """How much of what follows a function without brackets is its argument."""

    FACTOR = 0  # ln 2x is ln(2)·x
    WORD = 1  # up to the next space or sign: ln 2x is ln(2x), but ln 2 x is ln(2)·x
    JOINED = 2  # up to the next sign
    PRODUCT = 3  # up to the next plus or minus
    SUM = 4  # as far as the brackets around the function allow


# What stands where a sign or a bracket was left out.
SPACE, NO_GAP = " ", ""

WAVES = ("sin", "cos", "tan", "cot", "sec", "csc")  # the functions of an angle
_OF_ANGLES = (*WAVES, "cis")

# Patterns of tokens, in the letters of `_shape`.
_SHAPES = {"_OPEN": "(", "_CLOSE": ")", "_OVER": "/", "_MINUS": "-", "_POWER": "^", "_BANG": "^"}
_PART_OF_PI = re.compile(r"-?(?:(?:n[ *]?)?π/n|n/n[ *]π|(?:\(n/n\)|\(\(n\)/\(n\)\)) π)(?!\^)")
# ½ and \frac{1}{2} arrive in brackets, which then look like the function's own.
_WHOLE_FRACTION = re.compile(r"(?:\(n/n\)|\(\(n\)/\(n\)\)) (?=[xπ])")
_ANY_FRACTION = re.compile(r"\((?:[ndπ *-]+/[ndπ]|\([ndπ *-]+\)/\([ndπ *]+\))\)[ *](?=[xπnd(])")
_LONGEST_SHAPE = 20

# The tokens that end an argument at any reach short of the one given.
_NEEDED = {
    **dict.fromkeys(("_TIMES", "_OVER"), Reach.PRODUCT),
    **dict.fromkeys(("_PLUS", "_MINUS"), Reach.SUM),
}
_ENDS_ARGUMENT = ("_CLOSE", "_COMMA", "UNIT", "PREFIX", "FUNCTION")
_AWAITS_OPERAND = ("PREFIX", "_PLUS", "_MINUS", "_TIMES", "_OVER", "_POWER")

_CALL = re.compile(
    r"(?:(log)|binom(?:ial)?|comb|nCr|min|max|pow(?:er)?|potenz|tan2) ?\(", re.IGNORECASE
)
_CLOSE = re.compile(r"[)\]}]")
_MARK = re.compile("[,;]")
_BETWEEN_DIGITS = re.compile(r"(?<=\d),(?=\d)")
# What no English writer means as one number: 0,5 and 16,384 are, 8,2 is not.
_BEFORE_BASE = re.compile(r"(?:[1-9]|\d0),(?:[2-9]|[1-9]\d)$")


def with_brackets(tokens: Sequence[Token], gaps: Mapping[int, str], reach: Reach) -> list[Token]:
    """Returns the tokens with brackets around each argument that has none.

    `gaps` says what follows each function without brackets, by the index of its token.
    """
    result = list(tokens)
    for index in reversed(range(len(tokens) if reach is not Reach.FACTOR else 0)):
        if tokens[index].type in ("PREFIX", "FUNCTION"):
            end = _reach_of(result, index, gaps.get(index), reach)
            if len(argument := result[index + 1 : end]) > 1:
                result[index + 1 : end] = [Token("_OPEN"), *argument, Token("_CLOSE")]
    return result


def _reach_of(tokens: Sequence[Token], index: int, gap: str | None, reach: Reach) -> int:
    """Where the argument of the function at `index` ends; at its start if it needs no brackets."""
    start = index + 1
    shape = "".join(map(_shape, tokens[start : start + _LONGEST_SHAPE]))
    takes_angle = tokens[index].value in _OF_ANGLES
    if takes_angle and reach is Reach.WORD and (angle := _PART_OF_PI.match(shape)):
        return start + angle.end()
    if gap is None:
        fraction = _WHOLE_FRACTION.match(shape) if takes_angle else None
        if reach > Reach.WORD:
            fraction = _ANY_FRACTION.match(shape)
        return _argument_end(tokens, start + fraction.end(), reach) if fraction else start
    # Without a space, as in √2x and ln2t, the function is likelier part of one constant.
    return start if reach is Reach.WORD and gap == NO_GAP else _argument_end(tokens, start, reach)


def _shape(token: Token) -> str:
    """n is a whole number, d another, x a name, and a space a product without its sign."""
    if token.type in ("_TIMES", "_JOIN"):
        return " " if token.value in (SPACE, NO_GAP) else "*"
    if token.type != "LEAF":
        return _SHAPES.get(token.type, "?")
    if token.value.operation != "number":
        return "x" if token.value.operation == "name" else "?"
    return "π" if token.value.value == +mp.pi else "n" if mp.isint(token.value.value) else "d"


def _argument_end(tokens: Sequence[Token], start: int, reach: Reach) -> int:
    depth = 0
    for index in range(start, len(tokens)):
        token = tokens[index]
        is_operand = tokens[index - 1].type in _AWAITS_OPERAND or token.type == "_OPEN"
        if not depth and not is_operand and _ends(token, tokens[index + 1 : index + 2], reach):
            return index
        depth += (token.type == "_OPEN") - (token.type == "_CLOSE")
    return len(tokens)


def _ends(token: Token, following: Sequence[Token], reach: Reach) -> bool:
    if token.type in _ENDS_ARGUMENT:
        return True
    if token.type not in (*_NEEDED, "_JOIN"):
        return False
    if any(other.type in _ENDS_ARGUMENT for other in following):  # sin 2x cos 3x
        return True
    if token.value in (SPACE, NO_GAP):
        return reach is Reach.WORD and token.value == SPACE
    return reach < _NEEDED[token.type]


def with_semicolons(text: str, lang: Lang) -> str:
    """Turns a comma between digits into a semicolon where it most likely separates arguments.

    That is so where the function needs two of them, and for a base on an English sheet.
    """
    for position, may_be_single, arguments in _open_commas(text):
        if not may_be_single or (lang == "en" and _BEFORE_BASE.search(arguments)):
            text = f"{text[:position]};{text[position + 1 :]}"
    return text


def other_arguments(text: str) -> Iterator[str]:
    """Yields what else log(8,2) may mean: log(8;2), log(8.2), and the base given first."""
    separated = decimal = text
    for position, may_be_single, _ in _open_commas(text):
        separated = f"{separated[:position]};{separated[position + 1 :]}"
        if may_be_single:
            decimal = f"{decimal[:position]}.{decimal[position + 1 :]}"
    swapped = re.sub(r"(?i:log) ?\(([\w.]+)[,;] ?([^(),;]+)\)", r"log(\2;\1)", separated)
    yield from (other for other in (separated, decimal, swapped) if other != text)


def _open_commas(text: str) -> Iterator[tuple[int, bool, str]]:
    """For each call whose only mark is a comma between digits: the comma's place, whether the
    function also takes a single argument, and the text within the brackets."""
    for call in _CALL.finditer(text):
        rest = text[call.end() :]
        close = next(top_level(_CLOSE, rest), None)
        arguments = rest[: close.start()] if close else ""
        marks = [mark.start() for mark in top_level(_MARK, arguments)]
        if len(marks) == 1 and _BETWEEN_DIGITS.match(arguments, marks[0]):
            yield call.end() + marks[0], bool(call[1]), arguments
