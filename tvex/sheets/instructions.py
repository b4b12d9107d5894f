"""What every sheet tells students about how to answer."""

from tvex.text import Text

HOW_TO_TYPE = Text(
    "**So antworten Sie.** Füllen Sie die Felder in einem PDF-Programm aus und speichern Sie die "
    "Datei, ohne sie als PDF zu drucken. Geben Sie mindestens drei gültige Ziffern an, etwa "
    "`0,0125` oder `1,25e-2` oder `1,25*10^-2` oder `1/80` oder `1,25 %`, und bei "
    "Wahrscheinlichkeiten nahe eins drei Ziffern des Abstands, etwa `1-2,75e-5`. Eine Zahl ohne "
    "Einheit gilt in der Einheit neben dem Feld. Tragen Sie auch Zwischenergebnisse ein: "
    "Folgefehler kosten dann keine weiteren Punkte.",
    "**How to answer.** Fill in the fields in a PDF viewer and save the file; do not print it to "
    "PDF. Give at least three significant digits, such as `0.0125` or `1.25e-2` or `1.25*10^-2` or "
    "`1/80` or `1.25 %`, and for probabilities near one three digits of the distance, such as "
    "`1-2.75e-5`. A number without a unit is in the unit beside its field. Enter intermediate "
    "results too: an error then costs points only once.",
)
HOW_TO_WRITE = Text(
    "Sie können auch von Hand in die Felder schreiben, auf Papier oder am Tablet, und Scans, Fotos "
    "oder das PDF abgeben. Ein ganz ausgemaltes Kästchen gilt als nicht angekreuzt. Eine falsche "
    "Zahl streichen Sie durch und schreiben die neue daneben.",
    "You may also write in the boxes by hand, on paper or a tablet, and hand in scans, photos or "
    "the PDF. A box that is filled solid counts as unticked. To correct a number, cross it out and "
    "write the new one beside it.",
)
