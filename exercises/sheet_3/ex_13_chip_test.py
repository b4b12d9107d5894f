from tvex.authoring import Exercise, Probability, steps

from ..formulas.faults import defect_level

ex = Exercise(de="Abdeckung eines Chiptests", en="Coverage of a chip test")

Y = ex.given("Y", steps(0.6, 0.88, 0.01), course=0.8, percent=True)
DL = ex.given(
    "DL",
    steps(200, 1200, 50),
    course=1000,
    unit="dpm",
    de="Defektanteil nach dem Test",
    en="defect level after the test",
)
Y2 = ex.given("Y2", steps(0.2, 0.5, 0.01), course=0.3, percent=True, de="spätere Ausbeute", en="later yield")
ex.story(
    de="Eine Chipfertigung hat {Y} Ausbeute. Unter den Chips, die den Test bestehen, sind {DL} (Defekte je Million) "
    "defekt. Gute Chips bestehen ihn immer.",
    en="A chip production line yields {Y}. Among the chips that pass the test, {DL} (defects per million) are "
    "defective. Good chips always pass it.",
)

with ex.part(
    de="Welchen Anteil der defekten Chips erkennt der Test?",
    en="What share of the defective chips does the test detect?",
):
    ex.explain(
        de="Defekt ist der Anteil $(1 - Y)/\\mathit{DC}$ aller Chips. Davon übersieht der Test $1 - \\mathit{DC}$, "
        "und das wird auf die Ausbeute bezogen.",
        en="The share $(1 - Y)/\\mathit{DC}$ of all chips is defective. Of those the test misses $1 - \\mathit{DC}$, "
        "and this is taken relative to the yield.",
    )
    DC = ex.answer("DC", defect_level.solved_for("DC"), kind=Probability(), points=2)
    ex.mistake(
        DC,
        1 - DL / (1 - Y),
        de="Der Defektanteil bezieht sich auf die Chips, die den Test bestehen, nicht auf alle.",
        en="The defect level refers to the chips that pass the test, not to all of them.",
    )

with ex.part(
    de="Nach einer Umstellung der Fertigung beträgt die Ausbeute {Y2}; der Test bleibt gleich gut. Wie hoch ist nun "
    "der Defektanteil?",
    en="After a change in production the yield is {Y2}; the test stays as good as before. What is the defect level "
    "now?",
):
    DL2 = ex.answer(
        "DL2", defect_level(Y=Y2), unit="dpm", points=1.5, de="späterer Defektanteil", en="later defect level"
    )
    ex.mistake(
        DL2,
        DL * (1 - Y2) / (1 - Y),
        de="Die übersehenen Defekte verteilen sich jetzt außerdem auf weniger ausgelieferte Chips.",
        en="Besides, the missed defects are now spread over fewer delivered chips.",
    )
    ex.explain(
        de="Eine sinkende Ausbeute schadet doppelt: Mehr defekte Chips schlüpfen durch den Test, und sie verteilen "
        "sich auf weniger gute.",
        en="A falling yield hurts twice: more defective chips slip through the test, and they are spread among fewer "
        "good ones.",
    )
