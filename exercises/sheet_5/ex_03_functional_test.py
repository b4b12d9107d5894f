from tvex.authoring import Exercise, Text, right, stage, wrong

ex = Exercise(de="Funktionstest", en="Functional test")

ex.story(
    de="Ein Steuergerät misst physikalische Größen, verarbeitet sie digital und wirkt auf seine Umgebung zurück. Ein "
    "Funktionstest prüft es über diese Schnittstellen.",
    en="A control unit measures physical quantities, processes them digitally and acts on its surroundings. A "
    "functional test checks it through these interfaces.",
)

with ex.part(
    de="Was spricht dafür, Signale digital statt analog zu verarbeiten?",
    en="What are the advantages of processing signals digitally rather than in analogue form?",
):
    ex.select(
        "digital",
        right(
            "noise",
            about="noise",
            de="Kleine Störspannungen ändern das Ergebnis einer Rechenstufe nicht.",
            en="Small noise voltages do not change the result of a computing stage.",
            why=Text("Jedes Gatter stellt saubere Pegel wieder her.", "Each gate restores clean levels."),
        ),
        wrong(
            "noise_removed",
            about="noise",
            de="Das Rauschen des Sensors verschwindet bei der Umwandlung in Zahlen.",
            en="The sensor's noise disappears when it is converted to numbers.",
            why=Text(
                "Was vor dem Wandler stört, wird mit digitalisiert.", "Noise ahead of the converter is digitised too."
            ),
        ),
        right(
            "spread",
            about="spread",
            de="Streuende Bauteilwerte wirken sich nicht auf das Rechenergebnis aus.",
            en="The spread of component values has no effect on the computed result.",
            why=Text(
                "Innerhalb der Toleranzen zählt nur, ob ein Pegel 0 oder 1 ist.",
                "Within the tolerances, all that counts is whether a level is 0 or 1.",
            ),
        ),
        wrong(
            "no_defects",
            about="spread",
            de="Fertigungsdefekte wirken sich nicht auf das Rechenergebnis aus.",
            en="Manufacturing defects have no effect on the computed result.",
            why=Text(
                "Kurzschlüsse und Unterbrechungen verfälschen auch digitale Ergebnisse.",
                "Shorts and opens corrupt digital results too.",
            ),
        ),
        right(
            "cost",
            de="Umfangreiche Funktionen lassen sich billiger herstellen.",
            en="Complex functions are cheaper to manufacture.",
            why=Text(
                "Digitale Schaltungen sind hoch integrierbar und brauchen keinen Abgleich.",
                "Digital circuits integrate densely and need no trimming.",
            ),
        ),
        right(
            "storage",
            de="Zwischenwerte lassen sich ohne Qualitätsverlust speichern.",
            en="Intermediate values can be stored without loss of quality.",
            why=Text(
                "Ein gespeichertes Bit driftet nicht wie eine analoge Spannung.",
                "A stored bit does not drift as an analogue voltage does.",
            ),
        ),
        right(
            "software",
            de="Die Funktion lässt sich per Software steuern und ändern.",
            en="The function can be controlled and changed by software.",
            why=Text(
                "Dieselbe Hardware führt verschiedene Programme aus.", "The same hardware runs different programs."
            ),
        ),
        wrong(
            "resolution",
            de="Messwerte werden mit beliebig feiner Auflösung dargestellt.",
            en="Readings are represented with arbitrarily fine resolution.",
            why=Text("Die Wortbreite begrenzt die Auflösung.", "The word width limits the resolution."),
        ),
        wrong(
            "delay",
            de="Das Ergebnis folgt dem Eingangssignal mit geringerer Verzögerung.",
            en="The result follows the input signal with less delay.",
            why=Text(
                "Abtasten, Wandeln und Rechnen kosten zusätzliche Zeit.",
                "Sampling, converting and computing take extra time.",
            ),
        ),
        wrong(
            "bandwidth",
            de="Auch Signalanteile oberhalb der Abtastrate bleiben erhalten.",
            en="Signal components above the sampling rate are preserved too.",
            why=Text(
                "Schon oberhalb der halben Abtastrate entstehen Scheinfrequenzen.",
                "Aliasing sets in above half the sampling rate.",
            ),
        ),
        shown=4,
        points=1.5,
    )

with ex.part(
    de="Ordnen Sie diese Glieder der Verarbeitungskette von der gemessenen Größe bis zur Wirkung auf die Umgebung.",
    en="Put these links of the processing chain in order, from the measured quantity to the effect on the "
    "surroundings.",
):
    ex.order(
        "chain",
        stage(
            "sensor",
            de="Sensor",
            en="sensor",
            why=Text(
                "macht aus der physikalischen Größe ein elektrisches Signal",
                "turns the physical quantity into an electrical signal",
            ),
        ),
        stage(
            "conditioning",
            de="analoge Aufbereitung des Messsignals",
            en="analogue conditioning of the measured signal",
            why=Text("verstärkt und filtert es für den Wandler", "amplifies and filters it for the converter"),
        ),
        stage(
            "adc",
            de="Analog-digital-Wandler",
            en="analogue-to-digital converter",
            why=Text("tastet das Signal ab und liefert Zahlen", "samples the signal and delivers numbers"),
        ),
        stage(
            "processing",
            de="digitale Verarbeitung",
            en="digital processing",
            why=Text("berechnet aus den Messwerten die Stellwerte", "computes the control values from the readings"),
        ),
        stage(
            "dac",
            de="Digital-analog-Wandler",
            en="digital-to-analogue converter",
            why=Text("macht aus den Stellwerten ein schwaches Signal", "turns the control values into a weak signal"),
        ),
        stage(
            "driver",
            de="Leistungstreiber",
            en="power driver",
            why=Text("liefert den nötigen Strom", "supplies the current that is needed"),
        ),
        stage(
            "actuator",
            de="Aktor",
            en="actuator",
            why=Text("erzeugt Bewegung, Wärme oder Licht", "produces motion, heat or light"),
        ),
        shown=7,
        points=1.5,
    )

with ex.part(
    de="Welche Aussagen über einen Test mit Hardware in the Loop (HIL) treffen zu?",
    en="Which statements about a test with hardware in the loop (HIL) are true?",
):
    ex.select(
        "hil",
        right(
            "surroundings",
            about="what",
            de="Eine Simulation oder Attrappe ersetzt die Umgebung des Steuergeräts.",
            en="A simulation or dummy replaces the surroundings of the control unit.",
            why=Text(
                "Das Gerät selbst ist echt und merkt möglichst keinen Unterschied.",
                "The unit itself is real, and ideally notices no difference.",
            ),
        ),
        wrong(
            "unit_simulated",
            about="what",
            de="Eine Simulation ersetzt das Steuergerät in seiner echten Umgebung.",
            en="A simulation replaces the control unit in its real surroundings.",
            why=Text(
                "Umgekehrt: Das Gerät ist echt, die Umgebung nachgebildet.",
                "The reverse: the unit is real and its surroundings are imitated.",
            ),
        ),
        right(
            "early",
            about="when",
            de="Der Test kann beginnen, bevor die gesteuerte Anlage gebaut ist.",
            en="Testing can begin before the controlled plant has been built.",
            why=Text("Ein Modell der Anlage genügt.", "A model of the plant is enough."),
        ),
        wrong(
            "late",
            about="when",
            de="Der Test setzt einen Prototyp der gesteuerten Anlage voraus.",
            en="The test requires a prototype of the controlled plant.",
            why=Text("Gerade die Anlage wird nachgebildet.", "The plant is the very thing that is imitated."),
        ),
        right(
            "danger",
            de="Gefährliche Situationen lassen sich ohne Schaden durchspielen.",
            en="Dangerous situations can be played through without harm.",
            why=Text("Ein Unfall findet nur im Modell statt.", "An accident happens only in the model."),
        ),
        right(
            "insight",
            de="Innere Größen der Anlage sind leichter zu beobachten.",
            en="Inner quantities of the plant are easier to observe.",
            why=Text(
                "Im Modell ist jede Größe ohne Messaufbau zugänglich.",
                "In the model, each quantity is accessible without instruments.",
            ),
        ),
        right(
            "repeat",
            about="loop",
            de="Die Ausgaben des Steuergeräts wirken auf seine Eingaben zurück.",
            en="The outputs of the control unit act back on its inputs.",
            why=Text("Das Modell schließt den Regelkreis.", "The model closes the control loop."),
        ),
        wrong(
            "replay",
            about="loop",
            de="Die Eingaben des Steuergeräts stehen vor dem Test vollständig fest.",
            en="The inputs of the control unit are fully fixed before the test.",
            why=Text(
                "Sie hängen über das Modell von seinen Ausgaben ab.", "Through the model, they depend on its outputs."
            ),
        ),
        wrong(
            "model_faults",
            de="Der Test deckt auf, wo das Anlagenmodell von der Wirklichkeit abweicht.",
            en="The test reveals where the plant model departs from reality.",
            why=Text("Dazu braucht man Messungen an der echten Anlage.", "That takes measurements on the real plant."),
        ),
        wrong(
            "endless",
            de="Das Steuergerät führt dabei ein Selbsttestprogramm in einer Schleife aus.",
            en="In this test the control unit runs a self-test program in a loop.",
            why=Text(
                "Es führt seine normale Software aus; die Schleife ist der Regelkreis.",
                "It runs its normal software; the loop is the control loop.",
            ),
        ),
        shown=4,
        points=1.5,
    )

with ex.part(de="Was ist mit prüfgerechtem Entwurf (Design for Test) gemeint?", en="What is meant by design for test?"):
    ex.choose(
        "design_for_test",
        right(
            "guidance",
            de="Regeln und Checklisten, die Testproblemen schon beim Entwurf vorbeugen",
            en="rules and checklists that prevent test problems while designing",
            why=Text(
                "Nachträglich lässt sich Testbarkeit nur teuer herstellen.",
                "Testability is expensive to add afterwards.",
            ),
        ),
        right(
            "experience",
            de="bewährte Lösungen nutzen und bekannte Fallen meiden, damit das System testbar wird",
            en="using proven solutions and avoiding known traps, to make the system testable",
            why=Text(
                "Diese Erfahrung verhindert Testprobleme, bevor sie entstehen.",
                "This experience prevents test problems before they arise.",
            ),
        ),
        wrong(
            "tester",
            de="der Entwurf der Prüfgeräte und Adapter, mit denen das fertige System getestet wird",
            en="designing the instruments and adapters with which the finished system is tested",
            why=Text(
                "Gemeint ist der Entwurf des Testobjekts selbst.", "It is about the design of the object under test."
            ),
        ),
        wrong(
            "proof",
            de="ein Entwurfsverfahren, das Fehler ausschließt und so den Test erspart",
            en="a design method that rules out faults and so saves the test",
            why=Text("Getestet wird weiterhin, nur leichter.", "Testing is still needed; it only gets easier."),
        ),
        wrong(
            "tuned",
            de="das System so auslegen, dass es die vorgesehenen Testfälle besteht",
            en="shaping the system so that it passes the planned test cases",
            why=Text(
                "Fehler sollen leichter auffallen, nicht die Tests leichter bestanden werden.",
                "Faults should show more easily; passing is not the aim.",
            ),
        ),
        wrong(
            "tolerance",
            de="Reserven einbauen, die Fehler im Betrieb nach außen verbergen",
            en="building in spares that hide faults from the outside during operation",
            why=Text(
                "Das ist Fehlertoleranz; sie erschwert den Test eher.",
                "That is fault tolerance, which tends to make testing harder.",
            ),
        ),
        wrong(
            "prototype",
            de="einen vereinfachten Prototyp bauen, der anstelle des Produkts getestet wird",
            en="building a simplified prototype that is tested in place of the product",
            why=Text("Testbar sein muss das Produkt selbst.", "The product itself has to be testable."),
        ),
    )
