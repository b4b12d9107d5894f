"""Text in the two languages of sheets and feedback."""

from dataclasses import dataclass
from typing import Literal

Lang = Literal["de", "en"]
LANGUAGES: tuple[Lang, ...] = ("de", "en")


@dataclass(frozen=True)
class Text:
    de: str
    en: str

    def __getitem__(self, lang: Lang) -> str:
        return self.de if lang == "de" else self.en


def localized(text: Text | str, lang: Lang) -> str:
    """Returns the text in this language. A plain string is the same in both."""
    return text if isinstance(text, str) else text[lang]
