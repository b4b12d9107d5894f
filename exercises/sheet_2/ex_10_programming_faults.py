from tvex.authoring import Exercise, round_numbers, steps

from ..formulas.faults import faults_after_test

ex = Exercise(de="Verbleibende Programmierfehler", en="Programming faults left")

NLOC = ex.given("NLOC", round_numbers(2e4, 5e5), course=100000, de="Codezeilen", en="lines of code")
rate = ex.given(
    "per_kNLOC", steps(15, 60, 5), course=40, tex=r"\xi", de="Fehler je 1000 Zeilen", en="faults in 1000 lines"
)
FC = ex.given("FC", steps(0.6, 0.94, 0.02), course=0.8, percent=True, de="Fehlerabdeckung", en="fault coverage")
ex.story(
    de="Ein Programm hat {NLOC} Codezeilen. Beim Schreiben entstehen {per_kNLOC} Fehler je 1000 "
    "Zeilen. Der Test findet {FC} davon, und diese werden beseitigt.",
    en="A program has {NLOC} lines of code. Writing it creates {per_kNLOC} faults in every 1000 "
    "lines. The test finds {FC} of them, and those are removed.",
)

with ex.part(
    de="Wie viele Fehler entstehen, und wie viele bleiben?", en="How many faults are created, and how many are left?"
):
    created = ex.answer("created", NLOC * rate / 1000, tex=r"\mu_1", de="entstandene Fehler", en="faults created")
    left = ex.answer("left", faults_after_test(mu1=created), tex=r"\mu_2", de="verbleibende Fehler", en="faults left")
    ex.mistake(left, created * FC, de="Das sind die gefundenen Fehler.", en="Those are the faults found.")
    ex.explain(
        de="Auch nach einem guten Test geht das Programm mit etwa {left} Fehlern in den Einsatz.",
        en="Even after a good test, the program goes into use with about {left} faults.",
    )
