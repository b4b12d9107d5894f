"""Takes the key out of a student's link, wherever a text quotes it."""

import re

KEY_LENGTH = 48
KEYLESS = "/homework/…"
# A mail program may break the line anywhere in a link, and a mail filter may encode its slashes.
_BREAK = r"(?:[ \t]{0,2}\r?\n[> \t]{0,20})?"
_SLASH = r"(?:/|%2F)"
_LINK = re.compile(
    _BREAK.join([_SLASH, *"homework", _SLASH])
    + rf"(?:{_BREAK}[a-z2-7]){{{KEY_LENGTH}}}(?:{_BREAK}{_SLASH}(?:{_BREAK}[\w.-]+)?)?",
    re.IGNORECASE,
)


def without_keys(text: str) -> str:
    """Returns the text with each link cut off before its key, whose letters may look like math."""
    return _LINK.sub(KEYLESS, text)
