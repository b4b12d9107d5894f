from itertools import product
from math import prod

from tvex.authoring import Boolean, Exercise, Lang, Probability, Text, each, one_of, several, steps

from ..subject.fault_trees import Event, basic_events, event_heads, fault_tree, gate_probability, gate_working

ex = Exercise(de="Einen Fehlerbaum aufstellen", en="Building a fault tree")

CONDITIONS = {
    "XOR": Text("genau eines der Ereignisse {0} und {1} eintritt", "exactly one of {0} and {1} occurs"),
    "OR": Text("mindestens eines der Ereignisse {0} und {1} eintritt", "at least one of {0} and {1} occurs"),
    "AND": Text("sowohl {0} als auch {1} eintritt", "both {0} and {1} occur"),
    "INHIBIT": Text("{0} eintritt, {1} aber nicht", "{0} occurs but {1} does not"),
}
RULE = Text("${0}$ tritt genau dann ein, wenn {1}.", "${0}$ occurs if and only if {1}.")
LOGIC = Boolean(["B1", "B2", "B3"])


def tree(gates: list[str], p: list[float]) -> Event:
    if len(p) != 3 or len(gates) != 2:
        raise ValueError("the tree has three basic events and two gates")
    first, second, third = basic_events(3)
    return Event("R2", gates[1], (Event("R1", gates[0], (first, second)), third))


def in_words(top: Event, lang: Lang) -> str:
    return " ".join(
        RULE[lang].format(
            event.tex, CONDITIONS[event.gate][lang].format(*(f"${source.tex}$" for source in event.inputs))
        )
        for event in (top.inputs[0], top)
    )


def mistaken(gate: str, inputs: list[float], meant: str) -> float:
    """Returns the gate's probability if one forgets that both inputs may occur together."""
    if gate != meant:
        raise ValueError("this mistake needs another gate")
    return gate_probability("OR", inputs) if gate == "XOR" else sum(inputs)


def probability(R2: str, p: list[float]) -> float:
    return sum(prod(q if bit else 1 - q for bit, q in zip(row, p, strict=True)) for row in LOGIC.true_for(R2))


def first_gate(R2: str, p: list[float]) -> str:
    """Returns the first gate of the tree that the expression `R2` describes."""
    trees = product(CONDITIONS, repeat=2)
    return next(gates[0] for gates in trees if LOGIC.true_for(tree([*gates], p).expression()) == LOGIC.true_for(R2))


ex.given("gates", each(one_of("XOR", "XOR", "OR", "INHIBIT"), one_of(*CONDITIONS)), course=["XOR", "AND"], tex="")
ex.require(lambda gates: gates[0] != gates[1])
p = ex.given(
    "p",
    several(steps(0.04, 0.3, 0.01), 3, distinct=True),
    course=[0.02, 0.1, 0.05],
    de="Wahrscheinlichkeit des Basisereignisses",
    en="probability of the basic event",
)
ex.step("top", tree)
events = ex.step("events", event_heads, tex="", de="Ereignis", en="event")
ex.story(
    de="Aus den unabhängigen Basisereignissen $B_1$, $B_2$ und $B_3$ ergeben sich die Ereignisse $R_1$ und $R_2$.",
    en="The independent basic events $B_1$, $B_2$ and $B_3$ give rise to the events $R_1$ and $R_2$.",
)
ex.show(in_words)
ex.table(p, over=events)

with ex.part(
    de="Skizzieren Sie für sich den Fehlerbaum, und geben Sie $R_2$ als logischen Ausdruck in `B1`, `B2` und `B3` an.",
    en="Sketch the fault tree for yourself, and give $R_2$ as a Boolean expression in `B1`, `B2` and `B3`.",
):
    ex.explain(
        de="Jede Bedingung wird zu einem Gatter: & steht für UND, $\\ge 1$ für ODER, $= 1$ für „genau eines“ und ein "
        "Dreieck mit Kreis für NICHT.",
        en="Each condition becomes a gate: & stands for AND, $\\ge 1$ for OR, $= 1$ for “exactly one”, and a triangle "
        "with a bubble for NOT.",
    )
    ex.work(lambda top: fault_tree(top))
    ex.answer("R2", lambda top: top.expression(), kind=LOGIC, de="oberstes Ereignis", en="top event")

with ex.part(de="Wie wahrscheinlich sind $R_1$ und $R_2$?", en="How likely are $R_1$ and $R_2$?"):
    ex.work(lambda top, p, lang: gate_working(top.inputs[0], p[:2], lang))
    p_R1 = ex.answer(
        "p_R1",
        lambda gates, p: gate_probability(gates[0], p[:2]),
        kind=Probability(),
        points=1.5,
        de="Wahrscheinlichkeit von $R_1$",
        en="probability of $R_1$",
    )
    ex.work(lambda top, p_R1, p, lang: gate_working(top, [p_R1, p[2]], lang))
    p_R2 = ex.answer(
        "p_R2",
        lambda gates, p_R1, p: gate_probability(gates[1], [p_R1, p[2]]),
        kind=Probability(),
        de="Wahrscheinlichkeit von $R_2$",
        en="probability of $R_2$",
    )
    ex.follows(p_R1, lambda R2, p: gate_probability(first_gate(R2, p), p[:2]))
    ex.follows(p_R2, probability)
    for gate, advice in {
        "XOR": Text(
            "Bei „genau eines“ zählt der Fall nicht mit, dass beide eintreten.",
            "With “exactly one”, the case that both occur does not count.",
        ),
        "OR": Text(
            "Die Summe zählt den Fall doppelt, dass beide eintreten.", "The sum counts the case twice that both occur."
        ),
    }.items():
        ex.mistake(p_R1, lambda gates, p, meant=gate: mistaken(gates[0], p[:2], meant), de=advice.de, en=advice.en)
        ex.mistake(
            p_R2, lambda gates, p_R1, p, meant=gate: mistaken(gates[1], [p_R1, p[2]], meant), de=advice.de, en=advice.en
        )
    ex.explain(
        de="Gatter für Gatter darf man rechnen, weil jedes Basisereignis nur einmal im Baum steht. Deshalb sind auch "
        "$R_1$ und $B_3$ unabhängig.",
        en="We may work gate by gate because each basic event appears only once in the tree. That makes $R_1$ and "
        "$B_3$ independent too.",
    )
