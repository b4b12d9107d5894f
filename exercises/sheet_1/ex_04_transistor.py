from tvex.authoring import Exercise, round_numbers

from ..formulas.measures import added_rates, reliability

ex = Exercise(de="Ein ausgefallener Transistor", en="A failed transistor")

LEADING = (1, 1.2, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9)
zeta1 = ex.given(
    "zeta1",
    round_numbers(1e-7, 9e-4, LEADING),
    course=1e-5,
    unit="MF/DS",
    de="Fehlfunktionsrate vorher",
    en="malfunction rate before",
)
zeta2 = ex.given(
    "zeta2",
    lambda zeta1: round_numbers(1.5 * zeta1, 20 * zeta1, LEADING),
    course=1e-4,
    unit="MF/DS",
    de="Fehlfunktionsrate nachher",
    en="malfunction rate after",
)
ex.story(
    de="In einem Rechner fällt ein Transistor aus. Der Rechner arbeitet weiter, aber seine Fehlfunktionsrate steigt "
    "von {zeta1} auf {zeta2} (Fehlfunktionen je erbrachter Service-Leistung).",
    en="A transistor fails in a computer. The computer keeps working, but its malfunction rate rises from {zeta1} to "
    "{zeta2} (malfunctions per delivered service).",
)

with ex.part(
    de="Wie zuverlässig ist der Rechner vor und nach dem Ausfall?",
    en="How reliable is the computer before and after the failure?",
):
    R1 = ex.answer("R1", reliability(zeta=zeta1), unit="DS/MF", de="Zuverlässigkeit vorher", en="reliability before")
    R2 = ex.answer("R2", reliability(zeta=zeta2), unit="DS/MF", de="Zuverlässigkeit nachher", en="reliability after")

with ex.part(
    de="Welche Fehlfunktionsrate verursacht der Transistor allein?",
    en="What malfunction rate does the transistor cause by itself?",
):
    ex.explain(
        de="Die bisherigen Ursachen wirken weiter, und der Transistor kommt als zweite hinzu.",
        en="The earlier causes are still at work, and the transistor joins them as a second one.",
    )
    zeta_Tr = ex.answer(
        "zeta_Tr",
        added_rates.solved_for("zeta2", zeta=zeta2),
        unit="MF/DS",
        de="Fehlfunktionsrate durch den Transistor",
        en="malfunction rate due to the transistor",
    )
    ex.mistake(
        zeta_Tr,
        1 / (R1 - R2),
        credit=0,
        de="Es addieren sich die Fehlfunktionsraten, nicht die Zuverlässigkeiten.",
        en="It is the malfunction rates that add up, not the reliabilities.",
    )
    ex.mistake(
        zeta_Tr,
        zeta1 + zeta2,
        credit=0,
        de="Die Rate nach dem Ausfall enthält die alte Rate schon; diese ist abzuziehen.",
        en="The rate after the failure already includes the old rate, which has to be subtracted.",
    )
    ex.explain(
        de="Ein Ausfall legt also nicht immer das System still; er kann auch nur dessen Zuverlässigkeit senken.",
        en="So a failure does not always halt the system; it may merely lower its reliability.",
    )
