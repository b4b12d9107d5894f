from tvex.authoring import Chapter

chapter = Chapter(9, de="Testauswahl für Software", en="Selecting tests for software")
symbol = chapter.symbol

V = symbol("V", de="zyklomatische Zahl", en="cyclomatic number")
E = symbol("E", de="Anzahl der Kanten", en="number of edges")
N = symbol("N", de="Anzahl der Knoten", en="number of nodes")
D = symbol("D", de="Anzahl der Entscheidungen", en="number of decisions")
C = symbol("C", de="Abdeckung", en="coverage")
covered = symbol("covered", tex="k", de="abgedeckte Testziele", en="test goals covered")
goals = symbol("goals", tex="n", de="alle Testziele, etwa Zweige", en="all test goals, such as branches")
MS = symbol("MS", de="Mutations-Score", en="mutation score")
M = symbol("M", de="Anzahl der Mutanten", en="number of mutants")
M_K = symbol("M_K", de="getötete Mutanten", en="mutants killed")
M_E = symbol("M_E", de="äquivalente Mutanten", en="equivalent mutants")

cyclomatic_number = chapter.formula(V, E - N + 2, de="Zyklomatische Zahl", en="Cyclomatic number")
cyclomatic_by_decisions = chapter.formula(
    V, D + 1, de="Zyklomatische Zahl bei zweiwertigen Entscheidungen", en="Cyclomatic number with two-way decisions"
)
coverage = chapter.formula(C, covered / goals, de="Abdeckung eines Testkriteriums", en="Coverage of a test criterion")
mutation_score = chapter.formula(MS, M_K / (M - M_E), de="Mutations-Score", en="Mutation score")
