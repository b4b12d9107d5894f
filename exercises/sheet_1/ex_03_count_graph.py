from tvex.authoring import Exercise, Probability, Text, pair, steps

from ..formulas.measures import delivery_rate, overall_availability
from ..subject.count_graphs import availability_graph

ex = Exercise(de="Verfügbarkeit aus einem Zählwertgraphen", en="Availability from a count graph")

RATE = steps(2e-5, 4e-4, 1e-5)
# The legend must not give away part a).
zeta_FL = ex.given("zeta_FL", RATE, course=1e-4, de="Rate von FL", en="rate of FL")
zeta_DA = ex.given("zeta_DA", RATE, course=0, de="Rate von DA", en="rate of DA")
zeta_CR = ex.given("zeta_CR", RATE, course=1e-5, de="Rate von CR", en="rate of CR")
zeta_DM = ex.given("zeta_DM", RATE, course=2e-5, de="Rate von DM", en="rate of DM")
ex.story(
    de="Der Zählwertgraph (CVA-Graph) zeigt, was aus den Aufträgen an ein System wird. Die Kanten geben an, welcher "
    "Anteil vom Knoten davor diesen Weg nimmt; ohne Angabe ist er eins.",
    en="The count graph (CVA graph) shows what becomes of the jobs given to a system. Each edge gives the share that "
    "goes this way from the node before; without a label it is one.",
)
ex.show(availability_graph)

MEANINGS = [
    ("SR", "Service-Anforderung", "a job is handed in", "service request"),
    ("HA", "Hardware verfügbar", "the equipment is in working order", "hardware available"),
    ("RA", "Anforderung akzeptiert", "the job is taken on", "request accepted"),
    ("DR", "Ergebnis erbracht, noch ungeprüft", "there is an output, not yet checked", "result delivered"),
    ("DS", "erbrachte Service-Leistung, nach der Prüfung", "the output has passed the check", "delivered service"),
    (
        "NS",
        "keine Service-Leistung, gleich aus welchem Grund",
        "the user gets nothing, for whatever reason",
        "no service",
    ),
    ("FL", "Ausfall der Hardware", "the equipment is broken", "failure"),
    ("DA", "Annahmeverweigerung", "the job is turned away", "denial"),
    ("CR", "Absturz während der Bearbeitung", "the work breaks off without an output", "crash"),
    ("DM", "erkannte Fehlfunktion", "the check finds the output wrong", "detected malfunction"),
]

with ex.part(de="Was bedeuten die Abkürzungen?", en="What do the abbreviations mean?"):
    ex.match(
        "abbreviations",
        *(
            pair(short, Text(short, short), Text(de, en), Text(f"englisch *{words}*", f"short for *{words}*"))
            for short, de, en, words in MEANINGS
        ),
        shown=5,
    )

with ex.part(
    de=r"Wie groß sind die Anteile $A_\mathrm{H} = \mathit{HA}/\mathit{SR}$, $A_\mathrm{S} = \mathit{RA}/\mathit{HA}$ "
    r"und $\eta_\mathrm{DS} = \mathit{DS}/\mathit{RA}$?",
    en=r"What are the shares $A_\mathrm{H} = \mathit{HA}/\mathit{SR}$, $A_\mathrm{S} = \mathit{RA}/\mathit{HA}$ and "
    r"$\eta_\mathrm{DS} = \mathit{DS}/\mathit{RA}$?",
):
    ex.explain(
        de="Entlang eines Weges multiplizieren sich die Anteile an den Kanten.",
        en="Along a path, the shares on the edges multiply.",
    )
    A_H = ex.answer("A_H", 1 - zeta_FL, kind=Probability())
    A_S = ex.answer("A_S", 1 - zeta_DA, kind=Probability())
    eta_DS = ex.answer("eta_DS", delivery_rate(), kind=Probability(), points=2)
    ex.mistake(
        eta_DS,
        1 - zeta_DM,
        de="Zwischen RA und DS liegt auch der Ausgang CR.",
        en="The exit CR also lies between RA and DS.",
    )
    ex.mistake(
        eta_DS,
        1 - zeta_CR,
        de="Zwischen RA und DS liegt auch der Ausgang DM.",
        en="The exit DM also lies between RA and DS.",
    )
    ex.mistake(
        eta_DS,
        1 - zeta_CR * zeta_DM,
        credit=0,
        de="Schon einer der beiden Ausgänge verhindert die Leistung; multiplizieren Sie die Anteile, die weiterkommen.",
        en="Either exit alone prevents the service; multiply the shares that go on.",
    )

with ex.part(
    de=r"Wie groß ist die Verfügbarkeit $A = \mathit{DS}/\mathit{SR}$?",
    en=r"What is the availability $A = \mathit{DS}/\mathit{SR}$?",
):
    A = ex.answer("A", overall_availability(), kind=Probability(), points=0.5)
    ex.mistake(
        A,
        A_H * A_S,
        de="Auch angenommene Anforderungen können ohne Leistung enden; die Erbringungsrate fehlt.",
        en="Accepted requests can end without a service too; the delivery rate is missing.",
    )
    ex.explain(
        de="Kleine Verluste addieren sich: $1 - A$ ist dann fast genau die Summe der vier Raten.",
        en="Small losses add up: $1 - A$ is then almost exactly the sum of the four rates.",
    )
