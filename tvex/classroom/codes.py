"""What derives from the gradebook's secret: variants, the codes of sheets, receipts, pseudonyms."""

import hashlib
import hmac
import json
import re
from collections.abc import Mapping
from typing import Any

from tvex.errors import InputError
from tvex.text import Text

PSEUDONYM = Text("Ihr Pseudonym in der Punkteliste: {}", "Your pseudonym on the list of points: {}")
_FORMAT = 1
# No 0, O, 1, I or L. As 31 is prime, the check digit catches any one slip and any one swap.
_ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
_GAP = r"[\s\-‐‑–−]*"
_CODE = re.compile(rf"T(\d){_GAP}((?:[A-Z0-9]{_GAP}){{12}})", re.IGNORECASE)
_LOOKS_LIKE_CODE = re.compile(r"\s*T\d", re.IGNORECASE)


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:24]


def variant_seed(secret: bytes, sheet: str, student: str) -> str:
    return _derived(secret, "variant", sheet, student).hex()


def sheet_code(secret: bytes, student: str, record: Mapping[str, Any]) -> str:
    """Returns a personal sheet's code, such as T1-7K3M-9QXA-2B4C. Other givens get another."""
    body = _spelled(_derived(secret, "code", student, record), 11)
    return _grouped(body + _check_digit(body))


def pseudonym(secret: bytes, student: str) -> str:
    letters = _spelled(_derived(secret, "pseudonym", student), 8)
    return f"{letters[:4]}-{letters[4:]}"


def receipt(secret: bytes, *content: Any) -> str:
    letters = _spelled(_derived(secret, "receipt", *content), 12)
    return f"{letters[:4]}-{letters[4:8]}-{letters[8:]}"


def is_code(ticket: str) -> bool:
    """Tells whether the ticket is of a personal sheet, even if it is mistyped."""
    return bool(_LOOKS_LIKE_CODE.match(ticket))


def read_code(text: str) -> str:
    """Returns the code as it is stored, whatever its case and hyphens.

    Raises if it is mistyped, or from a newer tvex.
    """
    match = _CODE.fullmatch(text.strip())
    if match and int(match[1]) > _FORMAT:
        raise InputError("the sheet's code is from a newer tvex")
    if match and (code := _checked(match)):
        return code
    raise InputError(f"the sheet's code {text[:40]!r} is mistyped")


def find_codes(text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, map(_checked, _CODE.finditer(text)))))


def _checked(match: re.Match[str]) -> str | None:
    letters = re.sub(_GAP, "", match[2]).upper()
    sound = int(match[1]) == _FORMAT and set(letters) <= set(_ALPHABET)
    return _grouped(letters) if sound and _check_digit(letters[:-1]) == letters[-1] else None


def _derived(secret: bytes, *purpose: Any) -> bytes:
    return hmac.digest(secret, json.dumps(purpose, sort_keys=True).encode(), "sha256")


def _spelled(random: bytes, length: int) -> str:
    number, base = int.from_bytes(random, "big"), len(_ALPHABET)
    return "".join(_ALPHABET[number // base**place % base] for place in range(length))


def _check_digit(body: str) -> str:
    total = sum(weight * _ALPHABET.index(letter) for weight, letter in enumerate(body, 1))
    return _ALPHABET[total % len(_ALPHABET)]


def _grouped(letters: str) -> str:
    return f"T{_FORMAT}-{letters[:4]}-{letters[4:8]}-{letters[8:]}"
