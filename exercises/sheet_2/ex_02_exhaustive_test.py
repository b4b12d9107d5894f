from tvex.authoring import Exercise, round_numbers, steps

ex = Exercise(de="Vollständiger Test", en="Exhaustive test")

w = ex.given("w", steps(34, 46), course=40, de="Anzahl der Eingabebits", en="number of input bits")
t_step = ex.given(
    "t_step",
    round_numbers(10, 500),
    course=100,
    unit="ns",
    tex=r"\tau",
    de="Dauer eines Testschritts",
    en="time of one test step",
)
ex.story(
    de="Eine Funktion ohne Gedächtnis hat {w} Eingabebits. Ein Testschritt dauert {t_step}, ein Jahr (a) hat 365 Tage.",
    en="A function without memory has {w} input bits. One test step takes {t_step}, and a year (a) has 365 days.",
)

with ex.part(
    de="Wie lange dauert es, jeden Eingabewert einmal anzulegen?",
    en="How long does it take to apply every input value once?",
):
    ex.explain(de="Es gibt $2^w$ Eingabewerte.", en="There are $2^w$ input values.")
    t_values = ex.answer("t_values", 2**w * t_step, unit="h", tex="t_1", de="Testdauer in a)", en="time in a)")

with ex.part(
    de="Wie lange dauert es, an jedem Eingang die Folge 1-0-1 anzulegen, und zwar bei jeder "
    "Belegung der übrigen Eingänge? Jede Folge zählt als drei eigene Schritte.",
    en="How long does it take to apply the sequence 1-0-1 to each input, under every value of the "
    "other inputs? Each sequence counts as three steps of its own.",
):
    ex.explain(
        de="Zu jedem der $w$ Eingänge gehören $2^{w-1}$ Belegungen der übrigen.",
        en="For each of the $w$ inputs, the others have $2^{w-1}$ values.",
    )
    t_triples = ex.answer(
        "t_triples", 3 * w * 2 ** (w - 1) * t_step, unit="d", tex="t_2", de="Testdauer in b)", en="time in b)"
    )
    ex.mistake(
        t_triples,
        2 * t_triples,
        de="Die übrigen Eingänge sind nur $w-1$, nicht $w$.",
        en="There are only $w-1$ other inputs, not $w$.",
    )

with ex.part(
    de="Wie lange dauert es, jeden Wechsel von einem Eingabewert zu einem anderen zu testen, mit "
    "einem Schritt je Wechsel?",
    en="How long does it take to test every change from one input value to another, at one step for each change?",
):
    t_changes = ex.answer(
        "t_changes", 2**w * (2**w - 1) * t_step, unit="a", tex="t_3", de="Testdauer in c)", en="time in c)"
    )
    ex.explain(
        de="Schon bei {w} Bit ist ein vollständiger Test aller Wechsel unmöglich. Tests sind daher "
        "fast immer Stichproben.",
        en="Even with {w} bits, testing all changes is out of reach. So a test is nearly always a sample.",
    )
