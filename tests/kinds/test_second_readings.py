"""Notation that can be read in two ways, and values that limited digits would get wrong."""

import math

import pytest
import sympy
from sympy import Max, Min, cos, exp, factorial, log, pi, sin

from tests.support.judging import cases, outcome, target
from tvex.kinds.base import Mistake, Target
from tvex.kinds.choice import Choice
from tvex.kinds.formula import Between, Formula, Natural, Positive
from tvex.kinds.interval import Interval
from tvex.kinds.number import Number, Probability
from tvex.kinds.whole import Whole
from tvex.numeric.functions import Phi, function
from tvex.numeric.precision import real
from tvex.text import Text

b, t, x, n, m, p, E = sympy.symbols("b t x n m p E")
IN_X, IN_N = Formula(x=Positive()), Formula(n=Natural())
IN_B_T, IN_P = Formula(b=Positive(), t=Positive()), Formula(p=Between(0, 1))
LARGE = 3**200

BOTH_LANGUAGES = [
    # Functions without brackets
    (IN_X, sin(4 * x), {"correct": r"sin 4x ¦ \sin 4x ¦ 2 sin 2x cos 2x", "wrong": "sin 3x"}),
    (IN_X, sin(4 * x), {"ambiguous": "sin 4*x ¦ sin 4 x ¦ sin4x", "wrong": "sin(4)x ¦ 4 sin x"}),
    (IN_X, log(2 * x), {"correct": "ln 2x ¦ ln 2 + ln x ¦ ln 4x - ln 2"}),
    (IN_X, x * log(2), {"correct": "x ln 2 ¦ ln 2 x ¦ ln 2 * x ¦ ln2x", "ambiguous": "ln 2x"}),
    (IN_X, sin(x / 2), {"ambiguous": "sin x/2"}),
    (IN_X, log(x + 1), {"ambiguous": "ln x+1", "wrong": "ln(x)+1"}),
    (IN_X, sympy.sqrt(2 * x), {"correct": "sqrt 2x", "ambiguous": "√2x"}),
    (IN_X, sin(x**2) / x, {"correct": "sin x^2 / x ¦ (sin x²)/x"}),
    (IN_B_T, 1 - exp(-b * t), {"correct": "1 - exp -bt ¦ 1 - 1/exp bt", "wrong": "1 - exp bt"}),
    (IN_B_T, 1 - exp(-b * t), {"ambiguous": "1 - exp -b*t ¦ 1 - exp - b t"}),
    (Number(), real(math.log(2 * math.pi)), {"correct": "ln 2π", "ambiguous": "ln 2*π"}),
    (Number(), real(math.exp(-1.5)), {"ambiguous": "exp -0,5*3 ¦ exp -3/2 ¦ exp -1-0,5"}),
    (Number(), real(math.log(2) * math.pi), {"correct": "ln 2 * π", "ambiguous": "ln 2π"}),
    # Degrees without their sign
    (Number(), real(0.5), {"correct": "sin 30° ¦ sin(pi/6)", "wrong": "sin(31) ¦ cos 30"}),
    (Number(), real(0.5), {"ambiguous": "sin(30) ¦ cos 60 ¦ 2*sin(30)*cos(60)"}),
    # A comma between arguments
    (Whole(), 10, {"correct": "binomial(5,2) ¦ nCr(5,2) ¦ (5 über 2) ¦ 5 choose 2 ¦ max(3,10)"}),
    (Whole(), 3, {"correct": "log(8, 2) ¦ log(8;2) ¦ log_3(27) ¦ log2 8", "review": "log(2,8)"}),
    (Number(), real(2.25), {"correct": "pow(1,5;2) ¦ pow(1.5,2) ¦ max(2,25; 1)"}),
    (IN_N, Min(n + 1, 16), {"correct": "min(n+1,16) ¦ min(16,1+n)"}),
    # Exclamation marks
    (Probability(), real(0.48), {"correct": "0,48! ¦ 48 %! ¦ p = 0.48 !!", "wrong": "0,6!"}),
    (Probability(), real(0.9618), {"review": "0,9!"}),
    (Whole(), 14, {"correct": "14! ¦ 14 Bit! ¦ r = 14!", "wrong": "13!"}),
    (Whole(), math.factorial(14), {"correct": "14!"}),
    (Whole(), 4, {"ambiguous": "4!", "wrong": "3!"}),
    (Whole(), 24, {"correct": "4! ¦ 24!"}),
    (IN_N, 2**n / n, {"ambiguous": "2^n/n!"}),
    (Interval(), [real(2), real(5)], {"correct": "[2; 5]!"}),
    # E as a variable
    (Formula(E=Positive()), 5 * E + 2, {"correct": "5E+2 ¦ 5E + 2 ¦ 2+5E", "wrong": "5E-2"}),
    (Formula(E=Positive()), E / 1000, {"correct": "1E-3*E ¦ 1.0e-3 E"}),
    (Formula(E=Positive()), 500 * E, {"correct": "5e+2*E ¦ 5E+02 E", "ambiguous": "5E+2*E"}),
    (Formula(E=Positive()), 2.5 * E + 2, {"ambiguous": "2,5E+2"}),
    (Number(), real(2 * math.e - 1), {"ambiguous": "2e-1"}),
    # Exact zeros
    (Number(), 0, {"correct": "cos(pi/2) ¦ sin(100π) ¦ tan(π) ¦ ln(0,1*3/0,3) ¦ acos(1/49*49)"}),
    (Number(), 0, {"wrong": "sin(1e-45) ¦ cos(1,5708) ¦ erf(1e-60)", "undefined": "tan(π/2)"}),
    (IN_N, sin(pi * n), {"correct": "0 ¦ sin(2πn)", "wrong": "1e-30"}),
    (IN_N, cos(pi * n / 2), {"correct": "cos(πn/2) ¦ sin(π(n+1)/2)", "wrong": "(-1)^floor(n/2)"}),
    (IN_X, sympy.Integer(0), {"correct": "x cos(π/2)"}),
    # Whole numbers of many digits
    (Whole(), LARGE, {"correct": f"{LARGE} ¦ 3^200 ¦ 9^100 Fälle ¦ N = 3^201/3 ¦ {hex(LARGE)}"}),
    (Whole(), LARGE, {"wrong": f"{LARGE + 1} ¦ 3^200-1 ¦ 3^200+0,5 ¦ 2,656e95"}),
    (Whole(), LARGE, {"review": "exp(200 ln 3)"}),
    (Whole(), -LARGE, {"correct": f"-{LARGE}", "sign": "3^200"}),
    (Whole(), 2**200 - 1, {"correct": f"2^200-1 ¦ {2**200 - 1}", "wrong": f"2^200 ¦ {2**200}"}),
    (Whole(), real(2**200), {"correct": f"2^200 ¦ {2**200}", "review": "2^200+1"}),
    (Whole(), math.comb(300, 150), {"correct": "binom(300;150) ¦ 300!/(150!)^2"}),
    (Whole(), 10**30, {"correct": "1e30 ¦ 10^30/3*3", "wrong": "10^30+1"}),
    (Whole(), 1, {"correct": "(2^200+1)-2^200"}),
    # Gaps in a right formula
    (IN_N, factorial(n), {"correct": "n(n-1)(n-2)! ¦ n(n-1)(n-2)(n-3)!", "wrong": "(n-2)!"}),
    (IN_N, n + 1, {"correct": "(n^2-1)/(n-1) ¦ (n+1)(n-2)/(n-2) ¦ (n+1)(n-5)/(n-5)"}),
    (IN_N, n + 1, {"formula-undefined": "sqrt(n-6)^2+7", "formula-differs": "n^2/(n-1)"}),
    (Formula(n=Natural(), m=Natural()), n + m, {"correct": "(n^2-m^2)/(n-m)"}),
    # Formulas that part only far out
    (IN_N, Min(n, 16), {"wrong": "n ¦ min(n;17)", "correct": "(n+16-|n-16|)/2"}),
    (IN_N, n, {"wrong": "min(n;16) ¦ min(n;5000) ¦ min(n;1e9)"}),
    (IN_N, Max(n - 3, 0), {"wrong": "n-3 ¦ |n-3|", "correct": "max(n;3)-3"}),
    (IN_N, 2**-n, {"wrong": "2^-min(n;50)"}),
    (IN_X, x, {"wrong": "min(x;1e5) ¦ max(x;1e-6)"}),
    (IN_B_T, 1 - exp(-b * t), {"wrong": "1-exp(-b min(t;1000))"}),
    (IN_P, p, {"wrong": "min(p;0,98) ¦ max(p;0,001)"}),
    # Equal formulas that lose digits far out
    (IN_X, (exp(x) - 1 - x - x**2 / 2) / x**4, {"correct": "e^x/x^4 - 1/x^4 - 1/x^3 - 1/(2x^2)"}),
    (IN_N, Phi(-n / 2), {"correct": "1 - Φ(n/2)"}),
    (IN_N, 6**n * (-1) ** (n + 1), {"correct": "-(-6)^n ¦ (-1)^(n-1)/0,167^n"}),
    (IN_N, sympy.Float(1 / 3) ** n, {"correct": "3^-n"}),
    (IN_N, sympy.binomial(n + 2, 2), {"correct": "(n+2)!/(2 n!) ¦ (n+1)(n+2)/2"}),
]


@pytest.mark.parametrize("lang", ["de", "en"])
@pytest.mark.parametrize(
    ("kind", "key", "typed", "expected"),
    [
        pytest.param(kind, key, typed, expected, id=typed[:40])
        for kind, key, table in BOTH_LANGUAGES
        for typed, expected in cases(table)
    ],
)
def test_reading(kind, key, typed, expected, lang):
    judgement = kind.judge(typed, Target(key), lang)
    assert outcome(judgement, expected) == expected, judgement


@pytest.mark.parametrize(
    ("kind", "key", "typed", "german", "english"),
    [
        (Whole(), 3, "log(8,2)", "review", "correct"),
        (Number(), real(3), "log(1000,10)", "review", "correct"),
        (Number(), real(math.log(8.2)), "log(8,2)", "correct", "review"),
        (Number(), real(math.log(0.5)), "log(0,5)", "correct", "correct"),
        (IN_N, log(n + 1, 2), "log(n+1,2)", "review", "correct"),
        (Whole(), 4, "log(8,2)", "wrong", "wrong"),
    ],
)
def test_the_language_decides_a_comma_before_a_base(kind, key, typed, german, english):
    verdicts = [kind.judge(typed, Target(key), lang).verdict for lang in ("de", "en")]
    assert verdicts == [german, english]


def test_a_number_before_an_exclamation_mark_can_be_followed_through():
    assert Whole().judge("13!", target(14), "de").value == 13
    assert Number().judge("0,5!", target(2), "de").value == 0.5


def test_a_remote_counterexample_is_quoted():
    message = IN_N.judge("n", Target(Min(n, 16)), "en").message
    assert message == "At n = 23 your formula gives 23; the right value is 16."


def test_an_authors_function_is_not_called_far_out():
    arguments = []
    logged = function("logged", "f", lambda value: arguments.append(value) or value)
    assert IN_N.judge("n", Target(logged(n)), "en").verdict == "correct"
    assert max(arguments) == 1000


def test_a_long_whole_number_is_shown_and_read_with_all_its_digits():
    assert Whole().show(LARGE, "de") == f"`{LARGE}`"
    found = Whole().judge("3^200+1", Target(LARGE), "de")
    assert (found.read_as, found.value) == (str(LARGE + 1), LARGE + 1)


def test_noise_in_a_calculated_key_or_mistake_does_not_count():
    almost = real(13) + real("1e-48")
    goal = Target(almost + 1, mistakes=(Mistake(almost, Text("Auf.", "Up.")),))
    assert Whole(base=16).judge("E", goal, "en").verdict == "correct"
    assert Whole(base=16).judge("D", goal, "en").verdict == "partial"
    choice = Choice((Text("x", "x"), Text("y", "y")), values=(0.1, 0.3))
    assert choice.judge("b", Target(real(0.1) * 3), "en").verdict == "correct"
    assert choice.spell(real(0.1) * 3, "en") == "b"


@pytest.mark.parametrize(
    ("kind", "typed", "message"),
    [
        (IN_X, "1-exp(-2*(x+1)", "“(” before “-2*(x+1)” is not closed"),
        (Number(), "(1+2))*3", "“)” after “(1+2)” has no opening one"),
        (Number(), r"\frac{1}{2", "“{” before “2” is not closed"),
        (Number(), "3 § 4", "The sign “§” was not understood"),
    ],
)
def test_the_message_names_the_sign_at_fault(kind, typed, message):
    found = kind.judge(typed, Target(sympy.Integer(1) if kind is IN_X else 1), "en")
    assert found.reason == "unreadable"
    assert message in found.message
