"""Replaces characters that only look different from the ones on a keyboard."""

import re
import unicodedata

_LOOK_ALIKES = {
    "-": "‐‑‒–—―−﹘﹣➖˗",
    "·": "⋅∙•・･‧\u0387⸱",
    "*": "∗⁎✱＊",
    "×": "✕✖⨯",
    "/": "⁄∕÷⧸┘⌟",
    "^": "ˆ",
    "'": "’‘ʼ′´`",
    '"': "“”„",
    ",": "‚،٫",
    "(": "〖",
    ")": "〗",
    "e": "⏨",
    "E": "ᴇ",
    "~": "∼˜",
    "|": "∣│¦",
    "Ø": "⌀",
    "⁻": "¯ˉ",
    "φ": "ϕ",
    "Φ": "Ф",
    "\n": "\r\u2028\u2029\x85\v\f",
}
_TABLE = {
    **{ord(odd): plain for plain, odds in _LOOK_ALIKES.items() for odd in odds},
    # Cyrillic letters that cannot be told from Latin ones.
    **dict(zip(map(ord, "асеорхАВСЕНКМОРТХ"), "aceopxABCEHKMOPTX", strict=True)),
}
# Unicode's compatibility forms would turn 10³ into 103 and 1½ into 11/2.
_MEANINGFUL_FORMS = ("<super>", "<sub>", "<fraction>")
_ODD = re.compile(r"[^\t\n -~·×≈±äöüÄÖÜß]")  # the commonest signs that need no change


def normalize(text: str) -> str:
    """Makes spaces, dashes and letters plain, drops what is invisible, and trims both ends.

    Line breaks, tabs, superscripts, subscripts and vulgar fractions stay.
    """
    if not _ODD.search(text):
        return text.strip()
    composed = unicodedata.normalize("NFC", text.replace("\r\n", "\n"))
    return _ODD.sub(lambda match: _plain(match[0]), composed).strip()


def _plain(character: str) -> str:
    if ord(character) in _TABLE:
        return _TABLE[ord(character)]
    category = unicodedata.category(character)
    if category in ("Cf", "Cc") or "\ufe00" <= character <= "\ufe0f":
        return ""
    if category == "Cs":  # half a surrogate pair cannot even be stored
        return "\ufffd"
    if category == "Zs":
        return " "
    if category == "Nd":
        return str(unicodedata.digit(character))
    if unicodedata.decomposition(character).startswith(_MEANINGFUL_FORMS):
        return character
    return unicodedata.normalize("NFKC", character).translate(_TABLE)
