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
    "classroom": "admitting drafts feedback file_notices grade_rows issuing own_files reports "
    "sheet_folders worksheet",
    "intake": "automatic roles roster roster_columns small_talk small_talk_words tables workbooks",
    "mail": "",
    "scanning": "lines",
    "sheets": "unconfirmed",
}
# Texts that look like messages but are none, or are parts of an entry.
NO_MESSAGES = {
    *("Code {}", "tvex regrade", "{} missing", "before dismissal", "none changed", " of {}"),
    *("file {} {}", "file {}, {}", "the copy flag is {}", "the mail{} from {}"),
    *("a part of the record is missing", "the marks are missing", "second value"),
    "sheet, student, code, max_points, record, printed_for",
    *("Reading pages", "Marking scans", "Worked solution", "only the ink, {}"),
    *("the copy T", "enrolled with a spare"),
    *("; it lay between pages of {}", "; it lay {} a page of {}"),
    "the answer of {} has changed meanwhile{}; look again",
    "it waits for a person in `tvex review`, as file {}{}",
    "%s now has format %d. The old one is kept as %s.",
}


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
    ]
    assert not missing, "add these to tvex/classroom/phrases.toml:\n" + "\n".join(missing)
