import pytest
from sympy import asin, cos, sin, tan

from tests.support.small_exercises import asking
from tvex.authoring import amount, log, pi
from tvex.checking.dimensions import clashes
from tvex.compose.problems import ProblemComposer
from tvex.document.markup import math_text
from tvex.document.model import Equation
from tvex.errors import InputError


@pytest.mark.parametrize(
    ("how", "unit", "givens", "key"),
    [
        (lambda a: 20 * log(a, 10), "dB", [(10, "")], 20),
        (lambda a, b, c: a + b - c, "dBm", [(10, "dBm"), (12, "dB"), (3, "dB")], 19),
        (lambda a, b: a - b, "dB", [(10, "dBm"), (-80, "dBm")], 90),
        (lambda a, b: a * b, "dB", [(0.2, "dB/km"), (5000, "m")], 1),
        (lambda a: 10 * log(a / amount(1, "mW"), 10), "dBm", [(2, "W")], 33.0103),
        (lambda a: amount(1, "mW") * 10 ** (a / 10), "mW", [(20, "dBm")], 100),
        (lambda a: a, "K", [(20, "°C")], 293.15),
        (lambda a: a, "°C", [(300, "K")], 26.85),
        (lambda a: a, "°C", [(32, "°F")], 0),
        (lambda a: a, "degF", [(100, "degC")], 212),
        (lambda a: a - amount(20, "°C"), "K", [(50, "°C")], 30),
        (lambda a: 2 * a, "°C", [(20, "°C")], 313.15),
        (lambda a, b: (a + b) / 2, "°C", [(20, "°C"), (86, "°F")], 25),
        (lambda a, b, c: a + b * c, "°C", [(20, "°C"), (2, "°C/min"), (0.5, "h")], 80),
        (lambda a, b: a + b, "°C", [(20, "°C"), (9, "Δ°F")], 25),
        (lambda a, b, c: a * (b - c), "kJ/kg", [(4, "kJ/(kg*°C)"), (30, "°C"), (20, "°C")], 40),
        (lambda a: a, "Hz", [(1200, "rpm")], 20),
        (lambda a: 2 * pi * a, "rad/s", [(1200, "rpm")], 125.6637),
        (sin, "", [(30, "°")], 0.5),
        (cos, "", [(90, "°")], 0),
        (asin, "°", [(0.5, "")], 30),
        (lambda a: a * sin(amount(30, "°")), "N", [(8, "N")], 4),
    ],
)
def test_the_key_is_right_and_has_no_clash(how, unit, givens, key):
    ex = asking(how, unit, **dict(zip("abc", givens, strict=False)))
    assert ex.variant().solution["y"] == pytest.approx(key, rel=1e-6, abs=0)
    assert list(clashes(ex.script)) == []


def test_a_right_angle_has_no_tangent():
    with pytest.raises(InputError, match="undefined"):
        asking(tan, "", a=(90, "°")).variant()


def equations(node):
    if isinstance(node, Equation):
        yield math_text(" ".join(node.links)).replace(" ", "")
    for child in node if isinstance(node, list | tuple) else getattr(node, "__dict__", {}).values():
        yield from equations(child)


@pytest.mark.parametrize(
    ("how", "unit", "givens", "line"),
    [
        (lambda a: 2 * a, "°C", [(20, "°C")], "2·(20+273.15)K"),
        (lambda a: a, "K", [(68, "°F")], "(68+459.67)·5/9K=293.15K"),
        (lambda a: a / amount(0, "°C"), "", [(20, "°C")], "(0+273.15)K"),
        (lambda a, b: a - b, "K", [(50, "°C"), (20, "°C")], "50°C−20°C=30K"),
        (sin, "", [(30, "°")], "sin(30°)=0.5"),
    ],
)
def test_the_solution_shows_numbers_that_give_its_result(how, unit, givens, line):
    variant = asking(how, unit, **dict(zip("ab", givens, strict=False))).variant()
    (shown,) = equations(ProblemComposer(variant, "en").solution())
    assert line in "".join(shown.split())
