from tvex.authoring import Text

TITLE = Text("Kenngrößen und Umgang mit Fehlfunktionen", "Measures and malfunction handling")
TOPICS = {
    1: Text("Verlässlichkeit und Verfügbarkeit", "Dependability and availability"),
    4: Text("Zuverlässigkeit und Sicherheit", "Reliability and safety"),
    7: Text("Umgang mit Fehlfunktionen", "Handling malfunctions"),
    11: Text("Vertiefung", "Going further"),
}
