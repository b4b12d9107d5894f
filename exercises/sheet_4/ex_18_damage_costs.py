from tvex.authoring import Exercise, log, round_numbers, steps

from ..formulas.distributions import pareto_share, pareto_tail

ex = Exercise(de="Verteilung von Schadenskosten", en="Distribution of damage costs")

x_min = ex.given(
    "x_min",
    round_numbers(1000, 80000),
    course=10000,
    unit="EUR",
    tex=r"x_{\min}",
    de="kleinster erfasster Schaden",
    en="smallest loss recorded",
)
U = ex.given(
    "U",
    steps(0.05, 0.25, 0.01),
    course=0.15,
    percent=True,
    de="Anteil der teuersten Fälle",
    en="share of the costliest cases",
)
W = ex.given(
    "W",
    steps(0.45, 0.9, 0.05),
    course=0.9,
    percent=True,
    de="ihr Anteil an den Gesamtkosten",
    en="their share of the total cost",
)
ex.story(
    de="Eine Statistik erfasst alle Schäden ab {x_min}. Deren Kosten $X$ sind Pareto-verteilt: $\\mathrm{P}[X > x] = "
    "(x_{\\min}/x)^K$. Die teuersten {U} der Fälle verursachen {W} der Gesamtkosten.",
    en="A statistic records all losses from {x_min} up. Their costs $X$ have a Pareto distribution: $\\mathrm{P}[X > "
    "x] = (x_{\\min}/x)^K$. The costliest {U} of the cases cause {W} of the total cost.",
)

with ex.part(de="Welchen Formfaktor hat die Verteilung?", en="What is the shape factor of the distribution?"):
    ex.explain(
        de="Wie stark sich die Kosten auf wenige Fälle konzentrieren, hängt allein vom Formfaktor ab.",
        en="How strongly the costs are concentrated in a few cases depends on the shape factor alone.",
    )
    K = ex.answer("K", pareto_share.solved_for("K"), points=2)
    ex.require(K < 2)
    ex.mistake(
        K,
        log(W) / log(U),
        de="Das ist erst der Exponent $1 - 1/K$; er ist noch nach $K$ aufzulösen.",
        en="That is only the exponent $1 - 1/K$; it has yet to be solved for $K$.",
    )

with ex.part(
    de="Ab welchen Kosten gehört ein Fall zu den teuersten {U}?",
    en="Above what cost is a case among the costliest {U}?",
):
    ex.explain(
        de="Gesucht sind die Kosten, die mit der Wahrscheinlichkeit $U$ überschritten werden.",
        en="We need the cost that is exceeded with probability $U$.",
    )
    w_min = ex.answer(
        "w_min",
        pareto_tail.solved_for("x", p_over=U),
        unit="EUR",
        points=1.5,
        tex="x_U",
        de="Kosten, ab denen die teuersten Fälle beginnen",
        en="cost at which the costliest cases begin",
    )
    ex.mistake(
        w_min,
        x_min / U**K,
        de="Beim Auflösen nach den Kosten wird aus dem Exponenten $K$ sein Kehrwert.",
        en="Solving for the cost turns the exponent $K$ into its reciprocal.",
    )
    ex.mistake(
        w_min,
        x_min / (1 - U) ** (1 / K),
        de="$U$ ist der Anteil oberhalb der gesuchten Kosten, nicht unterhalb.",
        en="$U$ is the share above the cost asked for, not below it.",
    )
    ex.explain(
        de="Wer nur die Schäden über {w_min} verhindert, spart schon {W} aller Kosten.",
        en="Preventing only the losses above {w_min} already saves {W} of all costs.",
    )
