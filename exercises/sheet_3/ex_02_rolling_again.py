from tvex.authoring import Equation, Exercise, Formula, Natural, Probability, Rng, Symbol, Text, floor, one_of

from ..formulas.probabilities import every_time

ex = Exercise(de="Noch einmal würfeln", en="Rolling again")


def reachable_total(rng: Rng, sides: int) -> int:
    return rng.integer(1, 5) * sides + rng.integer(1, sides - 1)


def last_roll(total: int, sides: int) -> int:
    if total % sides == 0:
        raise ValueError("no turn ends on a multiple of sides")
    return total % sides


sides = ex.given(
    "sides", one_of(4, 6, 8, 10, 12, 14, 16, 20), course=6, tex="n", de="Seiten des Würfels", en="faces of the die"
)
result = ex.given("total", reachable_total, course=14, tex="z", de="Ergebnis des Zugs", en="result of the turn")
ex.story(
    de="Ein fairer Würfel trägt die Augenzahlen 1 bis {sides}. Wer eine {sides} wirft, würfelt noch einmal, und zwar "
    "so oft, bis eine andere Zahl fällt. Das Ergebnis des Zugs ist die Summe aller Würfe.",
    en="A fair die has the faces 1 to {sides}. A player keeps rolling for as long as the die shows {sides}. The "
    "result of the turn is the sum of all its rolls.",
)

LAST_ROLL = Text(
    "Auch der letzte Wurf muss eine bestimmte Zahl zeigen.", "The last roll must show one particular number too."
)

ANY_LAST_ROLL = Text(
    "Das lässt im letzten Wurf jede Zahl außer der höchsten zu, und damit mehr als ein Ergebnis.",
    "That allows any number but the highest in the last roll, and so more than one result.",
)

with ex.part(de="Wie wahrscheinlich ist das Ergebnis {total}?", en="How likely is the result {total}?"):
    ex.step("last", last_roll, tex="")
    ex.explain(
        de="Nur eine Wurffolge führt zu {total}: so oft die {sides}, wie sie hineinpasst, und zuletzt eine {last}. "
        "Jeder dieser Würfe gelingt unabhängig mit $1/n$.",
        en="Only one sequence of rolls leads to {total}: the face {sides} as often as it fits, and finally {last}. "
        "Each of these rolls succeeds independently with probability $1/n$.",
    )
    rolls = ex.step("rolls", floor(result / sides) + 1, tex="k", de="Anzahl der Würfe", en="number of rolls")
    p = ex.answer(
        "p_total",
        every_time(p_one=1 / sides, n=rolls),
        kind=Probability(),
        points=2,
        tex="p_z",
        de="Wahrscheinlichkeit des Ergebnisses $z$",
        en="probability of the result $z$",
    )
    ex.mistake(p, p * sides, de=LAST_ROLL.de, en=LAST_ROLL.en)
    ex.mistake(p, p * (sides - 1), de=ANY_LAST_ROLL.de, en=ANY_LAST_ROLL.en)

with ex.part(
    de="Wie wahrscheinlich ist ein bestimmtes Ergebnis, für das $k$ Würfe nötig sind?",
    en="How likely is one particular result that takes $k$ rolls?",
):
    k = Symbol("k")
    ex.explain(de="Auch hier ist jeder der $k$ Würfe festgelegt.", en="Here too, each of the $k$ rolls is fixed.")
    p = ex.answer(
        "p_k",
        lambda sides: sides**-k,
        kind=lambda sides: Formula(k=Natural(), constants={"n": sides, "sides": sides}),
        tex="p(k)",
        de="Wahrscheinlichkeit eines Ergebnisses aus $k$ Würfen",
        en="probability of one result from $k$ rolls",
    )
    ex.mistake(p, lambda sides: (sides - 1) * sides**-k, de=ANY_LAST_ROLL.de, en=ANY_LAST_ROLL.en)
    ex.mistake(p, lambda sides: sides ** (1 - k), de=LAST_ROLL.de, en=LAST_ROLL.en)
    ex.explain(
        de="Probe: Zu jedem $k$ gehören $n - 1$ Ergebnisse. Nach der geometrischen Reihe haben alle zusammen die "
        "Wahrscheinlichkeit eins; jeder Zug endet also irgendwann.",
        en="As a check: each $k$ has $n - 1$ results. By the geometric series, all of them together have the "
        "probability one, so every turn ends at some point.",
    )
    ex.work(
        lambda: Equation(r"\sum_{k=1}^{\infty} (n - 1) \cdot n^{-k}", [r"= (n - 1) \cdot \frac{1/n}{1 - 1/n}", "= 1"])
    )
