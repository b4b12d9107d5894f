import json

import numpy as np
import pytest
import sympy
from sympy import And, Integral, Interval, Ne, Union, diff, integrate, solve

from tvex.authoring import (
    Abs,
    Eq,
    Exercise,
    FiniteSet,
    Formula,
    Matrix,
    Rational,
    Real,
    Symbol,
    Whole,
    one_of,
    oo,
    several,
    sqrt,
    steps,
    total,
)  # fmt: skip
from tvex.errors import AuthorError, InputError
from tvex.graph.values import to_python
from tvex.variants.typed_givens import read_givens

x, y, t = Symbol("x"), Symbol("y"), Symbol("t", positive=True)


def started():
    ex = Exercise(de="Werte", en="Values")
    a = ex.given("a", steps(1, 3), course=2)
    p = ex.given("p", steps(-3, 3, 0.5), course=-0.5)
    return ex, a, p


def value(ex, name):
    return to_python(ex.variant().key.values[name])


def ask(ex, name, how, **options):
    with ex.part(de="?", en="?"):
        return ex.answer(name, how, **options)


HALF = Rational(1, 2)


@pytest.mark.parametrize(
    ("how", "expected"),
    [
        (lambda a, p: a * x**2 + p * x, 2 * x**2 - x / 2),
        (lambda a, p: sqrt(a) * t / 3, sqrt(2) * t / 3),
        (lambda a, p: Eq(y, a * x + p), Eq(y, 2 * x - HALF)),
        (lambda a, p: Abs(x - p) < a, Abs(x + HALF) < 2),
        (lambda a, p: And(x > p, x <= a), And(x > -HALF, x <= 2)),
        (lambda a, p: Matrix([[a, p], [1, a * x]]), Matrix([[2, -HALF], [1, 2 * x]])),
        (lambda a, p: Matrix([a, p]).as_immutable(), Matrix([2, -HALF])),
        (lambda a, p: FiniteSet(a, 1 / p), FiniteSet(2, -2)),
        (
            lambda a, p: Union(Interval.open(-oo, p), Interval(a, oo)),
            Interval.open(-oo, -HALF) | Interval(2, oo),
        ),
        (lambda a, p: [a * x, p, 1], [2 * x, -HALF, 1]),
        (lambda a, p: (a, p), (2, -HALF)),
        (lambda a, p: {a, p}, {2, -HALF}),
        (lambda a, p: Integral(a * x, (x, 0, a)), Integral(2 * x, (x, 0, 2))),
    ],
)
def test_later_functions_get_exact_sympy_objects(how, expected):
    ex, a, p = started()
    ex.step("v", how(a, p))
    ex.step("same", lambda v: v == expected)
    assert value(ex, "same") is True


@pytest.mark.parametrize("by_function", [False, True])
@pytest.mark.parametrize(
    ("use", "expected"),
    [
        (lambda f: diff(f, t), 4 * t),
        (lambda f: diff(t * f, t, 2), 12 * t),
        (lambda f: f.subs(t, 3), 18),
        (lambda f: diff(f, t).subs(t, 3), 12),
        (lambda f: integrate(f, t), 2 * t**3 / 3),
        (lambda f: integrate(f, (t, 0, 3)), 18),
        (lambda f: sympy.limit(1 / f, t, oo), 0),
        (lambda f: sympy.limit(f / t**2, t, 0), 2),
    ],
)
def test_calculus_on_a_steps_symbol_uses_its_value(by_function, use, expected):
    ex, a, _ = started()
    f = ex.step("f", (lambda a: a * t**2) if by_function else a * t**2)
    ex.step("g", use(f))
    assert sympy.expand(value(ex, "g") - expected) == 0


@pytest.mark.parametrize(
    "use",
    [
        lambda f: solve(f, x),
        lambda f: solve(Eq(f, 1), x),
        lambda f: sympy.solveset(f, x),
        lambda f: f.coeff(x),
        lambda f: sympy.degree(f, x),
        lambda f: sympy.roots(f, x),
    ],
)
def test_what_cannot_wait_for_the_value_is_refused(use):
    ex, a, _ = started()
    f = ex.step("f", x**2 - a)
    with pytest.raises(Exception):  # noqa: B017
        ex.step("g", use(f))


def test_symbols_of_matrices_multiply_in_order():
    ex, a, p = started()
    B = ex.step("B", Matrix([[a, 1], [0, p]]))
    A = ex.step("A", lambda a: Matrix([[1, a], [3, 4]]))
    hows = [B * A, A**-1 * B, A.T + a * B, A.det(), A[0, 1], A.inv(), A * Matrix([1, p]), A @ A]
    for place, how in enumerate(hows):
        ex.step(f"r{place}", how)
    A, B = Matrix([[1, 2], [3, 4]]), Matrix([[2, 1], [0, -HALF]])
    expected = [B * A, A.inv() * B, A.T + 2 * B, -2, 2, A.inv(), A * Matrix([1, -HALF]), A * A]
    assert [value(ex, f"r{place}") for place in range(len(hows))] == expected


@pytest.mark.parametrize(
    ("use", "expected"),
    [
        (lambda A: A[1][0], 3),
        (lambda A: len(A), 2),
        (lambda A: [sum(row) for row in A], [3, 7]),
        (lambda A: np.linalg.det(A), -2),
        (lambda A: len(A.eigenvals()), 2),
    ],
)
def test_a_function_may_take_a_matrix_as_lists(use, expected):
    ex, _, _ = started()
    ex.step("A", lambda a: Matrix([[1, a], [3, 4]]))
    ex.step("r", use)
    assert value(ex, "r") == expected


def test_results_of_expressions_become_exact_again():
    ex, a, _ = started()
    numbers = [a / 3, sqrt(a), (1 - sqrt(a + 3)) / 2, sympy.pi / a]
    ex.step("v", Matrix([ex.step(f"n{place}", each) for place, each in enumerate(numbers)]))
    assert list(value(ex, "v")) == [each.subs(a, 2) for each in numbers]


def test_units_and_lists_work_inside():
    ex = Exercise(de="Werte", en="Values")
    R = ex.given("R", steps(1, 9), course=2, unit="kΩ")
    c = ex.given("c", several(steps(1, 9), 2), course=[1, 3])
    ex.step("Z", Matrix([R, 2 * R]), unit="Ω")
    ex.step("f", total(c) * x)
    ex.step("g", c * x)
    assert [value(ex, n) for n in "Zfg"] == [Matrix([2000, 4000]), 4 * x, [x, 3 * x]]


def test_an_undeclared_name_in_a_number_is_an_error():
    ex, a, _ = started()
    with pytest.raises(AuthorError, match="x is not defined above"):
        ex.require(a > x)
    with pytest.raises(AuthorError, match="x is not defined above"):
        ask(ex, "r", a * x)
    ex, a, _ = started()
    ask(ex, "r", 2 * ex.step("f", a * x))
    with pytest.raises(AuthorError, match=r"test_sympy_values.py:\d+.*x is not defined above"):
        ex.variant(1)


def test_sympys_numbers_are_keys():
    ex, a, _ = started()
    ask(ex, "root", lambda a: sqrt(a))
    ask(ex, "whole", lambda a: Matrix([[a, 1], [1, 3]]).det(), kind=Whole())
    ask(ex, "area", Integral(x**2, (x, 0, a)))
    ask(ex, "constant", a / 3, kind=Formula(x=Real()))
    variant = ex.variant()
    marks = variant.grade({"root": "1,41", "whole": "5", "area": "8/3", "constant": "2/3"})
    assert {mark.verdict for mark in marks.values()} == {"correct"}
    assert variant.key.values["constant"] is Rational(2, 3)
    assert json.dumps(variant.solution["whole"]) == "5"


def test_an_own_matrix_follows_through_as_a_matrix():
    ex, a, _ = started()
    A = ask(ex, "A", Matrix([[a, 1], [4, 3]]))
    ask(ex, "d", lambda A: A.det())
    ask(ex, "v", A * Matrix([1, 2]))
    marks = ex.variant().grade({"A": ["2", "1", "4", "5"], "d": "6", "v": ["4", "14"]})
    assert [mark.verdict for mark in marks.values()] == ["partial", *["follow-through"] * 2]
    assert marks["A"].points == 0.75


@pytest.mark.parametrize(
    "drawn",
    [
        Matrix([[1, HALF], [0, -3]]),
        Rational(2, 3),
        sympy.exp(-t) * sympy.sin(2 * t),
        x**2 < 4,
        FiniteSet(1, sqrt(2)),
        Interval.Lopen(0, oo),
    ],
)
def test_drawn_sympy_values_come_back_from_json(drawn):
    ex = Exercise(de="Werte", en="Values")
    ex.given("g", one_of(drawn), course=drawn)
    stored = json.loads(json.dumps(ex.variant(1).given))
    for variant in (ex.variant(), ex.variant(given=stored)):
        assert to_python(variant.key.values["g"]) == drawn


@pytest.mark.parametrize(
    "tree",
    [
        ["sympify", "1"],
        ["Add", "1+1", 2],
        ["Pow", 9, ["Pow", 9, 9]],
        ["Symbol", "}\\x", {}],
        [],
        ["Rational", 1, 0],
    ],
)
def test_a_forged_given_is_refused(tree):
    ex = Exercise(de="Werte", en="Values")
    ex.given("g", one_of(x))
    with pytest.raises(InputError):
        ex.variant(given={"g": {"sympy": tree}})


@pytest.mark.parametrize(
    "inverted",
    [
        lambda a: Matrix([[a, 1], [2, 1]]).inv(),
        lambda a: Matrix([[a, 1], [2, 1]]) ** -1,
        lambda a: Matrix([[a, 1], [2, 1]]).LUsolve(Matrix([1, 2])),
        lambda a: Matrix([[a, 1], [2, 1]]).gauss_jordan_solve(Matrix([1, 2]))[0],
        lambda a: 1 / Matrix([[a, 1], [2, 1]]).det(),
        lambda a: x / (sympy.Integer(a) - 2),
        lambda a: np.linalg.inv([[a, 1], [2, 1]]),
        lambda a: np.linalg.solve(
            [[0.1, 0.1 * a, 0.3], [0.4, 0.5, 0.6], [0.7, 0.8, 0.9]], [1, 2, 3]
        ),
    ],
)
def test_a_singular_draw_is_drawn_again(inverted):
    ex, _, _ = started()
    ex.step("r", inverted)
    assert {ex.variant(seed).given["a"] for seed in range(12)} == {1, 3}


@pytest.mark.parametrize(
    "faulty", [lambda a: Matrix([[a, 1]]).inv(), lambda a: np.linalg.inv([[a, 1]])]
)
def test_a_wrong_shape_is_the_authors_fault(faulty):
    ex, _, _ = started()
    ex.step("r", faulty)
    with pytest.raises(AuthorError, match=r"test_sympy_values.py:\d+: computing r"):
        ex.variant(1)


def test_a_requirement_may_use_a_matrix():
    ex, a, _ = started()
    ex.require(Ne(ex.step("A", Matrix([[a, 1], [2, 1]])).det(), 0))
    assert {ex.variant(seed).given["a"] for seed in range(12)} == {1, 3}


def test_an_own_formula_is_integrated():
    ex, a, _ = started()
    f = ask(ex, "f", a * x**3, kind=Formula(x=Real()))
    ask(ex, "area", integrate(f, (x, 0, 1)))
    assert ex.variant().grade({"f": "x^3 + x", "area": "0,75"})["area"].verdict == "follow-through"


def test_the_courses_sympy_givens_are_stored_and_can_be_set():
    ex = Exercise(de="Werte", en="Values")
    ex.given("A", one_of(Matrix([1, 2])), course=Matrix([3, 4]))
    ex.given("w", one_of(sqrt(2), HALF), course=sqrt(2))
    example = ex.variant()
    assert ex.variant(given=json.loads(json.dumps(example.given))).key.values == example.key.values
    values = ex.variant(given=read_givens(example, ["A=[[5], [6]]", "w=1/3"], "de")).key.values
    assert to_python([values["A"], values["w"]]) == [Matrix([5, 6]), Rational(1, 3)]


@pytest.mark.parametrize(
    ("own", "transposed", "determinant", "verdict"),
    [("0;1;-1;5", "0;-1;1;5", "1", "follow-through"), ("0;0;0;0", "0;0;0;0", "0", "wrong")],
)
def test_zeros_and_ones_in_an_own_matrix_follow_through(own, transposed, determinant, verdict):
    ex, a, _ = started()
    A = ask(ex, "A", Matrix([[a, 1], [4, 3]]))
    ask(ex, "T", A.T)
    ask(ex, "d", A.det())
    marks = ex.variant().grade({"A": own, "T": transposed, "d": determinant})
    assert [marks["T"].verdict, marks["d"].verdict] == [verdict] * 2
