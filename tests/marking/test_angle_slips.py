"""The slips that are named are those which students make with angles and samples."""

import math

import pytest

from tests.support.small_exercises import asking, with_givens
from tvex.authoring import atan, cos, sin, variance


def forces(angle, unit):
    ex, (force, alpha) = with_givens(F=(10, "kN"), alpha=(angle, unit))
    with ex.part(en="?"):
        ex.answer("H", force * cos(alpha), unit="kN")
        ex.answer("V", force * sin(alpha) / 2, unit="kN")
    return ex.variant()


@pytest.mark.parametrize(
    ("angle", "unit", "taken", "cause"),
    [
        (30, "°", math.radians(60), "swapped sine and cosine"),
        (20, "°", 20, "set your calculator to radians, not to degrees"),
        (0.7, "rad", math.radians(0.7), "set your calculator to degrees, not to radians"),
    ],
)
def test_a_slip_with_an_angle_is_named_and_costs_once(angle, unit, taken, cause):
    typed = {"H": f"{10 * math.cos(taken):.4g}", "V": f"{5 * math.sin(taken):.4g}"}
    first, second = forces(angle, unit).grade(typed, "en").values()
    assert first.message == f"You have {cause}."
    assert (first.points, second.verdict) == (0, "follow-through")


def test_an_angle_is_not_misread_as_ten_times_itself():
    mark = forces(30, "°").grade({"H": "5.00"}, "en")["H"]
    assert mark.message == "Have you swapped sine and cosine?"


def test_an_inverse_function_in_the_wrong_mode_is_named():
    variant = asking(lambda a: atan(a), "°", a=(2, "")).variant()
    assert "radians" in variant.grade({"y": "1.107"}, "en")["y"].message


def test_n_for_n_minus_one_is_told_as_such():
    variant = asking(lambda x: variance(x) * 1, "", x=([2, 3, 7, 13], "")).variant()
    assert "n in place of n − 1" in variant.grade({"y": "18.69"}, "en")["y"].message
