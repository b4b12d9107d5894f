"""The classroom's messages in German. They are made and stored in English.

`phrases.toml` pairs each English template with its German one, and explains the placeholders.
Subpackages have more files of that kind.
"""

import re
import string
import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import takewhile
from pathlib import Path

from tvex.text import Lang

_CATALOGUES = sorted(Path(__file__).parent.rglob("*phrases.toml"))
_JOINT = re.compile(r"([;:] )")
_MOST_JOINTS = 40  # beyond them stands a user's text, which is not searched for messages
_PLAIN = r"(?:(?![;:] ).)*?"
_PATTERNS = {
    "": _PLAIN,
    "time": _PLAIN,
    "number": r"[-+]?\d[\d.,–\- ]*?",
    "words": r".*?",
    "message": r".*?",
}


@dataclass(frozen=True)
class _Phrase:
    pieces: list[str]  # the English around the placeholders
    kinds: list[str]
    german: str

    def translate(self, text: str) -> str | None:
        if not (text.startswith(self.pieces[0]) and all(p in text for p in self.pieces)):
            return None
        groups = [*(f"({_PATTERNS[kind]})" for kind in self.kinds), ""]
        pattern = "".join(
            re.escape(p) + group for p, group in zip(self.pieces, groups, strict=True)
        )
        if not (match := re.fullmatch(pattern, text, re.DOTALL)):
            return None
        values = [_value(*pair) for pair in zip(match.groups(), self.kinds, strict=True)]
        return self.german.format(*values)


def in_language(message: str, lang: Lang) -> str:
    """Returns a cause, question, note, event or error in this language.

    It may be several, joined by "; " or ": ". Users' own words and unknown messages stay.
    """
    return _in_german(message)[0] if lang == "de" else message


def is_known(message: str) -> bool:
    """Tells whether the message is made of the catalogue's phrases alone."""
    return _in_german(message)[1]


@lru_cache(maxsize=4096)
def _in_german(message: str) -> tuple[str, bool]:
    """From left to right, takes the longest run of joined pieces that is one phrase."""
    pieces = _JOINT.split(message, _MOST_JOINTS)  # every second one is a joint
    done, start, all_known = [], 0, True
    while start < len(pieces):
        for end in range(len(pieces), start, -2):
            text = "".join(pieces[start:end])
            if german := _phrase(text):
                break
        german = german or _list(text)
        done += [german or text, *pieces[end : end + 1]]
        start, all_known = end + 1, all_known and bool(german)
    return "".join(done), all_known


def _phrase(text: str) -> str | None:
    return next(filter(None, (phrase.translate(text) for phrase in _phrases())), None)


def _list(text: str) -> str | None:
    """Returns the German for phrases that are joined by commas, if all of them are known."""
    items = text.split(", ", _MOST_JOINTS)
    german = list(takewhile(bool, (_phrase(item) or "" for item in items)))
    return ", ".join(german) if len(german) == len(items) else None


def _value(text: str, kind: str) -> str:
    if kind == "time":
        return re.sub(r"^(\d{4})-(\d\d)-(\d\d) ", r"\3.\2.\1 ", text)
    if kind == "number":
        return re.sub(r"(?<=\d)\.(?=\d)", ",", text)
    return in_language(text, "de") if kind == "message" else text


def templates() -> dict[str, str]:
    """Returns the German for each English template, also without the words that may follow it."""
    listed: dict[str, str] = {}
    for path in _CATALOGUES:
        listed |= tomllib.loads(path.read_text("utf-8"))
    short = {
        english.removesuffix(ending[0]): german[: german.rindex("{") - len(": ")]
        for english, german in listed.items()
        if (ending := re.search(r"[;:] \{words\}$", english))
    }
    return short | listed


@cache
def _phrases() -> list[_Phrase]:
    """Returns the catalogue, with the phrases that have the most fixed text first."""
    phrases = []
    for english, german in templates().items():
        parsed = list(string.Formatter().parse(english))
        kinds = [kind for _, kind, _, _ in parsed if kind is not None]
        pieces = [piece for piece, *_ in parsed] + [""] * (len(kinds) == len(parsed))
        phrases.append(_Phrase(pieces, kinds, german))
    return sorted(phrases, key=lambda phrase: -sum(map(len, phrase.pieces)))
