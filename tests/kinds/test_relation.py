import pytest
import sympy
from sympy import And, Eq, FiniteSet, Interval, Ne, Or, Rational, S, exp, pi, sqrt

from tests.support.judging import cases, outcome
from tvex.kinds.base import Target
from tvex.kinds.domains import Between, Natural, Positive, RealLine
from tvex.kinds.relation import Relation

x, y, z, n = sympy.symbols("x y z n")
LINE = Relation(x=RealLine())
PLANE = Relation(x=RealLine(), y=RealLine())
SPACE = Relation(x=RealLine(), y=RealLine(), z=RealLine())
BOTH = ("de", "en")

# Kind, key, languages, and what is typed for each outcome.
TYPINGS = [
    (LINE, Interval.Lopen(-3, 3), BOTH, {
        "correct": r"""
            -3 < x ≤ 3 ¦ -3<x<=3 ¦ 3 >= x > -3 ¦ 3 ⩾ x > −3 ¦ -3 < x =< 3 ¦ -3 < X ≤ 3 ¦ (-3; 3]
            ]-3; 3] ¦ (-3, 3] ¦ ]-3,3] ¦ (-3,3] ¦ x ∈ ]-3; 3] ¦ x in (-3, 3] ¦ x = (-3; 3] ¦ ]-3..3]
            L = ]-3; 3] ¦ 𝕃 = ]-3; 3] ¦ D_f = (-3; 3] ¦ L: -3 < x ≤ 3 ¦ Lösung: -3 < x ≤ 3.
            Die Lösungsmenge ist ]-3; 3] ¦ the solution is -3 < x <= 3 ¦ für alle x mit -3 < x ≤ 3
            x > -3 und x ≤ 3 ¦ x > -3 and x <= 3 ¦ x>-3, x<=3 ¦ x > -3; x ≤ 3 ¦ x > -3 ∧ x ≤ 3
            x>-3 && x<=3 ¦ x > -3 ^ x ≤ 3 ¦ x > -3 und ≤ 3 ¦ x größer -3 und x kleiner gleich 3
            x is greater than -3 and at most 3 ¦ {x ∈ ℝ | -3 < x ≤ 3} ¦ {x : -3 < x <= 3}
            L = {x | -3 < x ≤ 3} = ]-3; 3] ¦ -3 < x ≤ 3, x ∈ ℝ ¦ [-3; 3] \ {-3} ¦ |x| < 3 oder x = 3
            (-3; 0) ∪ [0; 3] ¦ (-3; ∞) ∩ (-∞; 3] ¦ (x-3)/(x+3) <= 0 ¦ -6 < 2x ≤ 6 ⇒ -3 < x ≤ 3
            -3 < x \leq 3 ¦ $-3 \lt x \le 3$ ¦ \left(-3, 3\right] ¦ x \in \left]-3; 3\right]
            \{x \in \mathbb{R} \mid -3 < x \leq 3\} ¦ \(-3 < x \leqslant \frac{6}{2}\)
            \mathbb{L} = \left\{ x \,\middle|\, x > -3 \land x \le 3 \right\}
            Interval.Lopen(-3, 3) ¦ (x <= 3) & (-3 < x) ¦ And(x > -3, x <= 3)
            {x | |x| ≤ 3, x ≠ -3}
            -3 < x ≤ 6/2 = 3 ¦ -3 < x ≤ 3, also ]-3; 3] ¦ not (x ≤ -3 or x > 3)
            x ∈ ℝ | -3 < x ≤ 3 ¦ a) -3 < x ≤ 3 (x ∈ ℝ) ¦ L = {]-3; 3]} ¦ x € ]-3; 3]""",
        "wrong-edge": "-3 < x < 3 ¦ [-3; 3] ¦ [-3; 3[ ¦ ]-3; 3[ ¦ abs(x) < 3 ¦ x^2 <= 9 ¦ (-3, 3)",
        "missing-solution": r"""
            0 < x ≤ 3 ¦ {} ¦ keine Lösung ¦ x = 3 ¦ ]-3; 3] \ {1} ¦ -3 < x ≤ 2.9 ¦ -3 > x ≥ 3""",
        "extra-solution": """
            x ≤ 3 ¦ ℝ ¦ x > -3 oder x ≤ 3 ¦ -3 < x ≤ 3.1 ¦ -3 < x ≤ 3 or x = 1e9 ¦ ]-4; 3]""",
        "near-miss": "-3 < x ≤ 3.01 ¦ -2.99 < x ≤ 3",
        "only-numbers": "3 ¦ -3; 3",
        "contradiction": "x < 5 ⇒ -3 < x ≤ 3 ¦ -3 < x ≤ 8/2 = 3 ¦ [0; 1] = ]-3; 3]",
        "review": """
            zwischen -3 und 3 ¦ -3 < y ≤ 3 ¦ x ¦ x < ¦ ]3; -3] ¦ x > -3 x ≤ 3 ¦ (-3; 3 ¦ 2x + 1
            vielleicht -3 < x ≤ 3 ¦ nicht -3 < x ≤ 3 ¦ -3 < x ≤ 3? ¦ x < 1/0 ¦ x ∈ ℤ ¦ -3 << x""",
        "blank": "¦",
    }),
    (LINE, Or(x <= 2, x >= 5), BOTH, {
        "correct": r"""
            ]-∞; 2] ∪ [5; ∞[ ¦ (-inf, 2] U [5, oo) ¦ (-∞,2]u[5,+∞) ¦ [-inf; 2] U [5; inf]
            x ≤ 2 oder x ≥ 5 ¦ x <= 2 or x >= 5 ¦ x ≤ 2 ∨ x ≥ 5 ¦ x<=2 v x>=5 ¦ x<=2 || x>=5
            x ≤ 2, x ≥ 5 ¦ x ≤ 2; x ≥ 5; x ∈ ℝ ¦ x ≤ 2 bzw. x ≥ 5 ¦ x ≤ 2 ∪ x ≥ 5 ¦ x <= 2 or x => 5
            ]-∞; 2] und [5; ∞[ ¦ ℝ \ ]2; 5[ ¦ R\(2; 5) ¦ x ∉ (2; 5) ¦ |x - 3.5| >= 1.5
            (x-2)(x-5) ≥ 0 ¦ x² - 7x + 10 ≥ 0 ¦ x^2 + 10 >= 7x ¦ ]-unendlich; 2] ∪ [5; unendlich[
            (-\infty, 2] \cup [5, \infty) ¦ \mathbb{R} \setminus (2, 5)
            x \le 2 \text{ or } x \ge 5
            Union(Interval(-oo, 2), Interval(5, oo))
            ((5 <= x) & (x < oo)) | ((x <= 2) & (-oo < x))
            L1 = ]-∞; 2], L2 = [5; ∞[ ¦ R - (2,5)
            entweder x ≤ 2 oder x ≥ 5 ¦ x ∈ (-∞; 2] oder x ∈ [5; ∞) ¦ x ∈ (-∞; 2] ∪ [5; ∞)""",
        "wrong-edge": r"x < 2 oder x ≥ 5 ¦ ℝ \ [2; 5] ¦ ]-∞; 2[ ∪ ]5; ∞[",
        "wrong": "x ≤ 2 und x ≥ 5 ¦ 5 ≤ x ≤ 2 ¦ [2; 5] ¦ x ≥ 5 ¦ x ≤ 2, x ≥ 6",
    }),
    (LINE, Ne(x, 1), BOTH, {
        "correct": r"""
            x ≠ 1 ¦ x != 1 ¦ x <> 1 ¦ x \neq 1 ¦ ℝ \ {1} ¦ ℝ\{1} ¦ R \ {1} ¦ IR ohne {1} ¦ Ne(x, 1)
            \mathbb{R}\setminus\{1\} ¦ \mathbb{R} \backslash \{1\} ¦ x ∈ ℝ \ {1} ¦ x ∈ ℝ, x ≠ 1
            alle reellen Zahlen außer 1 ¦ all real numbers except x = 1 ¦ alle x außer 1
            x ungleich 1
            (x-1)^2 > 0 ¦ x^2 - 2x + 1 > 0 ¦ |x-1| > 0 ¦ 1/(x-1)^2 > 0 ¦ x < 1 oder x > 1
            Complement(Reals, {1}) ¦ (x^2-1)/(x-1) = x + 1 ¦ x^4 - 4x^3 + 6x^2 - 4x + 1 > 0""",
        "extra-solution": "ℝ ¦ (x-1)^2 >= 0 ¦ x^2 + 1 > 0",
        "wrong": "x = 1 ¦ x ≠ -1 ¦ x > 1 ¦ x^2 ≠ 1 ¦ x < 1 or x > 1.0001",
    }),
    (LINE, S.Reals - FiniteSet(1, 2), BOTH, {
        "correct": """
            x ≠ 1; 2 ¦ x ≠ 1 und x ≠ 2 ¦ R - {1; 2} ¦ alle außer 1 und 2
            ℝ außer x = 1 oder x = 2""",
        "wrong": "x ≠ 1 oder x ≠ 2",
        "review": "x ≠ 1 ≠ 2 ¦ x ≠ 1 oder 2",
    }),
    (LINE, S.EmptySet, BOTH, {
        "correct": r"""
            {} ¦ { } ¦ ∅ ¦ Ø ¦ L = {} ¦ \{\} ¦ \emptyset ¦ keine Lösung ¦ Es gibt keine Lösung.
            no real solutions ¦ leere Menge ¦ the empty set ¦ EmptySet ¦ False ¦ x^2 < 0
            e^x ≤ 0""",
        "wrong": "{0} ¦ x^2 <= 0 ¦ ℝ ¦ 0 ¦ (x - 1000)^2 < 1e-6",
    }),
    (LINE, x**2 + 1 > 0, BOTH, {
        "correct": r"""
            ℝ ¦ R ¦ x ∈ ℝ ¦ L = R ¦ \mathbb{R} ¦ alle reellen Zahlen ¦ all real numbers ¦ Reals
            ]-∞; ∞[ ¦ -inf < x < inf ¦ für alle x ∈ ℝ ¦ all x ¦ exp(-x^2) > 0 ¦ sin(x) < 2
            1 - exp(-x) < 1 ¦ |x| >= x""",
        "wrong": "x ≠ 0 ¦ x/x = 1 ¦ sqrt(x) >= 0 ¦ x < 1e40 ¦ sin(x) < 1 ¦ {}",
    }),
    (LINE, 1 / x > 0, BOTH, {
        "correct": r"""
            x > 0 ¦ ℝ⁺ ¦ R+ ¦ \mathbb{R}_{>0} ¦ x^3 > 0 ¦ ln(x) = ln(x) ¦ |x| + x > 0 ¦ e^x > 1""",
        "wrong-edge": "x ≥ 0 ¦ ℝ₀⁺ ¦ |x| = x ¦ sqrt(x) >= 0",
        "wrong": "x > 0.001 ¦ x > 1e-20 ¦ x ≠ 0",
    }),
    (LINE, FiniteSet(-3, 3), BOTH, {
        "correct": """
            {-3; 3} ¦ {3, -3} ¦ x = ±3 ¦ x = +-3 ¦ x = 3 oder x = -3 ¦ x = 3 und x = -3
            x = 3 or -3
            x1 = 3, x2 = -3 ¦ x₁ = -3; x₂ = 3 ¦ x_{1,2} = ±3 ¦ -3; 3 ¦ x^2 = 9 ¦ |x| = 3 ¦ {±3}""",
        "ambiguous": "[-3, 3]",
        "wrong": "x = 3 ¦ 3 ¦ {-3; 0; 3} ¦ -3 ≤ x ≤ 3 ¦ x = 3 ∧ x = -3",
    }),
    (LINE, x**2 <= 0, BOTH, {
        "correct": "x = 0 ¦ {0} ¦ [0; 0] ¦ e^x = 1 + x", "wrong": "{} ¦ x ≤ 0",
    }),
    (LINE, x**2 < 2, BOTH, {
        "correct": """
            -1.41 < x < 1.41 ¦ |x| < 1,41 ¦ |x| < 1.4142 ¦ |x| < √2 ¦ ]-sqrt(2); sqrt(2)[
            |x| < 1.4
            |x| < √2 ≈ 1.41 ¦ ||x| - 0| < 2^0.5""",
        "wrong-edge": "|x| ≤ 1.41",
        "wrong": "|x| < 1.5 ¦ |x| < 1.44 ¦ x < 1.41 ¦ |x| < 2",
    }),
    (LINE, Or(x < 1000, x > Rational(1000001, 1000)), BOTH, {
        "correct": "x^2 - 2000.0010x + 1000001 > 0 ¦ x < 1000 or x > 1000.001",
        "wrong": "x ≠ 1000 ¦ ℝ ¦ x < 1000 or x > 1000.002",
    }),
    (LINE, (x**3 - 303 * x**2 + 30602 * x - 1030200 > 0), BOTH, {
        "correct": "100 < x < 101 or x > 102", "wrong": "x > 100 ¦ x > 102 ¦ x > 101",
    }),
    (LINE, x > Rational(31, 3), BOTH, {"correct": "x > 10.3", "wrong": "x > 10 ¦ x > 72/7"}),
    (LINE, x > 250.4, BOTH, {"correct": "x > 250 ¦ x > 251"}),
    (LINE, Ne(x**2, 1), BOTH, {
        "correct": r"R \ {-1,1} ¦ x ≠ ±1", "wrong": r"R\[-1;1] ¦ R\1 ¦ R - (-1,1)",
    }),
    (LINE, x < 100, BOTH, {"correct": "lg(|x|+1) < lg(101) or x < 0", "wrong": "x < 101 ¦ x < 99"}),
    (LINE, exp(-x / 10**7) < Rational(1, 2), BOTH, {
        "correct": "x > 6.93e6 ¦ x > 10^7 ln(2) ¦ x > 6930000", "wrong": "x > 7.2e6 ¦ x > 0",
    }),
    (LINE, sympy.floor(x) >= 2, BOTH, {"correct": "x ≥ 2", "wrong": "x > 2 ¦ x > 1"}),
    (LINE, sympy.sin(x) > 0, BOTH, {"correct": "2 sin x > 0", "wrong": "0 < x < π ¦ sin x ≥ 0"}),
    (LINE, Interval(1, 5), ["de"], {
        "correct": "[1,5] ¦ [1, 5] ¦ [1,0; 5,0] ¦ [1,0, 5,0]", "wrong": "[1,5; 5] ¦ (1,5) ¦ [1,6]",
    }),
    (LINE, Interval.open(1, 2), BOTH, {"correct": "(1,2) ¦ ]1,2[ ¦ x ∈ (1,2)"}),
    (LINE, Interval(0.5, 2), ["de"], {"correct": "[0,5; 2] ¦ 0,5<=x<=2", "review": "[0,5,2]"}),
    (LINE, Eq(x, 1.5), ["de"], {
        "correct": "{1,5} ¦ x = 1,5 ¦ x = (1,5)", "ambiguous": "[1,5] ¦ (1,5)",
    }),
    (LINE, FiniteSet(1, 5), ["de"], {"correct": "{1, 5}", "ambiguous": "{1,5} ¦ [1,5]"}),
    (LINE, FiniteSet(1, 5), ["en"], {"correct": "{1,5}", "wrong": "{1.5}"}),
    (LINE, x < 1500, ["de"], {"correct": "x < 1.500", "ambiguous": "x < 1,500"}),
    (LINE, 1 / (2 * x) > 1, BOTH, {"correct": "0 < x < 1/2", "ambiguous": "1/2x > 1"}),
    (Relation(x=Positive()), x**2 < 9, BOTH, {
        "correct": "x < 3 ¦ 0 < x < 3 ¦ [0; 3[ ¦ -3 < x < 3", "wrong": "x ≤ 3 ¦ 1 < x < 3",
    }),
    (Relation(x=Between(0, 2 * pi)), sympy.sin(x) <= Rational(-1, 2), BOTH, {
        "correct": "[7π/6; 11π/6] ¦ 3.67 ≤ x ≤ 5.76 ¦ 210° ≤ x ≤ 330°",
        "wrong": "x ≥ 7π/6 ¦ ]7π/6; 11π/6[",
    }),
    (Relation(x=Between(0, 2 * pi)), sympy.tan(x) > 0, BOTH, {
        "correct": "0 < x < π/2 or π < x < 3π/2", "wrong-edge": "0 < x ≤ π/2 or π < x < 3π/2",
    }),
    (Relation(x=Between(0, 2 * pi)), sympy.sin(x) < 0, BOTH, {
        "correct": "3.14 < x < 6.28 ¦ x > π",
    }),
    (Relation(n=Natural()), n > 3, BOTH, {
        "correct": r"""
            n ≥ 4 ¦ n > 3.5 ¦ 2^n > 8 ¦ n! > 6 ¦ {4, 5, 6, ...} ¦ {n ∈ ℕ | n ≥ 4} ¦ ℕ \ {1; 2; 3}
            mindestens 4 ¦ 4 or more ¦ [4; ∞[ ¦ n^2 >= 10 ¦ binom(n; 2) > 3""",
        "wrong": "n ≥ 3 ¦ n > 4 ¦ n = 4 ¦ {4, 5, ..., 100} ¦ n > 2.99 ¦ (-1)^n > 0",
    }),
    (PLANE, Eq(y, 2 * x + 1), BOTH, {
        "correct": r"""
            2y - 4x = 2 ¦ y = 2x + 1 ¦ x = (y-1)/2 ¦ 2x - y + 1 = 0 ¦ y - 3 = 2(x - 1) ¦ g: y = 2x+1
            f(x) = 2x + 1 ¦ Eq(y, 2*x + 1) ¦ y == 2*x+1 ¦ \frac{y}{2} - x = \frac{1}{2} ¦ Y = 2x+1
            (y-2x-1)^2 = 0 ¦ y^2 - 4xy - 2y + 4x^2 + 4x + 1 = 0 ¦ |y-2x-1| ≤ 0 ¦ y^3 = (2x+1)^3
            (y-2x-1)(x^2+1) = 0 ¦ e^y = e^(2x+1) ¦ {(x, y) | y = 2x+1} ¦ y ≥ 2x+1 und y ≤ 2x+1
            1e-9y = 2e-9x + 1e-9 ¦ 0.333y - 0.667x = 0.333 ¦ y = 2x + 1, x ∈ ℝ
            2y = 4x+2 ⇔ y = 2x+1
            {(x; y) ∈ ℝ² | y = 2x+1} ¦ y(x) = 2x + 1 ¦ y = 2x+1 für alle x ¦ y = 2x - 1 + 2""",
        "extra-solution": """
            y^2 = (2x+1)^2 ¦ (y-2x-1)(x-5) = 0 ¦ y ≥ 2x + 1 ¦ (y-2x-1)(x^2+y^2) = 0 ¦ 0 = 0 ¦ y = y
            (y-2x-1)((x-100)^2+(y+250)^2-1) = 0 ¦ xy - 2x^2 + 9x - 5y + 5 = 0 ¦ |y| = |2x+1|
            (y-2x-1)((x-1/3)^2+(y-7.25)^2) = 0""",
        "missing-solution": """
            y = 2x+1 und x > 0 ¦ (y-1)/x = 2 ¦ sqrt(y) = sqrt(2x+1) ¦ y = 2x+1 and x < 1e6
            (0; 1)""",
        "wrong": """
            y = 2x ¦ y = 2x - 1 ¦ x = 2y + 1 ¦ y = 2.1x + 1 ¦ y = 2x + 1.05 ¦ y = x^2 + 1
            x = 0""",
        "review": "2x + 1 ¦ y = 2.01x + 1 ¦ y = mx + 1 ¦ z = 2x + 1",
    }),
    (PLANE, Eq(y, x / 3 + sqrt(2)), BOTH, {
        "correct": "y = 0.333x + 1.41 ¦ y = x/3 + 1.4142 ¦ 3y - x = 4.24 ¦ y = 0.33x + 1.4",
        "wrong": "y = 0.3x + 1.41 ¦ y = 0.333x + 1.5 ¦ y = 0.35x + 1.41 ¦ y ≥ 0.333x + 1.41",
    }),
    (PLANE, Eq(y, 120.3 + 0.50012 * x), ["en"], {
        "correct": "y = 120 + 0.500x ¦ y = 120.3 + x/2 ¦ y = 121 + 0.500x",
        "wrong": "y = 123 + 0.500x ¦ y = 120 + 0.52x",
    }),
    (PLANE, Eq((x - 1) ** 2 + (y + 2) ** 2, 9), BOTH, {
        "correct": """
            x² + y² - 2x + 4y = 4 ¦ sqrt((x-1)^2 + (y+2)^2) = 3 ¦ y = -2 ± sqrt(9 - (x-1)^2)""",
        "wrong": """
            (x+1)^2 + (y-2)^2 = 9 ¦ (x-1)^2 + (y+2)^2 = 3 ¦ (x-1)^2 + (y+2)^2 ≤ 9
            y = -2 + sqrt(9 - (x-1)^2)""",
    }),
    (PLANE, Eq((x - 1000) * (y - 900), 0.007), ["en"], {"near-miss": "(x-1000)(y-900) = 0.009"}),
    (PLANE, y < 2 * x + 1, BOTH, {
        "correct": "2x - y > -1 ¦ x > (y-1)/2 ¦ -y > -2x - 1 ¦ (y-2x-1)^3 < 0",
        "wrong-edge": "y ≤ 2x + 1",
        "wrong": "y > 2x + 1 ¦ y < 2x ¦ y ≠ 2x + 1 ¦ y < 2x+1 and x^2 + (y+5)^2 > 0.0001",
    }),
    (PLANE, And(x >= 0, y >= 0, x + y <= Rational(1, 3)), BOTH, {
        "correct": """
            0 ≤ x ≤ 1/3 - y, y ≥ 0 ¦ x ≥ 0; y ≥ 0; x + y ≤ 0.333 ¦ x ∈ [0; 1], 0 ≤ y ≤ 1/3 - x""",
        "wrong-edge": "x, y > 0; x + y ≤ 1/3",
        "wrong": "x > 0, y > 0, x + y < 1/3 ¦ x ≥ 0, x + y ≤ 1/3 ¦ xy ≥ 0, x + y ≤ 1/3 ¦ {}",
    }),
    (PLANE, And(Eq(x + y, 3), Eq(x - y, 1)), BOTH, {
        "correct": r"""
            x = 2 und y = 1 ¦ x = 2, y = 1 ¦ (2; 1) ¦ (2|1) ¦ (x, y) = (2, 1) ¦ L = {(2; 1)}
            P(2|1)
            x = 2y and x + y = 3 ¦ (x-2)^2 + (y-1)^2 = 0
            \begin{cases} x = 2 \\ y = 1 \end{cases}""",
        "wrong": "x = 1, y = 2 ¦ x = 2 ¦ x = 2 oder y = 1 ¦ x + y = 3 ¦ keine Lösung",
        "extra-solution": "x = 2 and y = 1 or x + 1e30 = asin(y) or x = y = 0",
        "missing-solution": "1e30 = asin(y)",
    }),
    (PLANE, And(Eq(x**2 + y**2, 4), Eq(x, y)), BOTH, {
        "correct": """
            x = 1.41, y = 1.41 or x = -1.41, y = -1.41 ¦ x = y = ±√2 ¦ {(√2; √2); (-√2; -√2)}""",
        "wrong": "x = y = √2 ¦ x = ±√2, y = ±√2",
    }),
    (PLANE, Eq(y, 1 - exp(-x)), BOTH, {
        "correct": "ln(1 - y) = -x ¦ (1-y) e^x = 1", "wrong": "y = 1",
    }),
    (PLANE, Eq(y, x / (x + 1)), BOTH, {
        "correct": "x = y/(1-y) ¦ xy + y = x", "wrong": "y = 1 - 1/x",
    }),
    (PLANE, Eq(y, sqrt(2) * 2**x), BOTH, {
        "correct": "y = 1.41 e^(0.693x)", "wrong": "y = 1.41 e^(0.75x)",
    }),
    (Relation(x=Positive(), y=Positive()), Eq(y, x**2), BOTH, {
        "correct": "x = sqrt(y) ¦ y/x = x ¦ ln y = 2 ln x ¦ y^2 = x^4",
        "wrong": "y = x ¦ y = x^2, x < 50",
    }),
    (Relation(x=Natural(), y=Natural()), x + y < 5, BOTH, {
        "correct": "y < 5 - x", "wrong": "x + y ≤ 5", "unsettled": "x + y ≤ 4",
    }),
    (SPACE, Eq(2 * x - y + 3 * z, 6), BOTH, {
        "correct": """
            E: 4x - 2y + 6z = 12 ¦ x/3 - y/6 + z/2 = 1 ¦ 0.535x - 0.267y + 0.802z = 1.60
            (2x - y + 3z - 6)/√14 = 0 ¦ 0.756x - 0.378y + 1.13z - 2.27 = 0""",
        "wrong": "2x + y + 3z = 6 ¦ 2x - y + 3z = 0 ¦ 2x - y = 6 ¦ 2x - y + 3z = 6 and z = 0",
    }),
    (SPACE, And(Eq(x + y + z, 1), Eq(x - y, 0)), BOTH, {
        "correct": "x = y = (1-z)/2 ¦ y = x, z = 1 - 2x",
        "wrong": "x = y = z = 1/3 ¦ y = x, z = 1 - x",
    }),
    (LINE.solved_for("x"), x**2 < 9, BOTH, {
        "correct": "-3 < x < 3 ¦ ]-3; 3[ ¦ x^2 < 9 ⇔ -3 < x < 3",
        "not-solved": "x^2 < 9 ¦ |x| < 3 ¦ -6 < 2x < 6",
        "wrong": "x < 3 ¦ x^2 ≤ 9",
    }),
    (PLANE.solved_for("y"), Eq(y, 2 * x + 1), BOTH, {
        "correct": "y = 1 + 2x ¦ (4x+2)/2 = y", "not-solved": "2y - 4x = 2 ¦ y = 2y - 2x - 1",
    }),
]  # fmt: skip


@pytest.mark.parametrize(
    ("kind", "key", "langs", "table"), TYPINGS, ids=[str(t[1]) for t in TYPINGS]
)
def test_typings(kind, key, langs, table):
    target = Target(key)
    # In several variables, which takes longer, the languages take turns.
    take_turns = len(kind.variables) > 1 and len(langs) > 1
    misjudged = [
        (typed, lang, found.reason, found.read_as, found.message)
        for place, (typed, expected) in enumerate(cases(table))
        for lang in ([langs[place % 2]] if take_turns else langs)
        if outcome(found := kind.judge(typed, target, lang), expected) != expected
    ]
    assert not misjudged


@pytest.mark.parametrize("typed", ["x>-1 (x≠0)", "x > -1 (x>0)", "x > -1 mit x = 2"])
def test_a_condition_behind_a_side_is_not_dropped(typed):
    assert LINE.judge(typed, Target(x > -1), "de").verdict != "correct"
