from tvex.authoring import Exercise, one_of, round_numbers, steps

from ..formulas.faults import reliability_growth

ex = Exercise(de="Effektive Testanzahl", en="Effective number of tests")

K = ex.given("K", steps(0.25, 0.7, 0.05), course=0.4, de="Formfaktor", en="shape factor")
size = ex.given("size_factor", round_numbers(4, 50), course=10, tex="s", de="Größenfaktor", en="size factor")
p_excite = ex.given(
    "p_excite",
    one_of(0.01, 0.02, 0.03, 0.04, 0.05, 0.08),
    course=0.02,
    percent=True,
    tex="p_1",
    de="Anregung",
    en="excitation",
)
p_observe = ex.given(
    "p_observe", steps(0.05, 0.4, 0.05), course=0.1, percent=True, tex="p_2", de="Beobachtung", en="observation"
)
p_FE = ex.given(
    "p_FE",
    round_numbers(5e-4, 5e-3),
    course=0.001,
    percent=True,
    de="Beseitigungswahrscheinlichkeit",
    en="probability of removal",
)
users = ex.given("users", round_numbers(2000, 50000), course=10000, tex="n", de="Nutzer", en="users")
per_day = ex.given(
    "per_day", steps(10, 50, 5), course=20, unit="1/d", tex="h", de="Nutzung je Nutzer", en="use by each user"
)
t_field = ex.given(
    "t_field", steps(60, 300, 20), course=100, unit="d", tex="t", de="Einsatzdauer", en="time in the field"
)
N_release = ex.given(
    "N_release",
    round_numbers(5000, 50000),
    course=10000,
    tex="N_0",
    de="Tests vor der Freigabe",
    en="tests before release",
)
ex.story(
    de="Für die Zuverlässigkeit zählt, wie viele Tests ein Fehler tatsächlich überstehen musste. Mit dieser "
    "effektiven Testanzahl $N$ fällt die Fehleranzahl proportional zu $N^{-K}$.",
    en="What counts for reliability is how many tests a fault really had to survive. With this effective number of "
    "tests $N$, the number of faults falls in proportion to $N^{-K}$.",
)

with ex.part(
    de="Ein System wird {size_factor}-mal so groß und enthält entsprechend mehr Fehler. Um welchen Faktor muss die "
    "Testanzahl steigen, damit die Zuverlässigkeit gleich bleibt?",
    en="A system becomes {size_factor} times as large and has proportionally more faults. By what factor must the "
    "number of tests grow to keep its reliability?",
):
    ex.explain(
        de="Die Größe teilt die Zuverlässigkeit durch $s$; die Tests müssen sie wieder mit $s$ vervielfachen.",
        en="The size divides reliability by $s$; the tests must multiply it by $s$ again.",
    )
    factor = ex.answer(
        "test_factor",
        reliability_growth.solved_for("N2", N1=1, R1=1, R2=size),
        tex="f",
        de="Faktor der Testanzahl",
        en="factor on the tests",
    )
    ex.mistake(
        factor,
        size ** (1 / K),
        de="Das hält die Fehleranzahl gleich; die Zuverlässigkeit wächst mit dem Exponenten $K+1$.",
        en="That keeps the number of faults; reliability grows with the exponent $K+1$.",
    )

with ex.part(
    de="Ein Systemtest spricht ein Modul mit der Wahrscheinlichkeit {p_excite} an, und ein falsches Modulergebnis "
    "wird mit der Wahrscheinlichkeit {p_observe} sichtbar. Wie viele Systemtests ersetzt ein Test des Moduls allein?",
    en="A system test exercises a module with probability {p_excite}, and a wrong result of the module becomes "
    "visible with probability {p_observe}. How many system tests is one test of the module alone worth?",
):
    ex.answer("c", 1 / (p_excite * p_observe), de="Gewinn des Modultests", en="gain of the module test")

with ex.part(
    de="Nach {N_release} Tests wird das System freigegeben. {users} Nutzer rufen es jeweils mit der Rate {per_day} "
    "auf, und eine Fehlfunktion führt mit der Wahrscheinlichkeit {p_FE} zur Beseitigung ihres Fehlers. Wie groß ist "
    "die effektive Testanzahl nach {t_field}, und um welchen Faktor ist die Zuverlässigkeit gewachsen?",
    en="The system is released after {N_release} tests. Each of {users} users calls it at a rate of {per_day}, and a "
    "malfunction leads to the removal of its fault with probability {p_FE}. What is the effective number of tests "
    "after {t_field}, and by what factor has reliability grown?",
):
    N_field = ex.answer(
        "N_field",
        p_FE * users * per_day * t_field + N_release,
        tex="N",
        de="effektive Testanzahl",
        en="effective number of tests",
    )
    ex.require(N_field < 15 * N_release, N_field > 1.5 * N_release)
    ex.mistake(
        N_field,
        N_field - N_release,
        de="Die Tests vor der Freigabe zählen mit.",
        en="The tests before release count too.",
    )
    ex.answer(
        "R_ratio",
        reliability_growth(R1=1, N1=N_release, N2=N_field),
        tex="v",
        de="Faktor der Zuverlässigkeit",
        en="factor on reliability",
    )
    ex.explain(
        de="Obwohl nur wenige Fehlfunktionen zu einer Korrektur führen, macht der Einsatz das System {R_ratio}-mal so "
        "zuverlässig.",
        en="Although few malfunctions lead to a fix, use in the field makes the system {R_ratio} times as reliable.",
    )
