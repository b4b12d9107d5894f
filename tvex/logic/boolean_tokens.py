"""Turns the many spellings of a Boolean expression into the one that boolean.lark reads."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from tvex.logic.problems import unknown_name, unreadable

AND, OR, XOR, NAND, NOR, XNOR, IMPLIES, NOT = "∧∨⊕⊼⊽↔→¬"
CARET = "^"  # xor to a programmer, but also the nearest thing to ∧ on a keyboard
AS_FUNCTION = "@"  # before an operator that has no left operand
BINARY = frozenset((AND, OR, XOR, NAND, NOR, XNOR, IMPLIES, CARET))

_SPELLINGS = {
    AND: r"and und ∧ ⋀ λ ∩ & && * · × . /\ \land \wedge \cdot \times \cap \ast \&",
    OR: r"or oder ∨ ⋁ ∪ | || + v \/ \lor \vee \cup \mid",
    XOR: r"xor exor xoder exoder antivalenz ⊕ ⨁ ⊻ ≠ ≢ != ^^ (+) \oplus \veebar \neq \xor",
    NAND: r"nand ⊼ ↑ \barwedge \uparrow",
    NOR: r"nor ⊽ ↓ \downarrow",
    XNOR: r"xnor exnor äquivalenz iff ↔ ⇔ ⊙ <-> <=> == \leftrightarrow \iff \odot",
    IMPLIES: r"implies impliziert → ⇒ -> => \rightarrow \to \implies",
    NOT: r"not nicht ¬ ! ~ / \neg \lnot \sim \overline \bar",
    "0": "false falsch",
    "1": "true wahr",
    "(": "( [ {",
    ")": ") ] }",
    ",": ", ;",
    "=": r"= := ≡ \equiv",
    "'": "'",
    "-": "-",
    CARET: "^",
}
_SYMBOLS = {word: symbol for symbol, words in _SPELLINGS.items() for word in words.split()}
_OVERBARS = "\u0304\u0305"
_LATEX_NOISE = re.compile(
    r"\$|\\(?:left|right|[bB]igg?[lr]?|q?quad)(?![a-zA-Z])|(?<!/)\\[,;:! ()\[\]]"
)
_LATEX_FONT = re.compile(r"\\(?:text|math|operatorname)[a-z]{0,4} ?\{([^{}]*)\}")
_LATEX_BAR = re.compile(r"\\(?:bar|overline) ?\{([A-Za-z]+)\}_(\d+|\{\d+\})")
_EITHER = re.compile(r"(?:^|(?<=\())entweder (\w+) oder (\w+)(?=\)|$)")
_RESULT_NAME = r"[^\W\d][\w{}]{0,20}(?: ?\([\w{}, .…]{1,80}\))?"


@dataclass(frozen=True)
class _Token:
    symbol: str
    barred: bool


def plain_name(variable: str) -> str:
    return re.sub(r"[_{}]", "", variable).lower()


@lru_cache(maxsize=64)
def _scanner(names: tuple[str, ...]) -> re.Pattern[str]:
    def bounded(word: str) -> str:
        is_command = word[0] == "\\" and word[-1].isalpha()
        return re.escape(word) + (r"(?!\d)" if word in names else "(?![a-z])" * is_command)

    words = sorted({*_SYMBOLS, *names}, key=lambda word: (-len(word), word))
    return re.compile("|".join([*map(bounded, words), r"(?<![\w.])[01](?![\w.])"]))


def unify(text: str, variables: Sequence[str]) -> list[list[str]]:
    """Returns an equation's sides in one notation, without the result's name. Raises `Problem`.

    Each side comes as one spelling, or as two if one bar spans several variables: on screen,
    that cannot be told from a bar on each.
    """
    names = {plain_name(variable) for variable in variables}
    text, barred = _without_bars(_without_markup(text))
    start, end = _without_result_name(text, names)
    scanner, sides, position = _scanner(tuple(sorted(names))), [list[_Token]()], start
    while position < end:
        if text[position] == " ":
            position += 1
            continue
        match = scanner.match(text, position, end)
        if match is None:
            raise _not_a_token(text, position)
        symbol = match[0] if match[0] in names else _SYMBOLS.get(match[0], match[0])
        if symbol == "=":
            sides.append([])
        else:
            if position - 1 not in barred:  # a bar ends here
                sides[-1].append(_Token(" ", barred=False))
            sides[-1].append(_Token(symbol, not barred.isdisjoint(range(*match.span()))))
        position = match.end()
    return [
        list(dict.fromkeys(_explicit(_unbarred(side, apart)) for apart in (True, False)))
        for side in sides
    ]


def _not_a_token(text: str, position: int) -> Exception:
    word = next((m for m in re.finditer(r"\w+", text) if m.start() <= position < m.end()), None)
    return unknown_name(word[0]) if word else unreadable(text[position:])


def _without_markup(text: str) -> str:
    text = _LATEX_FONT.sub(r" \1 ", _LATEX_NOISE.sub(" ", text))
    text = _LATEX_BAR.sub(r"¬\1_\2", text)
    text = re.sub(r" ?_(?:\{(\w+)\}|\((\d+)\)|(?=\w))", r"\1\2", text)
    return _EITHER.sub(r"(\1 xor \2)", " ".join(text.lower().split()).rstrip(".;"))


def _without_bars(text: str) -> tuple[str, set[int]]:
    """The text without combining bars, and the places that had one."""
    plain: list[str] = []
    barred: set[int] = set()
    for character in text:
        base, *marks = list(unicodedata.normalize("NFD", character))
        if character not in _OVERBARS:
            has_bar = len(marks) == 1 and marks[0] in _OVERBARS
            plain.append(base if has_bar else character)
            if not has_bar:
                continue
        if not plain or len(plain) - 1 in barred:
            raise unreadable(text)
        barred.add(len(plain) - 1)
    return "".join(plain), barred


def _without_result_name(text: str, names: set[str]) -> tuple[int, int]:
    """The span that is left without "y =" in front or "= y" behind."""

    def is_result(name: str) -> bool:
        head = re.split(r"[ (]", name)[0]
        return bool(_scanner(tuple(sorted(names))).sub("", head)) or head == "v"

    lead = re.match(rf"({_RESULT_NAME}) ?(?::=?|=(?![=>])|≡|<=(?!>))", text)
    if lead and is_result(lead[1]):
        return lead.end(), len(text)
    tail = re.search(r"(?<![=!<])= ?([^\W\d]\d?)$", text)
    return 0, tail.start() if tail and is_result(tail[1]) else len(text)


def _unbarred(tokens: list[_Token], apart: bool) -> list[str]:
    symbols: list[str] = []
    for barred, group in groupby(tokens, key=lambda token: token.barred):
        run = [token.symbol for token in group if token.symbol != " "]
        if not barred:
            symbols += run
        elif apart and all(map(_is_name, run)):
            symbols += [symbol for name in run for symbol in (NOT, name)]
        else:
            symbols += [NOT, "(", *run, ")"]
    return symbols


def _is_name(symbol: str) -> bool:
    return symbol[0].isalnum()


def _explicit(symbols: list[str]) -> str:
    """Writes out juxtaposition, and marks the operators that are used as functions."""
    written: list[str] = []
    after_operand = False
    for symbol in symbols:
        if symbol == "-" and not after_operand:
            symbol = NOT
        if after_operand and (symbol in (NOT, "(") or _is_name(symbol)):
            written.append(AND)
        written.append(AS_FUNCTION + symbol if symbol in BINARY and not after_operand else symbol)
        after_operand = symbol in (")", "'") or _is_name(symbol)
    return " ".join(written)
