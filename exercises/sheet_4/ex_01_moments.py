from tvex.authoring import Exercise, Text, total

from ..formulas.distributions import deviation, expectation, variance, variance_by_squares
from ..subject.distributions import BY_SQUARES, ROOT_MISSING, tenths

ex = Exercise(de="Kenngrößen einer diskreten Verteilung", en="Moments of a discrete distribution")

x = ex.given("x", lambda rng: sorted(rng.sample(range(1, 31), rng.integer(4, 6))), course=[5, 6, 8, 11, 22])
p = ex.given("p", lambda rng, x: tenths(rng, len(x)), course=[0.1, 0.2, 0.4, 0.2, 0.1])
ex.story(
    de="Eine Zufallsgröße $X$ nimmt nur die Werte $x$ in der Tabelle an, jeden mit der Wahrscheinlichkeit $p$ "
    "darunter.",
    en="A random variable $X$ takes only the values $x$ in the table, each with the probability $p$ below it.",
)
ex.table(x, p)

UNWEIGHTED = Text(
    "Die Werte sind nicht gleich wahrscheinlich; jeder Summand wird mit $p$ gewichtet.",
    "The values are not equally likely; each term is weighted by $p$.",
)

with ex.part(de="Wie groß ist ihr Erwartungswert?", en="What is its mean?"):
    ex.explain(
        de="Jeder Wert wird mit seiner Wahrscheinlichkeit gewichtet.", en="Each value is weighted by its probability."
    )
    mean = ex.answer("mean", expectation(), points=1.5, tex=r"\mathrm{E}[X]")
    ex.mistake(mean, lambda x: sum(x) / len(x), de=UNWEIGHTED.de, en=UNWEIGHTED.en)

with ex.part(
    de="Wie groß sind ihre Varianz und ihre Standardabweichung?", en="What are its variance and its standard deviation?"
):
    var = ex.answer("var", variance(), points=2, tex=r"\mathrm{Var}[X]")
    ex.way(var, variance_by_squares(), de=BY_SQUARES.de, en=BY_SQUARES.en)
    ex.mistake(
        var,
        total(p * x**2),
        de="Vom mittleren Quadrat ist noch das Quadrat des Erwartungswerts abzuziehen.",
        en="The square of the mean has yet to be subtracted from the mean square.",
    )
    ex.mistake(
        var, lambda x, mean: sum((value - mean) ** 2 for value in x) / len(x), de=UNWEIGHTED.de, en=UNWEIGHTED.en
    )
    ex.explain(
        de="Zur Probe dient die zweite Form der Varianz, die ohne die Abweichungen auskommt.",
        en="As a check, the second form of the variance does without the deviations.",
    )
    ex.step("var_by_squares", variance_by_squares(), tex=r"\mathrm{Var}[X]")
    sd = ex.answer("sd", deviation(), points=0.5, tex=r"\mathrm{sd}[X]")
    ex.mistake(sd, var, de=ROOT_MISSING.de, en=ROOT_MISSING.en, credit=0)
    ex.explain(
        de="Über viele Versuche ergibt $X$ im Mittel {mean}; eine typische Abweichung davon ist {sd}.",
        en="Over many trials $X$ averages {mean}; a typical deviation from that is {sd}.",
    )
