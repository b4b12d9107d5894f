import pytest
import sympy
from sympy import Abs, atan, cos, exp, log, sin, sqrt

from tests.support.judging import cases, outcome
from tvex.errors import AuthorError
from tvex.kinds.antiderivative import Antiderivative
from tvex.kinds.base import Asked, Mistake, Target
from tvex.kinds.domains import Positive, RealLine
from tvex.numeric.functions import Phi
from tvex.numeric.precision import mp, real
from tvex.reading.calculation import OPERATIONS, calculate
from tvex.reading.derivatives import derivative
from tvex.reading.syntax import Node
from tvex.text import Text

C, k, t, x, y = sympy.symbols("C k t x y")
LINE = Antiderivative("x", x=RealLine())
PLANE = Antiderivative("x", x=RealLine(), y=RealLine())

WAVE = {
    "correct": r"""
        -cos(2x)/2 + C ¦ -1/2 cos 2x + c ¦ C - 0,5cos(2x) ¦ sin²x + K ¦ -cos(x)^2 - k ¦ sin^2(x)+C1
        sin(x)^2 + C_1 ¦ sin²x + C₁ ¦ sin²x + 2C ¦ sin²x + const. ¦ sin²x + Konstante ¦ sin²x ± C
        sin²x + C mit C ∈ ℝ ¦ sin²x + C, C ∈ R ¦ sin²x + c (c ∈ ℝ) ¦ sin²x + C, C = const.
        sin²x + C, where C is an arbitrary constant ¦ sin²x + C, wobei C eine Konstante ist
        sin²x + C, \quad C \in \mathbb{R} ¦ F(x) = sin²x + C ¦ ∫ sin(2x) dx = -cos(2x)/2 + C
        \int \sin(2x)\,dx = -\frac{1}{2}\cos(2x) + C ¦ F(x) = ∫sin(2x)dx = sin²x + C
        -(cos(2x) + C)/2 ¦ sin²x + 10^60 + C ¦ sin²x + ln(C) ¦ -cos(2x)/2 + C = sin²x + K
        sin²x (+ C) ¦ sin²x plus C ¦ sin²x + C for any real C
        sin²x + 7 + C ¦ -np.cos(2*x)/2 + C ¦ sin²x + C für x ∈ R ¦ Die Lösung ist sin²x + C
        """,
    "missing-constant": "-cos(2x)/2 ¦ sin²x ¦ sin²x + 5 ¦ sin²x + 0C ¦ sin²x + C - C ¦ F = sin²x",
    "derivative-differs": """cos(2x)/2 + C ¦ -cos(2x) + C ¦ -cos(2x) ¦ C ¦ 0 ¦ sin(2x) + C
        x + 10^60 + C ¦ (x + 10^80)/2 + C ¦ sin²x + x/1000 + C ¦ -0,4cos(2x) + C""",
    "differentiated": "2cos(2x) + C ¦ 2cos(2x)",
    "constant-not-additive": "sin²x + Cx ¦ C sin²x ¦ -cos(2x + C)/2 ¦ sin²x + Cx/10^9",
    "formula-undefined": "sqrt(-1 - x^2) + C",
    "constant-unclear": "sin²x + C^2 ¦ sin²x + e^C",
    "partly-antiderivative": "sin²x + floor(1000x) + C ¦ sin²x + sgn(x) + C",
    "over-limit": "10^60 x + x - 10^60 x + sin²x + C",
    "review": "∫ sin(2x) dx ¦ sin²x + z ¦ x! + C ¦ sin²x + C oder cos²x + C ¦ x + C = sin²x + C",
}
LOGARITHM = {
    "correct": r"""ln|x| + C ¦ ln(abs(x)) + C ¦ ln(x²)/2 + C ¦ ln|2x| + C ¦ ln|Cx|
        ln|x| + sgn(x) + C ¦ \ln\left|x\right| + C ¦ ln|x| + C, x ≠ 0""",
    "missing-absolute-value": "ln(x) + C ¦ ln x ¦ ln(-x) + C",
    "differentiated": "-1/x^2 + C",
}
TABLES = [
    (LINE, -cos(2 * x) / 2, WAVE),
    (LINE, log(Abs(x)), LOGARITHM),
    (LINE, log(x - 1), {"correct": "ln|1-x| + C ¦ ln(x-1) + C ¦ ln(1-x) + C"}),
    (Antiderivative("x", x=Positive()), log(x), {"correct": "ln x + C ¦ ln|x| + C"}),
    (LINE, -1 / x, {"correct": "-1/x + C ¦ (x-1)/x + C ¦ -1/x + x/|x| + C"}),
    (LINE, atan(x), {"correct": "tan⁻¹ x + C", "partly-antiderivative": "-arctan(1/x) + C"}),
    (LINE, sympy.tan(x), {"correct": "tan x + C ¦ sin x/cos x + 1 + C"}),
    (LINE, sympy.asin(x), {"correct": "-arccos(x) + C", "wrong": "arccos(x) + C"}),
    (LINE, x**3 / 3, {"correct": "0,333x^3 + C ¦ 0,33x³ + 0,25 + C", "wrong": "0,3x^3 + C"}),
    (LINE, 0.4 * sin(2.5 * x), {"correct": "sin(2,5x)/2,5 + C", "wrong": "sin(2,5x)/2,4 + C"}),
    (LINE, (x - 1) * exp(x), {"correct": "xe^x - e^x + C ¦ e^x(x-1)+C", "wrong": "xe^x + C"}),
    (LINE, exp(2 * x) / 2, {"correct": "e^2x/2 + C", "wrong": "2e^(2x) + C"}),
    (LINE, x * Abs(x) / 2, {"correct": "sgn(x) x²/2 + C", "wrong": "x²/2 + C"}),
    (LINE, 2 * x * sqrt(x) / 3, {"correct": "2/3 x^1,5 + C", "partial": "2/3 √(x³)"}),
    (LINE, x**2 + C, {"correct": "x² + K", "missing-constant": "x²"}),
    (LINE, Phi(x), {"correct": "erf(x/√2)/2 + C"}),
    (
        PLANE,
        x**2 * y,
        {
            "correct": "x²y + C ¦ x²y + y³ + C ¦ x²y + C(y) ¦ x²y + g(y)",
            "missing-constant": "x²y + y",
            "wrong": "x²y + C(x) ¦ x²y²/2 + C",
        },
    ),
    (
        Antiderivative("t", t=RealLine(), C=Positive()),
        t**2 / C,
        {"correct": "t²/C + K ¦ t²/C + c", "partial": "t²/C", "constant-unclear": "t²/C + C"},
    ),
    (
        Antiderivative("k", k=RealLine()),
        k**2,
        {"correct": "k² + C ¦ k² + K", "derivative-differs": "k² + k"},
    ),
]


@pytest.mark.parametrize(("kind", "key", "table"), TABLES, ids=[str(row[1]) for row in TABLES])
def test_typings(kind, key, table):
    goal = Target(key)
    found = [(t, outcome(kind.judge(t, goal, "de"), expected)) for t, expected in cases(table)]
    assert [pair for pair in found if pair not in cases(table)] == []
    for lang in ("de", "en"):
        for typed in (kind.spell(key, lang), kind.show(key, lang)):
            assert kind.judge(typed, goal, lang).verdict == "correct", typed
    assert all(kind.judge(t, goal, "de").credit < 1 for t in kind.wrong_examples(goal, "de"))


def test_each_flaw_halves_the_points():
    goal = Target(log(Abs(x)))
    assert [LINE.judge(t, goal, "en").credit for t in ("ln|x|", "ln x + C", "ln x")] == [
        0.5,
        0.5,
        0.25,
    ]


def test_a_wrong_one_gets_a_point_and_a_named_mistake_its_advice():
    goal = Target(x**2, mistakes=(Mistake(2 * x**2, Text("Teilen.", "Divide.")),))
    assert LINE.judge("2x² + 1 + C", goal, "en").message == "Divide."
    message = LINE.judge("x² + x + C", goal, "en").message
    assert message == "At x = 1.21 the derivative of your formula is 3.42; the integrand is 2.42."


def test_live_reading():
    assert LINE.read_back("∫ 2x dx = x² + c, c ∈ ℝ", Asked(), "de").read_as == "x^2 + c"


def test_authors_errors():
    with pytest.raises(AuthorError, match=r"t=Real\(\)"):
        Antiderivative("t", x=RealLine())
    with pytest.raises(AuthorError, match="cannot differentiate"):
        LINE.judge("x", Target(sympy.gamma(x)), "en")
    with pytest.raises(AuthorError, match="no domain for y"):
        LINE.judge("x", Target(x + y), "en")


@pytest.mark.parametrize(
    ("operation", "count"),
    [key for key in OPERATIONS if key[0] not in ("compound", "factorial", "gamma", "binomial")],
)
def test_every_operation_has_its_derivative(operation, count):
    name = Node("name", (), "x")
    tree = Node(operation, (name, Node("exp", (name,)))[:count])
    at = real(1.3 if operation in ("asec", "acsc", "acosh", "acoth") else 0.6)
    slope = mp.diff(lambda value: calculate(tree, {"x": value}), at, h=1e-15)
    assert abs(calculate(derivative(tree, "x"), {"x": at}) - slope) < 1e-20
