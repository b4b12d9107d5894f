from tvex.authoring import Exercise, Probability, Text, one_of, round_numbers, steps

from ..formulas.measures import T_SERVICE, reliability_under_load, safety_with_fallback

ex = Exercise(de="Übergang in einen sicheren Zustand", en="Falling back to a safe state")

t_ndm = ex.given(
    "t_ndm",
    steps(1000, 6000, 250),
    course=2500,
    unit="h",
    tex=r"t_\mathrm{NDM}",
    de="mittlere Zeit zwischen bisher nicht erkannten Fehlfunktionen",
    en="mean time between malfunctions undetected so far",
)
t_s = ex.given("t_s", one_of(0.2, 0.25, 0.5, 1, 2, 2.5), course=1, unit="h", tex=T_SERVICE)
load = ex.given("load", steps(0.2, 0.8, 0.1), course=0.4, percent=True, tex="u")
rho = ex.given("rho", steps(0.02, 0.1, 0.005), course=0.01, percent=True)
S_target = ex.given(
    "S_target",
    lambda t_ndm, t_s, load, rho: round_numbers(3 * load * t_ndm / (t_s * rho), 10 * load * t_ndm / (t_s * rho)),
    course=1e6,
    unit="DS/SP",
    tex=Text(r"S_\mathrm{soll}", r"S_\mathrm{req}"),
    de="geforderte Sicherheit in DS je gefährlichem Problem (SP)",
    en="required safety in DS per hazardous problem (SP)",
)
p_fail = ex.given(
    "p_fail",
    steps(0.02, 0.08, 0.005),
    course=0.05,
    percent=True,
    tex="p",
    de="Anteil misslungener Übergänge",
    en="share of moves that fail",
)
ex.story(
    de="Eine Anlage ist zu {load} ausgelastet und braucht {t_s} je Service-Leistung. Bisher bleibt im Mittel alle "
    "{t_ndm} (Pausen mitgerechnet) eine Fehlfunktion unerkannt; {rho} davon sind gefährlich. Eine neue Überwachung "
    "soll die Sicherheit auf {S_target} heben: Erkennt sie eine dieser Fehlfunktionen, ob gefährlich oder nicht, geht "
    "die Anlage in einen sicheren Zustand. Fehlalarme und die Dauer der Stillstände sind vernachlässigbar.",
    en="A plant has a utilisation of {load} and takes {t_s} for each service. So far, a malfunction goes undetected "
    "every {t_ndm} on average (idle time included); {rho} of these are hazardous. A new monitor is to raise safety to "
    "{S_target}: when it detects one of these malfunctions, hazardous or not, the plant moves to a safe state. False "
    "alarms and the duration of the stops are negligible.",
)

with ex.part(
    de="Wie zuverlässig ist die Anlage bisher, und welche Fehlfunktionsabdeckung braucht die Überwachung?",
    en="How reliable is the plant so far, and what malfunction coverage does the monitor need?",
):
    R = ex.answer("R", reliability_under_load(MTTM=t_ndm), unit="DS/MF")
    ex.mistake(
        R,
        t_ndm / t_s,
        de="Die Anlage erbringt nur einen Teil der Zeit Leistungen; die Auslastung fehlt.",
        en="The plant delivers services for only part of the time; the utilisation is missing.",
    )
    ex.explain(
        de="Gefährlich bleiben nur Fehlfunktionen, die der Überwachung entgehen.",
        en="Only malfunctions that escape the monitor remain a hazard.",
    )
    MC = ex.answer(
        "MC",
        safety_with_fallback.solved_for("MC", S=S_target),
        kind=Probability(),
        points=2,
        tex=r"\mathit{MC}_1",
        de="Fehlfunktionsabdeckung in a)",
        en="malfunction coverage in a)",
    )

with ex.part(
    de="Nun misslingen {p_fail} der Übergänge; die Fehlfunktion wirkt dann wie eine unerkannte. Welche Abdeckung ist "
    "jetzt nötig?",
    en="Now {p_fail} of the moves fail; the malfunction then acts like an undetected one. What coverage is needed now?",
):
    ex.explain(
        de=r"Der Anteil $\mathit{MC}_2 \cdot (1-p)$ wird erkannt und auch entschärft. Er muss so groß sein wie "
        r"$\mathit{MC}_1$.",
        en=r"The share $\mathit{MC}_2 \cdot (1-p)$ is both detected and defused. It must be as large as "
        r"$\mathit{MC}_1$.",
    )
    MC2 = ex.answer(
        "MC2", MC / (1 - p_fail), kind=Probability(), de="Fehlfunktionsabdeckung in b)", en="malfunction coverage in b)"
    )
    ex.mistake(
        MC2,
        MC * (1 - p_fail),
        credit=0,
        de="Misslingende Übergänge verlangen eine höhere Abdeckung; teilen Sie durch $1-p$.",
        en="Moves that fail call for a higher coverage; divide by $1-p$.",
    )

with ex.part(
    de="Wie viel Zeit liegt in b) im Mittel zwischen zwei gelungenen Übergängen, die unnötig waren, weil keine Gefahr "
    "bestand?",
    en="In b), what is the mean time between two successful moves that were needless because there was no hazard?",
):
    ex.explain(
        de="Dazu muss eine Fehlfunktion erkannt werden, der Übergang gelingen und die Fehlfunktion ungefährlich sein.",
        en="For this, a malfunction must be detected, the move must succeed, and the malfunction must be harmless.",
    )
    t_needless = ex.answer(
        "t_needless",
        t_ndm / (MC2 * (1 - p_fail) * (1 - rho)),
        unit="h",
        points=2,
        tex=Text(r"t_\mathrm{U}", r"t_\mathrm{N}"),
        de="mittlere Zeit zwischen unnötigen Stillständen",
        en="mean time between needless stops",
    )
    ex.mistake(
        t_needless,
        t_ndm / (MC2 * (1 - rho)),
        de="Nur gelungene Übergänge zählen; der Faktor $1-p$ fehlt.",
        en="Only moves that succeed count; the factor $1-p$ is missing.",
    )
    ex.mistake(
        t_needless,
        t_ndm / (MC2 * (1 - p_fail)),
        de="Das sind alle Stillstände; unnötig sind nur die nach ungefährlichen Fehlfunktionen.",
        en="That counts all stops; only those after harmless malfunctions are needless.",
    )
    ex.explain(
        de="Sicherheit kostet hier Verfügbarkeit: Nur {rho} der Stillstände wenden eine Gefahr ab.",
        en="Here safety costs availability: only {rho} of the stops avert a hazard.",
    )
