import pytest
import sympy
from sympy import Abs, acot, asin, cos, cosh, exp, log, pi, sin, sqrt, tan

from tests.support.judging import cases, outcome, target
from tvex.graph.rearranging import rearranged
from tvex.kinds.base import Target
from tvex.kinds.domains import Positive, RealLine
from tvex.kinds.formula import Formula
from tvex.kinds.number import Number

a, c, h, o, t, x, y = sympy.symbols("a c h o t x y")
LINE = Formula(x=RealLine())
LETTERS = Formula(a=Positive(), c=Positive(), o=Positive(), t=Positive(), x=RealLine())
PLANE = Formula(x=RealLine(), y=RealLine())

FORMULAS = [
    (
        LINE,
        sin(2 * x) ** 2,
        {
            "correct": r"""sin^2(2x) ¦ sin² 2x ¦ sin²(2x) ¦ sin^2 2x ¦ \sin^{2}{\left(2 x \right)}
                1-cos^2(2(x)) ¦ 1/csc²(2x) ¦ Sin(2x)^2 ¦ 4 sin^2x cos^2x ¦ csc^-2(2x)""",
            "wrong": "sin^2(x) ¦ sin(4x^2) ¦ sin^3(2x)",
            "review": "sin^2 ¦ ln^-1(x)",
        },
    ),
    (
        LINE,
        asin(x),
        {
            "correct": r"""arcsin x ¦ asin(x) ¦ sin^-1(x) ¦ sin⁻¹ x ¦ \sin^{-1}(x) ¦ ArcSin[x]
                π/2 - arccos(x) ¦ tan⁻¹(x/√(1-x²)) ¦ np.arcsin(x) ¦ atan2(x; sqrt(1-x^2))""",
            "wrong": "1/sin(x) ¦ sin(x)^-1 ¦ arsinh(x) ¦ arcsin|x|",
        },
    ),
    (LINE, 1 / sin(x), {"correct": "csc x ¦ cosec(x)", "ambiguous": "sin^-1(x)"}),
    (LINE, 1 / cos(x) ** 2, {"correct": "sec^2 x ¦ 1+tan²x ¦ 2 sec(x)^2/2"}),
    (LINE, cosh(x) ** 2, {"correct": "cosh²(x) ¦ 1+sinh^2 x ¦ (e^x+e^-x)^2/4"}),
    (LINE, exp(-x), {"correct": "cosh x - sinh x"}),
    (Formula(x=Positive()), exp(-x), {"correct": "cosh x - sinh x"}),
    (LINE, sympy.asinh(x), {"correct": "arsinh x ¦ arcsinh(x) ¦ sinh^-1 x ¦ ln(x+√(x²+1))"}),
    (LINE, sympy.atan(2 * x), {"correct": "arctan2x ¦ atan2(2x, 1)"}),
    (LINE, acot(x), {"correct": "arccot x ¦ arctan(1/x)"}),
    (LINE, pi / 2 - sympy.atan(x), {"ambiguous": "arccot x"}),
    (LINE, x * log(Abs(x)), {"correct": r"x ln|x| ¦ ln|x| x ¦ ln|x|x", "wrong": "x ln x"}),
    (LINE, log(Abs(log(Abs(x)))), {"correct": r"ln|ln|x|| ¦ \ln\left|\ln\lvert x\rvert\right|"}),
    (LINE, Abs(Abs(x) - 1), {"correct": "||x|-1| ¦ |1-|x||", "review": "||x|-1"}),
    (
        LINE,
        x,
        {"correct": "sgn(x)|x| ¦ cbrt(x^3)", "wrong": "abs(x) ¦ sqrt(x^2) ¦ √x^2"},
    ),
    (LINE, Abs(x), {"correct": "sqrt(x^2) ¦ x sign(x)", "wrong": "x ¦ -x"}),
    (LINE, x + 500, {"wrong": "|x+500| ¦ sqrt((x+500)^2)"}),
    (LINE, sqrt(x - 500), {"correct": "(x-500)^0,5", "wrong": "sqrt(x-499) ¦ sqrt(500-x)"}),
    (LINE, sqrt(-(x**2) + 20 * x - 99), {"correct": "√(1-(x-10)²)", "wrong": "1-(x-10)²"}),
    (LINE, asin(1000 * x), {"correct": "arcsin(1000x)", "wrong": "1000x"}),
    (PLANE, sqrt(x * y), {"wrong": "√x √y"}),
    (PLANE, sympy.atan2(y, x), {"correct": "atan2(y, x)", "wrong": "arctan(y/x) ¦ atan2(x; y)"}),
    (LETTERS, c * o * t, {"correct": "cot ¦ c o t ¦ 2cot/2 ¦ cot^1"}),
    (LETTERS, c * o * t * (x + 1), {"correct": "c o t(x+1)", "ambiguous": "cot(x+1)"}),
    (LETTERS, 1 / tan(t), {"correct": "cot t ¦ cot(t)"}),
    (LETTERS, a * sin(x), {"correct": r"a sin x ¦ a\sin x", "ambiguous": "asin(x)"}),
    (LETTERS, asin(x / a), {"correct": "asin(x/a)"}),
    (Formula(h=Positive()), cos(h), {"correct": "cos h ¦ cosh"}),
    (Formula(t=Positive()), exp(-t / 2), {"correct": "exp(-t/(2 sec))"}),
]


@pytest.mark.parametrize(("kind", "key", "table"), FORMULAS, ids=lambda each: str(each)[:20])
def test_formulas(kind, key, table):
    goal = Target(key)
    for typed, expected in cases(table):
        assert outcome(kind.judge(typed, goal, "de"), expected) == expected, typed


@pytest.mark.parametrize(
    ("key", "unit", "table"),
    [
        (2, "", {"correct": "sec(pi/3) ¦ sec 60° ¦ csc(30°) ¦ 2 cot 45° ¦ 4/sec(60°) ¦ 1 sec 60°"}),
        (0.25, "", {"correct": "sin^2(30°) ¦ sin² 30° ¦ cos²(π/3) ¦ -sgn(-3)/4"}),
        (1, "", {"correct": "cosh²(2) - sinh²(2) ¦ arsinh(sinh 1) ¦ coth(arcoth(2))/2"}),
        (30, "°", {"correct": "sin^-1(0,5) ¦ sin⁻¹(1/2) ¦ arccot(√3) ¦ atan2(1; √3) ¦ arccsc 2"}),
        (135, "°", {"correct": "atan2(1, -1)", "review": "arccot(-1) ¦ artanh(1) ¦ cot(0)"}),
        (90, "s", {"correct": "90 sec ¦ 1 min 30 sec ¦ 1 min 29 sec + 1 sec ¦ 180/2 sec"}),
        (2, "m/s^2", {"correct": "2 m/sec^2 ¦ 4/2 m/sec²"}),
    ],
)
def test_numbers(key, unit, table):
    for typed, expected in cases(table):
        assert outcome(Number().judge(typed, target(key, unit), "de"), expected) == expected, typed


def test_a_formula_is_solved_for_the_principal_value():
    assert rearranged(a, sin(x) / sin(y), y) == asin(sin(x) / a)
    assert rearranged(y, a * sympy.atanh(x), x) == sympy.tanh(y / a)


NAMES = [
    start + wave + end
    for wave in ("sin", "cos", "tan", "cot", "sec", "csc")
    for start in ("", "a")
    for end in ("", "h")
]


@pytest.mark.parametrize("name", [*NAMES, "sign", "Abs"])
def test_keys_read_back(name):
    kind, goal = Formula(a=Positive(), x=RealLine()), Target(a * getattr(sympy, name)(x / 2) ** 3)
    for typed in (kind.spell(goal.key, "de"), kind.show(goal.key, "de")):
        assert kind.judge(typed, goal, "de").verdict == "correct", typed
