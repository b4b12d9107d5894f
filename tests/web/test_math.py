from tvex.typeset.web_math import mathml

TIGHT_MINUS = '<mo lspace="0" rspace="0">−</mo>'


def test_a_sign_and_an_exponent_are_set_tight_but_a_difference_is_not():
    assert TIGHT_MINUS in mathml(r"2 \cdot (-2)", False)
    assert TIGHT_MINUS in mathml("p^{n-k}", False)
    assert TIGHT_MINUS not in mathml("(a) - 2", False)


def test_typewriter_digits_do_not_rely_on_a_variant_that_chromium_lacks():
    html = mathml(r"\mathtt{0x2B}", False)
    assert "font-family: monospace" in html
    assert 'mathvariant="monospace"' not in html
