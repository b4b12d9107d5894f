from tvex.authoring import Exercise, one_of, several, steps

from ..formulas.faults import fault_decline

ex = Exercise(de="Mehr Testaufwand", en="More test effort")

K = ex.given("K", several(steps(0.2, 0.8, 0.05), 2, rising=True), course=[0.3, 0.5], de="Formfaktor", en="shape factor")
factor = ex.given(
    "factor",
    one_of(2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20),
    course=3,
    tex="f",
    de="Faktor der Testanzahl",
    en="factor on the tests",
)
ex.story(
    de="Eine Firma erhöht die Anzahl ihrer Zufallstests auf das {factor}-Fache und beseitigt weiterhin jeden "
    "erkannten Fehler. Die Fehleranzahl fällt mit der Testanzahl $N$ proportional zu $N^{-K}$.",
    en="A company runs {factor} times as many random tests as before, and still removes every fault that shows. With "
    "$N$ tests, the number of faults is proportional to $N^{-K}$.",
)

with ex.part(
    de="Mit welchem Faktor ändern sich Fehleranzahl, Fehlfunktionsrate und Zuverlässigkeit?",
    en="By what factor do the number of faults, the malfunction rate and the reliability change?",
):
    mu_ratio = ex.answer(
        "mu_ratio",
        fault_decline(mu1=1, N1=1, N2=factor),
        over=K,
        points=1.5,
        tex=r"v_\mu",
        de="Fehleranzahl nachher zu vorher",
        en="faults after over before",
    )
    ex.explain(
        de=r"Wegen $\zeta = K \cdot \mu/N$ sinkt die Rate zusätzlich um den Faktor $f$, insgesamt also mit "
        r"$f^{-(K+1)}$. Die Zuverlässigkeit ist ihr Kehrwert.",
        en=r"Since $\zeta = K \cdot \mu/N$, the rate falls by a further factor of $f$, so as $f^{-(K+1)}$ in all. "
        r"Reliability is its reciprocal.",
    )
    zeta_ratio = ex.answer(
        "zeta_ratio",
        mu_ratio / factor,
        over=K,
        tex=r"v_\zeta",
        de="Fehlfunktionsrate nachher zu vorher",
        en="malfunction rate after over before",
    )
    ex.answer(
        "R_ratio",
        1 / zeta_ratio,
        over=K,
        points=0.5,
        tex="v_R",
        de="Zuverlässigkeit nachher zu vorher",
        en="reliability after over before",
    )
    ex.explain(
        de="Die Fehleranzahl sinkt nur mäßig, die Zuverlässigkeit steigt aber auf mehr als das {factor}-Fache.",
        en="The number of faults falls only moderately, yet reliability grows more than {factor} times.",
    )
