"""Names, addresses and subjects, made safe for a mail's header.

The `email` package drops a name's quotes when it folds a long line, and a comma in the name then
starts a second recipient. So headers are encoded and folded here.
"""

import base64
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

_ATOM = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"
_USER = re.compile(rf"(?!.*=\?){_ATOM}(\.{_ATOM})*")
_DOMAIN = re.compile(r"([A-Za-z0-9_][A-Za-z0-9_-]{0,62}\.)*[A-Za-z0-9-]{1,63}")
_ATOMS = re.compile(rf"{_ATOM}( {_ATOM})*")
# Python's IDNA 2003 turns straße.de into strasse.de, which may be somebody else's.
_KEPT_SINCE_2008 = re.compile("[ßς]")
_LONGEST_ADDRESS = 254
_LONGEST_NAME = 150  # even with each character escaped or encoded, it fits into a line's 998
_LINE = 76
_BYTES_A_WORD = 39  # which makes 64 characters, and leaves room for a header's name
# Programs differ on the gap between two encoded words of a name, and so a name's word may exceed
# RFC 2047's 75 characters, as with `email.utils.formataddr`.
_BYTES_A_NAME = 4 * _LONGEST_NAME


@dataclass(frozen=True)
class Mailbox:
    name: str
    address: str  # in ASCII

    @property
    def words(self) -> list[str]:
        """Returns it as the words of a header. Without an address it is an empty group."""
        name = list(_phrase(header_text(self.name).split()))
        if not self.address:
            return [*name, ":;"]
        return [*name, f"<{self.address}>"] if name else [self.address]


def mail_address(name: str, address: str) -> Mailbox | None:
    """Returns the name with the address, or None if no mail can go there."""
    user, _, domain = address.strip().rpartition("@")
    try:
        domain = ".".join(map(_ascii_label, domain.split(".")))
    except UnicodeError:
        return None
    plain = f"{user}@{domain}"
    if not (_USER.fullmatch(user) and _DOMAIN.fullmatch(domain)) or len(plain) > _LONGEST_ADDRESS:
        return None
    return Mailbox(header_text(name)[:_LONGEST_NAME].strip(), plain)


def header_text(text: str) -> str:
    """Returns the text on one line, without control characters.

    Mail programs decode "=?…?=" in a header, which could smuggle in a line break.
    """
    spaced = (" " if unicodedata.category(char) in ("Cc", "Cs") else char for char in text)
    return " ".join("".join(spaced).split()).replace("=?", "= ?")


def text_words(text: str) -> list[str]:
    """Returns free text, such as a subject, as the words of a header."""
    words = header_text(text).split()
    if all(word.isascii() and len(word) < _LINE for word in words):
        return words
    return list(_encoded(" ".join(words), _BYTES_A_WORD))


def header_line(name: str, words: Iterable[str]) -> str:
    """Returns a header, folded between its words."""
    lines = [f"{name}:"]
    for place, word in enumerate(words):
        if place and len(lines[-1]) + len(word) >= _LINE:
            lines.append("")
        lines[-1] += f" {word}"
    return "\r\n".join(lines) + "\r\n"


def _ascii_label(label: str) -> str:
    if not _KEPT_SINCE_2008.search(label):
        return label.encode("idna").decode()
    return "xn--" + unicodedata.normalize("NFKC", label.lower()).encode("punycode").decode()


def _phrase(words: Iterable[str]) -> Iterator[str]:
    for is_ascii, run in groupby(words, str.isascii):
        text = " ".join(run)
        if not is_ascii:
            yield from _encoded(text, _BYTES_A_NAME)
        elif _ATOMS.fullmatch(text):
            yield from text.split()
        else:
            yield '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


def _encoded(text: str, most_bytes: int) -> Iterator[str]:
    while text:
        piece = text.encode()[:most_bytes].decode(errors="ignore")
        if piece != text and " " in piece[1:]:
            piece = piece[: piece.rindex(" ")]
        yield f"=?utf-8?b?{base64.b64encode(piece.encode()).decode()}?="
        text = text[len(piece) :]
