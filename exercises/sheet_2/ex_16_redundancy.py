import re

from tvex.authoring import Boolean, Exercise, Lang, NameSet, Patterns, Probability, Rng, Table, Text, Whole

from ..subject.circuits import Circuit, parse_netlist
from ..subject.fault_texts import FAULT_MODEL, listed
from ..subject.faults import FaultSimulation, fault_aliases, simulate_faults
from ..subject.random_circuits import redundant_netlist
from ..subject.schematic import schematic, signal_label

ex = Exercise(de="Redundante Fehler und Nachweiswahrscheinlichkeit", en="Redundant faults and detection probability")

ex.given("circuit", redundant_netlist, course=["z1 = AND(x1, x2)", "z2 = AND(z1, x3)", "y = OR(z1, z2)"])
ex.step("faults", lambda circuit: simulate_faults(circuit))


def some_fault(rng: Rng, faults: FaultSimulation) -> str:
    """Draws a detectable fault. Each detection probability is as likely as the next, however few faults have it."""
    probability = rng.choice(sorted(set(map(faults.probability, faults.detectable))))
    return rng.choice([fault for fault in faults.detectable if faults.probability(fault) == probability])


ex.given("fault", some_fault)
ex.story(de=FAULT_MODEL.de, en=FAULT_MODEL.en)
ex.show(lambda circuit: schematic(circuit))


def lettered(netlist: list[str]) -> Circuit:
    """Returns the circuit with signal 1 renamed x1, and so on.

    ISCAS netlists number their signals, but in an expression 1 is a constant.
    """
    return parse_netlist([re.sub(r"\b(?=\d)", "x", line) for line in netlist])


def detection_counts(faults: FaultSimulation, lang: Lang) -> Table:
    by_count: dict[int, list[str]] = {}
    for fault in faults.faults:
        by_count.setdefault(len(faults.vectors(fault)), []).append(fault)
    heads = [Text("nachweisende Eingaben", "Detecting inputs")[lang], Text("Fehler", "Faults")[lang]]
    return Table([heads, *([str(n), listed(by_count[n])] for n in sorted(by_count))], align="cw")


with ex.part(
    de="Welche Haftfehler sind redundant, und wie viele sind das?",
    en="Which stuck-at faults are redundant, and how many are they?",
):
    ex.explain(
        de="Die Fehlersimulation zählt für jeden Fehler die Eingaben, die ihn nachweisen.",
        en="Fault simulation counts, for each fault, the inputs that detect it.",
    )
    ex.work(detection_counts)
    ex.answer(
        "redundant",
        lambda faults: faults.redundant,
        kind=lambda faults, circuit: NameSet(faults.faults, fault_aliases(circuit)),
        points=2,
        tex="",
        de="redundant",
        en="redundant",
    )
    ex.answer(
        "n_redundant",
        lambda redundant: len(redundant),
        kind=Whole(),
        tex="n",
        de="Anzahl redundanter Fehler",
        en="number of redundant faults",
    )


def simplified(circuit: list[str]) -> Boolean:
    """Returns the kind of answer for the simplified circuit.

    Any form will do that has no needless literal, be it a sum, a product or factored.
    """
    return Boolean(lettered(circuit).inputs, irredundant=True)


with ex.part(
    de="Geben Sie den Ausgang als vereinfachten logischen Ausdruck an.",
    en="Simplify the circuit's function, and write it as a Boolean expression.",
):
    ex.answer("y", lambda circuit: lettered(circuit).expression(), kind=simplified)
    ex.explain(
        de="Ein redundanter Fehler zeigt, dass sich ein Anschluss durch eine Konstante ersetzen lässt, ohne die "
        "Funktion zu ändern.",
        en="A redundant fault shows that a pin can be replaced by a constant without changing the function.",
    )


def test_for(faults: FaultSimulation, fault: str) -> Patterns:
    def check(vectors: tuple[str, ...]) -> Text | None:
        if faults.detects(vectors[0], fault):
            return None
        return Text("Der Ausgang ist mit und ohne Fehler gleich.", "The output is the same with and without the fault.")

    inputs = faults.circuit.inputs
    return Patterns(len(inputs), 1, check, variables=inputs)


def signal_table(faults: FaultSimulation, fault: str, vector: str, lang: Lang) -> Table:
    good, bad = faults.circuit.values(vector), faults.values(vector, fault)
    return Table(
        [
            ["", *map(signal_label, good)],
            [Text("fehlerfrei", "fault-free")[lang], *map(str, good.values())],
            [Text(f"mit `{fault}`", f"with `{fault}`")[lang], *map(str, bad.values())],
        ]
    )


with ex.part(
    de="Geben Sie eine Eingabe an, die den Fehler {fault} nachweist.",
    en="Give an input that detects the fault {fault}.",
):
    ex.explain(
        de="Die Eingabe muss am Fehlerort den entgegengesetzten Wert einstellen und den Unterschied bis zum Ausgang "
        "leiten. Jede solche Eingabe ist richtig.",
        en="The input must set the opposite value at the fault's pin and carry the difference to the output. Any such "
        "input is right.",
    )
    ex.answer("vector", lambda faults, fault: faults.vectors(fault)[0], kind=test_for, tex="", de="Eingabe", en="input")
    ex.work(signal_table)

with ex.part(
    de="Alle Eingaben seien gleich wahrscheinlich. Mit welcher Wahrscheinlichkeit weist eine Eingabe den Fehler "
    "{fault} nach, und mit welcher den am schwersten nachweisbaren, nicht redundanten Fehler?",
    en="Let all inputs be equally likely. With what probability does one input detect the fault {fault}, and with "
    "what probability the hardest fault that is not redundant?",
):
    ex.explain(
        de="Die Nachweiswahrscheinlichkeit ist der Anteil der nachweisenden an allen $2^w$ Eingaben.",
        en="The detection probability is the share of the detecting inputs among all $2^w$.",
    )
    width = ex.step(
        "width", lambda faults: len(faults.circuit.inputs), tex="w", de="Anzahl der Eingänge", en="number of inputs"
    )
    size = ex.step(
        "size",
        lambda faults, fault: len(faults.vectors(fault)),
        tex="m",
        de="Größe der Nachweismenge",
        en="size of the detection set",
    )
    ex.answer(
        "p_fault",
        size / 2**width,
        kind=Probability(),
        points=1.5,
        tex="p",
        de="Nachweiswahrscheinlichkeit des genannten Fehlers",
        en="detection probability of the fault named",
    )
    fewest = ex.step(
        "fewest",
        lambda faults: len(faults.vectors(faults.hardest[0])),
        tex=r"m_{\min}",
        de="Größe der kleinsten Nachweismenge",
        en="size of the smallest detection set",
    )
    ex.answer(
        "p_hardest",
        fewest / 2**width,
        kind=Probability(),
        points=0.5,
        tex=r"p_{\min}",
        de="kleinste Nachweiswahrscheinlichkeit",
        en="lowest detection probability",
    )
    ex.explain(
        de="Der am schwersten nachweisbare Fehler bestimmt, wie lang ein Zufallstest sein muss: Im Mittel braucht er "
        "$1/p_{\\min}$ Eingaben.",
        en="The hardest fault decides how long a random test must be: on average it takes $1/p_{\\min}$ inputs.",
    )
