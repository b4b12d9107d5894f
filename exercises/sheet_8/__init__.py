from tvex.authoring import Text

TITLE = Text("Gamma- und Exponentialmodelle", "Gamma and exponential models")
TOPICS = {
    1: Text("Fehler mit gleicher Rate", "Faults that share one rate"),
    2: Text("Fehler mit gammaverteilten Raten", "Faults with Gamma-distributed rates"),
}
