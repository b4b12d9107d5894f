from fractions import Fraction

import pytest

from tvex.errors import AuthorError
from tvex.numeric.units import everyday_unit, rare_unit, unit


@pytest.mark.parametrize(
    ("name", "ratio"),
    [
        ("", 1),
        ("a", 365 * 86400),
        ("1/d", Fraction(1, 86400)),
        ("fit", Fraction(1, 3600 * 10**9)),
        ("dpm", Fraction(1, 10**6)),
        ("g", Fraction(1, 1000)),
        ("nF", Fraction(1, 10**9)),
        ("kohm^2", 10**6),
        ("kg*m/s^2", 1),
        ("MF/DS", 1),
        ("inch", Fraction(254, 10000)),
    ],
)
def test_factors_are_exact(name, ratio):
    assert unit(name).ratio == ratio


EVERYDAY = "ms min h d week km mg t mL N hPa bar kJ MW kWh C mV kΩ S pF mH GHz mA K mol"


@pytest.mark.parametrize("word", EVERYDAY.split())
def test_the_short_definitions_agree_with_pints_own(word):
    ours, theirs = everyday_unit(word), rare_unit(word)
    assert (ours.ratio, ours.dimension) == (theirs.ratio, theirs.dimension)


def test_counts():
    names = ("MF/DS", "bit", "NLOC", "dpu", "", "dpm", "EUR", "h", "MF/h")
    assert [name for name in names if unit(name).is_count] == ["MF/DS", "bit", "NLOC", "dpu"]
    assert unit("MF/DS").counts != unit("DS/MF").counts


@pytest.mark.parametrize(
    ("name", "plain", "tex"),
    [
        ("1/h", "1/h", r"\mathrm{h}^{-1}"),
        ("ohm^2", "Ω²", r"\Omega{}^{2}"),
        ("uF", "μF", r"\mu{}\mathrm{F}"),
        ("m/s^2", "m/s²", r"\mathrm{m}/\mathrm{s}^{2}"),
        ("bit", "Bit", r"\mathrm{Bit}"),
        ("", "", ""),
    ],
)
def test_printing(name, plain, tex):
    assert (unit(name).plain("de"), unit(name).tex("de")) == (plain, tex)


@pytest.mark.parametrize("name", ["blubb", "m/(s", "h^x", "m°C", "m/()"])
def test_an_unknown_unit_is_the_authors_error(name):
    with pytest.raises(AuthorError, match="The unit"):
        unit(name)
