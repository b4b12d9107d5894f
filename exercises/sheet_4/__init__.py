from tvex.authoring import Text

TITLE = Text("Verteilungen", "Distributions")
TOPICS = {
    1: Text("Erwartungswert und Varianz", "Mean and variance"),
    5: Text("Verteilung von Zählwerten", "Distributions of counts"),
    9: Text("Bereichsschätzung", "Estimating ranges"),
    16: Text("Misch- und Pareto-Verteilungen", "Mixtures and Pareto distributions"),
    20: Text("Vertiefung", "Going further"),
}
