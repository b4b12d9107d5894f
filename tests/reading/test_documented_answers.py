"""The examples on the students' page are read as it says."""

import re
from pathlib import Path

import pytest
import sympy

from tests.support.judging import target
from tvex.authoring import (
    Antiderivative,
    Complex,
    Direction,
    Formula,
    Interval,
    Natural,
    Number,
    NumberSet,
    Real,
    Relation,
    Satisfying,
)
from tvex.kinds.base import Target

PAGE = (Path(__file__).parents[2] / "docs" / "answers.md").read_text(encoding="utf-8")
x, y = sympy.symbols("x y")


def rows(heading):
    section = PAGE.split(f"## {heading}\n")[1].split("\n## ")[0]
    lines = [line for line in section.splitlines() if line[:2] == "| "]
    assert len(lines) > 1
    return [line.strip("| ").split(" | ") for line in lines[1:]]


def typings(cell):
    return re.findall("`(.+?)`", cell.replace(r"\|", "|"))


def examples(heading):
    found = [(typed, row[-1]) for row in rows(heading) for typed in typings(row[1])]
    assert found
    return found


def assert_marked(kind, cell, against, *allowed):
    found = {typed: kind.judge(typed, against, "de").verdict for typed in typings(cell)}
    assert found
    assert {typed: verdict for typed, verdict in found.items() if verdict not in allowed} == {}


@pytest.mark.parametrize(("typed", "read_as"), examples("Numbers"))
def test_numbers(typed, read_as):
    assert Number().judge(typed, target(1), "en").read_as == read_as


@pytest.mark.parametrize(("typed", "read_as"), examples("Ranges"))
def test_ranges(typed, read_as):
    assert Interval().judge(typed, target([1, 2]), "en").read_as == read_as


@pytest.mark.parametrize("typed", [typed for typed, _ in examples("Units")])
def test_units(typed):
    assert Number().judge(typed, target(1), "de").verdict == "wrong"  # so it was understood


def test_required_digits():
    for asked, result, right, half in rows("A required number of digits"):
        count, what = asked.split()[:2]
        key, _, unit = result.partition(" ")
        kind = Number(**{what: int(count)})
        for cell, verdict in (right, "correct"), (half, "partial"):
            for typed in typings(cell):
                assert kind.judge(typed, target(key, unit), "en").verdict == verdict, typed


def test_complex_numbers():
    for _, cell, read_as in rows("Complex numbers"):
        assert_marked(Complex(), cell, target(3 - 4j, "ohm" * ("Ω" in read_as)), "correct")


def test_sets_of_numbers():
    keys = {
        "A list": [[-3, 0.5]],
        "Named": [[-3, 0.5]],
        "With ±": [[-3, 3], [-1, 3], [-1.618, 0.618]],
        "Complex": [[-1 + 2j, -1 - 2j], [3, -1 + 2j, -1 - 2j]],
        "Angles": [[0.5236, 2.618]],
        "With a rejected one": [[2]],
        "With a unit": [[2, 50]],
        "A double root": [[2]],
        "Empty": [[]],
    }
    for form, cell in rows("Sets of numbers"):
        targets = [target(key, "ms" * ("unit" in form)) for key in keys[form]]
        for typed in typings(cell):
            assert "correct" in [NumberSet().judge(typed, t, "de").verdict for t in targets], typed


def test_directions():
    for form, cell in rows("Directions"):
        key = [1, -2, 3] if form == "Components" else [1, 2]
        assert_marked(Direction(), cell, target(key), "correct")


def test_functions():
    for typed, _ in examples("Trigonometric and hyperbolic functions"):
        call = typed if "x" in typed else f"{typed}(x)"
        found = Formula(x=Real(), y=Real()).judge(call, Target(x + y), "de")
        assert found.verdict == "wrong", typed  # so it was understood


def test_antiderivatives():
    for typed, _ in examples("Antiderivatives"):
        whole = f"x²/2 {typed}" if typed[0] in "+-" else typed
        domains = {"x": Real()} | ({"y": Real()} if "y" in typed else {})
        assert_marked(Antiderivative("x", **domains), f"`{whole}`", Target(x**2 / 2), "correct")


def test_required_forms():
    for form, right, not_yet in rows("Required forms"):
        kind = Formula(x=Real()).in_form(form.lower().replace(" ", "-"))
        for cell, verdict in (right, "correct"), (not_yet, "partial"):
            for typed in typings(cell):
                key = sympy.parse_expr(typed.replace(",", "."), transformations="all")
                assert_marked(kind, f"`{typed}`", Target(key), verdict)


def test_relations():
    for form, cell in rows("Equations, inequalities and sets"):
        for typed in typings(cell):
            is_plane = form == "Several variables" or "Eq(y" in typed
            variables = {"x": Natural() if "…" in typed else Real()}
            kind = Relation(**variables | ({"y": Real()} if is_plane else {}))
            assert_marked(kind, f"`{typed}`", Target(x > 77), "wrong")  # so it was understood


def test_values_of_ones_own_choice():
    kind = Satisfying(lambda tests: True, "x", "y", whole=True)
    for typed, read_as in examples("Values of your own choice"):
        values = kind.judge(typed, Target([(1, 2)]), "en").value
        assert "; ".join(map(str, values)) == read_as
