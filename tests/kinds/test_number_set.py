from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.judging import cases, outcome, target
from tvex.kinds.base import Asked, Mistake, Target, Tolerance
from tvex.kinds.number_set import NumberSet
from tvex.text import Text

x = sympy.Symbol("x")
TYPINGS = [
    (target([-3, 0.5]), "de", {
        "correct": r"""{1/2; -3} ¦ x = -3 oder x = 0,5 ¦ x1 = -3, x2 = 0.5 ¦ -3 und 0,5 ¦ [-3, 0.5]
            L = {−3; ½} ¦ 𝕃 = {-3; 0,5}. ¦ x ∈ {0,5; -3} ¦ x₁ = -3; x₂ = 0,5 ¦ x1=-3,x2=0,5
            x1 = -3 x2 = 0,5 ¦ -3, 0,5 ¦ {-3,0.5} ¦ -3 0,5 ¦ 0,5 -3 ¦ {1/2,-3} ¦ (-3; 0,5)
            $\mathbb{L} = \left\{-3; \frac{1}{2}\right\}$ ¦ x=-3 \lor x=0{,}5 ¦ x = -3 ∨ x = 1/2
            x_{1,2} = -1,25 ± 1,75 ¦ x1/2 = (-5 ± 7)/4 ¦ x₁,₂ = (-5 +- √49)/4 ¦ x1, x2 = -3, 0.5
            Die Lösungen sind -3 und 0,5. ¦ Nullstellen: -3; 0,5 ¦ entweder x = -3 oder x = 0,5
            x1 = (-5-7)/4 = -3, x2 = (-5+7)/4 = 0,5 ¦ x = (-5 ± 7)/4, also L = {-3; 0,5}
            x1 = -3, x2 = 0,5, L = {-3; 0,5} ¦ x = (-5 ± 7)/4 = {-3; 0,5} ¦ {-3} ∪ {0,5; -3}
            D = 49 ⇒ x = -3 oder x = 0,5 ¦ (x+3)(2x-1) = 0 ⇒ x = -3 bzw. x = 0,5 ¦ {-3,01; 0,502}
            [{x: -3}, {x: 1/2}] ¦ FiniteSet(-3, 1/2) ¦ array([-3. ,  0.5]) ¦ [-3.   0.5]
            [np.float64(-3.0), np.float64(0.5)] ¦ -3; 0,5; ¦ {-3; -3; 1/2; 0,5}
            {-3|0,5} ¦ x = -3 / x = 0,5 ¦ x = -3 u. x = 0,5 ¦ 2 Lösungen: -3 und 0,5""",
        "partial": "-3 ¦ {0,5} ¦ x = -3 ¦ {-3; 0,5; 2} ¦ {-3; -3} ¦ ±3; 0,5 ¦ {-3; 0,5; 0}",
        "wrong": "{} ¦ keine Lösung ¦ {-3; 5} ¦ {1; 2} ¦ ±3 ¦ 0 ¦ {-3; 0,55} ¦ -3 ± 0,5j ¦ -3; 5 m",
        "sign": "{3; -0,5}",
        "ambiguous": "-3,0,5 ¦ {0,5,-3} ¦ -3/0,5 ¦ x = -3 oder x = 0,5, also L = {-3}",
        "review": """x > -3 ¦ x ≥ -3 und x ≤ 0,5 ¦ ]-3; 0,5[ ¦ {-3; 0,5} oder {3; 0,5} ¦ -3; 0,5; …
            nicht -3 und 0,5 ¦ {-3: 1, 1/2: 1} ¦ x² = 9 ¦ D = 49, x = -3, x = 0,5 ¦ alle Zahlen
            L = {1; 2}, L = {-3; 0,5} ¦ {(-3; 0,5)} ¦ f(-3) = 0, f(0,5) = 0 ¦ - ¦ {∅} ¦ -3; 1/0
            x = -3 oder vielleicht 0,5 ¦ R \\ {-3; 0,5} ¦ {-3; 0,5 ¦ keine Ahnung ¦ 1. -3 2. 0,5
            x = {1; 2} oder x = {-3; 0,5}""",
        "blank": " ¦ ",
    }),
    (target([-3, 0.5]), "en", {
        "correct": """x = -3 or x = 0.5 ¦ x = -3 oder x = 0,5 ¦ the roots are -3 and 1/2 ¦ -3,.5
            -3, and 0.5 ¦ solutions: x = 0.5, -3 ¦ x in {-3, 0.5} ¦ {1/2; -3} ¦ -3, 0,5""",
        "ambiguous": "-3,0,5",
    }),
    (target([1, 2]), "de", {"ambiguous": "{1,2} ¦ 1,2", "correct": "{1, 2} ¦ 1 2 ¦ 1,5 ± 0,5"}),
    (target([1, 2]), "en", {"correct": r"{1,2} ¦ 1,2 ¦ \{1,2\}", "wrong": "1.2"}),
    (target([1.2]), "de", {"correct": "{1,2} ¦ 1,2", "wrong": "1, 2"}),
    (target([1.2]), "en", {"ambiguous": "{1,2}", "correct": "x = 1,2"}),
    (target([1, 2, 5]), "de", {"correct": "{1,2,5} ¦ 5,2,1", "ambiguous": "1,5, 2 ¦ 1,2 und 5"}),
    (target([1.5, 2]), "en", {"correct": "1,5, 2", "ambiguous": "1,5,2"}),
    (target([1500, 2]), "de", {"correct": "1.500; 2", "ambiguous": "1,500; 2"}),
    (target([-1, 3]), "en", {"correct": "1 ± 2 ¦ 1+/-2 ¦ 1 ∓ 2 ¦ x = 1 \\pm 2", "wrong": "2 ± 1"}),
    (target([-3, 0, 3]), "en", {
        "correct": "0, ±3 ¦ {-3,0,3} ¦ x = 0 or x = +-3", "partial": "±3 ¦ ±3; 0.001 ¦ 0",
    }),
    (Target(sympy.solve(x**2 + x - 1)), "de", {
        "correct": r"""(-1 ± sqrt(5))/2 ¦ \frac{-1 \pm \sqrt{5}}{2} ¦ -1/2 ± √5/2 ¦ 0,618; -1,62
            {0,62; -1,6} ¦ [-1/2 + sqrt(5)/2, -sqrt(5)/2 - 1/2] ¦ -0,5 ± √1,25 ≈ -0,5 ± 1,118
            x = (-1 ± √5)/2; x1 = 0,618; x2 = -1,618 ¦ 0.618, -1.618
            (-1 ± √5)/2 ≈ 0,618; -1,62 ¦ x = (-1 ± √5)/2 (≈ 0,62 und -1,62)""",
        "wrong": "{0,6; -2} ¦ {0,620; -1,60}",
    }),
    (Target(sympy.EmptySet), "de", {
        "correct": r"""{} ¦ { } ¦ ∅ ¦ Ø ¦ L = {} ¦ \{\} ¦ $\emptyset$ ¦ L = \varnothing ¦ [] ¦ set()
            EmptySet ¦ keine ¦ keine Lösung ¦ Es gibt keine reellen Lösungen. ¦ no real solution
            leere Menge ¦ none ¦ D < 0, also keine Lösung ¦ keine Lösung, L = {} ¦ unlösbar
            keine Lösung, da D < 0 ¦ there are no real roots ¦ x ∈ ∅ ¦ DNE ¦ x = 1,5 (entfällt)
            x = ±√-4 ⇒ keine Lösung ¦ L = \left\{ \right\}""",
        "wrong": "0 ¦ {0} ¦ ±2j",
        "review": "keine Antwort ¦ ? ¦ nicht leer ¦ no",
    }),
    (target([2, 2]), "de", {
        "correct": """2 ¦ {2} ¦ 2; 2 ¦ x1 = x2 = 2 ¦ x = 2 (doppelt) ¦ 2 (doppelte Nullstelle)
            2 ± 0 ¦ x1,2 = 2 ¦ 2 (2-fach) ¦ 2, double root ¦ doppelte Nullstelle bei x = 2 ¦ 2 (2x)
            2 (multiplicity 2) ¦ nur x = 2""",
        "wrong": "±2 ¦ {1,99; 2,01}",
    }),
    (target([100, 100.5]), "en", {"correct": "100; 100.5 ¦ 100.4; 101", "partial": "100.2"}),
    (target([10, 10.5]), "en", {"partial": "10; 10 ¦ 10 ± 0 ¦ 10; 10.0", "wrong": "10; 10.01"}),
    (target([9.929, 10.07]), "en", {"partial": "10 ± 0", "correct": "9.93; 10.1"}),
    (target([100, 101]), "en", {"partial": "100; 100", "wrong": "101; 102 ¦ 99; 100"}),
    (target([100, 200], "Hz"), "en", {"correct": "101; 200"}),
    (target([1.006, 1.012]), "en", {"correct": "1.01; 1.01", "ambiguous": "1.01"}),
    (target([2]), "de", {
        "correct": """x1=2, x2=-1 (entfällt) ¦ x = -1 entfällt, x = 2 ¦ 2; -1 (Scheinlösung)
            x = 2 or x = -1 (rejected, since x > 0) ¦ x1 = 2; x2 = -1 → entfällt, also L = {2}""",
        "wrong": "2 (entfällt); -1",
        "review": "0,5 ± 1,5 (entfällt) ¦ 2; -1 (entfällt nicht)",
        "unreadable": "x ≠ 2",
    }),
    (Target([sympy.pi / 6, 5 * sympy.pi / 6]), "de", {
        "correct": "30°; 150° ¦ π/6; 150°", "partial": "30°", "review": "30; 150 ¦ 60°; 120°",
    }),
    (target([30, 150], "°"), "de", {"correct": "30; 150", "ambiguous": "π/6; 5π/6"}),
    (Target([-1 + 2j, -1 - 2j]), "de", {
        "correct": "(-2±√-16)/2 ¦ -1 ± sqrt(-4) ¦ -1 ± sqrt(1-5)", "review": "-1 ± ln(-4)",
    }),
    (Target([2j, -2j]), "de", {"correct": "2(cos π/2 ± i sin π/2)"}),
    (Target({-1 + 2j, -1 - 2j, 3}), "en", {
        "correct": """-1 ± 2j; 3 ¦ 3, -1+2i, -1-2i ¦ [3, -1 - 2*I, -1 + 2*I] ¦ s = -1 ± j2, s = 3
            {(-1+2j), (-1-2j), 3} ¦ 2.24∠±116.6°; 3 ¦ [-1.+2.j -1.-2.j  3.+0.j]""",
        "partial": "-1 ± 2j ¦ -1 + 2j; 3",
        "wrong": "1 ± 2j; 3 ¦ -1 ± 2; 3",
    }),
    (Target([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]), "en", {"correct": "±1 ± i"}),
    (target([0.002, 0.05], "s"), "de", {
        "correct": "{2; 50} ms ¦ 2 ms; 0,05 s ¦ 2 und 50 ms ¦ (26 ± 24) ms ¦ {2; 50}·10^-3",
        "ambiguous": "0,002; 50 ms",
        "unit-kind": "{2; 50} kg",
    }),
    (target([1, 4], ways=[[4.1, 1.02]]), "en", {"correct": "1.02; 4.1", "wrong": "1.02; 3.9"}),
    (target([0, 4], ways=[[4]]), "en", {"correct": "4 ¦ 0; 4", "partial": "0"}),
    (target([1, 4], tolerance=Tolerance(relative=1e-4, strict=True)), "en", {"wrong": "1; 4.01"}),
    (target([-2, 2], mistakes=(Mistake([2], Text("a", "a"), 0.25),)), "en", {"named-mistake": "2"}),
]  # fmt: skip


@pytest.mark.parametrize(("key", "lang", "table"), TYPINGS)
def test_typings(key, lang, table):
    found = [
        (text, outcome(NumberSet().judge(text, key, lang), want)) for text, want in cases(table)
    ]
    assert [pair for pair in found if pair not in cases(table)] == []


@pytest.mark.parametrize(
    ("typed", "credit", "message"),
    [
        ("1; 2; 3", 0.75, "At least one number is missing."),
        ("1; 2; 3; 4; 7; 7", 0.75, "Does not belong: 7."),
        ("1; 2; 3; -4", 0.5, "Does not belong: -4. At least one number is missing. The magnitude"),
    ],
)
def test_a_wrong_number_cancels_a_right_one(typed, credit, message):
    found = NumberSet().judge(typed, target([1, 2, 3, 4]), "en")
    assert found.credit == credit
    assert found.message.startswith(message)


@pytest.mark.parametrize(
    "key",
    [
        (0.5, 0),
        {Fraction(1, 2), 0},
        sympy.solveset(2 * x**2 - x),
        sympy.solve(2 * x**2 - x, dict=True),
        sympy.roots(2 * x**3 - x**2),
        [0.50000001, 0.49999999, 3e-17],
    ],
)
def test_keys_in_any_container(key):
    assert NumberSet().judge("0; 1/2", Target(key), "en").reason == "correct"


def test_the_own_set_keeps_the_container_and_order_of_the_key():
    def own(typed, key):
        return NumberSet().judge(typed, Target(key), "en").value

    assert own("1; 7", [5, 1]) == [7, 1]
    assert own("2", (2, 2)) == (2, 2)
    assert own("1/3; 4; 5", sympy.FiniteSet(1)) == sympy.FiniteSet(sympy.Rational(1, 3), 4, 5)


def test_the_other_reading_is_the_best_one():
    assert "also as {-3; 0.5};" in NumberSet().judge("-3 / 0,5", target([-3, 0.5]), "en").message


def test_the_live_reading():
    def echo(text):
        return NumberSet().read_back(text, Asked(), "de")

    assert echo("x = 1 ± 2,5").read_as == "{3,5; -1,5}"
    assert echo("{}").read_as == "{}"
    assert echo("x > 4").problem


NUMBERS = st.builds(
    lambda n, power: n * Fraction(10) ** power, st.integers(-99999, 99999), st.integers(-9, 3)
)
ELEMENTS = st.one_of(
    NUMBERS,
    st.builds(complex, NUMBERS, NUMBERS),
    st.builds(lambda a, b: sympy.Rational(a, 3) + sympy.sqrt(b), *[st.integers(-9, 9)] * 2),
)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(ELEMENTS, max_size=5), st.sampled_from(["de", "en"]))
def test_every_printed_key_is_correct(numbers, lang):
    kind, key = NumberSet(), Target(numbers)
    for text in (kind.spell(numbers, lang), kind.show(numbers, lang)):
        assert kind.judge(text, key, lang).reason == "correct", text
    assert all(kind.judge(text, key, lang).credit < 1 for text in kind.wrong_examples(key, lang))
