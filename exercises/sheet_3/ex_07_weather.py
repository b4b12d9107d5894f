from tvex.authoring import Equation, Exercise, Figure, Lang, Probability, Text, math, number, one_of, steps
from tvex.figures import Node, state_graph

from ..formulas.probabilities import long_run_share
from ..subject.chains import Matrix, after_steps

ex = Exercise(de="Wetter als Markov-Kette", en="Weather as a Markov chain")

STATES = ("rain", "sun")
WEATHER = [Text("Regen", "rain"), Text("Sonne", "sun")]
DAY_ZERO = [Text("regnerisch", "rainy"), Text("sonnig", "sunny")]


def start_state(start: str) -> int:
    if start not in STATES:
        raise ValueError("start is rain or sun")
    return STATES.index(start)


p_RR = ex.given("p_RR", steps(0.4, 0.85, 0.05), course=0.75, de="auf Regen folgt Regen", en="rain follows rain")
p_SS = ex.given("p_SS", steps(0.55, 0.9, 0.01), course=0.8, de="auf Sonne folgt Sonne", en="sun follows sun")
ex.given("days", steps(3, 5), course=4, tex="")
ex.given("start", one_of(*STATES), course="rain", tex="")
ex.require(p_RR + p_SS > 1.2)
ex.step("first", start_state, tex="")
ex.step("day_zero", lambda first: DAY_ZERO[first], tex="")
ex.story(
    de="Ein Tag ist entweder regnerisch (R) oder sonnig (S), und das Wetter hängt nur vom Vortag ab. Regen hält mit "
    "der Wahrscheinlichkeit {p_RR} an, Sonne mit {p_SS}. Tag 0 ist {day_zero}.",
    en="A day is either rainy (R) or sunny (S), and the weather depends only on the day before. Rain persists with "
    "probability {p_RR}, sun with probability {p_SS}. Day 0 is {day_zero}.",
)


def chain(p_RR: float, p_RS: float, p_SR: float, p_SS: float, first: int, lang: Lang) -> Figure:
    edges = {"RR": p_RR, "RS": p_RS, "SR": p_SR, "SS": p_SS}
    return state_graph(
        [Node("R", at=(0, 0)), Node("S", at=(1, 0))],
        [(ends[0], ends[1], number(p, lang)) for ends, p in edges.items()],
        start="RS"[first],
    )


def first_day(M: Matrix, first: int, lang: Lang) -> Equation:
    def matrix(rows: Matrix) -> str:
        cells = r" \\ ".join(" & ".join(math(cell, lang) for cell in row) for row in rows)
        return rf"\begin{{pmatrix}} {cells} \end{{pmatrix}}"

    before, after = (matrix([[p] for p in after_steps(M, first, day)]) for day in (0, 1))
    left = r"\begin{pmatrix} p_\mathrm{R}(1) \\ p_\mathrm{S}(1) \end{pmatrix}"
    return Equation(left, [rf"= {matrix(M)} \cdot {before}", f"= {after}"])


with ex.part(
    de="Skizzieren Sie für sich die Markov-Kette. Mit welchen Wahrscheinlichkeiten wechselt das Wetter?",
    en="Sketch the Markov chain for yourself. With which probabilities does the weather change?",
):
    ex.explain(
        de="Die Kanten, die von einem Zustand ausgehen, ergeben zusammen eins.",
        en="The edges that leave a state add up to one.",
    )
    p_RS = ex.answer(
        "p_RS", 1 - p_RR, kind=Probability(), points=0.5, de="auf Regen folgt Sonne", en="sun follows rain"
    )
    p_SR = ex.answer(
        "p_SR", 1 - p_SS, kind=Probability(), points=0.5, de="auf Sonne folgt Regen", en="rain follows sun"
    )
    ex.work(chain)

with ex.part(
    de="Die Wahrscheinlichkeiten eines Tages bilden den Spaltenvektor $v$, mit Regen oben und Sonne unten. Mit "
    "welcher Matrix $M$ ist $M \\cdot v$ der Vektor des nächsten Tages?",
    en="The probabilities of one day form the column vector $v$, with rain above sun. For which matrix $M$ is $M "
    "\\cdot v$ the vector of the next day?",
):
    ex.explain(
        de="Die Spalte steht für das Wetter von heute, die Zeile für das von morgen. Jede Spalte hat die Summe eins.",
        en="The column stands for today's weather, the row for tomorrow's. Each column sums to one.",
    )
    M = ex.answer(
        "M",
        lambda p_RR, p_RS, p_SR, p_SS: [[p_RR, p_SR], [p_RS, p_SS]],
        kind=Probability(),
        over=WEATHER,
        rows=WEATHER,
        de="Übergangsmatrix",
        en="transition matrix",
    )
    ex.mistake(
        M,
        lambda M: [list(column) for column in zip(*M, strict=True)],
        de="Die Matrix ist transponiert: Vor einem Spaltenvektor haben die Spalten die Summe eins.",
        en="The matrix is transposed: in front of a column vector, it is the columns that sum to one.",
    )

with ex.part(
    de="Wie wahrscheinlich ist Sonne an den Tagen 1 bis {days}?",
    en="How likely is sun on each of the days 1 to {days}?",
):
    day = ex.step("day", lambda days: list(range(1, days + 1)), tex="", de="Tag", en="day")
    ex.explain(
        de="Jede Multiplikation mit $M$ führt einen Tag weiter, zuerst von Tag 0 zu Tag 1:",
        en="Each multiplication by $M$ moves on by one day, first from day 0 to day 1:",
    )
    ex.work(first_day)
    ex.step(
        "p_rain",
        lambda M, first, day: [after_steps(M, first, n)[0] for n in day],
        kind=Probability(),
        over=day,
        tex=r"p_\mathrm{R}",
        de="Wahrscheinlichkeit für Regen",
        en="probability of rain",
    )
    ex.answer(
        "p_sun",
        lambda M, first, day: [after_steps(M, first, n)[1] for n in day],
        kind=Probability(),
        over=day,
        points=2,
        tex=r"p_\mathrm{S}",
        de="Wahrscheinlichkeit für Sonne",
        en="probability of sun",
    )
    ex.step(
        "p_limit",
        long_run_share(p_in=p_RS, p_out=p_SR),
        kind=Probability(),
        tex=r"p_\infty",
        de="langfristiger Anteil der Sonnentage",
        en="long-run share of sunny days",
    )
    ex.explain(
        de="Auf lange Sicht ist dieser Anteil der Tage sonnig, ganz gleich, wie Tag 0 war.",
        en="In the long run this share of the days is sunny, whatever day 0 was like.",
    )
