from tvex.authoring import Exercise, one_of, round_numbers, steps

from ..formulas.measures import R_ADDED, T_SERVICE, reliability_from_time, safety, safety_with_unit

ex = Exercise(de="Sicherheit durch ein zusätzliches Steuergerät", en="Safety through an added control unit")

MTTM = ex.given("MTTM", steps(600, 4000, 200), course=1000, unit="h")
t_s = ex.given("t_s", one_of(0.2, 0.25, 0.4, 0.5, 0.8, 1, 2), course=1, unit="h", tex=T_SERVICE)
rho = ex.given(
    "rho",
    steps(0.01, 0.06, 0.005),
    course=0.01,
    percent=True,
    tex=r"\rho_1",
    de="gefährlicher Anteil ohne Steuergerät",
    en="hazardous share without the unit",
)
rho_new = ex.given(
    "rho_new",
    lambda rho: round_numbers(rho / 20, rho / 6),
    course=0.001,
    percent=True,
    tex=r"\rho_2",
    de="gefährlicher Anteil mit Steuergerät",
    en="hazardous share with the unit",
)
gain = ex.given(
    "gain",
    lambda rho, rho_new: steps(2, max(2, 0.8 * rho / rho_new)),
    course=5,
    tex="g",
    de="Faktor der Sicherheit",
    en="factor on safety",
)
ex.story(
    de="Ein Fahrzeug hat im Mittel nach {MTTM} Fahrzeit eine Fehlfunktion; {rho} der Fehlfunktionen sind gefährlich. "
    "Als Service-Leistung zählt eine Fahrt von {t_s}.",
    en="A vehicle malfunctions after {MTTM} of driving on average; {rho} of the malfunctions are hazardous. One trip "
    "of {t_s} counts as a service.",
)

with ex.part(
    de="Wie groß sind Zuverlässigkeit und Sicherheit des Fahrzeugs?",
    en="What are the vehicle's reliability and safety?",
):
    R = ex.answer("R", reliability_from_time(), unit="DS/MF")
    S = ex.answer("S", safety(), unit="DS/SP")
    ex.mistake(
        S,
        R * rho,
        credit=0,
        de="Nur ein Teil der Fehlfunktionen ist gefährlich; teilen Sie durch diesen Anteil.",
        en="Only a share of the malfunctions is hazardous; divide by that share.",
    )

with ex.part(
    de="Ein zusätzliches Steuergerät hat eigene Fehlfunktionen, senkt aber den gefährlichen Anteil aller "
    "Fehlfunktionen, auch der eigenen, auf {rho_new}. Wie zuverlässig muss es mindestens sein, damit die Sicherheit "
    "{gain}-mal so hoch wird?",
    en="An added control unit has malfunctions of its own, but cuts the hazardous share of all malfunctions, its own "
    "included, to {rho_new}. How reliable must it be at least to make safety {gain} times as high?",
):
    ex.explain(
        de=r"Gefordert ist die Sicherheit $g \cdot S$; der Minderungsfaktor ist $\nu = \rho_2/\rho_1$.",
        en=r"The safety required is $g \cdot S$; the factor on the hazardous share is $\nu = \rho_2/\rho_1$.",
    )
    R_CD = ex.answer(
        "R_CD",
        safety_with_unit.solved_for("R_added", S=gain * S, nu=rho_new / rho),
        unit="DS/MF",
        points=2,
        tex=R_ADDED,
        de="Zuverlässigkeit des Steuergeräts",
        en="reliability of the control unit",
    )
    ex.way(
        R_CD,
        R / (rho / (gain * rho_new) - 1),
        de=r"die gekürzte Form $R/(\rho_1/(g \cdot \rho_2) - 1)$.",
        en=r"the reduced form $R/(\rho_1/(g \cdot \rho_2) - 1)$.",
    )
    ex.mistake(
        R_CD,
        gain * R * rho_new / rho,
        de="So zuverlässig müssen Fahrzeug und Steuergerät zusammen sein; ziehen Sie noch die Fehlfunktionsrate des "
        "Fahrzeugs ab.",
        en="That is how reliable vehicle and unit must be together; you have yet to subtract the vehicle's "
        "malfunction rate.",
    )
    ex.explain(
        de=r"Selbst ein Steuergerät ohne Fehlfunktionen könnte die Sicherheit nur um den Faktor $\rho_1/\rho_2$ "
        r"steigern.",
        en=r"Even a unit that never malfunctions could raise safety only by the factor $\rho_1/\rho_2$.",
    )
