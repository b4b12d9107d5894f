"""A piece of text inside a message."""

from tvex.text import Lang, Text

_MARKS = Text("„{}“", "“{}”")


def quoted(text: str, lang: Lang, most: int | None = None) -> str:
    """Returns the text on one line and in quotation marks, cut to `most` characters."""
    return _MARKS[lang].format(cut(text, most))


def cut(text: str, most: int | None) -> str:
    """Returns the text on one line of at most `most` characters, ended after a word if it can."""
    line = " ".join(text.split())
    if most is not None and len(line) > most:
        gap = line.rfind(" ", most // 2, most - 1)
        line = (line[: gap + 1] if gap > 0 else line[: most - 1]) + "…"
    return line
