from tvex.authoring import Chapter, total

chapter = Chapter(2, de="Fehler, Test und Reifeprozess", en="Faults, testing and maturing")
symbol = chapter.symbol

DC = symbol("DC", de="Defektabdeckung", en="defect coverage")
Y = symbol("Y", de="Ausbeute", en="yield")
DL = symbol("DL", de="Defektanteil", en="defect level")
counts = symbol("counts", tex="n", is_list=True, de="Anzahl je Bauteilart", en="count of each part")
DL_parts = symbol(
    "DL_parts",
    tex=r"\mathit{DL}",
    is_list=True,
    de="Defektanteil (mit Index: je Bauteilart)",
    en="defect level (with an index: of each part)",
)
FC = symbol("FC", de="Fehlerabdeckung", en="fault coverage")
K = symbol("K", de="Formfaktor", en="shape factor")
mu = symbol("mu", de="erwartete Fehleranzahl", en="expected number of faults")
mu1 = symbol("mu1", de="Fehleranzahl vorher", en="faults before")
mu2 = symbol("mu2", de="Fehleranzahl nachher", en="faults after")
zeta = symbol("zeta", de="Fehlfunktionsrate", en="malfunction rate")
zeta1 = symbol("zeta1", de="Fehlfunktionsrate vorher", en="malfunction rate before")
zeta2 = symbol("zeta2", de="Fehlfunktionsrate nachher", en="malfunction rate after")
R = symbol("R", de="Zuverlässigkeit", en="reliability")
R1 = symbol("R1", de="Zuverlässigkeit vorher", en="reliability before")
R2 = symbol("R2", de="Zuverlässigkeit nachher", en="reliability after")
N = symbol("N", de="Testanzahl", en="number of tests")
N1 = symbol("N1", de="Testanzahl vorher", en="number of tests before")
N2 = symbol("N2", de="Testanzahl nachher", en="number of tests after")
t1 = symbol("t1", de="Reifedauer vorher", en="maturing time before")
t2 = symbol("t2", de="Reifedauer nachher", en="maturing time after")
share_left = symbol("share_left", tex="r", de="Anteil verbleibender Fehler", en="share of faults left")
p_E = symbol("p_E", de="Erkennungswahrscheinlichkeit", en="detection probability")
p_R = symbol("p_R", de="Erfolgsquote je Reparaturversuch", en="success rate of a repair attempt")
eta = symbol("eta", de="neue Fehler je Fehlversuch", en="new faults per failed attempt")
Q = symbol("Q", de="Reparaturgüte", en="repair quality")

defect_level = chapter.formula(
    DL, (1 - DC) * (1 - Y) / (DC * Y), de="Defektanteil nach dem Test", en="Defect level after test"
)
system_defect_level = chapter.formula(
    DL, total(counts * DL_parts), de="Defektanteil eines Systems", en="Defect level of a system"
)
faults_after_test = chapter.formula(
    mu2, mu1 * (1 - FC), de="Fehleranzahl nach einem Test", en="Faults left after a test"
)
fault_decline = chapter.formula(mu2, mu1 * (N1 / N2) ** K, de="Abnahme der Fehleranzahl", en="Decline of the faults")
rate_decline = chapter.formula(
    zeta2, zeta1 * (N1 / N2) ** (K + 1), de="Abnahme der Fehlfunktionsrate", en="Decline of the malfunction rate"
)
rate_of_faults = chapter.formula(
    zeta, K * mu / N, de="Fehlfunktionsrate durch Fehler", en="Malfunction rate due to faults"
)
reliability_of_faults = chapter.formula(
    R, N / (K * mu), de="Zuverlässigkeit nach dem Test", en="Reliability after testing"
)
reliability_growth = chapter.formula(
    R2, R1 * (N2 / N1) ** (K + 1), de="Zuverlässigkeitswachstum", en="Reliability growth"
)
maturing_faults = chapter.formula(
    mu2, mu1 * (t1 / t2) ** K, de="Fehleranzahl im Reifeprozess", en="Faults while maturing"
)
maturing_reliability = chapter.formula(
    R2, R1 * (t2 / t1) ** (K + 1), de="Zuverlässigkeit im Reifeprozess", en="Reliability while maturing"
)
faults_after_repair = chapter.formula(
    share_left, (1 + p_E / Q) * (1 - p_E), de="Fehleranteil nach der Reparatur", en="Share of faults after repair"
)
repair_quality = chapter.formula(Q, p_R / ((1 - p_R) * eta), de="Reparaturgüte", en="Repair quality")
