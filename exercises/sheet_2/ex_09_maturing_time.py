from tvex.authoring import Exercise, one_of, several, steps

from ..formulas.faults import maturing_faults, maturing_reliability

ex = Exercise(de="Reifedauer und Sicherheit", en="Maturing time and safety")

K = ex.given(
    "K", several(steps(0.25, 0.75, 0.05), 3, rising=True), course=[0.3, 0.4, 0.5], de="Formfaktor", en="shape factor"
)
share_removed = ex.given(
    "share_removed",
    one_of(0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95),
    course=0.9,
    percent=True,
    tex="q",
    de="zu beseitigender Anteil",
    en="share to be removed",
)
gain = ex.given(
    "gain",
    one_of(3, 4, 5, 6, 8, 10, 15, 20, 25, 50),
    course=10,
    tex="v",
    de="Faktor der Sicherheit",
    en="factor on safety",
)
ex.story(
    de="Ein System reift im Einsatz; seine Fehleranzahl fällt mit der Reifedauer $t$ proportional zu $t^{-K}$. Der "
    "Formfaktor ist nur ungefähr bekannt; rechnen Sie mit jedem der angegebenen Werte. Der Anteil der gefährlichen "
    "Fehlfunktionen ändert sich nicht.",
    en="A system matures in the field; its number of faults falls with the maturing time $t$ in proportion to "
    "$t^{-K}$. The shape factor is only roughly known; work with each of the values given. The share of hazardous "
    "malfunctions does not change.",
)

with ex.part(
    de="Auf das Wievielfache muss die Reifedauer wachsen, um {share_removed} der noch vorhandenen Fehler zu "
    "beseitigen?",
    en="By what factor must the maturing time grow to remove {share_removed} of the faults that are left?",
):
    ex.answer(
        "time_for_faults",
        maturing_faults.solved_for("t2", t1=1, mu1=1, mu2=1 - share_removed),
        over=K,
        points=1.5,
        tex="f_1",
        de="Faktor der Reifedauer in a)",
        en="factor on the time in a)",
    )

with ex.part(
    de="Auf das Wievielfache muss sie wachsen, damit die Sicherheit {gain}-mal so hoch wird?",
    en="By what factor must it grow to make safety {gain} times as high?",
):
    ex.explain(
        de="Die Sicherheit wächst hier im selben Verhältnis wie die Zuverlässigkeit.",
        en="Here safety grows in proportion to reliability.",
    )
    time = ex.answer(
        "time_for_safety",
        maturing_reliability.solved_for("t2", t1=1, R1=1, R2=gain),
        over=K,
        points=1.5,
        tex="f_2",
        de="Faktor der Reifedauer in b)",
        en="factor on the time in b)",
    )
    ex.mistake(
        time,
        gain ** (1 / K),
        de="Die Sicherheit wächst mit dem Exponenten $K+1$, nicht mit $K$.",
        en="Safety grows with the exponent $K+1$, not with $K$.",
    )
    ex.explain(
        de="Die Zeit für weniger Fehler hängt stark vom Formfaktor ab, die Zeit für mehr Sicherheit viel weniger.",
        en="The time for fewer faults depends strongly on the shape factor, the time for more safety far less.",
    )
