"""Questions and answers on the terminal, in English or German."""

import locale
import os
import sys
from contextlib import suppress
from string import Formatter
from typing import Any

from tvex.classroom.phrases import in_language
from tvex.cli.output import one_line
from tvex.compose.notation import points_text
from tvex.text import Lang, Text

BACK = "<"  # No letter, since a letter can be an answer.
_MOST_QUOTED, _MOST_LINES = 6000, 120


class Quit(Exception):
    """The person has had enough, or the input has ended."""


class Back(Exception):
    """The person wants to return to the previous question."""


def locale_language() -> Lang:
    """Returns German if the user's locale is German, else English."""
    names = [os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG")]
    if sys.platform == "win32":
        names.append(locale.getlocale()[0])
    name = next(filter(None, names), "").casefold()
    return "de" if name == "de" or name.startswith(("de_", "de-", "de.", "german")) else "en"


def is_yes(answer: str) -> bool:
    return answer.casefold() in ("y", "yes", "j", "ja")


class Dialogue(Formatter):
    """Fills in texts, prints them and asks. Nothing that it prints can steer the terminal."""

    def __init__(self, lang: Lang) -> None:
        self.lang = lang
        if sys.stdin.isatty() and sys.stdout.isatty():
            with suppress(ImportError):  # Windows edits lines by itself.
                import readline  # noqa: F401  It gives `input` arrow keys and earlier lines.

    def format_field(self, value: Any, format_spec: str) -> str:
        """Writes a float as points, an error in this language, and `{n:file|files}` as a count."""
        if "|" in format_spec:
            return f"{value} {format_spec.split('|')[value != 1]}"
        if isinstance(value, float):
            return points_text(value, self.lang)
        if isinstance(value, Exception):
            return self.phrase(str(value))
        return str(value[self.lang] if isinstance(value, Text) else value)

    def text(self, text: Text | str, /, **values: object) -> str:
        """Returns a `Text` with these values filled in. A plain string stays as it is."""
        return text if isinstance(text, str) else self.format(text[self.lang], **values)

    def phrase(self, message: str) -> str:
        """Returns a message of the classroom in this language."""
        return in_language(message, self.lang)

    def say(self, text: Text | str = "", indent: int = 0, /, **values: object) -> None:
        for line in self.text(text, **values).splitlines() or [""]:
            print((" " * indent + one_line(line)).rstrip())

    def quote(self, text: str, indent: int) -> None:
        """Prints the start of a student's text behind a bar, so it cannot pass for tvex's own."""
        lines = text[:_MOST_QUOTED].strip("\r\n").splitlines()
        is_cut = len(text) > _MOST_QUOTED or len(lines) > _MOST_LINES
        for line in [*lines[:_MOST_LINES], *["…"] * is_cut]:
            self.say(f"| {line}", indent)

    def ask(self, prompt: Text | str, default: str | None = None, /, **values: object) -> str:
        """Returns the line that is typed. `default` is shown as what Enter stands for."""
        shown = self.text(prompt, **values) + (f" [{default}]" if default else "")
        try:
            line = input(f"{one_line(shown)}: ")
        except (EOFError, KeyboardInterrupt):
            print()
            raise Quit from None
        # A terminal in another encoding gives lone surrogates, which cannot be stored.
        answer = line.encode(errors="replace").decode().strip()
        if not sys.stdin.isatty():
            self.say(answer)
        if answer.casefold() in ("q", "quit"):
            raise Quit
        if answer == BACK:
            raise Back
        return answer
