from tvex.authoring import Exercise, Text, right, wrong

ex = Exercise(de="Test digitaler Schaltungen", en="Testing digital circuits")

ex.story(
    de="Die meisten Signale eines Chips und viele Leitungen einer dicht bestückten Leiterplatte sind von außen nicht "
    "erreichbar. Zusätzliche Schaltungsteile machen sie für den Test zugänglich.",
    en="Most signals of a chip, and many tracks of a densely populated board, cannot be reached from outside. "
    "Additional circuitry makes them accessible for testing.",
)

with ex.part(de="Welche Aussagen über Scan-Register treffen zu?", en="Which statements about scan registers are true?"):
    ex.select(
        "scan",
        right(
            "chain",
            about="structure",
            de="Im Testmodus sind die Flipflops zu einem Schieberegister verkettet.",
            en="In test mode, the flip-flops are chained into a shift register.",
            why=Text(
                "Ein Multiplexer vor jedem Flipflop schaltet zwischen Betrieb und Schieben um.",
                "A multiplexer ahead of each flip-flop switches between working and shifting.",
            ),
        ),
        wrong(
            "bypass",
            about="structure",
            de="Im Testmodus sind die Logikgatter zu einer langen Kette verbunden.",
            en="In test mode, the logic gates are connected into one long chain.",
            why=Text(
                "Verkettet werden die Flipflops; die Logik bleibt, wie sie ist.",
                "The flip-flops are chained; the logic stays as it is.",
            ),
        ),
        right(
            "set",
            about="set",
            de="Der Test kann jeden Zustand der verketteten Flipflops direkt einstellen.",
            en="The test can directly set any state of the chained flip-flops.",
            why=Text(
                "Der gewünschte Zustand wird Bit für Bit hineingeschoben.",
                "The desired state is shifted in bit by bit.",
            ),
        ),
        wrong(
            "reachable",
            about="set",
            de="Einstellbar sind die Zustände, die auch im Betrieb vorkommen, andere nicht.",
            en="The states that occur in operation can be set, but no others.",
            why=Text("Hineinschieben lässt sich jedes Bitmuster.", "Any bit pattern can be shifted in."),
        ),
        right(
            "read",
            de="Der innere Zustand lässt sich nach einem Testschritt auslesen.",
            en="The inner state can be read out after a test step.",
            why=Text(
                "Er wird hinausgeschoben, während das nächste Muster einläuft.",
                "It is shifted out while the next pattern enters.",
            ),
        ),
        right(
            "combinational",
            de="Die Logik zwischen den Flipflops lässt sich wie eine Schaltung ohne Speicher testen.",
            en="The logic between the flip-flops can be tested like a circuit without memory.",
            why=Text(
                "Die Flipflops dienen als ihre Ein- und Ausgänge.", "The flip-flops serve as its inputs and outputs."
            ),
        ),
        right(
            "few_pins",
            about="pins",
            de="Wenige zusätzliche Anschlüsse genügen für Tausende Flipflops.",
            en="A few extra pins are enough for thousands of flip-flops.",
            why=Text("Die Daten laufen seriell.", "The data travels serially."),
        ),
        wrong(
            "pin_each",
            about="pins",
            de="Jedes Flipflop wird auf einen eigenen Testanschluss geführt.",
            en="Each flip-flop is wired to a test pin of its own.",
            why=Text(
                "Die serielle Kette erspart gerade diese Anschlüsse.", "The serial chain saves exactly these pins."
            ),
        ),
        right(
            "slow",
            about="time",
            de="Ein Muster zu laden dauert so viele Takte, wie die Kette Flipflops hat.",
            en="Loading a pattern takes as many cycles as the chain has flip-flops.",
            why=Text("In jedem Takt rückt ein Bit nach.", "One bit moves in with each cycle."),
        ),
        wrong(
            "one_clock",
            about="time",
            de="Ein Muster zu laden dauert einen Takt, unabhängig von der Länge der Kette.",
            en="Loading a pattern takes one cycle, whatever the length of the chain.",
            why=Text("In jedem Takt rückt nur ein Bit nach.", "Only one bit moves in with each cycle."),
        ),
        wrong(
            "corrects",
            de="Sie erkennen und korrigieren gekippte Bits im laufenden Betrieb.",
            en="They detect and correct flipped bits during normal operation.",
            why=Text(
                "Dazu braucht man einen Code; Scan schafft nur Zugang.", "That takes a code; scan only gives access."
            ),
        ),
        wrong(
            "generates",
            de="Sie erzeugen die Testmuster und bewerten die Antworten selbst.",
            en="They generate the test patterns and judge the responses themselves.",
            why=Text("Das leistet erst ein zusätzlicher Selbsttest.", "That takes an additional self-test."),
        ),
    )

with ex.part(de="Welche Aussagen über Boundary-Scan treffen zu?", en="Which statements about boundary scan are true?"):
    ex.select(
        "boundary_scan",
        right(
            "at_pins",
            about="where",
            de="Die Scan-Zellen liegen zwischen den Anschlüssen eines Chips und seiner Logik.",
            en="The scan cells lie between the pins of a chip and its logic.",
            why=Text(
                "Dort können sie jeden Anschluss treiben oder beobachten.", "There they can drive or observe each pin."
            ),
        ),
        wrong(
            "board_edge",
            about="where",
            de="Die Scan-Zellen liegen als eigene Bauteile am Rand der Leiterplatte.",
            en="The scan cells are separate parts along the edge of the board.",
            why=Text(
                "Sie sind in die Chips eingebaut, an deren Anschlüssen.",
                "They are built into the chips, at their pins.",
            ),
        ),
        right(
            "apart",
            about="apart",
            de="Chip und Leiterplatte lassen sich getrennt voneinander testen.",
            en="Chip and board can be tested apart from each other.",
            why=Text(
                "Die Zellen trennen die innere Logik von den Leitungen.",
                "The cells separate the inner logic from the tracks.",
            ),
        ),
        wrong(
            "needs_function",
            about="apart",
            de="Für den Verbindungstest muss man die innere Funktion der Chips kennen.",
            en="Testing the connections requires knowing the inner function of the chips.",
            why=Text(
                "Die Zellen treiben und lesen die Anschlüsse an der Logik vorbei.",
                "The cells drive and read the pins without the logic.",
            ),
        ),
        right(
            "connections",
            about="aim",
            de="Er findet Unterbrechungen und Kurzschlüsse zwischen den Chips.",
            en="It finds opens and shorts between the chips.",
            why=Text(
                "Ein Chip sendet ein Muster, der andere fängt es auf.",
                "One chip sends a pattern and the other captures it.",
            ),
        ),
        wrong(
            "timing",
            about="aim",
            de="Er dient vor allem dazu, die höchste Taktfrequenz der Chips zu messen.",
            en="Its main purpose is to measure the highest clock rate of the chips.",
            why=Text(
                "Das serielle Schieben ist langsam; geprüft werden vor allem Verbindungen.",
                "Serial shifting is slow; it mainly checks connections.",
            ),
        ),
        right(
            "placement",
            de="Er kann fehlende oder falsch bestückte Chips aufdecken.",
            en="It can reveal chips that are missing or wrongly placed.",
            why=Text(
                "Dann stimmen die Kette, die Chipkennung oder die Verbindungen nicht.",
                "The chain, the chip's identifier or the connections are wrong then.",
            ),
        ),
        right(
            "hidden",
            about="needles",
            de="Er erreicht auch Lötstellen, die unter einem Gehäuse verborgen sind.",
            en="It also reaches solder joints that are hidden under a package.",
            why=Text(
                "Der Zugang erfolgt elektrisch aus dem Chip heraus.", "Access is electrical, from inside the chip."
            ),
        ),
        wrong(
            "needles",
            about="needles",
            de="Jede geprüfte Leitung wird dabei mit einer Prüfnadel kontaktiert.",
            en="Each track under test is contacted with a probe needle.",
            why=Text("Die Zellen ersetzen die Nadeln.", "The cells replace the needles."),
        ),
        wrong(
            "analogue",
            de="Er misst die Werte der Widerstände und Kondensatoren auf der Platte.",
            en="It measures the values of the resistors and capacitors on the board.",
            why=Text("Die üblichen Zellen unterscheiden nur 0 und 1.", "The usual cells only tell 0 from 1."),
        ),
        wrong(
            "bare_board",
            de="Er prüft die Leiterbahnen, bevor die Platte bestückt wird.",
            en="It checks the tracks before the board is populated.",
            why=Text("Ohne Chips gibt es keine Scan-Zellen.", "Without chips there are no scan cells."),
        ),
    )
    ex.explain(
        de="Beide Verfahren tauschen Testzeit und etwas Chipfläche gegen Zugang: Über wenige Anschlüsse werden viele "
        "Signale steuerbar und beobachtbar.",
        en="Both methods trade test time and some chip area for access: a few pins make many signals controllable and "
        "observable.",
    )
