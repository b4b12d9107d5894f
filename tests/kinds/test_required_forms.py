import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Rational, exp, sin, sqrt

from tests.support.judging import cases, outcome
from tvex.errors import AuthorError
from tvex.kinds.antiderivative import Antiderivative
from tvex.kinds.base import Target
from tvex.kinds.domains import Positive, RealLine
from tvex.kinds.formula import Formula
from tvex.kinds.required_forms import FORMS

a, s, x, y = sympy.symbols("a s x y")

# The form, the key, what is right, and what has the right value only.
TABLES = [
    (
        "factored",
        x**2 - x - 12,
        r"""(x+3)(x-4) ¦ -(4-x)(3+x) ¦ (x-4)*(x+3) ¦ 1(x+3)(x-4) ¦ (2x+6)(x-4)/2 ¦ (x-(-3))(x-4)
        f(x) = (x+3)·(x−4) ¦ x²-x-12 = (x+3)(x-4) ¦ \left(x+3\right)\left(x-4\right)""",
        """x^2-x-12 ¦ 1*(x^2-x-12) ¦ (x^2-x-12) ¦ x(x-1-12/x) ¦ x(x-1)-12 ¦ (x-1/2)^2-49/4
        (x+3)(x-4)+0 ¦ (x+1+2)(x-4) ¦ (x+3)(x-4)(x+1)/(x+1) ¦ -(12+x-x²) ¦ (x^2-x-12)^1
        x(1+3/x)(x-4) ¦ max(x²-x-12; -99) ¦ x²-x-√144 ¦ (x²-x-12)π/π ¦ 2(x²/2-x/2-6)""",
    ),
    ("factored", (x**2 - 4) * (x + 1), "(x-2)(x+2)(x+1)", "(x^2-4)(x+1) ¦ (x-2)(x²+3x+2)"),
    ("factored", 2 * (x + 1) ** 2, "2(x+1)^2 ¦ 2(x+1)(x+1) ¦ (2x+2)(x+1)", "2(x²+2x+1)"),
    ("factored", 2 * (x + 1), "2(x+1) ¦ (1+x)2^1", "2x+2 ¦ 1(2x+2) ¦ (x+1)+(x+1)"),
    ("factored", x**2 + 0.5 * x - 0.5, "(x-1/2)(x+1) ¦ (x-0,5)(x+1)", "x²+0,5x-0,5"),
    ("factored", x**3 - x**2 + x - 1, "(x^2+1)(x-1)", "x²(x-1)+x-1"),
    ("factored", x**3 - 3 * x**2, "x²(x-3) ¦ x x (x-3) ¦ (x-0)²(x-3)", "x(x²-3x)"),
    ("factored", x**2 + 2 * x + 5, "x²+2x+5 ¦ (x+1)²+4", "x²+x+x+5"),
    ("factored", 2 * x + 1, "2x+1 ¦ 2(x+1/2)", "(x+1)²-x²"),
    ("factored", x**2 - 2, "x²-2 ¦ (x-√2)(x+√2)", ""),
    ("factored", (x - sqrt(2)) * (x + sqrt(2)), "(x-√2)(x+√2) ¦ (x-1,414)(x+1,414)", "x²-2"),
    ("factored", x**4 - y**4, "(x-y)(x+y)(x²+y²)", "(x²-y²)(x²+y²)"),
    ("factored", x * exp(x) + exp(x), "(x+1)e^x", "xe^x + exp(x)"),
    ("factored", exp(2 * x) - exp(x), "e^x(e^x-1)", "e^(2x)-e^x"),
    ("factored", (x**2 - 1) / (x**2 + 2 * x), "(x-1)(x+1)/(x(x+2))", "(x-1)(x+1)/(x²+2x)"),
    ("factored", 360, "2^3*3^2*5 ¦ 2·2·2·3·3·5", "360 ¦ 8*9*5 ¦ 359+1"),
    (
        "expanded",
        (x + 3) * (x - 4),
        "x^2-x-12 ¦ -12 - x + x² ¦ (x²-x-12) ¦ x*x-1x-12 ¦ x² + (-x) - 12",
        """(x+3)(x-4) ¦ x²+3x-4x-12 ¦ x²-(x+12) ¦ x(x-1)-12 ¦ x²-x-3*4 ¦ x²-x-10-2 ¦ 1(x²-x-12)
        x³/x-x-12""",
    ),
    ("expanded", 2 * (x + 1), "2x+2", "2(x+1) ¦ x+x+2"),
    ("expanded", (2 * x + y) ** 2, "4x²+4xy+y²", "(2x)²+4xy+y² ¦ 4x²+2xy+2yx+y²"),
    ("expanded", (x + 1) ** 2 / 2, "x²/2+x+1/2 ¦ 0,5x²+x+0,5 ¦ 1/2 x² + x + 5*10^-1", "(x+1)²/2"),
    ("expanded", (x + 1) * (x + sqrt(2)), "x²+(1+√2)x+√2 ¦ x²+x+√2 x+√2", "x(x+1)+√2(x+1)"),
    ("expanded", (x + 1) * sin(x + 1), "x sin(x+1) + sin(x+1)", "(x+1)sin(x+1)"),
    ("expanded", (x + 1 / x) ** 2, "x²+2+1/x² ¦ x²+2+x^-2", "x²+2x/x+1/x²"),
    (
        "partial-fractions",
        1 / (x**2 - 1),
        "1/(2(x-1)) - 1/(2(x+1)) ¦ 0,5/(x-1) - (1/2)/(x+1) ¦ 1/2 (1/(x-1) - 1/(x+1))",
        "1/(x²-1) ¦ 1/((x-1)(x+1)) ¦ 1/(x-1) - x/(x²-1) ¦ 1/(x-1) - 1/(2x-2) - 1/(2x+2)",
    ),
    (
        "partial-fractions",
        (x + 2) / (x + 1) ** 2,
        "1/(x+1) + 1/(x+1)² ¦ (x+1)^-1 + 1/(x²+2x+1)",
        "(x+2)/(x+1)² ¦ x/(x+1)² + 2/(x+1)² ¦ (1 + 1/(x+1))/(x+1)",
    ),
    ("partial-fractions", x**2 / (x - 1), "x + 1 + 1/(x-1)", "x²/(x-1) ¦ x + x/(x-1)"),
    (
        "partial-fractions",
        (x + 1) / (x**3 + x),
        "1/x + (1-x)/(x²+1) ¦ 1/x - x/(x²+1) + 1/(x²+1)",
        "1/(x²+1) + 1/(x(x²+1)) ¦ 1/x + 1/(x²+1) - 1/(x+1/x)",
    ),
    ("partial-fractions", exp(-s) / (s**2 + s), "e^-s (1/s - 1/(s+1))", "e^-s/(s²+s)"),
    ("partial-fractions", 1 / (s * (s + a)), "1/(a s) - 1/(a(s+a))", "1/(s(s+a))"),
    (
        "single-fraction",
        1 / x + 1 / (x + 1),
        r"(2x+1)/(x(x+1)) ¦ \frac{2x+1}{x^2+x} ¦ (x+1+x)/(x²+x) ¦ (4x+2)/(2x²+2x)",
        "1/x+1/(x+1) ¦ (1/x+1/(x+1))/1 ¦ (2+1/x)/(x+1) ¦ 1/x*(2x+1)/(x+1) ¦ x^-1+(x+1)^-1",
    ),
    ("single-fraction", x / 2 + Rational(1, 3), "(3x+2)/6", "x/2+1/3"),
    ("single-fraction", 1 - 1 / x, "(x-1)/x ¦ -(1-x)/x", "1-1/x ¦ 1(1-1/x)"),
    (
        "lowest-terms",
        (x**2 - 1) / (x**2 - 2 * x + 1),
        "(x+1)/(x-1) ¦ (-x-1)/(1-x) ¦ -(x+1)/(1-x)",
        """(x²-1)/(x²-2x+1) ¦ (2x+2)/(2x-2) ¦ (x+1)(x-1)/(x-1)² ¦ x(x+1)/(x²-x) ¦ 1+2/(x-1)
        (1+1/x)/(1-1/x) ¦ 2(x+1)/(2(x-1))""",
    ),
    ("lowest-terms", (x**2 - 1) / (x - 1), "x+1", "(x²-1)/(x-1) ¦ (x+1)/1 ¦ 2x/2+1 ¦ x+2-1"),
    ("lowest-terms", 3 * x / (4 * y), "3x/(4y) ¦ 3/4 * x/y ¦ 0,75x/y", "6x/(8y) ¦ 3x²/(4xy)"),
    ("lowest-terms", x / 2 + 1, "x/2+1 ¦ (x+2)/2 ¦ 0,5x+1", "2x/4+1 ¦ (2x+4)/4"),
    ("lowest-terms", Rational(6, 8), r"3/4 ¦ \frac{3}{4} ¦ ¾", "6/8 ¦ 0,75 ¦ 1,5/2 ¦ 1/2+1/4"),
    ("lowest-terms", -2 / 3, "-2/3 ¦ 2/(-3)", "-4/6 ¦ -(1+1)/3 ¦ -2/1/3 ¦ -0,667"),
    ("lowest-terms", 3, "3", "6/2 ¦ 3/1"),
]


def kind_for(form, key):
    names = sorted(symbol.name for symbol in getattr(key, "free_symbols", ()))
    domains = {name: Positive() if name == "a" else RealLine() for name in names}
    return Formula(**domains).in_form(form)


def assert_reads_back(kind, key, lang):
    goal = Target(key)
    for typed in (kind.spell(key, lang), kind.show(key, lang)):
        assert kind.judge(typed, goal, lang).verdict == "correct", typed


@pytest.mark.parametrize(
    ("form", "key", "right", "unfinished"), TABLES, ids=[f"{row[0]} {row[1]}" for row in TABLES]
)
def test_typings(form, key, right, unfinished):
    kind, goal = kind_for(form, key), Target(key)
    table = cases({"correct": right, f"not-{form}": unfinished})
    found = [(t, outcome(kind.judge(t, goal, "de"), expected)) for t, expected in table]
    assert [pair for pair in found if pair not in table] == []
    assert_reads_back(kind, key, "de")


def test_the_message_says_what_is_left_to_do():
    kind, goal = kind_for("factored", x), Target((x**2 - 4) * (x + 1))
    found = kind.judge("(x^2-4)(x+1)", goal, "en")
    assert found.message == "The value is right, but x^2 - 4 can be factored further."
    assert found.credit == 0.5
    assert kind.judge("(x-2)(x+2)(x-1)", goal, "en").reason == "formula-differs"
    assert kind.judge("(x-2)(x+2)(x+1) = (x²-4)(x+1)", goal, "en").verdict == "review"
    assert "factored" in kind.form(goal.key).hint.en


@pytest.mark.parametrize(
    ("form", "key", "spelled"),
    [
        ("factored", 2 * (x + 1) * (x - 3), "2*(x - 3)*(x + 1)"),
        ("factored", 2.0 * x + 2.0, "2*(x + 1)"),
        ("expanded", -((x + 1) ** 2), "-x^2 - 2*x - 1"),
        ("partial-fractions", 2 / (x**2 - 1), "-1/(x + 1) + 1/(x - 1)"),
        ("single-fraction", 1 / x + 1 / (x + 1), "(2*x + 1)/(x*(x + 1))"),
        ("lowest-terms", 0.75, "3/4"),
    ],
)
def test_the_key_is_spelled_in_its_form(form, key, spelled):
    assert kind_for(form, key).spell(key, "en") == spelled


def test_an_unknown_form_lists_the_known_ones():
    with pytest.raises(AuthorError, match=r"factored, expanded, partial-fractions, single.*lowest"):
        Formula(x=RealLine()).in_form("factorised")


def test_an_antiderivative_may_have_a_form_too():
    kind = Antiderivative("x", x=RealLine()).in_form("expanded")
    goal = Target(x * (x + 1))
    assert [kind.judge(t, goal, "en").credit for t in ("x²+x+C", "x(x+1)+C")] == [1, 0.5]


SMALL = st.integers(-4, 4)
LINEAR = st.builds(lambda m, b: m * x + b, SMALL.filter(bool), SMALL)
FACTORS = st.lists(LINEAR | SMALL.map(lambda b: x**2 + b), max_size=2).map(sympy.prod)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.sampled_from(list(FORMS)), FACTORS, FACTORS, LINEAR, st.sampled_from(["de", "en"]))
def test_every_printed_key_reads_back(form, above, below, linear, lang):
    key = linear * above / below
    assert_reads_back(Formula(x=RealLine()).in_form(form), key, lang)
    integral = key + sympy.log(abs(linear))
    assert_reads_back(Antiderivative("x", x=RealLine()), integral, lang)
