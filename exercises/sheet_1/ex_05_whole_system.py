from statistics import fmean

from tvex.authoring import Exercise, Text, round_numbers, several, total

from ..formulas.measures import reliability, system_reliability

ex = Exercise(de="Zuverlässigkeit eines Gesamtsystems", en="Reliability of a whole system")

PARTS = [
    Text("Rechner", "computer"),
    Text("Software", "software"),
    Text("Netz", "network"),
    Text("Datenbank", "database"),
]
R_parts = ex.given(
    "R_parts",
    several(round_numbers(300, 9000, (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)), 4, distinct=True),
    course=[1000, 500, 700, 2000],
    unit="DS/MF",
    tex="R",
    de="Zuverlässigkeit je Teilsystem",
    en="reliability of each subsystem",
)
ex.story(
    de="Jede Service-Leistung eines Buchungssystems braucht alle Teilsysteme der Tabelle. Jede Fehlfunktion eines "
    "Teilsystems ist eine des Gesamtsystems; dass zwei zusammentreffen, ist vernachlässigbar.",
    en="Each service of a booking system needs all the subsystems in the table. Every malfunction of a subsystem is "
    "one of the whole system; the chance that two coincide is negligible.",
)
ex.table(R_parts, over=PARTS)

with ex.part(de="Wie zuverlässig ist das Gesamtsystem?", en="How reliable is the whole system?"):
    ex.explain(
        de="Die Fehlfunktionsraten, also die Kehrwerte der Zuverlässigkeiten, addieren sich.",
        en="The malfunction rates, which are the reciprocals of the reliabilities, add up.",
    )
    R = ex.answer(
        "R",
        system_reliability(),
        unit="DS/MF",
        points=2.5,
        tex=Text(r"R_\mathrm{ges}", r"R_\mathrm{all}"),
        de="Gesamtzuverlässigkeit",
        en="overall reliability",
    )
    ex.mistake(
        R,
        total(R_parts),
        credit=0,
        de="Zu addieren sind die Kehrwerte der Zuverlässigkeiten.",
        en="It is the reciprocals of the reliabilities that add up.",
    )
    ex.mistake(
        R,
        lambda R_parts: fmean(R_parts),
        credit=0,
        de="Die Teilsysteme gleichen einander nicht aus; ihre Fehlfunktionsraten addieren sich.",
        en="The subsystems do not average out; their malfunction rates add up.",
    )
    ex.mistake(
        R,
        lambda R_parts: min(R_parts),
        credit=0,
        de="Nicht nur das schwächste Teilsystem verursacht Fehlfunktionen.",
        en="The weakest subsystem is not the only one to cause malfunctions.",
    )

with ex.part(de="Welche Fehlfunktionsrate hat es?", en="What is its malfunction rate?"):
    ex.answer("zeta", reliability.solved_for("zeta"), unit="MF/DS", points=0.5)
    ex.explain(
        de="Jedes weitere Teilsystem erhöht die Rate. Das Ganze ist daher nie zuverlässiger als sein schwächster Teil.",
        en="Each further subsystem raises the rate. So the whole is never more reliable than its weakest part.",
    )
