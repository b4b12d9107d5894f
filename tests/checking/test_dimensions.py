import re

import pytest
from sympy import sin

from tests.support.small_exercises import asking, with_givens
from tvex.authoring import Max, Min, amount, between, exp, log, pi, product, sqrt, total
from tvex.checking.dimensions import clashes
from tvex.course.course import Course

GIVENS = {"L": (7, "m"), "m": (2, "kg"), "t": (3, "h"), "n": (4, ""), "R": (50, "DS/MF")}


def faults(how, unit):
    return list(clashes(asking(how, unit, **GIVENS).script))


@pytest.mark.parametrize(
    ("how", "unit", "fault"),
    [
        (lambda L, m, t, n, R: L + m, "m", "y adds kg and m"),
        (lambda L, m, t, n, R: L + m, "", "y adds kg and m"),
        (lambda L, m, t, n, R: L + n, "m", "y adds a plain number and m"),
        (lambda L, m, t, n, R: L + amount(2, "kg"), "m", "y adds kg and m"),
        (lambda L, m, t, n, R: t + 1, "h", "y adds s and a plain number"),
        (lambda L, m, t, n, R: 9.81 * (L - m), "", "y adds kg and m"),
        (lambda L, m, t, n, R: L * t, "m/s", "y is in m/s, but its expression gives m*s"),
        (lambda L, m, t, n, R: 0.5 * m * L / t, "J", "y is in J, but"),
        (lambda L, m, t, n, R: L / amount(1, "m"), "m", "gives a plain number"),
        (lambda L, m, t, n, R: n * R, "h", "gives a plain number"),
        (lambda L, m, t, n, R: n * t, "DS/MF", "gives s"),
        (lambda L, m, t, n, R: sqrt(L), "m", "gives sqrt(m)"),
        (lambda L, m, t, n, R: exp(-n * t), "", "y takes exp of a quantity in s"),
        (lambda L, m, t, n, R: 20 * log(L, 10), "dB", "y takes log of a quantity in m"),
        (lambda L, m, t, n, R: log(L) - log(t), "", "y takes log"),
        (lambda L, m, t, n, R: sin(L), "", "y takes sin"),
        (lambda L, m, t, n, R: 2**t, "", "y has an exponent in s"),
        (lambda L, m, t, n, R: Min(L, m), "m", "y compares kg and m"),
        (lambda L, m, t, n, R: between(L, t), "m", "y compares m and s"),
    ],
)
def test_a_clash_is_named_with_its_line(how, unit, fault):
    (found,) = faults(how, unit)
    assert fault in found
    assert re.search(r"small_exercises\.py:\d+: ", found)


@pytest.mark.parametrize(
    ("how", "unit"),
    [
        (lambda L, m, t, n, R: L / t, "km/h"),
        (lambda L, m, t, n, R: L / t, ""),
        (lambda L, m, t, n, R: R * t, "h"),
        (lambda L, m, t, n, R: R + n, "DS"),
        (lambda L, m, t, n, R: n / t, "MF/h"),
        (lambda L, m, t, n, R: n * R, "EUR"),
        (lambda L, m, t, n, R: 9.81 * m, "N"),
        (lambda L, m, t, n, R: L + 9.81 * t**2 / 2, "m"),
        (lambda L, m, t, n, R: L + 2, "m"),
        (lambda L, m, t, n, R: Max(t, 0), "h"),
        (lambda L, m, t, n, R: exp(-t / 3600), ""),
        (lambda L, m, t, n, R: 2 * pi * sqrt(L / amount(9.81, "m/s^2")), "s"),
        (lambda L, m, t, n, R: (L**2) ** 0.5, "cm"),
        (lambda L, m, t, n, R: log(L) - log(amount(1, "km")), ""),
        (lambda L, m, t, n, R: total(L) * product(n), "m"),
        (lambda L, m, t, n, R: L**n, "m^4"),
    ],
)
def test_what_may_be_right_passes(how, unit):
    assert faults(how, unit) == []


def test_a_step_without_a_unit_passes_its_dimension_on():
    ex, (L, m, t, *_) = with_givens(**GIVENS)
    speed, anything = ex.step("speed", L / t), ex.step("anything", lambda L: L)
    ex.step("fine", speed * t + anything, unit="m")
    ex.step("bad", speed + m)
    (found,) = clashes(ex.script)
    assert found.endswith("bad adds kg and m/s")


def test_ways_follows_and_requirements_are_checked_but_not_mistakes():
    ex, (L, m, t, *_) = with_givens(**GIVENS)
    v = ex.step("v", L / t, unit="m/s")
    ex.way(v, L * t, de="!", en="!")
    ex.follows(v, L / m)
    ex.mistake(v, t / L, de="!", en="!")
    ex.require(t > 5, (m < L) & (t > 0))
    way, follows, requirement = clashes(ex.script)
    assert "a way to v is in m/s" in way
    assert "`follows` for v is in m/s" in follows
    assert "the requirement compares kg and m" in requirement


def test_a_hidden_turn_and_a_bare_temperature_fail():
    ex, (n, T) = with_givens(n=(1200, "rpm"), T=(20, "°C"))
    ex.step("omega", n, unit="rad/s")
    ex.require(T > 0, amount(0, "°C") < T)
    turn, temperature = clashes(ex.script)
    assert "a turn is 2*pi" in turn
    assert "number in kelvin" in temperature


def test_a_clash_does_not_stop_marking():
    variant = asking(lambda L, m: L + m, "m", L=(7, "m"), m=(2, "kg")).variant()
    assert variant.grade({"y": "9"})["y"].verdict == "correct"


def test_the_course_has_no_clash():
    course = Course()
    assert [f for name in course.exercise_ids for f in clashes(course.exercise(name).script)] == []
