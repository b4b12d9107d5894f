import re
import string
from pathlib import Path

import pytest

import tvex
from tests.support.messages import messages_in
from tvex.classroom.phrases import in_language, templates


@pytest.mark.parametrize(
    ("english", "german"),
    [
        ("the points must lie between 0 and 1.5", "die Punkte müssen zwischen 0 und 1,5 liegen"),
        (
            "a/b.pdf: the file is empty; look again",
            "a/b.pdf: die Datei ist leer; sehen Sie noch einmal nach",
        ),
        ("does not count: v1.2.pdf is taken", "zählt nicht: es gilt v1.2.pdf"),
        (
            "sheet 3 was not issued; the gradebook has no sheet",
            "Blatt 3 wurde nicht ausgegeben; das Notenbuch enthält kein Blatt",
        ),
        ("file 7 dismissed by kim", "Datei 7 beiseitegelegt von kim"),
        (
            "dismissed by kim: late; the file is empty",
            "beiseitegelegt von kim: late; the file is empty",
        ),
        (
            "line 3: text outside the answers: {0}: late",
            "Zeile 3: Text außerhalb der Antworten: {0}: late",
        ),
        ('file 1, 2.4 DC "late": 0.5 of 2; late', "Datei 1, 2.4 DC „late“: 0,5 von 2; late"),
        ("nobody has said this; the file is empty", "nobody has said this; die Datei ist leer"),
        ("excused; late, the file is empty", "entschuldigt; late, the file is empty"),
        (
            "through a team mate: extended until 2027-01-22 12:00:00",
            "über ein Teammitglied: verlängert bis 22.01.2027 12:00:00",
        ),
        ("a.db: name and address, 1 sheet, 2 files", "a.db: Name und Adresse, 1 Blatt, 2 Dateien"),
        ("late, they say", "late, they say"),
        (
            'mail 3 in INBOX: bounce: the mail "Re: late" to A (1) at a@x.de, B (2) at b@x.de '
            "did not arrive (550: no user)",
            "Mail 3 in INBOX: unzustellbar: die Mail „Re: late“ an A (1) unter a@x.de, "
            "B (2) unter b@x.de ist nicht angekommen (550: no user)",
        ),
        (
            "mail 4 in INBOX: mail from a list from an unknown sender: no submission",
            "Mail 4 in INBOX: Mail über einen Verteiler von einem unbekannten Absender: "
            "keine Abgabe",
        ),
        (
            "the sheet was not mailed as a trial: the server refuses the sender a@x.de: 550 no",
            "das Blatt wurde nicht als Probe gesendet: der Server lehnt den Absender a@x.de ab: "
            "550 no",
        ),
        (
            "A (1) is not in the ZIP: in the worksheet, A may be A (1), but not by the ID 2 and "
            "the name; upload it by hand",
            "A (1) fehlt im ZIP: in der Bewertungstabelle: A könnte A (1) sein, aber die "
            "Kennung 2 und der Name passen nicht; laden Sie die Korrektur einzeln hoch",
        ),
        ("", ""),
    ],
)
def test_messages_are_translated_and_peoples_words_are_not(english, german):
    assert in_language(english, "de") == german
    assert in_language(english, "en") == english


def test_each_template_takes_all_its_placeholders_into_its_german():
    for english, german in templates().items():
        kinds = [kind for _, kind, _, _ in string.Formatter().parse(english) if kind is not None]
        values = [str(101 + place) for place in range(len(kinds))]
        translated = in_language(re.sub(r"\{\w*\}", "{}", english).format(*values), "de")
        assert translated == german.format(*values)
        assert all(value in translated for value in values), english


# These hold word lists, or messages that only commands in English print.
NOT_AT_THE_DESK = {
    "classroom": "__init__ account admitting drafts file_notices grade_rows issuing logins looks "
    "own_files redacting reports sheet_folders teaming",
    "intake": "automatic roles roster roster_columns small_talk small_talk_words",
    "mail": "fetch_notes",
    "scanning": "lines",
    "sheets": "unconfirmed",
}
# Texts that look like messages but are none, or are parts of an entry.
NO_MESSAGES = {
    *("Code {}", "tvex regrade", "{} missing", "before dismissal", "none changed", " of {}"),
    *("file {} {}", "file {}, {}", "the copy flag is {}", "the mail{} from {}"),
    *("a part of the record is missing", "the marks are missing", "second value"),
    "sheet, student, code, max_points, record, printed_for, team",
    *("mailed sheet", "mailed feedback"),
    *("highest file", "receipt to mail", "Re: {}", "new address", "sent before", "no address"),
    *("maximum grade|bestwertung", "grade can be changed|bewertung kann geändert werden"),
    *(
        "{}: {}, also unsaved typing",
        "{}: their {}",
        "{}: {} to {} {}",
        "the server refuses {}: {}",
    ),
    *("the connection has failed ({}){}", "; check mail.imap.port and .tls"),
    *("Reading pages", "Marking scans", "Worked solution", "only the ink, {}"),
    *("the copy T", "enrolled with a spare"),
    *("; it lay between pages of {}", "; it lay {} a page of {}"),
    "the answer of {} has changed meanwhile{}; look again",
    "it waits for a person in `tvex review`, as file {}{}",
    "%s now has format %d. The old one is kept as %s.",
}
# These build messages from parts, so there a text need only be part of an entry.
ASSEMBLING = (
    "erasing fetching granting imap kept_documents lookup mailing mails outbox receipts "
    "remembered screening sending sheet sheet_rules smtp terms worksheet_rows"
)


def is_part(message, known):
    pattern = ".*".join(map(re.escape, message.strip("; ").removesuffix(": {}").split("{}")))
    return any(re.search(pattern.removeprefix(".*"), entry) for entry in known)


def is_covered(message, known):
    """Tells whether the message is an entry, or entries and placeholders joined."""
    if message == "{}" or message in known:
        return True
    joints = re.finditer(r"[;:] ", message)
    return any(
        message[: joint.start()] in known | {"{}"} and is_covered(message[joint.end() :], known)
        for joint in joints
    )


def test_every_message_in_the_source_has_its_german():
    known = {re.sub(r"\{\w*\}", "{}", english) for english in templates()} | NO_MESSAGES
    missing = [
        f"{package}/{path.name}: {message}"
        for package, skipped in NOT_AT_THE_DESK.items()
        for path in sorted((Path(tvex.__file__).parent / package).rglob("*.py"))
        if path.stem not in skipped.split()
        for message in messages_in(path)
        if not is_covered(message, known)
        and not (path.stem in ASSEMBLING.split() and is_part(message, known))
    ]
    assert not missing, "add these to tvex/classroom/phrases.toml:\n" + "\n".join(missing)
