"""A result in °C is right as a temperature or as a difference, or the author is told."""

import pytest

from tests.support.small_exercises import asking, with_givens
from tvex.authoring import Max, amount, exp, plus_minus, sqrt, total
from tvex.checking.dimensions import clashes
from tvex.errors import AuthorError

WARM, COOL, SERIES = (50, "°C"), (20, "°C"), ([18, 20, 25], "°C")
HEAT = [(8, "kJ"), (2, "kg"), (400, "J/(kg*K)")]


def exercise(how, givens, unit="°C", name="y"):
    return asking(how, unit, name, **dict(zip("abcd", givens, strict=False)))


def verdict(ex, typed, name="y"):
    return ex.variant().grade({name: typed}, "en")[name].verdict


@pytest.mark.parametrize(
    ("how", "givens", "key"),
    [
        (lambda a, b: (a + b) / 2, [WARM, COOL], 35),
        (lambda a, b: total(a) / b, [SERIES, (3, "")], 21),
        (Max, [WARM, (300, "K")], 50),
        (lambda a, b: a + b, [COOL, (5, "K")], 25),
        (lambda a: a + 15.5, [COOL], 35.5),
        (lambda a, b, c: a + b * c, [COOL, (2, "°C/min"), (5, "min")], 30),
        (lambda a, b, c: b + (a - b) * exp(-c), [WARM, COOL, (1, "")], 31.03638),
        (lambda a, b, c, d: (a * c + b * d) / (c + d), [WARM, COOL, (1, "J/°C"), (2, "J/°C")], 30),
        (lambda a, b, c: a * b / c, [COOL, (2, "bar"), (1, "bar")], 313.15),
        (lambda a, b, c: a * b / c, [(1, "bar"), (25, "l/mol"), (8, "J/(mol*K)")], 39.35),
        (lambda a: a - 273.15, [(300, "K")], 26.85),
        (lambda a: 20 + 3 * a, [(4, "")], 32),
    ],
)
def test_a_temperature(how, givens, key):
    ex = exercise(how, givens)
    assert ex.variant().solution["y"] == pytest.approx(key)
    assert verdict(ex, f"{key + 273.15:.2f} K") == "correct"
    assert verdict(ex, f"{key} K") == "wrong"
    assert list(clashes(ex.script)) == []


@pytest.mark.parametrize("unit", ["°C", "degC", "K"])
@pytest.mark.parametrize(
    ("how", "givens", "key"),
    [
        (lambda a, b: a - b, [WARM, COOL], 30),
        (lambda a, b: a - b, [(122, "°F"), COOL], 30),
        (lambda a, b: a - b, [(323.15, "K"), COOL], 30),
        (lambda a: a - amount(20, "°C"), [WARM], 30),
        (lambda a, b: abs(b - a) / 2, [WARM, COOL], 15),
        (lambda a, b: total(a) / 3 - b, [SERIES, COOL], 1),
        (lambda a: sqrt(total((a - total(a) / 3) ** 2) / 2), [SERIES], 13**0.5),
        (lambda a, b: a * b, [(2, "°C/min"), (5, "min")], 10),
        (lambda a: 2 * a, [(9, "Δ°F")], 10),
    ],
)
def test_a_difference(how, givens, key, unit):
    ex = exercise(how, givens, unit)
    assert ex.variant().solution["y"] == pytest.approx(key)
    for typed in (f"{key} K", f"{key} °C", f"{key * 1.8} °F"):
        assert verdict(ex, typed) == "correct"
    assert verdict(ex, f"{key + 273.15} K") == "wrong"
    assert list(clashes(ex.script)) == []


def test_a_difference_stays_one_in_later_steps():
    ex, (T1, T2, c, dT) = with_givens(T1=COOL, T2=WARM, c=(4, "J/K"), dT=(5, "°C"))
    with ex.part(de="?", en="?"):
        rise = ex.answer("rise", T2 - T1, unit="°C")
        ex.answer("Q", c * (rise + dT), unit="J")
        ex.answer("T3", T2 + rise, unit="°C")
        ex.answer("half", ex.step("bare", T2 - T1) / 2, unit="°F")
        ex.step("band", plus_minus(T1, dT), unit="°C")
    assert ex.variant().solution == {"rise": 30, "Q": 140, "T3": 80, "half": 27}
    assert ex.variant().key.values["band"] == [15, 25]
    marks = ex.variant().grade({"rise": "40 K", "Q": "180", "T3": "90"})
    assert [marks[name].verdict for name in ("Q", "T3")] == ["follow-through"] * 2


def test_a_conversion_by_hand_is_not_made_twice():
    ex = exercise(lambda a, b: b * (a + 273.15), [COOL, (2, "J/K")], "J")
    assert ex.variant().solution["y"] == pytest.approx(586.3)


@pytest.mark.parametrize(
    ("how", "givens", "unit", "key", "complaint"),
    [
        (lambda a, b: a + b, [COOL, (5, "°C")], "°C", 25, "adds up temperatures"),
        (total, [SERIES], "°C", 63, "adds up temperatures"),
        (lambda a, b, c: a + b * c, [COOL, (5, "°C"), (0.3, "")], "°C", 21.5, "neither"),
        (lambda a, b: a * b - a, [COOL, (1.5, "")], "°C", 10, "neither"),
        (lambda a, b: a * b, [COOL, (4, "J/°C")], "J", 80, "asks for a difference"),
        (lambda a, b: a / b, [COOL, (4, "min")], "°C/min", 5, "asks for a difference"),
    ],
)
def test_where_kelvin_make_no_sense_the_numbers_count_and_check_asks(
    how, givens, unit, key, complaint
):
    ex = exercise(how, givens, unit)
    assert ex.variant().solution["y"] == pytest.approx(key)
    assert complaint in next(iter(clashes(ex.script)))


def test_a_mean_in_two_steps_stays_on_its_scale():
    ex, (a, b) = with_givens(a=COOL, b=WARM)
    with ex.part(de="?", en="?"):
        ex.answer("mean", ex.step("both", a + b, unit="°C") / 2, unit="°C")
    assert ex.variant().solution["mean"] == pytest.approx(35)


@pytest.mark.parametrize(
    ("how", "givens", "unit", "complaint"),
    [
        (lambda a: a + amount(5, "°C"), [COOL], "K", "adds up temperatures"),
        (lambda a, b: a + b, [COOL, (68, "°F")], "°C", "adds up temperatures"),
        (lambda a: (a - 32) * 5 / 9, [(68, "°F")], "°C", "leave the conversion out"),
    ],
)
def test_nonsense_is_refused(how, givens, unit, complaint):
    with pytest.raises(AuthorError, match=complaint):
        exercise(how, givens, unit)


@pytest.mark.parametrize(
    ("how", "givens", "key"),
    [
        (lambda a, b, c: a / (b * c), HEAT, 10),
        (lambda a, b: a - b, [COOL, (5, "K")], 15),
        (lambda a, b: a - b, [(300, "K"), (290, "K")], 10),
    ],
)
def test_where_both_readings_make_sense_the_likelier_counts_and_check_asks(how, givens, key):
    ex = exercise(how, givens)
    assert ex.variant().solution["y"] == pytest.approx(key)
    (fault,) = clashes(ex.script)
    assert "may be a temperature or a difference" in fault


@pytest.mark.parametrize(("name", "unit"), [("dT", "°C"), ("Delta_T", "°C"), ("y", "Δ°C")])
def test_a_delta_settles_the_doubt(name, unit):
    ex = exercise(lambda a, b, c: a / (b * c), HEAT, unit, name)
    assert verdict(ex, "10 K", name) == "correct"
    assert list(clashes(ex.script)) == []


def test_celsius_for_kelvin_that_may_be_a_difference_goes_to_a_person():
    assert verdict(exercise(lambda a, b, c: a / (b * c), HEAT, "K"), "10 °C") == "review"


def test_three_digits_in_kelvin_are_enough():
    ex = exercise(lambda a: a, [(5, "°C")])
    assert [verdict(ex, typed) for typed in ("278 K", "279 K", "2.8e2 K")] == [
        *("correct", "wrong", "wrong")
    ]
