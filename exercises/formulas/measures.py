from tvex.authoring import Chapter, Text, total

chapter = Chapter(1, de="Kenngrößen und Umgang mit Fehlfunktionen", en="Measures and malfunctions")
symbol = chapter.symbol

# Symbols that the exercises must print as the book does.
T_UP = Text(r"t_\mathrm{B}", r"t_\mathrm{up}")
T_FIX = Text(r"t_\mathrm{P}", r"t_\mathrm{fix}")
T_SERVICE = r"t_\mathrm{S}"
R_ADDED = Text(r"R_\mathrm{Z}", r"R_\mathrm{A}")
ETA_RETRY = Text(r"\eta_\mathrm{W}", r"\eta_\mathrm{retry}")
SHARE_FAULTS = r"a_\mathrm{F}"
SHARE_COMMON = Text(r"a_\mathrm{G}", r"a_\mathrm{C}")

R = symbol("R", de="Zuverlässigkeit", en="reliability")
zeta = symbol("zeta", de="Fehlfunktionsrate", en="malfunction rate")
zeta1 = symbol(
    "zeta1",
    tex=r"\zeta_\mathrm{a}",
    de="Fehlfunktionsrate durch die erste Ursache",
    en="malfunction rate due to the first cause",
)
zeta2 = symbol(
    "zeta2",
    tex=r"\zeta_\mathrm{b}",
    de="Fehlfunktionsrate durch die zweite Ursache",
    en="malfunction rate due to the second cause",
)
R_parts = symbol(
    "R_parts",
    tex="R",
    is_list=True,
    de="Zuverlässigkeit (mit Index: je Teilsystem)",
    en="reliability (with an index: of each subsystem)",
)
load = symbol("load", tex="u", de="Auslastung", en="utilisation")
MTTM = symbol("MTTM", de="mittlere Zeit bis zur Fehlfunktion", en="mean time to malfunction")
t_s = symbol("t_s", tex=T_SERVICE, de="mittlere Dauer einer Service-Leistung", en="mean duration of a service")
t_nop = symbol("t_nop", tex=T_UP, de="mittlere problemfreie Betriebszeit", en="mean time without a problem")
t_fix = symbol("t_fix", tex=T_FIX, de="mittlere Problembehandlungsdauer", en="mean time to recover")
A = symbol("A", de="Verfügbarkeit", en="availability")
A_H = symbol("A_H", de="Hardware-Verfügbarkeit", en="hardware availability")
A_S = symbol("A_S", de="Service-Verfügbarkeit", en="service availability")
PFD = symbol("PFD", de="Wahrscheinlichkeit des Versagens bei Anforderung", en="probability of failure on demand")
eta_DS = symbol("eta_DS", de="Erbringungsrate", en="delivery rate")
eta_retry = symbol(
    "eta_retry", tex=ETA_RETRY, de="Erbringungsrate mit einer Wiederholung", en="delivery rate with one retry"
)
eta_div = symbol("eta_div", de="Diversitätsrate", en="diversity rate")
share_faults = symbol(
    "share_faults",
    tex=SHARE_FAULTS,
    de="Anteil der Fehlfunktionen durch Fehler",
    en="share of malfunctions due to faults",
)
share_common = symbol(
    "share_common", tex=SHARE_COMMON, de="davon in allen Berechnungen gleich", en="of those, alike in all computations"
)
MC = symbol("MC", de="Fehlfunktionsabdeckung", en="malfunction coverage")
r = symbol("r", de="Anzahl der redundanten Bits", en="number of redundant bits")
zeta_CR = symbol("zeta_CR", de="Absturzrate", en="crash rate")
zeta_DM = symbol("zeta_DM", de="Rate der erkannten Fehlfunktionen", en="rate of detected malfunctions")
zeta_PM = symbol("zeta_PM", de="Rate der Phantom-Fehlfunktionen", en="rate of phantom malfunctions")
R_MT = symbol("R_MT", de="Zuverlässigkeit mit Fehlfunktionsbehandlung", en="reliability with malfunction treatment")
R_MC = symbol("R_MC", de="Zuverlässigkeit mit Master und Checker", en="reliability with master and checker")
R_MV = symbol("R_MV", de="Zuverlässigkeit mit Mehrheitsentscheid", en="reliability with a majority vote")
R_added = symbol("R_added", tex=R_ADDED, de="Zuverlässigkeit der Zusatzeinheit", en="reliability of the added unit")
S = symbol("S", de="Sicherheit in DS je gefährlichem Problem (SP)", en="safety in DS per hazardous problem (SP)")
rho = symbol("rho", de="gefährlicher Anteil der Fehlfunktionen", en="hazardous share of the malfunctions")
rho_CR = symbol(
    "rho_CR", de="gefährlicher Anteil der nicht erbrachten Leistungen", en="hazardous share of the undelivered services"
)
nu = symbol("nu", de="Minderungsfaktor des gefährlichen Anteils", en="factor on the hazardous share")
zeta_S = symbol("zeta_S", de="Rate der gefährlichen Probleme", en="rate of hazardous problems")

reliability = chapter.formula(R, 1 / zeta, de="Zuverlässigkeit", en="Reliability")
reliability_from_time = chapter.formula(
    R, MTTM / t_s, de="Zuverlässigkeit im Dauerbetrieb", en="Reliability in constant use"
)
reliability_under_load = chapter.formula(
    R, load * MTTM / t_s, de="Zuverlässigkeit bei Teillast", en="Reliability at partial load"
)
added_rates = chapter.formula(
    zeta, zeta1 + zeta2, de="Fehlfunktionsrate bei zwei Ursachen", en="Malfunction rate with two causes"
)
system_rate = chapter.formula(
    zeta, total(1 / R_parts), de="Fehlfunktionsrate eines Systems", en="Malfunction rate of a system"
)
system_reliability = chapter.formula(
    R, 1 / total(1 / R_parts), de="Zuverlässigkeit eines Systems", en="Reliability of a system"
)
availability = chapter.formula(A, t_nop / (t_nop + t_fix), de="Verfügbarkeit", en="Availability")
unavailability = chapter.formula(PFD, 1 - A, de="Versagen bei Anforderung", en="Failure on demand")
delivery_rate = chapter.formula(eta_DS, (1 - zeta_CR) * (1 - zeta_DM), de="Erbringungsrate", en="Delivery rate")
overall_availability = chapter.formula(A, A_H * A_S * eta_DS, de="Gesamtverfügbarkeit", en="Overall availability")
safety = chapter.formula(S, R / rho, de="Sicherheit", en="Safety")
safety_with_unit = chapter.formula(
    S, 1 / ((1 / R + 1 / R_added) * rho * nu), de="Sicherheit mit einer Zusatzeinheit", en="Safety with an added unit"
)
safety_with_fallback = chapter.formula(
    S, R / ((1 - MC) * rho), de="Sicherheit mit sicherem Zustand", en="Safety with a safe state"
)
hazard_rate = chapter.formula(
    zeta_S,
    (1 - eta_DS) * rho_CR + eta_DS * rho / R,
    de="Rate der gefährlichen Probleme",
    en="Rate of hazardous problems",
)
coverage_of_bits = chapter.formula(MC, 1 - 2**-r, de="Abdeckung durch redundante Bits", en="Coverage of redundant bits")
reliability_with_bits = chapter.formula(
    R_MT, 2**r * R, de="Zuverlässigkeit mit redundanten Bits", en="Reliability with redundant bits"
)
delivery_when_dropping = chapter.formula(
    eta_DS, 1 - zeta * MC - zeta_PM, de="Erbringungsrate beim Verwerfen", en="Delivery rate when dropping"
)
reliability_when_dropping = chapter.formula(
    R_MT, eta_DS / ((1 - MC) * zeta), de="Zuverlässigkeit beim Verwerfen", en="Reliability when dropping"
)
independent_retry = chapter.formula(
    eta_retry, 1 - (1 - eta_DS) ** 2, de="Wiederholung nach Störungen", en="Retry after disturbances"
)
diversity = chapter.formula(eta_div, 1 - share_faults * share_common, de="Diversitätsrate", en="Diversity rate")
diverse_retry = chapter.formula(
    eta_retry, 1 - (1 - eta_DS) * (1 - eta_div), de="Wiederholung mit Diversität", en="Retry with diversity"
)
master_checker = chapter.formula(R_MC, 1 / (zeta * (1 - eta_div)), de="Master und Checker", en="Master and checker")
delivery_with_vote = chapter.formula(
    eta_DS,
    1 - (1 - eta_div) * zeta_CR - eta_div * (3 * zeta**2 - 2 * zeta**3),
    de="Erbringungsrate mit Mehrheitsentscheid",
    en="Delivery rate with a majority vote",
)
reliability_with_vote = chapter.formula(
    R_MV,
    eta_DS / ((1 - eta_div) * (1 - zeta_CR) * zeta),
    de="Zuverlässigkeit mit Mehrheitsentscheid",
    en="Reliability with a majority vote",
)
