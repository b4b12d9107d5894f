from tvex.authoring import Exercise, Grouping, Lang, NameSet, Table, Text, Whole

from ..subject.fault_texts import FAULT_MODEL, listed
from ..subject.faults import fault_aliases, simulate_faults
from ..subject.random_circuits import irredundant_netlist
from ..subject.schematic import schematic

ex = Exercise(de="Haftfehlermenge verkleinern", en="Collapsing a stuck-at fault set")

ex.given(
    "circuit",
    irredundant_netlist,
    course=["z1 = NAND(x1, x2)", "z2 = NAND(x3, x4)", "y1 = NAND(z1, z2)", "y2 = NAND(z2, x5)"],
)
ex.step("faults", lambda circuit: simulate_faults(circuit))
ex.story(de=FAULT_MODEL.de, en=FAULT_MODEL.en)
ex.show(lambda circuit: schematic(circuit))


def detection_table(circuit: list[str], lang: Lang) -> list[Table | str]:
    faults = simulate_faults(circuit)
    number = {group: place for place, group in enumerate(faults.groups, 1)}
    heads = Text("Nr.|Fehler|Nachweismenge|implizit durch", "No.|Faults|Detection set|Implied by")
    rows = [
        [
            str(place),
            listed(group),
            ", ".join(str(int(vector, 2)) for vector in faults.vectors(group[0])),
            ", ".join(str(number[other]) for other in faults.implicit.get(group, ())),
        ]
        for group, place in number.items()
    ]
    bits = " ".join(faults.circuit.inputs)
    intro = Text(
        f"Die Fehlersimulation liefert die Nachweismengen. Eine Eingabe steht als Dezimalwert der Bits `{bits}`.",
        f"Fault simulation gives the detection sets. An input stands as the decimal value of the bits `{bits}`.",
    )
    return [intro[lang], Table([heads[lang].split("|"), *rows], align="rwww")]


def what_remains(circuit: list[str], lang: Lang) -> str:
    faults = simulate_faults(circuit)
    numbers = ", ".join(str(faults.groups.index(group) + 1) for group in faults.needed)
    return Text(
        f"Es verbleiben die Gruppen Nr. {numbers}. Tests für die verbleibenden Gruppen weisen die implizit "
        f"nachweisbaren mit nach, und damit jeden nachweisbaren der {len(faults.faults)} Haftfehler.",
        f"The groups no. {numbers} remain. Tests for the remaining groups also detect the implicitly detectable "
        f"ones, and so every detectable one of the {len(faults.faults)} stuck-at faults.",
    )[lang]


with ex.part(
    de="Wie viele Haftfehler gibt es? Fassen Sie identisch nachweisbare Fehler, also solche mit "
    "gleicher Nachweismenge, zu Gruppen zusammen. Wie viele Gruppen bleiben, wenn ein einzelner "
    "Fehler auch als Gruppe zählt? Redundante Fehler entfallen.",
    en="How many stuck-at faults are there? Group the identically detectable faults, those with "
    "equal detection sets. How many groups remain, if a single fault counts as a group too? "
    "Redundant faults are left out.",
):
    ex.explain(de="Jeder Anschluss trägt zwei Fehler bei.", en="Each pin contributes two faults.")
    ex.answer(
        "n_initial",
        lambda faults: len(faults.faults),
        kind=Whole(),
        tex="n_0",
        de="Anzahl aller Haftfehler",
        en="number of all stuck-at faults",
    )
    ex.work(detection_table)
    ex.answer(
        "groups",
        lambda faults: [list(group) for group in faults.groups if len(group) > 1],
        kind=lambda faults, circuit: Grouping(faults.faults, fault_aliases(circuit)),
        points=3,
        tex="",
        de="Gruppen",
        en="groups",
    )
    ex.answer(
        "n_classes",
        lambda n_initial, faults, groups: n_initial - len(faults.redundant) - sum(len(group) - 1 for group in groups),
        kind=Whole(),
        tex="n_1",
        de="Anzahl der Gruppen",
        en="number of groups",
    )

with ex.part(
    de="Eine Gruppe ist implizit nachweisbar, wenn ihre Nachweismenge die einer anderen Gruppe echt "
    "umfasst. Nennen Sie je einen Fehler aus jeder solchen Gruppe. Wie viele Gruppen bleiben ohne "
    "sie?",
    en="A group is implicitly detectable if the detection set of another group is a proper subset "
    "of its own. Name one fault from each such group. How many groups remain without them?",
):
    ex.answer(
        "implicit",
        lambda faults: [group[0] for group in faults.implicit],
        kind=lambda faults, circuit: NameSet(faults.faults, fault_aliases(circuit), faults.groups),
        points=2,
        tex="",
        de="implizit nachweisbar",
        en="implicitly detectable",
    )
    ex.answer(
        "n_needed",
        lambda n_classes, implicit: n_classes - len(implicit),
        kind=Whole(),
        tex="n_2",
        de="Anzahl der verbleibenden Gruppen",
        en="number of groups that remain",
    )
    ex.work(what_remains)
