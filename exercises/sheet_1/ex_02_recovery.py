from tvex.authoring import Exercise, Text, one_of, steps

from ..formulas.measures import T_FIX, T_UP, availability

ex = Exercise(de="Verfügbarkeit und Problembehandlungsdauer", en="Availability and time to recover")

t_nop = ex.given("t_nop", steps(1, 4, 0.25), course=2, unit="a", tex=T_UP)
A = ex.given(
    "A",
    steps(0.999994, 0.999998, 0.0000005),
    course=0.999999,
    tex="A_1",
    de="geforderte Verfügbarkeit",
    en="required availability",
)
q = ex.given(
    "q",
    one_of(0.01, 0.015, 0.02, 0.025, 0.03, 0.04, 0.05, 0.06, 0.08),
    course=0.01,
    percent=True,
    de="Anteil der Probleme mit Tausch",
    en="share of problems that need a swap",
)
t_restart = ex.given(
    "t_restart",
    steps(15, 45, 5),
    course=30,
    unit="s",
    tex=Text(r"t_\mathrm{N}", r"t_\mathrm{restart}"),
    de="Dauer eines Neustarts",
    en="duration of a restart",
)
A2 = ex.given(
    "A2", steps(0.99997, 0.99999, 0.000005), course=0.99999, de="Verfügbarkeit in c)", en="availability in c)"
)
ex.story(
    de="Eine Steuerung läuft zwischen zwei Problemen im Mittel {t_nop} (ein Jahr hat 365 Tage) und soll die "
    "Verfügbarkeit {A} erreichen. Bei {q} der Probleme wird das Gerät getauscht. Alle anderen behebt ein Neustart von "
    "{t_restart}.",
    en="An availability of {A} is required of a controller whose trouble-free spells last {t_nop} on average (a year "
    "has 365 days). For {q} of the problems the unit is swapped. A restart of {t_restart} clears all the others.",
)

with ex.part(de="Wie lange darf die Problembehandlung im Mittel dauern?", en="How long may recovery take on average?"):
    t_fix = ex.answer("t_fix", availability.solved_for("t_fix"), unit="s", points=2, tex=T_FIX)
    ex.explain(
        de=r"Nahe eins rechnet es sich leichter mit $t_\mathrm{P} \approx t_\mathrm{B} \cdot (1 - A_1)$.",
        en=r"Near one, $t_\mathrm{fix} \approx t_\mathrm{up} \cdot (1 - A_1)$ is easier to work out.",
    )

with ex.part(de="Wie lange darf dann ein Tausch insgesamt dauern?", en="How long may a swap then take in all?"):
    ex.explain(
        de=r"Das Mittel gewichtet beide Dauern mit ihren Anteilen: $t_\mathrm{P} = (1-q) \cdot t_\mathrm{N} + q \cdot "
        r"t_\mathrm{T1}$. Umgestellt:",
        en=r"The mean weights both durations by their shares: $t_\mathrm{fix} = (1-q) \cdot t_\mathrm{restart} + q "
        r"\cdot t_\mathrm{swap1}$. Rearranged:",
    )
    t_swap = ex.answer(
        "t_swap",
        (t_fix - (1 - q) * t_restart) / q,
        unit="s",
        points=2,
        tex=Text(r"t_\mathrm{T1}", r"t_\mathrm{swap1}"),
        de="Tauschdauer in b)",
        en="time for a swap in b)",
    )
    ex.mistake(
        t_swap,
        t_fix / q,
        de="Auch die Neustarts verbrauchen einen Teil der erlaubten Zeit.",
        en="The restarts also use up part of the time allowed.",
    )
    ex.mistake(
        t_swap,
        t_fix - (1 - q) * t_restart,
        de="Der Tausch zählt im Mittel nur mit dem Anteil $q$; teilen Sie noch durch $q$.",
        en="A swap counts towards the mean only with the share $q$; you have yet to divide by $q$.",
    )

with ex.part(
    de="Wie lange darf ein Tausch dauern, wenn die Verfügbarkeit {A2} genügt?",
    en="How long may a swap take if an availability of {A2} is enough?",
):
    t_fix2 = ex.step(
        "t_fix2",
        availability.solved_for("t_fix", A=A2),
        unit="s",
        tex=Text(r"t_\mathrm{P2}", r"t_\mathrm{fix2}"),
        de="Problembehandlungsdauer in c)",
        en="time to recover in c)",
    )
    ex.answer(
        "t_swap2",
        (t_fix2 - (1 - q) * t_restart) / q,
        unit="s",
        points=2,
        tex=Text(r"t_\mathrm{T2}", r"t_\mathrm{swap2}"),
        de="Tauschdauer in c)",
        en="time for a swap in c)",
    )
    ex.explain(
        de="Die Neustarts dauern in beiden Fällen gleich lang. Jede Änderung der erlaubten Zeit trifft daher allein "
        "die seltenen Tauschvorgänge, und zwar $1/q$-fach.",
        en="The restarts take equally long in both cases. So any change in the time allowed falls on the rare swaps "
        "alone, multiplied by $1/q$.",
    )
