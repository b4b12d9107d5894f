from tvex.authoring import Text

TITLE = Text("Hardware und Ausfälle", "Hardware and failures")
TOPICS = {
    1: Text("Fehler in Schaltkreisen", "Faults in circuits"),
    2: Text("Ausfallrate und Lebensdauer", "Failure rate and life"),
    5: Text("Betrieb, Wartung und Reserve", "Operation, maintenance and spares"),
}
