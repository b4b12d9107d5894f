from math import prod

from tvex.authoring import Boolean, Exercise, Lang, Patterns, Table, Text, Whole

from ..subject.cmos import OpenGate, random_terms
from ..subject.cmos_schematic import cmos_schematic
from ..subject.schematic import signal_label

ex = Exercise(de="Stuck-open-Fehler", en="Stuck-open fault")

ex.given("terms", random_terms, course=[[1], [2, 3], [4, 5]], listed=False, tex="")
ex.given(
    "open_input",
    lambda rng, terms: rng.choice([n for term in terms if len(term) > 1 for n in term] or terms[0]),
    course=5,
    listed=False,
    tex="",
)
ex.step("gate", lambda terms, open_input: OpenGate(terms, open_input))
ex.story(
    de=r"Im abgebildeten CMOS-Gatter leitet ein n-Transistor bei 1 am Eingang, ein p-Transistor (mit Kreis) bei 0. "
    r"Der durchkreuzte p-Transistor an $x_{\val{open_input}}$ ist unterbrochen und leitet nie. Ist der Ausgang weder "
    r"mit der Versorgung noch mit Masse verbunden, behält er seinen letzten Wert.",
    en=r"In the CMOS gate shown, an n-transistor conducts when its input is 1, and a p-transistor (with a circle) "
    r"when it is 0. The crossed-out p-transistor at $x_{\val{open_input}}$ is cut and never conducts. While the "
    r"output is connected to neither supply nor ground, it keeps its last value.",
)
ex.show(cmos_schematic)

with ex.part(
    de="Welche logische Funktion hat das fehlerfreie Gatter?",
    en="Which Boolean function does the fault-free gate compute?",
):
    ex.explain(
        de="Der Ausgang ist 0, wenn das n-Netzwerk leitet. Darin wirkt eine Reihenschaltung als UND und eine "
        "Parallelschaltung als ODER. Das p-Netzwerk leitet genau in den übrigen Fällen.",
        en="The output is 0 when the n-network conducts. There, transistors in series act as AND, and parallel "
        "branches as OR. The p-network conducts in exactly the other cases.",
    )
    ex.answer("y", lambda gate: gate.expression(), kind=lambda gate: Boolean(gate.variables), de="Ausgang", en="output")

with ex.part(
    de="Geben Sie zwei aufeinanderfolgende Eingabemuster an, die den Fehler bei jedem Anfangswert des Ausgangs "
    "nachweisen.",
    en="Give two consecutive input patterns that detect the fault, whatever value the output had before.",
):
    ex.explain(
        de=r"Das erste Muster entlädt den Ausgang: Ein Zweig des n-Netzwerks leitet. Das zweite soll ihn allein über "
        r"den defekten Transistor aufladen. Dazu ist $x_{\val{open_input}} = 0$, alle dazu parallelen p-Transistoren "
        r"sperren, und in jeder anderen Gruppe leitet mindestens einer. Ohne Fehler wechselt $y$ auf 1, mit Fehler "
        r"bleibt die 0 gespeichert. Jedes solche Paar ist richtig, zum Beispiel:",
        en=r"The first pattern discharges the output: one branch of the n-network conducts. The second is to charge "
        r"it through the cut transistor alone. So $x_{\val{open_input}} = 0$, all p-transistors in parallel to it are "
        r"off, and at least one conducts in every other group. Without the fault $y$ changes to 1; with it, the 0 "
        r"stays stored. Any such pair is right, for example:",
    )
    ex.answer(
        "pair",
        lambda gate: gate.example_pair(),
        kind=lambda gate: Patterns(len(gate.inputs), 2, gate.objection, variables=gate.variables),
        points=2,
        tex="",
        de="Musterpaar",
        en="pair of patterns",
    )


def counting(gate: OpenGate, lang: Lang) -> Table | str:
    """Returns a table that counts the patterns group by group, or a note if groups share an input.

    Their counts multiply only if they share none.
    """
    width = len(gate.inputs)
    if sum(map(len, gate.terms)) > width:
        return Text(
            f"Die Gruppen teilen sich Eingänge; deshalb prüft man alle $2^{{{width}}}$ Muster einzeln.",
            f"The groups share inputs, so each of the $2^{{{width}}}$ patterns is tried in turn.",
        )[lang]
    conducting = [2 ** len(term) - 1 for term in gate.terms]
    testing = [1 if group == gate.open_group else count for group, count in enumerate(conducting)]
    groups = [", ".join(signal_label(f"x{number}") for number in term) for term in gate.terms]
    return Table(
        [
            [Text("Gruppe", "Group")[lang], *groups, Text("Produkt", "Product")[lang]],
            [
                Text("Belegungen insgesamt", "all assignments")[lang],
                *(str(count + 1) for count in conducting),
                str(2**width),
            ],
            [Text("davon für $y = 1$", "those for $y = 1$")[lang], *map(str, [*conducting, prod(conducting)])],
            [
                Text("davon für das zweite Muster", "those for the second pattern")[lang],
                *map(str, [*testing, prod(testing)]),
            ],
        ]
    )


with ex.part(
    de="Wie viele Eingabemuster (ohne freie Bits) eignen sich als erstes, wie viele als zweites Muster?",
    en="How many input patterns (without free bits) can serve as the first pattern, and how many as the second?",
):
    ex.explain(
        de="Eine Gruppe aus $k$ parallelen p-Transistoren leitet bei $2^k - 1$ Belegungen. Für das zweite Muster "
        "bleibt in der Gruppe mit dem Fehler nur eine davon. Als erstes Muster taugt jedes, das nicht $y = 1$ ergibt.",
        en="A group of $k$ parallel p-transistors conducts for $2^k - 1$ assignments. For the second pattern, only "
        "one of them remains in the group with the fault. Any pattern that does not give $y = 1$ can be the first.",
    )
    ex.work(counting)
    width = ex.step("width", lambda gate: len(gate.inputs), tex="w", de="Anzahl der Eingänge", en="number of inputs")
    n_high = ex.step(
        "n_high",
        lambda gate: len(gate.patterns) - len(gate.first_patterns),
        tex="h",
        de="Muster mit $y = 1$",
        en="patterns with $y = 1$",
    )
    n_first = ex.answer(
        "n_first", 2**width - n_high, kind=Whole(), tex="n_1", de="Anzahl erster Muster", en="number of first patterns"
    )
    ex.follows(n_high, lambda gate, y: len(Boolean(gate.variables).true_for(y)))
    ex.mistake(
        n_first,
        n_high,
        de="So viele Muster ergeben $y = 1$; das erste Muster muss den Ausgang aber auf 0 ziehen.",
        en="That many patterns give $y = 1$, but the first one has to discharge the output.",
    )
    n_second = ex.answer(
        "n_second",
        lambda gate: len(gate.second_patterns),
        kind=Whole(),
        tex="n_2",
        de="Anzahl zweiter Muster",
        en="number of second patterns",
    )
    ex.follows(n_second, lambda gate, y: sum(map(gate.needs_cut_one, Boolean(gate.variables).true_for(y))))
    ex.mistake(
        n_second,
        lambda gate: len(gate.second_patterns) * 2 ** len(gate.partners),
        de="Die p-Transistoren parallel zum defekten müssen sperren; ihre Eingänge sind nicht frei wählbar.",
        en="The p-transistors in parallel to the cut one must be off, so their inputs are not free.",
    )
    ex.explain(
        de="Der Fehler gibt dem Gatter ein Gedächtnis. Ein Test muss deshalb die passenden Muster in der richtigen "
        "Reihenfolge anlegen.",
        en="The fault gives the gate a memory, so a test must apply suitable patterns in the right order.",
    )
