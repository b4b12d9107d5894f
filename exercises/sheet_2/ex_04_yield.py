from tvex.authoring import Exercise, Probability, steps

from ..formulas.faults import defect_level

ex = Exercise(de="Ausbeute, Defektanteil und Defektabdeckung", en="Yield, defect level and defect coverage")

Y = ex.given("Y", steps(0.3, 0.85, 0.01), course=0.4, percent=True)
DL = ex.given("DL", steps(200, 900, 25), course=500, unit="dpm")
DL_max = ex.given("DL_max", steps(1000, 2500, 100), course=1000, unit="dpm", de="Grenzwert", en="limit")
ex.story(
    de="Eine Chipfertigung erreicht {Y} Ausbeute: Dieser Anteil besteht den Test, darunter alle guten Chips. Nach dem "
    "Test sind {DL} (Defekte je Million) erlaubt.",
    en="A chip production line yields {Y}: that share passes the test, including all good chips. After the test, {DL} "
    "(defects per million) are allowed.",
)

with ex.part(de="Welche Defektabdeckung braucht der Test?", en="What defect coverage does the test need?"):
    DC = ex.answer("DC", defect_level.solved_for("DC"), kind=Probability(), points=2)

with ex.part(
    de="Wie weit darf die Ausbeute mit diesem Test sinken, bis der Defektanteil {DL_max} erreicht?",
    en="With this test, how far may the yield fall before the defect level reaches {DL_max}?",
):
    lowest = defect_level.solved_for("Y", DL=DL_max)
    ex.answer("Y_min", lowest, kind=Probability(), percent=True, points=2, de="Mindestausbeute", en="lowest yield")
    ex.explain(
        de="Unter {Y_min} Ausbeute sind so viele Chips defekt, dass zu viele davon durch den Test schlüpfen.",
        en="Below a yield of {Y_min}, so many chips are defective that too many of them slip through the test.",
    )
