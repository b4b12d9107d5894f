from tvex.authoring import Text

TITLE = Text("Testauswahl für Software", "Selecting tests for software")
TOPICS = {
    1: Text("Tests aus der Spezifikation", "Tests from the specification"),
    2: Text("Kontrollfluss", "Control flow"),
    5: Text("Datenfluss und Mutationen", "Data flow and mutations"),
    7: Text("Kombinationen und Zustände", "Combinations and states"),
}
