from tvex.authoring import (
    Exercise,
    Formula,
    Positive,
    Probability,
    Symbol,
    Text,
    exp,
    one_of,
    right,
    round_numbers,
    value_at,
    wrong,
)

from ..formulas.models import exponential_coverage, rate_per_service

ex = Exercise(de="Das Musa-Goel-Okumoto-Modell", en="The Musa-Goel-Okumoto model")

b = ex.given(
    "b", round_numbers(0.002, 0.08), course=0.01, unit="1/h", de="Modellparameter", en="parameter of the model"
)
t_s = ex.given("t_s", one_of(0.01, 0.02, 0.025, 0.04, 0.05, 0.08, 0.1, 0.15, 0.2, 0.25), course=0.1, unit="h")
t = ex.given("t", lambda b: round_numbers(0.25 / b, 3 / b), course=100, unit="h")
ex.story(
    de=r"Ein Programm enthält anfangs $a$ Fehler; jeder erkannte wird sofort beseitigt. Nach dem "
    r"Musa-Goel-Okumoto-Modell sind nach der Testdauer $t$ im Mittel noch $a \cdot e^{-b t}$ übrig. Im Test folgen "
    r"Service-Leistungen von je {t_s} lückenlos aufeinander.",
    en=r"A program starts with $a$ faults, and each one that shows is removed at once. In the Musa-Goel-Okumoto "
    r"model, $a \cdot e^{-b t}$ are left on average after the test time $t$. The test runs services of {t_s} each, "
    r"back to back.",
)

with ex.part(
    de="Geben Sie die Verteilungsfunktion der Nachweiszeit eines Fehlers als Formel in $b$ und $t$ an. Wie heißt "
    "diese Verteilung?",
    en="Give the distribution function of a fault's detection time as a formula in $b$ and $t$. What is this "
    "distribution called?",
):
    ex.explain(
        de="$F(t)$ ist die Wahrscheinlichkeit, dass ein Fehler bis $t$ nachgewiesen ist, also eins minus dem Anteil "
        "der übrigen Fehler. Dabei kürzt sich $a$ heraus.",
        en="$F(t)$ is the probability that a fault has been detected by $t$: one minus the share of the faults left. "
        "Here $a$ cancels out.",
    )
    F = ex.answer(
        "F",
        lambda: exponential_coverage.right,
        kind=Formula(b=Positive(), t=Positive()),
        tex="F(t)",
        de="Verteilungsfunktion der Nachweiszeit",
        en="distribution function of the detection time",
    )
    ex.mistake(
        F,
        lambda: 1 - exponential_coverage.right,
        de="Das ist der Anteil der noch nicht nachgewiesenen Fehler.",
        en="That is the share of the faults not yet detected.",
        credit=0,
    )
    ex.mistake(
        F,
        lambda: exponential_coverage.right.diff(Symbol("t")),
        de="Das ist die Dichte; die Verteilungsfunktion ist ihr Integral.",
        en="That is the density; the distribution function is its integral.",
        credit=0,
    )
    ex.choose(
        "distribution",
        right(
            "exponential",
            de="Exponentialverteilung",
            en="exponential distribution",
            why=Text(
                "Der übrige Anteil fällt in gleichen Zeiten um denselben Faktor.",
                "The share left falls by the same factor in equal times.",
            ),
        ),
        wrong(
            "pareto",
            de="Pareto-Verteilung",
            en="Pareto distribution",
            why=Text(
                "Sie wird sonst für Nachweiszeiten angenommen; bei ihr fällt der übrige Anteil nur mit einer Potenz "
                "von $t$.",
                "It is the usual assumption for detection times; there the share left falls only with a power of $t$.",
            ),
        ),
        wrong(
            "poisson",
            de="Poisson-Verteilung",
            en="Poisson distribution",
            why=Text("Sie beschreibt Anzahlen, keine Zeiten.", "It describes counts, not times."),
        ),
        wrong(
            "normal",
            de="Normalverteilung",
            en="normal distribution",
            why=Text("Ihre Dichte ist eine symmetrische Glocke.", "Its density is a symmetric bell."),
        ),
        wrong(
            "lognormal",
            de="logarithmische Normalverteilung",
            en="log-normal distribution",
            why=Text(
                "Ihre Dichte beginnt bei null und steigt zunächst.", "Its density starts at zero and rises at first."
            ),
        ),
        wrong(
            "uniform",
            de="stetige Gleichverteilung",
            en="continuous uniform distribution",
            why=Text("Ihre Verteilungsfunktion steigt linear.", "Its distribution function rises linearly."),
        ),
        points=0.5,
    )

with ex.part(
    de="Welche Fehlerabdeckung erreicht ein Test von {t}?", en="What fault coverage does a test of {t} reach?"
):
    ex.explain(
        de="Die Fehlerabdeckung ist der Wert der Verteilungsfunktion am Testende.",
        en="The fault coverage is the distribution function's value at the end of the test.",
    )
    FC = ex.answer("FC", exponential_coverage(), kind=Probability())
    ex.follows(FC, lambda F, b, t: value_at(F, b=b, t=t))

with ex.part(
    de="Jeder Fehler zeige sich zufällig mit einer festen Rate. Was setzt das Modell dann über die Fehler voraus?",
    en="Suppose that each fault shows at random, at a fixed rate. What does the model then assume of the faults?",
):
    ex.choose(
        "assumption",
        right(
            "one_rate",
            de="Alle Fehler haben dieselbe Fehlfunktionsrate.",
            en="All faults have the same malfunction rate.",
            why=Text(
                "Eine Mischung verschiedener Raten ergäbe keine reine Exponentialfunktion.",
                "A mix of different rates would not give a pure exponential function.",
            ),
        ),
        right(
            "as_easy",
            de="Die zuletzt gefundenen Fehler haben dieselbe Rate wie die ersten.",
            en="The faults found last have the same rate as the first ones.",
            why=Text(
                "Jeder übrige Fehler wird stets mit der Rate $b$ gefunden.",
                "Each remaining fault is always found at the rate $b$.",
            ),
        ),
        wrong(
            "gamma",
            de="Die Fehlfunktionsraten der Fehler sind gammaverteilt.",
            en="The faults' malfunction rates are Gamma-distributed.",
            why=Text(
                "Dann fiele die Fehleranzahl nur mit einer Potenz von $t$.",
                "Then the number of faults would fall only with a power of $t$.",
            ),
        ),
        wrong(
            "rare_left",
            de="Mit der Zeit bleiben vor allem Fehler mit kleinerer Rate übrig.",
            en="Over time, mainly the faults with lower rates remain.",
            why=Text(
                "So ist es in der Praxis, aber nicht in diesem Modell.",
                "That is so in practice, but not in this model.",
            ),
        ),
        wrong(
            "steady",
            de="In jeder Stunde werden im Mittel gleich viele Fehler gefunden.",
            en="The same number of faults is found in each hour, on average.",
            why=Text(
                "Gleich bleibt der Anteil an den übrigen Fehlern, nicht die Anzahl.",
                "The share of the remaining faults stays the same, not the number.",
            ),
        ),
        wrong(
            "deadline",
            de="Jeder Fehler ist spätestens zur Zeit $1/b$ gefunden.",
            en="Every fault is found by the time $1/b$.",
            why=Text("$1/b$ ist nur die mittlere Nachweiszeit.", "$1/b$ is only the mean detection time."),
        ),
        wrong(
            "spread",
            de="Die Raten der Fehler streuen gleichmäßig zwischen 0 und $b$.",
            en="The faults' rates are spread evenly between 0 and $b$.",
            why=Text(
                "Dann würde die Abnahme mit der Zeit langsamer als exponentiell.",
                "Then the decline would become slower than exponential.",
            ),
        ),
    )

with ex.part(
    de="Welche Fehlfunktionsrate je Service-Leistung verursacht ein einzelner Fehler?",
    en="What malfunction rate per service does a single fault cause?",
):
    ex.explain(
        de=r"Ein Fehler mit der Rate $\zeta$ übersteht $t/t_\mathrm{s}$ Service-Leistungen mit der Wahrscheinlichkeit "
        r"$e^{-\zeta t/t_\mathrm{s}}$. Der Vergleich mit $e^{-b t}$ liefert $\zeta$.",
        en=r"A fault with the rate $\zeta$ survives $t/t_\mathrm{s}$ services with probability $e^{-\zeta "
        r"t/t_\mathrm{s}}$. Comparing that with $e^{-b t}$ gives $\zeta$.",
    )
    zeta = ex.answer("zeta", rate_per_service(), unit="MF/DS")
    ex.way(
        zeta,
        1 - exp(-b * t_s),
        de=r"die Nachweiswahrscheinlichkeit je Service-Leistung, $1 - e^{-b t_\mathrm{s}}$.",
        en=r"the detection probability per service, $1 - e^{-b t_\mathrm{s}}$.",
    )
    ex.explain(
        de="In echten Programmen liegen die Raten der Fehler weit auseinander. Für lange Tests ist das Modell deshalb "
        "zu optimistisch.",
        en="In real programs the rates of faults lie far apart, so the model is too optimistic for long tests.",
    )
