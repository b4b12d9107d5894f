from math import fsum

from tvex.authoring import Exercise, Lang, Probability, Rng, Table, Text, math, number, one_of, steps

from ..formulas.distributions import expectation, linear_mean, linear_variance, variance
from ..subject.distributions import pairs_by_sum, tenths

ex = Exercise(de="Lineare Transformation und Faltung", en="Linear transformation and convolution")


def close_values(rng: Rng) -> list[int]:
    """Draws three of four neighbouring numbers, so that some sums arise in several ways."""
    first = rng.integer(0, 4)
    return sorted(rng.sample(range(first, first + 4), 3))


x = ex.given("x", close_values, course=[1, 2, 3], de="Werte von $X$", en="values of $X$")
p = ex.given(
    "p",
    lambda rng, x: tenths(rng, len(x)),
    course=[0.3, 0.5, 0.2],
    de="Wahrscheinlichkeiten von $X$",
    en="probabilities of $X$",
)
a = ex.given("a", one_of(-5, -4, -3, -2, 2, 3, 4, 5), course=-2)
b = ex.given("b", steps(2, 30), course=5)
z = ex.given("z", close_values, course=[2, 3, 4], de="Werte von $Z$", en="values of $Z$")
q = ex.given(
    "q",
    lambda rng, z: tenths(rng, len(z)),
    course=[0.3, 0.6, 0.1],
    de="Wahrscheinlichkeiten von $Z$",
    en="probabilities of $Z$",
)
ex.story(
    de="Die Zufallsgrößen $X$ und $Z$ sind unabhängig und so verteilt:",
    en="The random variables $X$ and $Z$ are independent, with these distributions:",
)
ex.table(p, over=x)
ex.table(q, over=z)

with ex.part(
    de=r"Welchen Erwartungswert und welche Varianz hat $Y = a \cdot X + b$?",
    en=r"What are the mean and the variance of $Y = a \cdot X + b$?",
):
    ex.explain(
        de="Aus den Kenngrößen von $X$ folgen die von $Y$. Der Faktor geht quadratisch in die Varianz ein, die "
        "Verschiebung gar nicht.",
        en="The moments of $Y$ follow from those of $X$. The factor enters the variance squared, the shift not at all.",
    )
    mean = ex.step("mean", expectation(), tex=r"\mathrm{E}[X]")
    var = ex.step("var", variance(), tex=r"\mathrm{Var}[X]")
    mean_Y = ex.answer("mean_Y", linear_mean(), tex=r"\mathrm{E}[Y]")
    ex.require(mean_Y >= 1)
    ex.mistake(mean_Y, a * mean, de="Der Erwartungswert verschiebt sich um $b$.", en="The mean is shifted by $b$.")
    var_Y = ex.answer("var_Y", linear_variance(), points=1.5, tex=r"\mathrm{Var}[Y]")
    ex.mistake(var_Y, abs(a) * var, de="Der Faktor $a$ geht quadratisch ein.", en="The factor $a$ enters squared.")
    ex.mistake(
        var_Y, var_Y + b, de="Eine Verschiebung ändert die Varianz nicht.", en="A shift does not change the variance."
    )


def ways_to_each_sum(x: list[float], p: list[float], z: list[float], q: list[float], lang: Lang) -> Table:
    rows = [["$s$", Text("Beiträge $p \\cdot q$", "Contributions $p \\cdot q$")[lang]]]
    for value, pairs in pairs_by_sum(x, p, z, q).items():
        products = (rf"${math(p_i, lang)} \cdot {math(q_j, lang)}$" for p_i, q_j in pairs)
        rows.append([number(value, lang), " + ".join(products)])
    return Table(rows, align="cl")


with ex.part(de="Bestimmen Sie die Verteilung der Summe $X + Z$.", en="Find the distribution of the sum $X + Z$."):
    ex.explain(
        de="Wegen der Unabhängigkeit hat jedes Wertepaar das Produkt seiner Wahrscheinlichkeiten. Paare mit derselben "
        "Summe $s$ schließen einander aus, ihre Beiträge addieren sich also (Faltung).",
        en="By independence, each pair of values has the product of its probabilities. Pairs with the same sum $s$ "
        "exclude each other, so their contributions add up (convolution).",
    )
    ex.work(ways_to_each_sum)
    sums = ex.step("sums", lambda x, p, z, q: list(pairs_by_sum(x, p, z, q)), tex="", de="$s$", en="$s$")
    ex.answer(
        "pmf_sum",
        lambda x, p, z, q: [fsum(p_i * q_j for p_i, q_j in pairs) for pairs in pairs_by_sum(x, p, z, q).values()],
        kind=Probability(),
        over=sums,
        points=2.5,
        tex=r"\mathrm{P}[X + Z = s]",
        de="Wahrscheinlichkeit der Summe $s$",
        en="probability of the sum $s$",
    )
    ex.explain(
        de="Jedes Paar kommt genau einmal vor; zur Probe ergeben die Wahrscheinlichkeiten zusammen eins.",
        en="Each pair occurs exactly once; as a check, the probabilities add up to one.",
    )
