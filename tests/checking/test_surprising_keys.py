"""Keys that load and run, but are not what their author meant."""

import math

import pytest
import sympy

from tests.support.judging import target
from tests.support.running import course_folder
from tvex.authoring import (
    Binomial,
    Exercise,
    Exponential,
    Formula,
    Gamma,
    Geometric,
    LogNormal,
    Poisson,
    Positive,
    Real,
    Relation,
    Uniform,
    Weibull,
    one_of,
    total,
)
from tvex.checking import degrees, dimensions, rerun, surprises
from tvex.checking.fair_marks import degenerate_values
from tvex.course.course import Course
from tvex.errors import AuthorError
from tvex.figures import Axis, Curve, fitted_line, plot
from tvex.numeric.evaluate import evaluate
from tvex.numeric.latex import Term, with_numbers

START = """
import sympy as sp
x = Symbol("x")
ex = Exercise(en="T")
a = ex.given("a", steps(12, 90, 6), course=12)
b = ex.given("b", steps(8, 96, 4), course=24)
phi = ex.given("phi", steps(10, 80), unit="°")
s = ex.given("s", steps(10, 90), unit="mm")
k = ex.given("k", steps(10, 90), unit="mm/kN")
A = ex.given("A", several(several(steps(1, 9), 2), 2))
with ex.part(en="{question}"):
    {body}
"""


def findings(folder, body, question="?"):
    source = START.format(body=body, question=question)
    exercise = Course(course_folder(folder, own=source)).exercise("own")
    variants, script = [exercise.variant(seed) for seed in (None, 1, 2, 3)], exercise.script
    return [
        *rerun.decided_early(exercise, variants),
        *surprises.faults(variants),
        *degrees.faults(script),
        *dimensions.clashes(script),
    ]


@pytest.mark.parametrize(
    ("how", "fault"),
    [
        ("sp.lcm(a, b)", "is 288 where their numbers give 24"),
        ("Matrix([[1, a], [2, b]]).rank()", "is 2 where their numbers give 1"),
        ("sp.gcd(a, 6)", "is 1 where their numbers give 6"),
        ("a * Symbol('x', real=True), kind=Formula(x=Real())", "two variables x"),
        ("90 - phi, unit='°'", 'amount(90, "°")'),
        ("360 / a, unit='°'", 'amount(360, "°")'),
        ("a * sin(30)", 'amount(30, "°")'),
        ("atan(a / b) * 180 / pi, unit='°'", "leave out the 180"),
        ("sin(phi * pi / 180)", "leave out the 180"),
        ("lambda phi: sin(phi)", "gets phi in degrees"),
        ("lambda a: atan(a), unit='°'", "returns radians"),
        ("s + 30, unit='mm'", "adds m and a plain number"),
        ("s + 30 * k, unit='mm'", 'amount(30, "kN")'),
        ("s + k * x, unit='mm', kind=Formula(x=Real())", 'x * amount(1, "kN")'),
        ("A * A", "cell by cell"),
        ("sp.solve(x**2 + a - 13, x), kind=NumberSet()", "complex numbers in some variants"),
        ("lambda a: 1.2 - 0.1 * a, either_sign=True", "zero but for the noise"),
    ],
)
def test_a_surprising_key_is_found_at_its_line(tmp_path, how, fault):
    (found,) = findings(tmp_path, f"ex.answer('y', {how})")
    assert "own.py:12: " in found
    assert fault in found


def test_what_is_meant_as_written_is_no_finding(tmp_path):
    hows = [
        "lambda a, b: sp.lcm(a, b)",
        "diff(a**3 * b, a)",
        "(12 * a).subs(a, b)",
        "ceiling(0.1 * (a + 18))",
        "(1 - 1 / a) ** (9 * b)",
        "amount(90, '°') - phi, unit='°'",
        "lambda phi: sin(phi * pi / 180)",
        "s + k * x * amount(1, 'kN'), unit='mm', kind=Formula(x=Real())",
        "2 * A",
        "total((A - 5) ** 2 / A)",
        "sp.solve(x**2 + a - 13, x), kind=NumberSet()",
        *(f"sp.solve(x**2 - a * x - b, x)[{place}]" for place in (0, 1)),
    ]
    body = "; ".join(f"ex.answer('y{place}', {how})" for place, how in enumerate(hows))
    assert findings(tmp_path, body, "Find all complex solutions.") == []


def test_a_rerun_that_takes_too_long_is_given_up(tmp_path, monkeypatch):
    monkeypatch.setattr(rerun, "_MOST_CALLS", 10)
    assert findings(tmp_path, "ex.answer('y', sp.lcm(a, b))") == []


def test_a_comparison_by_python_is_no_relation():
    ex, (x, y) = Exercise(en="T"), sympy.symbols("x y")
    with ex.part(en="?"), pytest.raises(AuthorError, match="write Eq"):
        ex.answer("g", y == 2 * x, kind=Relation(x=Real(), y=Real()))


def test_a_declared_zero_is_marked_fairly():
    ex = Exercise(en="T")
    p = ex.given("p", one_of(0.3))
    with ex.part(en="?"):
        ex.answer("D", p**2 - 0.09, either_sign=True)
    variant = ex.variant(1)
    assert not list(degenerate_values(variant, variant))
    for typed, credit in {"0": 1, "0.00": 1, "-0": 1, "D = 0": 1, "0.001": 0, "1": 0}.items():
        assert (variant.grade({"D": typed}, "en")["D"].verdict.value == "correct") == credit


@pytest.mark.parametrize("typed", ["2300 var", "2.3 kvar", "2.3 kVAr", "2.3 kVA", "0.0023 Mvar"])
def test_reactive_and_apparent_power_have_units(typed):
    ex = Exercise(en="T")
    with ex.part(en="?"):
        ex.answer("Q", ex.given("S", one_of(2300), unit="VA"), unit="kvar")
    assert ex.variant(1).grade({"Q": typed}, "en")["Q"].verdict.value == "correct"


def test_a_fitted_line_is_straight_in_its_axes():
    line = fitted_line([1, 2, 3], [11, 16, 15])
    assert plot(line, lang="en") == plot(Curve([1, 3], [12, 16], dash="dashed"), lang="en")
    growth, y = fitted_line([0, 1, 2], [1, 1, 1]), Axis(log=True)
    level = Curve([0, 2], [1, 1], dash="dashed")
    assert plot(growth, y=y, lang="en") == plot(level, y=y, lang="en")


@pytest.mark.parametrize(
    ("cdf", "value"),
    [
        (Binomial(4, 0.5).cdf(1), 5 / 16),
        (Binomial(4, 0.5).cdf(2.5), 11 / 16),
        (Binomial(4, 0.5).cdf(4), 1),
        (Binomial(4, 0.5).cdf(-1), 0),
        (Poisson(2).cdf(1), 3 / math.e**2),
        (Geometric(0.5).cdf(2), 0.75),
        (Uniform(2, 6).cdf(3), 0.25),
        (Uniform(2, 6).cdf(7), 1),
        (Exponential(2).cdf(1), 1 - math.exp(-2)),
        (Weibull(2, 3).cdf(6), 1 - math.exp(-4)),
        (Gamma(2, 3).cdf(3), 1 - 2 / math.e),
        (LogNormal(0, 2).cdf(1), 0.5),
    ],
)
def test_every_distribution_has_a_cdf(cdf, value):
    assert float(evaluate(cdf, {})) == pytest.approx(value)


def test_the_total_of_nested_lists_is_that_of_their_cells():
    expr = total(sympy.Symbol("O"))
    assert evaluate(expr, {"O": [[1, 2], [3, 4]]}) == 10
    terms = [[Term("1"), Term("2")], [Term("3"), Term("4")]]
    assert with_numbers(expr, {"O": terms}, "en") == "1 + 2 + 3 + 4"


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("e^(-3t)", "correct"),
        ("e^(-3t)·σ(t)", "correct"),
        ("e^-3t u(t)", "correct"),
        ("u(t) = e^(-3t)", "correct"),
        ("g(t) = ε(t)*e^(-3t)", "correct"),
        (r"e^{-3t}\sigma(t)", "correct"),
        ("exp(-3*t)*Heaviside(t)", "correct"),
        ("e^(-2t) σ(t)", "wrong"),
        ("2*u(t)", "review"),
        ("e^(-3t) + σ(t)", "review"),
        ("e^(-3t) σ(t-1)", "review"),
    ],
)
def test_the_unit_step_is_one_for_positive_times(typed, verdict):
    t = sympy.Symbol("t")
    key = target(sympy.exp(-3 * t) * sympy.Heaviside(t))
    assert Formula(t=Positive()).judge(typed, key, "en").verdict.value == verdict
