from tvex.authoring import Text

TITLE = Text("Wahrscheinlichkeiten", "Probabilities")
TOPICS = {
    1: Text("Verknüpfte Ereignisse", "Combined events"),
    5: Text("Fehlerbäume", "Fault trees"),
    7: Text("Markov-Ketten", "Markov chains"),
    9: Text("Fehlernachweis", "Fault detection"),
    12: Text("Fehlerbeseitigung", "Fault removal"),
}
