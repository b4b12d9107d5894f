from tvex.authoring import Choice, Exercise, Probability, Rng, Text, amount, round_numbers, steps

from ..formulas.measures import T_FIX, T_UP, availability, unavailability

ex = Exercise(de="Erlaubte Ausfallzeit", en="Downtime budget")

LEVELS = (1, 2, 3, 4)
SIL_CLASS = Choice((Text("keine Klasse", "no class"), *(Text(f"SIL {n}", f"SIL {n}") for n in LEVELS)), (0, *LEVELS))


def high_availability(rng: Rng) -> float:
    downtime: float = round_numbers(1.2e-5, 0.08, (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8))(rng)
    return round(1 - downtime, 6)


def best_class(PFD: float) -> int:
    # Binary noise must not push a PFD over the limit that it just meets.
    return sum(round(PFD * 10**level, 9) <= 1 for level in LEVELS)


A = ex.given(
    "A", high_availability, course=0.999, percent=True, de="geforderte Verfügbarkeit", en="required availability"
)
t_fix = ex.given(
    "t_fix", steps(20, 180, 5), course=45, unit="min", tex=T_FIX, de="mittlere Reparaturdauer", en="mean time to repair"
)
outages = ex.given("outages", steps(3, 24), course=8, tex="n", de="Ausfälle im letzten Jahr", en="outages last year")
ex.story(
    de="Ein System läuft rund um die Uhr und soll die Verfügbarkeit {A} haben. Nicht verfügbar ist es nur während "
    "Reparaturen.",
    en="A system runs around the clock and must have an availability of {A}. It is unavailable only during repairs.",
)

with ex.part(
    de="Mit welcher Wahrscheinlichkeit trifft eine Anforderung dann auf ein nicht verfügbares System?",
    en="With what probability does a request then find the system unavailable?",
):
    PFD = ex.answer("PFD", unavailability(), kind=Probability())

with ex.part(
    de="Wie viel Reparaturzeit ist in einem Monat von 30 Tagen erlaubt, wie viel in einem Jahr von 365 Tagen?",
    en="How long may repairs take in all in a 30-day month, and how long in a 365-day year?",
):
    ex.explain(
        de=r"$\mathit{PFD}$ ist zugleich der Anteil der Zeit, in dem das System stillstehen darf.",
        en=r"$\mathit{PFD}$ is also the share of the time for which the system may be down.",
    )
    t_month = ex.answer(
        "t_month",
        PFD * amount(30, "d"),
        unit="min",
        points=0.5,
        tex=r"t_\mathrm{M}",
        de="Reparaturzeit je Monat",
        en="repair time per month",
    )
    ex.mistake(
        t_month,
        t_month / 60,
        de="Das ist die Zeit in Stunden; das Feld verlangt Minuten.",
        en="That is the time in hours; the field asks for minutes.",
    )
    t_year = ex.answer(
        "t_year",
        PFD * amount(365, "d"),
        unit="h",
        points=0.5,
        tex=Text(r"t_\mathrm{J}", r"t_\mathrm{Y}"),
        de="Reparaturzeit je Jahr",
        en="repair time per year",
    )

with ex.part(
    de=r"Die Sicherheitsklassen SIL 1, 2, 3 und 4 erlauben eine $\mathit{PFD}$ bis einschließlich $10^{-1}$, "
    r"$10^{-2}$, $10^{-3}$ bzw. $10^{-4}$. Welche ist die höchste, die das System damit erfüllt?",
    en=r"The safety classes SIL 1, 2, 3 and 4 allow a $\mathit{PFD}$ up to and including $10^{-1}$, $10^{-2}$, "
    r"$10^{-3}$ and $10^{-4}$. Which is the highest that the system thus meets?",
):
    ex.explain(
        de="Gesucht ist die strengste Grenze, die mit {PFD} noch eingehalten wird.",
        en="We need the strictest limit that is still met with {PFD}.",
    )
    ex.answer("SIL", best_class, kind=SIL_CLASS, tex="")

with ex.part(
    de="Eine Reparatur dauert im Mittel {t_fix}. Wie lange muss das System zwischen zwei Ausfällen im Mittel laufen, "
    "um die Forderung zu erfüllen? Welche Verfügbarkeit hatte es im letzten Jahr mit {outages} Ausfällen?",
    en="A repair takes {t_fix} on average. How long must the system run on average between two outages to meet the "
    "requirement? What availability did it have last year, with {outages} outages?",
):
    ex.answer("t_nop", availability.solved_for("t_nop", A=1 - PFD), unit="h", points=1.5, tex=T_UP)
    ex.explain(
        de="Im letzten Jahr fehlte der Anteil der Zeit, den die Reparaturen einnahmen.",
        en="Last year, the share of the time that the repairs took was lost.",
    )
    ex.answer(
        "A_reached",
        1 - outages * t_fix / amount(365, "d"),
        kind=Probability(),
        points=1.5,
        tex=Text(r"A_\mathrm{ist}", r"A_\mathrm{real}"),
        de="erreichte Verfügbarkeit",
        en="availability reached",
    )
    ex.explain(
        de="Für die Verfügbarkeit zählt nur das Verhältnis beider Zeiten: Halb so lange Reparaturen nützen so viel "
        "wie doppelt so lange Laufzeiten.",
        en="Only the ratio of the two times counts for availability: repairs half as long help as much as running "
        "twice as long.",
    )
