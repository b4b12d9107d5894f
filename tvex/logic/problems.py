"""Why a text has no meaning."""

from tvex.errors import InputError
from tvex.text import Text


class Problem(InputError):
    """`code` is a stable reason code, and `explanation` a sentence for whoever typed the text."""

    def __init__(self, code: str, explanation: Text) -> None:
        super().__init__(explanation.en)
        self.code = code
        self.explanation = explanation


def _excerpt(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= 30 else line[:29] + "…"


def quoting(code: str, message: Text, typed: str) -> Problem:
    """A problem whose message has `{}` where the start of `typed` goes."""
    excerpt = _excerpt(typed)
    return Problem(code, Text(message.de.format(excerpt), message.en.format(excerpt)))


def unreadable(rest: str = "") -> Problem:
    """`rest` is the text from the first place that was not understood."""
    if not rest.strip():
        return Problem(
            "unreadable", Text("Die Antwort ist unvollständig.", "The answer is incomplete.")
        )
    message = Text("Nicht verstanden wurde „{}“.", "“{}” was not understood.")
    return quoting("unreadable", message, rest)


def unknown_name(name: str) -> Problem:
    message = Text("„{}“ kommt in der Aufgabe nicht vor.", "“{}” does not occur in the exercise.")
    return quoting("unknown-name", message, name)


def over_limit(limit: int, de: str, en: str) -> Problem:
    return Problem(
        "over-limit",
        Text(
            f"Die Antwort braucht mehr als {limit} {de}.",
            f"The answer takes more than {limit} {en}.",
        ),
    )


def several_answers() -> Problem:
    return Problem(
        "several-answers",
        Text("Hier steht mehr als eine Antwort.", "There is more than one answer here."),
    )
