r"""Puts values into an author's math with the signs and brackets that a person would write.

`x^2 + \val{p} x` is x² − x for p = −1. Where a context is unclear, the value stands as it is.
"""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto

from tvex.document.symbols import ACCENTS, FUNCTIONS, FUNCTIONS_WITH_LIMITS, SYMBOLS
from tvex.numeric.latex import bracketed


class Value(str):
    """The LaTeX of a number or an expression, which may be tidied. Other text is left alone."""

    __slots__ = ()


class _Side(Enum):
    FREE = auto()  # the edge, a relation, a bracket, a comma
    SIGN = auto()
    TIMES = auto()  # ·, ± and the like: a sign after it needs brackets
    OVER = auto()
    FUNCTION = auto()
    OPERATOR = auto()  # ∫, Σ, lim
    FACTOR = auto()
    POWER = auto()
    ARGUMENT = auto()  # of ^ or √, without braces


_TOKEN = re.compile(
    r"\\(?:text\w*|mbox|mathrm|operatorname|begin|end)\{[^{}]*\}"
    r"|\\(?:left|right|[bB]igg?[lr]?)\s*(?:\\[a-zA-Z]+|\\?[^a-zA-Z\s])"
    r"|\\[a-zA-Z]+|\\.|\{,\}|\s+|.",
    re.DOTALL,
)
_OPENING = re.compile(
    r"[({[]|\\(\{|left|begin|[bB]igg?l|l(ceil|floor|angle|[vV]ert))|\\[bB]igg?[(\[]"
)
_CLOSING = re.compile(
    r"[)}\]]|\\(\}|right(?!arrow)|end|[bB]igg?r|r(ceil|floor|angle|[vV]ert))|\\[bB]igg?[)\]]"
)
_NUMBER = re.compile(r"\d+(\\,\d{3})*((\.|\{,\})\d+)?")
_NUMERAL = re.compile(r"\d|\\[dt]?frac")
_SIGNS = ("+", "-", "−")
_TIMES = (r"\cdot", r"\times", "*", "·", r"\ast")
_OVER = ("/", r"\div")
_COMMANDS = {"sqrt", "frac", "dfrac", "tfrac", "binom", "mathbf", "boldsymbol", *ACCENTS}
_DECIMAL_MARKS = (".", "{,}")
# A number as it is printed, perhaps with a power of ten or a unit.
_QUANTITY = re.compile(
    rf"(?P<size>-?({_NUMBER.pattern}|\\frac\{{\d+\}}\{{\d+\}}))(\s*\\cdot\s*10\^.*|(\\,|\{{\}}|\^\{{?\\circ).*)?"
)
_THOUSANDS = re.compile(r"\\,\d{3}(?!\d)")
# "1 V" is not "V", "1 k" may be a thousand, and "1 dx" is not "dx". These are no unit or prefix.
_NO_UNITS = {*"xyzijqrvwXY"}
_VARIABLES = {*"xyzijktuv"}
_UNIT_COMMANDS = {r"\mu", r"\Omega", r"\ell", "µ", "μ", "Ω", r"\min", r"\sec", r"\deg"}


def tidied(pieces: Sequence[str]) -> str:
    """Joins the pieces of one formula, and tidies each that is a `Value`."""
    tokens = _tokens(pieces)
    for place, token in enumerate(tokens):
        if isinstance(token, Value):
            _Place(tokens, place).tidy()
    text = ""
    for token in tokens:
        text += " " * bool(token[:1].isalpha() and re.search(r"\\[a-zA-Z]+$", text)) + token
    return text


def touching_factors(pieces: Sequence[str]) -> Iterator[int]:
    """Yields the index of each `Value` that touches digits, though it cannot be digits itself."""
    tokens = _tokens(pieces)
    places = (place for place, token in enumerate(tokens) if isinstance(token, Value))
    indices = (index for index, piece in enumerate(pieces) if isinstance(piece, Value))
    for index, place in zip(indices, places, strict=True):
        if _Place(tokens, place).is_touching_factor():
            yield index


def _tokens(pieces: Sequence[str]) -> list[str]:
    return [t for p in pieces for t in ([p] if isinstance(p, Value) else _TOKEN.findall(p))]


def _is_digits(token: str) -> bool:
    return bool(_QUANTITY.fullmatch(token)) if isinstance(token, Value) else token.isdigit()


def _is_blank(token: str) -> bool:
    return not token.strip() or token in (r"\,", r"\!", r"\limits", r"\displaystyle")


def _role(token: str) -> str:
    return symbol.role if (symbol := SYMBOLS.get(token)) and not isinstance(token, Value) else ""


def _outermost(tex: str) -> list[str]:
    """The tokens outside all brackets, where each bracket counts as its opening."""
    found, depth = [], 0
    for token in _TOKEN.findall(tex):
        if not depth and not _is_blank(token):
            found.append(token)
        depth += _nesting(token)
    return found


def _nesting(token: str) -> int:
    if isinstance(token, Value) or token in ("{,}", r"\leftarrow", r"\leftrightarrow"):
        return 0
    return 1 if _OPENING.match(token) else -1 if _CLOSING.match(token) else 0


class _Place:
    """A value among the tokens of its formula. Tokens are changed in place, and none is removed."""

    def __init__(self, tokens: list[str], place: int) -> None:
        self.tokens, self.place, self.tex = tokens, place, str(tokens[place])
        self.before, self.after = self._next(place, -1), self._next(place, 1)
        # In a system of equations, a column may stand between a sign and its number.
        if self._at(self.before) == "&" and self._at(self._next(self.before, -1)) in _SIGNS:
            self.before = self._next(self.before, -1)

    def tidy(self) -> None:
        outer = _outermost(self.tex)
        is_term = not any(_role(t) in ("relation", "punct") or "text" in t for t in outer)
        left, right = self._left(self.before), self._right(self.after)
        if left is _Side.ARGUMENT:
            self._put(f"{{{self.tex}}}")
        elif is_term and outer and not self._is_in_subscript():
            self._tidy_term(outer, left, right)

    def is_touching_factor(self) -> bool:
        """Returns whether it touches digits, and is negative, fractional, or long after a digit."""
        if not (number := _QUANTITY.fullmatch(self.tex)) or self._is_in_subscript():
            return False
        if self._follows_digits() and self._at(self.place - 1) not in _DECIMAL_MARKS:
            return not re.fullmatch(r"\d", number["size"])
        is_decimal = self._at(self.place + 1) in _DECIMAL_MARKS
        size = number["size"].removeprefix("-" * is_decimal).replace(r"\,", "")
        return (self._follows_digits() or self._leads_digits()) and not size.isdigit()

    def _follows_digits(self) -> bool:
        """Whether it touches digits on its left, as in 1# and 0.#, that are no exponent."""
        place = self.place - 1 - (self._at(self.place - 1) in _DECIMAL_MARKS)
        token = self._at(place)
        is_digits = _is_digits(token) and token[-1].isdigit()
        return is_digits and self._left(place - 1) is not _Side.ARGUMENT

    def _leads_digits(self) -> bool:
        """Whether it touches digits on its right, as in #000, #.5 and a mixed number."""
        place = self.place + 1 + (self._at(self.place + 1) in _DECIMAL_MARKS)
        token = self._at(place)
        if isinstance(token, Value):
            return _is_digits(token) and token[0] != "-"
        return self._is_numeral(place) or bool(_THOUSANDS.match("".join(self.tokens[place:])))

    def _tidy_term(self, outer: list[str], left: _Side, right: _Side) -> None:
        is_number = bool(_QUANTITY.fullmatch(self.tex))
        is_leading = is_number and self._leads_digits()
        if is_number and self._follows_digits() and outer[0] != "-":
            return
        if is_leading and left not in (_Side.SIGN, _Side.FACTOR):
            return
        is_sum = any(token in (*_SIGNS, r"\pm", r"\mp", r"\cup") for token in outer[1:])
        is_atom = bool(_NUMBER.fullmatch(self.tex)) or len(outer) == 1
        is_negative = outer[0] == "-"
        is_subtracted = left is _Side.SIGN and self._at(self.before) != "+"
        leads = left in (_Side.FREE, _Side.SIGN)
        if (
            (not is_atom and (right is _Side.POWER or left in (_Side.OVER, _Side.FUNCTION)))
            or (is_sum and (is_subtracted or not leads or right is not _Side.FREE))
            or (is_negative and not leads and left is not _Side.OPERATOR)
        ):
            dot = r"\cdot " * (left is _Side.FACTOR and self._at(self.before).isalpha())
            self._put(dot + bracketed(self.tex))
            return
        if leads and self.tex == "0" and not is_leading and self._vanishes(left, right):
            return
        tex = self.tex
        if is_negative and left is _Side.SIGN:
            is_unary = self._left(self._next(self.before, -1)) is not _Side.FACTOR
            plus = "" if is_unary and self._at(self._next(self.before, -1)) != "&" else "+"
            self.tokens[self.before], tex = plus if is_subtracted else "-", tex[1:]
        if leads and tex in ("1", "-1") and right is _Side.FACTOR and self._is_coefficient():
            tex = tex[:-1]
        elif right is _Side.FACTOR and self._is_numeral(self.after) and not is_leading:
            tex += r" \cdot "
        if left is _Side.FACTOR and _NUMERAL.match(tex) and self._ends_a_number(self.before):
            tex = rf" \cdot {tex}"
        self._put(tex)

    def _put(self, tex: str) -> None:
        self.tokens[self.place] = Value(tex)

    def _at(self, place: int) -> str:
        return self.tokens[place] if 0 <= place < len(self.tokens) else ""

    def _next(self, place: int, step: int) -> int:
        place += step
        while 0 <= place < len(self.tokens) and _is_blank(self.tokens[place]):
            place += step
        return place

    def _partner(self, place: int, step: int) -> int:
        """The other end of the bracket at `place`; any other token is its own."""
        depth = step * _nesting(self._at(place))
        while depth > 0 and 0 <= place < len(self.tokens):
            place += step
            depth += step * _nesting(self._at(place))
        return place

    def _left(self, place: int) -> _Side:
        """What the token at `place` is to a value after it."""
        token = self._at(place)
        start = self._partner(place, -1) if token == "}" else place
        if self._at(mark := self._next(start, -1)) in ("^", "_") and token != "{":
            return self._left(self._next(mark, -1))
        if isinstance(token, Value):
            return _Side.FACTOR
        if token in ("^", "_") or (token[:1] == "\\" and token[1:] in _COMMANDS):
            return _Side.ARGUMENT
        if token in ("]", "|"):  # They may open too.
            is_closing = self._left(self._next(place, -1)) is _Side.FACTOR
            return _Side.FACTOR if is_closing else _Side.FREE
        if token in (r"\pm", r"\mp"):
            return _Side.TIMES
        is_operand = token.isalnum() or _role(token) == "letter" or _nesting(token) < 0
        return _operation(token) or (_Side.FACTOR if is_operand else _Side.FREE)

    def _right(self, place: int) -> _Side:
        """What the token at `place` is to a value before it. A sign leaves it free."""
        token = self._at(place)
        if token in ("^", "!", "'"):
            raised = "".join(self.tokens[place + 1 : place + 3])
            return _Side.TIMES if r"\circ" in raised else _Side.POWER
        if token in ("[", "|"):  # They may close too.
            is_open = token == "|" and self.tokens[:place].count("|") % 2
            opens = not is_open and self._right(self._next(place, 1)) is _Side.FACTOR
            return _Side.FACTOR if opens else _Side.FREE
        if token in (*_TIMES, *_OVER, r"\%"):
            return _Side.TIMES
        is_operand = isinstance(token, Value) or token.isalnum() or _role(token) == "letter"
        is_call = token[1:] in _COMMANDS or _operation(token) in (_Side.FUNCTION, _Side.OPERATOR)
        is_factor = is_operand or is_call or _nesting(token) > 0 or token.startswith(r"\mathrm")
        return _Side.FACTOR if is_factor else _Side.FREE

    def _is_in_subscript(self) -> bool:
        """There, a_{12} is no product."""
        depth = 0
        for place in range(self.place, -1, -1):
            depth += (self.tokens[place] == "}") - (self.tokens[place] == "{")
            if depth < 0 and self._at(mark := self._next(place, -1)) == "_":
                return self._left(self._next(mark, -1)) is not _Side.OPERATOR
            depth = max(depth, 0)
        return False

    def _is_numeral(self, place: int) -> bool:
        """Whether the author's token would run together with a number before it."""
        token = self._at(place)
        if isinstance(token, Value) or not _NUMERAL.match(token):
            return False
        top = next((each for each in self.tokens[place + 1 :] if each not in "{ "), "")
        return token.isdigit() or _is_digits(top)

    def _ends_a_number(self, place: int) -> bool:
        """After a letter, a number may be part of a name: S1."""
        token = self._at(place)
        return isinstance(token, Value) or not (token.isalpha() or _role(token) == "letter")

    def _is_coefficient(self) -> bool:
        """Whether what follows is surely no unit, prefix or exponent, and so needs no number."""
        token, second = self._at(self.after), self._at(self.after + 1)
        further = self._at(self._next(self.after, 1))
        if isinstance(token, Value):
            return not _NUMERAL.match(token.lstrip("-")) and token[0] != "-"
        if token in ("e", r"\mathrm{e}"):
            return further in ("^", "_")
        if token.startswith(r"\mathrm"):
            return token[8:-1] in ("i", "j")
        if token.endswith(("(", "|")):
            inside = self.tokens[self.after + 1 : self._partner(self.after, 1)]
            return token[-1] == "|" or any(t in _SIGNS or t in _NO_UNITS for t in inside)
        if not token.isalpha() and _role(token) != "letter":
            is_call = _operation(token) in (_Side.FUNCTION, _Side.OPERATOR)
            return (is_call and token not in _UNIT_COMMANDS) or token[1:] in ("sqrt", *ACCENTS)
        if token.isalpha() and second.isalpha():
            return {token, second} <= _VARIABLES and not _NO_UNITS.isdisjoint((token, second))
        is_greek = not token.isascii() or token[0] == "\\"
        if token in _NO_UNITS or second == "_" or (is_greek and token not in _UNIT_COMMANDS):
            return True
        if further in _UNIT_COMMANDS or further.startswith((r"\mathrm", r"\text")):
            return False
        if token in _VARIABLES and (further == "^" or self._is_in_argument()):
            return True
        return any(self._stands_alone(n) for n, other in enumerate(self.tokens) if other == token)

    def _stands_alone(self, place: int) -> bool:
        """Whether the letter there is a term or an argument, as s is in s² + 3s and in F(s)."""
        left = self._left(self._next(place, -1))
        is_term = self._at(self._next(place, 1)) in ("^", ")", *_SIGNS)
        return left is _Side.SIGN or (left is _Side.FREE and is_term)

    def _is_in_argument(self) -> bool:
        """Whether it is in an exponent or a function's brackets, where no unit stands."""
        depth = 0
        for place in range(self.place, -1, -1):
            if (depth := depth - _nesting(self.tokens[place])) < 0:
                outside = self._next(place, -1)
                return self._at(outside) == "^" or self._left(outside) is _Side.FUNCTION
        return False

    def _vanishes(self, left: _Side, right: _Side) -> bool:
        """Removes the term that this zero leads, if the sum keeps another."""
        is_constant = right is _Side.FREE
        if not is_constant and not (right is _Side.FACTOR and self._is_coefficient()):
            return False
        end = self._end_of_term()
        start = self.before if left is _Side.SIGN else self.place
        previous = self._next(start, -1)
        follows = left is _Side.SIGN and self._left(previous) is _Side.FACTOR
        if end is None or "&" in self.tokens[start:end]:
            return False
        if is_constant and not (follows and self._has_letter(previous)):
            return False  # In 5 + 0 the zero is the point.
        if not follows and (self._at(end) not in _SIGNS or self._at(previous) == "&"):
            return False
        end += not follows and self._at(end) == "+"
        self.tokens[start:end] = [""] * (end - start)
        self._unbracket(previous, end)
        return True

    def _end_of_term(self) -> int | None:
        """None where it is more than a plain product, or a differential follows."""
        place = self.after
        while self._right(place) is _Side.FACTOR or self._at(place) in ("^", "_", "'", *_TIMES):
            if (
                self._at(place) in ("d", r"\mathrm{d}", "|", "[")
                or _role(self._at(place)) == "large"
            ):
                return None
            if self._at(place) in ("^", "_"):
                place = self._next(place, 1)
            place = self._next(self._partner(place, 1), 1)
        is_dangling = self._at(self._next(place, -1)) in _TIMES or self._at(place) == "_"
        token = self._at(place)
        ends = token in ("", "&", r"\\", ".", r"\quad", r"\qquad", *_SIGNS) or _nesting(token) < 0
        ends = ends or _role(token) in ("relation", "punct") or token == "|"
        return min(place, len(self.tokens)) if ends and not is_dangling else None

    def _has_letter(self, place: int) -> bool:
        while place >= 0 and _role(self._at(place)) not in ("relation", "punct"):
            if _role(self._at(place)) == "letter":
                return True
            place -= 1
        return False

    def _unbracket(self, place: int, closing: int) -> None:
        """(x − 0)² is x²."""
        opening = self._next(place, -1)
        is_alone = (self._at(opening), self._at(closing)) == ("(", ")") and self._at(
            place
        ).isalpha()
        outside = self._next(opening, -1)
        is_call = self._left(outside) is _Side.FUNCTION or _role(self._at(outside)) == "letter"
        if is_alone and not is_call and self._at(outside) not in ("'", "}"):
            self.tokens[opening] = self.tokens[closing] = ""


def _operation(token: str) -> _Side | None:
    name = token[1:] if token[:1] == "\\" else ""
    if name in FUNCTIONS or name.startswith("operatorname") or name == "det":
        return _Side.FUNCTION
    if name in FUNCTIONS_WITH_LIMITS or _role(token) == "large":
        return _Side.OPERATOR
    sides = ((_SIGNS, _Side.SIGN), (_TIMES, _Side.TIMES), (_OVER, _Side.OVER))
    return next((side for tokens, side in sides if token in tokens), None)
