from tvex.authoring import Exercise, Probability, Text, one_of, round_numbers, steps

from ..formulas.measures import R_ADDED, T_SERVICE, reliability_under_load, safety, safety_with_unit

ex = Exercise(de="Betriebssicherheit", en="Operational safety")

t_ndm = ex.given(
    "t_ndm",
    steps(500, 5000, 250),
    course=1000,
    unit="h",
    tex=r"t_\mathrm{NDM}",
    de="mittlere Zeit zwischen nicht erkannten Fehlfunktionen",
    en="mean time between undetected malfunctions",
)
t_s = ex.given("t_s", one_of(0.1, 0.2, 0.25, 0.5, 1, 2), course=1, unit="h", tex=T_SERVICE)
load = ex.given("load", steps(0.3, 0.9, 0.1), course=1, percent=True, tex="u")
rho = ex.given("rho", steps(0.005, 0.06, 0.005), course=0.01, percent=True)
ex.story(
    de="Bei einer Maschine bleibt im Mittel alle {t_ndm} (Pausen mitgerechnet) eine Fehlfunktion unerkannt; {rho} "
    "davon sind gefährlich. Die Maschine arbeitet während {load} der Zeit und braucht {t_s} je Service-Leistung. "
    "Andere Gefahren gibt es nicht.",
    en="On average, a malfunction of a machine goes undetected every {t_ndm} (idle time included); {rho} of these are "
    "hazardous. The machine works for {load} of the time and takes {t_s} for each service. There are no other hazards.",
)

with ex.part(de="Wie groß sind Zuverlässigkeit und Sicherheit?", en="What are its reliability and its safety?"):
    R = ex.answer("R", reliability_under_load(MTTM=t_ndm), unit="DS/MF", points=1.5)
    ex.mistake(
        R,
        t_ndm / t_s,
        de="Leistungen entstehen nur, während die Maschine arbeitet; die Auslastung fehlt.",
        en="Services are delivered only while the machine works; the utilisation is missing.",
    )
    S = ex.answer("S", safety(), unit="DS/SP")
    ex.mistake(
        S,
        R * rho,
        credit=0,
        de="Gefährliche Fehlfunktionen sind seltener als alle; die Sicherheit ist also größer als $R$.",
        en="Hazardous malfunctions are rarer than malfunctions, so safety is greater than $R$.",
    )

R_SU = ex.given(
    "R_SU",
    lambda R: round_numbers(R, 8 * R),
    course=5000,
    unit="DS/MF",
    tex=R_ADDED,
    de="Zuverlässigkeit der Sicherheitseinheit",
    en="reliability of the safety unit",
)
S_target = ex.given(
    "S_target",
    lambda S: round_numbers(4 * S, 50 * S),
    course=1e6,
    unit="DS/SP",
    tex=Text(r"S_\mathrm{soll}", r"S_\mathrm{req}"),
    de="geforderte Sicherheit",
    en="required safety",
)

with ex.part(
    de=r"Eine Sicherheitseinheit der Zuverlässigkeit {R_SU} wird ergänzt. Ihre Fehlfunktionen kommen zu denen der "
    r"Maschine hinzu, doch von allen ist nur noch der Anteil $\nu \cdot \rho$ gefährlich. Wie groß darf $\nu$ sein, "
    r"damit die Sicherheit {S_target} erreicht?",
    en=r"A safety unit with a reliability of {R_SU} is added. Its malfunctions come on top of the machine's, but only "
    r"the share $\nu \cdot \rho$ of them all is hazardous. How large may $\nu$ be for safety to reach {S_target}?",
):
    nu = ex.answer("nu", safety_with_unit.solved_for("nu", S=S_target, R_added=R_SU), kind=Probability(), points=2)
    ex.mistake(
        nu,
        S / S_target,
        de="Die Fehlfunktionen der Sicherheitseinheit zählen mit.",
        en="The safety unit's own malfunctions count too.",
    )
    ex.mistake(
        nu,
        (R + R_SU) / (rho * S_target),
        de="Es addieren sich die Fehlfunktionsraten, nicht die Zuverlässigkeiten.",
        en="It is the malfunction rates that add up, not the reliabilities.",
    )
    ex.explain(
        de="Die Einheit senkt die Zuverlässigkeit. Sie muss den gefährlichen Anteil deshalb stärker mindern, als die "
        "Sicherheit steigen soll.",
        en="The unit lowers reliability. So it must cut the hazardous share by more than safety is meant to rise.",
    )
