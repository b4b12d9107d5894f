"""Why a launch is refused, in words for the person in front of the frame."""

from tvex.text import Text

_MOST_SHOWN = 200
_AGAIN = Text(
    "Öffnen Sie die Aktivität noch einmal in Ihrer Lernplattform.",
    "Open the activity again in your learning platform.",
)
_TELL = Text(
    "Bitte geben Sie diese Meldung an die Kursleitung weiter.",
    "Please pass this message on to whoever runs the course.",
)


class LaunchError(Exception):
    """`detail` is for the lecturer: what was sent, or the command that helps."""

    def __init__(self, message: Text, detail: str = "", status: int = 403) -> None:
        self.message, self.detail, self.status = message, detail, status


def shown(value: object) -> str:
    """Returns what a request has sent, short and in quotes."""
    return f'"{str(value)[:_MOST_SHOWN]}"'


def _then(advice: Text, de: str, en: str) -> Text:
    return Text(f"{de} {advice.de}", f"{en} {advice.en}")


NO_LAUNCH = _then(
    _AGAIN,
    "Diese Adresse funktioniert nur aus einer Lernplattform heraus, über LTI 1.3.",
    "This address works only from a learning platform, through LTI 1.3.",
)
NO_EXTRA = _then(
    _TELL,
    "Dieser Server ist nicht für Lernplattformen eingerichtet.",
    "This server is not set up for learning platforms.",
)
UNKNOWN_PLATFORM = _then(
    _TELL,
    "Diese Lernplattform ist hier nicht registriert.",
    "This learning platform is not registered here.",
)
UNREACHABLE = _then(
    _AGAIN,
    "Die Schlüssel der Lernplattform sind gerade nicht abrufbar.",
    "The learning platform's keys cannot be fetched just now.",
)
NOT_SIGNED_IN = _then(
    _AGAIN,
    "Die Lernplattform hat Sie nicht angemeldet.",
    "The learning platform has not signed you in.",
)
USED_UP = _then(
    _AGAIN,
    "Dieser Aufruf ist abgelaufen oder wurde schon benutzt.",
    "This launch has expired, or was used already.",
)
OTHER_BROWSER = _then(
    _AGAIN,
    "Dieser Aufruf wurde in einem anderen Browser begonnen.",
    "This launch was begun in another browser.",
)
BADLY_SIGNED = _then(
    _TELL,
    "Dieser Aufruf trägt keine gültige Signatur der Lernplattform.",
    "This launch does not bear a valid signature of the learning platform.",
)
INVALID = _then(
    _TELL,
    "Dieser Aufruf ist ungültig oder nicht für diesen Server bestimmt.",
    "This launch is not valid, or is not meant for this server.",
)
OTHER_COURSE = _then(
    _TELL,
    "Dieser Kurs der Lernplattform ist für das laufende Semester nicht zugelassen.",
    "This course of the learning platform is not admitted for the current term.",
)
OTHER_ROLE = _then(
    _TELL,
    "Sie sind in diesem Kurs weder als Teilnehmer/in noch als Lehrende/r eingetragen.",
    "You are neither a learner nor a teacher in this course.",
)
ONLY_TEACHERS = Text(
    "Nur Lehrende dieses Kurses können ein Blatt auswählen.",
    "Only this course's teachers can pick a sheet.",
)
NO_SHEET = _then(
    _TELL,
    "Diese Aktivität nennt kein Blatt, das es gibt.",
    "This activity names no sheet that exists.",
)
EXAM = _then(
    _TELL,
    "Dieses Blatt ist eine Klausur und wird nie im Browser gezeigt.",
    "This sheet is an exam, which is never shown in the browser.",
)
DROPPED = _then(
    _TELL,
    "Sie sind von diesem Kurs abgemeldet.",
    "You have been dropped from this course.",
)
HELD = _then(
    _TELL,
    "Ihr Konto lässt sich nicht sicher einer Person im Kurs zuordnen; das muss ein Mensch klären.",
    "Your account cannot be safely matched to one student; a person has to settle that.",
)
NO_DESK = Text(
    "Unter dieser Adresse läuft kein Korrekturplatz. Er braucht ein „tvex serve“ ohne --students.",
    "No review desk is served at this address. It takes a “tvex serve” without --students.",
)
NO_POINTS = Text(
    "An diese Aktivität können keine Punkte zurückgehen.",
    "No points can go back to this activity.",
)
