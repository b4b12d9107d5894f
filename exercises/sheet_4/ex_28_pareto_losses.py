from tvex.authoring import Choice, Exercise, Probability, Text, one_of, round_numbers

from ..formulas.distributions import pareto_mean, pareto_share, pareto_tail

ex = Exercise(de="Versicherung Pareto-verteilter Schäden", en="Insuring Pareto losses")

x_min = ex.given(
    "x_min",
    round_numbers(1e4, 3e5),
    course=100000,
    unit="EUR",
    tex=r"x_{\min}",
    de="kleinster Schaden",
    en="smallest loss",
)
K = ex.given("K", one_of(1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 2.1, 2.2, 2.3, 2.4, 2.5, 2.6, 2.8), course=1.2)
U = ex.given(
    "U",
    one_of(0.01, 0.02, 0.04, 0.05, 0.08, 0.1, 0.15, 0.2, 0.25),
    course=0.2,
    percent=True,
    de="Anteil der größten Schadensfälle",
    en="share of the largest claims",
)
cap = ex.given(
    "cap",
    lambda x_min: round_numbers(4 * x_min, 25 * x_min),
    course=1000000,
    unit="EUR",
    tex="c",
    de="Deckungssumme",
    en="cover limit",
)
ex.story(
    de="Eine Versicherung übernimmt Schadensfälle ab {x_min}. Die Schadenshöhe $X$ ist Pareto-verteilt mit dem "
    r"Formfaktor {K}: Für $x \ge x_{\min}$ gilt $\mathrm{P}[X > x] = (x_{\min}/x)^K$.",
    en="An insurer takes on claims from {x_min} up. The loss $X$ is Pareto distributed with shape factor {K}: "
    r"for $x \ge x_{\min}$, $\mathrm{P}[X > x] = (x_{\min}/x)^K$.",
)


def finite_moments(K: float) -> int:
    if K <= 1:
        raise ArithmeticError("losses have a finite mean only for K > 1")
    return 2 if K > 2 else 1


with ex.part(de="Wie hoch ist ein Schaden im Mittel?", en="What is the mean loss?"):
    mean = ex.answer("mean", pareto_mean(), unit="EUR", tex=r"\mathrm{E}[X]", de="mittlerer Schaden", en="mean loss")
    ex.mistake(
        mean,
        x_min / (K - 1),
        de="Das ist nur der Betrag, um den ein Schaden den kleinsten im Mittel übersteigt.",
        en="That is only the amount by which a loss exceeds the smallest one on average.",
    )

with ex.part(
    de="Welcher Anteil der gesamten Schadenssumme entfällt auf die größten {U} der Fälle?",
    en="What share of the total loss comes from the largest {U} of the claims?",
):
    W = ex.answer(
        "W",
        pareto_share(),
        kind=Probability(),
        percent=True,
        points=1.5,
        de="ihr Anteil an der Schadenssumme",
        en="their share of the total loss",
    )
    ex.mistake(
        W, U ** (1 / K), de="Der Exponent ist $1 - 1/K$, nicht $1/K$.", en="The exponent is $1 - 1/K$, not $1/K$."
    )
    ex.explain(
        de="Nur {U} der Fälle verursachen {W} der Kosten. Je näher $K$ an eins liegt, desto ungleicher ist die "
        "Verteilung.",
        en="Just {U} of the claims cause {W} of the cost. The closer $K$ is to one, the more uneven the split.",
    )

with ex.part(
    de="Wie wahrscheinlich übersteigt ein Schaden die Deckungssumme von {cap}?",
    en="How likely is a loss to exceed the cover limit of {cap}?",
):
    p_over = ex.answer("p_over", pareto_tail(x=cap), kind=Probability(), tex=r"\mathrm{P}[X > c]")
    ex.mistake(p_over, x_min / cap, credit=0, de="Es fehlt der Exponent $K$.", en="The exponent $K$ is missing.")

MOMENTS = (
    Text("weder Erwartungswert noch Varianz", "neither the mean nor the variance"),
    Text("der Erwartungswert, aber nicht die Varianz", "the mean, but not the variance"),
    Text("sowohl Erwartungswert als auch Varianz", "both the mean and the variance"),
)

with ex.part(
    de="Welche Kenngrößen von $X$ existieren, sind also endlich?", en="Which moments of $X$ exist, that is, are finite?"
):
    ex.explain(
        de="Die Dichte fällt wie $x^{-K-1}$. Das Integral für den Erwartungswert konvergiert nur für $K > 1$, das "
        r"für die Varianz nur für $K > 2$. Hier ist $K = \val{K}$.",
        en="The density falls like $x^{-K-1}$. The integral for the mean converges only for $K > 1$, that for the "
        r"variance only for $K > 2$. Here $K = \val{K}$.",
    )
    ex.answer("moments", finite_moments, kind=Choice(MOMENTS, (0, 1, 2)), points=0.5, tex="")
