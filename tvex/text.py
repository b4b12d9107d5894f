"""Text in the two languages of sheets and feedback."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from tvex.errors import AuthorError

Lang = Literal["de", "en"]
LANGUAGES: tuple[Lang, ...] = ("de", "en")


@dataclass(frozen=True)
class Text:
    """Holds a text in German and English. One is enough, and then stands in for the other."""

    de: str = ""
    en: str = ""

    def __post_init__(self) -> None:
        if not (isinstance(self.de, str) and isinstance(self.en, str)):
            odd = self.en if isinstance(self.de, str) else self.de
            raise AuthorError(
                f'de= and en= each take one string, not {type(odd).__name__}; write de="…"'
            )
        if bool(self.de) != bool(self.en):
            from tvex.graph.blame import caller

            object.__setattr__(self, "_origin", caller())

    def __getitem__(self, lang: Lang) -> str:
        return (self.de or self.en) if lang == "de" else (self.en or self.de)

    @property
    def languages(self) -> tuple[Lang, ...]:
        """Returns the languages that it is written in."""
        both = zip(LANGUAGES, (self.de, self.en), strict=True)
        return tuple(lang for lang, text in both if text.strip())

    @property
    def origin(self) -> str:
        """Returns the "file:line" of a text that lacks a language; otherwise it is empty."""
        return getattr(self, "_origin", "")


def localized(text: Text | str, lang: Lang) -> str:
    """Returns the text in this language. A plain string is the same in both."""
    return text if isinstance(text, str) else text[lang]


def as_text(text: Text | str) -> Text:
    """Returns an author's text as a `Text`. A plain string is the same in both languages."""
    if not isinstance(text, Text | str):
        raise AuthorError(f'{text!r} is no text; write it as "…" or Text(de="…", en="…")')
    return text if isinstance(text, Text) else Text(text, text)


def as_texts(texts: Iterable[Text | str]) -> tuple[Text, ...]:
    """Returns each as a `Text`. A single one is a list of one."""
    return tuple(map(as_text, [texts] if isinstance(texts, Text | str) else texts))


def required_text(de: str | None, en: str | None) -> Text:
    """Returns the text of a call that needs `de=`, `en=` or both."""
    if de is None and en is None:
        raise AuthorError('the text is missing; add de="…", en="…" or both')
    return Text("" if de is None else de, "" if en is None else en)
