"""What German and English students type or paste for one number."""

import pytest

from tests.support.judging import cases, outcome, target
from tvex.kinds.number import Number, Probability

SHARE = {
    "correct": r"""
        0,444 ¦ 0.444 ¦ ,444 ¦ .444 ¦ +0,444 ¦ 0,44 ¦ 0,444. ¦ 0,444... ¦ 0,444… ¦ 0,444 444
        44,4 % ¦ 44.4% ¦ 44,4 Prozent ¦ 44.4 per cent ¦ 444 ‰ ¦ 444000 dpm ¦ 444.000 ppm
        0,444 dpu ¦ 4/9 ¦ 4 / 9 ¦ 4:9 ¦ 4÷9 ¦ 4⁄9 ¦ (2/3)² ¦ 1-5/9 ¦ 400/9 % ¦ 1 - 55,6 %
        100 % - 55,6 % ¦ 100 - 55,6 % ¦ 4 von 9 ¦ 4 out of 9 ¦ vier Neuntel ¦ four ninths
        ≈ 0,444 ¦ ~0.444 ¦ ca. 0,444 ¦ ca 44 % ¦ etwa 44,4% ¦ approx. 0.444 ¦ = 0,444
        DL_M = 0,444 ¦ DL_{M}=0,444 ¦ ζ ≈ 0,444 ¦ P[X>3] = 0,444 ¦ P(X=3)=0,444 ¦ F(t) = 4/9
        p₁ = 0,444 ¦ P(A|B) = 0,444 ¦ R2: 0,444 ¦ a) 0,444 ¦ Der Anteil beträgt 44,4 %.
        0,4/0,9 = 0,444 ¦ 0,444 = 44,4 % ¦ 0,4/0,9*100 = 44,4 % ¦ p = (1-Y)/DC = 4/9 ≈ 0,444
        0,444 (44,4 %) ¦ 0,444 (gerundet) ¦ 4/9 -> 0,444 ¦ ≤ 44,4 % ¦ ０，４４４ ¦ 444 pro Tausend
        $\frac{4}{9}$ ¦ \dfrac49 ¦ 44{,}4\,\% ¦ \(0.444\) ¦ \mathit{DL} \approx 0{,}444
        """,
    "too-few-digits": "0,4 ¦ 40 % ¦ 2/5",
    "sign": "-0,444 ¦ −0,444 ¦ minus 0,444",
    "complement": "0,556 ¦ 5/9 ¦ 56 %",
    "reciprocal": "2,25 ¦ 9/4",
    "power-of-ten": "0,0444 ¦ 4,44 ¦ 4,44 %",
    "unit-scale": "0,444 % ¦ 0,444 dpm",
    "unit-kind": "0,444 h ¦ 0,444 €",
    "percent-sign": "44,4 ¦ 44 ¦ 400/9",
    "wrong": "0,46 ¦ 0 ¦ 1 ¦ 1/2 ¦ keine",
    "several-answers": """0,444 oder 0,4 ¦ 0.4 or 0.444 ¦ 0,4; 0,444 ¦ 0,4, 0,444 ¦ 0,4 bzw. 0,444
        x = 0,4, y = 0,444 ¦ x = 0,4; x = 0,444 ¦ 0,4 und 0,444""",
    "contradiction": "x=0,4 y=0,444 ¦ 1/2 = 0,444 ¦ 4/9 = 0,9 ¦ 0,444 (0,6)",
    "ambiguous": "4/9 = 0,4 ¦ 0,444 - 44,4 % ¦ 0,444 / 44,4 % ¦ - 0,444",
    "other-quantity": "1 - DL = 0,556",
    "unknown-word": "0,444 Äpfel ¦ 0,9 Äpfel ¦ siehe Anhang ¦ keine Ahnung ¦ nicht 0,444",
    "undefined": "1/0 ¦ sqrt(-1) ¦ ln(0) ¦ (-1)! ¦ (-8)^0,5",
    "review": """0,4,4 ¦ 0,4 0,444 ¦ 0, 444 ¦ ? ¦ - ¦ (0,444 ¦ x = ¦ x ≠ 0,444 ¦ x != 0,444 ¦ > 0,4
        0,444? ¦ 0,44 ± 0,1 ¦ __import__('os') ¦ nan ¦ inf ¦ ∞ ¦ $$ ¦ nicht x = 0,444""",
}
RATE = {
    "correct": r"""
        4,93e-3 ¦ 4,93E-03 ¦ 4,93 e-3 ¦ 4,93 E -3 ¦ 4.929e-3 ¦ 4,93*10^-3 ¦ 4,93·10⁻³ ¦ 4.929*10^-3
        4,93 x 10^(-3) ¦ 4,93x10^-3 ¦ 4,93×10^{−3} ¦ 4{,}93\cdot 10^{-3} ¦ 4.93*10**-3
        4,93 10^-3 ¦ 4,930 10^-3 ¦ 4,93 mal 10 hoch -3 ¦ 4,93 * 10 hoch minus drei ¦ 4.93·10-3
        4.93 times 10 to the power of -3 ¦ 1/203 ¦ 1:203 ¦ 1 in 203 ¦ 1 zu 203 ¦ 203^-1 ¦ 0,493 %
        0,00493 MF/DS ¦ 0,00493 [MF/DS] ¦ 0,00493 (MF/DS) ¦ 1/203 MF/DS ¦ 4,93e-3 /DS
        4,93e-3 Fehlfunktionen pro Service-Leistung
        4{,}93\cdot10^{-3}\,\frac{\text{MF}}{\text{DS}}
        4,93 MF pro 1000 DS ¦ 1/1000 + 1/500 + 1/700 + 1/2000
        """,
    "ambiguous": "4,93*10e-3 ¦ 4,93e^-3 ¦ 4,93*e-3 ¦ 4,93^-3 ¦ 1/2,03·10^2",
    "unit-kind": "0,00493 DS/MF ¦ 0,00493 h ¦ 0,00493 SP/DS ¦ 0,00493 DS",
    "unit-unclear": "0,00493 Bit",
    "reciprocal": "203",
    "wrong": "4,93e3 ¦ 0",
}
LARGE = {
    "correct": """
        377 Mio. ¦ 377Mio ¦ 377 Millionen ¦ 377 million ¦ 377M ¦ 0,377 Mrd. ¦ 0.377 bn ¦ 377000k
        377.000.000 ¦ 377,000,000 ¦ 377 000 000 ¦ 377'000'000 ¦ 377_000_000 ¦ 377.000.000,00
        3,8e8 Tests ¦ 377 Mio. Tests ¦ N ≥ 3,77e8 ¦ mindestens 3,8·10⁸ ¦ 377.000 Tausend
        dreihundertsiebenundsiebzig Millionen ¦ three hundred and seventy-seven million
        """,
    "ambiguous": "3,77·108 ¦ 0,377 billion ¦ 377m",
    "review": "37.70.00 ¦ 377 00 000 ¦ zwei drei ¦ 377.000,000.0",
    "over-limit": "9^9^9^9 ¦ 1e999999999 ¦ 99999! ¦ exp(1e9) ¦ 1e9000*1e9000 ¦ 0,1^1e9 ¦ sin(1e99)",
}
TIME = {
    "correct": r"""
        30,5 ¦ 30,5 h ¦ 30,5h ¦ 30,5 H ¦ 30,5 Stunden ¦ 30,5 Std. ¦ 30.5 hours ¦ 30.5 hrs ¦ 31 h
        1,27 Tage ¦ 1,3 d ¦ 1833 min ¦ 1.833 Min. ¦ 1,1e5 s ¦ 110.000 Sekunden ¦ 30 h 33 min
        30h33min ¦ 1 d 6 h 33 min ¦ 1 Tag und 6,5 Stunden ¦ 30:33 h ¦ 30:32:31 ¦ 30 ½ h ¦ 30 1/2 h
        61/2 h ¦ 61 h / 2 ¦ 1 d + 6,5 h ¦ 109951 s = 30,5 h ¦ 109951/3600 = 30,5 h ¦ 30,5 h (1,27 d)
        30{,}5\,\mathrm{h} ¦ \SI{30.5}{h} ¦ 1 day, 6 hours, 33 minutes
        """,
    "several-answers": "30,5 h, 1833 min ¦ 1,27 d 30,5 h",
    "ambiguous": "30:33 ¦ 1833 m",
    "unit-scale": "30,5 s ¦ 30,5 min",
    "unit-kind": "30,5 kg ¦ 30,5 % ¦ 30,5/h ¦ 30,5 h²",
    "review": "33 min 30 h ¦ 30 h 33 ¦ 30 h + 33 ¦ 30 h 33 g ¦ 30,5 s = 30,5 h ¦ 30,5 das",
}
FAILURE_RATE = {
    "correct": r"""
        7750 ¦ 7750 FIT ¦ 7,750 fit ¦ 7.75e-6 1/h ¦ 7.75e-6 /h ¦ 7.75e-6/h ¦ 7.75e-6 h^-1
        7.75e-6 h⁻¹ ¦ 7.75e-6 h-1 ¦ 7.75e-6 per hour ¦ 7.75e-6 failures/h ¦ 7.75e-6 * 1/h
        7.75*10^-6 1/h ¦ 7.75*10^-6/h ¦ 1/(129000 h) ¦ 1/129000 h ¦ 0.0679/a ¦ 6.79 %/a
        7.75 per million hours ¦ 7.75e-6\,\frac{1}{\mathrm{h}} ¦ 7.75e-6 [1/h]
        """,
    "unit-kind": "7750 h",
    "ambiguous": "7.750 fit",
}
FACTOR = {
    "correct": r"""
        5 ¦ 5,0 ¦ fünf ¦ Five ¦ 5-fach ¦ 5fach ¦ fünffach ¦ fünfmal ¦ 5 mal ¦ 5x ¦ 5 times ¦ 5-fold
        Faktor 5 ¦ um den Faktor 5 ¦ by a factor of 5 ¦ 500 % ¦ 5 Fehler ¦ 5 faults ¦ 5 Bit
        √25 ¦ sqrt(25) ¦ Wurzel(25) ¦ Wurzel aus 25 ¦ \sqrt{25} ¦ \sqrt[3]{125} ¦ 25^0,5 ¦ ld(32)
        log2(32) ¦ log₂(32) ¦ log(32; 2) ¦ lg 100000 ¦ ln(e^5) ¦ 5!/4! ¦ \binom{5}{1} ¦ |-5| ¦ ⌈4,2⌉
        2(1+1,5) ¦ 5π/pi ¦ -2^2+9 ¦ 2^3^0+3 ¦ 10Φ(0) ¦ 20/2/2 ¦ 9-2-2
        """,
    "ambiguous": "log(100000) ¦ log(32) ¦ 10π/2π ¦ 5 von 24 ¦ 5 F ¦ 4-5",
    "unit-unclear": "5 Fehler/h ¦ 5 Byte ¦ 5 Fehler/kNLOC",
}
TABLES = [
    (Probability(), target(4 / 9), "de", SHARE),
    (Number(), target(0.004928571, "MF/DS"), "de", RATE),
    (Number(), target(376782965.0), "de", LARGE),
    (Number(), target(30.5419896, "h"), "de", TIME),
    (Number(), target(7750.0, "fit"), "en", FAILURE_RATE),
    (Number(), target(5.0), "de", FACTOR),
]


@pytest.mark.parametrize(
    ("kind", "goal", "lang", "typed", "expected"),
    [
        pytest.param(kind, goal, lang, typed, expected, id=typed)
        for kind, goal, lang, table in TABLES
        for typed, expected in cases(table)
    ],
)
def test_spelling(kind, goal, lang, typed, expected):
    judgement = kind.judge(typed, goal, lang)
    assert outcome(judgement, expected) == expected, judgement


@pytest.mark.parametrize(
    ("typed", "lang", "key", "unit", "expected"),
    [
        ("25.000", "de", 25000, "", "correct"),
        ("25,000", "de", 25000, "", "review"),
        ("25,000", "en", 25000, "", "correct"),
        ("25.000", "en", 25000, "", "review"),
        ("25.000", "de", 25, "", "review"),
        ("25.000", "de", 7, "", "wrong"),
        ("25,000.0", "de", 25000, "", "correct"),
        ("25\u202f000\u200b", "en", 25000, "", "correct"),
        ("2 billion", "en", 2e9, "", "correct"),
        ("one in a million", "en", 1e-6, "", "correct"),
        ("die Hälfte", "de", 0.5, "", "correct"),
        ("10 hoch -3", "de", 0.001, "", "correct"),
        ("10-3", "de", 0.001, "", "review"),
        ("10e-3", "de", 0.001, "", "review"),
        ("10 \u2126", "de", 10, "ohm", "correct"),
        ("0,01 kOhm", "de", 10, "ohm", "correct"),
        ("10000 mOhm", "de", 10, "ohm", "correct"),
        ("1e-5 MOhm", "de", 10, "ohm", "correct"),
        ("1k", "de", 1000, "ohm", "correct"),
        ("100 Ω²", "de", 100, "ohm^2", "correct"),
        ("100 Ω", "de", 100, "ohm^2", "wrong"),
        ("√3 mm", "de", 1.7320508, "mm", "correct"),
        ("0,1 µF", "de", 100, "nF", "correct"),
        ("100 nf", "de", 100, "nF", "correct"),
        (r"0{,}1\,\mu\mathrm{F}", "de", 100, "nF", "correct"),
        ("1.250,- €", "de", 1250, "EUR", "correct"),
        ("€1,250", "en", 1250, "EUR", "correct"),
        ("50 Cent", "de", 0.5, "EUR", "correct"),
        ("14,7 J.", "de", 14.7, "a", "review"),
        ("365 Tage", "de", 1, "a", "correct"),
        ("0,05 %", "de", 500, "dpm", "correct"),
        ("5e-4 dpu", "de", 500, "dpm", "correct"),
        ("500 Defekte pro Million", "de", 500, "dpm", "correct"),
        ("500 Stück", "de", 500, "dpm", "review"),
        ("0,0005", "de", 500, "dpm", "wrong"),
        ("2 Byte", "de", 16, "bit", "correct"),
        ("36 km/h", "de", 10, "m/s", "correct"),
        ("9,81 m s^-2", "de", 9.81, "m/s^2", "correct"),
        ("2 kW h", "de", 7200, "kJ", "correct"),
        ("20 °C", "de", 20, "degC", "correct"),
        ("2 feet", "en", 24, "inch", "correct"),
        ("", "de", 1, "", "blank"),
        (" \u200b\u00a0\n", "de", 1, "", "blank"),
    ],
)
def test_language_and_unit(typed, lang, key, unit, expected):
    assert Number().judge(typed, target(key, unit), lang).verdict == expected


@pytest.mark.parametrize(
    ("typed", "read_as"),
    [
        ("25.000", "25000"),
        ("25,000", "25"),
        ("4/9", "0,444444"),
        ("1-1/3000", "0,999666667"),
        ("1-9,92e-13", "1 - 9,92e-13"),
        ("30 h 30 min", "30,5 h"),
        ("7,75·10⁻⁶ h^-1", "7,75e-6 1/h"),
        ("44,4%", "44,4 %"),
    ],
)
def test_how_an_answer_was_read_does_not_depend_on_the_key(typed, read_as):
    for key in (25, 25000, 30.5):
        assert Number().judge(typed, target(key, "h"), "de").read_as == read_as
