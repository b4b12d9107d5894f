from functools import cache

from tvex.authoring import (
    Between,
    Block,
    Equation,
    Exercise,
    Expr,
    Figure,
    Formula,
    Lang,
    PoolEntry,
    Probability,
    Symbol,
    Table,
    Text,
    math,
    number,
    one_of,
    pair,
    right,
    round_numbers,
    value_at,
    wrong,
)
from tvex.figures import Axis, Curve, Node, plot, state_graph

from ..subject.chains import Matrix, after_steps, transition_matrix, while_not_absorbed

ex = Exercise(de="Kopplungsfehler in einem RAM", en="A coupling fault in a RAM")

STATES = ("S_0", "S_1", "S_2", "D")
WRITES = [("S_0", "S_1"), ("S_1", "S_0"), ("S_1", "S_2"), ("S_2", "S_0"), ("S_2", "S_1")]
READ = ("S_2", "D")
S0, S1, S2, D, READING = map(Symbol, ("p_S0", "p_S1", "p_S2", "p_D", "p_R"))

cells = ex.given(
    "cells",
    one_of(24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256, 320, 384, 512, 768, 1024),
    course=128,
    tex="z",
    de="Anzahl der Zellen",
    en="number of cells",
)
ex.given(
    "N",
    lambda cells: round_numbers(8 * cells, 48 * cells),
    course=5000,
    de="Anzahl der Zugriffe",
    en="number of accesses",
)
ex.given("start", one_of(0, 1), course=0, tex="")
ex.story(
    de="Ein RAM mit {cells} Zellen zu je einem Bit hat einen Kopplungsfehler: Jedes Schreiben einer 1 in die Zelle "
    "$i$ kippt eine 0 in der Zelle $j$ auf 1. Jeder Zugriff des Tests wählt unabhängig eine Zelle, jede gleich "
    "wahrscheinlich. Mit der Wahrscheinlichkeit $1/2$ liest und prüft er sie, mit je $1/4$ schreibt er eine 0 oder "
    "eine 1. Die Zustände sind $S_0$ ($j$ enthält zu Recht 1), $S_1$ ($j$ enthält 0), $S_2$ ($j$ ist verfälscht) und "
    "$D$ (Fehler nachgewiesen, endgültig). Der Test beginnt in $S_{\\val{start}}$.",
    en="A RAM of {cells} one-bit cells has a coupling fault: every write of 1 to cell $i$ flips a 0 in cell $j$ to 1. "
    "Each access of the test picks a cell independently, all with equal probability. With probability $1/2$ it reads "
    "and checks the cell, and with probability $1/4$ each it writes 0 or 1. The states are $S_0$ ($j$ rightly holds "
    "1), $S_1$ ($j$ holds 0), $S_2$ ($j$ is corrupted) and $D$ (fault detected, for good). The test starts in "
    "$S_{\\val{start}}$.",
)


def matrix(p_W: float, p_R: float) -> Matrix:
    return transition_matrix(STATES, dict.fromkeys(WRITES, p_W) | {READ: p_R})


def rate(p_W: float, p_R: float, start: int, N: int) -> float:
    return while_not_absorbed(matrix(p_W, p_R), start, N)[2] * p_R


@cache
def chain(start: int) -> Figure:
    places = ((0, 0), (1, 1), (2, 0), (3, 0))
    stays = (r"$1 - p_\mathrm{W}$", r"$1 - 2 p_\mathrm{W}$", r"$1 - 2 p_\mathrm{W} - p_\mathrm{R}$", "$1$")
    return state_graph(
        [
            Node(name, f"${name}$", at, "double" if name == "D" else "circle")
            for name, at in zip(STATES, places, strict=True)
        ],
        [
            *((*ends, r"$p_\mathrm{W}$") for ends in WRITES),
            (*READ, r"$p_\mathrm{R}$"),
            *zip(STATES, STATES, stays, strict=True),
        ],
        start=STATES[start],
    )


def transition(source: str, target: str, access: Text, why: Text) -> PoolEntry:
    return pair(
        f"{source} {target}", Text(f"von ${source}$ nach ${target}$", f"from ${source}$ to ${target}$"), access, why
    )


ZERO_TO_J, ONE_TO_J = Text("0 in $j$ schreiben", "write 0 to $j$"), Text("1 in $j$ schreiben", "write 1 to $j$")
NONE = Text("kein einzelner Zugriff", "no single access")
OVERWRITTEN = Text("Die Verfälschung wird unbemerkt überschrieben.", "The corruption is overwritten unnoticed.")
ORDINARY = Text("Das ist ein gewöhnlicher Schreibzugriff.", "This is an ordinary write.")
NOTHING_TO_SEE = Text(
    "Ohne Verfälschung gibt es nichts zu erkennen.", "Without a corruption there is nothing to detect."
)

with ex.part(
    de="Stellen Sie die Markov-Kette auf: Welcher Zugriff bewirkt jeweils den Übergang? Wie wahrscheinlich ist je "
    "Zugriff das Schreiben eines bestimmten Werts in eine bestimmte Zelle, wie wahrscheinlich das Lesen einer "
    "bestimmten Zelle?",
    en="Set up the Markov chain: which access causes each transition? How likely is it that an access writes one "
    "given value to one given cell, and how likely that it reads one given cell?",
):
    ex.match(
        "edges",
        transition("S_0", "S_1", ZERO_TO_J, ORDINARY),
        transition("S_1", "S_0", ONE_TO_J, ORDINARY),
        transition(
            "S_1",
            "S_2",
            Text("1 in $i$ schreiben", "write 1 to $i$"),
            Text("Das regt den Fehler an.", "This triggers the fault."),
        ),
        transition("S_2", "S_0", ONE_TO_J, OVERWRITTEN),
        transition("S_2", "S_1", ZERO_TO_J, OVERWRITTEN),
        transition(
            "S_2",
            "D",
            Text("$j$ lesen", "read $j$"),
            Text("Der Test liest 1 und erwartet 0.", "The test reads 1 and expects 0."),
        ),
        transition("S_0", "S_2", NONE, Text("Nur eine 0 kann kippen.", "Only a 0 can flip.")),
        transition("S_1", "D", NONE, NOTHING_TO_SEE),
        transition("S_0", "D", NONE, NOTHING_TO_SEE),
        shown=5,
    )
    ex.explain(
        de="Ein Zugriff trifft die Zelle mit $1/z$; seine Art wird davon unabhängig gewählt.",
        en="An access hits the cell with probability $1/z$; its kind is chosen independently of that.",
    )
    ex.answer("p_W", 1 / (4 * cells), kind=Probability(), de="bestimmter Schreibzugriff", en="one given write")
    ex.answer("p_R", 1 / (2 * cells), kind=Probability(), de="bestimmter Lesezugriff", en="one given read")
    ex.work(lambda start: chain(start))


def rate_formula(p_W: float, p_R: float) -> Formula:
    share = Between(0.02, 0.3)
    return Formula(p_S0=share, p_S1=share, p_S2=share, p_D=share, constants={"p_R": p_R, "p_W": p_W})


with ex.part(
    de="Wie wahrscheinlich weist der nächste Zugriff den Fehler nach, wenn das bisher nicht geschehen ist? Geben Sie "
    "diese Rate als Formel in `p_R` und den Wahrscheinlichkeiten der Zustände an.",
    en="How likely is the next access to detect the fault, given that none has so far? Give this rate as a formula in "
    "`p_R` and the probabilities of the states.",
):
    ex.explain(
        de="Zum Nachweis muss die Kette in $S_2$ sein und $j$ gelesen werden. Geteilt wird durch die "
        "Wahrscheinlichkeit der Bedingung, also aller Zustände außer $D$.",
        en="For a detection, the chain must be in $S_2$ and $j$ must be read. We divide by the probability of the "
        "condition, that is, of all states but $D$.",
    )
    formula = ex.answer(
        "zeta_formula",
        lambda: S2 * READING / (S0 + S1 + S2),
        kind=rate_formula,
        points=1.5,
        tex=r"\zeta",
        de="bedingte Nachweisrate",
        en="conditional detection rate",
    )
    ex.way(
        formula,
        lambda: S2 * READING / (1 - D),
        de="Der Nenner ist gleich $1 - p_\\mathrm{D}$.",
        en="The denominator equals $1 - p_\\mathrm{D}$.",
    )
    CONDITION = Text(
        "Es fehlt die Bedingung, dass der Fehler noch nicht nachgewiesen ist.",
        "The condition is missing that the fault has not been detected yet.",
    )
    ex.mistake(formula, lambda: S2 * READING, de=CONDITION.de, en=CONDITION.en)


def state_table(p_W: float, p_R: float, start: int, N: int, lang: Lang) -> Block:
    heads = [r"$p_\mathrm{S0}$", r"$p_\mathrm{S1}$", r"$p_\mathrm{S2}$", r"$p_\mathrm{D}$"]
    rows = [
        [number(n, lang, 12), *(number(p, lang, 5) for p in after_steps(matrix(p_W, p_R), start, n))]
        for n in sorted({0, 1, N // 10, N // 2, N})
    ]
    return Table([[Text("Zugriffe", "accesses")[lang], *heads], *rows], align="rcccc")


def by_formula(zeta_formula: Expr, p_W: float, p_R: float, start: int, N: int) -> float:
    shares = dict(zip(("p_S0", "p_S1", "p_S2", "p_D"), after_steps(matrix(p_W, p_R), start, N), strict=True))
    return value_at(zeta_formula, p_W=p_W, p_R=p_R, **shares)


def rate_in_numbers(p_W: float, p_R: float, start: int, N: int, lang: Lang) -> Block:
    shares = [math(p, lang, 5) for p in after_steps(matrix(p_W, p_R), start, N)[:-1]]
    return Equation(r"\zeta(N)", [rf"\approx \frac{{{shares[2]} \cdot {math(p_R, lang, 5)}}}{{{' + '.join(shares)}}}"])


with ex.part(
    de="Wie wahrscheinlich ist der Fehler nach {N} Zugriffen nachgewiesen, und wie groß ist dann die Rate aus b)? "
    "Rechnen Sie mit einem Programm oder einer Tabellenkalkulation.",
    en="How likely is it that the fault is detected after {N} accesses, and what is the rate from b) then? Use a "
    "program or a spreadsheet.",
):
    ex.explain(
        de="Bei jedem Zugriff verteilt sich die Wahrscheinlichkeit jedes Zustands auf seine Kanten:",
        en="With each access, the probability of each state is spread along its edges:",
    )
    ex.work(state_table)
    ex.answer(
        "p_detected",
        lambda p_W, p_R, start, N: after_steps(matrix(p_W, p_R), start, N)[-1],
        kind=Probability(),
        points=3,
        tex=r"p_\mathrm{D}(N)",
        de="Nachweiswahrscheinlichkeit nach $N$ Zugriffen",
        en="detection probability after $N$ accesses",
    )
    ex.work(rate_in_numbers)
    zeta = ex.answer(
        "zeta", rate, kind=Probability(), tex=r"\zeta(N)", de="Rate nach $N$ Zugriffen", en="rate after $N$ accesses"
    )
    ex.follows(zeta, by_formula)
    ex.mistake(zeta, lambda zeta, p_detected: zeta * (1 - p_detected), de=CONDITION.de, en=CONDITION.en)


def settling(cells: int, p_W: float, p_R: float, start: int, lang: Lang) -> Figure:
    counts = sorted({round(16 * cells * (place / 40) ** 2) for place in range(41)})
    return plot(
        Curve(counts, [rate(p_W, p_R, start, n) for n in counts]),
        x=Text("Zugriffe", "accesses"),
        y=Axis(r"$\zeta$", limits=(0, None)),
        height=90,
        lang=lang,
    )


SETTLED = Text(
    "Die Verhältnisse zwischen $S_0$, $S_1$ und $S_2$ pendeln sich ein.",
    "The ratios between $S_0$, $S_1$ and $S_2$ settle.",
)
RARELY_CORRUPTED = Text(
    "Die Zelle ist nur in einem kleinen Teil der Zeit verfälscht.",
    "The cell is corrupted for only a small part of the time.",
)

with ex.part(
    de="Wie verhält sich die Rate $\\zeta$ bei einem sehr langen Test?",
    en="How does the rate $\\zeta$ behave in a very long test?",
):
    ex.choose(
        "trend",
        right(
            "below_write",
            de="Sie nähert sich einem positiven Wert unter $p_\\mathrm{W}$.",
            en="It approaches a positive value below $p_\\mathrm{W}$.",
            why=SETTLED,
        ),
        right(
            "constant",
            de="Sie wird praktisch konstant und bleibt positiv.",
            en="It becomes practically constant and stays positive.",
            why=SETTLED,
        ),
        wrong(
            "to_zero",
            de="Sie durchläuft ein Maximum und fällt dann gegen null.",
            en="It passes through a maximum and then falls to zero.",
            why=Text(
                "Das tut nur der Zähler; der Nenner fällt ebenso schnell.",
                "Only the numerator does; the denominator falls just as fast.",
            ),
        ),
        wrong(
            "to_one",
            de="Sie steigt immer weiter und nähert sich eins.",
            en="It keeps on rising and approaches one.",
            why=Text(
                "Das gilt für $p_\\mathrm{D}$, nicht für die Rate.", "That holds for $p_\\mathrm{D}$, not for the rate."
            ),
        ),
        wrong(
            "to_read",
            de="Sie nähert sich von unten dem Wert $p_\\mathrm{R}$.",
            en="It approaches the value $p_\\mathrm{R}$ from below.",
            why=RARELY_CORRUPTED,
        ),
        wrong(
            "between",
            de="Sie nähert sich einem Wert zwischen $p_\\mathrm{W}$ und $p_\\mathrm{R}$.",
            en="It approaches a value between $p_\\mathrm{W}$ and $p_\\mathrm{R}$.",
            why=RARELY_CORRUPTED,
        ),
        wrong(
            "linear",
            de="Sie wächst proportional zur Anzahl der Zugriffe.",
            en="It grows in proportion to the number of accesses.",
            why=Text("Sie kann $p_\\mathrm{R}$ nie übersteigen.", "It can never exceed $p_\\mathrm{R}$."),
        ),
    )
    ex.work(settling)
    ex.explain(
        de="Nach dem Einschwingen verhält sich der Fehler wie einer ohne Gedächtnis, den jeder Zugriff mit derselben "
        "Wahrscheinlichkeit nachweist.",
        en="Once the rate has settled, the fault behaves like one without memory, which every access detects with the "
        "same probability.",
    )
