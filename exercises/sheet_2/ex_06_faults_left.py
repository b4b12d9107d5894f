from tvex.authoring import Exercise, log, round_numbers

from ..formulas.faults import fault_decline, rate_decline, rate_of_faults, reliability_growth
from ..formulas.measures import reliability

ex = Exercise(
    de="Fehleranzahl, Fehlfunktionsrate und Zuverlässigkeit", en="Faults left, malfunction rate and reliability"
)

N1 = ex.given("N1", round_numbers(1e4, 5e5), course=1e5, de="Testanzahl vorher", en="tests before")
N2 = ex.given("N2", lambda N1: round_numbers(5 * N1, 40 * N1), course=1e6, de="Testanzahl nachher", en="tests after")
zeta1 = ex.given(
    "zeta1",
    round_numbers(2e-4, 5e-3),
    course=1e-3,
    unit="MF/DS",
    de="Fehlfunktionsrate vorher",
    en="malfunction rate before",
)
zeta2 = ex.given(
    "zeta2",
    lambda zeta1, N1, N2: round_numbers(*(zeta1 / max(N2 / N1, 5) ** (K + 1) for K in (0.8, 0.2))),
    course=4e-5,
    unit="MF/DS",
    de="Fehlfunktionsrate nachher",
    en="malfunction rate after",
)
R_target = ex.given(
    "R_target",
    round_numbers(1e7, 5e8, (1, 2, 5)),
    course=1e8,
    unit="DS/MF",
    tex="R_3",
    de="geforderte Zuverlässigkeit",
    en="required reliability",
)
ex.story(
    de="Ein Zufallstest wird von {N1} auf {N2} Tests verlängert, und jeder erkannte Fehler wird beseitigt. Die "
    "Fehlfunktionsrate sinkt dadurch von {zeta1} auf {zeta2}. Alle Fehlfunktionen stammen von Fehlern, und deren "
    "Anzahl fällt proportional zu $N^{-K}$.",
    en="A random test is extended from {N1} to {N2} tests, and every fault that shows is removed. This lowers the "
    "malfunction rate from {zeta1} to {zeta2}. All malfunctions stem from faults, whose number falls in proportion to "
    "$N^{-K}$.",
)

with ex.part(de="Welcher Formfaktor folgt daraus?", en="What shape factor follows from this?"):
    K = ex.answer("K", rate_decline.solved_for("K"), points=2, de="Formfaktor", en="shape factor")
    ex.require(K > 0.2, K < 0.8)
    ex.mistake(
        K,
        log(zeta1 / zeta2) / log(N2 / N1),
        de="Die Fehlfunktionsrate fällt mit dem Exponenten $K+1$; die Eins ist noch abzuziehen.",
        en="The malfunction rate falls with the exponent $K+1$; the one has yet to be subtracted.",
    )

with ex.part(
    de="Wie viele Fehler sind vor und nach der Verlängerung zu erwarten, und wie viele wurden beseitigt?",
    en="How many faults do you expect before and after the extension, and how many were removed?",
):
    mu1 = ex.answer(
        "mu1", rate_of_faults.solved_for("mu", N=N1, zeta=zeta1), de="Fehleranzahl vorher", en="faults before"
    )
    mu2 = ex.answer(
        "mu2", rate_of_faults.solved_for("mu", N=N2, zeta=zeta2), de="Fehleranzahl nachher", en="faults after"
    )
    ex.way(
        mu2, fault_decline(), de=r"die Rechnung $\mu_1 \cdot (N_1/N_2)^K$.", en=r"computing $\mu_1 \cdot (N_1/N_2)^K$."
    )
    ex.answer("removed", mu1 - mu2, tex=r"\Delta\mu", de="beseitigte Fehler", en="faults removed")
    ex.require(mu2 > 10, mu1 < 2000)

with ex.part(
    de="Wie zuverlässig ist das System jetzt? Wie viele Tests braucht es insgesamt für {R_target}?",
    en="How reliable is the system now? How many tests in all does it take to reach {R_target}?",
):
    R2 = ex.answer("R2", reliability(zeta=zeta2), unit="DS/MF", de="Zuverlässigkeit nachher", en="reliability after")
    ex.answer(
        "N3",
        reliability_growth.solved_for("N2", N1=N2, R1=R2, R2=R_target),
        points=2,
        de="nötige Testanzahl",
        en="tests needed",
    )
    ex.require(R_target > 20 * R2)
    ex.explain(
        de="Die Zuverlässigkeit wächst schneller als die Testanzahl, aber langsamer als deren Quadrat; das Ziel "
        "kostet {N3} Tests.",
        en="Reliability grows faster than the number of tests, but more slowly than its square; the goal costs {N3} "
        "tests.",
    )
