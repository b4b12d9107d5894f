import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.judging import cases, outcome, target
from tvex.kinds.base import Asked, Mistake, Target
from tvex.kinds.direction import Direction
from tvex.text import Text

ANY, POSITIVE = Direction(), Direction(positive=True)
TYPINGS = [
    (ANY, target([1, -2, 3]), "de", {
        "correct": r"""(1; -2; 3) ¦ [1, -2, 3] ¦ (-2, 4, -6)^T ¦ (1|-2|3) ¦ (1,-2,3) ¦ 1; -2; 3
            (0,5; -1; 1,5) ¦ (0,5 | -1 | 1,5)ᵀ ¦ [1 -2 3]' ¦ v = (1/3; -2/3; 1) ¦ ⟨1, -2, 3⟩
            1/√14 (1; -2; 3) ¦ (1; -2; 3)/sqrt(14) ¦ -(1; -2; 3) ¦ ±(1; -2; 3) ¦ 0,267·(1; -2; 3)
            t·(1; -2; 3) ¦ λ(1; -2; 3), λ ∈ ℝ ¦ t (1; -2; 3) mit t ≠ 0 ¦ (t; -2t; 3t) ¦ ℝ·(1; -2; 3)
            {t·(1; -2; 3) | t ∈ ℝ} ¦ span{(1; -2; 3)} ¦ Span((1, -2, 3)^T) ¦ (1; -2; 3)·s
            \vec{v} = \begin{pmatrix} 1 \\ -2 \\ 3 \end{pmatrix} ¦ (1, -2, 3)^{\top}
            \frac{1}{\sqrt{14}}\begin{bmatrix}1 & -2 & 3\end{bmatrix}^T ¦ Matrix([[1], [-2], [3]])
            [Matrix([[1/3], [-2/3], [1]])] ¦ array([ 0.26726124, -0.53452248,  0.80178373])
            [ 1. -2.  3.] ¦ (0,267; -0,535; 0,802) ¦ (0,27; -0,53; 0,80) ¦ (0,33; -0,67; 1)
            x = 1, y = -2, z = 3 ¦ z. B. (2; -4; 6) ¦ Der Eigenvektor ist (1; -2; 3).
            (2; -4; 6) = 2·(1; -2; 3) ¦ (1; -2; 3) oder (-1; 2; -3) ¦ alle Vielfachen von (1; -2; 3)
            Matrix([[sqrt(14)/14], [-sqrt(14)/7], [3*sqrt(14)/14]]) ¦ v_1 = (1; -2; 3)
            λ = 2: v = (1; -2; 3) ¦ (x; y; z) = (1; -2; 3) ¦ Eig(A, 2) = span{(1; -2; 3)}
            v = t(1; -2; 3), t ∈ R\{0} ¦ (1/-2/3) ¦ (267; -535; 802)""",
        "wrong-ratio": """(1; 2; 3) ¦ (3; -2; 1) ¦ (1; -2; 3,1) ¦ (0; -2; 3)
            (10; -21; 30) ¦ (1,0; -2,1; 3,1) ¦ t(1; 2; 3)""",
        "too-few-digits": "(0,3; -0,5; 0,8)",
        "zero-vector": "(0; 0; 0) ¦ 0·(1; -2; 3)",
        "component-count": "(1; -2) ¦ (1; -2; 3; 0)",
        "ambiguous": "(0,5,-1,1,5)",
        "review": """(1; -2; 3) oder (1; 2; 3) ¦ (1; 0; 0) + t(1; -2; 3) ¦ 1 + 2(1; -2; 3) ¦ 7
            span{(1; -2; 3), (0; 1; 0)} ¦ (1; -2; 3)^2 ¦ nicht (1; -2; 3) ¦ (t; -2; 3) ¦ (1; -2; 3
            y = -2, x = 1, z = 3 ¦ v1 = (1; 2; 3), v2 = (1; -2; 3) ¦ (1; ±2; 3) ¦ |(1; -2; 3)|
            (1; 0; 0) × (1; -2; 3) ¦ sqrt(1; -2; 3) ¦ e1 - 2e2 + 3e3""",
    }),
    (ANY, Target(sympy.Matrix([1, 2])), "de", {
        "correct": r"(1,2) ¦ 1,2 ¦ (0,45; 0,89) ¦ (1,5, 3) ¦ \binom{1}{2} ¦ 1/√5 (1,2) ¦ (0,5 1)",
        "wrong": "(2,1) ¦ (1; 2,1)",
        "ambiguous": "(1,5,3) ¦ (1.000; 2)",
    }),
    (ANY, target([1000, 1, 0]), "en", {
        "correct": "(1, 0.001, 0) ¦ (1000, 1, 2.2e-16) ¦ (2,000; 2; 0)",
        "wrong-ratio": "(1000, 2, 0) ¦ (1000, -1, 0) ¦ (1.00, 0.00, 0.00) ¦ (1e3, 1, 0.01)",
    }),
    (ANY, target([10, 11]), "en", {
        "correct": "(20; 22) ¦ (10/11; 1) ¦ (0.673; 0.740) ¦ (673; 740)",
        "wrong-ratio": "(9; 10) ¦ (11; 12) ¦ (9/10; 1) ¦ 1/√181 (9; 10)",
    }),
    (ANY, target([100.4, 200]), "en", {"correct": "(100; 200)"}),
    (ANY, Target((1, 1j)), "en", {"correct": "(i, -1) ¦ (-j; 1) ¦ (1+i)(1; i)", "wrong": "1, -i"}),
    (POSITIVE, target([3, -4], "N"), "en", {
        "correct": "(0.6, -0.8) ¦ -(-3, 4) ¦ (6; -8) kN ¦ (3 kN; -4000 N) ¦ t(3, -4), t > 0",
        "opposite-direction": "(-3, 4) ¦ -1/5 (3, -4) ¦ t(3, -4), t < 0",
        "review": "t(3, -4) ¦ ±(3, -4) ¦ span{(-3, 4)}",
        "unit-kind": "(3 m, -4 m)",
    }),
    (ANY, target([1, 2], ways=[[1, 2.06], [1, 3]]), "en", {"correct": "1, 2.06", "wrong": "1, 3"}),
    (ANY, target([1, 2], mistakes=(Mistake([2, -1], Text("a", "a")),)), "en", {
        "named-mistake": "(-4, 2)",
    }),
]  # fmt: skip


@pytest.mark.parametrize(("kind", "key", "lang", "table"), TYPINGS)
def test_typings(kind, key, lang, table):
    found = [(text, outcome(kind.judge(text, key, lang), want)) for text, want in cases(table)]
    assert [pair for pair in found if pair not in cases(table)] == []


def test_the_message_names_two_components_whose_ratio_is_off():
    found = ANY.judge("(2, 4, 7)", target([1, 2, 3]), "en")
    assert found.message == "The ratio of components 1 and 3 is off; it is not 2 : 7."


def test_the_live_reading():
    assert ANY.read_back("1/2 (1|2,5)^T", Asked(), "de").read_as == "0,5·(1; 2,5)"


@pytest.mark.parametrize("key", [[[1, 2], [3, 4]], [1], {1, 2}, [sympy.Symbol("t"), 1], [0, 0]])
def test_what_is_no_direction(key):
    assert not ANY.is_possible(key)


COMPONENTS = st.one_of(
    st.builds(lambda n, power: n * 10.0**power, st.integers(-99999, 99999), st.integers(-6, 2)),
    st.builds(lambda a, b: sympy.Rational(a, 7) * sympy.sqrt(b), *[st.integers(-9, 9)] * 2),
)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.lists(COMPONENTS, min_size=2, max_size=4).filter(any),
    st.sampled_from([ANY, POSITIVE]),
    st.sampled_from(["de", "en"]),
)
def test_every_printed_key_is_correct(vector, kind, lang):
    key = Target(vector)
    for text in (kind.spell(vector, lang), kind.spell(vector, lang, 3), kind.show(vector, lang)):
        assert kind.judge(text, key, lang).reason == "correct", text
    assert all(kind.judge(text, key, lang).credit < 1 for text in kind.wrong_examples(key, lang))
