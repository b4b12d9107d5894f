import pytest
from hypothesis import given
from hypothesis import strategies as st

from tvex.document.formula import FormulaError, parse_formula
from tvex.document.markup import parse_markup, plain_text
from tvex.document.plain import clusters, visible


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        (r"$\zeta_1 = 3{,}33 \cdot 10^{-4}$", "ζ₁ = 3,33·10⁻⁴"),
        (r"$\frac{a+b}{c}$", "(a + b)/c"),
        (r"$\frac{a}{b \cdot c}$", "a/(b·c)"),
        (r"$\frac{1}{2n}$", "1/(2n)"),
        (r"$\frac{a}{b}(1-x)$", "(a/b)(1 − x)"),
        (r"$\frac{\frac{a}{b}}{\frac{c}{d}}$", "(a/b)/(c/d)"),
        (r"$\frac{\ln(2)}{\left(1-p\right)^2}$", "ln(2)/(1 − p)²"),
        (r"$\frac12$", "1/2"),
        (r"$\sqrt{2}x + \sqrt[3]{a+b}$", "√2·x + ³√(a + b)"),
        (r"$e^{-\lambda t}$", "e^(−λt)"),
        (r"$\eta_\mathrm{DS} = -40\,\%$", "η_DS = −40\u202f%"),
        (r"$\overline{a \land b} \lor \bar c$", "¬(a ∧ b) ∨ c̄"),
        (r"$x' \in [0{,}5;\ 1]$", "x′ ∈ [0,5; 1]"),
        (r"$\begin{pmatrix} 1 & 0 \\ 0 & 1 \end{pmatrix}$", "(1 0; 0 1)"),
        ("*a* **b** `c_$d$`", "a b c_$d$"),
        (r"$a_1 * b_2$ und $c_1 * d$", "a₁ ∗ b₂ und c₁ ∗ d"),
        (r"5 \$ und 6 \$", "5 $ und 6 $"),
        ("eine\nZeile", "eine Zeile"),
        ("Liste:\n\n3. a\n4. b\n   - c", "Liste:\n3. a\n4. b\n   • c"),
        ("1.", "1."),
        ("*", "*"),
        (r"$\unknown x$", r"\unknown x"),
    ],
)
def test_plain_text(markup, text):
    assert plain_text(markup) == text


def test_emphasis_may_span_math():
    [strong] = parse_markup("**für $x$**")
    assert (strong.kind, [span.kind for span in strong.children]) == ("strong", ["text", "math"])


@pytest.mark.parametrize(
    ("tex", "cause"),
    [
        (r"\input{x}", r"unsupported command \input"),
        (r"\frac{1}", r"\frac lacks an argument"),
        ("{a", "missing }"),
        ("a}", "unexpected }"),
        ("x^1^2", "double ^"),
        ("40 %", "unexpected '%'"),
        (r"\left( a", r"missing \right"),
        (r"\text{\relax}", r"unsupported \relax inside \text"),
        (r"\begin{pmatrix} 1 \end{cases}", r"missing \end{pmatrix}"),
    ],
)
def test_bad_math_names_its_cause_and_itself(tex, cause):
    with pytest.raises(FormulaError) as error:
        parse_formula(tex)
    assert str(error.value) == f"{cause} in ${tex}$"


@given(st.lists(st.sampled_from([*"$${}^_*`\n- 1x'[]&\\", r"\frac", r"\left", r"\text", r"\sqrt"])))
def test_any_markup_has_a_plain_text(pieces):
    assert plain_text("Anfang " + "".join(pieces)).startswith("Anfang")


def test_control_characters_become_code_points():
    assert visible("a\x1b[2J\r\nb\u202e\ud800") == "a[U+001B][2J\nb[U+202E][U+D800]"


def test_clusters_keep_accents_and_joined_emoji():
    assert clusters("q\u0303👩\u200d🔬x") == ["q\u0303", "👩\u200d🔬", "x"]
