"""Users' text made safe to show: nothing in it is invisible, and nothing steers the output."""

import re
import unicodedata

_NEWLINE = re.compile(r"\r\n|[\r\x85\u2028\u2029]")
_INVISIBLE = frozenset({"Cc", "Cf", "Cs", "Co"})
_ZERO_WIDTH_JOINER = "\u200d"
# Persian words and emoji are spelled with the joiners.
_HARMLESS = "\n\u200c" + _ZERO_WIDTH_JOINER


def code_point(char: str) -> str:
    return f"[U+{ord(char):04X}]"


def visible(text: str) -> str:
    """Returns the text with its control characters as code points. Only `\\n` ends a line."""
    if not text.isprintable():
        text = "".join(
            code_point(char)
            if unicodedata.category(char) in _INVISIBLE and char not in _HARMLESS
            else char
            for char in _NEWLINE.sub("\n", text).expandtabs(4)
        )
    return unicodedata.normalize("NFC", text)


def clusters(word: str) -> list[str]:
    """Splits a word into characters with their accents and joined neighbours.

    A line may break between any two of these.
    """
    found: list[str] = []
    for char in word:
        attaches = unicodedata.category(char)[0] == "M" or char == _ZERO_WIDTH_JOINER
        attaches |= "\U0001f3fb" <= char <= "\U0001f3ff"  # skin tones
        if found and (attaches or found[-1][-1] == _ZERO_WIDTH_JOINER) and len(found[-1]) < 12:
            found[-1] += char
        else:
            found.append(char)
    return found
