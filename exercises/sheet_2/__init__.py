from tvex.authoring import Text

TITLE = Text("Fehler", "Faults")
TOPICS = {
    1: Text("Fehler und ihr Nachweis", "Faults and their detection"),
    4: Text("Ausbeute und Defektanteil", "Yield and defect level"),
    6: Text("Test, Reifeprozess und Zuverlässigkeit", "Testing, maturing and reliability"),
    10: Text("Fehlerentstehung und Fehlervermeidung", "How faults arise and are prevented"),
    15: Text("Vertiefung", "Going further"),
}
