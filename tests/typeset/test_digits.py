"""What is remembered for a shape equals what the text itself would give."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tvex.document.formula import parse_formula
from tvex.errors import TypesetError
from tvex.typeset import breaks
from tvex.typeset.digits import apart, filled
from tvex.typeset.latex.dialect import LatexDialect
from tvex.typeset.templating import Templates
from tvex.typeset.widths import row_width

DIALECT = LatexDialect(Templates("latex", "tex", ()))
# "?" stands for a digit.
SHAPES = [
    r"= \frac{?{,}?? \cdot 10^{-?}}{?\,???} \approx ??\,\%",
    "x^{??}_{?}",
    "x^?_?",
    r"\overset{?}{?} \sqrt[?]{??} \text{?é?}",
    " + ".join(["?{,}???"] * 12),
]


@given(st.text())
def test_a_text_is_its_shape_and_its_digits(text):
    assert filled(*apart(text)) == text


@given(st.sampled_from(SHAPES), st.randoms(), st.booleans(), st.sampled_from([None, 30]))
def test_latex_prints_each_formula_with_its_own_digits(shape, rng, result, room):
    tex = re.sub(r"\?", lambda _: rng.choice("0123456789"), shape)
    assert DIALECT.formula(tex) == DIALECT._formula(tex)
    assert DIALECT.link(tex, result, room) == DIALECT._link(tex, result, room)
    assert breaks.width(tex) == row_width(parse_formula(tex))


def test_an_error_quotes_the_formulas_own_digits():
    with pytest.raises(TypesetError, match="4711"):
        DIALECT.formula(r"4711 \unknown")
