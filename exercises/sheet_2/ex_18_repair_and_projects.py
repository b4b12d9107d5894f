from tvex.authoring import Exercise, Text, pair, right, wrong

ex = Exercise(de="Reparatur und Projekte", en="Repair and projects")

with ex.part(
    de="Eine Werkstatt sucht Fehler durch Tauschen und legt ausgebaute Teile, die ihren Test bestehen, wieder ins "
    "Lager. Wann erhöht das die zu erwartende Fehleranzahl?",
    en="A workshop locates faults by swapping parts, and restocks the removed parts that pass its test. When does "
    "this raise the expected number of faults?",
):
    ex.choose(
        "reuse",
        right(
            "weaker_test",
            de="wenn ihr Test weniger Fehler findet als der des Herstellers",
            en="if its test finds fewer faults than that of the maker",
            why=Text(
                "Dann kommen Teile ins Lager, die der Hersteller aussortiert hätte.",
                "Parts that the maker would have rejected then go into stock.",
            ),
        ),
        wrong(
            "stronger_test",
            de="wenn ihr Test mehr Fehler findet als der des Herstellers",
            en="if its test finds more faults than that of the maker",
            why=Text(
                "Dann sind die geprüften Altteile sogar besser als neue.",
                "The tested used parts are then even better than new ones.",
            ),
        ),
        wrong(
            "not_the_cause",
            de="wenn das ausgebaute Teil nicht die Ursache des Problems war",
            en="if the removed part was not the cause of the problem",
            why=Text(
                "Gerade dann spricht nichts gegen das Teil.", "In that case there is no reason to suspect the part."
            ),
        ),
        wrong(
            "many_swaps",
            de="wenn sie für eine Reparatur mehrere Teile tauschen muss",
            en="if it has to swap several parts for one repair",
            why=Text("Es zählt, wie gut die Teile geprüft sind.", "What counts is how well the parts are tested."),
        ),
        wrong(
            "false_alarms",
            de="wenn ihr Test auch manche guten Teile aussortiert",
            en="if its test also rejects some parts that are good",
            why=Text("Das kostet Teile, bringt aber keine Fehler ein.", "That wastes parts, but adds no faults."),
        ),
        wrong(
            "other_device",
            de="wenn das Teil später in ein anderes Gerät eingebaut wird",
            en="if the part is later fitted into a different device",
            why=Text(
                "Der Einbauort ändert nichts an seinen Fehlern.", "Where it is fitted does not change its faults."
            ),
        ),
    )

with ex.part(de="Ordnen Sie jeder Beobachtung ihren Grund zu.", en="Match each observation with its reason."):
    ex.match(
        "reasons",
        pair(
            "pareto_testing",
            Text("Auch ein langer Test lässt Fehler übrig.", "Even a long test leaves faults behind."),
            Text(
                "Hinter den häufigen Ursachen stehen immer noch seltenere.",
                "Behind the frequent causes there are always rarer ones.",
            ),
            Text("Hier schadet das Pareto-Prinzip.", "Here the Pareto principle hurts."),
        ),
        pair(
            "pareto_locating",
            Text(
                "Erfahrene Mechaniker finden die meisten Fehler schnell.",
                "Experienced mechanics locate most faults quickly.",
            ),
            Text("Wenige Ursachen erklären den Großteil der Fälle.", "A few causes account for most of the cases."),
            Text(
                "Hier hilft das Pareto-Prinzip: Man probiert diese Ursachen zuerst.",
                "Here the Pareto principle helps: those causes are tried first.",
            ),
        ),
        pair(
            "undo",
            Text("Ein erfolgloser Reparaturversuch wird zurückgebaut.", "A failed repair attempt is undone."),
            Text("Jeder Eingriff kann unbemerkt neue Fehler einbauen.", "Any change can add new faults unnoticed."),
            Text("Der Rückbau entfernt sie wieder.", "Undoing it removes them again."),
        ),
        pair(
            "once",
            Text(
                "Ob eine Änderung der Arbeitsweise einem Projekt genützt hat, bleibt offen.",
                "Whether a new way of working has helped a project remains unknown.",
            ),
            Text(
                "Was nur einmal abläuft, erlaubt weder Wiederholung noch Statistik.",
                "What happens only once allows neither repetition nor statistics.",
            ),
        ),
        pair(
            "process_models",
            Text("Firmen schreiben Vorgehensmodelle vor.", "Companies prescribe process models."),
            Text(
                "Erst ähnliche Abläufe lassen sich vergleichen und verbessern.",
                "Only similar runs can be compared and improved.",
            ),
        ),
        pair(
            "creativity",
            Text(
                "Ungewöhnliche Lösungen haben es in streng geregelten Projekten schwer.",
                "Unusual solutions have a hard time in strictly run projects.",
            ),
            Text(
                "Einheitliche Abläufe gehen auf Kosten der Kreativität.",
                "Uniform procedures come at the price of creativity.",
            ),
        ),
        points=2,
    )
