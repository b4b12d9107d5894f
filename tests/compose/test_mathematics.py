import pytest
import sympy
from sympy import Derivative, I, Integral, Interval, Limit, Piecewise, Sum, diff

from tvex.authoring import (
    Abs,
    Eq,
    Exercise,
    FiniteSet,
    Matrix,
    Rational,
    Symbol,
    asin,
    asinh,
    cos,
    exp,
    log,
    math,
    one_of,
    oo,
    pi,
    sin,
    sqrt,
)  # fmt: skip
from tvex.compose.problems import ProblemComposer
from tvex.document.formula import parse_formula
from tvex.document.formula_text import formula_text
from tvex.typeset.terminal import to_text
from tvex.typeset.web_math import mathml

x, y, k = Symbol("x"), Symbol("y"), Symbol("k")
HALF = Rational(1, 2)


@pytest.mark.parametrize(
    ("value", "german", "english"),
    [
        (1 - x + x**4 - 3 * x**2, "x⁴ − 3x² − x + 1", ""),
        (0.5 * x + 2.25, "0,5x + 2,25", "0.5x + 2.25"),
        (x / 3.0, "(1/3)x", ""),
        (Rational(7, 20) * x, "0,35x", "0.35x"),
        (3 - 2 * x, "−2x + 3", ""),
        (sqrt(1 - x**2), "√(1 − x²)", ""),
        (1 - exp(-2 * x), "1 − e^(−2x)", ""),
        (sympy.factor(2 * x + 6), "2(x + 3)", ""),
        (x + 3 - 2 / (x - 1), "x + 3 − 2/(x − 1)", ""),
        (2 * 3**x, "2·3^x", ""),
        (3 * pi / 4, "3π/4", ""),
        (x ** Rational(1, 3), "³√x", ""),
        (3 - 4 * I, "3 − 4j", ""),
        (Symbol("C") - cos(2 * x), "−cos(2x) + C", ""),
        (sin(x) ** 2, "sin²(x)", ""),
        (asin(x) + asinh(x), "arcsin(x) + arsinh(x)", ""),
        (log(Abs(x)), "ln |x|", ""),
        (Symbol("lambda") * Symbol("x_{1}"), "λx₁", ""),
        (Derivative(x**2 + x, x), "(d/(dx))(x² + x)", ""),
        (Integral(x + 1, (x, 0, oo)), "∫₀^∞ (x + 1) dx", ""),
        (Limit(1 / x, x, 0), "lim_(x→0⁺) 1/x", ""),
        (Sum(k, (k, 1, 9)), "∑_(k=1)⁹ k", ""),
        (Piecewise((x, x < 0), (0, True)), "{x für x < 0; 0 sonst}", "{x for x < 0; 0 otherwise}"),
        (Matrix([[1, -HALF], [0, x + 1]]), "(1 │ −1/2; 0 │ x + 1)", ""),
        ([[1, 2.5], [3, 4]], "(1 2,5; 3 4)", "(1 2.5; 3 4)"),
        (FiniteSet(HALF, -3, -4), "{−4; −3; 1/2}", "{−4, −3, 1/2}"),
        (sympy.arg(x), "arg(x)", ""),
        (sympy.Reals, "ℝ", ""),
        (sympy.EmptySet, "∅", ""),
        (Interval.Lopen(-1.5, 2), "]−1,5; 2]", "(−1.5, 2]"),
        (Interval(5, oo) | Interval(-oo, 2), "]−∞; 2] ∪ [5; ∞[", "(−∞, 2] ∪ [5, ∞)"),
        ((x > -3) & (x <= 3), "−3 < x ≤ 3", ""),
        (((-oo < x) & (x < -2)) | (x > 2), "x < −2 oder x > 2", "x < −2 or x > 2"),
        (Eq(y, 1 - x), "y = −x + 1", ""),
    ],
)
def test_a_value_prints_as_in_a_textbook(value, german, english):
    for lang, expected in (("de", german), ("en", english or german)):
        tex = math(value, lang)
        assert " ".join(formula_text(parse_formula(tex)).split()) == expected
        assert "\\" not in mathml(tex, display=False)


def test_values_print_in_texts_givens_tables_and_steps():
    ex = Exercise(de="T", en="T")
    p = ex.given("p", one_of(-1))
    A = ex.given("A", one_of(Matrix([[1, 2], [3, 4]])))
    ex.given("M", one_of([[1, 0], [0, 2]]))
    f = ex.step("f", x**4 + p * x, tex="f(x)")
    ex.step("g", Eq(y, p * x))
    ex.table(ex.step("h", [p * x, x**2], tex=""))
    ex.story(de=r"{f}, $2\val{f}$, $x^2 + \val{p} x$, $\val{A}$", en="")
    with ex.part(de="?", en="?"):
        ex.answer("m", diff(f, x).subs(x, HALF))
        ex.answer("B", A**-1)
    solution = ProblemComposer(ex.variant(), "de").solution()
    text = " ".join(to_text([solution]).split())
    for piece in (
        "x⁴ − x, 2(x⁴ − x), x² − x, (1 2; 3 4)",
        "A = (1 2; 3 4); M = (1 0; 0 2)",
        "f(x) = x⁴ + px = x⁴ − x",
        "g: y = −x",
        "−x x²",
        "m = f′(1/2) = −1/2 = −0,5",
        "B = A⁻¹ = (−2 1; 3/2 −1/2)",
    ):
        assert piece in text
    assert r"\\begin{pmatrix} 1 & 2" in repr(solution)
