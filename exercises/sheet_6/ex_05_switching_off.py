from tvex.authoring import Exercise, log, round_numbers, steps

from ..formulas.failures import survival

ex = Exercise(de="Anlassen oder ausschalten", en="Leave it on or switch it off")

lam = ex.given(
    "lam", steps(2000, 30000, 250), course=9000, unit="fit", de="Ausfallrate im Betrieb", en="failure rate while on"
)
p_on = ex.given(
    "p_on",
    round_numbers(1e-5, 3e-4),
    course=1e-5,
    tex="p",
    de="Ausfallwahrscheinlichkeit je Einschalten",
    en="probability of failure at each start",
)
ex.story(
    de="Ein Netzteil fällt im Betrieb mit der konstanten Rate {lam} aus (1 fit ist ein Ausfall in $10^9$ Stunden), "
    "ausgeschaltet gar nicht. Jedes Einschalten zerstört es aber mit der Wahrscheinlichkeit {p_on}.",
    en="While it is on, a power supply fails at the constant rate {lam} (1 fit is one failure in $10^9$ hours); "
    "while it is off, it never does. But each start destroys it with probability {p_on}.",
)

with ex.part(
    de="Ab welcher Pausenlänge ist das Ausfallrisiko kleiner, wenn man das Netzteil ausschaltet?",
    en="How long must a pause be before switching the supply off lowers the risk of failure?",
):
    ex.explain(
        de="Ausgeschaltet übersteht das Netzteil die Pause samt Neustart mit der Wahrscheinlichkeit $1 - p$. Gesucht "
        "ist die Dauer, nach der seine Überlebenswahrscheinlichkeit $V$ im Betrieb auf denselben Wert gesunken ist.",
        en="Switched off, the supply survives the pause and the restart with probability $1 - p$. We need the time "
        "after which its survival probability $V$ in operation has fallen to the same value.",
    )
    t_off = ex.answer(
        "t_off",
        survival.solved_for("t", V=1 - p_on),
        unit="h",
        points=2,
        tex=r"t_\mathrm{P}",
        de="Pausenlänge bei gleichem Risiko",
        en="pause with equal risks",
    )
    ex.way(
        t_off,
        p_on / lam,
        de=r"die Näherung $p/\lambda$ für kleine $p$.",
        en=r"the approximation $p/\lambda$ for small $p$.",
    )
    ex.mistake(
        t_off,
        -log(p_on) / lam,
        de="$p$ ist die Wahrscheinlichkeit für den Ausfall; die für das Überleben ist $1 - p$.",
        en="$p$ is the probability of failing; that of surviving is $1 - p$.",
        credit=0,
    )
    ex.mistake(
        t_off,
        t_off / log(10),
        de="Die Umkehrung von $e^x$ ist der natürliche Logarithmus.",
        en="The inverse of $e^x$ is the natural logarithm.",
    )
    ex.explain(
        de="Einmal Einschalten ist so riskant wie {t_off} Betrieb. In kürzeren Pausen bleibt das Netzteil besser an.",
        en="One start is as risky as {t_off} of operation. For shorter pauses the supply is better left on.",
    )
