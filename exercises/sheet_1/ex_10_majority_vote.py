from tvex.authoring import Exercise, Probability, Text, round_numbers, steps

from ..formulas.measures import delivery_with_vote, diversity, hazard_rate, reliability_with_vote
from ..subject.count_graphs import vote_graph

ex = Exercise(de="Mehrheitsentscheid", en="Majority vote")

zeta_CR = ex.given("zeta_CR", round_numbers(1e-5, 8e-5), course=1e-5)
zeta = ex.given(
    "zeta",
    steps(2e-5, 1.2e-4, 1e-5),
    course=1e-4,
    unit="MF/DS",
    de="Fehlfunktionsrate eines Rechners",
    en="malfunction rate of one computer",
)
share_disturbed = ex.given(
    "share_disturbed",
    steps(0.4, 0.8, 0.05),
    course=0.75,
    percent=True,
    tex=Text(r"a_\mathrm{S}", r"a_\mathrm{D}"),
    de="Anteil der Fehlfunktionen durch Störungen",
    en="share of malfunctions due to disturbances",
)
div_faults = ex.given(
    "div_faults",
    steps(0.2, 0.7, 0.05),
    course=0.6,
    percent=True,
    tex=r"\eta_\mathrm{F}",
    de="Diversitätsrate bei Fehlern",
    en="diversity rate for faults",
)
rho_CR = ex.given("rho_CR", steps(0.02, 0.1, 0.01), course=0.05, percent=True)
rho = ex.given("rho", steps(0.005, 0.04, 0.005), course=0.01, percent=True)
ex.story(
    de="Drei Rechner bearbeiten jede Anforderung; ausgegeben wird das Ergebnis der Mehrheit. Störungen verursachen "
    "{share_disturbed} der Fehlfunktionen und wirken stets diversitär, also nicht auf alle Rechner gleich. Der Rest "
    "stammt von Fehlern und ist zu {div_faults} diversitär.",
    en="Three computers work on each request, and the result of the majority is delivered. Disturbances cause "
    "{share_disturbed} of the malfunctions and are always diverse: they do not hit all computers alike. The rest stem "
    "from faults, and {div_faults} of those are diverse.",
)
ex.story(
    de=r"Rechnen Sie mit diesem Modell: Beim Anteil $\eta_\mathrm{div}$ der Anforderungen hat jeder Rechner "
    r"unabhängig mit der Rate $\zeta$ eine Fehlfunktion; bei zwei oder drei davon gibt es keine Mehrheit und keine "
    r"Leistung. Abstürze sind dort vernachlässigbar. Bei den übrigen Anforderungen verhalten sich alle gleich: Sie "
    r"stürzen mit der Rate $\zeta_\mathrm{CR}$ ab oder liefern ein Ergebnis, das mit der Rate $\zeta$ falsch ist.",
    en=r"Use this model: for the share $\eta_\mathrm{div}$ of the requests, each computer malfunctions independently "
    r"at the rate $\zeta$; with two or three malfunctions there is no majority and no service. Crashes are negligible "
    r"there. For the other requests all behave alike: they crash at the rate $\zeta_\mathrm{CR}$, or else give a "
    r"result that is wrong at the rate $\zeta$.",
)

with ex.part(
    de="Wie groß ist die Diversitätsrate? Skizzieren Sie für sich den Zählwertgraphen.",
    en="What is the diversity rate? Sketch the count graph for your own use.",
):
    ex.explain(
        de="Nicht diversitär ist eine Fehlfunktion nur, wenn sie von einem Fehler stammt und dieser alle Rechner "
        "gleich trifft. Beide Anteile multiplizieren sich.",
        en="A malfunction fails to be diverse only if it stems from a fault and that fault hits all computers alike. "
        "The two shares multiply.",
    )
    eta_div = ex.answer(
        "eta_div",
        diversity(share_faults=1 - share_disturbed, share_common=1 - div_faults),
        kind=Probability(),
        points=1.5,
    )
    ex.mistake(
        eta_div,
        share_disturbed * div_faults,
        credit=0,
        de=r"Störungen sind stets diversitär; $\eta_\mathrm{F}$ gilt nur für den Rest.",
        en=r"Disturbances are always diverse; $\eta_\mathrm{F}$ applies only to the rest.",
    )
    ex.work(vote_graph)
    ex.explain(
        de="Eine Anforderung (SR) endet ohne Leistung (NS), mit korrekter Leistung (CS) oder mit einer nicht "
        "erkannten Fehlfunktion (NDM). DR sind die Ergebnisse, die alle drei Rechner gleich liefern.",
        en="A request (SR) ends with no service (NS), a correct service (CS) or an undetected malfunction (NDM). DR "
        "are the results that all three computers give alike.",
    )

with ex.part(de="Wie groß ist die Erbringungsrate?", en="What is the delivery rate?"):
    ex.explain(
        de=r"Zwei Wege führen zu NS. Zwei oder drei unabhängige Fehlfunktionen haben die Wahrscheinlichkeit "
        r"$3\zeta^2(1-\zeta) + \zeta^3 = 3\zeta^2 - 2\zeta^3$.",
        en=r"Two paths lead to NS. Two or three independent malfunctions have the probability $3\zeta^2(1-\zeta) + "
        r"\zeta^3 = 3\zeta^2 - 2\zeta^3$.",
    )
    eta_DS = ex.answer("eta_DS", delivery_with_vote(), kind=Probability(), points=2)
    ex.way(
        eta_DS,
        1 - (1 - eta_div) * zeta_CR,
        de=r"Der kleine Term mit $\zeta^2$ und $\zeta^3$ darf entfallen.",
        en=r"The small term with $\zeta^2$ and $\zeta^3$ may be dropped.",
    )
    ex.mistake(
        eta_DS,
        1 - zeta_CR,
        credit=0,
        de=r"Gemeinsame Abstürze betreffen nur den Anteil $1 - \eta_\mathrm{div}$ der Anforderungen.",
        en=r"Joint crashes affect only the share $1 - \eta_\mathrm{div}$ of the requests.",
    )

with ex.part(de="Wie zuverlässig ist das Gesamtsystem?", en="How reliable is the whole system?"):
    ex.explain(
        de="Falsche Leistungen entstehen nur auf dem Weg zu NDM.", en="Wrong services arise only on the path to NDM."
    )
    R_MV = ex.answer("R_MV", reliability_with_vote(), unit="DS/MF", points=1.5)

with ex.part(
    de="Gefährlich sind {rho_CR} der nicht erbrachten Leistungen und {rho} der nicht erkannten Fehlfunktionen. Wie "
    "groß sind die Rate der gefährlichen Probleme und ihr Kehrwert, die Sicherheit?",
    en="{rho_CR} of the undelivered services and {rho} of the undetected malfunctions are hazardous. What are the "
    "rate of hazardous problems and its reciprocal, the safety?",
):
    zeta_S = ex.answer("zeta_S", hazard_rate(R=R_MV), unit="SP/DS", points=2)
    ex.mistake(
        zeta_S,
        eta_DS * rho / R_MV,
        de="Auch nicht erbrachte Leistungen können gefährlich sein.",
        en="Undelivered services can be hazardous too.",
    )
    ex.answer(
        "S",
        1 / zeta_S,
        unit="DS/SP",
        points=0.5,
        de="Sicherheit in DS je gefährlichem Problem (SP)",
        en="safety in DS per hazardous problem (SP)",
    )
    ex.explain(
        de="Was alle Rechner gleich trifft, lässt sich nicht überstimmen. Die Diversitätsrate begrenzt deshalb den "
        "Gewinn.",
        en="What hits all computers alike cannot be outvoted. So the diversity rate limits the gain.",
    )
