from tvex.authoring import Essay, Exercise, Text, steps

from ..formulas.distributions import sum_variance

ex = Exercise(de="Varianz einer Summe", en="Variance of a sum")

var_X = ex.given("var_X", steps(2, 16), course=4, tex=r"\mathrm{Var}[X]", de="Varianz von $X$", en="variance of $X$")
var_Y = ex.given("var_Y", steps(3, 25), course=9, tex=r"\mathrm{Var}[Y]")
cov = ex.given("cov", steps(-6, 8, 0.5), course=1.5, tex=r"\mathrm{Cov}[X, Y]")
ex.require(cov**2 < 0.8 * var_X * var_Y, cov**2 >= 1)
ex.story(
    de="Zwei diskrete Zufallsgrößen $X$ und $Y$ nehmen das Paar $(x_i, y_j)$ mit der Wahrscheinlichkeit $p_{ij}$ an. "
    r"Ihre Kovarianz ist $\mathrm{Cov}[X, Y] = \sum_i \sum_j p_{ij} (x_i - \mathrm{E}[X]) (y_j - \mathrm{E}[Y])$.",
    en="Two discrete random variables $X$ and $Y$ take the pair of values $(x_i, y_j)$ with probability $p_{ij}$. "
    r"Their covariance is $\mathrm{Cov}[X, Y] = \sum_i \sum_j p_{ij} (x_i - \mathrm{E}[X]) (y_j - \mathrm{E}[Y])$.",
)

CLAIM = r"$\mathrm{Var}[X + Y] = \mathrm{Var}[X] + \mathrm{Var}[Y] + 2 \cdot \mathrm{Cov}[X, Y]$"
MEANS_ADD = r"$\mathrm{E}[X + Y] = \mathrm{E}[X] + \mathrm{E}[Y]$"
DEVIATIONS = r"$u_i = x_i - \mathrm{E}[X]$", r"$v_j = y_j - \mathrm{E}[Y]$"
EXPANDED = (
    r"$$\mathrm{Var}[X + Y] = \sum_i \sum_j p_{ij} (u_i + v_j)^2 = \sum_i u_i^2 \sum_j p_{ij} "
    r"+ \sum_j v_j^2 \sum_i p_{ij} + 2 \sum_i \sum_j p_{ij} u_i v_j$$"
)
MARGINS = r"$\sum_j p_{ij} = \mathrm{P}[X = x_i]$", r"$\sum_i p_{ij} = \mathrm{P}[Y = y_j]$"
PROOF = Text(
    f"Mit {' und '.join(DEVIATIONS)} weicht die Summe um $u_i + v_j$ von ihrem Erwartungswert ab, denn {MEANS_ADD}. "
    f"Die Definition der Varianz ergibt, ausmultipliziert:\n\n{EXPANDED}\n\nWegen {' und '.join(MARGINS)} sind "
    "die ersten beiden Summanden die Varianzen von $X$ und $Y$. Der dritte ist die doppelte Kovarianz.",
    f"With {' and '.join(DEVIATIONS)}, the sum deviates from its mean by $u_i + v_j$, because {MEANS_ADD}. "
    f"Take the definition of the variance and expand the square:\n\n{EXPANDED}\n\nSince {' and '.join(MARGINS)}, "
    "the first two terms are the variances of $X$ and $Y$. The third is twice the covariance.",
)
MARKING_POINTS = (
    Text(
        "Die Varianz der Summe ist mit den gemeinsamen Wahrscheinlichkeiten angesetzt.",
        "The variance of the sum is set up with the joint probabilities.",
    ),
    Text(
        "Das Quadrat ist nach den Abweichungen von $X$ und $Y$ geordnet und ausmultipliziert.",
        "The square is grouped into the deviations of $X$ and $Y$, and expanded.",
    ),
    Text(
        "Die drei Summen sind als Varianzen und Kovarianz erkannt, ohne Unabhängigkeit vorauszusetzen.",
        "The three sums are identified as the variances and the covariance, without assuming independence.",
    ),
)

with ex.part(
    de=f"Beweisen Sie {CLAIM}. Sie dürfen {MEANS_ADD} verwenden. Formeln können Sie als Text schreiben, etwa "
    "`sum_ij p_ij (x_i - E[X])^2`.",
    en=f"Prove that {CLAIM}. You may use {MEANS_ADD}. You can type formulas as plain text, such as "
    "`sum_ij p_ij (x_i - E[X])^2`.",
):
    ex.answer("proof", PROOF, kind=Essay(MARKING_POINTS, lines=8), points=3, tex="", de="Beweis", en="proof")

with ex.part(
    de="Wie groß ist die Varianz der Summe für die gegebenen Werte?",
    en="What is the variance of the sum for the given values?",
):
    var_sum = ex.answer("var_sum", sum_variance(var=var_X), tex=r"\mathrm{Var}[X + Y]")
    ex.mistake(var_sum, var_X + var_Y + cov, de="Die Kovarianz zählt doppelt.", en="The covariance counts twice.")
    ex.mistake(
        var_sum,
        var_X + var_Y,
        credit=0,
        de="Nur bei unkorrelierten Größen genügt es, die Varianzen zu addieren.",
        en="Adding the variances is enough only for uncorrelated variables.",
    )
    ex.explain(
        de="Bei positiver Kovarianz weichen $X$ und $Y$ eher in dieselbe Richtung ab, und die Summe streut stärker als "
        "bei Unabhängigkeit. Bei negativer gleichen sich die Abweichungen zum Teil aus.",
        en="With a positive covariance, $X$ and $Y$ tend to deviate in the same direction, and the sum scatters more "
        "than if they were independent. With a negative one, the deviations partly cancel.",
    )
