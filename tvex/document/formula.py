"""A strict reader of LaTeX math. Every output is written from its tree, so all show the same.

A class has some 50,000 different formulas, which rules out the general LaTeX parsers.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

from tvex.document.symbols import (
    ACCENTS,
    FUNCTIONS,
    FUNCTIONS_WITH_LIMITS,
    MATRIX_FENCES,
    SYMBOLS,
    Symbol,
)
from tvex.errors import TypesetError


class FormulaError(TypesetError):
    """Math that is malformed or uses an unsupported command."""


@dataclass(frozen=True)
class Number:
    text: str  # digits, with the decimal mark as printed


@dataclass(frozen=True)
class Words:
    text: str
    command: str  # "text", "textbf", …, or "operatorname"
    limits: bool = False


@dataclass(frozen=True)
class Group:
    items: "Row"


@dataclass(frozen=True)
class Scripts:
    base: "Node"
    below: "Row | None"
    above: "Row | None"


@dataclass(frozen=True)
class Command:
    name: str
    arguments: tuple["Row", ...]  # a root's degree comes second


@dataclass(frozen=True)
class Fenced:
    left: Symbol | None
    items: "Row"
    right: Symbol | None


@dataclass(frozen=True)
class Sized:
    command: str  # "big", "Bigl", …
    delimiter: Symbol


@dataclass(frozen=True)
class Matrix:
    environment: str
    rows: tuple[tuple["Row", ...], ...]
    columns: str = ""


Node: TypeAlias = Symbol | Number | Words | Group | Scripts | Command | Fenced | Sized | Matrix
Row: TypeAlias = tuple[Node, ...]

FRACTIONS = frozenset({"frac", "dfrac", "tfrac"})
FONTS = frozenset(
    {"mathrm", "mathit", "mathbf", "mathtt", "mathsf", "mathbb", "mathcal", "boldsymbol"}
)
_ARGUMENTS = dict.fromkeys([*FONTS, *ACCENTS, "underbrace", "overbrace", "boxed", "xrightarrow"], 1)
_ARGUMENTS |= dict.fromkeys([*FRACTIONS, "binom", "overset", "underset"], 2)
_TEXTS = frozenset({"text", "textrm", "textit", "textbf", "texttt", "operatorname"})
_SYNONYMS = {"stackrel": "overset", "dbinom": "binom", "mbox": "text", "bm": "boldsymbol"}
_IGNORED = frozenset({r"\displaystyle", r"\textstyle", r"\limits", r"\nolimits"})
_NEGATED = {"=": "≠", "∈": "∉", "∣": "∤"}
_CLOSERS = frozenset({"", "}", "&", r"\\", r"\right", r"\end"})
_SIZE = re.compile(r"[bB]igg?[lrm]?")
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|[0-9]+(?:(?:\.|\{,\})[0-9]+)?|[ \t\r\n]+|.", re.DOTALL)


@lru_cache(maxsize=8192)
def parse_formula(tex: str) -> Row:
    try:
        return _Reader(tex).until("")
    except FormulaError as error:
        raise FormulaError(f"{error} in ${' '.join(tex.split())}$") from None


def name_in(row: Row) -> str:
    """Returns the word that a row of Latin letters spells, and "" for any other row."""
    letters = [node.char for node in row if isinstance(node, Symbol) and node.tex.isalpha()]
    return "".join(letters) if len(letters) == len(row) else ""


class _Reader:
    def __init__(self, tex: str) -> None:
        self._tokens: list[str] = ["", *reversed(_TOKEN.findall(tex))]

    def until(self, closer: str) -> Row:
        row = self._row(closer)
        found = self._take()
        if found != closer:
            raise FormulaError(f"unexpected {found}" if found else f"missing {closer}")
        return row

    def _peek(self) -> str:
        tokens = self._tokens
        while tokens[-1][:1] in (" ", "\t", "\r", "\n") or tokens[-1] in _IGNORED:
            tokens.pop()
        return tokens[-1]

    def _take(self) -> str:
        return self._tokens.pop() if self._peek() else ""

    def _row(self, closer: str = "") -> Row:
        items: list[Node] = []
        while (token := self._peek()) not in _CLOSERS and token != closer:
            if token in ("^", "_", "'"):
                items.append(self._scripts(items.pop() if items else Group(())))
            else:
                items.append(self._atom(self._tokens.pop()))
        return tuple(items)

    def _scripts(self, base: Node) -> Scripts:
        scripts: dict[str, Row] = {}
        primes: Row = ()
        while (token := self._peek()) in ("^", "_", "'"):
            self._take()
            if token == "'":
                primes += (SYMBOLS["′"],)
            elif token in scripts:
                raise FormulaError(f"double {token}")
            else:
                scripts[token] = self._argument(token)
        return Scripts(base, scripts.get("_"), primes + scripts.get("^", ()) or None)

    def _argument(self, owner: str) -> Row:
        token = self._take()
        if token == "{":
            return self.until("}")
        if token in _CLOSERS:
            raise FormulaError(f"{owner} lacks an argument")
        if token[0].isdigit() and len(token) > 1:
            # As in TeX, an argument without braces is one digit.
            self._tokens += reversed(_TOKEN.findall(token[1:]))
            token = token[0]
        return (self._atom(token),)

    def _atom(self, token: str) -> Node:
        if symbol := SYMBOLS.get(token):
            return symbol
        if token[0] in "0123456789":
            return Number(token.replace("{,}", ","))
        if token == "{":
            return Group(self.until("}"))
        if token[0] == "\\":
            return self._command(_SYNONYMS.get(token[1:], token[1:]))
        if token.isascii():
            raise FormulaError(f"unexpected {token!r}")
        return Words(token, "text")

    def _command(self, name: str) -> Node:
        if name in _ARGUMENTS:
            count = _ARGUMENTS[name]
            return Command(name, tuple([self._argument("\\" + name) for _ in range(count)]))
        if name in _TEXTS:
            return Words(self._text(name), name)
        if name in FUNCTIONS or name in FUNCTIONS_WITH_LIMITS:
            return Words(name, "operatorname", name in FUNCTIONS_WITH_LIMITS)
        if name == "left":
            return Fenced(self._delimiter(), self.until(r"\right"), self._delimiter())
        if name == "sqrt":
            degree = (self.until("]"),) if self._peek() == "[" and self._take() else ()
            return Command(name, (self._argument(r"\sqrt"), *degree))
        if name == "begin":
            return self._matrix(self._text(name))
        if name in ("bmod", "mod", "pmod"):
            return self._modulo(name)
        if name == "not" and (negated := SYMBOLS.get(self._take())) and negated.role == "relation":
            char = _NEGATED.get(negated.char, negated.char + "\u0338")
            return SYMBOLS.get(char) or Symbol(r"\not" + negated.tex, char, "relation")
        if (name == "middle" or _SIZE.fullmatch(name)) and (delimiter := self._delimiter()):
            return Sized("bigm" if name == "middle" else name, delimiter)
        raise FormulaError(f"unsupported command \\{name}")

    def _modulo(self, name: str) -> Group:
        space, word = SYMBOLS[r"\;"], Words("mod", "text")
        if name != "pmod":
            return Group((space, word, space))
        return Group((space, SYMBOLS["("], word, space, *self._argument(r"\pmod"), SYMBOLS[")"]))

    def _delimiter(self) -> Symbol | None:
        token = self._take()
        if token == ".":
            return None
        symbol = SYMBOLS.get(token)
        if symbol is None or symbol.char not in "()[]{}⌈⌉⌊⌋⟨⟩|‖/" or not symbol.char:
            raise FormulaError(f"{token or 'the end'} is no bracket")
        return symbol

    def _text(self, owner: str) -> str:
        if self._take() != "{":
            raise FormulaError(f"\\{owner} needs braces")
        text, depth = "", 1
        while token := self._tokens.pop():
            depth += (token == "{") - (token == "}")
            if not depth:
                return text
            if token == "$" or (token[0] == "\\" and token not in SYMBOLS):
                raise FormulaError(f"unsupported {token} inside \\{owner}")
            if token[0] in "\\~":
                text += SYMBOLS[token].char
            elif token not in "{}":
                text += " " if token[0] in "\t\r\n " else token.replace("{,}", ",")
        raise FormulaError("missing }")

    def _matrix(self, environment: str) -> Matrix:
        if environment not in MATRIX_FENCES:
            raise FormulaError(f"unsupported environment {environment}")
        columns = self._text("begin{array}").replace(" ", "") if environment == "array" else ""
        rows = [[self._row()]]
        while (token := self._take()) in ("&", r"\\"):
            if token == r"\\":
                rows.append([])
            rows[-1].append(self._row())
        if token != r"\end" or self._text("end") != environment:
            raise FormulaError(f"missing \\end{{{environment}}}")
        if len(rows) > 1 and rows[-1] == [()]:
            rows.pop()
        width = max(map(len, rows))
        if environment == "array" and not re.fullmatch(rf"\|?([lcr]\|?){{{width},}}", columns):
            raise FormulaError(f"the columns {{{columns}}} do not fit the array")
        padded = tuple((*row, *[()] * (width - len(row))) for row in rows)
        return Matrix(environment, padded, columns)
