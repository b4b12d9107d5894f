"""A question of each kind beyond plain numbers and formulas, with typings to start from."""

import sympy

from tvex.authoring import (
    Antiderivative,
    Complex,
    Direction,
    Formula,
    Number,
    NumberSet,
    Real,
    Relation,
    Satisfying,
)
from tvex.kinds.base import Target
from tvex.kinds.table import Table
from tvex.numeric.precision import mp

x, y = sympy.symbols("x y")
_IN_X = Formula(x=Real())
_FRACTION = (3 * x + 5) / ((x + 1) ** 2 * (x - 2))

# Each is a kind, its key and unit, and texts that are right or nearly so.
_QUESTIONS = [
    (Complex(), mp.mpc(3, -4), "ohm", "(3 - j4) Ω ¦ 5∠-53,1° ¦ 5*e^(-0.927i) ¦ Z = 25/(3+4j)"),
    (NumberSet(), [-3, 0.5], "", "{1/2; -3} ¦ x = -3 oder x = 0,5 ¦ (-5 ± 7)/4 ¦ keine Lösung"),
    (NumberSet(), [mp.mpc(-1, 2), mp.mpc(-1, -2), 3], "", "-1 ± 2j; 3 ¦ 3, -1+2i, -1-2i"),
    (Direction(), [1, -2, 3], "", "(2; -4; 6) ¦ 1/√14 (1, -2, 3)^T ¦ t·(1|-2|3) ¦ span{(1;2;3)}"),
    (Number(significant=3), mp.mpf("2.4963"), "V", "2,50 ¦ 2500 mV ¦ 5/2"),
    (Relation(x=Real()), abs(x) < 3, "", "-3 < x ≤ 3 ¦ x^2 < 9 ¦ ]-∞; 2] ∪ [5; ∞[ ¦ ℝ \\ {1}"),
    (Relation(x=Real(), y=Real()), sympy.Eq(y, 2 * x + 1), "", "2y - 4x = 2 ¦ y^2 = (2x+1)^2"),
    (Relation(x=Real(), y=Real()), x**2 + y**2 <= 4, "", "sqrt(x^2+y^2) ≤ 2 ¦ |x| < 2 und y < 2"),
    (Antiderivative("x", x=Real()), -sympy.cos(2 * x) / 2, "", "sin(x)^2 + C ¦ ∫ sin 2x dx = x"),
    (_IN_X.in_form("factored"), x**2 - x - 12, "", "(x+3)(x-4) ¦ x(x-1)-12"),
    (_IN_X.in_form("expanded"), (x + 1) ** 3, "", "x^3+3x^2+3x+1 ¦ (x+1)^3"),
    (_IN_X.in_form("partial-fractions"), _FRACTION, "", "(3x+5)/((x+1)^2(x-2))"),
    (_IN_X.in_form("single-fraction"), 1 / x + 1 / (x + 1), "", "(2x+1)/(x(x+1)) ¦ 1/x+1/(x+1)"),
    (_IN_X.in_form("lowest-terms"), (x + 1) / (x - 1), "", "(2x+2)/(2x-2) ¦ (x+1)^2/(x^2-1)"),
    (_IN_X, sympy.asinh(x), "", "arsinh x ¦ ln(x + sqrt(x^2+1)) ¦ sin^-1(tanh² x)"),
    (Table(Formula(x=Real(), y=Real())), [2 * x * y, x**2], "", "(2xy; x^2) ¦ [2yx, x²]"),
    (
        Satisfying(lambda tests: len({a > b for a, b in tests}) / 2, "x", "y", whole=True),
        [(0, 0), (99, 1)],
        "",
        "(0, 0); (99, 1) ¦ x=0, y=0; y=1, x=2^7 ¦ 1->2, 3->2",
    ),
    (
        Satisfying(lambda runs: len(runs) == 2, words=["a", "b", "c"], sequences=True),
        [("a", "b"), ("c",)],
        "",
        "a, b; c ¦ abca; bb ¦ (a -> b) (c)",
    ),
]
QUESTIONS = [(kind, Target(key, unit=unit)) for kind, key, unit, _ in _QUESTIONS]
TYPINGS = [typings.split(" ¦ ") for *_, typings in _QUESTIONS]
