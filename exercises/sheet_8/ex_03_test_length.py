from math import ceil

from tvex.authoring import Exercise, Probability, log, one_of, round_numbers, steps

from ..formulas.faults import fault_decline, reliability_growth

ex = Exercise(de="Testlänge und Fehlfunktionsrate", en="Test length and malfunction rate")

longer = ex.given(
    "longer",
    one_of(2, 3, 4, 5, 6, 8, 10),
    course=2,
    tex="v",
    de="beobachteter Faktor der Testlänge",
    en="observed factor on the test length",
)
rate_drop = ex.given(
    "rate_drop",
    lambda longer: steps(ceil(longer**1.2), longer**1.8, 0.2 if longer < 3 else 0.5 if longer < 5 else 1),
    course=3,
    tex="d",
    de="beobachteter Teiler der Rate",
    en="observed divisor of the rate",
)
target_drop = ex.given(
    "target_drop",
    lambda rate_drop: round_numbers(4 * rate_drop, 100 * rate_drop),
    course=100,
    tex="z",
    de="angestrebter Teiler der Rate",
    en="intended divisor of the rate",
)
ex.story(
    de=r"Ein Zufallstest, bei dem jeder erkannte Fehler beseitigt wird, wurde {longer}-mal so lang gemacht. Die "
    r"Fehlfunktionsrate sank dadurch auf $1/\val{rate_drop}$ ihres Werts. Die Fehleranzahl falle mit der Testanzahl "
    r"$N$ proportional zu $N^{-K}$.",
    en=r"A random test, in which every fault that shows is removed, was made {longer} times as long. This cut the "
    r"malfunction rate to $1/\val{rate_drop}$ of its value. Assume that the number of faults falls with the number of "
    r"tests $N$ in proportion to $N^{-K}$.",
)

with ex.part(
    de=r"Wie groß ist der Formfaktor? Auf das Wievielfache muss man einen Test verlängern, damit die Rate auf "
    r"$1/\val{target_drop}$ ihres Werts sinkt?",
    en=r"What is the shape factor? By what factor must a test be lengthened to cut the rate to $1/\val{target_drop}$ "
    r"of its value?",
):
    ex.explain(
        de=r"Die Zuverlässigkeit $R$ ist der Kehrwert der Rate. Es kommt nur auf Verhältnisse an: Zu $N_2/N_1 = v$ "
        r"gehört $R_2/R_1 = d$, und zu $f$ gehört $z$.",
        en=r"Reliability $R$ is the reciprocal of the rate. Only ratios matter: $N_2/N_1 = v$ goes with $R_2/R_1 = "
        r"d$, and $f$ goes with $z$.",
    )
    K = ex.answer("K", reliability_growth.solved_for("K", N1=1, N2=longer, R1=1, R2=rate_drop), points=2)
    ex.mistake(
        K,
        log(rate_drop) / log(longer),
        de="Das ist der Exponent $K+1$ der Fehlfunktionsrate, noch nicht $K$.",
        en="That is the malfunction rate's exponent $K+1$, not yet $K$.",
    )
    test_factor = ex.answer(
        "test_factor",
        reliability_growth.solved_for("N2", N1=1, R1=1, R2=target_drop),
        points=1.5,
        tex="f",
        de="nötiger Faktor der Testlänge",
        en="factor needed on the test length",
    )
    ex.mistake(
        test_factor,
        target_drop ** (1 / K),
        de="Die Rate fällt mit dem Exponenten $K+1$, nicht mit $K$.",
        en="The rate falls with the exponent $K+1$, not with $K$.",
    )
    ex.mistake(
        test_factor,
        longer * target_drop / rate_drop,
        de="Der Dreisatz gilt hier nicht: Die Rate fällt mit einer Potenz der Testlänge.",
        en="The rule of three does not apply: the rate falls with a power of the test length.",
        credit=0,
    )

with ex.part(
    de="Welcher Anteil der Fehler, die vor dieser Verlängerung um den Faktor $f$ vorhanden waren, ist danach noch "
    "übrig?",
    en="What share of the faults that were present before this lengthening by the factor $f$ is left afterwards?",
):
    mu_ratio = ex.answer(
        "mu_ratio",
        fault_decline(mu1=1, N1=1, N2=test_factor),
        kind=Probability(),
        points=0.5,
        tex="r",
        de="Anteil übriger Fehler",
        en="share of faults left",
    )
    ex.explain(
        de="Die Fehleranzahl sinkt viel weniger als die Fehlfunktionsrate, weil der Test vor allem die häufig "
        "wirkenden Fehler findet.",
        en="The number of faults falls far less than the malfunction rate, because the test mainly finds the faults "
        "that strike often.",
    )
