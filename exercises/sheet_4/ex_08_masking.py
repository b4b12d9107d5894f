from math import ceil

from tvex.authoring import Exercise, Probability, Text, exp, one_of, steps, total

from ..formulas.distributions import poisson_mean, poisson_pmf

ex = Exercise(de="Maskierte Fehlfunktionen", en="Masked malfunctions")

p = ex.given(
    "p",
    one_of(2e-4, 4e-4, 5e-4, 1e-3, 2e-3, 2.5e-3, 4e-3, 5e-3),
    course=1e-3,
    percent=True,
    de="Maskierungswahrscheinlichkeit",
    en="masking probability",
)
n1 = ex.given(
    "n1",
    lambda rng, p: round(rng.integer(4, 20) / 10 / p),
    course=1000,
    de="Fehlfunktionen in a)",
    en="malfunctions in a)",
)
n2 = ex.given(
    "n2",
    lambda rng, p: round(rng.integer(15, 28) / 5 / p),
    course=5000,
    de="Fehlfunktionen in b)",
    en="malfunctions in b)",
)
low = ex.given("low", steps(2, 4), course=3, tex="k_1", de="untere Grenze", en="lower limit")
high = ex.given(
    "high",
    lambda rng, p, n2: ceil(round(p * n2, 6)) + rng.integer(1, 3),
    course=8,
    tex="k_2",
    de="obere Grenze",
    en="upper limit",
)
ex.story(
    de="Eine Überwachung übersieht (maskiert) jede Fehlfunktion unabhängig von den anderen mit der Wahrscheinlichkeit "
    "{p}. Rechnen Sie für die Anzahl $X$ der maskierten Fehlfunktionen mit der Poisson-Verteilung.",
    en="A monitor misses (masks) each malfunction with probability {p}, independently of the others. Use the Poisson "
    "distribution for the number $X$ of masked malfunctions.",
)

LIMIT_EXCLUDED = Text(
    "„Mehr als“ und „weniger als“ schließen die Grenze selbst nicht ein.",
    "“More than” and “fewer than” do not include the limit itself.",
)

FROM_ZERO = Text("Der Fall $X = 0$ gehört zur Summe.", "The case $X = 0$ belongs to the sum.")

with ex.part(
    de="Wie wahrscheinlich wird von {n1} Fehlfunktionen keine maskiert, und wie wahrscheinlich mehr als eine?",
    en="Of {n1} malfunctions, how likely is it that none is masked, and how likely that more than one is?",
):
    lam1 = ex.step("lam1", poisson_mean(n=n1), de="Erwartungswert in a)", en="mean in a)")
    p_none = ex.answer(
        "p_none",
        poisson_pmf(lam=lam1, k=0),
        kind=Probability(),
        tex=r"\mathrm{P}[X = 0]",
        de="keine maskiert",
        en="none is masked",
    )
    p_one = ex.step("p_one", poisson_pmf(lam=lam1, k=1), kind=Probability(), tex=r"\mathrm{P}[X = 1]")
    ex.explain(de="Alle übrigen Fälle bilden das Gegenereignis.", en="All the other cases form the complement.")
    p_several = ex.answer(
        "p_several",
        1 - p_none - p_one,
        kind=Probability(),
        tex=r"\mathrm{P}[X > 1]",
        de="mehr als eine maskiert",
        en="more than one is masked",
    )
    ex.mistake(p_several, 1 - p_none, de=LIMIT_EXCLUDED.de, en=LIMIT_EXCLUDED.en)

with ex.part(
    de="Wie wahrscheinlich werden von {n2} Fehlfunktionen weniger als {low} maskiert, und wie wahrscheinlich mehr als "
    "{high}? Rechnen Sie mit ungerundeten Zwischenergebnissen.",
    en="Of {n2} malfunctions, how likely is it that fewer than {low} are masked, and how likely that more than {high} "
    "are? Do not round the intermediate results.",
):
    lam2 = ex.step("lam2", poisson_mean(n=n2), de="Erwartungswert in b)", en="mean in b)")
    ex.explain(
        de="Für „weniger als {low}“ werden die Fälle darunter addiert.",
        en="For “fewer than {low}”, add up the cases below that limit.",
    )
    j = ex.step("j", lambda low: list(range(ceil(low))), tex="", de="$j$", en="$j$")
    below = ex.step(
        "below",
        poisson_pmf(lam=lam2, k=j),
        kind=Probability(),
        over=j,
        tex="P",
        de="Wahrscheinlichkeit für $X = j$",
        en="probability of $X = j$",
    )
    p_below = ex.answer(
        "p_below",
        total(below),
        kind=Probability(),
        points=1.5,
        tex=r"\mathrm{P}[X < k_1]",
        de="weniger als $k_1$ maskiert",
        en="fewer than $k_1$ are masked",
    )
    ex.mistake(p_below, p_below + poisson_pmf(lam=lam2, k=low).expr, de=LIMIT_EXCLUDED.de, en=LIMIT_EXCLUDED.en)
    ex.mistake(p_below, p_below - exp(-lam2), de=FROM_ZERO.de, en=FROM_ZERO.en)
    ex.explain(
        de="„Mehr als {high}“ ist das Gegenereignis zu allen Fällen bis einschließlich {high}.",
        en="“More than {high}” is the complement of all the cases up to and including {high}.",
    )
    k = ex.step("k", lambda high: list(range(int(high) + 1)), tex="", de="$k$", en="$k$")
    up_to = ex.step(
        "up_to",
        poisson_pmf(lam=lam2),
        kind=Probability(),
        over=k,
        tex="Q",
        de="Wahrscheinlichkeit für $X = k$",
        en="probability of $X = k$",
    )
    p_above = ex.answer(
        "p_above",
        1 - total(up_to),
        kind=Probability(),
        points=1.5,
        tex=r"\mathrm{P}[X > k_2]",
        de="mehr als $k_2$ maskiert",
        en="more than $k_2$ are masked",
    )
    ex.mistake(p_above, p_above + poisson_pmf(lam=lam2, k=high).expr, de=LIMIT_EXCLUDED.de, en=LIMIT_EXCLUDED.en)
    ex.mistake(p_above, p_above + exp(-lam2), de=FROM_ZERO.de, en=FROM_ZERO.en)
    ex.explain(
        de="Im Mittel werden {lam2} Fehlfunktionen maskiert. So kleine Zählwerte streuen stark und lassen deshalb nur "
        "grob auf die Maskierungswahrscheinlichkeit schließen.",
        en="On average, {lam2} malfunctions are masked. Counts this small scatter widely, so they give only a rough "
        "idea of the masking probability.",
    )
