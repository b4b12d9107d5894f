"""What authors call to show work of their own."""

import pytest

from tvex.authoring import Chapter, numeral, round_figures, round_numbers, total

BOOK = Chapter("T", de="Test", en="Test")
y, a = (BOOK.symbol(name, de=name, en=name) for name in "ya")
x = BOOK.symbol("x", de="x", en="x", is_list=True)
FORMULA = BOOK.formula(y, a**2 * total(x), de="Summe", en="Sum")


def test_a_formula_is_computed_without_binary_noise():
    assert FORMULA.value(a=-1, x=[0.1, 0.2]) == 0.3


def test_a_formula_is_filled_in_with_numbers_and_symbols():
    assert FORMULA.filled_in("de", 2, a=-2, x=[1 / 3, "x_1"]) == r"(-2)^{2} \cdot (0{,}33 + x_1)"


def test_a_missing_value_is_named():
    with pytest.raises(ValueError, match=r"formula \(T.1\) needs a value for x"):
        FORMULA.value(a=1)
    with pytest.raises(ValueError, match="needs a value for a"):
        FORMULA.filled_in("en", x=[1])


def test_a_numeral_keeps_its_trailing_zeros():
    assert (numeral("0.500", "de"), numeral("0.500", "en")) == ("0{,}500", "0.500")


def test_round_numbers_keeps_its_older_name():
    assert round_figures is round_numbers
