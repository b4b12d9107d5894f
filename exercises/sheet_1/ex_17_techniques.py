from tvex.authoring import Exercise, Text, pair, right, wrong

ex = Exercise(de="Fehlfunktionen behandeln", en="Handling malfunctions")

FORMAT = Text("Formatkontrolle", "format check")
DUPLICATION = Text("Wertekontrolle durch Verdopplung", "value check by duplication")
INVERSION = Text("Wertekontrolle durch Zurückrechnen auf die Eingabe", "value check by computing back to the input")
CORRECTNESS = Text("Wertekontrolle durch einen Korrektheitstest", "value check by a test of correctness")

with ex.part(de="Welche Technik wird jeweils eingesetzt?", en="Which technique is used in each case?"):
    ex.match(
        "techniques",
        pair(
            "timeout",
            Text(
                "Ein Browser gibt auf, wenn der Server lange schweigt.",
                "A browser gives up when the server stays silent for long.",
            ),
            Text("Zeitüberwachung mit Abbruch", "time-out with abort"),
            Text("Ohne Frist würde er endlos warten.", "Without a deadline it would wait forever."),
        ),
        pair(
            "retry",
            Text(
                "Ein Busknoten erhält einen verfälschten Rahmen kurz darauf unversehrt.",
                "A bus node that got a corrupted frame soon gets it intact.",
            ),
            Text("Wiederholung nach falscher Prüfsumme", "retry after a bad checksum"),
            Text(
                "Eine Störung trifft selten auch den zweiten Versuch.",
                "A disturbance seldom hits the second attempt too.",
            ),
        ),
        pair(
            "workaround",
            Text(
                "Wer vor dem Drucken erst die Vorschau öffnet, erlebt den bekannten Absturz nicht.",
                "Users who open the preview before printing escape the known crash.",
            ),
            Text("Fehlerumgehung durch andere Eingabefolge", "working around a fault by reordering inputs"),
            Text("Der Fehler bleibt, wird aber nicht angesprochen.", "The fault stays, but is not excited."),
        ),
        pair(
            "power",
            Text(
                "Ein Telefon nutzt die letzte Akkuladung, um offene Daten abzulegen.",
                "A phone uses the last of its battery to store open data.",
            ),
            Text("Zustandssicherung beim Abschalten", "saving state at power-off"),
            Text("Der Verlust der Versorgung kündigt sich rechtzeitig an.", "The loss of power gives enough warning."),
        ),
        pair(
            "checkpoint",
            Text(
                "Ein Editor bietet nach einem Absturz den Text von vor fünf Minuten an.",
                "After a crash, an editor offers the text of five minutes ago.",
            ),
            Text("Neustart vom zuletzt gesicherten Zustand", "resuming from the latest checkpoint"),
            Text(
                "Verloren ist nur die Arbeit seit der letzten Sicherung.", "Only the work since the last save is lost."
            ),
        ),
        pair(
            "report",
            Text(
                "Ein Programm bittet darum, einen Speicherauszug versenden zu dürfen.",
                "A program asks for permission to send off a memory dump.",
            ),
            Text("Absturzbericht an den Hersteller", "crash report to the maker"),
            Text(
                "So lässt sich der Fehler in einer späteren Version beseitigen.",
                "The fault can then be removed in a later version.",
            ),
        ),
        shown=4,
    )

with ex.part(de="Welche Lösung folgt dem Ruhestromprinzip?", en="Which design follows the closed-circuit principle?"):
    ex.choose(
        "closed_circuit",
        right(
            "brake",
            de="Eine Bremse greift, sobald der Druck in ihrer Leitung wegfällt.",
            en="A brake engages as soon as the pressure in its line is lost.",
            why=Text("Auch eine gerissene Leitung löst die Bremsung aus.", "A torn line triggers the brake too."),
        ),
        right(
            "loop",
            de="Ein Alarm ertönt, sobald in der Meldeschleife kein Strom fließt.",
            en="An alarm sounds as soon as no current flows in the sensor loop.",
            why=Text("Auch ein durchtrenntes Kabel löst den Alarm aus.", "A cut cable sets off the alarm too."),
        ),
        right(
            "heartbeat",
            de="Ein Roboter hält an, wenn das Freigabesignal ausbleibt.",
            en="A robot stops when its enabling signal fails to arrive.",
            why=Text("Auch ein Ausfall des Senders hält ihn an.", "A failure of the sender stops it too."),
        ),
        wrong(
            "stop_message",
            de="Ein Kran hält an, wenn ihn ein Stoppbefehl per Funk erreicht.",
            en="A crane stops when a stop command reaches it by radio.",
            why=Text("Fällt der Funk aus, fährt er weiter.", "If the radio fails, it keeps moving."),
        ),
        wrong(
            "closing_contact",
            de="Ein Alarm ertönt, sobald ein Melder den Stromkreis schließt.",
            en="An alarm sounds as soon as a sensor closes the circuit.",
            why=Text("Ein Kabelbruch bliebe unbemerkt.", "A broken cable would go unnoticed."),
        ),
        wrong(
            "standby",
            de="Ein Steuergerät senkt in Ruhepausen seine Stromaufnahme.",
            en="A control unit lowers its current draw while it is idle.",
            why=Text("Das spart Energie, sichert aber nichts.", "That saves energy, but secures nothing."),
        ),
        wrong(
            "last_value",
            de="Ein Heizregler behält den letzten Messwert, wenn der Fühler ausfällt.",
            en="A heater keeps the last reading when its sensor fails.",
            why=Text("Er heizt dann ohne Kontrolle weiter.", "It then goes on heating unchecked."),
        ),
        wrong(
            "powered_valve",
            de="Ein Gasventil schließt, sobald seine Spule Strom erhält.",
            en="A gas valve closes as soon as its coil receives current.",
            why=Text("Ohne Strom bliebe es offen.", "Without power it would stay open."),
        ),
    )
    ex.explain(
        de="Beim Ruhestromprinzip liegt ein Signal an, solange alles in Ordnung ist; eine defekte Überwachung gilt "
        "daher als Notfall.",
        en="The closed-circuit principle keeps a signal up while all is well, so a broken safeguard counts as an "
        "emergency.",
    )

with ex.part(
    de="Welche Aussagen über Fail-Fast, Fail-Slow und die Isolation von Prozessen treffen zu?",
    en="Which statements about fail-fast, fail-slow and the isolation of processes are true?",
):
    ex.select(
        "reactions",
        right(
            "fast_test",
            about="testing",
            de="Fail-Fast eignet sich für den Test, weil mehr Probleme sichtbar werden.",
            en="In a test, fail-fast brings more problems to light.",
            why=Text(
                "Schon die erste Unstimmigkeit führt zum Abbruch.", "The very first inconsistency leads to an abort."
            ),
        ),
        wrong(
            "slow_test",
            about="testing",
            de="Fail-Slow eignet sich für den Test, weil mehr Probleme sichtbar werden.",
            en="In a test, fail-slow brings more problems to light.",
            why=Text("Wer weiterarbeitet, verdeckt Probleme.", "Carrying on hides problems."),
        ),
        right(
            "slow_use",
            about="use",
            de="Im Einsatz hält Fail-Slow ein System trotz kleiner Probleme am Laufen.",
            en="In use, fail-slow keeps a system running despite small problems.",
            why=Text("Es arbeitet etwa mit Ersatzwerten weiter.", "It carries on, with default values for instance."),
        ),
        wrong(
            "fast_use",
            about="use",
            de="Im Einsatz senkt Fail-Fast die Anzahl der abgebrochenen Leistungen.",
            en="In use, fail-fast lowers the number of aborted services.",
            why=Text("Fail-Fast bricht häufiger ab.", "Fail-fast aborts more often."),
        ),
        right(
            "virtual",
            about="addresses",
            de="Dieselbe virtuelle Adresse kann in zwei Prozessen verschiedene Speicherzellen meinen.",
            en="One virtual address can mean different memory cells in two processes.",
            why=Text(
                "Jeder Prozess hat seine eigene Adressumsetzung.", "Each process has its own address translation."
            ),
        ),
        wrong(
            "physical",
            about="addresses",
            de="Prozesse sind isoliert, weil jeder direkt mit physischen Adressen arbeitet.",
            en="Processes are isolated because each works directly with physical addresses.",
            why=Text(
                "Damit könnte jeder fremden Speicher überschreiben.", "Each could then overwrite the memory of others."
            ),
        ),
        right(
            "calls",
            about="devices",
            de="Gemeinsame Geräte erreicht ein isolierter Prozess über Systemaufrufe.",
            en="An isolated process reaches shared devices through system calls.",
            why=Text(
                "So kann das Betriebssystem jeden Zugriff prüfen.", "The operating system can thus check each access."
            ),
        ),
        wrong(
            "unchecked_calls",
            about="devices",
            de="Ein Systemaufruf führt Code der Anwendung mit den Rechten des Kerns aus.",
            en="A system call runs the application's code with the kernel's rights.",
            why=Text("Ausgeführt wird Code des Betriebssystems.", "It is the operating system's code that runs."),
        ),
        right(
            "privileged",
            about="rights",
            de="Das Umschalten der Adressumsetzung erfordert privilegierte Befehle.",
            en="Switching the address translation takes privileged instructions.",
            why=Text(
                "Sonst könnte ein Prozess seine Isolation aufheben.",
                "Otherwise a process could lift its own isolation.",
            ),
        ),
        wrong(
            "own_tables",
            about="rights",
            de="Ein isolierter Prozess trägt seine Adressumsetzung selbst in die Hardware ein.",
            en="An isolated process enters its address translation into the hardware itself.",
            why=Text("Das ist dem Betriebssystem vorbehalten.", "That is reserved for the operating system."),
        ),
        right(
            "hardware",
            about="support",
            de="Unerlaubte Speicherzugriffe fängt die Hardware zur Laufzeit ab.",
            en="The hardware traps forbidden memory accesses at run time.",
            why=Text("Sie fallen bei der Adressumsetzung auf.", "They show up in the address translation."),
        ),
        wrong(
            "compiler",
            about="support",
            de="Das Betriebssystem verlässt sich zur Isolation auf Prüfungen des Compilers.",
            en="For isolation, the operating system relies on checks by the compiler.",
            why=Text(
                "Die Hardware setzt sie auch gegen fehlerhafte Programme durch.",
                "The hardware enforces it even against faulty programs.",
            ),
        ),
        shown=5,
    )

with ex.part(
    de="Um welche Art von Kontrolle handelt es sich jeweils? Eine Art kann mehrmals oder gar nicht vorkommen.",
    en="Which kind of check is each of these? A kind may occur several times or not at all.",
):
    ex.match(
        "checks",
        pair(
            "length",
            Text("Ein Datensatz muss die vereinbarte Länge haben.", "A record must have the agreed length."),
            FORMAT,
            Text("Die Länge ist für alle Werte dieselbe.", "The length is the same for all values."),
        ),
        pair(
            "syntax",
            Text("Eine Antwort muss gültiges JSON sein.", "A response must be valid JSON."),
            FORMAT,
            Text("Auch ein falscher Wert kann gültig geschrieben sein.", "A wrong value can be validly written too."),
        ),
        pair(
            "lockstep",
            Text(
                "Zwei Prozessorkerne rechnen dasselbe und vergleichen.",
                "Two processor cores compute the same and compare.",
            ),
            DUPLICATION,
            Text("Das zweite Ergebnis dient als Sollwert.", "The second result serves as the reference."),
        ),
        pair(
            "two_programs",
            Text(
                "Zwei Programme ermitteln dieselbe Steuerschuld; die Beträge müssen gleich sein.",
                "Two programs work out the same tax; the amounts must agree.",
            ),
            DUPLICATION,
            Text("Dieselbe Aufgabe wird zweimal gelöst.", "The same task is solved twice."),
        ),
        pair(
            "unpack",
            Text(
                "Ein Archiv wird entpackt und mit den Ausgangsdateien verglichen.",
                "An archive is unpacked and compared with the original files.",
            ),
            INVERSION,
            Text("Die Umkehrfunktion muss die Eingabe ergeben.", "The inverse function must give the input."),
        ),
        pair(
            "decrypt",
            Text(
                "Ein Chiffrat wird entschlüsselt und mit dem Klartext verglichen.",
                "A ciphertext is decrypted and compared with the plain text.",
            ),
            INVERSION,
            Text("Aus dem Ergebnis wird die Eingabe zurückgewonnen.", "The input is recovered from the result."),
        ),
        pair(
            "route",
            Text(
                "Ein gefundener Weg muss Start und Ziel über vorhandene Straßen verbinden.",
                "A route that was found must join start and goal along existing roads.",
            ),
            CORRECTNESS,
            Text(
                "Eine Lösung zu prüfen ist leichter, als sie zu finden.",
                "Checking a solution is easier than finding it.",
            ),
        ),
        pair(
            "timetable",
            Text(
                "Ein berechneter Stundenplan muss alle gestellten Bedingungen erfüllen.",
                "A computed timetable must meet all the constraints that were set.",
            ),
            CORRECTNESS,
            Text("Geprüft wird, ob das Ergebnis die Aufgabe löst.", "The check is whether the result solves the task."),
        ),
        shown=4,
    )
    ex.explain(
        de="Eine Formatkontrolle prüft Merkmale, die alle zulässigen Ergebnisse teilen. Einen falschen Wert in "
        "zulässiger Form findet erst eine Wertekontrolle.",
        en="A format check looks at features that all valid results share. It takes a value check to find a wrong "
        "value in a valid form.",
    )
