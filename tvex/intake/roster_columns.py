"""Recognises a roster's columns by the headers that Stud.IP, Moodle, ILIAS and people write."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

_LOGIN = r"(be)?nutzer(name|namen|kennung)|user(name|id)?|login(name)?|anmeldename|account|uid"
# Best first. The first of these columns that is filled at all holds the IDs.
_IDS = (
    r"(im)?matri[kc](el|ulation|ulations)?((nummer|number|nr|no)\d?)?"
    r"|matr?(nummer|nr|no)|matr|mtknr|mnr",
    r"(student|studenten|studierenden|registration|enroll?ment)(id|number|nummer|nr|no)(number)?",
    r"id(nummer|number|nr)",
    r"id|kennung",
    _LOGIN,
)
_FIRST = r"vornamen?|rufname|(first|given|fore)names?|first"
_LAST = r"(nach|familien|zu)namen?|(last|family|sur)names?|last"
_FULL = (
    r"(vollstaendiger|voller|full|display|anzeige|student)name|vor(name)?(und)?nachname"
    r"|(nach)?namevorname|vornamename|(last|sur)namefirstname|firstname(last|sur)name"
)
_NAME = r"namen?|student(in)?|studierender?|teilnehmer(in)?|participant"
_EMAIL = r"(uni|student)?e?mail(s|adresse|address)?"
_ROLE = r"(kurs|course)?(rollen?|roles?)(status)?"
_STATUS = r"(teilnahme|anmelde)?status|funktion"
_NUMBERED = r"(name|nummer|number|nr|no|id)?"
_TEAM = (
    rf"((abgabe|hausaufgaben|uebungs|projekt|project|submission|homework)?teams?"
    rf"|abgabegruppen?){_NUMBERED}"
)
_GROUP = (
    rf"((uebungs|tutoriums?|tutorien|tutor(en)?|seminar|praktikums|kurs|ue)?gruppen?"
    rf"|(tutorial|tutor|exercise|seminar|lab|course)?groups?|tutorium|tutorial|uebung){_NUMBERED}"
    r"|gruppenmitgliedschaft(en)?|groupmemberships?|funktiongruppe|gruppefunktion"
)
_TUTOR = (
    r"(tutor|betreuer|uebungsleiter|korrektor)(s|en|in|innen)?(name)?|uebungsleitung"
    r"|teachingassistant|ta"
)
_GROUP_LIST = r"gruppen|groups|gruppenmitgliedschaft(en)?|groupmemberships?"
_ANY = re.compile("|".join((*_IDS, _FIRST, _LAST, _FULL, _NAME, _EMAIL)))
_IGNORED = re.compile(r"\(.*\)|[^\w@]|_")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


@dataclass(frozen=True)
class Columns:
    """Positions in a row."""

    id_kinds: tuple[tuple[int, ...], ...]  # best first; Stud.IP can have one kind twice
    first_name: int | None
    last_name: int | None
    full_name: int | None
    email: int | None
    login: int | None
    role: int | None
    status: int | None  # which may be a role, or anything else
    width: int
    team: int | None
    groups: tuple[int, ...]  # Gruppe, then Tutor
    group_lists: tuple[int, ...]  # those of `groups` in which commas separate several

    @property
    def ids(self) -> tuple[int, ...]:
        return tuple(at for kind in self.id_kinds for at in kind)

    @property
    def names(self) -> list[int]:
        return [at for at in (self.first_name, self.last_name, self.full_name) if at is not None]


def find_columns(cells: Sequence[str]) -> Columns | None:
    """Returns which column holds what, or None unless the row is a header.

    A header names two kinds of column, or only the ID.
    """
    keys = [header_key(cell) for cell in cells]
    if not any(map(_ANY.fullmatch, keys)):
        return None

    def find(pattern: str) -> int | None:
        return next((at for at, key in enumerate(keys) if re.fullmatch(pattern, key)), None)

    def find_all(*patterns: str) -> tuple[int, ...]:
        return tuple(at for p in patterns for at, key in enumerate(keys) if re.fullmatch(p, key))

    ids = tuple(filter(None, map(find_all, _IDS)))
    first, last, full, name = find(_FIRST), find(_LAST), find(_FULL), find(_NAME)
    # "Name" is whatever the other columns leave open.
    if first is not None and last is None:
        last = name
    elif last is not None and first is None and full is None:
        first = name
    elif first is None and full is None:
        full = name
    columns = Columns(
        *(ids, first, last, full),
        email=find(_EMAIL),
        login=find(_LOGIN),
        role=find(_ROLE),
        status=find(_STATUS),
        width=len(cells),
        team=find(_TEAM),
        groups=find_all(_GROUP, _TUTOR),
        group_lists=find_all(_GROUP_LIST),
    )
    kinds = bool(ids) + len(columns.names) + (columns.email is not None)
    only_ids = bool(ids) and sum(bool(cell.strip()) for cell in cells) == 1
    return columns if kinds >= 2 or only_ids else None


def header_key(cell: str) -> str:
    """Returns the cell's letters in lower case, without what stands in brackets.

    Digits and the @ stay, so that no ID or address passes for a header.
    """
    text = unicodedata.normalize("NFKC", cell).casefold().translate(_UMLAUTS)
    return _IGNORED.sub("", text)
