from tvex.authoring import Exercise, Text, amount, each, one_of, steps, total

from ..formulas.failures import mean_life, system_rate

ex = Exercise(de="Ausfallrate und mittlere Lebensdauer", en="Failure rate and mean life")

PARTS = [
    Text("Schaltkreise", "chips"),
    Text("diskrete Bauteile", "discrete parts"),
    Text("Lötstellen", "solder joints"),
]
counts = ex.given(
    "counts",
    each(steps(5, 80, 5), steps(40, 300, 20), steps(500, 3000, 100)),
    course=[30, 100, 500],
    tex="n",
    de="Anzahl",
    en="count",
)
rates = ex.given(
    "rates",
    each(steps(50, 300, 25), steps(5, 40, 5), one_of(0.2, 0.3, 0.4, 0.5, 0.8, 1)),
    course=[150, 30, 0.5],
    unit="fit",
    tex=r"\lambda",
    de="Ausfallrate je Stück",
    en="failure rate of one part",
)
ex.story(
    de="Eine Baugruppe fällt aus, sobald eines ihrer Teile ausfällt. Die Teile fallen unabhängig voneinander und mit "
    "konstanter Rate aus. 1 fit ist ein Ausfall in $10^9$ Stunden.",
    en="A board fails as soon as one of its parts does. The parts fail independently and at constant rates. "
    "1 fit is one failure in $10^9$ hours.",
)
ex.table(counts, rates, over=PARTS)

with ex.part(de="Welche Ausfallrate hat die Baugruppe?", en="What is the board's failure rate?"):
    ex.explain(
        de="Jedes Teil kann den Ausfall verursachen, also addieren sich die Raten aller Teile.",
        en="Any part can cause the failure, so the rates of all parts add up.",
    )
    lam = ex.answer(
        "lam",
        system_rate(),
        unit="fit",
        points=2,
        tex=r"\lambda_\mathrm{S}",
        de="Ausfallrate der Baugruppe",
        en="failure rate of the board",
    )
    ex.mistake(
        lam,
        total(rates),
        de="Jede Rate zählt so oft, wie das Teil vorkommt.",
        en="Each rate counts as often as the part occurs.",
        credit=0,
    )

with ex.part(de="Wie groß ist ihre mittlere Lebensdauer?", en="What is its mean life?"):
    life = ex.answer("life", mean_life(), unit="h", points=0.5, tex=r"\mu_\mathrm{L}")
    ex.step("years", life / amount(365, "d"), tex="")
    ex.explain(
        de=r"Das sind {years} Jahre Dauerbetrieb. Eine Garantie ist das nicht: Bei konstanter Rate erreicht nur der "
        r"Anteil $1/e \approx 37\,\%$ der Baugruppen dieses Alter.",
        en=r"That is {years} years of continuous use. It is no guarantee: at a constant rate, only $1/e \approx "
        r"37\,\%$ of the boards reach this age.",
    )
