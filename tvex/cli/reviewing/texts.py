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
OPEN_IN_GROUP = Text("Noch offen in {group}: {listed}.", "Still open in {group}: {listed}.")
NOTHING_IN_GROUP = Text("In {group} ist nichts offen.", "Nothing is open in {group}.")
WITHOUT_GROUP = Text(
    "`tvex review` ohne --group zeigt diese Fälle.",
    "`tvex review` without --group has these cases.",
)
ANSWERS = Text("{count:Antwort|Antworten}", "{count:answer|answers}")
READINGS = Text("{count:Lesung|Lesungen}", "{count:reading|readings}")
HAS_ACCEPTED = Text(
    "`tvex review --accepted` zeigt {count:Antwort|Antworten} mit Punkten ohne Bestätigung.",
    "`tvex review --accepted` shows {count:answer|answers} with points but no confirmation.",
)
SUBMISSIONS = Text("{count:Abgabe|Abgaben}", "{count:submission|submissions}")
FILES = Text("{count:Datei|Dateien}", "{count:file|files}")
SPARES = Text("{count:Reserveexemplar|Reserveexemplare}", "{count:spare copy|spare copies}")
FLAGS = Text("{count:Abschreibverdacht|Abschreibverdachte}", "{count:copy flag|copy flags}")

# A file

FILE = Text("Datei {id}: {name}", "File {id}: {name}")
PAGE = Text("{title}, nur Seite {pages}", "{title}, only page {pages}")
PAGES = Text("{title}, nur Seiten {pages}", "{title}, only pages {pages}")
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
    "{count:getippte Antwort ist|getippte Antworten sind} aufgehoben; {key} macht damit weiter",
    "{count:typed answer is|typed answers are} kept; {key} goes on from there",
)
ASSIGN = Text("a ordnet sie zu und erfasst ihre Antworten", "a assigns it and enters its answers")
ONLY_WORKING = Text("w nimmt sie als bloßen Rechenweg", "w takes it as working only")
DISMISS = Text(
    "d und ein Grund fürs Feedback legt sie beiseite",
    "d and a reason for the feedback dismisses it",
)
DISMISSED = Text("Beiseitegelegt.", "Dismissed.")
ASSIGNED = Text("Die Zuordnung ist gespeichert.", "The assignment is stored.")
WAS_READ = Text(
    "Die Handschrift ist gelesen: {count:Antwort|Antworten} zu bestätigen.",
    "The handwriting is read: {count:answer|answers} to confirm.",
)
TAKE_BACK = Text("b holt sie zurück", "b takes it back")
TAKEN_BACK = Text("Datei {id} ist zurückgeholt: {state}.", "File {id} is taken back: {state}.")
SET_ASIDE = Text("Beiseitegelegt: {count:Datei|Dateien}", "Set aside: {count:file|files}")
NUMBER_TAKES_BACK = Text("Die Nummer einer Datei holt sie zurück", "A file's number takes it back")
SHOW_FILE = Text("o und die Nummer zeigt sie", "o and the number shows it")
MOVES_LATER = Text(
    "Die Datei ist bewertet. Sie wechselt erst, wenn Sie ihre Antworten bestätigen.",
    "The file is marked. It moves only when you confirm its answers.",
)
WHOSE = Text(
    "Matrikelnummer, Name oder der Code in der Fußzeile",
    "Student ID, name, or the code in the footer",
)
WHICH_SHEET = Text("Blatt", "Sheet")

# An exam's spare copy

SPARE = Text(
    "Klausur {issue.sheet}: das Exemplar {issue.code} ist niemandem zugeordnet",
    "Exam {issue.sheet}: the copy {issue.code} is assigned to nobody",
)
SPARE_OF = Text(
    "Klausur {issue.sheet}: das Exemplar {issue.code} gehört zu {student}",
    "Exam {issue.sheet}: the copy {issue.code} belongs to {student}",
)
PRINTED_FOR = Text("gedruckt für {student}", "printed for {student}")
WITHOUT_EXAM = Text("noch ohne Klausur: {student}", "no exam yet: {student}")
ASSIGN_SPARE = Text("a und Matrikelnummer oder Name ordnet es zu", "a and an ID or name assigns it")
ENROL = Text(
    "n mit Matrikelnummer und Name nimmt jemanden neu auf", "n with ID and name enrols someone new"
)
DISMISS_SPARE = Text("d und ein Grund legt es beiseite", "d and a reason dismisses it")
UNASSIGN = Text("b nimmt die Zuordnung zurück", "b takes the assignment back")
WHO_WROTE = Text("Matrikelnummer oder Name", "Student ID or name")
ASSIGN_ANYWAY = Text(
    "j ordnet es trotzdem zu, Enter lässt es", "y assigns it all the same, Enter leaves it"
)

# Typing a file's answers

ISSUE = Text("Blatt {sheet} von {student}, Code {code}", "Sheet {sheet} of {student}, code {code}")
EXERCISE = Text("Aufgabe {number}: {title}", "Exercise {number}: {title}")
INSTEAD_OF = Text("statt: {before}", "instead of: {before}")
CONFIRM = Text(
    "j bestätigt diese Antworten, Aufgabe und Antwort ({example}) ändert eine, {drop}"
    "Enter geht sie durch",
    "y confirms these answers, exercise and answer ({example}) changes one, {drop}"
    "Enter goes through them",
)
DROP_DRAFT = Text("x verwirft das Getippte, ", "x drops what was typed, ")
HOW_TO_TYPE = Text(
    "Tippen Sie jede Antwort, Zellen mit ; dazwischen. "
    "Enter behält sie, - leert sie, < geht zurück, . schließt ab.",
    "Type each answer, cells with ; between. Enter keeps it, - empties it, < goes back, . ends.",
)
NOTHING_ENTERED = Text(
    "Es wurde keine Antwort erfasst; die Datei bleibt, wie sie war.",
    "No answer was entered, so the file stays as it was.",
)
LOSSES = Text("Beim Speichern ginge dies verloren:", "Storing these answers would lose this:")
ACCEPT_LOSSES = Text(
    "j speichert trotzdem, Enter geht zurück zu den Antworten",
    "y stores them all the same, Enter returns to the answers",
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
DOES_NOT_COUNT = Text(
    "Diese Abgabe zählt nicht; `tvex review --student {student}` zeigt die gültige.",
    "This submission does not count; `tvex review --student {student}` shows the one that does.",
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

# A handwritten answer

READING = Text(
    "Aufgabe {mark.exercise}, {mark.name}: Handschrift von {student}",
    "Exercise {mark.exercise}, {mark.name}: handwriting of {student}",
)
ALL_OPEN = Text("alle offenen dieser Frage: {path}", "all open ones of this question: {path}")
SCANNED_PAGE = Text("Seite {page}: {path}", "page {page}: {path}")
READ_AS = Text("Gelesen als:", "Read as:")
CONFIRMED_AS = Text("Bestätigt als:", "Confirmed as:")
READ_AS_EMPTY = Text("Gelesen als leer.", "Read as empty.")
NOT_READ = Text(
    "Nicht gelesen; tippen Sie die Antwort ab, oder geben Sie Punkte.",
    "Not read; type the answer, or give points.",
)
CONFIRM_READING = Text("j bestätigt", "y confirms")
CORRECT = Text(
    "= und die Antwort berichtigt (= - leert)", "= and the answer corrects (= - empties)"
)
CORRECT_BOXES = Text(
    "= und alle Felder mit ; dazwischen berichtigt", "= and all boxes with ; between corrects"
)
PART_MARKS = Text(
    "p mit Punkten (0 bis {most}) und Kommentar", "p with points (0 to {most}) and a comment"
)
ALL_PAGES = Text("o alle Seiten", "o all pages")
UNCONFIRM = Text("b nimmt es zurück", "b takes it back")
ACCEPTED = Text(
    "Blatt {case.sheet}, Aufgabe {case.mark.exercise}, {case.mark.name}: "
    "{count:Lesung|Lesungen} angenommen",
    "Sheet {case.sheet}, exercise {case.mark.exercise}, {case.mark.name}: "
    "{count:reading|readings} accepted",
)
GO_TO_READING = Text(
    "Die Matrikelnummer unter einer Antwort öffnet sie", "The ID below an answer opens it"
)

# A student's sheet

COUNTS = Text("zählt", "counts")
DIFFERS = Text(
    "{mark.exercise} {mark.name} = {own} statt {other}",
    "{mark.exercise} {mark.name} = {own} instead of {other}",
)
ACCEPT_LATE = Text("a nimmt die verspätete Datei {id} an", "a accepts the late file {id}")
ACCEPT_ONE_LATE = Text(
    "a nimmt die verspätete Datei {id} an (a und Nummer eine andere)",
    "a accepts the late file {id} (a and a number another one)",
)
REFUSE_LATE = Text("d lehnt Verspätetes ab", "d refuses what is late")
GO_TO_CASE = Text("Name eines Falls", "A case's name")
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
    "Aufgabe und Antwort zum Ändern (2.4 DC)", "exercise and answer to change (2.4 DC)"
)
CHOOSE_FILE = Text("c wählt die Datei", "c chooses the file")
LOOK_AGAIN = Text("l öffnet, was als gesehen gilt", "l reopens what was marked as seen")
NO_SUCH_ANSWER = Text(
    "es gibt keine Antwort {exercise} {name}", "there is no answer {exercise} {name}"
)
MARK_HEADS = Text(
    "Aufgabe,Antwort,Eingabe,Urteil,Punkte,Datei,Meldung",
    "Exercise,Answer,Typed,Verdict,Points,File,Message",
)
TOTAL = Text(
    "Summe: {marked.points} von {marked.max_points} Punkten, {marked.open_points} offen",
    "Total: {marked.points} of {marked.max_points} points, {marked.open_points} open",
)

# Something to look at

ALL_SEEN = Text("nichts mehr anzusehen", "nothing is left to look at")
ON_PAGE = Text("Seite {page}", "page {page}")
IN_LINE = Text("Zeile {line}", "line {line}")
PICTURE = Text("Bild: {path}", "picture: {path}")
OPEN_FOR_IT = Text(
    "Deshalb offen, und so bewertet, wenn es nichts ändert:",
    "Open because of it, with their marks if it changes nothing:",
)
WOULD_GET = Text(
    "{mark.exercise} {mark.name} = {typed} ({verdict}, {mark.points} von {mark.max_points})",
    "{mark.exercise} {mark.name} = {typed} ({verdict}, {mark.points} of {mark.max_points})",
)
CHANGES_NOTHING = Text("n gesehen und ändert nichts", "n seen and changes nothing")
RETYPE = Text("t tippt Antworten nach", "t retypes answers")
DECIDE_ONE = Text(
    "Aufgabe und Antwort ({mark.exercise} {mark.name}) entscheidet eine",
    "exercise and answer ({mark.exercise} {mark.name}) decides one",
)
POINTS_FOR_EMPTY = Text(
    "Punkte (0 bis {most}) gelten für alle leeren", "points (0 to {most}) go to all empty ones"
)

# A copy flag

FLAG = Text(
    "{student}, Blatt {sheet}: vielleicht abgeschrieben, passt zu den Werten von {source}",
    "{student}, sheet {sheet}: possibly copied, fits the givens of {source}",
)
EVIDENCE = Text(
    "Falsch für die eigenen Werte, richtig für jene:", "Wrong for the own givens, right for those:"
)
NO_PROOF = Text(
    "Das sagt nicht, ob die andere Person davon wusste.",
    "That does not say whether the other student knew.",
)
FLAG_DISMISSED = Text(
    "Verworfen von {ruling.author}: {ruling.reason}",
    "Dismissed by {ruling.author}: {ruling.reason}",
)
UPHELD = Text(
    "Bestätigt von {ruling.author} ({cost}): {ruling.reason}",
    "Upheld by {ruling.author} ({cost}): {ruling.reason}",
)
CONSEQUENCES = {
    "none": Text("kein Punktabzug", "no points are lost"),
    "exercises": Text("keine Punkte für diese Aufgaben", "these exercises get no points"),
    "sheet": Text("keine Punkte für das Blatt", "the sheet gets no points"),
}
DISMISS_FLAG = Text("d und ein Grund verwirft den Verdacht", "d and a reason dismisses the flag")
UPHOLD_FLAG = Text(
    "u und ein Grund fürs Feedback bestätigt ihn", "u and a reason for the feedback upholds it"
)
REOPEN_FLAG = Text("b nimmt die Entscheidung zurück", "b takes the ruling back")
REASON = Text("Grund", "Reason")
WHICH_CONSEQUENCE = Text(
    "Folge: n keine, e keine Punkte für {exercises}, s keine Punkte für das Blatt",
    "Consequence: n none, e no points for {exercises}, s no points for the sheet",
)

# A student's query

QUERIES = Text("{count:Rückfrage|Rückfragen}", "{count:query|queries}")
QUERY = Text(
    "Rückfrage von {student}, Blatt {sheet}: {about}", "Query of {student}, sheet {sheet}: {about}"
)
WHOLE_SHEET_QUERIED = Text("das ganze Blatt", "the whole sheet")
ASKED_ON = Text("Gefragt am {time}:", "Asked on {time}:")
ANSWERED_BY = Text("Beantwortet von {author}:", "Answered by {author}:")
CHANGED_SINCE_QUERY = Text(
    "Das hat sich seit der Rückfrage geändert. Damals {points} von {most} für:",
    "This has changed since the query. It was {points} of {most} for:",
)
SHEET_NOW = Text(
    "Das Blatt hat {result.points} von {result.max_points} Punkten.",
    "The sheet has {result.points} of {result.max_points} points.",
)
QUERY_TAKES_NO_POINTS = Text(
    "Hier lassen sich keine Punkte geben; siehe `tvex review --student {student}` und "
    "`tvex student points`.",
    "No points can be given here; see `tvex review --student {student}` and `tvex student points`.",
)
KEEP_THE_MARK = Text("k ANTWORT: die Bewertung bleibt", "k REPLY: keep the mark")
OTHER_POINTS = Text(
    "andere Punkte (0 bis {most}) und eine Antwort", "other points (0 to {most}) and a reply"
)
