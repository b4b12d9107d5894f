from tvex.authoring import Exercise, Probability, product, several, steps, total

from ..formulas.probabilities import all_events, any_event, at_least_once, every_time

ex = Exercise(de="Fehlfunktionen durch unabhängige Fehler", en="Malfunctions from independent faults")

p = ex.given(
    "p",
    lambda rng: several(steps(0.01, 0.2, 0.01), rng.integer(3, 5), distinct=True),
    course=[0.1, 0.2, 0.05, 0.01],
    tex="p",
    de="Wahrscheinlichkeit, dass Fehler $i$ wirksam wird",
    en="probability that fault $i$ strikes",
)
n = ex.given("n", steps(5, 15), course=10, de="Anzahl der Service-Leistungen", en="number of services")
ex.story(
    de="Ein System enthält die Fehler in der Tabelle. Bei jeder Service-Leistung wird Fehler $i$ mit der "
    "Wahrscheinlichkeit $p_i$ wirksam und verursacht dann eine Fehlfunktion, unabhängig von den anderen Fehlern und "
    "von früheren Service-Leistungen.",
    en="A system contains the faults in the table. In each service, fault $i$ strikes with probability $p_i$ and then "
    "causes a malfunction, independently of the other faults and of earlier services.",
)
ex.table(p)

with ex.part(
    de="Wie wahrscheinlich ist eine Fehlfunktion bei einer Service-Leistung?",
    en="How likely is a malfunction in one service?",
):
    ex.explain(
        de="Die Leistung ist nur korrekt, wenn kein einziger Fehler wirksam wird.",
        en="The service is correct only if not a single fault strikes.",
    )
    p_any = ex.answer(
        "p_any",
        any_event(),
        kind=Probability(),
        points=1.5,
        tex=r"p_\mathrm{MF}",
        de="Wahrscheinlichkeit einer Fehlfunktion",
        en="probability of a malfunction",
    )
    ex.mistake(
        p_any,
        total(p),
        de="Mehrere Fehler können zugleich wirksam werden; die Summe zählt diese Fälle mehrfach.",
        en="Several faults can strike at once; the sum counts those cases more than once.",
    )

with ex.part(
    de="Wie wahrscheinlich sind {n} korrekte Service-Leistungen in Folge?",
    en="How likely are {n} correct services in a row?",
):
    p_clean = ex.answer(
        "p_clean",
        every_time(p_one=1 - p_any),
        kind=Probability(),
        tex=r"p_\mathrm{CS}",
        de="Wahrscheinlichkeit, dass alle korrekt sind",
        en="probability that all are correct",
    )
    ex.mistake(
        p_clean,
        1 - p_any**n,
        credit=0,
        de="Das schließt nur aus, dass alle Leistungen fehlerhaft sind.",
        en="That only rules out that all the services are wrong.",
    )

with ex.part(
    de="Wie wahrscheinlich wird bei {n} Service-Leistungen jeder Fehler mindestens einmal wirksam?",
    en="How likely is it that every fault strikes at least once in {n} services?",
):
    ex.explain(
        de="Wir betrachten erst jeden Fehler für sich, dann alle zusammen.",
        en="We take each fault by itself first, then all of them together.",
    )
    shows = ex.step(
        "shows",
        at_least_once(p_one=p),
        kind=Probability(),
        tex="q",
        de="Fehler $i$ wird mindestens einmal wirksam",
        en="fault $i$ strikes at least once",
    )
    p_all = ex.answer(
        "p_all",
        all_events(p=shows),
        kind=Probability(),
        points=2,
        tex=r"p_\mathrm{F}",
        de="Wahrscheinlichkeit, dass sich jeder Fehler zeigt",
        en="probability that every fault shows",
    )
    ex.mistake(
        p_all,
        1 - (1 - product(p)) ** n,
        de="Die Fehler müssen nicht bei derselben Service-Leistung wirksam werden.",
        en="The faults need not strike in the same service.",
    )
    ex.explain(
        de="Das Produkt ist nie größer als sein kleinster Faktor: Der seltenste Fehler begrenzt, was ein Test dieser "
        "Länge leistet.",
        en="The product never exceeds its smallest factor: the rarest fault limits what a test of this length "
        "achieves.",
    )
