from tvex.authoring import Exercise, Text, pair, right, wrong

ex = Exercise(de="Verlässlichkeit und Service-Modell", en="Dependability and the service model")

IN_USE = Text("Fehlfunktionen im Betrieb erkennen und entschärfen", "detecting and defusing malfunctions in use")
REMOVAL = Text("Fehler durch Tests finden und beseitigen", "finding faults by testing and removing them")
PREVENTION = Text(
    "Fehler durch einen besseren Entstehungsprozess vermeiden", "preventing faults through a better process"
)

with ex.part(
    de="Verlässlichkeit wird auf drei Ebenen gesichert. Zu welcher gehört jede Maßnahme? Eine Ebene kann mehrmals "
    "oder gar nicht vorkommen.",
    en="Dependability is secured on three levels. To which does each measure belong? A level may occur several times "
    "or not at all.",
):
    ex.match(
        "levels",
        pair(
            "watchdog",
            Text("Ein Watchdog startet eine hängende Steuerung neu.", "A watchdog restarts a controller that hangs."),
            IN_USE,
            Text("Die Ursache bleibt, nur die Folge wird behoben.", "The cause stays; only its effect is dealt with."),
        ),
        pair(
            "resend",
            Text("Ein verfälschtes Datenpaket wird neu angefordert.", "A corrupted data packet is requested again."),
            IN_USE,
            Text("Das korrigiert ein einzelnes Ergebnis.", "This corrects a single result."),
        ),
        pair(
            "emergency_stop",
            Text("Ein Aufzug hält bei widersprüchlichen Sensorwerten an.", "A lift stops when its sensors disagree."),
            IN_USE,
            Text("Der Halt verhindert einen Schaden.", "The stop prevents damage."),
        ),
        pair(
            "solder",
            Text(
                "Eine bei der Endkontrolle entdeckte Lötbrücke wird entfernt.",
                "A solder bridge found at final inspection is removed.",
            ),
            REMOVAL,
            Text("Ein vorhandener Fehler verschwindet.", "An existing fault disappears."),
        ),
        pair(
            "patch",
            Text(
                "Eine falsche Schleifengrenze wird nach einem Probelauf berichtigt.",
                "A wrong loop bound is corrected after a trial run.",
            ),
            REMOVAL,
            Text("Das Produkt selbst wird repariert.", "The product itself is repaired."),
        ),
        pair(
            "memory",
            Text(
                "Ein Speichermodul wird nach einem Prüflauf ausgetauscht.",
                "A memory module is replaced after a diagnostic run.",
            ),
            REMOVAL,
            Text("Mit dem Modul verschwindet die Ursache.", "The cause goes with the module."),
        ),
        pair(
            "oven",
            Text(
                "Der Lötofen wird für künftige Serien besser eingestellt.",
                "The soldering oven is tuned for future batches.",
            ),
            PREVENTION,
            Text("Künftige Produkte entstehen mit weniger Fehlern.", "Future products come with fewer faults."),
        ),
        pair(
            "training",
            Text(
                "Ein Team wird vor dem Projekt in der Programmiersprache geschult.",
                "A team is trained in the programming language before the project.",
            ),
            PREVENTION,
            Text("Das wirkt, bevor ein Fehler entsteht.", "This acts before a fault arises."),
        ),
        pair(
            "clean_room",
            Text(
                "Eine Chipfabrik filtert ihre Raumluft gründlicher.", "A chip factory filters its air more thoroughly."
            ),
            PREVENTION,
            Text(
                "Geändert wird die Fertigung, nicht ein fertiges Produkt.",
                "It changes the production, not a finished product.",
            ),
        ),
        shown=4,
    )

with ex.part(
    de="Welche Aussagen über Fehlerkultur treffen zu? Die Modelle der Vorlesung setzen eine ideale voraus.",
    en="Which statements about error culture are true? The course's models assume an ideal one.",
):
    ex.select(
        "culture",
        right(
            "group",
            about="meaning",
            de="Fehlerkultur ist die Art, wie eine Gruppe mit Fehlern umgeht.",
            en="An error culture is the way a group deals with mistakes.",
            why=Text(
                "Dazu gehört, ob Probleme gemeldet und behoben werden.",
                "That includes whether problems are reported and mended.",
            ),
        ),
        wrong(
            "count",
            about="meaning",
            de="Fehlerkultur ist die Anzahl der Fehler, die eine Gruppe macht.",
            en="An error culture is the number of mistakes a group makes.",
            why=Text("Der Begriff meint den Umgang mit Fehlern.", "The term means how mistakes are treated."),
        ),
        right(
            "until_gone",
            about="ideal",
            de="Im Ideal wird jedes erkannte Problem bis zur Beseitigung bearbeitet.",
            en="Ideally, nobody gives up on a known problem before it is solved.",
            why=Text("Übrig bleibt dann nur, was niemand erkannt hat.", "Only what nobody has detected then remains."),
        ),
        wrong(
            "no_faults",
            about="ideal",
            de="Im Ideal entstehen bei Entwurf und Fertigung keine Fehler mehr.",
            en="Ideally, design and production no longer give rise to faults.",
            why=Text(
                "Fehler entstehen weiterhin; ideal ist der Umgang mit ihnen.",
                "Faults still arise; what is ideal is how they are treated.",
            ),
        ),
        right(
            "ignores_cost",
            about="cost",
            de="Das Ideal lässt Kosten und Gewohnheiten außer Acht.",
            en="The ideal leaves cost and custom out of account.",
            why=Text(
                "In der Praxis bleiben ihretwegen auch bekannte Fehler bestehen.",
                "In practice they are why even known faults stay.",
            ),
        ),
        wrong(
            "pays",
            about="cost",
            de="Im Ideal wird ein Fehler beseitigt, sofern sich der Aufwand lohnt.",
            en="Ideally, a fault is removed provided that it is worth the effort.",
            why=Text("Das Ideal fragt nicht nach den Kosten.", "The ideal does not ask about cost."),
        ),
        right(
            "simple",
            about="reason",
            de="Die ideale Fehlerkultur wird angenommen, weil sie die Modelle vereinfacht.",
            en="The ideal culture is assumed because it simplifies the models.",
            why=Text(
                "Erkannt heißt dann beseitigt; das spart Parameter.",
                "Detected then means removed, which saves parameters.",
            ),
        ),
        wrong(
            "usual",
            about="reason",
            de="Die ideale Fehlerkultur wird angenommen, weil sie in Firmen üblich ist.",
            en="The ideal culture is assumed because it is usual in companies.",
            why=Text("Termine und Kosten stehen ihr oft entgegen.", "Deadlines and costs often stand in its way."),
        ),
        right(
            "undetected",
            about="detection",
            de="Auch bei idealer Fehlerkultur können Fehler im Produkt bleiben.",
            en="Faults can stay in the product even with an ideal culture.",
            why=Text("Beseitigt wird nur, was erkannt wird.", "Only what is detected is removed."),
        ),
        wrong(
            "all_found",
            about="detection",
            de="Bei idealer Fehlerkultur finden die Tests die letzten Fehler.",
            en="With an ideal culture, the tests find the very last faults.",
            why=Text("Wie viel ein Test findet, hängt vom Test ab.", "How much a test finds depends on the test."),
        ),
        shown=4,
        points=1,
    )

with ex.part(
    de="Welche Angaben über ein System behält das Service-Modell?",
    en="Which facts about a system does the service model keep?",
):
    ex.select(
        "kept",
        right(
            "requests",
            de="wie viele Anforderungen eintreffen",
            en="how many requests arrive",
            why=Text("Das ist der Zählwert SR.", "That is the count SR."),
        ),
        right(
            "delivered",
            de="wie oft eine Leistung erbracht wird",
            en="how often a service is delivered",
            why=Text("Das ist der Zählwert DS.", "That is the count DS."),
        ),
        right(
            "missing",
            de="ob eine Leistung ausbleibt",
            en="whether a request goes unanswered",
            why=Text("Solche Fälle zählt NS.", "NS counts such cases."),
        ),
        right(
            "correct",
            de="welcher Anteil der Ergebnisse korrekt ist",
            en="which share of the results is correct",
            why=Text("Er folgt aus den Zählwerten CS und DS.", "It follows from the counts CS and DS."),
        ),
        right(
            "malfunctions",
            de="die Anzahl der Fehlfunktionen",
            en="the number of malfunctions",
            why=Text("Das ist der Zählwert MF.", "That is the count MF."),
        ),
        wrong(
            "function",
            de="welche Funktion berechnet wird",
            en="which function is computed",
            why=Text("Von der Funktion sieht das Modell ab.", "The model leaves out the function."),
        ),
        wrong(
            "technology",
            de="ob Hardware oder Software rechnet",
            en="whether hardware or software does the work",
            why=Text("Von der Umsetzung sieht das Modell ab.", "The model leaves out the implementation."),
        ),
        wrong(
            "lines",
            de="wie viele Codezeilen das Programm hat",
            en="how many lines of code the program has",
            why=Text(
                "Das gehört zur Umsetzung; gezählt werden Leistungen.",
                "That belongs to the implementation; it is services that are counted.",
            ),
        ),
        wrong(
            "deviation",
            de="wie weit ein Ergebnis vom Sollwert abweicht",
            en="how far a result is off",
            why=Text("Ein Ergebnis gilt nur als korrekt oder falsch.", "A result counts only as correct or wrong."),
        ),
        wrong(
            "modules",
            de="die Anzahl der Baugruppen",
            en="the number of circuit boards",
            why=Text("Der innere Aufbau bleibt außen vor.", "The inner structure is left out."),
        ),
        shown=5,
        points=1,
    )

with ex.part(
    de="Worauf lässt sich das Service-Modell anwenden? Welche Aussagen treffen zu?",
    en="What can the service model be applied to? Which statements are true?",
):
    ex.select(
        "scope",
        right(
            "circuit",
            about="circuit",
            de="Es passt auf eine Schaltung, die in jedem Takt eine Ausgabe bildet.",
            en="It fits a circuit that forms an output in each clock cycle.",
            why=Text("Jeder Takt ist eine Anforderung.", "Each cycle is a request."),
        ),
        wrong(
            "software_only",
            about="circuit",
            de="Für digitale Schaltungen ist es ungeeignet, da sie kein Programm ausführen.",
            en="It is unfit for digital circuits, as they run no program.",
            why=Text("Auch Schaltungen machen aus Eingaben Ausgaben.", "Circuits, too, turn inputs into outputs."),
        ),
        right(
            "factory",
            about="factory",
            de="Es passt auf eine Fertigung, da diese auf Auftrag Produkte liefert.",
            en="It fits a production line, as that makes products to order.",
            why=Text(
                "Ein defektes Produkt ist dort die Fehlfunktion.", "There, a defective product is the malfunction."
            ),
        ),
        wrong(
            "work_steps",
            about="factory",
            de="Es passt auf eine Fertigung und bildet dort die Arbeitsschritte ab.",
            en="It fits a production line, and describes the steps of its work.",
            why=Text(
                "Es zählt die Produkte; wie sie entstehen, lässt es weg.",
                "It counts the products and omits how they are made.",
            ),
        ),
        right(
            "design",
            about="people",
            de="Es erfasst auch Entwurfsarbeit, die Menschen leisten.",
            en="It also covers design work that is done by people.",
            why=Text(
                "Aus einer Vorgabe entsteht ein richtiger oder falscher Entwurf.",
                "A specification is turned into a right or a wrong design.",
            ),
        ),
        wrong(
            "machines_only",
            about="people",
            de="Es passt auf Maschinen, nicht aber auf menschliche Arbeit.",
            en="It fits machines, but not work that is done by people.",
            why=Text("Wer die Leistung erbringt, spielt keine Rolle.", "Who delivers the service does not matter."),
        ),
        right(
            "server",
            about="inside",
            de="Es passt auf einen Server, dessen Aufbau unbekannt ist.",
            en="It fits a server whose inner structure is unknown.",
            why=Text(
                "Anfragen und Antworten lassen sich von außen zählen.",
                "Requests and responses can be counted from outside.",
            ),
        ),
        wrong(
            "locates",
            about="inside",
            de="Es passt auf ein Programm und zeigt dessen fehlerhafte Zeilen.",
            en="It fits a program, and shows which of its lines are faulty.",
            why=Text("Zählwerte sagen nichts über den Ort eines Fehlers.", "Counts do not tell where a fault lies."),
        ),
        right(
            "separate",
            about="condition",
            de="Es setzt voraus, dass sich einzelne Leistungen abgrenzen lassen.",
            en="It requires that single services can be told apart.",
            why=Text("Sonst gäbe es nichts zu zählen.", "Otherwise there would be nothing to count."),
        ),
        wrong(
            "equal_time",
            about="condition",
            de="Es setzt voraus, dass die Leistungen gleich lange dauern.",
            en="It requires that the services take equally long.",
            why=Text("Die Zählwerte hängen nicht an der Dauer.", "The counts do not depend on the duration."),
        ),
        shown=4,
        points=1,
    )

with ex.part(
    de="Was besagt der Zusatz ACR an einem Verhältnis von Zählwerten?",
    en="What does the mark ACR on a ratio of counts say?",
):
    ex.choose(
        "acr",
        right(
            "large",
            de="Erst bei genügend großen Zählwerten ist es ein brauchbarer Schätzwert.",
            en="It takes many counted events for it to be a good estimate.",
            why=Text("Bei wenigen Ereignissen überwiegt der Zufall.", "With few events, chance dominates."),
        ),
        right(
            "chance",
            de="Bei kleinen Zählwerten kann es weit vom wahren Wert abweichen.",
            en="With small counts it may be far from the true value.",
            why=Text(
                "Zählwerte schwanken zufällig, kleine im Verhältnis am stärksten.",
                "Counts vary at random, and small ones most in proportion.",
            ),
        ),
        wrong(
            "exact",
            de="Es gibt unabhängig von den Zählwerten den wahren Wert an.",
            en="It gives the true value, whatever the size of the counts.",
            why=Text("Ein gezähltes Verhältnis bleibt eine Schätzung.", "A counted ratio remains an estimate."),
        ),
        wrong(
            "crashes",
            de="Es gilt erst, nachdem die Abstürze herausgerechnet wurden.",
            en="It holds only once the crashes have been taken out.",
            why=Text(
                "Der Zusatz betrifft die Größe der Zählwerte, nicht ihre Art.",
                "The mark concerns the size of the counts, not their kind.",
            ),
        ),
        wrong(
            "bound",
            de="Es ist eine obere Schranke, unter der der wahre Wert liegt.",
            en="It is an upper bound, below which the true value lies.",
            why=Text("Der wahre Wert kann darüber oder darunter liegen.", "The true value may lie above or below."),
        ),
        wrong(
            "small",
            de="Bei großen Zählwerten verliert es als Schätzwert an Genauigkeit.",
            en="With large counts it loses its accuracy as an estimate.",
            why=Text("Große Zählwerte machen die Schätzung genauer.", "Large counts make the estimate more accurate."),
        ),
        wrong(
            "equal",
            de="Es ist nur brauchbar, wenn Zähler und Nenner ähnlich groß sind.",
            en="It is usable only when both counts are of about the same size.",
            why=Text("Auch sehr kleine Raten lassen sich schätzen.", "Very small rates can be estimated too."),
        ),
    )
