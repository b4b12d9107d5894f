"""The sides of a comparison, and the choices that reading a relation has to make."""

import re
from collections.abc import Collection
from contextlib import suppress
from enum import Enum, auto
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from tvex.numeric.precision import mp
from tvex.numeric.units import unit
from tvex.reading.calculation import calculate
from tvex.reading.errors import ContradictionError, UnreadableError
from tvex.reading.formulas import Names, has_condition, names_in, other_readings, read_formula
from tvex.reading.limits import OverLimitError
from tvex.reading.numbers import read_number
from tvex.reading.statements import ALWAYS, HOLDS_WITH, NEVER, Comparison, Statement, joined
from tvex.reading.syntax import Node
from tvex.text import Lang

_INFINITY = re.compile(r"\(?([-+]?) ?∞\)?")
_INDEX = r"(?:_?[1-9](?:[,/][2-9])?|_[{(][1-9](?:[,/;] ?[2-9])*[})]|_1,_2|_12)(?= ?[=≈])"
_CALL = re.compile(r"(?:^|(?<=[:∧∨;→] ))([^\W\d]\w*) ?\(([\w,; ]+)\)(?= ?[<≤=≥>])")
_RESTATED = 0.05  # how far a rounding may lie from the number before it


class Doubt(Enum):
    """A choice between two readings."""

    JOINT = auto()  # a comma between statements is "and" or "or"
    GROUPING = auto()  # which of two signs binds more tightly
    COMMA = auto()  # a comma between digits is a decimal mark, or parts two numbers
    BRACKETS = auto()  # [1; 2] is an interval or a list of two numbers
    SIGN = auto()  # +- is ±, or adds a negative number
    CALL = auto()  # y(x) is y, or a product
    ZERO = auto()  # ℝ⁺ is without zero or with it
    FORMULA = auto()  # a side has a second reading,
    FORMULA_AGAIN = auto()  # and a third


class Setting(NamedTuple):
    variables: tuple[str, ...]
    names: Names
    lang: Lang
    unit: str = ""  # of a single variable
    is_whole: bool = False  # a single variable counts 1, 2, 3 and so on


class _Side(NamedTuple):
    tree: Node
    others: tuple[Node, ...] = ()
    unit: str = ""  # a typed one that was converted


class Sides:
    """Reads the sides in one text, and notes its doubts."""

    def __init__(self, setting: Setting, otherwise: Collection[Doubt]) -> None:
        self.setting, self._otherwise = setting, otherwise
        self.doubts: list[Doubt] = []
        self._units: set[str] = set()

    def otherwise(self, doubt: Doubt) -> bool:
        """Notes a doubt, and returns whether to take the less likely reading."""
        if doubt not in self.doubts:
            self.doubts.append(doubt)
        return doubt in self._otherwise

    @property
    def unclear_unit(self) -> str:
        """Returns a unit such as that of "1 < R < 2 kΩ", which may be meant for both numbers."""
        return max(self._units) if "" in self._units else ""

    def tree(self, text: str) -> Node:
        side = _side(text.strip(), self.setting)
        if not names_in(side.tree) and side.tree.value != 0:
            self._units.add(side.unit)
        for doubt, other in zip((Doubt.FORMULA, Doubt.FORMULA_AGAIN), side.others, strict=False):
            if self.otherwise(doubt):
                return other
        return side.tree

    def compared(self, left: str, sign: str, right: str) -> Statement:
        # "1 +- 2" gives two numbers, but "2x +- 1" likelier comes from adding -1.
        if "+-" in right and sign in "=≠":
            is_sum = not (right.startswith("+-") or self.is_constant(right) or "sqrt" in right)
            right = right if is_sum != self.otherwise(Doubt.SIGN) else right.replace("+-", "±")
        if "±" in right and sign in "=≠" and right.count("±") == 1:
            both = (self.compared(left, sign, right.replace("±", each)) for each in "+-")
            return joined("or" if sign == "=" else "and", both)
        ends = [infinity(side) for side in (left, right)]
        if not any(ends):
            return Comparison(self.tree(left), sign, self.tree(right))
        for side, end in zip((left, right), ends, strict=True):
            if not end and self.tree(side).operation != "name":
                raise UnreadableError
        # "x ≤ ∞" is no more than a loose way to write "x < ∞".
        return ALWAYS if mp.sign(ends[0] - ends[1]) in HOLDS_WITH[sign] else NEVER

    def value(self, text: str) -> float:
        """Returns the value of a side without variables."""
        if end := infinity(text):
            return end * float("inf")
        if names_in(tree := self.tree(text)):
            raise UnreadableError
        return float(calculate(tree, {}))

    def restates(self, left: str, right: str) -> bool:
        """Returns whether both sides are one number, as in "√2 ≈ 1,41"."""
        if not (self.is_constant(left) and self.is_constant(right)):
            return False
        one, other = (_side(text, self.setting).tree for text in (left, right))
        if not mp.almosteq(calculate(one, {}), calculate(other, {}), _RESTATED, 0):
            raise ContradictionError
        return True

    def is_constant(self, text: str) -> bool:
        with suppress(UnreadableError):
            return bool(infinity(text)) or not names_in(_side(text, self.setting).tree)
        return False

    def is_variable(self, text: str) -> bool:
        return all(self.setting.names.variable(name.strip()) for name in text.split(","))

    def is_subject(self, text: str) -> bool:
        """Returns whether `text` is the variable, or all of them in order, as "(x; y)" is."""
        parts = re.split(r" ?[,;|] ?", text.strip().removeprefix("(").removesuffix(")"))
        return tuple(map(self.setting.names.variable, parts)) == self.setting.variables

    def is_term(self, name: str, sign: str) -> bool:
        """Returns whether `name` before `sign` belongs to the relation, and is not its label."""
        words = re.findall(r"[^\W\d]\w*", name)[:1]
        if sign == ":" and words[0] in ("e", "E"):  # a plane
            return bool(self.setting.names.variable(words[0]))
        return words[0] in self.setting.names or bool(self.setting.names.variable(name))

    def may_be_two(self, text: str) -> bool:
        """Returns whether `text` may be the end of one comparison and the start of the next."""
        return bool(re.search(r"[\w)] [\w(]", text)) and not self.is_constant(text)

    def with_plain_names(self, text: str) -> str:
        """Turns the x₁ and x₂ with which solutions are counted into x, and y(x) or f(x) into y."""
        if len(self.setting.variables) > 1:
            return _CALL.sub(self._called, text)
        name = re.escape(self.setting.variables[0])
        return re.sub(rf"(?<![\w*/^+-])({name}){_INDEX}", r"\1", text)

    def _called(self, call: re.Match[str]) -> str:
        names = self.setting.names
        arguments = {names.variable(each.strip()) for each in re.split("[,;]", call[2])}
        left_over = {*self.setting.variables} - arguments
        if None in arguments or len(left_over) != 1:
            return call[0]
        if call[1] not in names or (
            names.variable(call[1]) in left_over and not self.otherwise(Doubt.CALL)
        ):
            return left_over.pop()
        return call[0]


def infinity(text: str) -> int:
    """Returns the sign of an infinity, and 0 for any other text."""
    found = _INFINITY.fullmatch(text.strip())
    return 0 if found is None else -1 if found[1] == "-" else 1


@lru_cache(maxsize=512)
def _side(text: str, setting: Setting) -> _Side:
    if not text:
        raise UnreadableError
    if setting.unit and re.search(r"[\d)] ?(?:[^\W\d]|[%°€])", text):
        with suppress(UnreadableError):
            return _measured(text, setting)
    if not setting.unit and text.endswith("°"):
        # The variable may count degrees without saying so.
        angle = _measured(text, setting._replace(unit="rad")).tree
        return _Side(angle, (_side(text[:-1], setting).tree,))
    if has_condition(text):  # In a relation it changes the solutions.
        raise UnreadableError
    reading = read_formula(text, setting.names, setting.lang)
    if reading.earlier or reading.doubtful or reading.unit:
        raise UnreadableError
    others: tuple[Node, ...] = ()
    if reading.tree.operands or "," in text or "." in text:
        with suppress(OverLimitError):
            others = tuple(islice(other_readings(reading, setting.names, setting.lang), 2))
    return _Side(reading.tree, others)


def _measured(text: str, setting: Setting) -> _Side:
    """Reads a number with a unit as a number in the variable's own unit."""
    expected = unit(setting.unit)
    if any(map(setting.names.variable, re.findall(r"[^\W\d]+", text))):
        raise UnreadableError
    quantity = read_number(text, setting.lang, expected).quantity
    if quantity.unit is None or quantity.unit.dimension != expected.dimension:
        raise UnreadableError
    is_same = quantity.unit.has_size_of(expected) and quantity.unit.zero == expected.zero
    tree = Node("number", (), quantity.value_in(expected), written=quantity.written)
    return _Side(tree, unit="" if is_same else quantity.unit.plain(setting.lang))
