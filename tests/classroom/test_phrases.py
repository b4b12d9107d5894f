import re
import string

import pytest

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
