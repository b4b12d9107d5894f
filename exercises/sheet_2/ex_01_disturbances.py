from tvex.authoring import Exercise, Text, right, wrong

ex = Exercise(de="Fehler und Störungen", en="Faults and disturbances")

ex.story(
    de="Eine Fehlfunktion kann von einem Fehler herrühren, der dauerhaft im System steckt, oder von "
    "einer zufälligen Störung. Die Ursache bestimmt, was dagegen hilft.",
    en="A malfunction may stem from a fault that stays in the system, or from a random "
    "disturbance. The cause decides what helps against it.",
)

with ex.part(
    de="Welche Aussagen über die Korrektur einer einzelnen Fehlfunktion treffen zu?",
    en="Which statements about correcting a single malfunction are true?",
):
    ex.select(
        "correcting",
        right(
            "retry_disturbance",
            about="disturbance",
            de="Nach einer Störung liefert eine Wiederholung meist das richtige Ergebnis.",
            en="After a disturbance, repeating the request usually gives the right result.",
            why=Text(
                "Dieselbe Störung tritt kaum zweimal hintereinander auf.",
                "The same disturbance hardly ever strikes twice in a row.",
            ),
        ),
        wrong(
            "disturbance_recurs",
            about="disturbance",
            de="Eine Störung verfälscht die Wiederholung meist auf dieselbe Weise.",
            en="A disturbance usually corrupts the repetition in the same way.",
            why=Text(
                "Störungen sind zufällig und hängen nicht an der Anfrage.",
                "Disturbances are random and not tied to the request.",
            ),
        ),
        right(
            "fault_recurs",
            about="fault",
            de="Ein Fehler verursacht bei gleicher Eingabe wieder dieselbe Fehlfunktion.",
            en="Given the same input, a fault causes the same malfunction again.",
            why=Text("Die Ursache steckt weiterhin im System.", "The cause is still in the system."),
        ),
        wrong(
            "retry_fault",
            about="fault",
            de="Einige Wiederholungen genügen, um an einem Fehler vorbeizukommen.",
            en="A few repetitions are enough to get past a fault.",
            why=Text(
                "Jede gleiche Wiederholung läuft in denselben Fehler.",
                "Each identical repetition runs into the same fault.",
            ),
        ),
        right(
            "other_way",
            de="Einen Fehler kann man umgehen, indem man auf anderem Weg rechnet.",
            en="A fault can be avoided by computing the result in another way.",
            why=Text(
                "Ein anderer Rechenweg spricht den Fehler in der Regel nicht an.",
                "Another computation will usually not excite the fault.",
            ),
        ),
        wrong(
            "identical_copy",
            de="Eine baugleiche Zweitausführung korrigiert die Folgen von Entwurfsfehlern.",
            en="An identical second unit corrects the effects of design faults.",
            why=Text(
                "Die Kopie enthält dieselben Entwurfsfehler und irrt ebenso.",
                "The copy has the same design faults and errs alike.",
            ),
        ),
        right(
            "tells_cause",
            about="diagnosis",
            de="Kehrt eine Fehlfunktion bei jeder Wiederholung zurück, spricht das für einen Fehler.",
            en="A malfunction that returns on each repetition points to a fault.",
            why=Text(
                "Zufällige Ursachen wiederholen sich nicht so verlässlich.",
                "Random causes do not repeat so dependably.",
            ),
        ),
        wrong(
            "size_tells_cause",
            about="diagnosis",
            de="Eine große Abweichung vom Sollwert spricht für einen Fehler, eine kleine für eine Störung.",
            en="A large deviation points to a fault, and a small one to a disturbance.",
            why=Text(
                "Beide Ursachen können ein Ergebnis beliebig stark verfälschen.",
                "Either cause can corrupt a result by any amount.",
            ),
        ),
        wrong(
            "needs_location",
            de="Die Korrektur einer gestörten Anfrage setzt voraus, dass die Störquelle bekannt ist.",
            en="Correcting a disturbed request requires knowing the source of the disturbance.",
            why=Text(
                "Es genügt, die Fehlfunktion zu erkennen und zu wiederholen.",
                "It is enough to detect the malfunction and to repeat.",
            ),
        ),
        shown=4,
    )

with ex.part(
    de="Warum lässt sich ein Fehler leichter dauerhaft beseitigen als die Ursache von Störungen?",
    en="Why is it easier to remove a fault for good than the cause of disturbances?",
):
    ex.choose(
        "removing",
        right(
            "one_test",
            de="Ein einziger wiederholter Test zeigt, ob die Reparatur gelungen ist.",
            en="A single repeated test shows whether the repair has worked.",
            why=Text(
                "Bei zufälligen Ursachen braucht man dafür eine Statistik über viele Läufe.",
                "For a random cause this takes statistics over many runs.",
            ),
        ),
        right(
            "no_statistics",
            de="Die Erfolgskontrolle kommt ohne Statistik und deren Irrtümer aus.",
            en="Checking for success needs no statistics, which can mislead.",
            why=Text(
                "Statistische Fehlurteile bauen gute Reparaturen zurück und behalten schlechte.",
                "When statistics mislead, a useful change is reverted or a useless one stays in.",
            ),
        ),
        wrong(
            "more_frequent",
            de="Fehler verursachen häufiger Fehlfunktionen und fallen eher auf.",
            en="Faults cause malfunctions more often and are noticed sooner.",
            why=Text(
                "Manche Fehler wirken viel seltener als Störungen.",
                "Some faults strike far more rarely than disturbances.",
            ),
        ),
        wrong(
            "location",
            de="Das falsche Ergebnis gibt an, an welcher Stelle der Fehler liegt.",
            en="The wrong result tells at which place the fault is located.",
            why=Text("Der Ort muss auch bei Fehlern erst gesucht werden.", "A fault, too, has to be searched for."),
        ),
        wrong(
            "no_new_faults",
            de="Bei der Reparatur eines Fehlers entstehen keine neuen Fehler.",
            en="Repairing a fault does not bring any new faults into the system.",
            why=Text("Jeder Eingriff kann Fehler einbauen.", "Any change can add faults."),
        ),
        wrong(
            "software",
            de="Fehler liegen in der Software, die sich leichter ändern lässt.",
            en="Faults lie in the software, which is easier to change.",
            why=Text("Auch Hardware hat Fehler.", "Hardware has faults too."),
        ),
        wrong(
            "restart",
            de="Ein Neustart setzt das System in einen fehlerfreien Zustand zurück.",
            en="A restart returns the system to a state that is free of faults.",
            why=Text(
                "Ein Neustart bereinigt Daten; der Fehler selbst bleibt.",
                "A restart cleans up data; the fault itself stays.",
            ),
        ),
    )
    ex.explain(
        de="Die Rollen vertauschen sich also: Die Folgen von Störungen sind leicht zu korrigieren, "
        "ihre Ursachen schwer abzustellen. Bei Fehlern ist es umgekehrt.",
        en="So the roles swap: the effects of disturbances are easy to correct and their causes "
        "hard to remove. With faults it is the other way round.",
    )
