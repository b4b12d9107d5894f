from tvex.authoring import Exercise, Lang, Probability, Text, one_of, round_numbers, several, steps

from ..subject.fault_trees import Event, basic_events, event_heads, fault_tree, gate_probability, gate_working

ex = Exercise(de="Einen Fehlerbaum auswerten", en="Evaluating a fault tree")

CAPTIONS = (
    Text("zu wenig Durchfluss", "too little flow"),
    Text("Regelung gestört", "control faulty"),
    Text("Überhitzung", "overheating"),
)
# For each branch: what suffices alone, under an OR, and what stands in for each other, under an AND.
CAUSES = (
    Text(
        "Pumpe steht|Ventil klemmt|Leitung verstopft|Leitung undicht",
        "pump stops|valve sticks|pipe is blocked|pipe leaks",
    ),
    Text("Fühler defekt|Regler defekt|Relais klebt", "sensor fails|controller fails|relay sticks"),
)
SPARES = (Text("Pumpe {} steht", "pump {} stops"), Text("Regler {} defekt", "controller {} fails"))
OTHER_CAUSE = Text("weitere Ursache", "another cause")


def tree(gates: list[str], split: int, p: list[float], lang: Lang) -> Event:
    events, (flow, control, top) = basic_events(len(p)), (caption[lang] for caption in CAPTIONS)
    return Event(
        "R3", "AND", (Event("R1", gates[0], events[:split], flow), Event("R2", gates[1], events[split:], control)), top
    )


def meanings(gates: list[str], split: int, p: list[float], lang: Lang) -> str:
    listed = []
    for branch, causes, spare in zip(tree(gates, split, p, lang).inputs, CAUSES, SPARES, strict=True):
        names = iter(causes[lang].split("|"))
        for place, event in enumerate(branch.inputs, 1):
            name = spare[lang].format(place) if branch.gate == "AND" else next(names, OTHER_CAUSE[lang])
            listed.append(f"${event.tex}$: {name}")
    return "; ".join(listed) + "."


def added(gate: str, inputs: list[float]) -> float:
    return sum(inputs) if gate == "OR" else gate_probability(gate, inputs)


def swapped(gate: str, inputs: list[float]) -> float:
    return gate_probability("AND" if gate == "OR" else "OR", inputs)


ex.given("gates", one_of(["OR", "OR"], ["OR", "OR"], ["OR", "AND"], ["AND", "OR"]), course=["OR", "OR"], tex="")
# The first `split` events lead to R1, and all the others to R2.
ex.given("split", lambda gates: steps(2, 4 if gates[0] == "OR" else 2), course=3, tex="")
p = ex.given(
    "p",
    lambda rng, gates, split: several(round_numbers(1e-3, 8e-3), split + rng.integer(2, 3 if gates[1] == "OR" else 2)),
    course=[0.001] * 5,
    de="Wahrscheinlichkeit des Basisereignisses je Tag",
    en="daily probability of the basic event",
)
events = ex.step("events", event_heads, tex="", de="Ereignis", en="event")
ex.story(
    de="Der Fehlerbaum zeigt, wann ein Heizkessel überhitzt; & steht für UND, $\\ge 1$ für ODER. Die Basisereignisse "
    "sind unabhängig, und alle Wahrscheinlichkeiten gelten für einen Tag.",
    en="The fault tree shows when a boiler overheats; & stands for AND, $\\ge 1$ for OR. The basic events are "
    "independent, and all probabilities are for one day.",
)
ex.show(lambda gates, split, p, lang: fault_tree(tree(gates, split, p, lang)))
ex.show(meanings)
ex.table(p, over=events)
ADDING = Text(
    "An einem ODER-Gatter dürfen kleine Wahrscheinlichkeiten addiert werden.",
    "At an OR gate, small probabilities may be added.",
)
SWAPPED = Text("Hier sind UND und ODER vertauscht.", "AND and OR are mixed up here.")

with ex.part(de="Wie wahrscheinlich sind $R_1$ und $R_2$?", en="How likely are $R_1$ and $R_2$?"):
    ex.explain(
        de="Der Baum wird von den Basisereignissen her ausgewertet, Gatter für Gatter.",
        en="The tree is evaluated from the basic events up, gate by gate.",
    )
    ex.work(lambda gates, split, p, lang: gate_working(tree(gates, split, p, lang).inputs[0], p[:split], lang))
    p_R1 = ex.answer(
        "p_R1",
        lambda gates, split, p: gate_probability(gates[0], p[:split]),
        kind=Probability(),
        points=1.5,
        de="Wahrscheinlichkeit von $R_1$",
        en="probability of $R_1$",
    )
    ex.way(p_R1, lambda gates, split, p: added(gates[0], p[:split]), de=ADDING.de, en=ADDING.en)
    ex.mistake(p_R1, lambda gates, split, p: swapped(gates[0], p[:split]), credit=0, de=SWAPPED.de, en=SWAPPED.en)
    ex.work(lambda gates, split, p, lang: gate_working(tree(gates, split, p, lang).inputs[1], p[split:], lang))
    p_R2 = ex.answer(
        "p_R2",
        lambda gates, split, p: gate_probability(gates[1], p[split:]),
        kind=Probability(),
        points=1.5,
        de="Wahrscheinlichkeit von $R_2$",
        en="probability of $R_2$",
    )
    ex.way(p_R2, lambda gates, split, p: added(gates[1], p[split:]), de=ADDING.de, en=ADDING.en)
    ex.mistake(p_R2, lambda gates, split, p: swapped(gates[1], p[split:]), credit=0, de=SWAPPED.de, en=SWAPPED.en)

with ex.part(
    de="Wie wahrscheinlich überhitzt der Kessel an einem Tag?", en="How likely is the boiler to overheat on one day?"
):
    ex.explain(
        de="$R_1$ und $R_2$ haben kein Basisereignis gemeinsam und sind daher unabhängig. Am UND-Gatter werden ihre "
        "Wahrscheinlichkeiten multipliziert.",
        en="$R_1$ and $R_2$ share no basic event, so they are independent. At the AND gate their probabilities "
        "multiply.",
    )
    p_R3 = ex.answer(
        "p_R3",
        p_R1 * p_R2,
        kind=Probability(),
        points=0.5,
        de="Wahrscheinlichkeit von $R_3$",
        en="probability of $R_3$",
    )
    ex.mistake(p_R3, p_R1 + p_R2, credit=0, de=SWAPPED.de, en=SWAPPED.en)
    ex.explain(
        de="Weil zwei Dinge zugleich versagen müssen, ist die Überhitzung seltener als jedes von beiden. Eine "
        "gemeinsame Ursache, etwa ein Stromausfall, würde diesen Vorteil aufheben.",
        en="Since two things must fail at once, overheating is rarer than either of them. A common cause, such as a "
        "power cut, would undo this advantage.",
    )
