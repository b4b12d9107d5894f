"""An exam's grade key: which points earn which grade. It calculates with exact fractions."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

_USUAL = ("1,0", "1,3", "1,7", "2,0", "2,3", "2,7", "3,0", "3,3", "3,7", "4,0")
_USUAL_FAIL = "5,0"
_NUMBER = r"\d{1,9}(?:[.,]\d{1,12})?"
_AMOUNT = re.compile(rf"({_NUMBER})\s*(%|p\.?|pts?\.?|points?|punkte?)?", re.IGNORECASE)
_MOST_NAME = 30
_EXAMPLE = '{ "1,0" = "95%", "4,0" = "50%" }'


@dataclass(frozen=True)
class Amount:
    """A number of points, or a share of all points."""

    value: Fraction
    is_share: bool

    def of(self, most: float) -> Fraction:
        """Returns it in points, rounded up to the hundredths in which points are given."""
        points = self.value * exact(most) if self.is_share else self.value
        return Fraction(math.ceil(points * 100), 100)

    def __str__(self) -> str:
        return f"{float(self.value * 100):g}%" if self.is_share else f"{float(self.value):g}"


@dataclass(frozen=True)
class Grade:
    name: str
    least: Amount
    passes: bool = True

    @property
    def number(self) -> Fraction | None:
        return _number(self.name)


@dataclass(frozen=True)
class GradeKey:
    grades: tuple[Grade, ...]  # the best first; the last one starts at 0 and fails

    def grade(self, points: Fraction, most: float) -> Grade:
        return next(grade for grade in self.grades if points >= grade.least.of(most))

    def thresholds(self, most: float) -> dict[Grade, float]:
        """Returns the points that each grade takes, the best first."""
        return {grade: float(grade.least.of(most)) for grade in self.grades}

    def passing_from(self, name: str) -> "GradeKey":
        """Returns the key in which this is the worst grade that passes."""
        names = [_compared(grade.name) for grade in self.grades[:-1]]
        if _compared(name) not in names:
            listed = " ".join(grade.name for grade in self.grades[:-1])
            raise ValueError(f"{name!r} is none of the grades that can pass: {listed}")
        last = names.index(_compared(name))
        return GradeKey(tuple(replace(g, passes=at <= last) for at, g in enumerate(self.grades)))


def exact(points: float) -> Fraction:
    """Returns the points as they are printed."""
    return Fraction(f"{points:.2f}")


def read_amount(value: Any) -> Amount:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    text = f"{value:.12f}" if is_number else value if isinstance(value, str) else ""
    if not (match := _AMOUNT.fullmatch(text.strip())):
        raise ValueError('write points such as 1.5, or a share of all points such as "5%"')
    number, is_share = Fraction(match[1].replace(",", ".")), match[2] == "%"
    if is_share and number > 100:
        raise ValueError(f"{text} is more than all points")
    return Amount(number / 100 if is_share else number, is_share)


def read_key(value: Any) -> GradeKey:
    """Returns the key for a table of grades and their thresholds. Raises `ValueError`."""
    if not isinstance(value, dict) or not value:
        raise ValueError(f"write each grade with the points or the share it takes: {_EXAMPLE}")
    grades = _in_one_unit([_read_grade(name.strip(), least) for name, least in value.items()])
    by_name = {_compared(grade.name): grade for grade in grades}
    for grade in grades:
        if (twin := by_name[_compared(grade.name)]) is not grade:
            raise ValueError(f'"{grade.name}" and "{twin.name}" are the same grade')
    names = by_name.keys() - {_USUAL_FAIL}
    is_usual = names <= set(_USUAL) or len(names & set(_USUAL)) > len(_USUAL) / 2
    grades = _usual(by_name) if is_usual else _best_first(grades)
    for better, worse in pairwise(grades):
        if better.least.value <= worse.least.value:
            raise ValueError(
                f'out of order: "{better.name}" takes {better.least}, '
                f'so "{worse.name}" must take less than that, not {worse.least}'
            )
    *above, last = grades
    if last.least.value or not above:
        raise ValueError(
            'list the grades that pass, and give the failing one 0: { pass = "50%", fail = 0 }'
        )
    key = GradeKey((*above, replace(last, passes=False)))
    return key.passing_from(_USUAL[-1]) if is_usual else key


def _read_grade(name: str, least: Any) -> Grade:
    if isinstance(least, dict):
        meant = ".".join([name, *list(least)[:1]])
        raise ValueError(f'put the grade in quotes, "{meant}" = …; without, the dot nests tables')
    if not name or len(name) > _MOST_NAME or not name.isprintable():
        raise ValueError(f"a grade's name has 1 to {_MOST_NAME} printable characters")
    if name.endswith("%"):
        raise ValueError(f'"{name}" is no grade; the grade comes first: {_EXAMPLE}')
    try:
        return Grade(name, read_amount(least))
    except ValueError as error:
        raise ValueError(f'"{name}": {error}') from None


def _in_one_unit(grades: Sequence[Grade]) -> list[Grade]:
    """Numbers up to 1 throughout are shares, as in the other settings."""
    if all(grade.least.value <= 1 for grade in grades):
        return [replace(grade, least=Amount(grade.least.value, True)) for grade in grades]
    shares = [grade for grade in grades if grade.least.is_share and grade.least.value]
    if shares:
        points = next(grade for grade in grades if grade.least.value > 1)
        raise ValueError(
            f'"{shares[0].name}" takes a share, but "{points.name}" takes {points.least} points; '
            "write all thresholds in the same way"
        )
    return list(grades)


def _usual(given: Mapping[str, Grade]) -> list[Grade]:
    """Completes the German scale: the grades between its two ends, and the failing one."""
    grades, mark = dict(given), "." if any("." in g.name for g in given.values()) else ","
    if grades.keys() - {_USUAL_FAIL} == {_USUAL[0], _USUAL[-1]}:
        top, low = grades[_USUAL[0]].least, grades[_USUAL[-1]].least
        if top.value <= low.value:
            return [grades[_USUAL[0]], grades[_USUAL[-1]]]
        step = (top.value - low.value) / (len(_USUAL) - 1)
        for at, name in enumerate(_USUAL[1:-1], 1):
            least = replace(top, value=top.value - at * step)
            grades[name] = Grade(name.replace(",", mark), least)
    if missing := [name.replace(",", mark) for name in _USUAL if name not in grades]:
        raise ValueError(
            f'"{missing[0]}" is missing; list all of 1,0 to 4,0, or just these two for even steps'
        )
    if strangers := [grade.name for grade in grades.values() if grade.number is None]:
        raise ValueError(f'"{strangers[0]}" does not fit among the grades 1,0 to 5,0')
    grades.setdefault(_USUAL_FAIL, Grade(_USUAL_FAIL.replace(",", mark), Amount(Fraction(), True)))
    if grades[_USUAL_FAIL].least.value:
        raise ValueError(f'"{grades[_USUAL_FAIL].name}" is all below "4,0"; leave it out')
    return sorted(grades.values(), key=lambda grade: grade.number or 0)


def _best_first(grades: list[Grade]) -> list[Grade]:
    """Other scales may run either way. Words have only the order in which they are listed."""
    if all(grade.number is not None for grade in grades):
        grades = sorted(grades, key=lambda grade: grade.number or 0)
    return grades if grades[0].least.value >= grades[-1].least.value else grades[::-1]


def _number(name: str) -> Fraction | None:
    return Fraction(name.replace(",", ".")) if re.fullmatch(_NUMBER, name) else None


def _compared(name: str) -> str:
    return name.replace(".", ",").casefold()


USUAL_KEY = read_key({"1,0": "95%", "4,0": "50%"})
