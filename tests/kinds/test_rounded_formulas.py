import pytest
import sympy
from sympy import Rational, exp, integrate, pi, sin, sqrt

from tests.support.judging import cases, outcome
from tvex.authoring import Antiderivative, Between, Exercise, Formula, Positive, Real, steps
from tvex.kinds.base import Target, Tolerance

x = sympy.Symbol("x")
LINE, RAY, INTEGRAL = Formula(x=Real()), Formula(x=Positive()), Antiderivative("x", x=Real())
TABLES = [
    (
        RAY,
        230 * sqrt(2) * sin(100 * pi * x),
        {
            "correct": """325 sin(314x) ¦ 325.0 sin(314.0x) ¦ 325.3 sin(314x) ¦ 230√2 sin(314x)
                325 sin(100πx) ¦ 325.27 sin(314.16x) ¦ 325 sin(2π·50x)""",
            "wrong": "324 sin(314x) ¦ 330 sin(314x) ¦ 325 sin(315x) ¦ 325 cos(314x)",
        },
    ),
    (RAY, 1000 * x / 3, {"correct": "333x ¦ 333.3x", "wrong": "330x ¦ 334x"}),
    (RAY, 12 * exp(-x / 473.123456789), {"correct": "12e^(-x/473) ¦ 12e^(-0.00211x)"}),
    (LINE, 1.00312345678 * x + 1234.56789, {"correct": "x + 1230 ¦ 1.003x + 1235"}),
    (LINE, exp(5) * (x - 5) + exp(5), {"correct": "148x - 594 ¦ 148(x-5) + 148"}),
    (LINE, (x + 1) / (x - 1), {"correct": "(x+1)/(x-1), x≠1 ¦ (x+1)/(x-1) für x ≠ -2, x ≠ 1"}),
    (LINE, 2 * x**3 - 8 * x, {"correct": "(x+2)(x-2)2x"}),
    (LINE, x * (x + 1) ** 2, {"review": "(x+1)2x"}),
    (Formula().in_form("factored"), 360, {"correct": "2^3 x 3^2 x 5"}),
    (LINE, 101 * x, {"wrong": "100x"}),
    (LINE, 1234 * x, {"wrong": "1230x"}),
    (RAY, x * 1.00212345678**x, {"wrong": "x"}),
    (RAY, x * 0.999876543219**x, {"wrong": "x"}),
    (RAY, 0.99987 * x, {"wrong": "x"}),
    (LINE, 400 * x**3 + Rational(1, 10), {"correct": "400x^3+0.1", "wrong": "400x^3+0.11"}),
    (LINE, 0.503 * x + 1.234, {"correct": "0.5x + 1.23"}),
    (INTEGRAL, 230 * sqrt(2) * sin(x), {"correct": "325 sin x + C", "partial": "325 sin x"}),
    (INTEGRAL, 100 * x**4 + x / 10, {"wrong": "100x^4+0.11x+C"}),
    (
        INTEGRAL,
        integrate(1 / (1 - x), x),
        {"correct": "-ln|1-x|+C ¦ -ln(1-x)+C ¦ -ln(x-1)+C"},
    ),
    (
        Antiderivative("x", x=Between(0, 1)),
        integrate(1 / (1 - x), x),
        {"correct": "-ln(1-x)+C ¦ -ln|x-1|+C", "wrong": "ln(1-x)+C", "review": "-ln(x-1)+C"},
    ),
    (
        Antiderivative("x", x=Between(-1, 1)),
        integrate(1 / (1 - x**2), x),
        {"correct": "artanh x+C"},
    ),
    (INTEGRAL, x * sympy.log(x) - x, {"correct": "x ln x - x + C"}),
]


@pytest.mark.parametrize(("kind", "key", "table"), TABLES, ids=[str(row[1]) for row in TABLES])
def test_typings(kind, key, table):
    goal = Target(key)
    found = [(t, outcome(kind.judge(t, goal, "en"), expected)) for t, expected in cases(table)]
    assert found == cases(table)
    for typed in (kind.spell(key, "de"), kind.show(key, "de")):
        assert kind.judge(typed, goal, "de").verdict == "correct", typed


def test_a_tight_tolerance_needs_more_digits():
    goal = Target(1000 * x / 3, tolerance=Tolerance(relative=1e-4))
    assert [RAY.judge(t, goal, "en").credit for t in ("333x", "333.33x")] == [0, 1]


def test_only_long_numbers_are_printed_rounded():
    assert LINE.show(Rational(123457, 234561) * x + 120.123456789, "en") == "$0.5263 x + 120.1$"
    assert LINE.show(x / 3 + sqrt(2), "en") == r"$\frac{1}{3} x + \sqrt{2}$"


def test_a_formula_may_rest_on_rounded_steps():
    ex = Exercise(en="Line")
    n = ex.given("n", steps(1000, 1010), course=1000)
    with ex.part(en="Find it."):
        b = ex.step("b", n / 7)
        a = ex.step("a", 3000 - 6 * b)
        ex.answer("f", a + b * x, kind=LINE)
    variant = ex.variant()
    for typed in ("2140 + 143x", "2142 + 143x", "2143 + 142.9x"):
        assert variant.grade({"f": typed}, "en")["f"].verdict == "correct", typed
    assert variant.grade({"f": "2100 + 143x"}, "en")["f"].verdict == "wrong"
    assert 1000 <= ex.variant(1).key.values["n"] <= 1010


@pytest.fixture(scope="module")
def integrals():
    ex = Exercise(en="Integrals")
    with ex.part(en="Integrate."):
        ex.answer("P", lambda: 3 * sin(x), kind=LINE)
        ex.answer("F", lambda P: integrate(P, x), kind=INTEGRAL)
        ex.answer("G", lambda: integrate(3 * (x + 1), x), kind=INTEGRAL)
        ex.answer("c", lambda G: 4 - G.subs(x, 0))
    return ex.variant()


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ({"P": "2sin x", "F": "-2cos x + C"}, "follow-through"),
        ({"P": "2sin x", "F": "-2cos x"}, "partial"),
        ({"P": "2sin x", "F": "x + C"}, "wrong"),
        ({"G": "3(x+1)²/2 + C", "c": "2.5"}, "follow-through"),
        ({"G": "3x²/2 + 3x + 1 + C", "c": "3"}, "follow-through"),
        ({"G": "3(x+1)²/2 + C", "c": "4"}, "correct"),
        ({"G": "3x²/2 + 3x + C", "c": "2.5"}, "wrong"),
    ],
)
def test_follow_through(integrals, typed, expected):
    assert integrals.grade(typed, "en")[list(typed)[-1]].verdict == expected
