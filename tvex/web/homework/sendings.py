"""Reads what a sheet's page sends: JSON from its script, or its form without one.

The page sends back the signed list of its fields, so a save needs neither engine nor gradebook.
"""

import hashlib
import hmac
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated

from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from tvex.classroom.online.saves import Saved
from tvex.classroom.online.saving import Sending, Typing
from tvex.web.homework.visits import Visit
from tvex.web.pages import Refusal
from tvex.web.posts import BAD_FORM, Form

_Count = Annotated[int, Field(ge=0, lt=2**53)]
_Page = Annotated[str, Field(pattern=r"^[\w-]{1,40}$")]
_VERSIONS = TypeAdapter(dict[str, tuple[_Count, str]])
_OWN = "tvex_"  # starts the names of a form's fields that are no answers


class _Edit(BaseModel):
    text: str
    base: _Count
    left_by: tuple[_Page, _Count] | None = None


class _Request(BaseModel):
    form: str
    page: _Page
    turn: _Count
    since: _Count = 0
    edits: dict[str, _Edit] = {}
    hand_in: bool = False
    remove_photo: str = ""


@dataclass(frozen=True)
class Wish:
    sending: Sending
    hand_in: bool
    remove_photo: str
    since: int = 0

    @property
    def changes_nothing(self) -> bool:
        return not (self.sending.fields or self.hand_in or self.remove_photo)


def sealed(visit: Visit, sheet: str, answers: Iterable[Sequence[str]]) -> str:
    """Returns the names of the sheet's fields behind their signature. Commas join an answer's."""
    listed = " ".join(",".join(names) for names in answers)
    return f"{_seal(visit, sheet, listed)} {listed}"


def versions(saved: Saved) -> str:
    """Returns what a form without a script needs to tell what was changed, and over what."""
    fields = saved.of_kind("field").items()
    return _VERSIONS.dump_json({name: (s.id, _digest(s.text)) for name, s in fields}).decode()


def from_script(visit: Visit, sheet: str, body: bytes) -> Wish:
    try:
        sent = _Request.model_validate_json(body)
    except ValidationError:
        raise Refusal(400, BAD_FORM) from None
    fields = {name: Typing(e.text, e.base, e.left_by) for name, e in sent.edits.items()}
    answers = _unsealed(visit, sheet, sent.form)
    sending = Sending(visit.assignment(sheet), visit.now, sent.page, sent.turn, fields, answers)
    return Wish(sending, sent.hand_in, sent.remove_photo, sent.since)


def from_form(visit: Visit, sheet: str, form: Form) -> Wish:
    """Takes only the answers that were changed, so that the others overwrite nothing."""
    answers = _unsealed(visit, sheet, form.get("tvex_form", ""))
    try:
        shown = _VERSIONS.validate_json(form.get("tvex_versions", ""))
    except ValidationError:
        raise Refusal(400, BAD_FORM) from None
    given_up, blank = form.getlist("tvex_theirs"), (0, _digest(""))
    changed = {n for n in answers if _digest(form.get(n, "")) != shown.get(n, blank)[1]}
    names = [n for n, whole in answers.items() if changed & {*whole} and whole[0] not in given_up]
    names += [name for name in form if name not in answers and not name.startswith(_OWN)]
    fields = {name: Typing(form.get(name, ""), shown.get(name, blank)[0]) for name in names}
    sending = Sending(visit.assignment(sheet), visit.now, "", 0, fields, answers)
    return Wish(sending, "tvex_hand_in" in form, form.get("tvex_remove_photo", ""))


def _seal(visit: Visit, sheet: str, listed: str) -> str:
    return visit.derived("fields", visit.assignment(sheet).code, listed)


def _unsealed(visit: Visit, sheet: str, text: str) -> Mapping[str, Sequence[str]]:
    seal, _, listed = text.partition(" ")
    if not hmac.compare_digest(seal.encode(), _seal(visit, sheet, listed).encode()):
        raise Refusal(400, BAD_FORM)
    return _answers(listed)


@lru_cache(512)
def _answers(listed: str) -> Mapping[str, Sequence[str]]:
    groups = (tuple(group.split(",")) for group in listed.split())
    return {name: names for names in groups for name in names}


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
