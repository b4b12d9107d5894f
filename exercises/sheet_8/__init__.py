from tvex.authoring import Text

TITLE = Text("Gamma- und Exponentialmodelle", "Gamma and exponential models")
TOPICS = {
    1: Text("Fehleranzahl und Testdauer", "Faults and test time"),
    2: Text("Formfaktor und Gammaverteilung", "Shape factor and Gamma distribution"),
}
