from tvex.authoring import Exercise, Probability, steps

from ..formulas.probabilities import defects_after_replacement, defects_made

ex = Exercise(de="Defektanteil nach dem Ersatz", en="Defect level after replacement")

Y = ex.given("Y", steps(0.45, 0.9, 0.01), course=0.6, percent=True)
DC = ex.given("DC", steps(0.75, 0.97, 0.01), course=0.9, percent=True)
ex.story(
    de="Von den gefertigten Baugruppen bestehen {Y} den Test. Er erkennt {DC} der defekten Baugruppen und weist keine "
    "gute zurück.",
    en="Of the units that are made, {Y} pass the test. It detects {DC} of the defective units and rejects no good one.",
)

with ex.part(
    de="Welcher Anteil der gefertigten Baugruppen ist defekt?", en="What share of the units made is defective?"
):
    ex.explain(
        de="Der Test sortiert genau die Baugruppen aus, die defekt sind und erkannt werden.",
        en="The test rejects exactly those units that are defective and are detected.",
    )
    DL_M = ex.answer("DL_M", defects_made.solved_for("DL_M"), kind=Probability(), points=1.5)
    ex.mistake(
        DL_M,
        1 - Y,
        credit=0,
        de="Das sind nur die erkannten Defekte; der Test übersieht weitere.",
        en="These are only the defects detected; the test misses others.",
    )

with ex.part(
    de="Jede als defekt erkannte Baugruppe wird durch eine neue ersetzt, bis alle den Test bestehen. Welcher Anteil "
    "ist dann noch defekt?",
    en="Each unit found defective is replaced by a new one, until all pass the test. What share is still defective "
    "then?",
):
    ex.explain(
        de="Gesucht ist die Wahrscheinlichkeit eines Defekts unter der Bedingung, dass der Test bestanden ist: die "
        "übersehenen Defekte, bezogen auf alle Baugruppen, die bestehen.",
        en="We need the probability of a defect given that the test is passed: the defects missed, relative to all "
        "the units that pass.",
    )
    DL = ex.answer("DL", defects_after_replacement(), kind=Probability(), points=1.5)
    ex.way(
        DL,
        DL_M * (1 - DC) / Y,
        de=r"die Rechnung $\mathit{DL}_\mathrm{M} \cdot (1 - \mathit{DC})/Y$.",
        en=r"computing $\mathit{DL}_\mathrm{M} \cdot (1 - \mathit{DC})/Y$.",
    )
    ex.mistake(
        DL,
        DL_M * (1 - DC),
        de="Auch Ersatzbaugruppen können unerkannt defekt sein; es ist noch durch den Anteil zu teilen, der besteht.",
        en="Replacements can have undetected defects too; you have yet to divide by the share that passes.",
    )
    ex.explain(
        de="Der Ersatz senkt den Defektanteil von {DL_M} auf {DL}. Was der Test nicht erkennt, bleibt.",
        en="Replacement lowers the defect level from {DL_M} to {DL}. What the test does not detect remains.",
    )
