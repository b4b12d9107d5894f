import pytest
import sympy
from sympy import Rational, exp

from tests.support.judging import cases, outcome
from tvex.errors import AuthorError
from tvex.kinds.base import Mistake, Target
from tvex.kinds.formula import Between, Formula, Natural, Positive
from tvex.numeric.functions import Phi
from tvex.text import Text

b, t, lam, k, n, R, p_S0, p_S2, p_R = sympy.symbols("b t lam k n R p_S0 p_S2 p_R")
DECAY = Formula(b=Positive(), t=Positive())

DISTRIBUTION = {
    "correct": r"""
        1-e^(-b*t) ¦ 1 - exp(-bt) ¦ 1-1/e^(b t) ¦ 1-e^{-b\cdot t} ¦ 1−e⁻ᵇᵗ ¦ 1-e^-bt ¦ 1-E**(-t*b)
        F(t) = 1-e^(-bt) ¦ (e^(bt)-1)/e^(bt) ¦ 1-(e^-b)^t ¦ 1-\mathrm{e}^{-b\,t} ¦ 1-2,718^(-bt)
        $1-\exp\left(-bt\right)$ ¦ 1-e^(-bt) für t ≥ 0 ¦ 1-e^(-bt), t>0 ¦ 1,0-e^(-bt).
        F(t) = P[T ≤ t] = 1 - V(t) = 1-e^(-bt) ¦ 1-sqrt(exp(-2bt))
        """,
    "formula-differs": """e^(-b*t) ¦ 1-e^(b*t) ¦ b*t ¦ 1 ¦ 0 ¦ 1-e^(-t) ¦ bt/(1+bt) ¦ 1-e^(-b/t)
        1-e^(-1,05bt) ¦ 1001/1000*(1-e^(-bt)) ¦ 1000,5-1000,5+bt ¦ 0,999-e^(-bt)
        1-e^(e^(e^(9t)))""",
    "formula-undefined": "sqrt(-t^2) ¦ 1/(t-t)",
    "unknown-word": "print(t) ¦ 1-e^(-λt) ¦ 1-e^(-bx) ¦ Exponentialverteilung",
    "ambiguous": "1-e^-b*t ¦ 1-e^-b t ¦ 1-e−bt ¦ 1-e(-bt)",
    "review": "1-exp(-b*t ¦ 1 - F = e^(-bt) ¦ bt oder 1-e^(-bt) ¦ F = bt = 1-e^(-bt) ¦ t^9^9^9^9",
}
DENSITY = {
    "correct": r"""
        λ^4 t^3 e^(-λ t)/6 ¦ lambda*(lambda*t)^3*exp(-lambda*t)/3! ¦ λ⁴t³e^(-λt)/6
        \frac{\lambda^4 t^3}{3!} e^{-\lambda t} ¦ 1/6 lam^4 t^3 exp(-lam t) ¦ λ^4t^3e^(-λt)/Γ(4)
        0,167 λ^4 t^3 e^(-λt) ¦ 0,17 λ^4 t^3 e^(-λt) ¦ λ^n t^(n-1) e^(-λt)/(n-1)! ¦ L^4t^3/6/e^(Lt)
        """,
    "wrong": "λ^4 t^3 e^(-λ t)/5 ¦ 0,2 λ^4 t^3 e^(-λt) ¦ 0,16 λ^4 t^3 e^(-λt) ¦ λ^3 t^4 e^(-λt)/6",
    "partial": "λ^4 t^3 e^(-λt)/4!",
    "review": "λ4 t3 e^(-λt)/6 ¦ λ^4 t^3/6e^(λt) ¦ λ^n t^n-1 e^(-λt)/6",
}
ROLLS = {
    "correct": "6^-k ¦ 1/6^k ¦ (1/6)^k ¦ 0,167^k ¦ 0,1667^k ¦ (1/6)(1/6)^(k-1) ¦ (-1)^(2k)/6^k",
    "wrong": "1/(6k) ¦ 6^k ¦ 0,16^k ¦ 0,2^k ¦ (5/6)^(k-1)/6 ¦ 1/6",
}
RATE = {
    "correct": r"""p_S2*p_R/(p_S0+p_S2) ¦ pS2 pR/(pS0+pS2)
        \frac{p_{S2}p_R}{p_{S0}+p_{\mathrm{S2}}}
        p_S2p_R/(p_S0+p_S2) ¦ p_R/(1+p_(S0)/p_{S_2})""",
    "wrong": "p_S2*p_R ¦ p_S0*p_R/(p_S0+p_S2)",
    "review": "p_S3*p_R ¦ p_S22",
}
MIXTURE = {
    "correct": r"""5/8 Φ((R-1020)/20) + 3/8 Φ((R-990)/10)
        0,625*Phi((R-1020)/20)+0,375*Phi(R/10-99)
        62,5 % \Phi(\frac{R-1020}{20}) + 37,5 % \Phi(\frac{R-990}{10})
        0,63 Φ((R-1020)/20) + 0,38 Φ((R-990)/10)""",
    "wrong": """0,5 Φ((R-1020)/20) + 0,5 Φ((R-990)/10) ¦ 0,375 Φ((R-1020)/20) + 0,625 Φ((R-990)/10)
        0,625 Φ((R-1021)/20) + 0,375 Φ((R-990)/10) ¦ Φ((R-1008,75)/22,3)""",
}
TABLES = [
    (DECAY, Target(1 - exp(-b * t)), DISTRIBUTION),
    (
        Formula(lam=Positive(aliases=("L",)), t=Positive(), constants={"n": 4}),
        Target(
            lam**n * t ** (n - 1) * exp(-lam * t) / sympy.factorial(n - 1),
            mistakes=(Mistake(lam**4 * t**3 * exp(-lam * t) / 24, Text("n - 1", "n - 1")),),
        ),
        DENSITY,
    ),
    (Formula(k=Natural()), Target(6**-k), ROLLS),
    (
        Formula(p_S0=Between(0, 1), p_S2=Between(0, 1), p_R=Between(0, 1)),
        Target(p_S2 * p_R / (p_S0 + p_S2)),
        RATE,
    ),
    (
        Formula(R=Between(950, 1080)),
        Target(Rational(5, 8) * Phi((R - 1020) / 20) + 0.375 * Phi((R - 990) / 10)),
        MIXTURE,
    ),
    (DECAY, Target(1 - exp(-1000 * t)), {"wrong": "1 ¦ 1-e^(-900t) ¦ 1-e^(-900,5t)"}),
    (DECAY, Target(sympy.log(t - 1) * sympy.sqrt(b)), {"correct": "√b ln(t-1) ¦ log(t-1)b^0,5"}),
]


@pytest.mark.parametrize(
    ("kind", "goal", "typed", "expected"),
    [
        pytest.param(kind, goal, typed, expected, id=typed)
        for kind, goal, table in TABLES
        for typed, expected in cases(table)
    ],
)
def test_spelling(kind, goal, typed, expected):
    judgement = kind.judge(typed, goal, "de")
    assert outcome(judgement, expected) == expected, judgement


@pytest.mark.parametrize("lang", ["de", "en"])
@pytest.mark.parametrize(("kind", "goal"), [(kind, goal) for kind, goal, _ in TABLES])
def test_own_examples(kind, goal, lang):
    for typed in (kind.spell(goal.key, lang), kind.show(goal.key, lang)):
        judgement = kind.judge(typed, goal, lang)
        assert judgement.verdict == "correct", typed
        assert kind.judge(judgement.read_as, goal, lang).verdict == "correct"
    for typed in kind.wrong_examples(goal, lang):
        assert kind.judge(typed, goal, lang).verdict == "wrong"


def test_a_wrong_formula_gets_a_counterexample():
    judgement = Formula(k=Natural()).judge("3k", Target(2 * k), "en")
    assert judgement.message == "At k = 5 your formula gives 15; the right value is 10."
    assert judgement.read_as == "3·k"


@pytest.mark.parametrize(
    ("key", "cause"), [(b * k, "no domain for k"), (sympy.log(-t), "no value")]
)
def test_a_faulty_key_is_the_authors_error(key, cause):
    with pytest.raises(AuthorError, match=cause):
        DECAY.judge("t", Target(key), "en")
