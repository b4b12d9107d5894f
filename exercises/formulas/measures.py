from tvex.authoring import Chapter

chapter = Chapter(1, de="Kenngrößen und Umgang mit Fehlfunktionen", en="Measures and malfunctions")

R = chapter.symbol("R", de="Zuverlässigkeit", en="reliability")
zeta = chapter.symbol("zeta", de="Fehlfunktionsrate", en="malfunction rate")

reliability = chapter.formula(R, 1 / zeta, de="Zuverlässigkeit", en="Reliability")
