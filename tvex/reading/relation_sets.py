"""One set as a statement about the variables: an interval, listed values, or a condition."""

import re
from collections.abc import Callable

from tvex.reading.chains import split_top_level, top_level
from tvex.reading.errors import UnreadableError
from tvex.reading.relation_sides import Doubt, Sides, infinity
from tvex.reading.relation_signs import NATURALS, REALS, RELATION
from tvex.reading.statements import ALWAYS, NEVER, Statement, joined

_BRACKET = re.compile(r"[()\[\]{}]")
_CLEAR_MARKS = [re.compile(mark) for mark in (r";|\|", r"(?<!\d),|,(?!\d)")]
_COMMA = re.compile(",")
_DOTS = re.compile(r"\.\.+")
_SUCH_THAT = re.compile(r"[|:∧]")
_SET_SIGN = re.compile("[∪∩∖]")
_STANDARD = re.compile(
    rf"({REALS}|R|{NATURALS}|N)((?:[\^_]?[({{]?(?:[-+*0]|[<≤≥>] ?-?[\d.,]+|[23])[)}}]?){{0,2}})"
)
_CALL = re.compile(r"(Interval(?:\.[LR]?open)?|FiniteSet)(\(.*\))")
_CALLED_BRACKETS = {
    **{"Interval": "[]", "Interval.open": "()", "Interval.Lopen": "(]", "Interval.Ropen": "[)"},
    "FiniteSet": "{}",
}
_ANY_CALL = re.compile(r"(?:Interval|FiniteSet|Union|Intersection|Complement)\b")
_WITH_UNIT = re.compile(r"([(\[].*;.*[)\]]|\{.*;.*\}) ?((?:[^\W\d]|[%°€])\S*)")
_LEADING_ZERO = re.compile(r"(?<![\d.,])0\d")


def inside(text: str) -> str:
    """Returns what one pair of brackets around the whole text holds, or else nothing."""
    if text[:1] not in ("(", "[", "{"):
        return ""
    depth = 0
    for bracket in _BRACKET.finditer(text):
        depth += 1 if bracket[0] in "([{" else -1
        if depth == 0:
            return text[1:-1].strip() if bracket.end() == len(text) else ""
    return ""


class SetReader:
    def __init__(self, sides: Sides, statement: Callable[[str], Statement]) -> None:
        self._sides, self._statement, self._setting = sides, statement, sides.setting
        self._variables = self._setting.variables
        self.is_bare = False

    def is_set(self, text: str) -> bool:
        """Returns whether `text` starts with what is a set or a point, and no calculation."""
        first = split_top_level(_SET_SIGN, text)[0]
        if first == "∅" or _ANY_CALL.match(first) or self._standard(first):
            return True
        if not (inner := inside(first)) or (first[0] != "{" and RELATION.search(inner)):
            return False
        is_number = first[0] + first[-1] == "()" and self._setting.lang == "de"
        marks = _CLEAR_MARKS if is_number else [*_CLEAR_MARKS, _COMMA]
        return first[0] == "{" or any(any(top_level(mark, inner)) for mark in marks)

    def is_everything(self, text: str) -> bool:
        found = self._standard(text.strip())
        return found is not None and found[1][0] == "R" and not found[2]

    def for_variable(self, name: str, text: str) -> Statement:
        """Reads the set in which one of several variables lies."""
        single = SetReader(self._sides, self._statement)
        single._variables = (name,)
        return single.read(text, "=")

    def read(self, text: str, last_sign: str) -> Statement:
        """A bare number goes on from the comparison before it, which has `last_sign`."""
        if self._setting.unit and (shared := _WITH_UNIT.fullmatch(text)):
            opening, items, closing = shared[1][0], self._split(shared[1][1:-1], 2), shared[1][-1]
            items = [item if infinity(item) else f"{item} {shared[2]}" for item in items]
            text = f"{opening}{'; '.join(items)}{closing}"
        if text == "∅":
            return NEVER
        if standard := self._standard(text):
            return self._numbers(standard[1], re.sub(r"[\^_(){} ]", "", standard[2]))
        if call := _CALL.fullmatch(text):
            text = call[2][1:-1].replace(",", ";").join(_CALLED_BRACKETS[call[1]])
        inner = inside(text)
        if inner and text[0] + text[-1] == "{}":
            return self._braces(inner)
        if len(self._variables) > 1:
            point = re.sub(r"^[PS] ?(?=\()", "", text)
            return self._point(point) if point[:1] == "(" else self._items(inner)
        if inner and (any(top_level(_COMMA, inner)) or re.search(r";|\.\.", inner)):
            return self._interval(text[0], inner, text[-1])
        if last_sign not in "=≠":
            raise UnreadableError
        self.is_bare = self.is_bare or last_sign == "="
        values = [self._value(item, last_sign) for item in self._split(text)]
        return joined("or" if last_sign == "=" else "and", values)

    def _standard(self, text: str) -> re.Match[str] | None:
        found = _STANDARD.fullmatch(text)
        return found if found and not self._setting.names.variable(found[1]) else None

    def _numbers(self, name: str, index: str) -> Statement:
        """Reads ℝ, ℕ, and such parts of them as ℝ⁺ and ℝ₀⁻."""
        if name[0] == "N" and not self._setting.is_whole:
            raise UnreadableError
        if index in ("", str(len(self._variables))) or (name[0] == "N" and index == "0"):
            return ALWAYS
        if len(self._variables) > 1:
            raise UnreadableError
        if RELATION.match(index):
            return self._sides.compared(self._variables[0], index[0], index[1:])
        if index in ("+", "-") and self._sides.otherwise(Doubt.ZERO):
            index += "0"
        signs = {"+": ">", "-": "<", "+0": "≥", "-0": "≤", "*": "≠", "*+": ">", "*-": "<"}
        if (sign := signs.get("".join(sorted(index)))) is None:
            raise UnreadableError
        return self._sides.compared(self._variables[0], sign, "0")

    def _braces(self, inner: str) -> Statement:
        mark = next(top_level(_SUCH_THAT, inner), None)
        head = inner[: mark.start()] if mark else ""
        if mark and self._sides.is_subject(re.split("∈", head)[0]):
            condition = self._statement(inner[mark.end() :])
            return joined("and", [self._statement(head), condition]) if "∈" in head else condition
        if re.search("[<≤=≠≥>∈∉]", inner):
            return self._statement(inner.replace(": ", " = "))
        is_wrapped = len(self._variables) == 1 and inner[0] in "([" and self.is_set(inner)
        return self._statement(inner) if is_wrapped else self._items(inner)

    def _items(self, inner: str) -> Statement:
        if len(self._variables) > 1:
            return joined("or", map(self._point, split_top_level(re.compile("[,;]"), inner)))
        items = self._split(inner)
        if not any(map(_DOTS.fullmatch, items)):
            return joined("or", (self._value(item, "=") for item in items))
        return self._counted(items)

    def _counted(self, items: list[str]) -> Statement:
        """Reads {4, 5, 6, …} and {1, 2, …, 9}."""
        dots = next(place for place, item in enumerate(items) if _DOTS.fullmatch(item))
        start = [self._sides.value(item) for item in items[:dots]]
        is_counting = start and start == [start[0] + step for step in range(dots)]
        if not (self._setting.is_whole and is_counting) or len(items) > dots + 2:
            raise UnreadableError
        return self._between("[", items[0], items[-1] if len(items) > dots + 1 else "∞", "]")

    def _value(self, text: str, sign: str) -> Statement:
        if infinity(text) or not ("±" in text or self._sides.is_constant(text)):
            self._sides.tree(text)  # It says best what is wrong.
            raise UnreadableError
        return self._sides.compared(self._variables[0], sign, text)

    def _point(self, text: str) -> Statement:
        coordinates = self._split(inside(text), len(self._variables))
        if len(coordinates) != len(self._variables) or not all(
            map(self._sides.is_constant, coordinates)
        ):
            raise UnreadableError
        pairs = zip(self._variables, coordinates, strict=True)
        return joined("and", (self._sides.compared(name, "=", at) for name, at in pairs))

    def _interval(self, opening: str, inner: str, closing: str) -> Statement:
        if opening == "{" or closing == "}":
            raise UnreadableError
        ends = split_top_level(_DOTS, inner) if ".." in inner else self._split(inner, 2)
        # Python prints a list in the brackets of a closed interval.
        may_be_list = opening + closing == "[]" and not any(map(infinity, ends))
        if may_be_list and (
            len(ends) != 2 or (";" not in inner and self._sides.otherwise(Doubt.BRACKETS))
        ):
            return joined("or", (self._value(end, "=") for end in ends))
        if len(ends) == 1 and opening + closing == "()":
            return self._value(inner, "=")
        if len(ends) != 2:
            raise UnreadableError
        return self._between(opening, ends[0], ends[1], closing)

    def _between(self, opening: str, low: str, high: str, closing: str) -> Statement:
        if self._sides.value(low) > self._sides.value(high):
            raise UnreadableError
        name = self._variables[0]
        above = self._sides.compared(low, "≤" if opening == "[" else "<", name)
        if infinity(high) > 0 and not infinity(low):
            return self._sides.compared(name, "≥" if opening == "[" else ">", low)
        return joined(
            "and", [above, self._sides.compared(name, "≤" if closing == "]" else "<", high)]
        )

    def _split(self, text: str, count: int = 0) -> list[str]:
        """Cuts a list at its marks. `count` is how many items it should have, if that is known."""
        for mark in _CLEAR_MARKS:
            if len(items := split_top_level(mark, text)) > 1:
                is_spaced = ", " in text or ";" in text or "|" in text
                return items if is_spaced or len(items) == count else self._at_commas(text, count)
        return self._at_commas(text, count)

    def _at_commas(self, text: str, count: int) -> list[str]:
        """Cuts a list in which a comma may also be a decimal mark."""
        pieces = split_top_level(_COMMA, text)
        if len(pieces) == 1:
            return pieces
        if count == 2 and len(pieces) > 2:
            cuts = [[",".join(pieces[:n]), ",".join(pieces[n:])] for n in range(1, len(pieces))]
            cuts = [cut for cut in cuts if self._are_ends(*cut)]
            if len(pieces) == 3 and self._sides.otherwise(Doubt.BRACKETS):
                return pieces
            if len(cuts) != 1:
                raise UnreadableError
            return cuts[0]
        if len(pieces) == 2 and self._sides.is_constant(text):
            is_pair = count == 2 or pieces[0] == f"-{pieces[1]}"
            is_decimal = self._setting.lang == "de" and not is_pair
            is_decimal = is_decimal or bool(_LEADING_ZERO.match(pieces[1]))
            return [text] if is_decimal != self._sides.otherwise(Doubt.COMMA) else pieces
        if self._setting.lang == "de" and any(map(_LEADING_ZERO.match, pieces)):
            raise UnreadableError
        if self._setting.lang == "de" and not count and self._sides.otherwise(Doubt.COMMA):
            return _with_decimals(pieces)
        return pieces

    def _are_ends(self, low: str, high: str) -> bool:
        if any(end.count(",") > 1 or _LEADING_ZERO.search(end) for end in (low, high)):
            return False
        if not (self._sides.is_constant(low) and self._sides.is_constant(high)):
            return False
        return len(self._variables) > 1 or self._sides.value(low) < self._sides.value(high)


def _with_decimals(pieces: list[str]) -> list[str]:
    """Takes each comma between digits as a decimal mark, where the number has none yet."""
    items: list[str] = []
    for piece in pieces:
        if items and re.fullmatch(r"-?\d+", items[-1]) and piece.isdigit():
            items[-1] += f",{piece}"
        else:
            items.append(piece)
    return items
