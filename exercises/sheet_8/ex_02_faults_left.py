from tvex.authoring import Exercise, Figure, Lang, one_of, round_numbers, several, steps
from tvex.figures import Axis, Curve, number_label, plot

from ..formulas.faults import fault_decline, reliability_of_faults

ex = Exercise(de="Restfehler und Zuverlässigkeit", en="Faults left and reliability")

N1 = ex.given("N1", round_numbers(100, 5000, (1, 2, 4, 5)), course=100, de="bisherige Testanzahl", en="tests so far")
mu1 = ex.given("mu1", steps(60, 400, 20), course=100, de="Fehler nach $N_1$ Tests", en="faults after $N_1$ tests")
N2 = ex.given(
    "N2", lambda N1: round_numbers(4 * N1, 20 * N1), course=1000, de="größere Testanzahl", en="larger number of tests"
)
N3 = ex.given(
    "N3",
    lambda N2: one_of(5 * N2, 10 * N2, 20 * N2),
    course=10000,
    de="größte Testanzahl",
    en="largest number of tests",
)
K = ex.given("K", several(steps(0.2, 0.8, 0.05), 3, rising=True), course=[0.3, 0.5, 0.7])
ex.story(
    de="Nach {N1} Zufallstests sind in einem System noch {mu1} Fehler zu erwarten. Jeder erkannte Fehler wird "
    "beseitigt, sodass die Fehleranzahl proportional zu $N^{-K}$ fällt. Rechnen Sie mit jedem der angegebenen "
    "Formfaktoren.",
    en="After {N1} random tests, {mu1} faults are expected to be left in a system. Every fault that shows is removed, "
    "so their number falls in proportion to $N^{-K}$. Work with each of the shape factors given.",
)

with ex.part(
    de="Wie viele Fehler sind nach insgesamt {N2} und nach {N3} Tests zu erwarten?",
    en="How many faults do you expect after {N2} and after {N3} tests in all?",
):
    mu2 = ex.answer(
        "mu2", fault_decline(), over=K, points=1.5, de="Fehler nach $N_2$ Tests", en="faults after $N_2$ tests"
    )
    mu3 = ex.answer(
        "mu3", fault_decline(N2=N3), over=K, points=1.5, de="Fehler nach $N_3$ Tests", en="faults after $N_3$ tests"
    )
    ex.way(
        mu3, fault_decline(mu1=mu2, N1=N2, N2=N3), de=r"von $\mu_2$ aus weiterrechnen.", en=r"going on from $\mu_2$."
    )
    for mu, N in ((mu2, N2), (mu3, N3)):
        ex.mistake(
            mu,
            mu1 * (N1 / N) ** (K + 1),
            de="Mit dem Exponenten $K+1$ fällt die Fehlfunktionsrate; die Fehleranzahl fällt mit $K$.",
            en="The malfunction rate falls with the exponent $K+1$; the number of faults falls with $K$.",
        )


def decline(K: list[float], N1: float, N3: float, mu1: float, mu3: list[float], lang: Lang) -> Figure:
    lines = (
        Curve([N1, N3], [mu1, end], f"$K$ = {number_label(shape, lang)}") for shape, end in zip(K, mu3, strict=True)
    )
    return plot(*lines, x=Axis("$N$", log=True), y=Axis(r"$\mu$", log=True), height=90, lang=lang)


ex.explain(
    de="Mit zwei logarithmischen Achsen ist das Potenzgesetz eine Gerade mit der Steigung $-K$:",
    en="On two logarithmic axes, the power law is a straight line with the slope $-K$:",
)
ex.work(decline)

with ex.part(
    de="Welche Zuverlässigkeit hat das System jeweils, wenn es wie im Test benutzt wird und nur diese Fehler "
    "Fehlfunktionen verursachen?",
    en="How reliable is the system in each case, if it is used as in the test and only these faults cause "
    "malfunctions?",
):
    ex.explain(
        de="Nach $N$ Tests hat ein übriger Fehler im Mittel die Rate $K/N$. Die Zuverlässigkeit ist der Kehrwert der "
        "Summe dieser Raten.",
        en="After $N$ tests, a remaining fault has the rate $K/N$ on average. Reliability is the reciprocal of the "
        "sum of these rates.",
    )
    for index, mu, N in ((2, mu2, N2), (3, mu3, N3)):
        R = ex.answer(
            f"R{index}",
            reliability_of_faults(N=N, mu=mu),
            unit="DS/MF",
            over=K,
            points=1.5,
            de=f"Zuverlässigkeit nach $N_{index}$ Tests",
            en=f"reliability after $N_{index}$ tests",
        )
        ex.mistake(
            R,
            N / mu,
            de="Im Nenner fehlt der Formfaktor $K$.",
            en="The shape factor $K$ is missing from the denominator.",
        )
    ex.explain(
        de="Die Zuverlässigkeit wächst schneller, als die Fehleranzahl fällt: Es bleiben weniger Fehler, und diese "
        "wirken auch seltener.",
        en="Reliability grows faster than the number of faults falls: fewer faults remain, and those also strike more "
        "rarely.",
    )
