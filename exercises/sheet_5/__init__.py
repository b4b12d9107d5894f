from tvex.authoring import Text

TITLE = Text("Tests und Kontrollen", "Tests and checks")
TOPICS = {
    1: Text("Inspektion", "Inspection"),
    3: Text("Funktionstest", "Functional test"),
    5: Text("Fehlererkennende Codes und Prüfkennzeichen", "Error-detecting codes and signatures"),
    8: Text("Fehlerkorrigierende Codes", "Error-correcting codes"),
    10: Text("Syntaxtest", "Syntax checks"),
}
