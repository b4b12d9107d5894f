from tvex.authoring import Exercise, Text, one_of, several, steps, total

from ..formulas.measures import T_SERVICE, reliability, reliability_from_time, system_rate

ex = Exercise(de="Teilzuverlässigkeiten aus mittleren Zeiten", en="Partial reliabilities from mean times")

PARTS = [
    Text("Sensorik", "sensors"),
    Text("Steuerung", "controller"),
    Text("Antrieb", "drive"),
    Text("Greifer", "gripper"),
]
MTTM_parts = ex.given(
    "MTTM_parts",
    several(steps(200, 4000, 100), 4, distinct=True),
    course=[500, 3000, 1000, 2000],
    unit="h",
    tex=r"\mathit{MTTM}",
    de="mittlere Zeit bis zur Fehlfunktion",
    en="mean time to malfunction",
)
t_s = ex.given("t_s", one_of(0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 10), course=1, unit="min", tex=T_SERVICE)
ex.story(
    de="Ein Roboter arbeitet ohne Pause und braucht {t_s} je Service-Leistung. Jede Fehlfunktion eines seiner "
    "Teilsysteme ist eine des Roboters; dass zwei zusammentreffen, ist vernachlässigbar.",
    en="A robot works without a break and takes {t_s} for each service. Every malfunction of one of its subsystems is "
    "one of the robot; the chance that two coincide is negligible.",
)
ex.table(MTTM_parts, over=PARTS)

with ex.part(de="Wie zuverlässig ist jedes Teilsystem?", en="How reliable is each subsystem?"):
    R_parts = ex.answer(
        "R_parts",
        reliability_from_time(MTTM=MTTM_parts),
        unit="DS/MF",
        over=PARTS,
        points=4,
        tex="R",
        de="Zuverlässigkeit je Teilsystem",
        en="reliability of each subsystem",
    )
    ex.mistake(
        R_parts,
        R_parts / 60,
        de="Rechnen Sie zuerst die Stunden in Minuten um.",
        en="Convert the hours to minutes first.",
    )

with ex.part(
    de="Welche Fehlfunktionsrate und welche Zuverlässigkeit hat der Roboter?",
    en="What are the robot's malfunction rate and its reliability?",
):
    zeta = ex.answer("zeta", system_rate(), unit="MF/DS", points=0.5)
    ex.mistake(
        zeta,
        1 / total(R_parts),
        credit=0,
        de="Bilden Sie erst die Kehrwerte und dann die Summe.",
        en="Take the reciprocals first, and then the sum.",
    )
    ex.answer(
        "R",
        reliability(),
        unit="DS/MF",
        points=0.5,
        tex=Text(r"R_\mathrm{ges}", r"R_\mathrm{all}"),
        de="Gesamtzuverlässigkeit",
        en="overall reliability",
    )
    ex.explain(
        de="Das Teilsystem mit der kürzesten mittleren Zeit trägt am meisten zur Rate bei; dort lohnt eine "
        "Verbesserung zuerst.",
        en="The subsystem with the shortest mean time adds most to the rate; that is where an improvement pays first.",
    )
