import cmath
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.judging import cases, outcome
from tvex.document.markup import plain_text
from tvex.kinds.base import Asked, Mistake, Target, Tolerance
from tvex.kinds.complex_number import Complex
from tvex.numeric.complex_printing import polar_tex
from tvex.numeric.precision import precise
from tvex.numeric.units import unit
from tvex.text import Text


def judged(typed, key, unit="", lang="de", **rest):
    return Complex().judge(typed, Target(precise(key), unit=unit, **rest), lang)


SIXTY = cmath.rect(2, math.pi / 3)
IMPEDANCE = {
    "correct": r"""
        3-4j ¦ 3 - 4i ¦ 3-j4 ¦ 3 - j 4 ¦ 3 − j·4 ¦ -4j+3 ¦ -j4 + 3 ¦ 3+-4j ¦ 3 + j(-4) ¦ 3 - 4J
        (3-4j) ¦ 3-4*I ¦ 3 - 4im ¦ 3.0000 - 4.0000i ¦ np.complex128(3-4j) ¦ complex(3, -4) ¦ 3.-4.j
        (3 - j4) Ω ¦ 3Ω - j4Ω ¦ 3Ω-4jΩ ¦ 3 - j4 Ω ¦ 3 Ω - j4 ¦ 3 Ohm - 4 Ohm*j ¦ (3-4j)ohm
        3 Ω - 4 jΩ ¦ 0,003 - j0,004 kΩ ¦ (3000 - 4000j) mΩ ¦ 3 Ω - j4000 mΩ ¦ 3 V/A - j4 V/A
        3 - j0,004k ¦ 3e0-4e0j ¦ 0,3·10^1 - j0,4·10^1 ¦ 3,01 - 3,99j ¦ 3 - j2^2
        5∠-53,1° ¦ 5 ∠ −53.13° Ω ¦ 5 Ω ∠ -53,1° ¦ 5∠-53° ¦ 5∠307° ¦ 5∠(-53,1°) ¦ (5∠-53,1°) Ω
        5<-53,1° ¦ 5 Ω < -53,1 Grad ¦ 5/_-53.1deg ¦ 5 angle -53.1 degrees ¦ 5∡-53,1º ¦ 5 L -53,1°
        5∠-0,927 ¦ 5∠-0,927 rad ¦ 5∠5,36 ¦ 5∠-arctan(4/3) ¦ 5∠360°-53,1° ¦ 5∠2π-0,927 ¦ -5∠126,9°
        5*e^(-0.927i) ¦ 5e^(-j53,1°) ¦ 5e^-j53,1° ¦ 5 e^-0.927j ¦ 5·exp(-j·0,927) ¦ 5e^(-j0,295π)
        5 Ω · e^(-j53,1°) ¦ 5e^(-j53,1°) Ω ¦ 5Ωe^{-j53,1°} ¦ 5*exp(-I*atan(4/3)) ¦ 5e^(-53,1°j)
        5(cos 53° - j sin 53°) ¦ 5 (cos(-53,1°) + i·sin(-53,1°)) ¦ 5(cos0,927-isin0,927) Ω
        5 cis(-53,1°) ¦ 5 cis -53,1° ¦ 5cis(-0.927) ¦ 10/2∠-53,1° ¦ 10∠-23,1°/2∠30°
        25/(3+4j) ¦ (2-j)^2 ¦ 3 - sqrt(-16) ¦ 3 + 4/j ¦ 3 + 1/j0,25 ¦ 6/2 - 8/2j ¦ conj(3+4j)
        25 V/((3+4j) A) ¦ 3∠0° + 4∠-90°
        5\angle -53{,}1^\circ ¦ $3 - \mathrm{j}\,4\,\Omega$ ¦ 3-4\jmath ¦ \frac{25}{3+4i}
        5\,\Omega\cdot\mathrm{e}^{-\mathrm{j}53{,}1^{\circ}} ¦ \underline{Z} = (3 - j4)\,\Omega
        Z = 3-4j ¦ I1 = 3-4j ¦ Z̲ = 3-4j ¦ Z = R - jX = 3 - j4 = 5∠-53,1° ¦ 3-4j = 5∠-53,1
        Z ≈ 5∠-53,1° Ω. ¦ 3-4j (5∠-53,1°) ¦ 3-4j bzw. 5∠-53,1° ¦ 3-4j, also 5∠-53,1°
        Z in kΩ = 0,003 - 0,004j ¦ 5 Ω at -53.1° ¦ 5 mit Winkel -53,1° ¦ 5e^(j-53,1°)
        Re = 3, Im = -4 ¦ Re(Z) = 3 Ω; Im(Z) = -4 Ω ¦ Realteil 3, Imaginärteil -4 ¦ Re: 3 Im: -4j
        |Z| = 5 Ω, φ = -53,1° ¦ Betrag 5 und Winkel -53,1° ¦ 5e^(5.356i) ¦ 5∠-53.130°
        ca. 3-4j ¦ Die Impedanz ist 3 - j4 Ω ¦ the answer is 3-4i ¦ 3-4j, weil X_C größer ist
    """,
    "conjugate": "3+4j ¦ Re = 3, Im = 4 ¦ 5∠53,1° ¦ 5e^(0.927i) ¦ 5∠53,1",
    "sign": "-3+4j ¦ 5∠127°",
    "parts-swapped": "-4+3j",
    "wrong-real-part": "-3-4j ¦ 2-4j ¦ -4j ¦ 3,1-4j",
    "wrong-imaginary-part": "3-5j ¦ 3 ¦ 3-4,1j",
    "wrong-angle": "5 ¦ 5 Ω ¦ 5∠-36° ¦ 4-3j ¦ 5∠-0,927° ¦ 5∠-55° ¦ 5∠40",
    "wrong-magnitude": "6∠-53,1° ¦ 6-8j ¦ 5,1∠-53,1°",
    "reciprocal": "1/(3-4j) ¦ 0,12+0,16j",
    "power-of-ten": "30-40j ¦ 0,5∠-53,1°",
    "too-few-digits": "5∠-50° ¦ 5e^(-0.9j)",
    "unit-scale": "(3-4j) kΩ ¦ 5 kΩ∠-53,1° ¦ Z in kΩ = 3-4j",
    "unit-kind": "(3-4j) V ¦ 3 V - j4 V ¦ 5 A ∠ -53,1°",
    "wrong": "0 ¦ 1+j ¦ 7∠10° ¦ j",
    "ambiguous": """
        5∠-53,1 ¦ 5e^(-j53,1) ¦ 5(cos 53,1 - j sin 53,1) ¦ 3 + j-4 ¦ 5e-j0,927 ¦ 25/5∠53,1°
        Z in kΩ = 0,005∠-53,1
        3 - j0,004 kΩ ¦ 3 + 1/0,25j ¦ 3.000 - 4.000j ¦ 3-4j ≈ 3-4,2j
    """,
    "several-answers": "3-4j oder 3+4j ¦ 3 ± 4j ¦ 3; -4 ¦ 3-4j, 3+4j ¦ 5; -53,1°",
    "contradiction": "3+4j = 5∠-53,1° ¦ 3-4j = 5∠53,1° ¦ 3-4j = 5",
    "other-quantity": "1/Z = 0,12+0,16j",
    "over-limit": "e^(99999j) ¦ (1+j)^(10^9) ¦ j^j^j^(9^9^9)",
    "review": """
        (3; -4) ¦ 3 4j ¦ 3 - 4x ¦ 5∠ ¦ 5∠j53° ¦ 5e^(-53,1°) ¦ 5 - 53,1° ¦ 3 Ω - j4 V ¦ 1/(j-j)
        nicht 3-4j ¦ 3-4j? ¦ 5e-j53,1° ¦ 5 Ω, -53,1° ¦ floor(3-4j)
    """,
    "blank": "¦",
}


@pytest.mark.parametrize(("typed", "expected"), cases(IMPEDANCE))
def test_an_impedance_on_a_german_sheet(typed, expected):
    judgement = judged(typed, 3 - 4j, "ohm")
    assert outcome(judgement, expected) == expected, judgement.read_as


@pytest.mark.parametrize(
    ("typed", "expected"),
    cases(
        {
            "correct": """
                1,200 - 470i ¦ 1.2k - j470 ¦ 1.2 kΩ - j470 Ω ¦ (1.20 - 0.470j) kOhm
                1.29 kΩ ∠ -21.4°
                1.29e3∠-21.4° ¦ 1.3k∠-21.4° ¦ 1290 e^{-0.373 i} ¦ 1.2*10^3 - 4.7*10^2 i
            """,
            "ambiguous": "1.200 - 470i ¦ 1290∠-21.4 ¦ 1.2 kΩ - j470 ¦ 1.2 - j0.47 k",
            "wrong": "1200 + 470i ¦ 1290 ¦ 1.2 - 0.47j ¦ 1.310 kΩ ∠ -21.4°",
        }
    ),
)
def test_an_impedance_on_an_english_sheet(typed, expected):
    judgement = judged(typed, 1200 - 470j, "ohm", "en")
    assert outcome(judgement, expected) == expected, judgement.read_as


@pytest.mark.parametrize(
    ("key", "typed", "expected"),
    [
        (100 + 0.5j, "100 + 0,5j", "correct"),
        (100 + 0.5j, "100 + 0,52j", "correct"),
        (100 + 0.5j, "100∠0,286°", "correct"),
        (100 + 0.5j, "100 - 0,5j", "conjugate"),
        (100 + 0.5j, "100∠-0,286°", "conjugate"),
        (100 + 0.5j, "100", "small-part"),
        (100 + 0.5j, "100∠0°", "small-part"),
        (100 - 0.5j, "100∠360°", "correct"),
        (100 + 0.5j, "100 - 0,1j", "small-part"),
        (-100 + 0.5j, "100∠180°", "correct"),
        (-100 + 0.5j, "-100", "small-part"),
        (100 + 1e-12j, "100", "correct"),
        (2.46 + 1.04j, "2,5 + 1j", "correct"),
        (2.46 + 1.04j, "2,50 + 1,00j", "wrong-angle"),
        (2.46 + 1.04j, "2 + j", "too-few-digits"),
        (0.5 - 0.5j, "1/(1+j)", "correct"),
        (0.5 - 0.5j, "1/2 - 1/2i", "correct"),
        (0.5 - 0.5j, "√2/2 e^-iπ/4", "correct"),
        (0.5 - 0.5j, "1/√2∠-π/4", "correct"),
        (0.5 - 0.5j, "1/2+1/2 i", "conjugate"),
        (0.5 - 0.5j, "1/2+1/2i", "conjugate"),
        (10 + 11j, "10+10j", "wrong-imaginary-part"),
        (SIXTY, "2(cos π/3 + i sin π/3)", "correct"),
        (SIXTY, r"2(\cos\frac{1}{3}\pi + i\sin\frac{\pi}{3})", "correct"),
        (SIXTY, "2cos 1/3 π + 2 sin 2pi/6 i", "correct"),
        (SIXTY, "2 cis π/3", "correct"),
        (SIXTY, "2 cis π/2 - π/6", "ambiguous"),
        (SIXTY, "2 cis π*2/6", "ambiguous"),
        (SIXTY, "2 cis (2π)/6", "ambiguous"),
        (SIXTY, "1 + sqrt 3i", "ambiguous"),
        (-1, "2(cos π/2 + i sin π/2)", "wrong"),
        (2j, "2(cos π/2 + i sin π/2)", "correct"),
        (2.5 + 1j, r"2\frac{1}{2} + i", "ambiguous"),
        (1 / 6 + 1j, "0,1(6) + i", "ambiguous"),
        (4700 + 1j, "4,7e^3 + i", "ambiguous"),
        (2 + 1j, "log 100 + i", "ambiguous"),
        (0.5 + 1j, "1000/2*10^3 + i", "ambiguous"),
        (1j, "i", "correct"),
        (1j, "e^(πi/2)", "correct"),
        (1j, "∠90°", "correct"),
        (1j, "-j", "conjugate"),
        (cmath.exp(10j), "e^(10j)", "correct"),
        (-5, "-5", "correct"),
        (-5, "-5 + 0,001j", "correct"),
        (-5, "5e^(jπ)", "correct"),
        (-5, "5∠-180°", "correct"),
        (-5, "-5 + j", "wrong-imaginary-part"),
        (-5, "5", "sign"),
        (0, "0 + 0j", "correct"),
        (0, "0,001j", "wrong"),
    ],
)
def test_keys_near_an_axis_and_other_corners(key, typed, expected):
    assert judged(typed, key).reason == expected


@pytest.mark.parametrize(
    ("typed", "read_as"),
    [
        ("3-j4 kΩ", "(3 - 4j) kΩ"),
        ("1/(1+i)", "0,5 - 0,5i"),
        ("5V<30°", "5 V ∠ 30°"),
        ("5∠30", "5 ∠ 30 rad"),
        ("5(cos 53° - j sin 53°)", "5 ∠ -53°"),
        ("-j", "-j"),
    ],
)
def test_the_live_reading_shows_the_form_that_was_typed(typed, read_as):
    assert Complex().read_back(typed, Asked("ohm"), "de").read_as == read_as


def test_a_wrong_angle_without_a_degree_sign_is_passed_on_as_it_was_meant():
    assert complex(judged("2∠90", 3 - 4j).value) == 2j


def test_named_mistakes_and_ways_count_in_any_form():
    rest = {
        "mistakes": (Mistake(precise(3 + 8j), Text("Zu groß.", "Too large.")),),
        "ways": (precise(3.1 - 4.1j),),
    }
    assert judged("8,54∠69,4°", 3 - 4j, **rest).reason == "named-mistake"
    assert judged("8,54∠69,4", 3 - 4j, **rest).reason == "ambiguous"
    assert judged("5,14∠-52,9°", 3 - 4j, **rest).reason == "correct"
    assert judged("3,06 - 4,06j", 3 - 4j, **rest).reason == "correct"
    assert judged("2,9 - 3,9j", 3 - 4j, **rest).verdict == "wrong"


def test_a_tight_tolerance_asks_for_more_digits():
    tight = {"tolerance": Tolerance(relative=1e-4, strict=True)}
    assert judged("5∠-53,1°", 3 - 4j, **tight).reason == "too-few-digits"
    assert judged("5∠-53,130°", 3 - 4j, "", "de", **tight).reason == "correct"


keys = st.builds(
    cmath.rect,
    st.floats(-9, 9).map(lambda power: 10**power),
    st.floats(-math.pi, math.pi).filter(lambda angle: not 0 < abs(angle) < 1e-6),
)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(keys, st.sampled_from(["de", "en"]), st.sampled_from("ij"))
def test_every_printed_key_and_three_digits_in_any_form_are_correct(key, lang, letter):
    kind, key, ohm = Complex(letter), precise(key), unit("ohm").tex(lang)
    size, angle = float(abs(key)), cmath.phase(complex(key))
    polar = f"${polar_tex(key, 3, ohm, lang)[0]}$"
    typings = [kind.spell(key, lang), polar, plain_text(polar), kind.show(key, lang)]
    typings += [
        plain_text(kind.show(key, lang)),
        f"{float(key.real):.2e} + {float(key.imag):.2e}j",
        f"{size:.2e} ∠ {math.degrees(angle):.2e}°",
        f"{size:.2e} ∠ {math.degrees(angle % math.tau):.2e}°",
        f"{size:.2e} * e^({angle:.2e} i)",
        f"{size / 1000:.2e} kΩ cis({angle % math.tau:.2e})",
    ]
    target = Target(key, unit="ohm")
    for typed in typings:
        assert kind.judge(typed, target, lang).verdict == "correct", typed
    for typed in kind.wrong_examples(target, lang):
        assert kind.judge(typed, target, lang).credit == 0, typed
