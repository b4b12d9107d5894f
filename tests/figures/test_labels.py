from xml.etree import ElementTree

import pytest

from tvex.figures import Canvas, plain_label
from tvex.figures.labels import label_lines
from tvex.numeric.printing import in_full, rounded


def shown(label):
    canvas = Canvas()
    canvas.text((0, 0), label)
    text = "".join(ElementTree.fromstring(canvas.figure().svg).itertext())
    return text.replace("\u2009", " ")


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        (r"$1-\zeta_{\mathrm{FL}}$", "1 − ζFL"),
        (r"$\Phi(-x)\le\lambda$ in h", "Φ(−x) ≤ λ in h"),
        (r"$f(a,b)$", "f(a, b)"),
        (r"$\frac{1-p}{2}$", "(1 − p)/2"),
        (r"$\text{a-b c}$", "a-b c"),
        ("<b>&amp;\x00", "<b>&amp;"),
        ("5 $", "5 $"),
        (plain_label(r"$\x$"), r"$\x$"),
        (f"${rounded(0.99966677777, probability=True).tex('de')}$", "1 − 3,33·10−4"),
        (f"${in_full(0.125, percent=True).tex('de')}$", "12,5 %"),
        (f"${in_full(2 / 3).tex('en')}$", "2/3"),
        (f"${in_full(25000).tex('en')}$", "25 000"),
    ],
)
def test_what_a_label_shows(label, expected):
    assert shown(label) == expected


def test_letters_are_italic_and_scripts_are_shifted():
    ((base, index, power),) = label_lines("$x_1^{-4}$")
    assert base.italic and not index.italic
    assert index.rise < base.rise < power.rise and power.scale < 1


@pytest.mark.parametrize("label", [r"$\nosuch$", "$x_{1$", "$x}y$", "$x_$", r"$\frac{1}$"])
def test_bad_math_is_named(label):
    with pytest.raises(ValueError, match="figure label"):
        label_lines(label)
