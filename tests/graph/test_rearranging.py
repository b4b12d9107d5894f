import pytest
import sympy

from tvex.course.course import Course
from tvex.graph.rearranging import rearranged
from tvex.numeric.evaluate import evaluate
from tvex.numeric.precision import real

a, b, x, y = sympy.symbols("a b x y")
POINT = {"a": real(0.3), "b": real(0.45), "x": real(0.7)}


@pytest.mark.parametrize(
    "right",
    [
        a * x + b,
        1 - a / x,
        a * (b / x) ** (a + 1),
        a * b ** (x + 1),
        1 - sympy.exp(-a * x),
        sympy.log(1 - x) / a,
        (1 - x) * (1 - a) / (x * a),
        sympy.sqrt(a / x),
    ],
    ids=str,
)
def test_the_rearranged_formula_gives_the_unknown_back(right):
    solution = rearranged(y, right, x)
    assert not solution.has(x)
    found = evaluate(solution, POINT | {"y": evaluate(right, POINT)})
    assert abs(found - POINT["x"]) < 1e-40


def test_signs_are_as_a_reader_expects():
    assert rearranged(y, (1 - x) * (1 - a) / (x * a), x) == (1 - a) / (1 - a + a * y)


def test_two_solutions_are_refused():
    with pytest.raises(ValueError, match="2 closed solutions"):
        rearranged(y, x**2 + x, x)


def test_formula_numbers_are_unique():
    chapters = Course().libraries[0].chapters()
    numbers = [formula.number for chapter in chapters for formula in chapter.formulas]
    assert len(numbers) == len(set(numbers)) > 10
