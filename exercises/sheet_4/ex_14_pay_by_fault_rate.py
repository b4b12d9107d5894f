from tvex.authoring import Exercise, Number, ceiling, each, one_of, round_numbers

from ..formulas.ranges import count_needed
from ..subject.normal import alpha_both_sides
from ..subject.quantile_steps import z_for_both_sides

ex = Exercise(de="Bezahlung nach Fehlerentstehungsrate", en="Pay by fault rate")

eps = ex.given(
    "eps",
    one_of(0.04, 0.05, 0.06, 0.08, 0.1, 0.12, 0.15, 0.18, 0.2, 0.25),
    course=0.25,
    percent=True,
    tex=r"\varepsilon",
)
alpha = ex.given(
    "alpha",
    alpha_both_sides,
    course=0.04,
    percent=True,
    de="Irrtumswahrscheinlichkeit beider Seiten zusammen",
    en="error probability of both sides together",
)
xi = ex.given(
    "xi",
    each(round_numbers(5e-4, 3e-3), round_numbers(4e-3, 2e-2)),
    course=[0.001, 0.01],
    tex=r"\xi",
    de="Fehlerentstehungsrate (Fehler je Codezeile)",
    en="fault rate (faults for each line of code)",
)
ex.story(
    de="Eine Firma erwägt, Programmierer nach ihrer Fehlerentstehungsrate $\\xi$ zu bezahlen. Dazu müsste sie die "
    "Rate auf {eps} ihres Werts genau kennen, mit {alpha} Irrtumswahrscheinlichkeit für beide Seiten zusammen. Die "
    "Fehler entstehen unabhängig voneinander, und ihre Anzahl ist annähernd normalverteilt. "
    "Nehmen Sie $1 - \\xi$ als eins.",
    en="A company considers paying programmers by their fault rate $\\xi$. For this it would have to know the rate to "
    "within {eps} of its value, with an error probability of {alpha} for both sides together. The faults arise "
    "independently, and their number is roughly normal. Take $1 - \\xi$ as one.",
)

with ex.part(
    de="Wie viele Fehler einer Person müssen dafür gezählt sein?",
    en="How many of one person's faults must be counted for this?",
):
    z = z_for_both_sides(ex, alpha)
    faults = ex.answer(
        "faults",
        count_needed(p=0),
        kind=Number(rounded_up=True),
        points=2,
        tex="x",
        de="nötige Fehleranzahl",
        en="faults needed",
    )
    ex.way(faults, ceiling(faults), de="aufrunden und damit weiterrechnen.", en="rounding up, and going on with that.")
    ex.mistake(
        faults,
        z / eps,
        de="Der relative Radius fällt nur mit der Wurzel des Zählwerts; das Quadrat fehlt.",
        en="The relative radius falls only with the root of the count; the square is missing.",
    )

with ex.part(
    de="Wie viele Codezeilen sind dazu bei jeder der angegebenen Fehlerentstehungsraten zu prüfen, wenn die Prüfung "
    "alle Fehler findet?",
    en="How many lines of code must be inspected at each of the fault rates given, if the inspection finds every "
    "fault?",
):
    lines = ex.answer(
        "NLOC", faults / xi, over=xi, unit="NLOC", tex="n", de="zu prüfende Codezeilen", en="lines of code to inspect"
    )
    ex.way(
        lines,
        lines * (1 - xi),
        de="die genauere Rechnung mit dem Faktor $1 - \\xi$.",
        en="the more exact calculation with the factor $1 - \\xi$.",
    )
    ex.explain(
        de="Je besser jemand programmiert, desto mehr Code ist nötig, um das zu belegen. Als Grundlage des Gehalts "
        "taugt die Fehlerentstehungsrate daher kaum.",
        en="The better someone programs, the more code it takes to show it. So the fault rate is a poor basis for pay.",
    )
