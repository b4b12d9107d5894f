"""The ways in which people, mail programs and the platforms' file names spell a name."""

import re
import unicodedata
from html.entities import codepoint2name

from tvex.intake.origin import folded

# Unicode does not take these apart into a letter and an accent.
_WITHOUT_STROKES = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
)
_GERMAN = str.maketrans(
    {"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"}
)
_BEYOND = (r"[^\0-\xff]", r"[^\0-\x7f]")  # Latin-1, and ASCII
_FORBIDDEN = re.compile(r'[\\/:*?"|]')
_TITLES = re.compile(
    r"^((prof|dr|dipl|ing|rer|nat|med|phil|habil|mag|inf|math|phys)\.[ _-]*)+"
    r"|,?[ _]([BM]\.[ _]?(Sc|A|Eng|Ed)\.?|[BM]Sc|MBA|Ph\.?D\.?|LL\.[BM]\.)(?![^ _,])",
    re.IGNORECASE,
)


def unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.translate(_WITHOUT_STROKES))
    return "".join(char for char in letters if not unicodedata.combining(char))


def spellings(name: str) -> set[frozenset[str]]:
    """Returns the words in any order, with "Müller" also as "Mueller" and "Muller"."""
    found = set()
    for text in (name.casefold(), folded(name)):
        found.add(frozenset(re.findall(r"[^\W_]+", unaccented(text))))
    return found - {frozenset()}


def without_titles(name: str) -> str:
    return _TITLES.sub("", name)


def file_key(name: str) -> str:
    """Returns what two file names share that differ only in case and in forbidden characters."""
    return _FORBIDDEN.sub("_", name).casefold()


def file_spellings(name: str) -> set[str]:
    """Returns the `file_key` of each file name that a platform may make of this name."""
    german = name.translate(_GERMAN)
    replaced = {re.sub(lost, "_", text) for lost in _BEYOND for text in (name, german)}
    texts = {name, ilias_spelling(name), unaccented(name.casefold()), unaccented(folded(name))}
    texts |= {text for text in replaced if any(map(str.isalpha, text))}
    return {file_key(text).replace(" ", space) for text in texts for space in " _"}


def ilias_spelling(name: str) -> str:
    return "".join(map(_as_ilias, name.translate(_GERMAN)))


def _as_ilias(char: str) -> str:
    """ILIAS keeps the first letter of an HTML entity, and else writes "_" for each byte."""
    if char != '"' and (entity := codepoint2name.get(ord(char))):
        return entity[0]
    return char if char.isascii() else "_" * len(char.encode("utf-8", "surrogatepass"))
