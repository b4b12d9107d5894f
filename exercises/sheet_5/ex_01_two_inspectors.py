from tvex.authoring import Exercise, Probability, item, several, steps

from ..formulas.checks import capture_recapture, inspection_coverage

ex = Exercise(de="Zwei Inspekteure", en="Two inspectors")

NLOC = ex.given(
    "NLOC",
    steps(800, 2500, 100),
    course=1000,
    de="Codezeilen ohne Kommentar- und Leerzeilen",
    en="lines of code, without comments and blank lines",
)
found = ex.given(
    "found",
    several(steps(35, 95), 2, distinct=True),
    course=[85, 76],
    tex="F",
    de="Funde von Inspekteur $i$",
    en="faults found by inspector $i$",
)
both = ex.given("both", lambda found: steps(min(found) * 2 // 5, min(found) * 7 // 10), course=56, tex="F_{12}")
hours = ex.given(
    "hours", several(steps(3, 9, 0.5), 2), course=[5, 4], unit="h", tex="t", de="Arbeitszeit", en="working time"
)
F1, F2 = item(found, 0), item(found, 1)
ex.story(
    de="Die Inspekteure 1 und 2 lesen unabhängig voneinander dasselbe Programm mit {NLOC} Codezeilen. Auf beiden "
    "Listen zugleich stehen {both} Fehler. Nehmen Sie an, dass alle Fehler gleich schwer zu finden sind.",
    en="Inspectors 1 and 2 read the same program of {NLOC} lines of code, independently of each other. Their lists "
    "have {both} faults in common. Assume that all faults are equally hard to find.",
)
ex.table(found, hours)

with ex.part(
    de="Bestimmen Sie für jeden Inspekteur die Effizienz (Funde je Stunde) und die Effektivität (Funde je 1000 "
    "Codezeilen).",
    en="Find each inspector's efficiency (faults found per hour) and effectiveness (faults found per 1000 lines of "
    "code).",
):
    ex.answer("per_hour", found / hours, unit="1/h", tex="e_t", de="Effizienz", en="efficiency")
    per_kNLOC = ex.answer("per_kNLOC", 1000 * found / NLOC, tex="e_{1000}", de="Effektivität", en="effectiveness")
    ex.mistake(
        per_kNLOC,
        found / NLOC,
        de="Das sind die Funde je Zeile; gefragt sind sie je 1000 Zeilen.",
        en="These are the faults per line; the question asks for those per 1000 lines.",
    )

with ex.part(
    de="Schätzen Sie nach dem Capture-Recapture-Verfahren, wie viele Fehler das Programm enthält und wie viele davon "
    "keiner der beiden gefunden hat. Runden Sie nicht auf ganze Fehler.",
    en="Estimate by capture and recapture how many faults the program contains, and how many of them neither "
    "inspector has found. Do not round to whole faults.",
):
    ex.explain(
        de="Der zweite Inspekteur findet von den Funden des ersten etwa denselben Anteil wie von allen Fehlern: "
        "$F_{12}/F_1 = F_2/\\mu$.",
        en="The second inspector finds about the same share of the first one's faults as of all faults: $F_{12}/F_1 = "
        "F_2/\\mu$.",
    )
    faults = ex.answer(
        "total",
        capture_recapture(F1=F1, F2=F2),
        points=1.5,
        tex=r"\mu",
        de="geschätzte Fehleranzahl",
        en="estimated number of faults",
    )
    ex.explain(de="Was auf beiden Listen steht, zählt nur einmal:", en="What is on both lists counts only once:")
    known = ex.step(
        "known", F1 + F2 - both, tex=r"F_{\cup}", de="verschiedene gefundene Fehler", en="different faults found"
    )
    ex.mistake(
        known,
        F1 + F2,
        de="Die von beiden gefundenen Fehler sind doppelt gezählt.",
        en="The faults that both have found are counted twice.",
    )
    ex.mistake(
        known,
        both,
        de="Gefunden ist ein Fehler schon, wenn er auf einer der Listen steht.",
        en="A fault has been found as soon as it is on one of the lists.",
    )
    missed = ex.answer("missed", faults - known, tex=r"\mu_0", de="nicht gefundene Fehler", en="faults not found")
    ex.require(missed > 10)

with ex.part(
    de="Welche Fehlerabdeckung erreichen beide zusammen?", en="What fault coverage do the two reach together?"
):
    FC = ex.answer("FC", inspection_coverage(F=faults - missed, mu=faults), kind=Probability(), percent=True)
    ex.way(FC, known / faults, de=r"die Rechnung $F_{\cup}/\mu$.", en=r"computing $F_{\cup}/\mu$.")
    ex.explain(
        de="Die Schätzung ist eher zu günstig: In Wirklichkeit finden beide vor allem die auffälligen Fehler. Das "
        "vergrößert die Schnittmenge, und es bleiben meist mehr Fehler unentdeckt als berechnet.",
        en="The estimate tends to flatter: in practice both find the conspicuous faults first. That enlarges the "
        "overlap, and usually more faults stay hidden than computed.",
    )
