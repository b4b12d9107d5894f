"""Prose, pasted text and near traps, on the course's exercises with the course's givens."""

import pytest

import tvex
from tests.support.judging import cases, outcome
from tvex.kinds.formula import Formula, Natural

TABLES = {
    ("2.6", "mu1"): {
        "correct": """251 verbleibende Fehler ¦ noch 251 nicht gefundene Fehler ¦ 251 Restfehler
            Es verbleiben 251 Fehler. ¦ 251 Fehler im Mittel ¦ 251 undetected faults left""",
        "wrong": "300 verbleibende Fehler",
        "review": "251 doppelte Fehler ¦ 251 halbierte Fehler ¦ 251 Kilotests ¦ 251 nicht nötig",
    },
    ("3.1", "p_sum"): {
        "correct": r"""0,27̅ ¦ 0,2(7) ¦ 0,2\overline{7} ¦ 0,2 Periode 7 ¦ 0·278 ¦ ⁵⁄₁₈ ¦ **0,278**
            np.float64(0.2778) ¦ Fraction(5, 18) ¦ \SI{27.8}{\percent} ¦ 0,278 bzw. 27,8 %
            5/18, also 0,278 ¦ p in % = 27,8 ¦ 0.278 (3 s.f.)""",
        "wrong": "0,(27) ¦ 0,278/h",
        "several-answers": "0,278 oder 0,2778 ¦ 0,278 oder 27,8",
        "contradiction": "0,5 also 0,278",
    },
    ("4.27", "mean"): {"correct": r"5\frac{1}{3} ¦ 5,(3)", "ambiguous": r"16\frac{1}{3}"},
    ("2.2", "t_values"): {
        "correct": "30h 33m ¦ t in min = 1833 ¦ > 30,5 h ¦ 30,5 Stunden lang",
        "only-a-bound": "> 20 h",
        "unit-kind": "30,5 F ¦ 30,5/d",
        "review": "1833' ¦ 30,5 St. ¦ 1,27 t",
    },
    ("1.14", "t_year"): {"correct": "8,76 h/a ¦ 526 min pro Jahr", "wrong": "5 h/a"},
    ("1.14", "t_month"): {"correct": "43,2 min/Monat", "unit-unclear": "43,2 min/Jahr"},
    ("1.3", "A_S"): {"correct": "0,(9)", "only-a-bound": "< 1 ¦ unter 100 %"},
    ("1.9", "r_min"): {"correct": "13,3 also 14", "only-a-bound": "r > 14 ¦ mehr als 13"},
    ("4.7", "p_more"): {"correct": "1,5e-4", "wrong": "1,516e-4"},
    ("4.18", "w_min"): {"correct": "60 TEUR ¦ 60 T€ ¦ ab 60.000 €"},
    ("4.10", "x_range"): {
        "correct": """1000 -+ 23,3 ¦ 1023 > x > 977 ¦ x > 977 und x < 1023 ¦ min 977, max 1023
            array([ 976.7365, 1023.2635]) ¦ 10^3*[0,9767; 1,0233]""",
        "review": "x ≤ 977 und x ≥ 1023 ¦ 1023 < x < 977 ¦ x > 977; x > 1023",
    },
    ("2.9", "time_for_faults"): {
        "correct": """K=0,3: 2154; K=0,4: 316; K=0,5: 100 ¦ {1: 2154, 2: 316, 3: 100}
            1) 2154 2) 316 3) 100 ¦ [21,54; 3,16; 1]·10^2 ¦ 2154 / 316 / 100""",
        "some-cells": "1: 2154; 2: 300; 3: 100",
        "cell-count": "K=0,5: 2154; K=0,4: 316; K=0,3: 100",
    },
    ("3.7", "M"): {"correct": "array([[0.75, 0.2], [0.25, 0.8]]) ¦ (■(0,75&0,2@0,25&0,8))"},
    ("5.1", "per_kNLOC"): {"correct": "85 Fehler pro 1000 Zeilen; 76 Fehler pro 1000 Zeilen"},
    ("5.6", "sums"): {
        "correct": "1E 1E 22 EA ¦ 30; 30; 34; 234",
        "partial": "1E 1E 22 EB",
        "review": "30; 30; 34; 235",
    },
    ("5.9", "decoded"): {"correct": "A4 4B - ¦ [164, 75, None]", "review": "A4; 4B; null"},
    ("5.7", "signature"): {"correct": "(0,1,0)", "wrong": "1,1,0", "review": "0b012"},
    ("5.5", "detected"): {
        "correct": "ja, immer ¦ Ja, weil C keine der Zahlen teilt",
        "wrong": "Nein, nicht immer",
        "review": "ja, aber nicht immer ¦ ja, bleibt unerkannt ¦ nein, wird erkannt ¦ ja, nein",
    },
    ("8.1", "F"): {
        "correct": "1 - np.exp(-b*t) ¦ 1 - e hoch (-bt) ¦ 1-〖e^(-bt)〗 ¦ 1-pow(e,-b*t)",
        "ambiguous": "1-e^(-0,01t) ¦ 1-exp(-t/100)",
        "wrong": "1-e^(-2t) ¦ e^(-0,01t)",
    },
    ("4.16", "F"): {
        "correct": "5/8 Φ((R-1,02 kΩ)/20 Ω) + 3/8 Φ((R-990 Ohm)/(10 Ohm))",
        "unit-unclear": "5/8 Φ((R-1020 kΩ)/20 Ω) + 3/8 Φ((R-990)/10)",
    },
    ("3.5", "R2"): {"correct": "(entweder B1 oder B2) und B3"},
    ("5.10", "ebnf"): {
        "correct": 'B = ("add"|"sub") (" " R "," R | "i " R ",0x" H H) ";"; '
        'R = "r" ([12]? [0-9] | "3" [01]); H = [0-9A-F];'
    },
    ("5.11", "automaton"): {
        "correct": "Start: 0; Final: 1...8; 0 -I-> 1; 0 -V-> 2; 0 -X-> 3; 1 -I-> 4; 1 -V,X-> 5; "
        "2 -I-> 6; 3 -I-> 1; 3 -V-> 2; 3 -X-> 7; 4 -I-> 5; 6 -I-> 4; 7 -I-> 1; 7 -V-> 2; "
        "7 -X-> 8; 8 -I-> 1; 8 -V-> 2"
    },
}


@pytest.mark.parametrize(("exercise", "name"), TABLES)
def test_typing(exercise, name):
    variant = tvex.exercise(exercise).variant(given={})
    expected = cases(TABLES[exercise, name])
    found = [(typed, outcome(variant.grade({name: typed})[name], want)) for typed, want in expected]
    assert found == expected


def test_a_formulas_hint_names_the_constants_that_have_a_symbol():
    hint = Formula(k=Natural(), constants={"n": 6, "sides": 6}).form(None).hint
    assert hint.en == "Write a formula in `k`; you may use `n` too."
