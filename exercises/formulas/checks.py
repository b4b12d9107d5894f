from tvex.authoring import Chapter

chapter = Chapter(6, de="Inspektion und Prüfcodes", en="Inspection and codes")
symbol = chapter.symbol

F = symbol("F", de="gefundene Fehler", en="faults found")
F1 = symbol("F1", de="Funde des ersten Inspekteurs", en="faults found by the first inspector")
F2 = symbol("F2", de="Funde des zweiten Inspekteurs", en="faults found by the second inspector")
both = symbol("both", tex="F_{12}", de="von beiden gefundene Fehler", en="faults found by both")
mu = symbol("mu", de="geschätzte Fehleranzahl", en="estimated number of faults")
FC = symbol("FC", de="Fehlerabdeckung", en="fault coverage")
K = symbol("K", de="Formfaktor", en="shape factor")
x = symbol("x", de="Anzahl der Inspekteure", en="number of inspectors")
x_min = symbol(
    "x_min",
    tex=r"x_{\min}",
    de="rechnerische Inspekteuranzahl für die Abdeckung null",
    en="notional number of inspectors for zero coverage",
)
MC = symbol("MC", de="Fehlfunktionsabdeckung", en="malfunction coverage")
C = symbol("C", de="Faktor des arithmetischen Codes", en="factor of the arithmetic code")
r = symbol("r", de="Bitanzahl des Prüfkennzeichens", en="number of bits in the signature")

inspection_coverage = chapter.formula(
    FC, F / mu, de="Fehlerabdeckung einer Inspektion", en="Fault coverage of an inspection"
)
capture_recapture = chapter.formula(
    mu, F1 * F2 / both, de="Capture-Recapture-Schätzung", en="Capture-recapture estimate"
)
team_coverage = chapter.formula(
    FC, 1 - (x_min / x) ** K, de="Inspektion als Zufallstest", en="Inspection as a random test"
)
arithmetic_coverage = chapter.formula(
    MC, 1 - 1 / C, de="Abdeckung eines arithmetischen Codes", en="Coverage of an arithmetic code"
)
signature_coverage = chapter.formula(MC, 1 - 2**-r, de="Abdeckung eines Prüfkennzeichens", en="Coverage of a signature")
