from tvex.authoring import Exercise, steps

from ..formulas.faults import faults_after_repair, repair_quality

ex = Exercise(de="Güte von Reparaturen", en="Quality of repairs")

p_E = ex.given(
    "p_E",
    steps(0.5, 0.85, 0.05),
    course=0.6,
    percent=True,
    de="Erkennungswahrscheinlichkeit",
    en="detection probability",
)
left = ex.given(
    "share_left",
    steps(0.2, 0.64, 0.02),
    course=0.5,
    percent=True,
    tex="r",
    de="Anteil verbleibender Fehler",
    en="share of faults left",
)
p_R = ex.given(
    "p_R",
    steps(0.15, 0.6, 0.05),
    course=0.3,
    percent=True,
    de="Erfolgsquote je Versuch",
    en="success rate of an attempt",
)
ex.require(left > 1.1 * (1 - p_E), left < 1.7 * (1 - p_E))
ex.story(
    de="Ein Test erkennt {p_E} der Fehler. Bei deren Beseitigung entstehen neue, sodass der Anteil "
    "$r = (1 + p_E/Q) \\cdot (1 - p_E)$ der ursprünglichen Fehleranzahl bleibt. Die Reparaturgüte "
    "$Q$ ist die Anzahl beseitigter Fehler je neu entstandenem.",
    en="A test detects {p_E} of the faults. Removing them creates new ones, so that the share "
    "$r = (1 + p_E/Q) \\cdot (1 - p_E)$ of the original number is left. The repair quality $Q$ is "
    "the number of faults removed for each new one.",
)

with ex.part(
    de="Welche Reparaturgüte ist nötig, damit nur {share_left} bleiben?",
    en="What repair quality is needed to leave only {share_left}?",
):
    Q = ex.answer("Q", faults_after_repair.solved_for("Q"), points=2, de="Reparaturgüte", en="repair quality")

with ex.part(
    de="Ein Reparaturversuch gelingt mit der Wahrscheinlichkeit {p_R}; neue Fehler entstehen nur bei misslungenen "
    "Versuchen. Wie viele dürfen es je misslungenem Versuch im Mittel höchstens sein?",
    en="A repair attempt succeeds with probability {p_R}; only failed attempts create new faults. How many may "
    "a failed attempt create at most, on average?",
):
    ex.explain(
        de="Auf jeden Erfolg kommen im Mittel $(1 - p_R)/p_R$ misslungene Versuche.",
        en="For each success there are $(1 - p_R)/p_R$ failed attempts on average.",
    )
    eta = ex.answer(
        "eta_max", repair_quality.solved_for("eta"), de="neue Fehler je Fehlversuch", en="new faults per failed attempt"
    )
    ex.mistake(
        eta,
        p_R / Q,
        de="Das verteilt die neuen Fehler auf alle Versuche, auch auf die gelungenen.",
        en="That spreads the new faults over all attempts, the successful ones too.",
    )
    ex.explain(
        de="Um unter {eta_max} zu bleiben, baut man jeden misslungenen Versuch sorgfältig zurück.",
        en="To stay below {eta_max}, every failed attempt is carefully undone.",
    )
