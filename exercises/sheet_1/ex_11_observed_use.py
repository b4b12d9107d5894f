from tvex.authoring import Exercise, one_of, steps

from ..formulas.measures import T_SERVICE, reliability, reliability_from_time

ex = Exercise(de="Zuverlässigkeit aus dem beobachteten Betrieb", en="Reliability from observed use")

t_use = ex.given("t_use", steps(200, 1500, 50), course=300, unit="h", tex="t", de="Nutzungsdauer", en="time in use")
MF = ex.given("MF", steps(12, 60, 2), course=30, de="Anzahl der Fehlfunktionen", en="number of malfunctions")
t_s = ex.given(
    "t_s",
    one_of(0.01, 0.02, 0.025, 0.04, 0.05, 0.06, 0.08, 0.1, 0.12, 0.15, 0.2, 0.25),
    course=0.1,
    unit="h",
    tex=T_SERVICE,
)
ex.story(
    de="Ein Programm erbringt {t_use} lang ohne Pause Service-Leistungen, die im Mittel je {t_s} dauern. Dabei werden "
    "{MF} Fehlfunktionen gezählt.",
    en="For {t_use} without a break, a program delivers services that take {t_s} each on average. In that time, {MF} "
    "malfunctions are counted.",
)

with ex.part(
    de="Schätzen Sie die mittlere Zeit bis zur nächsten Fehlfunktion.",
    en="Estimate the mean time to the next malfunction.",
):
    ex.explain(
        de="Die Nutzungsdauer verteilt sich auf die gezählten Fehlfunktionen.",
        en="The time in use is spread over the malfunctions that were counted.",
    )
    MTTM = ex.answer("MTTM", t_use / MF, unit="h", points=1.5)

with ex.part(
    de="Welche Zuverlässigkeit und welche Fehlfunktionsrate folgen daraus?",
    en="What reliability and what malfunction rate follow from this?",
):
    R = ex.answer("R", reliability_from_time(), unit="DS/MF", points=1.5)
    ex.mistake(
        R,
        t_use / t_s,
        credit=0,
        de="Das ist die Anzahl aller Leistungen; teilen Sie noch durch die der Fehlfunktionen.",
        en="That is the number of all services; you have yet to divide by the number of malfunctions.",
    )
    ex.answer("zeta", reliability.solved_for("zeta"), unit="MF/DS", points=0.5)
    ex.explain(
        de="Alle drei Werte sind Schätzungen aus {MF} Fehlfunktionen; eine längere Beobachtung macht sie genauer.",
        en="All three values are estimates from {MF} malfunctions; a longer observation makes them more accurate.",
    )
