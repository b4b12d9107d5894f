from tvex.authoring import Exercise, Probability, round_numbers, steps

from ..formulas.measures import (
    ETA_RETRY,
    SHARE_COMMON,
    SHARE_FAULTS,
    delivery_when_dropping,
    diverse_retry,
    diversity,
    master_checker,
    reliability_when_dropping,
)

ex = Exercise(de="Verwerfen, Wiederholen und Verdoppeln", en="Dropping, repeating and duplicating")

zeta = ex.given("zeta", round_numbers(1e-4, 8e-3), course=1e-3, unit="MF/DS")
MC = ex.given("MC", steps(0.7, 0.96, 0.02), course=0.9, percent=True)
zeta_PM = ex.given("zeta_PM", lambda zeta: round_numbers(zeta / 10, zeta / 2), course=1e-4)
share_faults = ex.given("share_faults", steps(0.2, 0.8, 0.05), course=0.4, percent=True, tex=SHARE_FAULTS)
share_common = ex.given("share_common", steps(0.1, 0.4, 0.05), course=0.1, percent=True, tex=SHARE_COMMON)
ex.story(
    de="Ein System hat die Fehlfunktionsrate {zeta} und stürzt nie ab. Seine Überwachung erkennt {MC} der "
    "Fehlfunktionen und meldet außerdem bei einem Anteil von {zeta_PM} aller Anforderungen ein korrektes Ergebnis als "
    "falsch.",
    en="A system has a malfunction rate of {zeta} and never crashes. Its monitor detects {MC} of the malfunctions, "
    "and also flags a correct result as wrong for a share of {zeta_PM} of all requests.",
)

with ex.part(
    de="Gemeldete Ergebnisse werden verworfen. Wie groß sind Erbringungsrate und Zuverlässigkeit?",
    en="Flagged results are dropped. What are the delivery rate and the reliability?",
):
    eta_DS = ex.answer("eta_DS", delivery_when_dropping(), kind=Probability(), points=1.5)
    ex.mistake(
        eta_DS,
        1 - zeta * MC,
        de="Auch die Phantom-Fehlfunktionen werden verworfen.",
        en="The phantom malfunctions are dropped too.",
    )
    ex.mistake(
        eta_DS,
        1 - zeta - zeta_PM,
        de="Verworfen werden nur die erkannten Fehlfunktionen.",
        en="Only the malfunctions that are detected are dropped.",
    )
    R_MT = ex.answer("R_MT", reliability_when_dropping(), unit="DS/MF")
    ex.mistake(
        R_MT,
        eta_DS / (MC * zeta),
        credit=0,
        de=r"Beim Nutzer kommen die nicht erkannten Fehlfunktionen an, also der Anteil $1 - \mathit{MC}$.",
        en=r"It is the undetected malfunctions that reach the user, the share $1 - \mathit{MC}$.",
    )

with ex.part(
    de="Fehler verursachen {share_faults} der Fehlfunktionen, Störungen den Rest. Eine zweite Berechnung wiederholt "
    "{share_common} der Fehlfunktionen durch Fehler, aber keine durch Störungen. Wie groß ist die Diversitätsrate, "
    "also der Anteil, der sich nicht wiederholt?",
    en="Faults cause {share_faults} of the malfunctions, and disturbances the rest. A second computation repeats "
    "{share_common} of the malfunctions due to faults, but none due to disturbances. What is the diversity rate, the "
    "share that does not recur?",
):
    eta_div = ex.answer("eta_div", diversity(), kind=Probability())
    ex.mistake(
        eta_div,
        share_faults * (1 - share_common),
        de="Auch alle Fehlfunktionen durch Störungen sind diversitär.",
        en="All the malfunctions due to disturbances are diverse too.",
    )
    ex.mistake(
        eta_div,
        1 - share_common,
        de="Wiederholen können sich nur die Fehlfunktionen durch Fehler; ihr Anteil fehlt als Faktor.",
        en="Only malfunctions due to faults can recur; their share is missing as a factor.",
    )

with ex.part(
    de=r"Nach einer Meldung wird nun ein zweites Mal gerechnet. Das beseitigt den Anteil $\eta_\mathrm{div}$ aller "
    r"Meldungen, auch der unberechtigten; der Rest wird verworfen. Wie groß ist die Erbringungsrate?",
    en=r"Now a flagged result is computed a second time. This clears the share $\eta_\mathrm{div}$ of all flags, "
    r"false ones included; the rest are dropped. What is the delivery rate?",
):
    eta_retry = ex.answer("eta_retry", diverse_retry(), kind=Probability(), points=0.5, tex=ETA_RETRY)
    ex.way(
        eta_retry,
        1 - (zeta * MC + zeta_PM) * (1 - eta_div),
        de=r"$\zeta \cdot \mathit{MC} + \zeta_\mathrm{PM}$ statt $1 - \eta_\mathrm{DS}$.",
        en=r"$\zeta \cdot \mathit{MC} + \zeta_\mathrm{PM}$ in place of $1 - \eta_\mathrm{DS}$.",
    )
    ex.mistake(
        eta_retry,
        1 - zeta * MC * (1 - eta_div),
        de="Auch Phantom-Fehlfunktionen können sich wiederholen.",
        en="Phantom malfunctions can recur too.",
    )
    ex.mistake(
        eta_retry,
        1 - (1 - eta_DS) ** 2,
        credit=0,
        de="Die zweite Berechnung ist nicht unabhängig von der ersten, denn Fehler können erneut wirken.",
        en="The second computation is not independent of the first, since faults can strike again.",
    )

with ex.part(
    de="Statt der Überwachung rechnen zwei solche Systeme als Master und Checker, mit der Diversitätsrate aus b). Bei "
    "ungleichen Ergebnissen wiederholen sie, sodass praktisch jede Leistung erbracht wird. Wie zuverlässig ist das "
    "Paar?",
    en="Instead of the monitor, two such systems work as master and checker, with the diversity rate from b). On a "
    "mismatch they repeat, so that practically every service is delivered. How reliable is the pair?",
):
    R_MC = ex.answer("R_MC", master_checker(), unit="DS/MF")
    ex.mistake(
        R_MC,
        1 / (zeta * eta_div),
        credit=0,
        de="Unerkannt bleiben die Fehlfunktionen, die nicht diversitär sind.",
        en="It is the malfunctions that are not diverse that go undetected.",
    )
    ex.explain(
        de=r"Der Vergleich übersieht nur gleiche Fehlfunktionen. Er wirkt wie eine Überwachung mit der Abdeckung "
        r"$\eta_\mathrm{div}$.",
        en=r"The comparison misses only identical malfunctions. It acts like a monitor with the coverage "
        r"$\eta_\mathrm{div}$.",
    )
