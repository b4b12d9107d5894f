"""Why a text has no meaning."""

from enum import StrEnum

from tvex.errors import InputError
from tvex.text import Text

_MOST_QUOTED = 30  # characters


class Code(StrEnum):
    """The reason codes of problems. `kinds.discrete` makes a `Reason` of each."""

    UNREADABLE = "unreadable"
    UNKNOWN_NAME = "unknown-name"
    SEVERAL_ANSWERS = "several-answers"
    OVER_LIMIT = "over-limit"
    RECURSION = "recursion"
    SEVERAL_START_RULES = "several-start-rules"
    NO_START_STATE = "no-start-state"
    NO_ACCEPTING_STATE = "no-accepting-state"


class Problem(InputError):
    """`code` is a stable reason code, and `explanation` a sentence for whoever typed the text."""

    def __init__(self, code: Code, explanation: Text) -> None:
        super().__init__(explanation.en)
        self.code = code
        self.explanation = explanation


def ending(text: str) -> str:
    """Returns as much of the text's end as a message quotes."""
    line = " ".join(text.split())
    return line if len(line) <= _MOST_QUOTED else "…" + line[1 - _MOST_QUOTED :].lstrip()


def _excerpt(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= _MOST_QUOTED else line[: _MOST_QUOTED - 1] + "…"


def quoting(code: Code, message: Text, typed: str) -> Problem:
    """Returns a problem whose `message` has the start of `typed` in place of its `{}`."""
    excerpt = _excerpt(typed)
    return Problem(code, Text(message.de.format(excerpt), message.en.format(excerpt)))


def unreadable(rest: str = "") -> Problem:
    """Returns the problem that a text is unreadable, or incomplete if `rest` is blank.

    `rest` is the text from the first place that was not understood.
    """
    if not rest.strip():
        return Problem(
            Code.UNREADABLE, Text("Die Antwort ist unvollständig.", "The answer is incomplete.")
        )
    message = Text("Nicht verstanden wurde „{}“.", "“{}” was not understood.")
    return quoting(Code.UNREADABLE, message, rest)


def unreadable_after(understood: str, rest: str) -> Problem:
    """Returns a problem like `unreadable`, which also quotes the end of what came before."""
    if not understood.strip():
        return unreadable(rest)
    if rest.strip():
        message = Text(
            "Nach „{}“ wurde „{}“ nicht verstanden.", "After “{}”, “{}” was not understood."
        )
    else:
        message = Text(
            "Die Antwort ist unvollständig: Nach „{}“ fehlt etwas.",
            "The answer is incomplete: something is missing after “{}”.",
        )
    pieces = ending(understood), _excerpt(rest)
    return Problem(Code.UNREADABLE, Text(message.de.format(*pieces), message.en.format(*pieces)))


def unknown_name(name: str) -> Problem:
    message = Text(
        "„{}“ ist in dieser Antwort nicht vorgesehen.", "“{}” is not expected in this answer."
    )
    return quoting(Code.UNKNOWN_NAME, message, name)


def over_limit(limit: int, de: str, en: str) -> Problem:
    return Problem(
        Code.OVER_LIMIT,
        Text(
            f"Die Antwort braucht mehr als {limit} {de}.",
            f"The answer takes more than {limit} {en}.",
        ),
    )


def several_answers() -> Problem:
    return Problem(
        Code.SEVERAL_ANSWERS,
        Text("Hier steht mehr als eine Antwort.", "There is more than one answer here."),
    )
