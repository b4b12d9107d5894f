from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.numeric_answers import QUESTIONS, assert_gets_a_verdict
from tvex.kinds.base import Target
from tvex.kinds.interval import Interval
from tvex.kinds.number import Number, Probability
from tvex.kinds.whole import Whole
from tvex.numeric.latex import number_term
from tvex.numeric.precision import real
from tvex.numeric.printing import in_full, rounded
from tvex.numeric.units import unit

LANGS = st.sampled_from(["de", "en"])
UNITS = (
    "s ns min h d a 1/h 1/d fit dpm dpu g mm nF uF ohm ohm^2 EUR bit MF/DS DS/SP m/s^2 kJ K degC"
)
NUMBERS = st.builds(
    lambda digits, exponent: real(Decimal(digits).scaleb(exponent)),
    st.integers(1, 10**4) | st.integers(1, 10**9),
    st.integers(-4, 1) | st.integers(-30, 20),
)
SHARES = st.builds(
    lambda n, zeros: real(n) / 10 ** (4 + zeros), st.integers(1, 9999), st.integers(0, 14)
)
PROBABILITIES = SHARES | SHARES.map(lambda share: 1 - share)
FRACTIONS = st.builds(lambda a, b: real(a) / b, st.integers(-2000, 2000), st.integers(1, 999))
VALUES = NUMBERS | NUMBERS.map(lambda x: -x) | PROBABILITIES | FRACTIONS | st.integers(0, 10**12)
PIECES = [
    *"0123456789.,;:+-*/^!()[]{}|=≈±%' eExbthπ√²⁻½₂\\$_",
    *(
        "10",
        "000",
        "1e308",
        "9999",
        "min",
        "Mio",
        "ln",
        "exp(",
        "Φ(",
        " bis ",
        " mal ",
        "0x",
        "drei",
    ),
    *(r"\frac", r"\sqrt", "MF/DS", "1/h", "kg", "..."),
]


def assert_reads_back(printed, name, lang):
    numeral = f"({printed.plain(lang)})" if printed.complement and name else printed.plain(lang)
    plain = f"{numeral} {unit(name).plain(lang)}"
    for typed in (plain, number_term(printed, name, lang).tex):
        value = Number().judge(typed, Target(printed.value, unit=name), lang).value
        assert value is not None, typed
        assert abs(value - printed.value) <= 1e-40 * abs(printed.value), typed


@pytest.mark.parametrize("name", ["", *UNITS.split()])
@given(VALUES, st.integers(2, 6), LANGS)
def test_a_printed_number_reads_back_as_itself(name, value, digits, lang):
    assert_reads_back(rounded(value, digits), name, lang)
    assert_reads_back(in_full(value), name, lang)


@given(PROBABILITIES, st.booleans(), LANGS)
def test_a_printed_probability_reads_back_as_itself(value, percent, lang):
    assert_reads_back(rounded(value, probability=True, percent=percent), "", lang)
    assert_reads_back(in_full(value, percent=percent), "", lang)


@given(
    st.tuples(st.just(Number()), VALUES)
    | st.tuples(st.just(Probability()), PROBABILITIES)
    | st.tuples(st.builds(Whole, st.sampled_from([2, 10, 16])), st.integers(0, 2**64))
    | st.tuples(st.just(Interval()), st.builds(lambda a, b: [a, a + b], FRACTIONS, SHARES)),
    LANGS,
)
def test_the_key_earns_full_points_and_a_near_miss_does_not(question, lang):
    kind, key = question
    goal = Target(key)
    assert kind.judge(kind.spell(key, lang), goal, lang).verdict == "correct"
    assert kind.judge(kind.show(key, lang).strip("`"), goal, lang).verdict == "correct"
    assert all(
        kind.judge(typed, goal, lang).credit < 1 for typed in kind.wrong_examples(goal, lang)
    )


@pytest.mark.parametrize("question", QUESTIONS)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join), LANGS)
def test_any_text_gets_a_verdict(question, typed, lang):
    assert_gets_a_verdict(question, typed, lang)
