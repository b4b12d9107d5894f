"""Exercises that were written for an earlier release keep their keys and their printed meaning."""

import copy
from dataclasses import dataclass

import numpy as np
import pytest
import sympy
from sympy import Matrix, Rational, Symbol

from tvex.authoring import Exercise, Formula, Number, Positive, Real, Relation, Whole, one_of, steps
from tvex.checking import dimensions, fair_marks, texts
from tvex.compose.notation import Notation
from tvex.document.markup import plain_text
from tvex.graph.placeholders import filled
from tvex.graph.signs import Value
from tvex.graph.values import to_plain
from tvex.kinds.base import Kind
from tvex.kinds.verdicts import CORRECT, WRONG

x = Symbol("x")


def started():
    ex = Exercise(de="Bestand", en="Released")
    return ex, ex.given("a", steps(2, 9), course=3)


def ask(ex, name, how, **options):
    with ex.part(de="?", en="?"):
        return ex.answer(name, how, **options)


def with_matrices():
    ex, _ = started()
    M = ex.step("M", lambda a: Matrix([[a, 1], [5, 2]]))
    N = ex.step("N", lambda a: Matrix([[1, 2], [a, 4]]))
    v = ex.step("v", lambda a: Matrix([a, 7]))
    return ex, M, N, v


def result(ex, how):
    ex.step("r", how)
    return to_plain(ex.variant().key.values["r"])


def height(rows):
    return len(rows)


def eliminated(M):
    M[0], M[1] = M[1], M[0]
    M[1][0] -= 3
    return M


def changed_copy(M):
    rows = copy.deepcopy(M)
    rows[0][0] = Rational(rows[0][0].p, 2)
    return rows[0]


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda M: M[1], [5, 2]),
        (lambda M: M[-1:], [[5, 2]]),
        (lambda M: np.array(M[1], dtype=float).sum(), 7),
        (lambda M: height(M), 2),
        (lambda M: [max(row) for row in M], [3, 5]),
        (lambda M: [list(column) for column in zip(*M, strict=True)], [[3, 5], [1, 2]]),
        (lambda M: M.copy()[1], [5, 2]),
        (lambda M: M == [[3, 1], [5, 2]], True),
        (eliminated, [[5, 2], [0, 1]]),
        (changed_copy, [1.5, 1]),
        (lambda v: (v[0][0] / 6).q, 2),
        # The same value is a matrix.
        (lambda M: M.det() * len(M) + M[0, 1] + M[1][0], 8),
        (lambda M, v: M * v, [[16], [29]]),
        (lambda M, N: M.inv() * N.T, [[0, 2], [1, -3]]),
        (lambda M, v: M.LUsolve(v).dot(v), 39),
        (lambda M, N: Matrix.hstack(M, N).rank() + M.norm(1) + sympy.trace(M), 15),
        (lambda M: isinstance(M, Matrix), True),
    ],
)
def test_a_function_gets_a_matrix_by_rows(function, expected):
    assert result(with_matrices()[0], function) == expected


@pytest.mark.parametrize(
    ("how", "expected", "is_named"),
    [
        (lambda M, N, v: M**2, [[9, 1], [25, 4]], True),
        (lambda M, N, v: M * N, [[3, 2], [15, 8]], True),
        (lambda M, N, v: (M - N) ** 2, [[4, 1], [4, 4]], True),
        (lambda M, N, v: v**2, [[9], [49]], False),
        (lambda M, N, v: (M + 1) * N, [[4, 4], [18, 12]], False),
        (lambda M, N, v: 2 * M + 1, [[7, 3], [11, 5]], False),
        (lambda M, N, v: sympy.sqrt(v + 2) ** 2, [[5], [9]], False),
        (lambda M, N, v: sympy.Abs(N - M), [[2, 1], [2, 2]], False),
        (lambda M, N, v: sympy.Max(M, 2), [[3, 2], [5, 2]], False),
        (lambda M, N, v: 2 * M - N, [[5, 0], [7, 0]], False),
        # No list could do these.
        (lambda M, N, v: M @ N, [[6, 10], [11, 18]], False),
        (lambda M, N, v: M * N * v, [[88], [159]], False),
        (lambda M, N, v: (M * N).T, [[6, 11], [10, 18]], False),
        (lambda M, N, v: (M + N).det() + sympy.det(M) + M[0, 1], 2, False),
        (lambda M, N, v: M.inv() * N, [[-1, 0], [4, 2]], False),
    ],
)
def test_a_matrix_from_a_function_calculates_item_by_item(how, expected, is_named):
    ex, *matrices = with_matrices()
    assert result(ex, how(*matrices)) == expected
    assert any("item by item" in fault for fault in dimensions.clashes(ex.script)) == is_named


def test_a_multiple_of_such_a_matrix_does_too_and_a_list_scales_its_rows():
    ex, M, *_ = with_matrices()
    double, weights = ex.step("D", 2 * M), ex.step("w", lambda: [1, 10])
    assert result(ex, ex.step("W", double * weights) + double**2) == [[42, 6], [200, 56]]


def printed(math, *values):
    waiting = iter(values)
    text = "$" + math.replace("#", r"\val{v}") + "$"
    return filled(text, str, lambda _: Value(next(waiting))).strip("$").replace(" ", "")


@pytest.mark.parametrize(
    "case",
    [
        *("#000 | 3", "1# | 3", "0{,}## | 3 1", "###_2 | 1 0 1", r"#\frac{1}{2} | 3"),
        *(r"#\,000 | 3", "x + #.5 | 0", "0.# x | 1", "#000 | -4", r"1# | 3\,\mathrm{V}"),
        *(r"R = # k\Omega | 1", "#e-3 | 1", r"# n\mathrm{F} | 1", "m = # t | 1", "A = # A | 1"),
        *(r"#\,\frac{m}{s} | 1", "# [V] | 1", r"#\min | 1", r"2 k\Omega + # k\Omega | 0"),
    ],
)
def test_digits_and_units_beside_a_value_stay_as_written(case):
    math, values = case.split(" | ")
    expected = math.replace("#", "%s") % tuple(values.split())
    assert printed(math, *values.split()) == expected.replace(" ", "")


@pytest.mark.parametrize(
    ("math", "values", "is_named"),
    [
        (r"2\val{p}", (3, -1), True),
        (r"2\val{p}", (3, 12), True),
        (r"\val{p}2^x", (3, 0.5), True),
        (r"2 \val{p}", (3, -1), False),
        (r"\val{p}000 + 0{,}\val{p}", (3, 12), False),
        (r"a_{1\val{p}} + x^2\val{p}", (3, 12), False),
    ],
)
def test_check_names_a_factor_that_touches_digits(math, values, is_named):
    ex = Exercise(en="Digits")
    ex.given("p", one_of(*values), course=3)
    ex.story(en=f"${math}$")
    faults = [f for p in values for f in texts.factors_as_digits(ex.variant(given={"p": p}))]
    assert any(r"\val{p} touches digits" in fault for fault in faults) == is_named


@pytest.mark.parametrize(
    ("names", "expected"),
    [("FC DL", "2DL·FC"), ("l n x", "2l·n·x"), ("m s ms", "2m·ms·s"), ("x y", "2xy")],
)
def test_names_that_would_run_together_keep_their_dots(names, expected):
    kind = Formula(**dict.fromkeys(names.split(), Positive()))
    assert plain_text(kind.show(2 * sympy.Mul(*sympy.symbols(names)), "en")) == expected


@pytest.mark.parametrize(
    ("step", "how", "options"),
    [
        (lambda a: Rational(a, 11), lambda r: r * x, {"kind": Formula(x=Positive())}),
        (lambda a: Rational(a, 14), lambda r: r.p + r.q, {"kind": Whole()}),
        (lambda a: Rational(a, 11), lambda r: r.p, {}),
        (lambda a: sympy.sqrt(a + 20), lambda r: int(r**2), {"kind": Whole()}),
        (lambda a: complex(a / 7, 1), lambda r: round(r.real * 7000), {"kind": Whole()}),
    ],
)
def test_an_exact_step_is_no_rounded_result(step, how, options):
    ex, _ = started()
    ex.step("r", step)
    ask(ex, "y", how, **options)
    plain, _ = started()
    for seed in range(4):
        assert ex.variant(seed).given == plain.variant(seed).given
        assert not list(fair_marks.accepted_ways_lose(ex.variant(seed)))


class Spelled(Kind):
    variables = 2

    def judge(self, typed, target, lang):
        for mistake in target.mistakes:
            if typed == repr(mistake.value):
                return mistake.judgement(lang)
        return (CORRECT if typed == repr(target.key) else WRONG)(lang)

    def spell(self, value, lang):
        return repr(value)

    def wrong_examples(self, target, lang):
        return ["?"]


@pytest.mark.parametrize("kind", [Spelled(), lambda: Spelled()])
@pytest.mark.parametrize(
    ("how", "typed"),
    [
        (lambda a: complex(a, 1), "(3+1j)"),
        (lambda a: Rational(a, 7), "3/7"),
        (lambda a: sympy.Float(a / 2), "1.50000000000000"),
        (lambda a: Matrix([[a, Rational(1, 2)]]), "[[3, 1/2]]"),
    ],
)
def test_an_own_kind_gets_the_key_as_it_was_returned(kind, how, typed):
    ex, _ = started()
    ask(ex, "z", how, kind=kind)
    assert ex.variant().grade({"z": typed})["z"].verdict == "correct"


def test_an_own_kind_gets_mistakes_likewise():
    ex, _ = started()
    z = ask(ex, "z", lambda a: complex(a, 1), kind=Spelled())
    ex.mistake(z, lambda z: z.conjugate(), de="Vorzeichen", en="Sign")
    assert ex.variant().grade({"z": "(3-1j)"})["z"].verdict == "partial"


@dataclass(frozen=True)
class WithFields(Number):
    decimals: int = 2
    significant: bool = True
    required: bool = True
    needs: str = "a calculator"
    collective: bool = True
    results: int = 1
    zeros: int = 1
    variables: int = 1


class WithInit(Number):
    def __init__(self):
        object.__setattr__(self, "decimals", 2)


@pytest.mark.parametrize("kind", [WithFields(), WithInit()])
def test_a_subclass_keeps_its_own_attributes(kind):
    ex, a = started()
    ask(ex, "z", a / 7, kind=kind)
    variant = ex.variant()
    assert variant.grade({"z": "0,4290"})["z"].verdict == "correct"
    assert Notation(variant.key, "en").inline("z") == "$0.429$"


def test_a_list_of_relations_follows_a_colon():
    ex, a = started()
    ask(ex, "H", [x >= a, x < 12], kind=Relation(x=Real()))
    assert Notation(ex.variant().key, "de").lead("H") == "$H$:"
