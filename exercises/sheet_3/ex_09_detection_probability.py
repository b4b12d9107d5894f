from tvex.authoring import Exercise, Number, Probability, log, one_of, round_numbers, steps

from ..formulas.probabilities import detection

ex = Exercise(de="Nachweiswahrscheinlichkeit", en="Detection probability")

R = ex.given(
    "R",
    round_numbers(1e3, 8e4),
    course=10000,
    unit="DS/MF",
    tex="R_1",
    de="Zuverlässigkeit vorher",
    en="reliability before",
)
share1 = ex.given(
    "share1",
    steps(0.4, 0.75, 0.05),
    course=0.7,
    percent=True,
    tex="a_1",
    de="Anteil des ersten Fehlers",
    en="share of the first fault",
)
share2 = ex.given(
    "share2",
    steps(0.08, 0.3, 0.02),
    course=0.2,
    percent=True,
    tex="a_2",
    de="Anteil des zweiten Fehlers",
    en="share of the second fault",
)
p_detect = ex.given("p_detect", one_of(0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999), course=0.99, percent=True, tex="P_N")
ex.require(share1 + share2 <= 0.95)
ex.story(
    de="Im Mittel ist eine von $R_1$ Service-Leistungen eines Systems eine Fehlfunktion. Ein Fehler verursacht "
    "{share1} der Fehlfunktionen, ein zweiter weitere {share2}. Jeder Zufallstest ist eine unabhängige "
    "Service-Leistung wie im Betrieb, und jede Fehlfunktion wird dabei erkannt.",
    en="On average, one in $R_1$ services of a system is a malfunction. One fault causes {share1} of the "
    "malfunctions, a second one another {share2}. Each random test is an independent service as in operation, and "
    "every malfunction in it is noticed.",
)

with ex.part(
    de="Mit welcher Wahrscheinlichkeit weist ein einzelner Test den ersten Fehler nach, mit welcher den zweiten?",
    en="With what probability does a single test detect the first fault, and with what probability the second?",
):
    ex.explain(
        de="Jeder Fehler trägt seinen Anteil zur Fehlfunktionsrate $1/R_1$ bei.",
        en="Each fault contributes its share of the malfunction rate $1/R_1$.",
    )
    p1 = ex.answer(
        "p1",
        share1 / R,
        kind=Probability(),
        de="Nachweis des ersten Fehlers je Test",
        en="detection of the first fault in one test",
    )
    p2 = ex.answer(
        "p2",
        share2 / R,
        kind=Probability(),
        de="Nachweis des zweiten Fehlers je Test",
        en="detection of the second fault in one test",
    )

with ex.part(
    de="Wie viele Zufallstests sind nötig, damit jeder der beiden Fehler für sich mit einer Wahrscheinlichkeit von "
    "mindestens {p_detect} nachgewiesen wird?",
    en="How many random tests are needed so that each of the two faults, taken by itself, is detected with a "
    "probability of at least {p_detect}?",
):
    ex.explain(
        de="Maßgeblich ist der seltenere zweite Fehler. Für kleine $p$ gilt $(1 - p)^N \\approx e^{-N \\cdot p}$.",
        en="The rarer, second fault decides. For small $p$, $(1 - p)^N \\approx e^{-N \\cdot p}$.",
    )
    N = ex.answer("N", detection.solved_for("N", p_one=p2), kind=Number(rounded_up=True), points=1.5)
    ex.way(
        N,
        log(1 - p_detect) / log(1 - p2),
        de="Ohne Näherung ist $N = \\ln(1 - P_N)/\\ln(1 - p_2)$.",
        en="Without the approximation, $N = \\ln(1 - P_N)/\\ln(1 - p_2)$.",
    )
    ex.mistake(
        N,
        detection.solved_for("N", p_one=p1),
        de="Das genügt nur für den häufigeren Fehler.",
        en="That is enough only for the more frequent fault.",
    )
    ex.mistake(
        N,
        N / log(10),
        de="Nötig ist der natürliche Logarithmus, nicht der dekadische.",
        en="It takes the natural logarithm, not the one to base ten.",
    )

with ex.part(
    de="Wie zuverlässig ist das System, wenn beide Fehler beseitigt sind und kein neuer entsteht?",
    en="How reliable is the system once both faults are removed and no new one arises?",
):
    ex.explain(
        de="Von den Fehlfunktionen bleibt der Anteil $1 - a_1 - a_2$.",
        en="The share $1 - a_1 - a_2$ of the malfunctions remains.",
    )
    R_after = ex.answer(
        "R_after",
        R / (1 - share1 - share2),
        unit="DS/MF",
        tex="R_2",
        de="Zuverlässigkeit nachher",
        en="reliability after",
    )
    ex.follows(R_after, 1 / (1 / R - p1 - p2))
    ex.mistake(
        R_after,
        R / ((1 - share1) * (1 - share2)),
        de="Beide Anteile beziehen sich auf alle Fehlfunktionen; sie addieren sich.",
        en="Both shares refer to all the malfunctions, so they add up.",
    )
    ex.explain(
        de="Die häufigsten Fehler findet ein Zufallstest meist zuerst, und ihre Beseitigung bringt auch am meisten.",
        en="A random test tends to find the most frequent faults first, and removing them also gains the most.",
    )
