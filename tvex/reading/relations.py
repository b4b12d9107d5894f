"""An equation, an inequality or a set in given variables, and what else the text could mean."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from tvex.reading.chains import split_top_level, top_level
from tvex.reading.errors import UnreadableError
from tvex.reading.limits import MAX_FORMULAS, OverLimitError
from tvex.reading.relation_sets import SetReader, inside
from tvex.reading.relation_sides import Doubt, Setting, Sides
from tvex.reading.relation_signs import EXCEPT, REALS, RELATION, with_plain_signs
from tvex.reading.statements import (
    ALWAYS,
    Joint,
    Statement,
    comparisons,
    joined,
    negated,
)

MOST_COMPARISONS = 24

_EXCEPT = re.compile(EXCEPT)
_SUCH_THAT = re.compile(rf"(\w+ ?∈ ?(?:{REALS}|Naturals|R|N)\b[^|:<>≤≥=]{{0,6}}?) ?[|:](.+)")
_ARROW = re.compile("→")
_MARK = r";|(?<!\d),|,(?!\d)"
_LIST = re.compile(_MARK)
_SEMICOLON = re.compile(";")
_OR = re.compile(r"∨|\|+")
_AND = re.compile(r"∧|\bund\b")
_EQUALS = re.compile("=")
_MEMBER = re.compile("[∈∉]")
_CARET = re.compile(r" \^ ")
_SET_SIGNS: dict[str, re.Pattern[str]] = {sign: re.compile(sign) for sign in "∪∖∩"}
_STATES = re.compile(r"[<≤=≠≥>≈∈∉∪∩∖⊖∨∧∅]|\b(?:Eq|Ne)\(")
_NAME = re.compile(r"(I?[^\W\d])(?:_\{?\w+\}?|\d)?(?:\(\w+\))? ?([:=]) ?(?=.)")
_CALL = re.compile(r"(Eq|Ne|Lt|Le|Gt|Ge|Union|Intersection|Complement)(\(.*\))")
_CALLED_SIGNS = {"Eq": "=", "Ne": "≠", "Lt": "<", "Le": "≤", "Gt": ">", "Ge": "≥"}


class RelationReading(NamedTuple):
    statement: Statement
    earlier: list[Statement]  # those before the last arrow, or the last equals sign between sets
    doubts: list[Doubt]  # where the text could have been read another way
    is_bare: bool  # it has numbers without a variable or braces, which may be meant as edges
    unclear_unit: str  # one that only some of the numbers have


def read_relation(text: str, setting: Setting, *otherwise: Doubt) -> RelationReading:
    """Reads plain math in the likeliest way, but for the doubts that are settled `otherwise`."""
    sides = Sides(setting, otherwise)
    reader = _Reader(sides)
    links = split_top_level(_ARROW, with_plain_signs(text, setting.variables).lstrip("→"))
    if len(links) > MAX_FORMULAS + 1:
        raise OverLimitError
    if sum(bool(_OR.search(link) or _LIST.search(link)) for link in links[1:-1]):
        raise UnreadableError  # cases, each with its own conclusion
    *earlier, last = map(reader.named, links)
    if len(list(comparisons(last))) > MOST_COMPARISONS:
        raise OverLimitError
    earlier += reader.earlier
    return RelationReading(last, earlier, sides.doubts, reader.sets.is_bare, sides.unclear_unit)


def other_statements(
    text: str, setting: Setting, reading: RelationReading, *otherwise: Doubt
) -> Iterator[Statement]:
    """Yields what else `text` may mean, with one of its doubts settled the other way."""
    seen = [reading.statement]
    for doubt in reading.doubts:
        with suppress(UnreadableError, OverLimitError):
            other = read_relation(text, setting, *({*otherwise} ^ {doubt})).statement
            if other not in seen:
                seen.append(other)
                yield other


class _Reader:
    """Cuts a text at its weakest signs, and reads the parts in the same way."""

    def __init__(self, sides: Sides) -> None:
        self.sides, self.variables = sides, sides.setting.variables
        self.sets = SetReader(sides, self.statement)
        self.earlier: list[Statement] = []
        self._is_single = len(self.variables) == 1
        self._last_sign = "="

    def named(self, text: str) -> Statement:
        """Reads a statement that may follow a name, as in "L = …" and "g: …"."""
        text = self.sides.with_plain_names(text.rstrip(" ."))
        name = _NAME.match(text)
        if name and not self.sides.is_term(name[0].rstrip(":= "), name[2]):
            return self.named(text[name.end() :])
        return self.statement(text)

    def statement(self, text: str) -> Statement:
        text = text.strip()
        if not text:
            raise UnreadableError
        if such_that := _SUCH_THAT.fullmatch(text):
            return joined("and", map(self.statement, such_that.groups()))
        levels = self._exceptions, self._list, self._alternatives, self._conditions
        for read in (*levels, self._members, self._sets):
            if (found := read(text)) is not None:
                return found
        if text[0] == "¬":
            return negated(self.statement(text[1:]))
        if any(top_level(RELATION, text)):
            return self._chain(text)
        if (call := _CALL.fullmatch(text)) and (arguments := inside(call[2])):
            return self._call(call[1], split_top_level(_LIST, arguments))
        inner = inside(text)
        is_wrapped = text[0] + text[-1] in ("()", "[]")
        if inner and is_wrapped and (_STATES.search(inner) or self.sets.is_set(inner)):
            return self.statement(inner)
        return self.sets.read(text, self._last_sign)

    def _exceptions(self, text: str) -> Statement | None:
        whole, *holes = split_top_level(_EXCEPT, text)
        if not holes:
            return None
        if _STATES.search(holes[0]) and self.sides.otherwise(Doubt.GROUPING):
            return self.statement("∖".join([whole, *holes]))
        return self._without(whole, holes)

    def _list(self, text: str) -> Statement | None:
        """In one variable, commas part whole statements; in several, the equations of a system."""
        if len(parts := split_top_level(_LIST, text)) < 2:
            return None
        if any(top_level(_OR, text)) and self._is_single == self.sides.otherwise(Doubt.GROUPING):
            return None
        groups = split_top_level(_SEMICOLON, text)
        if not self._is_single and 1 < len(groups) < len(parts):
            are_points = not re.search("[<≤≠≥>∈]", text) and all("," in each for each in groups)
            joint: Joint = "or" if are_points != self.sides.otherwise(Doubt.GROUPING) else "and"
            return joined(joint, map(self.statement, groups))
        return self._listed(parts)

    def _listed(self, parts: Sequence[str]) -> Statement:
        """Joins parts that do not say how. Values and sets add up, and conditions narrow down."""
        parts = [self._completed(part, parts[place:]) for place, part in enumerate(parts)]
        statements = [self.statement(part) for part in parts]
        statements = [each for each in statements if each != ALWAYS]
        adds_up = all(map(self._is_values, statements)) or all(map(self.sets.is_set, parts))
        is_or = len(statements) > 1 and adds_up != self.sides.otherwise(Doubt.JOINT)
        return joined("or" if is_or else "and", statements)

    def _completed(self, part: str, rest: Sequence[str]) -> str:
        """Gives the x of "x, y ≥ 0" its condition, and takes the name off "L₁ = [0; 1]"."""
        if self.sides.is_variable(part):
            stated = next((each for each in rest if not self.sides.is_variable(each)), "")
            sign = re.search("[<≤≠≥>∈]", stated)
            if sign and self.sides.is_variable(stated[: sign.start()]):
                return part + stated[sign.start() :]
        name = _NAME.match(part)
        is_label = name and not self.sides.is_term(name[0].rstrip(":= "), name[2])
        return (
            part[name.end() :]
            if name and is_label and self.sets.is_set(part[name.end() :])
            else part
        )

    def _is_values(self, statement: Statement) -> bool:
        return self._is_single and {each.sign for each in comparisons(statement)} == {"="}

    def _alternatives(self, text: str) -> Statement | None:
        parts = split_top_level(_OR, text)
        if len(parts) < 2:
            return None
        statements: list[Statement] = []
        for part in parts:
            # "x ≠ 1 oder 2" means neither of the two.
            if statements and not _STATES.search(part) and re.search("[≠∖∉]", text):
                raise UnreadableError
            statements.append(self.statement(part))
        return joined("or", statements)

    def _conditions(self, text: str) -> Statement | None:
        parts = split_top_level(_AND, text)
        if len(parts) < 2:
            parts = split_top_level(_CARET, text)
            if len(parts) < 2 or not all(map(self._is_condition, parts)):
                return None
        # "alle x mit x > 2" and "y = 2x für alle x" only mention the variable.
        parts = [part for part in parts if not self.sides.is_variable(part)] or [""]
        # "x = 1 und x = 2" lists solutions, but no number is both below 1 and above 2.
        has_bounds_only = all(re.search("[<≤≥>]", part) for part in parts)
        if self._is_single and "∧" not in text and not has_bounds_only:
            return self._listed(parts)
        return joined("and", map(self.statement, parts))

    def _is_condition(self, text: str) -> bool:
        return bool(RELATION.search(text)) and any(name in text for name in self.variables)

    def _members(self, text: str) -> Statement | None:
        """Reads "x ∈ M", "x = M" and "M = M", for sets M."""
        sign = next(top_level(_MEMBER, text), None)
        if sign and self.sides.is_subject(text[: sign.start()]):
            self._last_sign = "="
            found = self.statement(text[sign.end() :])
            return found if sign[0] == "∈" else negated(found)
        if sign and self.sets.is_everything(text[sign.end() :]):
            # One of several variables is a real number.
            return ALWAYS if self.sides.is_variable(text[: sign.start()]) else None
        if sign and self.sides.is_variable(name := text[: sign.start()].strip()):
            found = self.sets.for_variable(name, text[sign.end() :].strip())
            return found if sign[0] == "∈" else negated(found)
        first, *others = split_top_level(_EQUALS, text)
        if not others or not all(map(self.sets.is_set, others)):
            return None
        sets = others if self.sides.is_subject(first) else [first, *others]
        if not self.sets.is_set(sets[0]):
            return None
        *earlier, last = map(self.statement, sets)
        self.earlier += earlier
        return last

    def _sets(self, text: str) -> Statement | None:
        signs = [sign for sign, pattern in _SET_SIGNS.items() if any(top_level(pattern, text))]
        if not signs:
            return None
        if "∖" in signs and len(signs) > 1 and self.sides.otherwise(Doubt.GROUPING):
            signs = ["∖"]
        first, *others = split_top_level(_SET_SIGNS[signs[0]], text)
        if signs[0] != "∖":
            return joined("or" if signs[0] == "∪" else "and", map(self.statement, (first, *others)))
        return self._without(first, others)

    def _without(self, first: str, others: Sequence[str]) -> Statement:
        whole = ALWAYS if self.sides.is_subject(first) else self.statement(first)
        was_bare, self._last_sign = self.sets.is_bare, "="
        holes = [negated(self.statement(other)) for other in others]
        self.sets.is_bare, self._last_sign = was_bare, "≠"  # for the 2 of "ℝ ∖ 1 und 2"
        return joined("and", [whole, *holes])

    def _call(self, name: str, arguments: list[str]) -> Statement:
        if name in ("Union", "Intersection"):
            return joined("or" if name == "Union" else "and", map(self.statement, arguments))
        if len(arguments) != 2:
            raise UnreadableError
        if name == "Complement":
            whole, hole = map(self.statement, arguments)
            return joined("and", [whole, negated(hole)])
        return self.sides.compared(arguments[0], _CALLED_SIGNS[name], arguments[1])

    def _chain(self, text: str) -> Statement:
        signs = [found[0] for found in top_level(RELATION, text)]
        sides = split_top_level(RELATION, text)
        if self._is_single and sides[0] in ("", REALS):  # "x > 1 und < 5"
            sides[0] = self.variables[0]
        # In "x > 1 x < 5" an "and" is missing, and not a multiplication sign.
        if any(map(self.sides.may_be_two, sides[1:-1])) and not self.sides.is_constant(sides[0]):
            raise UnreadableError
        links = []
        for (left, right), sign in zip(pairwise(sides), signs, strict=True):
            if sign == "≠" and len(signs) > 1:
                raise UnreadableError  # "x ≠ 1 ≠ 2"
            is_restated = sign in "=≈" and len(signs) > 1
            if not (is_restated and self.sides.restates(left, right)):
                links.append(self.sides.compared(left, sign.replace("≈", "="), right))
        if not links:
            raise UnreadableError
        self._last_sign = signs[-1].replace("≈", "=")
        return joined("and", links)
