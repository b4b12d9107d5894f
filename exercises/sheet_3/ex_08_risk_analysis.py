from functools import cache, partial
from itertools import pairwise

from tvex.authoring import Code, Essay, Exercise, Figure, Probability, Text, round_numbers, steps
from tvex.figures import Node, state_graph

from ..subject.chains import after_steps, transition_matrix

ex = Exercise(de="Risikoanalyse", en="Risk analysis")

ex.given("levels", steps(3, 5), course=4, tex="m", de="Anzahl der Risikostufen", en="number of risk levels")
p_reset = ex.given("p_reset", steps(0.5, 0.85, 0.05), course=0.8, tex="r", de="Rückkehr nach $B$", en="return to $B$")
p_up = ex.given(
    "p_up", steps(0.08, 0.24, 0.02), course=0.1, tex="a", de="Aufstieg um eine Stufe", en="rise by one level"
)
p_final = ex.given(
    "p_final",
    steps(0.02, 0.07, 0.01),
    course=0.05,
    tex="f",
    de="Schaden auf der letzten Stufe",
    en="accident at the last level",
)
ex.given(
    "n_short",
    lambda levels: steps(levels + 2, levels + 6),
    course=7,
    tex="n_1",
    de="kleine Schrittanzahl",
    en="few steps",
)
ex.given("n_long", round_numbers(1e4, 1e6), course=1000000, tex="n_2", de="große Schrittanzahl", en="many steps")
ex.story(
    de="Eine Anlage startet im Normalbetrieb $B$. Bis zum Schaden $F$, der nie mehr verlassen wird, muss sie die "
    "Risikostufen $R_1$ bis $R_{\\val{levels}}$ durchlaufen. In jedem Schritt wechselt sie von $B$ mit der "
    "Wahrscheinlichkeit $a$ nach $R_1$ und bleibt sonst in $B$. Von jeder Risikostufe kehrt sie mit der "
    "Wahrscheinlichkeit $r$ nach $B$ zurück. *Falls sie nicht zurückkehrt*, steigt sie mit der Wahrscheinlichkeit $a$ "
    "eine Stufe auf (von der letzten Stufe mit $f$ nach $F$) und bleibt sonst, wo sie ist.",
    en="A plant starts in normal operation $B$. To reach the accident $F$, which it never leaves, it must pass "
    "through the risk levels $R_1$ to $R_{\\val{levels}}$. In each step it moves from $B$ to $R_1$ with probability "
    "$a$, and otherwise stays in $B$. From each risk level it returns to $B$ with probability $r$. *If it does not "
    "return*, it rises by one level with probability $a$ (from the last level to $F$ with probability $f$), and "
    "otherwise stays where it is.",
)


def risk_states(levels: int) -> list[str]:
    if levels < 1:
        raise ValueError("at least one risk level is needed")
    return [f"R_{{{level}}}" for level in range(1, levels + 1)]


def accident(steps: int, levels: int, p_reset: float, p_up: float, p_next: float, p_fail: float) -> float:
    risks = risk_states(levels)
    moves = {("B", risks[0]): p_up, (risks[-1], "F"): p_fail}
    moves |= dict.fromkeys(pairwise(risks), p_next) | {(risk, "B"): p_reset for risk in risks}
    return after_steps(transition_matrix(["B", *risks, "F"], moves), 0, steps)[-1]


@cache
def chain(levels: int) -> Figure:
    risks = risk_states(levels)
    states = ["B", *risks, "F"]
    stays = [r"p_\mathrm{BB}", *["p_{i,i}"] * (levels - 1), "p_{m,m}", "1"]
    rises = ["a", *["p_{i,i+1}"] * (levels - 1), r"p_{m,\mathrm{F}}"]
    return state_graph(
        [
            Node(name, f"${name}$", (place, 0), "double" if name == "F" else "circle")
            for place, name in enumerate(states)
        ],
        [
            *((*ends, f"${label}$") for ends, label in zip(pairwise(states), rises, strict=True)),
            *((name, name, f"${label}$") for name, label in zip(states, stays, strict=True)),
            *((risk, "B", "$r$") for risk in risks),
        ],
        start="B",
    )


def program(levels: int, p_reset: float, p_up: float, p_final: float, n_short: int, n_long: int) -> Code:
    return Code(f"""\
m, r, a, f = {levels}, {p_reset}, {p_up}, {p_final}
n1, n2 = {n_short}, {n_long}
q = [(1 - r) * a] * (m - 1) + [(1 - r) * f]
B, R, F = 1.0, [0.0] * m, 0.0
for n in range(1, max(n1, n2) + 1):
    up = [B * a] + [R[i] * q[i] for i in range(m)]
    B = B * (1 - a) + r * sum(R)
    R = [up[i] + R[i] * (1 - r - q[i]) for i in range(m)]
    F = F + up[m]
    if n in (n1, n2):
        print(n, F)""")


edge = partial(ex.answer, kind=Probability(), points=0.5)
NOT_RETURNED = Text(
    "Zuerst muss die Rückkehr ausbleiben; es fehlt der Faktor $1 - r$.",
    "First the return must fail to happen; the factor $1 - r$ is missing.",
)

with ex.part(
    de="Skizzieren Sie für sich die Markov-Kette, und bestimmen Sie die Werte der übrigen Kanten. Dabei "
    "steht $i$ für jede Risikostufe außer der letzten.",
    en="Sketch the Markov chain for yourself, and find the remaining transition probabilities. Here $i$ stands for "
    "any risk level but the last.",
):
    ex.work(lambda levels: chain(levels))
    ex.explain(
        de="Ein Aufstieg setzt voraus, dass die Rückkehr ausbleibt. Was an eins fehlt, ist jeweils die "
        "Wahrscheinlichkeit zu bleiben.",
        en="A rise requires that there is no return. Whatever is missing from one is the probability of staying.",
    )
    edge("p_BB", 1 - p_up, de="bleibt in $B$", en="stays in $B$")
    p_next = edge(
        "p_next", (1 - p_reset) * p_up, tex="p_{i,i+1}", de="von $R_i$ nach $R_{i+1}$", en="from $R_i$ to $R_{i+1}$"
    )
    ex.mistake(p_next, p_up, de=NOT_RETURNED.de, en=NOT_RETURNED.en)
    edge("p_stay", 1 - p_reset - p_next, tex="p_{i,i}", de="bleibt in $R_i$", en="stays in $R_i$")
    p_fail = edge(
        "p_fail", (1 - p_reset) * p_final, tex=r"p_{m,\mathrm{F}}", de="von $R_m$ nach $F$", en="from $R_m$ to $F$"
    )
    ex.mistake(p_fail, p_final, de=NOT_RETURNED.de, en=NOT_RETURNED.en)
    edge("p_stay_last", 1 - p_reset - p_fail, tex="p_{m,m}", de="bleibt in $R_m$", en="stays in $R_m$")

with ex.part(
    de="Schreiben Sie in einer Sprache Ihrer Wahl ein Programm, das die Wahrscheinlichkeiten aller Zustände Schritt "
    "für Schritt fortschreibt.",
    en="In a language of your choice, write a program that advances the probabilities of all states step by step.",
):
    ex.work(program)
    ex.answer(
        "program",
        Text(
            "Das Python-Programm führt in `B`, `R` und `F` die Wahrscheinlichkeiten der Zustände. Es bestimmt zuerst "
            "in `up`, was in diesem Schritt aufsteigt, und bildet dann alle neuen Werte aus den alten.",
            "The Python program keeps the probabilities of the states in `B`, `R` and `F`. It first finds in `up` "
            "what rises in this step, and then forms all the new values from the old ones.",
        ),
        kind=Essay(
            (
                Text("Zu Beginn hat $B$ die Wahrscheinlichkeit eins.", "At the start, $B$ has the probability one."),
                Text(
                    "Alle Kanten aus a) kommen vor, und $F$ behält, was es hat.",
                    "All the edges from a) appear, and $F$ keeps what it has.",
                ),
                Text(
                    "Jeder neue Wert entsteht nur aus Werten des vorigen Schritts.",
                    "Each new value comes only from values of the step before.",
                ),
            ),
            lines=12,
        ),
        points=2,
        tex="",
        de="Programm",
        en="program",
    )

with ex.part(
    de="Wie wahrscheinlich ist der Schaden nach {n_short} und nach {n_long} Schritten eingetreten?",
    en="How likely is it that the accident has happened after {n_short} steps, and after {n_long}?",
):
    ex.explain(de="Das Programm liefert:", en="The program gives:")
    ex.answer(
        "p_F_short",
        lambda n_short, levels, p_reset, p_up, p_next, p_fail: accident(n_short, levels, p_reset, p_up, p_next, p_fail),
        kind=Probability(),
        points=1.5,
        tex=r"p_\mathrm{F}(n_1)",
        de="Schaden nach $n_1$ Schritten",
        en="accident after $n_1$ steps",
    )
    p_F_long = ex.answer(
        "p_F_long",
        lambda n_long, levels, p_reset, p_up, p_next, p_fail: accident(n_long, levels, p_reset, p_up, p_next, p_fail),
        kind=Probability(),
        points=1.5,
        tex=r"p_\mathrm{F}(n_2)",
        de="Schaden nach $n_2$ Schritten",
        en="accident after $n_2$ steps",
    )
    ex.require(p_F_long > 1e-4, p_F_long < 0.85)
    ex.explain(
        de="Weil $F$ nie verlassen wird, kann seine Wahrscheinlichkeit nur wachsen. Auch ein winziges Risiko je "
        "Schritt summiert sich über eine lange Betriebsdauer.",
        en="Since $F$ is never left, its probability can only grow. Even a tiny risk in each step adds up over a long "
        "time in operation.",
    )
