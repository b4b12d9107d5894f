from tvex.authoring import Exercise, Text, one_of, steps

from ..formulas.faults import maturing_reliability

ex = Exercise(de="Zuverlässigkeitswachstum im Einsatz", en="Reliability growth in the field")

t0 = ex.given("t0", steps(40, 200, 10), course=100, unit="d", de="bisherige Reifedauer", en="maturing time so far")
K = ex.given("K", steps(0.25, 0.7, 0.05), course=0.4, de="Formfaktor", en="shape factor")
gain = ex.given(
    "gain", one_of(3, 4, 5, 6, 8, 10, 12, 15, 20), course=10, tex="v", de="gewünschter Faktor", en="factor wanted"
)
t1 = ex.given(
    "t1", one_of(300, 365, 450, 500, 600, 730), course=365, unit="d", de="Reifedauer in b)", en="maturing time in b)"
)
ex.story(
    de="Eine Software reift seit {t0} im Einsatz: Die Nutzer melden Fehlfunktionen, und der Hersteller beseitigt "
    "deren Ursachen. Die Nutzung bleibt gleich, und die Fehleranzahl fällt mit der Reifedauer $t$ proportional zu "
    "$t^{-K}$.",
    en="Some software has matured in the field for {t0}: users report malfunctions, and the maker removes their "
    "causes. Usage stays the same, and the number of faults falls with the maturing time $t$ in proportion to "
    "$t^{-K}$.",
)
EXPONENT = Text(
    "Die Zuverlässigkeit wächst mit dem Exponenten $K+1$, nicht mit $K$.",
    "Reliability grows with the exponent $K+1$, not with $K$.",
)

with ex.part(
    de="Wie lange dauert es von jetzt an, bis die Zuverlässigkeit {gain}-mal so hoch ist?",
    en="How long from now will it take until reliability is {gain} times as high?",
):
    t2 = ex.step(
        "t2",
        maturing_reliability.solved_for("t2", t1=t0, R1=1, R2=gain),
        unit="d",
        de="gesamte Reifedauer in a)",
        en="total maturing time in a)",
    )
    t_more = ex.answer(
        "t_more", t2 - t0, unit="d", points=2, tex=r"\Delta t", de="weitere Reifedauer", en="further maturing time"
    )
    ex.mistake(t2, t0 * gain ** (1 / K), de=EXPONENT.de, en=EXPONENT.en)
    ex.mistake(
        t_more,
        t2,
        de="Das ist die gesamte Reifedauer; die bisherige ist noch abzuziehen.",
        en="That is the total maturing time; the time so far has yet to be subtracted.",
    )

with ex.part(
    de="Um welchen Faktor ist die Zuverlässigkeit nach insgesamt {t1} höher als jetzt?",
    en="By what factor is reliability higher after {t1} in all than it is now?",
):
    growth = ex.answer(
        "growth", maturing_reliability(t1=t0, t2=t1, R1=1), tex="v_1", de="Faktor in b)", en="factor in b)"
    )
    ex.mistake(growth, (t1 / t0) ** K, de=EXPONENT.de, en=EXPONENT.en)
    ex.explain(
        de="Zwischen zwei Fehlfunktionen liegen dann {growth}-mal so viele Service-Leistungen wie heute.",
        en="There will then be {growth} times as many services between two malfunctions as today.",
    )
