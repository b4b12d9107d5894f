from tvex.authoring import Chapter, exp, item, product

chapter = Chapter(3, de="Wahrscheinlichkeiten", en="Probabilities")
symbol = chapter.symbol

P = symbol("P", de="Wahrscheinlichkeit", en="probability")
favourable = symbol("favourable", tex="c", de="Anzahl günstiger Fälle", en="number of favourable cases")
possible = symbol("possible", tex="c_0", de="Anzahl gleich wahrscheinlicher Fälle", en="number of equally likely cases")
p = symbol("p", is_list=True, de="Wahrscheinlichkeit je Ereignis oder Versuch", en="probability of each event or trial")
p_one = symbol(
    "p_one", tex="p", de="Wahrscheinlichkeit je Ereignis oder Versuch", en="probability of each event or trial"
)
n = symbol("n", de="Anzahl der Versuche", en="number of trials")
g = symbol("g", de="Wichtung: Wahrscheinlichkeit einer Eins", en="weight: probability of a one")
ones = symbol("ones", tex="n_1", de="Anzahl der Einsen", en="number of ones")
zeros = symbol("zeros", tex="n_0", de="Anzahl der Nullen", en="number of zeros")
N = symbol("N", de="Testanzahl", en="number of tests")
p_detect = symbol(
    "p_detect",
    tex="P_N",
    de="Nachweiswahrscheinlichkeit des ganzen Tests",
    en="detection probability of the whole test",
)
p_in = symbol("p_in", tex="p_{12}", de="Übergang von Zustand 1 nach 2", en="transition from state 1 to 2")
p_out = symbol("p_out", tex="p_{21}", de="Übergang von Zustand 2 nach 1", en="transition from state 2 to 1")
Y = symbol("Y", de="Ausbeute", en="yield")
DC = symbol("DC", de="Defektabdeckung", en="defect coverage")
DL_M = symbol("DL_M", de="Defektanteil nach der Fertigung", en="defect level after manufacture")
DL = symbol("DL", de="Defektanteil nach dem Ersatz", en="defect level after replacement")
mu0 = symbol("mu0", de="Fehleranzahl vorher", en="faults before")
mu = symbol("mu", de="Fehleranzahl nachher", en="faults after")
p_FE = symbol("p_FE", de="Beseitigungswahrscheinlichkeit je Fehler", en="probability that a fault is removed")
p_R = symbol("p_R", de="Erfolgsquote je Reparaturversuch", en="success rate of a repair attempt")
xi_R = symbol("xi_R", de="neue Fehler je Reparaturversuch", en="new faults per repair attempt")
eta_RE = symbol("eta_RE", de="neue Fehler je beseitigtem Fehler", en="new faults per fault removed")
eta_RFR = symbol("eta_RFR", de="neue Fehler je ursprünglichem Fehler", en="new faults per original fault")

first, second = item(p, 0), item(p, 1)

counted_cases = chapter.formula(P, favourable / possible, de="Gleich wahrscheinliche Fälle", en="Equally likely cases")
all_events = chapter.formula(P, product(p), de="UND unabhängiger Ereignisse", en="AND of independent events")
any_event = chapter.formula(P, 1 - product(1 - p), de="ODER unabhängiger Ereignisse", en="OR of independent events")
exactly_one = chapter.formula(
    P,
    first * (1 - second) + (1 - first) * second,
    de="Genau eines von zwei unabhängigen Ereignissen",
    en="Exactly one of two independent events",
)
only_first = chapter.formula(
    P,
    first * (1 - second),
    de="Nur das erste von zwei unabhängigen Ereignissen",
    en="Only the first of two independent events",
)
every_time = chapter.formula(P, p_one**n, de="Eintritt in jedem Versuch", en="Occurrence in every trial")
at_least_once = chapter.formula(
    P, 1 - (1 - p_one) ** n, de="Eintritt in mindestens einem Versuch", en="Occurrence in at least one trial"
)
weighted_vector = chapter.formula(
    P, g**ones * (1 - g) ** zeros, de="Gewichteter Zufallsvektor", en="Weighted random vector"
)
long_run_share = chapter.formula(
    P,
    p_in / (p_in + p_out),
    de="Langfristiger Anteil des zweiten von zwei Zuständen",
    en="Long-run share of the second of two states",
)
detection = chapter.formula(
    p_detect, 1 - exp(-N * p_one), de="Nachweis eines seltenen Fehlers", en="Detection of a rare fault"
)
defects_made = chapter.formula(Y, 1 - DL_M * DC, de="Ausbeute", en="Yield")
defects_after_replacement = chapter.formula(
    DL, DL_M * (1 - DC) / (1 - DL_M * DC), de="Defektanteil nach dem Ersatz", en="Defect level after replacement"
)
faults_with_new_ones = chapter.formula(
    mu, mu0 * (1 - p_FE) * (1 + eta_RFR), de="Fehleranzahl nach der Beseitigung", en="Faults left after removal"
)
new_per_original = chapter.formula(
    eta_RFR, p_FE * eta_RE / (1 - eta_RE), de="Neue Fehler je ursprünglichem Fehler", en="New faults per original fault"
)
new_per_removed = chapter.formula(
    eta_RE, xi_R / p_R, de="Neue Fehler je beseitigtem Fehler", en="New faults per fault removed"
)
new_from_attempts = chapter.formula(
    eta_RFR, p_FE * xi_R / (p_R - xi_R), de="Neue Fehler durch Reparaturversuche", en="New faults from repair attempts"
)
