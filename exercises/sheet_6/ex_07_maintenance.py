from tvex.authoring import Exercise, Probability, amount, exp, log, one_of, round_numbers, steps

from ..formulas.failures import survival

ex = Exercise(de="Überlebenswahrscheinlichkeit und Wartung", en="Survival and maintenance")

lam = ex.given("lam", round_numbers(200, 4000), course=1000, unit="fit")
t = ex.given("t", steps(30, 360, 10), course=100, unit="d")
V_min = ex.given(
    "V_min",
    one_of(0.98, 0.99, 0.992, 0.995, 0.996, 0.997, 0.998, 0.999, 0.9995, 0.9998),
    course=0.999,
    percent=True,
    de="geforderte Überlebenswahrscheinlichkeit",
    en="required survival probability",
)
ex.story(
    de="Ein Steuergerät läuft rund um die Uhr und fällt mit der konstanten Rate {lam} aus (1 fit ist ein Ausfall in "
    "$10^9$ Stunden). Zu Beginn und nach jeder Wartung ist es sicher intakt.",
    en="A controller runs around the clock and fails at the constant rate {lam} (1 fit is one failure in $10^9$ "
    "hours). At the start, and after each maintenance, it is certain to work.",
)

with ex.part(
    de="Mit welcher Wahrscheinlichkeit übersteht es {t} ohne Ausfall?",
    en="With what probability does it last {t} without failing?",
):
    ex.explain(
        de=r"Rate und Dauer brauchen dieselbe Zeiteinheit. Mit 24 Stunden je Tag und $10^{-9}$ je Stunde für 1 fit "
        r"wird der Exponent eine reine Zahl.",
        en=r"Rate and time need the same unit of time. With 24 hours a day, and $10^{-9}$ an hour for 1 fit, the "
        r"exponent becomes a plain number.",
    )
    V = ex.answer("V", survival(), kind=Probability(), points=1.5)
    ex.way(
        V,
        1 - lam * t,
        de=r"die Näherung $1 - \lambda t$ für kleine $\lambda t$.",
        en=r"the approximation $1 - \lambda t$ for small $\lambda t$.",
    )
    ex.mistake(
        V,
        exp(-lam * t / 24),
        de="Die Tage sind noch in Stunden umzurechnen.",
        en="The days have yet to be converted into hours.",
    )

with ex.part(
    de="Wie lang darf das Wartungsintervall höchstens sein, damit das Gerät es mit mindestens {V_min} "
    "Wahrscheinlichkeit übersteht?",
    en="How long may the maintenance interval be at most, if the controller is to survive it with a probability of at "
    "least {V_min}?",
):
    t_service = ex.answer(
        "t_service",
        survival.solved_for("t", V=V_min),
        unit="h",
        points=1.5,
        tex=r"t_{\max}",
        de="längstes Wartungsintervall",
        en="longest maintenance interval",
    )
    ex.way(
        t_service,
        (1 - V_min) / lam,
        de=r"die Näherung $(1 - V_{\min})/\lambda$.",
        en=r"the approximation $(1 - V_{\min})/\lambda$.",
    )
    ex.mistake(
        t_service,
        t_service / log(10),
        de="Hier gehört $\\ln$ hin, nicht der Zehnerlogarithmus.",
        en="This takes $\\ln$, not the logarithm to base ten.",
    )
    ex.step("days", t_service / amount(24, "h"), tex="")
    ex.explain(
        de="Das sind {days} Tage. Die Wartung senkt die Ausfallrate nicht; sie begrenzt die Zeit, in der ein Ausfall "
        "unbemerkt bleiben kann.",
        en="That is {days} days. Maintenance does not lower the failure rate; it limits the time for which a failure "
        "can go unnoticed.",
    )
