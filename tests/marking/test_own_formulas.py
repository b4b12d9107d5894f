import pytest
import sympy
from sympy import diff, exp, integrate

from tests.support.judging import cases, outcome
from tvex.authoring import (
    Antiderivative,
    Exercise,
    Formula,
    Matrix,
    NumberSet,
    Real,
    Symbol,
    steps,
    value_at,
)
from tvex.kinds.base import Target
from tvex.kinds.table import Table

x, y = Symbol("x", real=True), Symbol("y", real=True)
PLANE = Formula(x=Real(), y=Real())


@pytest.fixture(scope="module")
def variant():
    ex = Exercise(en="Calculus")
    ex.given("a", steps(2, 5), course=3)
    line = Formula(x=Real(), constants={"a": 3})
    with ex.part(en="Work it out."):
        f1 = ex.answer("f1", lambda a: diff(x * exp(a * x), x), kind=line)
        ex.answer("f2", lambda f1: diff(f1, x), kind=line)
        ex.answer("f3", diff(f1, x, 2), kind=line)
        ex.answer("slope", lambda f1: f1.subs(x, 1))
        ex.answer("tangent", lambda f1: f1.subs(x, 0) * (x - 2), kind=line.in_form("expanded"))
        F = ex.answer("F", lambda a: integrate(a * x**3, x), kind=Antiderivative("x", x=Real()))
        ex.answer("area", F.subs(x, 2) - F.subs(x, 1))
        ex.answer("rest", lambda F: value_at(F, x=3) - value_at(F, x=2))
        p = ex.answer("p", lambda a: a * x**2 - 12, kind=line)
        ex.answer("roots", lambda p: sympy.solve(p, x), kind=NumberSet())
        ex.answer("below", sympy.Integral(p, (x, 0, 1)))
        ex.answer("grad", lambda a: [2 * a * x * y, a * x**2], kind=PLANE, points=2)
        ex.answer("H", lambda grad: Matrix(grad).jacobian([x, y]), kind=PLANE, points=4)
    return ex.variant()


@pytest.mark.parametrize(
    ("first", "typed", "later"),
    [
        ("f1", "a e^(3x)", {"f2": "9e^(3x)", "f3": "27e^(3x)", "slope": "60.3", "tangent": "3x-6"}),
        ("f1", "2x", {"f2": "2"}),
        ("F", "x^4 + 10^60 + C", {"area": "15", "rest": "65"}),
        ("p", "x(3x + 2)", {"roots": "0; -2/3", "below": "2"}),
        ("grad", ["6xy^2", "3x^2"], {"H": "6y^2; 12xy; 6x; 0"}),
    ],
)
def test_later_answers_follow_through(variant, first, typed, later):
    marks = variant.grade({first: typed, **later})
    assert {name: marks[name].verdict for name in later} == dict.fromkeys(later, "follow-through")
    marks = variant.grade({first: typed, **dict.fromkeys(later, "7")})
    assert not any(marks[name].points for name in later)


def test_a_formula_without_a_derivative_within_the_limits_leads_nowhere(variant):
    for typed in ("x!", "x*" * 60 + "x"):
        assert variant.grade({"f1": typed, "f2": "x"})["f2"].verdict == "wrong"


def test_sympy_gets_only_so_many_values_of_an_own_formula():
    own = PLANE.judge("sin(1/x)", Target(x), "en").value
    with pytest.raises(ArithmeticError, match="too much work"):
        [own.subs(x, n) for n in range(1, 300)]


def test_each_cell_earns_its_share(variant):
    assert variant.grade({"H": ["6y", "6x", "6x", "1"]})["H"].points == 3


def test_a_table_of_formulas_in_one_line():
    goal = Target([2 * x * (y + 1), sympy.Abs(x) - 0.5])
    table = {
        "correct": r"""2x(y+1); |x| - 0,5 ¦ (2x(y + 1), |x| -1/2) ¦ [(2x)(y+1),abs(x)-0.5]
            grad f = (2x(y+1); |x|-0,5)^T ¦ ∇f(x, y) = (2xy+2x, max(x; -x)-0,5)ᵀ
            Matrix([[2*x*(y + 1)], [Abs(x) - 0.5]]) ¦ f_x = 2x(y+1), f_y = |x|-0,5
            \begin{pmatrix} 2x\,(y+1) \\ |x|-0{,}5 \end{pmatrix} ¦ 2x(y+1) und |x|-0,5""",
        "partial": "2x(y+1); x - 0,5",
        "review": "(2x)(y+1) ¦ 2x(y+1) |x|-0,5 ¦ f_y = |x|-0,5; f_x = 2x(y+1) ¦ x; y; x",
    }
    for typed, expected in cases(table):
        assert outcome(Table(PLANE).judge(typed, goal, "de"), expected) == expected, typed
    for typed in ("(2xy | x²)", "<2xy, x^2>", "F = ⟨2xy; x²⟩"):
        assert Table(PLANE).judge(typed, Target([2 * x * y, x**2]), "de").credit == 1, typed
    square = Target([[x, y], [1, 0]])
    for typed in ("[[x, y], [1, 0]]", "[x, y; 1, 0]", r"x & y \\ 1 & 0", "((x; y); (1; 0))"):
        assert Table(PLANE).judge(typed, square, "de").verdict == "correct", typed
