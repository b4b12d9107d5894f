from tvex.authoring import Exercise, Lang, Probability, Table, number, several, steps

from ..formulas.distributions import count_mean, count_variance, deviation
from ..subject.distributions import EACH_CELL_DIRECTLY, REMAINDER_PASSES, count_chart, count_rows, last_by_remainder

ex = Exercise(de="Verteilung eines Zählwerts", en="Distribution of a count")

p = ex.given(
    "p",
    several(steps(0.1, 0.9, 0.1), 5),
    course=[0.1, 0.2, 0.4, 0.5, 0.3],
    de="Nachweiswahrscheinlichkeit je Fehler",
    en="detection probability of each fault",
)
ex.require(lambda p: len(set(p)) > 2)
k = ex.step("k", lambda p: list(range(len(p) + 1)), tex="", de="$k$", en="$k$")
ex.story(
    de="Ein Test weist jeden Fehler $i$ in der Tabelle mit der Wahrscheinlichkeit $p$ nach, unabhängig von den "
    "anderen. $X$ ist die Anzahl der nachgewiesenen Fehler.",
    en="A test detects each fault $i$ in the table with probability $p$, independently of the others. $X$ is the "
    "number of faults detected.",
)
ex.table(p)


def fault_by_fault(p: list[float], lang: Lang) -> Table:
    rows = [["$i$", "$p_i$", *(f"$k = {count}$" for count in range(len(p) + 1))]]
    for fault, row in enumerate(count_rows(p), 1):
        cells = [number(cell, lang, 5) for cell in row]
        rows.append([f"${fault}$", number(p[fault - 1], lang), *cells, *[""] * (len(p) - fault)])
    return Table(rows)


with ex.part(
    de=f"Bestimmen Sie die Verteilung von $X$. {EACH_CELL_DIRECTLY.de}",
    en=f"Find the distribution of $X$. {EACH_CELL_DIRECTLY.en}",
):
    RECURSION = r"$$P_i(k) = P_{i-1}(k) \cdot (1 - p_i) + P_{i-1}(k - 1) \cdot p_i$$"
    ex.explain(
        de="Jede Zeile nimmt einen Fehler hinzu. Von den ersten $i$ Fehlern sind $k$ nachgewiesen, wenn es vorher "
        "$k$ waren und der neue unentdeckt bleibt, oder wenn es $k - 1$ waren und er nachgewiesen wird. Anfangs ist "
        f"$P_0(0) = 1$, und die letzte Zeile ist die gesuchte Verteilung.\n\n{RECURSION}",
        en="Each row adds one fault. Of the first $i$, exactly $k$ are detected if there were $k$ before and the new "
        "one is missed, or if there were $k - 1$ and it is detected. The start is $P_0(0) = 1$, and the last row "
        f"is the distribution asked for.\n\n{RECURSION}",
    )
    ex.work(fault_by_fault)
    pmf = ex.answer(
        "pmf",
        lambda p: count_rows(p)[-1],
        kind=Probability(),
        over=k,
        points=3,
        tex=r"\mathrm{P}[X = k]",
        de="Wahrscheinlichkeit für genau $k$ nachgewiesene Fehler",
        en="probability of detecting exactly $k$ faults",
    )
    ex.way(pmf, last_by_remainder, de=REMAINDER_PASSES.de, en=REMAINDER_PASSES.en)
    ex.work(count_chart)

with ex.part(
    de="Berechnen Sie Erwartungswert, Varianz und Standardabweichung von $X$ direkt aus den "
    "Nachweiswahrscheinlichkeiten.",
    en="Compute the mean, variance and standard deviation of $X$ directly from the detection probabilities.",
):
    ex.explain(
        de="Jeder Fehler trägt 0 oder 1 zu $X$ bei, mit dem Erwartungswert $p_i$ und der Varianz $p_i (1 - p_i)$. "
        "Wegen der Unabhängigkeit addieren sich auch die Varianzen.",
        en="Each fault adds 0 or 1 to $X$, with mean $p_i$ and variance $p_i (1 - p_i)$. Thanks to independence, the "
        "variances add up too.",
    )
    ex.answer("mean", count_mean(), tex=r"\mathrm{E}[X]")
    var = ex.answer("var", count_variance(), tex=r"\mathrm{Var}[X]")
    ex.mistake(
        var,
        lambda p, mean: mean * (1 - mean / len(p)),
        de="Das ist die Varianz der Binomialverteilung; sie gilt nur, wenn alle Fehler gleich gut nachweisbar sind.",
        en="That is the binomial variance, which holds only if all faults are equally easy to detect.",
    )
    ex.answer("sd", deviation(), points=0.5, tex=r"\mathrm{sd}[X]")
    ex.explain(
        de="Der Test weist im Mittel {mean} Fehler nach. Für diese Kenngrößen wird die Verteilung selbst nicht "
        "gebraucht.",
        en="On average the test detects {mean} faults. These moments do not need the distribution itself.",
    )
