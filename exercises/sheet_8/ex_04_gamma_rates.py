from tvex.authoring import Exercise, round_numbers, several, steps

from ..formulas.faults import fault_decline, rate_of_faults
from ..formulas.models import gamma_mean_rate

ex = Exercise(de="Gammaverteilte Fehlfunktionsraten", en="Gamma-distributed malfunction rates")

N0 = ex.given("N0", round_numbers(1e4, 5e5, (1, 2, 4, 5)), course=1e5, de="bisherige Testanzahl", en="tests so far")
zeta0 = ex.given(
    "zeta0",
    lambda N0: round_numbers(8 / N0, 100 / N0),
    course=1e-4,
    unit="MF/DS",
    de="Fehlfunktionsrate nach $N_0$ Tests",
    en="malfunction rate after $N_0$ tests",
)
N1 = ex.given(
    "N1", lambda N0: round_numbers(4 * N0, 30 * N0), course=1e6, de="neue Testanzahl", en="new number of tests"
)
K = ex.given("K", several(steps(0.2, 0.8, 0.05), 3, rising=True), course=[0.3, 0.5, 0.7])
ex.story(
    de="Nach $N$ Zufallstests, bei denen jeder erkannte Fehler beseitigt wird, seien die Fehlfunktionsraten der "
    "übrigen Fehler gammaverteilt, mit dem Formfaktor $K$ und dem Ratenparameter $N$. Nach {N0} Tests verursachen "
    "alle Fehler zusammen {zeta0}. Rechnen Sie mit jedem der angegebenen Formfaktoren.",
    en="After $N$ random tests, in which every fault that shows is removed, let the malfunction rates of the "
    "remaining faults be Gamma-distributed, with shape factor $K$ and rate parameter $N$. After {N0} tests, all "
    "faults together cause {zeta0}. Work with each of the shape factors given.",
)

with ex.part(
    de="Wie viele Fehler sind zu diesem Zeitpunkt zu erwarten?", en="How many faults do you expect at this point?"
):
    ex.explain(
        de="Die Rate des Systems ist die Fehleranzahl mal der mittleren Rate eines Fehlers, also dem Erwartungswert "
        "der Gammaverteilung.",
        en="The system's rate is the number of faults times the mean rate of one fault, which is the mean of the "
        "Gamma distribution.",
    )
    mean0 = ex.step(
        "mean0",
        gamma_mean_rate(N=N0),
        unit="MF/DS",
        over=K,
        tex="m_0",
        de="mittlere Rate je Fehler nach $N_0$ Tests",
        en="mean rate of a fault after $N_0$ tests",
    )
    mu0 = ex.answer(
        "mu0", zeta0 / mean0, over=K, points=1.5, de="Fehler nach $N_0$ Tests", en="faults after $N_0$ tests"
    )
    ex.mistake(
        mu0,
        zeta0 * N0 * K,
        de="Durch den Formfaktor ist zu teilen: Ein Fehler hat im Mittel die Rate $K/N$.",
        en="Divide by the shape factor: a fault has the rate $K/N$ on average.",
    )

with ex.part(
    de="Wie viele Fehler und welche Fehlfunktionsrate sind nach insgesamt {N1} Tests zu erwarten?",
    en="How many faults, and what malfunction rate, do you expect after {N1} tests in all?",
):
    ex.explain(
        de=r"Ein Fehler mit der Rate $\zeta$ übersteht die weiteren Tests mit der Wahrscheinlichkeit $e^{-\zeta (N_1 "
        r"- N_0)}$. Über die Gammaverteilung gemittelt ergibt das $(N_0/N_1)^K$.",
        en=r"A fault with the rate $\zeta$ survives the further tests with probability $e^{-\zeta (N_1 - N_0)}$. "
        r"Averaged over the Gamma distribution, that gives $(N_0/N_1)^K$.",
    )
    mu1 = ex.answer(
        "mu1",
        fault_decline(mu1=mu0, N1=N0, N2=N1),
        over=K,
        points=1.5,
        de="Fehler nach $N_1$ Tests",
        en="faults after $N_1$ tests",
    )
    ex.mistake(
        mu1,
        mu0 * (N0 / N1) ** (K + 1),
        de="Die Fehleranzahl fällt mit dem Exponenten $K$, nicht mit $K+1$.",
        en="The number of faults falls with the exponent $K$, not with $K+1$.",
    )
    zeta1 = ex.answer(
        "zeta1",
        rate_of_faults(mu=mu1, N=N1),
        unit="MF/DS",
        over=K,
        points=1.5,
        de="Fehlfunktionsrate nach $N_1$ Tests",
        en="malfunction rate after $N_1$ tests",
    )
    ex.mistake(
        zeta1,
        mu1 * mean0,
        de="Auch die mittlere Rate je Fehler sinkt, von $K/N_0$ auf $K/N_1$.",
        en="The mean rate of a fault falls too, from $K/N_0$ to $K/N_1$.",
    )
    ex.explain(
        de="Je kleiner der Formfaktor, desto mehr Fehler stecken hinter derselben Rate, und desto "
        "weniger bringt ein längerer Test.",
        en="The smaller the shape factor, the more faults hide behind the same rate, and the less a "
        "longer test achieves.",
    )
