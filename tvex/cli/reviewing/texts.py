"""All that `tvex review` says in its own words. `Dialogue.text` fills in the braces."""

from tvex.kinds.verdicts import Verdict
from tvex.text import Text

# Every case

CASE = Text("Fall {name}", "Case {name}")
CASE_OF_MANY = Text("Fall {name} (danach noch {more})", "Case {name} ({more} more to come)")
EVERYWHERE = Text("Enter geht weiter, < zurück, q beendet", "Enter goes on, < back, q quits")
NO_SUCH_KEY = Text("Das steht hier nicht zur Wahl.", "That is none of the choices here.")
NO_SUCH_CASE = Text(
    "es gibt keinen Fall {name}; `tvex review --list` nennt die offenen",
    "there is no case {name}; `tvex review --list` names the open ones",
)
NOT_STORED = Text("Nicht gespeichert: {error}", "Not stored: {error}")
KEPT_LINE = Text(
    "Ihre Eingabe ist aufgehoben, r versucht sie noch einmal: {typed}",
    "What you typed is kept, and r tries it again: {typed}",
)
OPEN = Text("zum Öffnen: {path}", "open {path}")
NOTE = Text("Hinweis: {note}", "Note: {note}")
AND_MORE = Text("und {count} weitere", "and {count} more")
SHEET_OF = Text("{student}, Blatt {sheet}", "{student}, sheet {sheet}")
VERDICTS = {
    Verdict.CORRECT: Text("richtig", "correct"),
    Verdict.FOLLOW_THROUGH: Text("Folgefehler", "follow-through"),
    Verdict.PARTIAL: Text("teilweise", "partial"),
    Verdict.WRONG: Text("falsch", "wrong"),
    Verdict.REVIEW: Text("offen", "review"),
    Verdict.BLANK: Text("leer", "blank"),
}

# The end of the walk

STILL_OPEN = Text("Noch offen: {listed}.", "Still open: {listed}.")
NOTHING_OPEN = Text("Nichts ist offen.", "Nothing is open.")
ANSWERS = Text("{count:Antwort|Antworten}", "{count:answer|answers}")
SUBMISSIONS = Text("{count:Abgabe|Abgaben}", "{count:submission|submissions}")
FILES = Text("{count:Datei|Dateien}", "{count:file|files}")

# A file

FILE = Text("Datei {id}: {name}", "File {id}: {name}")
STATES = {
    "marked": Text("bewertet", "marked"),
    "waiting": Text("wartet", "waiting"),
    "refused": Text("abgewiesen", "refused"),
    "dismissed": Text("beiseitegelegt", "dismissed"),
}
SENT = Text("von {sender}, {time}", "from {sender}, {time}")
UNKNOWN_SENDER = Text("unbekanntem Absender", "an unknown sender")
SEEMS_OF = Text("gehört wohl zu {student}", "seems to be of {student}")
SEEMS_SHEET_OF = Text(
    "gehört wohl zu {student}, Blatt {sheet}", "seems to be of {student}, sheet {sheet}"
)
HAS_DRAFT = Text(
    "{count:getippte Antwort ist|getippte Antworten sind} aufgehoben; a macht damit weiter",
    "{count:typed answer is|typed answers are} kept; a goes on from there",
)
ASSIGN = Text("a ordnet sie zu und erfasst ihre Antworten", "a assigns it and enters its answers")
DISMISS = Text("d legt sie beiseite", "d dismisses it")
DISMISSED = Text("Beiseitegelegt.", "Dismissed.")
WHOSE = Text(
    "Matrikelnummer, Name oder der Code in der Fußzeile",
    "Student ID, name, or the code in the footer",
)
WHICH_SHEET = Text("Blatt", "Sheet")

# Typing a file's answers

ISSUE = Text("Blatt {sheet} von {student}, Code {code}", "Sheet {sheet} of {student}, code {code}")
INSTEAD_OF = Text("statt: {before}", "instead of: {before}")
CONFIRM = Text(
    "j bestätigt diese Antworten, Enter geht sie durch",
    "y confirms these answers, Enter goes through them",
)
CONFIRM_DRAFT = Text(
    "j bestätigt diese Antworten, x verwirft das Getippte, Enter geht sie durch",
    "y confirms these answers, x drops what was typed, Enter goes through them",
)
HOW_TO_TYPE = Text(
    "Tippen Sie jede Antwort, Zellen mit ; dazwischen. "
    "Enter behält sie, - leert sie, < geht zurück, . schließt ab.",
    "Type each answer, cells with ; between. Enter keeps it, - empties it, < goes back, . ends.",
)
NOTHING_ENTERED = Text(
    "Es wurde keine Antwort erfasst; die Datei bleibt, wie sie war.",
    "No answer was entered, so the file stays as it was.",
)
TYPING_STORED = Text("Ihre Eingaben sind gespeichert.", "What you typed is kept.")
TYPING_KEPT = Text(
    "Das Getippte ist aufgehoben, zählt aber noch nicht; `tvex review --file {file}` macht weiter.",
    "What you typed is kept, but does not count yet; `tvex review --file {file}` goes on.",
)
MARKED = Text(
    "Bewertet: {marked.points} von {marked.max_points} Punkten, {marked.open_points} offen.",
    "Marked: {marked.points} of {marked.max_points} points, {marked.open_points} open.",
)

# An answer

ANSWER = Text(
    "Aufgabe {mark.exercise}, {mark.name} ({count:Person|Personen})",
    "Exercise {mark.exercise}, {mark.name} ({count:student|students})",
)
EMPTY_FIELDS = Text(
    "Blatt {sheet} von {student}: {n} leere Felder", "Sheet {sheet} of {student}: {n} empty fields"
)
ENTER_ELSEWHERE = Text(
    "`tvex review --file {file}` erfasst Antworten, die anderswo stehen.",
    "`tvex review --file {file}` enters answers that stand elsewhere.",
)
TYPED = Text("Eingabe:", "Typed:")
WHY_OPEN = Text("Warum offen: {mark.message}", "Why open: {mark.message}")
MARK_NOW = Text(
    "Jetzt {mark.points}, {verdict}: {mark.message}", "Now {mark.points}, {verdict}: {mark.message}"
)
KEY = Text("Lösung: {key}", "Key: {key}")
POINTS = Text("Punkte (0 bis {most}) und ein Kommentar", "Points (0 to {most}) and a comment")
POINTS_KEEPING = Text(
    "Punkte (0 bis {most}) für diesen Kommentar, oder mit einem neuen (- für keinen)",
    "Points (0 to {most}) for that comment, or with a new one (- for none)",
)
NO_POINTS = Text(
    "{typed} ist keine Punktzahl zwischen 0 und {most}",
    "{typed} is no number of points between 0 and {most}",
)
SOLUTION = Text("s Lösungsweg", "s solution")
ORIGINAL = Text("o Original", "o original")
EACH_ALONE = Text("e einzeln", "e each alone")
AUTOMATIC = Text("a automatische Bewertung", "a automatic mark")

# A student's sheet

FILE_THAT_COUNTS = Text("Datei {id} (zählt): {name}", "File {id} (counts): {name}")
TIMINGS = {
    "on time": Text("pünktlich", "on time"),
    "maybe late": Text("vielleicht verspätet", "maybe late"),
    "late": Text("verspätet", "late"),
}
FILE_HOLDS = Text(
    "{each.answered:Antwort|Antworten}, {each.points} Punkte, {each.open_points} offen",
    "{each.answered:answer|answers}, {each.points} points, {each.open_points} open",
)
WHICH_FILE = Text(
    "Nummer der Datei, die zählt, oder keine", "Number of the file that counts, or none"
)
NOTHING_HANDED_IN = Text(
    "Für Blatt {sheet} wurde nichts abgegeben.", "Nothing was handed in for sheet {sheet}."
)
CHANGE_ANSWER = Text(
    "Aufgabe und Antwort zum Ändern (2.4 DC)", "Exercise and answer to change (2.4 DC)"
)
CHOOSE_FILE = Text("c wählt die Datei", "c chooses the file")
NO_SUCH_ANSWER = Text(
    "es gibt keine Antwort {exercise} {name}", "there is no answer {exercise} {name}"
)
MARK_HEADS = Text(
    "Aufgabe,Antwort,Eingabe,Urteil,Punkte,Meldung", "Exercise,Answer,Typed,Verdict,Points,Message"
)
TOTAL = Text(
    "Summe: {marked.points} von {marked.max_points} Punkten, {marked.open_points} offen",
    "Total: {marked.points} of {marked.max_points} points, {marked.open_points} open",
)
