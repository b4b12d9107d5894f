from tvex.authoring import Exercise, Interval, Number, Probability, ceiling, one_of, round_numbers

from ..formulas.ranges import count_needed, probability_range, relative_radius, two_sided_error
from ..subject.normal import alpha_both_sides, cdf_table
from ..subject.quantile_steps import ONE_SIDE_ONLY, z_for_both_sides

ex = Exercise(de="Wie groß ein Zählwert sein muss", en="How large a count must be")

n = ex.given(
    "n",
    round_numbers(2e5, 5e7, (1, 2, 2.5, 4, 5, 8)),
    course=1e6,
    de="Anzahl der Service-Leistungen",
    en="number of services",
)
eps = ex.given("eps", one_of(0.06, 0.07, 0.08, 0.09, 0.1, 0.12, 0.15), course=0.1, percent=True, tex=r"\varepsilon")
# Counts for which z in part b) is next to an entry of the table.
x = ex.given(
    "x",
    lambda rng, eps: round((rng.integer(12, 23) / 10 / eps) ** 2),
    course=441,
    de="gezählte Fehlfunktionen",
    en="malfunctions counted",
)
alpha_target = ex.given(
    "alpha_target",
    alpha_both_sides,
    course=0.02,
    percent=True,
    tex=r"\alpha_2",
    de="geforderte Irrtumswahrscheinlichkeit",
    en="error probability required",
)
ex.story(
    de="Bei {n} Service-Leistungen treten {x} voneinander unabhängige Fehlfunktionen auf. Der Zählwert ist annähernd "
    "normalverteilt. Alle Irrtumswahrscheinlichkeiten gelten für beide Seiten zusammen.",
    en="In {n} services there are {x} independent malfunctions. The count is roughly normal. All error probabilities "
    "cover both sides together.",
)
ex.appendix(cdf_table)

with ex.part(
    de="Welcher Bereich der Fehlfunktionsrate gehört zu einem Radius von {eps} des Schätzwerts?",
    en="What range of the malfunction rate has a radius of {eps} of the estimate?",
):
    zeta = ex.step("zeta", x / n, unit="MF/DS", de="geschätzte Fehlfunktionsrate", en="estimated malfunction rate")
    ex.answer(
        "zeta_range",
        probability_range(p=zeta),
        kind=Interval(),
        unit="MF/DS",
        tex=r"I_{\zeta}",
        de="Bereich der Fehlfunktionsrate",
        en="range of the malfunction rate",
    )

with ex.part(
    de="Welche Irrtumswahrscheinlichkeit hat dieser Bereich?", en="What is the error probability of this range?"
):
    ex.explain(
        de="Zuerst wird der Radius in Standardabweichungen ausgedrückt. Ohne Abhängigkeiten ist $\\kappa = 1$.",
        en="First the radius is expressed in standard deviations. Without dependence, $\\kappa = 1$.",
    )
    z1 = ex.step(
        "z1",
        relative_radius.solved_for("z", kappa=1),
        de="bisheriger Radius in Standardabweichungen",
        en="present radius in standard deviations",
    )
    alpha = ex.answer(
        "alpha",
        two_sided_error(z=z1),
        kind=Probability(),
        points=1.5,
        tex=r"\alpha_1",
        de="erreichte Irrtumswahrscheinlichkeit",
        en="error probability reached",
    )
    ex.mistake(alpha, alpha / 2, de=ONE_SIDE_ONLY.de, en=ONE_SIDE_ONLY.en)

with ex.part(
    de="Wie viele Fehlfunktionen müssen gezählt sein, damit derselbe Radius mit nur {alpha_target} "
    "Irrtumswahrscheinlichkeit gilt?",
    en="How many malfunctions must be counted for the same radius to hold with an error probability of only "
    "{alpha_target}?",
):
    z = z_for_both_sides(ex, alpha_target)
    ex.require(z > 1.15 * z1, z < 2 * z1)
    x_needed = ex.answer(
        "x_needed",
        count_needed(p=zeta),
        kind=Number(rounded_up=True),
        points=1.5,
        tex="x_2",
        de="nötige Fehlfunktionen",
        en="malfunctions needed",
    )
    ex.way(
        x_needed, ceiling(x_needed), de="aufrunden und damit weiterrechnen.", en="rounding up, and going on with that."
    )
    ex.way(x_needed, (z / eps) ** 2, de="$1 - \\zeta$ als eins nehmen.", en="taking $1 - \\zeta$ as one.")

with ex.part(
    de="Wie viele Service-Leistungen braucht das bei gleicher Rate insgesamt, und wie viele fehlen noch?",
    en="At the same rate, how many services does that take in all, and how many more than so far?",
):
    n_needed = ex.answer("n_needed", x_needed / zeta, tex="n_2", de="nötige Service-Leistungen", en="services needed")
    ex.answer(
        "n_more", n_needed - n, points=0.5, tex=r"\Delta n", de="zusätzliche Service-Leistungen", en="further services"
    )
    ex.explain(
        de="Die Genauigkeit hängt am Zählwert. Je seltener die Fehlfunktionen sind, desto länger dauert es, ihn zu "
        "erreichen.",
        en="The precision depends on the count. The rarer the malfunctions are, the longer it takes to reach it.",
    )
