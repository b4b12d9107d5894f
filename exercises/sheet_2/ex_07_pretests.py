from math import ceil

from tvex.authoring import Exercise, Text, round_numbers, steps

from ..formulas.faults import fault_decline, reliability_growth, reliability_of_faults

ex = Exercise(de="Vortests und Zufallstest", en="Pre-tests and random tests")

mu0 = ex.given("mu0", steps(600, 2000, 100), course=1000, de="entstandene Fehler", en="faults created")
FC_static = ex.given(
    "FC_static",
    steps(0.6, 0.85, 0.05),
    course=0.8,
    percent=True,
    tex=r"\mathit{FC}_1",
    de="Abdeckung des statischen Tests",
    en="coverage of the static test",
)
FC_directed = ex.given(
    "FC_directed",
    steps(0.4, 0.7, 0.05),
    course=0.6,
    percent=True,
    tex=r"\mathit{FC}_2",
    de="Abdeckung der gezielten Tests",
    en="coverage of the directed tests",
)
FC_random = ex.given(
    "FC_random",
    steps(0.4, 0.7, 0.05),
    course=0.5,
    percent=True,
    tex=r"\mathit{FC}_3",
    de="Abdeckung der Zufallstests",
    en="coverage of the random tests",
)
N0 = ex.given("N0", steps(10, 50, 5), course=20, de="gezielte Tests", en="directed tests")
N1 = ex.given("N1", steps(100, 400, 50), course=100, de="Tests in b)", en="tests in b)")
N2 = ex.given("N2", round_numbers(1000, 5000), course=1000, de="Tests in c)", en="tests in c)")
ex.story(
    de="Von {mu0} Fehlern findet ein statischer Test {FC_static}. {N0} gezielte Tests finden "
    "{FC_directed} der übrigen. Zufallstests bringen die Testanzahl auf insgesamt {N1} und finden "
    "{FC_random} der dann noch vorhandenen Fehler. Jeder gefundene Fehler wird beseitigt; ab den "
    "gezielten Tests fällt die Fehleranzahl mit $N^{-K}$.",
    en="A system starts with {mu0} faults, and static testing uncovers {FC_static} of them. Next, {N0} directed tests "
    "catch {FC_directed} of those remaining. Random tests bring the number of tests to {N1} in all, and find "
    "{FC_random} of the faults then left. Every fault found is removed; from the directed tests on, the number of "
    "faults falls as $N^{-K}$.",
)

with ex.part(de="Wie groß ist der Formfaktor?", en="What is the shape factor?"):
    ex.explain(
        de="Von $N_0$ bis $N_1$ schrumpft die Fehleranzahl auf den Anteil $1 - \\mathit{FC}_3$.",
        en="From $N_0$ to $N_1$, the faults shrink to the share $1 - \\mathit{FC}_3$.",
    )
    K = ex.answer(
        "K", fault_decline.solved_for("K", mu1=1, mu2=1 - FC_random, N1=N0, N2=N1), de="Formfaktor", en="shape factor"
    )
    ex.require(K > 0.3, K < 0.75)

with ex.part(
    de="Wie viele Fehler und welche Zuverlässigkeit sind nach {N1} Tests zu erwarten?",
    en="How many faults and what reliability do you expect after {N1} tests?",
):
    mu1 = ex.answer(
        "mu1",
        mu0 * (1 - FC_static) * (1 - FC_directed) * (1 - FC_random),
        de="Fehler nach $N_1$ Tests",
        en="faults after $N_1$ tests",
    )
    R1 = ex.answer(
        "R1",
        reliability_of_faults(N=N1, mu=mu1),
        unit="DS/MF",
        de="Zuverlässigkeit nach $N_1$ Tests",
        en="reliability after $N_1$ tests",
    )
    ex.require(R1 > 3, mu1 > 12)

# Both goals are far off, but not so far that the total would pass for the further tests.
mu_target = ex.given(
    "mu_target",
    lambda mu1, K: steps(fewest := max(3, ceil(mu1 / 60**K)), max(fewest, int(mu1 / 4))),
    course=4,
    tex=r"\mu_3",
    de="Ziel der Fehleranzahl",
    en="goal for the faults",
)
R_target = ex.given(
    "R_target",
    lambda R1: round_numbers(20 * R1, 200 * R1),
    course=1000,
    unit="DS/MF",
    tex="R_4",
    de="Ziel der Zuverlässigkeit",
    en="goal for the reliability",
)
ex.require(R_target >= 20 * R1, mu1 >= 4 * mu_target)

with ex.part(de="Und nach {N2} Tests?", en="And after {N2} tests?"):
    mu2 = ex.answer("mu2", fault_decline(), de="Fehler nach $N_2$ Tests", en="faults after $N_2$ tests")
    R2 = ex.answer(
        "R2",
        reliability_growth(),
        unit="DS/MF",
        de="Zuverlässigkeit nach $N_2$ Tests",
        en="reliability after $N_2$ tests",
    )
    ex.way(
        R2,
        reliability_of_faults(N=N2, mu=mu2),
        de=r"die Rechnung $N_2/(K \cdot \mu_2)$.",
        en=r"computing $N_2/(K \cdot \mu_2)$.",
    )

TOTAL = Text(
    "Das ist die gesamte Testanzahl; gefragt sind die Tests über $N_1$ hinaus.",
    "That is the total number of tests; the question asks for those beyond $N_1$.",
)
with ex.part(
    de="Wie viele Tests sind über $N_1$ hinaus nötig, bis nur noch {mu_target} Fehler zu erwarten sind?",
    en="How many tests beyond $N_1$ does it take until only {mu_target} faults are expected?",
):
    N3 = ex.step("N3", fault_decline.solved_for("N2", mu2=mu_target))
    extra = ex.answer("extra_for_mu", N3 - N1, tex=r"\Delta N_3", de="weitere Tests in d)", en="further tests in d)")
    ex.mistake(extra, N3, de=TOTAL.de, en=TOTAL.en)

with ex.part(
    de="Wie viele Tests sind über $N_1$ hinaus für die Zuverlässigkeit {R_target} nötig?",
    en="How many tests beyond $N_1$ does a reliability of {R_target} take?",
):
    N4 = ex.step("N4", reliability_growth.solved_for("N2", R2=R_target))
    extra = ex.answer("extra_for_R", N4 - N1, tex=r"\Delta N_4", de="weitere Tests in e)", en="further tests in e)")
    ex.mistake(extra, N4, de=TOTAL.de, en=TOTAL.en)
    ex.explain(
        de="Die Zuverlässigkeit steigt viel schneller, als die Fehleranzahl sinkt, denn der Test "
        "findet zuerst die Fehler, die am häufigsten stören.",
        en="Reliability rises much faster than the number of faults falls, because the test first "
        "finds the faults that strike most often.",
    )
