"""What every sheet tells students about how to answer."""

from tvex.text import Text

HOW_TO_TYPE_NUMBERS = Text(
    "Geben Sie mindestens drei gültige Ziffern an, etwa "
    "`0,0125` oder `1,25e-2` oder `1,25*10^-2` oder `1/80` oder `1,25 %`, und bei "
    "Wahrscheinlichkeiten nahe eins drei Ziffern des Abstands, etwa `1-2,75e-5`. Eine Zahl ohne "
    "Einheit gilt in der Einheit neben dem Feld. Tragen Sie auch Zwischenergebnisse ein: "
    "Folgefehler kosten dann keine weiteren Punkte.",
    "Give at least three significant digits, such as `0.0125` or `1.25e-2` or `1.25*10^-2` or "
    "`1/80` or `1.25 %`, and for probabilities near one three digits of the distance, such as "
    "`1-2.75e-5`. A number without a unit is in the unit beside its field. Enter intermediate "
    "results too: an error then costs points only once.",
)
HOW_TO_TYPE = Text(
    "**So antworten Sie.** Füllen Sie die Felder in einem PDF-Programm aus und speichern Sie die "
    f"Datei, ohne sie als PDF zu drucken. {HOW_TO_TYPE_NUMBERS['de']}",
    "**How to answer.** Fill in the fields in a PDF viewer and save the file; do not print it to "
    f"PDF. {HOW_TO_TYPE_NUMBERS['en']}",
)
HOW_TO_WRITE = Text(
    "Sie können auch von Hand in die Felder schreiben, auf Papier oder am Tablet, und Scans, Fotos "
    "oder das PDF abgeben. Ein ganz ausgemaltes Kästchen gilt als nicht angekreuzt. Eine falsche "
    "Zahl streichen Sie durch und schreiben die neue daneben.",
    "You may also write in the boxes by hand, on paper or a tablet, and hand in scans, photos or "
    "the PDF. A box that is filled solid counts as unticked. To correct a number, cross it out and "
    "write the new one beside it.",
)
HOW_TO_SIT = Text(
    "- Schreiben Sie deutlich, mit einem dunklen Stift: schwarz oder blau, kein Bleistift. Die "
    "Seiten werden gescannt; lassen Sie die Fußzeile und den Code in der Ecke frei.\n"
    "- In jedes Feld gehört genau ein Ergebnis. Rechnen Sie in dem Platz darunter, nicht neben den "
    "Feldern. Tragen Sie auch Zwischenergebnisse in ihre Felder ein: Folgefehler kosten dann keine "
    "weiteren Punkte.\n"
    "- Geben Sie mindestens drei gültige Ziffern an, etwa `0,0125` oder `1,25e-2` oder "
    "`1,25*10^-2` oder `1/80` oder `1,25 %`, und bei Wahrscheinlichkeiten nahe eins drei Ziffern "
    "des Abstands, etwa `1-2,75e-5`. Eine Zahl ohne Einheit gilt in der Einheit neben dem Feld.\n"
    "- Eine falsche Zahl streichen Sie durch und schreiben die neue daneben.\n"
    "- Wählen Sie mit einem Kreuz: von Kreisen einen, von Kästchen alle, die zutreffen. Ein ganz "
    "ausgemaltes Kästchen gilt als nicht angekreuzt, ebenso ein ausgemalter Kreis. So nehmen Sie "
    "ein Kreuz zurück.",
    "- Write clearly, with a dark pen: black or blue, no pencil. The pages are scanned; keep the "
    "footer and the code in the corner clear.\n"
    "- Write one result in each box. Do your working in the space below, not beside the boxes. "
    "Enter intermediate results in their boxes too: an error then costs points only once.\n"
    "- Give at least three significant digits, such as `0.0125` or `1.25e-2` or `1.25*10^-2` or "
    "`1/80` or `1.25 %`, and for probabilities near one three digits of the distance, such as "
    "`1-2.75e-5`. A number without a unit is in the unit beside its box.\n"
    "- To correct a number, cross it out and write the new one beside it.\n"
    "- Tick with a cross: one of the circles, or all the squares that apply. A box that is filled "
    "solid counts as unticked, and so does a circle. That is how to take a tick back.",
)
