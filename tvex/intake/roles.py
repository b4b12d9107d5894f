"""Tells students from staff and applicants, by the words that the platforms use for roles."""

import re
from typing import Literal

from tvex.intake.roster_columns import header_key

Role = Literal["student", "other"]

_ENDING = r"(s|r|e|n|en)?(in|innen)?"
_SCOPE = r"(kurs|course|crs|gruppen|group|grp)?"
_STUDENT = re.compile(
    rf"{_SCOPE}(autor|author|student|studierend|teilnehmer|teilnehmend|participant|mitglied"
    rf"|tn|stud|member|learner|lernend|gasthoerer|gasthoerend)e?{_ENDING}"
)
_OTHER = re.compile(
    rf"{_SCOPE}(dozent|dozierend|lehrend|lehrkraft|lecturer|instructor|professor|tutor"
    r"|(non)?(editing)?teacher|trainer(in)?(ohnebearbeitungsrecht)?|teachingassistant|assistent"
    r"|admin|administrator|administration|betreuer|betreuung|(kurs|uebungs)leit(er|ung)"
    r"|manager|ersteller|creator|vertretung|deputy|deputie|hiwi|hilfskraft|korrektor"
    r"|user|leser|lesend|reader|keinerolle|norole"
    r"|(aufder)?(warte|nachrueck)liste|(on)?wait(ing)?list|awaiting|claiming|subscriber|applicant"
    r"|subscription(request)?|(aufnahme|beitritts)(antrag|antraege|anfrage)|antragsteller"
    r"|vorlaeufig(akzeptiert|aufgenommen)\w*|(provisionally|temporarily|preliminar\w+)accepted\w*"
    rf")e?{_ENDING}"
)
_WITHDRAWN = re.compile(
    r"abgemeldet|storniert|exmatrikuliert|zurueckgetreten|abgelehnt|inaktiv|gesperrt"
    r"|withdrawn|dropped|cancell?ed|rejected|inactive|suspended"
)


def role_of(text: str) -> Role | None:
    """Returns what one word for a role means, or None if it is unknown."""
    key = header_key(text)
    return "student" if _STUDENT.fullmatch(key) else "other" if _OTHER.fullmatch(key) else None


def roles_in(cell: str) -> set[Role | None]:
    """Returns the meanings of all the roles in a cell. Brackets may hold a role or a remark."""
    in_brackets = set(filter(None, map(role_of, re.findall(r"\(([^()]*)\)", cell))))
    parts = re.split("[,;]| und | and ", re.sub(r"\([^()]*\)", "", cell))
    return {role_of(part) for part in parts if part.strip()} | in_brackets


def role_of_heading(text: str) -> Role | None:
    """Returns whom a heading announces. "Tutors (2)" heads staff, "Tutor (Benno)" a group."""
    text = re.sub(r"\(\d+\)", "", text)
    roles = roles_in(text)
    return roles.pop() if len(roles) == 1 and "(" not in text else None


def sounds_withdrawn(status: str) -> bool:
    return bool(_WITHDRAWN.fullmatch(header_key(status)))
