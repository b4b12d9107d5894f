from tvex.authoring import Exercise, Probability, Text, each, one_of, product, steps, total

ex = Exercise(de="Tests als Filter", en="Tests as filters")

TESTS = [Text("Review", "review"), Text("Syntaxtest", "syntax check"), Text("Beispielläufe", "example runs")]
found = ex.given(
    "found",
    each(steps(20, 60, 5), steps(70, 150, 5), steps(40, 120, 5)),
    course=[30, 100, 80],
    tex="F",
    de="gefundene Fehler",
    en="faults found",
)
faults = ex.given("total", steps(240, 480, 20), course=300, tex=r"\mu", de="entstandene Fehler", en="faults created")
scale = ex.given(
    "scale", one_of(10, 20, 25, 40, 50, 80, 100, 200), course=100, tex="s", de="Größenfaktor", en="size factor"
)
ex.require(total(found) < 0.88 * faults)
ex.story(
    de="Ein Programm mit schätzungsweise {total} Fehlern durchläuft nacheinander mehrere Tests. Kein "
    "Fehler wird doppelt gefunden.",
    en="A program with an estimated {total} faults goes through several tests in turn. No fault is found twice.",
)
ex.table(found, over=TESTS)

with ex.part(
    de="Welchen Anteil aller entstandenen Fehler findet jeder Test, und welchen finden sie zusammen?",
    en="What share of all the faults created does each test find, and what share do they find together?",
):
    FC_each = ex.answer(
        "FC_each",
        found / faults,
        kind=Probability(),
        percent=True,
        over=TESTS,
        points=2,
        tex=r"\mathit{FC}",
        de="Fehlerabdeckung je Test",
        en="fault coverage of each test",
    )
    FC = ex.answer(
        "FC",
        total(FC_each),
        kind=Probability(),
        percent=True,
        points=0.5,
        tex=Text(r"\mathit{FC}_\mathrm{ges}", r"\mathit{FC}_\mathrm{all}"),
        de="gesamte Fehlerabdeckung",
        en="overall fault coverage",
    )
    ex.mistake(
        FC,
        1 - product(1 - FC_each),
        de="Die Tests finden verschiedene Fehler; ihre Anteile addieren sich daher.",
        en="The tests find different faults, so their shares add up.",
    )

with ex.part(
    de="Wie viele Fehler bleiben in einem {scale}-mal so großen Programm, das ebenso entsteht und getestet wird?",
    en="How many faults are left in a program {scale} times as large that is written and tested alike?",
):
    ex.answer("left", scale * faults * (1 - FC), tex=r"\mu_2", de="verbleibende Fehler", en="faults left")
    ex.explain(
        de="Tests filtern nur einen Anteil heraus. Mit der Größe wächst deshalb auch der Rest, hier auf {left} Fehler.",
        en="Tests filter out only a share. So the remainder grows with the size, here to {left} faults.",
    )
