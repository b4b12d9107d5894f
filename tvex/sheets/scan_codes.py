"""Reads on a picture which sheet it claims to be of."""

import re
import string
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import islice

from tvex.scanning.alignment import Points
from tvex.scanning.labels import footer_lines, qr_labels
from tvex.scanning.model import Grey
from tvex.sheets.filled import NoSheetError
from tvex.sheets.issued import Issued, Register

_GROUP = r"\W{0,3}(\w{4})"
_CODE = re.compile(rf"T[1IL|]{_GROUP * 3}")
_LOOKALIKES = str.maketrans("O0", "QQ")  # No code has these.
_NOT_A_FORM = {
    "it is a page of a worked solution": ("Musterlösung", "Worked solution"),
    "it is a page of a feedback": ("Korrektur", "Feedback"),
}


@dataclass(frozen=True)
class Claim:
    """A sheet that a picture may show."""

    ticket: str
    issued: Issued | None
    cause: str = ""  # why it cannot be a page to read
    page: int | None = None  # from 0
    place: tuple[float, float] | None = None  # of the code, in the picture
    corners: Points | None = None  # of a QR code

    @property
    def is_page_certain(self) -> bool:
        """A printed page number has no check digit."""
        return self.corners is not None


def claim_of(ticket: str, register: Register) -> Claim:
    try:
        issued = register.issued(ticket)
    except NoSheetError as error:
        return Claim(ticket, None, str(error))
    return Claim(issued.ticket, issued)


def qr_claims(level: Grey, register: Register) -> Iterator[Claim]:
    for label in qr_labels(level):
        claim = claim_of(label.text, register)
        yield replace(claim, page=label.page, place=label.place, corners=label.corners)


def footer_claims(level: Grey, register: Register, most_lines: int) -> Iterator[Claim]:
    for line in islice(footer_lines(level), most_lines):
        text = line.text()
        if claim := claim_in(text, register):
            cause = claim.cause or _other_document(text)
            place = line.middle[0], line.middle[1]
            yield replace(claim, cause=cause, page=line.page(), place=place)


def claim_in(text: str, register: Register) -> Claim | None:
    """Returns the sheet whose code stands in a line that was read by machine.

    One misread character is mended, if that gives a code that was issued. There are 10¹⁶
    codes, so no misreading leads to another student's.
    """
    unknown = None
    for groups in _CODE.findall(unicodedata.normalize("NFKC", text).upper()):
        read = "".join(groups).translate(_LOOKALIKES)
        mended = (
            f"T1{read[:at]}{other}{read[at + 1 :]};"
            for at in range(len(read))
            for other in string.ascii_uppercase + string.digits
        )
        as_read = register.codes_in(f"T1{read}")
        for code in as_read or register.codes_in("".join(mended)):
            claim = claim_of(code, register)
            if claim.issued:
                return claim
            unknown = claim if as_read else unknown
    return unknown


def _other_document(footer: str) -> str:
    """A solution and a feedback have the form's code, with their kind behind the title."""
    title = "".join(filter(str.isalpha, re.split(r"(?i)c[o0]de\W*T", footer)[0]))
    for cause, kinds in _NOT_A_FORM.items():
        for kind in (kind.replace(" ", "") for kind in kinds):
            if SequenceMatcher(None, kind, title[-len(kind) :]).ratio() > 0.75:
                return cause
    return ""
