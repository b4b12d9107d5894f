"""An angle from `arg` or `atan2` that is typed with further full turns."""

import pytest
from sympy import atan2, pi

from tvex.authoring import Exercise, arg, one_of


@pytest.fixture(scope="module")
def variant():
    ex = Exercise(en="Angles")
    x, y = ex.given("x", one_of(3), course=3), ex.given("y", one_of(-4), course=-4)
    with ex.part(en="?"):
        phi = ex.answer("phi", arg(x + 1j * y), unit="°")
        ex.answer("bare", atan2(y, x))
        ex.answer("scaled", atan2(y, x) * 180 / pi)
        ex.answer("lag", -phi, unit="°")
        ex.answer("rotation", 10 * x, unit="°")
    return ex.variant()


@pytest.mark.parametrize(
    ("name", "typed", "reason"),
    [
        ("phi", "-53.1°", "correct"),
        ("phi", "306.9°", "full-turns"),
        ("phi", "307", "full-turns"),
        ("phi", "5.36 rad", "full-turns"),
        ("phi", "305°", "wrong"),
        ("bare", "5.356", "full-turns"),
        ("bare", "306.9°", "full-turns"),
        ("scaled", "306.9", "full-turns"),
        ("lag", "-306.9°", "full-turns"),
        ("rotation", "390°", "wrong"),
    ],
)
def test_a_person_decides_on_full_turns(variant, name, typed, reason):
    assert variant.grade({name: typed}, "en")[name].reason == reason
