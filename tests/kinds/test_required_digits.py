import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.judging import cases, outcome, target
from tvex.errors import AuthorError
from tvex.kinds.base import Asked, Mistake, Tolerance
from tvex.kinds.number import Number, Probability
from tvex.kinds.table import Table
from tvex.numeric.precision import real
from tvex.text import Text

TYPINGS = [
    (Number(significant=3), target(2.4963, "V"), "de", {
        "correct": """2,50 ¦ 2.50 V ¦ +2,50 ¦ U = 2,4963 V ≈ 2,50 V ¦ ca. 2,50 ¦ 2500 mV
            2,50e3 mV ¦ 0,00250 kV ¦ 25,0·10⁻¹ ¦ 2{,}50\\,\\mathrm{V} ¦ 2,50 (2,4963)
            2,4963, also ca. 2,50 ¦ 2,50 (auf 3 Stellen gerundet) ¦ 250e-2""",
        "digit-count": """2,5 ¦ 2,496 ¦ 2,5000 ¦ 5/2 ¦ 2,50/1 ¦ sqrt(6,23) ¦ 2496 mV ¦ 2,5e3 mV
            2500,0 mV""",
        "wrongly-rounded": "2,49 ¦ 2,51 ¦ 2490 mV",
        "too-few-digits": "2",
        "wrong": "2,60 ¦ -2,50 ¦ 25,0 ¦ 2,50 A ¦ 0",
        "review": "2.496 ¦ 2,50 oder 2,49",
    }),
    (Number(significant=3), target(1203.7), "en", {
        "correct": "1200 ¦ 1,200 ¦ 1.20e3 ¦ 1.20 x 10^3 ¦ 1.20k ¦ 1 200",
        "digit-count": "1204 ¦ 1.2e3 ¦ 1200.0 ¦ 12e2",
        "wrongly-rounded": "1210",
    }),
    (Number(significant=2), target(9.96), "en", {"correct": "10 ¦ 1.0e1", "partial": "10.0 ¦ 9.9"}),
    (Number(significant=3), target(99.8), "en", {"correct": "99.8", "wrongly-rounded": "100"}),
    # The count is coarser than the tolerance.
    (Number(significant=1), target(2.66), "en", {
        "correct": "3", "digit-count": "2.66 ¦ 2.7 ¦ 3.0",
        "wrongly-rounded": "2", "wrong": "4 ¦ 2.9",
    }),
    (Number(decimals=2), target(-0.125), "en", {
        "correct": "-0.13 ¦ -0.12 ¦ −.13 ¦ -13 % ¦ -1.3e-1 ¦ -12.50 %",
        "digit-count": "-0.125 ¦ -1/8 ¦ -0.130 ¦ -12.5 %",
        "wrong": "0.13 ¦ -0.14 ¦ -0.1",
    }),
    (Number(decimals=2), target(1234.567, "V"), "de", {
        "correct": "1234,57 ¦ 1.234,57 ¦ 1,23457 kV ¦ 1234570 mV",
        "digit-count": "1235 ¦ 1,23 kV ¦ 1,23e3 ¦ 1234,6",
        "wrongly-rounded": "1234,56 ¦ 1230,00",
    }),
    (Number(decimals=1), target(1.51, "h"), "en", {"correct": "1.5 ¦ 90 min ¦ 90.6 min"}),
    (Number(decimals=1), target(21.46, "°C"), "en", {
        "correct": "21.5 ¦ 294.6 K", "digit-count": "294.61 K ¦ 21.46",
    }),
    (Number(decimals=0), target(41.6), "de", {"correct": "42", "partial": "41 ¦ 41,6 ¦ 42,0"}),
    (Number(decimals=2), target(0), "de", {"correct": "0,00", "partial": "0", "wrong": "0,01"}),
    (Probability(decimals=3), target(0.99967), "de", {
        "correct": "1,000 ¦ 100,0 %", "digit-count": "0,99967 ¦ 1 - 3,3e-4",
    }),
    (Probability(decimals=3), target(0.12345), "en", {
        "correct": "0.123 ¦ 12.3 %", "percent-sign": "12.3", "digit-count": "1 - 0.877",
    }),
    (Number(significant=4), target(3.14159, ways=[3.1437]), "en", {
        "correct": "3.142 ¦ 3.143 ¦ 3.144", "wrongly-rounded": "3.141 ¦ 3.145",
    }),
    (Number(decimals=2), target(3.14159, tolerance=Tolerance(absolute=0.05)), "en", {
        "correct": "3.10 ¦ 3.19", "digit-count": "3.1", "wrong": "3.20",
    }),
    (Number(decimals=0), target(7.4, mistakes=(Mistake(real(3.7), Text("a", "a")),)), "en", {
        "named-mistake": "4 ¦ 3.7",
    }),
]  # fmt: skip


@pytest.mark.parametrize(("kind", "key", "lang", "table"), TYPINGS)
def test_typings(kind, key, lang, table):
    found = [(text, outcome(kind.judge(text, key, lang), want)) for text, want in cases(table)]
    assert found == cases(table)


def test_messages_and_the_reading_name_the_digits():
    kind, key = Number(significant=3), target(2.4963)
    assert kind.judge("2,5", key, "de").message.endswith("mit genau 3 gültigen Ziffern.")
    assert kind.judge("2", key, "en").message.endswith("exactly 3 significant digits.")
    assert kind.read_back("2.50", Asked(), "de").read_as == "2,50"


def test_each_cell_of_a_table_keeps_the_count():
    found = Table(Number(decimals=1)).judge("(1,0; 2,46) V", target([1, 2.46], "V"), "de")
    assert [cell.reason for cell in found.cells] == ["correct", "digit-count"]


@pytest.mark.parametrize(
    "options",
    [{"significant": 0}, {"decimals": -1}, {"decimals": 1.5}, {"decimals": 1, "significant": 2}],
)
def test_a_count_that_makes_no_sense_is_refused(options):
    with pytest.raises(AuthorError):
        Number(**options)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.integers(-(10**7), 10**7),
    st.integers(-12, 6),
    st.integers(1, 6),
    st.sampled_from(["significant", "decimals"]),
    st.sampled_from(["de", "en"]),
)
def test_every_printed_key_is_correct(digits, power, count, option, lang):
    kind, key = Number(**{option: count}), target(f"{digits}e{power}")
    for text in (kind.spell(key.key, lang), kind.show(key.key, lang)):
        assert kind.judge(text, key, lang).reason == "correct", text
    assert all(kind.judge(text, key, lang).credit < 1 for text in kind.wrong_examples(key, lang))
