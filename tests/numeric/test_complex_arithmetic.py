import cmath

import pytest
from sympy import Abs, I, Max, Symbol, arg, conjugate, exp, floor, im, log, pi, re, sqrt

from tvex.numeric.evaluate import evaluate
from tvex.numeric.precision import is_complex, is_number, mp, precise

z, x = Symbol("z"), Symbol("x")
VALUES = {"z": precise(3 - 4j), "x": mp.mpf(-4)}


@pytest.mark.parametrize(
    ("expr", "value"),
    [
        (z + I * x, 3 - 8j),
        (z + 1j * x, 3 - 8j),
        (1 / z, 0.12 + 0.16j),
        (sqrt(z), 2 - 1j),
        (conjugate(z), 3 + 4j),
        (exp(I * pi * x / 8), -1j),
    ],
)
def test_complex_numbers_are_calculated(expr, value):
    assert complex(evaluate(expr, VALUES)) == value


@pytest.mark.parametrize(
    ("expr", "value"),
    [
        (Abs(z), 5),
        (re(z), 3),
        (im(z), -4),
        (im(x), 0),
        (arg(z), cmath.phase(3 - 4j)),
        (arg(x), cmath.pi),
        (z * conjugate(z), 25),
        (z / 10 - I * x / 10, 0.3),
        (exp(I * pi * x / 4), -1),
    ],
)
def test_a_result_without_an_imaginary_part_is_a_real_number(expr, value):
    result = evaluate(expr, VALUES)
    assert is_number(result)
    assert float(result) == pytest.approx(value, rel=1e-15)


@pytest.mark.parametrize("expr", [sqrt(x), log(x), Abs(sqrt(x) + 1), z + sqrt(x)])
def test_real_numbers_have_complex_roots_only_on_request(expr):
    with pytest.raises(ArithmeticError):
        evaluate(expr, VALUES)
    assert evaluate(expr, VALUES, imaginary=True)


@pytest.mark.parametrize("expr", [z > 1, Max(z, 1), floor(z), arg(x + 4), 1 / (z + I * -x - 3)])
def test_what_needs_an_order_or_has_no_value_is_refused(expr):
    with pytest.raises(ArithmeticError):
        evaluate(expr, VALUES)


def test_pythons_complex_numbers_lose_their_noise():
    assert precise(cmath.exp(1j * cmath.pi)) == -1
    assert precise((0.1 + 0.2) * 1j) == mp.mpc(0, "0.3")


def test_sympys_numbers_are_complex_only_once_they_are_converted():
    assert not is_complex(-1 + 2 * I)
    assert precise(-1 + 2 * I) == mp.mpc(-1, 2)
    assert complex(precise(sqrt(2) * exp(I * pi / 4))) == 1 + 1j
