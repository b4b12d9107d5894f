import pytest

from tvex.reading.normalize import normalize


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("\ufeff 1\u00a0\u2212\u2009x\u200b ", "1 - x"),
        ("１２，５％", "12,5%"),
        ("10 \u2126 \u00b5", "10 \u03a9 \u03bc"),
        ("\U0001d706\U0001d461", "λt"),
        ("a\r\nb\u2028c\td", "a\nb\nc\td"),
        ("fu\u0308nf", "fünf"),
        ("1\u0435-3", "1e-3"),
        ("10⁻³ x₂ 1½", "10⁻³ x₂ 1½"),
        ("\ud800", "\ufffd"),
    ],
    ids=ascii,
)
def test_normalize(typed, plain):
    assert normalize(typed) == plain
