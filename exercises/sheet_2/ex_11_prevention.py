import math
from functools import cache

from tvex.authoring import Exercise, Figure, Lang, Text, right, wrong
from tvex.figures import Axis, Curve, plot

ex = Exercise(de="Fehlervermeidung", en="Fault prevention")

ex.story(
    de="Fehlervermeidung heißt, den Entstehungsprozess eines Produkts zu verbessern: Man ändert ihn, "
    "kontrolliert den Erfolg und nimmt erfolglose Änderungen zurück.",
    en="Preventing faults means improving the process that creates a product: one changes it, checks "
    "for success, and undoes the changes that failed.",
)

with ex.part(
    de="Was gewinnt man dabei, wenn der Prozess deterministisch arbeitet?",
    en="What is gained if the process is deterministic?",
):
    ex.choose(
        "determinism",
        right(
            "yes_or_no",
            de="Eine Wiederholung beantwortet mit Ja oder Nein, ob die Änderung geholfen hat.",
            en="One repeated run answers yes or no as to whether the change has helped.",
            why=Text(
                "Gleiche Vorgaben führen zum gleichen Ergebnis; ein Unterschied kommt also von der Änderung.",
                "The same input gives the same result, so any difference is due to the change.",
            ),
        ),
        right(
            "undo",
            de="Erfolglose Änderungen lassen sich sicher erkennen und zurücknehmen.",
            en="Changes that failed can be told for certain and then undone.",
            why=Text(
                "Der Fehler entsteht bei der Wiederholung entweder erneut oder nicht.",
                "In the repeated run, the fault either arises again or does not.",
            ),
        ),
        wrong(
            "fault_free",
            de="Die Produkte sind fehlerfrei, solange die Vorgaben fehlerfrei sind.",
            en="The products are free of faults as long as the specification is.",
            why=Text(
                "Ein deterministischer Prozess kann jedes Mal denselben Fehler erzeugen.",
                "A deterministic process can create the same fault every time.",
            ),
        ),
        wrong(
            "no_check",
            de="Die Erfolgskontrolle kann entfallen, weil das Ergebnis vorher feststeht.",
            en="The check for success can be dropped, since the result is fixed beforehand.",
            why=Text(
                "Das Ergebnis steht fest, ist aber erst nach der Kontrolle bekannt.",
                "The result is fixed, but known only after the check.",
            ),
        ),
        wrong(
            "average_out",
            de="Prozessfehler gleichen sich über viele Produkte hinweg gegenseitig aus.",
            en="Faults of the process cancel each other out over many products.",
            why=Text("Sie wiederholen sich in jedem Produkt.", "They recur in every product."),
        ),
        wrong(
            "harmless",
            de="Eine Änderung kann den Prozess verbessern, aber nicht verschlechtern.",
            en="A change can make the process better, but it cannot make it worse.",
            why=Text("Auch hier kann eine Änderung neue Fehler einbauen.", "Here too, a change can add faults."),
        ),
        wrong(
            "points_to_cause",
            de="Jeder Produktfehler verrät den Prozessschritt, in dem er entstanden ist.",
            en="Each fault in a product reveals the step of the process that created it.",
            why=Text("Die Ursache muss weiterhin gesucht werden.", "The cause still has to be searched for."),
        ),
    )

with ex.part(
    de="Woran erkennt man den Erfolg einer Änderung, wenn der Prozess nicht deterministisch ist?",
    en="How is the success of a change judged if the process is not deterministic?",
):
    ex.choose(
        "randomness",
        right(
            "statistics",
            de="an Mittelwert und Streuung über sehr viele Durchläufe",
            en="by the mean and the variance over very many runs",
            why=Text(
                "Erst viele Durchläufe trennen die Wirkung vom Zufall.",
                "Only many runs separate the effect from chance.",
            ),
        ),
        wrong(
            "first_product",
            de="am ersten Produkt, das nach der Änderung entsteht",
            en="by the first product that is made after the change",
            why=Text("Ein einzelnes Produkt kann zufällig gut sein.", "A single product may be good by chance."),
        ),
        wrong(
            "best_product",
            de="am besten Produkt aus sehr vielen Durchläufen",
            en="by the best product out of very many runs",
            why=Text("Ein Ausreißer sagt wenig über den Prozess.", "An outlier says little about the process."),
        ),
        wrong(
            "two_equal",
            de="an der Übereinstimmung zweier Durchläufe mit gleichen Vorgaben",
            en="by whether two runs with the same input agree",
            why=Text("Die Durchläufe unterscheiden sich ohnehin.", "The runs differ in any case."),
        ),
        wrong(
            "coverage",
            de="an der Fehlerabdeckung des anschließenden Tests",
            en="by the fault coverage of the test that follows",
            why=Text("Sie beschreibt den Test, nicht den Prozess.", "That describes the test, not the process."),
        ),
        wrong(
            "same_run",
            de="an einer Wiederholung des zuvor misslungenen Durchlaufs",
            en="by one repetition of the run that went wrong before",
            why=Text("Sie kann auch ohne jede Änderung gelingen.", "It may succeed without any change at all."),
        ),
    )


@cache
def sawtooth(lang: Lang) -> Figure:
    ages = [step / 30 for step in range(31)]
    times = [cycle + age for cycle in range(4) for age in ages]
    levels = [0.72**cycle * (0.3 + math.exp(-4 * age)) for cycle in range(4) for age in ages]
    return plot(
        Curve(times, levels),
        x=Axis(Text("Zeit", "time"), ticks={1: "$t_1$", 2: "$t_2$", 3: "$t_3$"}, limits=(0, 4)),
        y=Axis(Text("Defektanteil", "defect level"), ticks=(), limits=(0, None)),
        height=80,
        lang=lang,
        description=Text("Fallende Sägezahnkurve", "A falling sawtooth curve"),
    )


with ex.part(
    de="Das Bild zeigt den Defektanteil eines Produkts über viele Jahre. Welche Deutungen treffen zu?",
    en="The figure shows a product's defect level over many years. Which readings are right?",
):
    ex.show(sawtooth)
    ex.select(
        "sawtooth",
        right(
            "innovation",
            about="jump",
            de="Bei $t_1$, $t_2$ und $t_3$ bringt eine große Neuerung neue Prozessfehler mit.",
            en="At $t_1$, $t_2$ and $t_3$, a major innovation adds faults to the process.",
            why=Text("Was neu ist, ist noch nicht ausgereift.", "What is new has not yet matured."),
        ),
        wrong(
            "wear",
            about="jump",
            de="Bei $t_1$, $t_2$ und $t_3$ setzt der Verschleiß der ausgelieferten Produkte ein.",
            en="At $t_1$, $t_2$ and $t_3$, the products that were shipped begin to wear out.",
            why=Text("Der Defektanteil beschreibt neue Produkte.", "The defect level describes new products."),
        ),
        right(
            "centring",
            about="centring",
            de="Mit jedem Sprung geht die Zentrierung der Prozessparameter verloren.",
            en="With each jump, the centring of the process parameters is lost.",
            why=Text("Der geänderte Prozess muss neu eingestellt werden.", "The changed process has to be tuned anew."),
        ),
        wrong(
            "recentred",
            about="centring",
            de="Die Sprünge entstehen, wenn die Prozessparameter nachzentriert werden.",
            en="The jumps occur when the process parameters are centred again.",
            why=Text("Zentrieren senkt den Defektanteil.", "Centring lowers the defect level."),
        ),
        right(
            "small_steps",
            about="decline",
            de="Zwischen den Sprüngen wirken viele kleine Verbesserungen.",
            en="Between the jumps, many small improvements take effect.",
            why=Text("Nach und nach werden Prozessfehler beseitigt.", "Process faults are removed one by one."),
        ),
        wrong(
            "by_itself",
            about="decline",
            de="Zwischen den Sprüngen bleibt der Prozess unverändert.",
            en="Between the jumps, the process is left unchanged.",
            why=Text("Von selbst sinkt der Defektanteil nicht.", "The defect level does not fall by itself."),
        ),
        right(
            "pays_off",
            about="worth",
            de="Eine Neuerung lohnt sich erst, wenn der Prozess wieder gereift ist.",
            en="An innovation pays off only once the process has matured again.",
            why=Text(
                "Dann liegt der Defektanteil unter dem alten Tiefstand.",
                "The defect level then lies below its old low.",
            ),
        ),
        wrong(
            "avoid",
            about="worth",
            de="Ohne die Sprünge wäre der Defektanteil am Ende noch niedriger.",
            en="Without the jumps, the defect level would end up lower still.",
            why=Text(
                "Kleine Verbesserungen allein stoßen an eine Grenze.", "Small improvements alone run into a limit."
            ),
        ),
        wrong(
            "buy_early",
            de="Die besten Produkte entstehen kurz nach einer Neuerung.",
            en="The best products are made shortly after an innovation.",
            why=Text("Dann ist der Defektanteil gerade am höchsten.", "That is just when the defect level peaks."),
        ),
        shown=4,
    )
