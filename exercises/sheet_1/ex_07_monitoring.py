from tvex.authoring import Exercise, Probability, Text, Whole, steps

from ..subject.count_graphs import monitor_graph

ex = Exercise(de="Überwachung", en="Monitoring")

n = ex.given("n", steps(30000, 80000, 2000), course=100000, de="Ergebnisse", en="results")
MF = ex.given("MF", steps(2000, 4000, 100), course=1000, de="Fehlfunktionen", en="malfunctions")
CR = ex.given("CR", steps(250, 700, 10), course=100, de="Abstürze", en="crashes")
DM = ex.given(
    "DM",
    lambda MF: steps(MF // 100 * 60, MF // 100 * 92, 10),
    course=600,
    de="erkannte Fehlfunktionen",
    en="detected malfunctions",
)
PM = ex.given("PM", steps(120, 400, 10), course=10, de="Phantom-Fehlfunktionen", en="phantom malfunctions")
ex.story(
    de="Ein System liefert {n} Ergebnisse, von denen {MF} falsch sind. Seine Überwachung meldet {DM} der falschen und "
    "{PM} der korrekten Ergebnisse. Bei weiteren {CR} akzeptierten Anforderungen stürzt es ohne Ergebnis ab.",
    en="A system produces {n} results, of which {MF} are wrong. Its monitor flags {DM} of the wrong results and {PM} "
    "of the correct ones. On a further {CR} accepted requests it crashes without a result.",
)

with ex.part(de="Ergänzen Sie die fehlenden Zählwerte im Graphen.", en="Fill in the counts that the graph lacks."):
    ex.show(lambda n, MF, CR, DM, PM, lang: monitor_graph(lang, n=n, MF=MF, CR=CR, DM=DM, PM=PM))
    RA = ex.answer("RA", n + CR, kind=Whole(), points=0.5, de="akzeptierte Anforderungen", en="accepted requests")
    CS = ex.answer("CS", n - MF, kind=Whole(), points=0.5, de="korrekte Ergebnisse", en="correct results")
    ex.mistake(
        CS,
        n - MF - PM,
        de="Auch die zu Unrecht gemeldeten Ergebnisse sind korrekt.",
        en="The results that are flagged by mistake are correct too.",
    )
    NDM = ex.answer(
        "NDM", MF - DM, kind=Whole(), points=0.5, de="nicht erkannte Fehlfunktionen", en="undetected malfunctions"
    )
    ex.mistake(
        NDM,
        MF - DM - PM,
        credit=0,
        de="Phantom-Fehlfunktionen gehören nicht zu den falschen Ergebnissen.",
        en="Phantom malfunctions are not among the wrong results.",
    )
    ex.work(
        lambda n, MF, CR, DM, PM, RA, CS, NDM, lang: monitor_graph(
            lang, n=n, MF=MF, CR=CR, DM=DM, PM=PM, RA=RA, CS=CS, NDM=NDM
        )
    )

with ex.part(
    de="Schätzen Sie die Fehlfunktionsabdeckung und die Rate der Phantom-Fehlfunktionen je korrektem Ergebnis.",
    en="Estimate the malfunction coverage, and the rate of phantom malfunctions per correct result.",
):
    ex.explain(
        de="Jeder Anteil ist der Zählwert am Ende einer Kante, geteilt durch den an ihrem Anfang.",
        en="Each share is the count at the end of an edge, divided by the count at its start.",
    )
    MC = ex.answer("MC", DM / MF, kind=Probability(), de="Fehlfunktionsabdeckung", en="malfunction coverage")
    ex.mistake(
        MC,
        (DM + PM) / MF,
        de="Zur Abdeckung zählen nur die zu Recht gemeldeten Ergebnisse.",
        en="Only the results that are rightly flagged count towards the coverage.",
    )
    zeta_PM = ex.answer(
        "zeta_PM", PM / CS, kind=Probability(), de="Rate der Phantom-Fehlfunktionen", en="rate of phantom malfunctions"
    )
    ex.mistake(
        zeta_PM,
        PM / n,
        de="Bezugsgröße sind die korrekten Ergebnisse, nicht alle.",
        en="The rate refers to the correct results, not to all of them.",
    )

with ex.part(
    de="Wie zuverlässig erscheint das System, wenn man jede Meldung für eine Fehlfunktion hält, und wie zuverlässig "
    "ist es wirklich? Wie groß sind Zuverlässigkeit und Erbringungsrate (je akzeptierter Anforderung), wenn alle "
    "gemeldeten Ergebnisse verworfen werden?",
    en="How reliable does the system appear if each flag is taken for a malfunction, and how reliable is it really? "
    "What are its reliability and its delivery rate (per accepted request) if all flagged results are dropped?",
):
    observed = ex.answer(
        "R_observed",
        n / (DM + PM),
        unit="DS/MF",
        tex=Text(r"R_\mathrm{beob}", r"R_\mathrm{obs}"),
        de="beobachtete Zuverlässigkeit",
        en="observed reliability",
    )
    ex.mistake(
        observed,
        n / DM,
        de="Von außen sind Phantom-Fehlfunktionen nicht von echten zu unterscheiden; sie zählen mit.",
        en="From outside, phantom malfunctions look like real ones; they count too.",
    )
    ex.answer("R", n / MF, unit="DS/MF", de="wirkliche Zuverlässigkeit", en="true reliability")
    ex.explain(
        de="Nach dem Verwerfen sind nur die nicht gemeldeten Ergebnisse erbracht, und nur die nicht erkannten "
        "Fehlfunktionen bleiben darunter.",
        en="After dropping, only the results that were not flagged are delivered, and only the undetected "
        "malfunctions remain among them.",
    )
    DS = ex.step("DS", n - DM - PM, kind=Whole(), de="erbrachte Leistungen", en="delivered services")
    R_MT = ex.answer("R_MT", DS / NDM, unit="DS/MF", de="Zuverlässigkeit mit Verwerfen", en="reliability with dropping")
    ex.mistake(
        R_MT,
        n / NDM,
        de="Verworfene Ergebnisse sind keine erbrachten Leistungen.",
        en="Dropped results are not delivered services.",
    )
    eta_DS = ex.answer("eta_DS", DS / RA, kind=Probability(), de="Erbringungsrate", en="delivery rate")
    ex.mistake(
        eta_DS,
        DS / n,
        de="Auch die abgestürzten Anforderungen wurden akzeptiert.",
        en="The requests that crashed had been accepted too.",
    )
    ex.explain(
        de="Das Verwerfen erkauft Zuverlässigkeit mit Leistungen, die nicht erbracht werden.",
        en="Dropping buys reliability at the price of services that are not delivered.",
    )
