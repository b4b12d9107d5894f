"""The classroom's messages in German. They are made and stored in English."""

from tvex.text import Lang


def in_language(message: str, lang: Lang) -> str:
    """Returns a cause, question, note, event or error in this language."""
    return message
