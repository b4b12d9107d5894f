from tvex.authoring import Exercise, Probability, Text, round_numbers, steps

ex = Exercise(de="Drei Versionen", en="Three versions")

p = ex.given(
    "p",
    round_numbers(1e-6, 9e-4, (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)),
    course=1e-5,
    de="Fehlfunktionswahrscheinlichkeit je Version",
    en="probability that a version malfunctions",
)
p_same = ex.given(
    "p_same",
    steps(0.08, 0.4, 0.01),
    course=0.1,
    percent=True,
    tex="g",
    de="Anteil gemeinsamer Fehlfunktionen",
    en="share of common malfunctions",
)
ex.story(
    de="Drei Versionen eines Programms bearbeiten dieselbe Anforderung, und die Mehrheit entscheidet. Jede hat mit "
    "der Wahrscheinlichkeit {p} eine Fehlfunktion. Rechnen Sie so, als wären die Versionen unabhängig und ihre "
    "falschen Ergebnisse verschieden, mit einer Ausnahme: Bei {p_same} der Fehlfunktionen der ersten Version liefern "
    "beide anderen dasselbe falsche Ergebnis. Ziehen Sie diese Fälle von denen mit genau einer Fehlfunktion ab.",
    en="Three versions of a program work on the same request, and the majority decides. Each malfunctions with a "
    "probability of {p}. Treat the versions as independent and their wrong results as different, with one exception: "
    "for {p_same} of the first version's malfunctions, both others give the same wrong result. Deduct these cases "
    "from those with exactly one malfunction.",
)

with ex.part(
    de="Wie wahrscheinlich sind alle drei Ergebnisse korrekt?",
    en="How likely is it that all three results are correct?",
):
    p_ok = ex.answer("p_ok", (1 - p) ** 3, kind=Probability(), tex="p_0", de="keine Fehlfunktion", en="no malfunction")
    ex.mistake(
        p_ok,
        1 - p**3,
        credit=0,
        de="Das ist die Wahrscheinlichkeit, dass mindestens ein Ergebnis korrekt ist.",
        en="That is the probability that at least one result is correct.",
    )

with ex.part(
    de="Wie wahrscheinlich entscheidet sich die Mehrheit für ein falsches Ergebnis?",
    en="How likely is it that the majority settles on a wrong result?",
):
    ex.explain(
        de="Dazu muss die erste Version falsch rechnen und die Fehlfunktion eine gemeinsame sein.",
        en="For this the first version must malfunction, and the malfunction must be a common one.",
    )
    p_miscorrected = ex.answer(
        "p_miscorrected",
        p * p_same,
        kind=Probability(),
        tex=Text(r"p_\mathrm{F}", r"p_\mathrm{W}"),
        de="falsche Mehrheit",
        en="wrong majority",
    )
    ex.mistake(
        p_miscorrected,
        3 * p * p_same,
        de="Eine gemeinsame Fehlfunktion ist ein einziges Ereignis und zählt nicht je Version.",
        en="A common malfunction is a single event and does not count once for each version.",
    )

with ex.part(
    de="Wie wahrscheinlich wird eine einzelne Fehlfunktion überstimmt und so korrigiert?",
    en="How likely is it that a single malfunction is outvoted and so corrected?",
):
    ex.explain(
        de="Jede der drei Versionen kann die einzige falsche sein.",
        en="Any of the three versions can be the only wrong one.",
    )
    p_corrected = ex.answer(
        "p_corrected",
        3 * p * (1 - p) ** 2 - p_miscorrected,
        kind=Probability(),
        tex=Text(r"p_\mathrm{K}", r"p_\mathrm{C}"),
        de="Fehlfunktion korrigiert",
        en="malfunction corrected",
    )
    ex.mistake(
        p_corrected,
        3 * p * (1 - p) ** 2,
        de="Die gemeinsamen Fehlfunktionen werden nicht korrigiert und sind abzuziehen.",
        en="The common malfunctions are not corrected and have to be deducted.",
    )
    ex.mistake(
        p_corrected,
        p * (1 - p) ** 2 - p_miscorrected,
        de="Jede der drei Versionen kann die falsche sein; der Faktor 3 fehlt.",
        en="Any of the three versions can be the wrong one; the factor 3 is missing.",
    )

with ex.part(
    de="Wie wahrscheinlich gibt es keine Mehrheit, weil zwei oder drei Versionen verschieden falsch rechnen?",
    en="How likely is it that there is no majority, because two or three versions malfunction differently?",
):
    p_detected = ex.answer(
        "p_detected",
        3 * p**2 * (1 - p) + p**3,
        kind=Probability(),
        tex=Text(r"p_\mathrm{E}", r"p_\mathrm{D}"),
        de="erkannt, aber nicht korrigiert",
        en="detected, but not corrected",
    )
    ex.follows(p_detected, 1 - p_ok - p_miscorrected - p_corrected)
    ex.mistake(
        p_detected,
        p**2 * (1 - p) + p**3,
        de="Es gibt drei Paare von Versionen; der Faktor 3 fehlt.",
        en="There are three pairs of versions; the factor 3 is missing.",
    )
    ex.explain(
        de="Unabhängige Mehrfach-Fehlfunktionen fallen mit $p^2$, gemeinsame nur mit $p$. Bei zuverlässigen Versionen "
        "begrenzen daher die gemeinsamen den Nutzen.",
        en="Independent multiple malfunctions fall with $p^2$, common ones only with $p$. So with reliable versions "
        "it is the common ones that limit the benefit.",
    )
