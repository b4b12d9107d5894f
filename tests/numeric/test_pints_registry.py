"""Each word that Pint knows is a unit with the right size here, or is refused."""

import math
from fractions import Fraction

import pint
import pytest

from tvex.errors import AuthorError
from tvex.numeric.counts import SHARES, counted
from tvex.numeric.precision import real
from tvex.numeric.units import unit

REGISTRY = pint.UnitRegistry()
WORDS = [word for word in REGISTRY._units if not any(map(str.isdigit, word))]
# What the word means in a lecture, where Pint has something else.
OWN_MEANING = {
    **dict.fromkeys(("rpm", "revolutions_per_minute"), 1 / 60),
    **dict.fromkeys(("rps", "revolutions_per_second", "Nm"), 1),
    **dict.fromkeys(("dB", "decibel", "dBm", "decibelmilliwatt"), 1),
    **{"gr": 1e-3, "ct": 0.01, "hbar": 1e7},
}
PREFIXED = "m s g A K V W Hz Pa J N ohm bit B eV cal rad dB dBm rpm degC celsius"
MISLEADING = "turn revolution Np neper octave decade dBW dBu dBi dBA SPL degRe statF gauss grad PS"
BY_CHANCE = "mB cB Mb kb ppt qm rms VAs Nms mdB kdegC"


def known(word):
    try:
        return unit(word)
    except AuthorError as error:
        assert "unit" in str(error)
        return None


def by_pint(word, number):
    return REGISTRY.Quantity(number, REGISTRY.get_name(word)).to_base_units().magnitude


def test_every_word_has_pints_size_or_its_own_meaning_or_is_refused():
    accepted = [word for word in WORDS if known(word) and not counted(word) and word not in SHARES]
    assert len(accepted) > 700
    for word in accepted:
        name = REGISTRY.get_name(word)
        expected = 7 * OWN_MEANING[word] if word in OWN_MEANING else by_pint(word, 7)
        if name in ("year", "month", "century", "millennium", "eon") and word != "julian_year":
            expected *= 365 / 365.25
        assert float(unit(word).to_base(real(7))) == pytest.approx(expected, rel=1e-9, abs=0), word


def test_no_logarithm_no_turn_and_no_gaussian_unit_slips_through():
    gaussian = REGISTRY.get_group("ESU").members
    for word in WORDS:
        definition = REGISTRY._units[word]
        is_turn = definition.name in ("turn", "revolutions_per_minute", "revolutions_per_second")
        is_special = definition.is_logarithmic or is_turn or definition.name in gaussian
        if is_special and word not in OWN_MEANING and not counted(word):
            assert known(word) is None, word


def test_a_prefix_scales_a_unit_or_is_refused():
    for word in PREFIXED.split():
        for prefix, factor in {"p": -12, "m": -3, "d": -1, "k": 3, "M": 6, "P": 15}.items():
            found = known(prefix + word)
            if found and prefix + word not in (*WORDS, "mbit", "ds"):
                assert found.ratio == unit(word).ratio * Fraction(10) ** factor, prefix + word
                assert found.dimension == unit(word).dimension
                assert not unit(word).zero and not unit(word).is_level


@pytest.mark.parametrize(
    ("word", "meant"),
    [
        *[("Nm", "N*m"), ("kNm", "kN*m"), ("Ws", "W*s"), ("kWs", "kW*s"), ("mAs", "mA*s")],
        *[("Vs", "V*s"), ("Ns", "N*s"), ("Js", "J*s"), ("mPas", "mPa*s"), ("mAh", "mA*h")],
        *[("rpm", "1/min"), ("rps", "Hz"), ("cycle/s", "Hz"), ("lbs", "lb"), ("Grad", "°")],
        *[("J/(kg*°C)", "J/kg/K"), ("W/(m·K)", "W/m/K"), ("J/(kg K)", "J/kg/K")],
        *[("(m/s)^2", "m^2/s^2"), ("°C/min", "K/min"), ("1/°C", "K^(-1)"), ("Δ°C", "K")],
        *[("delta_degF", "degR"), ("kg/(m*(s/A))", "kg*A/m/s")],
    ],
)
def test_a_word_means_what_a_lecturer_means(word, meant):
    one, other = unit(word), unit(meant)
    assert (one.ratio, one.dimension, one.zero) == (other.ratio, other.dimension, other.zero)


@pytest.mark.parametrize("word", MISLEADING.split())
def test_a_misleading_unit_is_refused_with_a_reason(word):
    with pytest.raises(AuthorError, match=f"The unit '{word}' is refused: .*(use|are)"):
        unit(word)


@pytest.mark.parametrize("word", BY_CHANCE.split())
def test_a_chance_combination_is_no_unit(word):
    assert known(word) is None


def test_a_degree_is_a_360th_of_a_circle():
    assert float(unit("°").ratio) == pytest.approx(math.pi / 180)
