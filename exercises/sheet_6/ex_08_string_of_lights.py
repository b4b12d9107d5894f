from tvex.authoring import Exercise, one_of, round_numbers, steps

from ..formulas.failures import life_with_spares, series_life

ex = Exercise(de="Eine Lichterkette", en="A string of lights")

n = ex.given(
    "n",
    one_of(8, 10, 12, 15, 16, 20, 24, 25, 30, 35, 40, 50),
    course=10,
    de="Lampen in der Kette",
    en="lamps in the string",
)
life_each = ex.given(
    "life_each",
    round_numbers(800, 8000),
    course=1000,
    unit="h",
    tex=r"\mu_1",
    de="mittlere Lebensdauer einer Lampe",
    en="mean life of one lamp",
)
spares = ex.given("spares", steps(1, 7), course=2, tex="r", de="Anzahl der Ersatzlampen", en="number of spare lamps")
ex.story(
    de="In einer Lichterkette sind {n} Lampen in Reihe geschaltet: Fällt eine aus, erlischt die Kette. Brennende "
    "Lampen fallen unabhängig voneinander mit konstanter Rate aus und halten im Mittel {life_each}.",
    en="A string of lights has {n} lamps in series: if one fails, the string goes dark. Lamps that are lit fail "
    "independently at a constant rate, and last {life_each} on average.",
)

with ex.part(de="Wie groß ist die mittlere Lebensdauer der Kette?", en="What is the string's mean life?"):
    ex.explain(
        de="Die Ausfallraten der $n$ Lampen addieren sich, und die mittlere Lebensdauer ist der Kehrwert der Rate.",
        en="The failure rates of the $n$ lamps add up, and the mean life is the reciprocal of the rate.",
    )
    life = ex.answer(
        "life",
        series_life(),
        unit="h",
        tex=r"\mu_\mathrm{L}",
        de="mittlere Lebensdauer der Kette",
        en="mean life of the string",
    )
    ex.mistake(
        life,
        n * life_each,
        de="In Reihe addieren sich die Ausfallraten, nicht die Lebensdauern.",
        en="In series the failure rates add up, not the lives.",
        credit=0,
    )

with ex.part(
    de=r"Wie groß ist sie, wenn ein Vorrat von $r = \val{spares}$ Ersatzlampen bereitliegt? Diese altern nicht und "
    r"ersetzen defekte Lampen sofort.",
    en=r"What is it with a stock of $r = \val{spares}$ spare lamps? These do not age, and replace failed lamps at "
    r"once.",
):
    ex.explain(
        de="Bei konstanter Rate ist die Kette nach jedem Tausch so gut wie neu. Sie erlischt erst mit dem Ausfall "
        "Nummer $r + 1$ endgültig.",
        en="At a constant rate, the string is as good as new after each replacement. It goes dark for good only at "
        "failure number $r + 1$.",
    )
    life_spares = ex.answer("life_spares", life_with_spares(), unit="h", tex=r"\mu_\mathrm{R}")
    ex.mistake(
        life_spares,
        spares * life,
        de="Die Zeit bis zum ersten Ausfall zählt mit.",
        en="The time until the first failure counts too.",
    )
    ex.mistake(
        life_spares,
        life + spares * life_each,
        de="Auch nach einem Tausch kann jede der $n$ Lampen als nächste ausfallen, nicht nur die neue.",
        en="After a replacement, any of the $n$ lamps can fail next, not only the new one.",
        credit=0,
    )
    ex.explain(
        de="Jede Ersatzlampe bringt im Mittel {life} mehr, also ebenso viel wie eine ganze Ersatzkette.",
        en="Each spare lamp adds {life} on average, as much as a whole spare string would.",
    )
