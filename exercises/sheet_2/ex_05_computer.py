from tvex.authoring import Exercise, Text, each, one_of, steps, total

from ..formulas.faults import system_defect_level

ex = Exercise(de="Defektanteil eines Rechners", en="Defect level of a computer")

PARTS = [
    Text("Leiterplatten", "boards"),
    Text("Schaltkreise", "chips"),
    Text("diskrete Bauteile", "discrete parts"),
    Text("Lötstellen", "solder joints"),
]
counts = ex.given(
    "counts",
    each(steps(1, 6), steps(10, 80, 5), steps(100, 400, 20), steps(2000, 9000, 500)),
    course=[2, 30, 180, 5000],
    tex="n",
    de="Anzahl",
    en="count",
)
DL_parts = ex.given(
    "DL_parts",
    each(steps(200, 900, 100), steps(50, 400, 50), steps(5, 25, 5), one_of(0.5, 1, 1.5, 2)),
    course=[600, 200, 10, 1],
    unit="dpm",
    tex=r"\mathit{DL}",
    de="Defektanteil der Bauteilart",
    en="defect level of the kind of part",
)
scale = ex.given(
    "scale", one_of(0.25, 0.4, 0.5, 0.6, 0.75, 1.5, 2, 2.5, 3), course=0.5, tex="s", de="Größenfaktor", en="size factor"
)
ex.story(
    de="Ein Rechner besteht aus diesen Teilen. Defekte sind selten; rechnen Sie so, als hätte kein Rechner zwei davon.",
    en="A computer consists of these parts. Defects are rare; assume that no computer has two.",
)
ex.table(counts, DL_parts, over=PARTS)

with ex.part(de="Welchen Defektanteil hat der Rechner?", en="What is the computer's defect level?"):
    DL = ex.answer(
        "DL",
        system_defect_level(),
        unit="dpm",
        points=2,
        tex=r"\mathit{DL}_1",
        de="Defektanteil des Rechners",
        en="defect level of the computer",
    )
    ex.mistake(
        DL,
        total(DL_parts),
        de="Jeder Defektanteil zählt so oft, wie das Bauteil vorkommt.",
        en="Each defect level counts as often as the part occurs.",
        credit=0,
    )

with ex.part(
    de="Ein Nachfolgemodell hat von jeder Bauteilart {scale}-mal so viele. Welchen Defektanteil hat es?",
    en="A later model has {scale} times as many of every part. What is its defect level?",
):
    ex.answer(
        "DL_scaled",
        scale * DL,
        unit="dpm",
        tex=r"\mathit{DL}_2",
        de="Defektanteil des Nachfolgers",
        en="defect level of the later model",
    )
    ex.explain(
        de="Bei gleicher Bauteilqualität wächst und fällt der Defektanteil mit der Systemgröße.",
        en="With parts of the same quality, the defect level rises and falls with the system's size.",
    )
