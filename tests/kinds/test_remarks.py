"""Words around an answer: a tutor overlooks the harmless ones, and only those."""

from functools import cache

import pytest

import tvex
from tests.support.discrete import judge, outcome, texts
from tests.support.judging import cases
from tvex.kinds.bits import Bits
from tvex.kinds.choice import Choice, Selection
from tvex.kinds.patterns import Patterns
from tvex.kinds.sets import Grouping, NameSet

REDUNDANT = "G2a/0, G2b/0, G2b/1, G2y/0, G3b/0"

# On the course's own givens. "refused" is any verdict but `correct`.
COURSE = {
    ("1.2", "t_fix", "de"): {
        "correct": """knapp 63,1 s ¦ Antwort 63 s ¦ nur 63 s ¦ 63 s höchstens ¦ 63,07 s!
            63,07 s, also etwa 1,05 min ¦ 63,07 s ≈ 1 Minute ¦ 63,07 s (auf 4 Stellen gerundet)
            63,07 s (siehe oben) ¦ es dürfen höchstens 63 s sein""",
        "wrong": "nur 80 s ¦ 80,2 s, also ca. 80 s ¦ 63 Minuten insgesamt",
        "review": """vielleicht 63 s ¦ 63 s (geraten) ¦ 63 s, also 70 s ¦ 63 (Minuten) ¦ 63 in
            63 s weniger ¦ 63 s reichen nicht ¦ 63,07 oder 63 ¦ 63 s bzw. 64 s ¦ 63 s, ca. 90 s
            63 s, da es passt, oder 70 ¦ 63 s, weil 70 falsch ist, also 80""",
    },
    ("1.2", "t_swap", "en"): {
        "correct": """3337 s, i.e. about 56 min ¦ 3337 s or about 55.6 min ¦ I get 3337 s
            3337 s (approx.) ¦ 3340 (3 significant digits) ¦ 3337 s at most""",
        "review": "it may be 3337 s ¦ 3337 s is wrong ¦ 3337 s or about 4000 s ¦ 3337 s I guess",
    },
    ("1.6", "nu", "de"): {
        "correct": """8,33 % der Fehlfunktionen ¦ 1/12 bzw. 8,33 % ¦ 0,0833, das sind 8,33 %
            mit einer Wahrscheinlichkeit von 8,33 % ¦ 0,0833 (d.h. 8,33 %)""",
        "review": "Gegenwahrscheinlichkeit 0,0833 ¦ 0,0833 (in Prozent) ¦ 0,0833 oder 10 %",
    },
    ("1.9", "r_min", "de"): {
        "correct": """14 Bit (13,29 aufgerundet) ¦ 14 (aufgerundet von 13,29) ¦ 13,29 (also 14)
            13,29 also mindestens 14 Bit ¦ 14 Bit reichen ¦ 14 Bit, da 13 nicht reichen
            14 Bit oder mehr ¦ ⌈log2 10000⌉""",
        "wrong": "13 Bit (13,29 abgerundet) ¦ nur 13 Bit",
        "review": "14 bzw. 15 ¦ 13,29 oder 14 ¦ 14 (12,29 aufgerundet) ¦ 14 Bit sind zu viel",
    },
    ("2.13", "Q", "de"): {"correct": "2,4, also ca. 2 ¦ 2,4 ≈ 2 ¦ 2 (genau 2,4)", "refused": "2"},
    ("2.6", "mu1", "en"): {
        "correct": "251.3, so about 251 faults ¦ 251.3, roughly 250 ¦ we expect 251 faults",
        "refused": "290, so about 251 ¦ 251 faults are not expected ¦ 251 (100)",
    },
    ("5.8", "error_column", "en"): {
        "correct": "4th ¦ fourth ¦ the 4th column ¦ in column 4 ¦ 4th from the left",
        "wrong": "5th ¦ third",
        "review": "4th from the right ¦ a fourth ¦ after the 4th ¦ 4th or 5th",
    },
    ("5.8", "error_column", "de"): {
        "correct": "die 4. ¦ 4te ¦ die vierte Spalte ¦ in der 4. Spalte ¦ Spalte 4 (von links)",
        "refused": "4. von rechts ¦ viertletzte ¦ ein Viertel",
    },
    ("5.5", "y", "de"): {
        "correct": "0x7E394245 (hex) ¦ 0x7E394245 (2117681733) ¦ 2117681733 bzw. 0x7E394245",
        "review": "0x7E394245 (2117681734) ¦ 0x7E394245 oder 5",
    },
    ("5.8", "row_parity", "de"): {
        "correct": "1000 1010! ¦ 1-0-0-0-1-0-1-0 ¦ [1 0 0 0 1 0 1 0]^T ¦ 10001010 (0x8A)",
        "review": "10001010 (invertiert) ¦ 10001010 (0x8B) ¦ 10001010 (von unten)",
    },
    ("4.10", "x_range", "de"): {
        "correct": "im Bereich von 976,7 bis 1023,3 g ¦ 1000 ± 23,3 g, also [976,7; 1023,3]",
        "review": "außerhalb von [976,7; 1023,3] ¦ [976,7; 1023,3] bzw. [900; 1100]",
    },
    ("6.3", "mean_formula", "de"): {
        "correct": "4 durch lambda ¦ n/λ mit n = 4 ¦ es ergibt sich 4/λ",
        "refused": "n/λ mit n = 3 ¦ lambda 4/λ ist",
    },
    ("3.2", "p_k", "de"): {"correct": "1/6^k für k = 1, 2, 3, ... ¦ 1/6^k, k ∈ N"},
    ("3.11", "zeta_formula", "de"): {"correct": "ps2*pr/(ps0+ps1+ps2)"},
    ("1.14", "SIL", "de"): {
        "correct": "sil-3 ¦ d - SIL 3 ¦ SIL 3 (d) ¦ d (SIL 3) ¦ d ist richtig ¦ Lösung: d ¦ d!",
        "wrong": "c ist richtig ¦ sil-2",
        "review": "3 ¦ SIL ¦ c (SIL 3) ¦ d (SIL 2) ¦ SIL 2-3 ¦ d ist falsch ¦ fast SIL 3 ¦ d (c)",
    },
    ("6.4", "phase", "de"): {
        "correct": """Frühausfall ¦ Frühphase ¦ früh ¦ in der Frühphase ¦ Fruehausfaelle
            Phase der Frühausfälle ¦ a, weil die Rate sinkt""",
        "partial": "Verschleiß",
        "review": """Phase ¦ keine Frühausfälle ¦ Frühausfälle Verschleiß ¦ nach der Frühphase
            Frühausfälle (Verschleiß) ¦ Frühstück ¦ Frühverschleiß ¦ eher Frühausfälle""",
    },
    ("6.3", "distribution", "en"): {
        "correct": "gamma ¦ a gamma distribution ¦ Gammaverteilung",
        "review": "exponential ¦ not gamma ¦ Gamma exponential ¦ inverse gamma",
    },
    ("4.28", "moments", "de"): {"review": "Erwartungswert ¦ Varianz ¦ nur die Varianz"},
    ("4.6", "bound", "de"): {"review": "unterschätzt ¦ nie ¦ kleiner"},
    ("1.17", "closed_circuit", "de"): {"wrong": "Kran", "review": "keine ¦ Strom fließt"},
    ("5.6", "revealed", "en"): {
        "correct": "neither; both; both ¦ d, beide, beide ¦ keine; a; a",
        "refused": "d; a; sum ¦ d; a; not both ¦ d; a; checksum ¦ d; a; XOR",
    },
    ("1.1", "culture", "de"): {
        "correct": "a, b, c sind richtig ¦ alle außer d ¦ richtig: a, b, c ¦ a, b, c treffen zu",
        "review": "a, b, c sind falsch ¦ fast alle ¦ a, b, vielleicht c ¦ a, b, c treffen nicht zu",
    },
    ("5.5", "detected", "en"): {
        "correct": "Yes it is ¦ The answer is yes",
        "review": "yes no ¦ no answer ¦ yes it is not",
    },
    ("2.16", "redundant", "de"): {
        "correct": f"nur {REDUNDANT} ¦ {REDUNDANT} sind redundant ¦ {REDUNDANT}, sonst keine",
        "partial": "nur G2a/0",
        "review": f"""alle außer {REDUNDANT} ¦ {REDUNDANT} sind nicht redundant ¦ keine Antwort
            {REDUNDANT} und weitere ¦ {REDUNDANT} ...""",
    },
    ("6.1", "pair", "en"): {
        "correct": "first 00001, then 01000 ¦ for example 00001 followed by 01000",
        "refused": "first 01000, then 00001 ¦ 00001 after 01000",
    },
}


@cache
def variant(exercise):
    return tvex.exercise(exercise).variant(given={})


@pytest.mark.parametrize(
    ("exercise", "name", "lang", "typed", "expected"),
    [(*question, *case) for question, table in COURSE.items() for case in cases(table)],
)
def test_answers_with_words(exercise, name, lang, typed, expected):
    mark = variant(exercise).grade({name: typed}, lang=lang)[name]
    assert mark.reason != "grader-failed"
    assert mark.verdict != "correct" if expected == "refused" else mark.verdict == expected, mark


@pytest.mark.parametrize(
    ("options", "typed"),
    [
        (("unabhängig", "gleich"), "abhängig"),
        (("fehlerfrei", "defekt"), "Fehler"),
        (("fault-free", "broken"), "fault"),
        (("does not rise", "is constant"), "rise"),
        (("Summe und XOR", "Parität"), "nur Summe"),
        (("digital to analogue", "sensor"), "analogue digital"),
    ],
)
def test_a_word_does_not_stand_for_an_option_that_says_something_else(options, typed):
    assert outcome(Choice(texts(*options)), "a", typed) == "review"


def test_a_wrong_answer_with_a_word_of_the_exercise_is_left_to_a_person():
    kind = NameSet(["p", "q"])
    verdicts = [
        judge(kind, ["p"], typed, wording="Which are testable?").verdict
        for typed in ("p is testable", "q is testable", "p is hidden")
    ]
    assert verdicts == ["correct", "review", "review"]


@pytest.mark.parametrize(
    ("kind", "key", "typed", "message"),
    [
        (Bits(), "00101101", "01101100", "Wrong bits: 2, at position 2, 8 from the left."),
        (NameSet(list("pqr")), ["p", "q"], "p", "Missing: q."),
        (Selection(texts("w", "x", "y")), ["a"], "a, c", "Ticked, but does not apply: c."),
        (
            Grouping(list("pqrstuvw")),
            [["p", "q", "r"], ["s", "t"]],
            "{p, q, u}, {v, w}",
            "Does not belong in {p, q, u}: u. Missing from {p, q, u}: r. "
            "Not a group: {v, w}. Missing group: {s, t}.",
        ),
        (
            Patterns(3, 2, lambda patterns: None),
            ["000", "111"],
            "010; 01",
            "Expected: 2 × 3 bits; read: 010 (3), 01 (2). A person will look at the answer.",
        ),
    ],
)
def test_the_message_names_the_item_at_fault(kind, key, typed, message):
    assert judge(kind, key, typed).message == message
